//! What is measured. All inputs are made here, from a fixed seed.

/// Writes a temporary file with this name and content, and gives its path.
pub type File<'a> = &'a dyn Fn(&str, &str) -> String;

pub struct Race {
    pub name: &'static str,
    pub ours: String,
    pub peer: &'static [&'static str],
    pub theirs: String,
    pub agree: fn(&str, &str) -> bool,
}

const GP: &[&str] = &["gp", "-q", "-f", "-s", "400M"];

/// Knuth's linear congruential generator, of which the high bits are used.
fn random() -> impl FnMut(u64) -> i64 {
    let mut state = 48u64;
    move |bound| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % bound) as i64
    }
}

fn joined<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    write: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(write).collect::<Vec<_>>().join(separator)
}

fn same_digits(ours: &str, theirs: &str) -> bool {
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    !digits(ours).is_empty() && digits(ours) == digits(theirs)
}

/// The first number of each, to ten digits; gp writes its exponent after a space.
fn same_value(ours: &str, theirs: &str) -> bool {
    let value = |text: &str| text.lines().next()?.replace(" E", "e").parse::<f64>().ok();
    value(ours).zip(value(theirs)).is_some_and(|(a, b)| (a - b).abs() <= 1e-10 * b.abs())
}

/// Programs of the kinds that people write, each with its kind.
pub fn programs() -> Vec<(&'static str, Race)> {
    let program = |line: &'static str| {
        let [kind, name, ours, theirs] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not four columns: {line}")
        };
        let (ours, theirs) = (ours.into(), theirs.replace("\\n", "\n"));
        (kind, Race { name, ours, peer: GP, theirs, agree: same_value })
    };
    include_str!("programs.tsv").lines().map(program).collect()
}

/// A CSV file of a row number and two decimals.
fn lab_data(rows: usize) -> String {
    let mut random = random();
    let row = |k| {
        format!("{k},{}.{:03},{}.{:02}\n", random(100), random(1_000), random(1_000), random(100))
    };
    format!("id,x,y\n{}", joined(0..rows, "", row))
}

fn summary_of(path: &str) -> String {
    format!(
        "{path:?} importdata dup \"x\" col dup mean swap stdev rot \"y\" col dup mean swap stdev"
    )
}

