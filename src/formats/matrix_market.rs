//! NIST's Matrix Market: a banner, a line with the size, and the entries, by columns or with their places.

use super::graphs::edges::{Edges, Reversal};
use super::graphs::names::{number, spelled};
use super::{Error, Format, Reading, Remarks, Result, excerpt};
use crate::budget::{self, Limit};
use crate::math::number::Number;
use crate::object::graph::{Graph, Labels};
use crate::object::{Matrix, Object};
use crate::render::Style;

pub static FORMAT: Format =
    Format { name: "mtx", extensions: &["mtx", "mm"], decode: Some(matrix), encode: Some(encode) };

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Field {
    /// Only the places are given.
    Pattern,
    Integer,
    Real,
    Complex,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

const LAYOUTS: [(&str, bool); 2] = [("array", false), ("coordinate", true)];
const FIELDS: [(&str, Field); 6] = [
    ("pattern", Field::Pattern),
    ("integer", Field::Integer),
    ("real", Field::Real),
    ("complex", Field::Complex),
    ("double", Field::Real),
    ("unsigned-integer", Field::Integer),
];
const SYMMETRIES: [(&str, Symmetry); 4] = [
    ("general", Symmetry::General),
    ("symmetric", Symmetry::Symmetric),
    ("skew-symmetric", Symmetry::Skew),
    ("hermitian", Symmetry::Hermitian),
];

impl Symmetry {
    /// The entry across the diagonal, if the file leaves it out.
    fn mirrored(self, value: &Number) -> Result<Option<Number>> {
        Ok(match self {
            Self::General => None,
            Self::Symmetric => Some(value.clone()),
            Self::Skew => Some(value.negated()),
            Self::Hermitian => Some(complex(&value.parts().0, &value.parts().1.negated())?),
        })
    }

    /// The places of an array, in the order of the file.
    fn places(self, rows: usize, columns: usize) -> impl Iterator<Item = (usize, usize)> {
        let top = move |column| match self {
            Self::General => 0,
            Self::Skew => column + 1,
            Self::Symmetric | Self::Hermitian => column,
        };
        (0..columns).flat_map(move |column| (top(column)..rows).map(move |row| (row, column)))
    }
}

fn complex(re: &Number, im: &Number) -> Result<Number> {
    Ok(re.plus(&im.times(&Number::i())?)?)
}

struct Entry {
    line: usize,
    place: (usize, usize),
    value: Number,
}

struct File {
    rows: usize,
    columns: usize,
    is_sparse: bool,
    symmetry: Symmetry,
    /// As listed, with places from 0.
    entries: Vec<Entry>,
}

/// Some collections write the banner with one `%`.
pub fn has_banner(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with('%')
        && text
            .trim_start_matches(['%', ' '])
            .get(..12)
            .is_some_and(|it| it.eq_ignore_ascii_case("MatrixMarket"))
}

fn choice<T: Copy>(line: usize, word: &str, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    found.map(|it| it.1).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|it| it.0));
        Error::AtLine(line, format!("{} is not one of {}", excerpt(word), names.join(", ")))
    })
}

impl File {
    fn read(text: &str) -> Result<Self> {
        let mut lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty());
        // The banner says how the entries are laid out.
        let (banner, first) = lines.next().unwrap_or(("", 1));
        let words = Vec::from_iter(banner.trim_start_matches(['%', ' ']).split_whitespace());
        let (true, &[_, object, layout, field, symmetry]) = (has_banner(banner), &words[..]) else {
            return Err(Error::AtLine(
                first,
                "the first line must read like `%%MatrixMarket matrix coordinate real general`"
                    .into(),
            ));
        };
        choice(first, object, &[("matrix", ())])?;
        let (is_sparse, field) = (choice(first, layout, &LAYOUTS)?, choice(first, field, &FIELDS)?);
        let symmetry = choice(first, symmetry, &SYMMETRIES)?;
        if field == Field::Pattern && !is_sparse {
            return Err(Error::AtLine(first, "a pattern needs the layout `coordinate`".into()));
        }

        // The first line that is no comment gives the size.
        let mut lines = lines.filter(|(line, _)| !line.starts_with('%'));
        let (size, size_line) = lines.next().unwrap_or(("", first + 1));
        let counts: Option<Vec<usize>> =
            size.split_whitespace().map(|word| word.parse().ok()).collect();
        let refuse = |reason: String| Err(Error::AtLine(size_line, reason));
        let (rows, columns, announced) = match (counts.as_deref(), is_sparse) {
            (Some(&[0, ..] | &[_, 0, ..]), _) => {
                return refuse("a matrix needs at least one entry".into());
            }
            (Some(&[rows, columns, count]), true) => (rows, columns, count),
            (Some(&[rows, columns]), false) => {
                Limit::Entries.check(rows.saturating_mul(columns))?;
                (rows, columns, symmetry.places(rows, columns).count())
            }
            (_, true) => return refuse("expected the numbers of rows, columns and entries".into()),
            (_, false) => return refuse("expected the numbers of rows and columns".into()),
        };
        if symmetry != Symmetry::General && rows != columns {
            return refuse("only a square matrix can have a symmetry".into());
        }

