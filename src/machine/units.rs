//! The units that the machine knows: the catalogue's, and the user's, which are kept in variables such as `_smoot`.

use std::collections::BTreeSet;

use super::{Machine, Message, Result};
use crate::math::Name;
use crate::math::daily::calendar::Date;
use crate::math::daily::unit;
use crate::math::daily::unit::{Measure, Unit, catalogue};
use crate::math::expr::Expr;
use crate::math::number::Integer;
use crate::object::{Angle, Object, Syntax, spelled_quantity};
use crate::syntax::{self, Op, Vocabulary};

/// The variable that holds the definition of a unit.
pub fn unit_variable(unit: &str) -> Name {
    Name::new(&format!("_{unit}"))
}

impl Machine {
    /// What the user has defined a unit as.
    pub fn unit_definition(&self, unit: Name) -> Option<(Expr, Unit)> {
        let Object::Quantity(it) = self.variables.get(unit_variable(unit.as_str()))? else {
            return None;
        };
        let size = it.value.expr(Angle::Radians).ok()?.filter(Expr::is_constant)?;
        Some((size, it.unit.clone()))
    }

    /// The symbol of the unit that a name spells. The user's units have a plural too.
    pub fn unit_named(&self, name: &str) -> Option<Name> {
        let own = |name: &str| {
            let name = syntax::is_name(name).then(|| Name::new(name))?;
            self.unit_definition(name).map(|_| name)
        };
        own(name).or_else(|| catalogue::symbol(name)).or_else(|| own(name.strip_suffix('s')?))
    }

    pub fn read_unit(&self, text: &str) -> Result<Unit> {
        Ok(unit::read(text, &|name| self.unit_named(name))?)
    }

    pub fn measure(&self, unit: &Unit) -> Result<Measure> {
        Ok(unit.measure(&|name| self.unit_definition(name))?)
    }

    /// The units that a quantity is likely to be wanted in.
    pub fn likely_units(&self, unit: &Unit) -> Vec<Unit> {
        let Ok(Measure { dimension, .. }) = self.measure(unit) else { return Vec::new() };
        let mut likely = dimension.usual_units();
        let money = ["EUR", "USD", "GBP"].map(Unit::named).into_iter().chain([dimension.clone()]);
        for other in money.filter(|it| self.measure(it).is_ok_and(|it| it.dimension == dimension)) {
            if likely.is_empty() || !dimension.currencies().is_empty() && !likely.contains(&other) {
                likely.push(other);
            }
        }
        likely.retain(|other| other != unit);
        likely
    }

    /// Warns where a unit runs on into a name that is also a variable, as `t` may be in `9.81_m/s^2*t`.
    pub(super) fn warn_of_run_on_units(&self, tree: &Syntax) -> Result<()> {
        for (_, unit) in tree.walk().filter_map(spelled_quantity).filter(|_| self.is_at_top()) {
            let is_in_use = |name: &Name| {
                self.is_defined(*name) || tree.walk().any(|part| part.as_name() == Some(*name))
            };
            if let Some(name) = unit.factors().iter().skip(1).map(|it| it.0).find(is_in_use) {
                self.send(Message::Warning(format!(
                    "`{name}` in _{unit} is a unit, not the variable; a space before the operator ends a unit"
                )))?;
            }
        }
        Ok(())
    }

    /// Warns of the symbol in `100 km / h`, which is probably meant as a unit.
    pub(super) fn warn_of_stray_units(&self, tree: &Syntax) -> Result<()> {
        if !self.is_at_top() || !tree.walk().any(|part| part.op() == Some(Op::Unit)) {
            return Ok(());
        }
        let (free, is_converted) = (tree.free_names(), tree.op() == Some(Op::To));
        let stray = |part: &Syntax| {
            let (_, factor) = part.operands(Op::Divide).or_else(|| part.operands(Op::Times))?;
            let name = factor.operands(Op::Power).map_or(factor, |(base, _)| base).as_name()?;
            let text = name.as_str();
            let is_per_time = part.op() == Some(Op::Divide) && ["s", "h"].contains(&text);
            let is_unit =
                free.contains(&name) && !self.is_defined(name) && self.unit_named(text).is_some();
            (is_unit && (is_converted || is_per_time || text.len() > 1)).then_some(name)
        };
        match tree.walk().find_map(stray) {
            Some(name) => self.send(Message::Warning(format!(
                "`{name}` is a symbol here; for the unit write 1_{name}, or join it to another without spaces"
            ))),
            None => Ok(()),
        }
    }

    /// What a quantity, a percentage or a date has in common with all that are equal to it: a dimension, and a size in it.
    pub fn common_measure(&self, object: &Object) -> Option<(String, Object)> {
        let constant = |value: &Object| value.expr(Angle::Radians).ok()?.filter(Expr::is_constant);
        let (dimension, size) = match object {
            Object::Date(date) => {
                let moment = date.since(&Date::from_unix(0).ok()?).ok()?;
                let kind = if date.zone().is_some() { "a moment" } else { "a day" };
                return Some((kind.into(), Integer::from(moment).into()));
            }
            Object::Quantity(it) => {
                let Measure { size, dimension } = self.measure(&it.unit).ok()?;
                let zero = it.unit.zero_point().map_or_else(Expr::zero, Expr::from);
                let dimension = if dimension.is("rad") { Unit::default() } else { dimension };
                (dimension, constant(&it.value)?.plus(&zero).ok()?.times(&size).ok()?)
            }
            Object::Percentage(it) => (Unit::default(), constant(&it.fraction().ok()?)?),
            _ => (Unit::default(), constant(object)?),
        };
        let size = size.as_rational().map_or_else(|| size.clone().into(), Object::from);
        Some((dimension.to_string(), size))
    }

    /// A set without the second of `1_km` and `1000_m`. It cannot see that itself, since units may be the user's.
    pub(super) fn without_equal_measures(&self, object: Object) -> Result<Object> {
        let members = match &object {
            Object::Set(members) if members.iter().any(Object::is_measured) => members,
            _ => return Ok(object),
        };
        let (mut seen, mut kept) = (BTreeSet::new(), Vec::new());
        for member in members.iter() {
            crate::budget::poll()?;
            if self.common_measure(member).is_none_or(|measure| seen.insert(measure)) {
                kept.push(member.clone());
            }
        }
        Ok(Object::set(kept)?)
    }

    /// Warns of a bare `2025-05-31` outside a line as on paper.
    pub(super) fn warn_of_date(&self, formula: &str) -> Result<()> {
        let starts =
            formula.match_indices('-').filter_map(|(at, _)| formula.get(at.checked_sub(4)?..));
        let mut dates = starts.filter_map(|rest| Some(&rest[..syntax::date_length(rest)?]));
        match dates.next().filter(|_| self.is_at_top() && !formula.contains('"')) {
            Some(date) => self.send(Message::Warning(format!(
                "{date} is a subtraction here; the date is written date(\"{date}\")"
            ))),
            None => Ok(()),
        }
    }

    /// Advice for `5 km` in RPN, which pushes a number and a symbol.
    pub(super) fn unit_advice(&self, name: Name) -> Option<String> {
        let last = self.stack.objects().last().filter(|it| it.as_number().is_some())?;
        (self.is_mixed() && name.as_str().len() > 1 && self.unit_named(name.as_str()).is_some())
            .then(|| {
                format!(
                    "`{name}` was pushed as a symbol; a quantity is written {}_{name}",
                    self.show(last.clone())
                )
            })
    }
}
