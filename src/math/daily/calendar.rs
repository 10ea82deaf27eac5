//! Days and moments of the Gregorian calendar, on `jiff`.

use std::fmt;

use jiff::civil::{self, DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime};

use crate::math::{Error, Result};

pub const SECOND: i128 = 1_000_000_000;
pub const DAY: i128 = 86_400 * SECOND;

#[derive(Clone, Debug)]
pub enum Date {
    Day(civil::Date),
    /// A reading of the clock, in no zone.
    Clock(DateTime),
    Zoned(ZonedDateTime),
}

pub fn beyond<E>(_: E) -> Error {
    Error::invalid("a date must lie between the years -9999 and 9999")
}

/// A zone of the IANA database, by its name or its city; `local`; or an offset such as `+02:00` or `UTC-5`.
pub fn zone(name: &str) -> Result<TimeZone> {
    let spelled = name.trim().replace(' ', "_");
    let capitals = spelled.to_ascii_uppercase();
    let offset = || {
        let signed = ["UTC", "GMT", ""].iter().find_map(|start| capitals.strip_prefix(start))?;
        let size = signed.strip_prefix(['+', '-'])?;
        let (hours, minutes) = size.split_once(':').unwrap_or((size, "0"));
        let (hours, minutes) =
            (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok().filter(|&it| it < 60)?);
        let seconds = (i32::from(hours) * 60 + i32::from(minutes)) * 60;
        Offset::from_seconds(if signed.starts_with('-') { -seconds } else { seconds }).ok()
    };
    let by_city = || {
        let is_it = |full: &String| {
            full.rsplit('/').next().is_some_and(|it| it.eq_ignore_ascii_case(&spelled))
        };
        TimeZone::get(&jiff::tz::db().available().map(|it| it.to_string()).find(is_it)?).ok()
    };
    (spelled == "local")
        .then(TimeZone::system)
        .or_else(|| offset().map(TimeZone::fixed))
        .or_else(|| TimeZone::get(&spelled).ok())
        .or_else(by_city)
        .ok_or_else(|| {
            Error::invalid(format!(
                "there is no time zone \"{}\"; one is written as Europe/Amsterdam, Tokyo, UTC or +02:00",
                name.escape_debug()
            ))
        })
}

/// The moment at which the clocks of a zone show this; the first, if they do so twice.
fn on_the_clocks(clock: DateTime, zone: &TimeZone) -> Result<ZonedDateTime> {
    let moment = zone.to_ambiguous_zoned_datetime(clock);
    if let AmbiguousOffset::Gap { .. } = moment.offset() {
        let place = zone.iana_name().unwrap_or("that zone");
        return Err(Error::invalid(format!(
            "{clock} does not exist in {place}: the clocks skip it"
        )));
    }
    moment.compatible().map_err(beyond)
}

impl Date {
    pub fn now() -> Self {
        let whole = Timestamp::from_second(Timestamp::now().as_second()).unwrap_or_default();
        Self::Zoned(whole.to_zoned_datetime(TimeZone::system()))
    }

    pub fn today() -> Self {
        Self::Day(Self::now().clock().date())
    }

    pub fn of(year: i64, month: i64, day: i64) -> Result<Self> {
        let Some(month) = i8::try_from(month).ok().filter(|it| (1..=12).contains(it)) else {
            return Err(Error::invalid(format!(
                "there is no month {month}; the order is year, month, day"
            )));
        };
        let first = civil::Date::new(year.try_into().map_err(beyond)?, month, 1).map_err(beyond)?;
        let date = i8::try_from(day).ok().and_then(|day| first.with().day(day).build().ok());
        date.map(Self::Day).ok_or_else(|| {
            let (name, length) = (first.strftime("%B %Y"), first.days_in_month());
            Error::invalid(format!("there is no day {day} in {name}, which has {length} days"))
        })
    }

