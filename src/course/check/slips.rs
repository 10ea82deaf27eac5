//! The usual slips. One is named only if making it on purpose gives the student's line.

use super::*;

/// How many wrong rewritings are tried.
const MOST_TRIED: usize = 60;

fn is_right(before: &Syntax, after: &Syntax) -> Result<bool> {
    Ok(matches!(attempt(step(before, after))?, Some(Change::Same)))
}

/// What a part is often wrongly made into, and the reason why that is wrong.
fn misreadings(part: &Syntax) -> Result<Vec<(Syntax, String)>> {
    let mut found = of_operators(part)?;
    found.extend(of_fractions(part));
    found.extend(of_calls(part)?);
    Ok(found)
}

/// The sum with each term changed behind its sign.
fn each(inner: &Syntax, change: &dyn Fn(&Syntax) -> Syntax) -> Syntax {
    let changed = |term: &Syntax| signed(unsigned(term).0, change(unsigned(term).1));
    sum(&terms(inner).iter().map(changed).collect::<Vec<_>>())
}

fn first_only(inner: &Syntax, change: &dyn Fn(&Syntax) -> Syntax) -> Syntax {
    let mut all = terms(inner);
    all[0] = change(&all[0]);
    sum(&all)
}

/// Slips with powers, and with brackets after a sign or a factor.
fn of_operators(part: &Syntax) -> Result<Vec<(Syntax, String)>> {
    let mut found = Vec::new();
    match part.node() {
        Node::Infix(Op::Power, base, n) if is_sum(base) => {
            let right = value(part)?.expand()?;
            let reason = match whole(n) {
                Some(2) => said!(
                    "(a + b)^2 is not a^2 + b^2: the double product is missing. {part} is {right}.",
                    part,
                    right
                ),
                _ => said!(
                    "A power of a sum is not the sum of the powers: {part} is {right}.",
                    part,
                    right
                ),
            };
            let powers: Vec<Syntax> =
                terms(base).iter().map(|term| form!("term^n", term, n)).collect();
            found.extend([
                (sum(&powers), reason.clone()),
                (each(base, &|term| form!("term^n", term, n)), reason),
            ]);
        }
        Node::Infix(Op::Power, base, n) if let Some((a, m)) = base.operands(Op::Power) => {
            found.push((
                form!("a^(m + n)", a, m, n),
                "In a power of a power the exponents multiply; they do not add.".into(),
            ));
        }
        Node::Infix(Op::Power, base, n) if let Some((a, b)) = base.operands(Op::Times) => {
            found.push((
                form!("a*b^n", a, b, n),
                said!("In {part} every factor is raised to the power, {a} too.", part, a),
            ));
        }
        // A sign or a factor that reaches only the first term.
        Node::Infix(Op::Minus, a, b) if is_sum(b) => {
            let reason = said!(
                "A sign: the minus before the brackets turns every sign in {b}, not only the first.",
                b
            );
            found.push((sum(&[a.clone(), first_only(b, &opposite)]), reason));
        }
        Node::Prefix(Op::Negate, b) if is_sum(b) => {
            found.push((first_only(b, &opposite), said!("A sign: the minus before the brackets turns every sign in {b}, not only the first.", b)));
        }
        Node::Infix(Op::Times, a, b) if is_sum(b) && !is_sum(a) => {
            let reason = said!("{a} multiplies every term of {b}, not only the first.", a, b);
            found.push((first_only(b, &|term| form!("a*term", a, term)), reason));
        }
        Node::Infix(Op::Times, a, b)
            if let Some(((x, m), (y, n))) = a.operands(Op::Power).zip(b.operands(Op::Power))
                && x == y =>
        {
            found.push((
                form!("x^(m*n)", x, m, n),
                "In a product of powers the exponents add; they do not multiply.".into(),
            ));
        }
        _ => {}
    }
    Ok(found)
}