pub fn races(file: File) -> Vec<Race> {
    let mut random = random();
    let race = |name, ours: &str, peer, theirs: &str| Race {
        name,
        ours: ours.into(),
        peer,
        theirs: theirs.into(),
        agree: same_digits,
    };
    let sum = format!("0\n{}", joined(0..500_000, "\n", |_| format!("{} +", random(999))));
    let rows: Vec<String> =
        (0..150).map(|_| joined(0..150, ",", |_| (random(199) - 99).to_string())).collect();
    let factors = joined(0..8, "*", |_| {
        format!("(x^25{})", joined(0..25, "", |k| format!("+{}*x^{k}", 1 + random(99))))
    });
    let cube = joined(0..2048, ";", |v| joined(0..11, " ", |k| (v ^ 1 << k).to_string()));
    let clauses = joined(0..990, "\n", |_| {
        joined(0..3, " ", |_| ((1 + random(220)) * (2 * random(2) - 1)).to_string()) + " 0"
    });
    let (cnf, semiprime) =
        (format!("p cnf 220 990\n{clauses}\n"), "30000000000000000041*70000000000000000013");
    let rows_of_data = lab_data(1_000_000);
    vec![
        Race {
            agree: |ours, theirs| {
                let numbers = |text: &str| {
                    Vec::from_iter(text.split([',', '\n']).flat_map(str::parse::<f64>))
                };
                let (ours, theirs) = (numbers(ours), numbers(theirs));
                (ours.len(), theirs.len()) == (4, 4)
                    && ours.iter().zip(theirs).all(|(a, b)| (a / b - 1.0).abs() < 1e-10)
            },
            ..race(
                "mean and deviation of two columns in a million rows",
                &summary_of(&file("million.csv", &rows_of_data)),
                &[
                    "datamash",
                    "-t,",
                    "--header-in",
                    "mean",
                    "2",
                    "sstdev",
                    "2",
                    "mean",
                    "3",
                    "sstdev",
                    "3",
                ],
                rows_of_data.trim_end(),
            )
        },
        race("start", "2 3 +", &["dc"], "2 3 + p"),
        race("a million tokens", &sum, &["dc"], &format!("{sum} p")),
        race("100000!", "100000 fact", GP, "print(100000!)"),
        race(
            "the sum of 1/k to 20,000",
            &format!("0\n{}", joined(1..=20_000, "\n", |k| format!("1 {k} / +"))),
            GP,
            "print(sum(k=1,20000,1/k))",
        ),
        Race {
            agree: |ours, theirs| ours[..99_990] == theirs[..99_990],
            ..race(
                "pi to 100,000 digits",
                "100000 digits pi num",
                GP,
                "default(realprecision,100000);print(Pi)",
            )
        },
        race(
            "factor 40 digits",
            &format!("{semiprime} factor"),
            GP,
            &format!("print(factor({semiprime})[,1]~)"),
        ),
        race(
            "a loop of 5 million steps",
            "0 1 5000000 for k k k * + next",
            GP,
            "s=0;for(k=1,5000000,s+=k*k);print(s)",
        ),
        race(
            "Fibonacci 30 by recursion",
            "<< -> n << if n 2 < then n else n 1 - fib n 2 - fib + end >> >> 'fib' sto 30 fib",
            GP,
            "f(n)=if(n<2,n,f(n-1)+f(n-2));\nprint(f(30))",
        ),
        race(
            "a product with 20,475 terms",
            "'(1+x+y+z+t)^12' expand dup 1 + * expand x 1 subst y 2 subst z 3 subst t 4 subst",
            GP,
            "f=(1+x+y+z+t)^12;print(substvec(f*(f+1),[x,y,z,t],[1,2,3,4]))",
        ),
        Race {
            agree: |ours, theirs| ours.matches('x').count() == theirs.matches('x').count(),
            ..race(
                "factor at degree 200",
                &format!("'{factors}' expand factor"),
                GP,
                &format!("print(factor({factors})[,1]~)"),
            )
        },
        Race {
            agree: |ours, _| ours.matches('1').count() > 2_000,
            ..race(
                "sin(1/x) at 400x200, proved against sampled",
                "'sin(1/x)' plot -1..1 xrange -1.1..1.1 yrange 400 200 pixels",
                &["gnuplot"],
                "set term dumb 400,200; set samples 1000; plot [-1:1] sin(1/x)",
            )
        },
        race(
            "a 150x150 determinant",
            &format!("[[{}]] det", rows.join("],[")),
            GP,
            &format!("print(matdet([{}]))", rows.join(";")),
        ),
        race("invert Hilbert 100", "100 hilbert inv trace", GP, "print(trace(mathilbert(100)^-1))"),
        Race {
            agree: |ours, theirs| ours.trim() == "81749606400" && theirs.contains("8.17496064"),
            ..race(
                "automorphisms of the 11-cube",
                "11 hypercube autgroup order",
                &["dreadnaut"],
                &format!("As n=2048 g {cube}. -a -m x q"),
            )
        },
        Race {
            agree: |ours, theirs| ours.contains("false") == theirs.contains("UNSAT"),
            ..race(
                "random 3-SAT, 220 variables",
                &format!("{:?} import issatisfiable", file("random.cnf", &cnf)),
                &["minisat", "-verb=0"],
                &cnf,
            )
        },
    ]
}

type Script = fn(usize, File) -> String;

