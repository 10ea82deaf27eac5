//! Deciding whether two graphs are isomorphic, and showing one moving into the other.

use std::collections::BTreeMap;

use super::decoration::decorated;
use super::{difference, first_few};
use crate::budget::Limit;
use crate::machine::{Machine, Result, counted};
use crate::math::graph::Family;
use crate::math::graph::layout::Point;
use crate::math::graph::symmetry;
use crate::math::graph::symmetry::{Effort, Verdict};
use crate::object::graph::Graph;
use crate::object::{Explanation, Frame, Object, Part};

pub fn decide(machine: &mut Machine, graphs @ [a, b]: [&Graph; 2]) -> Result<bool> {
    if let Some(answer) = by_description(machine, graphs) {
        return Ok(answer);
    }
    let decorated = decorated(&graphs)?;
    let verdict = symmetry::isomorphism(&decorated[0], &decorated[1])?;
    machine.explain(|m, why| {
        let search = match &verdict {
            Verdict::Isomorphic(images, effort) => return show_mapping(m, why, graphs, images, *effort),
            Verdict::Differ(found) => return difference::explain(m, why, graphs, found),
            Verdict::RefineApart => format!(
                "Sort the vertices of each graph by how many neighbours of each sort they have{}, and repeat: the graphs end with different sorts, or with different numbers of one sort.",
                respecting(graphs)
            ),
            Verdict::Exhausted(Effort { choices, pruned }) => {
                let skipped = format!(" It skipped {pruned} more that a symmetry makes equal to one that failed.");
                format!(
                    "An exhaustive search finds no mapping{}. It tried {} of vertices, and followed each until the neighbourhoods disagreed.{}",
                    respecting(graphs),
                    counted(*choices as usize, "pairing"),
                    if *pruned > 0 { &skipped } else { "" }
                )
            }
        };
        match symmetry::subtle_difference(a.network()?, b.network()?)? {
            Some(found) => {
                if a.is_directed() || a.network()?.looped_vertex().is_some() {
                    why.say("They differ even without their directions and loops.");
                }
                difference::explain(m, why, graphs, &found)?;
                why.say("The search for a mapping failed first; this is the simplest reason found for that.");
            }
            None => why.say(search),
        }
        Ok(())
    })?;
    Ok(matches!(verdict, Verdict::Isomorphic(..)))
}

fn respecting(graphs: [&Graph; 2]) -> &'static str {
    match (
        graphs.iter().any(|graph| !graph.weights().is_unit()),
        graphs.iter().any(|graph| graph.colours().is_some()),
    ) {
        (true, true) => ", with weights and colours counted in",
        (true, false) => ", with weights counted in",
        (false, true) => ", with colours counted in",
        (false, false) => "",
    }
}

/// Settles what can be settled without listing any edges.
fn by_description(machine: &mut Machine, [a, b]: [&Graph; 2]) -> Option<bool> {
    for (noun, [one, other]) in
        [("vertices", [a.order() as u128, b.order() as u128]), ("edges", [a.size(), b.size()])]
    {
        if one != other {
            machine.say(|_| format!("They have different numbers of {noun}: {one} and {other}."));
            return Some(false);
        }
    }
    // Large members of different families, or of one with different sides, differ in their degrees.
    let kind = |graph: &Graph| match graph.family().filter(|_| graph.colours().is_none())? {
        Family::Grid(rows, columns) => {
            Some(Family::Grid(rows.min(columns), rows.max(columns)).canonical())
        }
        Family::Bipartite(left, right) => {
            Some(Family::Bipartite(left.min(right), left.max(right)).canonical())
        }
        family => Some(family),
    };
    // A graph that can be listed is searched, which gives the mapping too.
    if a.size() < Limit::Entries.most() as u128 {
        return None;
    }
    let is_same = kind(a)? == kind(b)?;
    machine.say(|_| match is_same {
        true => "By their descriptions they are the same graph, at most with its two sides traded.",
        false => "By their descriptions, their vertices have different degrees.",
    });
    Some(is_same)
}

