//! One level of the stack: its number, its picture, and the decimal value of what is exact.

use super::caption::grouped;
use super::{Block, Ink, Row, Style, layout, number, picture};
use crate::math::Result;
use crate::math::number::Number;
use crate::object::{Matrix, Object};
use crate::syntax::Bracket;

/// A side remark is not worth more digits than this.
const MOST_DIGITS: u32 = 40;

/// The rounded value of a fraction, a long integer or an exact constant, or of a few constants such as solutions.
pub fn approximation(object: &Object, style: &Style) -> Option<String> {
    const MOST_ENTRIES: usize = 4;
    const ENTRY_DIGITS: u32 = 6;
    let bracket = match object {
        Object::Set(_) => Bracket::Curly,
        Object::Tuple(_) => Bracket::Tuple,
        Object::Vector(_) => Bracket::Square,
        Object::Quantity(it) => {
            return Some(format!(
                "{} {}",
                of_scalar(&it.value, style)?,
                super::drawn_unit(&it.unit, style)
            ));
        }
        Object::Percentage(it) => return Some(of_scalar(&it.0, style)? + "%"),
        _ => return of_scalar(object, style),
    };
    let entries = object.entries().filter(|all| {
        all.len() <= MOST_ENTRIES && all.iter().any(|it| it.as_formula().is_some())
    })?;
    let style = Style { digits: style.digits.min(ENTRY_DIGITS), radix: 10, ..*style };
    let rounded = |entry: &Object| {
        of_scalar(entry, &style).or_else(|| number::number(entry.as_number()?, &style).ok())
    };
    let (opener, closer) = bracket.characters();
    Some(format!(
        "{opener}{}{closer}",
        entries.iter().map(rounded).collect::<Option<Vec<_>>>()?.join(", ")
    ))
}

fn of_scalar(object: &Object, style: &Style) -> Option<String> {
    let style = Style { digits: style.digits.min(MOST_DIGITS), radix: 10, ..*style };
    let is_obvious = |value: &Number| {
        let (re, im) = value.parts();
        value.is_decimal()
            || re.as_integer().is_some() && im.as_integer().is_some() && value.height() < 100
    };
    if object.as_number().is_some_and(is_obvious) {
        return None;
    }
    let expr = object.expr(style.angle).ok()?.filter(|expr| expr.symbols().is_empty())?;
    let value = match expr.as_number() {
        Some(exact) if exact.height() < 1_000 => exact.with_decimal(true),
        _ => Number::approximate(expr.approximate(style.digits_needed()).ok()?.ball).ok()?,
    };
    number::number(&value, &style).ok()
}

/// `label_width` is the room for the level's number, which is the same for the whole stack.
pub fn level(object: &Object, number: usize, label_width: usize, style: &Style) -> Result<Block> {
    let label = Block::text(&format!("{number:>label_width$}: ")).inked(Ink::Dim);
    Ok(Block::beside([label, picture(object, style)?].into_iter().chain(remark(object, style))))
}

fn remark(object: &Object, style: &Style) -> Option<Block> {
    approximation(object, style)
        .map(|value| Block::text(&format!("  {} {value}", style.pick("≈", "~"))).inked(Ink::Dim))
}

/// On the stack, what would take more lines than this is shortened to one.
const MOST_LINES: usize = 5;

/// An object as the screen's stack shows it.
pub struct Fitted {
    pub block: Block,
    pub is_shortened: bool,
}

/// The picture within `style.room` and a margin at its side. What is too large is shortened, and its size is stated.
pub fn fitted(object: &Object, style: &Style) -> Result<Fitted> {
    let (width, height) = (usize::from(style.room.0) + 2, usize::from(style.room.1).max(3));
    let corner = corner(object, width, height)?;
    let mut whole = picture(corner.as_ref().unwrap_or(object), style)?;
    if corner.is_none() && (width + 1..MOST_LINES * width).contains(&whole.width()) {
        let lines = in_lines(object, whole.clone(), style)?;
        whole = if lines.width() <= width && lines.height() <= height { lines } else { whole };
    }
    let is_shortened = corner.is_some() || whole.width() > width || whole.height() > height;
    let block = if is_shortened {
        let size = format!("{}: {}", object.noun(), size(object, &whole, style));
        let rows = shortened(&whole, width, height - 1, corner.is_none(), style);
        Block::above([rows, Block::text(&size).inked(Ink::Dim)])
    } else {
        whole
    };
    let block = match remark(object, style) {
        Some(remark) if block.width() + remark.width() <= width => Block::beside([block, remark]),
        Some(remark) => Block::above([block, remark]),
        None => block,
    };
    Ok(Fitted { block, is_shortened })
}

