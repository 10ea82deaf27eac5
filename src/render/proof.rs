//! The picture of a proof.

use super::{Block, Style};
use crate::math::Result;
use crate::object::proof::Proof;

pub fn picture(proof: &Proof, _style: &Style) -> Result<Block> {
    match *proof {}
}
