//! Whether two statements have the same solutions.

use super::sets::Reals;
use super::*;
use crate::course::meaning::resolved;
use crate::math::interval::Interval;
use crate::math::polynomial::Polynomial;
use crate::math::solve::{Conjunction, Numbers, Solutions, solve, solve_system};

const MOST_ALTERNATIVES: usize = 64;

/// A statement as alternatives, each with its own domain.
struct Statement(Vec<Conjunction>);

/// A formula with each choice for its `±`.
pub fn both_signs(tree: &Syntax) -> Vec<Syntax> {
    fn chosen(tree: &Syntax, op: Op) -> Syntax {
        match tree.operands(Op::PlusMinus) {
            Some((a, b)) => Tree::infix(op, chosen(a, op), chosen(b, op)),
            None => rebuilt(tree, &|part| chosen(part, op)),
        }
    }
    match tree.walk().any(|part| part.op() == Some(Op::PlusMinus)) {
        true => vec![chosen(tree, Op::Minus), chosen(tree, Op::Plus)],
        false => vec![tree.clone()],
    }
}

fn both(first: &[Conjunction], second: &[Conjunction]) -> Result<Vec<Conjunction>> {
    need(first.len() * second.len() <= MOST_ALTERNATIVES)?;
    let mut all = Vec::new();
    for a in first {
        for b in second {
            let mut joined = a.clone();
            joined.comparisons.extend(b.comparisons.iter().cloned());
            Condition::gather(&mut joined.domain, b.domain.iter().cloned());
            all.push(joined);
        }
    }
    Ok(all)
}

fn spread(line: &Line) -> Result<Vec<Conjunction>> {
    match line {
        Line::Compare(left, relation, right) => Ok(vec![Conjunction {
            comparisons: vec![(left.clone(), *relation, right.clone())],
            domain: Vec::new(),
        }]),
        Line::Either(lines) => Ok(lines.iter().map(spread).collect::<Result<Vec<_>>>()?.concat()),
        Line::All(lines) => lines
            .iter()
            .try_fold(vec![Conjunction::default()], |all, line| both(&all, &spread(line)?)),
        Line::Value(_) => unfit(),
    }
}

fn alternatives(tree: &Syntax) -> Result<Vec<Conjunction>> {
    budget::descend()?;
    match tree.node() {
        Node::Infix(Op::Or, a, b) => Ok([alternatives(a)?, alternatives(b)?].concat()),
        Node::Infix(Op::And, a, b) => both(&alternatives(a)?, &alternatives(b)?),
        Node::Infix(Op::In, x, set) if let Node::List(Bracket::Curly, members) = set.node() => {
            let each = members.iter().map(|member| alternatives(&form!("x = member", x, member)));
            Ok(each.collect::<Result<Vec<_>>>()?.concat())
        }
        _ => {
            let mut all = Vec::new();
            for tree in both_signs(tree) {
                let tree = resolved(&tree)?;
                let own = Conjunction { comparisons: Vec::new(), domain: domain(&tree, unit())? };
                all.extend(both(&[own], &spread(&statement::line(&tree, unit())?.fit()?)?)?);
            }
            Ok(all)
        }
    }
}

pub fn symbols(tree: &Syntax) -> Result<Vec<Name>> {
    let is_symbol = |name: &Name| {
        !crate::object::spells_constant(*name) && !name.spells("true") && !name.spells("false")
    };
    let callees: Vec<Name> = tree.walk().filter_map(|part| Some(part.as_call()?.0)).collect();
    Ok(tree
        .free_names()
        .into_iter()
        .filter(is_symbol)
        .filter(|name| !callees.contains(name))
        .collect())
}

impl Statement {
    fn of(tree: &Syntax) -> Result<Self> {
        alternatives(tree).map(Self)
    }

    /// Whether it holds at a point, if that is decided.
    fn holds(&self, at: &Values) -> Result<Option<bool>> {
        let mut verdict = Some(false);
        for Conjunction { comparisons, domain } in &self.0 {
            let mut conditions = domain.clone();
            for (left, relation, right) in comparisons {
                conditions.push(Condition(left.minus(right)?, *relation));
            }
            match meets(&conditions, at)? {
                Some(true) => return Ok(Some(true)),
                Some(false) => {}
                None => verdict = None,
            }
        }
        Ok(verdict)
    }

    fn solutions(&self, x: Name) -> Result<Solutions> {
        solve(&self.0, x, Numbers::Real, &mut Steps::off())
    }

