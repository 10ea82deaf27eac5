//! Errors in reading.

/// Byte offsets in the source.
pub type Span = std::ops::Range<usize>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub message: String,
    pub span: Span,
    /// Whether more lines could still make the source whole.
    pub is_incomplete: bool,
}

impl Error {
    pub fn new(span: Span, message: impl ToString) -> Self {
        Self { message: message.to_string(), span, is_incomplete: false }
    }

    pub fn incomplete(span: Span, message: impl ToString) -> Self {
        Self { is_incomplete: true, ..Self::new(span, message) }
    }

    /// The same error in a source where this one's begins at `offset`.
    pub fn shifted(self, offset: usize) -> Self {
        Self { span: self.span.start + offset..self.span.end + offset, ..self }
    }
}

/// A place in a source, as people count: from 1, and in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub fn of(source: &str, offset: usize) -> Self {
        let before = &source[..source.floor_char_boundary(offset)];
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        Self { line: before.matches('\n').count() + 1, column: before[start..].chars().count() + 1 }
    }
}
