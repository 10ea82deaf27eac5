//! Pictures of data.

use std::sync::Arc;

use crate::words::data::partition;

use crate::machine::{Count, Entries, Error, Kind, Machine, Result, Subject, Word, is, overload};
use crate::math::expr::Expr;
use crate::math::interval::Span;
use crate::math::number::{Number, Rational};
use crate::math::plot::{Coordinates, Extent};
use crate::object::chart::Design;
use crate::object::dataset::{Builder, Cell, Column, Content, Dataset, sorted_rows};
use crate::object::plot::{Layer, Plot, Source};
use crate::object::{Object, Truth};
use crate::render::dataset::cell_text;
use crate::syntax::quote_text;
use crate::words::data::{Data, complete, magnitudes, many, orderable, warn_of_missing};
use crate::words::statistics::Values;

/// A data set, or a list or a matrix as one without names.
struct Table(Dataset);

impl crate::machine::Argument for Table {
    const KIND: Kind = Kind {
        description: "a data set, a vector or a matrix",
        accepts: |it| it.list().is_some() || matches!(it, Object::Dataset(_) | Object::Matrix(_)),
        specificity: 2,
    };

    fn take(object: &Object, _: &Machine) -> Result<Self> {
        let columns = match (object, object.list()) {
            (Object::Dataset(data), _) => return Ok(Self(Dataset::clone(data))),
            (Object::Matrix(matrix), _) => {
                let column = |place| {
                    Ok((
                        String::new(),
                        Column::of(&Vec::from_iter(
                            matrix.rows().map(|row: &[Object]| Object::clone(&row[place])),
                        ))?,
                    ))
                };
                (0..matrix.columns()).map(column).collect::<Result<_>>()?
            }
            (_, Some(list)) => vec![("value".into(), Column::of_list(list)?)],
            _ => Vec::new(),
        };
        Ok(Self(Dataset::with_free_names(columns)?))
    }
}

const MOST_BINS: usize = 10_000;

