//! Factoring: a common factor, the special products, a trinomial, grouping, and a rational root.

use super::division::long_division;
use super::*;
use crate::math::polynomial::Polynomial;

/// A number times powers of irreducible factors, each with a positive leading term.
#[derive(Clone)]
pub struct Factored {
    pub number: Expr,
    pub powers: Vec<(Expr, Expr)>,
}

impl Factored {
    pub fn of(f: &Expr) -> Result<Self> {
        let (mut number, mut powers) = (Expr::one(), Vec::new());
        for factor in f.factor()?.factors() {
            let (base, exponent) = factor.split_power();
            if factor.as_number().is_some() {
                number = number.times(factor)?;
            } else if base.terms().len() > 1
                && exponent.as_integer().is_some()
                && leads_negative(base)
            {
                number = number.times(&Expr::from(-1).pow(&exponent)?)?;
                powers.push((base.negated()?, exponent));
            } else if exponent.as_rational().is_some() {
                powers.push((base.clone(), exponent));
            } else {
                powers.push((factor.clone(), Expr::one()));
            }
        }
        powers.order_by_key(|(base, _)| (base.terms().len() > 1, degree_of(base)));
        Ok(Self { number, powers })
    }

    pub fn factors(&self) -> Result<Vec<Syntax>> {
        self.powers
            .iter()
            .map(|(base, exponent)| Ok(positive_first(&base.pow(exponent)?)))
            .collect()
    }

    pub fn tree(&self) -> Result<Syntax> {
        Ok(scaled(&self.number, &product(&self.factors()?)))
    }

    /// Whether no sum in it was split.
    fn is_prime(&self) -> bool {
        self.number.is_one() && matches!(&self.powers[..], [(_, exponent)] if exponent.is_one())
    }
}

fn degree_of(f: &Expr) -> usize {
    let x = f.symbols().first().copied();
    x.and_then(|x| f.coefficients(x).ok().flatten()).map_or(0, |all| all.len())
}

fn leads_negative(f: &Expr) -> bool {
    unsigned(&terms(&f.written())[0]).0
}

/// The next split of a sum that is a factor of the line.
pub fn next(line: &Syntax) -> Result<Stages> {
    budget::descend()?;
    let count = match line.node() {
        _ if is_sum(line) => return split(line),
        Node::Infix(Op::Power, _, n) if whole(n).is_some() => 1,
        Node::Infix(Op::Times | Op::Divide, ..) | Node::Prefix(Op::Negate, _) => usize::MAX,
        _ => 0,
    };
    for (place, part) in operands(line).into_iter().enumerate().take(count) {
        let stages = next(part)?;
        if !stages.is_empty() {
            return Ok(stages.inside(&|new| neat(&with_operand(line, place, new))));
        }
    }
    Ok(Stages::NONE)
}

/// The chain that factors a formula, where it takes more than a glance.
pub fn working(f: &Syntax) -> Lesson {
    let mut working = Working::new(f)?;
    let is_done = attempt(working.exhaust(&next))?.is_some();
    Ok(if is_done { working.parts() } else { Vec::new() })
}

/// A way to split a sum of these terms.
type Split = fn(&[Expr]) -> Result<Stages>;

fn split(tree: &Syntax) -> Result<Stages> {
    let f = value(tree)?;
    // A bracket that all terms have is taken out before anything is multiplied out.
    if expanding::has_brackets(tree)
        && let Ok(all) = terms(tree).iter().map(value).collect::<Result<Vec<_>>>()
        && let Some(stages) = attempt(of_bracket(tree, &all))?
    {
        return Ok(stages);
    }
    if !is_settled(tree)? {
        return expanding::next(tree);
    }
    let (factored, all) = (Factored::of(&f)?, addends(&f)?);
    if factored.is_prime() {
        return expanding::next(tree);
    }
    let ways: [Split; 5] = [common_factor, binomial, trinomial, grouped, square_less_square];
    for way in ways {
        if let Some(stages) = attempt(way(&all))? {
            return Ok(stages);
        }
    }
    if expanding::has_brackets(tree) {
        return expanding::next(tree);
    }
    if let Some(stages) = attempt(by_root(&f).or_else(|_| completed(&all)))? {
        return Ok(stages);
    }
    let line = factored.tree()?;
    let mut check = Working::new(&line)?;
    attempt(check.exhaust(&expanding::next))?;
    Ok(stage("these factors multiply out to it", line).with(check.parts()))
}

