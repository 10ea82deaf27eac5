//! The benchmark of cancelling: every word on large input, and the longest time between two of its polls.
//!
//! `KLAD_WORDS` picks words and `KLAD_INPUTS` inputs, parted by commas. `KLAD_SIZE` is the size `n`, a million unless set.
//! The times are those of the processor, from Linux, in steps of some milliseconds.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::panic::Location;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::Duration;
use std::{env, fs, thread};

use super::robustness::harmless_words;
use crate::budget::{self, Cancel, fuse};
use crate::machine::Overload;
use crate::object::Object;
use crate::render::{self, Style};
use crate::testing::Calculator;

/// The large inputs. `r` is the square root of `n`.
const INPUTS: [(&str, &str); 27] = [
    ("integer", "3 2 n * ^ 2 +"),
    ("count", "n"),
    ("root of the count", "r"),
    ("fraction", "3 n ^ 2 + 2 n ^ /"),
    ("integers", "1 n seq << 7919 * 1000003 mod >> map"),
    ("fractions", "1 n 5 / seq << inv >> map"),
    ("decimals", "1 n seq << 7919 * 1000003 mod 0.01 * >> map [0] swap concat"),
    ("constants", "1 n 50 / seq << sqrt >> map"),
    ("set", "{} 1 n seq concat"),
    ("points", "1 n 10 / seq dup << 7919 * 1000003 mod >> map zip"),
    ("text", "1 n seq totext"),
    ("matrix", "r identity 2 *"),
    ("dense matrix", "r 3 / floor hilbert"),
    ("polynomial", "sum(1, n/20, k*x^k, k)"),
    ("equation", "sum(1, n/20, k*x^k, k) 1 ="),
    ("power", "x y + 1 + r ^"),
    ("statement", "1 n 100 / seq << x > >> map << and >> reduce"),
    ("sparse graph", "n 4 / path"),
    ("dense graph", "r 0.5 randomgraph"),
    ("permutation", "1 n seq reverse perm"),
    ("group", "r symmetric"),
    (
        "data set",
        "\"x,y\\n\" 1 n seq << dup 7919 * 1009 mod totext swap totext \",\" concat swap concat >> map \"\\n\" join concat \"data\" decode",
    ),
    ("quantities", "1 n 10 / seq << 7919 * 1000003 mod 1_m * >> map [0_m] swap concat"),
    ("dates", "1 n 10 / seq << 7919 * 100003 mod 1_d * date(\"2000-01-01\") + >> map"),
    ("distribution", "binomialdist(n, 1/3)"),
    ("bitmap", "r identity tobitmap"),
    ("sound", "440 n 44100 / tone"),
];

/// The other arguments are the first of these that fit.
const SMALL: &str = "x 7 0.5 'x |-> x' \"7\" (1, 2) [1 2] {1 2} [[1 2] [3 4]] [0..1] 'x = 1' 1_m 3 path perm([2, 1])";

/// Work is cancelled after this time, and its process is given up after a gap of `LONGEST`.
const ENOUGH: Duration = Duration::from_millis(300);
const LONGEST: Duration = Duration::from_millis(1_000);
const ALLOWED: Duration = Duration::from_millis(200);

/// The process that does the work has this variable, with its input and its first case.
const PART: &str = "KLAD_POLLS_PART";

fn is_picked(variable: &str, name: &str) -> bool {
    env::var(variable).map_or(true, |names| names.split(',').any(|picked| picked == name))
}

fn built(source: &str, size: u64) -> Option<Object> {
    let mut calculator = Calculator::after(&format!("{size} 'n' sto {} 'r' sto", size.isqrt()));
    calculator.session.run(source).inspect_err(|error| println!("! {source}: {error}")).ok()?;
    calculator.stack().last().cloned()
}

/// The arguments with the large object in each place that takes it, and in all of them.
fn arguments(overload: &Overload, large: &Object, small: &[Object]) -> Vec<Vec<Option<usize>>> {
    let kinds = || overload.parameters.iter().map(|(_, kind)| kind.accepts);
    let places: Vec<usize> =
        kinds().enumerate().filter(|(_, accepts)| accepts(large)).map(|(place, _)| place).collect();
    let with_large = |places: &[usize]| {
        let argument =
            |(place, accepts): (usize, fn(&Object) -> bool)| match places.contains(&place) {
                true => Some(None),
                false => small.iter().position(accepts).map(Some),
            };
        kinds().enumerate().map(argument).collect::<Option<Vec<_>>>()
    };
    places
        .chunks(1)
        .chain((places.len() > 1).then_some(&places[..]))
        .filter_map(with_large)
        .collect()
}

/// Each case is a line with its stack. After the words come the ways of showing and saving the object.
fn cases(large: &Object) -> Vec<(String, Vec<Object>)> {
    let (small, mut cases) = (Calculator::after(SMALL).stack().to_vec(), BTreeMap::new());
    for word in harmless_words() {
        for places in word.overloads.iter().flat_map(|it| arguments(it, large, &small)) {
            let object = |place: &Option<usize>| place.map_or(large, |place| &small[place]).clone();
            cases.insert((word.name, places.clone()), Vec::from_iter(places.iter().map(object)));
        }
    }
    let shown = |place: &Option<usize>| {
        place.map_or("#".into(), |place| render::brief(&small[place], &Style::default()))
    };
    let label = |word, places: Vec<_>| {
        format!("{word}\t{}", Vec::from_iter(places.iter().map(shown)).join(" "))
    };
    let words = cases.into_iter().map(|((word, places), stack)| (label(word, places), stack));
    let others =
        ["(picture)", "(latex)", "(save)"].map(|it| (format!("{it}\t#"), vec![large.clone()]));
    words.chain(others).filter(|(label, _)| is_picked("KLAD_WORDS", word_of(label))).collect()
}