        // Exactly the announced number of entries must follow.
        let mut file = Self { rows, columns, is_sparse, symmetry, entries: Vec::new() };
        let mut places = symmetry.places(rows, columns);
        for (text, line) in lines {
            budget::poll()?;
            if file.entries.len() == announced {
                return Err(Error::AtLine(
                    line,
                    format!("this is one entry more than the {announced} announced"),
                ));
            }
            let place = if is_sparse { None } else { places.next() };
            let (place, value) =
                file.entry(text, field, place).map_err(|reason| Error::AtLine(line, reason))?;
            file.entries.push(Entry { line, place, value });
            Limit::Entries.check(file.entries.len())?;
        }
        match file.entries.len() {
            found if found < announced => refuse(format!(
                "{announced} entries are announced, but the file ends after {found}"
            )),
            _ => Ok(file),
        }
    }

    fn entry(
        &self,
        text: &str,
        field: Field,
        place: Option<(usize, usize)>,
    ) -> Result<((usize, usize), Number), String> {
        let words = Vec::from_iter(text.split_whitespace());
        let index = |word: &str, count: usize| {
            let index = word.parse::<usize>().ok().filter(|index| (1..=count).contains(index));
            index
                .map(|index| index - 1)
                .ok_or_else(|| format!("{} is not a place from 1 to {count}", excerpt(word)))
        };
        let real = |word: &str| {
            let value = number(word).or_else(|| number(&word.replace(['d', 'D'], "e")));
            value.ok_or_else(|| format!("{} is not a number", excerpt(word)))
        };
        let (place, values) = match (place, &words[..]) {
            (Some(place), values) => (place, values),
            (None, [row, column, values @ ..]) => {
                ((index(row, self.rows)?, index(column, self.columns)?), values)
            }
            (None, _) => return Err("an entry starts with its row and its column".into()),
        };
        let value = match (field, values) {
            (Field::Pattern, []) => Number::ONE,
            (Field::Integer | Field::Real, [value]) => real(value)?,
            (Field::Complex, [re, im]) => {
                complex(&real(re)?, &real(im)?).map_err(|error| error.to_string())?
            }
            _ => {
                let (name, found) = (FIELDS[field as usize].0, values.len());
                return Err(format!(
                    "the banner says `{name}`, but this entry has {found} numbers for its value"
                ));
            }
        };
        let is_own_mirror =
            || self.symmetry.mirrored(&value).is_ok_and(|it| it.is_none_or(|it| it == value));
        if place.0 == place.1 && !is_own_mirror() {
            return Err(
                "this entry on the diagonal breaks the symmetry that the banner names".into()
            );
        }
        Ok((place, value))
    }

    /// Entries in one place add up, as they do in SciPy. Of two mirror images, the lower one is kept.
    fn summed(mut self, remarks: &mut Remarks) -> Result<Self> {
        for entry in self.entries.iter_mut().filter(|entry| entry.place.0 < entry.place.1) {
            if let Some(value) = self.symmetry.mirrored(&entry.value)? {
                (entry.place, entry.value) = ((entry.place.1, entry.place.0), value);
            }
        }
        self.entries.sort_by_key(|entry| entry.place);
        let mut sums = Vec::<Entry>::with_capacity(self.entries.len());
        for entry in self.entries {
            match sums.last_mut().filter(|last| last.place == entry.place) {
                Some(last) => {
                    remarks
                        .at(entry.line, "this place has an entry already, and the two are added");
                    last.value = last.value.plus(&entry.value)?;
                }
                None => sums.push(entry),
            }
        }
        Ok(Self { entries: sums, ..self })
    }
}

fn matrix(text: &str) -> Result<Reading> {
    let mut remarks = Remarks::default();
    let File { rows, columns, symmetry, entries, .. } = File::read(text)?.summed(&mut remarks)?;
    Limit::Entries.check(rows.saturating_mul(columns)).map_err(|stop| {
        Error::Refused(format!(
            "a matrix of {rows} by {columns} is {stop}; `importgraph` reads it as a graph"
        ))
    })?;
    let mut all = vec![Object::from(0i64); rows * columns];
    for Entry { place: (row, column), value, .. } in entries {
        symmetry
            .mirrored(&value)?
            .into_iter()
            .for_each(|it| all[column * columns + row] = it.into());
        all[row * columns + column] = value.into();
    }
    Ok(remarks.on(Matrix::new(columns, all)?.into()))
}

