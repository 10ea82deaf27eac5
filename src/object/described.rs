//! Sets that are given by a condition.

use super::{Angle, Composite, Object, Syntax, Type};
use crate::syntax::{Bracket, Op, Tree};

/// `{pattern : condition}`, as in `{x in Integer : x > 0}`.
#[derive(Debug)]
pub struct Described {
    pub pattern: Syntax,
    pub condition: Syntax,
}

impl Described {
    /// Reads what stands between the braces.
    pub fn new(description: &Syntax) -> Option<Self> {
        let (pattern, condition) = description.operands(Op::Colon)?;
        Some(Self { pattern: pattern.clone(), condition: condition.clone() })
    }

    fn description(&self) -> Syntax {
        Tree::infix(Op::Colon, self.pattern.clone(), self.condition.clone())
    }
}

impl Composite for Described {
    fn type_of(&self) -> Type {
        Type::SET
    }

    fn parts(&self) -> Vec<Object> {
        Object::quoted(self.description()).into_iter().collect()
    }

    fn from_parts(parts: &[Object]) -> Option<Self> {
        Self::new(&parts.first()?.tree(Angle::Radians))
    }

    fn tree(&self, _: Angle) -> Option<Syntax> {
        Some(Tree::list(Bracket::Curly, vec![self.description()]))
    }
}
