//! Puts labels beside their marks, clear of each other and, where possible, of the lines.

use super::{Callout, Drawing, Measure, Rect, Shape, TEXT, Typeset, between, distance};
use crate::mark::Style;
use crate::{Ink, Point};

const CELL: f64 = 3.0;
/// A label this near a point is read as that point's.
const CLAIM: f64 = 12.0;
/// Points this near each other are seen as one, which may have several labels.
const SAME_PLACE: f64 = 4.5;

/// Where a label may sit relative to its anchor, best first.
const SIDES: [Point; 8] =
    [[0.0, -1.0], [1.0, -1.0], [-1.0, -1.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, 0.0]];

pub(super) struct LabelRequest<'a> {
    pub words: &'a str,
    /// Its mark, if that is a point.
    pub point: Option<Point>,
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
    /// Those without a label, and those with one.
    points: [Vec<Point>; 2],
}

impl Placer {
    pub fn new(drawing: &Drawing, bounds: Rect) -> Self {
        let [columns, rows] = drawing.size.map(|length| (length / CELL) as usize + 1);
        let taken = drawing.label_boxes();
        Self { bounds, columns, inked: vec![0.0; columns * rows], taken, points: Default::default() }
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

    pub fn avoid_point(&mut self, at: Point, is_labelled: bool) {
        self.taken.push(Rect::centred(at, [11.0, 11.0]));
        self.points[usize::from(is_labelled)].push(at);
    }

    fn ink_under(&self, rect: Rect) -> f64 {
        let cells = |from: f64, to: f64| (from / CELL) as usize..=(to / CELL) as usize;
        let row = |row: usize| {
            cells(rect.left, rect.right).filter_map(move |column| self.inked.get(row * self.columns + column))
        };
        f64::from(cells(rect.top, rect.bottom).flat_map(row).sum::<f32>())
    }

    /// The best free place for a label of this size, and the anchor that it needs a leader to, if any.
    fn search(&self, request: &LabelRequest, [width, height]: Point) -> Option<(Rect, Option<Point>)> {
        const LEADERS: [f64; 6] = [0.0, 10.0, 18.0, 30.0, 46.0, 70.0];
        const CROSSING: f64 = 25.0;
        // Enough to make a short leader worth drawing.
        const BY_A_BARE_POINT: f64 = 7.0;
        let [bare, labelled] = &self.points;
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
                if !self.bounds.encloses(rect)
                    || self.taken.iter().any(|other| other.overlaps(rect))
                    || seems_to_name(rect, labelled, request.point)
                {
                    continue;
                }
                let crossings = (2..(gap / 5.0) as usize).filter(|&step| {
                    let on_leader = between(anchor, nearest(rect, anchor), 5.0 * step as f64 / gap);
                    self.taken.iter().any(|other| other.contains(on_leader))
                });
                let doubt = if seems_to_name(rect, bare, request.point) { BY_A_BARE_POINT } else { 0.0 };
                let cost = preference + self.ink_under(rect) + doubt + CROSSING * crossings.count() as f64;
                if best.is_none_or(|(least, ..)| cost < least) {
                    best = Some((cost, rect, (leader > 0.0).then_some(anchor)));
                }
            }
        }
        best.map(|(_, rect, leader)| (rect, leader))
    }

    /// A label with no free place is tried smaller, then on two lines, and then left out. The read-out
    /// still names its mark.
    pub fn place(&mut self, request: LabelRequest, drawing: &mut Drawing, measure: Measure) {
        let full = Typeset::new(request.words, TEXT, measure);
        let width = full.size[0];
        let narrower = [0.89, 0.65]
            .into_iter()
            .map(|share| Typeset::fitted(request.words, TEXT, share * width, measure));
        let legible = narrower.filter(|label| label.size[1] > 0.95 * TEXT);
        let found = std::iter::once(full)
            .chain(legible)
            .find_map(|label| Some((self.search(&request, label.size)?, label)));
        if request.gap.is_some() {
            let place = found.as_ref().map(|((rect, _), _)| *rect);
            drawing.callouts.push(Callout { words: request.words.into(), point: request.point, place });
        }
        let Some(((rect, leader), label)) = found else { return };
        if request.gap.is_some() && self.ink_under(rect) > 1.0 {
            drawing.fill(rect.corners(), Ink::Paper, 0.75);
        }
        if let Some(anchor) = leader {
            let end = nearest(rect, anchor);
            let start = between(anchor, end, request.gap.unwrap_or(0.0) / distance(anchor, end));
            drawing.line(vec![start, end], Style::new(request.ink, 0.75));
            self.avoid_line(&[start, end], Style::new(request.ink, 8.0));
        }
        // Labels side by side need more than a space between them.
        self.taken.push(Rect { left: rect.left - 6.0, right: rect.right + 6.0, ..rect }.grown(2.0));
        drawing.shapes.push(Shape::Text(rect, label.runs, request.ink));
    }
}

/// Whether a label would be read as the name of one of `points`, other than its `own`.
fn seems_to_name(label: Rect, points: &[Point], own: Option<Point>) -> bool {
    let is_own = |point: Point| own.is_some_and(|own| distance(own, point) < SAME_PLACE);
    points.iter().any(|&point| label.distance_to(point) < CLAIM && !is_own(point))
}

/// Where a leader from a point meets a label.
fn nearest(label: Rect, [x, y]: Point) -> Point {
    [x.clamp(label.left - 1.0, label.right + 1.0), y.clamp(label.top, label.bottom)]
}
