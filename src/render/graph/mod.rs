//! The picture of a graph, or a summary of a large one.

mod sheet;
mod strokes;

use unicode_width::UnicodeWidthChar;

pub use sheet::{Cell, Sheet};
pub use strokes::drawing;

use super::caption::heading;
use super::{Block, Ink, Row, Style, brief};
use crate::math::Result;
use crate::object::Object;
use crate::object::graph::{Enumerator, Graph};

const WIDEST_LABEL: usize = 14;

/// Up to this many vertices with given positions, the marked edges of a graph are drawn even if all are too many.
const MOST_PLACED: usize = 2_000;

pub fn picture(graph: &Graph, style: &Style) -> Result<Block> {
    let is_outlined = graph.order() <= MOST_PLACED
        && graph.drawing.positions.is_some()
        && !graph.drawing.marked_edges.is_empty();
    if graph.order() == 0 || !graph.is_drawable() && !is_outlined {
        return Ok(summary(graph, style));
    }
    let (points, legend) = (graph.positions()?, legend(graph, style));
    let rows = usize::from(style.room.1).saturating_sub(legend.height());
    let sheet = Sheet::snug(graph, &points, (style.room.0.into(), rows), style);
    Ok(Block::above([drawing(graph, &points, &sheet, style), legend]))
}

/// The graph with the visits so far, and what comes next.
pub fn enumerator(enumerator: &Enumerator, style: &Style) -> Result<Block> {
    let (graph, (columns, rows)) = (&enumerator.graph, style.room);
    let next = match enumerator.upcoming() {
        Some(visit) => format!("next {}", name(&graph.label(visit.vertex), style)),
        None => "done".into(),
    };
    let caption = format!("{}: {} visited, {next}", enumerator.word(), enumerator.past().len());
    let shown = if graph.is_drawable() {
        &graph.with_marked_visits(enumerator.past())
    } else {
        graph.as_ref()
    };
    let picture = picture(shown, &Style { room: (columns, rows.saturating_sub(1)), ..*style })?;
    Ok(Block::above([picture, Block::text(&clipped(&caption, columns.into(), style))]))
}

fn summary(graph: &Graph, style: &Style) -> Block {
    let sample = |v: usize| name(&graph.label(v), style);
    let detail = match graph.family() {
        _ if graph.order() < 3 => None,
        Some(family) => Some(family.to_string()),
        None => Some(format!(
            "vertices {}, {}, ..., {}",
            sample(0),
            sample(1),
            sample(graph.order() - 1)
        )),
    };
    let paragraph = |text: &str| Block::paragraph(text, style.room.0.into());
    Block::above(
        [paragraph(&heading(graph))]
            .into_iter()
            .chain(detail.map(|detail| paragraph(&detail).inked(Ink::Dim))),
    )
}

/// A label as it is drawn: a text without its quotes, but with its escapes, which keep it harmless.
pub fn name(label: &Object, style: &Style) -> String {
    let written = brief(label, style);
    let bare = label
        .as_text()
        .filter(|text| !text.trim().is_empty())
        .and_then(|_| written.get(1..written.len() - 1));
    crate::syntax::inert(bare.unwrap_or(&written)).replace(['\n', '\t'], " ")
}

/// At most `most` columns wide, with a sign if something is cut off.
pub fn clipped(text: &str, most: usize, style: &Style) -> String {
    let widths = text.chars().scan(0, |used, letter| {
        *used += letter.width().unwrap_or(0);
        Some((letter, *used))
    });
    match widths.clone().all(|(_, used)| used <= most) {
        true => text.into(),
        false => widths
            .take_while(|&(_, used)| used < most)
            .map(|it| it.0)
            .chain([style.pick('…', '~')])
            .collect(),
    }
}

/// The different colours, ascending; each is drawn in the ink of its place.
fn palette(graph: &Graph) -> Vec<&Object> {
    std::collections::BTreeSet::from_iter(graph.colours().unwrap_or_default()).into_iter().collect()
}

