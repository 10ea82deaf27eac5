//! A student's own working: checking its lines, and a hint for the next.

use std::sync::Arc;

use crate::course;
use crate::course::check::{self, Mark};
use crate::formats::{self, Format};
use crate::machine::{
    Argument, Entries, Error, Kind, Machine, Message, Opening, Result, Subject, Word, overload,
};
use crate::math::{self, Name};
use crate::object::{Angle, Object, Part, Syntax};
use crate::syntax::{Bracket, Node, Op, Tree};

pub static SUBJECT: Subject = Subject {
    title: "Checking your working",
    words: &[
        Word::computes(
            "checkwork",
            "Whether each line follows from the one before: formulas, equations or inequalities, in a tuple, a text or LaTeX",
        )
        .added()
        .does(&[
            overload!(|m, lines: Entries| match lines.0.iter().map(Object::as_text).collect::<Option<Vec<_>>>() {
                Some(texts) => {
                    let texts: Vec<&str> = texts.into_iter().map(|text| &**text).collect();
                    let lines = read(m, &texts.join("\n"))?;
                    check_all(m, &lines)
                }
                None => {
                    let lines = lines.0.iter().map(|line| steps_in(m, line)).collect::<Result<Vec<_>>>()?;
                    check_all(m, &lines.concat())
                }
            }),
            overload!(|m, text: Arc<str>| {
                let lines = read(m, &text)?;
                check_all(m, &lines)
            }),
            overload!(|m, chain: crate::object::Formula| {
                let lines = steps_in(m, &Object::Formula(chain))?;
                check_all(m, &lines)
            }),
        ])
        .examples(&[
            ("('2x + 6 = 10', '2x = 4', 'x = 2') checkwork", "true"),
            ("\"(x+1)^2 - 1\\n= x^2 + 1 - 1\" checkwork", "false"),
        ])
        .synonyms("checksteps")
        .topics("check my working, find the mistake, homework, steps"),
        Word::command("worksheet", "Open a page on which each line that you type is checked against the one before")
            .added()
            .with_effects()
            .does(&[overload!(|m| m.open(Opening::Worksheet))])
            .examples(&[("worksheet", "!screen")])
            .topics("check my working, practise, exercise"),
        Word::computes("hint", "The next step for a formula, an equation or an inequality, as a text")
            .does(&[overload!(|m, problem: Problem| hint(m, &problem.0))])
            .examples(&[("'2x + 6 = 10' hint", "\"subtract 6 from both sides: 2*x = 4\"")]),
    ],
};

/// The lines that one object holds.
pub fn steps_in(machine: &Machine, line: &Object) -> Result<Vec<Syntax>> {
    let is_written = line.is_scalar()
        || line.as_formula().is_some()
        || matches!(line, Object::Truth(_) | Object::Set(_) | Object::Interval(_))
        || line.entries().is_some_and(|all| all.iter().all(|it| it.as_formula().is_some()));
    if !is_written {
        let given = machine.describe(line);
        return Err(Error::new(format!(
            "needs formulas, equations or inequalities, but got {given}"
        )));
    }
    Ok(course::in_unit(machine.angle(), || check::lines_of(&machine.tree(line))))
}

/// One typed line, which may start with a sign that joins it to the one before.
pub fn typed_steps(machine: &Machine, line: &str) -> Result<Vec<Syntax>> {
    let signs = ["<=>", "=>", "⇔", "⇒", "="];
    let line = signs.iter().find_map(|sign| line.trim().strip_prefix(sign)).unwrap_or(line).trim();
    // `x = ±2` has no operand before its sign.
    let spelled = line.replace("+-", "±").replace("= ±", "= 0 ±").replace("=±", "= 0 ±");
    let tree = machine.parse(&spelled).map_err(|error| Error::sentence(error.to_string()))?;
    let tree = match tree.spine(|op| op == Op::Comma) {
        (first, rest) if !rest.is_empty() => {
            let all = [first].into_iter().chain(rest.into_iter().map(|it| it.1));
            Tree::list(Bracket::Tuple, all.cloned().collect())
        }
        _ => tree.clone(),
    };
    steps_in(machine, &Object::quoted(tree)?.read_in(machine.angle()))
}

fn read(machine: &Machine, text: &str) -> Result<Vec<Syntax>> {
    let mut lines = Vec::new();
    if text.contains(['\\', '$']) {
        let format = Format::named("latex")?;
        let reading = format.read(text)?;
        reading.remarks.warnings().try_for_each(|it| machine.send(Message::Warning(it)))?;
        let read = formats::exchange::in_unit(format, reading.value, machine.angle())?;
        for line in read.entries().unwrap_or(std::slice::from_ref(&read)) {
            lines.extend(steps_in(machine, line)?);
        }
        return Ok(lines);
    }
    for (place, line) in text.split(['\n', ';']).filter(|line| !line.trim().is_empty()).enumerate()
    {
        let own = typed_steps(machine, line).map_err(|error| match error.is_cancelled() {
            true => error,
            false => Error::new(format!("cannot read line {}: {error}", place + 1)),
        })?;
        let goes_on = line.trim().starts_with('=') && !line.trim().starts_with("=>");
        continue_with(&mut lines, own, goes_on);
    }
    Ok(lines)
}

