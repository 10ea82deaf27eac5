//! What writing does to files, and what becomes of a script's session.
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Command, Stdio};

const KLAD: &str = env!("CARGO_BIN_EXE_klad");
const NOBODY: u32 = 65_534;

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn mode(&self, name: &str) -> u32 {
        fs::metadata(self.path(name)).unwrap().mode() & 0o777
    }

    fn set_mode(&self, name: &str, mode: u32) {
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    /// A line for the shell, in which `klad` is the program.
    fn shell(&self, line: &str) -> Command {
        let mut command = Command::new("sh");
        let script = format!("umask 022; klad() {{ \"$0\" \"$@\"; }}; {line}");
        command.args(["-c", &script, KLAD]).current_dir(self.0.path());
        command
    }

    /// All that the line prints.
    fn run(&self, line: &str) -> String {
        let output = self.shell(line).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    }
}

#[test]
fn writing_keeps_links_and_modes_and_leaves_no_draft() {
    let folder = Folder::with(&[("a.txt", "a longer old text"), ("b.txt", "old")]);
    fs::hard_link(folder.path("a.txt"), folder.path("twin.txt")).unwrap();
    fs::create_dir(folder.path("inner")).unwrap();
    symlink("../end.txt", folder.path("inner/middle.txt")).unwrap();
    symlink("inner/middle.txt", folder.path("link.txt")).unwrap();
    folder.set_mode("b.txt", 0o640);
    let long = "n".repeat(251) + ".txt";
    for name in ["a.txt", "b.txt", "link.txt", &long] {
        assert_eq!(folder.run(&format!(r#"klad -e '"new" "{name}" export'"#)), "");
    }
    for name in ["twin.txt", "b.txt", "end.txt", &long] {
        assert_eq!(folder.text(name).trim(), "new", "{name}");
    }
    assert!(folder.path("link.txt").is_symlink());
    assert_eq!((folder.mode("b.txt"), folder.mode("end.txt")), (0o640, 0o644));
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 7);
    symlink("loop.txt", folder.path("loop.txt")).unwrap();
    assert!(folder.run(r#"klad -e '1 "loop.txt" export'"#).contains("symbolic links"));
}

/// Only the superuser can give files away, so others test only a file that is read-only.
#[test]
fn writing_respects_the_owner() {
    let names = ["fixed.txt", "theirs.txt", "shared.txt", "given.txt"];
    let folder = Folder::with(&names.map(|name| (name, "old")));
    let export = |name: &str| format!(r#""new" "{name}" export"#);
    let owner = |name| fs::metadata(folder.path(name)).unwrap().uid();
    folder.set_mode("fixed.txt", 0o444);
    assert!(
        folder.run(&format!("klad -e '{}'", export("fixed.txt"))).contains("permission denied")
    );
    if owner("given.txt") != 0 || chown(folder.path("given.txt"), Some(NOBODY), None).is_err() {
        return;
    }
    folder.run(&format!("klad -e '{}' && cp \"$0\" klad", export("given.txt")));
    assert_eq!((owner("given.txt"), folder.text("given.txt").trim()), (NOBODY, "new"));
    for (name, mode) in [("", 0o777), ("theirs.txt", 0o644), ("shared.txt", 0o666)] {
        folder.set_mode(name, mode);
    }
    for (name, text) in [("theirs.txt", "old"), ("shared.txt", "new")] {
        let mut command = Command::new(folder.path("klad"));
        let run = command.args(["-e", &export(name)]).current_dir(folder.path("")).uid(NOBODY);
        assert_eq!(run.output().unwrap().status.success(), text == "new");
        assert_eq!((owner(name), folder.text(name).trim()), (0, text));
    }
}

#[test]
fn a_stream_is_added_to() {
    for (name, redirection) in [("/dev/stdout", ">>"), ("/dev/stderr", "2>>"), ("/dev/fd/5", "5>>")]
    {
        let folder = Folder::with(&[("log", "earlier\n")]);
        folder.run(&format!(r#"klad -e '"{name}" save' {redirection} log"#));
        assert!(folder.text("log").starts_with("earlier\n(\n"), "{name}: {}", folder.text("log"));
    }
    let folder = Folder::with(&[]);
    folder.run(r#"klad -e '1 print "/dev/stdout" save 2' > log"#);
    assert!(folder.text("log").starts_with("1\n(\n") && folder.text("log").ends_with(")\n2\n"));
}

#[test]
fn saving_overwrites_only_sessions_and_keeps_them_private() {
    let others = [("notes.txt", "a thesis"), ("other.ron", "(version: 2, name: \"x\")")];
    let folder = Folder::with(&[others[0], others[1], ("empty.ron", "")]);
    for (name, text) in others {
        assert!(folder.run(&format!(r#"klad -e '"{name}" save'"#)).contains("is not a session"));
        assert!(folder.run(&format!("klad --session {name} -e 1")).contains("damaged"));
        assert_eq!(folder.text(name), text);
    }
    assert_eq!(
        folder.run("klad --session empty.ron -e 1; klad --session empty.ron -e 2"),
        "1\n1\n2\n"
    );
    assert_eq!(folder.run(r#"klad --session a.ron -e '"b.ron" save "b.ron" save'"#), "");
    assert_eq!((folder.mode("a.ron"), folder.mode("b.ron")), (0o600, 0o600));
}

#[test]
fn a_filter_saves_its_variables_and_keeps_the_stack() {
    let folder = Folder::with(&[]);
    folder.run(r#"seq 4 | klad --session s.ron -e "77 0 't' sto" --each "eval t + 't' sto""#);
    assert_eq!(folder.run("klad --session s.ron -e t"), "77\n10\n");
}

#[test]
fn an_interrupted_script_saves_its_finished_lines() {
    let cases = [
        (
            "INT",
            2,
            r#"--keep-going -e "5 't' sto" -e "6 't' sto 1 print while 1 repeat end" -e "7 't' sto""#,
        ),
        ("TERM", 15, r#"--each "eval 't' sto 1""#),
    ];
    for (signal, number, arguments) in cases {
        let folder = Folder::with(&[]);
        let mut command = folder.shell(&format!("exec \"$0\" --session s.ron {arguments}"));
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        // The input stays open, so that the filter waits for more.
        let mut input = child.stdin.take().unwrap();
        input.write_all(b"5\n").unwrap();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        folder.run(&format!("kill -{signal} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
        assert_eq!(folder.run("klad --session s.ron -e t"), "5\n", "{signal}");
    }
}
