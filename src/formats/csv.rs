//! Matrices as CSV and TSV.

use super::table::records::Delimiter;
use super::table::{Table, cell};
use crate::budget::{self, Limit};
use crate::formats::{Error, Format, Reading, Result, excerpt, graphs};
use crate::object::{Matrix, Object};
use crate::render::Style;

pub static FORMATS: &[&Format] = &[
    &Format {
        name: "csv",
        extensions: &["csv"],
        decode: Some(|text| read(text, Delimiter::COMMA)),
        encode: Some(|object, style| write(object, ',', style)),
    },
    &Format {
        name: "tsv",
        extensions: &["tsv", "tab"],
        decode: Some(|text| read(text, Delimiter::TAB)),
        encode: Some(|object, style| write(object, '\t', style)),
    },
];

fn read(text: &str, natural: Delimiter) -> Result<Reading> {
    let Reading { value: table, mut remarks } = Table::find(text, natural)?;
    let mut columns = Vec::new();
    for column in &table.columns {
        match table.name(column.place) {
            Some(name) if column.filled == 0 && table.height > 1 => {
                remarks.overall(format_args!(
                    "the column {} is empty, and is passed over",
                    excerpt(name)
                ));
            }
            _ => columns.push(column),
        }
    }
    let count = table.height.saturating_mul(columns.len());
    Limit::Entries.check(count)?;
    let mut entries = Vec::with_capacity(count);
    table.each_row(|row| {
        for column in &columns {
            let entry = row.cells.get(column.place).map_or(Ok(None), |cell| column.read(cell));
            let gap = || format!("column {} is empty, and a matrix has no gaps; `importdata` or the format \"data\" reads a table with missing values", column.place + 1);
            entries.push(
                entry.and_then(|it| it.ok_or_else(gap)).map_err(|reason| row.refuse(reason))?,
            );
        }
        Ok(())
    })?;
    Ok(remarks.on(Matrix::new(columns.len(), entries)?.into()))
}

/// A vector or a tuple of scalars is one row, and a collection of collections a row each.
fn write(object: &Object, delimiter: char, style: &Style) -> Result<Vec<u8>> {
    let rows: Vec<&[Object]> = match (object, object.entries()) {
        (Object::Graph(graph), _) => {
            return graphs::edge_list::for_spreadsheet(graph, delimiter, style);
        }
        (Object::Dataset(data), _) => return super::table::dataset::write(data, delimiter, style),
        (Object::Matrix(matrix), _) => matrix.rows().collect(),
        (_, Some(entries)) => entries
            .iter()
            .map(Object::entries)
            .collect::<Option<_>>()
            .unwrap_or_else(|| vec![entries]),
        _ => return Err(Error::cannot_hold("CSV", object)),
    };
    let mut text = String::new();
    for row in rows {
        budget::poll()?;
        let cells =
            row.iter().map(|entry| cell::write(entry, style)).collect::<Result<Vec<_>>>()?;
        text += &cells.join(&delimiter.to_string());
        text.push('\n');
    }
    Ok(text.into_bytes())
}