fn coefficient(term: &Expr) -> Result<Rational> {
    Ok(term.split_coefficient().0.as_rational().fit()?.into_owned())
}

/// What all terms are multiples of, with the sign of the first.
pub fn common(all: &[Expr]) -> Result<Expr> {
    let (mut above, mut below) = (Integer::ZERO, Integer::ONE);
    for term in all {
        let own = coefficient(term)?;
        (above, below) = (above.gcd(own.numerator()), below.lcm(own.denominator()));
    }
    let size = Rational::new(above, below)?;
    let mut common = Expr::from(if coefficient(&all[0])?.is_negative() { -size } else { size });
    for factor in all[0].split_coefficient().1 {
        let (base, exponent) = factor.split_power();
        let least = all.iter().try_fold(exponent, |least, term| {
            let mut powers = term.factors().iter().map(Expr::split_power);
            let (_, own) = powers.find(|(own, _)| *own == base)?;
            let is_lower = least.minus(&own).ok()?.as_rational()?.sign().is_gt();
            Some(if is_lower { own } else { least })
        });
        if let Some(least) = least {
            common = common.times(&base.pow(&least)?)?;
        }
    }
    Ok(common)
}

/// The terms as a factor times a bracket.
fn taken_out(all: &[Expr], factor: &Expr) -> Result<Syntax> {
    let rest =
        all.iter().map(|term| Ok(term.over(factor)?.written())).collect::<Result<Vec<_>>>()?;
    let factor = factor.written();
    let (is_negative, size) = unsigned(&factor);
    Ok(signed(is_negative, product(&[size.clone(), sum(&rest)])))
}

pub fn common_factor(all: &[Expr]) -> Result<Stages> {
    let factor = common(all)?;
    need(!factor.is_one())?;
    Ok(stage(said!("take out the common factor {factor}", factor), taken_out(all, &factor)?))
}

fn of_bracket(tree: &Syntax, all: &[Expr]) -> Result<Stages> {
    let each: Vec<Factors> = terms(tree).iter().map(Factors::of).collect();
    let is_shared = |it: &&Syntax| is_sum(it) && each.iter().all(|term| term.above.contains(it));
    let bracket = each[0].above.iter().find(is_shared).fit()?;
    let rest = |term: &Factors| {
        let mut term = term.clone();
        let place = term.above.iter().position(|it| it == bracket).unwrap_or(0);
        term.above.remove(place);
        term.written()
    };
    need(common(all)?.factors().len() < 2)?;
    let line = product(&[bracket.clone(), sum(&each.iter().map(rest).collect::<Vec<_>>())]);
    Ok(stage(said!("take out the common factor {bracket}", bracket), line))
}

/// The term of which this one is a whole power.
fn root(term: &Expr, degree: i64) -> Result<Expr> {
    let fraction = Expr::ratio(1, degree);
    let mut root = Expr::from(coefficient(term)?).pow(&fraction)?;
    need(root.as_rational().is_some())?;
    for (base, exponent) in term.split_coefficient().1.iter().map(Expr::split_power) {
        let exponent = exponent.times(&fraction)?;
        need(coefficient(&exponent)?.is_integer())?;
        root = root.times(&base.pow(&exponent)?)?;
    }
    Ok(root)
}

