//! Scalable vector graphics.

use super::network::Drawing;
use super::scene::{Anchor, Colour, INK, Rectangle, Scene, Stroke};
use crate::formats::markup::escaped;
use crate::formats::{Error, Format, Result};
use crate::object::Object;
use crate::render::Style;

const SCALE: i32 = 2;

pub static FORMAT: Format = Format {
    name: "svg",
    extensions: &["svg"],
    decode: None,
    encode: Some(|object, style| {
        Ok((element(object, style)?.ok_or_else(|| Error::cannot_hold("svg", object))? + "\n")
            .into_bytes())
    }),
};

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// One `svg` element, which is a file by itself and may also stand in a page. `None` for what is no picture.
pub fn element(object: &Object, style: &Style) -> Result<Option<String>> {
    if let Object::Graph(graph) = object {
        return Ok(Drawing::of(graph, style)?.map(|drawing| drawing.svg()));
    }
    let Some(Scene { width, height, fills, strokes, labels }) = Scene::of(object, SCALE, style)?
    else {
        return Ok(None);
    };
    let (shown_width, shown_height) = (width / SCALE, height / SCALE);
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{shown_width}" height="{shown_height}" viewBox="0 0 {width} {height}">"#
        ),
        format!(r##"<rect width="{width}" height="{height}" fill="#fff"/>"##),
    ];
    for fill in fills {
        let outline = |Rectangle { x, y, width, height }: &Rectangle| {
            format!("M{x} {y}h{width}v{height}h-{width}z")
        };
        let path: String = fill.rectangles.iter().map(outline).collect();
        lines.push(format!(
            r#"<path fill="{}" fill-opacity="{}" d="{path}"/>"#,
            hex(fill.colour),
            fill.opacity
        ));
    }
    for alike in strokes.chunk_by(|a, b| a.colour == b.colour) {
        let line = |Stroke { ends: [(x, y), (to_x, to_y)], .. }: &Stroke| {
            format!("M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}")
        };
        let (colour, path) = (hex(alike[0].colour), alike.iter().map(line).collect::<String>());
        lines.push(format!(
            r#"<path stroke="{colour}" stroke-width="{SCALE}" stroke-linecap="round" d="{path}"/>"#
        ));
    }
    lines.push(format!(
        r#"<g font-family="sans-serif" font-size="{}" fill="{}">"#,
        12 * SCALE,
        hex(INK)
    ));
    for label in labels {
        let anchor = match label.anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let text = escaped(&label.text);
        lines.push(format!(
            r#"<text x="{}" y="{}" text-anchor="{anchor}">{text}</text>"#,
            label.x,
            label.y + 4 * SCALE
        ));
    }
    lines.push("</g></svg>".into());
    Ok(Some(lines.join("\n")))
}
