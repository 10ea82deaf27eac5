//! Laws of the formats for tables and graphs: what is written reads back, and damage gives an object or an error.

use proptest::prelude::*;
use proptest::sample::Index;

use super::{Format, Result, matrix_market, text};
use crate::budget::fuse;
use crate::math::number::tests::exact_numbers;
use crate::math::number::{Number, Rational};
use crate::object::graph::{Graph, Labels};
use crate::object::{Matrix, Object};
use crate::render::{Style, plain};
use crate::testing::{Calculator, check, seeded};

/// An expected result that starts with `!` is a part of the error.
#[track_caller]
pub fn reads(format: &str, cases: &[(&str, &str)]) {
    let mismatch = |&(text, expected): &(&str, &str)| {
        let found = match Format::named(format).unwrap().read(text) {
            Ok(reading) => plain(&reading.value, &Style::default()).unwrap(),
            Err(error) => format!("!{error}"),
        };
        let is_error = |part| found.starts_with('!') && found.contains(part);
        let is_right = expected.strip_prefix('!').map_or(found == expected, is_error);
        (!is_right).then(|| format!("\n{text:?}\n   gave {found}\n   not  {expected}"))
    };
    let mismatches = String::from_iter(cases.iter().filter_map(mismatch));
    assert!(mismatches.is_empty(), "{mismatches}");
}

/// Each text gives a warning with this part in it, or no warning at all if the part is empty.
#[track_caller]
pub fn warns(format: &str, cases: &[(&str, &str)]) {
    let mismatch = |&(text, part): &(&str, &str)| {
        let reading = Format::named(format).unwrap().read(text);
        let found = reading.map(|it| Vec::from_iter(it.remarks.warnings()).join("\n"));
        let is_right =
            found.as_ref().is_ok_and(|it| it.contains(part) && it.is_empty() == part.is_empty());
        (!is_right).then(|| format!("\n{text:?}\n   gave {found:?}\n   not  {part}"))
    };
    let mismatches = String::from_iter(cases.iter().filter_map(mismatch));
    assert!(mismatches.is_empty(), "{mismatches}");
}

