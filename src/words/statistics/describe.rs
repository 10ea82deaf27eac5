//! A summary of each column.

use crate::machine::{Entries, Error, Machine, Result, Subject, Word, is, overload};
use crate::object::dataset::{Cell, Column, Content, Dataset};
use crate::object::{Object, Truth};
use crate::words::daily::with_unit;
use crate::words::data::{Data, orderable};
use crate::words::statistics::Values;

pub static SUBJECT: Subject = Subject {
    title: "Summaries of data",
    words: &[Word::computes(
        "describe",
        "For each column its type, count, missing values, mean, deviation, extremes and quartiles",
    )
    .noun()
    .suits(&[(is::dataset, 9), (is::data, 5)])
    .does(&[
        overload!(|m, data: Data| described(m, &data)),
        overload!(|m, values: Entries| described(
            m,
            &Dataset::new(vec![("values".into(), Column::of_list(&values.0)?)])?
        )),
    ])
    .examples(&[
        (
            "[1 2 3 undefined] describe 1 row",
            r#"("values", "number", 3, 1, 2, 1, 1, 1.5, 2, 2.5, 3)"#,
        ),
        ("[1 2] describe", "~\"median\""),
    ])
    .synonyms("summarize, summarise")
    .topics("summary statistics, overview, five numbers, quartiles")],
};

/// The mean, the deviation, the least, the quartiles and the greatest, as far as the type has them.
fn figures(machine: &mut Machine, column: &Column) -> Result<[Object; 7]> {
    let mut figures = [(); 7].map(|()| Object::from(Truth::Undefined));
    if column.content() == Content::Dates {
        let sorted = column.sorted()?;
        [figures[2], figures[6]] = [0, sorted.rows() - 1].map(|row| sorted.cell(row).object());
    } else if column.content().is_numeric() && orderable(machine, column).is_ok() {
        let values = Values::of_column(machine, &column.without_missing())?;
        for (place, figure) in figures.iter_mut().enumerate() {
            let (value, unit) = match place {
                0 => (values.sample.mean()?, values.unit.clone()),
                1 if values.count() < 2 => continue,
                1 => (values.sample.variance()?.sqrt()?, values.unit.of_differences()),
                _ => (values.quartile(place - 2)?, values.unit.clone()),
            };
            *figure = with_unit(machine.settle(value, true)?, &unit)?;
        }
    }
    Ok(figures)
}

fn described(machine: &mut Machine, data: &Dataset) -> Result<Object> {
    const HEADINGS: [&str; 11] =
        ["column", "type", "count", "missing", "mean", "stdev", "min", "q1", "median", "q3", "max"];
    let mut columns = HEADINGS.map(|_| crate::object::dataset::Builder::default());
    for (done, (name, column)) in data.names().iter().zip(data.columns()).enumerate() {
        crate::budget::progress(done, data.names().len())?;
        let counts = [column.rows() - column.missing(), column.missing()].map(Object::from);
        let figures = machine.unwatched(|machine| figures(machine, column))?;
        let texts = [Cell::Text(name), Cell::Text(column.content().name())];
        for (builder, cell) in columns
            .iter_mut()
            .zip(texts.into_iter().chain(counts.iter().chain(&figures).map(Cell::of)))
        {
            builder.push(cell)?;
        }
    }
    machine.say(|_| "Each column is summed up without its missing values, which are counted apart. Dates have only their extremes, and texts no figures.");
    machine.say(|_| "The deviation is the sample's, with n - 1. Quartile k lies k/4 of the way from the first of the sorted values to the last, between two neighbours in proportion, as with `quantile`.");
    Dataset::new(HEADINGS.into_iter().map(Into::into).zip(columns.map(|it| it.finish())).collect())
        .map(Object::from)
        .map_err(Error::from)
}
