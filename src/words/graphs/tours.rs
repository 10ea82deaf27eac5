//! The travelling salesman.

use std::sync::Arc;

use super::total;
use crate::machine::{Error, Machine, Result, Subject, Word, counted, is, overload};
use crate::math::expr::Expr;
use crate::math::graph::tour;
use crate::math::graph::tour::{Problem, Solution, Stage, Step};
use crate::math::graph::{Cost, Costs};
use crate::math::number::{Integer, Number, Rational};
use crate::object::graph::{Graph, Weights};
use crate::object::{Angle, Explanation, Frame, Object, Part};

pub static SUBJECT: Subject = Subject {
    title: "Tours",
    words: &[
        Word::computes("tsp", "A closed walk of least weight that visits every vertex once")
            .suits(&[(is::weighted_graph, 6)])
            .does(&[overload!(|m, graph: Arc<Graph>| salesman(m, &graph, true))])
            .examples(&[(
                "graph({a, b, c, d}, {(a, b, 9), (a, c), (a, d), (b, c), (b, d), (c, d)}) tsp",
                "(a, c, b, d, a)",
            )])
            .topics("travelling salesman, traveling salesperson, shortest tour"),
        Word::computes(
            "tspapprox",
            "A short closed walk that visits every vertex once; `why` bounds how far from the best",
        )
        .does(&[overload!(|m, graph: Arc<Graph>| salesman(m, &graph, false))])
        .examples(&[("2 3 grid tspapprox", "(1, 2, 3, 6, 5, 4, 1)")])
        .topics("travelling salesman, heuristic tour"),
    ],
};

/// Weights as whole multiples of a unit.
struct Measured {
    /// Empty if the graph's own weights are whole.
    multiples: Vec<i128>,
    unit: Expr,
    /// If not, each is less than one unit off.
    is_exact: bool,
}

impl Measured {
    fn of(weights: &Weights) -> Result<Self> {
        let Weights::Real(weights) = weights else {
            return Ok(Self { multiples: Vec::new(), unit: Number::ONE.into(), is_exact: true });
        };
        if let Some(costs) = Costs::scaled(weights.iter().map(Object::as_number)) {
            let multiples = (0..weights.len()).filter_map(|edge| {
                if let Cost::Scaled(k) = costs.of(edge) { Some(*k) } else { None }
            });
            return Ok(Self {
                multiples: multiples.collect(),
                unit: costs.value(&Cost::Scaled(1))?,
                is_exact: true,
            });
        }
        let close_value = |weight: &Object| -> Result<Rational> {
            let vague = || Error::new("a weight is not known to enough digits");
            let enclosure = weight
                .expr(Angle::Radians)?
                .ok_or_else(vague)?
                .refine(128, |ball| ball.accuracy() >= 90)?;
            let ball =
                enclosure.ball.as_real().filter(|ball| ball.accuracy() >= 90).ok_or_else(vague)?;
            Ok(ball.midpoint_rational()?)
        };
        let values: Vec<Rational> = weights.iter().map(close_value).collect::<Result<_>>()?;
        let exponent =
            values.iter().map(|value| value.log2() as i64).max().unwrap_or(0).saturating_sub(80);
        let per_unit = Rational::dyadic(&Integer::ONE, -exponent);
        let multiples =
            values.iter().map(|value| (value * &per_unit).round().to().unwrap_or(0)).collect();
        Ok(Self { multiples, unit: Number::from(per_unit.recip()?).into(), is_exact: false })
    }
}

fn length(machine: &mut Machine, graph: &Graph, walk: &[usize]) -> Result<Object> {
    total(machine, walk.windows(2).filter_map(|step| graph.weight_between(step[0], step[1])))
}

fn no_tour() -> Error {
    Error::new("no closed walk visits every vertex just once; `ishamiltonian why` gives the reason")
}

fn salesman(machine: &mut Machine, graph: &Graph, wants_optimum: bool) -> Result<Object> {
    let only_walk: &[usize] = match graph.order() {
        0 => return Err(Error::new("the graph has no vertex to visit")),
        1 => &[0],
        2 if graph.weight_between(0, 1).and(graph.weight_between(1, 0)).is_some() => &[0, 1, 0],
        2 => return Err(no_tour()),
        _ => &[],
    };
    if !only_walk.is_empty() {
        machine.say(|_| "With so few vertices there is no other tour.");
        return Ok(graph.walk(only_walk)?);
    }
    let (measured, mut trace) = (Measured::of(graph.weights())?, machine.trace());
    let weight = |edge: usize| match graph.weights() {
        Weights::Unit => 1,
        Weights::Whole(weights) => weights[edge].into(),
        Weights::Real(_) => measured.multiples[edge],
    };
    let problem = Problem {
        network: graph.network()?,
        weight: &weight,
        is_exact: measured.is_exact,
        wants_optimum,
    };
    let solution = tour::solve(&problem, &mut trace)?.ok_or_else(no_tour)?;
    let mut best = &solution.tours[0];
    for rival in &solution.tours[1..] {
        let lengths = [length(machine, graph, rival)?, length(machine, graph, best)?];
        if lengths[0] != lengths[1] && machine.compute("<", lengths)? == true.into() {
            best = rival;
        }
    }
    machine.explain(|m, why| {
        show_stages(m, why, graph, trace.into_steps(), best)?;
        say_bound(m, why, graph, best, &solution, &measured)
    })?;
    Ok(graph.walk(best)?)
}

