//! An object as it is stored: a flat list in postfix order, so that depth costs no recursion in the file's reader.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::formats::{Error, Result};
use crate::math::Name;
use crate::math::binders;
use crate::math::expr::Line;
use crate::math::expr::{self, Constant, Expr, Function};
use crate::math::number::{Ball, ComplexBall, Integer, Magnitude, Number, Rational};
use crate::object::dataset::Column;
use crate::object::statement::{operator_of, relation_of};
use crate::object::{Angle, Object, Program, Syntax, Truth, Type};
use crate::syntax::{self, Bracket, Node, Op, Position, Shape, Tree};

/// Each item takes its parts from the items before it. Numbers are decimal strings.
#[derive(Serialize, Deserialize)]
pub enum Item {
    /// `"-7/2"` or `"42"`.
    Rational(String),
    Decimal(String),
    /// Of two reals.
    Complex,
    Ball(Box<(StoredBall, StoredBall)>),
    Truth(String),
    Text(String),
    Program(String),
    Type(String),
    Tuple(usize),
    Vector(usize),
    Set(usize),
    /// An object of the named kind, from so many parts.
    Composite(String, usize),
    // The nodes of a typed formula, whose leaves are objects; `Typed` ends it.
    Name(String),
    /// The unknown of `csolve`, as it stands in an explanation.
    ComplexName(String),
    Prefix(String),
    Postfix(String),
    Infix(String),
    /// An operator that the user declared, in any position.
    Declared(StoredOperator),
    /// Of a callee and so many arguments.
    Call(usize),
    /// With its two bracket characters, or `".."` between them for an interval.
    List(String, usize),
    Quote,
    Typed,
    // The nodes of a formula in normal form.
    Symbol(String),
    Constant(String),
    Sum(usize),
    Product(usize),
    Power,
    Function(String, usize),
    Apply(String, usize),
    /// Of two sides and two branches, with the operator of the comparison.
    Cases(String),
    /// Marks a formula that asks for decimal answers, and holds no decimal.
    AsksDecimals,
    /// A long vector as `Column::spelled` has it, with so many objects beside its text.
    Column(String, usize),
    /// A long vector or text in the named file of the session's shelf.
    Shelved(String),
    /// A long vector that is yet to become one of those two, or has been one.
    #[serde(skip)]
    Packed(Column),
    /// A long text, such as the values of a bitmap, that is yet to become a `Text` or to be shelved.
    #[serde(skip)]
    Long(Arc<str>),
}

/// Midpoint and radius as mantissas with binary exponents, and the working precision.
#[derive(Serialize, Deserialize)]
pub struct StoredBall(String, i64, String, i64, u32);

/// The spelling, the priority and Prolog's name for the shape.
#[derive(Serialize, Deserialize)]
pub struct StoredOperator(String, u16, String);

impl StoredOperator {
    pub fn of(op: Op) -> Self {
        Self(op.ascii().into(), op.priority(), op.operator().shape.name().into())
    }

    pub fn restore(&self) -> Option<Op> {
        Op::custom(&self.0, self.1, Shape::named(&self.2)?).ok()
    }
}

/// The two operators that are spelled `:` are told apart by this name for the one in a conditional.
/// The bytes of a text that is worth a file of its own.
const LONG_TEXT: usize = 1 << 16;
const ELSE: &str = "else";

pub fn items(object: &Object) -> Vec<Item> {
    let mut items = packed_items(object);
    if items.iter().any(|item| matches!(item, Item::Packed(_) | Item::Long(_))) {
        let unpacked = |item| match item {
            Item::Packed(column) => column_items(&column),
            Item::Long(text) => vec![Item::Text(text.to_string())],
            _ => vec![item],
        };
        items = items.into_iter().flat_map(unpacked).collect();
    }
    items
}

/// The same with long vectors and texts left as they are.
pub fn packed_items(object: &Object) -> Vec<Item> {
    let mut items = Vec::with_capacity(1);
    write(object, &mut items);
    items
}

pub fn column_items(column: &Column) -> Vec<Item> {
    let (text, others) = column.spelled();
    others.iter().flat_map(items).chain([Item::Column(text, others.len())]).collect()
}

fn spelled(value: &Rational) -> String {
    let digits = |n: &Integer| n.try_digits(10).unwrap_or_default();
    let (sign, above) = (if value.is_negative() { "-" } else { "" }, digits(value.numerator()));
    match value.is_integer() {
        true => [sign, &above].concat(),
        false => format!("{sign}{above}/{}", digits(value.denominator())),
    }
}

