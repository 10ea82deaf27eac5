//! Integral transforms and Fourier series. A transform holds where it converges.

mod discrete;
mod fourier;
mod harmonic;
mod inverse;
mod laplace;
mod mellin;

pub use discrete::ztransform;
pub use fourier::{Direction, fourier_transform};
pub use harmonic::fourier_series;
pub use inverse::inverse_laplace;
pub use laplace::laplace;
pub use mellin::mellin;

use super::decide::Facts;
use super::expr::{Binder, Condition, Expr, Function, Line, Reach, Relation, Steps};
use super::ode::forms::{lowest, shortest};
use super::{Error, Name, Result, attempt};

pub static LAPLACE: Binder = Binder::new("laplace", 3, Reach::Closed);
pub static INVLAPLACE: Binder = Binder::new("invlaplace", 3, Reach::Closed);
pub static FOURIER: Binder = Binder::new("fouriertransform", 3, Reach::Closed);
pub static INVFOURIER: Binder = Binder::new("invfourier", 3, Reach::Closed);
pub static ZTRANSFORM: Binder = Binder::new("ztransform", 3, Reach::Closed);
pub static MELLIN: Binder = Binder::new("mellin", 3, Reach::Closed);

/// `None` where no rule applies.
type Found = Result<Option<Expr>>;

/// The transform, not worked out.
fn held(binder: &'static Binder, f: &Expr, from: Name, to: Name) -> Result<Expr> {
    binder.hold(from, f, vec![Expr::symbol(to)])
}

/// Where no rule applies, a parameter whose sign does not matter to the formula is taken by its size.
pub fn by_sizes(
    f: &Expr,
    from: Name,
    steps: &mut Steps,
    transform: &dyn Fn(&mut Steps) -> Result<Expr>,
) -> Result<Expr> {
    let (facts, mut sizes) = (Facts::in_force(), Vec::new());
    for name in f.symbols().into_iter().filter(|&name| name != from && !facts.mention(name)) {
        let symbol = Expr::symbol(name);
        if attempt(f.substitute(name, &symbol.negated()?))?.as_ref() == Some(f) {
            sizes.push((name, Function::Abs.of(&symbol)?));
        }
    }
    let is_found = || {
        let found = attempt(transform(&mut Steps::off()))?;
        Ok::<_, Error>(found.is_some_and(|it| !it.any(&Expr::is_held)))
    };
    let facts =
        facts.given(sizes.iter().map(|it| Condition(Expr::symbol(it.0), Relation::Greater)));
    if sizes.is_empty() || is_found()? || !facts.enforce(is_found)? {
        return transform(steps);
    }
    for (name, size) in &sizes {
        steps.remark(
            "The sign of {} does not matter, so it stands for {} here.",
            &[&Expr::symbol(*name), size],
        );
    }
    facts.enforce(|| transform(steps))?.substitute_all(&sizes)
}

/// The terms as they are, or over one denominator if that is shorter.
fn compact(f: &Expr) -> Result<Expr> {
    let cancelled = if f.is_modest() { attempt(f.cancel())? } else { None };
    Ok(shortest([f.clone(), lowest(f)?].into_iter().chain(cancelled).collect()))
}

/// One formula where the delay is not negative and another where it is, as far as the facts leave that open.
fn by_delay(delay: &Expr, branch: &mut dyn FnMut(bool) -> Result<Expr>) -> Result<Expr> {
    match delay.sign()? {
        _ if delay.is_proved_nonnegative() => branch(true),
        Some(_) => branch(false),
        None => Line::Compare(delay.clone(), Relation::AtLeast, Expr::zero()).choose(branch),
    }
}

/// The `c` of `f = c * shape`, if it is free of `x`.
fn multiple(f: &Expr, shape: &Expr, x: Name) -> Found {
    Ok(Some(f.over(shape)?).filter(|factor| factor.is_free_of(x)))
}
