use proptest::prelude::*;

use crate::math::daily::unit::{Unit, catalogue};
use crate::testing::{Calculator, check, seeded};

fn output(code: &str) -> String {
    Calculator::after(code).output()
}

/// Lines as on paper, each with its output.
fn check_on_paper(cases: &[(&str, &str)]) {
    let lines: Vec<String> = cases.iter().map(|(line, _)| format!("mixed\n{line}")).collect();
    check(&lines.iter().zip(cases).map(|(line, case)| (line.as_str(), case.1)).collect::<Vec<_>>());
}

#[test]
fn every_name_in_the_catalogue_means_its_own_unit() {
    for record in catalogue::RECORDS.iter() {
        for spelling in record.spellings() {
            assert_eq!(catalogue::symbol(spelling), Some(record.symbol.into()), "{spelling}");
        }
        let is_number = |part: &str| part == "pi" || catalogue::decimal(part).is_some();
        assert!(
            record.size.is_empty() || record.size.split(['*', '/']).all(is_number),
            "{}",
            record.symbol
        );
        assert!(Unit::named(record.symbol).measure(&|_| None).unwrap().size.is_proved_positive());
    }
}

#[test]
fn units_are_read_and_written() {
    check(&[
        ("5_kilometres 2_µs 3_kΩ 20_°C 2_m² 4_inches", "5_km  2_us  3_kohm  20_degC  2_m^2  4_in"),
        ("2_W/m/K (1/3)_h -5_m 3_s^-1 2_m^(1/2)", "2_W/(m*K)  (1/3)_h  -5_m  3_s^-1  2_m^(1/2)"),
        ("'5_m / s' '(5_m)^2' (x)_m", "'5_m / s'  '(5_m)^2'  (x)_m"),
        ("2 's' sto (6_m / s) 6_m/s", "3_m  6_m/s"),
        ("hex 1_B", "(0x1)_B"),
        ("1_metr", "!did you mean `metre`"),
        ("1_KHz", "!`kHz`"),
        ("1_m 1_s +", "!length (m) against time (s)"),
        ("1_GBP \"JPY\" convert", "!no rate"),
    ]);
}

#[test]
fn scripts_keep_their_symbols() {
    check(&[
        ("to*of m s * (x+1)_q", "'of*to'  'm*s'  '_q*(x + 1)'"),
        ("date*rate today*2 volume", "'date*rate'  '2*today'  'volume'"),
        ("prefix\n+ to 16", "'to + 16'"),
        ("'x ± 1' '20% of x' 'x to km'", "'x plusminus 1'  '20% of x'  'x to \"km\"'"),
        ("80 20 % %(80, 15) 2025-05-31", "16  12  1989"),
        ("'(a, b) |-> a - b' 1800 \"yfx\" \"to\" op (5 to 2)", "3"),
        ("'(a, b) |-> a - b' 1800 \"yfx\" \"±\" op (5 ± 2) 7 2 ±", "3  5"),
    ]);
}

#[test]
fn temperatures_are_points() {
    check(&[
        ("(-40_degF to degC) (0_degC to K) (300_K to degC)", "-40_degC  273.15_K  26.85_degC"),
        ("5_K 20_degC + 68_degF 5_K + 212_degF 0_degC -", "25_degC  77_degF  180_degR"),
        ("2_degC/min 5_min *", "10_K"),
        ("(1_J/degF to J/K)", "1.8_J/K"),
        ("20_degC 2 *", "!point on a scale"),
        ("[1_degC, 2_degC] total", "!point on a scale"),
        ("20_degC 0 >", "!dimensions differ"),
    ]);
}

#[test]
fn a_hertz_counts_turns() {
    check(&[
        ("(60_rpm to Hz) (1_Hz to rad/s)", "1_Hz  6.28318530718_rad/s"),
        ("(2_m * 3_rad/s to m/s) 180_deg (pi)_rad =", "6_m/s  true"),
        ("deg (asin(1/2) to deg) 30_deg 15 +", "30_deg  45_deg"),
        ("deg 100_gon sin 180.0_deg sin", "1  0"),
    ]);
}

#[test]
fn rates_tie_currencies_together() {
    let rates = "1.25_USD \"EUR\" defunit 0.8_GBP \"EUR\" defunit";
    check(&[
        (&format!("{rates} (8_GBP to USD) (1_EUR to GBP)"), "12.5_USD  0.8_GBP"),
        (
            &format!("{rates} 0.5_EUR \"USD\" defunit (1_EUR to USD) (1_EUR to GBP)"),
            "2_USD  0.8_GBP",
        ),
        ("0.3_EUR/kWh 10_kWh *", "3_EUR"),
        ("2_ft \"m\" defunit", "!rest on m"),
        ("-2_m \"pace\" defunit", "!positive"),
    ]);
}

