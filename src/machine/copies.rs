//! Telling a copy of an object from one that is only equal to it.

use std::ptr;
use std::sync::Arc;

use crate::object::{Angle, Object};

/// Whether one object is a copy of the other. Unlike equality, this looks at no parts and so takes no time.
pub fn is_copy(a: &Object, b: &Object) -> bool {
    match (a, b) {
        _ if a.variant_name() != b.variant_name() => false,
        (Object::Text(a), Object::Text(b)) => Arc::ptr_eq(a, b),
        (Object::Program(a), Object::Program(b)) => Arc::ptr_eq(a.body(), b.body()),
        (Object::Function(a), Object::Function(b)) => ptr::eq(a.tree(), b.tree()),
        (Object::Formula(a), Object::Formula(b)) => match (a.as_normal(), b.as_normal()) {
            (Some(a), Some(b)) => ptr::eq(a, b),
            (None, None) => ptr::eq(a.tree(Angle::Radians).node(), b.tree(Angle::Radians).node()),
            _ => false,
        },
        (Object::Number(a), Object::Number(b)) => a.is_decimal() == b.is_decimal() && a == b,
        _ if let Some((a, b)) = a.list().zip(b.list()) => a.is_copy_of(b),
        _ if let Some((a, b)) = a.as_composite().zip(b.as_composite()) => ptr::addr_eq(a, b),
        _ => a == b,
    }
}
