//! Long division of polynomials.

use super::*;

const HIGHEST_DEGREE: usize = 12;

pub fn coefficients(f: &Expr, x: Name) -> Result<Vec<Expr>> {
    f.coefficients(x)?.filter(|all| all.len() <= HIGHEST_DEGREE + 1).fit()
}

/// The quotient, the remainder, and a table of the rounds.
pub fn long_division(f: &Expr, divisor: &Expr, x: Name) -> Result<(Expr, Expr, Part)> {
    let own = coefficients(divisor, x)?;
    let leading = |all: &[Expr]| calc!("c*x^n", c = all.last().fit()?, x, n = all.len() - 1);
    let headings = ["what is left", "next term of the quotient", "subtract"];
    let mut rows = vec![headings.map(Object::from).to_vec()];
    let (mut rest, mut quotient) = (f.expand()?, Expr::zero());
    while let all = coefficients(&rest, x)?
        && all.len() >= own.len()
    {
        need(rows.len() <= HIGHEST_DEGREE + 1)?;
        let term = leading(&all)?.over(&leading(&own)?)?;
        let multiple = term.times(divisor)?.expand()?;
        rows.push(vec![rest.clone().into(), term.clone().into(), multiple.clone().into()]);
        (rest, quotient) = (rest.minus(&multiple)?.expand()?, quotient.plus(&term)?);
    }
    rows.push(vec![rest.clone().into(), "".into(), "".into()]);
    Ok((quotient, rest, Part::Table(rows)))
}
