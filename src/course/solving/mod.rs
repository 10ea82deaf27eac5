//! Equations, inequalities and systems.

mod cases;
mod complex;
mod equations;
mod exponents;
mod inequalities;
mod kernels;
mod nonlinear;
mod systems;
mod waves;

pub use equations::roots;
pub use systems::{linear_system, solutions};

use super::*;

/// The periods on either side of 0 in which the solutions within a range are sought.
const MOST_PERIODS: i64 = 24;

pub fn solve(statement: &Syntax, unknowns: &Syntax, is_complex: bool, answer: &Object) -> Lesson {
    let Some(x) = unknowns.as_name() else { return systems::lesson(statement, unknowns, answer) };
    let statement = &match statement.op() {
        Some(op) if !op.is_arithmetic() => statement.clone(),
        _ => form!("statement = 0", statement),
    };
    need(has(statement, x))?;
    let (equations, range): (Vec<Syntax>, Vec<Syntax>) =
        conjuncts(statement).into_iter().partition(|it| it.op() == Some(Op::Equal));
    let mut parts = match &equations[..] {
        _ if !is_complex && let Some(parts) = attempt(cases::by_signs(statement, x))? => parts,
        [] if check::symbols(statement)? == [x] => {
            match attempt(inequalities::solved(statement, x))? {
                Some(parts) => parts,
                None => cases::by_trial(range, x)?,
            }
        }
        [equation] => of_equation(equation, range, x, is_complex, &answer.written())?,
        _ => return unfit(),
    };
    parts.push(conclusion(answer));
    Ok(parts)
}

fn conclusion(answer: &Object) -> Part {
    sentence(match answer.written().node() {
        Node::List(Bracket::Curly, all) if all.is_empty() => "So there is no solution.".into(),
        _ => said!("So the set of solutions is {answer}.", answer),
    })
}

fn conjuncts(statement: &Syntax) -> Vec<Syntax> {
    match statement.operands(Op::And) {
        Some((a, b)) => [conjuncts(a), conjuncts(b)].concat(),
        None => vec![statement.clone()],
    }
}

/// The letter for any integer, in the solutions of a periodic equation.
fn counter(x: Name) -> Name {
    letter("k n m", &|name| name == x)
}

fn of_equation(
    equation: &Syntax,
    range: Vec<Syntax>,
    x: Name,
    is_complex: bool,
    answer: &Syntax,
) -> Lesson {
    if range.is_empty() {
        let special =
            if is_complex { complex::of_power(equation, x, answer) } else { identity(equation, x) };
        if let Some(parts) = attempt(special)? {
            return Ok(parts);
        }
    }
    let (mut parts, mut found) = roots(equation, x, is_complex)?;
    let k = counter(x);
    if let Some(range) = Tree::chain(Op::And, range) {
        parts.push(within(&range, x, &mut found)?);
    } else if has_angles(equation) && found.iter().any(|it| !it.is_free_of(k)) {
        let all = either(&found.iter().map(|root| form!("x = root", x, root)).collect::<Vec<_>>());
        need(matches!(check::change(equation, &all, Some(k))?, check::Change::Same))?;
        parts.push(sentence(said!("So {all}, for any integer {k}.", all, k)));
        return Ok(parts);
    }
    let given = meaning::entries(answer)?;
    need(given.len() == found.len())?;
    for root in &found {
        let own = given.iter().find(|it| same(it, root) == Ok(true)).fit()?;
        if !own.is_exact() {
            parts.push(sentence(said!("In decimals, {root} is about {own}.", root, own)));
        }
    }
    parts.extend(attempt(check_by_putting(equation, x, &found))?.flatten());
    Ok(parts)
}

/// An equation whose sides are one polynomial.
fn identity(equation: &Syntax, x: Name) -> Lesson {
    let (left, _, right) = sides(equation)?;
    need(is_rational(&left, x) && is_rational(&right, x) && domain(equation, unit())?.is_empty())?;
    need(calc!("left - right", left, right)?.expand()?.is_zero())?;
    let mut working = Working::solving(equation);
    working.follow(cleared(equation)?)?;
    working.exhaust(&algebra::expanding::next)?;
    let end = sentence(said!("Both sides are the same, whatever {x} is.", x));
    Ok([working.parts(), vec![end]].concat())
}

/// Keeps the solutions that meet a condition, and says which they are.
fn within(range: &Syntax, x: Name, found: &mut Vec<Expr>) -> Result<Part> {
    let (k, mut named) = (counter(x), Vec::new());
    for root in std::mem::take(found) {
        let most = if root.is_free_of(k) { 0 } else { MOST_PERIODS };
        for count in -most..=most {
            let own = root.substitute(k, &count.into())?.expand()?;
            if check::holds(range, &vec![(x, own.clone())])?.fit()? && !found.contains(&own) {
                let counted = if most > 0 { format!(" ({k} = {count})") } else { String::new() };
                named.push(said!("{x} = {own}", x, own) + &counted);
                found.push(own);
            }
        }
    }
    let kept = if named.is_empty() { "none".into() } else { listed(named) };
    Ok(sentence(format!("Of these, the condition {} leaves {kept}.", shown(range))))
}

