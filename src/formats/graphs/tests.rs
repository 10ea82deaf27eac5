//! What the readers make of files as people have them, and that what is written reads back.

use std::path::Path;

use crate::formats::Format;
use crate::formats::tests::{reads, warns};
use crate::render::{Style, plain};
use crate::testing::Calculator;

#[test]
fn edge_lists_in_every_dialect() {
    let dialects = [
        "1,2,0.5\n2,3,1200",
        "1 2 0.5\n\n  2   3  1200  # heavy\n",
        "# roads\n% more\n1\t2\t.5\n2\t3\t1.2e3",
        "1.0,2.0,0.5\n2,3.0,1200",
        "1 2 0,5\n2 3 1200",
        "1;2;0,5\n;;\n2;3;1.200\n",
        "sep=;\nvan;naar;weight\n1;2;0,5\n2;3;1 200",
        "Roads of the north\n\nfrom to cost\n1 2 0.5\n2 3 1200",
        "Roads, north,,\n,,\nFrom,To,Weight (km)\n1,2,0.5\n2,3,\"1,200\"",
        "weight,target,note,source\n0.5,2,\"a, b\",1\n1200,3,,2\n0.5,1,,2",
        ",from,to,weight\n0,1,2,0.5\n1,2,3,1200",
        "\"from\" \"to\" \"weight\"\n\"1\" 1 2 0.5\n\"2\" 2 3 1200",
        "1 2 {'weight': 0.5}\n2 3 {'weight': 1200}",
        "1 2 {'note': 'a, b', 'weight': np.float64(0.5)}\n2 3 {'weight': 1200}",
        "from,to,cost\n1,2,$0.50\n2,3,\"$1,200\"",
    ];
    reads("edges", &dialects.map(|text| (text, "graph({1, 2, 3}, {(1, 2, 0.5), (2, 3, 1200)})")));
}

