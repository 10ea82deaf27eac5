//! Dates, times of day, zones and durations.

use std::sync::Arc;

use super::conversion::{as_quantity, decimal, exactly_in, with_unit};
use crate::machine::{Entries, Error, Form, Machine, Message, Result, Subject, Word, is, overload};
use crate::math::daily::calendar;
use crate::math::daily::calendar::{DAY, Date, SECOND, beyond};
use crate::math::daily::unit::{Unit, catalogue};
use crate::math::number::{Integer, Number, Rational};
use crate::object::{Object, Quantity};

pub static SUBJECT: Subject = Subject {
    title: "Dates and times",
    words: &[
        Word::computes("todate", "A date from its text in ISO 8601, or from year, month and day; in a formula, `date`")
            .added()
            .called(&["date"])
            .does(&[
                overload!(|m, text: Arc<str>| {
                    let date = match text.as_ref() {
                        "today" => Date::today(),
                        "now" => Date::now(),
                        text => Date::read(text)?,
                    };
                    Ok(told(m, date))
                }),
                overload!(|m, parts: Entries| {
                    match parts.0.iter().map(|it| it.as_integer()?.to()).collect::<Option<Vec<i64>>>().as_deref() {
                        Some(&[year, month, day]) => Ok(told(m, Date::of(year, month, day)?)),
                        _ => Err(Error::new("needs a year, a month and a day, as whole numbers")),
                    }
                }),
            ])
            .forms(&[Form::Call("todate(year, month, day)", "todate((year, month, day))")])
            .examples(&[
                ("\"2026-12-21\" todate", "date(\"2026-12-21\")"),
                ("date(2026, 12, 21)", "date(\"2026-12-21\")"),
                ("date(\"2026-12-21T09:00[Europe/Amsterdam]\")", "date(\"2026-12-21T09:00+01:00[Europe/Amsterdam]\")"),
            ])
            .topics("calendar, days between dates, time of day"),
        Word::constant("today", "The date of today, in the zone of this computer")
            .added()
            .does(&[overload!(|_| Ok(Object::from(Date::today())))])
            .examples(&[("today date(\"2020-01-01\") >", "true")])
            .topics("current date"),
        Word::constant("now", "This moment to the second, in the zone of this computer")
            .added()
            .does(&[overload!(|_| Ok(Object::from(Date::now())))])
            .examples(&[("now date(\"2020-01-01\") >", "true")])
            .topics("current time, clock"),
        Word::computes("weekday", "The day of the week")
            .noun()
            .suits(&[(is::date, 9)])
            .does(&[overload!(|m, date: Date| {
                m.say(|_| "The days of the week repeat every seven days, in the Gregorian calendar.");
                Ok(date.clock().strftime("%A").to_string())
            })])
            .examples(&[("date(\"2026-12-21\") weekday", "\"Monday\"")])
            .topics("day of the week, calendar"),
        Word::computes("weeknumber", "The number of the week, by ISO 8601")
            .added()
            .suits(&[(is::date, 8)])
            .does(&[overload!(|m, date: Date| {
                let week = date.clock().date().iso_week_date();
                m.say(|_| format!("A week starts on Monday, and belongs to the year of its Thursday: here {}.", week.year()));
                Ok(Integer::from(i32::from(week.week())))
            })])
            .examples(&[("date(\"2027-01-01\") weeknumber", "53")])
            .topics("calendar week"),
        Word::computes("addmonths", "The date so many calendar months later; a day that the month lacks becomes its last")
            .added()
            .suits(&[(is::date, 5)])
            .does(&[overload!(|m, date: Date, months: Integer| on_the_calendar(m, &date, &months, &Integer::ZERO))])
            .examples(&[("date(\"2024-01-31\") 1 addmonths", "date(\"2024-02-29\")")])
            .topics("next month, edate"),
        Word::computes("workdays", "How many Mondays to Fridays lie from one date up to, but not including, another")
            .noun()
            .suits_pair(is::date, 7)
            .does(&[overload!(|m, from: Date, until: Date| {
                m.say(|_| "Each whole week has five, and the other days are counted. The first day counts and the last does not; holidays are not known.");
                Ok(Integer::from(until.workdays_before() - from.workdays_before()))
            })])
            .examples(&[("date(\"2026-12-21\") date(\"2027-01-04\") workdays", "10")])
            .synonyms("networkdays")
            .topics("business days, working days"),
        Word::computes("inzone", "The same moment in a time zone; a date without a zone is placed in it")
            .added()
            .suits(&[(is::date, 6)])
            .does(&[overload!(|m, date: Date, zone: Arc<str>| in_zone(m, &date, &zone))])
            .examples(&[("date(\"2026-12-21T09:00Z\") \"Tokyo\" inzone", "date(\"2026-12-21T18:00+09:00[Asia/Tokyo]\")")])
            .topics("time zone, UTC, local time"),
        Word::computes("unixtime", "The seconds since the start of 1970 in UTC, or the date of so many seconds")
            .added()
            .suits(&[(is::date, 6)])
            .does(&[
                overload!(|m, date: Date| {
                    m.say(|_| "Every day counts 86400 seconds. A date without a zone is taken in UTC.");
                    let seconds = Rational::new(date.since(&Date::from_unix(0)?)?.into(), SECOND.into())?;
                    Ok(Number::real(seconds.clone(), !seconds.is_integer()))
                }),
                overload!(|m, seconds: Rational| Ok(told(m, Date::from_unix(nanoseconds(&seconds)?)?))),
            ])
            .examples(&[("date(\"2001-09-09T01:46:40Z\") unixtime", "1000000000"), ("0 unixtime", "date(\"1970-01-01T00:00+00:00[UTC]\")")])
            .topics("timestamp, epoch"),
        Word::computes("hms", "A duration or a number of hours as hours, minutes and seconds, or such a text as hours")
            .added()
            .suits(&[(is::quantity, 3)])
            .does(&[
                overload!(|m, duration: Quantity| clock_text(m, &duration)),
                overload!(|m, hours: Number| clock_text(m, &Quantity { value: hours.into(), unit: Unit::named("h") })),
                overload!(|m, text: Arc<str>| hours(m, &text)),
            ])
            .examples(&[("1.5_h hms", "\"1:30:00\""), ("\"1:30:00\" hms", "1.5_h")])
            .topics("hours minutes seconds, sexagesimal, duration"),
        Word::computes("fromhms", "A text such as 1:30:00 as hours")
            .added()
            .does(&[overload!(|m, text: Arc<str>| hours(m, &text))])
            .examples(&[("\"0:45\" fromhms", "0.75_h")])
            .topics("decimal hours"),
    ],
};

