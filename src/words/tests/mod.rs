//! What holds for every word in the registry.

#[cfg(target_os = "linux")]
mod polls;
mod reference;
mod robustness;

use std::path::Path;

use super::REGISTRY;
use crate::machine::{Role, Word};
use crate::testing::{Calculator, check, on_deep_stack};

/// Puts the files that an example names into `folder`.
fn confined(example: &str, folder: &Path) -> String {
    let mut pieces: Vec<String> = example.split('"').map(String::from).collect();
    for place in (1..pieces.len().saturating_sub(1)).step_by(2) {
        let next_word =
            pieces[place + 1].split_whitespace().find(|it| *it != "1").unwrap_or_default();
        if [
            "import",
            "importdata",
            "importsheet",
            "importgraph",
            "export",
            "load",
            "save",
            "restore",
        ]
        .contains(&next_word)
        {
            pieces[place] = folder.join(&pieces[place]).display().to_string().replace('\\', "/");
        }
    }
    pieces.join("\"")
}

#[test]
fn every_example_gives_its_result() {
    let folder = tempfile::tempdir().unwrap();
    let examples = REGISTRY.words().flat_map(|word| word.examples);
    let examples: Vec<(String, &str)> =
        examples.map(|(input, output)| (confined(input, folder.path()), *output)).collect();
    check(&examples.iter().map(|(input, output)| (input.as_str(), *output)).collect::<Vec<_>>());
}

#[test]
fn every_word_has_help_an_example_and_one_arity() {
    for word in REGISTRY.words() {
        let entry = REGISTRY.find(word.name.into()).unwrap();
        assert!(
            !word.help.is_empty() && !word.help.ends_with('.') && !word.examples.is_empty(),
            "{}",
            word.name
        );
        assert!(
            word.overloads.iter().all(|overload| overload.parameters.len() == entry.arity),
            "{}",
            word.name
        );
        assert!(
            word.spellings()
                .all(|spelling| REGISTRY.find(spelling.into()).unwrap().name == entry.name),
            "{}",
            word.name
        );
    }
}

#[test]
fn help_finds_every_word_by_plain_words() {
    for word in REGISTRY.words() {
        let entry = REGISTRY.find(word.name.into()).unwrap();
        let has_terms = |word: &&Word| !word.topics.is_empty() || !word.synonyms.is_empty();
        assert!(entry.records.iter().any(has_terms), "`{}` needs `.topics(…)`", word.name);
        for synonym in word.each_synonym() {
            assert_eq!(REGISTRY.synonym(synonym.into()), Some(word.name), "{synonym}");
        }
    }
    check(&[
        ("\"differentiate\" help", "~diff: "),
        ("'substitute' help", "~subst: "),
        ("\"area under a curve\" help", "~integrate "),
    ]);
}

/// Scripts of the first release may use any other name as a symbol.
#[test]
fn new_words_take_no_symbols_away() {
    const UNKNOWNS: &str = "date rate mode step si ci ei alpha beta gamma delta epsilon zeta eta \
        theta iota kappa lambda mu nu xi omicron rho sigma tau upsilon phi chi psi omega";
    let released: Vec<&str> = include_str!("released.txt").split_whitespace().collect();
    for name in &released {
        assert!(REGISTRY.find((*name).into()).is_some_and(|entry| !entry.is_added()), "{name}");
    }
    let is_new = |name: &&str| !released.contains(name) && crate::syntax::is_name(name);
    for name in REGISTRY.words().flat_map(Word::spellings).filter(is_new) {
        assert!(REGISTRY.find(name.into()).unwrap().is_added(), "`{name}` needs `.added()`");
        let is_unknown = UNKNOWNS.split(' ').any(|unknown| unknown.eq_ignore_ascii_case(name));
        assert!(name.chars().count() > 1 && !is_unknown, "`{name}` may only be in `.called(…)`");
    }
}

/// Each computing word needs an example in which it is the last to compute, and `why` must have something to say there.
#[test]
fn every_computing_word_says_why() {
    let silent = on_deep_stack(|| {
        let folder = tempfile::tempdir().unwrap();
        let explains = |name: &str, input: &str| {
            let calculator = Calculator::after(&confined(input, folder.path()));
            let machine = &calculator.session.machine;
            (machine.memory.last_word() == Some(name.into()))
                .then(|| !machine.why().unwrap().parts.is_empty())
        };
        let is_silent = |word: &&Word| {
            let verdicts: Vec<bool> =
                word.examples.iter().filter_map(|(input, _)| explains(word.name, input)).collect();
            verdicts.is_empty() || verdicts.contains(&false)
        };
        REGISTRY
            .words()
            .filter(|word| word.role == Role::Computes)
            .filter(is_silent)
            .map(|word| word.name)
            .collect::<Vec<_>>()
    });
    assert_eq!(silent, [""; 0]);
}
