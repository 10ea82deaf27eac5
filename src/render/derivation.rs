//! What every way of showing an explanation shares: its outline, and the lines and tables of a derivation.

use std::convert::Infallible;

use super::changes::compare;
use super::{Block, Ink, Style, layout, picture, plain, shapes};
use crate::math::Result;
use crate::object::{Angle, Frame, Joint, Object, Part, Syntax};
use crate::syntax::{Node, Op, Tree, inert};

/// The title of an aside.
pub const ASIDE: &str = "how the program found it";
/// The width of the column that holds the sign between two lines.
const GUTTER: usize = 4;

#[derive(Clone, Copy)]
pub enum Item<'a> {
    Sentence(&'a str),
    /// The reason for the line or the change that comes next.
    Rule(&'a str),
    /// A line of a chain, and the one that it comes after.
    Line {
        after: Option<(&'a Object, Joint)>,
        line: &'a Object,
        bar: Option<usize>,
    },
    Change(&'a Object, &'a Object),
    Table(&'a [Vec<Object>]),
    Picture(&'a Object),
    Film(&'a [Frame]),
    Aside,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    Working,
    Aside,
}

pub struct Entry<'a> {
    pub item: Item<'a>,
    /// Its place when all folds are open.
    pub number: usize,
    /// The number of folds around it.
    pub depth: usize,
    /// Present if something is folded under it.
    pub is_open: Option<bool>,
    /// A rule within a chain stands further in than the lines.
    is_inset: bool,
}

impl Entry<'_> {
    pub fn margin(&self) -> usize {
        (GUTTER + 2) * (self.depth + usize::from(self.is_inset))
    }

    /// With the room that is left beside its margin.
    pub fn style(&self, style: &Style) -> Style {
        let taken = self.margin() + 2 * usize::from(matches!(self.item, Item::Picture(_)));
        Style { room: (style.room.0.saturating_sub(taken as u16).max(8), style.room.1), ..*style }
    }
}

/// A student needs the working, and not the program's own algorithm.
pub fn is_open_at_first(_: usize, fold: Fold) -> bool {
    fold == Fold::Working
}

/// The parts as one list from top to bottom, without what lies in closed folds.
pub fn outline<'a>(parts: &'a [Part], is_open: &dyn Fn(usize, Fold) -> bool) -> Vec<Entry<'a>> {
    let mut outline = Outline { entries: Vec::new(), count: 0, depth: 0, is_open };
    outline.add(parts);
    outline.entries
}

struct Outline<'a, 'b> {
    entries: Vec<Entry<'a>>,
    count: usize,
    depth: usize,
    is_open: &'b dyn Fn(usize, Fold) -> bool,
}

impl<'a> Outline<'a, '_> {
    fn push(&mut self, item: Item<'a>) {
        let (number, depth) = (self.count, self.depth);
        self.entries.push(Entry { item, number, depth, is_open: None, is_inset: false });
        self.count += 1;
    }

    fn fold(&mut self, item: Item<'a>, fold: Fold, within: &'a [Part]) {
        let (place, is_open) = (self.entries.len(), (self.is_open)(self.count, fold));
        self.push(item);
        self.entries[place].is_open = (!within.is_empty()).then_some(is_open);
        self.entries[place].is_inset = fold == Fold::Working;
        self.depth += 1;
        self.add(within);
        self.depth -= 1;
        if !is_open {
            self.entries.truncate(place + 1);
        }
    }

    fn add(&mut self, parts: &'a [Part]) {
        for part in parts {
            match part {
                Part::Sentence(text) => self.push(Item::Sentence(text)),
                Part::Step { rule, before, after } => {
                    self.push(Item::Rule(rule));
                    self.push(Item::Change(before, after));
                }
                Part::Picture(object) => self.push(Item::Picture(object)),
                Part::Film(frames) => self.push(Item::Film(frames)),
                Part::Table(rows) => self.push(Item::Table(rows)),
                Part::Aside(within) => self.fold(Item::Aside, Fold::Aside, within),
                Part::Chain(chain) => {
                    let (mut before, bar) = (&chain.start, chain.bar);
                    self.push(Item::Line { after: None, line: before, bar });
                    for link in &chain.links {
                        self.fold(Item::Rule(&link.rule), Fold::Working, &link.working);
                        let after = Some((before, link.joint));
                        self.push(Item::Line { after, line: &link.line, bar });
                        before = &link.line;
                    }
                }
            }
        }
    }
}

/// With brackets around a negative that follows a sign: `3 - (-2)`. They are a call without a name.
pub fn as_drawn(line: &Object) -> Object {
    fn bracketed(tree: &Syntax) -> Syntax {
        let guarded = |operand: &Syntax| match operand.op() {
            Some(Op::Negate) => Tree::call("", vec![bracketed(operand)]),
            _ => bracketed(operand),
        };
        match tree.node() {
            Node::Infix(op @ (Op::Plus | Op::Minus | Op::PlusMinus), left, right) => {
                Tree::infix(*op, bracketed(left), guarded(right))
            }
            Node::Prefix(Op::Negate, operand) => Tree::prefix(Op::Negate, guarded(operand)),
            _ => {
                let Ok(tree) = tree.map_children(|child| Ok::<_, Infallible>(bracketed(child)));
                tree
            }
        }
    }
    const LARGEST: usize = 500;
    match line.as_formula().filter(|it| it.as_normal().is_none()).map(|it| it.tree(Angle::Radians))
    {
        Some(tree) if tree.size() <= LARGEST => {
            Object::quoted(bracketed(&tree)).unwrap_or_else(|_| line.clone())
        }
        _ => line.clone(),
    }
}