#[test]
fn the_central_banks_files_set_the_rates() {
    let folder = tempfile::tempdir().unwrap();
    let table = "Date, USD, JPY, CYP, \n2 January 2026, 1.25, 160, N/A, \n";
    let xml = "<g:Envelope xmlns='http://www.ecb.int/vocabulary/2002-08-01/eurofxref'><Cube><Cube time='2026-01-02'>\
        <Cube currency='USD' rate='1.25'/><Cube currency='JPY' rate='160'/></Cube></Cube></g:Envelope>";
    for (name, text) in [("rates.csv", table), ("rates.xml", xml)] {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        let found = output(&format!("{path:?} import (1_USD to JPY)"));
        assert_eq!(found, "(1.25_USD/EUR, 160_JPY/EUR)  128_JPY");
    }
}

#[test]
fn lines_read_as_on_paper() {
    check_on_paper(&[
        ("5 km to mi", "3.10685596119_mi"),
        ("1 mi in km", "1.609344_km"),
        ("5km + 300m", "5.3_km"),
        ("2 h + 30 min", "2.5_h"),
        ("2 h to min", "120_min"),
        ("12 in to cm", "30.48_cm"),
        ("1 ft to in", "12_in"),
        ("180 deg to turn", "0.5_turn"),
        ("100 °C to °F", "212_degF"),
        ("1/2 cup to tbsp", "8_tbsp"),
        ("3*10^8 m/s * 2 ns to cm", "60_cm"),
        ("100 km / 2 h", "50_km/h"),
        ("17.5% of 240", "42"),
        ("200 + 10%", "220"),
        ("0.75 to fraction", "3/4"),
        ("255 to base 7", "\"513\""),
        ("2025-05-31 - 2025-01-01", "150_d"),
        ("2024-02-29 + 1 year", "date(\"2025-02-28\")"),
        ("weekday 2025-05-31", "\"Saturday\""),
        ("2026-07-01T12:00Z to New York", "~08:00-04:00"),
        ("today + 7 days - today", "7_d"),
        // What was algebra or RPN stays so.
        ("2t + 1", "'2*t + 1'"),
        ("2 m", "2  'm'"),
        ("2 + 3 min", "!"),
        ("2 in {1, 2}", "true"),
        ("limit x^2 as x -> 3", "9"),
        ("integrate 2 dx from 0 to t", "'2*t'"),
        ("derivative of x^2", "'2*x'"),
    ]);
}

