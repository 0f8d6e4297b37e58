//! A map's key, on as many lines above its frame as it needs.

use crate::draw::{SMALL_TEXT, Typeset};
use crate::{Drawing, Ink, Measure, Point, Rect};

const SWATCH: f64 = 10.0;
const LINE: f64 = 16.0;
/// From a swatch to its words, and from those to the next swatch.
const GAPS: [f64; 2] = [5.0, 9.0];

/// Inks, each with its depth.
type Swatches = Vec<(Ink, f64)>;

pub(super) struct Legend {
    /// Each entry's left end is measured from the middle of the first line.
    entries: Vec<(Point, Swatches, Typeset)>,
    indent: f64,
}

fn lead(swatches: &Swatches) -> f64 {
    if swatches.is_empty() { 0.0 } else { SWATCH * swatches.len() as f64 + GAPS[0] }
}

impl Legend {
    /// It gives up as much of its `indent` as will save it a line.
    pub fn new(entries: Vec<(Swatches, String)>, indent: f64, width: f64, measure: Measure) -> Self {
        let mut legend = Self { entries: Vec::new(), indent };
        let [mut x, mut y] = [0.0; 2];
        for (swatches, words) in entries {
            let label = Typeset::shrunk(&words, SMALL_TEXT, width - lead(&swatches), measure);
            let length = lead(&swatches) + label.size[0];
            if x + length > width {
                [x, y] = [0.0, y + LINE];
            }
            legend.indent = legend.indent.min(width - x - length);
            legend.entries.push(([x, y], swatches, label));
            x += length + GAPS[1];
        }
        legend
    }

    pub fn height(&self) -> f64 {
        22.0 + self.entries.last().map_or(0.0, |([_, y], ..)| *y)
    }

    pub fn draw(self, first_line: f64, drawing: &mut Drawing) {
        for ([x, y], swatches, label) in self.entries {
            let [x, y] = [self.indent + x, first_line + y];
            for (index, &(ink, depth)) in swatches.iter().enumerate() {
                let swatch = Rect::centred([x + SWATCH * (index as f64 + 0.5), y], [SWATCH; 2]);
                drawing.fill(swatch.corners(), ink, depth);
            }
            drawing.text(label, [x + lead(&swatches), y], 0.0, Ink::Muted);
        }
    }
}
