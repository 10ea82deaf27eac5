//! Which delimiter a file has: each one that occurs is tried on all of it.

use std::collections::BTreeMap;

use super::aligned::{Lanes, Survey};
use super::cell::Kind;
use super::numeral::Numeral;
use super::one_column::{comma_or_number, space_or_number};
use super::records::{Delimiter, Quotes, Records, Row};
use crate::formats::{Error, Remarks, Result};

/// The rarer a sign is inside values, the more its presence says.
const SIGNS: [u8; 4] = [b'\t', b';', b'|', b','];

/// What a delimiter makes of the rows that it cuts into one number of cells.
#[derive(Clone, Copy, Default)]
struct Tally {
    cells: usize,
    rows: usize,
    with_number: usize,
    /// The rows that hold nothing but numbers.
    numeric: usize,
    /// The digits that end up in numbers.
    digits: usize,
    /// The rows in which one of the signs is left in a text.
    with_sign: usize,
}

#[derive(Clone, Copy)]
struct Trial {
    delimiter: Delimiter,
    /// Of the commonest number of cells above one.
    usual: Tally,
    rows: usize,
    /// The rows that it cuts at all.
    cut: usize,
    /// The rows that are one number.
    lone_numbers: usize,
    /// The quotes that are left inside cells.
    loose_quotes: usize,
}

impl Trial {
    fn of(records: Records, delimiter: Delimiter) -> Result<Self> {
        let mut trial = Self {
            delimiter,
            usual: Tally::default(),
            rows: 0,
            cut: 0,
            lone_numbers: 0,
            loose_quotes: 0,
        };
        let mut tallies = BTreeMap::<usize, Tally>::new();
        let outcome = records.parted_by(delimiter).each(|row| {
            if row.is_plain_comment() {
                return Ok(());
            }
            trial.rows += 1;
            let bare = || row.cells.iter().filter(|cell| cell.quotes != Quotes::Around);
            trial.loose_quotes +=
                bare().map(|cell| cell.content.matches('"').count()).sum::<usize>();
            // A tab at the edge of a line may be mere white space.
            if (if delimiter == Delimiter::TAB { row.filled() } else { row.cells.len() }) > 1 {
                trial.cut += 1;
                tallies.entry(row.cells.len()).or_default().add(row, delimiter);
            } else if Numeral::of(row.text(0)).is_some() {
                trial.lone_numbers += 1;
            }
            Ok(())
        });
        match outcome {
            Err(Error::AtLine(..)) => trial.loose_quotes += 1,
            outcome => outcome?,
        }
        // Between spaces a sentence has many cells too, so only rows with numbers count.
        let weight = |it: &Tally| {
            (if delimiter.is_white() { it.with_number } else { it.rows }, it.digits, it.rows)
        };
        trial.usual = tallies.into_values().max_by_key(weight).unwrap_or_default();
        Ok(trial)
    }

    /// Whether there is a table at all with this delimiter.
    fn holds(&self) -> bool {
        let Tally { rows, with_number, with_sign, .. } = self.usual;
        match self.delimiter {
            Delimiter::COMMA => rows > 0,
            Delimiter::Sign(_) => rows > 0 && (with_number > 0 || 2 * self.cut >= self.rows),
            _ => {
                2 * with_sign < rows
                    && (self.is_numeric()
                        || rows > 1
                            && with_number > self.lone_numbers
                            && 2 * with_number >= rows
                            && 2 * rows >= self.rows)
            }
        }
    }

    fn is_numeric(&self) -> bool {
        2 * self.usual.numeric > self.usual.with_number
    }

    fn marks(&self) -> [usize; 2] {
        [self.usual.rows, self.usual.digits]
    }

    /// A commoner sign wins only if it is better in one way and worse in none.
    fn beats(&self, rarer: &Self) -> bool {
        let (own, other) = (self.marks(), rarer.marks());
        // `Store 1,5` is more likely a name and a number than a word and a decimal.
        let is_slight =
            self.delimiter.is_white() && !self.is_numeric() && own[0] <= other[0] && other[1] > 0;
        let is_better = own != other && own.iter().zip(&other).all(|(own, other)| own >= other);
        self.loose_quotes < rarer.loose_quotes
            || self.loose_quotes == rarer.loose_quotes && is_better && !is_slight
    }
}

