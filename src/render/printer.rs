//! Writes objects and formulas on one line.

use std::collections::HashSet;
use std::fmt::Write;
use std::sync::Arc;

use super::{Style, caption, number};
use crate::budget::{self, Limit};
use crate::math::bitmap::Values;
use crate::math::daily::unit::first_name;
use crate::math::number::{Integer, Number};
use crate::math::{Name, Result};
use crate::object::graph::Graph;
use crate::object::media::MOST_LISTED_CHANNELS;
use crate::object::{Object, Syntax};
use crate::syntax::{self, Bracket, Node, Op};

/// An object with more parts is only named in a sentence.
const MOST_PARTS: usize = 10_000;

/// Gives the lines of an object that is only a picture.
type Painter = fn(&Object, &Style) -> Result<String>;

pub struct Printer<'a> {
    pub text: String,
    style: &'a Style,
    /// Names that stand alone in the formula. `x(1)` would read as a product then, so a call of one is written `x[1]`.
    variables: HashSet<Name>,
    /// Without one, large objects and pictures are only named.
    paint: Option<Painter>,
    /// Where in the text the last unit ends.
    unit_end: usize,
}

impl<'a> Printer<'a> {
    pub fn new(style: &'a Style, paint: Option<Painter>) -> Self {
        Self { text: String::new(), style, variables: HashSet::new(), paint, unit_end: 0 }
    }

    pub fn entry(&mut self, object: &Object) -> Result<()> {
        budget::poll()?;
        Limit::FileBytes.check(self.text.len())?;
        if let Some(outline) = self.paint.is_none().then(|| outline(object)).flatten() {
            self.text += &outline;
            return Ok(());
        }
        match object {
            // A large matrix is mostly these, and they need no text of their own.
            Object::Number(Number::Integer(Integer::Small(n))) if self.style.radix == 10 => {
                let _ = write!(self.text, "{n}");
            }
            Object::Number(value) => self.text += &number::number(value, self.style)?,
            Object::Text(text) => self.text += &syntax::quote_text(text),
            Object::Program(program) => self.text += &syntax::program_text(program.body()),
            Object::Tuple(entries) => self.list(Bracket::Tuple, entries.iter(), Self::entry)?,
            Object::Vector(entries) => self.list(Bracket::Square, entries.iter(), Self::entry)?,
            Object::Set(members) => self.list(Bracket::Curly, members.iter(), Self::entry)?,
            Object::Matrix(matrix) => {
                self.list(Bracket::Square, matrix.rows(), |printer, row| {
                    printer.list(Bracket::Square, row.iter(), Self::entry)
                })?;
            }
            Object::Bitmap(bitmap) => {
                self.text += "bitmap(";
                self.list(Bracket::Tuple, bitmap.shape().iter(), |it, &length| {
                    it.entry(&length.into())
                })?;
                self.text += ", ";
                self.packed(bitmap.values(), 0, 1)?;
                self.text += ")";
            }
            Object::Sound(sound) => {
                let is_tuple = sound.channels() > MOST_LISTED_CHANNELS;
                self.text +=
                    &format!("sound({}, {}", sound.rate(), if is_tuple { "(" } else { "" });
                for channel in 0..sound.channels() {
                    self.text += if channel > 0 { ", " } else { "" };
                    self.packed(sound.values(), channel, sound.channels())?;
                }
                self.text += if is_tuple { "))" } else { ")" };
            }
            Object::Dataset(data) => {
                self.text += "dataset(";
                self.list(Bracket::Tuple, data.header().iter(), Self::entry)?;
                self.text += ", ";
                self.list(Bracket::Tuple, 0..data.rows(), |printer, row| {
                    printer.list(Bracket::Tuple, data.row(row).iter(), Self::entry)
                })?;
                self.text += ")";
            }
            // These have a tree, but making a large one could not be interrupted.
            Object::Permutation(permutation) => {
                self.text += "perm(";
                self.list(Bracket::Square, 0..permutation.degree(), |printer, point| {
                    printer.entry(&(permutation.image(point) + 1).into())
                })?;
                self.text += ")";
            }
            Object::Graph(graph)
                if graph.family().is_none() && graph.size() > MOST_PARTS as u128 =>
            {
                self.graph(graph)?
            }
            _ => match object.entry_tree(self.style.angle) {
                tree if tree.as_leaf().is_some() => {
                    self.text += &match self.paint {
                        Some(paint) => paint(object, self.style)?,
                        None => format!("the {}", object.noun()),
                    }
                }
                // The commas of a sequent must not pass for those of the list.
                tree if tree.priority() <= Op::Comma.priority() => {
                    self.whole(&syntax::Tree::new(Node::Quote(tree)))?
                }
                tree => self.whole(&tree)?,
            },
        }
        Ok(())
    }

