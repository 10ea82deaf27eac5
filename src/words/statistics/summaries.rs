//! The centre, the spread and the shape of a list.

use std::sync::Arc;

use super::tables::by_column;
use super::values::{Chance, Values, present};
use crate::budget;
use crate::machine::{
    Argument, Entries, Error, Form, Machine, Overload, Result, Subject, Word, counted, is, overload,
};

use crate::math::daily::unit::Unit;
use crate::math::expr::Expr;
use crate::math::statistics::Quantile;
use crate::math::statistics::inference::spread;
use crate::object::dataset::Dataset;
use crate::object::{List, Object};
use crate::words::daily::{in_one_unit, with_unit};

const BY_COLUMN: Overload = overload!(|m, data: Arc<Dataset>| by_column(m, &data, &[]));

pub static SUBJECT: Subject = Subject {
    title: "Statistics",
    words: &[
        Word::computes("total", "The sum of the entries")
            .suits(&[(is::data, 9)])
            .does(&[overload!(|m, data: Entries| {
                let data = Values::read(m, &data.0, 0)?;
                m.say(|_| format!("The sum runs over {}.", counted(data.count(), "value")));
                data.result(m, data.sample.total()?, &data.unit)
            }), BY_COLUMN])
            .forms(&[Form::Listed])
            .examples(&[("[1 2 3 4] total", "10")])
            .topics("sum of a list, add up"),
        Word::computes("mean", "The arithmetic mean")
            .suits(&[(is::data, 9)])
            .does(&[overload!(|m, data: Entries| {
                let data = Values::read(m, &data.0, 1)?;
                let mean = mean(m, &data)?;
                data.result(m, mean, &data.unit)
            }), BY_COLUMN])
            .forms(&[Form::Listed])
            .examples(&[("[1 2 3 4] mean", "5/2"), ("[1 undefined 3 5] mean", "3")])
            .synonyms("average, avg")
            .topics("expected value"),
        Word::computes("median", "The middle value, or the mean of the two middle ones")
            .suits(&[(is::data, 7)])
            .does(&[overload!(|m, data: Entries| median(m, &data.0)), BY_COLUMN])
            .forms(&[Form::Listed])
            .on_forms()
            .examples(&[("(7, 1, pi) median", "'pi'")])
            .topics("middle, 50th percentile"),
        Word::computes("variance", "The sample variance, which divides by n - 1")
            .does(&[overload!(|m, data: Entries| dispersion(m, &data.0, Of::Sample, 2)), BY_COLUMN])
            .forms(&[Form::Listed])
            .examples(&[("[1 2 3 4] variance", "5/3")])
            .topics("spread, dispersion"),
        Word::computes("stdev", "The sample standard deviation")
            .suits(&[(is::data, 7)])
            .does(&[overload!(|m, data: Entries| dispersion(m, &data.0, Of::Sample, 1)), BY_COLUMN])
            .forms(&[Form::Listed])
            .examples(&[("[1 3 5] stdev", "2")])
            .synonyms("stddev, sdev")
            .topics("spread, sigma"),
        Word::computes("pvariance", "The variance of a whole population, which divides by n")
            .added()
            .does(&[overload!(|m, data: Entries| dispersion(m, &data.0, Of::Population, 2)), BY_COLUMN])
            .forms(&[Form::Listed])
            .examples(&[("[1 2 3 4] pvariance", "5/4")])
            .synonyms("pvar, varp")
            .topics("population variance"),
        Word::computes("pstdev", "The standard deviation of a whole population")
            .added()
            .does(&[overload!(|m, data: Entries| dispersion(m, &data.0, Of::Population, 1)), BY_COLUMN])
            .forms(&[Form::Listed])
            .examples(&[("[2 4 4 4 5 5 7 9] pstdev", "2"), ("[1_m, 3_m] pstdev", "1_m")])
            .synonyms("psdev, stdevp")
            .topics("population standard deviation"),
        Word::computes("quantile", "The value below which a share of the data lies, between neighbours in proportion as in R")
            .noun()
            .does(&[
                overload!(|m, data: Entries, share: Chance| {
                    let data = Values::read(m, &data.0, 1)?;
                    quantile(m, &data, &share)
                }),
                overload!(|m, data: Entries, shares: Entries| {
                    let (data, mut found) = (Values::read(m, &data.0, 1)?, Vec::new());
                    for share in shares.0.iter() {
                        let share = Chance::take(share, m)?;
                        found.push(quantile(m, &data, &share)?);
                    }
                    Ok(Object::vector(found)?)
                }),
                overload!(|m, data: Arc<Dataset>, share: Chance| by_column(m, &data, &[share.0])),
            ])
            .on_forms()
            .examples(&[("[1 2 3 4 5 6 7 8] 1/4 quantile", "11/4"), ("[10 20 30 40 50] [0.25 0.9] quantile", "[20, 46]")])
            .synonyms("percentile, quartile")
            .topics("interquartile range, decile"),
        Word::computes("modes", "The set of the values that occur most often")
            .noun()
            .suits(&[(is::data, 3)])
            .does(&[overload!(|m, data: Entries| modes(m, data.0))])
            .forms(&[Form::Listed])
            .on_forms()
            .examples(&[("[3 7 11 7 3 5 7] modes", "{7}"), (r#"("a", "b", "a", "b", "c") modes"#, r#"{"a", "b"}"#)])
            .topics("mode, most frequent, most common"),
        Word::computes("skewness", "How lopsided the values lie: the third moment in units of the population's deviation")
            .noun()
            .does(&[overload!(|m, data: Entries| shape(m, &data.0, false)), BY_COLUMN])
            .forms(&[Form::Listed])
            .examples(&[("[0 0 0 0 5] skewness", "3/2")])
            .synonyms("skew")
            .topics("asymmetry, third moment"),
        Word::computes("kurtosis", "How heavy the tails are: the fourth moment in units of the population's deviation, minus 3")
            .noun()
            .does(&[overload!(|m, data: Entries| shape(m, &data.0, true)), BY_COLUMN])
            .forms(&[Form::Listed])
            .examples(&[("[1 2 3 4 5] kurtosis", "-13/10")])
            .synonyms("kurt")
            .topics("excess kurtosis, fourth moment"),
    ],
};

/// What the values are. The number is what is taken from their count before dividing by it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Of {
    Population = 0,
    Sample = 1,
}

impl Of {
    /// Divides a sum of products of deviations, and says so.
    pub fn average(
        self,
        machine: &mut Machine,
        data: &Values,
        what: &str,
        sum: &Expr,
    ) -> Result<Expr> {
        let divisor = data.count() - self as usize;
        machine.say(|m| {
            let rule = if self == Self::Sample {
                "a sample is divided by n - 1"
            } else {
                "a population is divided by n"
            };
            format!("The {what} add up to {}, which for {rule} = {divisor}.", data.show(m, sum))
        });
        Ok(sum.over(&divisor.into())?)
    }
}

fn mean(machine: &mut Machine, data: &Values) -> Result<Expr> {
    let (count, total) = (data.count(), data.sample.total()?);
    machine.say(|m| {
        format!(
            "The mean is the total, {}, divided by the number of values, {count}.",
            data.show(m, &total)
        )
    });
    Ok(total.over(&count.into())?)
}

fn median(machine: &mut Machine, list: &List) -> Result<Object> {
    let data = Values::read(machine, list, 1)?;
    data.require_real(machine, " to put in order")?;
    let count = data.count();
    let middle = data.sample.ranked(&[(count - 1) / 2, count / 2])?;
    machine.say(|m| match count % 2 {
        1 => format!(
            "In ascending order, the middle one of the {count} values is number {}.",
            count / 2 + 1
        ),
        _ => format!(
            "In ascending order, the two middle values are {} and {}, and their mean is taken.",
            data.show(m, &middle[0]),
            data.show(m, &middle[1])
        ),
    });
    data.result(machine, Expr::sum(middle)?.over(&2.into())?, &data.unit)
}

/// The variance for the power 2, and the standard deviation for 1.
fn dispersion(machine: &mut Machine, list: &List, of: Of, power: i32) -> Result<Object> {
    let data = Values::read(machine, list, of as usize + 1)?;
    if machine.is_watched() {
        mean(machine, &data)?;
    }
    let mut value = of.average(
        machine,
        &data,
        "squared deviations from it",
        &data.sample.squares_written_out()?,
    )?;
    if power == 1 {
        machine.say(|m| {
            format!(
                "The standard deviation is the square root of that variance, {}.",
                data.show(m, &value)
            )
        });
        value = value.sqrt()?;
    }
    data.result(machine, value, &data.unit.of_differences().pow(&power.into()))
}

fn quantile(machine: &mut Machine, data: &Values, share: &Chance) -> Result<Object> {
    data.require_real(machine, " to put in order")?;
    let Quantile { value, place, part, pair } = data.sample.quantile(&share.value(machine)?)?;
    machine.say(|m| {
        let [low, high] = [0, 1].map(|end| data.show(m, &pair[end]));
        let found = match part.is_zero() {
            true => format!("There stands {low}."),
            false => format!("That is {} of the way from {low} to {high}.", m.show(part)),
        };
        format!(
            "Among the {} values in ascending order, it has place 1 + (n - 1)*p = {}. {found}",
            data.count(),
            m.show(place)
        )
    });
    with_unit(machine.settle(value, data.is_decimal || share.0.has_decimal())?, &data.unit)
}

fn modes(machine: &mut Machine, list: List) -> Result<Object> {
    let list = present(machine, &list)?;
    let mut entries = list.to_vec();
    if list.iter().any(|entry| matches!(entry, Object::Quantity(_))) {
        let (values, unit) = in_one_unit(machine, &list)?;
        entries = values.into_iter().map(|it| with_unit(it, &unit)).collect::<Result<_>>()?;
    }
    budget::sort_by(&mut entries, Object::cmp)?;
    let runs = || entries.chunk_by(|a, b| a == b);
    let most = runs()
        .map(<[Object]>::len)
        .max()
        .ok_or_else(|| Error::new("needs at least 1 value, but got 0"))?;
    machine.say(|_| {
        format!(
            "Among the {} there are {} different ones, and none occurs more than {}.",
            counted(entries.len(), "value"),
            runs().count(),
            counted(most, "time")
        )
    });
    Ok(Object::set(runs().filter(|run| run.len() == most).map(|run| run[0].clone()))?)
}

/// The skewness, or the excess kurtosis.
fn shape(machine: &mut Machine, list: &List, is_fourth: bool) -> Result<Object> {
    let data = Values::read(machine, list, 2)?;
    data.refuse_complex(machine)?;
    let (second, higher) =
        (data.sample.squares()?.over(&data.count().into())?, data.sample.moment(is_fourth)?);
    machine.say(|m| {
        let (name, rule) = match is_fourth {
            true => ("fourth powers is m4", "The kurtosis is m4/m2^2 - 3, which is 0 for a normal distribution"),
            false => ("cubes is m3", "The skewness is m3/m2^(3/2), which is positive if the longer tail is on the right"),
        };
        format!(
            "Of the deviations from the mean, the mean of the squares is m2 = {}, and that of the {name} = {}. {rule}. It is not corrected for the size of the sample.",
            data.show(m, &second),
            data.show(m, &higher)
        )
    });
    let value = match is_fourth {
        true => higher.over(&spread(&second)?.square()?)?.minus(&3.into())?,
        false => higher.over(spread(&second)?)?.over(&second.sqrt()?)?,
    };
    data.result(machine, value, &Unit::default())
}
