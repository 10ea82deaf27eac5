//! The letters, words and signs of set mathematics.

use crate::formats::exchange::functions::{self, Notation};
use crate::math::expr::Function;
use crate::syntax::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accent {
    Arrow,
    Bold,
    Bar,
    Overline,
    /// So many dots.
    Dots(u8),
    /// It only makes another name, with this ending.
    Label(&'static str),
    Blackboard,
}

/// An upright d.
pub const DIFFERENTIAL: char = 'ⅆ';
/// An upright e.
pub const EXPONENTIAL: char = 'ⅇ';
/// An empty group, which shows as nothing.
pub const NOTHING: char = '\u{200b}';
/// The stroke that negates the relation after it.
pub const STROKE: char = '\u{338}';

/// Each letter with its name, which is also its command in LaTeX.
pub const GREEK: [(char, &str); 44] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ϵ', "epsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('υ', "upsilon"),
    ('ϕ', "phi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Υ', "Upsilon"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
    ('ε', "varepsilon"),
    ('ϑ', "vartheta"),
    ('ϰ', "varkappa"),
    ('ϖ', "varpi"),
    ('ϱ', "varrho"),
    ('ς', "varsigma"),
    ('φ', "varphi"),
    ('ℓ', "ell"),
    ('ℏ', "hbar"),
    ('ℵ', "aleph"),
];

pub const NUMBER_SETS: [(&str, char); 5] =
    [("Natural", 'N'), ("Integer", 'Z'), ("Rational", 'Q'), ("Real", 'R'), ("Complex", 'C')];

pub fn greek_name(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|(known, _)| *known == letter).map(|(_, name)| *name)
}

pub fn greek_letter(name: &str) -> Option<char> {
    GREEK.iter().find(|(_, known)| *known == name).map(|(letter, _)| *letter)
}

/// The letters that are usual names for functions.
pub fn is_function_letter(name: &str) -> bool {
    ["f", "g", "h", "F", "G", "H", "P", "Q", "phi", "psi", "Phi", "Psi", "zeta"].contains(&name)
}

/// Our name for a function that is known by this upright name.
pub fn function_named(name: &str) -> Option<&'static str> {
    const OTHERS: [(&str, &str); 30] = [
        ("exp", "exp"),
        ("log", "log"),
        ("lg", "log"),
        ("lb", "log2"),
        ("Re", "re"),
        ("Im", "im"),
        ("sgn", "sign"),
        ("arsinh", "asinh"),
        ("arcosh", "acosh"),
        ("artanh", "atanh"),
        ("arcoth", "acoth"),
        ("arsech", "asech"),
        ("arcsch", "acsch"),
        ("tg", "tan"),
        ("ctg", "cot"),
        ("cotan", "cot"),
        ("cosec", "csc"),
        ("cosech", "csch"),
        ("arctg", "atan"),
        ("arcctg", "acot"),
        ("gcd", "gcd"),
        ("hcf", "gcd"),
        ("lcm", "lcm"),
        ("det", "det"),
        ("tr", "trace"),
        ("Tr", "trace"),
        ("rank", "rank"),
        ("lim", "limit"),
        ("sqrt", "sqrt"),
        ("ceiling", "ceil"),
    ];
    let other = OTHERS.iter().find(|(theirs, _)| *theirs == name).map(|(_, ours)| *ours);
    let own = || {
        let is_word = name.len() < 9 && name.bytes().all(|byte| byte.is_ascii_lowercase());
        let function = is_word.then(|| Function::named(name.into()))??;
        Some(function.name()).filter(|name| !["gamma", "mod", "fact", "re", "im"].contains(name))
    };
    other.or_else(|| functions::ours(Notation::Latex, name)).or_else(own)
}

pub fn operator_word(word: &str) -> Option<Op> {
    Some(match word {
        "and" => Op::And,
        "or" => Op::Or,
        "xor" => Op::Xor,
        "not" => Op::Not,
        "mod" => Op::Mod,
        "implies" => Op::Implies,
        "iff" | "if and only if" => Op::Iff,
        "for all" | "for every" | "for each" => Op::ForAll,
        _ => return None,
    })
}

pub fn is_condition_word(text: &str) -> bool {
    ["if", "for", "when", "whenever", "where"].contains(&text.to_lowercase().as_str())
}

pub fn is_otherwise(text: &str) -> bool {
    ["otherwise", "else", "elsewhere", "o.w", "o/w"].contains(&text.to_lowercase().as_str())
}

/// Whether the word joins statements, and so is no name.
pub fn is_connective(word: &str) -> bool {
    const OTHERS: [&str; 21] = [
        "so",
        "then",
        "thus",
        "hence",
        "therefore",
        "since",
        "because",
        "with",
        "let",
        "but",
        "as",
        "at",
        "is",
        "given",
        "gives",
        "by",
        "of",
        "on",
        "to",
        "even",
        "odd",
    ];
    is_condition_word(word) || is_otherwise(word) || OTHERS.contains(&word.to_lowercase().as_str())
}

pub fn is_relation(op: Op) -> bool {
    op.is_comparison() || op.priority() == Op::In.priority()
}

pub fn is_set_operation(op: Op) -> bool {
    matches!(op, Op::Union | Op::Intersect | Op::Without)
}

/// The one spelling of a sign that has several.
pub fn usual_sign(sign: char) -> Option<char> {
    Some(match sign {
        '\'' | '’' => '′',
        '⋯' => '…',
        '∥' => '‖',
        '\u{2329}' | '\u{3008}' => '⟨',
        '\u{232a}' | '\u{3009}' => '⟩',
        '⟶' => '→',
        '◦' => '∘',
        'º' => '°',
        _ => return None,
    })
}

/// A letter of Unicode's mathematical alphabets as a style and a plain letter.
pub fn styled(letter: char) -> Option<(Option<Accent>, char)> {
    const LATIN: u32 = 0x1d400;
    const ITALIC_GREEK: u32 = 0x1d6fc;
    let code = u32::from(letter);
    Some(match letter {
        'ℕ' | 'ℤ' | 'ℚ' | 'ℝ' | 'ℂ' => {
            let place = "ℕℤℚℝℂ".chars().position(|set| set == letter)?;
            (Some(Accent::Blackboard), NUMBER_SETS[place].1)
        }
        'ℎ' => (None, 'h'),
        'ⅈ' | 'ı' => (None, 'i'),
        'µ' => (None, 'μ'),
        '∆' => (None, 'Δ'),
        '𝜕' => (None, '∂'),
        // Bold, italic and bold italic, each with 26 capitals and 26 small letters.
        _ if (LATIN..LATIN + 3 * 52).contains(&code) => {
            let (alphabet, place) = ((code - LATIN) / 52, ((code - LATIN) % 52) as u8);
            let plain = if place < 26 { b'A' + place } else { b'a' + place - 26 };
            ((alphabet != 1).then_some(Accent::Bold), plain.into())
        }
        _ if (ITALIC_GREEK..ITALIC_GREEK + 25).contains(&code) => {
            (None, char::from_u32(u32::from('α') + code - ITALIC_GREEK)?)
        }
        _ => return None,
    })
}
