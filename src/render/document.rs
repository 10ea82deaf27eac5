//! The picture of a document.

use super::{Block, Style};
use crate::math::Result;
use crate::object::document::Document;

pub fn picture(document: &Document, _style: &Style) -> Result<Block> {
    match *document {}
}