/// Cancelled work leaves parts out, and is never saved.
fn write(object: &Object, items: &mut Vec<Item>) {
    if crate::budget::poll().is_err() {
        return;
    }
    let mut after = |parts: &[Object], item| {
        parts.iter().for_each(|part| write(part, items));
        items.push(item);
    };
    match object {
        Object::Number(Number::Approximate(z)) => {
            items.push(Item::Ball(Box::new((StoredBall::of(&z.re), StoredBall::of(&z.im)))))
        }
        Object::Number(number) => match (number.as_rational(), number.parts()) {
            (Some(value), _) if number.is_decimal() => items.push(Item::Decimal(spelled(&value))),
            (Some(value), _) => items.push(Item::Rational(spelled(&value))),
            (None, (re, im)) => after(&[re.into(), im.into()], Item::Complex),
        },
        Object::Truth(truth) => items.push(Item::Truth(truth.name().into())),
        Object::Text(text) if text.len() >= LONG_TEXT => items.push(Item::Long(text.clone())),
        Object::Text(text) => items.push(Item::Text(text.to_string())),
        Object::Program(program) => items.push(Item::Program(program.body().to_string())),
        Object::Type(kind) => items.push(Item::Type(kind.name().into())),
        Object::Tuple(entries) => after(entries, Item::Tuple(entries.len())),
        Object::Vector(entries) if let Some(column) = entries.column() => {
            items.push(Item::Packed(column.clone()))
        }
        Object::Vector(entries) => after(entries, Item::Vector(entries.len())),
        Object::Set(members) => after(members, Item::Set(members.len())),
        Object::Formula(formula) if let Some(expr) = formula.as_normal() => {
            write_normal(expr, items);
            items.extend(
                (formula.has_decimal() && !expr.has_decimal()).then_some(Item::AsksDecimals),
            );
        }
        _ => match object.as_composite().map(|object| object.parts()) {
            Some(parts) => {
                after(&parts, Item::Composite(object.variant_name().into(), parts.len()))
            }
            None => write_tree(&object.tree(Angle::Radians), items),
        },
    }
}

fn write_normal(expr: &Expr, items: &mut Vec<Item>) {
    if let expr::Node::Bound(bound) = expr.node() {
        // Writing out fails only when the line is stopped, and then nothing is saved.
        let (word, arguments) = bound.written().unwrap_or_default();
        arguments.iter().for_each(|argument| write_normal(argument, items));
        return items.push(Item::Apply(word.into(), arguments.len()));
    }
    expr.children().for_each(|child| write_normal(child, items));
    let item = match expr.node() {
        expr::Node::Number(number) => return write(&number.clone().into(), items),
        expr::Node::Constant(constant) => Item::Constant(constant.name().into()),
        expr::Node::Symbol(name) => Item::Symbol(name.to_string()),
        expr::Node::Sum(terms) => Item::Sum(terms.len()),
        expr::Node::Product(factors) => Item::Product(factors.len()),
        expr::Node::Power(..) => Item::Power,
        expr::Node::Call(function, arguments) => {
            Item::Function(function.name().into(), arguments.len())
        }
        expr::Node::Apply(name, arguments) => Item::Apply(name.to_string(), arguments.len()),
        expr::Node::Cases(cases) => Item::Cases(operator_of(cases.relation).ascii().into()),
        expr::Node::Bound(_) => return,
    };
    items.push(item);
}

fn write_tree(tree: &Syntax, items: &mut Vec<Item>) {
    // Parents first and right to left is postfix order backwards.
    let (mut backwards, mut open) = (Vec::new(), vec![tree]);
    while let Some(part) = open.pop() {
        backwards.push(part);
        open.extend(part.node().children());
    }
    for part in backwards.into_iter().rev() {
        match part.node() {
            Node::Leaf(object) => write(object, items),
            Node::Name(name) if name.is_complex() => {
                items.push(Item::ComplexName(name.to_string()))
            }
            Node::Name(name) => items.push(Item::Name(name.to_string())),
            _ if let Some(op @ Op::Custom(_)) = part.op() => {
                items.push(Item::Declared(StoredOperator::of(op)))
            }
            Node::Prefix(op, _) => items.push(Item::Prefix(op.ascii().into())),
            Node::Postfix(op, _) => items.push(Item::Postfix(op.ascii().into())),
            Node::Infix(op, ..) => {
                items.push(Item::Infix(if *op == Op::Else { ELSE } else { op.ascii() }.into()))
            }
            Node::Call(_, arguments) => items.push(Item::Call(arguments.len())),
            Node::List(bracket, entries) => {
                items.push(Item::List(bracket_name(*bracket), entries.len()))
            }
            Node::Quote(_) => items.push(Item::Quote),
        }
    }
    items.push(Item::Typed);
}

