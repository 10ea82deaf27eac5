//! Two equations in two unknowns that are not both linear.

use super::equations::found;
use super::systems::{self, Solved, solutions};
use super::*;
use crate::course::algebra::factoring::Factored;

pub struct Pair {
    pub equations: [Syntax; 2],
    pub unknowns: [Name; 2],
}

impl Pair {
    pub fn solutions(&self) -> Result<Solved> {
        let ways: [fn(&Self) -> Result<Solved>; 5] = [
            |pair| pair.by_substitution(false),
            Self::by_new_unknowns,
            Self::by_factors,
            Self::by_subtraction,
            |pair| pair.by_substitution(true),
        ];
        for way in ways {
            if let Some(solved) = attempt(way(self))? {
                return Ok(solved);
            }
        }
        unfit()
    }

    fn gap(&self, place: usize) -> Result<Expr> {
        let (left, right) = self.equations[place].operands(Op::Equal).fit()?;
        calc!("left - right", left, right)
    }

    /// One equation is solved for an unknown. It may divide by the other unknown if that cannot be 0.
    fn by_substitution(&self, may_divide: bool) -> Result<Solved> {
        let solved = |(own, place): (usize, usize)| {
            let [b, a] = &self.gap(own).ok()?.coefficients(self.unknowns[place]).ok()??[..] else {
                return None;
            };
            let is_safe = a.is_constant() || may_divide && b.is_constant() && !b.is_zero();
            let is_total = domain(&self.equations[own], unit()).is_ok_and(|it| it.is_empty());
            let found = calc!("-b/a", a, b).and_then(|it| it.expand()).ok()?;
            (is_safe && is_total).then_some((own, place, found))
        };
        let ways = [(0, 1), (1, 1), (0, 0), (1, 0)].into_iter().filter_map(solved);
        let (own, place, expression) = ways.min_by_key(|it| it.2.size()).fit()?;
        let (y, x, expression) =
            (self.unknowns[place], self.unknowns[1 - place], positive_first(&expression));
        let (working, roots) = found(&put(&self.equations[1 - own], y, &expression), x)?;
        let lead = said!(
            "Equation {n} gives {y} = {expression}. Put that in equation {m}:",
            n = own + 1,
            y,
            expression,
            m = 2 - own
        );
        let (mut parts, mut points) = ([vec![sentence(lead)], working].concat(), Vec::new());
        for root in roots {
            let there = put(&expression, x, &root);
            let other = value(&there)?.reduced()?;
            let worked = if are_alike(&there, &other.written()) {
                String::new()
            } else {
                said!(" = {other}", other)
            };
            parts.push(sentence(format!(
                "{}{worked}.",
                said!("{x} = {root} gives {y} = {there}", x, root, y, there)
            )));
            points.push(if place == 0 { vec![other, root] } else { vec![root, other] });
        }
        Ok((parts, points))
    }

    /// Where each unknown occurs in one form only, such as its square, the system is linear in those forms.
    fn by_new_unknowns(&self) -> Result<Solved> {
        let gaps = [self.gap(0)?, self.gap(1)?];
        let (mut forms, mut letters, mut named) = (Vec::new(), Vec::<Name>::new(), Vec::new());
        for x in self.unknowns {
            let mut own = Vec::new();
            for term in gaps.iter().flat_map(Expr::terms).filter(|it| !it.is_free_of(x)) {
                own.push(term.split_free(x)?.1);
            }
            own.dedup();
            let [form] = &own[..] else { return unfit() };
            let is_taken =
                |name| letters.contains(&name) || self.equations.iter().any(|it| has(it, name));
            let new = form.as_symbol().unwrap_or_else(|| letter("u v w", &is_taken));
            named.extend((new != x).then(|| said!("{new} = {form}", new, form)));
            forms.push(form.clone());
            letters.push(new);
        }
        need(!named.is_empty())?;
        let mut equations = Vec::new();
        for gap in &gaps {
            let gap = gap
                .replace(&forms[0], &Expr::symbol(letters[0]))?
                .replace(&forms[1], &Expr::symbol(letters[1]))?;
            equations.push(systems::equation(&check::linear_row(&gap, &letters)?, &letters));
        }
        let (working, values) = linear_system(&equations, &letters)?;
        let mut parts =
            [vec![sentence(format!("With {} the system is linear:", listed(named)))], working]
                .concat();
        let mut each = Vec::new();
        for ((form, x), own) in forms.iter().zip(self.unknowns).zip(values.fit()?) {
            let (working, roots) = found(&form!("form = own", form, own), x)?;
            parts.extend(working);
            each.push(roots);
        }
        let mut points = Vec::new();
        for a in &each[0] {
            points.extend(each[1].iter().map(|b| vec![a.clone(), b.clone()]));
        }
        Ok((parts, points))
    }

    fn by_factors(&self) -> Result<Solved> {
        for own in 0..2 {
            let factored = Factored::of(&self.gap(own)?)?;
            let is_split =
                factored.powers.len() > 1 || factored.powers.iter().any(|it| !it.1.is_one());
            if !is_split
                || !factored
                    .powers
                    .iter()
                    .all(|it| it.1.as_integer().is_some_and(Integer::is_positive))
            {
                continue;
            }
            let lead = said!(
                "Equation {n} is {f} = 0, and a product is zero when a factor is.",
                n = own + 1,
                f = factored.tree()?
            );
            let (mut parts, mut points) = (vec![sentence(lead)], Vec::new());
            for (base, _) in &factored.powers {
                if base.is_proved_positive() {
                    parts.push(sentence(said!("{base} is never zero.", base)));
                    continue;
                }
                let mut equations = self.equations.clone();
                equations[own] = form!("base = 0", base);
                parts.push(sentence(said!("If {base} = 0:", base)));
                let (working, found) = solutions(&equations, &self.unknowns)?;
                parts.extend(working);
                for point in found {
                    points.extend((!points.contains(&point)).then_some(point));
                }
            }
            return Ok((parts, points));
        }
        unfit()
    }

    /// A multiple of the first equation takes the square of an unknown out of the second.
    fn by_subtraction(&self) -> Result<Solved> {
        let (first, second) = (self.gap(0)?.expand()?, self.gap(1)?.expand()?);
        for x in self.unknowns {
            let quadratic = |f: &Expr| <[Expr; 3]>::try_from(f.coefficients(x).ok()??).ok();
            let (Some([_, _, a]), Some([_, _, b])) = (quadratic(&first), quadratic(&second)) else {
                continue;
            };
            let ratio = b.over(&a)?;
            let rest = second.minus(&first.times(&ratio)?)?.expand()?;
            if ratio.as_rational().is_none() || rest.is_constant() {
                continue;
            }
            let made = sum(&[Tree::name("E2"), scaled(&ratio.negated()?, &Tree::name("E1"))]);
            let pair = Self {
                equations: [self.equations[0].clone(), form!("rest = 0", rest)],
                unknowns: self.unknowns,
            };
            let lead = said!(
                "Replace equation 2 by {made}, in which {x}^2 drops out: {rest} = 0.",
                made,
                x,
                rest
            );
            if let Some((parts, points)) =
                attempt(pair.by_substitution(false).or_else(|_| pair.by_factors()))?
            {
                return Ok(([vec![sentence(lead)], parts].concat(), points));
            }
        }
        unfit()
    }
}
