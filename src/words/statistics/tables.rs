//! Data sets as the arguments of summaries and tests.

use super::values::{list_of, present};
use crate::machine::{Error, Machine, Result, listed};
use crate::object::dataset::{Column, Dataset};
use crate::object::{List, Object};
use crate::syntax::quote_text;
use crate::words::data::{complete as complete_rows, partition, warn};

/// The places of the columns that hold numbers or quantities, of which there must be one.
pub fn numeric_places(machine: &mut Machine, data: &Dataset) -> Result<Vec<usize>> {
    let (numeric, others): (Vec<usize>, Vec<usize>) =
        (0..data.names().len()).partition(|&place| data.columns()[place].content().is_numeric());
    if numeric.is_empty() {
        return Err(Error::new("no column of the data set holds numbers"));
    }
    if !others.is_empty() {
        let names = listed(others.iter().map(|&place| quote_text(&data.names()[place])), "and");
        warn(machine, format!("only columns of numbers count, and not {names}"))?;
    }
    Ok(numeric)
}

/// The running word on each column of numbers: its result if there is one column, and else a data set of them.
pub fn by_column(machine: &mut Machine, data: &Dataset, more: &[Object]) -> Result<Object> {
    let word = machine.running.ok_or_else(|| Error::new("needs a list"))?;
    let (mut names, mut results) = (Vec::new(), Vec::new());
    for place in numeric_places(machine, data)? {
        names.push(Object::Text(data.names()[place].clone()));
        results.push(machine.compute(word, [&[data.columns()[place].vector()?], more].concat())?);
    }
    machine.say(|m| {
        let names = listed(names.iter().map(|name| m.show(name.clone())), "and");
        format!("`{word}` is applied to the values in {names}. `col` takes a column out, and then `why` shows the working.")
    });
    if let [only] = &results[..] {
        return Ok(only.clone());
    }
    let columns =
        vec![("column".into(), Column::of(&names)?), (word.as_str().into(), Column::of(&results)?)];
    Ok(Dataset::new(columns)?.into())
}

/// The values of one column, for each value of another.
pub fn keyed_groups(
    machine: &mut Machine,
    data: &Dataset,
    key: usize,
    values: usize,
) -> Result<Vec<List>> {
    if key == values {
        return Err(Error::new("needs one column for the groups and another for the values"));
    }
    let pair = complete_rows(machine, &data.select(&[key, values])?)?;
    let [key, values] = [0, 1].map(|place| quote_text(&pair.names()[place]));
    machine.say(|_| format!("The values of {values} are grouped by {key}."));
    let groups = partition(machine, &[&pair.columns()[0]])?;
    groups.iter().map(|rows| list_of(&pair.columns()[1].pick(rows))).collect()
}

/// A column of labels beside one of values gives groups, and so do several columns of values.
pub fn groups(machine: &mut Machine, data: &Dataset) -> Result<Vec<List>> {
    if let [first, second] = data.columns()
        && first.content().is_numeric() != second.content().is_numeric()
    {
        let values = usize::from(second.content().is_numeric());
        return keyed_groups(machine, data, 1 - values, values);
    }
    let places = numeric_places(machine, data)?;
    warn(
        machine,
        "each column of numbers is taken as a group; `anovaby` groups one column by another".into(),
    )?;
    let own = |&place: &usize| present(machine, &list_of(&data.columns()[place])?);
    places.iter().map(own).collect()
}

/// A table of counts, row by row, and its width: the columns of numbers, or how often each pair of labels occurs.
pub fn counts(machine: &mut Machine, data: &Dataset) -> Result<(List, usize)> {
    if data.columns().len() == 2 && !data.columns().iter().any(|it| it.content().is_numeric()) {
        let data = complete_rows(machine, data)?;
        let (rows, columns) = (
            partition(machine, &[&data.columns()[0]])?,
            partition(machine, &[&data.columns()[1]])?,
        );
        crate::budget::Limit::Entries.check(rows.len().saturating_mul(columns.len()))?;
        let (mut class, mut cells) =
            (vec![0; data.rows()], vec![0usize; rows.len() * columns.len()]);
        for (number, cases) in columns.iter().enumerate() {
            cases.iter().for_each(|&case| class[case] = number);
        }
        for (number, cases) in rows.iter().enumerate() {
            cases.iter().for_each(|&case| cells[number * columns.len() + class[case]] += 1);
        }
        machine.say(|_| "Each row of the data set is a case. They are counted in a table, with the labels of the first column down and those of the second across.");
        return Ok((List::new(cells.into_iter().map(Object::from))?, columns.len()));
    }
    // A first column that names the rows is what such a table usually has.
    let is_labelled = data.columns().len() > 1 && !data.columns()[0].content().is_numeric();
    if is_labelled && partition(machine, &[&data.columns()[0]])?.len() < data.rows() {
        return Err(Error::new(
            "the labels repeat, so the rows are no table of counts; for cases make both columns labels, as `'h = 1' \"h\" addcol` does, and for counts add them up with `groupby`",
        ));
    }
    if !is_labelled && data.columns().len() == 2 {
        warn(machine, "the numbers are taken as counts, and not as the codes of cases".into())?;
    }
    let data = data.select(&Vec::from_iter(usize::from(is_labelled)..data.columns().len()))?;
    Ok((List::new((0..data.rows()).flat_map(|row| data.row(row)))?, data.columns().len()))
}
