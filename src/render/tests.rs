//! Pictures of formulas.

use std::collections::HashMap;

use super::explanation::change;
use super::{Ink, Style, picture};
use crate::object::{Object, Syntax};
use crate::syntax::{Op, Tree};
use crate::testing::Calculator;

#[track_caller]
fn assert_draws(code: &str, ascii: bool, rows: &[&str]) {
    let drawn = picture(&Calculator::after(code).stack()[0], &Style { ascii, ..Style::default() })
        .unwrap()
        .to_string();
    assert_eq!(drawn, rows.join("\n"), "\n{drawn}");
}

#[test]
fn fractions_exponents_roots_and_brackets() {
    assert_draws("'(x+1)/2'", false, &["x + 1", "─────", "  2"]);
    assert_draws("'(3^3)^3'", false, &["    3", "⎛ 3⎞", "⎝3 ⎠"]);
    assert_draws("'3^3^3'", false, &["  3", " 3", "3"]);
    assert_draws("12 sqrt", false, &["   _", "2·√3"]);
    assert_draws("-1/2", true, &["   1", "- ---", "   2"]);
    assert_draws("[[1 20] [300 4]]", false, &["⎡   1  20 ⎤", "⎣ 300   4 ⎦"]);
}

#[test]
fn antiderivatives_and_limits() {
    assert_draws("'integrate(x + 1, x)'", false, &["⌠", "⎮ (x + 1) dx", "⌡"]);
    assert_draws("'limitleft(y, y, 0)'", false, &["lim  y", "y→0⁻"]);
}

#[test]
fn a_step_marks_what_changed() {
    let marked = |code: &str| {
        let calculator = Calculator::after(code);
        let block =
            change(&calculator.stack()[0], &calculator.stack()[1], &Style::default()).unwrap();
        let spans =
            block.rows().iter().flat_map(|row| &row.spans).filter(|span| span.ink == Ink::Marked);
        spans.map(|span| span.text.clone()).collect::<Vec<_>>()
    };
    assert_eq!(marked("'a + sin(2*3) + c' 'a + sin(6) + c'"), ["2·3", "6"]);
    assert_eq!(marked("'a + x + x + c' 'a + 2*x + c'"), ["x", "x", "2·x"]);
    assert_eq!(marked("'a + b' 'c*d'"), [""; 0]);
}

fn all_trees(operators: usize) -> Vec<Syntax> {
    if operators == 0 {
        return vec![Tree::leaf(3i64)];
    }
    let unary = |inner: Syntax| {
        [
            Tree::prefix(Op::Negate, inner.clone()),
            Tree::call("sqrt", vec![inner.clone()]),
            Tree::call("abs", vec![inner]),
        ]
    };
    let mut trees: Vec<Syntax> = all_trees(operators - 1).into_iter().flat_map(unary).collect();
    for on_left in 0..operators {
        for (left, right) in all_trees(on_left).iter().flat_map(|left| {
            all_trees(operators - 1 - on_left).into_iter().map(move |right| (left, right))
        }) {
            trees.extend(
                [Op::Minus, Op::Times, Op::Divide, Op::Power]
                    .map(|op| Tree::infix(op, left.clone(), right.clone())),
            );
        }
    }
    trees
}

#[test]
fn no_picture_has_two_readings() {
    for ascii in [false, true] {
        let mut seen = HashMap::new();
        for tree in (1..=4).flat_map(all_trees) {
            let drawn = picture(
                &Object::quoted(tree.clone()).unwrap(),
                &Style { ascii, ..Style::default() },
            )
            .unwrap()
            .to_string();
            assert_eq!(
                seen.insert(drawn.clone(), tree.clone()),
                None,
                "{tree:?} also looks like\n{drawn}"
            );
        }
    }
}

#[test]
fn a_large_graph_prints_as_its_tree_does() {
    let source = "150 1 randomgraph (1, 2, 1/3) addedge 1 150 seq color";
    let (calculator, style) = (crate::testing::Calculator::after(source), super::Style::default());
    let (graph, mut printer) = (&calculator.stack()[0], super::printer::Printer::new(&style, None));
    printer.whole(&graph.tree(style.angle)).unwrap();
    assert!(calculator.plain(graph) == printer.text);
}
