//! Laws, with truth in small models as the judge.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::Connective::{And, Iff, Implies, Or, Xor};
use super::Quantifier::{Exists, ForAll};
use super::model::Model;
use super::moves::{conclude, guesses};
use super::*;
use crate::math::Name;
use crate::testing::seeded;

impl Formula {
    /// The value under values for its `atoms`.
    fn value_under(&self, atom_value: &impl Fn(&Self) -> bool) -> bool {
        match self.shape() {
            Shape::Constant(value) => *value,
            Shape::Not(inner) => !inner.value_under(atom_value),
            Shape::Binary(connective, a, b) => {
                connective.of(a.value_under(atom_value), b.value_under(atom_value))
            }
            Shape::Atom(..) | Shape::Quantified(..) => atom_value(self),
        }
    }
}

const VARIABLES: [&str; 3] = ["x", "y", "a"];

fn symbol(name: &str) -> Symbol {
    Symbol::Name(name.into())
}

fn atom(name: &str, terms: &[Term]) -> Formula {
    Formula::new(Shape::Atom(symbol(name), terms.into()))
}

fn term() -> impl Strategy<Value = Term> {
    (select(&VARIABLES[..]), 0..6).prop_map(|(name, kind)| match kind {
        0 => Term::Apply(symbol("f"), [Term::Free(name.into())].into()),
        _ => Term::Free(name.into()),
    })
}

fn compound(atoms: BoxedStrategy<Formula>, quantifiers: u32) -> impl Strategy<Value = Formula> {
    atoms.prop_recursive(4, 24, 2, move |part| {
        let binary = (select(&[And, Or, Implies, Iff, Xor][..]), part.clone(), part.clone());
        let quantified = (select(&[ForAll, Exists][..]), select(&VARIABLES[..2]), part.clone());
        prop_oneof![
            5 => binary.prop_map(|(connective, a, b)| connective.join(&a, &b)),
            1 => part.prop_map(|inner| !&inner),
            quantifiers => quantified.prop_map(|(quantifier, name, body)| body.quantified(quantifier, name.into())),
        ]
    })
}

fn proposition() -> impl Strategy<Value = Formula> {
    let variable = select(&["p", "q", "r"][..]).prop_map(|name| atom(name, &[]));
    compound(prop_oneof![12 => variable, 1 => any::<bool>().prop_map(Formula::constant)].boxed(), 0)
}

fn statement() -> impl Strategy<Value = Formula> {
    let atoms = prop_oneof![
        1 => Just(atom("p", &[])),
        4 => term().prop_map(|t| atom("P", &[t])),
        1 => (term(), term()).prop_map(|(s, t)| atom("R", &[s, t])),
        2 => (term(), term()).prop_map(|(s, t)| Formula::equation(&s, &t)),
    ];
    compound(atoms.boxed(), 4)
}

/// A model with up to three things, drawn from `seed`.
fn model(seed: u64) -> Model {
    let mut random = crate::math::random::Random::new(seed);
    let mut below = |bound: usize| random.below(bound);
    let mut model = Model { size: 1 + below(3), ..Model::default() };
    let size = model.size;
    let pairs = (0..size * size).map(|pair| ("R", vec![pair / size, pair % size]));
    let facts = ["p", "q", "r"]
        .map(|name| (name, vec![]))
        .into_iter()
        .chain((0..size).map(|it| ("P", vec![it])));
    model.relations = facts
        .chain(pairs)
        .filter(|_| below(2) == 1)
        .map(|(name, things)| (symbol(name), things))
        .collect();
    model.functions = (0..size).map(|thing| ((symbol("f"), vec![thing]), below(size))).collect();
    model.variables =
        ["x", "y", "a", "b", "c"].map(|name| (Name::new(name), below(size))).into_iter().collect();
    model
}

fn models() -> Vec<Model> {
    (0..40).map(model).collect()
}

fn holds(formula: &Formula, model: &Model) -> bool {
    model.holds(formula, &mut Vec::new(), &Cell::new(usize::MAX)).unwrap()
}

fn is_valid(sequent: &Sequent, models: &[Model]) -> bool {
    let denial = sequent.denial();
    models.iter().all(|model| !holds(&denial, model))
}

fn is_checked(script: &Script) -> bool {
    script.verdicts().unwrap().iter().all(|verdict| *verdict == Verdict::Follows)
}

/// The formula's column in the truth table of `p`, `q` and `r`.
fn column(formula: &Formula) -> Vec<bool> {
    let bit = |atom: &Formula| atom.as_variable().unwrap().as_str().as_bytes()[0] - b'p';
    (0..8).map(|row| formula.value_under(&|atom| row >> bit(atom) & 1 == 1)).collect()
}

