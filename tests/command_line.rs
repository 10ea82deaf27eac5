//! Drives the built program as a script would.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

fn klad(arguments: &[&str], input: &[u8]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_klad"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The program need not read its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

#[test]
fn sources_run_in_the_order_given() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("two.klad");
    fs::write(&file, b"\xff\xfe2\x00\r\x00\n\x00").unwrap();
    assert_eq!(klad(&[], b"2 3 +").out, "5\n");
    assert_eq!(
        klad(&["-e", "-1", file.to_str().unwrap(), "-", "-e", "4"], b"3").out,
        "-1\n2\n3\n4\n"
    );
    assert_eq!(klad(&["-e", "1"], b"2").out, "1\n");
}

#[test]
fn an_error_names_its_place() {
    let run = klad(&[], b"1\n2 0 / 5\n3");
    assert_eq!((run.status, run.out.as_str()), (1, ""));
    assert_eq!(run.err, "<stdin>:2:5: error: `/`: division by zero\n  2 0 / 5\n      ^\n");
    let run = klad(&["--keep-going"], b"1\n2 0 / 5\n(4))\n3");
    assert_eq!((run.status, run.out.as_str()), (1, "1\n3\n"));
    assert_eq!(klad(&["--format", "fancy"], b"").status, 2);
}

#[test]
fn a_near_miss_is_a_warning() {
    let run = klad(&["-e", "2 sqtr"], b"");
    assert_eq!((run.status, run.out.as_str()), (0, "2\n'sqtr'\n"));
    assert!(run.err.contains("`sqrt`"), "{run:?}");
}

#[test]
fn formats_and_decimals() {
    let printed = |flags: &[&str]| klad(flags, b"1/3").out;
    assert_eq!(printed(&["--format", "json"]), "{\"type\": \"rational\", \"text\": \"1/3\"}\n");
    assert_eq!(printed(&["--format", "latex"]), "\\frac{1}{3}\n");
    assert_eq!(printed(&["--format", "pretty"]), "   1\n1: ─  ≈ 0.333333333333\n   3\n");
    assert!(printed(&["--format", "pretty", "--ascii"]).is_ascii());
    assert_eq!(printed(&["-n"]), "0.333333333333\n");
    assert_eq!(printed(&["--digits", "3"]), "0.333\n");
}

#[test]
fn it_describes_itself() {
    assert!(klad(&["--man"], b"").out.contains(".TH klad 1"));
    assert!(klad(&["--completions", "bash"], b"").out.contains("--keep-going"));
    assert!(klad(&["--help"], b"").out.contains("Examples:"));
}

#[test]
fn each_filters_lines() {
    assert_eq!(klad(&["-e", "10 'k' sto", "--each", "eval k *"], b"1\r\n2+3\n").out, "10\n50\n");
    let run = klad(&["--each", "eval inv"], b"2\n0\n4\n");
    assert_eq!((run.status, run.out.as_str()), (1, "1/2\n"));
    assert!(run.err.contains("line 2 of the input"), "{run:?}");
}

#[test]
fn a_session_file_carries_work_over() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("work.ron");
    let run = |code| klad(&["--session", file.to_str().unwrap(), "-e", code], b"");
    run("5 'a' sto 2.0 sqrt");
    assert_eq!(run("1 0 /").status, 1);
    assert_eq!(run("a *").out, "7.07106781187\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_timeout_stops_a_line() {
    let run = klad(&["--timeout", "0.2", "--keep-going"], b"1\n(2^521-1)*(2^607-1) factor\n2");
    assert_eq!((run.status, run.out.as_str()), (1, "1\n2\n"));
    assert!(run.err.contains("timeout"), "{run:?}");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_klad"));
    let mut child = command
        .args(["-e", "10^200000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_an_error() {
    let capped = "ulimit -v 800000 && exec \"$0\" --keep-going -e 7 -e '10^90000 while 1 repeat dup 1 + end' -e '1 +'";
    let output =
        Command::new("sh").args(["-c", capped, env!("CARGO_BIN_EXE_klad")]).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("not enough memory"), "{output:?}");
    assert_eq!((output.status.code(), output.stdout.as_slice()), (Some(1), b"8\n".as_slice()));
}

/// A cap on the size of files kills the program in the middle of a write; with its signal ignored, it is a full disk.
#[test]
#[cfg(unix)]
fn a_save_that_is_cut_short_leaves_the_old_session() {
    let folder = tempfile::tempdir().unwrap();
    let session = folder.path().join("work.ron").display().to_string();
    assert_eq!(klad(&["--session", &session, "-e", "42"], b"").out, "42\n");
    for (signal, status) in [("trap - XFSZ", None), ("trap '' XFSZ", Some(1))] {
        let script =
            format!("{signal}; ulimit -c 0; ulimit -f 8; exec \"$0\" --session \"$1\" -e 10^99999");
        let output = Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_klad"), &session])
            .output()
            .unwrap();
        assert_eq!(output.status.code(), status, "{output:?}");
        assert_eq!(klad(&["--session", &session], b"").out, "42\n");
    }
}

#[test]
fn arguments_that_name_no_file_are_one_line() {
    let lines: [(&[&str], &str); 7] = [
        (&["2+3"], "5\n"),
        (&["solve x^2 = 4"], "{-2, 2}\n"),
        (&["9", "-", "6", "/", "3"], "7\n"),
        (&["-2+3"], "1\n"),
        (&["-n", "sqrt", "2"], "1.41421356237\n"),
        (&["3", "-4", "+"], "-1\n"),
        (&["-e", "-1", "ans + 2", "-e5", "-e", "1 + 3"], "-1\n1\n6\n3\n"),
    ];
    for (arguments, out) in lines {
        let run = klad(arguments, b"");
        assert_eq!((run.out.as_str(), run.err.as_str()), (out, ""), "{arguments:?}");
    }
    for missing in ["hw1", "data2.txt"] {
        assert!(klad(&[missing], b"").err.contains("there is no file"), "{missing}");
    }
    assert!(klad(&["solve a*x = b for x"], b"").err.contains("`-e`"));
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("1");
    fs::write(&file, "4 'a' sto").unwrap();
    let file = file.to_str().unwrap();
    assert_eq!(klad(&[file, "a + 1"], b"").out, "5\n");
    // A shell puts file names in the place of a `*`.
    assert!(klad(&["2", file, "3"], b"").err.contains("quote the line"));
    for missing in ["missing", "missing2.klad"] {
        assert_eq!(klad(&[missing], b"").status, 2);
    }
}