impl Tally {
    fn add(&mut self, row: &Row, delimiter: Delimiter) {
        let (mut numbers, mut has_sign) = (0, false);
        for cell in &row.cells {
            let text = cell.text();
            // Neither `1 200` between gaps nor the `1,` of `1, 2` speaks for the delimiter.
            let is_whole = (delimiter != Delimiter::Gaps || !text.contains(' '))
                && text.rsplit_once(',').is_none_or(|(_, after)| {
                    after.starts_with(|it: char| it.is_ascii_digit() || it == '-')
                });
            match Numeral::of(text).filter(|_| is_whole) {
                Some(numeral) => {
                    (numbers, self.digits) = (numbers + 1, self.digits + numeral.digit_count())
                }
                None if text.contains('/') && Kind::of(text) == Kind::Number => numbers += 1,
                // R names the rows and columns of a matrix `[1,]` and `[,1]`.
                None if cell.quotes == Quotes::Around || text.starts_with('[') => {}
                None => has_sign |= text.bytes().any(|byte| SIGNS.contains(&byte)),
            }
        }
        (self.cells, self.rows) = (row.cells.len(), self.rows + 1);
        self.with_number += usize::from(numbers > 0);
        self.numeric += usize::from(numbers == row.cells.len());
        self.with_sign += usize::from(has_sign);
    }
}

/// `natural` is the delimiter that the format is named for.
pub fn find(records: Records, natural: Delimiter, remarks: &mut Remarks) -> Result<Delimiter> {
    let text = records.rest();
    let present =
        SIGNS.into_iter().filter(|&sign| text.contains(char::from(sign))).map(Delimiter::Sign);
    let spaced = text.contains(' ').then_some(Delimiter::Spaces);
    let candidates: Vec<Delimiter> = present.chain(spaced).collect();
    let mut trials = Vec::new();
    for &delimiter in &candidates {
        match delimiter {
            Delimiter::Sign(_) if candidates == [natural] && natural == Delimiter::COMMA => {
                return comma_or_number(records, natural, remarks);
            }
            Delimiter::Sign(_) => {
                trials.extend(Some(Trial::of(records, delimiter)?).filter(Trial::holds))
            }
            _ if !trials.is_empty() && leaves_signs(records) => {}
            // Runs of white space would hide the empty cells between tabs.
            _ if trials
                .iter()
                .any(|it: &Trial| it.delimiter == Delimiter::TAB && 2 * it.cut >= it.rows) => {}
            _ => trials.extend(white_trial(records)?),
        }
    }
    let most_cut = trials.iter().map(|trial| trial.cut).max().unwrap_or(0);
    trials.retain(|trial| 2 * trial.cut >= most_cut || trial.usual.numeric > 0);
    let best = trials.iter().reduce(|best, next| if next.beats(best) { next } else { best });
    // A single row cannot show that its spaces make columns, but its numbers may hint at it.
    if best.is_none_or(|it| it.delimiter == Delimiter::COMMA)
        && spaced.is_some()
        && text.trim().lines().nth(1).is_none()
        && Trial::of(records, Delimiter::Spaces)?.usual.digits
            > best.map_or(0, |it| it.usual.digits)
        && Numeral::of(text.trim()).is_none()
    {
        remarks.overall("the spaces are taken to lie inside cells; a first line `sep=space` parts the row there");
    }
    let Some(best) = best else { return Ok(Delimiter::None) };
    let has_rival = trials.iter().any(|it| it.delimiter == Delimiter::COMMA && it.usual.digits > 0);
    match best.delimiter {
        Delimiter::COMMA => {
            if trials.iter().any(|it| {
                it.delimiter.is_white()
                    && it.usual.rows >= best.usual.rows
                    && it.usual.digits > best.usual.digits
            }) {
                remarks.overall("`,` is taken for the delimiter; if it is a decimal sign, write a first line `sep=space`");
            }
            comma_or_number(records, natural, remarks)
        }
        Delimiter::Sign(sign) => {
            let is_tied = |it: &&Trial| {
                it.delimiter != best.delimiter && !best.beats(it) && it.marks() == best.marks()
            };
            if let Some(Delimiter::Sign(other)) = trials.iter().find(is_tied).map(|it| it.delimiter)
            {
                let [sign, other] = [sign, other].map(|it| char::from(it).escape_default());
                remarks.overall(format_args!(
                    "`{sign}` is taken for the delimiter, but `{other}` would do as well; a first line `sep={other}` chooses that"
                ));
            }
            Ok(best.delimiter)
        }
        _ => space_or_number(records, remarks)
            .unwrap_or_else(|| Ok(spaces_or_text(records, best, has_rival, remarks))),
    }
}

