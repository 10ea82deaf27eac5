//! Bitmaps and sounds as objects.

use super::{Angle, Composite, Object, Syntax, Type};
use crate::math::bitmap::{Axes, Bitmap, Values};
use crate::math::sound::Sound;
use crate::math::{Error, Result};
use crate::syntax::{Bracket, Tree};

/// A larger one stands in a formula as a leaf, which the plain form still writes out.
const MOST_SPELLED: usize = 4_096;
/// `sound` can be called with a vector for each of so many channels. More go in a tuple.
pub const MOST_LISTED_CHANNELS: usize = 8;

/// Every `step`th value from `start` on.
fn vector(values: &Values, start: usize, step: usize, angle: Angle) -> Option<Syntax> {
    let entry = |place| Some(Object::from(values.number(place).ok()?).tree(angle));
    let count = Some(values.count()).filter(|&count| count <= MOST_SPELLED)?;
    Some(Tree::list(
        Bracket::Square,
        (start..count).step_by(step).map(entry).collect::<Option<_>>()?,
    ))
}

fn counts(objects: &[Object]) -> Option<Vec<usize>> {
    objects.iter().map(|count| count.as_integer()?.to()).collect()
}

fn packed(values: &Values) -> Vec<Object> {
    values.packed().iter().map(|text| text.clone().into()).collect()
}

/// The values of the texts at the start, and the other parts.
fn unpacked(parts: &[Object]) -> Option<(Values, &[Object])> {
    let texts = Vec::from_iter(parts.iter().map_while(|it| it.as_text().cloned()));
    let rest = &parts[texts.len()..];
    Some((Values::unpacked(texts)?, rest))
}

impl Object {
    /// Those of a bitmap or a sound.
    pub fn packed_values(&self) -> Option<&Values> {
        match self {
            Self::Bitmap(bitmap) => Some(bitmap.values()),
            Self::Sound(sound) => Some(sound.values()),
            _ => None,
        }
    }

    /// Where two bitmaps or sounds of one shape differ, if either has only approximate values.
    /// Those can prove a difference and no more. `None` for other objects.
    pub fn approximate_difference(&self, other: &Self) -> Result<Option<usize>> {
        let layout = |it: &Sound| (it.rate(), it.frames(), it.channels());
        let (own, others) = match (self, other) {
            (Self::Bitmap(a), Self::Bitmap(b)) if a.shape() == b.shape() => {
                (a.values(), b.values())
            }
            (Self::Sound(a), Self::Sound(b)) if layout(a) == layout(b) => (a.values(), b.values()),
            _ => return Ok(None),
        };
        if own.is_exact() && others.is_exact() {
            return Ok(None);
        }
        let question = "whether they are equal: all their values agree within their error bounds";
        own.certain_difference(others)?.map(Some).ok_or_else(|| Error::undecided(question))
    }
}

/// Stored as the packed values, the length of each axis, and for a spectrogram a pair of its seconds and hertz.
impl Composite for Bitmap {
    fn type_of(&self) -> Type {
        Type::new("Bitmap")
    }

    fn parts(&self) -> Vec<Object> {
        let mut parts = packed(self.values());
        parts.extend(self.shape().iter().map(|&it| Object::from(it)));
        if let Some(Axes { seconds, hertz }) = self.axes() {
            parts.extend(Object::tuple([seconds.clone().into(), hertz.clone().into()]));
        }
        parts
    }

    fn from_parts(parts: &[Object]) -> Option<Self> {
        let (values, rest) = unpacked(parts)?;
        let [shape @ .., Object::Tuple(pair)] = rest else {
            return Self::new(counts(rest)?, values).ok();
        };
        let reach = |at: usize| Some(pair.get(at)?.as_number()?.as_rational()?.into_owned());
        Self::new(counts(shape)?, values)
            .ok()?
            .with_axes(Axes { seconds: reach(0)?, hertz: reach(1)? })
    }

    fn tree(&self, angle: Angle) -> Option<Syntax> {
        let shape =
            Tree::list(Bracket::Tuple, self.shape().iter().map(|&it| Tree::leaf(it)).collect());
        Some(Tree::call("bitmap", vec![shape, vector(self.values(), 0, 1, angle)?]))
    }
}

/// Stored as the packed samples, the rate and the number of channels.
impl Composite for Sound {
    fn type_of(&self) -> Type {
        Type::new("Sound")
    }

    fn parts(&self) -> Vec<Object> {
        [packed(self.values()), vec![i64::from(self.rate()).into(), self.channels().into()]]
            .concat()
    }

    fn from_parts(parts: &[Object]) -> Option<Self> {
        let (values, rest) = unpacked(parts)?;
        let [rate, channels] = counts(rest)?[..] else { return None };
        Self::new(rate, channels, values).ok()
    }

    fn tree(&self, angle: Angle) -> Option<Syntax> {
        let channel = |start| vector(self.values(), start, self.channels(), angle);
        let mut arguments: Vec<Syntax> =
            (0..self.channels()).map(channel).collect::<Option<_>>()?;
        if arguments.len() > MOST_LISTED_CHANNELS {
            arguments = vec![Tree::list(Bracket::Tuple, arguments)];
        }
        arguments.insert(0, Tree::leaf(i64::from(self.rate())));
        Some(Tree::call("sound", arguments))
    }
}
