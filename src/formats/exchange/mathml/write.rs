//! A formula as MathML, for web pages.

use crate::budget;
use crate::formats::Result;
use crate::formats::exchange::shapes;
use crate::formats::exchange::typeset::vocabulary::is_relation;
use crate::formats::markup::escaped;
use crate::math::Name;
use crate::math::number::Number;
use crate::object::{Object, Syntax};
use crate::render::{self, Style};
use crate::syntax::{Bracket, Node, Op};

pub fn formula(tree: &Syntax, style: &Style) -> Result<String> {
    Ok(format!(
        "<math displaystyle=\"true\">{}</math>",
        Writer(Style { ascii: false, ..*style }).tree(tree, 0)?
    ))
}

fn tag(name: &str, content: impl AsRef<str>) -> String {
    format!("<{name}>{}</{name}>", content.as_ref())
}

fn sign(text: &str) -> String {
    tag("mo", escaped(text))
}

fn fenced((opener, closer): (char, char), inside: &str) -> String {
    // Browsers give a bracket that may stretch more room than text on one line needs.
    let is_tall = ["<mfrac", "<mtable", "<munderover", "<msubsup", "∫"]
        .iter()
        .any(|tall| inside.contains(tall));
    let fence = |bracket: char| format!("<mo stretchy=\"{is_tall}\">{bracket}</mo>");
    tag("mrow", fence(opener) + inside + &fence(closer))
}

#[derive(Clone, Copy)]
struct Writer(Style);

impl Writer {
    fn operator(self, op: Op) -> String {
        match op {
            Op::Minus | Op::Negate => sign("−"),
            Op::Times => sign("⋅"),
            _ if op.unicode().starts_with(char::is_alphabetic) => {
                format!("<mo lspace=\"0.3em\" rspace=\"0.3em\">{}</mo>", escaped(op.unicode()))
            }
            _ => sign(op.unicode()),
        }
    }

    fn parted(self, entries: &[Syntax]) -> Result<String> {
        Ok(entries
            .iter()
            .map(|entry| self.tree(entry, Op::Comma.priority()))
            .collect::<Result<Vec<_>>>()?
            .join(&sign(",")))
    }

    /// One element.
    fn tree(self, tree: &Syntax, least: u16) -> Result<String> {
        budget::poll()?;
        if render::drawn_priority(tree) < least {
            return Ok(fenced(('(', ')'), &self.tree(tree, 0)?));
        }
        Ok(match tree.node() {
            Node::Leaf(Object::Number(number)) => self.number(number)?,
            Node::Leaf(Object::Text(text)) => tag("ms", escaped(text)),
            Node::Leaf(object) => tag("mtext", escaped(&render::plain(object, &self.0)?)),
            Node::Name(name) => tag("mi", escaped(render::drawn_name(*name, &self.0))),
            Node::Quote(inner) => self.tree(inner, 0)?,
            Node::Prefix(op, operand) => {
                tag("mrow", self.operator(*op) + &self.tree(operand, op.right_priority())?)
            }
            _ if let Some((value, unit)) = crate::object::spelled_quantity(tree) => {
                let unit = tag(
                    "mtext",
                    escaped(&format!(
                        "\u{a0}{}",
                        render::drawn_unit(&unit, &render::Style::default())
                    )),
                );
                tag("mrow", self.tree(value, Op::Negate.priority())? + &unit)
            }
            Node::Postfix(op, operand) => {
                tag("mrow", self.tree(operand, Op::ATOM)? + &self.operator(*op))
            }
            Node::Infix(Op::Divide, above, below) => {
                tag("mfrac", self.tree(above, 0)? + &self.tree(below, 0)?)
            }
            Node::Infix(Op::Power, base, exponent) => {
                tag("msup", self.tree(base, Op::ATOM)? + &self.tree(exponent, 0)?)
            }
            Node::Infix(Op::Then, ..)
                if let (branches, otherwise) = shapes::branches(tree)
                    && !branches.is_empty() =>
            {
                self.cases(branches, otherwise)?
            }
            Node::Infix(..) => self.run(tree)?,
            Node::Call(callee, arguments) => self.call(callee, arguments)?,
            Node::List(Bracket::Square, rows)
                if !rows.is_empty()
                    && rows
                        .iter()
                        .all(|row| matches!(row.node(), Node::List(Bracket::Square, _))) =>
            {
                self.matrix(rows)?
            }
            Node::List(bracket @ Bracket::Interval { .. }, ends) => {
                let ends = render::outward(ends, &self.0)?
                    .iter()
                    .map(|end| self.tree(end, 0))
                    .collect::<Result<Vec<_>>>()?;
                fenced(bracket.characters(), &ends.join("<mo class=\"interval\">,</mo>"))
            }
            Node::List(bracket, entries) => fenced(bracket.characters(), &self.parted(entries)?),
        })
    }

    /// A decimal's exponent is set as a power of ten.
    fn number(self, number: &Number) -> Result<String> {
        let text = render::typed_number(number, &self.0)?;
        let Some((mantissa, exponent)) = text.split_once('e').filter(|_| number.is_decimal())
        else {
            return Ok(tag("mn", text));
        };
        let power = tag("msup", tag("mn", "10") + &tag("mn", exponent.replace('-', "−")));
        Ok(tag("mrow", tag("mn", mantissa) + &sign("×") + &power))
    }