fn bracket_name(bracket: Bracket) -> String {
    let (opener, closer) = bracket.characters();
    format!(
        "{opener}{}{closer}",
        if matches!(bracket, Bracket::Interval { .. }) { ".." } else { "" }
    )
}

impl StoredBall {
    fn of(ball: &Ball) -> Self {
        let ((midpoint, exponent), (radius, radius_exponent)) =
            (ball.parts(), ball.radius().parts());
        Self(midpoint.to_string(), exponent, radius.to_string(), radius_exponent, ball.precision())
    }

    fn restore(&self) -> Option<Ball> {
        let Self(midpoint, exponent, radius, radius_exponent, precision) = self;
        let is_sane = exponent.unsigned_abs().max(radius_exponent.unsigned_abs()) < 1 << 40
            && *precision < 1 << 28;
        let (midpoint, radius) = (integer(midpoint).filter(|_| is_sane)?, integer(radius)?);
        Some(Ball::new(
            midpoint,
            *exponent,
            Magnitude::above(&radius, *radius_exponent),
            *precision,
        ))
    }
}

fn integer(text: &str) -> Option<Integer> {
    text.strip_prefix('-')
        .map_or_else(|| Integer::parse(text, 10), |size| Integer::parse(size, 10).map(|size| -size))
}

fn rational(text: &str) -> Option<Rational> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    Rational::new(integer(numerator)?, integer(denominator)?).ok()
}

pub fn name(text: &str) -> Result<Name> {
    let is_fit =
        !text.is_empty() && syntax::inert(text) == text && !text.contains(char::is_whitespace);
    is_fit
        .then(|| Name::new(text))
        .ok_or_else(|| damaged(format!("{} is not a name", syntax::quote_text(text))))
}

/// What the items so far have built.
enum Built {
    Object(Object),
    Tree(Syntax),
}

struct Rebuilder(Vec<Built>);

pub fn object(items: Vec<Item>) -> Result<Object> {
    let mut rebuilder = Rebuilder(Vec::new());
    for item in &items {
        crate::budget::poll()?;
        let built = rebuilder.build(item).ok_or_else(|| {
            damaged(format!(
                "no object has the part {}",
                ron::to_string(item).unwrap_or_default().chars().take(60).collect::<String>()
            ))
        })?;
        rebuilder.0.push(built);
    }
    rebuilder
        .objects(1)
        .and_then(|mut only| only.pop())
        .filter(|_| rebuilder.0.is_empty())
        .ok_or_else(|| damaged("an object is incomplete"))
}

impl Rebuilder {
    fn take(&mut self, count: usize) -> Option<impl Iterator<Item = Built>> {
        Some(self.0.drain(self.0.len().checked_sub(count)?..))
    }

    fn objects(&mut self, count: usize) -> Option<Vec<Object>> {
        self.take(count)?
            .map(|built| if let Built::Object(object) = built { Some(object) } else { None })
            .collect()
    }

    fn exprs(&mut self, count: usize) -> Option<Vec<Expr>> {
        self.objects(count)?.iter().map(|object| object.expr(Angle::Radians).ok()?).collect()
    }

    fn trees(&mut self, count: usize) -> Option<Vec<Syntax>> {
        let tree = |built| match built {
            Built::Object(object) => Tree::leaf(object),
            Built::Tree(tree) => tree,
        };
        Some(self.take(count)?.map(tree).collect())
    }

    fn tree(&mut self) -> Option<Syntax> {
        self.trees(1)?.pop()
    }

