use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;

use super::{Move, Quick};
use crate::testing::{Calculator, check, on_deep_stack, seeded};

thread_local! {
    pub static IS_PLODDING: Cell<bool> = const { Cell::new(false) };
}

/// The stack or the error, and then what `lastarg` and `why` give.
fn transcript(code: &str, is_plodding: bool, asks_lastarg: bool) -> Vec<String> {
    IS_PLODDING.set(is_plodding);
    let mut calculator = Calculator::new();
    let mut found =
        vec![format!("{:?}", calculator.session.run(code).map_err(|it| it.to_string()))];
    found.push(calculator.output());
    let machine = &calculator.session.machine;
    let kinds = calculator.stack().iter().map(|it| format!("{} {}", it.noun(), it.has_decimal()));
    found.extend(kinds);
    let arguments = machine.last_arguments().filter(|_| asks_lastarg).unwrap_or_default();
    found.extend(arguments.iter().map(|it| calculator.plain(it)));
    found.push(format!("{:?}", machine.why().map(|why| why.heading).map_err(|it| it.to_string())));
    IS_PLODDING.set(false);
    found
}

/// `lastarg` does not see the commonest stack words in a program, and a word that rounds may get its argument rounded.
#[track_caller]
fn assert_agree(code: String) {
    let asks_lastarg = !code.split(' ').any(|word| Move::NAMES[..5].contains(&word));
    on_deep_stack(move || {
        let [quick, plain] = [false, true].map(|it| transcript(&code, it, asks_lastarg));
        let count = if ["num", "floor", "ceil", "round"].iter().any(|word| code.contains(word)) {
            2
        } else {
            plain.len().max(quick.len())
        };
        assert_eq!(quick[..count], plain[..count], "{code}");
    });
}

const NUMBERS: &[&str] = &[
    "0",
    "1",
    "2",
    "3",
    "7",
    "12",
    "-1",
    "-5",
    "1/3",
    "-7/2",
    "4/9",
    "0.0",
    "1.0",
    "0.25",
    "-2.5",
    "100.0",
    "9223372036854775807",
    "-9223372036854775808",
    "(2^70)",
    "(-3^50)",
    "sqrt(2.0)",
    "(-ln(7.0))",
    "pi",
    "(1+2i)",
    "(sqrt(3.0) - ln(2.0)*i)",
];
const OTHERS: &[&str] = &[
    "true",
    "false",
    "undefined",
    "x",
    "\"ab\"",
    "\"é\"",
    "(4, 5, 6)",
    "[1.5 2]",
    "{1 3}",
    "(2, 1)",
    "[[1 2] [3 4]]",
    "[0 1/2]",
    "[1 i]",
    "[sqrt(2.0) 0]",
    "[[1 0 2] [3 1/2 1] [4 5 -6]]",
    "[[0.5 0] [1 2]]",
    "{2}",
    "{}",
    "((1, 2), (3, 4))",
    "()",
];

/// Words whose results stay small whatever they are given.
fn tame_words() -> Vec<&'static str> {
    let is_wild = |word: &&str| ["^", "fact", "shl", "exp", "sinh", "cosh", "tanh"].contains(word);
    Quick::NAMES.iter().chain(Move::NAMES).copied().filter(|word| !is_wild(word)).collect()
}

fn operand() -> impl Strategy<Value = &'static str> {
    prop_oneof![3 => select(NUMBERS), 1 => select(OTHERS)]
}

/// Spends the steps that a line takes before it makes haste.
const WARM_UP: &str = "2.0 sqrt 1 201 start 1 + next drop";

