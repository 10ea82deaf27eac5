//! Terms that are worth trying for a variable: in a quantified statement, or in the search for a counterexample.

use crate::budget::Stop;
use crate::math::Name;
use crate::math::logic::{
    Algebra, Allowance, Answer, Comparison, Connective, Effort, Formula, Operation, Point, Shape,
    Solver, Symbol, Term,
};
use crate::math::number::Rational;
use crate::math::polynomial::Sparse;
use crate::math::random::Random;

/// A name like `label` that is free in none of the formulas, and that is no constant.
pub fn unused(label: Name, formulas: &[Formula]) -> Name {
    let taken: Vec<Name> = formulas.iter().flat_map(Formula::names).collect();
    label.fresh(|name| taken.contains(&name) || is_constant(name))
}

pub fn is_constant(name: Name) -> bool {
    ["e", "i", "pi", "inf"].iter().any(|constant| name.spells(constant))
}

/// The outermost quantified parts that speak of every thing, if the formula has this value.
pub fn universal_parts(formula: &Formula, value: bool, found: &mut Vec<Formula>) {
    match formula.shape() {
        Shape::Not(inner) => universal_parts(inner, !value, found),
        Shape::Binary(connective, a, b) => match connective.deciding() {
            Some((left, right, whole)) => {
                universal_parts(a, left == (whole == value), found);
                universal_parts(b, right == (whole == value), found);
            }
            None if formula.is_quantified() => {
                for (side, value) in [(a, true), (a, false), (b, true), (b, false)] {
                    universal_parts(side, value, found);
                }
            }
            None => {}
        },
        Shape::Quantified(own, ..) if own.is_universal(value) && !found.contains(formula) => {
            found.push(formula.clone())
        }
        _ => {}
    }
}

/// Where a comparison changes, as far as that can be solved for the variable.
fn boundaries(
    left: &Term,
    right: &Term,
    variable: &Term,
    algebra: &mut Algebra,
) -> Option<Vec<Sparse>> {
    const INVERSES: [(&str, &str); 5] =
        [("ln", "exp"), ("exp", "ln"), ("sin", "asin"), ("cos", "acos"), ("tan", "atan")];
    let p = algebra.difference(left, right)?;
    let mut holders =
        p.degrees().into_keys().filter(|&atom| algebra.atoms[atom].walk().any(|it| it == variable));
    let (Some(atom), None) = (holders.next(), holders.next()) else { return None };
    let (holder, values) = (algebra.atoms[atom].clone(), roots(&p, atom, algebra)?);
    let (Term::Apply(Symbol::Name(name), _), [argument]) = (&holder, holder.arguments()) else {
        return (holder == *variable).then_some(values);
    };
    let inverse = INVERSES.iter().find(|it| name.spells(it.0))?.1;
    let place = Term::Apply(Symbol::Name(inverse.into()), [algebra.term(values.first()?)].into());
    boundaries(argument, &place, variable, algebra)
}

/// Of a polynomial that is linear, quadratic or a pure power in an atom.
fn roots(p: &Sparse, atom: usize, algebra: &mut Algebra) -> Option<Vec<Sparse>> {
    let coefficients = p.coefficients(atom);
    let [c, b, a] = [0, 1, 2].map(|n| coefficients.get(&n).cloned().unwrap_or(Sparse::ZERO));
    let over = |above: &Sparse, below: &Sparse, algebra: &mut Algebra| {
        algebra.polynomial(&Operation::Divide.of(&[&algebra.term(above), &algebra.term(below)]))
    };
    match p.degree(atom) {
        1 => Some(vec![over(&Sparse::ZERO.minus(&c), &b, algebra)?]),
        2 => {
            let centre = match b.is_zero() {
                true => b,
                false => over(&b.scaled(&-Rational::HALF), &a, algebra)?,
            };
            let square = centre.pow(2).ok()?.minus(&over(&c, &a, algebra)?);
            if square.is_constant() && square.leading().is_negative() {
                return Some(vec![centre]);
            }
            let root = algebra.polynomial(&Operation::Sqrt.of(&[&algebra.term(&square)]))?;
            Some(vec![centre.plus(&root), centre.minus(&root), centre])
        }
        n if coefficients.len() == 2 && !c.is_zero() => {
            let power = over(&Sparse::ZERO.minus(&c), &p.leading_in(atom), algebra)?;
            let has_root = power.is_constant() && (n % 2 == 1 || !power.leading().is_negative());
            let exponent = Term::number(Rational::of(1, n as i64));
            let root =
                algebra.polynomial(&Operation::Power.of(&[&algebra.term(&power), &exponent]))?;
            has_root.then(|| vec![Sparse::ZERO.minus(&root), root])
        }
        _ => None,
    }
}

