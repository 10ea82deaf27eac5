use proptest::prelude::*;

use super::*;
use crate::math::Result;
use crate::math::number::ComplexBall;
use crate::testing::seeded;

const BITS: u32 = 400;

/// A twofold ball, and a member of it that is known to many digits: its centre or either end.
fn members() -> impl Strategy<Value = (Twofold, Ball)> {
    let sizes = prop_oneof![-3..6i64, -130..130i64];
    (any::<i64>(), 1..i64::MAX, sizes, prop::option::of(20..100i64), -1..=1i32).prop_map(
        |(above, below, size, blur, end)| {
            let centre = Ball::from_rational(&Rational::of(above, below), BITS).shifted(size);
            let reach = blur.map_or(Ball::ZERO, |bits| centre.midpoint().shifted(-bits));
            let whole = Twofold::of_ball(&centre.widened(reach.upper_magnitude())).unwrap();
            (whole, &centre + reach * centre.integer(end))
        },
    )
}

#[track_caller]
fn assert_holds(name: &str, quick: Option<Twofold>, exact: Result<Ball>) {
    if let Some(quick) = quick {
        let gap = quick.to_ball(BITS) - exact.unwrap().midpoint();
        assert!(gap.sign().is_none_or(Ordering::is_eq), "{name} leaves {quick:?}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_disc_holds_the_true_value([(x, a), (y, b), (u, c), (v, d)] in [members(), members(), members(), members()]) {
        let (z, w) = (Disc::around([x, y]), Disc::around([u, v]));
        let (first, second) = (ComplexBall { re: a, im: b }, ComplexBall { re: c, im: d });
        let holds = |name, quick: Option<Disc>, exact: &dyn Fn() -> ComplexBall| {
            if let Some([re, im]) = quick.map(Disc::parts) {
                let exact = exact();
                assert_holds(name, Some(re), Ok(exact.re));
                assert_holds(name, Some(im), Ok(exact.im));
            }
        };
        holds("sum", z.plus(w), &|| &first + &second);
        holds("product", z.times(w), &|| &first * &second);
        holds("quotient", w.recip().and_then(|it| z.times(it)), &|| first.over(&second).unwrap());
        holds("exp", z.exp(), &|| first.exp().unwrap());
    }

    #[test]
    fn each_result_holds_the_true_value((x, a) in members(), (y, b) in members(), n in -9..9i64) {
        assert_holds("sum", x.plus(y), Ok(&a + &b));
        assert_holds("product", x.times(y), Ok(&a * &b));
        assert_holds("quotient", x.over(y), a.over(&b));
        assert_holds("power", x.pow(n), a.pow(&n.into()));
        assert_holds("root", x.abs().sqrt(), a.abs().sqrt());
        assert_holds("exp", x.exp(), a.exp());
        assert_holds("ln", x.abs().ln(), a.abs().ln());
        assert_holds("sin", x.sin_cos().map(|both| both.0), a.sin_cos().map(|both| both.0));
        assert_holds("cos", x.sin_cos().map(|both| both.1), a.sin_cos().map(|both| both.1));
        assert_holds("atan", x.atan(), a.atan());
        let cosine = || (a.integer(1) - a.square()).sqrt();
        assert_holds("asin", x.asin(), cosine().and_then(|cos| a.atan2(&cos)));
        assert_holds("acos", x.acos(), cosine().and_then(|cos| cos.atan2(&a)));
        if let Some(floor) = x.floor() {
            prop_assert_eq!(a.floors().unwrap(), (floor.into(), floor.into()));
        }
    }
}

#[test]
fn functions_keep_nearly_all_bits() {
    for k in [1, 2, 3, 7, 100, 255] {
        let x = Twofold::of_rational(&Rational::of(k, 1)).unwrap();
        let (sin, cos) = x.sin_cos().unwrap();
        let ln = x.plus(Twofold::ONE).unwrap().ln();
        for value in [Some(sin), Some(cos), x.exp(), ln, x.atan(), x.sqrt()] {
            assert!(value.unwrap().has_bits(90), "{value:?} at {k}");
        }
    }
}

#[test]
fn a_short_decimal_is_not_overlooked() {
    let root = Twofold::exact(2.0).sqrt().unwrap();
    assert!(root.holds_no_short_decimal());
    assert!(!root.times(root).unwrap().over(Twofold::exact(1e7)).unwrap().holds_no_short_decimal());
}
