use proptest::prelude::*;
use proptest::sample::select;

use crate::object::Object;
use crate::testing::{Calculator, check, on_deep_stack, seeded};

/// Each case is a precondition, the inputs, the body and a postcondition.
fn check_triples(cases: &[[&str; 4]], code: &str, expected: &str) {
    let script = |[pre, inputs, body, post]: &[&str; 4]| {
        format!("'{pre}' << -> {inputs} << {body} >> >> '{post}' hoare {code}")
    };
    let scripts: Vec<String> = cases.iter().map(script).collect();
    check(&scripts.iter().map(|script| (script.as_str(), expected)).collect::<Vec<_>>());
}

#[test]
fn every_structure_gets_a_proof() {
    let counting = "0 0 -> s k << while k n < repeat 's = k*(k+1)/2 & k <= n' invariant 'n - k' variant (k += 1) s + 's' sto end s >>";
    let cases = [
        ["x in Real", "x", "case x 0 > then 1 end x 0 < then -1 end 0 end", "r |-> r*x = abs(x)"],
        ["x = A & y = B", "x y", "x y 'x' sto 'y' sto x y", "(u, v) |-> u = B & v = A"],
        ["a in Real", "a", "a 2 3 rot 3 roll 2 pick + + +", "r |-> r = 2a + 5"],
        ["x >= 0", "x", "if x 0 < then \"no; #way\" error end x sqrt", "r |-> r^2 = x"],
        ["p in Boolean", "p", "(p ? 1 : 0) 0 >", "r |-> (r <=> p)"],
        ["r > 0", "r", "pi r r * *", "a |-> a > 3r^2"],
        ["n in Natural", "n", counting, "r |-> r = n*(n + 1)/2"],
        ["n in Natural & n > 0", "n", "0 do 2 + n 1 - 'n' sto until n 0 = end", "r |-> r = 2n"],
        ["n in Natural", "n", "0 n 0 for k k + -1 step", "r |-> r = n*(n + 1)/2"],
        ["n in Natural", "n", "1 while n 0 > repeat n * n 1 - 'n' sto end", "r |-> r = n!"],
        ["n in Natural", "n", "0 's' sto 0 n start s 3 + 's' sto next s", "r |-> r = 3n + 3"],
    ];
    check_triples(&cases, "prove check", "true");
}

#[test]
fn false_comes_with_an_input_that_fails() {
    let counting = "0 -> k << while k n < repeat k 1 + 'k' sto end k 7 * >>";
    for (case, input) in [
        (["n in Natural", "n", "0 1 n for k k + next", "r |-> r = n*(n + 1)/2"], "{(n, 0)}"),
        (["x in Integer", "x", "(3x = 370370367 ? 0 : 1)", "r |-> r = 1"], "{(x, 123456789)}"),
        (["x > 0", "x", "1 x x * 2 - /", "r |-> true"], "{(x, sqrt(2))}"),
        (["n in Natural", "n", counting, "r |-> r != 16415"], "{(n, 2345)}"),
        (["x in Real", "x", "x +", "r |-> true"], "{(x, 0)}"),
        (["1/x > 0 or x = 0", "x", "x", "r |-> r > 0"], "{(x, 0)}"),
        (["n = 2", "n", "1 n for k 'k' variant next 0", "r |-> true"], "{(n, 2)}"),
    ] {
        check_triples(&[case], "verify why witness", &format!("false  {input}"));
    }
}

#[test]
fn why_shows_the_program_and_whether_it_ends() {
    let halving = "while n 1 > repeat n 2 idiv 'n' sto end n";
    let collatz = "while n 1 != repeat (n mod 2 = 0 ? n/2 : 3n + 1) 'n' sto end n";
    check_triples(
        &[["n in Natural & n > 0", "n", halving, "r |-> r = 1"]],
        "verify why",
        "~Termination is proved",
    );
    check_triples(
        &[["n in Natural & n > 0", "n", halving, "r |-> r = 1"]],
        "verify why",
        "~{ invariant: ",
    );
    check_triples(
        &[["n in Natural & n > 0", "n", collatz, "r |-> r = 1"]],
        "verify why",
        "~Termination is not proved",
    );
    check_triples(&[["x in Real", "x", "1 x /", "r |-> true"]], "verify why", "~^^^ fails: x != 0");
}

#[test]
fn calls_and_contracts() {
    let factorial = "<< -> n << if n 0 = then 1 else n n 1 - f * end >> >> 'f' sto";
    let (own, caller) = (
        "'n in Natural' 'f' 'r |-> r >= 1' hoare",
        "'n in Natural' << -> n << n f 1 + >> >> 'r |-> r >= 2' hoare",
    );
    check(&[
        (
            &format!("{factorial} 'n in Natural' 'f' 'r |-> r = n!' hoare verify why"),
            "~Termination is proved",
        ),
        (
            &format!("{factorial} 'n in Natural' 'f' 'r |-> r <= 100' hoare verify why witness"),
            "~false  {(n, ",
        ),
        (&format!("{factorial} {caller} verify"), "!needs a contract"),
        (&format!("{factorial} {own} 'c' sto {caller} prove clvars check"), "true"),
        (
            &format!("{factorial} 'n in Natural' 'f' 'r |-> r = 1' hoare 'c' sto {caller} verify"),
            "!in the contract",
        ),
        (
            "<< dup * >> 'g' sto 5 'c' sto 'x in Real' << -> x 'g(x) - x + c' >> 'r |-> r > 0' hoare verify",
            "true",
        ),
        (
            "<< drop -1 >> 'abs' sto 'x in Real' << -> x << x abs >> >> 'r |-> r >= 0' hoare verify",
            "false",
        ),
    ]);
}