/// A picture that is wider than the room, continued in further lines if its shape allows that.
pub fn in_lines(object: &Object, picture: Block, style: &Style) -> Result<Block> {
    let width = usize::from(style.room.0);
    let picture = match object {
        _ if picture.width() <= width => return Ok(picture),
        _ if object.as_formula().is_some() || object.entries().is_some() => {
            layout::folded(&object.tree(style.angle), &[], style)?
        }
        _ => picture,
    };
    Ok(if picture.height() == 1 { Block::wrapped(&picture.to_string(), width) } else { picture })
}

/// Of a collection far too large to show, a first part that is still too large, and so is sure to be cut off.
fn corner(object: &Object, width: usize, height: usize) -> Result<Option<Object>> {
    Ok(match (object, object.entries()) {
        (Object::Matrix(matrix), _) if matrix.entries().len() > width * height => {
            let columns = matrix.columns().min(width / 3 + 2);
            let entries = matrix.rows().take(height + 1).flat_map(|row| &row[..columns]);
            Some(Matrix::new(columns, entries.cloned())?.into())
        }
        (_, Some(entries)) if entries.len() > width => {
            let first = entries[..width].iter().cloned();
            Some(match object {
                Object::Set(_) => Object::set(first)?,
                Object::Vector(_) => Object::vector(first)?,
                _ => Object::tuple(first)?,
            })
        }
        _ => None,
    })
}

/// Every row that is cut says so, lest a part of a number be taken for the whole.
fn shortened(
    whole: &Block,
    width: usize,
    height: usize,
    has_true_end: bool,
    style: &Style,
) -> Block {
    let dots = style.pick("…", "...");
    let tail = if has_true_end && whole.height() == 1 { width / 4 } else { 0 };
    let head = width.saturating_sub(tail + dots.chars().count());
    let cut = |row: &Row| {
        if row.width() <= width {
            return row.clone();
        }
        let mut kept = row.cut(0..head);
        kept.push(dots, Ink::Dim);
        kept.append(&row.cut(row.width() - tail..row.width()));
        kept
    };
    let is_tall = whole.height() > height;
    let rows: Vec<Row> = whole.rows().iter().take(height - usize::from(is_tall)).map(cut).collect();
    let baseline = if is_tall { whole.baseline().min(rows.len() / 2) } else { whole.baseline() };
    let more = is_tall.then(|| Block::text(style.pick("⋮", ":")).inked(Ink::Dim));
    Block::above([Block::from_rows(rows).with_baseline(baseline)].into_iter().chain(more))
}

fn size(object: &Object, whole: &Block, style: &Style) -> String {
    let by = |a: usize, b: usize| format!("{} {} {}", grouped(a), style.pick("×", "x"), grouped(b));
    match (object, object.entries()) {
        (Object::Matrix(matrix), _) => by(matrix.rows().len(), matrix.columns()),
        (Object::Text(text), _) => format!("{} characters", grouped(text.chars().count())),
        (_, Some([_])) => "1 entry".into(),
        (_, Some(entries)) => format!("{} entries", grouped(entries.len())),
        _ if let Some(integer) = object.as_integer().filter(|_| !object.has_decimal()) => {
            let marks = usize::from(integer.is_negative()) + if style.radix == 10 { 0 } else { 2 };
            format!("{} digits", grouped(whole.width().saturating_sub(marks)))
        }
        (Object::Formula(formula), _)
            if let Some(terms @ [_, _, ..]) = formula.as_normal().map(|sum| sum.terms()) =>
        {
            format!("{} terms", grouped(terms.len()))
        }
        _ if whole.width() <= usize::from(style.room.0) + 2 => {
            format!("{} lines", grouped(whole.height()))
        }
        _ if whole.height() == 1 => format!("{} characters", grouped(whole.width())),
        _ => format!(
            "{} lines of up to {} characters",
            grouped(whole.height()),
            grouped(whole.width())
        ),
    }
}