fn alternatives(line: &Syntax) -> Vec<Syntax> {
    match line.op() {
        Some(Op::Or) => operands(line).into_iter().flat_map(alternatives).collect(),
        _ if line.as_name().is_some_and(|name| name.spells("false")) => Vec::new(),
        _ => vec![line.clone()],
    }
}

fn either(all: &[Syntax]) -> Syntax {
    let mut distinct: Vec<Syntax> = Vec::new();
    for one in all.iter().flat_map(alternatives) {
        distinct.extend((!distinct.contains(&one)).then_some(one));
    }
    Tree::chain(Op::Or, distinct).unwrap_or_else(|| Tree::name("false"))
}

fn never(reason: impl Into<String>) -> Result<Stages> {
    Ok(stage(reason, Tree::name("false")))
}

/// How dividing by a number is said: as multiplying, if it is the reciprocal of an integer.
fn dividing(divisor: &Expr) -> Result<String> {
    let factor = divisor.recip()?;
    Ok(match factor.as_integer().is_some() && divisor.as_integer().is_none() {
        true => said!("multiply both sides by {factor}", factor),
        false if divisor.is_constant() => said!("divide both sides by {divisor}", divisor),
        false => said!("divide both sides by {divisor}, where that is not 0", divisor),
    })
}

/// The check of the solutions that a word has found.
pub fn checked(equation: &Object, x: Name, answer: &Object) -> Result<Option<Part>> {
    need(matches!(answer, Object::Set(_)))?;
    check_by_putting(&plainly(&equation.written()), x, &meaning::entries(&answer.written())?)
}

fn check_by_putting(equation: &Syntax, x: Name, roots: &[Expr]) -> Result<Option<Part>> {
    let (left, right) = equation.operands(Op::Equal).fit()?;
    let mut checks = Vec::new();
    for root in roots {
        need(root.as_rational().is_some() && roots.len() <= 3)?;
        let (left, right) = (put(left, x, root), put(right, x, root));
        let both = value(&left)?;
        need(same(&both, &value(&right)?)?)?;
        let is_evident = is_settled(&left)? || is_settled(&right)?;
        let middle = if is_evident { String::new() } else { said!(" = {both}", both) };
        let start = said!("{x} = {root} gives {left}", x, root, left);
        checks.push(format!("{start}{middle} = {}", shown(&right)));
    }
    Ok((!checks.is_empty()).then(|| sentence(format!("Check: {}.", listed(checks)))))
}

/// The working of a step that the solver only names.
pub fn working_of(rule: &str, before: &Syntax) -> Lesson {
    let (left, right) = before.operands(Op::Equal).fit()?;
    let [x] = check::symbols(before)?[..] else { return unfit() };
    match (rule, left.as_call()) {
        ("factor", _) => algebra::factoring::working(left),
        ("quadratic formula", _) => Ok(roots(before, x, false)?.0),
        (_, Some((name, [angle]))) if !has(right, x) && rule.contains("angles") => {
            let (inverse, others) = match Function::named(name).fit()? {
                Function::Sin => {
                    ("asin", "The sine is the same at pi minus that angle, and has period 2*pi.")
                }
                Function::Cos => {
                    ("acos", "The cosine is the same at the opposite angle, and has period 2*pi.")
                }
                Function::Tan => ("atan", "The tangent has period pi."),
                _ => return unfit(),
            };
            let call = Tree::call(inverse, vec![right.clone()]);
            let first = match tidy(&call)? {
                known if is_settled(&call)? => shown(&known),
                known => said!("{call} = {known}", call, known),
            };
            let angle = shown(angle);
            Ok(vec![sentence(format!(
                "One value of {angle} is {first}. {others} The counter is any integer."
            ))])
        }
        ("take the logarithm of both sides", _) => {
            let (base, exponent) = left.operands(Op::Power).fit()?;
            let n = calc!("ln(right)/ln(base)", right, base)?.simplify()?;
            let (power, logs) = (
                form!("base^n", base, n),
                form!("exponent*ln(base) = ln(right)", exponent, base, right),
            );
            Ok(vec![sentence(match n.as_rational() {
                Some(_) => said!(
                    "{right} = {power}, and equal powers of {base} have equal exponents.",
                    right,
                    power,
                    base
                ),
                None => said!("That gives {logs}.", logs),
            })])
        }
        _ => unfit(),
    }
}

/// Whether `x` stands only in sums, products, quotients and whole powers.
fn is_rational(tree: &Syntax, x: Name) -> bool {
    match tree.node() {
        _ if !has(tree, x) || tree.size() == 1 => true,
        Node::Infix(Op::Power, base, n) => whole(n).is_some_and(|n| n > 0) && is_rational(base, x),
        Node::Infix(op, ..) | Node::Prefix(op, _) if op.is_arithmetic() => {
            tree.node().children().all(|part| is_rational(part, x))
        }
        _ => false,
    }
}

