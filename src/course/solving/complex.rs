//! The roots of a complex number.

use super::*;
use crate::course::numbers::complex::{in_parts, is_complex, polar_form, square_root};

const HIGHEST_DEGREE: usize = 8;

/// `z^n = c`, by de Moivre's theorem, or for a square from the parts of the root.
pub fn of_power(equation: &Syntax, z: Name, answer: &Syntax) -> Lesson {
    let (left, _, right) = sides(equation)?;
    let all = calc!("left - right", left, right)?.coefficients(z)?.fit()?;
    let [constant, middle @ .., leading] = &all[..] else { return unfit() };
    let (n, c) = (middle.len() + 1, constant.negated()?.over(leading)?.expand()?);
    need(middle.iter().all(Expr::is_zero) && c.is_constant() && !c.is_zero())?;
    need((3..=HIGHEST_DEGREE).contains(&n) || n == 2 && is_complex(&c))?;
    let (r, t, polar) = polar_form(&c)?;
    let posed = form!("z^n = c", z, n, c);
    let mut parts =
        vec![sentence(said!("The solutions of {posed} are the roots of {c}.", posed, c))];
    let mut found = Vec::new();
    if t.over(&half_turn())?.as_rational().is_none() {
        need(n == 2)?;
        let mut working = Working::new(&form!("sqrt(c)", c))?;
        working.follow(square_root(&c)?)?;
        let root = value(&working.line())?;
        parts.extend(working.lesson()?);
        found = vec![root.negated()?.expand()?, root];
        parts.push(sentence(said!("The other root is its opposite, {other}.", other = found[0])));
    } else {
        let (size, half) = (calc!("r^(1/n)", r, n)?, half_turn());
        let k = counter(z);
        let angles = form!("(t + 2*half*k)/n", t, half, k, n);
        parts.extend(polar);
        parts.push(sentence(said!(
            "By de Moivre's theorem the roots have the modulus {root} = {size}, and the arguments {angles} for {k} from 0 to {last}:",
            root = form!("r^(1/n)", r, n), size, angles, k, last = n - 1
        )));
        for count in 0..n {
            let stages = in_parts(&size, &value(&put(&angles, k, &count))?.expand()?)?;
            let mut working = Working::new(&stages.0[0].line)?;
            working.follow(stages)?;
            found.push(value(&working.line())?);
            let own = if working.is_empty() {
                vec![Part::Picture(object(&working.line()))]
            } else {
                working.parts()
            };
            parts.extend(own);
        }
    }
    let named = found.iter().map(|root| said!("{z} = {root}", z, root)).collect();
    parts.push(sentence(format!("So the roots are {}.", listed(named))));
    let given = meaning::entries(answer)?;
    let is_given = |root: &Expr| given.iter().any(|it| it.equals(root).is_ok_and(|it| !it.is_no()));
    need(given.len() == n && found.iter().all(is_given))?;
    Ok(parts)
}
