//! A formula as an expression of Python, with its `math` module, or of C, with `math.h` and doubles.

use super::functions::{self, Notation};
use super::shapes::{self, call, choice, half, is_named, minus, over, plus, times, whole};
use super::{angles, names, powers};
use crate::budget;
use crate::formats::{Error, Format, Result};
use crate::math::Name;
use crate::math::expr::Function;
use crate::math::number::Number;
use crate::object::{Object, Syntax};
use crate::render::{self, Style};
use crate::syntax::{Bracket, Node, Op, Tree};

pub static PYTHON: Format = Format {
    name: "python",
    extensions: &["py"],
    decode: None,
    encode: Some(|object, style| expression(object, style, Notation::Python)),
};

pub static C: Format = Format {
    name: "c",
    extensions: &["c"],
    decode: None,
    encode: Some(|object, style| expression(object, style, Notation::C)),
};

const RESERVED: &str = "False None True as assert async await break class continue def del elif else except finally \
    for from global if import lambda nonlocal pass raise return try while with yield math cmath range auto case \
    char const default do double enum extern float goto int long register short signed sizeof static struct \
    switch typedef unsigned void volatile pow M_PI M_E NAN INFINITY";

// The priorities that the two languages share.
const CHOICE: u8 = 1;
const OR: u8 = 2;
const AND: u8 = 3;
const NOT: u8 = 4;
const RELATION: u8 = 5;
const SUM: u8 = 6;
const PRODUCT: u8 = 7;
const SIGN: u8 = 8;
const POWER: u8 = 9;
const ATOM: u8 = 10;

fn expression(object: &Object, style: &Style, language: Notation) -> Result<Vec<u8>> {
    let tree = names::before_writing(&angles::in_radians(object, style.angle)?)?;
    let style = Style { radix: 10, notation: render::Notation::Standard, ..*style };
    let is_complex = language == Notation::Python && tree.walk().any(|part| is_named(part, "i"));
    Ok(Writer { language, style, is_complex }.tree(&tree, 0)?.into_bytes())
}

#[derive(Clone, Copy)]
struct Writer {
    language: Notation,
    style: Style,
    is_complex: bool,
}

impl Writer {
    fn pick<T>(self, python: T, c: T) -> T {
        if self.language == Notation::Python { python } else { c }
    }

    fn lacks(self, what: &str) -> Error {
        Error::Refused(format!("{} has no expression for {what}", self.pick("Python", "C")))
    }

    fn commas(self, entries: &[Syntax]) -> Result<String> {
        Ok(entries.iter().map(|entry| self.tree(entry, 0)).collect::<Result<Vec<_>>>()?.join(", "))
    }

    fn tree(self, tree: &Syntax, least: u8) -> Result<String> {
        budget::descend()?;
        let (text, priority) = match self.simpler(tree) {
            Some(simpler) => return self.tree(&simpler.within_limits()?, least),
            None => self.node(tree)?,
        };
        Ok(if priority < least { format!("({text})") } else { text })
    }

