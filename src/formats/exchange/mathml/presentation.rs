//! Presentation markup as rows of atoms.

use super::xml::Element;
use crate::budget;
use crate::formats::exchange::typeset::vocabulary::{self, DIFFERENTIAL, NOTHING};
use crate::formats::exchange::typeset::{Accent, Atom, Gap, Kind, Row, grouped};
use crate::formats::{Remarks, Result, excerpt};
use crate::syntax::{Op, Position};

/// The attributes that are understood, or that only set the look.
const ATTRIBUTES: &str = "mathvariant mathsize mathcolor mathbackground displaystyle scriptlevel dir form fence \
    separator separators open close stretchy symmetric maxsize minsize largeop movablelimits accent accentunder \
    lspace rspace voffset width height depth linethickness bevelled notation align columnalign rowalign \
    columnspacing rowspacing columnlines rowlines frame equalrows equalcolumns linebreak mode overflow";

const APPLICATION: &str = "\u{2061}";

/// The children of an element, side by side.
pub fn row(element: &Element, remarks: &mut Remarks) -> Result<Vec<Atom>> {
    if !element.text.trim().is_empty() {
        return Err(element.error("cannot hold text"));
    }
    let (mut row, mut gap) = (Vec::<Atom>::new(), Gap::Blank);
    for (place, child) in element.children.iter().enumerate() {
        let (text, next) = (child.text.trim(), element.children.get(place + 1));
        match (child.name.as_str(), text) {
            ("mspace", _) => gap = gap.max(space(child)),
            ("mo", APPLICATION) => {
                // A mark settles that a letter is a function, which a name of LaTeX's kind is anyway.
                if let Some(last) = row.last_mut().filter(|last| !last.is('f') && !last.is('Γ')) {
                    match (&last.kind, last.letter()) {
                        (Kind::Word(word), _) => last.kind = Kind::Function(word.clone()),
                        (_, Some(letter)) => {
                            last.kind = Kind::Function(
                                vocabulary::greek_name(letter)
                                    .map_or(letter.into(), String::from)
                                    .into(),
                            )
                        }
                        _ => {}
                    }
                }
            }
            ("mo", "\u{2062}") => {
                let is_open = |next: &Element| {
                    next.name == "mfenced"
                        || next.children.first().unwrap_or(next).text.trim() == "("
                };
                let is_number = |next: &Element| {
                    next.name == "mn"
                        || next.name == "mfrac"
                        || next.children.first().is_some_and(|first| first.name == "mn")
                };
                let is_plain = row
                    .last()
                    .is_some_and(|last| last.letter().is_some() || last.digit().is_some());
                if is_plain && next.is_some_and(|next| is_open(next) || is_number(next)) {
                    row.push(Atom::new(Kind::Operator(Op::Times), child.line));
                }
            }
            _ => {
                let mut atoms = atoms(child, remarks)?;
                // Letters in elements of their own may still spell `sin`, but two numbers stay two.
                if let Some(first) = atoms.first_mut() {
                    if first.digit().and(row.last().and_then(Atom::digit)).is_some() {
                        gap = gap.max(Gap::Thin);
                    }
                    let is_apart = gap > Gap::Blank || element.name == "mtd";
                    first.gap = first.gap.max(if is_apart { gap } else { Gap::None });
                    gap = Gap::Blank;
                }
                row.extend(atoms);
            }
        }
    }
    Ok(row)
}

fn space(element: &Element) -> Gap {
    let width =
        element.attribute("width").and_then(|width| width.strip_suffix("em")?.parse::<f64>().ok());
    match width {
        _ if element.attribute("linebreak") == Some("newline") => Gap::Row,
        Some(0.8..) => Gap::Wide,
        Some(..=0.0) => Gap::Blank,
        _ => Gap::Thin,
    }
}

