//! Proofs as objects, and the way between syntax trees and the formulas of logic.

mod commands;
mod reading;
pub mod text;
mod writing;

use std::sync::{Arc, OnceLock};

pub use reading::{Reader, with_shared_sets};
pub use writing::{flat_tree, sequent_tree, term_tree, tree};

use super::{Angle, Composite, Object, Syntax, Type};
use crate::budget::Stop;
use crate::math::logic::{Certificate, Line, Rule, Script, Verdict};
use crate::syntax::Tree;

/// At least one line. The lines need not be right, and some may be goals.
#[derive(Debug)]
pub struct Proof {
    script: Script,
    /// The sequent of each line as it was written.
    sequents: Vec<Syntax>,
    /// The text form, with `; ` between lines.
    text: Arc<str>,
    verdicts: OnceLock<Vec<Verdict>>,
}

/// A line as a row of a table.
pub struct Row<'a> {
    pub number: usize,
    pub sequent: &'a Syntax,
    /// With the lines that it uses: `MP(1, 2)`.
    pub rule: String,
    pub certificate: Option<&'a Certificate>,
}

/// The lines of a proof, before they have a text.
pub struct Draft {
    script: Script,
    sequents: Vec<Syntax>,
}

impl Draft {
    /// `conclusion` is the last sequent in the user's notation, where that is known.
    pub fn new(script: Script, conclusion: Option<&Syntax>) -> Result<Self, Stop> {
        let mut sequents: Vec<Syntax> = script
            .lines
            .iter()
            .map(|line| sequent_tree(&line.sequent))
            .collect::<Result<_, _>>()?;
        if let (Some(last), Some(conclusion)) = (sequents.last_mut(), conclusion) {
            *last = conclusion.clone();
        }
        Ok(Self { script, sequents })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        rows(&self.script, &self.sequents)
    }

    /// `text` must read as these lines.
    pub fn with_text(self, text: Arc<str>) -> Proof {
        Proof { script: self.script, sequents: self.sequents, text, verdicts: OnceLock::new() }
    }
}

fn rows<'a>(script: &'a Script, sequents: &'a [Syntax]) -> impl Iterator<Item = Row<'a>> {
    let row = |(line, sequent): (&'a Line, _)| Row {
        number: line.number,
        sequent,
        rule: line.rule.citing(&line.uses),
        certificate: line.certificate.as_deref(),
    };
    script.lines.iter().zip(sequents).map(row)
}

impl Proof {
    pub fn script(&self) -> &Script {
        &self.script
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        rows(&self.script, &self.sequents)
    }

    /// The rows that have this rule.
    pub fn rows_by(&self, rule: impl Into<Rule>) -> impl Iterator<Item = Row<'_>> {
        let rule = rule.into();
        self.rows()
            .zip(&self.script.lines)
            .filter(move |(_, line)| line.rule == rule)
            .map(|(row, _)| row)
    }

    pub fn conclusion(&self) -> &Syntax {
        &self.sequents[self.sequents.len() - 1]
    }

    /// What the kernel says of each line.
    pub fn verdicts(&self) -> Result<&[Verdict], Stop> {
        if let Some(verdicts) = self.verdicts.get() {
            return Ok(verdicts);
        }
        self.script.verdicts().map(|verdicts| &self.verdicts.get_or_init(|| verdicts)[..])
    }
}

/// Stored as its text, so a proof from a file is checked like any other.
impl Composite for Proof {
    fn type_of(&self) -> Type {
        Type::new("Proof")
    }

    fn parts(&self) -> Vec<Object> {
        vec![self.text.clone().into()]
    }

    fn from_parts(parts: &[Object]) -> Option<Self> {
        let [Object::Text(written)] = parts else { return None };
        Some(text::draft(written).ok()?.with_text(written.clone()))
    }

    fn tree(&self, _: Angle) -> Option<Syntax> {
        Some(Tree::call("proof", vec![Tree::leaf(self.text.clone())]))
    }
}
