//! Programs as objects.

use std::any::Any;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Debug)]
pub struct Program(Arc<Inner>, Option<u32>);

#[derive(Debug)]
struct Inner {
    body: Arc<str>,
    compiled: OnceLock<Box<dyn Any + Send + Sync>>,
}

impl Program {
    pub fn new(body: Arc<str>) -> Self {
        Self(Arc::new(Inner { body, compiled: OnceLock::new() }), None)
    }

    /// The same program, able to see the locals from this place on for as long as they live, wherever it is run.
    pub fn reaching(&self, frame: usize) -> Self {
        Self(Arc::clone(&self.0), frame.try_into().ok())
    }

    pub fn reach(&self) -> Option<usize> {
        self.1.map(|frame| frame as usize)
    }

    /// The source between `<<` and `>>`.
    pub fn body(&self) -> &Arc<str> {
        &self.0.body
    }

    /// The machine's own form of the program, made on first use. Its type belongs to a higher floor.
    pub fn compiled<T: Any + Send + Sync>(&self, compile: impl FnOnce(&str) -> T) -> Option<&T> {
        self.0
            .compiled
            .get_or_init(|| Box::new(crate::budget::shielded(|| compile(self.body()))))
            .downcast_ref()
    }
}
