mod laws;

use crate::testing::check;

/// Each case is a proof's text, and a part of what `why` says after `check`.
fn check_proofs(cases: &[(&str, &str)]) {
    let cases: Vec<_> = cases
        .iter()
        .map(|(text, why)| (format!("proof({text:?}) check why"), format!("~{why}")))
        .collect();
    check(&cases.iter().map(|(code, why)| (code.as_str(), why.as_str())).collect::<Vec<_>>());
}

/// F. J. Pelletier, "Seventy-five problems for testing automatic theorem provers" (1986), by their numbers.
#[test]
fn pelletiers_problems_are_proved() {
    let problems = include_str!("pelletier.txt").lines().filter_map(|line| line.split_once(' '));
    let script = |(_, claim)| {
        format!("'{claim}' prove dup unfold check swap dup premises swap conclusion '{claim}' same")
    };
    let scripts: Vec<String> = problems.map(script).collect();
    assert_eq!(scripts.len(), 60);
    check(&scripts.iter().map(|code| (code.as_str(), "true  {}  true")).collect::<Vec<_>>());
}

#[test]
fn questions_of_truth() {
    check(&[
        ("'(a => b) => (b => a)' istautology why witness", "false  {(a, false), (b, true)}"),
        ("'p xor q' 'p or q' isequivalent why witness", "false  {(p, true), (q, true)}"),
        ("'p & q' issatisfiable why", "~T | T | T"),
        ("(|= p or not p) {p, not p} q |= true issatisfiable", "true  true  true"),
        ("'p, p => q |- q' istautology", "true"),
        ("'x > 0 or not x > 0' istautology", "true"),
        ("'x > 0 & x < 0' issatisfiable (x > 1 |= x > 0)", "false  true"),
        ("'isprime(n) & n = 4' issatisfiable", "!cannot decide"),
        ("(a = b |= b = a) 'a = b & P(a) & not P(b)' issatisfiable", "true  false"),
        (
            "'(forall x : P(x)) => P(a)' istautology '(exists x : P(x)) => P(a)' istautology",
            "true  false",
        ),
        ("'p or undefined' istautology", "!`undefined`"),
        ("'x + 1' istautology", "!a formula with `+` cannot be a statement"),
        ("'forall p : p or not p' istautology", "!ranges only over things"),
    ]);
}

#[test]
fn normal_forms() {
    check(&[
        ("'p <=> q' cnf 'p xor q' dnf", "'(not p or q) & (p or not q)'  'p & not q or not p & q'"),
        ("'p & (p or q)' cnf 'p or not p' dnf 'p & not p' cnf", "'p'  true  false"),
        ("'x10 or x2' cnf", "'x2 or x10'"),
        ("'not (forall x in S : P(x) & true)' nnf", "'exists x in S : not P(x)'"),
    ]);
}

