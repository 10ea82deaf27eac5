//! Reading lists as samples: missing values are passed over aloud, and quantities are taken in one unit.

use super::figure;

use crate::budget;
use crate::machine::{Argument, Error, Kind, Machine, Result, counted};
use crate::math::daily::unit::Unit;
use crate::math::expr::{Condition, Expr, Relation};
use crate::math::number::Integer;
use crate::math::statistics::Sample;
use crate::object::dataset::{Cell, Column};
use crate::object::{List, Object, Truth};
use crate::words::daily::{in_one_unit, with_unit};
use crate::words::data::{many, warn};

pub struct Values {
    pub sample: Sample,
    pub is_decimal: bool,
    pub unit: Unit,
}

/// A number or a percentage. That it lies from 0 to 1 is checked when it is read.
pub struct Chance(pub Object);

impl Argument for Chance {
    const KIND: Kind = Kind {
        description: "a number from 0 to 1",
        accepts: |object| object.is_scalar() || matches!(object, Object::Percentage(_)),
        specificity: 2,
    };

    fn take(object: &Object, _: &Machine) -> Result<Self> {
        Ok(Self(if let Object::Percentage(it) = object { it.fraction()? } else { object.clone() }))
    }
}

impl Chance {
    pub fn value(&self, machine: &Machine) -> Result<Expr> {
        let p = Expr::take(&self.0, machine)?;
        let fails = |gap: Expr| Condition(gap, Relation::AtLeast).decide().map(|it| it.is_no());
        if p.infinite_sign().is_some()
            || p.is_complex_constant()
            || fails(p.clone())?
            || fails(Expr::one().minus(&p)?)?
        {
            let shown = machine.show(self.0.clone());
            return Err(Error::new(format!(
                "needs a share from 0 to 1, such as 0.95 or 95%, but got {shown}"
            )));
        }
        Ok(p)
    }
}

pub fn is_missing(entry: &Object) -> bool {
    matches!(entry, Object::Truth(Truth::Undefined))
}

/// The lists without the places where one of them lacks a value, and those that remain, from 1, if any was dropped.
/// A packed list stays packed.
pub fn complete(machine: &mut Machine, lists: &[List]) -> Result<(Vec<List>, Vec<usize>)> {
    let length = |list: &List| list.column().map_or_else(|| list.len(), Column::rows);
    let count = lists.first().map_or(0, length);
    if let Some(other) = lists.iter().map(length).find(|&other| other != count) {
        return Err(Error::new(format!(
            "needs lists of one length, but got {count} and {other} values"
        )));
    }
    let has_gap = |list: &List| {
        list.column().map_or_else(|| list.iter().any(is_missing), |it| it.missing() > 0)
    };
    if !lists.iter().any(has_gap) {
        return Ok((lists.to_vec(), Vec::new()));
    }
    let lacks = |list: &List, row: usize| {
        list.column().map_or_else(|| is_missing(&list[row]), |it| it.cell(row).is_missing())
    };
    let kept = Vec::from_iter((0..count).filter(|&row| !lists.iter().any(|list| lacks(list, row))));
    let dropped = count - kept.len();
    let what = match lists.len() {
        1 => many(dropped, "missing value"),
        _ => format!("{} with a missing value", many(dropped, "row")),
    };
    warn(machine, format!("{what} {} passed over", if dropped == 1 { "is" } else { "are" }))?;
    let picked = lists.iter().map(|list| match list.column() {
        Some(column) => list_of(&column.pick(&kept)),
        None => Ok(List::new(kept.iter().map(|&row| list[row].clone()))?),
    });
    Ok((picked.collect::<Result<_>>()?, kept.iter().map(|row| row + 1).collect()))
}

/// The values that are not missing.
pub fn present(machine: &mut Machine, list: &List) -> Result<List> {
    Ok(complete(machine, std::slice::from_ref(list))?.0.remove(0))
}

/// Packed numbers over one power of ten, and whether one is a decimal.
fn packed(column: &Column) -> Result<Option<(Sample, bool)>> {
    let (mut least, mut is_decimal) = (0, false);
    for cell in column.cells() {
        let Some((_, exponent)) = cell.digits() else { return Ok(None) };
        (least, is_decimal) =
            (least.min(exponent), is_decimal || matches!(cell, Cell::Decimal(..)));
    }
    let (mut powers, mut numerators) = (vec![Integer::ONE], Vec::with_capacity(column.rows()));
    for (digits, exponent) in column.cells().filter_map(Cell::digits) {
        let shift = usize::from(exponent.abs_diff(least));
        while powers.len() <= shift {
            powers.push(&powers[powers.len() - 1] * Integer::from(10));
        }
        numerators.push(Integer::from(digits) * &powers[shift]);
    }
    let shared = Integer::from(10).pow(least.unsigned_abs().into())?;
    Ok(Some((Sample::Fractions(numerators, shared), is_decimal)))
}

