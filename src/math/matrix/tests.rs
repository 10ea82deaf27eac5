//! The laws of linear algebra.

use proptest::collection::vec;
use proptest::prelude::*;

use super::elimination::{Clear, Elimination};
use super::modular::Integral;
use super::*;
use crate::math::Trace;
use crate::math::expr::Expr;
use crate::math::interval::Interval;
use crate::math::number::{Integer, Number, Rational};
use crate::testing::seeded;

fn off() -> Trace<Step> {
    Trace::off()
}

/// Often zero, so that rows must be swapped and matrices are singular.
fn fraction() -> impl Strategy<Value = Scalar> + Clone {
    prop_oneof![1 => Just(Scalar::ZERO), 3 => (-9..=9i64, 1..=3i64).prop_map(|(n, d)| Rational::of(n, d).into())]
}

/// `a + b*extra`.
fn with(extra: Expr) -> impl Strategy<Value = Scalar> + Clone {
    (fraction(), -1..=1i64).prop_map(move |(a, b)| {
        a.plus(&Scalar::from(extra.clone()).times(&b.into()).unwrap()).unwrap()
    })
}

fn root(n: i64) -> Expr {
    Expr::from(n).sqrt().unwrap()
}

fn complex() -> impl Strategy<Value = Scalar> + Clone {
    with(Expr::i())
}

fn any_exact() -> impl Strategy<Value = Scalar> + Clone {
    prop_oneof![3 => fraction(), 1 => complex(), 1 => with(root(2)), 1 => with(root(6)), 1 => with(Expr::symbol("a".into()))]
}

fn matrix(
    height: usize,
    width: usize,
    entry: impl Strategy<Value = Scalar>,
) -> impl Strategy<Value = Matrix> {
    vec(vec(entry, width), height).prop_map(move |rows| Matrix::new(width, rows))
}

fn any_shape(
    most: usize,
    entry: impl Strategy<Value = Scalar> + Clone,
) -> impl Strategy<Value = Matrix> {
    (1..=most, 1..=most).prop_flat_map(move |(height, width)| matrix(height, width, entry.clone()))
}

fn square(
    most: usize,
    entry: impl Strategy<Value = Scalar> + Clone,
) -> impl Strategy<Value = Matrix> {
    (1..=most).prop_flat_map(move |size| matrix(size, size, entry.clone()))
}

/// Entries that are long, or that the first prime of the modular methods divides.
fn awkward() -> impl Strategy<Value = Scalar> + Clone {
    let prime = Integer::from((1i64 << 60) - 93);
    prop_oneof![6 => fraction(), 1 => Just(prime.into()), 1 => any::<i128>().prop_map(|n| Integer::from(n).into())]
}

fn agree(a: &[Scalar], b: &[Scalar]) -> bool {
    a.len() == b.len() && vector::vanishes(&vector::minus(a, b).unwrap(), &mut off()).unwrap()
}

fn same(a: &Matrix, b: &Matrix) -> bool {
    a.shape() == b.shape() && agree(&a.rows().concat(), &b.rows().concat())
}

fn rank(a: &Matrix) -> usize {
    a.pivot_columns(&mut off()).unwrap().len()
}

