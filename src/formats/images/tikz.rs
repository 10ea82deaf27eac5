//! A picture for LaTeX documents.

use super::scene::{Anchor, Rectangle, Scene};
use crate::math::Result;
use crate::object::plot::Plot;
use crate::render::Style;

/// TeX's memory holds a path of only so many rectangles with ease.
const RECTANGLES_A_PATH: usize = 100;

/// A `tikzpicture`. `escaped` turns a label into LaTeX that shows it as it is.
pub fn picture(plot: &Plot, style: &Style, escaped: fn(&str) -> String) -> Result<String> {
    let Scene { fills, labels, .. } = Scene::of(plot, 1, style)?;
    let mut lines = vec![r"\begin{tikzpicture}[x=0.55pt, y=-0.55pt, font=\scriptsize, inner sep=0pt]".to_string()];
    for fill in fills {
        let [red, green, blue] = fill.colour;
        lines.push(format!(r"\definecolor{{plot}}{{RGB}}{{{red},{green},{blue}}}"));
        for part in fill.rectangles.chunks(RECTANGLES_A_PATH) {
            let outline = |Rectangle { x, y, width, height }: &Rectangle| {
                format!("({x},{y})rectangle({},{})", x + width, y + height)
            };
            let path: String = part.iter().map(outline).collect();
            lines.push(format!(r"\fill[plot, fill opacity={}] {path};", fill.opacity));
        }
    }
    for label in labels {
        let anchor = match label.anchor {
            Anchor::Start => "west",
            Anchor::Middle => "center",
            Anchor::End => "east",
        };
        lines.push(format!(r"\node[anchor={anchor}] at ({},{}) {{{}}};", label.x, label.y, escaped(&label.text)));
    }
    lines.push(r"\end{tikzpicture}".into());
    Ok(lines.join("\n"))
}
