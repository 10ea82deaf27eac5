//! A graph as lines and labels in a box, which TikZ and SVG both draw.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use crate::formats::{Result, markup};
use crate::object::Object;
use crate::object::graph::Graph;
use crate::render::{self, Style};

/// The side of the box, in points.
const SIDE: f64 = 240.0;
const MARGIN: f64 = 28.0;
const RADIUS: f64 = 10.0;
/// How far the control point of a bent edge lies aside, as a share of its length.
const BEND: f64 = 0.18;
const FILLS: [&str; 6] = ["cfe3f7", "fbd9b5", "cdebc5", "f3c6e0", "fff2ae", "d9d2f0"];
const MARK: &str = "d62728";

struct Vertex {
    at: (f64, f64),
    label: String,
    fill: &'static str,
    is_marked: bool,
}

impl Vertex {
    /// Half the width of the rounded box that holds the label.
    fn reach(&self) -> f64 {
        RADIUS.max(4.0 + 3.4 * self.label.width() as f64)
    }
}

/// Widens the picture until labels that are level no longer overlap, within reason.
fn spread(vertices: &mut [Vertex]) {
    let pairs =
        vertices.iter().enumerate().flat_map(|(v, a)| vertices[..v].iter().map(move |b| (a, b)));
    let level = pairs.filter(|(a, b)| {
        (a.at.1 - b.at.1).abs() < 2.0 * RADIUS && a.reach().max(b.reach()) > RADIUS
    });
    let needed =
        level.map(|(a, b)| (a.reach() + b.reach() + 3.0 * RADIUS) / (a.at.0 - b.at.0).abs());
    let stretch = needed.fold(1.0, f64::max).min(3.0);
    let left = vertices
        .iter()
        .map(|vertex| vertex.at.0 * stretch - vertex.reach() + RADIUS)
        .fold(0.0, f64::min);
    vertices.iter_mut().for_each(|vertex| vertex.at.0 = vertex.at.0 * stretch - left);
}

struct Link {
    ends: (usize, usize),
    /// Whether the opposite edge is there too, so that each bends to its left.
    is_bent: bool,
    weight: Option<String>,
    is_marked: bool,
}

pub struct Drawing {
    vertices: Vec<Vertex>,
    links: Vec<Link>,
    is_directed: bool,
}

