//! A ball that knows which value it stands for.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Ball, ComplexBall, Disc, Twofold};

/// It has a full and a twofold form, and the one that it was not computed in is made on first use.
#[derive(Clone, Debug)]
pub struct Approximation(Form);

#[derive(Clone, Debug)]
enum Form {
    Full(Known, OnceLock<Option<Twofold>>),
    Twofold(Twofold, OnceLock<Box<Known>>),
    Disc(Disc, OnceLock<Box<Known>>),
}

/// Two equal balls may hold different values, so formulas may cancel them only if they were also
/// computed alike.
#[derive(Clone, Debug)]
struct Known {
    ball: ComplexBall,
    /// A fingerprint of the computation. That of the opposite value is its complement.
    origin: u64,
}

/// The precision at which a twofold ball goes on, with as many guard bits as any other.
const TWOFOLD_PRECISION: u32 = 184;

fn new_origin() -> u64 {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    COUNT.fetch_add(1, Ordering::Relaxed)
}

impl Approximation {
    /// A value that no other is known to equal.
    pub(super) fn unique(ball: ComplexBall) -> Self {
        Self::computed(ball, new_origin())
    }

    pub(super) fn computed(ball: ComplexBall, origin: u64) -> Self {
        Self(Form::Full(Known { ball, origin }, OnceLock::new()))
    }

    fn known(&self) -> &Known {
        let new = |ball| Box::new(Known { ball, origin: new_origin() });
        match &self.0 {
            Form::Full(known, _) => known,
            Form::Twofold(value, known) => {
                known.get_or_init(|| new(value.to_ball(TWOFOLD_PRECISION).into()))
            }
            Form::Disc(disc, known) => known.get_or_init(|| {
                let [re, im] = disc.parts().map(|part| part.to_ball(TWOFOLD_PRECISION));
                new(ComplexBall { re, im })
            }),
        }
    }

    pub fn origin(&self) -> u64 {
        self.known().origin
    }

    pub fn ball(&self) -> &ComplexBall {
        &self.known().ball
    }

    /// `None` if it is not real, or too large or too small.
    #[inline]
    pub fn twofold(&self) -> Option<Twofold> {
        match &self.0 {
            Form::Twofold(value, _) => Some(*value),
            Form::Disc(..) => None,
            Form::Full(known, value) => {
                *value.get_or_init(|| Twofold::of_ball(known.ball.as_real()?))
            }
        }
    }

    /// A disc around it, if neither its real nor its imaginary part is exact.
    pub fn inexact_disc(&self) -> Option<Disc> {
        let inexact = |part: &Ball| (!part.radius().is_zero()).then(|| Twofold::of_ball(part))?;
        match &self.0 {
            Form::Disc(disc, _) => Some(*disc),
            Form::Twofold(..) => None,
            Form::Full(Known { ball, .. }, _) => {
                inexact(&ball.im).and_then(|im| Some(Disc::around([inexact(&ball.re)?, im])))
            }
        }
    }

    /// The twofold form, if it was computed in that.
    pub fn as_twofold(&self) -> Option<Twofold> {
        if let Form::Twofold(value, _) = self.0 { Some(value) } else { None }
    }

    /// Whether this many leading bits are known.
    pub fn has_bits(&self, bits: u32) -> bool {
        self.as_twofold().map_or_else(|| self.accuracy() >= bits.into(), |it| it.has_bits(bits))
    }

    pub(super) fn negated(&self) -> Self {
        Self::computed(-self.ball(), !self.origin())
    }
}

impl From<Twofold> for Approximation {
    #[inline]
    fn from(value: Twofold) -> Self {
        Self(Form::Twofold(value, OnceLock::new()))
    }
}

impl From<Disc> for Approximation {
    fn from(disc: Disc) -> Self {
        Self(Form::Disc(disc, OnceLock::new()))
    }
}

pub(super) fn fingerprint(recipe: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    recipe.hash(&mut hasher);
    hasher.finish()
}

impl Deref for Approximation {
    type Target = ComplexBall;

    fn deref(&self) -> &ComplexBall {
        self.ball()
    }
}