fn show_mapping(
    machine: &Machine,
    why: &mut Explanation,
    graphs @ [a, b]: [&Graph; 2],
    images: &[usize],
    effort: Effort,
) -> Result<()> {
    let arrow = |(v, &image): (usize, &usize)| {
        format!("{} -> {}", machine.show(a.label(v)), machine.show(b.label(image)))
    };
    let edges = if a.weights().is_unit() {
        "the edges of the second"
    } else {
        "the edges of the second, with their weights"
    };
    why.say(match images {
        [] => "Neither has a vertex.".into(),
        _ => format!(
            "This mapping takes the edges of the first graph to {edges}: {}.",
            first_few(images.iter().enumerate().map(arrow), ", ")
        ),
    });
    colour_sentence(machine, graphs, images).into_iter().for_each(|sentence| why.say(sentence));
    why.say(match effort.choices {
        0 => "Sorting the vertices by their neighbours left each only one partner, and every edge was then checked.".into(),
        count => format!(
            "It was found by sorting the vertices by their neighbours and trying {} where they looked alike. Every edge was then checked.",
            counted(count as usize, "pairing")
        ),
    });
    if a.is_drawable() && !images.is_empty() {
        let mut frames = glide(
            graphs,
            images,
            "Each vertex of the first drawing moves to the place of its partner.".into(),
        )?;
        frames.push(Frame {
            caption: "With the partners' names, that is the second graph.".into(),
            picture: b.clone().into(),
        });
        why.parts.push(Part::Film(frames));
    }
    let pairs =
        images.iter().enumerate().map(|(v, &image)| Object::tuple([a.label(v), b.label(image)]));
    why.certify(Object::set(pairs.collect::<Result<Vec<_>, _>>()?)?);
    Ok(())
}

/// The bijection between the colours that a mapping of the vertices brings.
pub fn colour_sentence(machine: &Machine, [a, b]: [&Graph; 2], images: &[usize]) -> Option<String> {
    let (ours, theirs) = (a.colours()?, b.colours()?);
    let partners: BTreeMap<&Object, &Object> =
        ours.iter().zip(images.iter().map(|&image| &theirs[image])).collect();
    if partners.iter().all(|(colour, partner)| colour == partner) {
        return Some("Every colour stays.".into());
    }
    let arrow = |(colour, partner): (&Object, &Object)| {
        format!("{} -> {}", machine.show(colour.clone()), machine.show(partner.clone()))
    };
    Some(format!("The colours correspond: {}.", first_few(partners.into_iter().map(arrow), ", ")))
}

/// The points, centred and scaled to reach 1.
fn normalised(points: &[Point]) -> Vec<Point> {
    let extent = |coordinate: fn(&Point) -> f64| {
        let (low, high) = points
            .iter()
            .map(coordinate)
            .fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        ((low + high) / 2.0, (high - low) / 2.0)
    };
    let ((x, width), (y, height)) = (extent(|point| point.0), extent(|point| point.1));
    let scale = width.max(height).max(f64::MIN_POSITIVE);
    points.iter().map(|point| ((point.0 - x) / scale, (point.1 - y) / scale)).collect()
}

/// The first graph, with each vertex on its way to where its image is drawn in the second.
pub fn glide([a, b]: [&Graph; 2], images: &[usize], caption: String) -> Result<Vec<Frame>> {
    const STEPS: usize = 16;
    let (starts, ends) = (normalised(&a.positions()?), normalised(&b.positions()?));
    let frame = |step: usize| {
        let time = step as f64 / STEPS as f64;
        let share = time * time * (3.0 - 2.0 * time);
        // The paths bend to one side, so that two vertices that trade places pass each other.
        let bend = 0.8 * share * (1.0 - share);
        let between = |(start, &image): (&Point, &usize)| {
            let (across, down) = (ends[image].0 - start.0, ends[image].1 - start.1);
            (start.0 + share * across - bend * down, start.1 + share * down + bend * across)
        };
        let picture = a.placed(Vec::from_iter(starts.iter().zip(images).map(between))).into();
        Frame { caption: if step == 0 { caption.as_str() } else { "" }.into(), picture }
    };
    Ok((0..=STEPS).map(frame).collect())
}
