//! What arithmetic proves and refutes, and that it is never wrong.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::object::{Object, Truth};
use crate::testing::{Calculator, check, on_deep_stack, seeded};

fn check_each(claims: &str, code: &str, expected: &str) {
    let scripts: Vec<String> =
        claims.lines().map(|claim| format!("'{}' {code}", claim.trim())).collect();
    check(&scripts.iter().map(|script| (script.as_str(), expected)).collect::<Vec<_>>());
}

#[test]
fn true_claims_get_proofs_that_read_back() {
    let claims = "x > 0 |- x + 1 > 0
        x != 1, x != -1 |- 1/(x - 1) - 1/(x + 1) = 2/(x^2 - 1)
        1/x > 0 |- x > 0
        x > 0 |- x + 1/x >= 2
        |- (a^2 + b^2)*(c^2 + d^2) >= (a*c + b*d)^2
        x < y |- x^3 < y^3
        x*y = 0 |- x = 0 or y = 0
        a >= 0, b >= 0 |- sqrt(a*b) <= (a + b)/2
        |- abs(abs(x) - abs(y)) <= abs(x - y)
        |- max(a, min(b, c)) = min(max(a, b), max(a, c))
        |- pi > 3
        n in Integer, n > 0 |- n >= 1
        n in Integer |- n = 3*idiv(n, 3) + n mod 3
        n in Integer, n^2 mod 2 = 0 |- n mod 2 = 0
        x in Integer, y in Integer, 27 <= 11x + 13y, 11x + 13y <= 45, -10 <= 7x - 9y |- 7x - 9y > 4
        n in Natural |- (n^3 - n) mod 6 = 0
        n in Natural |- (7^n - 2^n) mod 5 = 0
        |- forall n in Natural : sum(1, n, k^2, k) = n*(n + 1)*(2n + 1)/6
        n in Natural |- sum(1, n, 1/(k*(k + 1)), k) = n/(n + 1)
        n in Natural, n >= 4 |- n! > 2^n
        n in Natural, x >= -1 |- (1 + x)^n >= 1 + n*x
        P(0), forall k in Natural : P(k) => P(k + 1) |- forall n in Natural : P(n)
        |- forall n in Integer : exists k in Integer : n = 2k or n = 2k + 1
        exists k in Integer : n = 4k |- exists j in Integer : n = 2j
        |- x != 0 => 1/x = 1/x";
    check_each(
        claims,
        "prove \"proof\" encode \"proof\" decode dup check swap unfold check",
        "true  true",
    );
}

#[test]
fn false_claims_get_counterexamples() {
    let claims = "n > 0 |- n >= 1
        |- x^2 >= x
        n in Natural |- 2^n > n^2
        n in Natural |- sum(1, n, k, k) = n^2
        |- forall x : exists y : x*y = 1
        x^2 = 2 |- x > 0
        |- sin(x) < 1/2
        a in Integer, b in Integer, a > 1, b > 1 |- a*b != 391";
    check_each(claims, "prove", "!counterexample");
    check(&[("'n in Integer |- n mod 1000 != 777' prove", "!n = 777")]);
}

#[test]
fn nothing_undefined_or_unreal_is_proved() {
    let claims = "|- 1/0 = 1/0
        |- 0*(1/x) = 0
        |- 1/x > 0 or not 1/x > 0
        |- tan(x) = tan(x)
        |- sqrt(x) >= 0
        |- exists x : x = 1/0
        n in Natural |- sum(0, n, 1/k, k) = sum(0, n, 1/k, k)
        |- 1/(i^2 + 1) = 1/(i^2 + 1)";
    check_each(claims, "prove", "!defined");
    check_each(
        "|- i^2 >= 0\nz in Complex |- z^2 >= 0\nA in Matrix |- A*B = B*A",
        "prove",
        "!real numbers",
    );
    check(&[
        ("'x/x = x/x' istautology why witness", "false  {(x, 0)}"),
        ("'1/x = 1/x' true isequivalent", "false"),
        (
            "'1/x > 0' truthtable",
            "[[1/x > 0, 1/x > 0], [false, false], [undefined, undefined], [true, true]]",
        ),
    ]);
}