    /// The top of a tree in terms of what the language has.
    fn simpler(self, tree: &Syntax) -> Option<Syntax> {
        let is_python = self.language == Notation::Python;
        let inverse = |x: &Syntax| over(whole(1), x.clone());
        Some(match tree.node() {
            Node::Quote(inner) | Node::Prefix(Op::Positive, inner) => inner.clone(),
            Node::Infix(Op::Power, base, exponent) if is_named(base, "e") => {
                call("exp", [exponent.clone()])
            }
            // Their powers have no real odd roots.
            Node::Infix(Op::Power, base, exponent) => {
                let (above, _) = powers::odd_root(base, exponent)?;
                let size = shapes::power(call("abs", [base.clone()]), exponent.clone());
                match (self.is_complex, above % 2 == 0) {
                    (false, true) => size,
                    (false, false) => call("copy the sign", [size, base.clone()]),
                    (true, is_even) => choice(
                        Tree::infix(
                            Op::And,
                            Tree::infix(Op::Equal, call("im", [base.clone()]), whole(0)),
                            shapes::is_below_zero(call("re", [base.clone()])),
                        ),
                        if is_even { size } else { shapes::negated(size) },
                        call("principal power", [base.clone(), exponent.clone()]),
                    ),
                }
            }
            Node::Infix(Op::Mod, a, b) if !is_python => shapes::floored_remainder(a, b),
            Node::Infix(Op::Implies, a, b) => {
                Tree::infix(Op::Or, Tree::prefix(Op::Not, a.clone()), b.clone())
            }
            Node::Infix(op @ (Op::Xor | Op::Iff), a, b) => {
                let [a, b] = [a, b].map(|side| Tree::prefix(Op::Not, side.clone()));
                Tree::infix(if *op == Op::Xor { Op::NotEqual } else { Op::Equal }, a, b)
            }
            Node::Postfix(Op::Factorial, n) if is_python && shapes::integer(n).is_some() => {
                call("whole factorial", [n.clone()])
            }
            Node::Postfix(Op::Factorial, x) => call("gamma", [plus(x.clone(), whole(1))]),
            _ => {
                let (word, arguments) = tree.as_call()?;
                let word = Function::named(word).map_or(word.as_str(), |function| function.name());
                match (word, arguments) {
                    ("cot", [x]) => over(call("cos", [x.clone()]), call("sin", [x.clone()])),
                    ("sec" | "csc" | "coth" | "sech" | "csch", [x]) => {
                        inverse(&call(reciprocal(word), [x.clone()]))
                    }
                    ("acot", [x]) => choice(
                        Tree::infix(Op::Equal, x.clone(), whole(0)),
                        over(Tree::name("pi"), whole(2)),
                        call("atan", [inverse(x)]),
                    ),
                    ("asec" | "acsc" | "acoth" | "asech" | "acsch", [x]) => {
                        call(&format!("a{}", reciprocal(&word[1..])), [inverse(x)])
                    }
                    ("root", [x, n]) => shapes::power(x.clone(), inverse(n)),
                    ("log", [x, base]) => over(call("ln", [x.clone()]), call("ln", [base.clone()])),
                    ("degrees", [x]) => over(times(x.clone(), Tree::name("pi")), whole(180)),
                    ("idiv", [a, b]) => call("floor", [over(a.clone(), b.clone())]),
                    ("fact", [x]) => Tree::new(Node::Postfix(Op::Factorial, x.clone())),
                    // In C a difference of comparisons is an integer, and would divide as one.
                    ("sign", [x]) if !is_python => choice(
                        Tree::infix(Op::Greater, x.clone(), whole(0)),
                        whole(1),
                        choice(shapes::is_below_zero(x.clone()), whole(-1), whole(0)),
                    ),
                    ("sign", [x]) if !self.is_complex => minus(
                        Tree::infix(Op::Greater, x.clone(), whole(0)),
                        shapes::is_below_zero(x.clone()),
                    ),
                    // Python's own sends a tie to the even neighbour.
                    ("round", [x]) if is_python => times(
                        call("sign", [x.clone()]),
                        call("floor", [plus(call("abs", [x.clone()]), half())]),
                    ),
                    ("min" | "max", [first, rest @ ..]) if !is_python && rest.len() > 1 => {
                        call(word, [first.clone(), Tree::call(word, rest.to_vec())])
                    }
                    _ => return None,
                }
            }
        })
    }

    fn name(self, name: Name) -> Result<String> {
        let (python, c) = match name.as_str() {
            "pi" => ("math.pi", "M_PI"),
            "e" => ("math.e", "M_E"),
            "inf" => ("math.inf", "INFINITY"),
            "undefined" => ("math.nan", "NAN"),
            "true" => ("True", "1"),
            "false" => ("False", "0"),
            "i" if self.language == Notation::Python => ("1j", ""),
            "i" => return Err(self.lacks("a complex number in doubles")),
            "Natural" | "Integer" | "Rational" | "Real" | "Complex" => {
                return Err(self.lacks(&format!("the set {name}")));
            }
            own if !own.starts_with(|first: char| first.is_alphabetic() || first == '_') => {
                return Err(self.lacks(&format!("the name `{own}`")));
            }
            own => {
                let stem = own.trim_end_matches('_');
                let is_reserved = RESERVED.split_whitespace().any(|word| word == stem);
                let own = if ["i_", "e_"].contains(&own) { &own[..1] } else { own };
                return Ok(format!("{own}{}", if is_reserved { "_" } else { "" }));
            }
        };
        Ok(self.pick(python, c).into())
    }

