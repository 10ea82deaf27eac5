//! Formulas as they are written on paper, where `2*3` is not yet 6.

use std::convert::Infallible;

use super::*;
use crate::render::{self, Style};
use crate::syntax::{self, NoNames};

/// The tree of a template with these values for its names: `form!("a*d - b*c", a, b, c, d = 4)`.
macro_rules! form {
    ($template:expr $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::course::writing::fill(
            $template,
            &[$((stringify!($name), written!($name $(= $value)?))),*],
        )
    };
}

/// `format!` for sentences that hold formulas.
macro_rules! said {
    ($template:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        format!($template $(, $name = $crate::course::writing::shown(&written!($name $(= $value)?)))*)
    };
}

macro_rules! written {
    ($name:ident) => {
        $crate::course::writing::Written::written(&$name)
    };
    ($name:ident = $value:expr) => {
        $crate::course::writing::Written::written(&$value)
    };
}

pub trait Written {
    fn written(&self) -> Syntax;
}

impl Written for Syntax {
    fn written(&self) -> Syntax {
        self.clone()
    }
}

impl Written for Name {
    fn written(&self) -> Syntax {
        Tree::name(*self)
    }
}

impl Written for Object {
    fn written(&self) -> Syntax {
        self.tree(unit())
    }
}

impl Written for i32 {
    fn written(&self) -> Syntax {
        i64::from(*self).written()
    }
}

impl<T: Written> Written for &T {
    fn written(&self) -> Syntax {
        (*self).written()
    }
}

macro_rules! written_as_objects {
    ($($type:ty),+) => {$(
        impl Written for $type {
            fn written(&self) -> Syntax {
                Object::from(self.to_owned()).written()
            }
        }
    )+};
}

written_as_objects!(Expr, Integer, Rational, i64, usize);

pub fn fill(template: &str, values: &[(&str, Syntax)]) -> Syntax {
    let tree = syntax::parse(template, &NoNames).unwrap_or_else(|_| Tree::name(template));
    mapped(&tree, &|part| {
        let name = part.as_name()?;
        values.iter().find(|(known, _)| *known == name.as_str()).map(|(_, value)| value.clone())
    })
}

/// With the outermost parts changed that `change` has something for.
pub fn mapped(tree: &Syntax, change: &dyn Fn(&Syntax) -> Option<Syntax>) -> Syntax {
    change(tree).unwrap_or_else(|| rebuilt(tree, &|part| mapped(part, change)))
}

/// The same operation on other operands.
pub fn rebuilt(tree: &Syntax, change: &dyn Fn(&Syntax) -> Syntax) -> Syntax {
    if let Node::Infix(op, left, right) = tree.node() {
        return Tree::infix(*op, change(left), change(right));
    }
    let Ok(tree) = tree.map_children(|part| Ok::<_, Infallible>(change(part)));
    tree
}

pub fn replaced(tree: &Syntax, old: &Syntax, new: &Syntax) -> Syntax {
    mapped(tree, &|part| (part == old).then(|| new.clone()))
}

/// With a value written in the place of a name, and nothing worked out.
pub fn put(tree: &Syntax, x: Name, value: &dyn Written) -> Syntax {
    replaced(tree, &Tree::name(x), &value.written())
}

/// A typed formula in the one spelling that the methods know.
pub fn plainly(tree: &Syntax) -> Syntax {
    match tree.node() {
        Node::Leaf(object) if object.is_scalar() => match object.written() {
            written if written.as_leaf().is_some() => written,
            written => plainly(&written),
        },
        Node::Quote(inner) | Node::Prefix(Op::Positive, inner) => plainly(inner),
        Node::Infix(Op::Power, base, exponent)
            if base.as_name().is_some_and(|it| it.spells("e")) =>
        {
            Tree::call("exp", vec![plainly(exponent)])
        }
        // `a/b*c/d` is meant as the product of two fractions.
        Node::Infix(Op::Divide, above, d)
            if let Some((first, c)) = above.operands(Op::Times)
                && first.op() == Some(Op::Divide) =>
        {
            form!("a*(c/d)", a = plainly(first), c = plainly(c), d = plainly(d))
        }
        _ => rebuilt(tree, &plainly),
    }
}

pub fn object(tree: &Syntax) -> Object {
    Object::quoted(tree.clone()).unwrap_or_else(|_| "...".into())
}

pub fn shown(tree: &Syntax) -> String {
    render::derivation::bare(&object(tree), None, &Style::default()).unwrap_or_default()
}

pub fn sentence(text: impl Into<String>) -> Part {
    Part::Sentence(text.into().into())
}

