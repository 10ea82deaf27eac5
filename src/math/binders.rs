//! The one table of the words that own a variable.

use super::calculus::{INT, INTEGRATE, PRODUCT, SUM};
use super::expr::Reach::{Closed, Open};
use super::expr::{Binder, DIFF, DIFFAT, Expr, ROOTOF, Sweep, isolated};
use super::{Name, Result, transform};

static DIFFN: Binder = Binder::new("diffn", 3, Open);

static BINDERS: &[&Binder] = &[
    &INT,
    &SUM,
    &PRODUCT,
    &INTEGRATE,
    &DIFF,
    &DIFFAT,
    &ROOTOF,
    &transform::LAPLACE,
    &transform::INVLAPLACE,
    &transform::FOURIER,
    &transform::INVFOURIER,
    &transform::ZTRANSFORM,
    &transform::MELLIN,
    &Binder::new("fourier", 4, Open),
    &Binder::new("limit", 3, Closed),
    &Binder::new("limitleft", 3, Closed),
    &Binder::new("limitright", 3, Closed),
    &Binder::new("subst", 3, Closed),
    &Binder::new("coeffs", 2, Closed),
    &Binder::new("degree", 2, Closed),
    &Binder::new("solve", 2, Closed).minding_domain(),
    &Binder { sweep: Sweep::Complex, ..Binder::new("csolve", 2, Closed).minding_domain() },
    &Binder::new("roots", 3, Closed).minding_domain(),
    &Binder::new("range", 3, Closed).minding_domain(),
    &Binder::new("extrema", 3, Closed).minding_domain(),
    &Binder::new("integrate", 4, Closed),
    &Binder::new("diff", 3, Open),
    &DIFFN,
    &Binder::new("taylor", 4, Open),
    &Binder::new("series", 4, Open),
    &Binder::new("inverseseries", 4, Open),
    &Binder::new("pade", 5, Open),
    &Binder::new("residue", 3, Closed),
    &Binder::new("collect", 2, Open),
    &Binder::new("apart", 2, Open),
    &Binder::new("gradient", 2, Open),
    &Binder::new("jacobian", 2, Open),
    &Binder::new("hessian", 2, Open),
    &Binder::new("funm", 3, Closed),
    &Binder::new("curl", 2, Open),
    &Binder::new("divergence", 2, Open),
    &Binder::new("laplacian", 2, Open),
    &Binder::new("potential", 2, Open),
    &Binder::new("completesquare", 2, Open),
    &Binder::new("horner", 2, Open),
    &Binder::new("cfactor", 2, Open),
    &Binder::new("discriminant", 2, Closed),
    &Binder::new("critical", 2, Closed).minding_domain(),
    &Binder::new("converges", 2, Closed),
    &super::interval::ROOTIN,
];

/// The record of a word that owns a variable when it has so many arguments.
pub fn named(name: Name, arity: usize) -> Option<&'static Binder> {
    BINDERS.iter().copied().find(|binder| binder.arity == arity && name.spells(binder.name))
}

/// A call that is not worked out: of a word that owns a variable, or else of an unknown function.
pub fn held_call(name: Name, mut arguments: Vec<Expr>) -> Result<Expr> {
    match named(name, arguments.len())
        .filter(|binder| arguments[binder.variable].as_symbol().is_some())
    {
        Some(binder) if binder.name == ROOTOF.name => {
            isolated::select(&arguments[0], &arguments[1], &arguments[2])
        }
        // Two short forms: `integrate(f, x, a, b)` and `diff(f, x, n)`.
        Some(binder) if binder.name == INTEGRATE.name && binder.arity == 4 => {
            arguments.rotate_left(2);
            INT.call(arguments)
        }
        Some(binder)
            if binder.name.starts_with(DIFF.name)
                && binder.name != DIFFAT.name
                && binder.arity == 3 =>
        {
            match arguments[2].as_integer().and_then(|order| order.to::<u8>()) {
                Some(order) => (0..order).try_fold(arguments[0].clone(), |f, _| {
                    DIFF.call(vec![f, arguments[1].clone()])
                }),
                None => DIFFN.call(arguments),
            }
        }
        Some(binder) => binder.call(arguments),
        None => Expr::apply(name, arguments),
    }
}
