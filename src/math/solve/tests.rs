//! Rewriting keeps values, derivatives obey their rules, and solutions satisfy their equations.

use proptest::prelude::*;

use super::{Conjunction, Numbers, solve};
use crate::math::expr::tests::recipes;
use crate::math::expr::*;
use crate::math::number::{ComplexBall, Number, Rational};
use crate::math::{Name, Result};
use crate::testing::seeded;

type Point = [(Name, ComplexBall); 2];

fn points() -> impl Strategy<Value = Point> {
    let at =
        |name, n: i64| (Name::new(name), Number::from(Rational::of(2 * n + 1, 194)).to_ball(128));
    (-300..300i64, -300..300i64).prop_map(move |(x, y)| [at("x", x), at("y", y)])
}

fn exprs() -> impl Strategy<Value = Expr> {
    recipes().prop_filter_map("defined", |recipe| recipe.build().ok())
}

/// The value, if every part of the expression is real and of moderate size there.
fn real_value(expr: &Expr, point: &Point) -> Option<ComplexBall> {
    let value = |part: &Expr| {
        part.enclose_at(point, 128)
            .ok()
            .filter(|z| z.im.is_zero() && z.upper_magnitude().exponent() < 30)
    };
    value(expr).filter(|_| !expr.any(&|part| value(part).is_none()))
}

fn agree(original: &Expr, other: &Expr, point: &Point) -> bool {
    let values = real_value(original, point).zip(other.enclose_at(point, 128).ok());
    values.is_none_or(|(expected, found)| !(found - expected).excludes_zero())
}

fn polynomials() -> impl Strategy<Value = Expr> {
    let build = |coefficients: Vec<i64>| {
        Expr::polynomial(coefficients.into_iter().map(Expr::from), &Expr::symbol("x".into()))
    };
    prop::collection::vec(-6..7i64, 2..5)
        .prop_filter_map("built", move |coefficients| build(coefficients).ok())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_step_keeps_the_value_and_the_last_is_the_answer(a in exprs(), b in exprs(), point in points()) {
        let f = a.plus(&b)?.times(&a.minus(&Expr::one())?)?;
        let changes: [fn(&Expr, &mut Steps) -> Result<Expr>; 3] = [Expr::simplify_in_steps, Expr::expand_in_steps, Expr::factor_in_steps];
        for change in changes {
            let mut steps = Steps::new(true);
            let (answer, mut last) = (change(&f, &mut steps)?, f.clone());
            for step in steps.into_steps() {
                if let Step::Rewrite { before: Line::Value(before), after: Line::Value(after), .. } = step {
                    prop_assert_eq!(&before, &last);
                    prop_assert!(agree(&f, &after, &point), "{f:?} became {after:?}");
                    last = after;
                }
            }
            prop_assert_eq!(last, answer);
        }
    }

    #[test]
    fn simplifying_twice_changes_nothing(a in exprs(), b in exprs()) {
        let once = a.times(&b)?.plus(&a)?.simplify()?;
        prop_assert_eq!(once.simplify()?, once);
    }

    #[test]
    fn derivatives_obey_their_rules(f in exprs(), g in exprs(), point in points()) {
        let d = |f: &Expr| f.derivative("x".into());
        let (Ok(df), Ok(dg), Some(_), Some(size)) = (d(&f), d(&g), real_value(&f, &point), real_value(&g, &point)) else { return Ok(()) };
        prop_assert!(agree(&df.plus(&dg)?, &d(&f.plus(&g)?)?, &point));
        prop_assert!(agree(&df.times(&3.into())?, &d(&f.times(&3.into())?)?, &point));
        prop_assert!(agree(&df.times(&g)?.plus(&f.times(&dg)?)?, &d(&f.times(&g)?)?, &point));
        if size.excludes_zero() {
            prop_assert!(agree(&df.times(&g)?.minus(&f.times(&dg)?)?.over(&g.square()?)?, &d(&f.over(&g)?)?, &point));
        }
    }

    #[test]
    fn a_derivative_is_the_slope(function in prop::sample::select(Function::ALL), point in points()) {
        let x = Expr::symbol("x".into());
        let f = function.call([x.clone(), Expr::symbol("y".into()).times(&Expr::pi())?, Expr::ratio(1, 3)][..function.arity()].to_vec())?;
        // There is no rule for a change of the order.
        if f.derivative("x".into())?.any(&Expr::is_held) {
            return Ok(());
        }
        let step = Expr::from(Rational::dyadic(&1.into(), -50));
        let secant = f.substitute("x".into(), &x.plus(&step)?)?.minus(&f)?.over(&step)?;
        if let Some(secant) = real_value(&secant, &point).or(real_value(&f, &point).and_then(|_| secant.enclose_at(&point, 128).ok())) {
            prop_assert!((f.derivative("x".into())?.enclose_at(&point, 128)? - secant).upper_magnitude().exponent() < -20);
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_solution_satisfies_its_equation_and_a_planted_one_is_found(p in polynomials(), q in polynomials(), kind in 0..4, root in -3..4i64) {
        let x = Name::new("x");
        let part = match kind {
            0 => p.times(&q)?,
            1 => p.square()?.plus(&Expr::one())?.recip()?,
            2 => Function::Abs.of(&p)?,
            _ => Function::Abs.of(&p)?.sqrt()?,
        };
        let f = part.minus(&q)?;
        let f = f.minus(&f.substitute(x, &root.into())?)?;
        let found = solve(&[Conjunction::zero_of(&f)?], x, Numbers::Real, &mut Steps::off())?;
        prop_assert!(found.points.contains(&root.into()) || found.interval.contains(&root.into())?);
        for point in found.points {
            let value = f.enclose_at(&[(x, point.enclose(256)?)], 256);
            prop_assert!(!value.is_ok_and(|value| value.excludes_zero()), "{f:?} at {point:?}");
        }
    }
}
