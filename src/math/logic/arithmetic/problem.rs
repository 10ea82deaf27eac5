//! Formulas as claims about polynomials. Whatever is no sum or product becomes an atom, of which `laws` knows more.

use super::claim::{Claim, Sign, as_constant, constant_term, negated, number};
use crate::budget;
use crate::math::logic::{
    Comparison, Connective, Formula, Operation, Quantifier, Shape, Symbol, Term,
};
use crate::math::number::Rational;
use crate::math::polynomial::{Sparse, Variable};
use crate::math::{Error, Name, Result};

const MOST_ATOMS: usize = 400;
const MOST_TERMS: usize = 20_000;
const MOST_CLAIMS: usize = 50_000;
/// Higher powers, and longer sums and products, stay atoms.
const MOST_UNFOLDED: i64 = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable(Name),
    Inverse,
    /// The first argument over the second, rounded down.
    Quotient,
    Max,
    Sign,
    Sqrt,
    Power,
    Factorial,
    Fibonacci,
    Gcd,
    /// Its arguments are the bounds, and the indices of the sums around it.
    Series {
        is_sum: bool,
        body: Term,
    },
    Function(Symbol),
    /// These three are positive where they hold.
    Relation(Symbol),
    Member(Term),
    Statement(Formula),
}

#[derive(Clone, Debug)]
pub struct Atom {
    pub kind: Kind,
    pub arguments: Vec<Sparse>,
    pub is_whole: bool,
}

/// The atoms, which are the variables of the polynomials, in the order in which they were met.
#[derive(Clone, Default)]
pub struct Problem {
    pub atoms: Vec<Atom>,
    /// How many of them have had their laws stated.
    pub(super) explained: usize,
    /// The name of a thing for each quantified statement that says there is one.
    witnesses: Vec<(Formula, Name)>,
    size: usize,
}

fn too_large() -> Error {
    Error::invalid("the formulas are too large for the rules of arithmetic")
}

fn product(a: &Sparse, b: &Sparse) -> Result<Sparse> {
    if a.terms().len() * b.terms().len() > MOST_TERMS { Err(too_large()) } else { a.times(b) }
}

impl Problem {
    /// Takes the formulas as true, and gives the claim of each, and then the laws of the new atoms.
    pub fn assume(&mut self, formulas: &[Formula]) -> Result<Vec<Claim>> {
        formulas.iter().try_for_each(|formula| self.declare(formula, true))?;
        let mut claims = Vec::new();
        for formula in formulas {
            claims.push(self.claim(formula, true)?);
        }
        claims.push(self.laws()?);
        Ok(claims)
    }

    /// Notes the variables that must be integers if the formula has this value.
    fn declare(&mut self, formula: &Formula, value: bool) -> Result<()> {
        budget::descend()?;
        match formula.shape() {
            Shape::Not(inner) => self.declare(inner, !value)?,
            Shape::Binary(connective, a, b)
                if let Some((left, right, whole)) = connective.deciding()
                    && whole != value =>
            {
                self.declare(a, !left).and_then(|()| self.declare(b, !right))?
            }
            _ if value && let Some(name) = formula.as_wholeness().and_then(Term::as_name) => {
                let variable = self.place(Kind::Variable(name), Vec::new(), true)?;
                self.atoms[variable].is_whole = true;
            }
            _ => {}
        }
        Ok(())
    }

    fn place(&mut self, kind: Kind, arguments: Vec<Sparse>, is_whole: bool) -> Result<Variable> {
        let is_it = |atom: &Atom| atom.kind == kind && atom.arguments == arguments;
        if let Some(place) = self.atoms.iter().position(is_it) {
            return Ok(place);
        }
        if self.atoms.len() == MOST_ATOMS {
            return Err(too_large());
        }
        self.atoms.push(Atom { kind, arguments, is_whole });
        Ok(self.atoms.len() - 1)
    }

    fn atom(&mut self, kind: Kind, arguments: Vec<Sparse>) -> Result<Sparse> {
        let is_whole = match kind {
            Kind::Quotient | Kind::Sign => true,
            Kind::Max | Kind::Gcd | Kind::Fibonacci => arguments.iter().all(|it| self.is_whole(it)),
            _ => false,
        };
        self.place(kind, arguments, is_whole).map(Sparse::variable)
    }

    pub fn has_whole_atoms(&self, p: &Sparse) -> bool {
        p.terms().iter().flat_map(|term| term.0.powers()).all(|power| self.atoms[power.0].is_whole)
    }

