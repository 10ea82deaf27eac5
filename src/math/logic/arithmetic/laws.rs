//! What the kernel knows of each atom, and of two atoms together.
//!
//! Certificates count facts and atoms in the order in which they arise here, so a saved proof depends on that order.

use super::claim::{Claim, as_constant, negated, number};
use super::problem::{Atom, Kind, Problem};
use crate::budget;
use crate::math::Result;
use crate::math::logic::{Operation, Symbol};
use crate::math::polynomial::Sparse;

/// The largest difference of exponents over which two powers are compared.
const MOST_STEPS: usize = 8;

impl Problem {
    /// The laws of the atoms that have had none yet, and of those that these laws bring in.
    pub(super) fn laws(&mut self) -> Result<Claim> {
        let mut laws = Vec::new();
        while let Some(atom) = self.atoms.get(self.explained).cloned() {
            budget::poll()?;
            let (place, own) = (self.explained, Sparse::variable(self.explained));
            self.explained += 1;
            if atom.arguments.is_empty() {
                continue;
            }
            laws.extend(self.of_one(&atom, &own)?);
            for earlier in 0..place {
                if self.atoms[earlier].arguments.is_empty() {
                    continue;
                }
                let (other, value) = (self.atoms[earlier].clone(), Sparse::variable(earlier));
                laws.extend(self.congruence((&atom, &own), (&other, &value)));
                laws.extend(self.of_two((&atom, &own), (&other, &value))?);
                laws.extend(self.of_two((&other, &value), (&atom, &own))?);
            }
        }
        Ok(Claim::all(laws))
    }

    fn not_natural(&mut self, n: &Sparse) -> Result<Claim> {
        Ok(Claim::any(vec![self.less(n, &number(0)), self.whole(n, false)?]))
    }

    /// Each law is the cases in which it says nothing, and then what it says.
    fn of_one(&mut self, atom: &Atom, v: &Sparse) -> Result<Vec<Claim>> {
        let (zero, one, any, all) = (&number(0), &number(1), Claim::any, Claim::all);
        Ok(match (&atom.kind, &atom.arguments[..]) {
            // These laws define their functions.
            (Kind::Inverse, [x]) => {
                vec![any(vec![self.equal(x, zero), self.equal(&x.times(v)?, one)])]
            }
            (Kind::Quotient, [x, y]) => {
                let rest = &x.minus(&y.times(v)?);
                vec![any(vec![
                    all(vec![self.less(zero, y), self.at_most(zero, rest), self.less(rest, y)]),
                    all(vec![self.less(y, zero), self.at_most(rest, zero), self.less(y, rest)]),
                    self.equal(y, zero),
                ])]
            }
            (Kind::Max, [x, y]) => vec![
                self.at_most(x, v),
                self.at_most(y, v),
                any(vec![self.equal(v, x), self.equal(v, y)]),
            ],
            (Kind::Sign, [x]) => vec![any(vec![
                all(vec![self.less(zero, x), self.equal(v, one)]),
                all(vec![self.less(x, zero), self.equal(v, &number(-1))]),
                all(vec![self.equal(x, zero), self.equal(v, zero)]),
            ])],
            (Kind::Sqrt, [x]) => {
                let is_root = all(vec![self.at_most(zero, v), self.equal(&v.times(v)?, x)]);
                vec![any(vec![self.less(x, zero), is_root])]
            }
            // These give only first values and bounds.
            (Kind::Power, [base, n]) => vec![
                any(vec![self.unequal(n, zero), self.equal(v, one)]),
                any(vec![self.unequal(n, one), self.equal(v, base)]),
                any(vec![self.at_most(base, zero), self.less(zero, v)]),
                any(vec![self.less(base, one), self.less(n, zero), self.at_most(one, v)]),
                match self.is_whole(base) && self.is_whole(n) {
                    true => any(vec![self.less(n, zero), self.whole(v, true)?]),
                    false => Claim::constant(true),
                },
            ],
            (Kind::Factorial, [n]) => {
                let is_natural = all(vec![self.at_most(one, v), self.whole(v, true)?]);
                vec![
                    any(vec![self.unequal(n, zero), self.equal(v, one)]),
                    any(vec![self.unequal(n, one), self.equal(v, one)]),
                    any(vec![self.not_natural(n)?, is_natural]),
                ]
            }
            (Kind::Gcd, [x, y]) if atom.is_whole => {
                let is_size = |x| any(vec![self.equal(v, x), self.equal(v, &negated(x))]);
                let are_zero = all(vec![self.equal(x, zero), self.equal(y, zero)]);
                vec![
                    self.at_most(zero, v),
                    any(vec![are_zero, self.less(zero, v)]),
                    any(vec![self.unequal(x, zero), is_size(y)]),
                    any(vec![self.unequal(y, zero), is_size(x)]),
                    any(vec![self.unequal(x, y), is_size(x)]),
                    any(vec![self.at_most(x, zero), self.at_most(v, x)]),
                    any(vec![self.at_most(y, zero), self.at_most(v, y)]),
                ]
            }
            (Kind::Series { is_sum, body }, [from, to, outer @ ..]) => {
                let first = self.term(body, &[outer, std::slice::from_ref(from)].concat())?;
                let empty = number((!is_sum).into());
                vec![
                    any(vec![self.unequal(&to.plus(one), from), self.equal(v, &empty)]),
                    any(vec![self.unequal(to, from), self.equal(v, &first)]),
                ]
            }
            (Kind::Fibonacci, [n]) if atom.is_whole => vec![
                any(vec![self.unequal(n, zero), self.equal(v, zero)]),
                any(vec![self.less(n, one), self.less(&number(2), n), self.equal(v, one)]),
                any(vec![self.less(n, one), self.at_most(one, v)]),
            ],
            (Kind::Function(Symbol::Name(name)), [x]) => self.of_function(*name, x, v)?,
            _ => Vec::new(),
        })
    }

