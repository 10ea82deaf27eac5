//! What a dense polynomial needs of its coefficients.

use num_bigint::BigInt;

use crate::math::Result;
use crate::math::number::{Integer, Rational};

/// Arithmetic may fail, as it does for formulas that grow past a limit.
pub trait Ring: Clone + PartialEq {
    fn whole(n: usize) -> Self;
    fn vanishes(&self) -> bool;
    fn add(&self, other: &Self) -> Result<Self>;
    fn subtract(&self, other: &Self) -> Result<Self>;
    fn multiply(&self, other: &Self) -> Result<Self>;

    /// The form in which a zero shows.
    fn canonical(self) -> Result<Self> {
        Ok(self)
    }

    /// The sum of the products, which is the inner loop of both multiplication and division.
    fn dot<'a>(pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Result<Self>
    where
        Self: 'a,
    {
        let mut pairs = pairs.filter(|(a, b)| !a.vanishes() && !b.vanishes());
        pairs.try_fold(Self::whole(0), |sum, (a, b)| sum.add(&a.multiply(b)?))
    }
}

pub trait Field: Ring {
    fn invert(&self) -> Result<Self>;

    /// Whether Euclid's algorithm should give up on a remainder with this coefficient.
    fn is_unwieldy(&self) -> bool {
        false
    }
}

macro_rules! by_operators {
    () => {
        fn whole(n: usize) -> Self {
            n.into()
        }

        fn vanishes(&self) -> bool {
            self.is_zero()
        }

        fn add(&self, other: &Self) -> Result<Self> {
            Ok(self + other)
        }

        fn subtract(&self, other: &Self) -> Result<Self> {
            Ok(self - other)
        }

        fn multiply(&self, other: &Self) -> Result<Self> {
            Ok(self * other)
        }
    };
}

impl Ring for Rational {
    by_operators!();
}

impl Field for Rational {
    fn invert(&self) -> Result<Self> {
        self.recip()
    }
}

impl Ring for Integer {
    by_operators!();

    /// Sums in a machine word for as long as that holds the total.
    fn dot<'a>(pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Result<Self> {
        let (mut small, mut big) = (0i128, BigInt::ZERO);
        for pair in pairs {
            match pair {
                (Self::Small(a), Self::Small(b)) => {
                    let product = i128::from(*a) * i128::from(*b);
                    small = small.checked_add(product).unwrap_or_else(|| {
                        big += small;
                        product
                    });
                }
                (Self::Small(0), _) | (_, Self::Small(0)) => {}
                (Self::Small(a), Self::Big(b)) | (Self::Big(b), Self::Small(a)) => {
                    big += b.as_ref() * a
                }
                (Self::Big(a), Self::Big(b)) => big += a.as_ref() * b.as_ref(),
            }
        }
        Ok(if big == BigInt::ZERO { small.into() } else { (big + small).into() })
    }
}
