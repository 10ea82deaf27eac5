//! Partial fractions.

use super::division::{coefficients, long_division};
use super::factoring::{self, Factored};
use super::*;

const UNKNOWNS: &str = "A B C D F G H J";

/// A rational function as a polynomial and simple fractions.
pub fn partial_fractions(f: &Expr, x: Name) -> Result<Stages> {
    let (mut above, below) = f.as_fraction()?;
    let (top, bottom) = (coefficients(&above, x)?, coefficients(&below, x)?);
    need(bottom.len() > 1 && top.iter().chain(&bottom).all(|it| it.as_rational().is_some()))?;
    let (mut stages, mut whole) = (Stages::NONE, Vec::new());
    if top.len() >= bottom.len() {
        let (quotient, rest, table) = long_division(&above, &below, x)?;
        (whole, above) = (vec![quotient.written()], rest);
        let rule = "the degree above is not below the degree below, so divide first";
        stages = stage(rule, sum(&[quotient.written(), over(&above.written(), &below.written())]))
            .with(vec![table]);
    }
    let factored = Factored::of(&below)?;
    if matches!(&factored.powers[..], [(_, n)] if n.is_one()) {
        return Ok(stages);
    }
    let after_whole = |fractions: &[Syntax]| sum(&[&whole[..], fractions].concat());
    let proper = over(&above.written(), &factored.tree()?);
    let is_factored = are_reordered(&f.written(), &after_whole(std::slice::from_ref(&proper)));
    if !is_factored {
        stages = stages
            .then("factor the denominator", after_whole(std::slice::from_ref(&proper)))
            .with(factoring::working(&below.written())?);
    }
    let (fractions, working) = undetermined(&proper, &above, &factored, x)?;
    Ok(stages.then("partial fractions", after_whole(&fractions)).with(working))
}

/// The fractions, found by giving each an unknown numerator.
fn undetermined(
    proper: &Syntax,
    above: &Expr,
    below: &Factored,
    x: Name,
) -> Result<(Vec<Syntax>, Vec<Part>)> {
    let (mut unknowns, mut fractions, mut cleared) = (Vec::<Name>::new(), Vec::new(), Vec::new());
    let all = value(&product(&below.factors()?))?;
    let mut roots = Vec::new();
    for (base, count) in &below.powers {
        let own = coefficients(base, x)?;
        need(own.len() <= 3)?;
        if let [b, a] = &own[..] {
            roots.push(b.negated()?.over(a)?);
        }
        for n in 1..=count.as_integer().and_then(|n| n.to::<i64>()).fit()? {
            let mut parts = Vec::new();
            for degree in (0..own.len() - 1).rev() {
                need(unknowns.len() < 8)?;
                let unknown = letter(UNKNOWNS, &|name| name == x || unknowns.contains(&name));
                unknowns.push(unknown);
                parts.push(if degree == 0 {
                    unknown.written()
                } else {
                    form!("unknown*x", unknown, x)
                });
            }
            let power = base.pow(&n.into())?;
            let lacking = Factored::of(&all.over(&power)?)?.tree()?;
            cleared.push(neat(&product(&[sum(&parts), lacking])));
            fractions.push((sum(&parts), power.written()));
        }
    }
    let ansatz =
        sum(&fractions.iter().map(|(above, below)| over(above, below)).collect::<Vec<_>>());
    let (left, right) = (above.over(&below.number)?.expand()?, sum(&cleared));
    let factors = product(&below.factors()?);
    let mut working = vec![
        sentence("Give each power of each factor a fraction with an unknown numerator:"),
        Part::Picture(object(&form!("proper = ansatz", proper, ansatz))),
        sentence(said!("Multiply both sides by {factors}:", factors)),
        Part::Picture(object(&form!("left = right", left, right))),
    ];
    let values = solved_for(&unknowns, [&left, &value(&right)?], &roots, x, &mut working)?;
    let mut filled = Vec::new();
    for (above, below) in fractions {
        let above = value(&above)?.substitute_all(&values)?;
        if !above.is_zero() {
            let above = Factored::of(&above)?;
            let (number, rest) = (above.number.as_rational().fit()?, above.factors()?);
            let top = product(&[&[number.numerator().abs().written()][..], &rest[..]].concat());
            filled.push(signed(
                number.is_negative(),
                over(&top, &product(&[number.denominator().written(), below])),
            ));
        }
    }
    Ok((filled, working))
}

/// The unknowns that make two polynomials equal: first those that the roots give, and then from the coefficients.
fn solved_for(
    unknowns: &[Name],
    [left, right]: [&Expr; 2],
    roots: &[Expr],
    x: Name,
    working: &mut Vec<Part>,
) -> Result<Vec<(Name, Expr)>> {
    let mut equations = Vec::new();
    for root in roots {
        let (a, b) = (left.substitute(x, root)?, right.substitute(x, root)?);
        equations.push((said!("{x} = {root} gives", x, root), a, b));
    }
    let (wanted, formed) = (coefficients(left, x)?, coefficients(right, x)?);
    // The highest and the lowest power have the fewest unknowns.
    for degree in [formed.len() - 1, 0].into_iter().chain((1..formed.len() - 1).rev()) {
        let lead = match degree {
            0 => "The constant terms give".into(),
            _ => said!(
                "The coefficients of {power} give",
                power = raised(&x.written(), &degree.written())
            ),
        };
        equations.push((
            lead,
            wanted.get(degree).cloned().unwrap_or_else(Expr::zero),
            formed[degree].clone(),
        ));
    }
    let mut values = Vec::new();
    while values.len() < unknowns.len() {
        let open =
            |formed: &Expr| formed.substitute_all(&values).map(|it| Vec::from_iter(it.symbols()));
        let Some((lead, a, b)) =
            equations.iter().find(|it| open(&it.2).is_ok_and(|it| it.len() == 1))
        else {
            break;
        };
        let (unknown, rest) = (open(b)?[0], b.substitute_all(&values)?);
        let own =
            a.minus(&rest.substitute(unknown, &Expr::zero())?)?.over(&rest.derivative(unknown)?)?;
        working.push(sentence(format!(
            "{lead} {}",
            said!("{a} = {b}, so {unknown} = {own}.", a, b, unknown, own)
        )));
        values.push((unknown, own));
    }
    let open: Vec<Name> =
        unknowns.iter().copied().filter(|name| values.iter().all(|it| it.0 != *name)).collect();
    if !open.is_empty() {
        let mut system = Vec::new();
        for (degree, formed) in formed.iter().enumerate().rev() {
            let (formed, c) = (
                formed.substitute_all(&values)?,
                wanted.get(degree).cloned().unwrap_or_else(Expr::zero),
            );
            system.extend((!formed.is_constant()).then(|| form!("formed = c", formed, c)));
        }
        working
            .push(sentence("The coefficients of each power, from the highest down, must agree:"));
        let (parts, found) = solving::linear_system(&system, &open)?;
        working.extend(parts);
        values.extend(open.into_iter().zip(found.fit()?));
    }
    Ok(values)
}