pub static SUBJECT: Subject = Subject {
    title: "Pictures of data",
    words: &[
        Word::computes("histogram", "Draw how many values fall in each of some round bins")
            .noun()
            .suits(&[(is::data, 6), (is::dataset, 5)])
            .does(&[overload!(|m, values: Table| histogram(m, &values.0, Bins::Round))])
            .examples(&[("[1 2 2 3 3 3] histogram", "~count")])
            .topics("distribution of data, frequencies, bins"),
        Word::computes("histbins", "Draw a histogram with so many equal bins, or with these edges")
            .added()
            .does(&[
                overload!(|m, values: Table, bins: Count| histogram(m, &values.0, Bins::Count(bins.0))),
                overload!(|m, values: Table, edges: Entries| histogram(m, &values.0, Bins::Edges(Column::of_list(&edges.0)?))),
            ])
            .examples(&[("[1 2 2 3 7] [0 5 10] histbins", "~count")])
            .topics("histogram, bin width, classes"),
        Word::computes("boxplot", "Draw the quartiles, whiskers and outliers of each numeric column, or of one by a column of groups")
            .noun()
            .suits(&[(is::data, 4), (is::dataset, 5)])
            .does(&[overload!(|m, values: Table| boxplot(m, &values.0))])
            .examples(&[("[1 2 3 4 20] boxplot", "~value")])
            .topics("box and whiskers, quartiles, outliers"),
        Word::computes("barchart", "Draw a bar for each label and height, or count how often each text comes")
            .noun()
            .suits(&[(is::dataset, 4)])
            .does(&[overload!(|m, values: Table| barchart(m, &values.0))])
            .examples(&[(r#"(fruit, sold) (("fig", 3), ("pear", 5)) dataset barchart"#, "~pear")])
            .synonyms("barplot")
            .topics("bar chart, column chart, categories"),
        Word::computes("scatter", "Draw the other columns of a data set against its first, as points")
            .suits(&[(is::dataset, 6)])
            .does(&[overload!(|m, data: Data| series(m, &data, Design::Dots))])
            .examples(&[("(time, mass) [[1 2] [2 5]] dataset scatter", "~mass")]),
        Word::computes("lineplot", "Draw the other columns against the first, joined by lines; one column goes against its row numbers")
            .noun()
            .suits(&[(is::dataset, 5), (is::data, 3)])
            .does(&[overload!(|m, values: Table| series(m, &values.0, Design::Line))])
            .examples(&[("(time, mass) [[1 2] [2 5]] dataset lineplot", "~time")])
            .synonyms("linechart")
            .topics("time series, line graph, trend"),
        Word::computes("plot", "Draw the other columns of a data set against its first, as points")
            .does(&[overload!(|m, data: Data| series(m, &data, Design::Dots))])
            .examples(&[("(time, mass) [[1 2] [2 5]] dataset plot", "~mass")]),
    ],
};

type Named = (String, Column);

fn layer(machine: &Machine, label: &str, design: Design, columns: Vec<Named>) -> Result<Layer> {
    let source = Source::Chart(design, Arc::new(Dataset::with_free_names(columns)?));
    Ok(Layer::new(label.into(), source, machine.angle())?)
}

/// A column as coordinates. The name tells the unit of quantities.
fn axis(machine: &mut Machine, data: &Dataset, place: usize, takes_dates: bool) -> Result<Named> {
    let (name, column) = (&data.names()[place], &data.columns()[place]);
    let is_fit =
        |content: Content| content.is_numeric() || takes_dates && content == Content::Dates;
    if !is_fit(column.content()) {
        let odd = column
            .cells()
            .find(|&it| !it.is_missing() && !matches!(Content::of(it), Content::Numbers));
        let holds = odd.map_or_else(|| "no value".into(), |it| machine.describe(&it.object()));
        return Err(Error::new(format!(
            "needs numbers, but the column {} holds {holds}; `select` picks other columns",
            quote_text(name)
        )));
    }
    orderable(machine, column)?;
    let (column, unit) = magnitudes(machine, column)?;
    Ok((if unit.is_one() { name.to_string() } else { format!("{name} ({unit})") }, column))
}

fn numeric_places(data: &Dataset) -> Vec<usize> {
    (0..data.names().len()).filter(|&it| data.columns()[it].content().is_numeric()).collect()
}

fn counting(count: usize) -> Result<Column> {
    let mut builder = Builder::default();
    (1..=count as i64).try_for_each(|number| builder.push(Cell::Whole(number)))?;
    Ok(builder.finish())
}

fn series(machine: &mut Machine, data: &Dataset, design: Design) -> Result<Object> {
    let (x, heights) = match data.names().len() {
        1 => (("row".into(), counting(data.rows())?), 0..1),
        all => (axis(machine, data, 0, true)?, 1..all),
    };
    let mut layers = Vec::new();
    for place in heights {
        let y = axis(machine, data, place, true)?;
        let mut pairs = complete(machine, &Dataset::with_free_names(vec![x.clone(), y.clone()])?)?;
        if pairs.rows() == 0 {
            let (x, y) = (quote_text(&x.0), quote_text(&y.0));
            return Err(Error::new(format!("no row has a value for both {x} and {y}")));
        }
        if design == Design::Line {
            pairs = pairs.pick(&sorted_rows(&[pairs.columns()[0].clone().into()])?);
        }
        machine.say(|_| {
            format!(
                "{} has {} against {}, each placed by its exact coordinates.",
                quote_text(&y.0),
                many(pairs.rows(), "point"),
                quote_text(&x.0)
            )
        });
        let columns =
            [x.0.clone(), y.0.clone()].into_iter().zip(pairs.columns().to_vec()).collect();
        layers.push(layer(machine, &y.0, design, columns)?);
    }
    if design == Design::Line {
        machine.say(|_| "The points are joined from left to right, by straight lines.");
    }
    Ok(Plot::new(layers).into())
}

enum Bins {
    Round,
    Count(usize),
    Edges(Column),
}

/// The edges of the bins, of which the last includes its end.
fn edges(machine: &mut Machine, sorted: &Column, bins: Bins) -> Result<Vec<Rational>> {
    let exact = |column: &Column, row: usize, end: fn(Span) -> f64| -> Result<Rational> {
        Ok(column
            .exact(row)?
            .as_rational()
            .unwrap_or(Span::rational(end(column.span(row)?).clamp(-f64::MAX, f64::MAX))))
    };
    let (lo, hi) = (exact(sorted, 0, |it| it.lo)?, exact(sorted, sorted.rows() - 1, |it| it.hi)?);
    let (start, width, count) = match bins {
        Bins::Edges(edges) => {
            let all = edges
                .objects()
                .iter()
                .map(|it| Some(it.as_number()?.as_rational()?.into_owned()))
                .collect::<Option<Vec<_>>>();
            return (all.filter(|all| all.len() > 1 && all.is_sorted_by(|a, b| a < b))).ok_or_else(
                || Error::new("the edges must be two or more exact numbers in rising order"),
            );
        }
        Bins::Count(count) if !(1..=MOST_BINS).contains(&count) => {
            return Err(Error::new("the number of bins must lie between 1 and 10,000"));
        }
        _ if lo == hi => (lo - Rational::HALF, Rational::ONE, 1),
        Bins::Count(count) => (lo.clone(), (hi - lo).over(&count.into())?, count),
        Bins::Round => {
            // Rice's rule asks for twice the cube root; rounding the width up lowers the count.
            let most = (3.0 * (sorted.rows() as f64).cbrt()).ceil().clamp(5.0, 60.0) as usize;
            let width = Extent::new(lo.clone(), hi.clone())?.step(most)?;
            machine.say(|_| format!("The width of a bin is the least round number that takes at most {most} steps from the least value to the greatest."));
            let is_whole =
                |cell: Cell| matches!(cell, Cell::Whole(_)) || cell.object().as_integer().is_some();
            let (start, width) = match width <= Rational::ONE && sorted.cells().all(is_whole) {
                true => (lo - Rational::HALF, Rational::ONE),
                false => (Rational::from(lo.over(&width)?.floor()) * &width, width),
            };
            let count = (hi - &start).over(&width)?.floor().to::<usize>().unwrap_or(most) + 1;
            (start, width, count)
        }
    };
    Ok((0..=count).map(|step| &start + &width * Rational::from(step)).collect())
}

fn histogram(machine: &mut Machine, data: &Dataset, bins: Bins) -> Result<Object> {
    let place = match numeric_places(data)[..] {
        [] => 0,
        [only] => only,
        _ => {
            return Err(Error::new(
                "needs one column of numbers, but there are several; `select` or `col` picks one",
            ));
        }
    };
    let (name, column) = axis(machine, data, place, false)?;
    warn_of_missing(machine, column.missing())?;
    let sorted = column.sorted()?;
    let edges = Vec::from_iter(
        edges(machine, &sorted, bins)?.into_iter().map(|it| Object::from(Number::real(it, true))),
    );
    let rows = Vec::from_iter(0..sorted.rows());
    let below = |(place, edge): (usize, &Object)| {
        let is_last = place + 1 == edges.len();
        rows.partition_point(|&row| match sorted.cell(row).compare(Cell::of(edge)) {
            order if is_last => order.is_le(),
            order => order.is_lt(),
        })
    };
    let below = Vec::from_iter(edges.iter().enumerate().map(below));
    let counts = Vec::from_iter(below.array_windows().map(|[a, b]| Object::from(b - a)));
    let outside = sorted.rows() + below[0] - below[counts.len()];
    if outside > 0 {
        crate::words::data::warn(
            machine,
            format!("the picture lacks {} outside the edges", many(outside, "value")),
        )?;
    }
    let (from, to) = (Column::of(&edges[..counts.len()])?, Column::of(&edges[1..])?);
    let columns =
        vec![(name.clone(), from), ("to".into(), to), ("count".into(), Column::of(&counts)?)];
    machine.explain(|_, why| {
        why.say(
            "A bin holds its start and not its end, but the last holds both. These are the counts:",
        );
        let table = Object::from(Dataset::with_free_names(
            [vec![("from".into(), columns[0].1.clone())], columns[1..].to_vec()].concat(),
        )?);
        why.show(table.clone());
        why.certify(table);
        Ok(())
    })?;
    Ok(Plot::new([layer(machine, &name, Design::Histogram, columns)?]).into())
}

fn label(machine: &Machine, cell: Cell) -> Result<Object> {
    Ok(if cell.is_missing() {
        "missing".into()
    } else {
        cell_text(cell, &machine.modes.style)?.into()
    })
}

fn barchart(machine: &mut Machine, data: &Dataset) -> Result<Object> {
    let (name, first) = (data.names()[0].to_string(), &data.columns()[0]);
    let (labels, heights): (Named, Named) = match data.columns() {
        [_] if first.content().is_numeric() => {
            (("row".into(), counting(data.rows())?), axis(machine, data, 0, false)?)
        }
        [_] => {
            let parts = partition(machine, &[first])?;
            machine.say(|_| "The height of a bar is how often its value comes.");
            let firsts = first.pick(&Vec::from_iter(parts.iter().map(|rows| rows[0])));
            (
                (name, firsts),
                (
                    "count".into(),
                    Column::of(&Vec::from_iter(parts.iter().map(|rows| rows.len().into())))?,
                ),
            )
        }
        [_, _] => ((name, first.clone()), axis(machine, data, 1, false)?),
        _ => {
            return Err(Error::new(
                "needs a column of labels and one of heights; `select` picks them",
            ));
        }
    };
    if heights.1.content() == Content::Nothing {
        return Err(Error::new("needs at least one value"));
    }
    warn_of_missing(machine, heights.1.missing())?;
    let rows = (0..heights.1.rows()).filter(|&row| !heights.1.cell(row).is_missing());
    let texts = rows.map(|row| label(machine, labels.1.cell(row))).collect::<Result<Vec<_>>>()?;
    machine.say(|_| {
        format!(
            "Each of {} reaches from 0 to its value, in the order of the rows.",
            many(texts.len(), "bar")
        )
    });
    let columns =
        vec![(labels.0, Column::of(&texts)?), (heights.0.clone(), heights.1.without_missing())];
    Ok(Plot::new([layer(machine, &heights.0, Design::Bars, columns)?]).into())
}

/// The rows that `Design::Boxes` has for one box.
fn boxed(
    machine: &mut Machine,
    label: Object,
    values: &Column,
    rows: &mut Vec<[Object; 6]>,
) -> Result<()> {
    let sorted = values.sorted()?;
    if sorted.rows() == 0 {
        return Ok(());
    }
    let all = Values::of_column(machine, &sorted)?;
    let [lower, median, upper] = [all.quartile(1)?, all.quartile(2)?, all.quartile(3)?];
    let reach = upper.minus(&lower)?.times(&Expr::ratio(3, 2))?;
    let [low, high] = [lower.minus(&reach)?, upper.plus(&reach)?].map(Object::from);
    let first = sorted
        .cells()
        .take_while(|it| it.compare(Cell::of(&low)).is_lt())
        .count()
        .min(sorted.rows() - 1);
    let last = (first..sorted.rows())
        .rfind(|&row| sorted.cell(row).compare(Cell::of(&high)).is_le())
        .unwrap_or(first);
    let [least, greatest] = [first, last].map(|row| sorted.cell(row).object());
    let outliers = (0..first).chain(last + 1..sorted.rows());
    let own = [label.clone(), median.into(), lower.into(), upper.into(), least, greatest];
    machine.say(|m| {
        let [label, median, lower, upper, least, greatest] = own.clone().map(|it| m.show(it));
        format!("{label}: the quartiles are {lower}, {median} and {upper}, the whiskers end at {least} and {greatest}, and there are {}.", many(outliers.clone().count(), "outlier"))
    });
    rows.push(own);
    for row in outliers {
        let mut cells = [(); 6].map(|()| Object::from(Truth::Undefined));
        (cells[0], cells[1]) = (label.clone(), sorted.cell(row).object());
        rows.push(cells);
    }
    Ok(())
}

fn boxplot(machine: &mut Machine, data: &Dataset) -> Result<Object> {
    machine.say(|_| "A box reaches from the lower quartile to the upper, with a line at the median. A whisker ends at the last value within 1.5 times the box's length from it, and each value beyond is a short dash.");
    let (mut places, mut rows, mut missing) = (numeric_places(data), Vec::new(), 0);
    places.extend(places.is_empty().then_some(0));
    let (across, up) = match places[..] {
        [place] if data.names().len() == 2 => {
            let ((name, values), keys) =
                (axis(machine, data, place, false)?, &data.columns()[1 - place]);
            for part in partition(machine, &[keys])? {
                let label = label(machine, keys.cell(part[0]))?;
                boxed(machine, label, &values.pick(&part), &mut rows)?;
            }
            missing = values.missing();
            (data.names()[1 - place].to_string(), name)
        }
        _ => {
            for &place in &places {
                let (name, values) = axis(machine, data, place, false)?;
                boxed(machine, name.into(), &values, &mut rows)?;
                missing += values.missing();
            }
            if places.len() < data.names().len() {
                crate::words::data::warn(
                    machine,
                    format!(
                        "the picture lacks {} without numbers",
                        many(data.names().len() - places.len(), "column")
                    ),
                )?;
            }
            // Blank names stay off the axes.
            (" ".into(), "  ".into())
        }
    };
    warn_of_missing(machine, missing)?;
    let label = match (up.trim(), &rows[..]) {
        ("", [first, ..]) if places.len() == 1 => {
            first[0].as_text().map_or("", |it| it).to_string()
        }
        ("", _) => "boxes".into(),
        (name, _) => name.into(),
    };
    let names = [across, up, "q1".into(), "q3".into(), "from".into(), "to".into()];
    let column = |(place, name): (usize, String)| {
        Ok((name, Column::of(&Vec::from_iter(rows.iter().map(|row| row[place].clone())))?))
    };
    let columns = names.into_iter().enumerate().map(column).collect::<Result<_>>()?;
    Ok(Plot::new([layer(machine, &label, Design::Boxes, columns)?]).into())
}