fn binomial(all: &[Expr]) -> Result<Stages> {
    let [first, second] = all else { return unfit() };
    let is_difference = coefficient(second)?.is_negative();
    let size = if is_difference { second.negated()? } else { second.clone() };
    if is_difference && let (Ok(a), Ok(b)) = (root(first, 2), root(&size, 2)) {
        let rule = said!(
            "difference of two squares: a^2 - b^2 = (a - b)*(a + b), with a = {a} and b = {b}",
            a,
            b
        );
        return Ok(stage(rule, neat(&form!("(a - b)*(a + b)", a, b))));
    }
    let (a, b) = (root(first, 3)?, root(&size, 3)?);
    let (name, template) = match is_difference {
        true => ("difference of two cubes: a^3 - b^3", "(a - b)*(a^2 + a*b + b^2)"),
        false => ("sum of two cubes: a^3 + b^3", "(a + b)*(a^2 - a*b + b^2)"),
    };
    let factors =
        operands(&form!(template, a, b)).into_iter().map(tidy).collect::<Result<Vec<_>>>()?;
    Ok(stage(
        format!("{name} = {template}, {}", said!("with a = {a} and b = {b}", a, b)),
        product(&factors),
    ))
}

/// `a*u^2 + b*u*v + c*v^2`, as its three numbers and the two terms.
fn as_quadratic(all: &[Expr]) -> Result<([Rational; 3], Expr, Expr)> {
    let [first, middle, last] = all else { return unfit() };
    let bare = |term: &Expr| term.over(&coefficient(term)?.into());
    for [first, middle, last] in
        [[first, middle, last], [middle, first, last], [first, last, middle]]
    {
        if let (Ok(u), Ok(v)) = (root(&bare(first)?, 2), root(&bare(last)?, 2))
            && u.times(&v)? == bare(middle)?
        {
            return Ok(([coefficient(first)?, coefficient(middle)?, coefficient(last)?], u, v));
        }
    }
    unfit()
}

fn trinomial(all: &[Expr]) -> Result<Stages> {
    let ([a, b, c], u, v) = as_quadratic(all)?;
    let gap = calc!("sqrt(b^2 - 4*a*c)", a, b, c)?.as_rational().fit()?;
    if gap.is_zero() {
        let (p, q) = (calc!("sqrt(a)*u", a, u)?, calc!("sqrt(c)*v", c, v)?);
        let (identity, template) = match b.is_negative() {
            true => ("a^2 - 2*a*b + b^2", "(a - b)^2"),
            false => ("a^2 + 2*a*b + b^2", "(a + b)^2"),
        };
        let instance = said!("with a = {p} and b = {q}", p, q);
        return Ok(stage(
            format!("a perfect square: {identity} = {template}, {instance}"),
            form!(template, a = p, b = q),
        ));
    }
    let (m, n) = (calc!("(b - gap)/2", b, gap)?, calc!("(b + gap)/2", b, gap)?);
    if a == Rational::ONE {
        let factor = |m: &Expr| Ok::<_, Error>(sum(&[u.written(), m.times(&v)?.written()]));
        let rule = said!("{m} and {n} have the product {c} and the sum {b}", m, n, c, b);
        return Ok(stage(rule, product(&[factor(&m)?, factor(&n)?])));
    }
    let four = [
        calc!("a*u^2", a, u)?,
        calc!("m*u*v", m, u, v)?,
        calc!("n*u*v", n, u, v)?,
        calc!("c*v^2", c, v)?,
    ];
    let (ac, total) = (form!("a*c", a, c), &a * &c);
    let rule = said!(
        "split the middle term: {m} and {n} have the product {ac} = {total} and the sum {b}",
        m,
        n,
        ac,
        total,
        b
    );
    Ok(stage(rule, sum(&four.each_ref().map(Written::written))).and(grouped(&four)?))
}