fn of_fractions(part: &Syntax) -> Vec<(Syntax, String)> {
    let mut found = Vec::new();
    match part.node() {
        Node::Infix(Op::Divide, a, b) if is_sum(a) || is_sum(b) => {
            let reason = "Only a factor of the whole numerator and the whole denominator cancels; a term does not.";
            if is_sum(b) {
                found.push((each(b, &|term| over(a, term)), "A fraction splits over a sum in its numerator, but not over one in its denominator.".into()));
            }
            let (above, below) = (terms(a), terms(b));
            for (place, term) in above.iter().enumerate() {
                let without = |all: &[Syntax]| {
                    all.iter().filter(|it| *it != term).cloned().collect::<Vec<_>>()
                };
                if below.contains(term) && above.len() > 1 {
                    let rest = if below.len() > 1 { sum(&without(&below)) } else { 1.written() };
                    found.push((over(&sum(&without(&above)), &rest), reason.into()));
                }
                let mut divided = above.clone();
                divided[place] = over(term, b);
                found.extend((!is_sum(b)).then(|| {
                    (sum(&divided), said!("Every term of the numerator must be divided by {b}.", b))
                }));
            }
        }
        Node::Infix(op @ (Op::Plus | Op::Minus), x, y)
            if let Some(((a, b), (c, d))) = x.operands(Op::Divide).zip(y.operands(Op::Divide)) =>
        {
            let joined = |a: &Syntax, b: &Syntax| Tree::infix(*op, a.clone(), b.clone());
            let reason =
                "Fractions are added over a common denominator; the denominators are not added.";
            found.extend(
                [joined(a, c), a.clone()]
                    .map(|above| (over(&above, &joined(b, d)), reason.to_string())),
            );
        }
        _ => {}
    }
    found
}

fn of_calls(part: &Syntax) -> Result<Vec<(Syntax, String)>> {
    let mut found = Vec::new();
    match part.as_call() {
        Some((name, [f, x])) if name.spells("diff") => {
            let slope = |f: &Syntax| form!("diff(f, x)", f, x);
            if let Node::Infix(op @ (Op::Times | Op::Divide), u, v) = f.node() {
                let rule = if *op == Op::Times { "product" } else { "quotient" };
                found.push((Tree::infix(*op, slope(u), slope(v)), format!("The derivative of a {rule} is not the {rule} of the derivatives: use the {rule} rule.")));
            } else if let Some(inner) =
                operands(f).into_iter().find(|it| x.as_name().is_some_and(|x| has(it, x)))
            {
                found.push((
                    over(part, &slope(inner)),
                    said!("The chain rule also multiplies by the derivative of {inner}.", inner),
                ));
            }
        }
        Some((name, [inner])) if is_sum(inner) => {
            let reason = format!("{name} of a sum is not the sum of {name} of its terms.");
            let split = each(inner, &|term| Tree::call(name, vec![term.clone()]));
            let without_bars = mapped(&tidy(&split)?, &|it| Some(called(it, "abs")?[0].clone()));
            found.extend([(split, reason.clone()), (without_bars, reason)]);
        }
        Some((name, [inner]))
            if name.spells("sqrt")
                && let Some((base, _)) = inner.operands(Op::Power) =>
        {
            found.push((
                base.clone(),
                said!(
                    "The root of a square is its absolute value: {part} is abs({base}).",
                    part,
                    base
                ),
            ));
        }
        _ => {}
    }
    Ok(found)
}

/// The line with the sign of one term turned, for each of its terms.
fn with_a_sign_turned(tree: &Syntax) -> Vec<(Syntax, Syntax)> {
    let mut found = Vec::new();
    let is_side = tree.op().is_some_and(Op::is_comparison);
    if is_sum(tree) {
        for (place, term) in terms(tree).iter().enumerate() {
            let mut all = terms(tree);
            all[place] = opposite(term);
            found.push((sum(&all), unsigned(term).1.clone()));
        }
    }
    for (place, part) in operands(tree).into_iter().enumerate() {
        if is_side && !is_sum(part) && part.as_name().is_none() {
            found.push((with_operand(tree, place, &opposite(part)), unsigned(part).1.clone()));
        }
        found.extend(
            with_a_sign_turned(part)
                .into_iter()
                .map(|(new, term)| (with_operand(tree, place, &new), term)),
        );
    }
    found
}