    pub fn is_whole(&self, p: &Sparse) -> bool {
        self.has_whole_atoms(p) && p.terms().iter().all(|term| term.1.is_integer())
    }

    /// The claim with coprime integer coefficients. Between integers its constant is rounded, which is a cut.
    pub fn is(&self, p: &Sparse, sign: Sign) -> Claim {
        if let Some(value) = as_constant(p) {
            return Claim::constant(sign.admits(&value));
        }
        let moving = p.minus(&Sparse::constant(constant_term(p)));
        let content = if sign == Sign::Zero { moving.content() } else { moving.content().abs() };
        let scale = content.recip().unwrap_or(Rational::ONE);
        let constant = constant_term(p) * &scale;
        let (constant, sign) = match sign {
            _ if !self.has_whole_atoms(p) => (constant, sign),
            Sign::Zero if !constant.is_integer() => return Claim::constant(false),
            Sign::Zero | Sign::NonNegative => (constant.floor().into(), sign),
            Sign::Positive => (Rational::from(constant.ceil()) - Rational::ONE, Sign::NonNegative),
        };
        Claim::Is(moving.scaled(&scale).plus(&Sparse::constant(constant)), sign)
    }

    pub fn equal(&self, a: &Sparse, b: &Sparse) -> Claim {
        self.is(&a.minus(b), Sign::Zero)
    }

    pub fn less(&self, a: &Sparse, b: &Sparse) -> Claim {
        self.is(&b.minus(a), Sign::Positive)
    }

    pub fn at_most(&self, a: &Sparse, b: &Sparse) -> Claim {
        self.is(&b.minus(a), Sign::NonNegative)
    }

    pub fn unequal(&self, a: &Sparse, b: &Sparse) -> Claim {
        Claim::any(vec![self.less(a, b), self.less(b, a)])
    }

    /// That it is an integer, or that it is none.
    pub fn whole(&mut self, p: &Sparse, value: bool) -> Result<Claim> {
        let floor = self.quotient(p, &number(1))?;
        Ok(if value { self.equal(&floor, p) } else { self.less(&floor, p) })
    }

    fn claim(&mut self, formula: &Formula, value: bool) -> Result<Claim> {
        budget::descend()?;
        self.size += 1;
        if self.size > MOST_CLAIMS {
            return Err(too_large());
        }
        Ok(match formula.shape() {
            Shape::Constant(own) => Claim::constant(*own == value),
            Shape::Not(inner) => self.claim(inner, !value)?,
            Shape::Binary(connective, a, b) => match connective.deciding() {
                Some((left, right, whole)) => {
                    let is_all = whole != value;
                    let parts =
                        vec![self.claim(a, left != is_all)?, self.claim(b, right != is_all)?];
                    Claim::joined(is_all, parts)
                }
                None => {
                    let agree = (*connective == Connective::Iff) == value;
                    Claim::any(vec![
                        Claim::all(vec![self.claim(a, true)?, self.claim(b, agree)?]),
                        Claim::all(vec![self.claim(a, false)?, self.claim(b, !agree)?]),
                    ])
                }
            },
            Shape::Quantified(quantifier, _, body) => {
                let itself = self.letter(Kind::Statement(formula.clone()), Vec::new(), value)?;
                if quantifier.is_universal(value) {
                    return Ok(itself);
                }
                let example = self.example(formula, *quantifier, body)?;
                Claim::all(vec![itself, self.claim(&example, value)?])
            }
            _ if let Some((left, comparison, right)) = formula.as_comparison() => {
                let (a, b) = (&self.term(left, &[])?, &self.term(right, &[])?);
                match if value { Some(comparison) } else { comparison.opposite() } {
                    None => self.unequal(a, b),
                    Some(Comparison::Equal) => self.equal(a, b),
                    Some(Comparison::Less) => self.less(a, b),
                    Some(Comparison::AtMost) => self.at_most(a, b),
                    Some(Comparison::Greater) => self.less(b, a),
                    Some(Comparison::AtLeast) => self.at_most(b, a),
                }
            }
            _ if let Some((member, set)) = formula.as_membership() => {
                self.membership(member, set, value)?
            }
            Shape::Atom(symbol, terms) => {
                let arguments = self.terms(terms, &[])?;
                self.letter(Kind::Relation(symbol.clone()), arguments, value)?
            }
        })
    }

