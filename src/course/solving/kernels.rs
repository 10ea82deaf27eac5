//! Statements in which the unknown stands inside a function, a root or an exponent.
//!
//! Such a part is a kernel. It is isolated and undone, or it becomes a new unknown.

use super::*;
use crate::course::algebra::factoring::{self, Factored};
use crate::course::algebra::{expanding, logarithms};

/// The distinct kernels, from left to right.
pub fn all(tree: &Syntax, x: Name) -> Vec<Syntax> {
    let inner = match tree.node() {
        _ if is_rational(tree, x) => return Vec::new(),
        Node::Infix(Op::Power, base, n) if whole(n).is_some_and(|n| n > 0) => vec![base],
        Node::Infix(op, ..) | Node::Prefix(op, _)
            if *op != Op::Power && (op.is_arithmetic() || op.is_comparison()) =>
        {
            tree.node().children().collect()
        }
        _ => return vec![tree.clone()],
    };
    let mut found: Vec<Syntax> = Vec::new();
    for kernel in inner.into_iter().flat_map(|part| all(part, x)) {
        found.extend((!found.contains(&kernel)).then_some(kernel));
    }
    found
}

/// A statement with a symbol for each kernel, which is spelled as the kernel is written.
pub struct Marked {
    pub line: Syntax,
    pub kernels: Vec<(Name, Syntax)>,
}

impl Marked {
    pub fn of(statement: &Syntax, x: Name) -> Self {
        let kernels: Vec<(Name, Syntax)> =
            all(statement, x).into_iter().map(|it| (Name::new(&shown(&it)), it)).collect();
        let mark = |part: &Syntax| kernels.iter().find(|it| it.1 == *part).map(|it| it.0.written());
        Self { line: mapped(statement, &mark), kernels }
    }

    fn restored(&self, stages: Stages) -> Stages {
        let kernel = |part: &Syntax| {
            self.kernels.iter().find(|it| part.as_name() == Some(it.0)).map(|it| it.1.clone())
        };
        stages.inside(&|line| mapped(line, &kernel))
    }

    /// The left side less the right.
    pub fn gap(&self) -> Result<Expr> {
        let (left, _, right) = sides(&self.line)?;
        calc!("left - right", left, right)
    }

    /// The next steps towards one kernel alone on the left, where the statement is linear in it.
    fn isolating(&self, mark: Name, x: Name) -> Result<Stages> {
        let [_, factor] = &self.gap()?.coefficients(mark)?.fit()?[..] else { return unfit() };
        need(factor.is_free_of(x) && self.kernels.iter().all(|it| factor.is_free_of(it.0)))?;
        let (left, _, right) = sides(&self.line)?;
        let is_open = |side: &Syntax| expanding::has_brackets(side) && has(side, mark);
        let stages = if is_open(&left) || is_open(&right) {
            expanding::next(&self.line)?
        } else {
            isolated(&self.line, mark)?
        };
        Ok(self.restored(if stages.is_empty() { expanding::next(&self.line)? } else { stages }))
    }
}

type Way = fn(&Syntax, Name) -> Result<Stages>;

/// The first way that changes the statement.
fn first(ways: &[Way], statement: &Syntax, x: Name) -> Result<Stages> {
    for way in ways {
        let stages = attempt(way(statement, x))?.unwrap_or_default();
        if stages.end().is_some_and(|end| !are_alike(end, statement)) {
            return Ok(stages);
        }
    }
    unfit()
}

pub fn step(equation: &Syntax, x: Name) -> Result<Stages> {
    let ways: [Way; 16] = [
        reciprocals,
        undone,
        exponents::of_powers,
        exponents::of_logarithm,
        exponents::joined_logarithms,
        without_denominators,
        isolated_alone,
        waves::of_wave,
        by_new_unknown,
        waves::of_one_angle,
        factored,
        waves::by_identity,
        waves::of_equal_values,
        exponents::of_products,
        isolated_root,
        |equation, _| expanding::next(equation),
    ];
    first(&ways, equation, x)
}

