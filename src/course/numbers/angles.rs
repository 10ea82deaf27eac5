//! Exact values of the circular functions, by the reference angle.

use super::*;

pub fn function(name: Name, argument: &Syntax) -> Result<Stages> {
    let function = Function::named(name).fit()?;
    let result = value(&Tree::call(name, vec![argument.clone()]))?;
    let (half, quarter) = (half_turn(), calc!("half/2", half = half_turn())?);
    // An inverse function asks for the angle in its range that has this value.
    if function.gives_angle() {
        let range = match function {
            Function::Asin => said!("from -{quarter} to {quarter}", quarter),
            Function::Acos => said!("from 0 to {half}", half),
            Function::Atan => said!("between -{quarter} and {quarter}", quarter),
            _ => return unfit(),
        };
        need(result.over(&half)?.as_rational().is_some())?;
        let back = Tree::call(function.inverted().fit()?.name(), vec![result.written()]);
        let reason = said!("{back} = {argument}, and {result} lies", back, argument, result);
        return Ok(stage(format!("{reason} {range}"), result.written()));
    }
    need(function.takes_angle())?;
    // Angles are counted in half turns.
    let turns = value(argument)?.over(&half)?.as_rational().fit()?;
    let is_in_degrees = called(argument, "degrees").is_some();
    let angle = |turns: &Rational| -> Result<Syntax> {
        match is_in_degrees {
            true => Ok(form!("degrees(n)", n = turns * &Rational::from(180))),
            false => tidy(&form!("turns*half", turns, half)),
        }
    };
    let spoken = |turns: &Rational| -> Result<String> {
        Ok(if is_in_degrees || unit() == Angle::Degrees {
            format!("{} degrees", turns * &Rational::from(180))
        } else {
            shown(&angle(turns)?)
        })
    };
    let call = |turns: &Rational| -> Result<Syntax> { Ok(Tree::call(name, vec![angle(turns)?])) };
    // Take off whole turns, and then go to the reference angle in the first quadrant.
    let two = Rational::from(2);
    let within = &turns - &(&Rational::from(turns.over(&two)?.floor()) * &two);
    let mut stages = Stages::NONE;
    if within != turns {
        stages = stage(format!("whole turns of {} change nothing", spoken(&two)?), call(&within)?);
    }
    let doubled = &within * &two;
    if doubled.is_integer() {
        return Ok(stages.then("read it off the unit circle", result.written()));
    }
    let quadrant = doubled.floor().to::<usize>().fit()?;
    let (larger, smaller) = match quadrant {
        0 => (within.clone(), Rational::ZERO),
        1 => (Rational::ONE, within.clone()),
        2 => (within.clone(), Rational::ONE),
        _ => (two, within.clone()),
    };
    let reference = &larger - &smaller;
    let is_negative = result.sign()?.fit()?.is_lt();
    if quadrant > 0 {
        let rule = format!(
            "{} lies in the {} quadrant, where {name} is {}; the reference angle is {} - {} = {}",
            spoken(&within)?,
            ["first", "second", "third", "fourth"][quadrant],
            if is_negative { "negative" } else { "positive" },
            spoken(&larger)?,
            spoken(&smaller)?,
            spoken(&reference)?
        );
        stages = stages.then(rule, signed(is_negative, call(&reference)?));
    }
    let size = value(&call(&reference)?)?;
    // 15 and 75 degrees come from 45 and 30.
    if *reference.denominator() == 12.into() {
        let (is_sum, b) = (reference > Rational::of(1, 4), angle(&Rational::of(1, 6))?);
        let (template, a) = (sum_formula(function, is_sum)?, angle(&Rational::of(1, 4))?);
        let line = form!(template, a, b);
        let valued = mapped(&line, &|part| part.as_call().and_then(|_| tidy(part).ok()));
        let (sign, noun) = if is_sum { ("+", "sum") } else { ("-", "difference") };
        let (a, b) = (spoken(&Rational::of(1, 4))?, spoken(&Rational::of(1, 6))?);
        let rule =
            format!("the formula for a {noun}, with {} = {a} {sign} {b}", spoken(&reference)?);
        return Ok(stages
            .then(rule, signed(is_negative, line))
            .then("standard values", signed(is_negative, valued))
            .then("work it out", result.written()));
    }
    let rule = said!("standard value: {call} = {size}", call = call(&reference)?, size);
    Ok(stages.then(rule, result.written()))
}

fn sum_formula(function: Function, is_sum: bool) -> Result<&'static str> {
    Ok(match (function, is_sum) {
        (Function::Sin, true) => "sin(a)*cos(b) + cos(a)*sin(b)",
        (Function::Sin, false) => "sin(a)*cos(b) - cos(a)*sin(b)",
        (Function::Cos, true) => "cos(a)*cos(b) - sin(a)*sin(b)",
        (Function::Cos, false) => "cos(a)*cos(b) + sin(a)*sin(b)",
        (Function::Tan, true) => "(tan(a) + tan(b))/(1 - tan(a)*tan(b))",
        (Function::Tan, false) => "(tan(a) - tan(b))/(1 + tan(a)*tan(b))",
        _ => return unfit(),
    })
}
