//! A student's lines, and what is said about them.

use super::formulas::{compared, integration_variable};
use super::slips::slip;
use super::*;

/// The verdict on a line, with its reasons.
#[derive(Clone, Debug)]
pub enum Mark {
    Follows,
    /// It is true of all solutions of its premise, but says less: one equation of a system, or a check.
    Consequence,
    Wrong {
        reasons: Vec<String>,
        at: Values,
    },
    Undecided(String),
}

/// The steps that one written line holds: `a = b = c` has three, and so has `p => q => r`.
/// Equations that are listed together are alternatives if they are solved for one unknown, and else a system.
pub fn lines_of(tree: &Syntax) -> Vec<Syntax> {
    let tree = plainly(tree);
    let (first, rest) = tree.spine(|op| op == Op::Equal);
    match tree.node() {
        Node::Infix(Op::Implies | Op::Iff, a, b) => [lines_of(a), lines_of(b)].concat(),
        _ if rest.len() > 1 => {
            [first].into_iter().chain(rest.into_iter().map(|it| it.1)).cloned().collect()
        }
        Node::List(_, all) if !all.is_empty() && all.iter().all(is_statement) => {
            let unknown =
                |tree: &Syntax| tree.operands(Op::Equal).and_then(|(left, _)| left.as_name());
            let is_one =
                all.iter().all(|it| unknown(it).is_some() && unknown(it) == unknown(&all[0]));
            Tree::chain(if is_one { Op::Or } else { Op::And }, all.iter().cloned())
                .into_iter()
                .collect()
        }
        Node::Infix(Op::Equal, x, both)
            if let Some((zero, size)) = both.operands(Op::PlusMinus)
                && *zero == 0.written() =>
        {
            vec![form!("x = -size or x = size", x, size)]
        }
        _ => vec![tree.clone()],
    }
}

fn spoken(at: &Values) -> String {
    listed(at.iter().map(|(x, it)| said!("{x} = {it}", x, it)).collect())
}

fn is_system(line: &Syntax) -> bool {
    line.op() == Some(Op::And)
        && operands(line).iter().all(|it| it.op() == Some(Op::Equal))
        && symbols(line).is_ok_and(|all| all.len() > 1)
}

/// The place of the earlier line by which a line is judged: the last system, if there is one, and else the last line.
pub fn premise(earlier: &[Syntax]) -> usize {
    earlier.iter().rposition(is_system).unwrap_or(earlier.len().saturating_sub(1))
}

/// `x1 = 2 & x2 = 3` after a line in `x` alone names its solutions.
fn without_indices(line: &Syntax, x: Name) -> Option<Syntax> {
    let is_indexed = |name: Name| {
        let rest = name.as_str().strip_prefix(x.as_str()).map(|it| it.trim_start_matches('_'));
        rest.is_some_and(|it| it.parse::<u8>().is_ok())
    };
    let each = |part: &Syntax| {
        let (name, root) = part.operands(Op::Equal)?;
        name.as_name().is_some_and(is_indexed).then(|| form!("x = root", x, root))
    };
    let all = match line.op()? {
        Op::And | Op::Or => operands(line),
        _ => vec![line],
    };
    Tree::chain(Op::Or, all.into_iter().map(each).collect::<Option<Vec<_>>>()?)
}

/// The mark of a statement that is not meant to have the same solutions as the one before.
fn of_part(before: &Syntax, after: &Syntax, [old, new]: [usize; 2]) -> Result<Mark> {
    let (first, second) = (symbols(before)?, symbols(after)?);
    need(after.op() == Some(Op::Equal))?;
    if is_system(before) && second.iter().all(|it| first.contains(it)) {
        return Ok(match statements::exception(before, after)? {
            None => Mark::Consequence,
            Some(at) => {
                let fact = format!(
                    "The solution {} satisfies line {old}, but not line {new}.",
                    spoken(&at)
                );
                Mark::Wrong { reasons: vec![fact], at }
            }
        });
    }
    let is_solved = |part: &Syntax| {
        part.operands(Op::Equal).is_some_and(|it| it.0.as_name().is_some_and(|x| !has(it.1, x)))
    };
    if second.is_empty()
        && first.len() == 1
        && (is_solved(before) || operands(before).into_iter().all(is_solved))
    {
        return need(holds(after, &Vec::new())? == Some(true)).map(|()| Mark::Consequence);
    }
    let is_new =
        |it: &&Name| !first.contains(it) && statements::counter(before, after) != Ok(Some(**it));
    let name = second.iter().find(is_new).fit()?;
    need(first.iter().any(|it| !second.contains(it)))?;
    Ok(Mark::Undecided(format!("line {old} says nothing about {name}")))
}

