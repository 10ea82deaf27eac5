//! Transactions, undo, and files.

use std::fs;

use super::store::Store;
use super::{library, schema};
use crate::testing::{Calculator, check};

#[test]
fn a_failed_line_changes_nothing() {
    for failing in [
        "clear 9 'a' sto hex 1 0 /",
        "undo undo 7 1 0 /",
        "5 undo redo drop drop drop drop drop",
        "'a' purge swap '(1'",
    ] {
        let mut calculator = Calculator::after("1 2\n3 'a' sto\n4");
        assert!(calculator.session.run(failing).is_err());
        calculator.session.run("undo\nredo\na").unwrap();
        assert_eq!(calculator.output(), "1  2  4  3", "after {failing}");
    }
}

#[test]
fn undo_takes_back_lines() {
    check(&[
        ("1\n2\n3\nundo undo", "1"),
        ("1 'a' sto\n2 'a' sto deg\nundo\na 1 atan", "1  'pi/4'"),
        ("1 2\n+\nundo *\nundo", "1  2"),
        ("1\nundo\n2\nredo", "!nothing to redo"),
        ("undo", "!nothing to undo"),
    ]);
}

#[test]
fn every_format_opens() {
    let versions = [
        (
            include_str!("../../tests/sessions/version-1.ron"),
            "f(2) a",
            include_str!("../../tests/sessions/version-1.txt"),
        ),
        (
            include_str!("../../tests/sessions/version-2.ron"),
            "k 4 subst assumptions sqrt(a^2)",
            include_str!("../../tests/sessions/version-2.txt"),
        ),
    ];
    for (file, line, expected) in versions {
        let mut calculator = Calculator::new();
        schema::read(file, &mut calculator.session.machine).unwrap();
        calculator.session.run(line).unwrap();
        let printed: Vec<String> =
            calculator.stack().iter().map(|object| calculator.plain(object) + "\n").collect();
        assert_eq!(printed.concat(), expected);
    }
}

#[test]
fn damage_anywhere_gives_an_error_or_a_session() {
    let text = include_str!("../../tests/sessions/version-1.ron");
    let mut refused = 0;
    for at in
        (0..text.len()).filter(|&at| text.is_char_boundary(at) && text.is_char_boundary(at + 1))
    {
        let mut calculator = Calculator::after("42");
        if schema::read(
            &format!("{}9{}", &text[..at], &text[at + 1..]),
            &mut calculator.session.machine,
        )
        .is_err()
        {
            assert_eq!(calculator.output(), "42");
            refused += 1;
        }
    }
    assert!(refused > text.len() / 2);
}

#[test]
fn a_damaged_or_newer_file_is_reported_and_kept() {
    for (content, complaint) in
        [("(version: 1, sta", "damaged"), ("(version: 99, other: [1])", "newer")]
    {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("session.ron");
        fs::write(&path, content).unwrap();
        let mut calculator = Calculator::after("7");
        let opened = Store::open_for_screen(Some(path.clone()), &mut calculator.session);
        opened.store.unwrap().save(&calculator.session).unwrap();
        assert!(opened.notices[0].contains(complaint), "{:?}", opened.notices);
        assert_eq!(fs::read_to_string(&path).unwrap(), content);
        assert!(folder.path().join("session-2.ron").exists());
    }
}

#[test]
fn two_copies_keep_their_own_work() {
    let folder = tempfile::tempdir().unwrap();
    let open = |code: &str| {
        let mut calculator = Calculator::new();
        let store = Store::open_for_screen(
            Some(folder.path().join("session.ron")),
            &mut calculator.session,
        )
        .store
        .unwrap();
        calculator.session.run(code).unwrap();
        store.save(&calculator.session).unwrap();
        (store, calculator.output())
    };
    drop((open("1"), open("2")));
    let (first, second) = (open(""), open(""));
    assert_eq!((first.1.as_str(), second.1.as_str()), ("1", "1  2"));
}

#[test]
fn the_work_of_a_second_screen_is_offered_once_and_stays_in_the_history() {
    let folder = tempfile::tempdir().unwrap();
    let open = || {
        let (mut calculator, path) = (Calculator::new(), folder.path().join("session.ron"));
        let opened = Store::open_for_screen(Some(path), &mut calculator.session);
        (calculator, opened.store.unwrap(), opened.notices.concat())
    };
    let work = |(calculator, store, _): &mut (Calculator, Store, String), code: &str| {
        calculator.session.run(code).unwrap();
        store.save(&calculator.session).unwrap();
    };
    let (mut first, mut second, mut third) = (open(), open(), open());
    work(&mut third, "3");
    work(&mut second, "2");
    work(&mut first, "1");
    drop((first, third));
    let mut next = open();
    assert!(next.2.contains("session-3.ron") && !next.2.contains("session-2.ron"), "{}", next.2);
    work(&mut next, "");
    drop((next, second));
    let mut last = open();
    assert!(last.2.contains("session-2.ron") && !last.2.contains("session-3.ron"), "{}", last.2);
    for (line, stack) in last.0.session.history.clone().iter().zip(["3", "2"]) {
        work(&mut last, line);
        assert_eq!(last.0.output(), stack);
    }
    assert_eq!(last.0.output(), "2");
}

#[test]
fn a_library_yields_to_saved_work_and_can_still_be_changed() {
    let folder = tempfile::tempdir().unwrap();
    let start = |library: &str, code: &str| {
        fs::write(folder.path().join("mine.klad"), library).unwrap();
        let (mut calculator, path) = (Calculator::new(), folder.path().join("session.ron"));
        let store = Store::open_for_screen(Some(path), &mut calculator.session).store.unwrap();
        let remarks = library::load_folder(folder.path(), &mut calculator.session);
        calculator.session.run(code).unwrap();
        store.save(&calculator.session).unwrap();
        (calculator.output(), remarks.concat())
    };
    assert_eq!(start("1 'a' sto 2 'b' sto", "a b 7 'a' sto"), ("1  2".into(), String::new()));
    let (stack, remark) = start("3 'a' sto a 1 + 'b' sto", "clear a b 'a' purge");
    assert!(
        stack == "7  4" && remark.contains("`a`") && !remark.contains("`b`"),
        "{stack} {remark}"
    );
    assert_eq!(start("5 'a' sto", "clear a b 'sin(1)'").0, "5  'b'  'sin(1)'");
    // A formula keeps its value when the library changes the unit of angles.
    assert!(start("deg", "num").0.ends_with("0.841470984808"));
}
