//! The words that the kernel knows, and what they do on machine integers.

use std::cmp::Ordering;

use crate::math::Name;
use crate::math::number::{Integer, Number, word};
use crate::object::Object;

macro_rules! words {
    ($(#[$comment:meta])* $kind:ident { $($variant:ident $name:literal),+ }) => {
        $(#[$comment])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum $kind {
            $($variant),+
        }

        impl $kind {
            #[cfg(test)]
            pub const NAMES: &[&str] = &[$($name),+];

            pub fn of(word: Name) -> Option<Self> {
                match word.as_str() {
                    $($name => Some(Self::$variant),)+
                    _ => None,
                }
            }
        }
    };
}

words! {
    /// A word that computes.
    Quick {
        Add "+", Subtract "-", Multiply "*", Divide "/", Mod "mod", Quotient "idiv", Power "^",
        Min "min", Max "max", Gcd "gcd", Lcm "lcm",
        Less "<", Greater ">", AtMost "<=", AtLeast ">=", Equal "=", Unequal "!=",
        BitAnd "band", BitOr "bor", BitXor "bxor", ShiftLeft "shl", ShiftRight "shr",
        And "&", Or "or", Xor "xor", Not "not",
        Negate "neg", Abs "abs", Sign "sign", Invert "inv", Square "sq", Floor "floor", Ceil "ceil",
        Round "round", Decimal "num", IsPrime "isprime", Factorial "fact",
        Sqrt "sqrt", Exp "exp", Ln "ln", Log "log", Log2 "log2", Sin "sin", Cos "cos", Tan "tan",
        Asin "asin", Acos "acos", Atan "atan", Sinh "sinh", Cosh "cosh", Tanh "tanh",
        In "in", Get "get", Put "put", Concat "concat", Size "size", Total "total",
        Union "union", Dot "dot", Norm "norm", Determinant "det", Re "re", Im "im", Reverse "reverse", ToText "totext"
    }
}

words! {
    /// A word that moves objects on the stack.
    Move {
        Dup "dup", Over "over", Drop "drop", Swap "swap", Rot "rot",
        DupTwo "dup2", DropTwo "drop2", Pick "pick", Roll "roll", RollDown "rolld"
    }
}

impl Quick {
    /// Whether `arithmetic` or `comparison` can do it.
    pub fn takes_machine_integers(self) -> bool {
        self.on_small(1, 1).is_some()
    }

    #[inline(always)]
    pub fn arithmetic(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div(b).filter(|quotient| quotient * b == a),
            Self::Mod => (b > 0).then(|| a.rem_euclid(b)),
            Self::Quotient => (b > 0).then(|| a.div_euclid(b)),
            Self::Power => a.checked_pow(b.try_into().ok()?),
            Self::Min => Some(a.min(b)),
            Self::Max => Some(a.max(b)),
            Self::Gcd => word::gcd(a.unsigned_abs(), b.unsigned_abs()).try_into().ok(),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn comparison(self, a: i64, b: i64) -> Option<bool> {
        self.holds_for(a.cmp(&b))
    }

    /// Whether a comparison is true of two values in this order.
    #[inline(always)]
    pub fn holds_for(self, order: Ordering) -> Option<bool> {
        match self {
            Self::Less => Some(order.is_lt()),
            Self::Greater => Some(order.is_gt()),
            Self::AtMost => Some(order.is_le()),
            Self::AtLeast => Some(order.is_ge()),
            Self::Equal => Some(order.is_eq()),
            Self::Unequal => Some(order.is_ne()),
            _ => None,
        }
    }

    /// Whether its value on a fraction is seldom one.
    pub fn is_irrational(self) -> bool {
        (Self::Sqrt as u8..=Self::Tanh as u8).contains(&(self as u8))
    }

    /// Whether it rounds its argument, to a decimal or to an integer.
    pub fn rounds(self) -> bool {
        matches!(self, Self::Decimal | Self::Floor | Self::Ceil | Self::Round)
    }

    pub fn is_comparison(self) -> bool {
        self.holds_for(Ordering::Equal).is_some()
    }

    #[inline(always)]
    pub fn on_small(self, a: i64, b: i64) -> Option<Object> {
        self.arithmetic(a, b).map(small_object).or_else(|| self.comparison(a, b).map(Object::from))
    }
}

#[inline(always)]
pub fn small(object: &Object) -> Option<i64> {
    if let Object::Number(Number::Integer(Integer::Small(n))) = object { Some(*n) } else { None }
}

#[inline(always)]
pub const fn small_object(n: i64) -> Object {
    Object::Number(Number::Integer(Integer::Small(n)))
}
