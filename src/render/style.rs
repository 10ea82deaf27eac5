//! The modes that decide how objects look.

use crate::object::Angle;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    /// Significant digits of a rounded decimal.
    pub digits: u32,
    pub notation: Notation,
    /// The base in which integers are shown.
    pub radix: u8,
    pub angle: Angle,
    /// Whether pictures do without Unicode.
    pub ascii: bool,
    /// The columns and rows that a drawing, such as a plot, may fill.
    pub room: (u16, u16),
}

/// How decimals are written. The number is the count of digits after the first, or for `Fixed` after the point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Standard,
    Fixed(u32),
    Scientific(u32),
    Engineering(u32),
}

impl Default for Style {
    fn default() -> Self {
        Self {
            digits: 12,
            notation: Notation::Standard,
            radix: 10,
            angle: Angle::Radians,
            ascii: false,
            room: (72, 16),
        }
    }
}

impl Style {
    /// How many digits of a result must be certain for it to be shown in full.
    pub fn digits_needed(&self) -> u32 {
        self.digits.max(match self.notation {
            Notation::Standard => 0,
            Notation::Fixed(places) => places + 21,
            Notation::Scientific(places) | Notation::Engineering(places) => places + 1,
        })
    }

    /// One of two spellings of a sign.
    pub fn pick<T>(&self, unicode: T, ascii: T) -> T {
        if self.ascii { ascii } else { unicode }
    }
}