/// Which vertices have which colour, so that this can be read without inks too. At most two rows.
pub fn legend(graph: &Graph, style: &Style) -> Block {
    let (colours, palette, width) =
        (graph.colours().unwrap_or_default(), palette(graph), usize::from(style.room.0));
    let (mut rows, mut used) = (Vec::<Row>::new(), 0);
    for (place, &colour) in palette.iter().enumerate() {
        let members = (0..colours.len())
            .filter(|&v| colours[v] == *colour)
            .map(|v| name(&graph.label(v), style));
        let entry = format!("{}: {}", name(colour, style), members.collect::<Vec<_>>().join(" "));
        let entry = clipped(
            &entry,
            (width / palette.len().div_ceil(2)).saturating_sub(3).max(10).min(width),
            style,
        );
        let needed = Block::text(&entry).width();
        if rows.is_empty() || used + needed > width {
            if rows.len() == 2 {
                break;
            }
            rows.push(Row::default());
            used = 0;
        }
        if let Some(row) = rows.last_mut() {
            row.push(if used > 0 { "   " } else { "" }, Ink::Normal);
            row.push(&entry, Ink::Colour(place as u8));
        }
        used += needed + 3;
    }
    Block::from_rows(rows)
}

/// A marked vertex stands in brackets, which shows without inks too.
pub fn vertex_text(graph: &Graph, v: usize, is_marked: bool, style: &Style) -> String {
    let label = clipped(&name(&graph.label(v), style), WIDEST_LABEL, style);
    let label = match graph.drawing.notes.get(v).filter(|note| !note.is_empty()) {
        Some(note) if note == "inf" => format!("{label}:{}", style.pick("∞", "inf")),
        Some(note) => format!("{label}:{}", clipped(note, WIDEST_LABEL, style)),
        None => label,
    };
    if is_marked { format!("[{label}]") } else { label }
}

#[cfg(test)]
mod tests {
    use crate::render::{Style, picture};
    use crate::testing::Calculator;

    fn drawn(code: &str, room: (u16, u16)) -> String {
        picture(&Calculator::after(code).stack()[0], &Style { room, ..Style::default() })
            .unwrap()
            .to_string()
    }

    #[test]
    fn a_picture_has_its_labels_and_weights() {
        assert_eq!(drawn("3 path", (72, 16)), " 1⠤⠤⠤⠤⠤⠤2⠤⠤⠤⠤⠤⠤3");
        assert_eq!(drawn("graph({a, b}, {(a, b, 7)})", (72, 16)), " a⠤⠤⠤⠤⠤7⠤⠤⠤⠤⠤b");
        assert!(drawn("10 20 grid", (72, 16)).starts_with("graph with 200 vertices and 370 edges"));
    }

    #[test]
    fn opposite_edges_are_drawn_apart() {
        let code = "digraph({a, b}, {(a, b, 3), (b, a, 4)})";
        let picture = drawn(code, (72, 16));
        let row_of = |sign: char| picture.lines().position(|row| row.contains(sign)).unwrap();
        assert!(row_of('3') < row_of('a') && row_of('a') < row_of('4'), "{picture}");
        for (format, bend) in [("latex", "to[bend left"), ("svg", "Q")] {
            let text = Calculator::after(&format!("{code} \"{format}\" encode")).output();
            assert_eq!(text.matches(bend).count(), 2, "{text}");
        }
    }

    #[test]
    fn crowded_labels_never_run_together() {
        for room in [(12, 4), (30, 8), (72, 16)] {
            let picture = drawn("graph({11, 22, 33, 44, 55, 66, 77, 88, 99}, {}) complement", room);
            let mut numbers =
                picture.split(|letter: char| !letter.is_ascii_digit()).filter(|it| !it.is_empty());
            assert!(numbers.all(|it| it.len() == 2 && it[..1] == it[1..]), "{picture}");
            assert!(
                picture.lines().count() <= room.1.into()
                    && picture.lines().all(|it| it.chars().count() <= room.0.into())
            );
        }
    }

    #[test]
    fn labels_cannot_steer_the_terminal() {
        let picture =
            drawn(r#"graph({"\u{1b}[2J", "a\nb"}, {}) ("\u{7}", "\u{202e}") color"#, (72, 16));
        assert!(
            picture.contains(r"a\nb")
                && picture.chars().all(|it| it == '\n' || !it.is_control() && it != '\u{202e}')
        );
    }
}
