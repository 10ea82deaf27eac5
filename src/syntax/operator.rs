//! The one table of operators, which the parser, the editor and every printer share.

use std::sync::{LazyLock, OnceLock};

use super::{inert, is_name, literal, scan};
use crate::math::Name;

/// Prolog's operator types: `f` is the operator, `y` an operand that may have its priority, `x` one that binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shape {
    Xfx,
    Xfy,
    Yfx,
    Fx,
    Fy,
    Xf,
    Yf,
}

impl Shape {
    const NAMES: [(Self, &str); 7] = [
        (Self::Xfx, "xfx"),
        (Self::Xfy, "xfy"),
        (Self::Yfx, "yfx"),
        (Self::Fx, "fx"),
        (Self::Fy, "fy"),
        (Self::Xf, "xf"),
        (Self::Yf, "yf"),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES
            .into_iter()
            .find(|(_, known)| known.eq_ignore_ascii_case(name))
            .map(|(shape, _)| shape)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Operator {
    /// The ASCII spelling, then the one for pictures, then others that are accepted.
    pub spellings: &'static [&'static str],
    pub priority: u16,
    pub shape: Shape,
}

macro_rules! operators {
    ($($variant:ident $priority:literal $shape:ident $word:literal [$($spelling:literal)+];)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Op {
            $($variant,)+
            /// One that the user has declared.
            Custom(&'static Operator),
        }

        impl Op {
            pub const BUILT_IN: &[Self] = &[$(Self::$variant),+];

            pub fn operator(self) -> &'static Operator {
                match self {
                    $(Self::$variant => &Operator { spellings: &[$($spelling),+], priority: $priority, shape: Shape::$shape },)+
                    Self::Custom(operator) => operator,
                }
            }

            /// The word that computes it.
            pub fn word(self) -> Name {
                match self {
                    $(Self::$variant => {
                        static WORD: OnceLock<Name> = OnceLock::new();
                        *WORD.get_or_init(|| Name::new($word))
                    })+
                    Self::Custom(operator) => Name::new(operator.spellings[0]),
                }
            }
        }
    };
}

operators! {
    Factorial         10000 Yf  "fact"              ["!"];
    Percent           10000 Yf  "percentage"        ["%"];
    Unit               2000 Xfx "withunit"          ["_"];
    Power              2000 Xfy "^"                 ["^" "^" "**"];
    Space              1950 Yfx "*"                 [" "];
    Times              1900 Yfx "*"                 ["*" "·" "×" "⋅" "∙" "∗"];
    Divide             1900 Yfx "/"                 ["/" "/" "÷" "∕" "⁄"];
    Mod                1900 Yfx "mod"               ["mod"];
    Of                 1900 Yfx "partof"            ["of"];
    Phasor             1900 Yfx "phasor"            ["phasor" "∠"];
    Negate             1850 Fy  "neg"               ["-" "-" "−" "–"];
    Positive           1850 Fy  "+"                 ["+"];
    Plus               1800 Yfx "+"                 ["+"];
    Minus              1800 Yfx "-"                 ["-" "-" "−" "–"];
    PlusMinus          1800 Yfx "plusminus"         ["plusminus" "±"];
    Range              1750 Xfx "interval"          [".."];
    Cast               1750 Yfx "@"                 ["@"];
    To                 1720 Yfx "convert"           ["to"];
    Less               1700 Yfx "<"                 ["<"];
    Greater            1700 Yfx ">"                 [">"];
    LessEqual          1700 Yfx "<="                ["<=" "≤" "⩽"];
    GreaterEqual       1700 Yfx ">="                [">=" "≥" "⩾"];
    Equal              1600 Yfx "="                 ["=" "=" "=="];
    NotEqual           1600 Yfx "!="                ["!=" "≠"];
    Union              1500 Yfx "union"             ["union" "∪"];
    Intersect          1500 Yfx "intersect"         ["intersect" "∩"];
    Without            1500 Yfx "\\"                ["\\" "\\" "∖"];
    In                 1400 Xfx "in"                ["in" "∈"];
    NotIn              1400 Xfx "notin"             ["notin" "∉"];
    Owns               1400 Xfx "hasmember"         ["∋"];
    NotOwns            1400 Xfx "lacksmember"       ["∌"];
    Subset             1400 Xfx "subset"            ["subset" "⊆"];
    Superset           1400 Xfx "superset"          ["superset" "⊇"];
    StrictSubset       1400 Xfx "strictsubset"      ["strictsubset" "⊂" "⊊"];
    StrictSuperset     1400 Xfx "strictsuperset"    ["strictsuperset" "⊃" "⊋"];
    NotSubset          1400 Xfx "notsubset"         ["notsubset" "⊈"];
    NotSuperset        1400 Xfx "notsuperset"       ["notsuperset" "⊉"];
    NotStrictSubset    1400 Xfx "notstrictsubset"   ["notstrictsubset" "⊄"];
    NotStrictSuperset  1400 Xfx "notstrictsuperset" ["notstrictsuperset" "⊅"];
    Not                1300 Fy  "not"               ["not" "¬"];
    And                1200 Yfx "&"                 ["&" "∧" "and"];
    Xor                1100 Yfx "xor"               ["xor" "⊕"];
    Or                 1000 Yfx "or"                ["or" "∨"];
    Implies             900 Xfy "=>"                ["=>" "⇒" "⟹"];
    Iff                 900 Xfy "<=>"               ["<=>" "⇔" "⟺"];
    ForAll              800 Fy  "forall"            ["forall" "∀"];
    Exists              800 Fy  "exists"            ["exists" "∃"];
    Colon               800 Xfy ":"                 [":"];
    Then                750 Xfy "?"                 ["?"];
    Else                750 Xfy ":"                 [":"];
    Where               750 Xfy "where"             ["where"];
    Is                  750 Xfy "is"                ["is"];
    MapsTo              700 Xfy "|->"               ["|->" "↦"];
    Assign              600 Xfy ":="                [":="];
    PlusAssign          600 Xfy "+"                 ["+="];
    MinusAssign         600 Xfy "-"                 ["-="];
    TimesAssign         600 Xfy "*"                 ["*="];
    DivideAssign        600 Xfy "/"                 ["/="];
    PowerAssign         600 Xfy "^"                 ["^="];
    AndAssign           600 Xfy "&"                 ["&=" "∧=" "and="];
    XorAssign           600 Xfy "xor"               ["xor=" "⊕="];
    ImpliesAssign       600 Xfy "=>"                ["=>=" "⇒="];
    IffAssign           600 Xfy "<=>"               ["<=>=" "⇔="];
    OrAssign            600 Xfy "or"                ["or=" "∨="];
    Comma               500 Xfy ","                 [","];
    Proves              400 Xfx "|-"                ["|-" "⊢"];
    Entails             400 Xfx "|="                ["|=" "⊨"];
    Derives             400 Xfx "|>"                ["|>" "▷"];
}

impl Op {
    /// The priority of what cannot come apart: a leaf, a call, anything in brackets.
    pub const ATOM: u16 = u16::MAX;