/// "a, b and c".
pub fn listed(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

pub fn are_alike(a: &Syntax, b: &Syntax) -> bool {
    a == b || shown(a) == shown(b)
}

/// Whether two equal formulas differ only in the order of their terms and factors.
pub fn are_reordered(a: &Syntax, b: &Syntax) -> bool {
    let signs = |tree: &Syntax| {
        let mut signs: Vec<String> = Vec::new();
        for part in tree.walk() {
            match part.op() {
                Some(Op::Minus) => signs.extend(["+".into(), "-".into()]),
                Some(op) => signs.push(op.ascii().into()),
                None if part.size() == 1 => signs.push(shown(part)),
                None => {}
            }
        }
        signs.order();
        signs
    };
    a == b || signs(a) == signs(b) && are_regrouped(a, b)
}

/// The same, where a factor may also have moved onto a fraction's bar, as from `1/2*x` to `x/2`.
pub fn are_regrouped(a: &Syntax, b: &Syntax) -> bool {
    fn sorted(all: &[Syntax]) -> String {
        let mut each: Vec<String> = all.iter().map(shape).collect();
        each.order();
        each.join(",")
    }
    fn shape(tree: &Syntax) -> String {
        match tree.op() {
            _ if tree.size() == 1 => shown(tree),
            Some(Op::Plus | Op::Minus) => format!("sum({})", sorted(&terms(tree))),
            Some(Op::Times | Op::Divide | Op::Negate) => {
                let Factors { is_negative, above, below } = Factors::of(tree);
                format!("{is_negative}({})({})", sorted(&above), sorted(&below))
            }
            op => format!(
                "{op:?}({})",
                tree.node().children().map(shape).collect::<Vec<_>>().join(",")
            ),
        }
    }
    shape(a) == shape(b)
}

pub fn has(tree: &Syntax, x: Name) -> bool {
    tree.walk().any(|part| part.as_name() == Some(x))
}

/// A letter that is not used yet: the first such of `letters`, or else one with a number.
pub fn letter(letters: &str, is_taken: &dyn Fn(Name) -> bool) -> Name {
    let names: Vec<Name> = letters.split(' ').map(Name::new).collect();
    let is_free = |name: &&Name| !is_taken(**name) && !Facts::in_force().mention(**name);
    names.iter().find(is_free).copied().unwrap_or_else(|| names[0].fresh(is_taken))
}

/// The arguments, if it is a call of this word.
pub fn called<'a>(tree: &'a Syntax, word: &str) -> Option<&'a [Syntax]> {
    tree.as_call().filter(|(name, _)| name.spells(word)).map(|(_, arguments)| arguments)
}

/// The distinct calls of a word, from left to right.
pub fn calls(tree: &Syntax, word: &str) -> Vec<Syntax> {
    let mut found: Vec<Syntax> = Vec::new();
    for part in tree.walk().filter(|part| called(part, word).is_some()) {
        found.extend((!found.contains(part)).then(|| part.clone()));
    }
    found
}

pub fn is_sum(tree: &Syntax) -> bool {
    matches!(tree.op(), Some(Op::Plus | Op::Minus))
}

pub fn is_one(tree: &Syntax) -> bool {
    tree.as_leaf().and_then(Object::as_integer).is_some_and(Integer::is_one)
}

/// Whether it has a minus in front, and what follows that.
pub fn unsigned(tree: &Syntax) -> (bool, &Syntax) {
    if let Node::Prefix(Op::Negate, size) = tree.node() { (true, size) } else { (false, tree) }
}

pub fn signed(is_negative: bool, size: Syntax) -> Syntax {
    if is_negative { Tree::prefix(Op::Negate, size) } else { size }
}

pub fn opposite(tree: &Syntax) -> Syntax {
    let (is_negative, size) = unsigned(tree);
    signed(!is_negative, size.clone())
}

/// The terms of a sum, each with its sign.
pub fn terms(tree: &Syntax) -> Vec<Syntax> {
    let (first, rest) = tree.spine(|op| matches!(op, Op::Plus | Op::Minus));
    let rest = rest.into_iter().map(|(op, term)| signed(op == Op::Minus, term.clone()));
    [first.clone()].into_iter().chain(rest).collect()
}

/// The terms of a normal form, in the order in which they are written.
pub fn addends(sum: &Expr) -> Result<Vec<Expr>> {
    terms(&sum.written()).iter().map(value).collect()
}

/// The terms in a row, without brackets around those that are sums.
pub fn sum(all: &[Syntax]) -> Syntax {
    let mut joined: Option<Syntax> = None;
    for term in all.iter().flat_map(terms) {
        joined = Some(match (joined, unsigned(&term)) {
            (None, _) => term.clone(),
            (Some(left), (true, size)) => Tree::infix(Op::Minus, left, size.clone()),
            (Some(left), _) => Tree::infix(Op::Plus, left, term.clone()),
        });
    }
    joined.unwrap_or_else(|| 0.written())
}

/// The factors in a row, without those that are 1.
pub fn product(all: &[Syntax]) -> Syntax {
    let kept = all.iter().filter(|factor| !is_one(factor)).cloned();
    Tree::chain(Op::Times, kept).unwrap_or_else(|| 1.written())
}

/// A fraction, with the sign of its numerator in front.
pub fn over(above: &Syntax, below: &Syntax) -> Syntax {
    let (is_negative, size) = unsigned(above);
    if is_one(below) {
        above.clone()
    } else {
        signed(is_negative, form!("size/below", size, below))
    }
}

