//! MathML. Its presentation markup goes both ways, and its content markup comes in.

mod content;
mod presentation;
#[cfg(test)]
mod tests;
mod write;
mod xml;

pub use write::formula;

use self::xml::Element;
use super::{angles, openmath, shapes, typeset};
use crate::formats::{Error, Format, Reading, Remarks, Result};

pub static FORMAT: Format = Format {
    name: "mathml",
    extensions: &["mml"],
    decode: Some(read),
    encode: Some(|object, style| {
        let markup = formula(&angles::marked(object, style.angle)?, style)?;
        Ok(markup
            .replacen("<math", "<math xmlns=\"http://www.w3.org/1998/Math/MathML\"", 1)
            .into_bytes())
    }),
};

pub fn is_mathml(text: &str) -> bool {
    ["<math", ":math"].iter().any(|tag| text.contains(tag))
        && !text.contains("<OM")
        && !text.contains(":OM")
}

pub fn read(text: &str) -> Result<Reading> {
    let (root, mut remarks) = (xml::parse(text)?, Remarks::default());
    let mut formulas = Vec::new();
    if root.holds(&|element| element.name == "math") {
        gather(&root, &mut formulas, &mut remarks);
    } else {
        formulas.push(&root);
    }
    let formulas = Vec::from_iter(formulas.into_iter().map(meant));
    match formulas.iter().filter(|formula| formula.holds(&content::is_content)).count() {
        0 => {
            let rows = formulas.iter().map(|formula| presentation::row(formula, &mut remarks));
            typeset::read(&rows.collect::<Result<Vec<_>>>()?, remarks)
        }
        count if count == formulas.len() => {
            let trees = formulas.iter().map(|formula| content::tree(formula, &mut remarks));
            let object = openmath::object(&shapes::several(trees.collect::<Result<_>>()?))?;
            Ok(remarks.on(object))
        }
        _ => Err(Error::Refused(
            "some formulas are in content markup and some in presentation markup; read them apart"
                .into(),
        )),
    }
}

/// The `math` elements of a page.
fn gather<'a>(element: &'a Element, formulas: &mut Vec<&'a Element>, remarks: &mut Remarks) {
    if element.name == "math" {
        return formulas.push(element);
    }
    if !element.text.trim().is_empty() {
        remarks.passed_over(element.line, "the text around the formulas");
    }
    element.children.iter().for_each(|child| gather(child, formulas, remarks));
}

/// Where a formula is given in both markups, the content one says more.
fn meant(formula: &Element) -> &Element {
    let [semantics] = &formula.children[..] else { return formula };
    let is_content = |note: &&Element| {
        note.name == "annotation-xml" && note.children.first().is_some_and(content::is_content)
    };
    semantics
        .children
        .iter()
        .filter(|_| semantics.name == "semantics")
        .find(is_content)
        .unwrap_or(formula)
}