    fn graph(&mut self, graph: &Graph) -> Result<()> {
        self.text += if graph.colours().is_some() { "color(" } else { "" };
        self.text += if graph.is_directed() { "digraph(" } else { "graph(" };
        self.list(Bracket::Curly, 0..graph.order(), |it, vertex| it.entry(&graph.label(vertex)))?;
        self.text += ", {";
        for (number, edge) in graph.edges().enumerate() {
            self.text += if number > 0 { ", " } else { "" };
            self.entry(&graph.edge_object(number, edge)?)?;
        }
        self.text += "})";
        if let Some(colours) = graph.colours() {
            self.text += ", ";
            self.list(Bracket::Tuple, colours.iter(), Self::entry)?;
            self.text += ")";
        }
        Ok(())
    }

    /// Every `step`th value from `start` on, as a vector.
    fn packed(&mut self, values: &Values, start: usize, step: usize) -> Result<()> {
        let places = (start..values.count()).step_by(step);
        self.list(Bracket::Square, places, |it, place| it.entry(&values.number(place)?.into()))
    }

    fn list<T>(
        &mut self,
        bracket: Bracket,
        entries: impl ExactSizeIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        let ((opener, closer), count) = (bracket.characters(), entries.len());
        self.text.push(opener);
        for (place, entry) in entries.enumerate() {
            self.text += if place > 0 { ", " } else { "" };
            write(self, entry)?;
        }
        self.text += if count == 1 && bracket == Bracket::Tuple { "," } else { "" };
        self.text.push(closer);
        Ok(())
    }

    pub fn whole(&mut self, tree: &Syntax) -> Result<()> {
        if tree.walk().any(|part| part.as_call().is_some()) {
            let mut open = vec![tree];
            while let Some(part) = open.pop() {
                self.variables.extend(part.as_name());
                let is_named_first = part.as_call().is_some()
                    || matches!(part.node(), Node::Infix(Op::Assign | Op::MapsTo, ..));
                open.extend(part.node().children().skip(usize::from(is_named_first)));
            }
            // A name that also has a prime is read as a function throughout.
            let primed = tree.walk().filter_map(Syntax::as_name).map(|name| name.unprimed());
            for (stem, _) in primed.filter(|name| name.1 > 0) {
                self.variables.retain(|name| name.unprimed().0 != stem);
            }
        }
        self.tree(tree, 0)
    }

    pub fn bracketed(&mut self, tree: &Syntax) -> Result<()> {
        self.text.push('(');
        self.tree(tree, 0)?;
        self.text.push(')');
        Ok(())
    }