/// The boundaries of the comparisons in a formula, and points beside and between them.
pub fn critical_terms(formula: &Formula, variable: Name) -> Vec<Term> {
    let (mut algebra, own) = (Algebra::default(), Term::Free(variable));
    let (mut ends, mut beside) = (Vec::new(), Vec::new());
    for (left, comparison, right) in formula.walk(|_| true).filter_map(Formula::as_comparison) {
        if left.is_closed() && right.is_closed() && ends.len() < 6 {
            for end in boundaries(left, right, &own, &mut algebra).unwrap_or_default() {
                if comparison != Comparison::Equal {
                    beside.extend(ends.iter().map(|other| end.plus(other).scaled(&Rational::HALF)));
                }
                beside.extend([end.plus(&Sparse::one()), end.minus(&Sparse::one())]);
                ends.push(end);
            }
        }
    }
    let terms = |all: &[Sparse]| all.iter().map(|p| algebra.term(p)).collect::<Vec<_>>();
    if !formula.walk(|_| true).any(|part| part.as_wholeness() == Some(&own)) {
        return [terms(&ends), terms(&beside)].concat();
    }
    let mut all = terms(&ends);
    for floor in terms(&ends).iter().map(|end| Operation::Floor.of(&[end])) {
        let near = [0, 1, -1].map(|shift| floor.shifted(&shift.into()));
        all.extend(near.map(|it| it.as_number().map_or(it, Term::number)));
    }
    all
}

/// The few terms that are most likely to make the body of an `exists` true.
pub fn examples(label: Name, body: &Formula, known: &[Formula]) -> Vec<Term> {
    let variable = unused(label, known);
    if !body.is_quantified() {
        return critical_terms(&body.instance(&Term::Free(variable)), variable)
            .into_iter()
            .take(2)
            .collect();
    }
    // What a limit asks for, where the function is not linear.
    let share = |name: Name| Operation::Divide.of(&[&Term::Free(name), &Term::number(1_000)]);
    let near = Term::number(Rational::HALF);
    body.variables()
        .into_iter()
        .take(2)
        .map(|name| Operation::Min.of(&[&near, &share(name)]))
        .collect()
}

/// Terms to put in a statement about every thing, the likeliest first. `known` has all that is taken as true.
pub fn instance_terms(
    statement: &Formula,
    known: &[Formula],
    allowance: &Allowance,
) -> Result<Vec<Term>, Stop> {
    const MOST: usize = 14;
    let Shape::Quantified(quantifier, label, body) = statement.shape() else {
        return Ok(Vec::new());
    };
    let variable = unused(label.0, known);
    let instance = body.instance(&Term::Free(variable));
    let mut terms = critical_terms(&instance, variable);
    let against = instance.signed(!quantifier.is_universal(true));
    let solver = Solver::new(std::slice::from_ref(&against), allowance)?;
    if against.variables() == [variable]
        && let Answer::Possible(point) = solver.decide(Effort::fair(), allowance)?
    {
        terms.splice(0..0, point.get(&variable).cloned().map(Term::number));
    }
    let mut arguments: Vec<Term> = Vec::new();
    for formula in known {
        for part in formula.walk(|_| true) {
            if let Shape::Atom(Symbol::Name(_), own) = part.shape() {
                arguments.extend_from_slice(own);
            }
        }
        let calls = formula.terms().filter(|it| matches!(it, Term::Apply(Symbol::Name(_), _)));
        arguments.extend(calls.flat_map(Term::arguments).cloned());
    }
    terms.splice(0..0, arguments.into_iter().filter(Term::is_closed).take(MOST / 2));
    let others: Vec<Term> = known.iter().flat_map(Formula::variables).map(Term::Free).collect();

    terms.extend(others.iter().cloned());
    // An inner quantifier hides the boundaries. A small share of another variable is what a limit asks for.
    for divisor in [2, 10, 100].map(Term::number).iter().filter(|_| body.is_quantified()) {
        terms.extend(others.iter().map(|other| Operation::Divide.of(&[other, divisor])));
    }
    terms.extend([0, 1, -1].map(Term::number));
    let mut kept = Vec::new();
    for term in terms {
        if kept.len() < MOST && !kept.contains(&term) {
            kept.push(term);
        }
    }
    Ok(kept)
}

