//! Making data sets, and taking them apart.

use std::sync::Arc;

use super::{Data, Which, complete, many, one_or_all, place, spelling};
use crate::formats::workbook::Wanted;
use crate::formats::{self, file};
use crate::machine::{Count, Entries, Error, Machine, Result, Subject, Word, is, overload};
use crate::object::dataset::{Builder, Cell, Column, Dataset};
use crate::object::{Matrix, Object};
use crate::render::caption::size;
use crate::words::remarks::heard;
use crate::words::workspace::objects::type_word;

pub static SUBJECT: Subject = Subject {
    title: "Data sets",
    words: &[
        Word::command("importdata", "Read a table with its header: CSV, aligned text, JSON records or a workbook's first sheet")
            .added()
            .leaves("data")
            .with_effects()
            .does(&[overload!(|m, path: Arc<str>| imported(m, &path, Wanted::First))])
            .examples(&[("\"n,p\\n2,\\n4,1.5\" \"sales.txt\" export \"sales.txt\" importdata", r#"dataset(("n", "p"), ((2, undefined), (4, 1.5)))"#)])
            .synonyms("readcsv, readtable, readdata")
            .topics("open spreadsheet, load table, csv, excel, xlsx, data frame"),
        Word::command("importsheet", "Read a sheet of an xlsx, xls or ods workbook, by its name or number")
            .added()
            .leaves("data")
            .with_effects()
            .does(&[
                overload!(|m, path: Arc<str>, sheet: Arc<str>| imported(m, &path, Wanted::Named(&sheet))),
                overload!(|m, path: Arc<str>, sheet: Count| imported(m, &path, Wanted::Numbered(sheet.0))),
            ])
            .examples(&[("(x,) [1.5] dataset \"book.xlsx\" export \"book.xlsx\" 1 importsheet", r#"dataset(("x",), ((1.5,),))"#)])
            .topics("open spreadsheet, excel, tab of a workbook"),
        Word::computes("dataset", "A data set from the names of its columns and its rows; `undefined` is a missing value")
            .noun()
            .does(&[
                overload!(|m, names: Entries, rows: Entries| made(m, &names.0, &Vec::from_iter(rows.0.iter().map(one_or_all)))),
                overload!(|m, names: Entries, rows: Arc<Matrix>| made(m, &names.0, &Vec::from_iter(rows.rows()))),
            ])
            .examples(&[("(x, y) [[1 2] [3 4]] dataset", r#"dataset(("x", "y"), ((1, 2), (3, 4)))"#)])
            .synonyms("dataframe")
            .topics("make a table, named columns"),
        Word::computes("columns", "The names of a data set's columns")
            .noun()
            .suits(&[(is::dataset, 6)])
            .does(&[overload!(|m, data: Data| {
                tell_size(m, &data);
                Ok(Object::tuple(data.header())?)
            })])
            .examples(&[("(x, y) [[1 2]] dataset columns", r#"("x", "y")"#)])
            .synonyms("colnames")
            .topics("header, headings, fields"),
        Word::computes("rows", "The number of a data set's rows, without its header")
            .does(&[overload!(|m, data: Data| Ok(tell_size(m, &data)[0]))])
            .examples(&[("(x, y) [[1 2]] dataset rows", "1")]),
        Word::computes("cols", "The number of a data set's columns")
            .does(&[overload!(|m, data: Data| Ok(tell_size(m, &data)[1]))])
            .examples(&[("(x, y) [[1 2]] dataset cols", "2")]),
        Word::computes("size", "The numbers of a data set's rows and columns")
            .does(&[overload!(|m, data: Data| Ok(Object::tuple(tell_size(m, &data).map(Object::from))?))])
            .examples(&[("(x, y) [[1 2]] dataset size", "(1, 2)")]),
        Word::computes("col", "A column of a data set, by its name or number; a missing value is `undefined`")
            .suits(&[(is::dataset, 8)])
            .does(&[overload!(|m, data: Data, column: Which| {
                let place = place(&data, &column.0)?;
                let (name, column) = (&data.names()[place], &data.columns()[place]);
                m.say(|m| format!(
                    "Column {} is {}. It has {}, of which {} missing.",
                    place + 1, m.show(name.clone()), many(column.rows(), "cell"), column.missing()
                ));
                Ok(column.vector()?)
            })])
            .examples(&[("(x, y) [[1 2] [3 4]] dataset \"y\" col", "[2, 4]")]),
        Word::computes("row", "A row of a data set, as a tuple")
            .does(&[overload!(|m, data: Data, number: Count| {
                let [rows, _] = tell_size(m, &data);
                match number.0 {
                    number if (1..=rows).contains(&number) => Ok(Object::tuple(data.row(number - 1))?),
                    _ => Err(Error::new(format!("there is no such row; the data set has {}, counted from 1", many(rows, "row")))),
                }
            })])
            .examples(&[("(x, y) [[1 2] [3 4]] dataset 2 row", "(3, 4)")]),
        Word::computes("tomatrix", "The cells of a data set as a matrix, without the rows in which a value is missing")
            .added()
            .suits(&[(is::dataset, 3)])
            .does(&[overload!(|m, data: Data| {
                m.say(|_| "The header is left out, and each row stays a row.");
                let data = complete(m, &data)?;
                crate::budget::Limit::Entries.check(data.rows() * data.columns().len())?;
                if data.rows() == 0 {
                    return Err(Error::new("there is no row without a missing value, and a matrix needs one"));
                }
                Ok(Object::from(Matrix::new(data.columns().len(), (0..data.rows()).flat_map(|row| data.row(row)))?))
            })])
            .examples(&[("(x, y) ((1, 2), (3, undefined)) dataset tomatrix", "[[1, 2]]")])
            .topics("data set to matrix, array, values"),
        Word::computes("ismissing", "Whether a value is missing; for use in the formulas of `filter` and `addcol`")
            .added()
            .does(&[overload!(|m, value: Object| {
                m.say(|_| "A missing value is written `undefined`.");
                Ok(Cell::of(&value).is_missing())
            })])
            .on_forms()
            .examples(&[("undefined ismissing", "true")])
            .synonyms("isna, isnull")
            .topics("empty cell, gap"),
        type_word!("Dataset", "The type of data sets").added().topics("kind, table"),
    ],
};

pub fn imported(machine: &mut Machine, path: &str, sheet: Wanted) -> Result<Object> {
    let path = file::path(path);
    Ok(heard(machine, Some(&path), Ok(formats::data::import(&path, sheet)?))?.into())
}

fn tell_size(machine: &mut Machine, data: &Dataset) -> [usize; 2] {
    machine.say(|_| format!("The data set has {} below its header.", size(data)));
    [data.rows(), data.columns().len()]
}

fn made(machine: &mut Machine, names: &[Object], rows: &[&[Object]]) -> Result<Object> {
    if let Some(place) = rows.iter().position(|row| row.len() != names.len()) {
        let (found, wanted) = (many(rows[place].len(), "cell"), many(names.len(), "name"));
        return Err(Error::new(format!(
            "row {} has {found}, but the header has {wanted}",
            place + 1
        )));
    }
    let mut columns: Vec<(Arc<str>, Column)> = Vec::new();
    for (place, name) in names.iter().enumerate() {
        let name = spelling(name).ok_or_else(|| {
            Error::new(format!(
                "a column's name must be a text, but got {}",
                machine.describe(name)
            ))
        })?;
        let mut builder = Builder::default();
        for row in rows {
            crate::budget::poll()?;
            builder.push(Cell::of(&row[place]))?;
        }
        columns.push((name.into(), builder.finish()));
    }
    let data = Dataset::new(columns)?;
    tell_size(machine, &data);
    Ok(data.into())
}