/// A formula that starts with a positive term where it has two: `2 - x`.
pub fn positive_first(f: &Expr) -> Syntax {
    let tree = f.written();
    match &terms(&tree)[..] {
        [a, b] if unsigned(a).0 && !unsigned(b).0 => sum(&[b.clone(), a.clone()]),
        _ => tree,
    }
}

pub fn raised(base: &Syntax, exponent: &Syntax) -> Syntax {
    if is_one(exponent) { base.clone() } else { form!("a^n", a = base, n = exponent) }
}

/// A constant times a formula, with its sign in front.
pub fn scaled(factor: &Expr, tree: &Syntax) -> Syntax {
    let factor = factor.written();
    let (is_negative, size) = unsigned(&factor);
    signed(is_negative, neat(&product(&[size.clone(), tree.clone()])))
}

/// Without the brackets that order alone would ask for, as in `a + (b + c)`.
pub fn neat(tree: &Syntax) -> Syntax {
    let tree = rebuilt(tree, &neat);
    match tree.operands(Op::Times) {
        _ if is_sum(&tree) => sum(&terms(&tree)),
        Some((left, right)) if right.op() == Some(Op::Times) => {
            let (first, rest) = right.spine(|op| op == Op::Times);
            let factors = [left, first].into_iter().chain(rest.into_iter().map(|it| it.1));
            let flat = Tree::chain(Op::Times, factors.cloned());
            flat.filter(|_| first.as_leaf().is_none()).unwrap_or_else(|| tree.clone())
        }
        _ => tree,
    }
}

/// A product or a quotient, taken apart.
#[derive(Clone, Default)]
pub struct Factors {
    pub is_negative: bool,
    pub above: Vec<Syntax>,
    pub below: Vec<Syntax>,
}

impl Factors {
    pub fn of(tree: &Syntax) -> Self {
        let mut factors = Self::default();
        factors.gather(tree, false);
        factors
    }

    fn gather(&mut self, tree: &Syntax, is_below: bool) {
        match tree.node() {
            Node::Infix(op @ (Op::Times | Op::Divide), left, right) => {
                self.gather(left, is_below);
                self.gather(right, is_below != (*op == Op::Divide));
            }
            Node::Prefix(Op::Negate, size) => {
                self.is_negative = !self.is_negative;
                self.gather(size, is_below);
            }
            _ if is_one(tree) => {}
            _ if is_below => self.below.push(tree.clone()),
            _ => self.above.push(tree.clone()),
        }
    }

    /// The factors that fail a test, with the sign, and those that pass it.
    pub fn split(&self, test: &dyn Fn(&Syntax) -> bool) -> (Self, Self) {
        let those = |all: &[Syntax], passes: bool| -> Vec<Syntax> {
            all.iter().filter(|it| test(it) == passes).cloned().collect()
        };
        let part = |passes: bool| Self {
            is_negative: self.is_negative && !passes,
            above: those(&self.above, passes),
            below: those(&self.below, passes),
        };
        (part(false), part(true))
    }

    pub fn numerator(&self) -> Syntax {
        signed(self.is_negative, product(&self.above))
    }

    pub fn denominator(&self) -> Syntax {
        product(&self.below)
    }
}

impl Written for Factors {
    fn written(&self) -> Syntax {
        signed(self.is_negative, over(&product(&self.above), &self.denominator()))
    }
}

/// The operands, of which a flat sum or product has all at once.
pub fn operands(tree: &Syntax) -> Vec<&Syntax> {
    let (first, rest) = run(tree);
    match tree.node() {
        Node::Infix(..) => [first].into_iter().chain(rest.into_iter().map(|it| it.1)).collect(),
        Node::Call(_, arguments) => arguments.iter().collect(),
        node => node.children().collect(),
    }
}

fn run(tree: &Syntax) -> (&Syntax, Vec<(Op, &Syntax)>) {
    match tree.node() {
        _ if is_sum(tree) => tree.spine(|op| matches!(op, Op::Plus | Op::Minus)),
        Node::Infix(top @ (Op::Times | Op::And | Op::Or), ..) => tree.spine(|op| op == *top),
        Node::Infix(op, left, right) => (left, vec![(*op, right)]),
        _ => (tree, Vec::new()),
    }
}

/// With another tree at one place among the `operands`.
pub fn with_operand(tree: &Syntax, place: usize, new: &Syntax) -> Syntax {
    let mut all: Vec<Syntax> = operands(tree).into_iter().cloned().collect();
    all[place] = new.clone();
    match tree.node() {
        Node::Infix(..) => {
            let rest = run(tree).1.into_iter().zip(&all[1..]);
            rest.fold(all[0].clone(), |left, ((op, _), right)| Tree::infix(op, left, right.clone()))
        }
        Node::Call(callee, _) => Tree::new(Node::Call(callee.clone(), all)),
        Node::List(bracket, _) => Tree::list(*bracket, all),
        _ => rebuilt(tree, &|_| new.clone()),
    }
}
