//! The time value of money. As on an HP, what is received is positive and what is paid is negative.

use super::conversion::{as_decimal, in_one_unit, with_unit};
use crate::budget::{self, Limit};
use crate::machine::{
    Argument, Count, Entries, Error, Kind, Machine, Result, Subject, Word, argument, overload,
};
use crate::math::daily::finance::internal_rates;
use crate::math::expr::{Expr, Function};
use crate::math::number::{Ball, Number, Rational, decimal::bits_for};
use crate::object::{Matrix, Object};

/// The digits up to which a table of repayments is exact.
const LONGEST_EXACT: u32 = 1000;

/// A number or a percentage, for one period.
struct Rate(Expr);
struct Amount(Object);

impl Argument for Rate {
    const KIND: Kind = Kind {
        description: "a rate",
        accepts: |it| it.is_scalar() || matches!(it, Object::Percentage(_)),
        specificity: 2,
    };

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        let rate = match object {
            Object::Percentage(it) => Expr::take(&it.fraction()?, machine)?,
            _ => Expr::take(object, machine)?,
        };
        if rate.is_constant() && !rate.plus(&Expr::one())?.is_proved_positive() {
            return Err(Error::new("a rate must lie above -100%"));
        }
        Ok(Self(rate))
    }
}

argument!(Amount, "an amount", 2, it if it.is_scalar() || matches!(it, Object::Quantity(_)) => Amount(it.clone()));

pub static SUBJECT: Subject = Subject {
    title: "Money",
    words: &[
        Word::computes("tvm", "Solve a loan or a savings plan for the one of the five that is given as a name")
            .added()
            .does(&[overload!(|m, periods: Expr, rate: Rate, present: Amount, payment: Amount, future: Amount| {
                time_value(m, periods, rate.0, [present.0, payment.0, future.0])
            })])
            .examples(&[("360 0.05/12 200000 x 0 tvm", "-1073.64324602"), ("2 x -100 0 121 tvm", "0.1")])
            .synonyms("pmt, mortgage, annuity")
            .topics("loan, interest, compound interest, savings, monthly payment, present value, future value"),
        Word::computes("npv", "The net present value of flows, of which the first is at time 0")
            .added()
            .does(&[overload!(|m, rate: Rate, flows: Entries| {
                let (flows, unit) = in_one_unit(m, &flows.0)?;
                let (growth, mut value) = (rate.0.plus(&Expr::one())?, Expr::zero());
                for flow in flows.iter().rev() {
                    budget::poll()?;
                    value = value.over(&growth)?.plus(&Expr::take(flow, m)?)?;
                }
                m.say(|m| format!("The flow at time k is divided by ({})^k, from k = 0 on, and all are added up.", m.show(growth)));
                with_unit(as_decimal(m, value.into())?, &unit)
            })])
            .examples(&[("10% [-100, 55, 121] npv", "50")])
            .topics("discounted cash flow, investment"),
        Word::computes("irr", "The rate above -100% at which the net present value is 0; a set if there are several")
            .added()
            .does(&[overload!(|m, flows: Entries| {
                let (flows, _) = in_one_unit(m, &flows.0)?;
                let flows = flows.iter().map(|it| rational(m, &Expr::take(it, m)?)).collect::<Result<Vec<_>>>()?;
                rates(m, &flows)
            })])
            .examples(&[("[-100 39 59 55 20] irr", "0.280948421160"), ("[-100 230 -132] irr", "{0.1, 0.2}")])
            .topics("internal rate of return, yield, investment"),
        Word::computes("amortize", "The table of a loan: period, payment, interest, repayment and balance, not rounded")
            .added()
            .aliases(&["amortise"])
            .does(&[overload!(|m, periods: Count, rate: Rate, loan: Amount| schedule(m, periods.0, &rate.0, loan.0))])
            .examples(&[("2 10% 210 amortize", "[[1, 121, 21, 100, 110], [2, 121, 11, 110, 0]]")])
            .topics("repayment schedule, mortgage table"),
    ],
};

fn rational(machine: &Machine, amount: &Expr) -> Result<Rational> {
    amount.as_rational().ok_or_else(|| {
        Error::new(format!(
            "needs exact real numbers, but got {}; `exact` takes the digits shown",
            machine.show(amount.clone())
        ))
    })
}

fn rates(machine: &mut Machine, flows: &[Rational]) -> Result<Object> {
    let rates = internal_rates(flows, bits_for(machine.modes.style.digits_needed()))?;
    machine.say(|_| "With x = 1 + rate, the value of the flows is a polynomial in x. Descartes's rule of signs counts its positive roots, and exact signs close in on each.");
    match <[Number; 1]>::try_from(rates) {
        Ok([only]) => Ok(only.into()),
        Err(none) if none.is_empty() => Err(Error::new(
            "no rate above -100% balances these amounts; what is paid is negative, and what is received positive",
        )),
        Err(several) => Ok(Object::set(several.into_iter().map(Object::from))?),
    }
}

/// What 1 grows to, and what a payment of 1 at the end of each period grows to.
fn growth(periods: &Expr, rate: &Expr) -> Result<(Expr, Expr)> {
    let grown = rate.plus(&Expr::one())?.pow(periods)?;
    let saved =
        if rate.is_zero() { periods.clone() } else { grown.minus(&Expr::one())?.over(rate)? };
    Ok((grown, saved))
}

