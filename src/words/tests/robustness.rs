//! Whatever is typed or read, the result is an answer, or an error with the stack unchanged.
//!
//! `PROPTEST_CASES` scales how much is tried.

use std::collections::HashSet;
use std::sync::mpsc;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::budget::{self, Cancel, fuse};
use crate::formats::{self, text};
use crate::machine::Word;
use crate::machine::menu::Place;
use crate::object::Object;
use crate::render::{self, Style};
use crate::syntax::KEYWORDS;
use crate::testing::{Calculator, seeded};
use crate::words::REGISTRY;

/// An ordinary and some awkward objects of every kind.
const SPECIMENS: &str = r#"
    0 1 -1 2 3 -7/2 0.5 10^30 -10^30 i 3+4i 2.0 sqrt 2.0 sqrt dup * 2 - pi inf -inf true undefined
    x y 'x^2 - 1' '1/x' 'f(x)' 'x = 1' (y' = x*y, y(0) = 1) 'x^2 + y^2 < 1' 'p & not q' 'p |- p' 'forall x : P(x)' '1/0' 'x |-> x^2' '(a, b) |-> a + b'
    "" "a" "latex" << >> << drop >> () (1, 2) (x, y) ((1, 2), "a") [] [0 0] [1 2] [1 x 3] [[0]] [[1 2] [3 4]] [[1 2] [2 4]] [[1 2 3]] [[x "a"] [1 i]]
    {} {1 2} {{} x} {n in Integer : n > 0} Real Text (2 @ Natural) [0..1] (-inf..inf) [0..0] "Notes" document 6 4 gcd why
    graph({}, {}) 4 polygon 10^9 polygon graph({a, "b", 3}, {(a, "b", -1/2), (3, 3, 2)}) digraph({1, 2, 3}, {(1, 2), (2, 1)}) 3 path 1 bfs
    normaldist(0, 1) tdist(x) betadist(1/2, 3) binomialdist(10, 1/3) hypergeometricdist(9, 4, 5)
    perm([]) perm([2, 3, 1]) 3 symmetric group({}) proof("1 a |- a A") proof("1 a |- b C1(1)") 'p |- p or q' goal
    hoare(x > 0, << -> x << x >> >>, r |-> r > 1) hoare(n >= 0, << -> n << 0 1 n for k k + next >> >>, r |-> r >= 0)
    poissondist(2) expdist(1/2) uniformdist(-1, 0.5) gammadist(2, 3) fdist(3, 4) chi2dist(1) geometricdist(1)
    5_EUR 0_km/h 90_min (2.0 ± 0.1)_m 30_deg -100% date("2026-10-25T01:30[Europe/Amsterdam]") (date("2024-01-31"), date("0001-01-01"))
    dataset(("t", "day", "length"), ((1.5, date("2024-01-01"), 2_m), (2, date("2023-05-05"), 30_cm), (4, undefined, 0_m)))
    bitmap((1,), [0]) bitmap((2, 1, 2), [0, 1, 1, 1]) sound(8, [0, 1], [1, 0])
    5_m -20_degC (x)_s [1..2]_kg [1_m, 2_s] [[1_m, 2_s], [3_m, 5_s]] '2_m * x = 1_s' 20% date("2024-02-29") date("9999-12-30T12:00Z")
    dataset(("a", "x"), (("p", 1), ("q", undefined), ("p", 2.5))) dataset(("x",), ()) [1 undefined]
    bitmap((2, 2), [0, 1, -1/2, 1]) sound(8, [0, 0.5, -1])
    'x' plot 'x^2 + y^2 = 1' plot [0 0] [1 1] line [0 0 0] 1 sphere 'x*y = 1' quadric 'x*y' surface 'x*y' surface plot
"#;

fn specimens() -> Vec<Object> {
    Calculator::after(SPECIMENS).stack().to_vec()
}

fn random() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::ChaCha)
}

fn pick<'a, T>(random: &mut TestRng, among: &'a [T]) -> &'a T {
    &among[random.random_range(0..among.len())]
}

/// Runs each job until it ends or has polled for long. One that neither ends nor polls fails the test.
fn endure<Job: Send + 'static>(jobs: Vec<(String, Job)>, run: fn(Job)) {
    const POLLS: u64 = 20_000;
    const PATIENCE: Duration = Duration::from_secs(120);
    let (report, reports) = mpsc::channel();
    let work = move || {
        for (name, job) in jobs {
            report.send(name).unwrap();
            fuse::after(POLLS, || run(job));
        }
    };
    let (worker, mut current) = (budget::spawn(Cancel::default(), work).unwrap(), String::new());
    loop {
        match reports.recv_timeout(PATIENCE) {
            Ok(name) => current = name,
            Err(mpsc::RecvTimeoutError::Disconnected) => break,
            Err(mpsc::RecvTimeoutError::Timeout) => panic!("cancelling does not stop: {current}"),
        }
    }
    assert!(worker.join().is_ok(), "panic in: {current}");
}

