//! Labels and weights as files spell them.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::edges::{Edges, Reversal};
use crate::formats::{Error, Remarks, Result};
use crate::math::number::{Integer, Number, Rational};
use crate::object::Object;
use crate::object::graph::{Graph, Labels};
use crate::render::{Notation, Style, plain};

/// A whole number if it is spelled as one prints, so that `007` stays apart from `7`; else a text.
pub fn label(name: &str) -> Object {
    let digits = name.strip_prefix('-').unwrap_or(name);
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit())
        && (name == "0" || !digits.starts_with('0'));
    name.parse::<i64>().ok().filter(|_| is_plain).map_or_else(|| name.into(), Object::from)
}

/// An integer, a fraction, or a decimal with a point, exactly.
pub fn number(text: &str) -> Option<Number> {
    if let Ok(small) = text.parse::<i64>() {
        return Some(small.into());
    }
    if let Some(size) =
        text.strip_prefix(['-', '−']).filter(|size| !size.starts_with(['-', '−', '+']))
    {
        return Some(number(size)?.negated());
    }
    let whole = |digits: &str| {
        let is_numeral =
            (1..1000).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit());
        is_numeral.then(|| {
            digits.parse::<i64>().map(Integer::from).ok().or_else(|| Integer::parse(digits, 10))
        })?
    };
    let text = text.strip_prefix('+').unwrap_or(text);
    if let Some((numerator, denominator)) = text.split_once('/') {
        return Rational::new(whole(numerator)?, whole(denominator)?).ok().map(Number::from);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (units, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let scale =
        Rational::power_of_ten(i64::from(exponent.parse::<i16>().ok()?) - places.len() as i64)
            .ok()?;
    Some(Number::real(
        &Rational::from(whole(&[units, places].concat())?) * &scale,
        units.len() < text.len(),
    ))
}

/// Gathers a graph whose vertices come by name, in any order.
#[derive(Default)]
pub struct Gathering<'a> {
    // Three tables, because following a pointer to compare names is what reading a large file would spend most on.
    by_number: Vec<Option<u32>>,
    by_short_name: HashMap<[u8; 12], Option<u32>>,
    by_long_name: HashMap<Cow<'a, str>, Option<u32>>,
    pub labels: Vec<Object>,
    pub edges: Edges,
}

impl<'a> Gathering<'a> {
    /// The number of the vertex with this name, which is added if it is new.
    pub fn vertex(&mut self, name: Cow<'a, str>) -> usize {
        let is_numeral = name.len() <= 6 && !name.starts_with(['0', '+']);
        let known = match name.parse::<usize>() {
            Ok(number) if is_numeral => {
                self.by_number.resize(self.by_number.len().max(number + 1), None);
                &mut self.by_number[number]
            }
            _ if name.len() <= 12 => {
                // No text holds this byte.
                let mut padded = [0xff; 12];
                padded[..name.len()].copy_from_slice(name.as_bytes());
                self.by_short_name.entry(padded).or_default()
            }
            _ => self.by_long_name.entry(name.clone()).or_default(),
        };
        *known.get_or_insert_with(|| {
            self.labels.push(label(&name));
            self.labels.len() as u32 - 1
        }) as usize
    }

    /// `colours` are by the numbers that `vertex` gave.
    pub fn finish(
        mut self,
        is_directed: bool,
        reversal: Reversal,
        colours: HashMap<usize, Object>,
        remarks: &mut Remarks,
    ) -> Result<Graph> {
        drop((self.by_number, self.by_short_name, self.by_long_name));
        let mut sorted: Vec<(Object, usize)> = self.labels.into_iter().zip(0..).collect();
        sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let (mut place, mut labels) = (vec![0; sorted.len()], Vec::with_capacity(sorted.len()));
        for (label, old) in sorted {
            if labels.last() != Some(&label) {
                labels.push(label);
            }
            place[old] = labels.len() - 1;
        }
        self.edges
            .0
            .iter_mut()
            .for_each(|edge| edge.ends = (place[edge.ends.0], place[edge.ends.1]));
        let graph = self.edges.graph(Labels::new(labels)?, is_directed, reversal, remarks)?;
        if colours.values().all(|colour| *colour == Graph::no_colour()) {
            return Ok(graph);
        }
        let mut all = vec![Graph::no_colour(); graph.order()];
        colours.into_iter().for_each(|(v, colour)| all[place[v]] = colour);
        Ok(graph.coloured(Some(all))?)
    }
}

/// A text as it is, and anything else in its plain form, whatever the modes.
pub fn spelled(object: &Object, style: &Style) -> Result<String> {
    let style =
        Style { radix: 10, notation: Notation::Standard, digits: style.digits.max(17), ..*style };
    Ok(match object {
        Object::Text(text) => text.to_string(),
        Object::Formula(_) => plain(object, &style)?.trim_matches('\'').into(),
        _ => plain(object, &style)?,
    })
}

/// The name of each vertex in a file, where `1` and `"1"` would be one.
pub fn names(graph: &Graph, style: &Style) -> Result<Vec<String>> {
    graph.network()?;
    let names: Vec<String> =
        graph.labels().iter().map(|label| spelled(&label, style)).collect::<Result<_>>()?;
    let mut seen = HashSet::new();
    match names.iter().find(|name| !seen.insert(name.as_str())) {
        Some(name) => Err(Error::Refused(format!("two vertices would both be written {name:?}"))),
        None => Ok(names),
    }
}

/// The weight of an edge as `number` reads it; `None` in a graph without weights.
pub fn numeral(graph: &Graph, edge: usize, style: &Style) -> Result<Option<String>> {
    crate::budget::poll()?;
    match graph.weights().get(edge) {
        _ if graph.weights().is_unit() => Ok(None),
        weight @ Object::Number(_) => spelled(&weight, style).map(Some),
        weight => Err(Error::Refused(format!(
            "the weight {} has no numeral; give it as a decimal",
            spelled(&weight, style)?
        ))),
    }
}