/// What must all be true for a formula to have a value, with a new name for each thing that is said to exist.
pub fn opened(formula: &Formula, value: bool) -> Vec<Formula> {
    let (mut open, mut parts, mut seen) =
        (vec![(formula.clone(), value)], Vec::new(), vec![formula.clone()]);
    while let Some((formula, value)) = open.pop() {
        match formula.shape() {
            Shape::Not(inner) => open.push((inner.clone(), !value)),
            Shape::Binary(connective, a, b)
                if let Some((left, right, whole)) = connective.deciding()
                    && whole != value =>
            {
                open.extend([(b.clone(), !right), (a.clone(), !left)])
            }
            Shape::Quantified(own, label, body) if !own.is_universal(value) => {
                let example = body.instance(&Term::Free(unused(label.0, &seen)));
                seen.push(example.clone());
                open.push((example, value));
            }
            _ => parts.push(formula.signed(value)),
        }
    }
    parts
}

/// Gives one variable after another small values, which often makes a product linear.
fn with_one_pinned(
    solver: &Solver,
    names: &[Name],
    allowance: &Allowance,
) -> Result<Option<Point>, Stop> {
    for value in
        (0..300).flat_map(|size| [size, -1 - size]).filter(|&it| it > -30 && !allowance.is_spent())
    {
        for &name in names.iter().take(3) {
            let pin = Comparison::Equal.of(&Term::Free(name), &Term::number(value));
            if let Answer::Possible(point) =
                solver.with(&[pin], allowance)?.decide(Effort::slight(), allowance)?
            {
                return Ok(Some(point));
            }
        }
    }
    Ok(None)
}

/// Values for the variables and the letters that may make all the formulas true. They are still to be evaluated.
pub fn trials(formulas: &[Formula], allowance: &Allowance) -> Result<Vec<Vec<(Name, Term)>>, Stop> {
    const SMALL: [i64; 12] = [0, 1, -1, 2, -2, 3, 4, 5, -3, 7, 10, 100];
    const MOST_SAMPLES: usize = 400;
    const MOST_TRIALS: usize = 40;
    let whole = Formula::balanced(Connective::And, formulas);
    let letters: Vec<Name> = whole.walk(|_| true).filter_map(Formula::as_variable).collect();
    let mut names = whole.variables();
    names.retain(|&name| !is_constant(name));
    let mut pools: Vec<Vec<Term>> = Vec::new();
    for &name in &names {
        let mut pool: Vec<Term> = SMALL.map(Term::number).into();
        pool.splice(5..5, [Rational::HALF, -Rational::HALF, Rational::of(1, 10)].map(Term::number));
        let critical = critical_terms(&whole, name)
            .into_iter()
            .filter(|it| it.variables().into_iter().all(is_constant));
        pools.push(pool.into_iter().chain(critical).collect());
    }
    for letter in letters {
        if !names.contains(&letter) {
            names.push(letter);
            pools.push([0, 1].map(Term::number).into());
        }
    }
    let (mut random, mut samples) = (Random::new(1), Vec::<Vec<Term>>::new());
    let solver = Solver::new(formulas, allowance)?;
    let point = match solver.decide(Effort::fair(), allowance)? {
        Answer::Impossible(_) => return Ok(Vec::new()),
        Answer::Possible(point) => Some(point),
        Answer::Unknown => with_one_pinned(&solver, &names, allowance)?,
    };
    if let Some(point) = point {
        let value = |name| Term::number(point.get(name).cloned().unwrap_or(Rational::ZERO));
        samples.push(names.iter().map(value).collect());
    }
    for round in 0..if names.is_empty() { 1 } else { MOST_SAMPLES } {
        let pick = |pool: &Vec<Term>| match round < pool.len() {
            true => pool[round].clone(),
            false => pool[random.below(pool.len().min(2 + round / 8))].clone(),
        };
        samples.push(pools.iter().map(pick).collect());
    }
    let mut kept: Vec<Vec<(Name, Term)>> = Vec::new();
    for sample in samples {
        crate::budget::poll()?;
        let values: Vec<(Name, Term)> = names.iter().copied().zip(sample).collect();
        let point =
            values.iter().filter_map(|(name, term)| Some((*name, term.as_number()?))).collect();
        match whole.at(&point) {
            Some(true) => return Ok(vec![values]),
            None if kept.len() < MOST_TRIALS && !kept.contains(&values) => kept.push(values),
            _ => {}
        }
    }
    Ok(kept)
}
