//! What stands in a row of set mathematics.

use std::fmt;
use std::rc::Rc;

use super::vocabulary::{self, Accent, DIFFERENTIAL, EXPONENTIAL};
use crate::syntax::{self, Op, Position};

pub type Row = Rc<[Atom]>;

#[derive(Clone, Debug)]
pub struct Atom {
    pub kind: Kind,
    pub line: usize,
    /// The space before it.
    pub gap: Gap,
    /// Whether it stood in braces, which do not show.
    pub is_braced: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    #[default]
    None,
    /// A space in the source, which does not show.
    Blank,
    /// A line end in the source, which does not show either.
    Line,
    Thin,
    Medium,
    Wide,
    /// A new row of a display.
    Row,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Digit(char),
    Letter(char),
    /// An upright name.
    Word(Rc<str>),
    Function(Rc<str>),
    Prose(Rc<str>),
    /// A text in quotation marks.
    Quoted(Rc<str>),
    Operator(Op),
    Sign(char),
    /// A bar or an absent bracket (`.`) that is known to open.
    Open(char),
    Close(char),
    Sub(Row),
    Sup(Row),
    Group(Row),
    Fenced(char, Row, char),
    Fraction(Row, Row),
    Binomial(Row, Row),
    Root(Option<Row>, Row),
    Accented(Accent, Row),
    /// Cells, parted by `Tab` and `Break`.
    Table(Row),
    /// The same, where those only align formulas.
    Lines(Row),
    Tab,
    Break,
}

impl Atom {
    pub fn new(kind: Kind, line: usize) -> Self {
        Self { kind, line, gap: Gap::None, is_braced: false }
    }

    pub fn is(&self, sign: char) -> bool {
        matches!(self.kind, Kind::Sign(own) | Kind::Letter(own) if own == sign)
    }

    pub fn op(&self) -> Option<Op> {
        if let Kind::Operator(op) = self.kind { Some(op) } else { None }
    }

    pub fn digit(&self) -> Option<char> {
        if let Kind::Digit(digit) = self.kind { Some(digit) } else { None }
    }

    pub fn letter(&self) -> Option<char> {
        if let Kind::Letter(letter) = self.kind { Some(letter) } else { None }
    }

    /// What stands between round brackets.
    pub fn in_round(&self) -> Option<&Row> {
        if let Kind::Fenced('(', inside, ')') = &self.kind { Some(inside) } else { None }
    }

    pub fn is_plus_or_minus(&self) -> bool {
        matches!(self.kind, Kind::Operator(Op::Plus | Op::Minus) | Kind::Sign('±' | '∓'))
    }

    pub fn is_relation(&self) -> bool {
        match self.kind {
            Kind::Operator(op) => vocabulary::is_relation(op) || op == Op::Assign,
            Kind::Sign(sign) => "≈≡≢∣∤∋≮≯≰≱".contains(sign),
            _ => false,
        }
    }

    pub fn starts_operand(&self) -> bool {
        match self.kind {
            Kind::Sign(sign) => "([{⌊⌈⟨∫∑∏∞∅√…∂⊤⊥ⅆ$".contains(sign),
            Kind::Fenced(_, ref inside, _) => inside.first().and_then(Self::op) != Some(Op::Mod),
            Kind::Operator(_) | Kind::Close(_) | Kind::Sub(_) | Kind::Sup(_) => false,
            Kind::Tab | Kind::Break => false,
            _ => true,
        }
    }

    pub fn ends_operand(&self) -> bool {
        match self.kind {
            Kind::Sign(sign) => ")]}⌋⌉⟩!′°%∞∅…⊤⊥".contains(sign),
            Kind::Operator(_) | Kind::Open(_) | Kind::Function(_) | Kind::Tab | Kind::Break => {
                false
            }
            _ => true,
        }
    }

    /// Whether `test` holds for this atom or for one inside it.
    pub fn holds(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        let any = |row: &Row| row.iter().any(|atom| atom.holds(test));
        test(self)
            || match &self.kind {
                Kind::Fraction(a, b) | Kind::Binomial(a, b) | Kind::Root(Some(a), b) => {
                    any(a) || any(b)
                }
                Kind::Sub(row) | Kind::Sup(row) | Kind::Group(row) | Kind::Fenced(_, row, _) => {
                    any(row)
                }
                Kind::Root(None, row)
                | Kind::Accented(_, row)
                | Kind::Table(row)
                | Kind::Lines(row) => any(row),
                _ => false,
            }
    }
}

impl Kind {
    pub fn of_character(character: char, line: usize) -> Self {
        let one = |kind| Row::from([Atom::new(kind, line)]);
        let place = |signs: &str| signs.chars().position(|sign| sign == character);
        let script =
            |place: usize| one(Self::of_character(char::from(b"0123456789+-n"[place]), line));
        let spelled = |position| Op::spelled(character.encode_utf8(&mut [0; 4]), position);
        match character {
            '0'..='9' => Self::Digit(character),
            _ if let Some(place) = place("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ") => {
                Self::Sup(script(place))
            }
            _ if let Some(place) = place("₀₁₂₃₄₅₆₇₈₉₊₋ₙ") => {
                Self::Sub(script(place))
            }
            _ if let Some((accent, plain)) = vocabulary::styled(character) => {
                let plain = Self::of_character(plain, line);
                accent.into_iter().fold(plain, |plain, accent| Self::Accented(accent, one(plain)))
            }
            _ if let Some(sign) = vocabulary::usual_sign(character) => Self::Sign(sign),
            '×' | '÷' | '^' | ',' | ':' | '?' | '@' | '&' | '\\' | DIFFERENTIAL => {
                Self::Sign(character)
            }
            _ if let Some(op) = spelled(Position::Infix).or(spelled(Position::Prefix)) => {
                Self::Operator(op)
            }
            _ if character.is_alphabetic() => Self::Letter(character),
            _ => Self::Sign(character),
        }
    }