/// Adds the steps of a line. If it goes on from `a = b` with `= c`, then a and b are steps too.
fn continue_with(lines: &mut Vec<Syntax>, own: Vec<Syntax>, goes_on: bool) {
    if let (true, [only]) = (goes_on, &lines[..])
        && let Some((left, right)) = only.operands(Op::Equal)
    {
        *lines = vec![left.clone(), right.clone()];
    }
    lines.extend(own);
}

fn check_all(machine: &mut Machine, lines: &[Syntax]) -> Result<bool> {
    if lines.len() < 2 {
        return Err(Error::new("needs at least two lines"));
    }
    let mut marks = Vec::new();
    for place in 1..lines.len() {
        crate::budget::progress(place, lines.len())?;
        let above = check::premise(&lines[..place]);
        let mark = || check::mark(&lines[above], &lines[place], [above + 1, place + 1]);
        marks.push(course::in_unit(machine.angle(), mark)?);
        if matches!(marks.last(), Some(Mark::Wrong { .. })) {
            break;
        }
    }
    machine.explain(|m, why| {
        why.parts.extend(course::in_unit(m.angle(), || check::report(lines, &marks)));
        if let Some(Mark::Wrong { at, .. }) = marks.last() {
            let pair = |(x, value): &(Name, _)| {
                Object::tuple([Object::symbol(*x), Object::from(Clone::clone(value))])
            };
            why.certify(Object::set(at.iter().map(pair).collect::<math::Result<Vec<_>>>()?)?);
        }
        Ok(())
    })?;
    let undecided = marks.iter().enumerate().find_map(|(place, mark)| match mark {
        Mark::Undecided(reason) => {
            let above = check::premise(&lines[..=place]) + 1;
            Some(format!("whether line {} follows from line {above}: {reason}", place + 2))
        }
        _ => None,
    });
    match (marks.last(), undecided) {
        (Some(Mark::Wrong { .. }), _) => Ok(false),
        (_, Some(question)) => Err(math::Error::undecided(question).into()),
        _ => Ok(true),
    }
}

/// A formula or a comparison of algebra, which the prover's `hint` can do nothing with.
struct Problem(Syntax);

fn is_problem(tree: &Syntax) -> bool {
    match tree.node() {
        Node::Infix(Op::And | Op::Or, a, b) => {
            [a, b].into_iter().all(|it| check::is_statement(it) && is_problem(it))
        }
        Node::Infix(op, a, b) if op.is_comparison() => {
            a != b && !check::is_statement(a) && (is_problem(a) || is_problem(b))
        }
        _ if check::is_statement(tree) => false,
        _ => tree
            .walk()
            .any(|part| part.op().is_some_and(Op::is_arithmetic) || part.as_leaf().is_some()),
    }
}

impl Argument for Problem {
    const KIND: Kind = Kind {
        description: "a formula, an equation or an inequality",
        accepts: |object| object.as_formula().is_some() && is_problem(&object.tree(Angle::Radians)),
        specificity: 2,
    };

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        Ok(Self(machine.tree(object)))
    }
}

fn lowered(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

/// The first step of the first of the usual tasks that has one.
fn hint(machine: &mut Machine, problem: &Syntax) -> Result<String> {
    let quoted = Tree::new(Node::Quote(problem.clone()));
    let (task, unknowns) =
        (|word: &str| Tree::call(word, vec![quoted.clone()]), check::symbols(problem)?);
    let is_command = problem.as_call().is_some_and(|(name, _)| {
        math::expr::Function::named(name).is_none() && !name.spells("sqrt") && !name.spells("exp")
    });
    let tasks = if problem.op() == Some(Op::And) && unknowns.len() > 1 {
        let all = Tree::list(Bracket::Tuple, unknowns.iter().map(|&x| Tree::name(x)).collect());
        vec![Tree::call("solve", vec![quoted.clone(), all])]
    } else if check::is_statement(problem) {
        let x = unknowns.iter().find(|it| it.as_str() == "x").or(unknowns.first());
        let x = x.ok_or_else(|| Error::new("this statement has no unknown"))?;
        vec![Tree::call("solve", vec![quoted.clone(), Tree::name(*x)])]
    } else if is_command || unknowns.is_empty() {
        vec![problem.clone(), task("simplify")]
    } else if course::has_brackets(problem) {
        vec![task("expand"), task("simplify")]
    } else {
        vec![task("simplify"), task("factor"), task("together")]
    };
    for task in tasks {
        let why = match machine.why_of_formula(&task) {
            Err(error) if error.is_cancelled() => return Err(error),
            Err(_) => continue,
            Ok(why) => why,
        };
        if let Some((start, link)) = course::first_step(&why.parts) {
            let line = crate::render::derivation::bare(&link.line, None, &machine.modes.style)?;
            machine.explain(|_, own| {
                let chain = crate::object::Chain {
                    start: start.clone(),
                    links: vec![link.clone()],
                    bar: None,
                };
                own.parts.push(Part::Chain(chain));
                Ok(())
            })?;
            return Ok(match why.parts.first() {
                // What the first line is about, where it is not the problem itself.
                Some(Part::Sentence(lead)) if lead.starts_with("First") => {
                    format!("{} {}: {line}", lowered(lead).replace(':', ";"), link.rule)
                }
                _ => format!("{}: {line}", link.rule),
            });
        }
        if let [Part::Sentence(lead), Part::Table(_), ..] = &why.parts[..] {
            return Ok(format!("{} make a table", lowered(lead)));
        }
    }
    Err(Error::new("knows no next step for this; it may be finished"))
}