fn formula() -> impl Strategy<Value = String> {
    let leaf =
        select(&["a", "b", "g", "0", "2", "3", "0.5", "true", "y"][..]).prop_map(String::from);
    leaf.prop_recursive(3, 12, 3, |inner| {
        let operators = &["+", "-", "*", "/", "mod", "<", "=", "&", "or", "+ 1 -", "* 2 /"][..];
        let functions = &["-", "abs", "floor", "sqrt", "sin", "h", "size", "not ", "num"][..];
        prop_oneof![
            4 => (inner.clone(), select(operators), inner.clone()).prop_map(|(a, op, b)| format!("({a} {op} {b})")),
            2 => (select(functions), inner.clone()).prop_map(|(f, a)| format!("({f}({a}))")),
            1 => [inner.clone(), inner.clone(), inner.clone()].prop_map(|[c, a, b]| format!("({c} ? {a} : {b})")),
            1 => (select(&["g :=", "g +=", "a :=", "a,"][..]), inner).prop_map(|(to, a)| format!("({to} {a})")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn the_kernel_gives_what_the_words_give(
        operands in [operand(), operand(), operand()],
        words in prop::collection::vec(select(tame_words()), 1..3),
        sequel in select(&["", "", "num", "'v' sto v"][..]),
        is_hasty: bool,
    ) {
        let start = if is_hasty { WARM_UP } else { "" };
        assert_agree(format!("{start} << {} {} {sequel} >> eval", operands.join(" "), words.join(" ")));
    }

    #[test]
    fn small_matrices_agree(
        entries in prop::collection::vec(select(&["0", "0", "1", "1/3", "-2/7", "0.5", "0.0", "sqrt(2.0)", "i"][..]), 12),
        code in select(&["v *", "dup *", "det", "1/3 *", "v * v dot", "drop v norm", "drop v dup 0.5 * -"][..]),
    ) {
        let rows = Vec::from_iter(entries.chunks(3).map(|row| format!("[{}]", row.join(", "))));
        assert_agree(format!("{} 'v' sto [{}] {code}", rows[3], rows[..3].join(", ")));
    }

    #[test]
    fn powers_and_their_like_agree(
        base in select(NUMBERS),
        count in select(&NUMBERS[..16]),
        word in select(&["^", "shl", "exp", "fact", "sinh", "cosh", "tanh", "^ num", "exp num"][..]),
    ) {
        assert_agree(format!("{WARM_UP} << {base} {count} {word} >> eval"));
    }

    #[test]
    fn compiled_formulas_give_what_trees_give(body in formula(), a in operand(), b in select(NUMBERS)) {
        let names = "5 'g' sto 't |-> t + 1' 'h' sto";
        assert_agree(format!("{names} {a} {b} '(a, b) |-> {body}' eval g"));
        assert_agree(format!("{names} {a} {b} << -> a b << ({body}) a >> >> eval g"));
    }
}

#[test]
fn long_loops_show_what_they_would_without_haste() {
    for code in [
        "0.0 1 400 for k k 1.0 * sin + next",
        "0.0 1 400 for k k 1.0 * sqrt + next 40 digits",
        "0.3 1 400 start dup 1 swap - * 3.9 * next",
        "0.3 1 400 for k dup 1 swap - * 3.9 * if k 100 mod 0 = then dup print end next drop",
        "2.0 sqrt dup 1 400 start 1 + next swap - 400 - 1e-40 <",
        "2.0 sqrt dup 1 400 start 1 + next swap - 400 - iferr 1e-40 < then 7 end",
        "2.0 sqrt dup 1 400 start 1 + next swap - 400 - 1e-35 + totext",
        "sum(1, 300, sin(k)/k, k) num",
        "sum(1, 300, cos(pi*k)*sqrt(k)^2 + ln(k + 1) - ln(k) - ln(301)/300, k) num",
        "sum(1, 900, 1.0/k^2, k)",
        "product(1, 300, 1 + 1/k^2, k) num",
        "log(12000!) num",
        "(12000!/11994!) num",
        "(1 + 1/20000)^20000 num",
        "1.0001 20000 ^",
        "10^60000 num",
        "sum(1, 900, 1/k, k) num\n7 print\n50 digits",
        "1.0 1 210 start cos next\ndup cos -",
        "0 1 300 for k k 1.0 * sqrt + next 's' sto\ns 1e27 * floor",
        "deg 0 1 400 for k k 0.5 * sin + k 0.0025 * acos + next",
        "0 1 400 for k k sqrt floor + (round(ln(k))) + if k sqrt 7 < then 1 + end next",
        "30 digits 0.0 1 300 for k k 1.0 * sqrt + next",
        "0.3 1 300 start dup 1 swap - * 3.7 * next",
        "0 1 300 start sq -0.5+0.3i + next dup abs over re rot 1 swap / im",
        "[1.0 0.0] 1 300 start [[0.9 0.5] [0.1 0.5]] swap * 1.01 * next",
        "0 1 300 for k k 0.01 * i * exp + [k*0.5, 3, 1.5] norm + next",
        "{} 1 40 for k {k^2 mod 17} union next",
        "1 40 seq 'v' sto () 1 39 for k v k 1 + -1 put k 7 put 'v' sto if k 9 mod 0 = then (v,) concat end next v",
    ] {
        let output = move |is_plodding| transcript(code, is_plodding, false)[..2].to_vec();
        on_deep_stack(move || assert_eq!(output(false), output(true), "{code}"));
    }
}

#[test]
fn a_change_in_place_is_seen_by_no_other_holder() {
    check(&[
        ("1 3 seq 'v' sto v 1 3 for k v k 0 put 'v' sto next v", "(1, 2, 3)  (0, 0, 0)"),
        ("1 3 seq 'v' sto\n1 3 for k (v := put(v, k, 0)) drop next\nundo v", "(1, 2, 3)"),
        ("1 3 seq 1 2 for k k 9 put next lastarg", "(9, 9, 3)  (9, 2, 3)  2  9"),
        ("{2} 1 3 for k {k} union next lastarg", "{1, 2, 3}  {1, 2}  {3}"),
        ("() 1 2 for k (k,) concat next lastarg", "(1, 2)  (1,)  (2,)"),
        ("1 3 seq 'v' sto iferr v 1 0 put 'w' sto 1 0 / then v end", "(1, 2, 3)"),
        ("[[1 2] [3 4]] dup 1 2 for k (k, k) 0 put next", "[[1, 2], [3, 4]]  [[0, 2], [3, 0]]"),
    ]);
}