fn det(a: &Matrix) -> Scalar {
    a.determinant(&mut off()).unwrap()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn vectors_form_a_vector_space(vectors in matrix(3, 3, any_exact()), a in any_exact(), b in any_exact()) {
        let [u, v, w] = [0, 1, 2].map(|i| &vectors[i]);
        let plus = |u: &[Scalar], v: &[Scalar]| vector::plus(u, v).unwrap();
        let times = |a: &Scalar, v: &[Scalar]| vector::scaled(v, a).unwrap();
        let zero = [Scalar::ZERO; 3];
        prop_assert_eq!(plus(u, v), plus(v, u));
        prop_assert_eq!(plus(&plus(u, v), w), plus(u, &plus(v, w)));
        prop_assert_eq!(plus(u, &zero), u);
        prop_assert_eq!(plus(u, &times(&(-1).into(), u)), zero);
        prop_assert_eq!(times(&Scalar::ONE, u), u);
        prop_assert_eq!(times(&a, &times(&b, u)), times(&a.times(&b).unwrap(), u));
        prop_assert_eq!(times(&a, &plus(u, v)), plus(&times(&a, u), &times(&a, v)));
        prop_assert_eq!(times(&a.plus(&b).unwrap(), u), plus(&times(&a, u), &times(&b, u)));
    }

    #[test]
    fn a_matrix_times_its_inverse_is_the_identity(a in prop_oneof![square(5, complex()), square(3, any_exact())]) {
        match a.inverse(&mut off()).unwrap() {
            Some(inverse) => prop_assert_eq!(a.times(&inverse).unwrap(), Matrix::identity(a.height()).unwrap()),
            None => prop_assert!(det(&a).is_zero()),
        }
    }

    #[test]
    fn the_determinant_is_multiplicative(
        pair in prop_oneof![vec(matrix(4, 4, complex()), 2), vec(matrix(3, 3, any_exact()), 2)]
    ) {
        prop_assert_eq!(det(&pair[0].times(&pair[1]).unwrap()), det(&pair[0]).times(&det(&pair[1])).unwrap());
    }

    #[test]
    fn the_null_space_is_sent_to_zero_and_fills_up_the_rank(a in any_shape(5, fraction())) {
        let basis = Matrix::from_columns(a.width(), a.null_space(&mut off()).unwrap());
        prop_assert!(a.times(&basis).unwrap().entries().all(Scalar::is_zero));
        prop_assert_eq!(rank(&basis) + rank(&a.transposed()), a.width());
    }

    #[test]
    fn the_factors_multiply_back(a in any_shape(4, complex())) {
        let lu = factors(&a, &mut off()).unwrap();
        prop_assert_eq!(lu.permutation.times(&a).unwrap(), lu.lower.times(&lu.upper).unwrap());
        prop_assert!((0..a.height()).all(|i| lu.upper[i].iter().take(i).chain(&lu.lower[i][i + 1..]).all(Scalar::is_zero)));
    }

    #[test]
    fn gram_schmidt_is_orthogonal_and_keeps_the_span(a in prop_oneof![any_shape(4, complex()), any_shape(3, with(root(2)))]) {
        let orthogonal = Orthogonal::new(&a.columns(), &mut off()).unwrap();
        for (k, u) in orthogonal.basis.iter().enumerate() {
            prop_assert!(orthogonal.basis[..k].iter().all(|v| vector::dot(u, v).unwrap().is_zero()));
        }
        let basis = Matrix::from_columns(a.height(), orthogonal.basis.clone());
        prop_assert_eq!([rank(&a), rank(&a.beside(&basis))], [basis.width(); 2]);
        let q = Matrix::from_columns(a.height(), orthogonal.normalised().unwrap());
        prop_assert!(same(&q.times(&orthogonal.triangle().unwrap()).unwrap(), &a));
    }

    #[test]
    fn the_modular_methods_agree_with_elimination(
        a in prop_oneof![square(6, fraction()), square(5, awkward())],
        b in prop_oneof![any_shape(6, fraction()), any_shape(6, awkward())],
    ) {
        let eliminated = |a, clear, trace| Elimination::run(a, Method::FractionFree, clear, trace).unwrap();
        let (mut first, mut second) = (off(), off());
        let [modular_a, modular_b] = [&a, &b].map(|matrix| Integral::new(matrix).unwrap().unwrap());
        let determinant = eliminated(&a, Clear::Below, &mut first).determinant().unwrap();
        prop_assert_eq!(Scalar::from(modular_a.determinant(&mut off()).unwrap()), determinant);
        let reduced = eliminated(&b, Clear::AboveAndBelow, &mut second).echelon().unwrap();
        prop_assert_eq!(modular_b.reduced(&mut off()).unwrap().rows, reduced.rows);
        let coefficients: Vector = modular_a.characteristic(&mut off()).unwrap().into_iter().map(Scalar::from).collect();
        prop_assert_eq!(coefficients, a.berkowitz(&mut off()).unwrap());
    }

    #[test]
    fn eigenvectors_are_only_scaled(a in prop_oneof![square(3, fraction()), square(2, complex())]) {
        let eigenvalues = a.eigenvalues(&mut off()).unwrap();
        prop_assert_eq!(eigenvalues.iter().map(|it| it.multiplicity).sum::<usize>(), a.height());
        for (eigenvalue, space) in eigenvalues.iter().zip(a.eigenspaces(&eigenvalues, &mut off()).unwrap()) {
            prop_assert!((1..=eigenvalue.multiplicity).contains(&space.len()));
            for v in space {
                prop_assert!(!vector::vanishes(&v, &mut off()).unwrap());
                prop_assert!(agree(&a.applied_to(&v).unwrap(), &vector::scaled(&v, &eigenvalue.value).unwrap()));
            }
        }
    }

    #[test]
    fn inexact_entries_enclose_the_exact_results(a in square(3, fraction())) {
        let (value, error) = (|entry: &Scalar| entry.as_rational().unwrap(), Rational::of(1, 100_000));
        let widened = a.map(|entry| Ok(Interval::closed(value(entry) - &error, value(entry) + &error)?.into())).unwrap();
        let balls = a.map(|entry| Number::approximate(Number::from(value(entry)).to_ball(80)).map(Scalar::Number)).unwrap();
        let holds = |outer: &Scalar, exact: &Scalar| outer.minus(exact).unwrap().nullity().unwrap() != Nullity::Nonzero;
        for inexact in [widened, balls] {
            prop_assert!(holds(&det(&inexact), &det(&a)));
            match (inexact.inverse(&mut off()), a.inverse(&mut off()).unwrap()) {
                (Ok(Some(outer)), Some(exact)) => prop_assert!(outer.entries().zip(exact.entries()).all(|(o, e)| holds(o, e))),
                (found, exact) => prop_assert!(exact.is_none() && !matches!(found, Ok(Some(_)))),
            }
        }
    }
}

#[test]
#[ignore = "benchmark"]
fn benchmark_large_rational_matrices() {
    let mut random = crate::math::random::Random::new(48);
    let mut scattered = |_, _| Ok(Scalar::from(random.below(199) as i64 - 99));
    let (random, hilbert) =
        (Matrix::build(150, 150, &mut scattered).unwrap(), Matrix::hilbert(100).unwrap());
    let time = |name: &str, work: &dyn Fn()| {
        let start = std::time::Instant::now();
        work();
        println!("{name}: {:.1?}", start.elapsed());
    };
    time("determinant, random 150x150", &|| drop(det(&random)));
    time("inverse, random 150x150", &|| drop(random.inverse(&mut off()).unwrap()));
    time("inverse, Hilbert 100x100", &|| drop(hilbert.inverse(&mut off()).unwrap()));
}
