//! The physical constants: those that define the SI, those that follow from them, and CODATA's values of 2022.

use std::sync::Arc;

use super::conversion::{as_decimal, with_unit};
use crate::machine::{Error, Machine, Result, Subject, Word, overload};
use crate::math::daily::unit;
use crate::math::daily::unit::catalogue;
use crate::object::{Angle, Object, Syntax, normal_form};
use crate::syntax::{self, NoNames};

/// The symbols, the name, the value, the unit, and the standard uncertainty unless it is exact.
#[rustfmt::skip]
const CONSTANTS: &[(&str, &str, &str, &str, &str)] = &[
    ("c", "speed of light", "299792458", "m/s", ""),
    ("h", "Planck constant", "6.62607015e-34", "J*s", ""),
    ("e qe", "elementary charge", "1.602176634e-19", "C", ""),
    ("k kB", "Boltzmann constant", "1.380649e-23", "J/K", ""),
    ("NA", "Avogadro constant", "6.02214076e23", "mol^-1", ""),
    ("dnuCs", "caesium frequency", "9192631770", "Hz", ""),
    ("Kcd", "luminous efficacy", "683", "lm/W", ""),
    ("hbar ħ", "reduced Planck constant", "h/(2*pi)", "J*s", ""),
    ("R", "molar gas constant", "NA*k", "J/(mol*K)", ""),
    ("F", "Faraday constant", "NA*qe", "C/mol", ""),
    ("sigma σ", "Stefan-Boltzmann constant", "2*pi^5*k^4/(15*h^3*c^2)", "W/(m^2*K^4)", ""),
    ("KJ", "Josephson constant", "2*qe/h", "Hz/V", ""),
    ("RK", "von Klitzing constant", "h/qe^2", "ohm", ""),
    ("Phi0", "magnetic flux quantum", "h/(2*qe)", "Wb", ""),
    ("G0", "conductance quantum", "2*qe^2/h", "S", ""),
    ("Vm", "molar volume of an ideal gas at 0 degC and 1 atm", "NA*k*273.15/101325", "m^3/mol", ""),
    ("g gn g0", "standard gravity", "9.80665", "m/s^2", ""),
    ("atm", "standard atmosphere", "101325", "Pa", ""),
    ("G", "gravitational constant", "6.67430e-11", "m^3/(kg*s^2)", "1.5e-15"),
    ("me", "electron mass", "9.1093837139e-31", "kg", "2.8e-40"),
    ("mp", "proton mass", "1.67262192595e-27", "kg", "5.2e-37"),
    ("mn", "neutron mass", "1.67492750056e-27", "kg", "8.5e-37"),
    ("mmu", "muon mass", "1.883531627e-28", "kg", "4.2e-36"),
    ("u mu", "atomic mass constant", "1.66053906892e-27", "kg", "5.2e-37"),
    ("alpha α", "fine-structure constant", "7.2973525643e-3", "1", "1.1e-12"),
    ("mu0 μ0", "vacuum permeability", "1.25663706127e-6", "N/A^2", "2.0e-16"),
    ("eps0 epsilon0 ε0", "vacuum permittivity", "8.8541878188e-12", "F/m", "1.4e-21"),
    ("ke", "Coulomb constant", "8.9875517862e9", "N*m^2/C^2", "1.4"),
    ("Z0", "impedance of vacuum", "376.730313412", "ohm", "5.9e-8"),
    ("Rinf", "Rydberg constant", "10973731.568157", "m^-1", "1.2e-5"),
    ("a0", "Bohr radius", "5.29177210544e-11", "m", "8.2e-21"),
    ("re", "classical electron radius", "2.8179403205e-15", "m", "1.3e-24"),
    ("lambdaC", "Compton wavelength", "2.42631023538e-12", "m", "7.6e-22"),
    ("Eh", "Hartree energy", "4.3597447222060e-18", "J", "4.8e-30"),
    ("muB", "Bohr magneton", "9.2740100657e-24", "J/T", "2.9e-33"),
    ("muN", "nuclear magneton", "5.0507837393e-27", "J/T", "1.6e-36"),
];

pub static SUBJECT: Subject = Subject {
    title: "Physical constants",
    words: &[Word::computes(
        "const",
        "A physical constant, by its symbol or its name; `why` gives its uncertainty",
    )
    .noun()
    .does(&[overload!(|m, name: Arc<str>| constant(m, &name))])
    .examples(&[
        ("\"c\" const", "299792458_m/s"),
        ("\"electron mass\" const", "9.1093837139e-31_kg"),
    ])
    .topics("CODATA, speed of light, Planck, Avogadro, Boltzmann, gravity, physics")],
};

fn with_symbol(symbol: &str) -> Option<usize> {
    CONSTANTS.iter().position(|it| it.0.split(' ').any(|own| own == symbol))
}

/// A constant's formula names only constants that are plain numbers.
fn value(formula: &str) -> Option<crate::math::expr::Expr> {
    let tree: Syntax = syntax::parse(formula, &NoNames).ok()?;
    normal_form(&tree, Angle::Radians, &|name| value(CONSTANTS[with_symbol(name.as_str())?].2))
        .ok()?
}

fn constant(machine: &mut Machine, wanted: &str) -> Result<Object> {
    let plain = |name: &str| name.to_lowercase().replace(['-', '_'], " ");
    let by_name = || {
        let start = format!("{} ", plain(wanted));
        let starts =
            |it: &(&str, &str, &str, &str, &str)| format!("{} ", plain(it.1)).starts_with(&start);
        let mut found = (0..CONSTANTS.len()).filter(|&place| starts(&CONSTANTS[place]));
        found.next().filter(|_| found.next().is_none())
    };
    let Some(place) = with_symbol(&wanted.replace('_', "")).or_else(by_name) else {
        let known = CONSTANTS
            .iter()
            .map(|it| format!("{} ({})", it.0.split(' ').next().unwrap_or(it.0), it.1));
        let known = known.collect::<Vec<_>>().join(", ");
        return Err(Error::new(format!(
            "there is no constant {}\nthere are {known}",
            syntax::quote_text(wanted)
        )));
    };
    let (_, name, formula, unit, uncertainty) = CONSTANTS[place];
    machine.say(|_| match (uncertainty, catalogue::decimal(formula)) {
        ("", Some(_)) => format!("The {name} is exact by definition."),
        ("", None) => format!("The {name} is {formula}, and the SI fixes all of that exactly."),
        _ => format!("The {name} is measured. This is CODATA's value of 2022, with a standard uncertainty of {uncertainty} in the same unit; results made from it are no more certain."),
    });
    let value =
        Object::from(value(formula).ok_or_else(|| Error::new("this constant has no value"))?);
    let value = if value.as_integer().is_some() { value } else { as_decimal(machine, value)? };
    with_unit(value, &unit::read(unit, &catalogue::symbol)?)
}