/// Judges a line by the one before it. The reasons call them by these numbers.
pub fn mark(before: &Syntax, after: &Syntax, numbers: [usize; 2]) -> Result<Mark> {
    let (mut before, mut after) = (before.clone(), after.clone());
    // A set or an interval after a statement is its solutions.
    let is_set = matches!(after.node(), Node::List(Bracket::Curly | Bracket::Interval { .. }, _))
        || after.op() == Some(Op::Union);
    if is_set && let [x] = symbols(&before)?[..] {
        after = Tree::infix(Op::In, x.written(), after);
    }
    if let [x] = symbols(&before)?[..] {
        after = without_indices(&after, x).unwrap_or(after);
    }
    // An antiderivative may lose its constant, but must keep the derivative.
    let is_integral = integration_variable(&before).or(integration_variable(&after)).is_some();
    if is_statement(&before) != is_statement(&after) {
        // `a = b` and then `= c` goes on from b; and `a`, `a = b` says that the two are equal.
        match (before.operands(Op::Equal), after.operands(Op::Equal)) {
            (Some((_, right)), _) => before = right.clone(),
            (_, Some((left, right))) if *left == before => after = right.clone(),
            _ => return Ok(Mark::Undecided("one is a formula, and the other a statement".into())),
        }
    }
    if !is_small(&before) || !is_small(&after) {
        return Ok(Mark::Undecided("it is too long, or holds an approximate number".into()));
    }
    if let Some(mark) = attempt(of_part(&before, &after, numbers))? {
        return Ok(mark);
    }
    let [old, new] = numbers.map(|number| format!("line {number}"));
    let change = match step(&before, &after) {
        Err(Error::DivisionByZero | Error::Undefined(_)) => {
            return Ok(match step(&before, &before) {
                Ok(_) => Mark::Wrong {
                    reasons: vec![format!("A part of {new} has no value.")],
                    at: Vec::new(),
                },
                Err(_) => Mark::Undecided(format!("a part of {old} has no value")),
            });
        }
        other => attempt(other)?.unwrap_or(Change::Unknown),
    };
    let (at, fact) = match &change {
        Change::Same => return Ok(Mark::Follows),
        Change::Unknown => {
            return Ok(Mark::Undecided("neither a proof nor a counterexample was found".into()));
        }
        Change::Lost(at) if at.is_empty() => (at, format!("It is false, and {old} is true.")),
        Change::Gained { at, .. } if at.is_empty() => {
            (at, format!("It is true, and {old} is false."))
        }
        Change::Lost(at) => {
            (at, format!("The solution {} is lost: it satisfies {old}, but not {new}.", spoken(at)))
        }
        Change::Gained { at, .. } => (
            at,
            format!("The solution {} is gained: it satisfies {new}, but not {old}.", spoken(at)),
        ),
        Change::Differs(at) => {
            let (a, b) = compared(&before, &after)?;
            let is_real = meets(&domain(&after, unit())?, at)? != Some(false);
            let b = if is_real {
                format!("is {}", shown(&b.substitute_all(at)?.written()))
            } else {
                "is not real".into()
            };
            let (a, of) = (
                shown(&a.substitute_all(at)?.written()),
                if is_integral { "the derivative of " } else { "" },
            );
            let place =
                if at.is_empty() { "Worked out,".into() } else { format!("At {},", spoken(at)) };
            (at, format!("{place} {of}{old} is {a}, but {of}{new} {b}."))
        }
    };
    let reasons = [fact].into_iter().chain(slip(&before, &after, &change)?).collect();
    Ok(Mark::Wrong { reasons, at: at.clone() })
}

/// The lines as a chain, as far as they follow, and then what is wrong with the next.
pub fn report(lines: &[Syntax], marks: &[Mark]) -> Vec<Part> {
    let mut chain = Chain { start: object(&lines[0]), links: Vec::new(), bar: None };
    let mut sentences = Vec::new();
    for (place, (line, mark)) in lines[1..].iter().zip(marks).enumerate() {
        let (old, new) = (premise(&lines[..=place]) + 1, place + 2);
        let (same, implied) =
            (format!("has the same solutions as line {old}"), format!("follows from line {old}"));
        let (joint, verdict) = match mark {
            Mark::Consequence if old == place + 1 => (Joint::Implies, implied.as_str()),
            Mark::Consequence => (Joint::Becomes, implied.as_str()),
            Mark::Follows if old <= place => (Joint::Becomes, same.as_str()),
            Mark::Follows if is_statement(&lines[place]) && value(line).is_err() => {
                (Joint::Iff, "has the same solutions")
            }
            Mark::Follows => (Joint::Equal, "has the same value"),
            Mark::Wrong { reasons, .. } => {
                sentences.push(format!(
                    "The first mistake is in line {new}, which does not follow from line {old}."
                ));
                sentences.extend(reasons.iter().cloned());
                (Joint::Becomes, "does not follow")
            }
            Mark::Undecided(reason) => {
                sentences.push(format!("Whether line {new} follows is not decided: {reason}."));
                (Joint::Becomes, "is not decided")
            }
        };
        let rule = format!("line {new} {verdict}").into();
        chain.links.push(Link { joint, rule, line: object(line), working: Vec::new() });
    }
    if sentences.is_empty() {
        sentences.push("Each line follows from the one before.".into());
    }
    [Part::Chain(chain)].into_iter().chain(sentences.into_iter().map(sentence)).collect()
}
