//! The layers of a plot that show a data set, and what their axes stand for.

use std::collections::HashMap;
use std::sync::Arc;

use super::Angle;
use super::dataset::{Cell, Column, Content, Dataset, MICROSECONDS_A_DAY};
use super::interval::is_real_constant;
use crate::math::daily::calendar::DAY;
use crate::math::expr::Expr;
use crate::math::interval::Span;
use crate::math::number::Rational;
use crate::math::plot::{Chart, Coordinates, Rectangle};
use crate::math::{Error, Result};

/// How the columns of a data set are drawn. No value in them is missing, but for the outliers of `Boxes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Design {
    /// Of x and y.
    Dots,
    /// Of x, ascending, and y.
    Line,
    /// Of each bin's start, its end and its count.
    Histogram,
    /// Of labels and heights.
    Bars,
    /// Of labels, medians, lower and upper quartiles, and the ends of the two whiskers. A row with
    /// nothing after its second cell is an outlier of the box before it.
    Boxes,
}

/// A label, and how often it came before in its layer.
pub type Category = (Arc<str>, usize);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Scale {
    #[default]
    Numbers,
    /// In days since 1970.
    Dates,
    /// At 1, 2, 3 and so on.
    Categories(Vec<Category>),
}

#[derive(Clone, Debug, Default)]
pub struct Legend {
    pub name: Arc<str>,
    pub scale: Scale,
}

impl Coordinates for Column {
    fn count(&self) -> usize {
        self.rows()
    }

    fn span(&self, point: usize) -> Result<Span> {
        // The margin is several times the rounding errors of the conversion, the power and the product.
        let near = |x: f64| Span::new(x - 2e-14 * x.abs(), x + 2e-14 * x.abs());
        Ok(match self.cell(point) {
            Cell::Whole(value) if value.unsigned_abs() < 1 << 53 => Span::point(value as f64),
            Cell::Decimal(digits, exponent) if digits.unsigned_abs() < 1 << 36 => {
                near(digits as f64 * 10f64.powi(exponent.into()))
            }
            Cell::Decimal(digits, exponent @ -22..=0) => {
                let x = digits as f64 / 10i128.pow(exponent.unsigned_abs().into()) as f64;
                Span::new(x.next_down().next_down().next_down(), x.next_up().next_up().next_up())
            }
            Cell::Day(count) | Cell::Clock(count) => {
                let x = count as f64 / MICROSECONDS_A_DAY as f64;
                Span::new(x.next_down().next_down().next_down(), x.next_up().next_up().next_up())
            }
            _ => Span::of(&self.exact(point)?)?,
        })
    }

    fn exact(&self, point: usize) -> Result<Expr> {
        let cell = self.cell(point);
        if let Some(moment) = cell.moment() {
            return Ok(Rational::new(moment.into(), DAY.into())?.into());
        }
        let value = cell.object().expr(Angle::Radians)?;
        value
            .filter(|value| is_real_constant(value) && value.infinite_sign().is_none())
            .ok_or_else(|| Error::invalid(format!("value {} is not a real number", point + 1)))
    }
}

impl Design {
    pub const ALL: [Self; 5] = [Self::Dots, Self::Line, Self::Histogram, Self::Bars, Self::Boxes];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dots => "dots",
            Self::Line => "line",
            Self::Histogram => "histogram",
            Self::Bars => "bars",
            Self::Boxes => "boxes",
        }
    }

    /// The shape, and its two axes. The categories of other layers are `known`, and keep their places.
    pub fn drawn(self, data: &Dataset, known: &[Category]) -> Result<(Chart, [Legend; 2])> {
        let legend = |place: usize| Legend {
            name: data.names()[place].clone(),
            scale: if data.columns()[place].content() == Content::Dates {
                Scale::Dates
            } else {
                Scale::Numbers
            },
        };
        let mut places = Places::new(known);
        let mut boxes: Vec<Rectangle> = Vec::new();
        let chart = match (self, data.columns()) {
            // Charts over an axis of numbers.
            (Self::Dots | Self::Line, [x, y]) => {
                for column in [x, y] {
                    (0..data.rows()).try_for_each(|row| column.span(row).map(drop))?;
                }
                let series = [x, y].map(|it| Arc::new(it.clone()) as Arc<dyn Coordinates>);
                let chart =
                    if self == Self::Dots { Chart::Dots(series) } else { Chart::Line(series) };
                return Ok((chart, [legend(0), legend(1)]));
            }
            (Self::Histogram, [from, to, count]) => {
                for row in
                    (0..data.rows()).filter(|&row| !matches!(count.cell(row), Cell::Whole(0)))
                {
                    boxes.push([
                        [from.exact(row)?, to.exact(row)?],
                        [Expr::zero(), count.exact(row)?],
                    ]);
                }
                return Ok((Chart::Bars(boxes.into()), [legend(0), legend(2)]));
            }
            // Charts over categories.
            (Self::Bars, [labels, heights]) => {
                for row in 0..data.rows() {
                    let at = places.of(labels.cell(row))?;
                    boxes.push([around(at, 35), [Expr::zero(), heights.exact(row)?]]);
                }
                Chart::Bars(boxes.into())
            }
            (Self::Boxes, [labels, median, lower, upper, least, greatest]) => {
                let (level, mut at) = (|y: &Expr| [y.clone(), y.clone()], 1);
                for row in 0..data.rows() {
                    // A row without quartiles is an outlier of the box before it.
                    if lower.cell(row).is_missing() {
                        boxes.push([around(at, 2), level(&median.exact(row)?)]);
                        continue;
                    }
                    // The median, each end of the box with its whisker, and the sides.
                    at = places.of(labels.cell(row))?;
                    boxes.push([around(at, 30), level(&median.exact(row)?)]);
                    for (edge, end) in [(lower, least), (upper, greatest)] {
                        let (edge, end) = (edge.exact(row)?, end.exact(row)?);
                        boxes.extend([
                            [around(at, 30), level(&edge)],
                            [around(at, 12), level(&end)],
                        ]);
                        boxes.push([around(at, 0), [edge, end]]);
                    }
                    for side in around(at, 30) {
                        boxes.push([level(&side), [lower.exact(row)?, upper.exact(row)?]]);
                    }
                }
                Chart::Strokes(boxes.into())
            }
            _ => return Err(Error::invalid("these columns make no such picture")),
        };
        Ok((chart, [Legend { scale: Scale::Categories(places.all), ..legend(0) }, legend(1)]))
    }
}

/// So many hundredths to either side of a place.
fn around(place: usize, reach: i64) -> [Expr; 2] {
    [-reach, reach].map(|side| Rational::of(100 * place as i64 + side, 100).into())
}

/// Gives each label its place along the axis.
struct Places {
    all: Vec<Category>,
    places: HashMap<Category, usize>,
    repeats: HashMap<Arc<str>, usize>,
}

impl Places {
    fn new(known: &[Category]) -> Self {
        Self {
            all: known.to_vec(),
            places: known.iter().cloned().zip(1..).collect(),
            repeats: HashMap::new(),
        }
    }

    fn of(&mut self, label: Cell) -> Result<usize> {
        crate::budget::poll()?;
        let label: Arc<str> = label.as_text().unwrap_or_default().into();
        let category =
            (label.clone(), *self.repeats.entry(label).and_modify(|it| *it += 1).or_default());
        Ok(*self.places.entry(category.clone()).or_insert_with(|| {
            self.all.push(category);
            self.all.len()
        }))
    }
}
