//! Which picture each kind of object gets. Formulas, documents and explanations hold objects of
//! any kind, so their pictures come back here for those.

use super::{Block, Style, explanation, layout};
use crate::math::Result;
use crate::object::Object;
use crate::syntax;

pub fn picture(object: &Object, style: &Style) -> Result<Block> {
    match object {
        Object::Text(text) => Ok(Block::text(&syntax::quote_text(text))),
        Object::Program(program) => Ok(Block::text(&syntax::program_text(program.body()))),
        Object::Explanation(why) => explanation::page(why, style),
        Object::Dataset(data) => super::dataset::picture(data, style),
        Object::Plot(plot) => super::plot::picture(plot, style),
        _ if let Some(frame) = object.as_wire_frame() => super::space::picture(frame, style),
        Object::Graph(graph) => super::graph::picture(graph, style),
        Object::Enumerator(search) => super::graph::enumerator(search, style),
        Object::Bitmap(bitmap) => super::bitmap::picture(bitmap, style),
        Object::Sound(sound) => Ok(super::sound::picture(sound, style)),
        Object::Proof(proof) => super::proof::picture(proof, style),
        Object::Document(document) => super::document::picture(document, style),
        _ => layout::formula(&object.tree(style.angle), style),
    }
}
