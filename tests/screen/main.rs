//! Drives the screen as a user would, with the bytes that real keys and a real mouse send.
#![cfg(unix)]

mod handling;
mod system;
mod terminal;
mod typing;

use std::sync::Arc;
use std::time::Duration;

use terminal::*;

const ENDLESS: &str = "while true repeat end";

#[test]
fn the_editor_draws_rotates_and_pushes() {
    let mut klad = Klad::start();
    klad.line("formula").send("1/2+").draws(&["  1", "─────", "2 + □"]);
    klad.send("theta").send(RIGHT).send("<=sqrt").shows("2 + θ").shows("≤ √□");
    klad.send("\r")
        .shows("something is missing here")
        .send("y\r")
        .draws(&["1: ───── ≤ √y", "   2 + θ"]);
    klad.line("formula").send("\x14a+b-c*2").draws(&["      -", "  ┌───┴───┐", "  +       ·"]);
    klad.send(",d").shows("a + b - c·2, d").draws(&["     ,", "┌────┴────┐", "-         d"]);
    klad.escape_from("new formula").lacks("2:").shows("› '(a + b - c*2, d)'").send("\x15");
    klad.line("formula").send("forall").shows("∀□ : □").send("x\tx=x\r").shows("1: ∀x : x = x");
    klad.line("formula").send("[1,2;3\t4\r").shows("⎣ 3  4 ⎦").line("type").shows("1: Matrix");
}

#[test]
fn the_editor_takes_clicks_selections_objects_and_pastes() {
    let mut klad = Klad::start();
    klad.line("77 'p + q*r'").shows("1: p + q·r").send(F2).shows("edit 1");
    klad.click(0, "·r").send("^2").draws(&["     2", "p + q ·r"]).send("\x1a\x1a").shows("p + q·r");
    klad.send(END).send("*").paste("2 + 3").shows("p + q·r·(2 + 3)");
    klad.send(SHIFT_UP).send("\x17").shows("apply to this part").line("eval").shows("p + q·r·5");
    klad.send("-\x0f").shows("insert from the stack").send(DOWN).send("\r").shows("p + q·r·5 - 77");
    klad.send(SHIFT_UP)
        .send("\x18")
        .shows("5 - □")
        .send("\x16+\x16\r")
        .shows("1: p + q·r·5 - 77 + 77");
    klad.line("edit").send("+z").escape_from("+ z").shows("1: p + q·r·5 - 77 + 77");
    klad.send("\x1a")
        .lacks("77 +")
        .send(F2)
        .shows("Kladblok  edit 1")
        .drag("q·", "r")
        .send("z\r")
        .shows("1: p + z");
}