#[test]
fn what_is_out_of_reach_is_named() {
    for (body, name) in [
        ("iferr 1 x / then 0 end", "!`iferr`"),
        ("x isprime", "!`isprime`"),
        ("x y +", "!`y`"),
        ("1 x for k k next", "!changes the number of objects"),
        ("x x", "!leaves 2"),
    ] {
        check_triples(&[["x in Natural", "x", body, "r |-> true"]], "verify", name);
    }
    check_triples(
        &[["x > 1", "x", "x atan", "r |-> r > 0"]],
        "verify",
        "!cannot decide whether the postcondition holds, which needs atan(x) > 0",
    );
}

#[test]
fn hoares_rules_refuse_unsound_steps() {
    let proofs = [
        "1 |- hoare(x > 0, x := x - 1, x > 0) ASSIGN",
        "1 |- hoare(x > 0, assert(x > 1), x > 0) ASSERT",
        "1 |- hoare(true, y := 1/x, true) ASSIGN",
        "1 |- hoare(x > 1, skip, x > 1) ASSIGN; 2 x > 1 |- x > 1 A; 3 |- hoare(x > 0, skip, x > 1) CONS(1, 2)",
        "1 false |- false A; 2 false |- hoare(true, skip, x > 1) ARITH; 3 |- hoare(true, skip, x > 1) CONS(2)",
        "1 |- hoare(x > 0 & x < 5, skip, x > 0) prem; 2 |- hoare(x > 0, while(x < 5, x := 0), x > 0 & x >= 5) WHILE(1)",
        "1 |- hoare(n > 0, skip, n > 0) ASSIGN; 2 |- hoare(n > 0, << -> n << n 1 - >> >>, r |-> r > 0) PROG(1)",
    ];
    let scripts = proofs.map(|text| format!("proof({text:?}) check"));
    check(&scripts.iter().map(|script| (script.as_str(), "false")).collect::<Vec<_>>());
    check(&[("proof(\"1 |- hoare(x - 1 > 0, x := x - 1, x > 0) ASSIGN\") check", "true")]);
}

#[test]
fn annotations_are_assertions_and_preconditions_are_worked_out() {
    check(&[
        ("0 1 3 for a '3 - a' variant 1 3 for b '3 - b' variant 1 + next next", "9"),
        ("1 3 for k '1 - k' variant next", "!must not be negative"),
        (
            "<< -> a b << if a b > then a else b end >> >> 'm |-> m > 0' wp",
            "'(a > b => a > 0) & (a <= b => b > 0)'",
        ),
        (
            "<< -> n << while n 0 > repeat 'n in Natural' invariant (n -= 1) drop end n >> >> 'r |-> r = 0' wp",
            "'n in Natural'",
        ),
        (
            "<< -> n << while n 0 > repeat (n -= 1) drop end n >> >> 'r |-> r = 0' wp",
            "!needs its `invariant`",
        ),
    ]);
}