#[test]
fn the_kernel_refuses_unsound_steps_of_arithmetic() {
    let proofs = [
        "1 |- 1/0 = 1/0 E",
        "1 |- i^2 >= 0 ARITH",
        "1 |- z^2 >= 0 ARITH; 2 z in Complex |- z^2 >= 0 D(1)",
        "1 x > 0 |- x > 1 ARITH[h1 + h2]",
        "1 x >= 0 |- x > 0 ARITH[h1 + h2]",
        "1 x > 0 |- x > 1 ARITH[(-1)*h1 + (-1)*h2]",
        "1 x > 0 |- false ARITH[(-v1)*h1 + (v1)^2]",
        "1 |- x = x + 1 RING",
        "1 x != 0 |- x != 0 A; 2 1/x > 0 |- x != 0 DEF(1); 3 |- 1/x > 0 => x != 0 II(2)",
        "1 |- pi > 3 ARITH",
        "1 |- 0 < 1 ARITH; 2 n < 0 |- n + 1 < 1 ARITH; 3 n in Natural, n < 0 or true |- n < 1 IND(1, 2)",
        "1 |- P(0) prem; 2 P(n) |- P(n + 1) prem; 3 n in Integer |- P(n) IND(1, 2)",
        "1 |- forall x : sum(1, n, x, k) = n*x prem; 2 |- sum(1, n, k, k) = n*k GE(1)",
    ];
    let scripts = proofs.map(|text| format!("proof({text:?}) check"));
    check(&scripts.iter().map(|script| (script.as_str(), "false")).collect::<Vec<_>>());
    check(&[
        (
            "proof(\"1 x != 0 |- 1/x = 1/x E\") check proof(\"1 x > 0 |- x + 1 > 0 ARITH\") check",
            "true  true",
        ),
        ("proof(\"1 |- x > 0 ARITH[h1 +]\")", "!is no certificate"),
    ]);
}

#[test]
fn quantifiers_range_over_the_reals_and_the_integers() {
    check(&[
        ("(forall x in Real : x^2 > 0) why witness", "false  0"),
        ("(exists x in Real : x^2 = 2) (exists n in Integer : n^2 = 2)", "true  false"),
        (
            "(forall x in Real : exists y in Real : y > x) (exists y in Real : forall x in Real : y > x)",
            "true  false",
        ),
        ("(exists x in Integer : exists y in Integer : 4x + 6y = 1)", "false"),
        ("2 'a' sto (forall x in [0..1] : x < a)", "true"),
        ("(forall x in Real : x^2 >= a)", "'forall x in Real : x^2 >= a'"),
        ("(forall x in Real : x/x = 1)", "'forall x in Real : x/x = 1'"),
        ("'n in Natural |- sum(1, n, k, k) = n*(n + 1)/2' prove why", "~By induction"),
    ]);
}

#[test]
fn first_course_claims_that_need_a_lemma() {
    let claims = "a > 0, b > 0 |- a/b + b/a >= 2
        n in Natural |- sum(1, n, k^3, k) = sum(1, n, k, k)^2
        n in Natural |- 3^n >= n^3
        n in Integer |- exists k in Integer : n^2 + n = 2k
        a, b, d in Integer, d > 0, a mod d = 0, b mod d = 0 |- (a + b) mod d = 0
        |- floor(x) + floor(x + 1/2) = floor(2x)
        |- forall eps > 0 : exists d > 0 : forall x : abs(x - 2) < d => abs(3x - 6) < eps
        n in Natural |- sum(1, n, fibonacci(k), k) = fibonacci(n + 2) - 1
        a = b = c |- sq(a) = c^2
        0 < x, x < y |- ln(x) < ln(y)
        |- exp(x) >= 1 + x & abs(round(x) - x) <= 1/2 & sin(x)^2 + cos(x)^2 = 1";
    check_each(claims, "prove check", "true");
    check_each(
        "|- x^3 != 7\nx > 0 |- ln(x) != 7\n|- round(x) != x - 1/2",
        "prove",
        "!counterexample",
    );
}

#[test]
fn constants_that_the_calculator_refuses_are_not_defined() {
    let claims = "|- gcd(pi, 2) = gcd(pi, 2)
        |- sum(1, 1/2, k, k) = sum(1, 1/2, k, k)
        n in Natural |- sum(1, n/2, k, k) = sum(1, n/2, k, k)
        |- 1 in [2..1] or not 1 in [2..1]
        |- invmod(2, 4) = invmod(2, 4)
        |- 0*inf = 0*inf";
    check_each(claims, "prove", "!defined");
    check_each(
        "|- gcd(a, b) = gcd(a, b)\nforall x : P(size(x)) |- P(size(0))",
        "prove check",
        "true",
    );
    check(&[
        ("'|- sum(1, 0, 1/0, k) = 0' prove check (sum(1, 0, 1/0, k) = 0)", "true  true"),
        ("proof(\"1 |- invmod(2, 4) = invmod(2, 4) E\") check", "false"),
        ("proof(\"1 |- identity(2) in Real ARITH\") check", "false"),
        ("'|- randint(1, 6) = randint(1, 6)' prove", "!drawn anew"),
        ("proof(\"1 |- Integer in Real ARITH\") check", "false"),
    ]);
}