#[test]
fn json() {
    reads(
        "json",
        &[
            ("[[1, 2.5], [3, 4e0]]", "[[1, 2.5], [3, 4]]"),
            (
                "[0.1234567890123456789012345, 123456789012345678901234567890]",
                "[0.1234567890123456789012345, 123456789012345678901234567890]",
            ),
            (r#"[null, true, "\u00e9"]"#, r#"[undefined, true, "é"]"#),
            ("[[1], [2, 3]]", "([1], [2, 3])"),
            ("[1, 2]\n[3, 4]\n", "[[1, 2], [3, 4]]"),
            (r#"{"a": 1, "a": [2]}"#, r#"(("a", 1), ("a", [2]))"#),
            (r#"{"type": "text", "text": "5"}"#, r#"(("type", "text"), ("text", "5"))"#),
            (
                r#"{"directed": true, "nodes": [{"id": "a"}, {"id": [1, 2]}], "links": [{"source": 0, "target": [1, 2], "weight": 0.1}]}"#,
                r#"digraph({"a", (1, 2)}, {("a", (1, 2), 0.1)})"#,
            ),
            ("{\"nodes\": [],\n\"edges\": [{\"source\": 1}]}", "!line 2: an edge needs"),
            ("[1,\nNaN]", "!line 2: expected value, in column 1; JSON has no NaN"),
            ("[1, 2,]", "!no comma before"),
            ("1 200", "!`200` follows a value"),
            (" ", "!no value"),
            (&"[".repeat(1001), "!1,000 levels"),
        ],
    );
    warns(
        "json",
        &[(
            "{\"nodes\": [\n{\"id\": 1, \"group\": 2}], \"edges\": []}",
            "line 2: the attribute `group`",
        )],
    );
    let objects = [
        "[1/3, 2+i, x^2 + 1]",
        "{1, 2}",
        "(1, [2])",
        "()",
        "[1..2)",
        "perm([2, 3, 1])",
        "'x |-> x^2'",
    ];
    for object in objects {
        let shown = Calculator::after(object).output();
        check(&[(&format!("{object} \"json\" encode \"json\" decode"), &shown)]);
    }
}

#[test]
fn matrix_market() {
    let cases = [
        ("coordinate real general\n% note\n2 2 2\n1 1 5.5\n2 1 7", "[[5.5, 0], [7, 0]]"),
        ("array integer general\n2 3\n1\n2\n3\n4\n5\n6", "[[1, 3, 5], [2, 4, 6]]"),
        ("array real symmetric\n2 2\n1\n2.5D0\n3", "[[1, 2.5], [2.5, 3]]"),
        ("array integer skew-symmetric\n2 2\n4", "[[0, -4], [4, 0]]"),
        ("coordinate complex hermitian\n2 2 1\n1 2 1 2", "[[0, 1+2*i], [1-2*i, 0]]"),
        ("COORDINATE PATTERN SYMMETRIC\n2 2 1\n2 1", "[[0, 1], [1, 0]]"),
        ("coordinate integer general\n1 1 2\n1 1 2\n1 1 3", "[[5]]"),
        ("coordinate real general\n2 2 2\n1 1 5", "!line 2: 2 entries are announced"),
        ("coordinate real general\n2 2 0\n1 1 5", "!line 3: this is one entry more"),
        ("coordinate real general\n2 2 1\n0 1 5", "!line 3: `0` is not a place from 1 to 2"),
        ("coordinate pattern general\n2 2 1\n1 1 5", "!line 3: the banner says `pattern`"),
        ("coordinate real skew-symmetric\n2 2 1\n1 1 5", "!breaks the symmetry"),
        ("coordinate real general\n99999 99999 0", "!`importgraph` reads it"),
        ("coordinate real diagonal\n2 2 0", "!line 1: `diagonal` is not one of"),
    ];
    for (text, expected) in cases {
        reads("mtx", &[(&format!("%%MatrixMarket matrix {text}"), expected)]);
    }
    check(&[("[[1/3]] \"mtx\" encode", "!cannot hold 1/3 exactly")]);
}

fn decimals() -> impl Strategy<Value = Number> {
    let decimal = |(digits, power): (i64, i64)| {
        Number::real(&Rational::from(digits) * &Rational::power_of_ten(power).unwrap(), true)
    };
    (prop_oneof![-2000..2000i64, any::<i64>()], prop_oneof![-3..1i64, -30..30i64]).prop_map(decimal)
}

fn weights() -> impl Strategy<Value = Number> {
    prop_oneof![(-3..9i64).prop_map(Number::from), decimals()]
}

fn texts() -> impl Strategy<Value = Object> {
    "[-='aiE019,;.|/\"é$%#()<&\\\\ \n\t]{1,5}".prop_map(|text| text.as_str().into())
}

fn matrices(entries: impl Strategy<Value = Object>) -> impl Strategy<Value = Object> {
    (1..5usize, prop::collection::vec(entries, 4..17)).prop_map(|(columns, entries)| {
        Matrix::new(columns, entries[..entries.len() / columns * columns].to_vec()).unwrap().into()
    })
}

/// On vertices from 1, and with each of these features only where it is asked for.
fn graphs(may_direct: bool, may_loop: bool, may_weigh: bool) -> impl Strategy<Value = Graph> {
    let edges = prop::collection::vec((any::<[Index; 2]>(), weights()), 0..12);
    (prop_oneof![1..18usize, 60..70usize], edges, any::<[bool; 2]>()).prop_map(
        move |(order, edges, [directs, weighs])| {
            let edge = |([u, v], weight): ([Index; 2], Number)| {
                (
                    (u.index(order), v.index(order)),
                    if may_weigh && weighs { weight.into() } else { Object::from(1i64) },
                )
            };
            let edges =
                edges.into_iter().map(edge).filter(|((u, v), _)| may_loop || u != v).collect();
            Graph::from_edges(Labels::Numbered(order), may_direct && directs, edges).unwrap()
        },
    )
}

fn nested() -> impl Strategy<Value = Object> {
    let leaves = prop_oneof![
        exact_numbers().prop_map(Object::from),
        decimals().prop_map(Object::from),
        texts(),
        any::<bool>().prop_map(Object::from)
    ];
    leaves.prop_recursive(3, 20, 3, |inner| {
        let lists = || prop::collection::vec(inner.clone(), 0..3);
        let scalars = |entries: Vec<Object>| {
            entries
                .into_iter()
                .filter(|it| it.entries().is_none() && !matches!(it, Object::Matrix(_)))
        };
        prop_oneof![
            lists().prop_map(|entries| Object::tuple(entries).unwrap()),
            lists().prop_map(|entries| Object::set(entries).unwrap()),
            lists().prop_map(move |entries| Object::vector(scalars(entries)).unwrap()),
            matrices(exact_numbers().prop_map(Object::from)),
        ]
    })
}

fn written(format: &str, object: &Object) -> Result<String> {
    Ok(String::from_utf8(Format::named(format)?.write(object, &Style::default())?).unwrap())
}

fn round_trip(formats: &[&str], object: &Object) -> Result<(), TestCaseError> {
    for format in formats {
        let text = written(format, object)?;
        let read = Format::named(format)?.read(&text).map(|it| it.value);
        let shown = read.as_ref().map(|it| plain(it, &Style::default()));
        prop_assert!(
            read.as_ref().is_ok_and(|it| it == object),
            "{format}: {text:?} reads as {shown:?}"
        );
    }
    Ok(())
}

const SAMPLES: &[(&str, &str)] = &[
    (
        "csv",
        "Bank, 2024\n\ndate;text;amount\n;;(EUR)\n31.01.2024;\"a \"\"b\"\"\";-1.234,50 €\n# note\n01.02.2024;#12;(5,-)\n\nSource: us\n",
    ),
    ("csv", ",0,1\n0,1.5e3,'x^2'\n1,\"3 1/2\",#DIV/0!\n"),
    ("csv", "x\n1,5\n2,05\n−3\n"),
    ("tsv", "sep=space\n   a  b  c\n0  1 100  \"p\\\"q\"\n--- ---\n1  2 400  r\n"),
    (
        "edges",
        "# Directed Edges: 2\nfrom to weight\n1 2 {'weight': np.float64(0.5), 'a': (1, 2)}\n\"é\" 3 1,5 # far\n",
    ),
    ("edges", "0,1,1\n1,0,1\n1,1,0\n"),
    (
        "dot",
        "strict digraph { edge [weight=2] subgraph s { a:p -> {b \"c\" + \"d\"} [label=<x> key=1] } /* c */ a [kind=symbol] }",
    ),
    (
        "gml",
        "Creator \"x\" graph [ directed 1 node [ id 1 label \"&auml;\" kind \"plain\" g [ x 1 ] ] edge [ source 1 target 1 weight 2.5 ] ]",
    ),
    (
        "graphml",
        "<graphml><key id='w' for='edge' attr.name='weight'><default>2</default></key><graph edgedefault='directed'><node id='a&amp;'><graph><node id='b'/></graph></node><edge source='b' target='b'><data key='w'>1.5</data></edge></graph></graphml>",
    ),
    ("sparse6", ">>sparse6<<:Fa@x^\n;a@\nDQc\n:~?@?_?\n"),
    ("col", "c x\np edge 3 2\nn 1 4\ne 1 2 0.5\ne 2 3\n"),
    ("cnf", "c x\np cnf 2 2\n1 -2 0\n2 0\n%\n0\n"),
    (
        "tsplib",
        "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1\n2 0\nEOF\n",
    ),
    ("mtx", "%%MatrixMarket matrix coordinate complex hermitian\n% c\n2 2 2\n1 1 1 0\n1 2 1.5 2\n"),
    ("mtx", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n"),
    (
        "json",
        r#"[{"nodes": [{"id": "é"}, 2], "links": [{"source": 2, "target": "é", "weight": 1e2}]}, {"type": "set", "entries": [[1]]}]"#,
    ),
    ("proof", "1 a |- a A\n"),
];

#[test]
fn the_samples_are_sound() {
    for (format, sample) in SAMPLES {
        assert!(Format::named(format).unwrap().read(sample).is_ok(), "{sample}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_matrix_of_numbers_reads_back(exact in matrices(exact_numbers().prop_map(Object::from)), decimal in matrices(weights().prop_map(Object::from))) {
        round_trip(&["csv", "tsv", "json"], &exact)?;
        round_trip(&["csv", "tsv", "json", "mtx"], &decimal)?;
    }

    #[test]
    fn a_matrix_with_texts_reads_back(matrix in matrices(prop_oneof![texts(), weights().prop_map(Object::from)])) {
        // A first row without a number is a header.
        let Object::Matrix(own) = &matrix else { unreachable!() };
        let entries = [7i64.into()].into_iter().chain(own.entries()[1..].iter().cloned());
        round_trip(&["csv", "tsv", "json"], &Matrix::new(own.columns(), entries)?.into())?;
    }

    #[test]
    fn collections_read_back_from_json(object in nested()) {
        round_trip(&["json"], &object)?;
    }

    #[test]
    fn a_graph_reads_back(simple in graphs(false, false, false), looped in graphs(false, true, false), weighted in graphs(false, true, true), any in graphs(true, true, true)) {
        round_trip(&["graph6"], &simple.into())?;
        round_trip(&["sparse6"], &looped.into())?;
        round_trip(&["col"], &weighted.into())?;
        let any = Object::from(any);
        round_trip(&["dot", "edges", "gml", "graphml", "json"], &any)?;
        prop_assert!(Object::from(matrix_market::graph(&written("mtx", &any)?)?.value) == any);
    }

    #[test]
    fn labels_read_back(labels in prop::collection::vec(texts(), 1..5)) {
        let labels = Labels::new(labels).unwrap();
        let edges = (1..labels.count()).map(|v| ((v - 1, v), Rational::of(v as i64, 3).into())).collect();
        round_trip(&["dot", "gml", "graphml", "json"], &Graph::from_edges(labels, false, edges)?.into())?;
    }
}

proptest! {
    #![proptest_config(seeded(6_000))]

    #[test]
    fn damage_gives_an_object_or_an_error(sample in any::<Index>(), changes in prop::collection::vec((any::<[Index; 2]>(), 0..6usize, 0..6usize, any::<Option<u8>>()), 1..4)) {
        let (format, sample) = sample.get(SAMPLES);
        let mut bytes = sample.as_bytes().to_vec();
        for ([at, from], cut, copied, byte) in changes {
            let (at, from) = (at.index(bytes.len() + 1), from.index(sample.len()));
            let patch = byte.map_or_else(|| sample.bytes().skip(from).take(copied).collect(), |byte| vec![byte % 128]);
            bytes.splice(at..bytes.len().min(at + cut), patch);
        }
        let read = || text::decode(&bytes).and_then(|text| Format::named(format)?.read(&text));
        if let (Err(error), _) = fuse::after(100_000, read) {
            prop_assert!(error.to_string().len() > 5);
        }
    }
}
