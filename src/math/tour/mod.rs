//! Shortest closed tours.
