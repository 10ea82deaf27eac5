//! A few words on the size of a large object.

use crate::math::bitmap::Bitmap;
use crate::math::sound::Sound;
use crate::object::dataset::Dataset;
use crate::object::graph::Graph;

/// 1234567 as `1,234,567`.
pub fn grouped(count: usize) -> String {
    if count < 1_000 {
        count.to_string()
    } else {
        format!("{},{:03}", grouped(count / 1_000), count % 1_000)
    }
}

/// "weighted graph with 5 vertices and 6 edges".
pub fn heading(graph: &Graph) -> String {
    let count = |n: u128, one: &str, many: &str| format!("{n} {}", if n == 1 { one } else { many });
    let traits = [
        (graph.is_directed(), "directed "),
        (!graph.weights().is_unit(), "weighted "),
        (graph.colours().is_some(), "coloured "),
    ];
    let traits: String =
        traits.into_iter().filter_map(|(holds, word)| holds.then_some(word)).collect();
    let (vertices, edges) =
        (count(graph.order() as u128, "vertex", "vertices"), count(graph.size(), "edge", "edges"));
    format!("{traits}graph with {vertices} and {edges}")
}

/// "3 rows and 2 columns".
pub fn size(data: &Dataset) -> String {
    let counted = |count: usize, noun: &str| {
        format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
    };
    format!("{} and {}", counted(data.rows(), "row"), counted(data.columns().len(), "column"))
}

/// As in `480 x 640 x 3`.
pub fn shape(bitmap: &Bitmap, by: &str) -> String {
    Vec::from_iter(bitmap.shape().iter().map(|&length| grouped(length))).join(by)
}

/// As in `2 s at 44,100 Hz`, where a duration that is rounded says so.
pub fn outline(sound: &Sound) -> String {
    let (frames, rate) = (sound.frames() as u64, u64::from(sound.rate()));
    let length = match (1_000 * frames + rate / 2) / rate {
        _ if frames == 1 => "1 sample".into(),
        ..10 => format!("{} samples", grouped(sound.frames())),
        milliseconds => {
            let about = if (1_000 * frames).is_multiple_of(rate) { "" } else { "about " };
            format!("{about}{} s", milliseconds as f64 / 1e3)
        }
    };
    let channels = match sound.channels() {
        1 => String::new(),
        count => format!(" in {count} channels"),
    };
    format!("{length} at {} Hz{channels}", grouped(rate as usize))
}
