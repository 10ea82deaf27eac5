//! The editor's rows in two dimensions, with a pin at every place where the cursor can be.

use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::object::{Object, Syntax};
use crate::render::{self, Block, Ink, Style, shapes};
use crate::syntax::editor::{
    Cursor, Editor, Form, HOLE, Item, Piece, Reading, Role, Template, spelling,
};
use crate::syntax::{Op, Position};

#[derive(Default)]
pub struct Picture {
    pub block: Block,
    /// For each pin: its row, as an index in `paths`, and its index in that row.
    places: Vec<(usize, usize)>,
    paths: Vec<Vec<(usize, usize)>>,
}

impl Picture {
    pub fn of(editor: &Editor<Object>, style: &Style) -> Self {
        let mut painter = Painter { editor, style, picture: Self::default() };
        let block = painter.row(editor.root(), editor.reading(), Vec::new());
        Self { block, ..painter.picture }
    }

    /// The column and the row of a cursor.
    pub fn cell_of(&self, cursor: &Cursor) -> Option<(usize, usize)> {
        let place = (self.paths.iter().position(|path| *path == cursor.path)?, cursor.index);
        let number = self.places.iter().position(|known| *known == place)?;
        self.block.pins().iter().find(|pin| pin.number == number).map(|pin| (pin.column, pin.row))
    }

    /// The place nearest to a cell, which may lie outside the picture.
    pub fn cursor_at(&self, column: isize, row: isize) -> Option<Cursor> {
        let pins = self.block.pins().iter();
        let pin = pins.min_by_key(|pin| {
            column.abs_diff(pin.column as isize) + 3 * row.abs_diff(pin.row as isize)
        })?;
        let (path, index) = self.places[pin.number];
        Some(Cursor { path: self.paths[path].clone(), index })
    }
}

struct Painter<'a> {
    editor: &'a Editor<Object>,
    style: &'a Style,
    picture: Picture,
}

/// A row under way.
struct Line {
    /// Its index in `paths`.
    number: usize,
    blocks: Vec<Block>,
    /// How tightly the picture of the last operand holds together.
    hold: u16,
    /// Where the arguments without brackets start. They are drawn with faint ones, to show how far they reach.
    arguments: Vec<usize>,
}

/// An object inside a formula. A large one is only named.
pub fn atom(tree: &Syntax, style: &Style) -> Block {
    const MOST_NODES: usize = 200;
    let is_bulky = |leaf: &Object| match leaf {
        Object::Number(number) => number.height() > 300 && !number.is_decimal(),
        Object::Text(text) => text.len() > 100,
        _ => leaf.as_composite().is_some(),
    };
    let is_small =
        tree.size() <= MOST_NODES && !tree.walk().filter_map(Syntax::as_leaf).any(is_bulky);
    let named = || {
        Block::text(&format!(
            "(the {})",
            tree.as_leaf().map_or_else(|| "large object".into(), Object::noun)
        ))
    };
    is_small.then(|| render::formula(tree, style).ok()).flatten().unwrap_or_else(named)
}

