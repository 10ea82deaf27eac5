//! Runs the example scripts and every transcript in the manual, and follows the manual's links.
//!
//! | block | holds |
//! |---|---|
//! | `klad` | scripts, parted by blank lines: the lines after `> `, and then all that they print |
//! | `klad screen` | lines of one `mixed` session that lasts for the page, each with what it adds to the stack |
//! | `console` | commands of the shell after `$ `, each with what it prints |
//!
//! A last line `…` stands for further output. The blocks of a page share a folder, which holds `examples/`.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const KLAD: &str = env!("CARGO_BIN_EXE_klad");

fn root() -> PathBuf {
    fs::canonicalize(env!("CARGO_MANIFEST_DIR")).unwrap()
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension() == Some(OsStr::new(extension))
}

fn pages() -> Vec<PathBuf> {
    let files = files_in(&root().join("docs")).into_iter().chain([root().join("README.md")]);
    files.filter(|path| has_extension(path, "md")).collect()
}

fn lines(bytes: &[u8]) -> Vec<String> {
    String::from_utf8_lossy(bytes).lines().map(String::from).collect()
}

/// The stack that a script leaves, or its error without the place.
fn script(input: &[&str], folder: &Path) -> Result<Vec<String>, String> {
    let mut command = Command::new(KLAD);
    command.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.join("\n").as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    if output.status.success() {
        return Ok(lines(&output.stdout));
    }
    let errors = lines(&output.stderr);
    let error = errors.iter().find_map(|line| Some(&line[line.find("error: ")?..]));
    Err(error.unwrap_or_else(|| panic!("{output:?}")).into())
}

/// What a command prints on both its outputs, with `klad` on the path and the folder for a home.
fn shell(command: &str, folder: &Path) -> Vec<String> {
    let output = Command::new("sh")
        .args(["-c", &format!("PATH=\"$0:$PATH\"; exec 2>&1; {command}")])
        .arg(Path::new(KLAD).parent().unwrap())
        .current_dir(folder)
        .env("HOME", folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{command}: {output:?}");
    lines(&output.stdout)
}

/// Each line after a prompt, with the lines up to the next prompt.
fn exchanges<'a>(block: &'a str, prompt: &str) -> Vec<(&'a str, Vec<&'a str>)> {
    let mut exchanges = Vec::new();
    for line in block.lines() {
        match line.strip_prefix(prompt) {
            Some(input) => exchanges.push((input, Vec::new())),
            None => exchanges.last_mut().unwrap().1.push(line),
        }
    }
    exchanges
}

fn run_page(page: &Path) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::create_dir(folder.join("examples")).unwrap();
    for example in files_in(&root().join("examples")) {
        fs::copy(&example, folder.join("examples").join(example.file_name().unwrap())).unwrap();
    }
    let mut count = 0;
    let mut compare = |input: &str, mut found: Vec<String>, expected: &[&str]| {
        if let [shown @ .., last] = expected
            && last.trim() == "…"
            && found.len() > shown.len()
        {
            found.splice(shown.len().., [last.to_string()]);
        }
        assert_eq!(found, expected, "in {}:\n{input}", page.display());
        count += 1;
    };
    let (mut typed, mut stack) = (vec!["mixed"], Vec::new());
    let text = fs::read_to_string(page).unwrap();
    for (kind, block) in text.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n')) {
        match kind {
            "klad" => {
                for case in block.split("\n\n") {
                    let (input, output): (Vec<_>, Vec<_>) =
                        exchanges(case, "> ").into_iter().unzip();
                    let found = script(&input, folder).unwrap_or_else(|error| vec![error]);
                    compare(case, found, &output.concat());
                }
            }
            "klad screen" => {
                // A saved session would forget what `why` needs, so each line runs after all before it.
                for (line, expected) in exchanges(block, "> ") {
                    typed.push(line);
                    let after = script(&typed, folder).unwrap_or_else(|it| panic!("{line}: {it}"));
                    let kept = stack.iter().zip(&after).take_while(|(old, new)| old == new).count();
                    compare(line, after[kept..].to_vec(), &expected);
                    stack = after;
                }
            }
            "console" if cfg!(unix) => {
                for (command, expected) in exchanges(block, "$ ") {
                    compare(command, shell(command, folder), &expected);
                }
            }
            _ => {}
        }
    }
    count
}

#[test]
fn the_transcripts_are_true() {
    assert!(pages().iter().map(|page| run_page(page)).sum::<usize>() > 0);
}

/// In an example script, each comment that starts with `#>` is the next line of its output.
#[test]
fn the_example_scripts_print_what_they_say() {
    for path in files_in(&root().join("examples")).iter().filter(|it| has_extension(it, "klad")) {
        let script = fs::read_to_string(path).unwrap();
        let expected: Vec<&str> =
            script.lines().filter_map(|line| Some(line.split_once("#> ")?.1)).collect();
        let output = Command::new(KLAD).arg(path).output().unwrap();
        assert!(output.stderr.is_empty(), "{output:?}");
        assert_eq!(lines(&output.stdout), expected, "{}", path.display());
    }
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

fn has_anchor(page: &Path, anchor: &str) -> bool {
    let anchor_of = |heading: &str| {
        let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    prose(page).lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}

#[test]
fn every_link_leads_somewhere_and_every_page_has_one() {
    let mut unreached: BTreeSet<PathBuf> = files_in(&root().join("docs")).into_iter().collect();
    for page in pages() {
        let outside_code: String = prose(&page).split('`').step_by(2).collect();
        for link in outside_code.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let exists = target.exists() && (anchor.is_empty() || has_anchor(&target, anchor));
            assert!(exists, "{} links to {link}", page.display());
            unreached.remove(&fs::canonicalize(target).unwrap());
        }
    }
    assert_eq!(unreached, BTreeSet::new());
}