fn time_value(
    machine: &mut Machine,
    periods: Expr,
    rate: Expr,
    amounts: [Object; 3],
) -> Result<Object> {
    let all =
        [&periods, &rate].map(|it| Object::from(it.clone())).into_iter().chain(amounts.clone());
    let names: Vec<usize> =
        all.enumerate().filter(|(_, it)| machine.is_open(it)).map(|it| it.0).collect();
    let [unknown] = names[..] else {
        return Err(Error::new(
            "needs a name for just one of periods, rate, present value, payment and future value",
        ));
    };
    let is_name = [periods.as_symbol(), rate.as_symbol()]
        .into_iter()
        .chain(amounts.iter().map(Object::as_symbol))
        .nth(unknown);
    if is_name.flatten().is_none() {
        return Err(Error::new("the unknown must be a name alone"));
    }
    let (amounts, unit) = in_one_unit(
        machine,
        &amounts.map(|it| if it.as_symbol().is_some() { 0i64.into() } else { it }),
    )?;
    let amount = |place: usize| Expr::take(&amounts[place], machine);
    let (present, payment, future) = (amount(0)?, amount(1)?, amount(2)?);
    machine.say(|_| "With payments at the end of each period and g = (1 + rate)^periods, the amounts balance: present*g + payment*(g - 1)/rate + future = 0.");
    match unknown {
        0 => return count_of_periods(machine, &rate, [present, payment, future]),
        1 => {
            let count = periods
                .as_rational()
                .and_then(|it| it.as_integer()?.to::<usize>())
                .filter(|&it| it > 0);
            let count = count.ok_or_else(|| {
                Error::new("finding the rate needs a whole number of periods, 1 or more")
            })?;
            Limit::Entries.check(count)?;
            let mut flows = vec![rational(machine, &payment)?; count + 1];
            (flows[0], flows[count]) =
                (rational(machine, &present)?, rational(machine, &payment.plus(&future)?)?);
            return rates(machine, &flows);
        }
        _ => {}
    }
    // The unknown stands as 0 in the balance, and is what makes up for the rest.
    let (grown, saved) = growth(&periods, &rate)?;
    let rest = Expr::sum([present.times(&grown)?, payment.times(&saved)?, future])?;
    let value = rest.negated()?.over(&[grown, saved, Expr::one()][unknown - 2])?;
    with_unit(machine.settle(value, true)?, &unit)
}

fn count_of_periods(
    machine: &mut Machine,
    rate: &Expr,
    [present, payment, future]: [Expr; 3],
) -> Result<Object> {
    let never = || {
        Error::new(
            "no number of periods balances these amounts: the payments must outweigh the interest, and have the other sign",
        )
    };
    let count = if rate.is_zero() {
        machine
            .settle(present.plus(&future)?.negated()?.over(&payment).map_err(|_| never())?, true)?
    } else {
        let grown =
            payment.minus(&future.times(rate)?)?.over(&payment.plus(&present.times(rate)?)?);
        let grown = grown.ok().filter(Expr::is_proved_positive).ok_or_else(never)?;
        let base = rate.plus(&Expr::one())?;
        match grown.as_number().and(base.as_number()) {
            Some(_) => machine.compute("logbase", [grown.into(), base.into()])?,
            None => Function::Ln.of(&grown)?.over(&Function::Ln.of(&base)?)?.into(),
        }
    };
    let count = as_decimal(machine, count)?;
    if count.as_number().is_some_and(Number::is_negative) { Err(never()) } else { Ok(count) }
}

fn schedule(machine: &mut Machine, periods: usize, rate: &Expr, loan: Object) -> Result<Object> {
    Limit::Entries.check(periods.saturating_mul(5))?;
    if periods == 0 {
        return Err(Error::new("needs at least 1 period"));
    }
    let (loan, unit) = in_one_unit(machine, &[loan])?;
    let (loan, rate) =
        (rational(machine, &Expr::take(&loan[0], machine)?)?, rational(machine, rate)?);
    let (grown, saved) = growth(&periods.into(), &rate.clone().into())?;
    let exact = &loan * &rational(machine, &grown.over(&saved)?)?;
    // Exact entries are as long as the payment, so past the length of an exact decimal they are enclosed.
    let bits = bits_for(machine.modes.style.digits_needed().max(LONGEST_EXACT));
    let payment = match exact.height() > bits.into() {
        true => Number::approximate(Ball::from_rational(&exact, bits).into())?,
        false => Number::real(exact, true),
    };
    let (factor, rate) = (Number::real(&rate + &Rational::ONE, true), Number::real(rate, true));
    // From the last period back nothing is subtracted, so no digit is lost.
    let (mut balance, mut repaid) = (Number::real(Rational::ZERO, true), payment.clone());
    let mut entries = Vec::new();
    for period in (1..=periods).rev() {
        budget::poll()?;
        repaid = repaid.over(&factor)?;
        let before =
            if period == 1 { Number::real(loan.clone(), true) } else { balance.plus(&repaid)? };
        for amount in [balance, repaid.clone(), before.times(&rate)?, payment.clone()] {
            entries.push(with_unit(amount.into(), &unit)?);
        }
        entries.push(period.into());
        balance = before;
    }
    entries.reverse();
    machine.say(|m| format!("Each period {} is paid. The interest is the rate times the balance, and the rest repays the loan.", m.show(payment)));
    Ok(Matrix::new(5, entries)?.into())
}
