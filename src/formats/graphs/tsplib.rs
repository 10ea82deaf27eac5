//! TSPLIB's travelling salesman problems, as complete graphs with weights.

use std::cell::Cell;

use super::tsplib_metric::{Coordinates, Metric};
use crate::budget::{self, Limit};
use crate::formats::{Error, Format, Reading, Remarks, Result, excerpt};
use crate::math::graph::Network;
use crate::object::graph::{Graph, Labels, Weights};

pub static FORMAT: Format =
    Format { name: "tsplib", extensions: &["tsp", "atsp"], decode: Some(decode), encode: None };

/// Text, and the number of its line.
#[derive(Clone, Copy)]
struct Located<'a>(usize, &'a str);

impl Located<'_> {
    fn fault(self, reason: impl std::fmt::Display) -> Error {
        Error::AtLine(self.0, format!("{} {reason}", excerpt(self.1)))
    }

    fn real(self) -> Result<f64> {
        let hint = if self.1.contains(',') {
            "; use spaces between numbers, and a decimal point"
        } else {
            ""
        };
        self.1
            .parse()
            .ok()
            .filter(|x: &f64| x.is_finite())
            .ok_or_else(|| self.fault(format!("is not a number{hint}")))
    }

    fn whole(self) -> Result<i64> {
        self.1.parse().or_else(|_| {
            let value = self.real()?;
            (value.fract() == 0.0 && value.abs() < 1e15)
                .then_some(value as i64)
                .ok_or_else(|| self.fault("is not a whole number"))
        })
    }

    fn words(self) -> impl Iterator<Item = Self> {
        self.1.split_whitespace().map(move |word| Located(self.0, word))
    }
}

/// A keyword, what follows it on its line, and the lines of numbers below it.
struct Entry<'a> {
    keyword: Located<'a>,
    value: Located<'a>,
    rows: Vec<Located<'a>>,
    is_used: Cell<bool>,
}

impl<'a> Entry<'a> {
    /// The first word of the value. Some files add a remark.
    fn choice(&self) -> String {
        self.value.words().next().map_or(String::new(), |word| word.1.to_uppercase())
    }

    fn lines(&self) -> impl Iterator<Item = Located<'a>> {
        Some(self.value)
            .filter(|value| !value.1.is_empty())
            .into_iter()
            .chain(self.rows.iter().copied())
    }
}

struct File<'a>(Vec<Entry<'a>>);

impl<'a> File<'a> {
    fn parse(text: &'a str, remarks: &mut Remarks) -> Result<Self> {
        let mut entries: Vec<Entry> = Vec::new();
        let lines = text.lines().map(str::trim).zip(1..);
        let mut lines = lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
        for (line, number) in lines.by_ref() {
            budget::poll()?;
            let (keyword, rest) = line.split_at(
                line.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(line.len()),
            );
            if keyword.eq_ignore_ascii_case("EOF") {
                break;
            } else if !keyword.is_empty() {
                let value = Located(number, rest.trim_start().trim_start_matches(':').trim_start());
                entries.push(Entry {
                    keyword: Located(number, keyword),
                    value,
                    rows: Vec::new(),
                    is_used: Cell::new(false),
                });
            } else if let Some(entry) =
                entries.last_mut().filter(|it| it.keyword.1.to_uppercase().ends_with("SECTION"))
            {
                entry.rows.push(Located(number, line));
            } else {
                remarks.passed_over(number, "text outside a section");
            }
        }
        lines.for_each(|(_, number)| remarks.passed_over(number, "what follows EOF"));
        Ok(Self(entries))
    }

    /// Names the entries that the graph was not made from, unless they only describe the file.
    fn name_unused(&self, remarks: &mut Remarks) {
        const DESCRIPTIONS: [&str; 5] =
            ["NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "EDGE_WEIGHT_FORMAT"];
        for Located(line, keyword) in
            self.0.iter().filter(|it| !it.is_used.get()).map(|it| it.keyword)
        {
            if !DESCRIPTIONS.iter().any(|known| known.eq_ignore_ascii_case(keyword)) {
                remarks.passed_over(line, excerpt(keyword));
            }
        }
    }

    fn find(&self, keyword: &str) -> Result<Option<&Entry<'a>>> {
        let mut found = self.0.iter().filter(|entry| entry.keyword.1.eq_ignore_ascii_case(keyword));
        let first = found.next().inspect(|entry| entry.is_used.set(true));
        found.next().map_or(Ok(first), |second| Err(second.keyword.fault("occurs twice")))
    }

    fn get(&self, keyword: &str) -> Result<&Entry<'a>> {
        self.find(keyword)?
            .ok_or_else(|| Error::Refused(format!("this TSPLIB file needs a line with {keyword}")))
    }
}

