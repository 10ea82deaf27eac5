//! Walks.

use std::sync::Arc;

use super::{total, vertex};
use crate::machine::{Entries, Error, Subject, Word, overload};
use crate::object::graph::Graph;

pub static SUBJECT: Subject = Subject {
    title: "Walks in graphs",
    words: &[Word::computes("walklength", "The sum of the weights along a walk")
        .does(&[overload!(|m, graph: Arc<Graph>, walk: Entries| {
            let walk = walk.0.iter().map(|label| vertex(m, &graph, label)).collect::<Result<Vec<_>, _>>()?;
            let weights = walk.windows(2).map(|step| graph.weight_between(step[0], step[1]));
            let weights = weights.collect::<Option<Vec<_>>>().ok_or_else(|| Error::new("this is not a walk"))?;
            m.say(|_| "The weights of its edges are added.");
            total(m, weights)
        })])
        .examples(&[("4 polygon (1, 2, 3) walklength", "2")])],
};
