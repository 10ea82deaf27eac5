//! LaTeX for mathematics mode.

use super::{Format, Result};
use crate::budget;
use crate::math::Name;
use crate::object::{Object, Syntax};
use crate::render::{self, Style};
use crate::syntax::{Bracket, Node, Op};

pub static FORMAT: Format = Format {
    name: "latex",
    extensions: &["tex"],
    decode: None,
    encode: Some(|object, style| Ok(Writer { style }.object(object)?.into_bytes())),
};

/// Functions that LaTeX has a command for, with ours where it differs.
const COMMANDS: [(&str, &str); 21] = [
    ("sin", "sin"),
    ("cos", "cos"),
    ("tan", "tan"),
    ("cot", "cot"),
    ("sec", "sec"),
    ("csc", "csc"),
    ("asin", "arcsin"),
    ("acos", "arccos"),
    ("atan", "arctan"),
    ("sinh", "sinh"),
    ("cosh", "cosh"),
    ("tanh", "tanh"),
    ("coth", "coth"),
    ("ln", "ln"),
    ("log", "log_{10}"),
    ("log2", "log_{2}"),
    ("min", "min"),
    ("max", "max"),
    ("gcd", "gcd"),
    ("arg", "arg"),
    ("gamma", "Gamma"),
];

/// A text that LaTeX shows as it is, whatever it holds.
pub fn escaped(text: &str) -> String {
    let escape = |character| match character {
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '{' | '}' | '$' | '&' | '#' | '%' | '_' => format!("\\{character}"),
        _ if character.is_control() => " ".into(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

fn name(name: Name) -> String {
    match name.as_str() {
        "inf" => r"\infty".into(),
        "Natural" | "Real" | "Complex" => format!(r"\mathbb{{{}}}", &name.as_str()[..1]),
        "Integer" => r"\mathbb{Z}".into(),
        "Rational" => r"\mathbb{Q}".into(),
        greek if render::drawn_name(name, &Style::default()) != greek => format!("\\{greek}"),
        letter if letter.len() == 1 && letter != "_" => letter.into(),
        word if word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word[1..].bytes().all(|b| b.is_ascii_digit()) =>
        {
            format!("{}_{{{}}}", &word[..1], &word[1..])
        }
        word => format!(r"\mathrm{{{}}}", escaped(word)),
    }
}

fn operator(op: Op) -> String {
    let command = match op {
        Op::Mod => r"\bmod",
        Op::LessEqual => r"\le",
        Op::GreaterEqual => r"\ge",
        Op::NotEqual => r"\ne",
        Op::Union => r"\cup",
        Op::Intersect => r"\cap",
        Op::Without => r"\setminus",
        Op::In => r"\in",
        Op::NotIn => r"\notin",
        Op::Subset => r"\subseteq",
        Op::Superset => r"\supseteq",
        Op::StrictSubset => r"\subset",
        Op::StrictSuperset => r"\supset",
        Op::NotSubset => r"\not\subseteq",
        Op::NotSuperset => r"\not\supseteq",
        Op::NotStrictSubset => r"\not\subset",
        Op::NotStrictSuperset => r"\not\supset",
        Op::Not => r"\neg",
        Op::And => r"\land",
        Op::Xor => r"\oplus",
        Op::Or => r"\lor",
        Op::Implies => r"\Rightarrow",
        Op::Iff => r"\Leftrightarrow",
        Op::ForAll => r"\forall",
        Op::Exists => r"\exists",
        Op::MapsTo => r"\mapsto",
        Op::Proves => r"\vdash",
        Op::Entails => r"\models",
        Op::Derives => r"\triangleright",
        _ if op.ascii().chars().all(|c| "+-<>=:!".contains(c)) => op.ascii(),
        _ => return format!(r"\mathrel{{\text{{{}}}}}", escaped(op.ascii())),
    };
    command.into()
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    style: &'a Style,
}

impl Writer<'_> {
    fn object(self, object: &Object) -> Result<String> {
        self.tree(&object.tree(self.style.angle), 0)
    }

    fn leaf(self, object: &Object) -> Result<String> {
        let plain = render::plain(object, self.style)?;
        Ok(match (object, plain.split_once('e')) {
            (Object::Number(number), _) if self.style.radix != 10 && !number.is_decimal() => {
                format!(r"\mathtt{{{plain}}}")
            }
            (Object::Number(_), Some((mantissa, exponent))) => format!(r"{mantissa} \times 10^{{{exponent}}}"),
            (Object::Number(_), None) => plain,
            (Object::Text(text), _) => format!(r"\text{{{}}}", escaped(text)),
            _ => format!(r"\texttt{{{}}}", escaped(&plain)),
        })
    }

    fn parted(self, entries: &[Syntax], separator: &str) -> Result<String> {
        Ok(entries
            .iter()
            .map(|entry| self.tree(entry, Op::Comma.priority()))
            .collect::<Result<Vec<_>>>()?
            .join(separator))
    }

    fn tree(self, tree: &Syntax, least: u16) -> Result<String> {
        budget::poll()?;
        if render::drawn_priority(tree) < least {
            return Ok(format!(r"\left({}\right)", self.tree(tree, 0)?));
        }
        Ok(match tree.node() {
            Node::Leaf(object) => self.leaf(object)?,
            Node::Name(word) => name(*word),
            Node::Quote(inner) => self.tree(inner, 0)?,
            Node::Prefix(op, operand) => format!(
                "{}{}{}",
                operator(*op),
                if op.is_arithmetic() { "" } else { " " },
                self.tree(operand, op.right_priority())?
            ),
            Node::Postfix(op, operand) => self.tree(operand, op.left_priority())? + &operator(*op),
            Node::Infix(Op::Divide, above, below) => {
                format!(r"\frac{{{}}}{{{}}}", self.tree(above, 0)?, self.tree(below, 0)?)
            }
            Node::Infix(Op::Power, base, exponent) => {
                format!("{}^{{{}}}", self.tree(base, Op::ATOM)?, self.tree(exponent, 0)?)
            }
            Node::Infix(..) => self.run(tree)?,
            Node::Call(callee, arguments) => self.call(callee, arguments)?,
            Node::List(Bracket::Square, rows)
                if !rows.is_empty() && rows.iter().all(|row| matches!(row.node(), Node::List(Bracket::Square, _))) =>
            {
                let row = |row: &Syntax| self.parted(&row.node().children().cloned().collect::<Vec<_>>(), " & ");
                format!(
                    r"\begin{{pmatrix}} {} \end{{pmatrix}}",
                    rows.iter().map(row).collect::<Result<Vec<_>>>()?.join(r" \\ ")
                )
            }
            Node::List(bracket, entries) => {
                let ((opener, closer), escape) =
                    (bracket.characters(), if *bracket == Bracket::Curly { "\\" } else { "" });
                format!(r"\left{escape}{opener}{}\right{escape}{closer}", self.parted(entries, ", ")?)
            }
        })
    }

    fn run(self, tree: &Syntax) -> Result<String> {
        let (first, rest) = render::drawn_run(tree);
        let mut text = match rest.first() {
            Some((op, _)) if op.is_turnstile() => self.parted(first.entries(), ", ")?,
            top => self.tree(first, top.map_or(0, |(op, _)| op.left_least()))?,
        };
        let mut previous = first;
        for (op, operand) in rest {
            let right = self.tree(operand, op.right_priority())?;
            // Side by side, digits would join, and a name before a bracket would read as a call.
            let needs_dot = right.starts_with(|c: char| c.is_ascii_digit())
                || right.starts_with(r"\frac")
                || previous.as_name().is_some() && right.starts_with(r"\left(");
            text += &match op {
                Op::Times if needs_dot => format!(r" \cdot {right}"),
                Op::Times => format!(" {right}"),
                _ => format!(" {} {right}", operator(op)),
            };
            previous = operand;
        }
        Ok(text.trim_start().into())
    }

    fn call(self, callee: &Syntax, arguments: &[Syntax]) -> Result<String> {
        let (word, write) = (callee.as_name().map_or("", Name::as_str), |tree| self.tree(tree, 0));
        Ok(match (word, arguments) {
            ("sqrt", [x]) => format!(r"\sqrt{{{}}}", write(x)?),
            ("exp", [x]) => format!("e^{{{}}}", write(x)?),
            ("abs", [x]) => format!(r"\left|{}\right|", write(x)?),
            ("floor" | "ceil", [x]) => format!(r"\left\l{word} {}\right\r{word}", write(x)?),
            ("degrees", [x]) => format!(r"{}^{{\circ}}", self.tree(x, Op::ATOM)?),
            ("comb", [n, k]) => format!(r"\binom{{{}}}{{{}}}", write(n)?, write(k)?),
            ("int", [from, to, body, x]) => {
                format!(
                    r"\int_{{{}}}^{{{}}} {} \,d{}",
                    write(from)?,
                    write(to)?,
                    self.tree(body, Op::Negate.priority())?,
                    write(x)?
                )
            }
            ("sum" | "product", [from, to, body, k]) => {
                let sign = if word == "sum" { "sum" } else { "prod" };
                format!(
                    r"\{sign}_{{{} = {}}}^{{{}}} {}",
                    write(k)?,
                    write(from)?,
                    write(to)?,
                    self.tree(body, Op::Times.priority())?
                )
            }
            _ => {
                let head = match COMMANDS.iter().find(|(ours, _)| *ours == word) {
                    Some((_, command)) => format!("\\{command}"),
                    None => self.tree(callee, Op::ATOM)?.replacen(r"\mathrm", r"\operatorname", 1),
                };
                format!(r"{head}\left({}\right)", self.parted(arguments, ", ")?)
            }
        })
    }
}
