//! Units of measurement: products of powers of names, and what they come to in the base units.

pub mod catalogue;
mod dimension;
mod measure;
mod read;

use std::fmt;

pub use measure::Measure;
pub use read::{first_name, read, read_spoken, read_start};

use crate::math::Name;
use crate::math::number::Rational;

/// Each name once, in the order given, and none to the power 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Unit(Vec<(Name, Rational)>);

impl Unit {
    pub fn named(name: impl Into<Name>) -> Self {
        Self(vec![(name.into(), Rational::ONE)])
    }

    pub fn factors(&self) -> &[(Name, Rational)] {
        &self.0
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The name, if the unit is nothing else.
    pub fn as_name(&self) -> Option<Name> {
        if let [(name, power)] = &self.0[..] {
            (*power == Rational::ONE).then_some(*name)
        } else {
            None
        }
    }

    pub fn is(&self, symbol: &str) -> bool {
        self.as_name().is_some_and(|name| name.as_str() == symbol)
    }

    pub fn power_of(&self, name: Name) -> Rational {
        self.0.iter().find(|(own, _)| *own == name).map_or(Rational::ZERO, |it| it.1.clone())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut factors = self.0.clone();
        for (name, power) in &other.0 {
            match factors.iter_mut().find(|(own, _)| own == name) {
                Some((_, own)) => *own = &*own + power,
                None => factors.push((*name, power.clone())),
            }
        }
        factors.retain(|(_, power)| !power.is_zero());
        Self(factors)
    }

    pub fn pow(&self, exponent: &Rational) -> Self {
        let raised = self.0.iter().map(|(name, power)| (*name, power * exponent));
        Self(raised.filter(|_| !exponent.is_zero()).collect())
    }

    pub fn recip(&self) -> Self {
        self.pow(&-Rational::ONE)
    }

    pub fn over(&self, other: &Self) -> Self {
        self.times(&other.recip())
    }

    /// For a scale of temperature whose zero is not absolute: how many of its degrees that lies above absolute zero.
    pub fn zero_point(&self) -> Option<Rational> {
        match self.as_name()?.as_str() {
            "degC" => Some(Rational::of(27_315, 100)),
            "degF" => Some(Rational::of(45_967, 100)),
            _ => None,
        }
    }

    /// The unit of a difference of two values in this one.
    pub fn of_differences(&self) -> Self {
        match self.zero_point() {
            Some(_) => Self::named(if self.is("degC") { "K" } else { "degR" }),
            None => self.clone(),
        }
    }

    /// The unit with each factor as `factor` writes it, given the name and an exponent other than 1.
    pub fn written(
        &self,
        times: &str,
        factor: impl Fn(Name, Option<&Rational>) -> String,
    ) -> String {
        let product = |factors: &[(Name, Rational)]| {
            let one = |(name, power): &(Name, Rational)| {
                factor(*name, Some(power).filter(|power| **power != Rational::ONE))
            };
            factors.iter().map(one).collect::<Vec<_>>().join(times)
        };
        let (below, above): (Vec<_>, Vec<_>) =
            self.0.iter().cloned().partition(|(_, power)| power.is_negative());
        let divisor = product(&Self(below.clone()).recip().0);
        match (above.len(), below.len()) {
            (0, 0) => "1".into(),
            (0, _) | (_, 0) => product(&self.0),
            (_, 1) => format!("{}/{divisor}", product(&above)),
            _ => format!("{}/({divisor})", product(&above)),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written("*", |name, power| match power {
            None => name.to_string(),
            Some(power) if power.is_integer() => format!("{name}^{power}"),
            Some(power) => format!("{name}^({power})"),
        }))
    }
}
