//! Limits: substitution and the limit laws first, then algebra and the standard limits, and l'Hôpital's rule last.

mod forms;
mod growth;
mod laws;

pub use growth::of_ratio;

use super::*;
use crate::math::interval::Side;

/// The most methods for one limit, and the most limits inside one another.
const MOST_ROUNDS: usize = 10;
const DEEPEST: usize = 3;

pub fn limit(f: &Syntax, tending: &Tending, answer: &Syntax) -> Lesson {
    need(!value(answer)?.any(&Expr::is_held))?;
    let mut working = Working::answered(&tending.held(f), answer)?;
    working.follow(stages(f, tending)?)?;
    working.arrive("work it out", answer)?;
    working.lesson()
}

/// The limits from the two sides, which differ.
pub fn none(f: &Syntax, tending: &Tending) -> Lesson {
    let from = |side| tending.towards(side).limit(&value(f)?)?.fit();
    if let Some(parts) = attempt(oscillating(f, tending))? {
        return Ok(parts);
    }
    need(!tending.is_infinite())?;
    let (left, right) = (from(Side::Lower)?, from(Side::Upper)?);
    need(left.compare(&right)?.is_some_and(|order| order.is_ne()))?;
    let mut parts = Limit { tending: tending.clone(), depth: 0 }.on_both_sides(f)?;
    parts.push(sentence("The two sides differ, so there is no limit."));
    Ok(parts)
}

/// A sine or a cosine of what grows without bound.
pub fn oscillating(f: &Syntax, tending: &Tending) -> Lesson {
    let waves = [calls(f, "sin"), calls(f, "cos")].concat();
    let [wave] = &waves[..] else { return unfit() };
    let (angle, x) = (operands(wave)[0], tending.x);
    let near = if tending.is_infinite() { tending.clone() } else { tending.towards(Side::Upper) };
    near.limit(&value(angle)?)?.fit()?.infinite_sign().fit()?;
    let along = |height: i64| near.limit(&value(&replaced(f, wave, &height.written()))?)?.fit();
    let (high, low) = (along(1)?, along(-1)?);
    need(high.compare(&low)?.is_some_and(|order| order.is_ne()))?;
    let cause = said!(
        "As {x} -> {at}, {angle} grows without bound, so {wave} is 1 again and again, and -1 too.",
        x,
        at = tending.at,
        angle,
        wave
    );
    let effect = said!(
        "At the first of these places the values tend to {high}, and at the second to {low}, so there is no limit.",
        high,
        low
    );
    Ok(vec![sentence(cause), sentence(effect)])
}

/// From the held limit to its value.
pub fn stages(f: &Syntax, tending: &Tending) -> Result<Stages> {
    Limit { tending: tending.clone(), depth: 0 }.stages(f)
}

type Method = fn(&Limit, &Syntax) -> Result<Stages>;

struct Limit {
    tending: Tending,
    depth: usize,
}

impl Limit {
    fn held(&self, f: &dyn Written) -> Syntax {
        self.tending.held(&f.written())
    }

    /// The value of the limit of a part.
    fn of(&self, f: &Syntax) -> Result<Expr> {
        self.tending.limit(&value(f)?)?.fit()
    }

    fn stages(&self, f: &Syntax) -> Result<Stages> {
        need(self.depth <= DEEPEST)?;
        let (mut all, mut line) = (Stages::NONE, self.held(f));
        let word = line.as_call().fit()?.0;
        for _ in 0..MOST_ROUNDS {
            let Some(part) = calls(&line, word.as_str()).into_iter().next() else {
                return all.tidied("work it out");
            };
            let own =
                self.next(operands(&part)[0])?.inside(&|new| neat(&replaced(&line, &part, new)));
            line = own.end().fit()?.clone();
            all = all.and(own);
        }
        unfit()
    }

    /// The chain for a limit on the way.
    fn working(&self, f: &Syntax, tending: Tending) -> Lesson {
        let mut working = Working::new(&tending.held(f))?;
        working.follow(Self { tending, depth: self.depth + 1 }.stages(f)?)?;
        Ok(working.parts())
    }

    fn on_both_sides(&self, f: &Syntax) -> Lesson {
        let from = |side| self.working(f, self.tending.towards(side));
        Ok([from(Side::Lower)?, from(Side::Upper)?].concat())
    }

    fn next(&self, f: &Syntax) -> Result<Stages> {
        let methods: [Method; 20] = [
            Self::substituted,
            Self::by_sides,
            Self::by_highest_power,
            Self::by_laws,
            Self::squeezed,
            Self::unbounded,
            Self::by_dominant_term,
            Self::cancelled,
            Self::as_one_fraction,
            Self::by_conjugate,
            Self::by_addition_formula,
            Self::by_standard_limits,
            Self::of_power,
            Self::in_sines,
            Self::as_one_logarithm,
            Self::by_leading_term,
            Self::by_ratio,
            Self::by_hopital,
            Self::split,
            Self::tidied,
        ];
        for method in methods {
            if let Some(stages) = attempt(method(self, f))?.filter(|it| !it.is_empty()) {
                return Ok(stages);
            }
        }
        unfit()
    }
}
