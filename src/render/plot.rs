//! The picture of a plot.

use super::{Block, Style};
use crate::math::Result;
use crate::object::plot::Plot;

pub fn picture(plot: &Plot, _style: &Style) -> Result<Block> {
    match *plot {}
}