    /// The left side less the right, if it is one comparison.
    fn gap(&self) -> Result<(Expr, Relation, &[Condition])> {
        let [Conjunction { comparisons, domain }] = &self.0[..] else { return unfit() };
        let [(left, relation, right)] = &comparisons[..] else { return unfit() };
        Ok((left.minus(right)?, *relation, domain))
    }

    /// The equations of each alternative, each as what must be zero.
    fn equations(&self) -> Result<Vec<Vec<Expr>>> {
        let gap = |(left, relation, right): &(Expr, Relation, Expr)| {
            need(*relation == Relation::Equal).and_then(|()| left.minus(right))
        };
        self.0.iter().map(|it| it.comparisons.iter().map(gap).collect()).collect()
    }

    /// The reduced rows of a linear system.
    fn reduced(&self, unknowns: &[Name]) -> Result<Vec<Vec<Expr>>> {
        let [equations] = &self.equations()?[..] else { return unfit() };
        need(self.0[0].domain.is_empty())?;
        let rows =
            equations.iter().map(|gap| linear_row(gap, unknowns)).collect::<Result<Vec<_>>>()?;
        let mut rows = linear::reduced(rows)?;
        rows.retain(|row| !row.iter().all(Expr::is_zero));
        Ok(rows)
    }

    /// All solutions of a system, if they are finitely many.
    fn points(&self, unknowns: &[Name]) -> Result<Vec<Values>> {
        let mut points = Vec::new();
        for (equations, own) in self.equations()?.iter().zip(&self.0) {
            for branch in
                solve_system(equations, &own.domain, unknowns, Numbers::Real, &mut Steps::off())?
            {
                need(branch.values.len() == unknowns.len() && branch.conditions.is_empty())?;
                need(branch.values.iter().all(|(_, it)| it.is_constant()))?;
                points.push(branch.values);
            }
        }
        Ok(points)
    }
}

/// The coefficients of `gap = 0`, and then its right side.
pub fn linear_row(gap: &Expr, unknowns: &[Name]) -> Result<Vec<Expr>> {
    let (gap, mut row) = (gap.expand()?, Vec::new());
    for &x in unknowns {
        row.push(gap.derivative(x)?);
    }
    let origin: Values = unknowns.iter().map(|&x| (x, Expr::zero())).collect();
    row.push(gap.substitute_all(&origin)?.negated()?);
    need(row.iter().all(|entry| entry.as_rational().is_some()))?;
    need(unknowns.iter().all(|&x| gap.coefficients(x).is_ok_and(|it| it.is_some())))?;
    Ok(row)
}

/// Whether two choices between polynomial equations have the same complex solutions.
pub fn have_same_zeros(before: &Syntax, after: &Syntax, x: Name) -> Result<bool> {
    let radical = |tree: &Syntax| {
        let gaps = Statement::of(tree)?.equations()?;
        need(gaps.iter().all(|it| it.len() == 1))?;
        let all = Polynomial::from_expr(&Expr::product(gaps.concat())?.expand()?, x)?.fit()?;
        all.quotient(&all.gcd(&all.derivative()?)?)?.monic()
    };
    match (attempt(radical(before))?, attempt(radical(after))?) {
        (Some(a), Some(b)) => Ok(a.minus(&b)?.is_zero()),
        _ => Ok(matches!(in_the_plane(before, after, x)?, Change::Same)),
    }
}

/// Whether a statement holds at a point, if that is decided.
pub fn holds(statement: &Syntax, at: &Values) -> Result<Option<bool>> {
    Statement::of(statement)?.holds(at)
}

/// The solutions of a statement, if they are points and intervals.
pub fn reals(statement: &Syntax, x: Name) -> Result<Interval> {
    let found = Statement::of(statement)?.solutions(x)?;
    need(found.families.is_empty())?;
    Ok(Reals::of(found, None)?.ranges)
}

