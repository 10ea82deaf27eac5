//! The film of a search for shortest paths, with the distances as they are known in each frame.

use super::story::{Names, Story, shown, some_of};
use crate::machine::Result;
use crate::math::Ordered;
use crate::math::graph::paths::Reached;
use crate::math::graph::{Cost, Costs};

/// The most frames whose state is kept. A longer film shows the state only in those.
const MOST_STATES: usize = 200;

pub struct RouteFilm<'a> {
    pub names: Names<'a>,
    pub costs: &'a Costs,
    pub source: usize,
    /// What Dijkstra's algorithm settled, or what Bellman and Ford's lowered.
    pub steps: &'a [Reached],
    pub has_negative: bool,
}

#[derive(Clone)]
struct State {
    distance: Vec<Option<Cost>>,
    /// The vertices whose distances were lowered in this frame.
    lowered: Vec<usize>,
}

impl RouteFilm<'_> {
    fn written(&self, distance: &Option<Cost>) -> String {
        distance.as_ref().map_or("inf".into(), |cost| shown(self.names.0, self.costs, cost))
    }

    /// The vertices that are dealt with in the frames after the first.
    fn order(&self) -> Vec<usize> {
        let start = (!self.has_negative).then_some(self.source);
        start.into_iter().chain(self.steps.iter().map(|step| step.vertex)).collect()
    }

    /// The state in the first frame, and after each vertex of the `order`.
    fn states(&self) -> Result<Vec<State>> {
        let graph = self.names.1;
        if !graph.is_drawable() {
            return Ok(Vec::new());
        }
        let mut state = State { distance: vec![None; graph.order()], lowered: Vec::new() };
        state.distance[self.source] = Some(Cost::ZERO);
        let mut states = vec![state.clone()];
        for (place, v) in self.order().into_iter().enumerate().take(MOST_STATES) {
            state.lowered.clear();
            if self.has_negative {
                state.distance[v] = Some(self.steps[place].distance.clone());
            } else if let Some(own) = state.distance[v].clone() {
                for (w, edge) in graph.network()?.steps(v) {
                    let way = own.plus(self.costs.of(edge))?;
                    if state.distance[w].as_ref().map_or(Ok(true), |known| way.is_below(known))? {
                        state.distance[w] = Some(way);
                        state.lowered.push(w);
                    }
                }
            }
            states.push(state.clone());
        }
        Ok(states)
    }

    /// What a frame of Dijkstra's algorithm has lowered, and the open vertices from near to far.
    fn queue(&self, state: &State, settled: &[usize]) -> String {
        let with_distance =
            |&v: &usize| format!("{} ({})", self.names.vertex(v), self.written(&state.distance[v]));
        let is_open = |v: &usize| state.distance[*v].is_some() && !settled.contains(v);
        let mut open: Vec<usize> = (0..state.distance.len()).filter(is_open).collect();
        open.order_by_key(|&v| {
            state.distance[v]
                .as_ref()
                .and_then(|it| self.costs.value(it).ok())
                .map(crate::object::Object::from)
        });
        let lowered = match state.lowered.is_empty() {
            true => String::new(),
            false => {
                format!(" That gives a shorter way to {}.", self.names.vertices(&state.lowered))
            }
        };
        let queue = if open.is_empty() { "empty".into() } else { some_of(&open, with_distance) };
        format!("{lowered} Queue: {queue}.")
    }

    pub fn play(&self, story: &mut Story, path: &[usize], end: &str) -> Result<()> {
        let (names, order, states) = (self.names, self.order(), self.states()?);
        // The step that a frame shows. Dijkstra's source has a frame, but no step.
        let steps_by = |frame: usize| frame.saturating_sub(order.len() - self.steps.len());
        let caption = |frame: usize| {
            let queue = match states.get(frame).filter(|_| !self.has_negative) {
                Some(state) => self.queue(state, &order[..frame]),
                None => String::new(),
            };
            match steps_by(frame).checked_sub(1).map(|step| self.steps.get(step)) {
                _ if frame == 0 => format!(
                    "At first {} has distance 0, and every other vertex inf.",
                    names.vertex(self.source)
                ),
                None => format!("Settle {} at distance 0.{queue}", names.vertex(self.source)),
                Some(None) => end.into(),
                Some(Some(Reached { vertex, from, distance })) => format!(
                    "{} {} at distance {}, by way of {}.{queue}",
                    if self.has_negative { "Reach" } else { "Settle" },
                    names.vertex(*vertex),
                    shown(names.0, self.costs, distance),
                    names.vertex(*from)
                ),
            }
        };
        let picture = |frame: usize| {
            let marked = match self.steps.get(..steps_by(frame)) {
                Some(so_far) => {
                    let from: std::collections::BTreeMap<_, _> =
                        so_far.iter().map(|it| (it.vertex, it.from)).collect();
                    names.1.marked(
                        order[..frame].iter().copied(),
                        from.iter().map(|(&v, &from)| (from, v)),
                    )
                }
                None => names.1.with_marked_walk(path),
            };
            let state = states.get(frame.min(order.len()));
            marked.annotated(
                state.iter().flat_map(|it| &it.distance).map(|it| self.written(it)).collect(),
            )
        };
        story.film(order.len() + 2, caption, picture);
        Ok(())
    }
}