impl Values {
    /// At least so many values that are not missing.
    pub fn read(machine: &mut Machine, list: &List, least: usize) -> Result<Self> {
        let [values] = Self::paired(machine, [list], least)?;
        Ok(values)
    }

    /// Lists of one length, whose entries belong together.
    pub fn paired<const N: usize>(
        machine: &mut Machine,
        lists: [&List; N],
        least: usize,
    ) -> Result<[Self; N]> {
        let (lists, _) = complete(machine, &lists.map(List::clone))?;
        let all = lists.iter().map(|list| Self::of_complete(machine, list)?.at_least(least));
        all.collect::<Result<Vec<_>>>()?.try_into().map_err(|_| Error::new("needs lists"))
    }

    /// A column without missing values.
    pub fn of_column(machine: &mut Machine, column: &Column) -> Result<Self> {
        Self::of_complete(machine, &list_of(column)?)
    }

    pub fn of_complete(machine: &mut Machine, list: &List) -> Result<Self> {
        if let Some((sample, is_decimal)) = list.column().map(packed).transpose()?.flatten() {
            return Ok(Self { sample, is_decimal, unit: Unit::default() });
        }
        let is_measured =
            |entry: &Object| matches!(entry, Object::Quantity(_) | Object::Percentage(_));
        let (converted, unit) = match list.iter().any(is_measured) {
            true => in_one_unit(machine, list).map(|(values, unit)| (Some(values), unit))?,
            false => (None, Unit::default()),
        };
        let entries = converted.as_deref().unwrap_or(list);
        let value =
            |entry| budget::poll().map_err(Error::from).and_then(|()| Expr::take(entry, machine));
        let sample = match Sample::of_numbers(entries.len(), &|place| entries[place].as_number())? {
            Some(fractions) => fractions,
            None => Sample::Formulas(entries.iter().map(value).collect::<Result<_>>()?),
        };
        Ok(Self { sample, is_decimal: entries.iter().any(Object::has_decimal), unit })
    }

    pub fn count(&self) -> usize {
        self.sample.count()
    }

    /// The value so many quarters of the way through real values, as a decimal if they are.
    pub fn quartile(&self, quarters: usize) -> Result<Expr> {
        let value = self.sample.quantile(&Expr::ratio(quarters as i64, 4))?.value;
        Ok(value.as_number().map_or(value.clone(), |it| it.with_decimal(self.is_decimal).into()))
    }

    pub fn at_least(self, least: usize) -> Result<Self> {
        match self.count() {
            count if count < least => Err(Error::new(format!(
                "needs at least {}, but got {count}",
                counted(least, "value")
            ))),
            _ => Ok(self),
        }
    }

    /// Refuses what is not a real number. The purpose ends the phrase "needs real numbers".
    pub fn require_real(&self, machine: &Machine, purpose: &str) -> Result<()> {
        match self.sample.irregular().iter().find(|it| !it.is_constant() || !it.is_proved_real()) {
            Some(odd) => Err(Error::new(format!(
                "needs real numbers{purpose}, but got {}",
                machine.show(odd.clone())
            ))),
            None => Ok(()),
        }
    }

    /// The same, but symbols may stand for real numbers.
    pub fn refuse_complex(&self, machine: &Machine) -> Result<()> {
        match self.sample.irregular().iter().find(|it| it.any(&Expr::is_complex_constant)) {
            Some(odd) => {
                Err(Error::new(format!("needs real values, but got {}", machine.show(odd.clone()))))
            }
            None => Ok(()),
        }
    }

    /// The values in the unit of others.
    pub fn in_unit_of(self, machine: &mut Machine, other: &Self) -> Result<Self> {
        if self.unit == other.unit {
            return Ok(self);
        }
        let mut entries = vec![with_unit(1i64.into(), &other.unit)?];
        for value in self.sample.formulas()?.iter() {
            entries.push(with_unit(value.clone().into(), &self.unit)?);
        }
        let (converted, unit) = in_one_unit(machine, &entries)?;
        Ok(Self { unit, ..Self::of_complete(machine, &List::new(converted.into_iter().skip(1))?)? })
    }

    /// A value that comes from these, for use in a sentence.
    pub fn show(&self, machine: &Machine, value: &Expr) -> String {
        if self.is_decimal { figure(machine, value) } else { machine.show(value.clone()) }
    }

    pub fn result(&self, machine: &mut Machine, value: Expr, unit: &Unit) -> Result<Object> {
        with_unit(machine.settle(value, self.is_decimal)?, unit)
    }
}

pub fn list_of(column: &Column) -> Result<List> {
    column.vector()?.list().cloned().ok_or_else(|| Error::new("needs a column"))
}
