//! Printing the stack.

use std::io::Write;

use super::options::{Layout, Options};
use crate::formats::Format;
use crate::machine::{Error, Machine, Result};
use crate::object::Object;
use crate::{render, syntax};

/// Prints the top of the stack, deepest first.
pub fn print_stack(
    machine: &mut Machine,
    options: &Options,
    most_levels: usize,
    out: &mut impl Write,
) -> Result<()> {
    let (style, depth) = (machine.modes.style, machine.stack.depth());
    for place in depth.saturating_sub(most_levels)..depth {
        let mut object = machine.stack.objects()[place].clone();
        if options.decimals {
            object = as_decimals(machine, object)?;
        }
        let text = match options.layout {
            Layout::Plain => render::plain(&object, &style)?,
            Layout::Pretty => {
                render::level(&object, depth - place, depth.to_string().len(), &style)?.to_string()
            }
            Layout::Latex => syntax::inert(&String::from_utf8_lossy(
                &Format::named("latex")?.write(&object, &style)?,
            )),
            Layout::Json => {
                let [kind, text] =
                    [object.noun(), render::plain(&object, &style)?].map(serde_json::Value::from);
                format!("{{\"type\": {kind}, \"text\": {text}}}")
            }
        };
        writeln!(out, "{text}").map_err(Error::output)?;
    }
    Ok(())
}

/// `num`, except that the symbols in a result stay symbols whatever has been stored since.
fn as_decimals(machine: &mut Machine, object: Object) -> Result<Object> {
    let variables = std::mem::take(&mut machine.variables);
    let value = machine.compute("num", [object]);
    machine.variables = variables;
    value
}
