//! The arguments of `klad`.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use clap_complete::Shell;

use super::line::Source;
use crate::budget::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Plain,
    Pretty,
    Latex,
    Json,
}

impl Default for Layout {
    fn default() -> Self {
        if std::io::stdout().is_terminal() { Self::Pretty } else { Self::Plain }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// In the order given.
    pub sources: Vec<Source>,
    pub each: Option<String>,
    pub layout: Layout,
    pub decimals: bool,
    pub digits: Option<u32>,
    pub session: Option<PathBuf>,
    pub keep_going: bool,
    pub timeout: Option<Duration>,
    pub ascii: bool,
}

const EXAMPLES: &str = "\
With no source, on a terminal, klad opens the full-screen calculator.

Examples:
  klad 2+3                             a line, as on paper or in RPN
  klad 'solve x^2 = 2'                 quoted, where the shell would change it
  klad -e '1/3 1/6 +'                  exact arithmetic
  klad --digits 50 -e 'pi'             every digit shown is right
  klad -e '91 isprime why'             the reason for an answer
  seq 5 | klad --each 'eval fact'      a filter
  klad -e commands                     all words
  klad -e '\"gcd\" help'                 one word

Exit status: 0, or 1 after an error in a script, or 2 for a wrong call.";

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("a positive number of seconds is needed")
}

fn command() -> Command {
    let flag = |name: &'static str, help: &'static str| {
        Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
    };
    let valued = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help)
    };
    Command::new("klad")
        .version(env!("CARGO_PKG_VERSION"))
        .about(
            "Kladblok, a mathematical scratchpad: an RPN calculator for numbers, formulas and more",
        )
        .after_help(EXAMPLES)
        .args_override_self(true)
        .args([
            Arg::new("file")
                .value_name("FILE")
                .help("Scripts to run; - is standard input. Other arguments with a digit or a bracket make one line")
                .action(ArgAction::Append)
                .value_parser(value_parser!(PathBuf)),
            valued("eval", "CODE", "Code to run, in order with the files")
                .short('e')
                .action(ArgAction::Append)
                .allow_hyphen_values(true),
            valued(
                "each",
                "CODE",
                "Then run CODE on each line of standard input, pushed as a text",
            )
            .allow_hyphen_values(true),
            valued(
                "format",
                "FORMAT",
                "How to print the stack [default: pretty on a terminal, else plain]",
            )
            .value_parser(["plain", "pretty", "latex", "json"]),
            flag("numeric", "Print results as decimals").short('n'),
            valued("digits", "N", "Print results as decimals of N significant digits")
                .value_parser(value_parser!(u32).range(1..=Limit::Digits.most() as i64)),
            valued("session", "FILE", "Start from this session, and save back to it")
                .value_parser(value_parser!(PathBuf)),
            flag("keep-going", "Go on after a line that fails"),
            valued("timeout", "SECONDS", "Stop a line that takes longer").value_parser(seconds),
            flag("ascii", "Draw without Unicode"),
            flag("man", "Print the manual page, in roff").exclusive(true),
            valued("completions", "SHELL", "Print the completions for a shell")
                .value_parser(value_parser!(Shell))
                .exclusive(true),
        ])
}

/// The manual page or the completions, if one is asked for.
fn self_description(matches: &ArgMatches) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    match matches.get_one::<Shell>("completions") {
        Some(&shell) => clap_complete::generate(shell, &mut command(), "klad", &mut text),
        None if matches.get_flag("man") => {
            clap_mangen::Man::new(command()).render(&mut text).ok()?
        }
        None => return None,
    }
    Some(text)
}

fn placed<'a, T: Clone + Send + Sync + 'static>(
    matches: &'a ArgMatches,
    name: &str,
) -> impl Iterator<Item = (usize, T)> + 'a {
    matches
        .indices_of(name)
        .into_iter()
        .flatten()
        .zip(matches.get_many::<T>(name).into_iter().flatten().cloned())
}

impl Options {
    /// Reads the program's arguments. A wrong call ends the program with status 2, and a call for help with 0.
    pub fn from_arguments() -> Self {
        // Without arguments, building the parser would only slow the start.
        if std::env::args_os().len() == 1 {
            return Self::default();
        }
        let matches =
            command().get_matches_from(super::line::shielded(std::env::args_os(), &command()));
        if let Some(text) = self_description(&matches) {
            // A closed pipe ends it quietly.
            let _ = std::io::stdout().write_all(&text);
            std::process::exit(0);
        }
        let given = super::line::sources(placed(&matches, "file").collect());
        let given = given
            .unwrap_or_else(|message| command().error(ErrorKind::InvalidValue, message).exit());
        let code = placed(&matches, "eval").map(|(place, code)| (place, Source::Code(code)));
        let mut sources: Vec<_> = given.into_iter().chain(code).collect();
        sources.sort_by_key(|(place, _)| *place);
        let layout = match matches.get_one::<String>("format").map(String::as_str) {
            Some("pretty") => Layout::Pretty,
            Some("latex") => Layout::Latex,
            Some("json") => Layout::Json,
            Some(_) => Layout::Plain,
            None => Layout::default(),
        };
        Self {
            sources: sources.into_iter().map(|(_, source)| source).collect(),
            each: matches.get_one("each").cloned(),
            layout,
            decimals: matches.get_flag("numeric") || matches.contains_id("digits"),
            digits: matches.get_one("digits").copied(),
            session: matches.get_one("session").cloned(),
            keep_going: matches.get_flag("keep-going"),
            timeout: matches.get_one("timeout").copied(),
            ascii: matches.get_flag("ascii"),
        }
    }

    /// A dumb terminal gets a plain prompt.
    pub fn wants_screen(&self) -> bool {
        self.is_interactive() && std::env::var_os("TERM").is_none_or(|kind| kind != "dumb")
    }

    pub fn is_interactive(&self) -> bool {
        self.sources.is_empty()
            && self.each.is_none()
            && std::io::stdin().is_terminal()
            && std::io::stdout().is_terminal()
    }
}