#[test]
fn edge_lists_keep_their_labels_or_say_why_not() {
    reads(
        "edges",
        &[
            (
                "New York,Rome\nRome,007",
                r#"graph({"007", "New York", "Rome"}, {("007", "Rome"), ("New York", "Rome")})"#,
            ),
            ("Person1,Person2\nAnn,Bob", r#"graph({"Ann", "Bob"}, {("Ann", "Bob")})"#),
            ("n1 n2\nn2 n3", r#"graph({"n1", "n2", "n3"}, {("n1", "n2"), ("n2", "n3")})"#),
            ("v1 v2\nv3 v4", r#"graph({"v1", "v2", "v3", "v4"}, {("v1", "v2"), ("v3", "v4")})"#),
            ("start end\nend start", r#"graph({"end", "start"}, {("end", "start")})"#),
            ("Source,Target,Type\n2,1,Directed", "digraph({1, 2}, {(2, 1)})"),
            ("1;2;1,200", "!line 1: the weight `1,200` may be"),
            ("1;2;0,5\n2;3;0.25", "!line 2: the weight `0.25` does not have `,`"),
            ("from,to,weight\n1,2,0,5", "!line 2: there are 4 fields"),
            ("1,2\n2,3\n3", "!line 3: an edge needs two ends"),
            ("1,2,5\n2,3,much", "!line 2: the weight `much` is not a number"),
            ("1,2\n2,3\n\"3,4", "!line 3: a quote is never closed"),
            ("# nothing\n", "!no edges"),
        ],
    );
}

#[test]
fn guesses_and_likely_slips_are_told() {
    warns(
        "edges",
        &[
            ("1,2\n2,3", ""),
            ("1,2\n2,1\n2,3\n3,2", ""),
            ("1,2,5\n2,1,6", "line 2: the edge (2, 1) is listed with different weights"),
            ("1,2\n2,3\n1,2", "line 3: the edge (1, 2) is listed again; parallel"),
            ("1,2\n2,3\n2,1", "line 3: the edge (2, 1) is listed both ways"),
            ("1,2,5\n2,3,", "line 2: this edge has no weight"),
            ("1,2\n2,n/a", "a text among numbers"),
            ("Ann,Bob\nBOB,Cy", "look alike"),
            ("ann,bob\n#cy,bob", "line 2: this looks like an edge"),
            ("van,naar\n1,2", "line 1: this is taken for a header"),
            ("hero,comic\nThor,X\nLoki,X", "line 1: this is taken for an edge"),
            ("from,to,year\n1,2,1999", "`year` is passed over; name it `weight`"),
            ("from,to,note\n1,2,old", "`note` is passed over"),
            ("1 2 {'cost': 3}", "line 1: the attribute `cost` looks like a weight"),
            ("# Directed graph\n0\t1\n1\t2", "line 1: this says that the graph is directed"),
            ("# Undirected graph\n0\t1\n1\t2", ""),
            ("# Nodes: 3 Edges: 3\n0\t1\n1\t2", "3 edges are announced, but the file ends after 2"),
            (
                "4 3\n1 2\n2 3\n1 4",
                "line 1: this is taken for an edge; if it is a title, a header or a count",
            ),
            ("4 6\n1 2\n2 3\n1 4", "a header or a count"),
            ("(1, 2)\n(2, 3)", "may hold punctuation"),
            ("0,1,1\n1,0,1\n1,1,0", "adjacency matrix"),
            ("0 4 7\n2 0 9\n7 9 0", "adjacency matrix"),
        ],
    );
    reads(
        "edges",
        &[
            ("# type=directed\n2 1", "digraph({1, 2}, {(2, 1)})"),
            ("2 -> 1 5", "digraph({1, 2}, {(2, 1, 5)})"),
            (",a,b\na,0,1\nb,1,0", "!line 1: this is an adjacency matrix"),
        ],
    );
    warns(
        "dot",
        &[
            (
                "graph { rankdir=LR; a [shape=box label=a]; a -- b [weight=2 label=2 color=red] }",
                "",
            ),
            ("strict graph { a -- b; b -- a }", ""),
            ("graph { a -- b [key=1]; a -- b [key=1] }", ""),
            (
                "graph { a -- b\n b -- a }",
                "line 2: the edge (\"b\", \"a\") is listed again; parallel",
            ),
            ("graph { a -- b [label=5] }", "`label` looks like a weight"),
            ("graph { a -- b [capacity=5] }", "`capacity` looks like a weight"),
            ("graph { a [label=Rome] }", "`label` is passed over"),
            (
                "graph {\n a [age=3]\n b [age=4] }",
                "lines 2 and 3: the attribute `age` is passed over",
            ),
            ("digraph { a -> b [dir=both] }", "`dir=both`"),
        ],
    );
    warns(
        "col",
        &[
            ("p edge 2 2\ne 1 2\ne 2 1", ""),
            (
                "p edge 4 4\ne 1 2\ne 2 3",
                "line 1: 4 edges are announced, but the file ends after 2",
            ),
            ("p edge 3 1\ne 1 2\ne 2 3", "but the file has 2"),
            ("p edge 2 1\nn 1 7\ne 1 2", "line 2: the value of a vertex is passed over"),
        ],
    );
    let cities = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n";
    for (more, warning) in [
        ("EOF", ""),
        ("CAPACITY: 5", "line 6: `CAPACITY`"),
        ("EOF\n3 1 1", "line 7: what follows EOF"),
    ] {
        warns("tsplib", &[(&format!("{cities}{more}"), warning)]);
    }
    warns("graph6", &[("A~", "a set bit")]);
    warns(
        "cnf",
        &[
            ("p cnf 1 1\n1 0\n%\n0", ""),
            ("p cnf 1 1\n1 0\n%\n-1 0", "line 4"),
            ("p cnf 2 1\n1 2", "no closing 0"),
        ],
    );
}

#[test]
fn dot_merges_and_inherits_as_graphviz_does() {
    reads(
        "dot",
        &[
            (
                "strict graph { 1 -- 2 [weight=5]; edge [weight=7]; 2 -- 1 }",
                "graph({1, 2}, {(1, 2, 5)})",
            ),
            ("strict graph { 1 -- 2 [weight=5]; 2 -- 1 [weight=6] }", "graph({1, 2}, {(1, 2, 6)})"),
            (
                "graph { subgraph s { edge [weight=3] } 1 -- 2; subgraph s { 2 -- 3 } { subgraph s { 1 -- 3 } } }",
                "graph({1, 2, 3}, {(1, 2, 1), (1, 3, 1), (2, 3, 3)})",
            ),
            (
                "graph { subgraph s {} edge [weight=2]; subgraph s { 1 -- 2 } }",
                "graph({1, 2}, {(1, 2, 2)})",
            ),
            ("graph { edge [weight=2]; 1 -- 2 [weight=\"\"] }", "graph({1, 2}, {(1, 2)})"),
        ],
    );
}

#[test]
fn gml() {
    let (nodes, pair) = ("node [ id 1 ] node [ id 2 ]", "graph({1, 2}, {(1, 2)})");
    reads(
        "gml",
        &[
            (&format!("Creator \"x\" # note\ngraph [ edge [ source 1 target 2 ] {nodes} ]"), pair),
            (
                r#"graph [ directed 1 node [ id 0 label "K&ouml;ln &#38; co" graphics [ x 1 ] ] edge [ source 0 target 0 weight 1.5E1 ] ]"#,
                r#"digraph({"Köln & co"}, {("Köln & co", "Köln & co", 15)})"#,
            ),
            (
                r#"graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]"#,
                pair,
            ),
            ("graph [\nedge [ source 1 ] ]", "!line 2: this edge has no `target`"),
            (
                "graph [ edge [ source 1 target 2 weight 0,5 ] ]",
                "!the weight `0,5` is not a number",
            ),
            ("graph [\n node [ id 1 ]", "!line 1: this `[` is never closed"),
            ("Creator \"x\"", "!no graph"),
        ],
    );
    warns(
        "gml",
        &[
            (
                &format!("graph [ {nodes}\nedge [ source 1 target 2 value 3 ] ]"),
                "line 2: the attribute `value` looks like a weight",
            ),
            (&format!("graph [ {nodes} edge [ source 1 target 3 ] ]"), "not declared"),
            ("graph [ node [ id 1 club [ name \"x\" ] ] ]", "`club` is passed over"),
        ],
    );
}

#[test]
fn graphml() {
    let file = |keys: &str, body: &str| {
        format!(
            "<graphml>{keys}<graph edgedefault='undirected'><node id='1'/><node id='2'/>\n{body}</graph></graphml>"
        )
    };
    let weight = "<key id='d0' for='edge' attr.name='weight'><default>4</default></key>";
    let edge = |rest: &str| format!("<edge source='2' target='1' {rest}</edge>");
    reads(
        "graphml",
        &[
            (&file(weight, &edge(">")), "graph({1, 2}, {(1, 2, 4)})"),
            (
                &file(weight, &edge("directed='true'><data key='d0'> 2.5 </data>")),
                "digraph({1, 2}, {(2, 1, 2.5)})",
            ),
            (
                &file("", &(edge(">") + &edge("directed='true'>"))),
                "!line 2: directed and undirected",
            ),
            (&file("", "<hyperedge/>"), "!line 2: a graph cannot hold a hyperedge"),
            (&file("", "<desc>&own;</desc>"), "!not built into XML"),
            ("<graphml><graph>", "!ends inside an element"),
            ("<svg/>", "!expected <graphml>"),
        ],
    );
    warns(
        "graphml",
        &[
            (&file("", "<desc>roads</desc>"), ""),
            (
                &file(
                    "<key id='d1' attr.name='age'/>",
                    "<node id='3'><data key='d1'>7</data></node>",
                ),
                "line 2: the attribute `age`",
            ),
            (&file("", "<vertex id='3'/>"), "line 2: the element `vertex`"),
            (&file("", "3 4"), "the text `3 4`"),
        ],
    );
}

#[test]
fn any_file_is_read_in_the_format_that_it_shows() {
    for (name, text) in [
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1"),
        ("a.txt", "%%MatrixMarket matrix array integer symmetric\n2 2\n0\n1\n0"),
        ("a.txt", "graph G {\n1 -- 2\n}"),
        ("a", "graph\n[\nedge [ source 1 target 2 ]\n]"),
        ("a.txt", "c two\np edge 2 1\ne 1 2"),
        ("a.json", r#"{"nodes": [1, 2], "edges": [[1, 2]]}"#),
        ("a.csv", "1,2"),
    ] {
        let graph = crate::formats::any_graph::read(Path::new(name), text).unwrap().value;
        assert_eq!(plain(&graph, &Style::default()).unwrap(), "graph({1, 2}, {(1, 2)})", "{text}");
    }
    for (name, text) in [("a.net", "*Vertices 2\n*Edges\n1 2"), ("a.json", "[1, 2]")] {
        assert!(crate::formats::any_graph::read(Path::new(name), text).is_err(), "{text}");
    }
}

#[test]
fn dot() {
    reads(
        "dot",
        &[
            (
                "strict Graph g { 1 -- {2 3} -- 4 /* c */ // d\n}",
                "graph({1, 2, 3, 4}, {(1, 2), (1, 3), (2, 4), (3, 4)})",
            ),
            (
                "digraph { edge [weight=2]; 1:p:n -> 2; { edge [weight=3] 2 -> 1 } 2 -> 2 }",
                "digraph({1, 2}, {(1, 2, 2), (2, 1, 3), (2, 2, 2)})",
            ),
            (
                r#"graph { rankdir=LR "a" + "b" [color=red label=<<b>x</b>>] ab--7 }"#,
                r#"color(graph({7, "ab"}, {(7, "ab")}), (0, "red"))"#,
            ),
            ("graph {\n1 -> 2 }", "!line 2: the edges of a graph are written `--`"),
            ("graph { 1 -- 2 [weight=0,5] }", "!decimal point"),
            ("graph { 1 -- 2", "!expected `}`"),
            ("", "!expected `graph` or `digraph`"),
        ],
    );
}

#[test]
fn col_and_graph6() {
    reads(
        "col",
        &[
            ("c x\np edge 3 2\ne 1 2\n\ne 2 1\n", "graph({1, 2, 3}, {(1, 2)})"),
            ("p edge 3 3\ne 1 2", "!line 1: 3 edges are announced"),
            ("p edge 3 1\ne 0 2", "!line 2: there is no vertex 0"),
        ],
    );
    reads(
        "graph6",
        &[
            (">>graph6<<DQc\n", "graph({1, 2, 3, 4, 5}, {(1, 3), (1, 5), (2, 4), (4, 5)})"),
            ("@\nA_", "(graph({1}, {}), graph({1, 2}, {(1, 2)}))"),
            ("DQ", "!5 vertices need 2 characters"),
            (":Fa@x^", "graph({1, 2, 3, 4, 5, 6, 7}, {(1, 2), (1, 3), (2, 3), (6, 7)})"),
            (":An\n;n", "(graph({1, 2}, {(1, 2)}), graph({1, 2}, {}))"),
            (":A~~n", "!go on past the last"),
            ("&DI?AO?", "!digraph6"),
        ],
    );
}

#[test]
fn what_is_written_reads_back() {
    let awkward = r#"graph({"=1+1", "'@x", "a\"b\\", "x\ny", "node", " #,; ", "&amp;", "source", -3}, {}) complement"#;
    for (code, formats) in [
        ("70 0.1 randomgraph", &["graph6", "col", "dot", "edges"][..]),
        ("graph({1, 2, 3, 4}, {(1, 2, -1/3), (2, 3, 0.125), (3, 3)})", &["col", "dot", "edges"]),
        ("digraph({1, 2, 3}, {(2, 1, 5)})", &["dot", "edges"]),
        (awkward, &["dot", "edges", "gml", "graphml", "json"]),
        (r#"graph({a, "7", 8}, {(a, 8)}) (0, 2, "red") color"#, &["dot", "gml", "graphml", "json"]),
        ("graph({(1, 2), 1/2, 0.25, sqrt(2)}, {}) complement", &["gml", "graphml", "json"]),
    ] {
        let graph = Calculator::after(code).stack()[0].clone();
        for format in formats.iter().map(|name| Format::named(name).unwrap()) {
            let text = String::from_utf8(format.write(&graph, &Style::default()).unwrap()).unwrap();
            assert!(format.read(&text).unwrap().value == graph, "{text}");
            assert!(
                format.name != "edges" || !text.contains("\"=") && !text.contains(",="),
                "{text}"
            );
        }
    }
}