#[test]
fn texts_open_in_the_text_editor() {
    Klad::start()
        .line("\"one\" edit")
        .send("\rtwo")
        .draws(&["one", "two"])
        .send("\x13")
        .shows(r#"1: "one\ntwo""#);
}

#[test]
fn a_right_click_opens_the_menu_of_a_level() {
    let mut klad = Klad::start();
    klad.line("360 1/3").click(2, "2: 360");
    for entry in ["factor", "why", "edit", "view"] {
        klad.shows(entry);
    }
    klad.send("totie").shows("runs: totient  on level 2").click(0, "totient");
    klad.shows("2: 96").shows("ran: totient  on level 2");
    klad.send(UP).line("").line("latex");
    klad.until("OSC 52", |_, bytes| {
        String::from_utf8_lossy(bytes).contains("\x1b]52;c;XGZyYWN7MX17M30=\x1b\\")
    });
    klad.line("'y^3+a'")
        .send(UP)
        .line("")
        .line("diff .")
        .shows("needs")
        .line("y")
        .shows("ran: 'y' diff")
        .shows("3·y");
}

#[test]
fn the_prompt_has_readline_keys_history_and_completion() {
    let mut klad = Klad::start();
    klad.shows("Three things").send("5 junk\x177 x\x7fy\x08\x011\x05*\r").shows("1: 105");
    klad.send("\r")
        .shows("2: 105")
        .send("+")
        .shows("1: 210")
        .send("\x1a")
        .shows("2: 105")
        .send("\x19")
        .shows("1: 210");
    klad.send("nextpr\t").shows("› nextprime").send("\r").shows("1: 211");
    klad.send("14 gc\t")
        .shows("› 14 gcd")
        .send("\x15dro\t")
        .shows("a b --")
        .escape_from("a b --")
        .send("\x03");
    klad.send("\x10")
        .shows("› nextprime")
        .send("\x15\x1215")
        .shows("history")
        .send("\r")
        .shows("› 15 7 *")
        .send("\x15");
    klad.paste("1000\r\n1 +").shows("› 1000").lacks(": 1001").send("\r").shows("1: 1001");
    klad.line("[1,").shows("still open").line("2]").shows("1: [1, 2]");
    klad.line("1 0 /").shows("division by zero").shows("› 1 0 /").send("\x03");
    klad.line("42 'answer' sto").shows("answer 42").send(F4).lacks("answer 42");
}

#[test]
fn the_line_is_previewed_without_effects() {
    let mut klad = Klad::start();
    // A preview is given up when the machine is busy, and each key asks anew.
    let mut previews = |line: &str, text: &str| {
        klad.send("\x15").send(line);
        (0..300).any(|_| {
            klad.send(" ").comes_within(Duration::from_millis(100), |screen, _| {
                screen.contents().contains(text)
            })
        })
    };
    assert!(previews("6 7 *", "= 42") && previews("'x/(y+", "y + □"));
    klad.send("\x155 \"preview.txt\" export")
        .shows("export")
        .send(" 6")
        .shows("export 6")
        .send("\x03\x04")
        .status();
    assert!(!klad.home.path().join("preview.txt").exists());
}

#[test]
fn help_is_searched_and_its_examples_run() {
    let mut klad = Klad::start();
    klad.send(F1)
        .shows("RPN calculator")
        .send("exchange the top")
        .shows("> 1 2 swap")
        .send("\r")
        .draws(&["2: 2", "1: 1"]);
    klad.line("clear").click(0, "2 sqrt 8 sqrt +").shows("3·√2");
}

#[test]
fn large_objects_are_shortened_and_scroll() {
    let mut klad = Klad::start();
    klad.line("10^4000 7 +").shows("4,001 digits").send(F3).shows("lines 1 to 21 of 52");
    klad.send(END).shows("lines 32 to 52 of 52").shows("0007").send("q").shows("4,001 digits");
    klad.line("commands").shows("output").escape_from("output");
}

#[test]
fn why_is_a_page_whose_words_lead_to_help() {
    let mut klad = Klad::start();
    klad.line("91 isprime why")
        .shows("isprime(91) gives false")
        .send(F3)
        .shows("Kladblok  why")
        .send("q");
    klad.line("'x^3' 'x' diff why view")
        .shows("power rule")
        .send("\t\r")
        .shows("Kladblok  help")
        .shows("› power rule")
        .escape_from("Kladblok  help")
        .send("q");
    klad.line("clear isprime(x) why view")
        .click(0, "isprime`")
        .shows("Whether an integer is prime");
    klad.escape_from("Whether an integer").shows("view 1: explanation");
}

#[test]
fn a_film_steps_and_plays() {
    let mut klad = Klad::start();
    klad.line("3 path 1 dfs why")
        .shows("frame 1 of 3")
        .send(RIGHT)
        .shows("frame 2 of 3")
        .send(LEFT)
        .shows("frame 1 of 3");
    klad.send(" ").shows("frame 3 of 3").shows("Space play");
}

#[test]
fn a_view_of_its_own_gets_the_keys() {
    let mut klad = Klad::start();
    klad.line("3 path view")
        .shows("view 1: graph")
        .send("a\r")
        .lacks("view 1: graph")
        .line("order")
        .shows("1: 4");
    klad.line("<< 20 22 + >> debug").shows("debug").escape_from("Kladblok  debug");
}

#[test]
fn work_can_be_interrupted_and_ctrl_c_never_quits() {
    let mut klad = Klad::start();
    klad.line("11 22")
        .line(&format!("drop {ENDLESS}"))
        .escape_from("working")
        .shows("interrupted")
        .draws(&["2: 11", "1: 22"]);
    klad.send("\r")
        .shows("working")
        .send("\x03")
        .shows("interrupted")
        .send("\x03\x03\x03+")
        .shows("1: 33");
    klad.line(&format!("1 4 seq << if 3 == then {ENDLESS} end 0 >> map"))
        .escape_from("50%")
        .shows("interrupted")
        .send("\x03");
    assert_eq!(klad.line("exit").gives_back_the_terminal().status(), 0);
}

#[test]
fn any_window_and_wide_characters_work() {
    let mut klad = Klad::start();
    klad.send("\"世界")
        .until("the cursor", |screen, _| screen.cursor_position() == (22, 8))
        .send(LEFT)
        .send("x");
    klad.send(END).line("\"").shows("1: \"世x界\"");
    klad.resize(2, 2)
        .line("5")
        .resize(20, 6)
        .shows("1: 5")
        .resize(150, 50)
        .until("the prompt", |screen, _| screen.cursor_position() == (48, 3));
    assert_eq!(klad.send("\x04").gives_back_the_terminal().status(), 0);
}

#[test]
fn a_burst_of_keys_is_read_to_its_end() {
    Klad::start().line(&format!("0 {}", "1 + ".repeat(700))).shows("1: 700");
}

#[test]
fn ascii_and_no_colour_are_obeyed() {
    let mut klad = Klad::start_with(&["--ascii"], &[("NO_COLOR", "1")]);
    klad.line("1 'v' sto 2 sqrt 3 / 10^400")
        .shows("401 digits")
        .send(UP)
        .line("")
        .escape_from("copy as text");
    klad.line("formula")
        .send("\x14int")
        .shows("int")
        .send("\x03\x03")
        .send(F1)
        .escape_from("Getting")
        .line("0 /")
        .shows("zero");
    let bytes = klad.bytes();
    assert!(bytes.is_ascii() && !String::from_utf8_lossy(&bytes).contains("38;5"));
    assert!(String::from_utf8_lossy(&Klad::start().bytes()).contains("38;5"));
}

#[test]
fn a_signal_gives_the_terminal_back() {
    assert_eq!(
        Klad::start()
            .line(ENDLESS)
            .shows("working")
            .signal("TERM")
            .gives_back_the_terminal()
            .status(),
        143
    );
}

#[test]
fn a_restart_after_a_kill_finds_the_stack_whole() {
    let mut klad = Klad::start();
    klad.line("3 'k' sto 'x^2' 2/3")
        .line("1234")
        .shows("1: 1234")
        .lacks("saving")
        .signal("KILL")
        .status();
    Klad::start_in(klad.home.clone(), &[], &[])
        .shows("1: 1234")
        .shows("3: x")
        .shows("k 3")
        .send("\x10")
        .shows("› 1234");
}

#[test]
#[cfg(target_os = "linux")]
fn the_library_is_loaded_at_the_start() {
    let home = Arc::new(tempfile::tempdir().unwrap());
    Klad::write_file(
        home.path(),
        ".config/kladblok/a.klad",
        "# Times ten\n<< 10 * >> 'tenfold' sto",
    );
    Klad::write_file(home.path(), ".config/kladblok/b.klad", "1 0 /");
    Klad::start_in(home, &[], &[])
        .shows("b.klad was not loaded")
        .line("7 tenf\t")
        .shows("1: 70")
        .send(F1)
        .send("tenf")
        .shows("Times ten");
}

#[test]
#[cfg(target_os = "linux")]
fn an_idle_screen_never_wakes() {
    let mut klad = Klad::start();
    klad.line("1 2 +").shows("1: 3").lacks("saving");
    let switches = || -> Vec<String> {
        let threads =
            std::fs::read_dir(format!("/proc/{}/task", klad.process())).unwrap().flatten();
        let status: String = threads
            .filter_map(|thread| std::fs::read_to_string(thread.path().join("status")).ok())
            .collect();
        status.lines().filter(|line| line.contains("ctxt_switches")).map(String::from).collect()
    };
    let is_still = |_| {
        let before = switches();
        std::thread::sleep(Duration::from_millis(1_100));
        switches() == before
    };
    assert!((0..10).any(is_still));
}
