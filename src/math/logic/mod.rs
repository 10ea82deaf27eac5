//! Propositional and first-order logic: satisfiability, normal forms, a proof kernel, and a prover that it checks.

mod congruence;
mod derived;
mod formula;
mod hashing;
mod kernel;
mod model;
mod moves;
mod normal;
mod prover;
mod rule;
mod sat;
mod script;
mod suggest;
mod term;
#[cfg(test)]
mod tests;

pub use formula::{Connective, Formula, Quantifier, Sequent, Shape};
pub use kernel::{Objection, Primitive};
pub use moves::{Move, Refusal, Subject};
pub use normal::{Clauses, negation_normal_form};
pub use prover::{Counterexample, Failure, prove, refute};
pub use rule::Rule;
pub use sat::{Assignment, satisfy};
pub use script::{Line, Script, Verdict};
pub use term::{Symbol, Term};