fn word_of(label: &str) -> &str {
    label.split('\t').next().unwrap()
}

/// Runs a word and its `why`, prints what it leaves, and drops that.
fn perform(word: &str, stack: Vec<Object>) {
    let (mut calculator, style) = (Calculator::new(), Style::default());
    calculator.session.machine.stack.extend(stack).unwrap();
    match word {
        "(picture)" => drop(render::level(&calculator.stack()[0], 1, 1, &style)),
        "(latex)" => drop(calculator.session.run("\"latex\" encode")),
        "(save)" => drop(crate::session::schema::write(&calculator.session.machine, &[])),
        _ => {
            let given = calculator.stack().to_vec();
            if calculator.session.run(&format!("{word} why")).is_ok() {
                let is_new =
                    |it: &&Object| !given.iter().any(|old| crate::machine::is_copy(old, it));
                calculator
                    .stack()
                    .iter()
                    .filter(is_new)
                    .for_each(|it| drop(render::plain(it, &style)));
            }
        }
    }
}

/// How many polls there have been, and where the last one was.
static LAST_POLL: Mutex<(u64, Option<&Location>)> = Mutex::new((0, None));

fn note(place: &'static Location<'static>) {
    let mut last = LAST_POLL.lock().unwrap();
    *last = (last.0 + 1, Some(place));
}

/// The longest gap of a case with the poll before it, as this thread sees it from outside.
fn watch(word: String, stack: Vec<Object>) -> (Duration, String) {
    let (cancel, (sender, own_folder)) = (Cancel::default(), std::sync::mpsc::channel());
    let work = move || {
        sender.send(fs::canonicalize("/proc/thread-self").unwrap()).unwrap();
        fuse::observe(note);
        perform(&word, stack);
    };
    *LAST_POLL.lock().unwrap() = (0, None);
    let worker = budget::spawn(cancel.clone(), work).unwrap();
    let statistics = own_folder.recv().unwrap().join("schedstat");
    let time = || fs::read_to_string(&statistics).ok()?.split(' ').next()?.parse().ok();
    let (mut longest, mut seen) = ((Duration::ZERO, None), (0, Duration::ZERO));
    while let Some(now) = time().map(Duration::from_nanos).filter(|_| !worker.is_finished())
        && longest.0 < LONGEST
    {
        let (count, place) = *LAST_POLL.lock().unwrap();
        if count != seen.0 {
            seen = (count, now);
        } else if now - seen.1 > longest.0 {
            longest = (now - seen.1, place);
        }
        if now > ENOUGH {
            cancel.raise();
        }
        cancel.guard_memory();
        thread::sleep(Duration::from_millis(if now.as_millis() < 4 { 1 } else { 8 }));
    }
    (longest.0, longest.1.map_or("the start".into(), |it| format!("{}:{}", it.file(), it.line())))
}

/// Prints a line before and after each case. It ends at one that does not stop, and its caller goes on from there.
fn work(input: usize, first: usize) {
    let size = env::var("KLAD_SIZE").map_or(1_000_000, |size| size.parse().unwrap());
    let Some(large) = built(INPUTS[input].1, size) else { return };
    for (label, stack) in cases(&large).into_iter().skip(first) {
        println!("\n> {label}");
        let (gap, place) = watch(word_of(&label).into(), stack);
        println!("< {}\t{place}", gap.as_millis());
        if gap >= LONGEST {
            std::process::exit(1);
        }
    }
}

/// Each case of an input with its gap in milliseconds, and the poll before that.
fn measured(input: usize) -> Vec<(String, u128, String)> {
    let mut found: Vec<(String, u128, String)> = Vec::new();
    loop {
        let mut child = Command::new(env::current_exe().unwrap())
            .args(["benchmark_polls", "--ignored", "--nocapture"])
            .env(PART, format!("{input} {}", found.len()))
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let before = found.len();
        for line in BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap) {
            match (line.split_once(' '), found.last_mut()) {
                (Some((">", label)), _) => found.push((label.into(), 9_999, "a crash".into())),
                (Some(("<", result)), Some(case)) => {
                    let (gap, place) = result.split_once('\t').unwrap();
                    (case.1, case.2) = (gap.parse().unwrap(), place.into());
                }
                _ if line.contains("! ") => println!("not built: {line}"),
                _ => {}
            }
        }
        if child.wait().unwrap().success() || found.len() == before {
            return found;
        }
    }
}

#[test]
#[ignore = "benchmark"]
fn benchmark_polls() {
    if let Some((input, first)) = env::var(PART).ok().as_deref().and_then(|it| it.split_once(' ')) {
        let (input, first) = (input.parse().unwrap(), first.parse().unwrap());
        return crate::testing::on_deep_stack(move || work(input, first));
    }
    let (mut longest, mut count) = (BTreeMap::new(), 0);
    for (input, (name, _)) in
        INPUTS.iter().enumerate().filter(|(_, it)| is_picked("KLAD_INPUTS", it.0))
    {
        for (label, gap, place) in measured(input) {
            if 2 * gap >= ALLOWED.as_millis() {
                println!("{gap} ms\t{label}\t# = {name}\tafter {place}");
            }
            let known = longest.entry(word_of(&label).to_string()).or_insert(0);
            (*known, count) = (gap.max(*known), count + 1);
        }
    }
    let slow = longest.iter().filter(|(_, gap)| **gap >= ALLOWED.as_millis());
    let slow: Vec<String> = slow.map(|(word, gap)| format!("{word} {gap}")).collect();
    println!(
        "{count} cases of {} words, of which {} wait {ALLOWED:?} or more",
        longest.len(),
        slow.len()
    );
    println!("{}", slow.join(", "));
}