/// Whether cutting at spaces leaves a sign in a text in a long run of rows, which spares a large file that trial.
fn leaves_signs(records: Records) -> bool {
    const RUN: usize = 2 * super::MOST_PREAMBLE;
    let (mut records, mut row, mut tally) =
        (records.parted_by(Delimiter::Spaces), Row::default(), Tally::default());
    while tally.rows < RUN && records.read_into(&mut row).unwrap_or(false) {
        tally.add(&row, Delimiter::Spaces);
    }
    tally.with_sign == RUN
}

/// Single spaces, wide gaps or lanes: the first that keeps the most rows even.
fn white_trial(records: Records) -> Result<Option<Trial>> {
    let mut spaces = Trial::of(records, Delimiter::Spaces)?;
    if records.rest().contains("  ") {
        let gaps = Trial::of(records, Delimiter::Gaps)?;
        let (own, other) = (gaps.usual, spaces.usual);
        // Gaps win a tie if they keep the words of a cell or a heading together, and no numbers.
        let joins_words = own.digits >= other.digits
            && own.numeric >= other.numeric
            && (own.cells < other.cells || own.rows > other.rows);
        if gaps.holds()
            && (own.with_number > other.with_number
                || own.with_number == other.with_number && joins_words)
        {
            spaces = gaps;
        }
    }
    if !spaces.is_numeric()
        && let Some(lanes) = lanes_of(records)
    {
        let aligned = Trial::of(records, Delimiter::Aligned(lanes))?;
        if aligned.holds()
            && (aligned.usual.with_number, aligned.usual.digits)
                > (spaces.usual.with_number, spaces.usual.digits)
        {
            return Ok(Some(aligned));
        }
    }
    let parts_quotes = || -> Result<bool> {
        Ok(spaces.loose_quotes == 0
            && spaces.usual.with_sign == 0
            && records.rest().contains("\" \"")
            && Trial::of(records, Delimiter::None)?.loose_quotes > 0)
    };
    Ok((spaces.holds() || parts_quotes()?).then_some(spaces))
}

/// In `Route 66` the space may part two cells, or belong to a text.
fn spaces_or_text(
    records: Records,
    trial: &Trial,
    has_rival: bool,
    remarks: &mut Remarks,
) -> Delimiter {
    // One bare word above rows that have words in them heads a column of texts.
    let (mut records, mut row) = (records.parted_by(trial.delimiter), Row::default());
    let mut is_headed = false;
    while records.read_into(&mut row).unwrap_or(false) && row.cells.len() == 1 {
        is_headed = !row.source.starts_with([' ', '"', '#']);
    }
    let is_texts = !trial.is_numeric();
    let is_one = is_headed
        && !row.follows_blank
        && is_texts
        && !row.texts().all(|text| Kind::of(text) == Kind::Word);
    let is_headless = trial.usual.with_number == trial.rows && !row.is_quoted(0);
    if !is_one && is_texts && trial.delimiter == Delimiter::Spaces && (is_headless || has_rival) {
        remarks.overall(
            "spaces are taken to part the cells; a first line `sep=;` keeps each line whole, and `sep=,` parts it at commas",
        );
    }
    if is_one { Delimiter::None } else { trial.delimiter }
}

fn lanes_of(records: Records) -> Option<Lanes> {
    let (mut records, mut row) = (records.parted_by(Delimiter::None), Row::default());
    let mut survey = Survey::EMPTY;
    while records.read_into(&mut row).ok()? {
        if !row.is_plain_comment() {
            survey.note(row.source)?;
        }
    }
    survey.lanes()
}
