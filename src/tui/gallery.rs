//! The pictures of the objects in sight. Each is made once, by a task of its own.

use std::ptr;
use std::sync::Arc;

use super::task::{BLINK, Task, Waker};
use crate::machine::Result;
use crate::object::{Angle, Object};
use crate::render::Style;

pub struct Gallery<T> {
    paint: fn(&Object, &Style) -> crate::math::Result<T>,
    style: Style,
    works: Vec<(Object, Work<T>)>,
    waker: Waker,
}

enum Work<T> {
    Underway(Task<T>),
    Done(Result<T>),
}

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
        _ if let Some((a, b)) = a.entries().zip(b.entries()) => ptr::eq(a, b),
        _ if let Some((a, b)) = a.as_composite().zip(b.as_composite()) => ptr::addr_eq(a, b),
        _ => a == b,
    }
}

impl<T: Send + 'static> Gallery<T> {
    pub fn new(paint: fn(&Object, &Style) -> crate::math::Result<T>, waker: Waker) -> Self {
        Self { paint, style: Style::default(), works: Vec::new(), waker }
    }

    /// Keeps or starts the pictures of these objects, and gives up all others.
    pub fn hang<'a>(&mut self, objects: impl IntoIterator<Item = &'a Object>, style: Style) {
        let mut old = std::mem::take(&mut self.works);
        if std::mem::replace(&mut self.style, style) != style {
            old.clear();
        }
        for object in objects {
            if let Some(place) = old.iter().position(|(known, _)| is_copy(known, object)) {
                self.works.push(old.swap_remove(place));
            } else if !self.works.iter().any(|(known, _)| is_copy(known, object)) {
                let (paint, subject) = (self.paint, object.clone());
                let task = Task::start(&self.waker, move || Ok(paint(&subject, &style)?));
                self.works.push((object.clone(), Work::Underway(task)));
            }
        }
        for (_, work) in &mut self.works {
            if let Work::Underway(task) = work
                && let Some(picture) = task.wait(BLINK)
            {
                *work = Work::Done(picture);
            }
        }
    }

    /// `None` while it is being made.
    pub fn get(&self, object: &Object) -> Option<&Result<T>> {
        match &self.works.iter().find(|(known, _)| is_copy(known, object))?.1 {
            Work::Underway(_) => None,
            Work::Done(picture) => Some(picture),
        }
    }
}