    /// Each value beside its condition, behind a brace.
    fn cases(self, branches: Vec<(&Syntax, &Syntax)>, otherwise: &Syntax) -> Result<String> {
        let row = |value, condition: String| {
            Ok(tag("mtr", tag("mtd", self.tree(value, 0)?) + &tag("mtd", condition)))
        };
        let branch =
            |(condition, value)| row(value, tag("mtext", "if\u{a0}") + &self.tree(condition, 0)?);
        let rows = branches.into_iter().map(branch).collect::<Result<String>>()?
            + &row(otherwise, tag("mtext", "otherwise"))?;
        Ok(tag("mrow", sign("{") + &tag("mtable", rows)))
    }

    /// Operands and their operators in one row.
    fn run(self, tree: &Syntax) -> Result<String> {
        let (first, rest) = render::drawn_run(tree);
        let mut row = match rest.first() {
            Some((op, _)) if is_relation(*op) && *op != Op::Equal => {
                self.tree(first, op.priority() + 1)?
            }
            Some((op, _)) if op.is_turnstile() => self.parted(first.entries())?,
            top => self.tree(first, top.map_or(0, |(op, _)| op.left_least()))?,
        };
        for (op, operand) in rest {
            row += &(self.operator(op) + &self.tree(operand, op.right_least(operand.op()))?);
        }
        Ok(tag("mrow", row))
    }

    fn matrix(self, rows: &[Syntax]) -> Result<String> {
        let row = |row: &Syntax| {
            Ok(tag(
                "mtr",
                row.node()
                    .children()
                    .map(|cell| Ok(tag("mtd", self.tree(cell, 0)?)))
                    .collect::<Result<String>>()?,
            ))
        };
        Ok(fenced(('(', ')'), &tag("mtable", rows.iter().map(row).collect::<Result<String>>()?)))
    }

    fn call(self, callee: &Syntax, arguments: &[Syntax]) -> Result<String> {
        let write = |tree| self.tree(tree, 0);
        Ok(match (callee.as_name().map_or("", Name::as_str), arguments) {
            // Functions with a sign of their own.
            ("sqrt", [x]) => tag("msqrt", write(x)?),
            ("root", [x, degree]) => tag("mroot", write(x)? + &write(degree)?),
            ("log", [x, base]) => {
                let head = tag("msub", tag("mi", "log") + &write(base)?);
                tag("mrow", head + "<mo>&#x2061;</mo>" + &fenced(('(', ')'), &write(x)?))
            }
            ("exp", [x]) => {
                tag("msup", String::from("<mi mathvariant=\"normal\">e</mi>") + &write(x)?)
            }
            ("abs", [x]) if shapes::matrix_rows(x).is_none() => fenced(('|', '|'), &write(x)?),
            ("floor", [x]) => fenced(('⌊', '⌋'), &write(x)?),
            ("ceil", [x]) => fenced(('⌈', '⌉'), &write(x)?),
            ("degrees", [x]) => tag("mrow", self.tree(x, Op::ATOM)? + &tag("mi", "°")),
            // The words that bind a variable.
            ("int", [from, to, body, x]) => {
                self.integral(tag("msubsup", sign("∫") + &write(from)? + &write(to)?), body, x)?
            }
            ("integrate", [body, x]) => self.integral(sign("∫"), body, x)?,
            (word @ ("sum" | "product"), [from, to, body, k]) => {
                let bounds = tag("mrow", write(k)? + &sign("=") + &write(from)?) + &write(to)?;
                tag(
                    "mrow",
                    tag("munderover", sign(if word == "sum" { "∑" } else { "∏" }) + &bounds)
                        + &self.tree(body, Op::Times.priority())?,
                )
            }
            ("diff", [body, x]) if x.as_name().is_some() => {
                let quotient =
                    tag("mfrac", tag("mi", "d") + &tag("mrow", tag("mi", "d") + &write(x)?));
                tag("mrow", quotient + &fenced(('(', ')'), &write(body)?))
            }
            (word @ ("limit" | "limitleft" | "limitright"), [body, x, point]) => {
                let point = match word {
                    "limit" => write(point)?,
                    _ => tag(
                        "msup",
                        self.tree(point, Op::ATOM)?
                            + &sign(if word == "limitleft" { "−" } else { "+" }),
                    ),
                };
                let below = tag("mrow", write(x)? + &sign("→") + &point);
                tag(
                    "mrow",
                    tag("munder", sign("lim") + &below) + &self.tree(body, Op::Times.priority())?,
                )
            }
            // Any other call; U+2061 is the invisible sign of application.
            (word, _) => {
                let head = match word {
                    "gamma" => tag("mi", "Γ"),
                    "log" => tag("msub", tag("mi", "log") + &tag("mn", "10")),
                    _ => self.tree(callee, Op::ATOM)?,
                };
                tag(
                    "mrow",
                    head + "<mo>&#x2061;</mo>" + &fenced(('(', ')'), &self.parted(arguments)?),
                )
            }
        })
    }

    fn integral(self, sign: String, body: &Syntax, variable: &Syntax) -> Result<String> {
        let differential = "<mspace width=\"0.17em\"/><mi>d</mi>";
        Ok(tag(
            "mrow",
            sign + &self.tree(body, Op::Negate.priority())?
                + differential
                + &self.tree(variable, Op::ATOM)?,
        ))
    }
}