impl Drawing {
    /// `None` for a graph that is too large to draw.
    pub fn of(graph: &Graph, style: &Style) -> Result<Option<Self>> {
        if !graph.is_drawable() {
            return Ok(None);
        }
        let (points, marks) = (graph.positions()?, &graph.drawing);
        let span = |part: fn(&(f64, f64)) -> f64| {
            points.iter().map(part).fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| {
                (low.min(x), high.max(x))
            })
        };
        let ((left, right), (top, bottom)) = (span(|point| point.0), span(|point| point.1));
        let scale = SIDE / (right - left).max(bottom - top).max(1e-9);
        let text = |object: Object| {
            object.as_text().map_or_else(|| render::brief(&object, style), ToString::to_string)
        };
        let mut palette: Vec<&Object> = graph.colours().unwrap_or_default().iter().collect();
        palette.sort();
        palette.dedup();
        let vertex = |(v, (x, y)): (usize, &(f64, f64))| Vertex {
            at: ((x - left) * scale, (y - top) * scale),
            label: text(graph.label(v)),
            fill: graph
                .colours()
                .and_then(|colours| palette.binary_search(&&colours[v]).ok())
                .map_or("ffffff", |place| FILLS[place % FILLS.len()]),
            is_marked: marks.marked_vertices.contains(&v),
        };
        let link = |(number, ends @ (u, v))| Link {
            ends,
            is_bent: graph.is_directed() && u != v && graph.weight_between(v, u).is_some(),
            weight: (!graph.weights().is_unit()).then(|| text(graph.weights().get(number))),
            is_marked: marks.marked_edges.contains(&ends),
        };
        let mut vertices: Vec<Vertex> = points.iter().enumerate().map(vertex).collect();
        spread(&mut vertices);
        let links = graph.edges().enumerate().map(link).collect();
        Ok(Some(Self { vertices, links, is_directed: graph.is_directed() }))
    }

    pub fn tikz(&self, escaped: fn(&str) -> String) -> String {
        let colour = |hex: &str| {
            let part = |at: usize| u8::from_str_radix(&hex[at..at + 2], 16).unwrap_or(0);
            format!("{{rgb,255:red,{};green,{};blue,{}}}", part(0), part(2), part(4))
        };
        let stroke = |is_marked| {
            if is_marked { format!("draw={}, very thick", colour(MARK)) } else { "draw".into() }
        };
        let mut lines =
            vec![r"\begin{tikzpicture}[x=0.8pt, y=-0.8pt, font=\footnotesize]".to_string()];
        for (v, Vertex { at: (x, y), label, fill, is_marked }) in self.vertices.iter().enumerate() {
            let options = format!(
                "rounded corners=7pt, minimum size=15pt, inner sep=2pt, fill={}, {}",
                colour(fill),
                stroke(*is_marked)
            );
            lines.push(format!(
                r"\node[{options}] (v{v}) at ({x:.1}, {y:.1}) {{{}}};",
                escaped(label)
            ));
        }
        for Link { ends: (u, v), is_bent, weight, is_marked } in &self.links {
            let label = weight
                .as_ref()
                .map(|weight| format!(" node[fill=white, inner sep=1pt] {{{}}}", escaped(weight)))
                .unwrap_or_default();
            let (arrow, shape) = (
                if self.is_directed { ", -latex" } else { "" },
                if u == v {
                    "[out=60, in=120, looseness=8]"
                } else if *is_bent {
                    "[bend left=20]"
                } else {
                    ""
                },
            );
            lines.push(format!(
                r"\path[{}{arrow}] (v{u}) to{shape}{label} (v{v});",
                stroke(*is_marked)
            ));
        }
        lines.push(r"\end{tikzpicture}".into());
        lines.join("\n")
    }

    pub fn svg(&self) -> String {
        let extent = |part: fn(&Vertex) -> f64| {
            self.vertices.iter().map(part).fold(0.0, f64::max) + 2.0 * MARGIN
        };
        let (width, height) =
            (extent(|vertex| vertex.at.0 + vertex.reach() - RADIUS), extent(|vertex| vertex.at.1));
        let stroke = |is_marked| {
            if is_marked {
                format!("stroke=\"#{MARK}\" stroke-width=\"3\"")
            } else {
                "stroke=\"#555\"".into()
            }
        };
        let label = |(x, y): (f64, f64), text: &str| {
            format!("<text x=\"{x:.1}\" y=\"{:.1}\">{}</text>", y + 4.0, markup::escaped(text))
        };
        let (mut shapes, mut labels) = (String::new(), String::new());
        for Link { ends: (u, v), is_bent, weight, is_marked } in &self.links {
            let ((x, y), (far_x, far_y)) = (self.vertices[*u].at, self.vertices[*v].at);
            // The control point of the curve, which a straight edge has in its middle.
            let bulge = if *is_bent { BEND } else { 0.0 };
            let (via_x, via_y) =
                ((x + far_x) / 2.0 + bulge * (far_y - y), (y + far_y) / 2.0 - bulge * (far_x - x));
            let length = (far_x - via_x).hypot(far_y - via_y).max(1e-9);
            let (dx, dy) = ((far_x - via_x) / length, (far_y - via_y) / length);
            let path = match (u == v, self.is_directed) {
                (true, _) => format!("M{x:.1} {y:.1}c-25 -35 25 -35 0 0"),
                (_, false) => format!("M{x:.1} {y:.1}L{far_x:.1} {far_y:.1}"),
                (_, true) => {
                    let back = (self.vertices[*v].reach() - RADIUS + RADIUS * dx.abs())
                        / dx.abs().max(1e-9);
                    let back = back.min(RADIUS / dy.abs().max(1e-9));
                    let (tip_x, tip_y) = (far_x - back * dx, far_y - back * dy);
                    let barb = |side: f64| {
                        format!(
                            "M{tip_x:.1} {tip_y:.1}l{:.1} {:.1}",
                            -8.0 * dx + side * dy,
                            -8.0 * dy - side * dx
                        )
                    };
                    let way =
                        if *is_bent { format!("Q{via_x:.1} {via_y:.1} ") } else { "L".into() };
                    format!("M{x:.1} {y:.1}{way}{tip_x:.1} {tip_y:.1}{}{}", barb(3.5), barb(-3.5))
                }
            };
            // Writing to a string cannot fail.
            let _ = write!(shapes, "<path d=\"{path}\" fill=\"none\" {}/>", stroke(*is_marked));
            labels.extend(weight.iter().map(|weight| {
                label(
                    (
                        x + 0.55 * (far_x - x) + bulge / 2.0 * (far_y - y),
                        y + 0.55 * (far_y - y)
                            - bulge / 2.0 * (far_x - x)
                            - if u == v { 30.0 } else { 0.0 },
                    ),
                    weight,
                )
            }));
        }
        for vertex @ Vertex { at: (x, y), label: text, fill, is_marked } in &self.vertices {
            let (left, top, width, height) =
                (x - vertex.reach(), y - RADIUS, 2.0 * vertex.reach(), 2.0 * RADIUS);
            let _ = write!(
                shapes,
                "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height}\" rx=\"{RADIUS}\" fill=\"#{fill}\" {}/>",
                stroke(*is_marked)
            );
            labels += &label((*x, *y), text);
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"-{MARGIN} -{MARGIN} {width:.0} {height:.0}\">{shapes}\
             <g font-size=\"11\" font-family=\"sans-serif\" text-anchor=\"middle\" stroke=\"#fff\" stroke-width=\"2\" paint-order=\"stroke\">{labels}</g></svg>"
        )
    }
}