/// A solution of a system that an equation does not have, or `None` if it has them all.
pub fn exception(system: &Syntax, equation: &Syntax) -> Result<Option<Values>> {
    let own = Statement::of(equation)?;
    for at in Statement::of(system)?.points(&symbols(system)?)? {
        if !own.holds(&at)?.fit()? {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

/// In `x = pi*k`, the letter counts the solutions.
pub fn counter(before: &Syntax, after: &Syntax) -> Result<Option<Name>> {
    let mut all = [symbols(before)?, symbols(after)?].concat();
    all.order();
    all.dedup();
    let counts = |k: &Name| {
        let is_counted = |tree: &Syntax| {
            !has(tree, *k) || has(tree, Name::new("pi")) || unit() == Angle::Degrees
        };
        ["k", "n", "m"].contains(&k.as_str()) && is_counted(before) && is_counted(after)
    };
    Ok(all.iter().copied().find(counts).filter(|_| all.len() == 2))
}

/// The counter stands for any integer.
pub fn change(before: &Syntax, after: &Syntax, counter: Option<Name>) -> Result<Change> {
    let (old, new) = (Statement::of(before)?, Statement::of(after)?);
    let (first, second) = (symbols(before)?, symbols(after)?);
    let mut all = [&first[..], &second[..]].concat();
    all.order();
    all.dedup();
    if before == after {
        return Ok(Change::Same);
    }
    let is_complex = has(before, Name::new("i")) || has(after, Name::new("i"));
    if let (true, &[x]) = (is_complex, &all[..]) {
        return Ok(attempt(in_the_plane(before, after, x))?.unwrap_or(Change::Unknown));
    }
    if is_complex && !all.is_empty() {
        let is_same = match (old.gap(), new.gap()) {
            (Ok((a, first, _)), Ok((b, second, _))) => first == second && same(&a, &b)?,
            _ => false,
        };
        return Ok(if is_same { Change::Same } else { Change::Unknown });
    }
    if attempt(is_multiple(&old, &new, all.len() > 1))? == Some(true)
        || all.len() > 1 && attempt(have_one_product(&old, &new))? == Some(true)
    {
        return Ok(Change::Same);
    }

    all.retain(|&name| Some(name) != counter);
    let proved = match all[..] {
        [] => None,
        [x] => attempt(in_one_unknown(&old, &new, x, counter))?,
        _ => attempt(in_several(&old, &new, &all))?,
    };
    match proved {
        Some(change) => Ok(change),
        None if counter.is_some() => Ok(Change::Unknown),
        None => by_trial(&old, &new, &all, after),
    }
}

/// Whether one comparison is the other times a factor that is proved to keep it.
fn is_multiple(old: &Statement, new: &Statement, has_parameters: bool) -> Result<bool> {
    let ((a, first, old), (b, second, new)) = (old.gap()?, new.gap()?);
    let facts = Facts::in_force();
    // With several letters, an equation may divide by one: its writer then takes that not to be zero.
    let follows = |from: &[Condition], to: &[Condition]| {
        let is_free = |it: &Condition| has_parameters && it.1 == Relation::Unequal;
        to.iter().all(|it| {
            from.contains(it) || is_free(it) || facts.given(from.to_vec()).judge(it).is_yes()
        })
    };
    need(follows(old, new) && follows(new, old))?;
    facts.given([old, new].concat()).enforce(|| {
        if first == second && same(&a, &b)? {
            return Ok(true);
        }
        let ratio = a.over(&b)?.cancel()?;
        let is_proved =
            |f: &Expr, relation| Facts::in_force().judge(&Condition(f.clone(), relation)).is_yes();
        let (above, below) = ratio.as_fraction()?;
        need(is_proved(&above, Relation::Unequal) && is_proved(&below, Relation::Unequal))?;
        Ok(first == second && (!first.is_order() || is_proved(&ratio, Relation::Greater))
            || first == second.mirrored() && is_proved(&ratio, Relation::Less))
    })
}

/// Whether two choices between equations that are defined everywhere say that one product is zero.
fn have_one_product(old: &Statement, new: &Statement) -> Result<bool> {
    let product = |statement: &Statement| {
        let gaps = statement.equations()?;
        need(
            gaps.iter().all(|it| it.len() == 1)
                && statement.0.iter().all(|it| it.domain.is_empty()),
        )?;
        Expr::product(gaps.concat())
    };
    let ratio = product(old)?.over(&product(new)?)?.cancel()?;
    Ok(ratio.as_rational().is_some_and(|it| !it.is_zero()))
}

fn in_one_unknown(
    old: &Statement,
    new: &Statement,
    x: Name,
    counter: Option<Name>,
) -> Result<Change> {
    let (old, new) =
        (Reals::of(old.solutions(x)?, counter)?, Reals::of(new.solutions(x)?, counter)?);
    Ok(match old.beyond(&new)? {
        Some(lost) => Change::Lost(vec![(x, lost)]),
        None => match new.beyond(&old)? {
            Some(gained) => Change::Gained { at: vec![(x, gained)], is_all_kept: true },
            None => Change::Same,
        },
    })
}

/// Where a line holds `i`, all complex solutions count.
fn in_the_plane(before: &Syntax, after: &Syntax, x: Name) -> Result<Change> {
    let points = |tree: &Syntax| {
        let Statement(mut all) = Statement::of(&put(tree, x, &x.complex()))?;
        all.iter_mut().for_each(|it| it.domain.retain(|it| it.1 == Relation::Unequal));
        let found = solve(&all, x.complex(), Numbers::Complex, &mut Steps::off())?;
        need(
            found.families.is_empty() && found.descriptions.is_empty() && found.interval.is_empty(),
        )?;
        Ok::<_, Error>(found.points)
    };
    let beyond = |some: &[Expr], others: &[Expr]| {
        for point in some {
            let verdicts = others.iter().map(|other| point.equals(other)?.known().fit());
            if !verdicts.collect::<Result<Vec<bool>>>()?.contains(&true) {
                return Ok::<_, Error>(Some(vec![(x, point.clone())]));
            }
        }
        Ok(None)
    };
    let (old, new) = (points(before)?, points(after)?);
    Ok(match (beyond(&old, &new)?, beyond(&new, &old)?) {
        (Some(at), _) => Change::Lost(at),
        (_, Some(at)) => Change::Gained { at, is_all_kept: true },
        _ => Change::Same,
    })
}

fn in_several(old: &Statement, new: &Statement, unknowns: &[Name]) -> Result<Change> {
    if let (Ok(a), Ok(b)) = (old.reduced(unknowns), new.reduced(unknowns)) {
        let is_void = |rows: &[Vec<Expr>]| {
            rows.last().is_some_and(|row| row[..unknowns.len()].iter().all(Expr::is_zero))
        };
        if a == b || is_void(&a) && is_void(&b) {
            return Ok(Change::Same);
        }
    }
    for at in old.points(unknowns)? {
        if !new.holds(&at)?.fit()? {
            return Ok(Change::Lost(at));
        }
    }
    for at in new.points(unknowns)? {
        if !old.holds(&at)?.fit()? {
            return Ok(Change::Gained { at, is_all_kept: true });
        }
    }
    Ok(Change::Same)
}

/// Looks for a point at which the two differ: samples, and solutions for one unknown with samples for the others.
fn by_trial(old: &Statement, new: &Statement, unknowns: &[Name], after: &Syntax) -> Result<Change> {
    let differ = |at: Values| {
        Ok::<_, Error>(match (old.holds(&at)?, new.holds(&at)?) {
            _ if !is_allowed(&at)? => None,
            (Some(true), Some(false)) => Some(Change::Lost(at)),
            (Some(false), Some(true)) => Some(Change::Gained { at, is_all_kept: false }),
            (Some(_), Some(_)) if unknowns.is_empty() => Some(Change::Same),
            _ => None,
        })
    };
    let is_defined = |at: &Values| {
        let is_nonzero = |it: &&Condition| it.1 == Relation::Unequal;
        let all = old.0.iter().chain(&new.0).flat_map(|it| &it.domain).filter(is_nonzero);
        Ok::<_, Error>(
            unknowns.len() < 2 || meets(&all.cloned().collect::<Vec<_>>(), at)? == Some(true),
        )
    };
    let mut solved = Vec::new();
    for &x in unknowns {
        for statement in [old, new] {
            let found = attempt(statement.solutions(x))?;
            solved.extend(found.iter().flat_map(|it| &it.points).map(|point| (x, point.clone())));
        }
    }
    for round in rounds(unknowns) {
        let mut points = vec![sample(unknowns, round)];
        for (x, point) in &solved {
            let Some(own) = attempt(point.substitute_all(&points[0]))? else { continue };
            let changed = |(name, it): &(Name, Expr)| {
                (*name, if name == x { own.clone() } else { it.clone() })
            };
            let at: Values = points[0].iter().map(changed).collect();
            points.extend((own.is_constant() && own.is_proved_real()).then_some(at));
        }
        for at in points {
            if is_defined(&at)?
                && let Some(change) = differ(at)?
            {
                return Ok(change);
            }
        }
    }
    // A formula that is solved for one of its letters must have the solutions that the solver finds.
    let isolated = after.walk().find_map(|part| part.operands(Op::Equal)?.0.as_name());
    let is_solved = isolated.map(|x| attempt(agree_in_general(old, new, x))).transpose()?;
    Ok(if is_solved.flatten() == Some(true) { Change::Same } else { Change::Unknown })
}

fn agree_in_general(old: &Statement, new: &Statement, x: Name) -> Result<bool> {
    let points = |statement: &Statement| {
        let found = statement.solutions(x)?;
        need(
            found.families.is_empty() && found.descriptions.is_empty() && found.interval.is_empty(),
        )?;
        Ok::<_, Error>(found.points)
    };
    let (a, b) = (points(old)?, points(new)?);
    let are_among = |some: &[Expr], all: &[Expr]| {
        some.iter().all(|a| all.iter().any(|b| same(a, b) == Ok(true)))
    };
    Ok(are_among(&a, &b) && are_among(&b, &a))
}