/// Cities may be listed in any order, each with its number first.
fn coordinates(section: &Entry, n: usize, dimensions: usize) -> Result<Vec<Coordinates>> {
    let mut cities = vec![None; n];
    for line in section.lines() {
        let words: Vec<Located> = line.words().collect();
        if words.len() != 1 + dimensions {
            return Err(line.fault(format!(
                "should be the number of a city and {dimensions} coordinates, parted by spaces"
            )));
        }
        let place = usize::try_from(words[0].whole()?)
            .ok()
            .and_then(|number| cities.get_mut(number.checked_sub(1)?));
        let city = place
            .ok_or_else(|| words[0].fault(format!("is not the number of a city, from 1 to {n}")))?;
        if city
            .replace([
                words[1].real()?,
                words[2].real()?,
                words.get(3).map_or(Ok(0.0), |z| z.real())?,
            ])
            .is_some()
        {
            return Err(words[0].fault("is the number of an earlier city"));
        }
    }
    let missing = |v: usize| section.keyword.fault(format!("lacks city {} of {n}", v + 1));
    cities.into_iter().enumerate().map(|(v, city)| city.ok_or_else(|| missing(v))).collect()
}

/// The weights of the complete graph, in the order of its edges.
fn listed_weights(file: &File, n: usize, is_directed: bool) -> Result<Vec<i64>> {
    let (layout, section) = (file.get("EDGE_WEIGHT_FORMAT")?, file.get("EDGE_WEIGHT_SECTION")?);
    // A triangle by columns is the other triangle by rows.
    let columns: fn(usize, usize) -> std::ops::Range<usize> = match layout.choice().as_str() {
        "FULL_MATRIX" => |_, n| 0..n,
        _ if is_directed => {
            return Err(layout
                .value
                .fault("cannot hold an asymmetric problem, which needs FULL_MATRIX"));
        }
        "UPPER_ROW" | "LOWER_COL" => |row, n| row + 1..n,
        "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, n| row..n,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
        _ => {
            return Err(layout
                .value
                .fault("is not a layout of a matrix, such as FULL_MATRIX or UPPER_ROW"));
        }
    };
    let (is_full, mut words) = (
        columns(0, n).len() + columns(n - 1, n).len() == 2 * n,
        section.lines().flat_map(Located::words),
    );
    let mut weights = vec![0; n * (n - 1) / if is_directed { 1 } else { 2 }];
    for (u, v) in (0..n).flat_map(|u| columns(u, n).map(move |v| (u, v))) {
        budget::poll()?;
        let word = words.next().ok_or_else(|| {
            section.keyword.fault(format!("ends before the weight from {} to {}", u + 1, v + 1))
        })?;
        let (weight, low, high) = (word.whole()?, u.min(v), u.max(v));
        let edge = match is_directed {
            _ if u == v => continue,
            true => u * (n - 1) + v - usize::from(v > u),
            false => low * (2 * n - low - 1) / 2 + high - low - 1,
        };
        if is_full && !is_directed && u > v && weights[edge] != weight {
            return Err(word.fault(format!(
                "is the weight from {} to {}, but the way back weighs {}; that needs TYPE: ATSP",
                u + 1,
                v + 1,
                weights[edge]
            )));
        }
        weights[edge] = weight;
    }
    words.next().map_or(Ok(weights), |word| {
        Err(word.fault(format!("is one weight too many for {n} cities")))
    })
}

