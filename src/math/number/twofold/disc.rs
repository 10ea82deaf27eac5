//! Complex balls as discs. A product turns a rectangle, whose hull then grows at every step of an
//! iteration that in truth contracts; a disc stays a disc.

use super::{SLACK, Twofold};

/// The numbers within `radius` of the centre, whose parts have no radius of their own.
#[derive(Clone, Copy, Debug)]
pub struct Disc {
    centre: [Twofold; 2],
    radius: f64,
}

impl Disc {
    /// The disc around a rectangle.
    pub fn around(parts: [Twofold; 2]) -> Self {
        Self {
            centre: parts.map(Twofold::midpoint),
            radius: (parts[0].radius + parts[1].radius) * SLACK,
        }
    }

    /// The rectangle around the disc.
    pub fn parts(self) -> [Twofold; 2] {
        self.centre.map(|part| Twofold { radius: self.radius, ..part })
    }

    /// `None` if it has grown too wide to compute with.
    fn widened(self, spread: f64) -> Option<Self> {
        Some(Self {
            radius: self.centre[0].widened((self.radius + spread) * SLACK)?.radius,
            ..self
        })
    }

    /// A bound on the size of the centre.
    fn reach(self) -> f64 {
        let [re, im] = self.centre.map(Twofold::upper);
        (re * re + im * im).sqrt() * SLACK
    }

    pub fn negated(self) -> Self {
        Self { centre: self.centre.map(|part| -part), ..self }
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        let ([a, b], [c, d]) = (self.centre, other.centre);
        Self::around([a.plus(c)?, b.plus(d)?]).widened(self.radius + other.radius)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        let ([a, b], [c, d]) = (self.centre, other.centre);
        let centre = [a.times(c)?.minus(b.times(d)?)?, a.times(d)?.plus(b.times(c)?)?];
        let spread = (self.reach() + self.radius) * other.radius + other.reach() * self.radius;
        Self::around(centre).widened(spread)
    }

    /// The square of the size.
    pub fn norm(self) -> Option<Twofold> {
        let [a, b] = self.parts();
        a.times(a)?.plus(b.times(b)?)
    }

    pub fn recip(self) -> Option<Self> {
        let ([a, b], norm) = (self.parts(), self.norm()?);
        Some(Self::around([a.over(norm)?, -b.over(norm)?]))
    }

    pub fn exp(self) -> Option<Self> {
        let [re, im] = self.parts();
        let (size, (sin, cos)) = (re.exp()?, im.sin_cos()?);
        Some(Self::around([size.times(cos)?, size.times(sin)?]))
    }
}