    fn build(&mut self, item: &Item) -> Option<Built> {
        let object: Object = match item {
            Item::Rational(text) => rational(text)?.into(),
            Item::Decimal(text) => Number::real(rational(text)?, true).into(),
            Item::Complex => {
                let [re, im] = <[Object; 2]>::try_from(self.objects(2)?).ok()?;
                let part = |part: &Object| Some(part.as_number()?.as_rational()?.into_owned());
                Number::complex(part(&re)?, part(&im)?, im.has_decimal()).into()
            }
            Item::Ball(parts) => {
                Number::approximate(ComplexBall { re: parts.0.restore()?, im: parts.1.restore()? })
                    .ok()?
                    .into()
            }
            Item::Truth(text) => Truth::ALL.into_iter().find(|truth| truth.name() == text)?.into(),
            Item::Text(text) => text.as_str().into(),
            Item::Long(text) => text.clone().into(),
            Item::Program(body) => Object::Program(Program::new(syntax::tidy_body(body).ok()?)),
            Item::Type(text) => Type::named(name(text).ok()?.as_str()).into(),
            Item::Tuple(count) => Object::tuple(self.objects(*count)?).ok()?,
            Item::Vector(count) => Object::vector(self.objects(*count)?).ok()?,
            Item::Column(text, count) => {
                Column::from_spelling(text, &self.objects(*count)?)?.vector().ok()?
            }
            Item::Packed(column) => column.vector().ok()?,
            Item::Set(count) => Object::set(self.objects(*count)?).ok()?,
            Item::Composite(kind, count) => Object::from_parts(kind, &self.objects(*count)?)?,
            Item::Typed => Object::quoted(self.tree()?).ok()?,
            Item::Symbol(text) => Object::symbol(name(text).ok()?),
            Item::Constant(text) => {
                Expr::constant(Constant::ALL.into_iter().find(|constant| constant.name() == text)?)
                    .into()
            }
            Item::Sum(count) => Expr::sum(self.exprs(*count)?).ok()?.into(),
            Item::Product(count) => Expr::product(self.exprs(*count)?).ok()?.into(),
            Item::Power => self.exprs(2).and_then(|pair| pair[0].pow(&pair[1]).ok())?.into(),
            Item::Function(text, count) => {
                Function::named(name(text).ok()?)?.call(self.exprs(*count)?).ok()?.into()
            }
            Item::Apply(text, count) => {
                let (name, arguments) = (name(text).ok()?, self.exprs(*count)?);
                // Version 1 stored `polygamma` and `erf` in this way.
                match Function::named(name)
                    .filter(|function| function.arity() == *count)
                    .and_then(|function| function.call(arguments.clone()).ok())
                {
                    Some(call) => call.into(),
                    None => binders::held_call(name, arguments).ok()?.into(),
                }
            }
            Item::Cases(spelling) => {
                let [left, right, then, otherwise] = <[Expr; 4]>::try_from(self.exprs(4)?).ok()?;
                let condition = Line::Compare(
                    left,
                    relation_of(Op::spelled(spelling, Position::Infix)?)?,
                    right,
                );
                condition
                    .choose(&mut |holds| Ok(if holds { &then } else { &otherwise }.clone()))
                    .ok()?
                    .into()
            }
            Item::AsksDecimals => Object::asking_decimals(self.exprs(1)?.pop()?),
            _ => return Tree::new(self.node(item)?).within_limits().ok().map(Built::Tree),
        };
        Some(Built::Object(object))
    }

    fn node(&mut self, item: &Item) -> Option<Node<Object>> {
        Some(match item {
            Item::Name(text) => Node::Name(name(text).ok()?),
            Item::ComplexName(text) => Node::Name(name(text).ok()?.complex()),
            Item::Prefix(spelling) => {
                Node::Prefix(Op::placed(&[], spelling, Position::Prefix)?, self.tree()?)
            }
            Item::Postfix(spelling) => {
                Node::Postfix(Op::placed(&[], spelling, Position::Postfix)?, self.tree()?)
            }
            Item::Infix(spelling) => {
                let op = if spelling == ELSE {
                    Op::Else
                } else {
                    Op::placed(&[], spelling, Position::Infix)?
                };
                let right = self.tree()?;
                Node::Infix(op, self.tree()?, right)
            }
            Item::Declared(operator) => match (operator.restore()?, self.tree()?) {
                (op, last) if op.position() == Position::Infix => {
                    Node::Infix(op, self.tree()?, last)
                }
                (op, only) if op.position() == Position::Prefix => Node::Prefix(op, only),
                (op, only) => Node::Postfix(op, only),
            },
            Item::Call(count) => {
                let arguments = self.trees(*count)?;
                Node::Call(self.tree()?, arguments)
            }
            Item::List(characters, count) => {
                let interval = (*count == 2).then(|| Bracket::Interval {
                    left_open: characters.starts_with('('),
                    right_open: characters.ends_with(')'),
                });
                let mut brackets =
                    [Bracket::Tuple, Bracket::Square, Bracket::Curly].into_iter().chain(interval);
                Node::List(
                    brackets.find(|&bracket| bracket_name(bracket) == *characters)?,
                    self.trees(*count)?,
                )
            }
            Item::Quote => Node::Quote(self.tree()?),
            _ => return None,
        })
    }
}

pub(super) fn damaged(how: impl fmt::Display) -> Error {
    Error::Refused(format!("this session file is damaged: {how}"))
}