/// Runs a line, and then draws and explains what it leaves.
fn attempt((stack, line): (Vec<Object>, String)) {
    let mut calculator = Calculator::new();
    calculator.session.machine.stack.extend(stack.clone()).unwrap();
    match calculator.session.run(&line) {
        Ok(_) => {
            drop(calculator.session.run("why"));
            for object in calculator.stack() {
                drop((
                    render::plain(object, &Style::default()),
                    render::picture(object, &Style::default()),
                ));
            }
        }
        Err(error) => {
            assert!(!error.to_string().is_empty());
            assert!(
                calculator.stack() == stack
                    || budget::poll().is_err() && calculator.stack().len() == stack.len()
            );
        }
    }
}

pub(super) fn harmless_words() -> Vec<&'static Word> {
    let is_harmless = |word: &&Word| {
        REGISTRY.find(word.name.into()).unwrap().records.iter().all(|record| !record.has_effects)
    };
    REGISTRY.words().filter(is_harmless).collect()
}

#[test]
fn every_word_meets_every_kind_of_object() {
    std::thread::scope(|scope| {
        scope.spawn(|| sweep(0));
        sweep(1);
    });
}

/// Tries every second overload, from this one on.
fn sweep(first: usize) {
    let (specimens, mut random, mut jobs) = (specimens(), random(), Vec::new());
    let (mut unmet, mut refused) = (Vec::new(), HashSet::new());
    let shown: Vec<String> =
        specimens.iter().map(|specimen| render::brief(specimen, &Style::default())).collect();
    for (word, overload) in harmless_words()
        .into_iter()
        .flat_map(|word| word.overloads.iter().map(move |overload| (word, overload)))
        .skip(first)
        .step_by(2)
    {
        let fitting = |accepts: fn(&Object) -> bool| {
            (0..specimens.len()).filter(|&place| accepts(&specimens[place])).collect::<Vec<_>>()
        };
        let fitting: Vec<Vec<usize>> =
            overload.parameters.iter().map(|(_, kind)| fitting(kind.accepts)).collect();
        if fitting.iter().any(Vec::is_empty) {
            unmet.push(format!("{}: {}", word.name, overload.needs()));
            continue;
        }
        // Each parameter meets every specimen, beside others that fit; then come more cases in which all fit.
        let (count, start) = (specimens.len(), random.random_range(0..specimens.len()));
        let sweeps = (0..fitting.len())
            .flat_map(|parameter| {
                (start..start + count).map(move |place| (parameter, place % count))
            })
            // Of those that do not fit, a word meets one of each kind. Which one differs from word to word.
            .filter(|&(parameter, place)| {
                let kind = specimens[place].variant_name();
                fitting[parameter].contains(&place) || refused.insert((word.name, parameter, kind))
            })
            .map(Some);
        for sweep in
            sweeps.chain((0..if fitting.len() > 1 { seeded(8).cases } else { 1 }).map(|_| None))
        {
            let mut places: Vec<usize> =
                fitting.iter().map(|places| *pick(&mut random, places)).collect();
            sweep.into_iter().for_each(|(parameter, place)| places[parameter] = place);
            let name = places
                .iter()
                .map(|&place| shown[place].as_str())
                .chain([word.name])
                .collect::<Vec<_>>()
                .join("  ");
            jobs.push((
                name,
                (
                    places.iter().map(|&place| specimens[place].clone()).collect(),
                    word.name.to_string(),
                ),
            ));
        }
    }
    endure(jobs, attempt);
    assert_eq!(unmet, [""; 0], "no specimen fits these");
}

/// An algorithm that took a cancelled step for a failed one would go on to another answer.
#[test]
fn cancelling_at_any_moment_gives_the_same_answer_or_none() {
    let harmless = harmless_words();
    let acts = |input: &str| {
        let mut named = input.split_whitespace().filter_map(|token| REGISTRY.find(token.into()));
        named.any(|entry| entry.records.iter().any(|record| record.has_effects))
    };
    let inputs = harmless
        .iter()
        .flat_map(|word| word.examples)
        .map(|(input, _)| *input)
        .filter(|input| !acts(input));
    endure(
        inputs
            .map(|input| (input.to_string(), format!("{input} why").replace('\n', " ")))
            .collect(),
        |line| {
            let run = |polls| {
                let mut calculator = Calculator::new();
                let (outcome, passed) = fuse::after(polls, || calculator.session.run(&line));
                (outcome.map(|_| calculator.output()).ok(), passed)
            };
            let (Some(answer), polls) = run(u64::MAX) else { return };
            let moments = u64::from(seeded(6).cases);
            for moment in (0..moments).map(|k| polls * k / moments) {
                assert_eq!(
                    run(moment).0.as_ref().unwrap_or(&answer),
                    &answer,
                    "cancelled at poll {moment}"
                );
            }
        },
    );
}