    fn node(self, tree: &Syntax) -> Result<(String, u8)> {
        let is_python = self.language == Notation::Python;
        Ok(match tree.node() {
            Node::Leaf(Object::Number(number)) => (self.number(number)?, ATOM),
            Node::Leaf(Object::Text(text)) => {
                let escape = |c: char| match c {
                    '"' | '\\' => format!("\\{c}"),
                    _ if c.is_ascii_control() => format!("\\{:03o}", u32::from(c)),
                    _ => c.into(),
                };
                (format!("\"{}\"", String::from_iter(text.chars().map(escape))), ATOM)
            }
            Node::Leaf(object) => return Err(Error::cannot_hold(self.pick("Python", "C"), object)),
            Node::Name(name) => (self.name(*name)?, ATOM),
            // Operators. In C, two minus signs together would be a decrement.
            Node::Prefix(Op::Negate, x) if x.op() == Some(Op::Negate) => {
                (format!("-({})", self.tree(x, 0)?), SIGN)
            }
            Node::Prefix(Op::Negate, x) => (format!("-{}", self.tree(x, SIGN + 1)?), SIGN),
            Node::Prefix(Op::Not, p) => {
                (format!("{}{}", self.pick("not ", "!"), self.tree(p, self.pick(NOT, ATOM))?), NOT)
            }
            Node::Infix(Op::Power, base, exponent) if is_python => {
                (format!("{}**{}", self.tree(base, ATOM)?, self.tree(exponent, POWER)?), POWER)
            }
            Node::Infix(Op::Power, base, exponent) => {
                (format!("pow({}, {})", self.tree(base, 0)?, self.tree(exponent, 0)?), ATOM)
            }
            Node::Infix(Op::Then, condition, rest)
                if let Some((value, otherwise)) = rest.operands(Op::Else) =>
            {
                let (condition, value, otherwise) = (
                    self.tree(condition, OR)?,
                    self.tree(value, OR)?,
                    self.tree(otherwise, CHOICE)?,
                );
                (
                    self.pick(
                        format!("{value} if {condition} else {otherwise}"),
                        format!("{condition} ? {value} : {otherwise}"),
                    ),
                    CHOICE,
                )
            }
            Node::Infix(Op::MapsTo, pattern, body)
                if is_python && pattern.entries().iter().all(|x| x.as_name().is_some()) =>
            {
                (format!("lambda {}: {}", self.commas(pattern.entries())?, self.tree(body, 0)?), 0)
            }
            Node::Infix(op, left, right) => self.run(tree, *op, (left, right))?,
            Node::Call(head, arguments) => (self.call(head, arguments)?, ATOM),
            // Collections, of which C has only arrays.
            Node::List(Bracket::Interval { .. }, _) => return Err(self.lacks("an interval")),
            Node::List(Bracket::Curly, _) if !is_python => return Err(self.lacks("a set")),
            Node::List(_, entries) if !is_python => {
                (format!("{{{}}}", self.commas(entries)?), ATOM)
            }
            Node::List(Bracket::Curly, entries) if entries.is_empty() => ("set()".into(), ATOM),
            Node::List(bracket, entries) => {
                let ((opener, closer), is_single) =
                    (bracket.characters(), *bracket == Bracket::Tuple && entries.len() == 1);
                (
                    format!(
                        "{opener}{}{}{closer}",
                        self.commas(entries)?,
                        if is_single { "," } else { "" }
                    ),
                    ATOM,
                )
            }
            _ => return Err(self.lacks(&format!("`{}`", tree.op().map_or("", Op::ascii)))),
        })
    }

    fn number(self, number: &Number) -> Result<String> {
        let is_python = self.language == Notation::Python;
        let text = render::exact_number(number, &self.style)?;
        let is_double = !is_python || text.contains(['.', 'e']);
        let is_lost = |it: f64| !it.is_normal() && text.contains(|c| matches!(c, '1'..='9'));
        if is_double && text.parse().is_ok_and(is_lost) {
            return Err(self.lacks("a number beyond the range of doubles"));
        }
        // In C, `1/2` would be 0.
        Ok(if is_python || text.contains(['.', 'e']) { text } else { text + ".0" })
    }

    fn operator(self, op: Op) -> Option<(&'static str, u8)> {
        let is_python = self.language == Notation::Python;
        Some(match op {
            Op::Times | Op::Divide => (op.ascii(), PRODUCT),
            Op::Mod if is_python => (" % ", PRODUCT),
            Op::Plus => (" + ", SUM),
            Op::Minus => (" - ", SUM),
            Op::Equal => (" == ", RELATION),
            Op::NotEqual => (" != ", RELATION),
            Op::Less => (" < ", RELATION),
            Op::Greater => (" > ", RELATION),
            Op::LessEqual => (" <= ", RELATION),
            Op::GreaterEqual => (" >= ", RELATION),
            Op::In if is_python => (" in ", RELATION),
            Op::NotIn if is_python => (" not in ", RELATION),
            Op::And => (self.pick(" and ", " && "), AND),
            Op::Or => (self.pick(" or ", " || "), OR),
            _ => return None,
        })
    }

