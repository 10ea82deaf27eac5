//! Making distributions, and asking them questions.

use std::sync::Arc;

use super::precision;
use super::values::Chance;
use crate::machine::{
    Argument, Count, Entries, Error, Machine, Result, Scalar as Value, Subject, Word, argument,
    counted, is, listed, overload,
};
use crate::math::decide::Facts;
use crate::math::expr::{Condition, Expr, Relation};
use crate::math::interval::Interval;
use crate::math::number::{Integer, Rational};
use crate::math::plot::{Extent, X};
use crate::math::statistics::{Distribution, Family, Side};
use crate::object::plot::{Layer, Plot, Source};
use crate::object::{Matrix, Object};
use crate::words::daily::generator;
use crate::words::workspace::objects::type_word;

/// A discrete distribution is drawn at no more points than this.
const MOST_POINTS: i64 = 200;

type Law = Arc<Distribution>;

argument!(Law, "a distribution", 4, Object::Distribution(law) => law.clone());

/// A number, a formula or a percentage, or a list of them for each of which the question is asked.
struct Each(Object);

argument!(Each, "a number or formula, or a list of them", 2,
    it if it.entries().unwrap_or(std::slice::from_ref(it)).iter().all(Chance::KIND.accepts) => Each(it.clone()));

macro_rules! family {
    ($family:ident $word:literal, $help:literal, |$($name:ident: $kind:ty),+|, $input:literal => $output:literal) => {
        Word::computes($word, $help)
            .added()
            .does(&[overload!(|m, $($name: $kind),+| made(m, Family::$family, &[$($name.0),+]))])
            .examples(&[($input, $output)])
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Distributions",
    words: &[
        family!(Normal "normaldist", "The normal distribution with a mean and a standard deviation", |mean: Value, deviation: Value|, "0 1 normaldist" => "normaldist(0, 1)")
            .synonyms("normdist, gaussian")
            .topics("bell curve, z score"),
        family!(T "tdist", "Student's t distribution with so many degrees of freedom", |freedom: Value|, "10 tdist" => "tdist(10)")
            .topics("Student distribution"),
        family!(Chi2 "chi2dist", "The chi-squared distribution with so many degrees of freedom", |freedom: Value|, "3 chi2dist" => "chi2dist(3)")
            .synonyms("chisqdist")
            .topics("chi square distribution"),
        family!(F "fdist", "Fisher's F distribution with the degrees of freedom of numerator and denominator", |numerator: Value, denominator: Value|, "2 12 fdist" => "fdist(2, 12)")
            .topics("ratio of variances, Snedecor"),
        family!(Exponential "expdist", "The exponential distribution with a rate, which is 1 over its mean", |rate: Value|, "2 expdist" => "expdist(2)")
            .topics("waiting time, lifetime"),
        family!(Uniform "uniformdist", "The continuous uniform distribution between two ends", |from: Value, to: Value|, "0 6 uniformdist" => "uniformdist(0, 6)")
            .topics("rectangular distribution"),
        family!(Gamma "gammadist", "The gamma distribution with a shape and a scale, whose product is its mean", |shape: Value, scale: Value|, "3 2 gammadist" => "gammadist(3, 2)")
            .topics("Erlang distribution"),
        family!(Beta "betadist", "The beta distribution on 0..1 with two shapes", |a: Value, b: Value|, "2 5 betadist" => "betadist(2, 5)")
            .topics("prior for a proportion"),
        family!(Binomial "binomialdist", "The number of successes in so many trials with one chance", |trials: Value, chance: Chance|, "10 1/2 binomialdist" => "binomialdist(10, 1/2)")
            .synonyms("binomdist")
            .topics("coin tosses, Bernoulli trials"),
        family!(Poisson "poissondist", "The Poisson distribution of a count with this mean", |mean: Value|, "4 poissondist" => "poissondist(4)")
            .topics("arrivals, rare events"),
        family!(Geometric "geometricdist", "The number of trials up to and including the first success", |chance: Chance|, "1/6 geometricdist" => "geometricdist(1/6)")
            .topics("first success"),
        family!(Hypergeometric "hypergeometricdist", "The number of successes in draws that are not put back", |population: Value, successes: Value, draws: Value|, "52 4 5 hypergeometricdist" => "hypergeometricdist(52, 4, 5)")
            .topics("urn, cards, lottery, without replacement"),
        Word::computes("pdf", "The density at a value, or for a discrete distribution the chance of just that value")
            .noun()
            .does(&[overload!(|m, distribution: Law, x: Each| each(m, &distribution, &x, density))])
            .examples(&[("10 1/2 binomialdist 5 pdf", "63/256"), ("0 1 normaldist 1.0 pdf", "0.241970724519")])
            .synonyms("pmf")
            .topics("probability density, probability mass"),
        Word::computes("cdf", "The chance of a value up to and including this one")
            .noun()
            .does(&[overload!(|m, distribution: Law, x: Each| each(m, &distribution, &x, |m, law, x| tail(m, law, x, Side::Lower)))])
            .examples(&[("0 1 normaldist 1.96 cdf", "0.975002104852"), ("4 1/2 binomialdist [0 1 2] cdf", "[1/16, 5/16, 11/16]")])
            .topics("cumulative distribution, probability, lower tail"),
        Word::computes("survival", "The chance of a value above this one, with all its digits however small it is")
            .noun()
            .does(&[overload!(|m, distribution: Law, x: Each| each(m, &distribution, &x, |m, law, x| tail(m, law, x, Side::Upper)))])
            .examples(&[("0 1 normaldist 40.0 survival", "3.65589354092e-350")])
            .synonyms("ccdf")
            .topics("upper tail, p value, exceedance"),
        Word::computes("probability", "The chance of a value in an interval")
            .noun()
            .does(&[overload!(|m, distribution: Law, values: Interval| probability(m, &distribution, &values))])
            .examples(&[("100 15 normaldist [70..130] probability num", "0.954499736104"), ("0 4 uniformdist [1..2] probability", "1/4")])
            .topics("chance between two values, area under the bell curve"),
        Word::computes("quantile", "The least value at which the cdf of a distribution reaches a chance")
            .noun()
            .does(&[overload!(|m, distribution: Law, chance: Each| each(m, &distribution, &chance, quantile))])
            .examples(&[("10 tdist 0.975 quantile", "2.22813885199"), ("10 1/2 binomialdist 90% quantile", "7")])
            .synonyms("invcdf, ppf, invnorm")
            .topics("critical value, inverse distribution"),
        Word::computes("mean", "The expected value of a distribution")
            .suits(&[(is::distribution, 8)])
            .does(&[overload!(|m, distribution: Law| moment(m, &distribution, "mean", Distribution::mean))])
            .examples(&[("1/6 geometricdist mean", "6")]),
        Word::computes("variance", "The variance of a distribution")
            .suits(&[(is::distribution, 7)])
            .does(&[overload!(|m, distribution: Law| moment(m, &distribution, "variance", Distribution::variance))])
            .examples(&[("n p binomialdist variance", "'n*p*(-p + 1)'")]),
        Word::computes("stdev", "The standard deviation of a distribution")
            .suits(&[(is::distribution, 7)])
            .does(&[overload!(|m, distribution: Law| moment(m, &distribution, "standard deviation", |law| law.variance()?.sqrt()))])
            .examples(&[("9 poissondist stdev", "3")]),
        Word::computes("median", "The quantile of a distribution at one half")
            .suits(&[(is::distribution, 6)])
            .does(&[overload!(|m, distribution: Law| each(m, &distribution, &Each(Rational::HALF.into()), quantile))])
            .examples(&[("2 6 uniformdist median", "4")]),
        Word::computes("plot", "Draw the density of a distribution, or its chances as points")
            .suits(&[(is::distribution, 9)])
            .does(&[overload!(|m, distribution: Law| drawn(m, distribution))])
            .examples(&[("0 1 normaldist plot", "~0.3+"), ("10 1/2 binomialdist plot", "~0.2+")]),
        Word::computes("sample", "So many random values of a distribution, or entries of a list without putting them back")
            .noun()
            .does(&[
                overload!(|m, distribution: Law, count: Count| {
                    m.say(|m| format!("The values are drawn one by one from {}, and `seed` repeats them.", described(m, &distribution)));
                    Ok(Object::vector(distribution.draw(count.0, generator(m))?.into_iter().map(Object::from))?)
                }),
                overload!(|m, list: Entries, count: Count| picked(m, list.0.to_vec(), count.0)),
            ])
            .examples(&[("5 1 binomialdist 3 sample", "[5, 5, 5]"), ("[1 2 3] 3 sample sort", "[1, 2, 3]")])
            .topics("random values, simulate, Monte Carlo, draw"),
        type_word!("Distribution", "The type of distributions").added().topics("kind, probability"),
    ],
};

fn made(machine: &mut Machine, family: Family, parameters: &[Object]) -> Result<Object> {
    let parameters = parameters.iter().map(|it| Expr::take(it, machine)).collect::<Result<_>>()?;
    let law = Distribution::new(family, parameters)?;
    machine.say(|m| format!("This is {}.", described(m, &law)));
    machine.say(|_| "`pdf`, `cdf`, `survival`, `quantile`, `mean`, `variance`, `plot` and `sample` take it.");
    Ok(law.into())
}

/// "the t distribution whose number of degrees of freedom is 4".
fn described(machine: &Machine, law: &Distribution) -> String {
    let parameters = law.family().parameter_names().zip(law.parameters());
    let parameters =
        parameters.map(|(name, value)| format!("whose {name} is {}", machine.show(value.clone())));
    format!("the {} distribution {}", law.family().name(), listed(parameters, "and"))
}

type Question = fn(&mut Machine, &Distribution, &Chance) -> Result<Expr>;

fn each(
    machine: &mut Machine,
    law: &Distribution,
    places: &Each,
    question: Question,
) -> Result<Object> {
    machine.say(|m| format!("X has {}.", described(m, law)));
    let mut answer = |place: &Object| {
        let place = Chance::take(place, machine)?;
        let value = question(machine, law, &place)?;
        // A count stays whole, however its chance was written.
        let is_count = law.family().is_discrete() && value.as_integer().is_some();
        machine.settle(value, !is_count && (law.has_decimal() || place.0.has_decimal()))
    };
    match places.0.map_entries(&mut answer)? {
        Some(all) => Ok(all),
        None => answer(&places.0),
    }
}

type Rule<'a> = &'a dyn Fn(&Distribution, &Expr) -> crate::math::Result<Expr>;

/// The formula in x that the answer is a value of, with letters for the parameters.
fn say_rule(machine: &mut Machine, law: &Distribution, what: &str, rule: Rule) {
    machine.say(|m| {
        let general = law.family().general();
        // The user's assumptions are not about these letters.
        match Facts::default().enforce(|| rule(&general, &Expr::symbol(X.into()))) {
            Ok(formula) => {
                format!("Within the range of {}, {what} is {}.", m.show(general), m.show(formula))
            }
            Err(_) => format!("Here {what} is the sum of the chances of the single values."),
        }
    });
}

fn density(machine: &mut Machine, law: &Distribution, x: &Chance) -> Result<Expr> {
    let (bits, x) = (precision(machine), Expr::take(&x.0, machine)?);
    if law.family().is_discrete() {
        say_rule(machine, law, "the chance of a whole x", &Distribution::density_rule);
    } else {
        say_rule(machine, law, "the density at x", &Distribution::density_rule);
        machine.say(|_| "A density is no chance, and may exceed 1: the chance of a range is the area below it.");
    }
    Ok(law.density(&x, bits)?)
}

fn tail(machine: &mut Machine, law: &Distribution, x: &Chance, side: Side) -> Result<Expr> {
    let (bits, x) = (precision(machine), Expr::take(&x.0, machine)?);
    let what = if side == Side::Lower { "the chance of X <= x" } else { "the chance of X > x" };
    say_rule(machine, law, what, &|law, x| law.inner_tail(x, side, bits));
    Ok(law.tail(&x, side, bits)?)
}

fn probability(machine: &mut Machine, law: &Distribution, values: &Interval) -> Result<Object> {
    let bits = precision(machine);
    machine.say(|m| {
        format!(
            "X has {}. The chance of an interval is a difference of two tails.",
            described(m, law)
        )
    });
    say_rule(machine, law, "the chance of X <= x", &|law, x| law.inner_tail(x, Side::Lower, bits));
    let chances = values.pieces().iter().map(|piece| law.chance_of(piece, bits));
    let total = Expr::sum(chances.collect::<Result<Vec<_>, _>>()?)?;
    machine.settle(total, law.has_decimal() || values.has_decimal())
}

fn quantile(machine: &mut Machine, law: &Distribution, chance: &Chance) -> Result<Expr> {
    let (bits, p) = (precision(machine), chance.value(machine)?);
    let value = law.quantile(&p, bits)?;
    machine.explain(|m, why| {
        let shown = m.show(p.clone());
        why.say(match value.as_integer() {
            Some(k) if law.family().is_discrete() => {
                let [before, at] = [k - Integer::ONE, k.clone()].map(|k| law.tail(&k.into(), Side::Lower, bits));
                let (before, at) = (super::figure(m, &before?), super::figure(m, &at?));
                format!("The chance that X is below {k} is {before}, and with {k} itself it is {at}, which reaches {shown}.")
            }
            _ if value.is_exact() => format!("The equation cdf(x) = {shown} has a solution in closed form."),
            _ => format!("The equation cdf(x) = {shown} was solved in the smaller tail, by Newton's method where it has no closed form. The mean value theorem, in ball arithmetic, then proves that the solution lies within the error bound."),
        });
        Ok(())
    })?;
    Ok(value)
}

fn moment(
    machine: &mut Machine,
    law: &Distribution,
    name: &str,
    rule: fn(&Distribution) -> crate::math::Result<Expr>,
) -> Result<Object> {
    machine.say(|m| {
        let (general, has_limit) =
            (law.family().general(), matches!(law.family(), Family::T | Family::F));
        let last = general.parameters().iter().last().filter(|_| has_limit);
        let plenty =
            last.and_then(|n| n.minus(&4.into()).ok()).map(|it| Condition(it, Relation::Greater));
        let formula = Facts::default().given(plenty).enforce(|| rule(&general));
        let formula = formula.map_or_else(|_| "not known".into(), |it| m.show(it));
        let limit = if has_limit {
            ", unless n is so small that a heavy tail makes it infinite"
        } else {
            ""
        };
        format!("The {name} of {} is {formula}{limit}.", m.show(general))
    });
    machine.settle(rule(law)?, law.has_decimal())
}

fn drawn(machine: &mut Machine, law: Law) -> Result<Object> {
    if law.parameters().iter().any(|it| !it.is_constant()) {
        return Err(Error::new("needs numbers for the parameters"));
    }
    let at = |share: Rational| -> Result<Rational> {
        Ok(law.quantile(&share.into(), 64)?.approximate(40)?.ball.re.midpoint_rational()?)
    };
    // Heavy tails would squeeze the rest into one column.
    let (first, third) = (at(Rational::of(1, 4))?, at(Rational::of(3, 4))?);
    let reach = (&third - &first + Rational::from(i32::from(law.family().is_discrete())))
        * Rational::from(4);
    let (low, high) = (
        at(Rational::of(1, 2000))?.max(first - &reach),
        at(Rational::of(1999, 2000))?.min(third + reach),
    );
    let (source, range) = if law.family().is_discrete() {
        let (first, last) = (low.floor(), high.ceil());
        let stride = (&last - &first) / Integer::from(MOST_POINTS) + Integer::ONE;
        let (mut k, mut entries) = (first.clone(), Vec::new());
        while k <= last {
            let chance = law.density(&k.clone().into(), 64)?;
            entries.extend([k.clone().into(), chance.into()]);
            k = k + &stride;
        }
        machine.say(|_| format!("The points are the chances of the values from {first} to {last}, in steps of {stride}. The rest is far out."));
        (
            Source::Points(Matrix::new(2, entries)?.into()),
            Extent::new((first - Integer::ONE).into(), (last + Integer::ONE).into())?,
        )
    } else {
        let (formula, margin) =
            (law.density_to_draw(&Expr::symbol(X.into()))?, (&high - &low) * Rational::of(1, 20));
        machine.say(|m| {
            format!(
                "The curve is the density, {}. The window leaves out only the far tails.",
                m.show(formula.clone())
            )
        });
        (Source::Function(formula.into()), Extent::new(low - &margin, high + margin)?)
    };
    let layer = Layer::new(Object::Distribution(law.clone()), source, machine.angle())?;
    Ok(Plot::new([layer]).with_ranges(Some(range), None).into())
}

fn picked(machine: &mut Machine, mut entries: Vec<Object>, count: usize) -> Result<Object> {
    if count > entries.len() {
        return Err(Error::new(format!(
            "has only {} to draw from, and does not put them back",
            counted(entries.len(), "value")
        )));
    }
    let mut random = generator(machine);
    for place in 0..count {
        let other = place + random.below(entries.len() - place);
        entries.swap(place, other);
    }
    Ok(Object::vector(entries.into_iter().take(count))?)
}