/// The steps that an inequality shares with an equation.
pub fn of_inequality(statement: &Syntax, x: Name) -> Result<Stages> {
    let ways: [Way; 5] = [
        inequalities::undone,
        exponents::of_powers,
        exponents::of_logarithm,
        isolated_alone,
        isolated_root,
    ];
    first(&ways, statement, x)
}

fn reciprocals(equation: &Syntax, x: Name) -> Result<Stages> {
    let turned = |part: &Syntax| {
        let (base, n) = part.operands(Op::Power).filter(|it| has(it.0, x))?;
        let n = whole(n).filter(|n| *n < 0)?;
        Some(over(&1.written(), &raised(base, &(-n).written())))
    };
    Ok(stage("a negative exponent gives the reciprocal", mapped(equation, &turned)))
}

fn without_denominators(equation: &Syntax, x: Name) -> Result<Stages> {
    let marked = Marked::of(equation, x);
    let (left, _, right) = sides(equation)?;
    let is_below = |term: &Syntax| Factors::of(term).below.iter().any(|it| has(it, x));
    need([terms(&left), terms(&right)].concat().iter().any(is_below))?;
    Ok(marked.restored(cleared(&marked.line)?))
}

fn isolated_alone(statement: &Syntax, x: Name) -> Result<Stages> {
    let marked = Marked::of(statement, x);
    let [(mark, _)] = marked.kernels[..] else { return unfit() };
    need(marked.gap()?.is_free_of(x))?;
    marked.isolating(mark, x)
}

/// One root or one absolute value, whatever else there is.
fn isolated_root(statement: &Syntax, x: Name) -> Result<Stages> {
    let marked = Marked::of(statement, x);
    let is_root = |it: &&(Name, Syntax)| called(&it.1, "sqrt").or(called(&it.1, "abs")).is_some();
    marked.isolating(marked.kernels.iter().find(is_root).fit()?.0, x)
}

/// A root, a power with a fraction for its exponent, or an absolute value that stands alone on the left.
fn undone(equation: &Syntax, x: Name) -> Result<Stages> {
    let (left, _, right) = sides(equation)?;
    need(all(&left, x) == [left.clone()] && !right.walk().any(|it| *it == left))?;
    let is_negative = !has(&right, x) && value(&right)?.sign()?.is_some_and(|it| it.is_lt());
    if let Some([inner]) = called(&left, "abs") {
        if is_negative {
            return never("an absolute value is never negative");
        }
        let other = called(&right, "abs").map_or(&right, |it| &it[0]);
        let both = either(&[
            compared(inner, Op::Equal, other),
            compared(inner, Op::Equal, &calc!("-other", other)?.expand()?),
        ]);
        let note = if *other == right && has(&right, x) {
            said!("; a solution needs {right} >= 0, so each must be checked", right)
        } else {
            String::new()
        };
        return Ok(stage(format!("what is between the bars has either sign{note}"), both));
    }
    let (base, exponent) = match (left.operands(Op::Power), left.as_call()) {
        (Some((base, n)), _) => (base, rational(n).fit()?),
        (_, Some((name, [base]))) if name.spells("sqrt") => (base, Rational::of(1, 2)),
        (_, Some((name, [base, n]))) if name.spells("root") => (base, rational(n).fit()?.recip()?),
        _ => return unfit(),
    };
    let (p, q) = (exponent.numerator(), exponent.denominator());
    need(!q.is_one())?;
    if is_negative && q.is_even() {
        return never("an even root is never negative");
    }
    let rule = if *q == 2.into() {
        "square both sides".into()
    } else {
        format!("raise both sides to the power {q}")
    };
    let (left, power) = (raised(base, &p.written()), form!("right^q", right, q));
    let stages = stage(rule, form!("left = power", left, power));
    if is_rational(&right, x) {
        return Ok(stages);
    }
    let expanded = value(&power)?.expand()?.written();
    let working = attempt(algebra::expand(&power, &expanded))?.filter(|_| is_sum(&right));
    Ok(stages
        .then("work out the power", form!("left = expanded", left, expanded))
        .with(working.unwrap_or_default()))
}

