//! Algebra as it is typed.
