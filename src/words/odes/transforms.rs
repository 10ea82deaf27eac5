//! Integral transforms and Fourier series.

use crate::machine::{Argument, Error, Kind, Machine, Result, Subject, Word, overload};
use crate::math::decide::fresh_name;
use crate::math::expr::{Expr, Steps};
use crate::math::transform::{self, Direction};
use crate::math::{self, Name};
use crate::object::{Object, normal_form};
use crate::syntax::{Bracket, Node};
use crate::words::algebra::{explain, or_suggesting};

/// The two ends of an interval, which may hold symbols.
pub struct Ends(pub [Expr; 2]);

impl Argument for Ends {
    const KIND: Kind = Kind {
        description: "an interval",
        accepts: |object| match object {
            Object::Formula(it) => matches!(
                it.tree(Default::default()).node(),
                Node::List(Bracket::Interval { .. }, _)
            ),
            _ => matches!(object, Object::Interval(_)),
        },
        specificity: 4,
    };

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        let ends = match (object, machine.tree(object).node()) {
            (Object::Interval(it), _) if let [only] = it.reals().pieces() => {
                Some([only.lo.value.clone(), only.hi.value.clone()])
            }
            (Object::Formula(_), Node::List(_, ends)) if let [lo, hi] = &ends[..] => {
                let [lo, hi] = [lo, hi].map(|end| normal_form(end, machine.angle(), &|_| None));
                lo?.zip(hi?).map(Into::into)
            }
            _ => None,
        };
        ends.map(Self).ok_or_else(|| Error::new("needs an interval in one piece"))
    }
}

pub static SUBJECT: Subject = Subject {
    title: "Transforms",
    words: &[
        Word::computes("laplace", "The Laplace transform of a formula in t, as a formula in s")
            .added()
            .does(&[overload!(|m, f: Expr, t: Name, s: Expr| transformed(m, &f, t, &s, transform::laplace))])
            .examples(&[("laplace(t*exp(-2t), t, s)", "'1/(s + 2)^2'"), ("'heaviside(t - 1)' t s laplace", "'exp(-s)/s'")])
            .topics("Laplace transform, transfer function"),
        Word::computes("invlaplace", "The function of t > 0 that has a formula in s as its Laplace transform")
            .added()
            .does(&[overload!(|m, f: Expr, s: Name, t: Expr| transformed(m, &f, s, &t, transform::inverse_laplace))])
            .examples(&[("invlaplace(1/(s^2 + 2s + 5), s, t)", "'exp(-t)*sin(2*t)/2'")])
            .synonyms("ilaplace, ilt")
            .topics("inverse Laplace transform, impulse response"),
        Word::computes("fourier", "The Fourier series on an interval, up to a degree; with `inf`, as a sum with its general term")
            .added()
            .does(&[overload!(|m, f: Expr, x: Name, period: Ends, degree: Expr| {
                let mut steps = m.trace();
                let series = transform::fourier_series(&f, x, period.0.each_ref(), &degree, &mut steps);
                explain(m, steps)?;
                Ok(series?)
            })])
            .examples(&[
                ("fourier(x, x, [-pi..pi], 2)", "'2*sin(x) - sin(2*x)'"),
                ("'x^2' x [-pi..pi] inf fourier", "~sum(1, inf, 4*(-1)^k*cos(k*x)/k^2, k)"),
            ])
            .synonyms("fourierseries")
            .topics("Fourier series, Fourier coefficients, harmonics, trigonometric polynomial"),
        Word::computes("fouriertransform", "The integral of f(x)*exp(-2*pi*i*k*x) over all x, as a formula in k")
            .added()
            .does(&[overload!(|m, f: Expr, x: Name, k: Expr| {
                transformed(m, &f, x, &k, |f, x, k, steps| transform::fourier_transform(f, x, k, Direction::Forward, steps))
            })])
            .examples(&[("fouriertransform(exp(-pi*x^2), x, k)", "'exp(-pi*k^2)'"), ("1 x k fouriertransform", "'dirac(k)'")])
            .topics("continuous Fourier transform, frequency domain"),
        Word::computes("invfourier", "The integral of f(k)*exp(2*pi*i*k*x) over all k, which undoes `fouriertransform`")
            .added()
            .does(&[overload!(|m, f: Expr, k: Name, x: Expr| {
                transformed(m, &f, k, &x, |f, k, x, steps| transform::fourier_transform(f, k, x, Direction::Inverse, steps))
            })])
            .examples(&[("invfourier(2/(1 + 4*pi^2*k^2), k, x)", "'exp(-abs(x))'")])
            .topics("inverse Fourier transform"),
        Word::computes("ztransform", "The sum of f(n)/z^n over all natural n, as a formula in z")
            .added()
            .does(&[overload!(|m, f: Expr, n: Name, z: Expr| transformed(m, &f, n, &z, transform::ztransform))])
            .examples(&[("ztransform(2^n, n, z)", "'z/(z - 2)'")])
            .topics("z-transform, generating function of a sequence"),
        Word::computes("mellin", "The integral of f(x)*x^(s - 1) over all positive x, as a formula in s")
            .added()
            .does(&[overload!(|m, f: Expr, x: Name, s: Expr| transformed(m, &f, x, &s, transform::mellin))])
            .examples(&[("mellin(exp(-x), x, s)", "'gamma(s)'")])
            .topics("Mellin transform"),
    ],
};

type Transform = fn(&Expr, Name, Name, &mut Steps) -> math::Result<Expr>;

/// The transform in the symbol that is given. At any other place, that formula is evaluated.
fn transformed(
    machine: &mut Machine,
    f: &Expr,
    from: Name,
    to: &Expr,
    transform: Transform,
) -> Result<Expr> {
    if f.infinite_sign().is_some() || to.infinite_sign().is_some() {
        return Err(Error::new("needs finite formulas"));
    }
    if to.is_constant() {
        return Err(Error::new("needs the name of the new variable last, since a transform holds only where it converges")
            .with_hint("transform first, and then put a value in with `subst`".into()));
    }
    let is_taken = |name: Name| name == from || !f.is_free_of(name);
    let own = to.as_symbol().filter(|&name| !is_taken(name));
    let own =
        own.unwrap_or_else(|| fresh_name("s", &|name| is_taken(name) || !to.is_free_of(name)));
    let is_answer =
        |found: &Expr| !found.any(&|part| matches!(part.node(), math::expr::Node::Bound(_)));
    let plain = |steps: &mut Steps| transform(f, from, own, steps);
    let found = or_suggesting(machine, from, is_answer, &|steps| {
        transform::by_sizes(f, from, steps, &plain)
    })?;
    machine.say(|_| "Each rule holds where the transform converges.");
    Ok(found.substitute(own, to)?)
}