impl Painter<'_> {
    fn pin(&mut self, block: Block, line: &Line, index: usize, column: usize) -> Block {
        self.picture.places.push((line.number, index));
        block.pinned(self.picture.places.len() - 1, column)
    }

    /// Pins the place after all that is drawn so far.
    fn pin_end(&mut self, line: &mut Line, index: usize) {
        let last = line.blocks.pop().unwrap_or_else(|| Block::blank(0));
        let width = last.width();
        let last = self.pin(last, line, index, width);
        line.blocks.push(last);
    }

    /// Brackets that the picture needs, but that are not among the items.
    fn faint_brackets(&self, inside: Block) -> Block {
        let [left, right] =
            ['(', ')'].map(|bracket| shapes::bracket(bracket, &inside, self.style).inked(Ink::Dim));
        Block::beside([left, inside, right])
    }

    /// Brackets the last operand if it could be misread before an operator of this priority.
    fn guard(&self, line: &mut Line, priority: u16) {
        if line.hold < priority {
            let operand = line.blocks.pop().unwrap_or_default();
            line.blocks.push(self.faint_brackets(operand));
        }
        line.hold = Op::ATOM;
    }

    fn close_arguments(&self, line: &mut Line) {
        while let Some(start) = line.arguments.pop() {
            let argument = Block::beside(line.blocks.split_off(start));
            line.blocks.push(self.faint_brackets(argument));
        }
    }

    fn row(
        &mut self,
        items: &[Item<Object>],
        reading: &Reading<Object>,
        path: Vec<(usize, usize)>,
    ) -> Block {
        let is_current = self.editor.cursor().path == path;
        let selection = self.editor.selection().filter(|_| is_current).cloned().unwrap_or(0..0);
        let mut line = Line {
            number: self.picture.paths.len(),
            blocks: Vec::new(),
            hold: Op::ATOM,
            arguments: Vec::new(),
        };
        self.picture.paths.push(path);
        for (place, piece) in reading.pieces.iter().enumerate() {
            self.pin_end(&mut line, piece.items.start);
            let is_before = |form| {
                items
                    .get(piece.items.end)
                    .and_then(Item::as_template)
                    .is_some_and(|next| next.form == form)
            };
            // What the piece looks like on its own.
            let mut block = match piece.role {
                Role::Hole => Block::text(self.style.pick(HOLE, "_")),
                Role::Blank => Block::blank(usize::from(piece.items.end == items.len())),
                Role::Applies => Block::blank(0),
                Role::Times { before_function } => {
                    self.guard(&mut line, Op::Times.priority());
                    if before_function {
                        self.close_arguments(&mut line);
                    }
                    let is_digit = items
                        .get(piece.items.end)
                        .and_then(Item::letter)
                        .is_some_and(|next| !next.is_alphabetic());
                    let is_unmistakable =
                        piece.items.is_empty() && !is_digit && !is_before(Form::Fraction);
                    Block::text(if is_unmistakable { "" } else { self.style.pick("·", "*") })
                }
                Role::Operator(op) => {
                    self.operator(op, items, &piece.items, &mut line, is_before(Form::Fraction))
                }
                _ => self.operand(items, piece, &mut line, reading.pieces.len() > 1),
            };
            // A piece without items, such as an implied product, is marked only amid the selection.
            let is_inside =
                selection.start <= piece.items.start && piece.items.end <= selection.end;
            if is_inside
                && (!piece.items.is_empty()
                    || selection.start < piece.items.start && piece.items.end < selection.end)
            {
                block = block.inked(Ink::Marked);
            }
            // A suffix or a blank becomes one block with what stands before it.
            if piece.role == Role::Suffix {
                self.guard(&mut line, Op::ATOM);
                let base = line.blocks.pop().unwrap_or_default();
                let is_exponent = items[piece.items.start]
                    .as_template()
                    .is_some_and(|it| it.form == Form::Exponent);
                block = if is_exponent {
                    shapes::raised(base, block)
                } else {
                    Block::beside([base, block])
                };
                line.hold = if is_exponent { Op::Power.priority() } else { Op::ATOM };
            } else if piece.role == Role::Blank && place > 0 {
                block = Block::beside(line.blocks.pop().into_iter().chain([block]));
            }
            line.blocks.push(block);
            line.arguments.extend((piece.role == Role::Applies).then_some(line.blocks.len()));
        }
        self.pin_end(&mut line, items.len());
        self.close_arguments(&mut line);
        Block::beside(line.blocks)
    }

    /// Letters are drawn as their sign, if they have one, unless the cursor is among them.
    fn word(
        &mut self,
        items: &[Item<Object>],
        range: &Range<usize>,
        sign: &str,
        margins: [&str; 2],
        line: &Line,
    ) -> Block {
        let (cursor, letters) = (self.editor.cursor(), spelling(items, range.clone()));
        let is_entered = range.start < cursor.index
            && cursor.index < range.end
            && cursor.path == self.picture.paths[line.number];
        let text = if is_entered { &letters } else { sign };
        let (mut block, mut column) =
            (Block::text(&[margins[0], text, margins[1]].concat()), margins[0].width());
        for (letter, index) in
            letters.chars().zip(range.start + 1..range.end).filter(|_| text == letters)
        {
            column += letter.width().unwrap_or(0);
            block = self.pin(block, line, index, column);
        }
        block
    }

    fn operator(
        &mut self,
        op: Op,
        items: &[Item<Object>],
        range: &Range<usize>,
        line: &mut Line,
        is_before_bar: bool,
    ) -> Block {
        let sign = self.style.pick(op.unicode(), op.ascii());
        let gap = if sign.ends_with(char::is_alphabetic) { " " } else { "" };
        let margins = match op.position() {
            Position::Prefix => ["", if is_before_bar { " " } else { gap }],
            Position::Postfix => [gap, ""],
            _ if op == Op::Times => ["", ""],
            _ if op == Op::Comma || range.start == 0 && op.is_turnstile() => ["", " "],
            _ => [" ", " "],
        };
        if op.position() != Position::Prefix {
            self.guard(line, op.left_priority());
            if op.priority() < Op::Space.priority() {
                self.close_arguments(line);
            }
        }
        self.word(items, range, sign, margins, line)
    }

    fn operand(
        &mut self,
        items: &[Item<Object>],
        piece: &Piece<Object>,
        line: &mut Line,
        has_company: bool,
    ) -> Block {
        let index = piece.items.start;
        if piece.role != Role::Suffix {
            line.hold = match items[index].as_template().map(|template| template.form) {
                Some(Form::Fraction | Form::Root) => Op::Power.priority(),
                Some(Form::Integral | Form::Sum | Form::Product) => Op::Negate.priority(),
                _ => Op::ATOM,
            };
        }
        match &items[index] {
            Item::Letter(first) => {
                let letters = spelling(items, piece.items.clone());
                let has_sign = first.is_alphabetic() && letters.len() > 1;
                let sign = if has_sign {
                    render::drawn_name(letters.as_str().into(), self.style)
                } else {
                    &letters
                };
                self.word(items, &piece.items, sign, ["", ""], line)
            }
            Item::Sign(sign) => Block::text(sign.as_str()),
            Item::Gap => Block::blank(1),
            Item::Atom(tree) if has_company && render::drawn_priority(tree) < Op::ATOM => {
                self.faint_brackets(atom(tree, self.style))
            }
            Item::Atom(tree) => atom(tree, self.style),
            Item::Template(template) => self.template(template, piece, line.number),
        }
    }

    fn template(
        &mut self,
        Template { form, rows, .. }: &Template<Object>,
        piece: &Piece<Object>,
        line: usize,
    ) -> Block {
        let mut parts = Vec::with_capacity(rows.len());
        for (slot, (row, reading)) in rows.iter().zip(&piece.parts).enumerate() {
            let path = [&self.picture.paths[line][..], &[(piece.items.start, slot)]].concat();
            let is_body =
                matches!((form, slot), (Form::Integral, 2) | (Form::Sum | Form::Product, 3));
            let is_loose =
                is_body && reading.top.is_some_and(|op| op.priority() < Op::Negate.priority());
            let block = self.row(row, reading, path);
            parts.push(if is_loose { self.faint_brackets(block) } else { block });
        }
        parts.rotate_left(form.first_argument());
        let (style, mut parts) = (self.style, parts.into_iter());
        let mut next = || parts.next().unwrap_or_default();
        match *form {
            Form::Fraction => shapes::fraction(next(), next(), style),
            Form::Exponent => next(),
            Form::Arguments => shapes::enclosed(('(', ')'), next(), style),
            Form::Brackets(opener, closer) => shapes::enclosed((opener, closer), next(), style),
            Form::Quote => Block::beside([Block::text("'"), next(), Block::text("'")]),
            Form::Grid(columns) => shapes::matrix(
                (0..rows.len() / columns).map(|_| (0..columns).map(|_| next()).collect()).collect(),
                style,
            ),
            // These end without a bracket, so a blank tells the place after them from the last one inside.
            Form::Root => Block::beside([shapes::root(next(), style), Block::blank(1)]),
            Form::Integral => {
                Block::beside([shapes::integral([(); 4].map(|()| next()), style), Block::blank(1)])
            }
            Form::Sum | Form::Product => Block::beside([
                shapes::series(*form == Form::Sum, [(); 4].map(|()| next()), style),
                Block::blank(1),
            ]),
        }
    }
}
