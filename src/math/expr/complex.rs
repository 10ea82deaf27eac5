//! Real and imaginary parts.

use super::Function::*;
use super::functions::{Axis, Plane};
use super::{ByForm, Constant, Expr, Node, Oracle, Signs};
use crate::math::Result;

/// Integer powers of a complex sum are multiplied out up to this one.
const HIGHEST_POWER: u64 = 12;

type Parts = (Expr, Expr);

fn multiply((a, b): &Parts, (c, d): &Parts) -> Result<Parts> {
    Ok((a.times(c)?.minus(&b.times(d)?)?, a.times(d)?.plus(&b.times(c)?)?))
}

impl Expr {
    /// The real and the imaginary part, where both can be written without `re` and `im`.
    pub fn real_and_imaginary(&self) -> Result<Option<Parts>> {
        self.real_and_imaginary_under(&ByForm)
    }

    pub fn real_and_imaginary_under(&self, oracle: &dyn Oracle) -> Result<Option<Parts>> {
        if oracle.is(self, Signs::REAL) {
            return Ok(Some((self.clone(), Self::zero())));
        }
        self.split_parts(oracle)
    }

    /// The conjugate of a constant by the principle of reflection, if its steps stay off their cuts or are known there.
    pub(super) fn reflected(&self) -> Result<Option<Self>> {
        const BITS: u32 = 96;
        if self.enclose(BITS)?.im.is_zero() {
            return Ok(Some(self.clone()));
        }
        let (inner, order) = match self.node() {
            Node::Number(z) => {
                let (re, im): Parts = (z.parts().0.into(), z.parts().1.into());
                return re.minus(&im.times(&Self::i())?).map(Some);
            }
            Node::Sum(_) | Node::Product(_) => (None, None),
            Node::Power(_, exponent) if exponent.as_integer().is_some() => (None, None),
            Node::Power(base, exponent) => (Some(base), Some(exponent)),
            Node::Call(BesselJ | BesselI, pair) => (Some(&pair[1]), Some(&pair[0])),
            Node::Call(function, arguments) => match function.record().plane {
                Plane::Meromorphic => (None, None),
                Plane::Cut(Axis::Real) => (arguments.last(), None),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        if let Some(z) = inner.map(|inner| inner.enclose(BITS)).transpose()?
            && z.im.sign().is_none_or(|sign| sign.is_eq())
            && !(order.is_some() && z.re.is_positive())
        {
            // On the negative axis the value is a real one, turned by half a turn for each unit of the order.
            let is_known = z.im.is_zero() && z.re.is_negative();
            let Some(order) = order.filter(|it| is_known && ByForm.is(it, Signs::REAL)) else {
                return Ok(None);
            };
            let turn = Self::product([order.clone(), Self::pi(), Self::i(), (-2).into()])?;
            return self.times(&turn.exp()?).map(Some);
        }
        let mut is_known = true;
        let mirror = self.map_children(|child| {
            let own = child.reflected()?;
            is_known &= own.is_some();
            Ok(own.unwrap_or_else(|| child.clone()))
        })?;
        Ok(is_known.then_some(mirror))
    }

    /// The same without asking whether the whole is real, for finding that out.
    pub(super) fn real_and_imaginary_by_parts(&self) -> Result<Option<Parts>> {
        self.split_parts(&ByForm)
    }

    fn split_parts(&self, oracle: &dyn Oracle) -> Result<Option<Parts>> {
        if self.is_held() {
            return Ok(None);
        }
        let Some(inner) = self
            .children()
            .map(|child| child.real_and_imaginary_under(oracle))
            .collect::<Result<Option<Vec<Parts>>>>()?
        else {
            return Ok(None);
        };
        let one = (Self::one(), Self::zero());
        Ok(Some(match (self.node(), inner.as_slice()) {
            (Node::Number(z), _) => (z.parts().0.into(), z.parts().1.into()),
            (Node::Sum(_), _) => {
                let (re, im): (Vec<Self>, Vec<Self>) = inner.into_iter().unzip();
                (Self::sum(re)?, Self::sum(im)?)
            }
            (Node::Product(_), _) => {
                inner.iter().try_fold(one, |product, factor| multiply(&product, factor))?
            }
            (Node::Power(base, _), [_, (re, im)]) if base.is(Constant::E) => {
                (re.exp()?.times(&Cos.of(im)?)?, re.exp()?.times(&Sin.of(im)?)?)
            }
            (Node::Power(_, exponent), [base @ (re, im), _]) => {
                let Some(count) = exponent
                    .as_integer()
                    .and_then(|n| n.to::<i64>())
                    .filter(|n| n.unsigned_abs() <= HIGHEST_POWER)
                else {
                    return Ok(None);
                };
                let norm = re.square()?.plus(&im.square()?)?;
                let base = if count < 0 {
                    (re.over(&norm)?, im.over(&norm)?.negated()?)
                } else {
                    base.clone()
                };
                (0..count.abs()).try_fold(one, |power, _| multiply(&power, &base))?
            }
            (Node::Call(Sin, _), [(re, im)]) => {
                (Sin.of(re)?.times(&Cosh.of(im)?)?, Cos.of(re)?.times(&Sinh.of(im)?)?)
            }
            (Node::Call(Cos, _), [(re, im)]) => {
                (Cos.of(re)?.times(&Cosh.of(im)?)?, Sin.of(re)?.times(&Sinh.of(im)?)?.negated()?)
            }
            _ => return Ok(None),
        }))
    }
}
