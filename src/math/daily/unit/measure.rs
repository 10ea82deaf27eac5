//! What a unit comes to in the base units, and the factor between two units.

use super::{Unit, catalogue, read};
use crate::math::expr::Expr;
use crate::math::number::Rational;
use crate::math::{Error, Name, Result};

/// The units that the user has defined, each as so many of another.
pub type Definitions<'a> = &'a dyn Fn(Name) -> Option<(Expr, Unit)>;

const LONGEST_CHAIN: usize = 100;

pub struct Measure {
    /// Exact.
    pub size: Expr,
    pub dimension: Unit,
}

impl Unit {
    pub fn measure(&self, defined: Definitions) -> Result<Measure> {
        self.measure_at(defined, 0)
    }

    fn measure_at(&self, defined: Definitions, depth: usize) -> Result<Measure> {
        crate::budget::poll()?;
        let (mut size, mut dimension) = (Expr::one(), Self::default());
        for (name, power) in self.factors() {
            let part = of_name(*name, defined, depth)?;
            size = size.times(&part.size.pow(&power.clone().into())?)?;
            dimension = dimension.times(&part.dimension.pow(power));
        }
        Ok(Measure { size, dimension: dimension.sorted() })
    }

    /// How many of `target` make one of this unit; `None` if the dimensions differ. Temperatures count as differences.
    pub fn factor_to(&self, target: &Self, defined: Definitions) -> Result<Option<Expr>> {
        let (from, to) = (self.measure(defined)?, target.measure(defined)?);
        let rest = from.dimension.over(&to.dimension);
        if !rest.without_angle().is_one() {
            return Ok(None);
        }
        // A radian is the number 1, but a frequency in hertz or in turns counts whole cycles.
        let power_in = |unit: &Self, symbols: &[&str]| {
            let is_among = |name: &str| {
                catalogue::find(name).is_some_and(|it| symbols.contains(&it.record.symbol))
            };
            let factors = unit.factors().iter().filter(|(name, _)| is_among(name.as_str()));
            factors.fold(Rational::ZERO, |sum, (_, power)| sum + power)
        };
        let (angle, time) = (rest.power_of("rad".into()), from.dimension.without_angle());
        let hertz = power_in(self, &["Hz"]) - &power_in(target, &["Hz"]);
        let is_cyclic = |unit: &Self| !power_in(unit, &["Hz", "rpm", "turn"]).is_zero();
        let counts_cycles = (&hertz + &angle).is_zero()
            || (time.is("s") || time.recip().is("s")) && (is_cyclic(self) || is_cyclic(target));
        let turns = if counts_cycles { angle } else { Rational::ZERO };
        let cycles = Expr::pi().times(&2.into())?.pow(&turns.into())?;
        from.size.over(&to.size)?.over(&cycles).map(Some)
    }

    /// The unit without the factors that cancel, as hours do against minutes.
    pub fn cancelled(&self, defined: Definitions) -> Result<Self> {
        if self.measure(defined)?.dimension.is_one() && self.factors().len() > 1 {
            return Ok(Self::default());
        }
        let mut kept = Self::default();
        for (name, power) in self.factors() {
            let (own, mut partner) = (of_name(*name, defined, 0)?.dimension, *name);
            for (other, other_power) in kept.factors() {
                if other_power.is_negative() != power.is_negative()
                    && of_name(*other, defined, 0)?.dimension == own
                {
                    partner = *other;
                }
            }
            kept = kept.times(&Self::named(partner).pow(power));
        }
        Ok(kept)
    }
}

fn of_name(name: Name, defined: Definitions, depth: usize) -> Result<Measure> {
    let scaled =
        |size: Expr, measure: Measure| Ok(Measure { size: size.times(&measure.size)?, ..measure });
    if depth > LONGEST_CHAIN {
        return Err(Error::invalid(format!("the unit `{name}` is defined in terms of itself")));
    }
    match (defined(name), catalogue::find(name.as_str())) {
        (Some((size, unit)), _) => scaled(size, unit.measure_at(defined, depth + 1)?),
        _ if catalogue::is_currency(name.as_str()) => {
            Ok(Measure { size: Expr::one(), dimension: Unit::named(name) })
        }
        (_, Some(found)) if found.record.in_terms_of.is_empty() => {
            Ok(Measure { size: found.size()?, dimension: Unit::named(found.record.symbol) })
        }
        (_, Some(found)) => {
            let unit = read(found.record.in_terms_of, &catalogue::symbol)?;
            scaled(found.size()?, unit.measure_at(&|_| None, depth + 1)?)
        }
        (None, None) => Err(catalogue::unknown(name.as_str())),
    }
}
