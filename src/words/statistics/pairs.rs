//! Two lists whose entries belong together.

use super::summaries::Of;
use super::values::Values;
use crate::machine::{Entries, Error, Machine, Result, Subject, Word, is, overload};
use crate::math::daily::unit::Unit;
use crate::math::expr::{Expr, Signs};
use crate::math::statistics::inference::spread;
use crate::object::{List, Object};

pub static SUBJECT: Subject = Subject {
    title: "Paired data",
    words: &[
        Word::computes("covariance", "The sample covariance of two lists, which divides by n - 1")
            .noun()
            .does(&[overload!(|m, x: Entries, y: Entries| covariance(m, [&x.0, &y.0], Of::Sample))])
            .examples(&[("[1 2 3] [2 4 7] covariance", "5/2")])
            .synonyms("cov")
            .topics("vary together"),
        Word::computes("pcovariance", "The covariance of a whole population, which divides by n")
            .added()
            .does(&[overload!(|m, x: Entries, y: Entries| covariance(
                m,
                [&x.0, &y.0],
                Of::Population
            ))])
            .examples(&[("[1 2 3] [2 4 7] pcovariance", "5/3")])
            .synonyms("pcov")
            .topics("population covariance"),
        Word::computes("correlation", "Pearson's correlation coefficient of two lists")
            .noun()
            .suits_pair(is::data, 4)
            .does(&[overload!(|m, x: Entries, y: Entries| correlation(m, [&x.0, &y.0]))])
            .examples(&[
                ("[1 2 3] [1 3 2] correlation", "1/2"),
                ("[1 2 3] [2.0 4 7] correlation", "0.993399267799"),
            ])
            .synonyms("corr, correl, pearson")
            .topics("linear relation, association"),
        Word::computes(
            "weightedmean",
            "The mean of values that count in proportion to their weights",
        )
        .added()
        .does(&[overload!(|m, values: Entries, weights: Entries| weighted(
            m,
            [&values.0, &weights.0]
        ))])
        .examples(&[
            ("[6 8 9] [1 2 1] weightedmean", "31/4"),
            ("[6.5 8] [40%, 60%] weightedmean", "7.4"),
        ])
        .synonyms("wmean")
        .topics("weighted average, grade, frequencies"),
    ],
};

fn read(machine: &mut Machine, lists: [&List; 2], least: usize) -> Result<[Values; 2]> {
    let [mut x, y] = Values::paired(machine, lists, least)?;
    x.refuse_complex(machine)?;
    y.refuse_complex(machine)?;
    x.is_decimal |= y.is_decimal;
    Ok([x, y])
}

fn covariance(machine: &mut Machine, lists: [&List; 2], of: Of) -> Result<Object> {
    let [x, y] = read(machine, lists, of as usize + 1)?;
    let means = [x.sample.mean()?, y.sample.mean()?];
    machine
        .say(|m| format!("The means are {} and {}.", x.show(m, &means[0]), x.show(m, &means[1])));
    let value = of.average(
        machine,
        &x,
        "products of the deviations from them",
        &x.sample.scatter(&y.sample)?,
    )?;
    x.result(machine, value, &x.unit.of_differences().times(&y.unit.of_differences()))
}

fn correlation(machine: &mut Machine, lists: [&List; 2]) -> Result<Object> {
    let [x, y] = read(machine, lists, 2)?;
    let sums = [x.sample.scatter(&y.sample)?, x.sample.squares()?, y.sample.squares()?];
    machine.say(|m| {
        let [both, first, second] = sums.each_ref().map(|sum| x.show(m, sum));
        format!("The products of the deviations from the means add up to Sxy = {both}, and their squares to Sxx = {first} and Syy = {second}. The correlation is Sxy/sqrt(Sxx*Syy).")
    });
    machine.say(|_| "It is 1 or -1 if the points lie on a line. It is blind to other relations, and says nothing of causes.");
    let value = sums[0].over(&spread(&sums[1])?.times(spread(&sums[2])?)?.sqrt()?)?;
    x.result(machine, value, &Unit::default())
}

fn weighted(machine: &mut Machine, lists: [&List; 2]) -> Result<Object> {
    let [mut values, weights] = Values::paired(machine, lists, 1)?;
    values.is_decimal |= weights.is_decimal;
    let is_wrong = |weight: &&Expr| weight.is_proved(Signs::NEGATIVE | Signs::NONREAL);
    if let Some(odd) = weights.sample.formulas()?.iter().find(is_wrong) {
        return Err(Error::new(format!(
            "needs weights that are positive or 0, but got {}",
            weights.show(machine, odd)
        )));
    }
    let (sum, total) = (values.sample.dot(&weights.sample)?, weights.sample.total()?);
    if total.is_zero() {
        return Err(Error::new("the weights are all 0"));
    }
    machine.say(|m| format!(
        "The values times their weights add up to {}, which is divided by the sum of the weights, {}.",
        values.show(m, &sum), values.show(m, &total)
    ));
    values.result(machine, sum.over(&total)?, &values.unit)
}