fn atoms(element: &Element, remarks: &mut Remarks) -> Result<Vec<Atom>> {
    budget::descend()?;
    element.pass_over_others(ATTRIBUTES, remarks);
    let (name, line) = (element.name.as_str(), element.line);
    let one = |kind| vec![Atom::new(kind, line)];
    if matches!(name, "mi" | "mn" | "mo" | "mtext" | "ms") {
        return Ok(token(element)?.into_iter().map(|kind| Atom::new(kind, line)).collect());
    }
    if !element.text.trim().is_empty() {
        return Err(element.error("cannot hold text"));
    }
    if element.attribute("mathvariant").is_some_and(|font| !["normal", "italic"].contains(&font)) {
        remarks.passed_over(line, format_args!("the `mathvariant` of <{name}>"));
    }
    let mut part = |child: &Element| -> Result<Row> {
        Ok(if child.name == "mrow" { row(child, remarks)? } else { atoms(child, remarks)? }.into())
    };
    Ok(match (name, &element.children[..]) {
        // Elements that only group, or leave room.
        ("mrow" | "mstyle" | "mpadded" | "math", _) => grouped(row(element, remarks)?, false, line),
        ("menclose", _)
            if element
                .attribute("notation")
                .is_some_and(|kind| kind.contains("box") || kind.contains("strike")) =>
        {
            grouped(row(element, remarks)?, false, line)
        }
        ("semantics", [first, ..]) => atoms(first, remarks)?,
        ("mphantom" | "mspace" | "maligngroup" | "malignmark" | "none", _) => Vec::new(),
        // Fractions, roots and accents.
        ("mfrac", [above, below]) => {
            let has_no_bar = element
                .attribute("linethickness")
                .is_some_and(|size| size.trim_end_matches(char::is_alphabetic).parse() == Ok(0.0));
            one(if has_no_bar { Kind::Binomial } else { Kind::Fraction }(
                part(above)?,
                part(below)?,
            ))
        }
        ("msqrt", _) => one(Kind::Root(None, row(element, remarks)?.into())),
        ("mroot", [x, degree]) => one(Kind::Root(Some(part(degree)?), part(x)?)),
        ("mover", [base, mark]) if let Some(accent) = accent(mark) => {
            one(Kind::Accented(accent, part(base)?))
        }
        // Scripts and limits, which mean the same.
        ("msub" | "munder", [base, below]) => {
            [nucleus(part(base)?, line), one(Kind::Sub(part(below)?))].concat()
        }
        ("msup" | "mover", [base, above]) => {
            [nucleus(part(base)?, line), one(Kind::Sup(part(above)?))].concat()
        }
        ("msubsup" | "munderover", [base, below, above]) => {
            [nucleus(part(base)?, line), one(Kind::Sub(part(below)?)), one(Kind::Sup(part(above)?))]
                .concat()
        }
        ("mfenced", entries) => fenced(element, entries, &mut part)?,
        ("mtable", rows) => one(Kind::Table(table(rows, remarks)?.into())),
        (_, children) => {
            return Err(
                element.error(format_args!("with {} parts is not understood", children.len()))
            );
        }
    })
}

/// The brackets and separators that `<mfenced>` names, around and between its entries.
fn fenced(
    element: &Element,
    entries: &[Element],
    part: &mut dyn FnMut(&Element) -> Result<Row>,
) -> Result<Vec<Atom>> {
    let line = element.line;
    let sign = |key, usual| {
        element
            .attribute(key)
            .unwrap_or(usual)
            .chars()
            .map(|sign| Atom::new(Kind::of_character(sign, line), line))
    };
    let separators = Vec::from_iter(sign("separators", ",").filter(|atom| !atom.is(' ')));
    let mut all = Vec::from_iter(sign("open", "("));
    for (place, entry) in entries.iter().enumerate() {
        all.extend(
            separators
                .get(place.wrapping_sub(1))
                .or(separators.last())
                .filter(|_| place > 0)
                .cloned(),
        );
        let mut inside = part(entry)?.to_vec();
        inside.iter_mut().take(1).for_each(|first| first.gap = Gap::Blank);
        all.extend(inside);
    }
    all.extend(sign("close", ")"));
    Ok(all)
}

/// What carries a script. Unlike TeX's braces, a row in MathML says what belongs together.
fn nucleus(base: Row, line: usize) -> Vec<Atom> {
    match &base[..] {
        [] => vec![Atom::new(Kind::Sign(NOTHING), line)],
        [first, ..]
            if base.iter().all(|atom| atom.digit().is_some() || atom.is('.'))
                || matches!(first.kind, Kind::Function(_)) && base.len() == 1 =>
        {
            base.to_vec()
        }
        _ => grouped(base.to_vec(), false, line),
    }
}

fn table(rows: &[Element], remarks: &mut Remarks) -> Result<Vec<Atom>> {
    let mut cells = Vec::new();
    for line in rows {
        let labels = match line.name.as_str() {
            "mtr" => 0,
            "mlabeledtr" => 1,
            _ => return Err(line.error("is no row of a table")),
        };
        for (place, cell) in line.children.iter().skip(labels).enumerate() {
            cell.pass_over_others(ATTRIBUTES, remarks);
            cells.extend((place > 0).then(|| Atom::new(Kind::Tab, cell.line)));
            cells.extend(if cell.name == "mtd" {
                row(cell, remarks)?
            } else {
                atoms(cell, remarks)?
            });
        }
        cells.push(Atom::new(Kind::Break, line.line));
    }
    Ok(cells)
}

