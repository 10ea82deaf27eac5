//! Solving equations, inequalities and systems.

use super::derivation::{explain, line_of, tree_of};
use super::forms::names_of;
use crate::budget;
use crate::machine::{Entries, Error, Form, Machine, Message, Result, Subject, Word, is, overload};
use crate::math::decide::{Claim, decide};
use crate::math::expr::{Condition, Expr, Line, Relation};
use crate::math::interval::Interval;
use crate::math::solve::{self, Branch, Conjunction, Family, Numbers, Solutions};
use crate::math::{self, Name};
use crate::object::spells_constant;
use crate::object::{Described, Object, Syntax, Type};
use crate::object::{domain, statement};
use crate::syntax::{Bracket, Node, Op, Tree};

macro_rules! solver {
    ($numbers:expr) => {
        &[
            overload!(|m, equation: Object, x: Name| in_one_unknown(m, &equation, x, $numbers)),
            overload!(|m, equations: Object, unknowns: Entries| in_several(
                m,
                &equations,
                &names_of(&unknowns.0)?,
                $numbers
            )),
        ]
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Solving",
    words: &[
        Word::computes(
            "solve",
            "The set of all real solutions of an equation, an inequality or a system",
        )
        .suits(&[(is::relation, 9), (is::system, 9), (is::polynomial, 8), (is::curve, 3)])
        .does(solver!(Numbers::Real))
        .forms(&[Form::Listed])
        .examples(&[
            ("'x^2=2' x solve", "{-sqrt(2), sqrt(2)}"),
            ("'sqrt(x+2)=x' x solve", "{2}"),
            ("'x^2<4' x solve", "(-2..2)"),
            ("'sin(x)=0' x solve", "{x in Real : exists k in Integer : x = pi*k}"),
            ("('x+y=3', 'x-y=1') (x, y) solve", "{(2, 1)}"),
        ])
        .synonyms("isolate, solver")
        .topics(
            "solution, find x, rearrange, quadratic formula, simultaneous equations, roots, zeros",
        ),
        Word::computes("csolve", "The set of all complex solutions of an equation or a system")
            .suits(&[(is::equation, 5)])
            .does(solver!(Numbers::Complex))
            .forms(&[Form::Listed])
            .examples(&[("'x^2+1=0' x csolve", "{-i, i}")])
            .topics("complex roots, imaginary solutions"),
    ],
};

/// The statement as alternatives, each with its own domain. The entries of a collection must all hold.
fn problem(
    machine: &Machine,
    given: &Object,
    unknowns: &[Name],
    numbers: Numbers,
) -> Result<Vec<Conjunction>> {
    refuse_differential(machine, given, unknowns)?;
    let mut all = vec![Conjunction { comparisons: Vec::new(), domain: Vec::new() }];
    for entry in given.entries().unwrap_or(std::slice::from_ref(given)) {
        if numbers == Numbers::Complex {
            check_analytic(machine, &machine.tree(entry), unknowns)?;
        }
        let symbol = |&x: &Name| (x, Tree::leaf(Object::symbol(symbol_for(x, numbers))));
        let tree = machine.tree(entry).substitute(
            &unknowns
                .iter()
                .map(symbol)
                .filter(|(x, _)| numbers == Numbers::Complex || spells_constant(*x))
                .collect::<Vec<_>>(),
        )?;
        all = both(&all, &alternatives(machine, &tree)?)?;
    }
    for alternative in &mut all {
        alternative
            .domain
            .retain(|condition| numbers == Numbers::Real || condition.1 == Relation::Unequal);
    }
    Ok(all)
}

fn symbol_for(unknown: Name, numbers: Numbers) -> Name {
    if numbers == Numbers::Complex { unknown.complex() } else { unknown }
}

fn alternatives(machine: &Machine, tree: &Syntax) -> Result<Vec<Conjunction>> {
    budget::descend()?;
    let (angle, part) = (machine.angle(), |tree| alternatives(machine, tree));
    match tree.node() {
        Node::Quote(inner) => part(inner),
        Node::Infix(Op::Or, left, right) => Ok([part(left)?, part(right)?].concat()),
        Node::Infix(Op::And, left, right) => {
            // A false condition guards what follows it, as in `0 > 0 & x > 1/0`.
            let is_false = |(a, relation, b): &(Expr, Relation, Expr)| {
                a.is_constant() && b.is_constant() && decide(Claim::Order(a, *relation, b)).is_no()
            };
            let mut first = part(left)?;
            first.retain(|alternative| !alternative.comparisons.iter().any(is_false));
            if first.is_empty() { Ok(first) } else { both(&first, &part(right)?) }
        }
        _ => {
            let line = statement::line(tree, angle)?.map_or_else(|| line_of(machine, tree), Ok)?;
            both(
                &[Conjunction { comparisons: Vec::new(), domain: domain(tree, angle)? }],
                &spread(&line)?,
            )
        }
    }
}

fn spread(line: &Line) -> Result<Vec<Conjunction>> {
    let only = |comparisons| vec![Conjunction { comparisons, domain: Vec::new() }];
    Ok(match line {
        Line::Value(f) => only(vec![(f.clone(), Relation::Equal, Expr::zero())]),
        Line::Compare(left, relation, right) => {
            only(vec![(left.clone(), *relation, right.clone())])
        }
        Line::Either(lines) => lines.iter().map(spread).collect::<Result<Vec<_>>>()?.concat(),
        Line::All(lines) => {
            lines.iter().try_fold(only(Vec::new()), |all, line| both(&all, &spread(line)?))?
        }
    })
}

/// Each alternative of the first together with each of the second.
fn both(first: &[Conjunction], second: &[Conjunction]) -> Result<Vec<Conjunction>> {
    const MOST_ALTERNATIVES: usize = 4_096;
    if first.len() * second.len() > MOST_ALTERNATIVES {
        return Err(Error::new(format!(
            "the statement has more than {MOST_ALTERNATIVES} alternatives"
        )));
    }
    let joined = |a: &Conjunction, b: &Conjunction| {
        let mut all = a.clone();
        all.comparisons.extend(b.comparisons.iter().cloned());
        Condition::gather(&mut all.domain, b.domain.iter().cloned());
        all
    };
    Ok(first.iter().flat_map(|a| second.iter().map(move |b| joined(a, b))).collect())
}

/// A described set, in which a complex unknown has its ordinary name again.
fn described(pattern: Syntax, condition: &Syntax, unknowns: &[Name]) -> Result<Object> {
    let names: Vec<_> = unknowns
        .iter()
        .filter(|x| x.is_complex())
        .map(|&x| (x, Tree::name(if spells_constant(x.real()) { x.unspelled() } else { x.real() })))
        .collect();
    Ok(Described { pattern: pattern.substitute(&names)?, condition: condition.substitute(&names)? }
        .into())
}

/// The solver knows all complex solutions only through arithmetic, `exp`, `sin` and `cos`.
fn check_analytic(machine: &Machine, tree: &Syntax, unknowns: &[Name]) -> Result<()> {
    let has_unknown = |part: &Syntax| part.free_names().iter().any(|name| unknowns.contains(name));
    let is_whole = |exponent: &Syntax| {
        super::derivation::expr_of(machine, exponent)
            .is_ok_and(|e| e.is_some_and(|e| e.as_integer().is_some()))
    };
    let is_unsafe = |part: &&Syntax| match (part.node(), part.as_call()) {
        (_, Some((name, _))) => {
            !["exp", "sin", "cos"].iter().any(|safe| name.spells(safe)) && has_unknown(part)
        }
        (Node::Infix(Op::Power, base, exponent), _) => !is_whole(exponent) && has_unknown(base),
        (Node::Infix(Op::Mod, ..) | Node::Postfix(..), _) => has_unknown(part),
        _ => false,
    };
    tree.walk().find(is_unsafe).map_or(Ok(()), |part| {
        let part = machine.show_tree(part);
        Err(math::Error::undecided(format!(
            "the complex solutions: {part} is beyond the solver, which knows only arithmetic, exp, sin and cos there"
        ))
        .into())
    })
}

fn type_of(numbers: Numbers) -> Type {
    if numbers == Numbers::Real { Type::REAL } else { Type::COMPLEX }
}

fn member(x: Name, set: Type) -> Syntax {
    Tree::infix(Op::In, Tree::name(x), Tree::name(set.name()))
}

/// A value as an object, as a decimal if the problem had one.
fn settled(machine: &mut Machine, value: &Expr, is_decimal: bool) -> Result<Object> {
    machine.unwatched(|machine| machine.settle(value.clone(), is_decimal))
}

fn has_decimal(given: &Object) -> bool {
    given.has_decimal()
        || given.entries().is_some_and(|entries| entries.iter().any(Object::has_decimal))
}

/// Ends the derivation with the answer.
fn conclude(machine: &mut Machine, given: &Object, answer: Object) -> Result<Object> {
    machine.explain(|_, why| {
        why.step("the set of solutions", given.clone(), answer.clone());
        Ok(())
    })?;
    Ok(answer)
}

fn in_one_unknown(
    machine: &mut Machine,
    given: &Object,
    x: Name,
    numbers: Numbers,
) -> Result<Object> {
    if matches!(given, Object::Truth(_)) && !machine.variables.assumptions().is_empty() {
        machine.send(Message::Warning(format!(
            "the statement was {} before it was solved, perhaps by the assumptions; quote it to keep it",
            machine.show(given.clone())
        )))?;
    }
    let (problem, x) = (problem(machine, given, &[x], numbers)?, symbol_for(x, numbers));
    let mut steps = machine.trace();
    let solutions = solve::solve(&problem, x, numbers, &mut steps);
    if matches!(solutions, Err(math::Error::Undecided(_)))
        && numbers == Numbers::Real
        && let Some(answer) = super::charts::solutions(machine, &problem, x, has_decimal(given))?
    {
        return conclude(machine, given, answer);
    }
    let solutions = solutions?;
    explain(machine, steps)?;
    let answer = as_set(machine, &solutions, x, numbers, has_decimal(given))?;
    conclude(machine, given, answer)
}

fn as_set(
    machine: &mut Machine,
    solutions: &Solutions,
    x: Name,
    numbers: Numbers,
    is_decimal: bool,
) -> Result<Object> {
    let Solutions { points, interval, counter, families, descriptions } = solutions;
    if *interval == Interval::reals() || descriptions.iter().any(Vec::is_empty) {
        return Ok(type_of(numbers).into());
    }
    let points = points
        .iter()
        .map(|point| settled(machine, point, is_decimal))
        .collect::<Result<Vec<_>>>()?;
    if families.is_empty() && descriptions.is_empty() && (interval.is_empty() || points.is_empty())
    {
        return Ok(if points.is_empty() { interval.clone().into() } else { Object::set(points)? });
    }
    let mut cases: Vec<Syntax> = points
        .iter()
        .map(|point| Tree::infix(Op::Equal, Tree::name(x), machine.tree(point)))
        .collect();
    cases.extend(
        (!interval.is_empty())
            .then(|| Tree::infix(Op::In, Tree::name(x), machine.tree(&interval.clone().into()))),
    );
    cases.extend(descriptions.iter().map(|lines| tree_of(machine, &Line::All(lines.clone()))));
    let members = families
        .iter()
        .map(|family| member_of(machine, family, x, *counter))
        .collect::<Result<Vec<_>>>()?;
    let quantified = |any| {
        Tree::prefix(Op::Exists, Tree::infix(Op::Colon, member(*counter, Type::INTEGER), any))
    };
    cases.extend(Tree::chain(Op::Or, members).map(quantified));
    let condition = Tree::chain(Op::Or, cases).unwrap_or_else(|| Tree::name("false"));
    described(member(x, type_of(numbers)), &condition, &[x])
}

/// `x = start + period*k`, and the conditions on `k`.
fn member_of(machine: &Machine, family: &Family, x: Name, k: Name) -> Result<Syntax> {
    let (start, rest): (Vec<Expr>, Vec<Expr>) =
        family.value.terms().iter().cloned().partition(|term| term.is_free_of(k));
    let tree = |expr: Expr| machine.tree(&expr.into());
    let value = match rest.as_slice() {
        [step] if !start.is_empty() && !step.looks_negative() => {
            Tree::infix(Op::Plus, tree(Expr::sum(start)?), tree(step.clone()))
        }
        _ => tree(family.value.clone()),
    };
    let equation = Tree::infix(Op::Equal, Tree::name(x), value);
    family.conditions.iter().try_fold(equation, |all, condition| {
        Ok(Tree::infix(Op::And, all, tree_of(machine, &condition.line()?)))
    })
}

fn in_several(
    machine: &mut Machine,
    given: &Object,
    unknowns: &[Name],
    numbers: Numbers,
) -> Result<Object> {
    if unknowns.is_empty()
        || (1..unknowns.len()).any(|place| unknowns[..place].contains(&unknowns[place]))
    {
        return Err(Error::new("needs one or more unknowns, each named once"));
    }
    let problem = problem(machine, given, unknowns, numbers)?;
    let unknowns: &[Name] = &unknowns.iter().map(|&x| symbol_for(x, numbers)).collect::<Vec<_>>();
    let (mut branches, mut steps) = (Vec::new(), machine.trace());
    for Conjunction { comparisons, mut domain } in problem {
        let mut equations = Vec::new();
        for (left, relation, right) in comparisons {
            match relation {
                Relation::Equal => equations.push(left.minus(&right)?),
                _ => domain.push(Condition(left.minus(&right)?, relation)),
            }
        }
        branches.extend(solve::solve_system(&equations, &domain, unknowns, numbers, &mut steps)?);
    }
    explain(machine, steps)?;
    let answer = if branches
        .iter()
        .all(|branch| branch.values.len() == unknowns.len() && branch.conditions.is_empty())
    {
        let mut tuples = Vec::new();
        for branch in &branches {
            let values =
                branch.values.iter().map(|(_, value)| settled(machine, value, has_decimal(given)));
            tuples.push(Object::tuple(values.collect::<Result<Vec<_>>>()?)?);
        }
        Object::set(tuples)?
    } else {
        let case = |branch: &Branch| -> Result<Line> {
            let values =
                branch.values.iter().map(|(x, value)| Ok(Line::equation(&Expr::symbol(*x), value)));
            Ok(Line::All(
                values
                    .chain(branch.conditions.iter().map(Condition::sides))
                    .collect::<math::Result<_>>()?,
            ))
        };
        let pattern = Tree::list(
            Bracket::Tuple,
            unknowns.iter().map(|&x| member(x, type_of(numbers))).collect(),
        );
        let cases = Line::Either(branches.iter().map(case).collect::<Result<_>>()?);
        described(pattern, &tree_of(machine, &cases), unknowns)?
    };
    conclude(machine, given, answer)
}

/// Fails if the equation holds a derivative of an unknown, which `solve` would take for a mere symbol.
fn refuse_differential(machine: &Machine, given: &Object, unknowns: &[Name]) -> Result<()> {
    let differentiated = |part: &Syntax| match (part.as_name(), part.as_call()) {
        (Some(name), _) if name.unprimed().1 > 0 && !unknowns.contains(&name) => {
            Some(name.unprimed().0)
        }
        (_, Some((word, [body, ..]))) if word.spells("diff") => body.as_call().map(|call| call.0),
        _ => None,
    };
    match machine.tree(given).walk().filter_map(differentiated).find(|y| unknowns.contains(y)) {
        Some(y) => Err(Error::new(format!(
            "this is a differential equation for `{y}`, which is for `dsolve`"
        ))),
        None => Ok(()),
    }
}
