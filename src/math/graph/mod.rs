//! Graphs and their algorithms.
