//! A heat map: a value at each node of a square grid that spans a chart.

use super::legend::Legend;
use crate::{Ink, Measure, Point, Raster, number};

/// How strong the deepest tint is. Lines and labels must still read on it.
const DEEPEST: f64 = 0.62;
const CLASS_TINT: f64 = 0.24;

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Key {
    /// One ink, deepening from `min` to `max`.
    Ramp { min: f64, max: f64, ink: Ink },
    /// The values are indices into these. One with no name is left out of the legend.
    Classes(Vec<(String, Ink)>),
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Field {
    pub name: String,
    /// Nodes along each axis, the ends included.
    pub side: usize,
    /// Row by row from the bottom. NaN is left blank.
    pub values: Vec<f64>,
    pub key: Key,
}

impl Field {
    fn tint(&self, value: f64) -> (Ink, f64) {
        match &self.key {
            _ if value.is_nan() => (Ink::Paper, 0.0),
            Key::Ramp { min, max, ink } => (*ink, DEEPEST * ((value - min) / (max - min)).clamp(0.0, 1.0)),
            Key::Classes(classes) => (classes[value as usize].1, CLASS_TINT),
        }
    }

    /// The value at shares of the two axes, between the four nearest nodes.
    pub fn at(&self, shares: Point) -> f64 {
        let [x, y] = shares.map(|share| share.clamp(0.0, 1.0) * (self.side - 1) as f64);
        let [column, row] = [x, y].map(|place| (place as usize).min(self.side - 2));
        let along = |row: usize| {
            let [a, b] = [0, 1].map(|step| self.values[row * self.side + column + step]);
            a + (b - a) * (x - column as f64)
        };
        along(row) + (along(row + 1) - along(row)) * (y - row as f64)
    }

    pub(crate) fn read(&self, shares: Point) -> (Ink, String, Option<f64>) {
        let [column, row] =
            shares.map(|share| (share.clamp(0.0, 1.0) * (self.side - 1) as f64).round() as usize);
        let nearest = self.values[row * self.side + column];
        match &self.key {
            _ if nearest.is_nan() => (Ink::Muted, format!("no {} here", self.name), None),
            Key::Ramp { ink, .. } => (
                *ink,
                self.name.clone(),
                Some(self.at(shares)).filter(|value| value.is_finite()).or(Some(nearest)),
            ),
            Key::Classes(classes) => (Ink::Text, classes[nearest as usize].0.clone(), None),
        }
    }

    pub(crate) fn raster(&self) -> Raster {
        let mut tints = vec![(Ink::Paper, 0); self.values.len()];
        // In a map of classes, nearly every node is like the one before it.
        let mut last = (f64::NAN, (Ink::Paper, 0));
        for (row, values) in tints.chunks_mut(self.side).zip(self.values.chunks(self.side).rev()) {
            for column in 0..values.len() {
                if values[column] != last.0 {
                    let (ink, depth) = self.tint(values[column]);
                    last = (values[column], (ink, (255.0 * depth) as u8));
                }
                row[column] = last.1;
            }
        }
        Raster { size: [self.side; 2], tints: tints.into() }
    }

    pub(super) fn legend(&self, indent: f64, width: f64, measure: Measure) -> Legend {
        let entries = match &self.key {
            Key::Ramp { min, max, ink } => vec![
                (Vec::new(), format!("{}: {}", self.name, number(*min, 3))),
                ((1..=8).map(|step| (*ink, DEEPEST * f64::from(step) / 8.0)).collect(), number(*max, 3)),
            ],
            Key::Classes(classes) => classes
                .iter()
                .filter(|class| !class.0.is_empty())
                .map(|(name, ink)| (vec![(*ink, 1.5 * CLASS_TINT)], name.clone()))
                .collect(),
        };
        Legend::new(entries, indent, width, measure)
    }
}