fn show_stages(
    machine: &mut Machine,
    why: &mut Explanation,
    graph: &Graph,
    steps: Vec<Step>,
    best: &[usize],
) -> Result<()> {
    let told = |(stage, walk): Step| {
        let deed = match stage {
            Stage::NearestNeighbour => "Always going to the nearest new vertex".into(),
            Stage::AnyCycle => "A search for any cycle through all vertices".into(),
            Stage::LocalSearch => {
                "Exchanging chains of edges while that helps (Lin-Kernighan)".into()
            }
            Stage::Kicks(0) => "Taking the edges of a lightest 1-tree into account".into(),
            Stage::Kicks(kicks) => {
                format!("Starting that again from {}", counted(kicks, "random kick"))
            }
        };
        (deed, walk)
    };
    let mut stages: Vec<(String, Vec<usize>)> = steps.into_iter().map(told).collect();
    stages.push(("Branch and bound".into(), best.to_vec()));
    stages.dedup_by(|later, earlier| later.1 == earlier.1);
    let mut frames = Vec::new();
    for (deed, walk) in stages {
        let length = length(machine, graph, &walk)?;
        let caption = format!("{deed} gives a tour of length {}.", machine.show(length));
        let picture = graph.marked([], walk.windows(2).map(|step| (step[0], step[1]))).into();
        frames.push(Frame { caption: caption.into(), picture });
    }
    why.parts.push(Part::Film(frames));
    Ok(())
}

fn say_bound(
    machine: &mut Machine,
    why: &mut Explanation,
    graph: &Graph,
    best: &[usize],
    solution: &Solution,
    measured: &Measured,
) -> Result<()> {
    let mut bound = measured.unit.scaled(&Integer::from(solution.lower_bound).into())?;
    if let Some(value) =
        bound.as_number().and_then(Number::as_rational).filter(|_| !measured.is_exact)
    {
        // Six digits, rounded down.
        let place = Rational::power_of_ten(
            (value.log2().max(-1e6) * std::f64::consts::LOG10_2).floor() as i64 - 5,
        )?;
        bound = Number::real(&Rational::from(value.over(&place)?.floor()) * &place, true).into();
    }
    why.say(format!(
        "The lower bound is {}: every tour is a 1-tree (a spanning tree with one more edge), and with penalties on the vertices none of those is lighter (Held-Karp).",
        machine.show(bound.clone())
    ));
    let length = length(machine, graph, best)?;
    let excess = machine.compute("-", [length, bound.clone().into()])?;
    why.say(if solution.cases > 0 {
        format!(
            "Branch and bound closes the gap. It forced and forbade edges in {}, until the bound of each left no room for a shorter tour.",
            counted(solution.cases, "case")
        )
    } else if excess.as_number().is_some_and(Number::is_zero) {
        "The tour meets the bound, so it is optimal.".into()
    } else if bound.is_proved_positive() {
        let share = machine.compute("/", [excess, bound.scaled(&Rational::of(1, 10_000).into())?.into()])?;
        let share = machine.compute("ceil", [share])?;
        let percent = machine.compute("*", [share, Number::real(Rational::of(1, 100), true).into()])?;
        format!("So the tour is at most {}% longer than the best.", machine.show(percent))
    } else {
        format!("So the tour is at most {} longer than the best.", machine.show(excess))
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn every_kind_of_graph_gets_a_tour_or_a_reason() {
        let square = |diagonal: &str| {
            format!(
                "graph({{1, 2, 3, 4}}, {{(1, 2, sqrt(2)), (2, 3), (3, 4, sqrt(2)), (4, 1), (1, 3, {diagonal}), (2, 4, sqrt(2))}})"
            )
        };
        check(&[
            ("1 complete tsp 2 complete tsp", "(1,)  (1, 2, 1)"),
            ("0 complete tsp", "!no vertex"),
            ("petersen tspapprox", "!no closed walk"),
            (
                "digraph({a, b, c}, {(a, c, -1), (c, b, 0.5), (b, a, 1/3), (a, b), (b, c), (c, a)}) tsp",
                "(a, c, b, a)",
            ),
            ("6 complete tspapprox why", "~The tour meets the bound"),
            (&format!("{} tsp", square("sqrt(2) - 10^-40")), "(1, 3, 2, 4, 1)"),
            (&format!("{} tsp", square("sqrt(2) + 10^-40")), "(1, 2, 3, 4, 1)"),
            (&format!("{} tspapprox why", square("2")), "~The lower bound is 4.82842:"),
        ]);
    }
}