    /// Upright letters.
    pub fn of_word(word: &str) -> Self {
        match word {
            "d" => Self::Sign(DIFFERENTIAL),
            "e" => Self::Letter(EXPONENTIAL),
            _ if let Some(op) = vocabulary::operator_word(word) => Self::Operator(op),
            _ if vocabulary::function_named(word).is_some() => Self::Function(word.into()),
            _ => Self::Word(word.into()),
        }
    }

    /// Running text within a formula, with the punctuation around it.
    pub fn of_text(text: &str, line: usize) -> Vec<Self> {
        let is_punctuation = |c: char| c.is_whitespace() || ",.;:()".contains(c);
        let rest = text.trim_start_matches(is_punctuation);
        let words = rest.trim_end_matches(is_punctuation);
        let signs = |text: &str| {
            let signs = text.chars().filter(|c| !c.is_whitespace());
            Vec::from_iter(signs.map(|sign| Self::of_character(sign, line)))
        };
        let middle = match words {
            // A remark in brackets is no factor.
            _ if text.trim().starts_with('(')
                && text.trim().ends_with(')')
                && !words.starts_with("mod") =>
            {
                return vec![Self::Prose(text.trim().into())];
            }
            _ if !words.contains(char::is_alphabetic) => signs(words),
            _ if let Some(modulus) = words.strip_prefix("mod ") => {
                [vec![Self::Operator(Op::Mod)], signs(modulus)].concat()
            }
            _ if vocabulary::operator_word(words).is_some()
                || syntax::is_name(words) && !vocabulary::is_connective(words) =>
            {
                vec![Self::of_word(words)]
            }
            _ => vec![Self::Prose(words.into())],
        };
        [signs(&text[..text.len() - rest.len()]), middle, signs(&rest[words.len()..])].concat()
    }
}

/// What a group adds to its row. One that holds no formula, such as `{\bigl (}` or `{=}`, is its content.
pub fn grouped(mut atoms: Vec<Atom>, is_braced: bool, line: usize) -> Vec<Atom> {
    let step = |atom: &Atom| match atom.kind {
        Kind::Sign('(' | '[' | '{' | '⌊' | '⌈' | '⟨') | Kind::Open(_) => 1,
        Kind::Sign(')' | ']' | '}' | '⌋' | '⌉' | '⟩') | Kind::Close(_) => -1,
        _ => 0,
    };
    let depths = Vec::from_iter(atoms.iter().scan(0, |depth, atom| {
        *depth += step(atom);
        Some(*depth)
    }));
    let is_bar = |atom: &Atom| atom.is('|') || atom.is('‖');
    let nucleus = atoms.iter().rfind(|atom| !matches!(atom.kind, Kind::Sub(_) | Kind::Sup(_)));
    let is_formula = atoms.len() > 1
        && depths.last() == Some(&0)
        && depths.iter().all(|depth| *depth >= 0)
        && atoms.iter().filter(|atom| is_bar(atom)).count() % 2 == 0
        && atoms.first().is_some_and(|first| {
            first.starts_operand() || first.is_plus_or_minus() || is_bar(first)
        })
        && nucleus.is_some_and(|last| last.ends_operand() || is_bar(last));
    let is_one_bracket = depths.iter().rev().skip(1).all(|depth| *depth > 0);
    let is_differential = matches!(&atoms[..], [d, _] if d.is('d') || d.is(DIFFERENTIAL));
    let is_prose = atoms.iter().any(|atom| matches!(atom.kind, Kind::Prose(_)));
    if is_formula && !is_one_bracket && !is_differential && !is_prose {
        let gap = atoms[0].gap;
        return vec![Atom { kind: Kind::Group(atoms.into()), line, gap, is_braced }];
    }
    if let [only] = &mut atoms[..] {
        only.is_braced |= is_braced;
    }
    atoms
}

/// The atom in a message.
impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match &self.kind {
            Kind::Digit(sign) | Kind::Letter(sign) | Kind::Sign(sign) => {
                return write!(f, "`{sign}`");
            }
            Kind::Open(sign) | Kind::Close(sign) | Kind::Fenced(sign, ..) => {
                return write!(f, "`{sign}`");
            }
            Kind::Word(text) | Kind::Function(text) | Kind::Prose(text) | Kind::Quoted(text) => {
                return f.write_str(&crate::formats::excerpt(text));
            }
            Kind::Operator(op) => return write!(f, "`{}`", op.ascii()),
            Kind::Sub(_) => "a subscript",
            Kind::Sup(_) => "a superscript",
            Kind::Group(_) => "a group",
            Kind::Fraction(..) => "a fraction",
            Kind::Binomial(..) => "a binomial coefficient",
            Kind::Root(..) => "a root",
            Kind::Accented(..) => "an accent",
            Kind::Table(_) | Kind::Lines(_) => "a table",
            Kind::Tab => "`&`",
            Kind::Break => "a new row",
        };
        f.write_str(what)
    }
}