pub fn slip(before: &Syntax, after: &Syntax, change: &Change) -> Result<Option<String>> {
    if let Node::Infix(op, left, right) = after.node()
        && op.is_order()
        && is_right(before, &Tree::infix(mirrored(*op), left.clone(), right.clone()))?
    {
        return Ok(Some("The inequality points the wrong way: it is turned around when both sides are multiplied or divided by a negative number, and only then.".into()));
    }
    for part in before.walk().filter(|part| part.size() > 1).take(MOST_TRIED) {
        for (wrong, reason) in attempt(misreadings(part))?.unwrap_or_default() {
            if is_right(&replaced(before, part, &wrong), after)? {
                return Ok(Some(reason));
            }
        }
    }
    if let Some(reason) = attempt(of_solutions(before, after, change))? {
        return Ok(Some(reason));
    }
    // A term that has left a side of the line before, and whose sign was not turned on the other.
    for (place, side) in operands(before)
        .into_iter()
        .enumerate()
        .filter(|_| before.op().is_some_and(Op::is_comparison))
    {
        for (own, term) in terms(side).iter().enumerate() {
            let mut all = terms(side);
            all[own] = opposite(term);
            if all.len() > 1
                && operands(after).get(place).is_some_and(|it| !terms(it).contains(&all[own]))
                && is_right(&with_operand(before, place, &sum(&all)), after)?
            {
                return Ok(Some(said!(
                    "A sign: a term changes its sign when it goes to the other side, and {term} did not.",
                    term
                )));
            }
        }
    }
    let whole = (!is_statement(after)).then(|| (opposite(after), after.clone()));
    for (mended, term) in with_a_sign_turned(after).into_iter().chain(whole).take(MOST_TRIED) {
        if is_right(before, &mended)? {
            return Ok(Some(said!(
                "The sign of {term} is wrong: {mended} would follow.",
                term,
                mended
            )));
        }
    }
    Ok(None)
}

/// The ways in which solutions are lost and gained.
fn of_solutions(before: &Syntax, after: &Syntax, change: &Change) -> Result<String> {
    let gap = |tree: &Syntax| match tree.node() {
        Node::Infix(op, left, right) if op.is_comparison() => calc!("left - right", left, right),
        _ => unfit(),
    };
    if let Change::Gained { at, .. } = change
        && meets(&domain(before, unit())?, at)? == Some(false)
    {
        return Ok("There the line before is not defined: its condition must be kept, or each solution checked in it.".into());
    }
    let (a, b) = (gap(before)?, gap(after)?);
    let squared = |tree: &Syntax| rebuilt(tree, &|side| form!("side^2", side));
    let is_equation = before.op() == Some(Op::Equal);
    match change {
        Change::Lost(_)
            if !calls(before, "abs").is_empty() && is_right(before, &squared(after))? =>
        {
            return Ok(
                "What is between the bars may have either sign, and one case is missing.".into()
            );
        }
        _ if is_right(before, &squared(after))? => {
            return Ok("A square has two roots, a positive and a negative one: the root of a square is its absolute value.".into());
        }
        Change::Gained { .. }
            if is_equation
                && same(&gap(&squared(before))?, &b)?
                    | same(&gap(&squared(before))?.negated()?, &b)? =>
        {
            return Ok("Squaring both sides can bring in solutions, so each must be checked in the line before.".into());
        }
        _ => {}
    }
    let (divisor, factor) = a.over(&b)?.as_fraction()?;
    let (at, is_lost) = match change {
        Change::Lost(at) => (at, true),
        Change::Gained { at, .. } => (at, false),
        _ => return unfit(),
    };
    let used = if factor.is_constant() { &divisor } else { &factor };
    need(divisor.is_constant() != factor.is_constant())?;
    let there = used.substitute_all(at)?;
    let used = &if used.looks_negative() && is_equation { used.negated()? } else { used.clone() };
    match (is_equation, factor.is_constant()) {
        (true, true) if is_lost && there.is_zero() => Ok(said!(
            "Both sides were divided by {used}, which may be zero. Take it out as a factor instead.",
            used
        )),
        (true, false) if !is_lost && there.is_zero() => {
            Ok(said!("Both sides were multiplied by {used}, which may be zero.", used))
        }
        (false, _) => Ok(said!(
            "Both sides were multiplied or divided by {used}, which may be negative or zero. Where it is negative the inequality turns around.",
            used
        )),
        _ => unfit(),
    }
}
