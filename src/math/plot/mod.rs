//! Proved pictures of curves.