#[test]
fn dimacs_goes_in_and_out() {
    check(&[
        (
            r#""c a\np cnf 3 2\n 1 -3 0 2\n3 0\n%\n0\n" "cnf" decode"#,
            "'(x1 or not x3) & (x2 or x3)'",
        ),
        (r#""p cnf 0 0" "cnf" decode "p cnf 0 1\n0" "cnf" decode"#, "true  false"),
        (r#"'(x5 or not x2) & x1' "cnf" encode"#, r#""p cnf 5 2\n5 -2 0\n1 0\n""#),
        (r#"'p => q' "cnf" encode"#, r#""c 1 is p\nc 2 is q\np cnf 2 1\n-1 2 0\n""#),
        (r#"true "cnf" encode false "cnf" encode"#, r#""p cnf 0 0\n"  "p cnf 0 1\n0\n""#),
        (r#""p cnf 2 2\n1 2 0" "cnf" decode"#, "!the header counts 2 clauses, but the file has 1"),
        (r#""p cnf 2 1\n1 x 0" "cnf" decode"#, "!line 2: `x` is not a literal"),
        (r#""1 2 0" "cnf" decode"#, "!header"),
    ]);
    let chain: String = (1..20_000).map(|n| format!("-{n} {} 0 ", n + 1)).collect();
    check(&[(
        &format!(r#""p cnf 20000 20001\n1 0 {chain} -20000 0" "cnf" decode issatisfiable"#),
        "false",
    )]);
}

#[test]
fn the_text_of_a_proof() {
    check(&[
        (
            r#"proof(" 10. a∧b ⊢ a∧b  a # first; of two\n\n20: a&b|-b c2( 10 );")"#,
            r#"proof("10 a & b |- a & b A; 20 a & b |- b C2(10)")"#,
        ),
        (r#"2 'P' sto proof("1 P(sin) |- P(sin) A")"#, r#"proof("1 P(sin) |- P(sin) A")"#),
        (r#"proof("1 a, b |- c prem; 2 |- d prem") premises"#, "{'|- d', 'a, b |- c'}"),
        (r#"'p |- p or q' prove dup "proof" encode "proof" decode same"#, "true"),
        (r#"proof("1 a |- a A\n\n2 a |- a Q(1)")"#, "!line 3: `Q` is no rule"),
        (r#"proof("1 a |- a A; 1 a |- a A")"#, "!line 2: the number 1 is taken"),
        (r#"proof("a |- a A")"#, "!must start with its number"),
        (r#"proof("1 a A")"#, "!needs a sequent"),
        (r#"proof("1 |- (x := 1) prem")"#, "!cannot be a statement"),
        (r#"proof("")"#, "!at least one line"),
    ]);
}

#[test]
fn sound_steps_are_accepted() {
    let cases = [
        "1 |- a or b prem; 2 |- not (not a & not b) D(1)",
        "1 a xor b |- exists x : P(x) prem; 2 not ((a => b) & (b => a)) |- not (forall x : not P(x)) D(1)",
        "1 |- forall x in S : P(x) prem; 2 |- f(a) in S => P(f(a)) GE(1)",
        "1 |- forall x : exists y : R(x, y) prem; 2 |- exists z : R(y, z) GE(1)",
        "1 |- P(x) prem; 2 Q(x) |- forall x : P(x) GI(1)",
        "1 a = b |- a = b A; 2 |- a = a E; 3 a = b |- b = a S(1, 2); 4 a = b |- b = a S(2, 1)",
        "1 p |- false prem; 2 |- not p NI(1); 3 |- not false T",
        "1 |- not (a & b) prem; 2 |- not a or not b DM(1); 3 |- b prem; 4 |- b or c OI(3)",
    ];
    check_proofs(&cases.map(|text| (text, "gives true")));
}

#[test]
fn unsound_steps_are_named() {
    check_proofs(&[
        ("1 a |- b & c prem; 2 a |- c C1(1)", "line 2, C1(1) needs 'b', but found 'c'"),
        ("1 a |- b prem; 2 |- b & b C(1, 1)", "keep the assumption 'a'"),
        ("1 |- a D(1)", "no line 1 before it"),
        ("1 a |- a A; 2 a |- a & a C(1)", "needs 2 lines"),
        ("1 a, b |- c prem; 2 not a, not b |- c prem; 3 |- c R(1, 2)", "line 3"),
        ("1 P(x) |- P(x) A; 2 P(x) |- forall y : P(y) GI(1)", "x to be arbitrary"),
        ("1 |- x = x E; 2 |- forall y : y = x GI(1)", "x to be arbitrary"),
        (
            "1 |- forall x : exists y : R(x, y) prem; 2 |- exists y : R(y, y) GE(1)",
            "nothing captured",
        ),
        ("1 |- forall x : R(x, x) prem; 2 |- R(a, b) GE(1)", "line 2"),
        ("1 |- x = a prem; 2 |- forall x : P(x) prem; 3 |- forall x : P(a) S(1, 2)", "line 3"),
        ("1 |- a = x prem; 2 |- forall x : P(a) prem; 3 |- forall x : P(x) S(1, 2)", "line 3"),
        ("1 |- exists x : P(x) prem; 2 P(a) |- P(a) A; 3 |- P(a) EE(1, 2)", "a to be arbitrary"),
        ("1 |- a => b prem; 2 |- b prem; 3 |- a MP(1, 2)", "line 3"),
        ("1 |- 1 + 1 = 2 E", "two equal sides"),
        ("1 |- a ?", "line 1 is still open"),
    ]);
}

#[test]
fn the_prover_says_what_it_knows() {
    check(&[
        ("'p or q |- p' prove", "!false in this counterexample: p is false, q is true"),
        ("'exists x : P(x) |- forall x : P(x)' prove", "!with 2 things"),
        (
            "'forall x : exists y : R(x, y) |- exists y : forall x : R(x, y)' prove",
            "!with 2 things",
        ),
        ("'|- isprime(n) => isprime(m)' prove", "!does not follow by logic alone"),
        ("'false |- p' prove check true prove check", "true  true"),
        ("'forall x : exists y : R(x, y) |- exists x : R(y, x)' prove check", "true"),
        ("'forall x in S : x > 0, 2 in S |- 2 > 0' prove", "~2 in S => 2 > 0 GE(1)"),
    ]);
}

#[test]
fn proofs_are_built_from_scripts() {
    check(&[
        (r#"'p or q |- q or p' goal "p or q OE" infer "p OI" infer "q OI" infer check"#, "true"),
        (r#"'p, p => q |- q' goal "p A" infer "p => q A" infer "MP(2, 1)" infer check"#, "true"),
        (r#"'|- p or not p' goal "p R" infer "prove" infer prove check"#, "true"),
        (
            r#"proof("1 b |- c prem; 2 |- z prem; 3 |- not c => not b ?") prove dup check swap premises size"#,
            "true  2",
        ),
        (r#"'p |- q' goal "II" infer"#, "!needs a goal with `=>`"),
        (r#"proof("1 a |- a A") "OI(1)" infer"#, "!no single conclusion"),
        (r#"proof("1 a |- a A") "C(1, 7)" infer"#, "!no line 7"),
        ("'p |- q' goal hint", "!counterexample"),
    ]);
}
