//! Arithmetic: every operation of a formula, in its order.

mod angles;
pub mod complex;
mod counting;
mod fractions;
mod powers;

pub use powers::as_power;

use super::*;

/// The calls that arithmetic knows, besides those of functions with a record.
const CALLS: [&str; 10] =
    ["sqrt", "exp", "root", "log", "logbase", "comb", "perms", "degrees", "sq", "inv"];

pub fn is_known(name: Name) -> bool {
    Function::named(name).is_some() || CALLS.iter().any(|word| name.spells(word))
}

/// A whole formula of numbers.
pub fn formula(start: &Syntax, answer: &Object) -> Lesson {
    need(answer.is_scalar() && is_plain(start) && value(start)?.is_constant())?;
    // Of a single operation that has no method, the word itself says more.
    let first = next(start)?;
    need(
        !matches!(&first.0[..], [only] if only.rule == said!("{start} is {line}", start, line = only.line)),
    )?;
    let mut working = Working::new(start)?;
    working.exhaust(&next)?;
    need(!working.is_empty())?;
    working.arrive("work it out", answer)?;
    working.lesson()
}

/// One word on numbers.
pub fn word(question: &Question, answer: &Object) -> Lesson {
    let integers: Option<Vec<&Integer>> =
        question.arguments.iter().map(Object::as_integer).collect();
    match (question.word, integers.as_deref()) {
        (word @ ("lcm" | "gcd"), Some(pair)) => {
            let typed = question.typed.as_ref().and_then(|typed| called(typed, word));
            let all = typed.and_then(|all| {
                all.iter().map(|it| it.as_leaf()?.as_integer()).collect::<Option<Vec<_>>>()
            });
            // For two numbers, Euclid's algorithm is the course's method.
            let all = all.as_deref().unwrap_or(pair);
            need(word == "lcm" || all.len() > 2)?;
            counting::by_primes(word, all, answer)
        }
        ("factor", Some(&[n])) => counting::primes(n, answer),
        ("phasor", _) => complex::from_polar(question.call, question.arguments, answer),
        ("topolar", _) => {
            complex::polar(&value(&question.arguments.first().fit()?.written())?, answer)
        }
        // The word itself says all that there is to say.
        ("+" | "-" | "*" | "/", Some(_)) => unfit(),
        _ => formula(&plainly(question.call), answer),
    }
}

pub fn substitution(call: &Syntax, f: &Syntax, x: Name, at: &Syntax, answer: &Object) -> Lesson {
    need(is_plain(f))?;
    let mut working = Working::answered(call, answer)?;
    working.step(said!("put {at} for {x}", at, x), put(f, x, at))?;
    if value(&working.line())?.is_constant() {
        working.exhaust(&next)?;
    }
    working.arrive("work it out", answer)?;
    working.lesson()
}

/// The operation that is next in a formula of numbers.
pub fn next(tree: &Syntax) -> Result<Stages> {
    if let Some((part, stages)) =
        tree.walk().find_map(|part| Some((part, counting::cancelled(part)?)))
    {
        return Ok(stages.inside(&|new| replaced(tree, part, new)));
    }
    let mut due = Vec::new();
    gather_due(tree, 0, &mut due)?;
    // The deepest brackets come first, then what binds most tightly, and of those the leftmost.
    let Some((_, part)) = due.iter().rev().max_by_key(|(rank, _)| *rank) else {
        return Ok(Stages::NONE);
    };
    Ok(operation(part)?.inside(&|new| replaced(tree, part, new)))
}

/// The operations whose operands are worked out, each with the brackets around it and its priority.
fn gather_due<'a>(
    tree: &'a Syntax,
    brackets: usize,
    due: &mut Vec<((usize, u16), &'a Syntax)>,
) -> Result<()> {
    budget::descend()?;
    if is_settled(tree)? || called(tree, "degrees").is_some() && tree.size() <= 4 {
        return Ok(());
    }
    let count = due.len();
    let children = tree.node().children().skip(usize::from(tree.as_call().is_some()));
    for (place, child) in children.enumerate() {
        let is_inside =
            child.priority() < tree.priority() + u16::from(place > 0 && tree.op().is_some());
        gather_due(child, brackets + usize::from(is_inside), due)?;
    }
    if due.len() == count {
        due.push(((brackets, tree.priority()), tree));
    }
    Ok(())
}

