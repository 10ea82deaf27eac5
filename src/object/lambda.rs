//! Functions as objects.

use std::any::Any;
use std::sync::{Arc, OnceLock};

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
    compiled: OnceLock<Box<dyn Any + Send + Sync>>,
}

impl Lambda {
    /// `None` unless the tree is a `|->` with parameters on its left.
    pub fn new(tree: &Syntax) -> Option<Self> {
        let (pattern, body) = tree.operands(Op::MapsTo)?;
        let parameters = pattern
            .parameters()?
            .iter()
            .map(|parameter| (parameter.name, parameter.domain.cloned()))
            .collect();
        Some(Self(Arc::new(Inner {
            tree: tree.clone(),
            parameters,
            body: body.clone(),
            compiled: OnceLock::new(),
        })))
    }

    pub fn of(names: &[Name], body: Syntax) -> Self {
        Self::typed(names.iter().map(|&name| (name, None)).collect(), body)
    }

    pub fn typed(parameters: Vec<(Name, Option<Syntax>)>, body: Syntax) -> Self {
        let written = |(name, domain): &(Name, Option<Syntax>)| {
            domain
                .iter()
                .fold(Tree::name(*name), |name, domain| Tree::infix(Op::In, name, domain.clone()))
        };
        let pattern = match parameters.as_slice() {
            [only] => written(only),
            _ => Tree::list(Bracket::Tuple, parameters.iter().map(written).collect()),
        };
        Self(Arc::new(Inner {
            tree: Tree::infix(Op::MapsTo, pattern, body.clone()),
            parameters,
            body,
            compiled: OnceLock::new(),
        }))
    }

    /// Whether both are one and the same object.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub fn tree(&self) -> &Syntax {
        &self.0.tree
    }

    /// Each parameter with its domain, if it has one.
    pub fn parameters(&self) -> &[(Name, Option<Syntax>)] {
        &self.0.parameters
    }

    /// Whether it has so many parameters, and none of them has a domain.
    #[inline]
    pub fn takes_any(&self, count: usize) -> bool {
        self.parameters().len() == count && self.parameters().iter().all(|(_, set)| set.is_none())
    }

    pub fn body(&self) -> &Syntax {
        &self.0.body
    }

    /// The machine's own form of the body, made on first use. Its type belongs to a higher floor.
    #[inline]
    pub fn compiled<T: Any + Send + Sync>(&self, compile: impl FnOnce() -> T) -> Option<&T> {
        self.0.compiled.get_or_init(|| Box::new(crate::budget::shielded(compile))).downcast_ref()
    }
}
