//! The plain form: one line of ASCII that reads back as the same object.

use super::printer::Printer;
use super::{Style, explanation, picture};
use crate::math::Result;
use crate::object::Object;
use crate::syntax::{self, Node};

pub fn plain(object: &Object, style: &Style) -> Result<String> {
    let paint = |object: &Object, style: &Style| {
        Ok(picture(object, &Style { ascii: true, ..*style })?.to_string())
    };
    let mut printer = Printer::new(style, Some(paint));
    match object {
        Object::Explanation(why) => return explanation::text(why, style),
        Object::Formula(_) | Object::Function(_) => {
            printer.whole(&syntax::Tree::new(Node::Quote(object.tree(style.angle))))?
        }
        // The brackets keep the pieces together as one token.
        Object::Interval(interval) if interval.reals().pieces().len() > 1 => {
            printer.bracketed(&object.tree(style.angle))?
        }
        // Outside brackets the spaces around an operator would part the object into tokens.
        _ if matches!(object, Object::Tagged(_) | Object::Interval(_) | Object::Figure(_))
            && object.tree(style.angle).op().is_some() =>
        {
            printer.text.push('(');
            printer.entry(object)?;
            printer.text.push(')');
        }
        _ => printer.entry(object)?,
    }
    Ok(printer.text)
}