#[test]
fn stored_functions_and_assumptions_count() {
    check(&[
        ("(f := x |-> 1/x) drop 'f(0) = f(0)' prove", "!not defined"),
        ("(f := x |-> 1/x) drop 'f(y) = f(y)' istautology", "false"),
        ("(f := x |-> x^2) drop '|- f(y + 1) >= 0' prove conclusion", "'|- (y + 1)^2 >= 0'"),
        ("(f := x |-> x^2) drop (forall y in Real : f(y) >= 0)", "true"),
        ("(f := x |-> x - a) drop '|- forall a : f(a) = 0' prove", "!counterexample"),
        ("'x > 0' assume '|- x + 1 > 0' prove conclusion", "'x > 0 |- x + 1 > 0'"),
        ("5 'a' sto '|- a > 0' prove", "!counterexample"),
    ]);
}

fn term() -> impl Strategy<Value = String> {
    const FORMS: [&str; 12] = [
        "A + B",
        "A - B",
        "A + B",
        "A*B",
        "2*A",
        "A/B",
        "abs(A)",
        "max(A, B)",
        "A mod 3",
        "idiv(A, 2)",
        "floor(A)",
        "A^2",
    ];
    select(&["x", "n", "x", "n", "0", "1", "2"][..]).prop_map(String::from).prop_recursive(
        2,
        5,
        2,
        |part| {
            (select(&FORMS[..]), part.clone(), part)
                .prop_map(|(form, a, b)| format!("({})", form.replace('A', &a).replace('B', &b)))
        },
    )
}

fn comparison() -> impl Strategy<Value = String> {
    (term(), select(&["<", "<=", "=", "!=", ">="][..]), term())
        .prop_map(|(a, relation, b)| format!("{a} {relation} {b}"))
}

/// What a line leaves on top of the stack, or the message of its error.
fn outcome(code: &str) -> Result<Object, String> {
    let mut calculator = Calculator::new();
    calculator.session.run(code).map_err(|error| error.to_string())?;
    Ok(calculator.stack().last().unwrap().clone())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn what_is_proved_evaluates_to_true(given in comparison(), a in comparison(), b in comparison()) {
        on_deep_stack(move || {
            let claim = format!("{a} or {b}");
            if outcome(&format!("'n in Integer, {given} |- {claim}' prove check")).inspect(|it| assert_eq!(*it, true.into())).is_err() {
                return;
            }
            for (x, n) in ["-2", "-1/2", "0", "1/3", "1", "2"].into_iter().flat_map(|x| [-3, -1, 0, 1, 2].map(|n| (x, n))) {
                let value = |formula: &str| outcome(&format!("{x} 'x' sto {n} 'n' sto ({formula})")).unwrap();
                assert!(value(&given) != true.into() || value(&claim) == Truth::True.into(), "{given} |- {claim} at {x}, {n}");
            }
        });
    }

    /// Farkas's multipliers are unique here but for a common factor, so changing one must spoil the sum.
    #[test]
    fn a_changed_certificate_is_rejected(slopes in prop::collection::vec(1..6, 3), place in any::<Index>(), factor in 2..9) {
        on_deep_stack(move || {
            let [a, b, c] = slopes[..] else { return };
            let claim = format!("x >= {a}*y, {b}*y > z, z >= {c} |- {b}*x > {}", a * c);
            let Ok(Object::Text(text)) = outcome(&format!("'{claim}' prove \"proof\" encode")) else { panic!("{claim}") };
            let facts: Vec<usize> = text.match_indices('h').map(|found| found.0).collect();
            let (before, after) = text.split_at(*place.get(&facts));
            let checks = |text: &str| outcome(&format!("proof({:?}) check", text.trim()));
            assert_eq!(checks(&text), Ok(true.into()));
            assert_eq!(checks(&format!("{before}{factor}*{after}")), Ok(false.into()));
            assert_eq!(checks(&format!("{before}h9{}", &after[1..])), Ok(false.into()));
            assert_eq!(checks(&text.replace("y > z", "y >= z")), Ok(false.into()));
        });
    }
}
