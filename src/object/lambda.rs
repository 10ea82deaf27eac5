//! Functions as objects.

use std::sync::Arc;

use super::Syntax;
use crate::math::Name;
use crate::syntax::{Bracket, Op, Tree};

/// `parameters |-> body`. It has no environment: what it captures is written into the body.
#[derive(Clone, Debug)]
pub struct Lambda(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    tree: Syntax,
    parameters: Vec<(Name, Option<Syntax>)>,
    body: Syntax,
}

impl Lambda {
    /// `None` unless the tree is a `|->` with parameters on its left.
    pub fn new(tree: &Syntax) -> Option<Self> {
        let (pattern, body) = tree.operands(Op::MapsTo)?;
        let parameters =
            pattern.parameters()?.iter().map(|parameter| (parameter.name, parameter.domain.cloned())).collect();
        Some(Self(Arc::new(Inner { tree: tree.clone(), parameters, body: body.clone() })))
    }

    pub fn of(names: &[Name], body: Syntax) -> Self {
        let pattern = match names {
            [only] => Tree::name(*only),
            _ => Tree::list(Bracket::Tuple, names.iter().map(|&name| Tree::name(name)).collect()),
        };
        let parameters = names.iter().map(|&name| (name, None)).collect();
        Self(Arc::new(Inner { tree: Tree::infix(Op::MapsTo, pattern, body.clone()), parameters, body }))
    }

    pub fn tree(&self) -> &Syntax {
        &self.0.tree
    }

    /// Each parameter with its domain, if it has one.
    pub fn parameters(&self) -> &[(Name, Option<Syntax>)] {
        &self.0.parameters
    }

    pub fn body(&self) -> &Syntax {
        &self.0.body
    }
}