pub const GROWTH: [(&str, usize, Script); 13] = [
    ("rows of a data set", 1_000_000, |size, file| summary_of(&file("rows.csv", &lab_data(size)))),
    ("quantities, sorted and added", 10_000, |size, _| {
        format!("1 {size} seq << 7919 * 10007 mod 1_cm * >> map sort total")
    }),
    ("dates, made and sorted", 2_000, |size, _| {
        format!("1 {size} seq << 7919 * 10007 mod 1_d * date(\"2000-01-01\") + >> map sort size")
    }),
    ("trials of a binomial quantile", 100_000, |size, _| {
        format!("binomialdist({size}, 0.3) 0.9 quantile")
    }),
    ("draws from a distribution", 100_000, |size, _| {
        format!("normaldist(0, 1) {size} sample mean")
    }),
    ("steps of a verified program", 40, |size, _| {
        format!(
            "hoare(n >= 0, << -> n << n {}>> >>, r |-> r >= {size}) verify",
            "1 + ".repeat(size)
        )
    }),
    ("rows of a data set, sorted", 100_000, |size, file| {
        format!("{:?} importdata \"x\" sortby rows", file("rows.csv", &lab_data(size)))
    }),
    ("lines of a script", 200_000, |size, _| format!("0\n{}", "7 +\n".repeat(size))),
    ("levels of the stack", 200_000, |size, _| format!("{}depth print clear", "7\n".repeat(size))),
    ("terms of a formula", 50_000, |size, _| {
        format!("'{}' eval size", joined(0..size, "+", |k| format!("{k}*x{k}")))
    }),
    ("edges of a graph", 100_000, |size, file| {
        let mut random = random();
        let edges = joined(0..size, "\n", |_| {
            format!("{},{},{}", random(size as u64 / 4), random(size as u64 / 4), 1 + random(99))
        });
        format!("{:?} importgraph dup components size swap mst weight", file("edges.csv", &edges))
    }),
    ("lines undone on a deep stack", 20_000, |size, _| {
        format!("1 {size} for k k next\n{}clear", "dup\nundo\n".repeat(size))
    }),
    ("objects in a session file", 100_000, |size, file| {
        let path = file("session.ron", "");
        format!("1 {size} for k k 7 / next {path:?} save clear {path:?} restore depth print clear")
    }),
];

/// A script just below each limit, and one above it.
pub fn limits(file: File) -> [(&'static str, String, String); 9] {
    let nested = |depth: usize| format!("{}1{}", "(1+".repeat(depth), ")".repeat(depth));
    let calls = |depth: usize| format!("(f := n |-> n = 1 ? 1 : 1 + f(n - 1)) drop f({depth})");
    let levels = |count: usize| format!("1 {count} for k k next clear");
    let rows = |name, count| {
        format!("{:?} importdata rows", file(name, &format!("x\n{}", "1\n".repeat(count))))
    };
    let script = |name, size: usize| format!("{:?} load", file(name, &" ".repeat(size)));
    [
        ("digits of a number", "10^9999999 drop".into(), "10^10000000".into()),
        ("nesting", nested(1_000), nested(1_001)),
        ("depth of calls", calls(10_000), calls(10_001)),
        ("entries of a tuple", "1 10^7 seq size".into(), "1 10^7+1 seq".into()),
        ("levels of the stack", levels(9_999_990), levels(10_000_002)),
        ("rows of a data set", rows("long.csv", 10_000_000), rows("longer.csv", 10_000_001)),
        ("entries of a matrix", "3162 identity rows".into(), "3163 identity".into()),
        ("edges of a graph", "4472 1 randomgraph size".into(), "4473 1 randomgraph".into()),
        ("size of a file", script("large.klad", 256 << 20), script("larger.klad", (256 << 20) + 1)),
    ]
}

/// Each word five times on 200^3 cells of noise, beside SciPy.
pub fn voxel_races(file: File) -> Vec<Race> {
    let (path, mut random) = (file("noise.npy", ""), random());
    let header =
        format!("{:117}\n", "{'descr': '|u1', 'fortran_order': False, 'shape': (200, 200, 200)}");
    let mut bytes = [b"\x93NUMPY\x01\x00\x76\x00", header.as_bytes()].concat();
    bytes.extend((0..8_000_000).map(|_| random(200) as u8));
    std::fs::write(&path, bytes).expect("a temporary file");
    let race = |name, (start, word): (&str, &str), (array, call): (&str, &str)| Race {
        name,
        ours: format!(
            "{path:?} import {start} {} {word} total",
            format!("dup {word} drop ").repeat(4)
        ),
        peer: &["python3"],
        theirs: format!(
            "import numpy\nfrom scipy import ndimage\na = numpy.load({path:?}){array}\nfor _ in range(5): b = ndimage.{call}\nprint(b.sum(dtype='i8'))"
        ),
        agree: same_digits,
    };
    let kernel = "k = numpy.arange(1, 28).reshape(3, 3, 3)";
    vec![
        race("dilate 200^3 cells", ("110 threshold", "dilate"), (" >= 110", "binary_dilation(a)")),
        race("regions of 200^3 cells", ("110 threshold", "regions"), (" >= 110", "label(a)[0]")),
        race(
            "convolve 200^3 cells",
            ("(3, 3, 3) 1 27 seq bitmap 'k' sto", "k convolve"),
            (&format!(".astype('i4'); {kernel}"), "convolve(a, k, mode='constant')"),
        ),
    ]
}
