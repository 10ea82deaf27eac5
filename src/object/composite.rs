//! Objects that describe themselves through other objects, and so need no code elsewhere to be ordered, printed or saved.

use super::{Angle, Object, Syntax, Type};

pub trait Composite {
    /// The type that `type` gives.
    fn type_of(&self) -> Type;

    /// Everything that the object consists of. Objects are equal when their parts are, and a saved session
    /// holds these parts, so `from_parts` must keep reading every layout that was ever released.
    fn parts(&self) -> Vec<Object>;

    /// The inverse of `parts`. They come from a file, so every invariant must be checked.
    fn from_parts(parts: &[Object]) -> Option<Self>
    where
        Self: Sized;

    /// A formula that evaluates to the object; `None` if it is only for people to look at.
    fn tree(&self, angle: Angle) -> Option<Syntax>;
}

/// Declares `Object`. The name of a composite variant is also its name in saved sessions.
macro_rules! objects {
    (plain { $($plain:ident($plain_type:ty),)+ } composite { $($variant:ident($type:ty),)+ }) => {
        #[derive(Clone, Debug)]
        pub enum Object {
            $($plain($plain_type),)+
            $($variant(Arc<$type>),)+
        }

        impl Object {
            #[cfg(test)]
            pub const VARIANT_NAMES: &[&str] = &[$(stringify!($plain),)+ $(stringify!($variant),)+];

            pub fn variant_name(&self) -> &'static str {
                match self {
                    $(Self::$plain(_) => stringify!($plain),)+
                    $(Self::$variant(_) => stringify!($variant),)+
                }
            }

            pub fn as_composite(&self) -> Option<&dyn Composite> {
                match self {
                    $(Self::$variant(object) => Some(object.as_ref()),)+
                    _ => None,
                }
            }

            pub fn from_parts(variant_name: &str, parts: &[Self]) -> Option<Self> {
                match variant_name {
                    $(stringify!($variant) => <$type>::from_parts(parts).map(Self::from),)+
                    _ => None,
                }
            }
        }

        $(impl From<$type> for Object {
            fn from(object: $type) -> Self {
                Self::$variant(Arc::new(object))
            }
        })+
    };
}

pub(super) use objects;
