//! What is to be fitted: a table, a model and its parameters, read from the arguments of a word.

use super::rows::Rows;
use crate::machine::{Argument, Error, Machine, Result, argument, counted};
use crate::math::Name;
use crate::math::expr::{Constant, Expr, Node};
use crate::math::statistics::fit::{self, Fit, Table, Wishes};
use crate::object::{Formula, Object};
use crate::syntax::Op;
use crate::words::intervals::resolved;

/// One name, or a list that should hold names.
pub struct Names(Vec<Object>);

argument!(Names, "a name or a list of names", 3, it if it.as_formula().is_some() || it.entries().is_some()
    => Names(it.entries().map_or_else(|| vec![it.clone()], <[Object]>::to_vec)));

impl Names {
    pub fn read(&self, machine: &Machine, what: &str) -> Result<Vec<Name>> {
        let name = |entry: &Object| match (entry.as_symbol(), entry.expr(machine.angle())?) {
            (Some(name), _) => Ok(name),
            (_, Some(it)) if matches!(it.node(), Node::Constant(Constant::E)) => Ok("e".into()),
            _ => Err(Error::new(format!(
                "needs names for the {what}, but got {}; quote a name that has a value",
                machine.describe(entry)
            ))),
        };
        match self.0.is_empty() {
            true => Err(Error::new(format!("needs at least one name for the {what}"))),
            false => self.0.iter().map(name).collect(),
        }
    }
}

pub struct Problem {
    pub table: Table,
    pub model: Expr,
    pub parameters: Vec<Name>,
    pub wishes: Wishes,
}

impl Problem {
    pub fn read(
        machine: &mut Machine,
        data: &Rows,
        model: &Formula,
        variables: &Names,
        parameters: &Names,
    ) -> Result<Self> {
        let (variables, parameters) =
            (variables.read(machine, "variables")?, parameters.read(machine, "parameters")?);
        let names = [&variables[..], &parameters].concat();
        if let Some(place) = (0..names.len()).find(|&place| names[..place].contains(&names[place]))
        {
            return Err(Error::new(format!("`{}` is named twice", names[place])));
        }
        let typed = model.tree(machine.angle());
        let (response, body) = match typed.operands(Op::Equal) {
            Some((left, right)) if left.as_name().is_some_and(|name| !names.contains(&name)) => {
                (left.as_name(), right)
            }
            _ => (None, &typed),
        };
        let mut formula = Object::quoted(resolved(machine, body, &names)?)?;
        let is_decimal = model.has_decimal() || formula.has_decimal();
        for &name in &names {
            formula = formula.with_symbol(name, name)?;
        }
        let model = Expr::take(&formula, machine)?;
        if let Some(name) = parameters.iter().find(|&&name| model.is_free_of(name)) {
            return Err(Error::new(format!("the model does not depend on the parameter `{name}`")));
        }
        if let Some(name) = model.symbols().into_iter().find(|name| !names.contains(name)) {
            return Err(Error::new(format!(
                "the model holds `{name}`, which is neither a variable nor a parameter"
            )));
        }
        let (table, has_decimal) = data.chosen(&variables, response)?.table(machine, &variables)?;
        enough_rows(table.rows(), parameters.len())?;
        Ok(Self { table, model, parameters, wishes: wishes(machine, is_decimal || has_decimal) })
    }

    pub fn solve_linear(&self, parts: &[Expr]) -> Result<Fit> {
        let (terms, offset) = (&parts[..self.parameters.len()], &parts[self.parameters.len()]);
        fit::linear(&self.table, terms, offset, self.wishes)?.ok_or_else(|| {
            Error::new("the data do not determine the parameters: on these rows, one term of the model cannot be told from a combination of the others")
        })
    }
}

pub fn wishes(machine: &Machine, is_decimal: bool) -> Wishes {
    Wishes {
        digits: machine.modes.style.digits_needed(),
        is_decimal,
        with_quality: machine.is_watched(),
    }
}

pub fn enough_rows(rows: usize, parameters: usize) -> Result<()> {
    if rows < parameters {
        return Err(Error::new(format!(
            "{} cannot determine {}",
            counted(rows, "row"),
            counted(parameters, "parameter")
        )));
    }
    Ok(())
}
