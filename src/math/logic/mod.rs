//! Logic with arithmetic and Hoare's rules: satisfiability, normal forms, a proof kernel, and provers that it checks.

mod algebra;
mod arithmetic;
mod congruence;
mod defined;
mod derived;
mod formula;
mod primitive;

mod hoare;
mod induction;
mod kernel;
mod meaning;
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
mod value;

pub use algebra::Algebra;
pub use arithmetic::Certificate;
pub use arithmetic::search::{Allowance, Answer, Effort, Solver};
pub use defined::bounds_of_constants;
pub use formula::{Connective, Formula, Quantifier, Sequent, Shape};
pub use hoare::{
    Action, Aside, Command, Duty, Note, Specification, Triple, after_test, before_test,
};
pub use meaning::{Comparison, Operation};
pub use moves::{Move, Refusal, Subject};
pub use normal::{Clauses, negation_normal_form};
pub use primitive::{Objection, Primitive};
pub use prover::{
    Counterexample, Failure, Prover, follows, found, is_constant, is_quickly_refuted, opened,
    prove, prove_by_arithmetic, refute, trials, undefined_term,
};
pub use rule::Rule;
pub use sat::{Assignment, satisfy};
pub use script::{Line, Script, Verdict};
pub use term::{Label, Symbol, Term};
pub use value::Point;
