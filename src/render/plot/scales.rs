//! The names of a plot's axes, and their ticks: at round numbers, at dates or at categories.

use jiff::civil;
use unicode_width::UnicodeWidthStr;

use crate::math::Result;
use crate::math::daily::calendar::Date;
use crate::math::number::{Number, Rational};
use crate::math::plot::Extent;
use crate::object::chart::{Category, Scale};
use crate::object::dataset::{Cell, MICROSECONDS_A_DAY, clock};
use crate::object::plot::Plot;
use crate::render::dataset::shortened;
use crate::render::{Style, number};
use crate::syntax::inert;

#[derive(Clone, Debug)]
pub struct Tick {
    /// From 0 at the left or the bottom to 1 at the right or the top.
    pub at: f64,
    pub label: String,
    pub is_zero: bool,
}

fn one_line(text: &str) -> String {
    inert(text).replace(['\n', '\t'], " ")
}

/// What the layers call an axis; empty if they have no name for it.
pub fn name(plot: &Plot, axis: usize) -> String {
    let mut names: Vec<&str> = Vec::new();
    for legends in plot.layers().iter().filter_map(|layer| layer.axes.as_ref()) {
        let name = legends[axis].name.trim();
        if !name.is_empty() && !names.contains(&name) {
            names.push(name);
        }
    }
    one_line(&names.join(", "))
}

/// Dates or categories, if all layers of data have them. The last layer knows the categories of all.
fn scale(plot: &Plot, axis: usize) -> &Scale {
    let mut scales =
        plot.layers().iter().rev().filter_map(|layer| Some(&layer.axes.as_ref()?[axis].scale));
    let kind = std::mem::discriminant::<Scale>;
    scales.next().filter(|last| scales.all(|it| kind(it) == kind(last))).unwrap_or(&Scale::Numbers)
}

/// For an axis that is so many characters wide.
pub fn x_ticks(plot: &Plot, characters: usize, style: &Style) -> Result<Vec<Tick>> {
    let extent = &plot.window()?.x;
    match scale(plot, 0) {
        Scale::Categories(all) => return Ok(categories(all, extent, characters, style)),
        Scale::Dates if let Some(ticks) = dates(extent, characters / 13) => return Ok(ticks),
        _ => {}
    }
    let widest = ticks(extent, characters / 6)?.iter().map(|tick| tick.label.len()).max();
    ticks(extent, characters / (widest.unwrap_or(0) + 3).max(6))
}

pub fn y_ticks(plot: &Plot, most_gaps: usize) -> Result<Vec<Tick>> {
    let extent = &plot.window()?.y;
    match scale(plot, 1) {
        Scale::Dates if let Some(ticks) = dates(extent, most_gaps) => Ok(ticks),
        _ => ticks(extent, most_gaps),
    }
}

/// Labels are shortened to fit, and thinned out where little would be left of them.
fn categories(all: &[Category], extent: &Extent, characters: usize, style: &Style) -> Vec<Tick> {
    let each = characters as f64 / extent.span().width();
    let widest = all.iter().map(|(label, _)| label.width()).max().unwrap_or(0);
    let step = ((widest + 1).min(6) as f64 / each).ceil().max(1.0);
    let room = ((step * each) as usize).min(characters).saturating_sub(1);
    let tick = |(place, (label, _)): (usize, &Category)| Tick {
        at: extent.fraction(&(place + 1).into()),
        label: shortened(&one_line(label), room, style),
        is_zero: false,
    };
    all.iter()
        .enumerate()
        .step_by(step as usize)
        .map(tick)
        .filter(|it| (0.0..=1.0).contains(&it.at))
        .collect()
}

/// At round seconds, minutes, hours, days, months or years. `None` outside the calendar.
fn dates(extent: &Extent, most_gaps: usize) -> Option<Vec<Tick>> {
    const DAY: i64 = 86_400;
    const HOUR: i64 = 3_600;
    const SECONDS: [i64; 10] = [1, 2, 5, 15, 30, 60, 120, 300, 900, 1_800];
    const HOURS: [i64; 9] = [1, 2, 3, 6, 12, 24, 2 * 24, 7 * 24, 14 * 24];
    const MONTHS: [i64; 14] = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1_200, 2_400, 6_000, 24_000];
    let span = extent.span();
    let [lo, hi] = [span.lo, span.hi].map(|days| (days * MICROSECONDS_A_DAY as f64) as i64);
    let (first, last) = (clock(lo)?, clock(hi)?);
    // The least round step that leaves few enough gaps.
    let least = span.width() * DAY as f64 / most_gaps.max(2) as f64;
    let (moments, pattern): (Vec<i64>, _) = match SECONDS
        .into_iter()
        .chain(HOURS.map(|hours| hours * HOUR))
        .find(|&it| it as f64 >= least)
    {
        Some(seconds) => {
            let step = seconds * 1_000_000;
            let pattern = match seconds {
                ..60 => "%H:%M:%S",
                60..DAY => "%b %d %H:%M",
                _ => "%Y-%m-%d",
            };
            (
                (lo.div_euclid(step)..=hi.div_euclid(step)).map(|count| count * step).collect(),
                pattern,
            )
        }
        // Months differ in length, so their starts come from the calendar.
        None => {
            let step = MONTHS.into_iter().find(|&it| (it * 31 * DAY) as f64 >= least)?;
            let [from, to] = [first, last]
                .map(|it| (12 * i64::from(it.year()) + i64::from(it.month()) - 1).div_euclid(step));
            let start = |count: i64| {
                let (year, month) =
                    ((count * step).div_euclid(12), (count * step).rem_euclid(12) + 1);
                let day = civil::Date::new(year as i16, month as i8, 1).ok()?;
                Some((Cell::of_date(&Date::Day(day))?.moment()? / 1_000) as i64)
            };
            ((from..=to).filter_map(start).collect(), if step < 12 { "%Y-%m" } else { "%Y" })
        }
    };
    let tick = |moment: i64| {
        let at = extent.fraction(&Rational::of(moment, MICROSECONDS_A_DAY));
        let label = clock(moment)?.strftime(pattern).to_string();
        (0.0..=1.0).contains(&at).then_some(Tick { at, label, is_zero: false })
    };
    Some(moments.into_iter().filter_map(tick).collect())
}

/// An exact decimal, written out whatever the modes say.
pub fn label(value: &Rational) -> Result<String> {
    number::number(&Number::real(value.clone(), true), &Style::default())
}

pub fn ticks(extent: &Extent, most_gaps: usize) -> Result<Vec<Tick>> {
    let tick = |value: &Rational| {
        Ok(Tick { at: extent.fraction(value), label: label(value)?, is_zero: value.is_zero() })
    };
    // With too few gaps a window can fall between two ticks.
    let mut values = extent.ticks(most_gaps)?;
    for more in most_gaps + 1..=5 {
        if values.len() < 2 {
            values = extent.ticks(more)?;
        }
    }
    values.iter().map(tick).collect()
}