fn joined(form: Clauses, outer: Connective, inner: Connective) -> Formula {
    let literal = |&(atom, value): &(u32, bool)| form.atoms[atom as usize].signed(value);
    let row = |row: &Vec<_>| Formula::balanced(inner, &row.iter().map(literal).collect::<Vec<_>>());
    Formula::balanced(outer, &form.rows.iter().map(row).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_solver_and_the_normal_forms_agree_with_the_table(formula in proposition()) {
        let (table, found) = (column(&formula), satisfy(&formula).unwrap());
        prop_assert_eq!(found.is_some(), table.contains(&true));
        prop_assert!(found.is_none_or(|values| formula.value_under(&|atom| values.contains(&(atom.clone(), true)))));
        prop_assert_eq!(&column(&negation_normal_form(&formula).unwrap()), &table);
        prop_assert_eq!(&column(&joined(Clauses::conjunctive(&formula).unwrap(), And, Or)), &table);
        prop_assert_eq!(&column(&joined(Clauses::disjunctive(&formula).unwrap(), Or, And)), &table);
    }

    #[test]
    fn just_the_valid_propositions_are_proved(a in proposition(), b in proposition(), claim in proposition()) {
        let sequent = Sequent::new([&a, &b], &claim);
        match prove(&sequent) {
            Ok(script) => {
                let (kernel, last) = (script.unfolded().unwrap().0, script.lines.len());
                prop_assert!(!column(&sequent.denial()).contains(&true) && script.lines[last - 1].sequent == sequent);
                prop_assert!(is_checked(&kernel) && kernel.lines.iter().all(|line| matches!(line.rule, Rule::Kernel(_))));
                prop_assert!((1..last).all(|number| script.lines.iter().any(|line| line.uses.contains(&number))));
            }
            Err(Failure::Refuted(Counterexample { facts, .. })) => {
                prop_assert!(sequent.denial().value_under(&|atom| facts.contains(&(atom.clone(), true))));
            }
            Err(failure) => prop_assert!(false, "{failure:?}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Rules are thrown at earlier lines, with conclusions that are likely, or just about.
    #[test]
    fn what_the_kernel_accepts_is_true_in_small_models(
        seeds in prop::collection::vec(statement(), 3),
        throws in prop::collection::vec((select(&Rule::ALL[1..Rule::ALL.len() - 1]), any::<[Index; 4]>(), term()), 150),
    ) {
        let (models, mut lines): (_, Vec<_>) = (models(), seeds.iter().map(|it| Sequent::new([it], it)).collect());
        for (rule, picks, term) in throws {
            let from: Vec<&Sequent> = picks[..rule.lines()].iter().map(|pick| pick.get(&lines)).collect();
            let (other, first) = (&picks[3].get(&lines).claim, &picks[0].get(&lines).claim);
            let replaced = first.replace(0, &|variable, _| (*variable == Term::Free("x".into())).then(|| term.clone()));
            let mut claims = guesses(rule, &from);
            claims.extend([!other, Or.join(first, other), Formula::equation(&term, &term), replaced, other.clone()]);
            claims.extend(first.body(ForAll).map(|(_, body)| body.instance(&term)));
            let accepted: Vec<Sequent> = claims.iter().flat_map(|claim| conclude(rule, &from, claim)).collect();
            for sequent in accepted.into_iter().filter(|it| it.denial().size() < 40).take(2) {
                prop_assert!(is_valid(&sequent, &models), "{rule:?} gave {sequent:?}");
                lines.push(sequent);
            }
        }
    }

    #[test]
    fn a_changed_proof_is_rejected_or_still_valid(
        formula in statement(),
        changes in prop::collection::vec((0..5, any::<[Index; 3]>(), term()), 25),
    ) {
        let (models, claim) = (models(), negation_normal_form(&formula).unwrap());
        let proof = prove(&Sequent::new([&formula], &Or.join(&claim.quantified(Exists, "a".into()), &atom("q", &[])))).unwrap();
        for (kind, [place, other, choice], term) in changes {
            let (mut script, other) = (proof.clone(), other.get(&proof.lines));
            let place = place.index(script.lines.len());
            let line = &mut script.lines[place];
            let (old, name) = (line.sequent.clone(), Term::Free((*choice.get(&["x", "y", "a", "b"])).into()));
            let renamed = old.claim.replace(0, &|variable, _| (*variable == name).then(|| term.clone()));
            match kind {
                0 => line.sequent = Sequent::new(old.assumptions().iter().skip(1), &old.claim),
                1 => line.sequent = Sequent::new(old.assumptions(), &other.sequent.claim),
                2 => line.sequent = Sequent::new(old.assumptions(), &renamed),
                3 => (line.rule, line.sequent) = (*choice.get(Rule::ALL), other.sequent.clone()),
                _ => line.sequent = Sequent::new(other.sequent.assumptions(), &old.claim),
            }
            script.lines.truncate(place + 1);
            prop_assert!(!is_checked(&script) || is_valid(&script.lines[place].sequent, &models), "{script:?}");
        }
    }

    #[test]
    fn the_prover_is_right_whenever_it_answers(a in statement(), b in statement(), claim in statement()) {
        let sequent = Sequent::new([&a, &b], &claim);
        match prove(&sequent) {
            Ok(script) => prop_assert!(is_valid(&sequent, &models()) && is_checked(&script.unfolded().unwrap().0)),
            Err(failure) => prop_assert!(matches!(failure, Failure::Refuted(_) | Failure::GaveUp(_)), "{failure:?}"),
        }
    }

    #[test]
    fn following_hints_ends_in_a_proof(formula in statement()) {
        let mut script = Script::goal(Sequent::new([], &Iff.join(&formula, &negation_normal_form(&formula).unwrap())));
        prop_assume!(script.lines[0].sequent.claim.size() < 24);
        while let Some(goal) = script.first_goal() {
            script = script.after(&script.hint(goal).unwrap(), None).unwrap().0;
            prop_assert!(script.lines.len() < 500);
        }
        prop_assert!(is_checked(&script));
    }
}
