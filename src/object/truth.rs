//! Kleene's three truth values.

/// Ordered so that "and" is the minimum and "or" the maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
// A whole word wide, so that `Object` is copied in aligned words.
#[repr(u64)]
pub enum Truth {
    False,
    Undefined,
    True,
}

impl Truth {
    pub const ALL: [Self; 3] = [Self::False, Self::Undefined, Self::True];

    pub fn name(self) -> &'static str {
        match self {
            Self::False => "false",
            Self::Undefined => "undefined",
            Self::True => "true",
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Undefined => Self::Undefined,
            Self::True => Self::False,
        }
    }

    pub fn implies(self, other: Self) -> Self {
        self.negated().max(other)
    }

    pub fn iff(self, other: Self) -> Self {
        self.implies(other).min(other.implies(self))
    }
}

impl From<bool> for Truth {
    fn from(is_true: bool) -> Self {
        if is_true { Self::True } else { Self::False }
    }
}