fn grouped(all: &[Expr]) -> Result<Stages> {
    need(all.len() == 4)?;
    for order in [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]] {
        let [a, b, c, d] = order.map(|place| all[place].clone());
        let (first, second) = ([a, b], [c, d]);
        let (p, q) = (common(&first)?, common(&second)?);
        let bracket =
            |pair: &[Expr; 2], factor: &Expr| pair[0].over(factor)?.plus(&pair[1].over(factor)?);
        let shared = bracket(&first, &p)?;
        if shared == bracket(&second, &q)? {
            let group = |factor: &Expr| {
                let factor = factor.written();
                let (is_negative, size) = unsigned(&factor);
                signed(is_negative, form!("size*shared", size, shared))
            };
            return Ok(stage(
                "group the terms in pairs, and take a factor out of each",
                sum(&[group(&p), group(&q)]),
            )
            .then(
                said!("take out the common factor {shared}", shared),
                product(&[sum(&[p.written(), q.written()]), shared.written()]),
            ));
        }
    }
    unfit()
}

/// Three terms that are a perfect square, and a square of the other sign.
fn square_less_square(all: &[Expr]) -> Result<Stages> {
    need(all.len() == 4)?;
    for term in all {
        let rest = Factored::of(&Expr::sum(all.to_vec())?.minus(term)?)?;
        let [(base, n)] = &rest.powers[..] else { continue };
        let is_last = coefficient(term)?.is_negative();
        let (own, other) = if is_last {
            (term.negated()?, rest.number.clone())
        } else {
            (term.clone(), rest.number.negated()?)
        };
        if let (Ok(single), true) = (root(&own, 2), *n == Expr::from(2) && other.is_one()) {
            let (a, b) = if is_last { (base, &single) } else { (&single, base) };
            return Ok(stage("three of the terms are a perfect square", form!("a^2 - b^2", a, b))
                .then(
                    "difference of two squares",
                    product(&[a.minus(b)?.written(), a.plus(b)?.written()]),
                ));
        }
    }
    unfit()
}

/// `u^4 + b*u^2*v^2 + v^4` as a square less a square.
fn completed(all: &[Expr]) -> Result<Stages> {
    let (u, v) = (root(&all[0], 2)?, root(all.last().fit()?, 2)?);
    let f = Expr::sum(all.to_vec())?;
    for v in [v.clone(), v.negated()?] {
        let a = u.plus(&v)?;
        let excess = a.square()?.expand()?.minus(&f)?;
        if excess.terms().len() == 1
            && let Ok(b) = root(&excess, 2)
        {
            return Ok(stage(
                said!("complete the square, by adding and subtracting {excess}", excess),
                form!("a^2 - b^2", a, b),
            )
            .then(
                "difference of two squares",
                product(&[a.minus(&b)?.written(), a.plus(&b)?.written()]),
            ));
        }
    }
    unfit()
}

fn by_root(f: &Expr) -> Result<Stages> {
    let [x] = Vec::from_iter(f.symbols())[..] else { return unfit() };
    let polynomial = Polynomial::from_expr(f, x)?.fit()?;
    let linear = polynomial.factor()?.into_iter().filter(|(factor, _)| factor.degree() == 1);
    let roots = linear.map(|(factor, _)| -factor.coefficient(0));
    let root =
        roots.min_by_key(|root| (!root.is_integer(), root.abs(), root.is_negative())).fit()?;
    let divisor = calc!("q*x - p", q = root.denominator(), p = root.numerator(), x)?;
    let (quotient, _, table) = long_division(f, &divisor, x)?;
    let (first, last) = (polynomial.leading(), polynomial.coefficient(0));
    let candidates = match first == Rational::ONE {
        true => said!("A rational root divides the constant term, {last}.", last),
        false => {
            said!("A rational root is a divisor of {last} over a divisor of {first}.", last, first)
        }
    };
    let tried = put(&f.written(), x, &root);
    let trial = said!(
        "At {x} = {root} the value is {tried} = 0, so divide by {divisor}:",
        x,
        root,
        tried,
        divisor
    );
    let rule = said!("{root} is a root, so {divisor} divides it", root, divisor);
    Ok(stage(rule, form!("divisor*quotient", divisor, quotient)).with(vec![
        sentence(candidates),
        sentence(trial),
        table,
    ]))
}
