//! A module imports only from the floors below it, as `docs/architecture.md` lists them, and no
//! folders import each other in a circle.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const FLOORS: [&str; 13] = [
    "budget", "math", "syntax", "object", "render", "course", "formats", "machine", "words",
    "session", "views", "cli", "tui",
];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// Inside `math`.
const MATH_FLOORS: [&[&str]; 12] = [
    &["number", "random"],
    &["polynomial", "group"],
    &["expr"],
    &["decide", "logic", "graph", "daily"],
    &["simplify", "verification"],
    &["interval"],
    &["solve", "plot", "bitmap"],
    &["matrix", "sound"],
    &["geometry", "statistics"],
    &["calculus"],
    &["ode", "transform"],
    &["binders"],
];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Each file of the folder with its code, without the tests.
fn product(folder: &Path) -> Vec<(PathBuf, String)> {
    let is_test = |path: &PathBuf| {
        path.strip_prefix(source())
            .unwrap()
            .iter()
            .any(|part| part == "tests" || part == "tests.rs")
    };
    let with_code = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        (path, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned())
    };
    let is_rust = |path: &PathBuf| path.extension().is_some_and(|it| it == "rs");
    files(folder)
        .into_iter()
        .filter(|path| is_rust(path) && !is_test(path))
        .map(with_code)
        .collect()
}

/// Fails if code in the folder has one of the paths.
fn assert_avoids(folder: &Path, paths: &[String]) {
    for (path, code) in product(folder) {
        assert_eq!(paths.iter().find(|above| code.contains(*above)), None, "in {}", path.display());
    }
}

/// The paths that the text starts with, as `a::{b, c::d}` has two.
fn paths_at(text: &str) -> Vec<Vec<&str>> {
    let is_sign = |c: char| !c.is_alphanumeric() && c != '_';
    let (mut paths, mut path, mut braces) = (Vec::new(), Vec::new(), Vec::new());
    for piece in text.split_inclusive(is_sign) {
        let word = piece.trim_end_matches(is_sign);
        path.extend(Some(word).filter(|word| !word.is_empty()));
        match (&piece[word.len()..], braces.last()) {
            (":", _) | (" " | "\n", Some(_)) => {}
            ("{", _) => braces.push(path.len()),
            (sign @ ("," | "}"), Some(&shared)) => {
                paths.push(path.clone());
                path.truncate(shared);
                braces.truncate(braces.len() - usize::from(sign == "}"));
            }
            _ => break,
        }
    }
    paths.push(path);
    paths
}

/// The pairs of folders with one parent of which the first names the second in a path.
fn imports_between_siblings() -> BTreeSet<(PathBuf, PathBuf)> {
    let mut imports = BTreeSet::new();
    for (file, code) in product(&source()) {
        let module = if file.ends_with("mod.rs") {
            file.parent().unwrap().into()
        } else {
            file.with_extension("")
        };
        let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
        let starts = starts.filter(|(at, _)| !code[..*at].ends_with("::"));
        for path in starts.flat_map(|(at, _)| paths_at(&code[at..])) {
            let named = path.into_iter().fold(module.clone(), |so_far, part| match part {
                "crate" => source(),
                "super" => so_far.parent().unwrap().into(),
                _ => so_far.join(part),
            });
            let shared = module.iter().zip(&named).take_while(|(a, b)| a == b).count();
            let [from, to] =
                [&module, &named].map(|it| PathBuf::from_iter(it.iter().take(shared + 1)));
            if from.parent() == to.parent() && from != to && from.is_dir() && to.is_dir() {
                imports.insert((from, to));
            }
        }
    }
    imports
}

#[test]
fn no_module_imports_from_above() {
    for (height, floor) in FLOORS.iter().enumerate() {
        let above: Vec<String> =
            FLOORS[height + 1..].iter().map(|above| format!("crate::{above}")).collect();
        assert_avoids(&source().join(floor), &above);
    }
}

#[test]
fn no_part_of_math_imports_from_above() {
    let folders = fs::read_dir(source().join("math")).unwrap().map(|entry| entry.unwrap().path());
    for folder in folders.filter(|path| path.is_dir()) {
        let height =
            MATH_FLOORS.iter().position(|floor| floor.iter().any(|name| folder.ends_with(name)));
        let height = height.unwrap_or_else(|| panic!("{} needs a floor", folder.display()));
        let above = MATH_FLOORS[height + 1..].concat();
        assert_avoids(
            &folder,
            &above.iter().map(|above| format!("math::{above}")).collect::<Vec<_>>(),
        );
        let root = fs::read_to_string(folder.join("mod.rs")).unwrap();
        assert_eq!(above.iter().find(|above| root.contains(&format!("super::{above}"))), None);
    }
}

#[test]
fn no_folders_import_each_other_in_a_circle() {
    let mut imports = imports_between_siblings();
    assert!(imports.contains(&(source().join("math/solve"), source().join("math/expr"))));
    // An import can only lie on a circle if another leads to it and another goes on from it.
    while let Some(loose) = imports.iter().find(|(from, to)| {
        !imports.iter().any(|other| other.1 == *from) || !imports.iter().any(|other| other.0 == *to)
    }) {
        imports.remove(&loose.clone());
    }
    assert!(imports.is_empty(), "these imports make a circle: {imports:#?}");
}
