//! The distances that TSPLIB defines. Its published optima rest on every rounding here, in double precision.

use crate::math::graph::layout::Point;

/// The third is 0 in the plane.
pub type Coordinates = [f64; 3];

#[derive(Clone, Copy)]
pub enum Metric {
    Euclidean,
    Ceiling,
    Manhattan,
    Maximum,
    PseudoEuclidean,
    /// Latitude and longitude, each as degrees with the minutes after the point.
    Geographic,
    /// The time that three motors with these speeds take to turn a crystal.
    Crystal([f64; 3]),
}

impl Metric {
    /// With the number of coordinates that it takes.
    pub fn named(name: &str) -> Option<(Self, usize)> {
        let metric = match name {
            "EUC_2D" | "EUC_3D" => Self::Euclidean,
            "CEIL_2D" => Self::Ceiling,
            "MAN_2D" | "MAN_3D" => Self::Manhattan,
            "MAX_2D" | "MAX_3D" => Self::Maximum,
            "ATT" => Self::PseudoEuclidean,
            "GEO" => Self::Geographic,
            "XRAY1" => return Some((Self::Crystal([1.0, 1.0, 1.0]), 3)),
            "XRAY2" => return Some((Self::Crystal([1.25, 1.5, 1.15]), 3)),
            _ => return None,
        };
        Some((metric, if name.ends_with("3D") { 3 } else { 2 }))
    }

    /// `None` if it is too large to be exact.
    pub fn distance(self, a: Coordinates, b: Coordinates) -> Option<i64> {
        let [x, y, z] = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let square = x * x + y * y + z * z;
        let distance = match self {
            Self::Euclidean => square.sqrt() + 0.5,
            Self::Ceiling => square.sqrt().ceil(),
            Self::Manhattan => x + y + z + 0.5,
            Self::Maximum => x.max(y).max(z) + 0.5,
            Self::PseudoEuclidean => (square / 10.0).sqrt().ceil(),
            Self::Geographic => kilometres(a, b) + 1.0,
            Self::Crystal([phi, chi, theta]) => {
                100.0 * (x.min((x - 360.0).abs()) / phi).max(y / chi).max(z / theta) + 0.5
            }
        };
        (distance < 1e15).then_some(distance as i64)
    }

    /// Where a city is drawn, with north at the top.
    pub fn on_map(self, [x, y, _]: Coordinates) -> Point {
        if matches!(self, Self::Geographic) { (y, -x) } else { (x, -y) }
    }
}

#[expect(clippy::approx_constant, reason = "the format prescribes these digits")]
fn kilometres(a: Coordinates, b: Coordinates) -> f64 {
    let radians = |angle: f64| 3.141592 * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
    let (a, b) = (a.map(radians), b.map(radians));
    let [across, apart, together] = [a[1] - b[1], a[0] - b[0], a[0] + b[0]].map(f64::cos);
    6378.388 * (0.5 * ((1.0 + across) * apart - (1.0 - across) * together)).clamp(-1.0, 1.0).acos()
}