fn decode(text: &str) -> Result<Reading> {
    let mut remarks = Remarks::default();
    let file = File::parse(text, &mut remarks)?;
    // The graph is complete, so its kind and the number of cities fix the edges.
    let is_directed = match file.find("TYPE")?.map(|entry| (entry.choice(), entry.value)) {
        Some((kind, value)) if kind != "TSP" && kind != "ATSP" => {
            return Err(value.fault("is neither TSP nor ATSP"));
        }
        kind => kind.is_some_and(|(kind, _)| kind == "ATSP"),
    };
    if let Some(section) = file.find("EDGE_DATA_SECTION")?.or(file.find("FIXED_EDGES_SECTION")?) {
        return Err(section
            .keyword
            .fault("restricts the tours, which a complete graph cannot hold; remove it to read the distances"));
    }
    let dimension = file.get("DIMENSION")?.value;
    let n = usize::try_from(dimension.whole()?)
        .ok()
        .filter(|&n| n > 0)
        .ok_or_else(|| dimension.fault("is not a number of cities"))?;
    Limit::Entries.check(n.saturating_mul(n - 1) / if is_directed { 1 } else { 2 })?;
    let pairs = (0..n).flat_map(|u| {
        (if is_directed { 0 } else { u }..n).filter(move |&v| v != u).map(move |v| (u, v))
    });
    let network = Network::new(n, is_directed, pairs);

    // The weights are listed, or follow from the places of the cities.
    let kind = file.get("EDGE_WEIGHT_TYPE")?;
    let (weights, mut points) = if kind.choice() == "EXPLICIT" {
        (listed_weights(&file, n, is_directed)?, Vec::new())
    } else {
        let unknown = || {
            kind.value
                .fault("is not a weight type that can be computed, such as EUC_2D, GEO or EXPLICIT")
        };
        let (metric, dimensions) = Metric::named(&kind.choice()).ok_or_else(unknown)?;
        let section = file.get("NODE_COORD_SECTION")?;
        let cities = coordinates(section, n, dimensions)?;
        let weight = |&(u, v): &(usize, usize)| {
            budget::poll()?;
            let too_far = || {
                section.keyword.fault(format!(
                    "puts the cities {} and {} over 10^15 apart",
                    u + 1,
                    v + 1
                ))
            };
            metric.distance(cities[u], cities[v]).ok_or_else(too_far)
        };
        (
            network.edges().iter().map(weight).collect::<Result<_>>()?,
            cities.iter().map(|&city| metric.on_map(city)).collect(),
        )
    };
    // Places for drawing win over those that gave the weights.
    if let Some(section) = file.find("DISPLAY_DATA_SECTION")? {
        points = coordinates(section, n, 2)?
            .into_iter()
            .map(|city| Metric::Euclidean.on_map(city))
            .collect();
    }
    file.name_unused(&mut remarks);
    Ok(remarks.on(Graph::new(Labels::Numbered(n), network, Weights::whole(weights))?
        .placed(points)
        .into()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::object::Object;

    fn weights(text: &str) -> Vec<Object> {
        let Object::Graph(graph) = decode(text).unwrap().value else { panic!("not a graph") };
        (0..graph.size() as usize).map(|edge| graph.weights().get(edge)).collect()
    }

    fn explicit(layout: &str, numbers: &str) -> String {
        format!(
            "DIMENSION : 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\nEOF"
        )
    }

    fn placed(kind: &str, one: &str, other: &str) -> String {
        format!(
            "TYPE: TSP (remark)\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n2 {one}\n 1 {other}"
        )
    }

    #[test]
    fn every_layout_gives_the_same_graph() {
        for (layouts, numbers) in [
            (["FULL_MATRIX"; 2], "0 12 13 14\n12 0 23 24 13 23\n0 34 14 24 34 0"),
            (["UPPER_ROW", "LOWER_COL"], "12 13 14 23 24 34"),
            (["LOWER_ROW", "UPPER_COL"], "12 13 23 14 24 34"),
            (["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], "0 12 13 14 0 23 24 0 34 0"),
            (["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], "0 12 0 13 23 0 14 24 34 0"),
        ] {
            for layout in layouts {
                assert_eq!(
                    weights(&explicit(layout, numbers)),
                    [12i64, 13, 14, 23, 24, 34].map(Object::from)
                );
            }
        }
        let asymmetric = format!(
            "TYPE: ATSP\n{}",
            explicit("FULL_MATRIX", "0 1 2 3 4 0 5 6 7 8 0 9 10 11 12 0")
        );
        assert_eq!(weights(&asymmetric), Vec::from_iter((1..=12i64).map(Object::from)));
    }

    #[test]
    fn every_weight_type_rounds_in_its_own_way() {
        for (kind, one, other, distance) in [
            ("EUC_2D", "0 0", "1.5 2e0", 3i64),
            ("EUC_3D", "0 0 0", "2 3 6", 7),
            ("CEIL_2D", "0 0", "2 1", 3),
            ("MAN_2D", "0 0", "1.4 -1.4", 3),
            ("MAN_3D", "0 0 0", "1 2 3", 6),
            ("MAX_2D", "0 0", "2.4 -3.6", 4),
            ("MAX_3D", "0 0 0", "1 2 5", 5),
            ("ATT", "0 0", "10 0", 4),
            // Half a degree on either side of the equator is 111.3 km.
            ("GEO", "0.30 0", "-0.30 0", 112),
            ("XRAY1", "359 0 0", "1 1.5 1", 200),
            ("XRAY2", "0 3 0", "2 0 2", 200),
        ] {
            assert_eq!(weights(&placed(kind, one, other)), [distance.into()], "{kind}");
        }
    }

    #[test]
    fn faults_name_their_line() {
        for (text, fault) in [
            (
                explicit("UPPER_ROW", "1 2 3 4 5"),
                "line 4: `EDGE_WEIGHT_SECTION` ends before the weight from 3 to 4",
            ),
            (explicit("UPPER_ROW", "1 2 3 4 5 6\n7"), "line 6: `7` is one weight too many"),
            (explicit("UPPER_ROW", "1 2.5"), "line 5: `2.5` is not a whole number"),
            (explicit("FULL_MATRIX", "0 1 2 3 4"), "that needs TYPE: ATSP"),
            (placed("EUC_2D", "0 0", "1,5 2"), "line 6: `1,5` is not a number"),
            (placed("EUC_2D", "0 0", "1e300 2"), "over 10^15 apart"),
            (placed("EUC_3D", "0 0", "1 2"), "line 5: `2 0 0` should be"),
            (placed("SPECIAL", "0 0", "1 2"), "line 3: `SPECIAL` is not a weight type"),
            ("DIMENSION: 99999999999".into(), "past the limit"),
        ] {
            let error = decode(&text).unwrap_err().to_string();
            assert!(error.contains(fault), "{error}");
        }
    }
}