fn told(machine: &mut Machine, date: Date) -> Object {
    machine.say(|_| {
        format!("In the Gregorian calendar this is {}.", date.clock().strftime("%A %-d %B %Y"))
    });
    date.into()
}

pub fn in_zone(machine: &mut Machine, date: &Date, zone: &str) -> Result<Object> {
    let moment = date.in_zone(&calendar::zone(zone)?)?;
    machine.say(|_| {
        let start = if date.zone().is_some() {
            "The moment stays the same"
        } else {
            "The date had no zone, so its clock stays the same"
        };
        format!("{start}. The clocks there are then at UTC{}.", moment.strftime("%:z"))
    });
    Ok(Date::Zoned(moment).into())
}

fn on_the_calendar(
    machine: &mut Machine,
    date: &Date,
    months: &Integer,
    days: &Integer,
) -> Result<Object> {
    machine.say(|_| match months.is_zero() {
        true => format!("This moves {days} days on the calendar, and keeps any time of day."),
        false => format!("This moves {months} months on the calendar. A day that the month lacks becomes its last."),
    });
    let small = |count: &Integer| count.to::<i64>().ok_or(()).map_err(beyond);
    let moved = date.on_the_calendar(small(months)?, small(days)?)?;
    let [wanted, found] = [date, &moved].map(|it| it.clock().strftime("%H:%M").to_string());
    if wanted != found {
        let day = moved.clock().date();
        machine.send(Message::Warning(format!(
            "the clocks skip {wanted} on {day}, so the time is {found}"
        )))?;
    }
    Ok(moved.into())
}

fn nanoseconds(seconds: &Rational) -> Result<i128> {
    Ok((seconds * &Rational::from(SECOND)).round().to().ok_or(()).map_err(beyond)?)
}

/// Enough for a nanosecond in the whole range of the calendar.
const DURATION_DIGITS: u32 = 40;

/// A duration in a unit, rounded if it is not exact.
fn counted_in(machine: &mut Machine, duration: &Quantity, unit: &str) -> Result<Rational> {
    let mut value = machine.unwatched(|m| exactly_in(m, duration, &Unit::named(unit)))?;
    if value.as_number().is_none_or(|it| !it.is_exact()) {
        let shown = machine.modes.style;
        machine.modes.style.digits = DURATION_DIGITS;
        let close = machine.compute("num", [value]).and_then(|it| machine.compute("exact", [it]));
        machine.modes.style = shown;
        value = close?;
    }
    let count = value.as_number().and_then(Number::as_rational).map(|it| it.into_owned());
    count.ok_or_else(|| Error::new("a duration must be a real number with a unit of time"))
}

