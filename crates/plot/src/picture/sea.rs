//! A pictogram of a fishery: boats for effort, and a creature for each unit of a stock.

use std::f64::consts::{PI, TAU};

use crate::mark::Style;
use crate::{Drawing, Ink, Point, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Creature {
    Speck,
    SmallFish,
    Fish,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Shoal {
    pub creature: Creature,
    pub ink: Ink,
    /// A fraction is drawn as one more, fading in.
    pub count: f64,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Sea {
    pub boats: f64,
    pub shoals: Vec<Shoal>,
}

/// The index and opacity of each of `count` things, up to `most`.
fn counted(count: f64, most: f64) -> impl Iterator<Item = (f64, f64)> {
    (0..count.min(most).ceil() as u32).map(f64::from).map(move |index| (index, (count - index).min(1.0)))
}

impl Sea {
    pub(crate) fn lay_out(&self, size @ [width, height]: Point) -> Drawing {
        let mut drawing = Drawing::new(size, Rect::sized(size));
        let zoom = (width * height / 130_000.0).sqrt().clamp(0.55, 1.25);
        let wave = |x: f64| 44.0 * zoom + 2.0 * zoom * (TAU * x / (58.0 * zoom)).sin();
        let surface: Vec<Point> =
            (0..=160).map(|step| width * f64::from(step) / 160.0).map(|x| [x, wave(x)]).collect();
        drawing.fill(
            surface.iter().copied().chain([[width, height], [0.0, height]]).collect(),
            Ink::Blue,
            0.08,
        );
        drawing.line(surface, Style::new(Ink::Blue, 1.25).faded(0.55));

        const BERTHS: f64 = 11.0;
        for (index, opacity) in counted(self.boats, BERTHS) {
            let x = width * ((5.0 + 4.0 * index) % BERTHS + 0.5) / BERTHS;
            boat([x, 43.0 * zoom], zoom.min(width / BERTHS / 40.0), opacity, &mut drawing);
        }
        let top = 66.0 * zoom;
        let margin = 24.0 * zoom;
        for (layer, shoal) in self.shoals.iter().enumerate() {
            let (shallowest, deepest, length) = match shoal.creature {
                Creature::Speck => (-0.04, 0.62, 0.0),
                Creature::SmallFish => (0.03, 0.5, 17.0),
                Creature::Fish => (if self.shoals.len() > 1 { 0.42 } else { 0.04 }, 0.93, 36.0),
            };
            for (index, opacity) in counted(shoal.count, 400.0) {
                // Steps by powers of the plastic number spread any count evenly, and earlier creatures stay put.
                let [u, v] = [0.754_877_666, 0.569_840_291]
                    .map(|step| (0.5 + (index + 7.3 * layer as f64) * step).fract());
                let sway = 5.0 * zoom * (12.9 * index).sin();
                // A small shoal would stand in columns without this shear.
                let u = (u + 0.37 * v).fract();
                let depth = shallowest + v * (deepest - shallowest);
                let at = [
                    margin + u * (width - 2.0 * margin) + sway * 0.6,
                    top + depth * (height - top) + sway * 0.5,
                ];
                if shoal.creature == Creature::Speck {
                    drawing.circle(
                        at,
                        zoom * (1.9 + 0.5 * (3.1 * index).sin()),
                        Style::new(shoal.ink, 0.0).faded(0.6 * opacity),
                    );
                } else {
                    let heading = if (7.7 * index).sin() > -0.5 { 1.0 } else { -1.0 };
                    fish(
                        at,
                        heading * zoom * length * (1.0 + 0.12 * (5.3 * index).sin()),
                        shoal.ink,
                        opacity,
                        &mut drawing,
                    );
                }
            }
        }
        drawing
    }
}

fn boat([x, y]: Point, zoom: f64, opacity: f64, drawing: &mut Drawing) {
    let parts: [&[Point]; 3] = [
        &[[-17.0, -7.0], [8.0, -7.0], [18.0, -10.0], [12.0, 3.0], [-14.0, 3.0]],
        &[[-12.0, -8.5], [-12.0, -17.0], [-3.0, -17.0], [0.0, -8.5]],
        &[[3.5, -8.0], [3.5, -29.0], [5.0, -29.0], [12.0, -26.0], [5.0, -23.0], [5.0, -8.0]],
    ];
    for part in parts {
        drawing.fill(
            part.iter().map(|[dx, dy]| [x + zoom * dx, y + zoom * dy]).collect(),
            Ink::Orange,
            opacity,
        );
    }
}

/// A negative length faces left.
fn fish([x, y]: Point, length: f64, ink: Ink, opacity: f64, drawing: &mut Drawing) {
    let back = (0..=12)
        .map(|step| f64::from(step) / 12.0)
        .map(|s| [0.5 - 0.78 * s, 0.16 * (PI * s.powf(0.72)).sin() + 0.03 * s]);
    let upper: Vec<Point> = back.chain([[-0.5, 0.16], [-0.43, 0.0]]).collect();
    let outline = upper.iter().copied().chain(upper.iter().rev().map(|&[u, v]| [u, -v]));
    drawing.fill(outline.map(|[u, v]| [x + length * u, y + length * v]).collect(), ink, 0.92 * opacity);
    let eye = [x + 0.35 * length, y - 0.025 * length.abs()];
    drawing.circle(eye, 0.03 * length.abs(), Style::new(Ink::Paper, 0.0).faded(opacity));
}
