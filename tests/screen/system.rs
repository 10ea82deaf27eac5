//! Job control, terminals that close or can do little, and the files of the screen.

use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::sync::Arc;
use std::time::Duration;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::ENDLESS;
use super::terminal::*;

fn eventually(mut holds: impl FnMut() -> bool) -> bool {
    (0..3_000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        holds()
    })
}

#[test]
#[cfg(target_os = "linux")]
fn suspending_gives_the_terminal_back_until_it_goes_on() {
    let mut klad = Klad::start();
    klad.line("6 7 *").shows("1: 42").signal("TSTP");
    klad.until("the usual screen", |screen, _| !screen.alternate_screen());
    let state = format!("/proc/{}/stat", klad.process());
    assert!(eventually(|| std::fs::read_to_string(&state).unwrap().contains(") T ")));
    assert!(!klad.is_raw());
    klad.signal("CONT").shows("1: 42").line("1 +").shows("1: 43");
    assert!(klad.is_raw() && klad.screen().alternate_screen());
    klad.signal("TERM").gives_back_the_terminal();
}

/// A terminal that is not the program's controlling one sends no SIGHUP.
#[test]
#[cfg(target_os = "linux")]
fn a_terminal_that_closes_silently_ends_the_program() {
    let (home, pty) =
        (tempfile::tempdir().unwrap(), native_pty_system().openpty(PtySize::default()));
    let (pty, mut command) = (pty.unwrap(), CommandBuilder::new(env!("CARGO_BIN_EXE_klad")));
    command.env_clear();
    command.env("HOME", home.path());
    command.set_controlling_tty(false);
    let mut child = pty.slave.spawn_command(command).unwrap();
    let (mut reader, mut seen) = (pty.master.try_clone_reader().unwrap(), Vec::new());
    while !seen.ends_with(b"help") {
        reader.read_exact(std::slice::from_mut(seen.push_mut(0))).unwrap();
    }
    drop((reader, pty));
    let has_ended = eventually(|| child.try_wait().unwrap().is_some());
    let _ = child.kill();
    assert!(has_ended && !home.path().join(".local/state/kladblok/.session.ron.lock").exists());
}

#[test]
fn a_dumb_terminal_gets_a_plain_prompt_on_the_same_session() {
    let mut klad = Klad::start_with(&[], &[("TERM", "dumb")]);
    klad.line("2 + 3").shows("1: 5").line("0 /").shows("division by zero");
    klad.line("(10 *").shows("... ").line("7)").draws(&["2: 5", "1: 70"]);
    klad.line(&format!("111 3 * print {ENDLESS}")).shows("333").send("\x03").shows("interrupted");
    assert_eq!(klad.line("+").shows("1: 75").send("\x04").status(), 0);
    assert!(!klad.bytes().contains(&0x1b));
    Klad::start_in(klad.home.clone(), &[], &[]).shows("1: 75");
}

#[test]
#[cfg(target_os = "linux")]
fn the_session_is_private_and_a_flag_wins_over_the_library() {
    let home = Arc::new(tempfile::tempdir().unwrap());
    Klad::write_file(home.path(), ".config/kladblok/a.klad", "30 digits");
    Klad::write_file(home.path(), ".local/state/kladblok/session.ron", "");
    let mut klad = Klad::start_in(home.clone(), &["--digits", "5"], &[]);
    klad.line("pi num").shows("1: 3.1416").lacks("saving").lacks("damaged");
    for path in [".local/state/kladblok", ".local/state/kladblok/session.ron"] {
        assert_eq!(home.path().join(path).metadata().unwrap().permissions().mode() & 0o77, 0);
    }
}
