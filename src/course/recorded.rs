//! What a word's own algorithm recorded: folded away beside a method of the course, and else made into chains.

use super::check::{self, Change};
use super::*;
use crate::math::expr::{Line, Step};
use crate::math::solve::{Conjunction, Numbers, solve};

/// A sentence with one of these states a condition under which the answer holds.
const CONDITIONS: [&str; 7] = [
    "optimum exists",
    "assumes",
    "which needs",
    "general values",
    "holds for whole",
    "provided",
    "shaded area",
];

/// The words whose steps are those of one derivation.
const DERIVING: [&str; 15] = [
    "solve",
    "csolve",
    "simplify",
    "expand",
    "factor",
    "together",
    "apart",
    "collect",
    "subst",
    "diff",
    "integrate",
    "int",
    "limit",
    "limitleft",
    "limitright",
];

/// The lesson, then the conditions and the plots that were recorded, and the rest as an aside.
pub fn beside(mut lesson: Vec<Part>, recorded: Vec<Part>) -> Vec<Part> {
    let mut aside = Vec::new();
    for part in without_repeats(recorded) {
        match &part {
            Part::Sentence(text) if CONDITIONS.iter().any(|mark| text.contains(mark)) => {
                let text = text.replace("The next step assumes", "This assumes");
                let is_said =
                    lesson.iter().any(|it| matches!(it, Part::Sentence(said) if **said == text));
                lesson.extend((!is_said).then(|| sentence(text)))
            }
            Part::Picture(Object::Plot(_)) => lesson.push(part),
            _ => aside.push(part),
        }
    }
    lesson.extend((!aside.is_empty()).then_some(Part::Aside(aside)));
    lesson
}

/// The solver names what it divides by, and then names it again with each solution.
fn without_repeats(mut recorded: Vec<Part>) -> Vec<Part> {
    let says = |part: &Part, mark: &str| matches!(part, Part::Sentence(it) if it.contains(mark));
    if recorded.iter().any(|part| says(part, "is a solution provided")) {
        recorded.retain(|part| !says(part, "This assumes"));
    }
    recorded
}

/// Whether a sentence is about the program's arithmetic, and not about the problem.
fn is_technical(text: &str) -> bool {
    let marks =
        [" bits ", "The result is exact", "The result stays symbolic", "Infinity outweighs"];
    marks.iter().any(|mark| text.contains(mark))
}

/// The steps of a word for which the course has no method.
pub fn of_word(question: &Question, recorded: Vec<Part>) -> Lesson {
    if !DERIVING.contains(&question.word) || !question.is_small() || recorded.len() > LARGEST {
        let is_on_bits = |part: &Part| matches!(part, Part::Sentence(it) if it.contains("evaluated in ball arithmetic"));
        let (aside, mut parts): (Vec<Part>, Vec<Part>) = recorded.into_iter().partition(is_on_bits);
        parts.extend((!aside.is_empty()).then_some(Part::Aside(aside)));
        return Ok(parts);
    }
    let is_judged = unit() == Angle::Radians && question.word != "csolve";
    let solved = match question.arguments {
        [statement, x] if question.word == "solve" && is_judged => Some((statement, x.as_symbol())),
        _ => None,
    };
    chained(without_repeats(recorded), solved, is_judged)
}

/// The solver's own steps for an equation on the way.
pub fn of_solver(f: &Expr, x: Name) -> Lesson {
    let mut steps = Steps::new(true);
    solve(&[Conjunction::zero_of(f)?], x, Numbers::Real, &mut steps)?;
    let filled = |template: &str, details: &[Line]| {
        let details = details.iter().map(|it| shown(&check::written(it))).chain([String::new()]);
        template
            .split("{}")
            .zip(details)
            .map(|(text, detail)| format!("{text}{detail}"))
            .collect::<String>()
    };
    let part = |step: Step| match step {
        Step::Remark(text, details) => sentence(filled(text, &details)),
        Step::Rewrite { rule, details, before, after } => Part::Step {
            rule: filled(rule, &details[..rule.matches("{}").count().min(details.len())]).into(),
            before: object(&check::written(&before)),
            after: object(&check::written(&after)),
        },
    };
    let equation = object(&form!("f = 0", f));
    chained(steps.into_steps().into_iter().map(part).collect(), Some((&equation, Some(x))), true)
}

/// Joins the steps that go on from each other, with the sign that the judge can confirm.
/// `solved` is the statement and the unknown, if they are the steps of solving it.
fn chained(
    recorded: Vec<Part>,
    solved: Option<(&Object, Option<Name>)>,
    is_judged: bool,
) -> Lesson {
    // The sentences since the last step, which are its successor's working if that goes on from it.
    let (mut parts, mut pending, mut aside) = (Vec::new(), Vec::new(), Vec::new());
    for part in recorded {
        let (rule, before, after) = match part {
            Part::Step { rule, after, .. } if &*rule == "the set of solutions" => {
                if let Some((equation, Some(x))) = solved {
                    pending.extend(attempt(solving::checked(equation, x, &after))?.flatten());
                }
                pending.push(sentence(said!("So the set of solutions is {after}.", after)));
                continue;
            }
            Part::Step { rule, before, after } => (rule, before, after),
            Part::Sentence(ref text)
                if is_technical(text) && !(parts.is_empty() && pending.is_empty()) =>
            {
                aside.push(part);
                continue;
            }
            _ => {
                pending.push(part);
                continue;
            }
        };
        let (old, new) = (before.written(), after.written());
        let goes_on =
            matches!(parts.last(), Some(Part::Chain(it)) if are_alike(&it.end().written(), &old));
        if !goes_on {
            let is_first = !parts.iter().any(|part| matches!(part, Part::Chain(_)));
            parts.append(&mut pending);
            let mut chain = Chain { start: before.clone(), links: Vec::new(), bar: None };
            if let Some((given, _)) = solved.filter(|_| is_first)
                && given.written().op() == old.op()
                && !are_reordered(&given.written(), &old)
                && let joint @ (Joint::Iff | Joint::Implies) = joint(&given.written(), &old)?
            {
                chain.start = given.clone();
                let rule = "tidy each side".into();
                chain.links.push(Link { joint, rule, line: before, working: Vec::new() });
            }
            parts.push(Part::Chain(chain));
        }
        let Some(Part::Chain(chain)) = parts.last_mut() else { continue };
        let joint = if is_judged { joint(&old, &new)? } else { Joint::Becomes };
        let mut working = std::mem::take(&mut pending);
        if solved.is_some()
            && let Some(own) = attempt(solving::working_of(&rule, &old))?
        {
            working.retain(
                |it| !matches!(it, Part::Sentence(it) if it.starts_with("The coefficients are")),
            );
            working.extend(own);
        }
        let rule = if joint == Joint::Equal && are_reordered(&old, &new) {
            "change the order".into()
        } else {
            rule
        };
        chain.links.push(Link { joint, rule, line: after, working });
    }
    parts.append(&mut pending);
    parts.extend((!aside.is_empty()).then_some(Part::Aside(aside)));
    Ok(parts)
}

fn joint(before: &Syntax, after: &Syntax) -> Result<Joint> {
    if !is_small(before) || !is_small(after) {
        return Ok(Joint::Becomes);
    }
    Ok(match attempt(check::step(before, after))? {
        Some(Change::Same) if check::is_statement(before) => Joint::Iff,
        Some(Change::Same) => Joint::Equal,
        Some(Change::Gained { is_all_kept: true, .. }) => Joint::Implies,
        _ => Joint::Becomes,
    })
}
