//! A module imports only from the floors below it, as `docs/architecture.md` lists them.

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
    &["expr", "functions"],
    &["decide", "logic", "graph", "unit"],
    &["simplify", "symmetry", "tour", "verification"],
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

/// Fails if code in the folder, other than its tests, has one of the paths.
fn assert_avoids(folder: &Path, paths: &[String]) {
    let is_test = |path: &PathBuf| {
        path.strip_prefix(source())
            .unwrap()
            .iter()
            .any(|part| part == "tests" || part == "tests.rs")
    };
    for path in files(folder).into_iter().filter(|path| !is_test(path)) {
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        assert_eq!(paths.iter().find(|above| code.contains(*above)), None, "in {}", path.display());
    }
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
