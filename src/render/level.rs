//! One level of the stack: its number, its picture, and the decimal value of what is exact.

use super::{Block, Ink, Style, number, picture};
use crate::math::Result;
use crate::math::number::Number;
use crate::object::Object;

/// A side remark is not worth more digits than this.
const MOST_DIGITS: u32 = 40;

/// The rounded value of a fraction, a long integer or an exact constant.
pub fn approximation(object: &Object, style: &Style) -> Option<String> {
    let style = Style { digits: style.digits.min(MOST_DIGITS), radix: 10, ..*style };
    let is_obvious = |value: &Number| {
        let (re, im) = value.parts();
        value.is_decimal() || re.as_integer().is_some() && im.as_integer().is_some() && value.height() < 100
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
    let remark = approximation(object, style)
        .map(|value| Block::text(&format!("  {} {value}", style.pick("≈", "~"))).inked(Ink::Dim));
    Ok(Block::beside([label, picture(object, style)?].into_iter().chain(remark)))
}