    fn letter(&mut self, kind: Kind, arguments: Vec<Sparse>, value: bool) -> Result<Claim> {
        let atom = self.atom(kind, arguments)?;
        Ok(if value { self.less(&Sparse::ZERO, &atom) } else { self.at_most(&atom, &Sparse::ZERO) })
    }

    /// The body of a quantifier at a thing for which it decides the quantifier, if there is any such.
    fn example(&mut self, whole: &Formula, own: Quantifier, body: &Formula) -> Result<Formula> {
        let known = self.witnesses.iter().find(|pair| pair.0 == *whole).map(|pair| pair.1);
        let name = known.unwrap_or_else(|| Name::new(&format!("({})", self.witnesses.len())));
        let example = body.instance(&Term::Free(name));
        if known.is_none() {
            self.witnesses.push((whole.clone(), name));
            let guard = match own {
                Quantifier::Exists => Some(&example),
                Quantifier::ForAll => example.sides(Connective::Implies).map(|sides| sides.0),
            };
            // If no integer will do, then any may stand in.
            let parts = guard.map(Formula::conjuncts).unwrap_or_default();
            let is_whole = parts.iter().any(|it| it.as_wholeness() == Some(&Term::Free(name)));
            self.place(Kind::Variable(name), Vec::new(), is_whole)?;
        }
        Ok(example)
    }

    fn membership(&mut self, member: &Term, set: &Term, value: bool) -> Result<Claim> {
        if let Some(meaning) = member.membership(set) {
            return self.claim(&meaning, value);
        }
        let p = self.term(member, &[])?;
        if set.spells("Real") || set.spells("Rational") && self.has_whole_atoms(&p) {
            Ok(Claim::constant(value))
        } else if set.spells("Integer") {
            self.whole(&p, value)
        } else if set.spells("Natural") {
            let zero = &Sparse::ZERO;
            let sign = if value { self.at_most(zero, &p) } else { self.less(&p, zero) };
            Ok(Claim::joined(value, vec![sign, self.whole(&p, value)?]))
        } else {
            self.letter(Kind::Member(set.clone()), vec![p], value)
        }
    }

    fn terms(&mut self, terms: &[Term], indices: &[Sparse]) -> Result<Vec<Sparse>> {
        terms.iter().map(|term| self.term(term, indices)).collect()
    }

    /// `indices` has the values of the indices of the sums around it, innermost last.
    pub fn term(&mut self, term: &Term, indices: &[Sparse]) -> Result<Sparse> {
        budget::descend()?;
        let stray = || Error::invalid("a bound variable stands outside its scope");
        let (symbol, arguments) = match term {
            Term::Bound(_) => return Err(stray()),
            Term::Free(name) => return self.atom(Kind::Variable(*name), Vec::new()),
            Term::Apply(symbol, arguments) => (symbol, &arguments[..]),
        };
        match (symbol, arguments, term.operation()) {
            (Symbol::Numeral(number), ..) if let Some(value) = number.as_rational() => {
                Ok(Sparse::constant(value.into_owned()))
            }
            (Symbol::Index(index), ..) => {
                indices.iter().nth_back(*index).cloned().ok_or_else(stray)
            }
            (Symbol::Series { is_sum, .. }, [from, to, body], _) => {
                let bounds = [self.term(from, indices)?, self.term(to, indices)?];
                self.series(
                    *is_sum,
                    &bounds,
                    body,
                    if term.has_outer_index() { indices } else { &[] },
                )
            }
            (Symbol::Name(name), [only], _) if name.spells("sq") => {
                let x = self.term(only, indices)?;
                product(&x, &x)
            }
            (_, [only], Some(operation)) => {
                let x = self.term(only, indices)?;
                self.on_one(operation, x)
            }
            (_, [first, rest @ ..], Some(operation)) => {
                let mut value = self.term(first, indices)?;
                for next in rest {
                    let next = self.term(next, indices)?;
                    value = self.on_two(operation, value, next)?;
                }
                Ok(value)
            }
            _ => {
                let arguments = self.terms(arguments, indices)?;
                self.atom(Kind::Function(symbol.clone()), arguments)
            }
        }
    }

