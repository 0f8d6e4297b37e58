//! Puts labels beside their marks, clear of each other and, where possible, of the lines.

use super::{Drawing, Rect, Shape, Typeset, between, distance};
use crate::mark::Style;
use crate::{Ink, Point};

const CELL: f64 = 3.0;

/// Where a label may sit relative to its anchor, best first.
const SIDES: [Point; 8] =
    [[0.0, -1.0], [1.0, -1.0], [-1.0, -1.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, 0.0]];

pub(super) struct Request {
    pub label: Typeset,
    pub ink: Ink,
    /// Points that the label could stand beside, best first.
    pub anchors: Vec<Point>,
    /// The distance to keep from the anchor. `None` centres the label on it.
    pub gap: Option<f64>,
}

pub(super) struct Placer {
    bounds: Rect,
    columns: usize,
    /// How much it matters that a label covers each cell.
    inked: Vec<f32>,
    taken: Vec<Rect>,
}

impl Placer {
    pub fn new(drawing: &Drawing, bounds: Rect) -> Self {
        let [columns, rows] = drawing.size.map(|length| (length / CELL) as usize + 1);
        let taken = drawing.labels().into_iter().map(|(rect, _)| rect).collect();
        Self { bounds, columns, inked: vec![0.0; columns * rows], taken }
    }

    pub fn avoid_line(&mut self, points: &[Point], style: Style) {
        let weight = (style.opacity * style.width / 2.0) as f32;
        for pair in points.windows(2) {
            let steps = (distance(pair[0], pair[1]) / CELL) as usize + 1;
            for step in 0..steps {
                let [x, y] = between(pair[0], pair[1], step as f64 / steps as f64);
                if let Some(cell) =
                    self.inked.get_mut((y / CELL) as usize * self.columns + (x / CELL) as usize)
                {
                    *cell = cell.max(weight);
                }
            }
        }
    }

    pub fn avoid_point(&mut self, at: Point) {
        self.taken.push(Rect::centred(at, [10.0, 10.0]));
    }

    fn ink_under(&self, rect: Rect) -> f64 {
        let cells = |from: f64, to: f64| (from / CELL) as usize..=(to / CELL) as usize;
        let row = |row: usize| {
            cells(rect.left, rect.right).filter_map(move |column| self.inked.get(row * self.columns + column))
        };
        f64::from(cells(rect.top, rect.bottom).flat_map(row).sum::<f32>())
    }

    /// A label with no free place at all is left out; the read-out still names its mark.
    pub fn place(&mut self, request: Request, drawing: &mut Drawing) {
        const LEADERS: [f64; 5] = [0.0, 12.0, 26.0, 46.0, 70.0];
        let [width, height] = request.label.size;
        let mut best: Option<(f64, Rect, Option<Point>)> = None;
        for (rank, &anchor) in request.anchors.iter().enumerate() {
            let sides = if request.gap.is_some() { &SIDES[..] } else { &[[0.0, 0.0]] };
            for (leader, (order, &[dx, dy])) in
                LEADERS.iter().flat_map(|l| sides.iter().enumerate().map(move |s| (*l, s)))
            {
                let preference = 0.5 * rank as f64 + 0.15 * order as f64 + 0.45 * leader;
                if best.is_some_and(|(cost, ..)| cost <= preference) {
                    continue;
                }
                let gap = (request.gap.unwrap_or(0.0) + leader) * if dx * dy == 0.0 { 1.0 } else { 0.75 };
                let centre = [anchor[0] + dx * (gap + width / 2.0), anchor[1] + dy * (gap + height / 2.0)];
                let rect = Rect::centred(centre, [width, height]);
                if !self.bounds.encloses(rect) || self.taken.iter().any(|other| other.overlaps(rect)) {
                    continue;
                }
                let cost = preference + self.ink_under(rect);
                if best.is_none_or(|(least, ..)| cost < least) {
                    best = Some((cost, rect, (leader > 0.0).then_some(anchor)));
                }
            }
        }
        let Some((_, rect, leader)) = best else { return };
        if let Some([x, y]) = leader {
            let end = [x.clamp(rect.left - 1.0, rect.right + 1.0), y.clamp(rect.top, rect.bottom)];
            let start = between([x, y], end, request.gap.unwrap_or(0.0) / distance([x, y], end));
            drawing.line(vec![start, end], Style::new(request.ink, 0.75));
        }
        if request.gap.is_some() && self.ink_under(rect) > 1.0 {
            drawing.fill(rect.corners(), Ink::Paper, 0.75);
        }
        self.taken.push(rect.grown(2.0));
        drawing.shapes.push(Shape::Text(rect, request.label.runs, request.ink));
    }
}