#[test]
fn formulas_keep_their_units() {
    check(&[
        ("solve(60_km/h * u = 150_km, u)", "{(5/2)_h}"),
        ("solve(2_A * r = 12_V, r)", "{6_ohm}"),
        ("solve(x^2 = 16_m^2, x)", "{-4_m, 4_m}"),
        ("solve(x + 1_m = 2_s, x)", "!dimensions differ"),
        ("'2_m * x' x 3_s subst", "6_m*s"),
        ("'x + 1_km' x 500_m subst", "1500_m"),
        ("(1_km,) (1000_m,) =", "true"),
        ("9.81_m/s^2 \"latex\" encode", r#""9.81\\,\\mathrm{m/s^{2}}""#),
    ]);
}

#[test]
fn dates_follow_the_calendar_and_the_clocks() {
    let eve = "date(\"2026-03-28T12:00[Europe/Amsterdam]\")";
    check(&[
        (&format!("{eve} 24_h +"), "~2026-03-29T13:00+02:00"),
        (&format!("{eve} 1_d +"), "~2026-03-29T12:00+02:00"),
        (&format!("{eve} dup 1_d + swap -"), "23_h"),
        ("date(\"2026-03-29T02:30[Europe/Amsterdam]\")", "!the clocks skip it"),
        ("date(\"2023-02-29\")", "!no day 29 in February 2023, which has 28"),
        ("date(\"2023-13-01\")", "!no month 13"),
        ("date(\"2023-01-01\") 5 +", "!such as 30_d"),
        ("date(\"2023-01-01\") 1e9_d +", "!between the years"),
        ("date(\"2023-01-01\") 90_min +", "date(\"2023-01-01T01:30\")"),
        (
            "(date(\"2024-01-01\"), date(\"2023-01-01\")) sort",
            "(date(\"2023-01-01\"), date(\"2024-01-01\"))",
        ),
    ]);
}

#[test]
fn money_balances() {
    check(&[
        ("x 10% -100 0 121 tvm 10 0 100 x 0 tvm 10 x 100 -10 0 tvm", "2  -10  0"),
        ("2 10% 210_EUR x 0 tvm", "-121_EUR"),
        ("48 x 8000 -200 0 tvm", "0.00770147248820"),
        ("x 10% 1000 -50 0 tvm", "!outweigh"),
        ("[1, -4, 4] irr [-1, 0, 2] irr [0, -1, 3, 0] irr", "1  0.414213562373  2"),
        ("[1, 2] irr", "!no rate"),
    ]);
}

const LENGTHS: [&str; 8] = ["m", "km", "in", "ft", "mi", "nmi", "au", "angstrom"];
const TEMPERATURES: [&str; 4] = ["K", "degC", "degF", "degR"];
const ZONES: [&str; 4] = ["", "Z", "[Europe/Amsterdam]", "[America/New_York]"];

fn fraction() -> impl Strategy<Value = String> {
    (1..9999, 1..99).prop_map(|(above, below)| format!("({above}/{below})"))
}

fn moment() -> impl Strategy<Value = String> {
    (1950..2100, 1..=12, 1..=28, 5..24, 0..60).prop_map(|(year, month, day, hour, minute)| {
        format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}")
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn converting_there_and_back_is_exact(x in fraction(), a in 0..8usize, b in 0..8usize) {
        for (from, to) in [(LENGTHS[a], LENGTHS[b]), (TEMPERATURES[a % 4], TEMPERATURES[b % 4])] {
            prop_assert_eq!(output(&format!("({x}_{from} to {to} to {from}) uval exact")), output(&x));
        }
    }

    #[test]
    fn arithmetic_commutes_with_conversion(x in fraction(), y in fraction(), units in [0..8usize, 0..8, 0..8]) {
        let [a, b, c] = units.map(|place| LENGTHS[place]);
        for op in ["+", "-", "*", "/"] {
            let line = format!("({x}_{a} {op} {y}_{b}) (({x}_{a} to {c}) {op} ({y}_{b} to {c})) =");
            prop_assert_eq!(output(&line), "true", "{}", line);
        }
    }

    #[test]
    fn a_date_plus_a_difference_is_the_other(a in moment(), b in moment(), zone in 0..4usize) {
        for (a, b) in [(a.clone() + ZONES[zone], b.clone() + ZONES[zone]), (a[..10].into(), b[..10].into())] {
            let [a, b] = [a, b].map(|text: String| format!("date(\"{text}\")"));
            prop_assert_eq!(output(&format!("{a} {b} {a} - +")), output(&b));
        }
    }

    #[test]
    fn digits_read_back(x in fraction(), base in 2..=36u32) {
        prop_assert_eq!(output(&format!("{x} {base} tobase {base} frombase")), output(&x));
    }

    #[test]
    fn a_payment_gives_back_its_rate(periods in 1..30u32, permille in 1..200u32, loan in 1..100_000u32) {
        let payment = format!("tvm({periods}, {permille}/1000, {loan}, x, 0)");
        prop_assert_eq!(output(&format!("{periods} x {loan} {payment} 0 tvm 1000 *")), permille.to_string());
    }

    #[test]
    fn square_roots_are_all_that_square_to_it(a in 0..200u64, place in 0..6usize) {
        let p = [2u64, 3, 17, 41, 97, 193][place];
        let roots: Vec<String> = (0..p).filter(|x| x * x % p == a % p).map(|x| x.to_string()).collect();
        prop_assert_eq!(output(&format!("{a} {p} sqrtmod")), format!("{{{}}}", roots.join(", ")));
    }

    #[test]
    fn primes_are_counted(n in 0..5000u64) {
        let count = (2..=n).filter(|k: &u64| (2..=k.isqrt()).all(|d| !k.is_multiple_of(d))).count();
        prop_assert_eq!(output(&format!("{n} primepi")), count.to_string());
    }
}

#[test]
fn angles_and_durations_keep_their_meaning() {
    check(&[
        ("'x * 2_rad/s' x diff \"Hz\" convert num", "0.318309886184_Hz"),
        ("1_Hz/s \"rpm/s\" convert", "60_rpm/s"),
        ("60_rpm inv \"s\" convert", "1_s"),
        ("'1_km + floor(1500_m)' simplify 2500_m =", "true"),
        ("deg 90 90_deg =", "true"),
        ("3 digits date(\"2026-01-01\") (1000*pi)_d +", "~2034-08-08"),
        ("date(\"2026-01-01T10:00:60\")", "!second 59"),
        ("{a to b} size [a of b] size", "3  3"),
    ]);
}

#[test]
fn units_are_read_as_they_are_spoken() {
    check_on_paper(&[
        ("60 miles per hour to km/h", "96.56064_km/h"),
        ("5 dm3 to L", "5_L"),
        ("1 g/cm3 to kg/m3", "1000_kg/m^3"),
        ("9 square feet to yd2", "1_yd^2"),
        ("2 meters per second squared * 1 s", "2_m/s"),
        ("1 nautical mile to m", "1852_m"),
        ("8 fl oz to cups", "1_cup"),
        ("100 degrees Celsius to degrees F", "212_degF"),
        ("$5 + $6.50", "11.5_USD"),
        ("200 + 10 percent", "220"),
        ("50 Ω * 2 A to base", "100_kg*m^2/(s^3*A)"),
        ("2020-07-10T07:50Z to utc+8", "~15:50+08:00"),
        ("5 m/s to s/m", "!`inv`"),
    ]);
}

#[test]
fn equal_quantities_are_one_member_of_a_set() {
    check(&[
        ("{1_km, 1000_m, 1_s} size {0_degC, 32_degF} size {50%, 0.5} size", "2  1  1"),
        ("1000_m {1_km} in 1_m {1_km} in 0.5 {50%} in", "true  false  true"),
        ("{1_km} {1000_m, 1_m} union size {1_km} {1000_m} =", "2  true"),
        ("1000_kg \"ton\" defunit {1_ton, 2000_lb, 1_t} size", "2"),
        ("{date(\"2026-01-01T00:00Z\"), date(\"2026-01-01T01:00+01:00\")} size", "1"),
    ]);
}

#[test]
fn algebra_minds_dimensions_and_points() {
    check(&[
        ("int(1_m, 2_m, 1/x, x) int(-3_s, 0, u, u)", "'ln(2)'  (-9/2)_s^2"),
        ("int(1_m^3, 2_m^3, 3_J/v, v) 3_J 2 ln * =", "true"),
        ("(1_m, 0, -1_ft) sort", "(-1_ft, 0, 1_m)"),
        ("'20_degC + 30_degC' simplify", "!the sum of two"),
        ("'x * (20_degC + 1_K)' expand", "!point on a scale"),
        ("'2 * (30_degC - 20_degC)' simplify", "20_K"),
        ("solve(2 * (x - 20_degC) = 10_K, x)", "{298.15_K}"),
        ("solve(sin(x) = 4_m, x)", "!`asin`"),
        ("[[1, 2], [3, 4]]_m [[1, 0], [1, 1]] *", "[[3_m, 2_m], [7_m, 4_m]]"),
        ("[1..2] 1 ±", "[0..3]"),
    ]);
}

#[test]
fn long_loans_balance() {
    check(&[
        ("3650 x 200000 -100 0 tvm", "0.000370781086692"),
        ("360 x -1000 30 -2800 tvm", "{-0.0103769132097, 0.0299972717197}"),
        ("[-1, 2, -2] irr", "!no rate"),
        ("100000 x 100000 -1 0 tvm", "0"),
        ("1000 0.05/365 200000 amortize 4 col total 6 rnd", "200000"),
    ]);
}

#[test]
fn a_fraction_is_found_for_any_decimal() {
    check(&[
        ("1.0 3 / tofraction -0.13 tofraction 2.0 tofraction", "1/3  -1/8  2"),
        ("(0.3 to fraction) (0.333 to fraction)", "3/10  1/3"),
    ]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_simpler_fraction_has_the_digits(tens in 0..900u64, last in 1..10u64) {
        let thousandths = 10 * tens + last;
        let fits = |&(p, q): &(u64, u64)| (2000 * p + q) / (2 * q) == thousandths;
        let (p, q) = (1..).map(|q| ((thousandths * q + 500) / 1000, q)).find(fits).unwrap();
        prop_assert_eq!(output(&format!("{thousandths}e-3 tofraction")), output(&format!("{p}/{q}")));
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn both_rates_are_found(a in 1..300i64, gap in 1..200i64) {
        let b = a + gap;
        let found = output(&format!("[-10000, {}, {}] irr", 100 * (a + b), -a * b));
        prop_assert_eq!(found, output(&format!("{{{a}/100.0 - 1, {b}/100.0 - 1}}")));
    }
}
