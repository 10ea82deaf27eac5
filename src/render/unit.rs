//! Units as people write them.

use super::Style;
use crate::math::Name;
use crate::math::daily::unit::{Unit, catalogue};
use crate::math::number::Rational;

/// A unit's symbol with the signs that ASCII lacks: `°C`, `kΩ`, `µs`.
pub fn unit_sign(name: Name) -> String {
    let (name, found) = (name.as_str(), catalogue::find(name.as_str()));
    let prefix = found.and_then(|it| name.strip_suffix(it.record.symbol));
    let Some((prefix, found)) = prefix.zip(found) else { return name.into() };
    let symbol = match found.record.symbol {
        "degC" => "°C",
        "degF" => "°F",
        "degR" => "°R",
        "ohm" => "Ω",
        symbol => symbol,
    };
    format!("{}{symbol}", if prefix == "u" { "µ" } else { prefix })
}

pub fn drawn_unit(unit: &Unit, style: &Style) -> String {
    if style.ascii {
        return unit.to_string();
    }
    let raised = |sign: char| {
        "0123456789-".chars().zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars()).find(|it| it.0 == sign).map(|it| it.1)
    };
    let exponent = |power: &Rational| {
        power
            .to_string()
            .chars()
            .map(raised)
            .collect::<Option<String>>()
            .unwrap_or_else(|| format!("^({power})"))
    };
    unit.written("·", |name, power| unit_sign(name) + &power.map(exponent).unwrap_or_default())
}
