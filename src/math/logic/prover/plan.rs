//! The instances that a proof is to use, with names for their witnesses.

use std::fmt::Display;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::math::Name;
use crate::math::logic::{Assignment, Connective, Formula, Quantifier, Shape, Term};

pub struct Instance {
    pub quantified: Formula,
    pub term: Term,
    pub body: Formula,
    /// Whether the term is a new variable, for the thing that is said to exist.
    pub is_witness: bool,
}

/// A variable that no user can have written.
pub fn unnamed(tag: impl Display) -> Term {
    Term::Free(Name::new(&format!("#{tag}")))
}

fn as_unnamed(term: &Term) -> Option<Name> {
    if let Term::Free(name) = term { name.as_str().starts_with('#').then_some(*name) } else { None }
}

/// "There are no more than `size` things."
pub fn at_most(size: usize) -> Formula {
    let is_thing = |number| Formula::equation(&Term::Bound(0), &unnamed(format!("thing{number}")));
    let cases: Vec<Formula> = (0..size).map(is_thing).collect();
    Quantifier::ForAll.over("x".into(), Formula::balanced(Connective::Or, &cases))
}

/// Gives each unnamed variable in `formulas` a letter that `root` does not use.
fn naming<'a>(
    root: &Formula,
    formulas: impl Iterator<Item = &'a Formula>,
) -> impl Fn(&Formula) -> Formula {
    let mut taken = root.names();
    taken.extend(root.walk(|_| true).filter_map(|part| match part.shape() {
        Shape::Quantified(_, label, _) => Some(label.0),
        _ => None,
    }));
    let numbered = (1..).map(|number| format!("c{number}"));
    let letters =
        "abcdkmnuvw".chars().map(String::from).chain(numbered).map(|text| Name::new(&text));
    let mut seen = FxHashSet::default();
    let is_unnamed = |term: &&Term| as_unnamed(term).is_some();
    let unnamed = formulas
        .flat_map(Formula::terms)
        .filter(is_unnamed)
        .filter(|term| seen.insert(*term))
        .cloned();
    let names: FxHashMap<Term, Name> =
        unnamed.zip(letters.filter(|name| !taken.contains(name))).collect();
    move |formula| {
        formula.replace(0, &|variable, _| names.get(variable).map(|&name| Term::Free(name)))
    }
}

/// The facts for people to read: in order, with every propositional variable, and with one name for each thing.
pub fn named_facts(root: &Formula, facts: &Assignment, thing: impl Fn(Name) -> Term) -> Assignment {
    let merged = |atom: &Formula| atom.replace(0, &|variable, _| as_unnamed(variable).map(&thing));
    let values: FxHashMap<Formula, bool> =
        facts.iter().map(|(atom, value)| (merged(atom), *value)).collect();
    let variables = root.walk(|_| true).filter(|part| part.as_variable().is_some()).cloned();
    let atoms: Vec<Formula> = variables.chain(facts.iter().map(|(atom, _)| merged(atom))).collect();
    let mut atoms = Formula::balanced(Connective::And, &atoms).atoms();
    let is_obvious = |(s, t): (&Term, &Term)| s == t || as_unnamed(s).and(as_unnamed(t)).is_some();
    atoms.retain(|atom| !atom.as_equation().is_some_and(is_obvious));
    let named = naming(root, atoms.iter());
    atoms.iter().map(|atom| (named(atom), values.get(atom) == Some(&true))).collect()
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
    pub witness_of: FxHashMap<Formula, usize>,
    /// For each quantified formula, what it says of its terms, its witness among them.
    pub instances: FxHashMap<Formula, Vec<Awaiting>>,
}

impl Plan {
    pub fn new(root: &Formula, instances: Vec<Instance>) -> Self {
        let named = naming(
            root,
            instances.iter().flat_map(|instance| [&instance.quantified, &instance.body]),
        );
        let witnesses = instances.iter().filter(|instance| instance.is_witness);
        let places: FxHashMap<&Term, usize> =
            witnesses.map(|instance| &instance.term).zip(0..).collect();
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
