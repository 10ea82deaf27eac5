//! The functions that mean the same in another notation, and their names there, from their records.

use crate::math::expr::functions::Function;
pub use crate::math::expr::functions::Notation;

/// Each of our names with its name there.
pub fn all(notation: Notation) -> impl Iterator<Item = (&'static str, &'static str)> {
    Function::ALL.iter().filter_map(move |function| {
        let spelling =
            function.record().spellings.iter().find(|(users, _)| users.contains(&notation));
        spelling.map(|(_, theirs)| (function.name(), *theirs))
    })
}

pub fn theirs(notation: Notation, ours: &str) -> Option<&'static str> {
    all(notation).find(|(name, _)| *name == ours).map(|(_, theirs)| theirs)
}

pub fn ours(notation: Notation, theirs: &str) -> Option<&'static str> {
    all(notation).find(|(_, name)| *name == theirs).map(|(ours, _)| ours)
}

#[cfg(test)]
mod tests {
    use super::Notation::{C, Latex, Maple, MathMl, OpenMath, Python, Typst};

    /// A record that is built on another must not inherit its names.
    #[test]
    fn no_two_functions_share_a_name() {
        for notation in [Latex, Maple, OpenMath, MathMl, Python, C, Typst] {
            for (ours, theirs) in super::all(notation) {
                assert_eq!(super::ours(notation, theirs), Some(ours));
            }
        }
    }
}