/// A part as a constant times a whole power of `g`.
fn as_multiple(part: &Expr, g: &Expr, x: Name) -> Result<(Expr, Expr)> {
    let rate = |f: &Expr| f.derivative(x)?.over(f);
    let n = rate(part)?.over(&rate(g)?)?.simplify()?;
    need(n.as_integer().is_some_and(|it| it.bits() <= 3))?;
    let factor = part.over(&g.pow(&n)?)?.substitute(x, &Expr::one())?.tidied()?;
    need(same(part, &factor.times(&g.pow(&n)?)?)?).map(|()| (factor, n))
}

/// Solves the equation in `t = g`, and leaves what `g` must be.
pub fn substituted(equation: &Syntax, g: &Syntax, x: Name, is_complex: bool) -> Result<Stages> {
    let (t, own) = (letter("t u w", &|name| has(equation, name)), value(g)?);
    let is_power = |tree: &Syntax| {
        tree.op() == Some(Op::Power)
            || ["exp", "sqrt", "root", "abs"].iter().any(|it| called(tree, it).is_some())
    };
    let in_t = |part: &Syntax| {
        if part == g {
            return Some(t.written());
        }
        let is_tried = is_power(g) && has(part, x) && (is_power(part) || part.size() == 1);
        let (factor, n) =
            value(part).ok().filter(|_| is_tried).and_then(|it| as_multiple(&it, &own, x).ok())?;
        calc!("factor*t^n", factor, t, n).ok().map(|it| it.written())
    };
    let new = neat(&mapped(equation, &in_t));
    need(!has(&new, x) && all(&new, t).is_empty())?;
    let (mut working, found) = roots(&new, t, is_complex)?;
    let mut others = Vec::new();
    for kernel in all(equation, x).iter().filter(|it| *it != g) {
        others.extend(in_t(kernel).map(|new| said!("{kernel} = {new}", kernel, new)));
    }
    if !others.is_empty() {
        working.insert(0, sentence(format!("Then {}.", listed(others))));
    }
    let each: Vec<Syntax> = found.iter().map(|root| form!("g = root", g, root)).collect();
    Ok(stage(said!("substitute {t} = {g}, and solve for {t}", t, g), either(&each)).with(working))
}

fn by_new_unknown(equation: &Syntax, x: Name) -> Result<Stages> {
    let mut candidates = all(equation, x);
    for kernel in candidates.clone() {
        candidates.extend(exponents::plainest(&kernel, x));
    }
    candidates.order_by_key(Tree::size);
    for g in candidates {
        if let Some(stages) = attempt(substituted(equation, &g, x, false))? {
            return Ok(stages);
        }
    }
    unfit()
}

/// Everything on the left, as a product.
pub fn factored(equation: &Syntax, x: Name) -> Result<Stages> {
    let (left, _, right) = sides(equation)?;
    let gap = calc!("left - right", left, right)?;
    let each = addends(&gap)?;
    need(each.len() > 1 && calls(equation, "abs").is_empty())?;
    let stages = if factoring::common(&each)?.is_free_of(x) {
        let own = Factored::of(&gap)?;
        let is_factor = |it: &&(Expr, Expr)| !it.0.is_free_of(x) && it.0.terms().len() > 1;
        let has_no_roots = calls(equation, "sqrt").is_empty()
            && !equation.walk().any(|it| logarithms::opened(it).is_some());
        need(own.powers.iter().filter(is_factor).count() > 1 && has_no_roots)?;
        stage("factor", own.tree()?).with(factoring::working(&gap.written())?)
    } else {
        factoring::common_factor(&each)?
    };
    Ok(to_one_side(equation)?.and(stages.inside(&|f| form!("f = 0", f))))
}