fn accent(mark: &Element) -> Option<Accent> {
    Some(match mark.children.first().filter(|_| mark.name == "mrow").unwrap_or(mark).text.trim() {
        "→" | "\u{20d7}" | "⇀" => Accent::Arrow,
        "¯" | "ˉ" | "\u{304}" => Accent::Bar,
        "‾" | "―" | "_" | "\u{305}" => Accent::Overline,
        "˙" | "." | "\u{307}" => Accent::Dots(1),
        "¨" | ".." | "\u{308}" => Accent::Dots(2),
        "^" | "ˆ" | "\u{302}" => Accent::Label("hat"),
        "~" | "˜" | "\u{303}" => Accent::Label("tilde"),
        _ => return None,
    })
}

/// The parts of a number such as `1e-3`.
fn scientific(text: &str) -> Option<(&str, &str)> {
    let (size, exponent) = text.split_once(['e', 'E'])?;
    text.parse::<f64>().is_ok().then(|| (size, exponent.trim_start_matches('+')))
}

fn token(element: &Element) -> Result<Vec<Kind>> {
    if !element.children.is_empty() {
        return Err(element.error("can hold only text"));
    }
    let (text, line) = (element.text.trim(), element.line);
    let signs = || {
        text.chars().filter(|sign| !sign.is_whitespace()).map(|sign| Kind::of_character(sign, line))
    };
    let is_word = text.starts_with(char::is_alphabetic) && text.chars().nth(1).is_some();
    let kinds = match (element.name.as_str(), text, element.attribute("mathvariant")) {
        ("ms", ..) => vec![Kind::Quoted(element.text.as_str().into())],
        ("mtext", ..) => Kind::of_text(text, line),
        ("mo", "\u{2063}", _) => vec![Kind::Sign(',')],
        ("mo", "\u{2064}", _) => Vec::new(),
        ("mo", ",", _) if element.attribute("class") == Some("interval") => {
            vec![Kind::Operator(Op::Range)]
        }
        ("mo", "d", _) => vec![Kind::Sign(DIFFERENTIAL)],
        ("mo", ..)
            if text.chars().nth(1).is_some()
                && let Some(op) = Op::spelled(text, Position::Infix) =>
        {
            vec![Kind::Operator(op)]
        }
        ("mi", "d" | "e", Some("normal")) => vec![Kind::of_word(text)],
        ("mi" | "mo", ..) if is_word && !text.contains(' ') => vec![Kind::of_word(text)],
        ("mi" | "mo", ..) if is_word => Kind::of_text(text, line),
        ("mn", ..) if let Some((size, exponent)) = scientific(text) => {
            let atoms = |text: &str| {
                Vec::from_iter(
                    text.chars().map(|sign| Atom::new(Kind::of_character(sign, line), line)),
                )
            };
            let power = Atom::new(Kind::Sup(atoms(exponent).into()), line);
            vec![Kind::Group([atoms(size), atoms("×10"), vec![power]].concat().into())]
        }
        // Such as `0x1F` and `XIV`, which are no products.
        ("mn", ..) if text.chars().rev().skip(1).any(|sign| sign.is_ascii_alphabetic()) => {
            return Err(
                element.error(format_args!("holds {}, which is no decimal number", excerpt(text)))
            );
        }
        // A comma inside a number parts no entries.
        ("mn", ..) if text.contains(',') || text.starts_with('-') => {
            let atom =
                |kind| Atom { is_braced: matches!(kind, Kind::Sign(',')), ..Atom::new(kind, line) };
            vec![Kind::Group(signs().map(atom).collect())]
        }
        _ => signs().collect(),
    };
    let font = match element.attribute("mathvariant") {
        Some("bold" | "bold-italic") => Some(Accent::Bold),
        Some("double-struck") => Some(Accent::Blackboard),
        Some("script" | "bold-script") => Some(Accent::Label("cal")),
        Some("fraktur" | "bold-fraktur") => Some(Accent::Label("frak")),
        _ => None,
    };
    let styled = |kind| match font {
        Some(font) if matches!(kind, Kind::Letter(_)) => {
            Kind::Accented(font, [Atom::new(kind, line)].into())
        }
        _ => kind,
    };
    Ok(kinds.into_iter().map(styled).collect())
}
