//! Fractions with symbols: common denominators, fractions of fractions, and cancelling.

use super::factoring::{self, Factored};
use super::*;

/// The least common multiple of denominators.
pub fn least_common(all: &[Factored]) -> Result<Factored> {
    let (mut number, mut powers) = (Integer::ONE, Vec::<(Expr, Expr)>::new());
    for factored in all {
        number = number.lcm(&factored.number.as_rational().fit()?.numerator().abs());
        for (base, exponent) in &factored.powers {
            match powers.iter_mut().find(|(known, _)| known == base) {
                Some((_, highest)) if highest.as_rational() >= exponent.as_rational() => {}
                Some((_, highest)) => *highest = exponent.clone(),
                None => powers.push((base.clone(), exponent.clone())),
            }
        }
    }
    powers.order_by_key(|(base, _)| base.terms().len() > 1);
    Ok(Factored { number: number.into(), powers })
}

/// A term times a common denominator, as its numerator times what its own denominator lacks.
pub fn widened(term: &Factors, own: &Factored, common: &Factored) -> Result<Syntax> {
    let mut lacking = Factored { number: common.number.over(&own.number)?, powers: Vec::new() };
    for (base, highest) in &common.powers {
        let present =
            own.powers.iter().find(|it| it.0 == *base).map_or_else(Expr::zero, |it| it.1.clone());
        lacking
            .powers
            .extend((present != *highest).then_some((base.clone(), highest.minus(&present)?)));
    }
    let size = lacking.number.as_rational().fit()?;
    let is_negative = term.is_negative != size.is_negative();
    let (numbers, rest): (Vec<Syntax>, Vec<Syntax>) =
        term.above.iter().cloned().partition(|factor| factor.as_leaf().is_some());
    let factors = [numbers, vec![size.abs().written()], rest, lacking.factors()?].concat();
    Ok(signed(is_negative, product(&factors)))
}

/// In factors. One such as `1 - x` keeps its sign, unless another has `x - 1`.
pub fn denominators(all: &[Factors]) -> Result<Vec<Factored>> {
    let mut found = all
        .iter()
        .map(|term| Factored::of(&value(&term.denominator())?))
        .collect::<Result<Vec<_>>>()?;
    for place in 0..found.len() {
        if let [(base, n)] = &found[place].powers[..]
            && n.is_one()
            && found[place].number == Expr::from(-1)
            && base.terms().len() > 1
            && found.iter().flat_map(|it| &it.powers).filter(|it| it.0 == *base).count() == 1
        {
            found[place] =
                Factored { number: Expr::one(), powers: vec![(base.negated()?, Expr::one())] };
        }
    }
    Ok(found)
}

/// A sum as one fraction.
pub fn combined(tree: &Syntax) -> Result<Stages> {
    let all: Vec<Factors> = terms(&neat(tree)).iter().map(Factors::of).collect();
    let own = denominators(&all)?;
    let common = least_common(&own)?;
    let below = common.tree()?;
    need(!is_one(&below))?;
    let (mut factored, mut working, mut above) = (Vec::new(), Vec::new(), Vec::new());
    for (term, own) in all.iter().zip(&own) {
        let (old, new) = (term.denominator(), own.tree()?);
        let is_split = !are_reordered(&old, &new);
        if is_split {
            working.extend(factoring::working(&old)?);
        }
        factored.push(signed(
            term.is_negative,
            over(&product(&term.above), if is_split { &new } else { &old }),
        ));
        above.push(widened(term, own, &common)?);
    }
    let each: Vec<Syntax> = above
        .iter()
        .map(unsigned)
        .map(|(is_negative, size)| signed(is_negative, over(size, &below)))
        .collect();
    let first = match working.is_empty() {
        true => Stages::NONE,
        false => stage("factor the denominators", sum(&factored)).with(working),
    };
    Ok(first
        .then(
            said!("write each term over the least common denominator, {below}", below),
            sum(&each),
        )
        .then("add the numerators", over(&sum(&above), &below)))
}

/// Makes one fraction of a product or a quotient of fractions, and cancels.
pub fn rule(tree: &Syntax) -> Result<Stages> {
    let is_fraction = |part: &Syntax| !Factors::of(part).below.is_empty();
    let all = Factors::of(tree);
    match tree.node() {
        Node::Infix(Op::Divide, a, b) if is_fraction(b) => {
            let own = Factors::of(b);
            let inverse = Factors { above: own.below, below: own.above, ..own };
            Ok(stage(
                "dividing by a fraction is multiplying by its reciprocal",
                form!("a*inverse", a, inverse),
            ))
        }
        Node::Infix(Op::Divide, a, _) if is_fraction(a) => {
            Ok(stage("write it as one fraction", all.written()))
        }
        Node::Infix(Op::Times, ..) if !all.below.is_empty() => {
            Ok(stage("multiply the numerators, and the denominators", all.written()))
        }
        Node::Infix(Op::Divide, ..) => cancelled(tree),
        _ => Ok(Stages::NONE),
    }
}

