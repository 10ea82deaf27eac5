//! Where two conics meet.

use super::zeros::Zeros;
use super::{Flat, Log, Quadric, Step};
use crate::math::expr::Expr;
use crate::math::matrix::{Scalar, Vector, roots};
use crate::math::{Error, Result};

/// A combination of the two has no `y^2`, and so reads `slope(x)*y + offset(x) = 0`. Putting that `y` into the other
/// leaves a polynomial in `x` of at most the fourth degree.
pub fn meet(first: &Quadric, second: &Quadric, log: &mut Log) -> Result<Vec<Vector>> {
    let (full, flattened) = match log.vanishes(&first.form()[1][1])? {
        true => (second, first.clone()),
        false => (first, second.without(first, (1, 1))?),
    };
    let name = roots::fresh_symbol(
        &[first.form().rows().concat(), second.form().rows().concat()].concat(),
    );
    let x = Scalar::from(Expr::symbol(name));
    let ([offset, slope, _], [constant, linear, square]) = (in_y(&flattened, &x)?, in_y(full, &x)?);
    let resultant = if slope.is_zero() {
        offset
    } else {
        let terms =
            [offset.times(&offset)?, offset.times(&slope)?.negated()?, slope.times(&slope)?];
        Scalar::sum_of_products(terms.iter().zip([&square, &linear, &constant]))?
    };
    log.note(|| Step::Resultant(resultant.clone()));
    if resultant.is_zero() {
        return Err(shared_line());
    }
    let mut points = Vec::new();
    for x in roots::real_roots(&resultant, name)? {
        let [offset, slope, _] = in_y(&flattened, &x)?;
        if !log.vanishes(&slope)? {
            points.push(vec![x, offset.over(&slope)?.negated()?]);
        } else if log.vanishes(&offset)? {
            let upright =
                Flat::spanned(vec![x, Scalar::ZERO], vec![vec![Scalar::ZERO, Scalar::ONE]]);
            let heights = match full.on(&upright)?.zeros(log)? {
                Zeros::Points(heights) => heights,
                Zeros::Flat(flat) if flat.dimension() == 0 => vec![flat.origin().to_vec()],
                _ => return Err(shared_line()),
            };
            points.extend(heights.iter().map(|y| upright.at(y)).collect::<Result<Vec<_>>>()?);
        }
    }
    Ok(points)
}

fn shared_line() -> Error {
    Error::invalid(
        "both conics are pairs of lines and they share one; intersect those lines one by one",
    )
}

/// The coefficients of 1, `y` and `y^2` at some `x`.
fn in_y(conic: &Quadric, x: &Scalar) -> Result<[Scalar; 3]> {
    let form = conic.form();
    let linear = form[0][1].times(x)?.plus(&form[1][2])?.times(&2.into())?;
    Ok([conic.at(&[x.clone(), Scalar::ZERO])?, linear, form[1][1].clone()])
}
