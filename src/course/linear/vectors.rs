//! Angles, projections, and orthogonal bases.

use super::*;

/// The inner product, and a sentence with its working.
fn inner(names: [&str; 2], a: &[Expr], b: &[Expr]) -> Result<(Expr, String)> {
    let line = dot(a, b)?;
    let own = value(&line)?.tidied()?;
    need(!numbers::complex::is_complex(&Expr::product(
        [a, b].concat().into_iter().filter(|it| !it.is_zero()),
    )?))?;
    let text = format!("dot({}, {}) = {}", names[0], names[1], said!("{line} = {own}", line, own));
    Ok((own, text))
}

pub fn angle(call: &Syntax, a: &[Expr], b: &[Expr], answer: &Syntax) -> Lesson {
    let ((d, first), (p, second), (q, third)) =
        (inner(["a", "b"], a, b)?, inner(["a", "a"], a, a)?, inner(["b", "b"], b, b)?);
    let cosine = form!("d/(sqrt(p)*sqrt(q))", d, p, q);
    let mut working = Working::answered(call, answer)?;
    working.step(
        "the cosine is the inner product over the product of the lengths",
        form!("acos(cosine)", cosine),
    )?;
    working.step("work out the cosine", form!("acos(c)", c = tidy(&cosine)?))?;
    working.arrive("the angle with this cosine", answer)?;
    let lead = format!("For the two vectors a and b, {}.", listed(vec![first, second, third]));
    Ok([vec![sentence(lead)], working.lesson()?].concat())
}

pub fn projection(call: &Syntax, v: &[Expr], u: &[Expr], answer: &Syntax) -> Lesson {
    let ((a, first), (b, second)) = (inner(["v", "u"], v, u)?, inner(["u", "u"], u, u)?);
    let mut working = Working::answered(call, answer)?;
    working.step(
        "the projection of v onto u is dot(v, u)/dot(u, u)*u",
        form!("(a/b)*u", a, b, u = row_of(u)),
    )?;
    working.step("multiply each entry", answer.clone())?;
    Ok([vec![sentence(format!("Here {first} and {second}."))], working.lesson()?].concat())
}

/// The vectors of a tuple, or the columns of a matrix.
fn columns(tree: &Syntax) -> Result<Rows> {
    if matches!(tree.node(), Node::List(Bracket::Tuple, _)) {
        return operands(tree).into_iter().map(vector).collect();
    }
    let rows = rows(tree)?;
    Ok((0..rows[0].len()).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect())
}

/// The method of Gram and Schmidt, for independent vectors.
pub fn orthogonal(all: &Syntax, is_normalised: bool, answer: &Syntax) -> Lesson {
    let (given, wanted) = (columns(all)?, columns(answer)?);
    need(given.len() == wanted.len())?;
    let mut parts = vec![sentence(
        "From each vector v, subtract its projection dot(v, u)/dot(u, u)*u onto each earlier result u.",
    )];
    let mut found: Rows = Vec::new();
    for (place, v) in given.iter().enumerate() {
        let (name, mut own, mut line) = (format!("v{}", place + 1), v.clone(), vec![row_of(v)]);
        for (earlier, u) in found.iter().enumerate() {
            let other = format!("u{}", earlier + 1);
            let ((a, first), (b, second)) =
                (inner([&name, &other], v, u)?, inner([&other, &other], u, u)?);
            parts.push(sentence(format!("{first} and {second}.")));
            let share = a.over(&b)?;
            line.push(scaled(&share.negated()?, &row_of(u)));
            own = own
                .iter()
                .zip(u)
                .map(|(x, y)| x.minus(&y.times(&share)?)?.reduced())
                .collect::<Result<_>>()?;
        }
        let worked = if place == 0 { name } else { shown(&sum(&line)) };
        parts.push(sentence(format!("u{} = {worked} = {}.", place + 1, shown(&row_of(&own)))));
        found.push(own);
    }
    for (place, (u, wanted)) in found.iter().zip(&wanted).enumerate() {
        let length =
            if is_normalised { value(&dot(u, u)?)?.tidied()?.sqrt()? } else { Expr::one() };
        for (a, b) in u.iter().zip(wanted) {
            need(same(&a.over(&length)?, b)?)?;
        }
        let unit = said!(
            "Dividing u{n} by its length, {length}, gives {own}.",
            n = place + 1,
            length,
            own = row_of(wanted)
        );
        parts.extend(is_normalised.then(|| sentence(unit)));
    }
    Ok(parts)
}