/// The factors of the numerator and of the denominator, and then what is left of them.
pub fn cancelled(tree: &Syntax) -> Result<Stages> {
    let all = Factors::of(tree);
    let has_sum = |factor: &Syntax| is_sum(factor.operands(Op::Power).map_or(factor, |it| it.0));
    let is_function = |factor: &Syntax| {
        let base = factor.operands(Op::Power).map_or(factor, |it| it.0);
        base.as_call().is_some_and(|(name, _)| Function::named(name).is_some())
    };
    if !all.above.iter().chain(&all.below).any(|it| has_sum(it) || is_function(it)) {
        return Ok(Stages::NONE);
    }
    let (top, bottom) = (all.numerator(), all.denominator());
    let (above, below) = (Factored::of(&value(&top)?)?, Factored::of(&value(&bottom)?)?);
    let mut shared = Vec::new();
    if let (Some(a), Some(b)) = (above.number.as_integer(), below.number.as_integer()) {
        shared.extend(
            Some(a.gcd(b))
                .filter(|gcd| !gcd.is_one() && !a.is_zero())
                .map(|gcd| shown(&gcd.written())),
        );
    }
    for (base, m) in &above.powers {
        if let Some((_, n)) = below.powers.iter().find(|(own, _)| own == base) {
            let least = if m.as_rational() < n.as_rational() { m } else { n };
            shared.push(shown(&base.pow(least)?.written()));
        }
    }
    if shared.is_empty() {
        return Ok(Stages::NONE);
    }
    let line = over(&above.tree()?, &below.tree()?);
    let rule = format!(
        "cancel the common factor{} {}",
        if shared.len() > 1 { "s" } else { "" },
        listed(shared)
    );
    let ratio = [above.number.over(&below.number)?].into_iter().map(Ok);
    let powers = above.powers.iter().map(|(base, n)| base.pow(n));
    let inverses = below.powers.iter().map(|(base, n)| base.pow(&n.negated()?));
    let left = Expr::product(ratio.chain(powers).chain(inverses).collect::<Result<Vec<_>>>()?)?;
    let stages = match are_regrouped(&line, tree) {
        true => Stages::NONE,
        false => stage("factor the numerator and the denominator", line)
            .with([factoring::working(&top)?, factoring::working(&bottom)?].concat()),
    };
    Ok(stages.then(rule, left.written()))
}

/// For a sum of two parts with a square root among them: its conjugate, and the two squares.
pub fn conjugate(tree: &Syntax) -> Result<(Syntax, Syntax)> {
    let has_root =
        |term: &Syntax| Factors::of(term).above.iter().any(|it| called(it, "sqrt").is_some());
    let all = terms(tree);
    let (roots, rest): (Vec<Syntax>, Vec<Syntax>) = all.iter().cloned().partition(has_root);
    let (a, b) = match (&all[..], &roots[..]) {
        ([a, b], [_, ..]) => (a.clone(), b.clone()),
        ([_, _, _, ..], [root]) => (root.clone(), sum(&rest)),
        _ => return unfit(),
    };
    let others: Vec<Syntax> = terms(&b).iter().map(opposite).collect();
    let square = |part: &Syntax| tidy(&form!("part^2", part));
    let squares = form!("a - b", a = square(&a)?, b = square(&b)?);
    Ok((sum(&[&[a][..], &others[..]].concat()), squares))
}

/// Frees a denominator of its square roots: a constant one, or any.
pub fn rationalised(tree: &Syntax, may_vary: bool) -> Result<Stages> {
    let Some((above, below)) = tree.operands(Op::Divide) else { return Ok(Stages::NONE) };
    let Some((conjugate, squares)) = attempt(conjugate(below))? else { return Ok(Stages::NONE) };
    if rational(&squares).map_or(!may_vary, |it| it.is_zero()) {
        return Ok(Stages::NONE);
    }
    let above = product(&[above.clone(), conjugate.clone()]);
    let rule = said!("multiply above and below by the conjugate, {conjugate}", conjugate);
    let stages = stage(rule, form!("above/(below*conjugate)", above, below, conjugate))
        .then("(a + b)*(a - b) = a^2 - b^2", over(&above, &squares));
    if rational(&squares).is_none() {
        return Ok(stages);
    }
    let mut expanded = Working::new(&above)?;
    expanded.exhaust(&expanding::next)?;
    let top = expanded.line();
    Ok(stages
        .then("work out the numerator and the denominator", over(&top, &tidy(&squares)?))
        .with(expanded.parts()))
}

/// Frees a numerator of its square roots.
pub fn above_rationalised(tree: &Syntax) -> Result<Stages> {
    let (above, below) = tree.operands(Op::Divide).fit()?;
    let (conjugate, squares) = conjugate(above)?;
    let rule = said!("multiply above and below by the conjugate, {conjugate}", conjugate);
    Ok(stage(rule, form!("above*conjugate/(below*conjugate)", above, below, conjugate))
        .then(
            "(a + b)*(a - b) = a^2 - b^2",
            form!("squares/(below*conjugate)", squares, below, conjugate),
        )
        .then(
            "cancel",
            calc!("squares/below", squares, below)?.cancel()?.over(&value(&conjugate)?)?.written(),
        ))
}