/// The working of one operation on numbers, up to its value.
fn operation(tree: &Syntax) -> Result<Stages> {
    let result = tidy(tree)?;
    // The stages of a special method, if one applies, and a plain rule for when none does.
    let (stages, rule) = match (tree.node(), tree.as_call()) {
        (Node::Infix(op, left, right), _) => {
            let (a, b) = (value(left)?, value(right)?);
            let special = match op {
                Op::Power if a.has_decimal() => attempt(powers::repeated(&a, &b))?,
                _ if a.has_decimal() || b.has_decimal() => None,
                _ if complex::is_complex(&a) || complex::is_complex(&b) => {
                    attempt(complex::operation(*op, &a, &b))?
                }
                Op::Power => attempt(powers::power(&a, &b))?,
                _ => attempt(
                    fractions::operation(*op, &a, &b).or_else(|_| powers::roots(*op, &a, &b)),
                )?,
            };
            let are_numbers = a.as_number().is_some() && b.as_number().is_some();
            let rule = match op {
                Op::Plus | Op::Minus if !are_numbers => "collect like terms".into(),
                Op::Plus => said!("add {left} and {right}", left, right),
                Op::Minus => said!("subtract {right} from {left}", left, right),
                Op::Times => said!("multiply {left} by {right}", left, right),
                Op::Divide => said!("divide {left} by {right}", left, right),
                Op::Mod => {
                    let times = form!("q*right", q = calc!("floor(a/b)", a, b)?, right);
                    said!("the remainder: {left} = {times} + {result}", left, times, result)
                }
                _ => said!("{tree} is {result}", tree, result),
            };
            (special, rule)
        }
        (Node::Prefix(..), _) => (None, "the minus sign turns every sign after it".into()),
        (Node::Postfix(_, n), _) => (attempt(counting::factorial(n))?, "multiply".into()),
        (_, Some((name, arguments))) => {
            let word = Function::named(name).map_or(name.as_str(), Function::name);
            let special = match (word, arguments) {
                ("comb" | "perms", [n, k]) => counting::choices(word == "comb", n, k),
                ("sqrt", [z]) if complex::is_complex(&value(z)?) => {
                    complex::square_root(&value(z)?)
                }
                ("sqrt", [x]) => powers::root(&value(x)?, 2),
                ("re" | "im", [_]) => {
                    let part = if word == "re" {
                        "the real part is the term without i"
                    } else {
                        "the imaginary part is the factor of i"
                    };
                    Ok(stage(part, result.clone()))
                }
                ("exp", [x]) if called(x, "ln").is_some() => {
                    Ok(stage("exp undoes its inverse, ln", result.clone()))
                }
                ("root", [x, degree]) => powers::root(&value(x)?, whole(degree).fit()?),
                ("log" | "logbase", [x, base]) => powers::logarithm(tree, x, base),
                ("log", [x]) => powers::logarithm(tree, x, &10.written()),
                ("ln", [x]) if called(x, "exp").is_some() => {
                    Ok(stage("ln undoes its inverse, exp", result.clone()))
                }
                ("log2", [x]) => powers::logarithm(tree, x, &2.written()),
                ("abs" | "arg" | "conj", [z]) => complex::function(word, &value(z)?),
                ("exp", [z]) => complex::exponential(&value(z)?),
                (_, [x]) => angles::function(name, x),
                _ => unfit(),
            };
            (attempt(special)?, said!("{tree} is {result}", tree, result))
        }
        _ => return unfit(),
    };
    Ok(match stages {
        Some(stages) => stages.tidied("work it out")?,
        None => stage(rule, result),
    })
}