    /// Writes a tree where nothing of a lower priority than `least` may stand without brackets.
    fn tree(&mut self, tree: &Syntax, least: u16) -> Result<()> {
        budget::poll()?;
        if tree.priority() < least || least > 0 && matches!(tree.node(), Node::Quote(_)) {
            return self.bracketed(tree);
        }
        let write = |printer: &mut Self, entry| printer.tree(entry, 0);
        match tree.node() {
            Node::Leaf(Object::Number(value)) => self.text += &number::leaf(value, self.style)?,
            Node::Leaf(object) => self.entry(object)?,
            Node::Name(name) => self.text += name.as_str(),
            Node::Prefix(op, operand) => {
                self.text += op.ascii();
                self.text += if matches!(op, Op::Negate | Op::Positive) { "" } else { " " };
                self.tree(operand, op.right_priority())?;
            }
            Node::Postfix(op, operand) => {
                self.tree(operand, op.left_priority())?;
                self.text += if matches!(op, Op::Factorial | Op::Percent) { "" } else { " " };
                self.text += op.ascii();
            }
            Node::Infix(Op::Unit, value, unit) => self.quantity(value, unit)?,
            Node::Infix(..) => self.infix(tree)?,
            Node::Call(callee, arguments) => {
                self.tree(callee, Op::ATOM)?;
                let is_square = callee.as_name().is_some_and(|name| {
                    self.variables.contains(&name)
                        || ["e", "i", "pi", "inf"].contains(&name.as_str())
                });
                let (opener, closer) =
                    if is_square && arguments.len() < 2 { ('[', ']') } else { ('(', ')') };
                self.text.push(opener);
                self.commas(arguments)?;
                self.text.push(closer);
            }
            Node::List(bracket @ Bracket::Interval { .. }, ends) => {
                self.text.push(bracket.characters().0);
                for (end, after) in super::outward(ends, self.style)?.iter().zip(["..", ""]) {
                    self.tree(end, Op::Range.right_priority())?;
                    self.text += after;
                }
                self.text.push(bracket.characters().1);
            }
            Node::List(bracket, entries) => {
                self.list(*bracket, entries.iter(), |printer, entry| printer.listed(entry))?
            }
            Node::Quote(inner) => {
                self.text.push('\'');
                if matches!(inner.node(), Node::Quote(_)) {
                    self.bracketed(inner)?
                } else {
                    write(self, inner)?
                }
                self.text.push('\'');
            }
        }
        Ok(())
    }

    fn quantity(&mut self, value: &Syntax, unit: &Syntax) -> Result<()> {
        let is_name = |text: &&Arc<str>| {
            !first_name(text).is_empty()
                && !text.contains([' ', '"', '\''])
                && syntax::inert(text) == ***text
        };
        let Some(unit) = unit.as_leaf().and_then(Object::as_text).filter(is_name) else {
            return self
                .tree(&syntax::Tree::call(Op::Unit.word(), vec![value.clone(), unit.clone()]), 0);
        };
        // In `0x1_B` the unit would be a digit.
        match value.node() {
            Node::Leaf(Object::Number(number)) if self.style.radix != 16 || number.is_decimal() => {
                self.tree(value, 0)?
            }
            Node::List(bracket, _) if *bracket != Bracket::Curly => self.tree(value, 0)?,
            _ => self.bracketed(value)?,
        }
        self.text += &format!("_{unit}");
        self.unit_end = self.text.len();
        Ok(())
    }

    fn listed(&mut self, entry: &Syntax) -> Result<()> {
        if entry.priority() <= Op::Comma.priority() {
            self.bracketed(entry)
        } else {
            self.tree(entry, 0)
        }
    }

    fn commas(&mut self, entries: &[Syntax]) -> Result<()> {
        for (place, entry) in entries.iter().enumerate() {
            self.text += if place > 0 { ", " } else { "" };
            self.listed(entry)?;
        }
        Ok(())
    }