    /// Equal arguments give equal values. Atoms whose own laws say as much in linear terms need no more.
    fn congruence(&self, (a, u): (&Atom, &Sparse), (b, v): (&Atom, &Sparse)) -> Option<Claim> {
        let is_floor = |atom: &Atom| atom.kind == Kind::Quotient && atom.arguments[1].is_constant();
        let is_needless = matches!(a.kind, Kind::Max | Kind::Sign) || is_floor(a) || is_floor(b);
        if is_needless || a.kind != b.kind || a.arguments.len() != b.arguments.len() {
            return None;
        }
        let differences = a.arguments.iter().zip(&b.arguments).map(|(x, y)| self.unequal(x, y));
        Some(Claim::any(differences.chain([self.equal(u, v)]).collect()))
    }

    /// How the second atom follows from the first.
    fn of_two(&mut self, (a, u): (&Atom, &Sparse), (b, v): (&Atom, &Sparse)) -> Result<Vec<Claim>> {
        let (zero, one, any) = (&number(0), &number(1), Claim::any);
        Ok(match (&a.kind, &a.arguments[..], &b.kind, &b.arguments[..]) {
            (Kind::Power, [x, m], Kind::Power, [y, n]) => {
                let gap = as_constant(&n.minus(m)).and_then(|gap| gap.as_integer()?.to::<usize>());
                let steps = gap.filter(|gap| (1..=MOST_STEPS).contains(gap)).unwrap_or(1);
                let unfit = Claim::all(vec![self.at_most(x, zero), self.not_natural(m)?]);
                let mut laws = vec![any(vec![
                    self.unequal(x, y),
                    self.unequal(n, &m.plus(&number(steps as i64))),
                    unfit,
                    self.equal(v, &u.times(&x.pow(steps)?)?),
                ])];
                if x == y && !n.minus(m).is_constant() {
                    laws.push(any(vec![self.at_most(x, one), self.at_most(n, m), self.less(u, v)]));
                }
                if *x == y.times(y)? {
                    for (odd, factor) in [(zero, one), (one, y)] {
                        let (twice, value) = (m.plus(m).plus(odd), u.times(factor)?);
                        let unfit = self.not_natural(m)?;
                        laws.push(any(vec![self.unequal(n, &twice), unfit, self.equal(v, &value)]));
                    }
                }
                laws
            }
            (Kind::Factorial, [m], Kind::Factorial, [n]) => vec![any(vec![
                self.unequal(n, &m.plus(one)),
                self.less(m, zero),
                self.equal(v, &u.times(n)?),
            ])],
            (
                Kind::Series { is_sum, body },
                [from, to, outer @ ..],
                _,
                [start, end, others @ ..],
            ) if a.kind == b.kind && outer == others => {
                let (mut laws, count) = (Vec::new(), to.minus(from).plus(one));
                // One more at the end, or one more at the start.
                for (kept, same, moved, index) in
                    [(from, start, to.plus(one), end), (to, end, from.minus(one), start)]
                {
                    let apart = any(vec![self.unequal(kept, same), self.unequal(&moved, index)]);
                    if apart != Claim::constant(true) {
                        let part =
                            self.term(body, &[outer, std::slice::from_ref(index)].concat())?;
                        let total = if *is_sum { u.plus(&part) } else { u.times(&part)? };
                        laws.push(any(vec![
                            apart,
                            self.not_natural(&count)?,
                            self.equal(v, &total),
                        ]));
                    }
                }
                laws
            }
            (Kind::Fibonacci, [m], Kind::Fibonacci, [n])
                if a.is_whole && n.minus(m) == number(2) =>
            {
                let between = self.on_one(Operation::Fibonacci, m.plus(one))?;
                vec![self.equal(v, &u.plus(&between))]
            }
            (Kind::Function(Symbol::Name(f)), [x], Kind::Function(Symbol::Name(g)), [y]) => {
                self.of_functions((*f, x, u), (*g, y, v))?
            }
            // Adding a multiple of one argument to the other changes no common divisor.
            (Kind::Gcd, [p, q], Kind::Gcd, [r, s]) if a.is_whole && b.is_whole && u < v => {
                let mut laws =
                    vec![any(vec![self.unequal(p, s), self.unequal(q, r), self.equal(u, v)])];
                for (kept, x, same, y) in [(p, q, r, s), (p, q, s, r), (q, p, r, s), (q, p, s, r)] {
                    if kept != same || kept.is_zero() {
                        continue;
                    }
                    for change in [x.minus(y), x.plus(y)] {
                        if change.exact_quotient(kept)?.is_some_and(|it| self.is_whole(&it)) {
                            laws.push(self.equal(u, v));
                        }
                    }
                }
                laws
            }
            (Kind::Gcd, parts, Kind::Quotient, [x, y]) if a.is_whole && parts.contains(x) => {
                vec![any(vec![
                    self.unequal(u, y),
                    self.equal(y, zero),
                    self.equal(x, &y.times(v)?),
                ])]
            }
            _ => Vec::new(),
        })
    }
}
