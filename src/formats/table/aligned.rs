//! Columns that show only by lining up, as R and pandas print them.

use super::cell;

/// The places of a line that lie between columns, one bit for each character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lanes(u128);

/// What the lines so far show of their lanes.
pub struct Survey {
    used: u128,
    /// The places that lie beside a number or another space in every line.
    beside_number: u128,
}

impl Survey {
    pub const EMPTY: Self = Self { used: 0, beside_number: u128::MAX };

    /// Takes in a line if it has a number; `None` if that line is too long.
    pub fn note(&mut self, line: &str) -> Option<()> {
        if !line.split(' ').any(cell::is_number) {
            return Some(());
        }
        let (mut place, mut own) = (0, 0u128);
        for word in line.trim_end().split(' ') {
            let end = place + word.chars().count() as u32;
            self.used |= 1u128.checked_shl(end)? - (1 << place);
            if word.is_empty() || cell::is_number(word) {
                own |= 1 << place >> 1 | 1 << end;
            }
            place = end + 1;
        }
        self.beside_number &= own;
        Some(())
    }

    /// The places that are blank in every line with a number. A single space between words parts nothing.
    pub fn lanes(self) -> Option<Lanes> {
        let Self { used, beside_number } = self;
        let single = !used & used << 1 & used >> 1;
        let inside = (u128::MAX << used.trailing_zeros().min(127))
            & (u128::MAX >> used.leading_zeros().min(127));
        Some(Lanes(inside & !used & (!single | beside_number)))
            .filter(|lanes| used != 0 && lanes.0 != 0)
    }
}

impl Lanes {
    /// The cells of a line. A heading may reach into a lane, but text that fills one is in a single cell.
    pub fn cut(self, line: &str) -> Vec<&str> {
        let (mut cells, mut start, mut is_cut) = (Vec::new(), 0, false);
        let letters = line.char_indices().chain(std::iter::repeat((line.len(), ' ')));
        for (place, (at, letter)) in (0..u128::BITS).zip(letters) {
            let is_lane = self.0 >> place & 1 == 1;
            if is_lane && !is_cut && letter == ' ' {
                cells.push(line[start..at].trim());
                (start, is_cut) = (at, true);
            }
            is_cut &= is_lane;
        }
        cells.push(line[start..].trim());
        cells
    }
}