    /// From ISO 8601, with a zone in brackets as in RFC 9557.
    pub fn read(text: &str) -> Result<Self> {
        let text = text.trim();
        let numbers: Vec<Option<i64>> = text
            .split(['T', ' '])
            .next()
            .unwrap_or(text)
            .split('-')
            .map(|it| it.parse().ok())
            .collect();
        if let [Some(year), Some(month), Some(day)] = numbers[..]
            && text.find('-') == Some(4)
            && let day = Self::of(year, month, day)?
            && !text.contains(['T', ' '])
        {
            return Ok(day);
        }
        let fault = |error: jiff::Error| {
            let cause = error
                .to_string()
                .rsplit(": ")
                .next()
                .unwrap_or_default()
                .escape_debug()
                .to_string();
            Error::invalid(format!(
                "\"{}\" is no date such as 2026-12-21 or 2026-12-21T09:00[Europe/Amsterdam]: {}",
                text.escape_debug(),
                cause.replace('\\', "")
            ))
        };
        let pieces = Pieces::parse(text).map_err(fault)?;
        if text.split(['T', 't', ' ']).nth(1).and_then(|time| time.get(5..8)) == Some(":60") {
            return Err(Error::invalid("a minute ends at second 59; leap seconds are not counted"));
        }
        let clock = pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight()));
        Ok(match (pieces.to_time_zone().map_err(fault)?, pieces.to_numeric_offset()) {
            (Some(_), Some(_)) => Self::Zoned(text.parse().map_err(fault)?),
            (Some(zone), None) => Self::Zoned(on_the_clocks(clock, &zone)?),
            (None, Some(offset)) => Self::Zoned(on_the_clocks(clock, &TimeZone::fixed(offset))?),
            (None, None) if pieces.time().is_some() => Self::Clock(clock),
            (None, None) => Self::Day(pieces.date()),
        })
    }

    pub fn from_unix(nanoseconds: i128) -> Result<Self> {
        let range = Timestamp::MIN.as_nanosecond()..=Timestamp::MAX.as_nanosecond();
        let nanoseconds =
            range.contains(&nanoseconds).then_some(nanoseconds).ok_or(()).map_err(beyond)?;
        Ok(Self::Zoned(
            Timestamp::from_nanosecond(nanoseconds)
                .map_err(beyond)?
                .to_zoned_datetime(TimeZone::UTC),
        ))
    }

    /// A day starts at midnight.
    pub fn clock(&self) -> DateTime {
        match self {
            Self::Day(day) => day.to_datetime(Time::midnight()),
            Self::Clock(clock) => *clock,
            Self::Zoned(moment) => moment.datetime(),
        }
    }

    pub fn zone(&self) -> Option<&TimeZone> {
        if let Self::Zoned(moment) = self { Some(moment.time_zone()) } else { None }
    }

    /// The same moment in a zone. A date without one is taken to be in that zone already.
    pub fn in_zone(&self, zone: &TimeZone) -> Result<ZonedDateTime> {
        match self {
            Self::Zoned(moment) => Ok(moment.with_time_zone(zone.clone())),
            Self::Day(day) => day.to_zoned_datetime(zone.clone()).map_err(beyond),
            Self::Clock(clock) => on_the_clocks(*clock, zone),
        }
    }

    /// The time that has passed since `earlier`, in nanoseconds. A date without a zone is in that of the other.
    pub fn since(&self, earlier: &Self) -> Result<i128> {
        let passed = match self.zone().or(earlier.zone()) {
            Some(zone) => self.in_zone(zone)?.duration_since(&earlier.in_zone(zone)?),
            None => self.clock().duration_since(earlier.clock()),
        };
        Ok(passed.as_nanos())
    }

    /// The same time of day so many months and days on. A day that the month lacks becomes its last,
    /// and a time that the clocks skip moves on with them.
    pub fn on_the_calendar(&self, months: i64, days: i64) -> Result<Self> {
        let span =
            Span::new().try_months(months).and_then(|it| it.try_days(days)).map_err(beyond)?;
        match self {
            Self::Day(day) => day.checked_add(span).map(Self::Day),
            Self::Clock(clock) => clock.checked_add(span).map(Self::Clock),
            Self::Zoned(moment) => moment.checked_add(span).map(Self::Zoned),
        }
        .map_err(beyond)
    }

    /// The date when so many nanoseconds have passed.
    pub fn after(&self, nanoseconds: i128) -> Result<Self> {
        let seconds = i64::try_from(nanoseconds / SECOND).map_err(beyond)?;
        let passed = SignedDuration::new(seconds, (nanoseconds % SECOND) as i32);
        match self {
            Self::Zoned(moment) => moment.checked_add(passed).map(Self::Zoned),
            Self::Day(day) if nanoseconds % DAY == 0 => day.checked_add(passed).map(Self::Day),
            _ => self.clock().checked_add(passed).map(Self::Clock),
        }
        .map_err(beyond)
    }

    /// How many Mondays to Fridays lie before this day, from a fixed Monday on.
    pub fn workdays_before(&self) -> i64 {
        let days = self.clock().date().duration_since(civil::date(2024, 1, 1)).as_hours() / 24;
        days.div_euclid(7) * 5 + days.rem_euclid(7).min(5)
    }
}

/// ISO 8601, without the seconds if they are 0.
impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (day, time) = (self.clock().date(), self.clock().time().to_string());
        let time = time.strip_suffix(":00").unwrap_or(&time);
        match self {
            Self::Day(_) => write!(f, "{day}"),
            Self::Clock(_) => write!(f, "{day}T{time}"),
            Self::Zoned(moment) => {
                write!(f, "{day}T{time}{}", moment.strftime("%:z"))?;
                // An offset of 0 alone reads back as UTC.
                let name = moment.time_zone().iana_name();
                name.or(moment.offset().is_zero().then_some("UTC"))
                    .map_or(Ok(()), |name| write!(f, "[{name}]"))
            }
        }
    }
}