/// An entry is an edge from its row to its column. Only a file that says `symmetric` has no directions.
pub fn graph(text: &str) -> Result<Reading<Graph>> {
    let (mut remarks, mut edges) = (Remarks::default(), Edges::default());
    let File { rows, columns, is_sparse, symmetry, entries } =
        File::read(text)?.summed(&mut remarks)?;
    if rows != columns {
        return Err(Error::Refused(format!(
            "a graph needs a square matrix, but this one is {rows} by {columns}"
        )));
    }
    let is_directed = matches!(symmetry, Symmetry::General | Symmetry::Skew);
    for Entry { line, place: (u, v), value } in
        entries.into_iter().filter(|it| is_sparse || !it.value.is_zero())
    {
        if !value.is_real() {
            return Err(Error::AtLine(line, "a weight must be a real number".into()));
        }
        if symmetry == Symmetry::Skew && u != v {
            edges.add(line, (v, u), value.negated().into())?;
        }
        edges.add(line, (u, v), value.into())?;
    }
    let graph =
        edges.graph(Labels::Numbered(rows), is_directed, Reversal::Parallel, &mut remarks)?;
    Ok(remarks.on(graph))
}

/// A fraction is written only if its decimals end.
fn numeral(value: &Number, style: &Style) -> Result<String> {
    let is_fraction = matches!(value, Number::Fraction(_));
    let text =
        spelled(&if is_fraction { value.with_decimal(true) } else { value.clone() }.into(), style)?;
    if is_fraction && number(&text).as_ref() != Some(value) {
        let shown = spelled(&value.clone().into(), style)?;
        return Err(Error::Refused(format!(
            "the mtx format cannot hold {shown} exactly; `num` makes it a decimal"
        )));
    }
    Ok(text)
}

/// A vector is a column, and a graph its matrix of weights.
fn encode(object: &Object, style: &Style) -> Result<Vec<u8>> {
    let numeric =
        |entry: &Object| entry.as_number().cloned().ok_or_else(|| Error::cannot_hold("mtx", entry));
    let mut entries = Vec::new();
    let (rows, columns, is_symmetric, is_sparse, is_pattern) = match object {
        Object::Graph(graph) if graph.colours().is_some() || graph.order() == 0 => {
            return Err(Error::Refused(
                "the mtx format cannot hold colours, or a graph without vertices".into(),
            ));
        }
        Object::Graph(graph) => {
            for (edge, &(u, v)) in graph.network()?.edges().iter().enumerate() {
                entries.push((
                    if graph.is_directed() { (u, v) } else { (v, u) },
                    numeric(&graph.weights().get(edge))?,
                ));
            }
            (graph.order(), graph.order(), !graph.is_directed(), true, graph.weights().is_unit())
        }
        _ => {
            let (all, columns) = match object {
                Object::Matrix(matrix) => (matrix.entries(), matrix.columns()),
                Object::Vector(vector) if !vector.is_empty() => (&vector[..], 1),
                _ => return Err(Error::cannot_hold("mtx", object)),
            };
            let (rows, at) =
                (all.len() / columns, |row: usize, column: usize| &all[row * columns + column]);
            let is_symmetric = rows == columns
                && rows > 1
                && (0..rows).all(|i| (0..i).all(|j| at(i, j) == at(j, i)));
            let symmetry = if is_symmetric { Symmetry::Symmetric } else { Symmetry::General };
            for (row, column) in symmetry.places(rows, columns) {
                entries.push(((row, column), numeric(at(row, column))?));
            }
            // With its place, an entry takes about three times the room.
            let is_sparse = 3 * entries.iter().filter(|it| !it.1.is_zero()).count() < entries.len();
            entries.retain(|(_, value)| !is_sparse || !value.is_zero());
            (rows, columns, is_symmetric, is_sparse, false)
        }
    };
    let own_field = |value: &Number| match value.as_integer() {
        _ if is_pattern => Field::Pattern,
        Some(integer) if integer.to::<i64>().is_some() && !value.is_decimal() => Field::Integer,
        _ if value.is_real() => Field::Real,
        _ => Field::Complex,
    };
    let field = entries.iter().map(|it| own_field(&it.1)).max().unwrap_or(own_field(&Number::ZERO));
    let names = [
        LAYOUTS[usize::from(is_sparse)].0,
        FIELDS[field as usize].0,
        SYMMETRIES[usize::from(is_symmetric)].0,
    ];
    let count = if is_sparse { format!(" {}", entries.len()) } else { String::new() };
    let mut text = format!("%%MatrixMarket matrix {}\n{rows} {columns}{count}\n", names.join(" "));
    for ((row, column), value) in entries {
        budget::poll()?;
        let mut words = Vec::from_iter(is_sparse.then(|| format!("{} {}", row + 1, column + 1)));
        match (field, value.parts()) {
            (Field::Pattern, _) => {}
            (Field::Complex, (re, im)) => {
                words.extend([numeral(&re, style)?, numeral(&im, style)?])
            }
            _ => words.push(numeral(&value, style)?),
        }
        text += &(words.join(" ") + "\n");
    }
    Ok(text.into_bytes())
}
