//! Points that meet the facts. They prove nothing about other points, but they show that a search
//! for a proof would be in vain.

use super::ranges::values;
use super::{Claim, Fact, Facts, Verdict};
use crate::math::Name;
use crate::math::expr::{Condition, Expr, Signs};
use crate::math::number::Span;

const PLACES: [f64; 13] =
    [0.71, -0.31, 1.37, -2.1, 0.23, -0.83, 3.9, -7.3, 0.06, -0.11, 0.93, -1.2, 11.7];
const MOST_POINTS: usize = 26;

type Point = Vec<(Name, Span)>;

fn signs_at(value: &Expr, point: &Point) -> Signs {
    values(value, point).map_or(Signs::ANY, Signs::of_span)
}

/// Calls `is_enough` on one such point after another, and tells whether it ever said so.
fn any_point(
    facts: &Facts,
    mut symbols: Vec<Name>,
    is_enough: &mut dyn FnMut(&Point) -> bool,
) -> bool {
    let mut conditions = Vec::new();
    for fact in facts.stated() {
        match fact {
            Fact::Holds(condition) => conditions.push(condition),
            Fact::Whole(_) => return false,
            Fact::Every(_) => {}
        }
    }
    for name in conditions.iter().flat_map(|condition| condition.0.symbols()) {
        symbols.extend((!symbols.contains(&name)).then_some(name));
    }
    let count = if symbols.len() > 1 { MOST_POINTS } else { PLACES.len() };
    (0..count).any(|trial| {
        let place = |own: usize| trial * (own + 1) + own * (1 + trial / PLACES.len() * 4);
        let at = |(own, &name)| (name, Span::point(PLACES[place(own) % PLACES.len()]));
        let point: Point = symbols.iter().enumerate().map(at).collect();
        let holds = |Condition(value, relation): &&Condition| {
            signs_at(value, &point).is_within(relation.signs())
        };
        conditions.iter().all(holds) && is_enough(&point)
    })
}

fn meet(facts: &Facts) -> bool {
    any_point(facts, Vec::new(), &mut |_| true)
}

pub fn show_both_signs(facts: &Facts, value: &Expr) -> bool {
    let mut seen = Signs::NONE;
    any_point(facts, value.symbols().into_iter().collect(), &mut |point| {
        let signs = signs_at(value, point);
        seen = seen | signs.when(signs.order().is_some());
        Signs::SIGNED.is_within(seen)
    })
}

impl Facts {
    /// Whether no values can meet them all.
    pub fn are_contradictory(&self) -> bool {
        !meet(self)
            && self.stated().iter().enumerate().any(|(place, fact)| {
                let others = self.stated().iter().enumerate().filter(|(own, _)| *own != place);
                let others = || Self::default().with(others.map(|(_, fact)| fact.clone()));
                match fact {
                    Fact::Holds(condition) => others().judge(condition) == Verdict::No,
                    Fact::Whole(value) => {
                        value.is_constant() && self.decide(Claim::Whole(value)).is_no()
                    }
                    Fact::Every(_) => false,
                }
            })
    }
}