/// Pieces of a program that take one number from the stack and leave one. Its loops all end.
fn piece() -> impl Strategy<Value = String> {
    const STEPS: [&str; 14] = [
        "1 +",
        "a +",
        "b -",
        "abs",
        "0 max",
        "2 *",
        "3 mod",
        "2 idiv",
        "b swap -",
        "dup 'a' sto",
        "a swap 'a' sto",
        "b 1 + 'b' sto",
        "(b := a + 1) min",
        "6 b / drop",
    ];
    const FORMS: [&str; 7] = [
        "A B",
        "A B",
        "if dup a > then A else B end",
        "a -> b << A >> B",
        "1 a 3 min for k A next",
        "0 -> k << do A k 1 + 'k' sto until k 2 >= end >>",
        "case a 0 < then A end b 0 = then B end end",
    ];
    select(&STEPS[..]).prop_map(String::from).prop_recursive(2, 4, 2, |part| {
        (select(&FORMS[..]), part.clone(), part)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_verified_program_meets_its_postcondition(
        body in piece(),
        pre in select(&["a >= 0 & b > 0", "a < b", "b > 0"][..]),
        post in select(&["r >= 0", "r >= a", "r != 4", "r <= 2a + 9", "r >= -b", "r in Integer"][..]),
        inputs in prop::collection::vec((-6..12, -6..12), 30),
    ) {
        on_deep_stack(move || {
            let (program, mut calculator) = (format!("<< -> a b << a {body} >> >>"), Calculator::new());
            let mut ask = |code: String| calculator.session.run(&format!("clear {code}")).ok().map(|_| calculator.stack().to_vec());
            let triple = format!("'a in Integer & b in Integer & {pre}' {program} 'r |-> {post}' hoare");
            let is_true = Some(vec![Object::from(true)]);
            if ask(format!("{triple} verify")) == is_true {
                for (a, b) in inputs {
                    let run = format!("{a} {b} -> a b << if ({pre}) then a b {program} eval -> r '{post}' else true end >>");
                    assert_eq!(ask(run), is_true, "{triple} on {a}, {b}");
                }
            }
        });
    }
}

#[test]
fn no_domain_is_taken_for_smaller_than_it_is() {
    let triple =
        |pre: &str, post: &str| format!("'{pre}' << -> a << a >> >> 'r |-> {post}' hoare verify");
    check(&[
        ("'x^(1/3) = -2 |- x >= 0' prove", "!cannot decide"),
        ("'x^y = -2 |- x > 0 or y in Integer' prove", "!cannot decide"),
        ("'|- undefined = undefined' prove", "!not defined"),
        ("'|- inf - inf = inf - inf' prove", "!not defined"),
        (&triple("a^(1/3) < -20", "r >= 0"), "!cannot decide"),
        (&triple("sum(1,a,k,k) = 0 & a < -500", "r > 0"), "false"),
        (
            &format!(
                "(f := x |-> 1/x > 0 or x = 0) drop {}",
                triple("f(a - 777) = true", "r > 777")
            ),
            "false",
        ),
        (
            &format!(
                "(f := x |-> sum(1, x, k, k)) drop {}",
                triple("f(a) = 0 & a < -500", "r > 0")
            ),
            "false",
        ),
        (
            &format!("(f := x |-> ln(x) notin Real) drop {}", triple("f(a + 500)", "r = 77")),
            "!not real",
        ),
        (&triple("not (ln(a+500) in Real)", "r = 77"), "!outside what can be verified"),
    ]);
}

#[test]
fn a_global_that_a_contract_reads_stays_as_it_is() {
    let contract = "5 'g' sto << -> n << if n 0 = then g else n 1 - f end >> >> 'f' sto \
        'n in Natural' 'f' 'r |-> r = 5' hoare 'c' sto";
    let caller = "'a in Natural' << -> a << if a 777 = then 7 'g' sto end a f >> >> 'r |-> r = 5'";
    check(&[(&format!("{contract} {caller} hoare verify"), "!the global `g`")]);
}

#[test]
fn what_students_write() {
    let euclid = "while b 0 != repeat a b mod b 'a' sto 'b' sto end a";
    let digits = "0 n while dup 0 > repeat dup 10 mod rot + swap 10 idiv end drop";
    let cases = [
        ["a, b in Natural, a > b", "a b", "a b - dup", "(r, s) |-> 0 < r = s"],
        [
            "n in Natural & n > 0",
            "n",
            "0 1 1 n start swap over + next drop",
            "r |-> r = fibonacci(n)",
        ],
        ["a, b in Natural, a > 0", "a b", euclid, "r |-> a mod r = 0 & b mod r = 0"],
        ["n in Natural", "n", digits, "r |-> r mod 9 = n mod 9"],
    ];
    check_triples(&cases, "verify", "true");
    check_triples(
        &[["x > 0", "x", "x tan", "r |-> true"]],
        "verify why witness",
        "false  {(x, pi/2)}",
    );
}

#[test]
fn contracts_of_functions_and_with_truth_values_or_free_names() {
    let function = "(f := n |-> n = 0 ? 1 : n*f(n - 1)) drop";
    let even =
        "<< -> n << if n 0 = then true else n 1 - f not end >> >> 'f' sto 'n in Natural' 'f'";
    let factorial = "<< -> n << if n 0 = then 1 else n 1 - f n * end >> >> 'f' sto";
    check(&[
        (&format!("{even} 'r |-> (r <=> n mod 2 = 0)' hoare prove check"), "true"),
        (&format!("{function} 'n in Natural' 'f' 'r |-> r = n!' hoare prove clvars check"), "true"),
        (&format!("{function} 'n in Natural' 'f' 'r |-> r < 999' hoare verify"), "false"),
        (&format!("{even} 'r |-> (r <=> n mod 4 = 0)' hoare verify"), "false"),
        (&format!("{factorial} 'n in Natural & n = N' 'f' 'r |-> r = N!' hoare verify"), "true"),
    ]);
}

#[test]
fn a_run_reads_a_program_as_the_proof_does() {
    let hidden = "'pi' 'c' sto 'a > 0' << -> a << c 3 -> pi << eval >> >> >> 'r |-> r > 3'";
    check(&[
        (
            "(p := x |-> x > 0) drop 1 2 for k 'p(k)' invariant 'm where m is 2 - k' variant next 7",
            "7",
        ),
        (&format!("{hidden} hoare verify"), "!a local `pi`"),
        ("0 -> a << (sum(1, a, 1/a, k)) (product(1, a, ln(a), k)) >>", "0  1"),
    ]);
}
