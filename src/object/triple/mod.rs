//! Triples as objects, and what they mean in Hoare's commands.
//!
//! The translation is trusted as the kernel is. It depends on nothing but the triple and the definitions that it names, so
//! a proof can carry those along.

mod executor;
mod formulas;
mod structures;
mod surroundings;
mod translation;
mod vocabulary;
mod words;

pub use surroundings::Surroundings;
pub use translation::{Procedure, Translation, read};

use super::{Angle, Composite, Lambda, Object, Program, Syntax, Type};
use crate::math::Name;
use crate::syntax::{self, Op, Tree};

/// A precondition on the first locals of a program, the program, and a function of its results.
#[derive(Clone, Debug)]
pub struct Triple {
    pub pre: Syntax,
    pub program: Program,
    pub post: Lambda,
}

impl Triple {
    /// The locals that the program starts by taking.
    pub fn inputs(&self) -> Vec<Name> {
        let names = self.program.body().strip_prefix("-> ").unwrap_or_default().split(' ');
        names.take_while(|word| syntax::is_name(word)).map(Name::new).collect()
    }

    fn conjuncts(&self) -> Vec<&Syntax> {
        let (first, rest) = self.pre.spine(|op| op == Op::And);
        [first].into_iter().chain(rest.iter().map(|it| it.1)).collect()
    }

    /// For each result, whether the postcondition takes it for a truth value.
    fn truth_results(&self) -> Vec<bool> {
        let is_logical =
            |op: Op| matches!(op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies | Op::Iff);
        let is_statement = |part: &Syntax| {
            part.op().is_some_and(|op| is_logical(op) || op.is_comparison() || op == Op::In)
                || super::statement::truth(part).is_some()
        };
        let mut places = vec![self.post.body()];
        for part in self.post.body().walk() {
            let is_between_truths =
                part.op() == Some(Op::Equal) && part.node().children().any(is_statement);
            if part.op().is_some_and(is_logical) || is_between_truths {
                places.extend(part.node().children());
            }
        }
        let is_truth = |(name, set): &(Name, Option<Syntax>)| {
            set.as_ref().and_then(Tree::as_name).is_some_and(|it| it.spells("Boolean"))
                || places.iter().any(|it| it.as_name() == Some(*name))
        };
        self.post.parameters().iter().map(is_truth).collect()
    }

    /// Whether the program only hands its inputs on to the one of this name.
    fn forwards_to(&self, callee: Name) -> bool {
        let names: Vec<&str> = self.inputs().into_iter().map(Name::as_str).collect();
        let (spaced, listed) = (names.join(" "), names.join(", "));
        let Some(body) = self.program.body().strip_prefix(&format!("-> {spaced} ")) else {
            return false;
        };
        let call = format!("{callee}({listed})");
        [format!("<< {spaced} {callee} >>"), format!("<< {call} >>"), format!("'{call}'")]
            .iter()
            .any(|it| it == body)
    }

    /// With more arguments after its own three.
    fn written(&self, pre: Syntax, more: Vec<Syntax>) -> Syntax {
        let program = Tree::leaf(Object::Program(self.program.clone()));
        Tree::call("hoare", [vec![pre, program, self.post.tree().clone()], more].concat())
    }
}

impl Composite for Triple {
    fn type_of(&self) -> Type {
        Type::new("Triple")
    }

    fn parts(&self) -> Vec<Object> {
        let pre = Object::quoted(self.pre.clone()).unwrap_or_else(|_| false.into());
        vec![pre, Object::Program(self.program.clone()), Object::Function(self.post.clone())]
    }

    fn from_parts(parts: &[Object]) -> Option<Self> {
        let [
            pre @ (Object::Formula(_) | Object::Truth(_)),
            Object::Program(program),
            Object::Function(post),
        ] = parts
        else {
            return None;
        };
        Some(Self { pre: pre.tree(Angle::Radians), program: program.clone(), post: post.clone() })
    }

    /// The precondition is quoted unless evaluation leaves it as it is.
    fn tree(&self, angle: Angle) -> Option<Syntax> {
        let is_stable = |part: &Syntax| match part.operands(Op::In) {
            Some((member, set)) => {
                member.as_name().is_some_and(|name| !super::spells_constant(name))
                    && set
                        .as_name()
                        .is_some_and(|it| ["Natural", "Integer", "Real"].contains(&it.as_str()))
            }
            None => Object::quoted(part.clone()).is_ok_and(|it| it.entry_tree(angle) == *part),
        };
        let (first, rest) = self.pre.spine(|op| op == Op::And);
        let is_truth = rest.is_empty() && super::statement::truth(first).is_some();
        let pre = match is_truth || is_stable(first) && rest.iter().all(|part| is_stable(part.1)) {
            true => self.pre.clone(),
            false => Tree::new(syntax::Node::Quote(self.pre.clone())),
        };
        Some(self.written(pre, Vec::new()))
    }
}
