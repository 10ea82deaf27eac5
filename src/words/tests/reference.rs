//! Writes `docs/words/` from the registry: one page for each subject of the manual.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::machine::{Subject, Word};
use crate::words::REGISTRY;

const NOTICE: &str = "<!-- Generated from the registry: `UPDATE_DOCS=1 cargo test reference` rewrites this page. -->";

/// The page in `docs/` that explains the words, and the sections of the registry that are listed for it.
const PAGES: &[(&str, &str)] = &[
    ("language", "Stack, Variables, Objects, Help, Input modes"),
    ("screen", "Screen"),
    ("why", "Checking your working"),
    ("files", "Files, Documents"),
    (
        "subjects/numbers",
        "Arithmetic, Comparison, Elementary functions, Shorthands, Decimals, Integers, Primes, \
         Bits, Shapes of numbers, Sequences and congruences, Chance",
    ),
    (
        "subjects/units",
        "Units, Arithmetic with units and percentages, Formulas with quantities, \
         Physical constants, Dates and times, Money, Lists of quantities",
    ),
    (
        "subjects/algebra",
        "Algebra, Rewriting, Polynomials, Elimination, Equations, Solving, Assumptions, \
         Notations",
    ),
    (
        "subjects/calculus",
        "Integrals, Limits and series, Laurent series and residues, Sums and products, \
         Gradients and extrema, Vector calculus, Optimisation",
    ),
    (
        "subjects/differential-equations",
        "Differential equations, Values of differential equations, \
         Pictures of differential equations, Transforms",
    ),
    (
        "subjects/special-functions",
        "Special functions, Identities of special functions, Beta and incomplete gamma",
    ),
    ("subjects/intervals", "Intervals, Interval arithmetic, Ranges and roots, Images and symbols"),
    ("subjects/plots", "Plots"),
    (
        "subjects/matrices",
        "Matrices, Matrix arithmetic, Linear systems, Orthogonality, \
         Entrywise products and orthogonality, Eigenvalues, Functions of matrices, \
         Decompositions",
    ),
    ("subjects/geometry", "Figures, Geometry, Drawing figures, Surfaces"),
    (
        "subjects/data",
        "Data sets, Reshaping data, Groups and joins, Summaries of data, Pictures of data",
    ),
    ("subjects/statistics", "Statistics, Paired data, Distributions, Statistical tests, Fits"),
    (
        "subjects/graphs",
        "Making graphs, Changing graphs, The parts of a graph, The structure of a graph, \
         Subgraphs, Colourings and cliques, Walks in a graph, Euler and Hamilton, \
         Distances and flows in a graph, Searching a graph, Minimum spanning trees, Matchings, \
         Tours",
    ),
    ("subjects/groups", "Permutations, Groups, Subgroups, Symmetries of graphs"),
    ("subjects/logic", "Truth values, Logic, Proofs"),
    (
        "subjects/programs",
        "Collections, Texts, Sets and types, Quantifiers, Functions and operators, Programs",
    ),
    ("subjects/verification", "Verifying programs"),
    (
        "subjects/media",
        "Bitmaps, Filtering bitmaps, Voxels, Sound, Frequencies, \
         Arithmetic on bitmaps and sounds",
    ),
];

fn section(title: &str) -> &'static Subject {
    let found = REGISTRY.subjects().find(|section| section.title == title);
    found.unwrap_or_else(|| panic!("the registry has no section \"{title}\""))
}

#[test]
fn every_section_is_on_one_page_of_the_reference() {
    for Subject { title, .. } in REGISTRY.subjects() {
        let listed = PAGES.iter().flat_map(|(_, titles)| titles.split(", "));
        assert_eq!(listed.filter(|it| it == title).count(), 1, "list \"{title}\" once in `PAGES`");
        assert_eq!(REGISTRY.subjects().filter(|it| it.title == *title).count(), 1, "{title}");
    }
}

/// A text as code in a cell of a table.
fn code(text: &str) -> String {
    let span = |line: &str| match line.contains('`') {
        true => format!("`` {line} ``"),
        false => format!("`{line}`"),
    };
    text.replace('|', "\\|").lines().map(span).collect::<Vec<_>>().join(" ⏎ ")
}

fn row(word: &Word) -> String {
    let names: Vec<String> = word.spellings().map(code).collect();
    let taking = word.overloads.iter().filter(|overload| !overload.parameters.is_empty());
    let takes: Vec<String> = taking
        .map(|overload| format!("{}: {}", code(&overload.usage(word.name)), overload.needs()))
        .chain(word.forms.iter().map(|form| format!("also {}", code(&form.written(word.name)))))
        .collect();
    // After `~` comes only a part of the output, and after `!` a part of an error.
    let example = |&(input, output): &(&str, &str)| match output.chars().next() {
        None | Some('~') => code(input),
        Some('!') => format!("{} → an error", code(input)),
        Some(_) => format!("{} → {}", code(input), code(output)),
    };
    let examples: Vec<String> = word.examples.iter().map(example).collect();
    let help = word.help.replace('|', "\\|");
    let [names, takes, examples] = [names.join(", "), takes.join("<br>"), examples.join("<br>")];
    format!("| {names} | {takes} | {help}. | {examples} |\n")
}

/// Each file's name and text.
fn reference(docs: &Path) -> Vec<(String, String)> {
    let mut index = format!(
        "# Words\n\n{NOTICE}\n\nArguments are in stack order, deepest first. In the calculator, F1 searches all words, \
         `commands` lists them, and `\"gcd\" help` describes one.\n\n| page | sections |\n|---|---|\n"
    );
    let mut files = Vec::new();
    for (guide, titles) in PAGES {
        let name = format!("{}.md", guide.trim_start_matches("subjects/"));
        let explanation = fs::read_to_string(docs.join(format!("{guide}.md"))).unwrap();
        let title = explanation.lines().next().unwrap().trim_start_matches("# ");
        writeln!(index, "| [{title}]({name}) | {} |", titles.replace(", ", " · ")).unwrap();
        let mut page = format!(
            "# {title}: the words\n\n{NOTICE}\n\n[The manual's page](../{guide}.md) · [All subjects](README.md)\n"
        );
        for section in titles.split(", ").map(section) {
            const HEADINGS: &str = "| word | takes | what it does | examples |\n|---|---|---|---|";
            writeln!(page, "\n## {}\n\n{HEADINGS}", section.title).unwrap();
            page.extend(section.words.iter().map(row));
        }
        files.push((name, page));
    }
    files.push(("README.md".into(), index));
    files
}

#[test]
fn the_reference_is_current() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let (files, folder) = (reference(&docs), docs.join("words"));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::remove_dir_all(&folder).ok();
        fs::create_dir_all(&folder).unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
    }
    for (name, text) in &files {
        let is_current = fs::read_to_string(folder.join(name)).is_ok_and(|found| found == *text);
        assert!(is_current, "docs/words/{name} is stale; run `UPDATE_DOCS=1 cargo test reference`");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), files.len());
}
