//! The names that are unknown functions throughout a formula, so that `y(0)` is no product beside a plain `y`.

use super::lexeme::{Lexed, Lexeme};
use crate::math::Name;

/// The words whose second argument names the unknown functions.
const POSING: [&str; 8] = [
    "dsolve",
    "implicitdiff",
    "odeat",
    "odeplot",
    "odeseries",
    "phaseportrait",
    "rsolve",
    "slopefield",
];

/// Those with a prime, those that are differentiated as in `diff(y(x), x)`, and the unknowns of a problem.
pub(super) fn functions(lexed: &[Lexed]) -> Vec<Name> {
    let mut found = Vec::new();
    for (place, Lexed { lexeme, .. }) in lexed.iter().enumerate() {
        let Lexeme::Name(name) = *lexeme else { continue };
        let ahead = |count: usize| lexed.get(place + count).map(|next| &next.lexeme);
        if let (stem, 1..) = name.unprimed() {
            found.push(stem);
        } else if ahead(1) != Some(&Lexeme::Open('(')) {
            continue;
        } else if POSING.iter().any(|word| name.spells(word)) {
            found.extend(in_second_argument(&lexed[place + 2..]));
        } else if name.spells("diff")
            && let [Some(Lexeme::Name(function)), Some(Lexeme::Open('(')), Some(Lexeme::Name(x))] =
                [2, 3, 4].map(ahead)
            && [5, 6].map(ahead) == [Some(&Lexeme::Close(')')), Some(&Lexeme::Operator(","))]
            && ahead(7) == Some(&Lexeme::Name(*x))
            && function != x
        {
            found.push(*function);
        }
    }
    found.dedup();
    found
}

/// The names in the second argument of the call whose arguments start here, without the `x` of `y(x)`.
fn in_second_argument(lexed: &[Lexed]) -> Vec<Name> {
    let (mut names, mut depth, mut commas) = (Vec::new(), 0, 0);
    for (place, Lexed { lexeme, .. }) in lexed.iter().enumerate() {
        match lexeme {
            Lexeme::Open(_) => depth += 1,
            Lexeme::Close(_) if depth == 0 => break,
            Lexeme::Close(_) => depth -= 1,
            Lexeme::Operator(",") if depth == 0 => commas += 1,
            Lexeme::Name(name) if commas == 1 => {
                let is_argument = matches!(&lexed[..place], [.., called, open]
                    if matches!((&called.lexeme, &open.lexeme), (Lexeme::Name(_), Lexeme::Open(_))));
                names.extend((!is_argument).then_some(*name));
            }
            _ => {}
        }
    }
    names
}