    fn series(
        &mut self,
        is_sum: bool,
        bounds: &[Sparse; 2],
        body: &Term,
        outer: &[Sparse],
    ) -> Result<Sparse> {
        let end =
            |place: usize| as_constant(&bounds[place])?.as_integer()?.to::<i32>().map(i64::from);
        match end(0).zip(end(1)).filter(|(from, to)| (-1..MOST_UNFOLDED).contains(&(to - from))) {
            Some((from, to)) if outer.len() < 2 => {
                (from..=to).try_fold(number((!is_sum).into()), |total, k| {
                    budget::poll()?;
                    let part = self.term(body, &[outer, &[number(k)]].concat())?;
                    if is_sum { Ok(total.plus(&part)) } else { product(&total, &part) }
                })
            }
            _ => self.atom(Kind::Series { is_sum, body: body.clone() }, [bounds, outer].concat()),
        }
    }

    pub(super) fn on_one(&mut self, operation: Operation, x: Sparse) -> Result<Sparse> {
        if let Some(value) = as_constant(&x).and_then(|x| operation.on_one(&x)) {
            return Ok(Sparse::constant(value));
        }
        match operation {
            Operation::Negate => Ok(negated(&x)),
            Operation::Inverse => self.inverse(&x),
            Operation::Abs => self.on_two(Operation::Max, negated(&x), x),
            Operation::Floor => self.quotient(&x, &number(1)),
            Operation::Ceil => Ok(negated(&self.quotient(&negated(&x), &number(1))?)),
            Operation::Sign => self.atom(Kind::Sign, vec![x]),
            Operation::Sqrt => self.atom(Kind::Sqrt, vec![x]),
            Operation::Factorial => self.atom(Kind::Factorial, vec![x]),
            Operation::Fibonacci => self.atom(Kind::Fibonacci, vec![x]),
            _ => Ok(x),
        }
    }

    fn on_two(&mut self, operation: Operation, x: Sparse, y: Sparse) -> Result<Sparse> {
        let constants = as_constant(&x).zip(as_constant(&y));
        if let Some(value) = constants.and_then(|(x, y)| operation.on_two(&x, &y)) {
            return Ok(Sparse::constant(value));
        }
        let in_order = |x: Sparse, y: Sparse| if x < y { vec![x, y] } else { vec![y, x] };
        match operation {
            Operation::Plus => Ok(x.plus(&y)),
            Operation::Minus => Ok(x.minus(&y)),
            Operation::Times => product(&x, &y),
            Operation::Divide => product(&x, &self.inverse(&y)?),
            Operation::Quotient => self.quotient(&x, &y),
            Operation::Mod => Ok(x.minus(&product(&y, &self.quotient(&x, &y)?)?)),
            Operation::Max => self.atom(Kind::Max, in_order(x, y)),
            Operation::Min => {
                Ok(negated(&self.atom(Kind::Max, in_order(negated(&x), negated(&y)))?))
            }
            Operation::Gcd => self.atom(Kind::Gcd, in_order(x, y)),
            _ => self.power(x, y),
        }
    }

    fn power(&mut self, base: Sparse, exponent: Sparse) -> Result<Sparse> {
        let constant = as_constant(&exponent);
        if constant == Some(Rational::HALF) {
            return self.on_one(Operation::Sqrt, base);
        }
        match constant.and_then(|n| n.as_integer()?.to::<i32>()).map(i64::from) {
            Some(n) if n.abs() <= MOST_UNFOLDED && base.total_degree() < MOST_TERMS => {
                let base = if n < 0 { self.inverse(&base)? } else { base };
                (0..n.abs()).try_fold(number(1), |total, _| product(&total, &base))
            }
            _ => self.atom(Kind::Power, vec![base, exponent]),
        }
    }

    /// At zero, where it has no value, it counts as 0. So a constant factor can be taken out.
    fn inverse(&mut self, x: &Sparse) -> Result<Sparse> {
        match as_constant(x) {
            Some(value) => Ok(Sparse::constant(value.recip().unwrap_or(Rational::ZERO))),
            None => {
                Ok(self.atom(Kind::Inverse, vec![x.primitive()])?.scaled(&x.content().recip()?))
            }
        }
    }

    pub fn quotient(&mut self, x: &Sparse, y: &Sparse) -> Result<Sparse> {
        let Some(Ok(scale)) = as_constant(y).map(|y| y.recip()) else {
            return self.atom(Kind::Quotient, vec![x.clone(), y.clone()]);
        };
        match x.scaled(&scale) {
            ratio if let Some(value) = as_constant(&ratio) => {
                Ok(Sparse::constant(value.floor().into()))
            }
            ratio if self.is_whole(&ratio) => Ok(ratio),
            ratio => self.atom(Kind::Quotient, vec![ratio, number(1)]),
        }
    }
}
