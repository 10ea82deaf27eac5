//! Dimensions, each written as a product of base units: their names, and the units in which people want them.

use super::{Unit, catalogue, read};
use crate::math::Name;

/// In the order in which a dimension lists them.
const BASES: [&str; 9] = ["kg", "m", "s", "A", "K", "mol", "cd", "bit", "rad"];

/// The dimension, its name, and its usual units. The first of those is the SI's.
const KNOWN: &[(&str, &str, &str)] = &[
    ("m", "length", "m km mi ft in cm"),
    ("kg", "mass", "kg lb g oz t"),
    ("s", "time", "s min h d yr"),
    ("A", "current", "A mA"),
    ("K", "temperature", "K degC degF"),
    ("mol", "amount of substance", "mol mmol"),
    ("cd", "luminous intensity", "cd"),
    ("bit", "information", "bit B MB MiB GB GiB"),
    ("rad", "angle", "rad deg turn"),
    ("rad^2", "solid angle", "sr deg^2"),
    ("m^2", "area", "m^2 ft^2 ha acre km^2"),
    ("m^3", "volume", "m^3 L mL gal floz"),
    ("m/s", "speed", "m/s km/h mph knot"),
    ("m/s^2", "acceleration", "m/s^2 gn ft/s^2"),
    ("s^-1", "frequency", "Hz kHz MHz rpm"),
    ("rad/s", "angular speed", "rad/s rpm deg/s Hz"),
    ("kg*m/s^2", "force", "N kN lbf kgf"),
    ("kg/(m*s^2)", "pressure", "Pa bar psi atm mmHg"),
    ("kg*m^2/s^2", "energy", "J kJ kWh kcal eV"),
    ("kg*m^2/s^3", "power", "W kW hp Btu/h"),
    ("kg*m/s", "momentum", "kg*m/s N*s"),
    ("kg*m^2/s", "action", "J*s eV*s"),
    ("kg/m^3", "density", "kg/m^3 g/cm^3 lb/ft^3"),
    ("m^3/s", "flow", "m^3/s L/min gal/min"),
    ("m^-2", "distance per volume", "m^-2 mpg km/L"),
    ("kg/(m*s)", "viscosity", "Pa*s cP"),
    ("s*A", "charge", "C Ah mAh"),
    ("kg*m^2/(s^3*A)", "voltage", "V mV kV"),
    ("kg*m^2/(s^3*A^2)", "resistance", "ohm kohm"),
    ("s^3*A^2/(kg*m^2)", "conductance", "S mS"),
    ("s^4*A^2/(kg*m^2)", "capacitance", "F uF nF pF"),
    ("kg*m^2/(s^2*A^2)", "inductance", "H mH"),
    ("kg*m^2/(s^2*A)", "magnetic flux", "Wb Mx"),
    ("kg/(s^2*A)", "magnetic flux density", "T mT gauss"),
    ("m^2/s^2", "energy per mass", "J/kg Wh/kg Gy"),
    ("mol/m^3", "concentration", "mol/m^3 mol/L"),
    ("cd*rad^2", "luminous flux", "lm"),
    ("cd*rad^2/m^2", "illuminance", "lx fc"),
    ("bit/s", "data rate", "bit/s Mbit/s MB/s MiB/s"),
];

impl Unit {
    /// A product of base units in the usual order, with currencies last.
    pub(super) fn sorted(mut self) -> Self {
        let place = |name: &Name| BASES.iter().position(|base| *base == name.as_str());
        self.0.sort_by_key(|(name, _)| (place(name).unwrap_or(BASES.len()), *name));
        self
    }

    pub fn is_base(&self) -> bool {
        BASES.iter().any(|base| self.is(base))
    }

    /// The dimension where a radian counts as the number 1.
    pub fn without_angle(&self) -> Self {
        Self(self.0.iter().filter(|(name, _)| name.as_str() != "rad").cloned().collect())
    }

    /// The currencies of a dimension.
    pub fn currencies(&self) -> Vec<Name> {
        self.0.iter().map(|it| it.0).filter(|name| !BASES.contains(&name.as_str())).collect()
    }

    fn known(&self) -> Option<&'static (&'static str, &'static str, &'static str)> {
        let written = self.to_string();
        KNOWN.iter().find(|(dimension, ..)| *dimension == written)
    }

    /// A dimension in words: "speed", "mass per time".
    pub fn in_words(&self) -> String {
        match self.known() {
            Some((_, name, _)) => (*name).into(),
            None if self.is_one() => "a plain number".into(),
            None => {
                let words = self.written(" times ", |base, power| {
                    let name = Self::named(base).known().map_or("money", |it| it.1);
                    power.map_or_else(|| name.into(), |power| format!("{name}^{power}"))
                });
                words.replace('/', " per ")
            }
        }
    }

    /// The units in which people usually want a dimension, the SI's first.
    pub fn usual_units(&self) -> Vec<Self> {
        let units = self.known().map_or("", |it| it.2).split_whitespace();
        units.filter_map(|unit| read(unit, &catalogue::symbol).ok()).collect()
    }
}