fn sides(statement: &Syntax) -> Result<(Syntax, Op, Syntax)> {
    match statement.node() {
        Node::Infix(op, left, right) if op.is_comparison() => {
            Ok((left.clone(), *op, right.clone()))
        }
        _ => unfit(),
    }
}

fn compared(left: &dyn Written, op: Op, right: &dyn Written) -> Syntax {
    Tree::infix(op, left.written(), right.written())
}

/// Multiplies both sides by the least common denominator. An inequality must have only numbers below its bars.
fn cleared(statement: &Syntax) -> Result<Stages> {
    use algebra::fractions::{denominators, least_common, widened};
    let (left, op, right) = sides(statement)?;
    let sides =
        [left, right].map(|side| terms(&neat(&side)).iter().map(Factors::of).collect::<Vec<_>>());
    let all = denominators(&sides.concat())?;
    let own = [&all[..sides[0].len()], &all[sides[0].len()..]];
    let common = least_common(&all)?;
    let factor = common.tree()?;
    if is_one(&factor) {
        return Ok(Stages::NONE);
    }
    let mut new = Vec::new();
    for (side, own) in sides.iter().zip(&own) {
        let each = |(term, own): (&Factors, _)| match value(&term.written())?.is_zero() {
            true => Ok(0.written()),
            false => widened(term, own, &common),
        };
        new.push(sum(&side.iter().zip(*own).map(each).collect::<Result<Vec<_>>>()?));
    }
    Ok(stage(
        said!("multiply both sides by the least common denominator, {factor}", factor),
        compared(&new[0], op, &new[1]),
    ))
}

/// From `a*x + b` against `c*x + d` to `x` against a number. If `x` drops out, it ends with two numbers.
fn isolated(statement: &Syntax, x: Name) -> Result<Stages> {
    let (left, op, right) = sides(statement)?;
    if !has(&left, x) && has(&right, x) {
        let swapped = compared(&right, check::mirrored(op), &left);
        return Ok(stage("swap the sides", swapped.clone()).and(isolated(&swapped, x)?));
    }
    let line = |side: &Syntax| {
        let f = value(side)?;
        let constant = f.substitute(x, &Expr::zero())?;
        Ok::<_, Error>((f.minus(&constant)?.expand()?, constant))
    };
    let ((ax, b), (cx, d)) = (line(&left)?, line(&right)?);
    let mut stages = Stages::NONE;
    let moved = |term: &Expr| match unsigned(&term.written()) {
        (true, size) => said!("add {size} to both sides", size),
        (_, size) => said!("subtract {size} from both sides", size),
    };
    let (term, rest) = (ax.minus(&cx)?, d.minus(&b)?);
    if !cx.is_zero() {
        stages = stages.then(moved(&cx), compared(&term.plus(&b)?, op, &d));
    }
    if term.is_zero() {
        return Ok(stages);
    }
    if !b.is_zero() {
        stages = stages.then(moved(&b), compared(&term, op, &rest));
    }
    let a = term.coefficients(x)?.filter(|all| all.len() == 2).fit()?.remove(1);
    if a.is_one() {
        return Ok(stages);
    }
    if term.terms().len() > 1 {
        stages = stages.then(said!("take out {x}", x), compared(&form!("a*x", a, x), op, &rest));
    }
    let (mut rule, mut op) = (dividing(&a)?, op);
    if op.is_order() && a.sign()?.fit()?.is_lt() {
        rule += ", which is negative and so turns the inequality around";
        op = check::mirrored(op);
    }
    let mut quotient = rest.over(&a)?;
    if numbers::complex::is_complex(&a) && rest.is_constant() {
        let worked = numbers::complex::operation(Op::Divide, &rest, &a)?;
        let all = stage(rule, form!("rest/a", rest, a)).and(worked);
        return Ok(stages.and(all.inside(&|side| compared(&x, op, side))));
    }
    if a.as_rational().is_some()
        && (a.looks_negative() || rest.any(&|it| *it == half_turn()) || unit() == Angle::Degrees)
    {
        quotient = quotient.expand()?;
    }
    Ok(stages.then(rule, compared(&x, op, &quotient)))
}

/// Brings all terms to the left.
fn to_one_side(statement: &Syntax) -> Result<Stages> {
    let (left, op, right) = sides(statement)?;
    if value(&right)?.is_zero() {
        return Ok(Stages::NONE);
    }
    let own = terms(&left).into_iter().filter(|term| rational(term).is_none_or(|it| !it.is_zero()));
    let all: Vec<Syntax> = own.chain(terms(&right).iter().map(opposite)).collect();
    Ok(stage("bring everything to the left", compared(&sum(&all), op, &0)))
}