/// An object keeps some of what is worked out about it, and the session keeps the object.
#[test]
fn cancelled_work_leaves_nothing_wrong_in_its_arguments() {
    let work = "dup sort drop totext";
    let fresh =
        || Calculator::after("(sqrt(5), 3, pi/2, exp(1), y/x^2, int(0, a, x^x, x), 1/sqrt(a))");
    let mut whole = fresh();
    let polls = fuse::after(u64::MAX, || whole.session.run(work).unwrap()).1;
    let answer = |mut calculator: Calculator| {
        calculator.session.run("dup sort").unwrap();
        calculator.output()
    };
    let expected = answer(fresh());
    for moment in (0..12).map(|k| polls * k * k / 144) {
        let mut calculator = fresh();
        assert!(fuse::after(moment, || calculator.session.run(work)).0.is_err());
        assert_eq!(answer(calculator), expected, "cancelled at poll {moment}");
    }
}

#[test]
fn random_lines_of_tokens() {
    let (mut random, words) = (random(), harmless_words());
    let pieces: Vec<&str> = SPECIMENS
        .split_whitespace()
        .chain(KEYWORDS)
        .chain(["(", "]", "'", "\"", "..", ",", ":", "?", "|->", "@", "#", "é", "²"])
        .collect();
    let mut line = || {
        let mut token = |_| match random.random_range(0..5) {
            0 | 1 => format!("{} ", pick(&mut random, &words).name),
            2 => pick(&mut random, &pieces).to_string(),
            _ => format!("{} ", pick(&mut random, &pieces[..30])),
        };
        (0..7).map(&mut token).collect::<String>()
    };
    endure(
        (0..seeded(3_000).cases)
            .map(|_| line())
            .map(|line| (line.clone(), (vec![7i64.into(); 3], line)))
            .collect(),
        attempt,
    );
}

#[test]
fn every_kind_of_object_reads_back_and_survives_saving() {
    for specimen in specimens() {
        let mut calculator = Calculator::new();
        calculator.session.machine.stack.push(specimen).unwrap();
        calculator.check_round_trips();
    }
}

#[test]
fn every_kind_of_object_has_a_specimen_with_a_picture_a_menu_and_latex() {
    let (specimens, style, mut kinds) = (specimens(), Style::default(), HashSet::new());
    for specimen in &specimens {
        let name = render::brief(specimen, &style);
        let picture = render::level(specimen, 1, 1, &style).unwrap().to_string();
        assert!(picture.trim().len() > "1:".len(), "{name} has no picture");
        let latex = formats::Format::named("latex").unwrap().write(specimen, &style);
        assert!(latex.is_ok_and(|text| !text.is_empty()), "{name} has no LaTeX");
        if kinds.insert(specimen.variant_name()) {
            let mut calculator = Calculator::new();
            let machine = &mut calculator.session.machine;
            machine.stack.push(specimen.clone()).unwrap();
            let (place, mut offers) = (Place::of_level(1, machine).unwrap(), Vec::new());
            machine.menu(&place, Duration::ZERO, |more| offers.extend(more)).unwrap();
            assert!(
                offers.iter().any(|it| !it.subject.is_empty()),
                "{name} has no words in its menu"
            );
        }
    }
    let missing = Object::VARIANT_NAMES.iter().filter(|kind| !kinds.contains(*kind));
    assert_eq!(missing.collect::<Vec<_>>(), [&""; 0], "these have no specimen");
}

#[test]
fn every_reader_survives_damage() {
    let (specimens, mut random, mut jobs) = (specimens(), random(), Vec::new());
    for format in formats::all().filter(|format| format.decode.is_some()) {
        let mut files: Vec<Vec<u8>> = specimens
            .iter()
            .filter_map(|specimen| format.write(specimen, &Style::default()).ok())
            .collect();
        files.push(
            b"NAME: t\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 0 4\nEOF\n".to_vec(),
        );
        for round in 0..seeded(400).cases {
            let mut bytes = pick(&mut random, &files).clone();
            for _ in 0..=round % 4 {
                let (at, donor) = (random.random_range(0..=bytes.len()), pick(&mut random, &files));
                let from = random.random_range(0..=donor.len());
                let patch = if round % 5 == 0 {
                    vec![random.random()]
                } else {
                    donor[from..donor.len().min(from + random.random_range(0..9))].to_vec()
                };
                bytes.splice(at..bytes.len().min(at + random.random_range(0..4)), patch);
            }
            let bytes =
                if round % 40 == 0 { (0..60).map(|_| random.random()).collect() } else { bytes };
            jobs.push((
                format!("{}: {:?}", format.name, String::from_utf8_lossy(&bytes)),
                (format, bytes),
            ));
        }
    }
    endure(jobs, |(format, bytes)| {
        match text::decode(&bytes).and_then(|text| format.read(&text)) {
            Ok(reading) => drop(render::plain(&reading.value, &Style::default())),
            Err(error) => assert!(error.to_string().len() > 5),
        }
    });
}