fn shifted(machine: &mut Machine, date: &Date, duration: &Object, sign: i64) -> Result<Object> {
    let duration = as_quantity(machine, duration).ok().filter(|it| !it.unit.is_one());
    let duration =
        duration.ok_or_else(|| Error::new("a date moves by a duration, such as 30_d or 2_h"))?;
    let mut count =
        |unit| Ok::<_, Error>(counted_in(machine, &duration, unit)? * Rational::from(sign));
    let (seconds, days, months) = (count("s")?, count("d")?, count("month")?);
    let is_in = |units: &[&str]| units.iter().any(|unit| duration.unit.is(unit));
    if is_in(&["month", "yr", "decade", "century", "kyr"]) {
        let months = months.as_integer().ok_or_else(|| {
            Error::new(
                "months differ in length, so a date moves by whole ones; use days for the rest",
            )
        })?;
        return on_the_calendar(machine, date, months, &Integer::ZERO);
    }
    if let Some(days) = days.as_integer().filter(|_| is_in(&["d", "week", "fortnight"])) {
        return on_the_calendar(machine, date, &Integer::ZERO, days);
    }
    machine.say(|m| {
        format!(
            "{} seconds pass, also where the clocks change in between.",
            m.show(decimal(seconds.clone()))
        )
    });
    Ok(date.after(nanoseconds(&seconds)?)?.into())
}

/// In the largest unit that makes it whole. Days are left to dates without a zone, where all are equally long.
fn difference(machine: &mut Machine, later: &Date, earlier: &Date) -> Result<Object> {
    let (passed, has_zone) = (later.since(earlier)?, later.zone().or(earlier.zone()).is_some());
    machine.say(|_| match has_zone {
        true => "This is the time that really passes between the two. A date without a zone is taken in that of the other.",
        false => "The days between the two are counted in the Gregorian calendar.",
    });
    let units = [("d", DAY), ("h", 3600 * SECOND), ("min", 60 * SECOND)];
    let fitting = units.into_iter().skip(has_zone.into()).find(|(_, size)| passed % size == 0);
    let (unit, size) = fitting.unwrap_or(("s", SECOND));
    let count = Rational::new(passed.into(), size.into())?;
    with_unit(Number::real(count.clone(), !count.is_integer()).into(), &Unit::named(unit))
}

/// A binary word with a date on one side at least.
pub fn operate(machine: &mut Machine, word: &str, a: &Object, b: &Object) -> Result<Object> {
    match (word, a, b) {
        ("-", Object::Date(a), Object::Date(b)) => difference(machine, a, b),
        (
            "=" | "!=" | "<" | ">" | "<=" | ">=" | "min" | "max",
            Object::Date(first),
            Object::Date(second),
        ) => {
            machine.say(|_| "Dates are compared as moments, and a day starts at midnight.");
            let passed = first.since(second)?;
            match word {
                "min" | "max" => Ok(if (passed <= 0) == (word == "min") { a } else { b }.clone()),
                _ => machine.compute(word, [Integer::from(passed).into(), 0i64.into()]),
            }
        }
        ("=" | "!=", ..) => {
            machine.say(|_| "A date equals nothing but a date.");
            Ok((word == "!=").into())
        }
        ("+", Object::Date(date), duration) | ("+", duration, Object::Date(date)) => {
            shifted(machine, date, duration, 1)
        }
        ("-", Object::Date(date), duration) => shifted(machine, date, duration, -1),
        _ => Err(Error::new(
            "a date is a point in time: it moves by a duration, and is subtracted from or compared with a date",
        )),
    }
}

pub fn clock_text(machine: &mut Machine, duration: &Quantity) -> Result<String> {
    let seconds = counted_in(machine, duration, "s")?;
    machine.say(|m| format!("That is {} seconds, with 60 to the minute and 3600 to the hour, rounded to the nanosecond.", m.show(decimal(seconds.clone()))));
    let total = (seconds.abs() * Rational::from(SECOND)).round();
    let (hours, rest) = total.div_rem(&(3600 * SECOND).into());
    let rest: i128 = rest.to().unwrap_or_default();
    let (sign, places) =
        (if seconds.is_negative() { "-" } else { "" }, format!(".{:09}", rest % SECOND));
    Ok(format!(
        "{sign}{hours}:{:02}:{:02}{}",
        rest / SECOND / 60,
        rest / SECOND % 60,
        places.trim_end_matches('0').trim_end_matches('.')
    ))
}

fn hours(machine: &mut Machine, text: &str) -> Result<Object> {
    let unsigned = text.trim().strip_prefix('-');
    let is_plain =
        |part: &&str| part.len() < 40 && part.bytes().all(|c| c.is_ascii_digit() || c == b'.');
    let parts = unsigned
        .unwrap_or(text.trim())
        .split(':')
        .map(|it| catalogue::decimal(Some(it).filter(is_plain)?));
    let sixty = Rational::from(60);
    let parts = parts
        .collect::<Option<Vec<_>>>()
        .filter(|it| matches!(it.len(), 2 | 3) && it[1..].iter().all(|part| *part < sixty));
    let parts = parts.ok_or_else(|| {
        Error::new(
            "needs hours:minutes or hours:minutes:seconds, with minutes and seconds below 60",
        )
    })?;
    machine.say(|_| "A minute is a sixtieth of an hour, and a second a sixtieth of that.");
    let hours =
        parts.iter().rev().fold(Rational::ZERO, |rest, part| rest * Rational::of(1, 60) + part);
    with_unit(decimal(if unsigned.is_some() { -hours } else { hours }), &Unit::named("h"))
}
