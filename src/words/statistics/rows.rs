//! The table that a model is fitted to: a column for each variable, and last the response.

use std::sync::Arc;

use super::tables::numeric_places;
use super::values::list_of;
use super::values::{Values, complete};
use crate::machine::{Argument, Error, Kind, Machine, Result, counted, listed};
use crate::math::Name;
use crate::math::statistics::fit::Table;
use crate::object::dataset::{Content, Dataset};
use crate::object::{List, Matrix, Object};
use crate::syntax::quote_text;
use crate::words::data::{named, warn};

#[derive(Clone)]
pub enum Rows {
    Plain(Arc<Matrix>),
    Named(Arc<Dataset>),
}

impl Argument for Rows {
    const KIND: Kind = Kind {
        description: "a matrix or a data set",
        accepts: |object| matches!(object, Object::Matrix(_) | Object::Dataset(_)),
        specificity: 4,
    };

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        match object {
            Object::Dataset(data) => Ok(Self::Named(data.clone())),
            _ => Argument::take(object, machine).map(Self::Plain),
        }
    }
}

impl Rows {
    pub fn width(&self) -> usize {
        match self {
            Self::Plain(matrix) => matrix.columns(),
            Self::Named(data) => data.columns().len(),
        }
    }

    pub fn height(&self) -> usize {
        match self {
            Self::Plain(matrix) => matrix.rows().len(),
            Self::Named(data) => data.rows(),
        }
    }

    fn column(&self, place: usize) -> Result<List> {
        match self {
            Self::Plain(matrix) => Ok(List::new(matrix.rows().map(|row| row[place].clone()))?),
            Self::Named(data) => list_of(&data.columns()[place]),
        }
    }

    /// Without the columns that hold no numbers.
    pub fn numeric(&self, machine: &mut Machine) -> Result<Self> {
        let Self::Named(data) = self else { return Ok(self.clone()) };
        if let Some((name, column)) = data.names().last().zip(data.columns().last())
            && column.content() == Content::Mixed
        {
            let name = quote_text(name);
            return Err(Error::new(format!(
                "the last column, {name}, is the response, but has texts among its numbers"
            )));
        }
        let data = data.select(&numeric_places(machine, data)?)?;
        if named(&data, "x").is_some_and(|place| place + 1 == data.columns().len()) {
            warn(
                machine,
                "the last column is the response, though it is called x; `select` sets the order"
                    .into(),
            )?;
        }
        Ok(Self::Named(data.into()))
    }

    /// The columns that the variables and the response name. Where they name none, the order counts.
    pub fn chosen(&self, variables: &[Name], response: Option<Name>) -> Result<Self> {
        let Self::Named(data) = self else { return Ok(self.clone()) };
        let find = |name: &Name| named(data, name.as_str());
        let no_column = |name: &Name| {
            let names = listed(data.names().iter().map(|name| quote_text(name)), "and");
            Error::new(format!("there is no column for `{name}`; the data set has {names}"))
        };
        if let Some(name) =
            response.filter(|it| find(it).is_none() && self.width() > variables.len() + 1)
        {
            return Err(no_column(&name));
        }
        let last = response.as_ref().and_then(find).unwrap_or(self.width() - 1);
        if let Some(name) = variables.iter().find(|name| find(name) == Some(last)) {
            return Err(Error::new(format!(
                "`{name}` is the last column, which is the response; name another with a model such as 'y = a*{name}'"
            )));
        }
        let others = Vec::from_iter((0..self.width()).filter(|&place| place != last));
        let agrees = |(name, &place): (&Name, &usize)| find(name).is_none_or(|own| own == place);
        let mut places = match variables.iter().find(|name| find(name).is_none()) {
            None => variables.iter().filter_map(find).collect(),
            Some(_)
                if others.len() == variables.len() && variables.iter().zip(&others).all(agrees) =>
            {
                others
            }
            Some(name) => return Err(no_column(name)),
        };
        places.push(last);
        Ok(Self::Named(data.select(&places)?.into()))
    }

    /// The table without its incomplete rows, and whether it asks for decimals.
    pub fn table(&self, machine: &mut Machine, variables: &[Name]) -> Result<(Table, bool)> {
        if self.width() != variables.len() + 1 {
            return Err(Error::new(format!(
                "needs a column for {} and a last one for the response, but the data have {}",
                listed(variables.iter().map(|name| format!("`{name}`")), "and"),
                counted(self.width(), "column")
            )));
        }
        let role = |place: usize| {
            variables.get(place).map_or("the response".into(), |name| format!("`{name}`"))
        };
        if let Self::Named(data) = self {
            let roles = data
                .names()
                .iter()
                .enumerate()
                .map(|(place, name)| format!("{} is {}", quote_text(name), role(place)));
            machine.say(|_| format!("The column {}.", listed(roles, "and")));
        }
        let columns =
            (0..self.width()).map(|place| self.column(place)).collect::<Result<Vec<_>>>()?;
        let (lists, row_numbers) = complete(machine, &columns)?;
        let (mut samples, mut is_decimal) = (Vec::new(), false);
        for (place, list) in lists.iter().enumerate() {
            let values = Values::of_complete(machine, list)?;
            values.refuse_complex(machine)?;
            let is_held =
                |name: &&Name| values.sample.irregular().iter().any(|it| !it.is_free_of(**name));
            if let Some(name) = variables.iter().find(is_held) {
                return Err(Error::new(format!(
                    "the data hold `{name}`, which is a variable of the model"
                )));
            }
            if !values.unit.is_one() {
                warn(
                    machine,
                    format!(
                        "{} counts in {}, and the result is in plain numbers",
                        role(place),
                        values.unit
                    ),
                )?;
            }
            is_decimal |= values.is_decimal;
            samples.push(values.sample);
        }
        let response = samples.pop().ok_or_else(|| Error::new("needs data"))?;
        let variables = variables.iter().copied().zip(samples).collect();
        Ok((Table { variables, response, row_numbers }, is_decimal))
    }
}