    fn run(
        self,
        tree: &Syntax,
        top: Op,
        (left, right): (&Syntax, &Syntax),
    ) -> Result<(String, u8)> {
        let (sign, priority) =
            self.operator(top).ok_or_else(|| self.lacks(&format!("`{}`", top.ascii())))?;
        if [left, right].iter().any(|side| matches!(side.node(), Node::List(..)))
            && priority > RELATION
        {
            return Err(self.lacks("arithmetic on vectors and matrices"));
        }
        if priority == RELATION {
            // `a = b = c` is a chain.
            if let Some((_, middle)) = left.operands(Op::Equal).filter(|_| top == Op::Equal) {
                return self.node(&Tree::infix(
                    Op::And,
                    left.clone(),
                    Tree::infix(top, middle.clone(), right.clone()),
                ));
            }
            return Ok((
                format!("{}{sign}{}", self.tree(left, SUM)?, self.tree(right, SUM)?),
                RELATION,
            ));
        }
        let (first, rest) =
            tree.spine(|op| self.operator(op).is_some_and(|(_, own)| own == priority));
        let mut text = self.tree(first, priority)?;
        for (op, operand) in rest {
            text += self.operator(op).map_or(sign, |(sign, _)| sign);
            text += &self.tree(operand, priority + 1)?;
        }
        Ok((text, priority))
    }

    fn call(self, head: &Syntax, arguments: &[Syntax]) -> Result<String> {
        let is_python = self.language == Notation::Python;
        let Some(name) = head.as_name() else {
            return Ok(format!("{}({})", self.tree(head, ATOM)?, self.commas(arguments)?));
        };
        let function = Function::named(name);
        let word = function.map_or(name.as_str(), |function| function.name());
        let library = match word {
            "sqrt" | "exp" => Some(word),
            "copy the sign" => Some("copysign"),
            "whole factorial" => Some("factorial"),
            "gcd" | "lcm" | "comb" if is_python => Some(word),
            "perms" if is_python => Some("perm"),
            _ => functions::theirs(self.language, word),
        };
        let head = match (word, arguments, library) {
            ("sum" | "product", [from, to, body, k], _)
                if is_python
                    && !is_named(to, "inf")
                    && !is_named(shapes::unsigned(from), "inf") =>
            {
                let end = shapes::integer(to)
                    .and_then(|n| n.checked_add(1))
                    .map_or_else(|| plus(to.clone(), whole(1)), whole);
                let word = if word == "sum" { word } else { "math.prod" };
                return Ok(format!(
                    "{word}({} for {} in range({}))",
                    self.tree(body, CHOICE)?,
                    self.tree(k, ATOM)?,
                    self.commas(&[from.clone(), end])?
                ));
            }
            ("re" | "im" | "conj", [z], _) if is_python => {
                let member = [("re", "real"), ("im", "imag")]
                    .iter()
                    .find(|(own, _)| *own == word)
                    .map_or("conjugate()", |(_, member)| member);
                return Ok(format!("({}).{member}", self.tree(z, 0)?));
            }
            ("principal power", ..) => "pow".into(),
            ("arg", [_], _) if is_python => "cmath.phase".into(),
            ("abs" | "min" | "max", ..) if is_python => word.into(),
            (.., Some(own)) => {
                let is_analytic = !["floor", "ceil", "gamma", "erf", "atan2", "log2", "factorial"]
                    .contains(&own)
                    && arguments.len() == 1;
                format!(
                    "{}{own}",
                    self.pick(if self.is_complex && is_analytic { "cmath." } else { "math." }, "")
                )
            }
            // A short name is the user's own function; a longer one is a word of ours.
            _ if function.is_none()
                && word.trim_end_matches(char::is_numeric).chars().count() <= 2
                || word.contains('_') =>
            {
                self.name(name)?
            }
            _ => return Err(self.lacks(&format!("`{word}`"))),
        };
        Ok(format!("{head}({})", self.commas(arguments)?))
    }
}

fn reciprocal(function: &str) -> &'static str {
    match function {
        "sec" => "cos",
        "csc" => "sin",
        "sech" => "cosh",
        "csch" => "sinh",
        _ => "tanh",
    }
}