    /// Those that the first release lacks. Their spellings are operators only where `everyday` finds them to be.
    const ADDED: [Self; 6] =
        [Self::Percent, Self::Unit, Self::Of, Self::Phasor, Self::PlusMinus, Self::To];

    pub fn is_added(self) -> bool {
        Self::ADDED.contains(&self)
    }

    pub(super) fn is_added_spelling(spelling: &str) -> bool {
        Self::ADDED.iter().any(|op| op.ascii() == spelling)
    }

    /// The operator with this spelling. Spellings in letters ignore case.
    pub fn spelled(spelling: &str, position: Position) -> Option<Self> {
        let is_it = |(known, op): &&(&str, Self)| {
            known.eq_ignore_ascii_case(spelling) && op.position() == position
        };
        Self::starting_like(spelling).iter().find(is_it).map(|(_, op)| *op)
    }

    /// The built-in spellings that start with the same byte as the text, in the order of the table.
    pub(super) fn starting_like(text: &str) -> &'static [(&'static str, Self)] {
        static INDEX: LazyLock<Vec<Vec<(&str, Op)>>> = LazyLock::new(|| {
            let mut index = vec![Vec::new(); 256];
            for &op in Op::BUILT_IN.iter().filter(|op| !op.is_added()) {
                op.operator().spellings.iter().for_each(|spelling| {
                    index[usize::from(spelling.as_bytes()[0])].push((*spelling, op))
                });
            }
            index
        });
        text.bytes().next().map_or(&[], |first| &INDEX[usize::from(first.to_ascii_lowercase())])
    }

    /// `spelled`, with the operators that the user has declared.
    pub fn among(declared: &[Self], spelling: &str, position: Position) -> Option<Self> {
        let is_it =
            |op: &Self| op.position() == position && op.ascii().eq_ignore_ascii_case(spelling);
        declared.iter().copied().find(is_it).or_else(|| Self::spelled(spelling, position))
    }

    /// `among`, for a spelling that is known to be an operator where it stands, as an added one may be.
    pub fn placed(declared: &[Self], spelling: &str, position: Position) -> Option<Self> {
        let is_it = |op: &Self| op.position() == position && op.ascii() == spelling;
        Self::among(declared, spelling, position).or_else(|| Self::ADDED.into_iter().find(is_it))
    }

    /// A new operator, or why there cannot be one.
    pub fn custom(spelling: &str, priority: u16, shape: Shape) -> Result<Self, String> {
        let is_sign = |c: char| {
            !c.is_alphanumeric()
                && !scan::is_space(c)
                && !scan::is_quote(c)
                && !literal::opens_text(c)
                && !"()[]{},#_«»√°∞".contains(c)
        };
        let is_signs = !spelling.is_empty()
            && spelling.chars().all(is_sign)
            && inert(spelling) == spelling
            && !spelling.contains("<<")
            && !spelling.contains(">>");
        // Scripts of the first release could declare these for themselves.
        let late = [Self::Owns, Self::NotOwns, Self::ImpliesAssign, Self::IffAssign];
        if Self::BUILT_IN.iter().filter(|op| !op.is_added() && !late.contains(op)).any(|op| {
            op.operator().spellings.iter().any(|known| known.eq_ignore_ascii_case(spelling))
        }) {
            return Err(format!(
                "`{spelling}` is a built-in operator; `overload` gives it a new meaning"
            ));
        }
        if !is_name(spelling) && !is_signs || spelling == "->" {
            return Err(
                "an operator is spelled as a name, or with signs other than brackets, quotes, commas and `#`".into()
            );
        }
        if !(Self::Comma.priority() + 1..=Self::Factorial.priority()).contains(&priority) {
            return Err("a priority lies above that of the comma, 500, and is at most that of a call, 10000".into());
        }
        let spellings = Box::leak(Box::new([Name::new(spelling).as_str()]));
        Ok(Self::Custom(Box::leak(Box::new(Operator { spellings, priority, shape }))))
    }

    pub fn ascii(self) -> &'static str {
        self.operator().spellings[0]
    }

    pub fn unicode(self) -> &'static str {
        self.operator().spellings.get(1).copied().unwrap_or(self.ascii())
    }

    pub fn position(self) -> Position {
        match self.operator().shape {
            Shape::Xfx | Shape::Xfy | Shape::Yfx => Position::Infix,
            Shape::Fx | Shape::Fy => Position::Prefix,
            Shape::Xf | Shape::Yf => Position::Postfix,
        }
    }

    pub fn priority(self) -> u16 {
        self.operator().priority
    }

    /// The least priority that the left operand may have without brackets.
    pub fn left_priority(self) -> u16 {
        self.priority() + u16::from(!matches!(self.operator().shape, Shape::Yfx | Shape::Yf))
    }

    /// The least priority that the right operand may have without brackets.
    pub fn right_priority(self) -> u16 {
        self.priority() + u16::from(!matches!(self.operator().shape, Shape::Xfy | Shape::Fy))
    }

    /// The least priority that a printer may leave bare on the left: `(a < b) < c` must not read as a chain.
    pub fn left_least(self) -> u16 {
        self.left_priority() + u16::from(self.is_order())
    }

    /// The least priority that a printer may leave bare on the right, where `inner` is on top there.
    /// A declared operator can share its priority with one that groups the other way.
    pub fn right_least(self, inner: Option<Self>) -> u16 {
        let pulls_left = inner.is_some_and(|inner| {
            inner.position() != Position::Prefix && inner.left_priority() == self.priority()
        });
        self.right_priority() + u16::from(pulls_left)
    }

    /// `<`, `>`, `<=` and `>=`, which chain.
    pub fn is_order(self) -> bool {
        matches!(self, Self::Less | Self::Greater | Self::LessEqual | Self::GreaterEqual)
    }

    pub fn is_comparison(self) -> bool {
        self.is_order() || matches!(self, Self::Equal | Self::NotEqual)
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(
            self,
            Self::Plus
                | Self::Minus
                | Self::Times
                | Self::Divide
                | Self::Power
                | Self::Negate
                | Self::Positive
        )
    }

    pub fn is_quantifier(self) -> bool {
        matches!(self, Self::ForAll | Self::Exists)
    }

    pub fn is_assignment(self) -> bool {
        (Self::Assign..=Self::OrAssign).contains(&self)
    }

    /// `|-`, `|=` and `|>`, whose left side is a list that may be empty.
    pub fn is_turnstile(self) -> bool {
        matches!(self, Self::Proves | Self::Entails | Self::Derives)
    }
}