/// The plain form, without the quotes of a formula.
pub fn bare(object: &Object, bar: Option<usize>, style: &Style) -> Result<String> {
    if let (Object::Matrix(matrix), Some(bar)) = (object, bar) {
        let mut rows = Vec::new();
        for row in matrix.rows() {
            let cells = row.iter().map(|cell| bare(cell, None, style));
            let cells = cells.collect::<Result<Vec<_>>>()?;
            let (left, right) = cells.split_at(bar.min(cells.len()));
            rows.push(format!("[{} | {}]", left.join(", "), right.join(", ")));
        }
        return Ok(format!("[{}]", rows.join(", ")));
    }
    let mut text = plain(&as_drawn(object), style)?;
    if object.as_formula().is_some() && !style.ascii {
        text = text.replace(" plusminus ", " ± ");
    }
    Ok(if object.as_formula().is_some() { text[1..text.len() - 1].into() } else { text })
}

/// A line of a chain behind its sign, with what is new in it marked.
pub fn line(
    after: Option<(&Object, Joint)>,
    line: &Object,
    bar: Option<usize>,
    style: &Style,
) -> Result<Block> {
    let room = (style.room.0.saturating_sub(GUTTER as u16).max(8), style.room.1);
    let style = &Style { room, ..*style };
    let drawn = match (line, bar) {
        (Object::Matrix(matrix), Some(bar)) => {
            let rows: Vec<Vec<Object>> = matrix.rows().map(<[_]>::to_vec).collect();
            let grid = grid(&rows, &|column| column == bar, false, style)?;
            let padded = Block::beside([Block::blank(1), grid, Block::blank(1)]);
            shapes::enclosed(('[', ']'), padded, style)
        }
        _ => {
            let written = |line: &Object| as_drawn(line).tree(style.angle);
            let (old, new) = (after.map(|(before, _)| written(before)), written(line));
            let mut changed = Vec::new();
            if old.as_ref().is_some_and(|old| !compare(old, &new, &mut changed)) {
                changed.clear();
            }
            layout::folded(&new, &changed, style)?
        }
    };
    let sign = after.map_or("", |(_, joint)| style.pick(joint.unicode(), joint.ascii()));
    let sign = Block::text(&format!("{sign:>width$} ", width = GUTTER - 1));
    Ok(Block::beside([sign, drawn]))
}

pub fn table(rows: &[Vec<Object>], style: &Style) -> Result<Block> {
    let drawn = grid(rows, &|_| true, true, style)?;
    if drawn.width() + 2 <= style.room.0.into() {
        return Ok(drawn);
    }
    Ok(Block::text(&table_lines(rows, style)?.join("\n")))
}

/// Cells in columns, with a vertical rule before those that `is_barred` picks.
fn grid(
    rows: &[Vec<Object>],
    is_barred: &dyn Fn(usize) -> bool,
    has_headings: bool,
    style: &Style,
) -> Result<Block> {
    let (mut cells, mut widths) = (Vec::new(), Vec::new());
    for row in rows {
        let cell = |cell: &Object| match cell.as_text() {
            Some(text) => Ok(Block::text(&inert(text).replace(['\n', '\t'], " "))),
            None => picture(&as_drawn(cell), style),
        };
        let row = row.iter().map(cell).collect::<Result<Vec<Block>>>()?;
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(&row).for_each(|(width, cell)| *width = cell.width().max(*width));
        cells.push(row);
    }
    let is_airy = cells.iter().flatten().any(|cell| cell.height() > 1);
    let mut lines = Vec::new();
    for (place, row) in cells.into_iter().enumerate() {
        let whole = Block::beside(row.clone());
        let mut line = |row: Vec<Block>, height: usize, baseline: usize| {
            let mut blocks = Vec::new();
            for (column, cell) in row.into_iter().enumerate() {
                let gap = if is_barred(column) { style.pick(" │ ", " | ") } else { "  " };
                let gap = Block::text(&vec![gap; height].join("\n")).with_baseline(baseline);
                blocks.extend((column > 0).then(|| gap.inked(Ink::Dim)));
                let spare = widths[column] - cell.width();
                blocks.extend([Block::blank(spare - spare / 2), cell, Block::blank(spare / 2)]);
            }
            lines.push(Block::beside(blocks));
        };
        if place == 1 && has_headings {
            let rule = |&width: &usize| Block::text(&style.pick("─", "-").repeat(width));
            line(widths.iter().map(|width| rule(width).inked(Ink::Dim)).collect(), 1, 0);
        } else if place > 0 && is_airy {
            line(widths.iter().map(|&width| Block::blank(width)).collect(), 1, 0);
        }
        line(row, whole.height(), whole.baseline());
    }
    let whole = Block::above(lines);
    let middle = whole.height().saturating_sub(1) / 2;
    Ok(whole.with_baseline(middle))
}

/// A table in plain text.
pub fn table_lines(rows: &[Vec<Object>], style: &Style) -> Result<Vec<String>> {
    let (mut cells, mut widths) = (Vec::new(), Vec::new());
    for row in rows {
        let cell =
            |it: &Object| it.as_text().map_or_else(|| bare(it, None, style), |it| Ok(inert(it)));
        let row = row.iter().map(cell).collect::<Result<Vec<String>>>()?;
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(&row).for_each(|(width, it)| *width = it.chars().count().max(*width));
        cells.push(row);
    }
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}"));
        padded.collect::<Vec<_>>().join(" | ").trim_end().to_string()
    };
    Ok(cells.iter().map(line).collect())
}
