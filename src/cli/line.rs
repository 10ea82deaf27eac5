//! Arguments that are no files, as in `klad 2 + 3`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Command;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    Code(String),
    File(PathBuf),
    /// Arguments that are joined into one line of the `mixed` mode.
    Line(String),
    StandardInput,
}

/// Stands before an argument that starts with a minus sign and is no option. No argument can hold it.
const SHIELD: char = '\0';

/// The arguments, with those such as `-2+3` and `-x^2` kept from being taken for options.
pub fn shielded(arguments: impl Iterator<Item = OsString>, command: &Command) -> Vec<OsString> {
    let takes_value = |argument: &str| {
        command.get_arguments().filter(|option| option.get_action().takes_values()).any(|option| {
            option.get_long().is_some_and(|long| argument.strip_prefix("--") == Some(long))
                || option.get_short().is_some_and(|short| argument == format!("-{short}"))
        })
    };
    // Only `-e`, with or without `-n` before it, may have more in the same argument.
    let is_negative = |argument: &str| {
        argument.strip_prefix('-').is_some_and(|rest| {
            is_line(rest)
                && !rest.starts_with('-')
                && !rest.trim_start_matches('n').starts_with('e')
        })
    };
    let mut is_value = false;
    let shield = |argument: OsString| {
        let text = argument.to_str().unwrap_or_default();
        let was_value = is_value;
        is_value = !was_value && (takes_value(text) || text == "-ne");
        if is_negative(text) && !was_value { format!("{SHIELD}{text}").into() } else { argument }
    };
    arguments.map(shield).collect()
}

fn is_line(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit() || "([{".contains(c))
}

/// Whether a line looks like the name of a file, as `hw1` and `data/run2.txt` do.
pub fn may_be_file(line: &str) -> bool {
    let has_extension = line.rsplit_once('.').is_some_and(|(stem, extension)| {
        !stem.ends_with('.') && extension.chars().all(char::is_alphabetic) && extension.len() > 1
    });
    crate::syntax::is_name(line) || line.starts_with("./") || has_extension
}

/// Whether the name of a missing file looks like a line.
pub fn may_be_formula(path: &Path) -> bool {
    !path.exists() && path.extension().is_none() && path.components().count() == 1
}

fn is_script(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("klad"))
        || path.to_str().is_none()
        || path.exists() && !path.is_dir()
}

/// The sources that the arguments name, each with its place. Those that name no file make one line.
pub fn sources(arguments: Vec<(usize, PathBuf)>) -> Result<Vec<(usize, Source)>, String> {
    let bare = |(place, path): (usize, PathBuf)| {
        (
            place,
            path.to_str()
                .and_then(|it| it.strip_prefix(SHIELD))
                .map_or(path.clone(), PathBuf::from),
        )
    };
    let arguments: Vec<_> = arguments.into_iter().map(bare).collect();
    let is_dash = |path: &Path| path.as_os_str() == "-";
    let source = |(place, path): &(usize, PathBuf)| {
        (*place, if is_dash(path) { Source::StandardInput } else { Source::File(path.clone()) })
    };
    let is_word = |(_, path): &(usize, PathBuf)| !is_script(path) && !is_dash(path);
    let (before, rest) =
        arguments.split_at(arguments.iter().position(is_word).unwrap_or(arguments.len()));
    // Within the line, `-` is the minus sign.
    let (words, after) =
        rest.split_at(rest.iter().position(|(_, path)| is_script(path)).unwrap_or(rest.len()));
    let line = words.iter().filter_map(|(_, path)| path.to_str()).collect::<Vec<_>>().join(" ");
    match (words.first(), after.first()) {
        (Some(_), Some((_, file))) if is_line(&line) && after.iter().any(is_word) => Err(format!(
            "the file {} stands within the line; if the shell put it there for a `*`, quote the line",
            crate::syntax::inert(&file.display().to_string())
        )),
        (Some((place, _)), _) if is_line(&line) => {
            let files = before.iter().chain(after).map(source);
            Ok(files.chain([(*place, Source::Line(line))]).collect())
        }
        _ => Ok(arguments.iter().map(source).collect()),
    }
}
