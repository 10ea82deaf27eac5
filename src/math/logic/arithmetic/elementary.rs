//! What the kernel knows of the elementary functions. It holds in degrees as in radians.

use super::claim::{Claim, number};
use super::problem::Problem;
use crate::math::number::Rational;
use crate::math::polynomial::Sparse;
use crate::math::{Name, Result};

/// A function, its argument and its value.
type Call<'a> = (Name, &'a Sparse, &'a Sparse);

fn is_logarithm(function: Name) -> bool {
    ["ln", "log", "log2"].iter().any(|it| function.spells(it))
}

impl Problem {
    /// Each law is the cases in which it says nothing, and then what it says.
    pub(super) fn of_function(&mut self, f: Name, x: &Sparse, v: &Sparse) -> Result<Vec<Claim>> {
        let (zero, one, any, all) = (&number(0), &number(1), Claim::any, Claim::all);
        // Both differences have the same sign.
        let alike = |at: &Sparse, value: &Sparse| {
            vec![
                all(vec![self.less(x, at), self.less(v, value)]),
                all(vec![self.equal(x, at), self.equal(v, value)]),
                all(vec![self.less(at, x), self.less(value, v)]),
            ]
        };
        Ok(match f {
            _ if f.spells("exp") => {
                vec![self.less(zero, v), self.at_most(&x.plus(one), v), any(alike(zero, one))]
            }
            _ if is_logarithm(f) => {
                let mut law = vec![any(alike(one, zero))];
                law.extend(f.spells("ln").then(|| self.at_most(&v.plus(one), x)));
                vec![any(vec![self.at_most(x, zero), all(law)])]
            }
            _ if f.spells("sin") || f.spells("cos") => {
                vec![self.at_most(&number(-1), v), self.at_most(v, one)]
            }
            _ if f.spells("round") => {
                let half = &Sparse::constant(Rational::HALF);
                let (low, high) = (&v.minus(half), &v.plus(half));
                let is_near = any(vec![
                    all(vec![self.at_most(zero, x), self.at_most(low, x), self.less(x, high)]),
                    all(vec![self.less(x, zero), self.less(low, x), self.at_most(x, high)]),
                ]);
                vec![is_near, self.whole(v, true)?]
            }
            _ => Vec::new(),
        })
    }

    pub(super) fn of_functions(&self, (f, x, u): Call, (g, y, v): Call) -> Result<Vec<Claim>> {
        let (zero, any) = (&number(0), Claim::any);
        Ok(match (f, g) {
            _ if f == g && f.spells("exp") => vec![any(vec![self.at_most(y, x), self.less(u, v)])],
            _ if f == g && is_logarithm(f) => {
                vec![any(vec![self.at_most(x, zero), self.at_most(y, x), self.less(u, v)])]
            }
            _ if f.spells("ln") && g.spells("exp") => vec![
                any(vec![self.at_most(x, zero), self.unequal(y, u), self.equal(v, x)]),
                any(vec![self.unequal(x, v), self.equal(u, y)]),
            ],
            _ if f.spells("sin") && g.spells("cos") && x == y => {
                vec![self.equal(&u.times(u)?.plus(&v.times(v)?), &number(1))]
            }
            _ => Vec::new(),
        })
    }
}
