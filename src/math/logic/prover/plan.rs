//! The instances that a proof is to use, with names for their witnesses.

use crate::math::Name;
use crate::math::logic::hashing::{Map, Set};
use crate::math::logic::{Assignment, Formula, Shape, Term};

pub struct Instance {
    pub quantified: Formula,
    pub term: Term,
    pub body: Formula,
    /// Whether the term is a new variable, for the thing that is said to exist.
    pub is_witness: bool,
}

/// A variable that no user can have written.
pub fn unnamed(number: usize) -> Term {
    Term::Free(Name::new(&format!("#{number}")))
}

/// Gives each unnamed variable in `formulas` a letter that `root` does not use.
fn naming<'a>(root: &Formula, formulas: impl Iterator<Item = &'a Formula>) -> impl Fn(&Formula) -> Formula {
    let mut taken = root.names();
    taken.extend(root.walk(|_| true).filter_map(|part| match part.shape() {
        Shape::Quantified(_, label, _) => Some(label.0),
        _ => None,
    }));
    let numbered = (1..).map(|number| format!("c{number}"));
    let letters = "abcdkmnuvw".chars().map(String::from).chain(numbered).map(|text| Name::new(&text));
    let mut seen = Set::default();
    let is_unnamed = |term: &&Term| matches!(term, Term::Free(name) if name.as_str().starts_with('#'));
    let unnamed = formulas.flat_map(Formula::terms).filter(is_unnamed).filter(|term| seen.insert(*term)).cloned();
    let names: Map<Term, Name> = unnamed.zip(letters.filter(|name| !taken.contains(name))).collect();
    move |formula| formula.replace(0, &|variable, _| names.get(variable).map(|&name| Term::Free(name)))
}

pub fn named_facts(root: &Formula, facts: &Assignment) -> Assignment {
    let named = naming(root, facts.iter().map(|(atom, _)| atom));
    facts.iter().map(|(atom, value)| (named(atom), *value)).collect()
}

/// A formula that a branch may use once it has met the witnesses in it.
pub struct Awaiting {
    pub formula: Formula,
    pub witnesses: Vec<usize>,
}

#[derive(Default)]
pub struct Plan {
    /// Each quantified formula that has a witness, with what it says of the witness.
    pub witnessed: Vec<(Awaiting, Formula)>,
    pub witness_of: Map<Formula, usize>,
    /// For each quantified formula, what it says of its terms, its witness among them.
    pub instances: Map<Formula, Vec<Awaiting>>,
}

impl Plan {
    pub fn new(root: &Formula, instances: Vec<Instance>) -> Self {
        let named = naming(root, instances.iter().flat_map(|instance| [&instance.quantified, &instance.body]));
        let witnesses = instances.iter().filter(|instance| instance.is_witness);
        let places: Map<&Term, usize> = witnesses.map(|instance| &instance.term).zip(0..).collect();
        let awaiting = |formula: &Formula| Awaiting {
            formula: named(formula),
            witnesses: formula.terms().filter_map(|term| places.get(term).copied()).collect(),
        };
        let mut plan = Self::default();
        for Instance { quantified, body, is_witness, .. } in &instances {
            plan.instances.entry(named(quantified)).or_default().push(awaiting(body));
            if *is_witness {
                plan.witness_of.insert(named(quantified), plan.witnessed.len());
                plan.witnessed.push((awaiting(quantified), named(body)));
            }
        }
        plan
    }
}
