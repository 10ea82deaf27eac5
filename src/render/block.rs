//! Rectangles of text, and ways to put them together.

use std::fmt;

use unicode_width::UnicodeWidthStr;

/// What a piece of text is for. A front end chooses the colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Normal,
    Dim,
    Strong,
    /// What an explanation points at.
    Marked,
    /// One of several things to tell apart, counted from 0.
    Colour(u8),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub text: String,
    pub ink: Ink,
}

/// One line of a block. It may be shorter than the block is wide.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    pub spans: Vec<Span>,
    width: usize,
}

impl Row {
    pub fn push(&mut self, text: &str, ink: Ink) {
        self.width += text.width();
        match self.spans.last_mut() {
            Some(last) if last.ink == ink => last.text += text,
            _ => self.spans.push(Span { text: text.into(), ink }),
        }
    }

    /// Writes `other` from the given column on.
    fn place(&mut self, column: usize, other: &Self) {
        if other.width > 0 {
            self.push(&" ".repeat(column.saturating_sub(self.width)), Ink::Normal);
            other.spans.iter().for_each(|span| self.push(&span.text, span.ink));
        }
    }
}

/// A picture. Blocks side by side line up on their baselines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    rows: Vec<Row>,
    width: usize,
    baseline: usize,
}

impl Block {
    pub fn from_rows(rows: Vec<Row>) -> Self {
        Self { width: rows.iter().map(|row| row.width).max().unwrap_or(0), rows, baseline: 0 }
    }

    /// A row for each line. The text must be free of control characters.
    pub fn text(text: &str) -> Self {
        let row = |line: &str| Row { spans: vec![Span { text: line.into(), ink: Ink::Normal }], width: line.width() };
        Self::from_rows(text.split('\n').map(row).collect())
    }

    /// Running text, broken at spaces to fit the width where it can.
    pub fn paragraph(text: &str, width: usize) -> Self {
        let (mut wrapped, mut used) = (String::new(), 0);
        for word in text.split(' ') {
            if used > 0 {
                let fits = used + 1 + word.width() <= width;
                wrapped.push(if fits { ' ' } else { '\n' });
                used = if fits { used + 1 } else { 0 };
            }
            wrapped += word;
            used += word.width();
        }
        Self::text(&wrapped)
    }

    pub fn blank(width: usize) -> Self {
        Self { rows: vec![Row::default()], width, baseline: 0 }
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn baseline(&self) -> usize {
        self.baseline
    }

    /// The baseline may lie below the last row, which raises the block.
    pub fn with_baseline(self, baseline: usize) -> Self {
        Self { baseline, ..self }
    }

    pub fn inked(mut self, ink: Ink) -> Self {
        self.rows.iter_mut().flat_map(|row| &mut row.spans).for_each(|span| span.ink = ink);
        self
    }

    pub fn beside(blocks: impl IntoIterator<Item = Self>) -> Self {
        let blocks: Vec<Self> = blocks.into_iter().collect();
        let baseline = blocks.iter().map(|block| block.baseline).max().unwrap_or(0);
        let height = blocks.iter().map(|block| baseline - block.baseline + block.height()).max().unwrap_or(1);
        let (mut rows, mut width) = (vec![Row::default(); height], 0);
        for block in blocks {
            for (row, part) in rows[baseline - block.baseline..].iter_mut().zip(&block.rows) {
                row.place(width, part);
            }
            width += block.width;
        }
        Self { rows, width, baseline }
    }

    /// One under the other, flush left, with the baseline of the first.
    pub fn above(blocks: impl IntoIterator<Item = Self>) -> Self {
        let stack = |mut upper: Self, lower: Self| {
            upper.rows.extend(lower.rows);
            Self { width: upper.width.max(lower.width), ..upper }
        };
        blocks.into_iter().reduce(stack).unwrap_or_default()
    }

    pub fn indented(self, columns: usize) -> Self {
        Self::beside([Self::blank(columns), self])
    }

    pub fn centred(self, width: usize) -> Self {
        let margin = width.saturating_sub(self.width) / 2;
        Self { width: width.max(self.width), ..self.indented(margin) }
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, row) in self.rows.iter().enumerate() {
            let line: String = row.spans.iter().map(|span| span.text.as_str()).collect();
            write!(f, "{}{}", if place > 0 { "\n" } else { "" }, line.trim_end())?;
        }
        Ok(())
    }
}