    fn infix(&mut self, tree: &Syntax) -> Result<()> {
        let (first, rest) = tree.run();
        let Some(&(top, _)) = rest.first() else { return Ok(()) };
        match first.node() {
            Node::List(Bracket::Tuple, premises) if top.is_turnstile() => self.commas(premises)?,
            _ => self.tree(first, top.left_least())?,
        }
        for (op, operand) in rest {
            // Without a space, a unit would run on.
            let is_tight = matches!(op, Op::Times | Op::Divide | Op::Power)
                && self.unit_end != self.text.len();
            let space = if is_tight { "" } else { " " };
            self.text += if op.is_turnstile() && first.entries().is_empty() { "" } else { space };
            self.text += op.ascii();
            self.text += space;
            match operand.node() {
                Node::Prefix(Op::Negate, size)
                    if op == Op::Power && size.priority() == Op::ATOM =>
                {
                    self.tree(operand, 0)?
                }
                _ => self.tree(operand, op.right_least(operand.op()))?,
            }
        }
        Ok(())
    }
}

/// The object for use in a sentence: without quotes, and with the middle left out if it is long.
pub fn brief(object: &Object, style: &Style) -> String {
    const MOST: usize = 100;
    if let Some(outline) = outline(object) {
        return outline;
    }
    if object.extent() > MOST_PARTS {
        return format!("the {}", object.noun());
    }
    let tree = object.tree(style.angle);
    match (object, tree.as_leaf()) {
        (Object::Number(number), _) if number.height() > 100_000 && !number.is_decimal() => {
            return format!(
                "(a number of about {:.0} digits)",
                number.height() as f64 * std::f64::consts::LOG10_2
            );
        }
        (_, leaf)
            if tree.size() > MOST_PARTS
                || leaf.is_some_and(|leaf| leaf.as_composite().is_some()) =>
        {
            return format!("the {}", object.noun());
        }
        _ => {}
    }
    let mut printer = Printer::new(style, None);
    // If printing is interrupted, what was written so far will do.
    let _ =
        if object.as_formula().is_some() { printer.whole(&tree) } else { printer.entry(object) };
    let characters: Vec<char> = printer.text.chars().collect();
    match characters.len() {
        ..=MOST => printer.text,
        count => format!(
            "{}...{}",
            String::from_iter(&characters[..MOST / 2]),
            String::from_iter(&characters[count - MOST / 4..])
        ),
    }
}

/// What a sentence calls an object whose plain form lists more than a reader can take in.
pub fn outline(object: &Object) -> Option<String> {
    const MOST_LISTED: usize = 6;
    match object {
        Object::Graph(graph) => match graph.family().filter(|_| graph.colours().is_none()) {
            Some(family) => Some(family.to_string()),
            None if graph.order() as u128 + graph.size() <= MOST_LISTED as u128 => None,
            None => Some(format!("the {}", caption::heading(graph))),
        },
        Object::Group(group)
            if group.degree() * group.generators().len() > MOST_LISTED * MOST_LISTED =>
        {
            Some(format!("the group on {} points", group.degree()))
        }
        Object::Group(group) if !group.generators().is_empty() => {
            let cycle = |points: &Vec<usize>| {
                points.iter().map(|point| (point + 1).to_string()).collect::<Vec<_>>()
            };
            let generators = group.generators().iter().map(|generator| {
                generator
                    .cycles()
                    .iter()
                    .map(|points| format!("({})", cycle(points).join(" ")))
                    .collect::<String>()
            });
            Some(format!("<{}>", generators.collect::<Vec<_>>().join(", ")))
        }
        Object::Dataset(data) => Some(format!("the data set of {}", caption::size(data))),
        Object::Vector(list) => {
            Some(format!("the vector of {} entries", caption::grouped(list.column()?.rows())))
        }
        Object::Bitmap(bitmap) if bitmap.values().count() > MOST_LISTED => {
            Some(format!("the bitmap of {}", caption::shape(bitmap, " by ")))
        }
        Object::Sound(sound) if sound.values().count() > MOST_LISTED => {
            Some(format!("the sound of {}", caption::outline(sound)))
        }
        Object::Proof(proof) if proof.rows().count() > 1 => {
            Some(format!("the proof of {} lines", proof.rows().count()))
        }
        _ => None,
    }
}
