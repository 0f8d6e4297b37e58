//! A picture laid out in pixels, ready for any backend.

mod clip;
mod labels;
pub(crate) mod marks;
pub(crate) mod raster;
pub(crate) mod render;
pub(crate) mod svg;
pub(crate) mod ticks;

use crate::mark::Style;
use crate::markup::{Piece, pieces};
use crate::{Ink, Point, Raster};

/// The size of labels, in pixels.
pub(crate) const TEXT: f64 = 14.0;
pub(crate) const SMALL_TEXT: f64 = 12.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Font {
    pub size: f64,
    /// Italic, in the face of the book's equations.
    pub symbol: bool,
}

impl Font {
    pub fn family(self) -> &'static str {
        if self.symbol { "'Bionomic Symbol', serif" } else { "'Bionomic Sans', 'Bionomic Math', sans-serif" }
    }
}

/// The width of a run of text, in pixels.
pub type Measure<'a> = &'a dyn Fn(&str, Font) -> f64;

/// A [`Measure`] for where no font is at hand.
pub fn estimate_width(text: &str, font: Font) -> f64 {
    let advance = |character: char| match character {
        ' ' | '.' | ',' | ':' | 'i' | 'l' | 'j' => 0.26,
        'f' | 't' | 'r' | '(' | ')' | '/' => 0.36,
        'm' | 'w' | 'M' | 'W' => 0.8,
        _ if character.is_uppercase() => 0.62,
        _ => 0.53,
    };
    font.size * text.chars().map(advance).sum::<f64>()
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub(crate) fn centred([x, y]: Point, [width, height]: Point) -> Self {
        Self {
            left: x - width / 2.0,
            top: y - height / 2.0,
            right: x + width / 2.0,
            bottom: y + height / 2.0,
        }
    }

    pub(crate) fn sized([right, bottom]: Point) -> Self {
        Self { left: 0.0, top: 0.0, right, bottom }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Point {
        [(self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0]
    }

    pub fn grown(self, by: f64) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    pub fn contains(self, [x, y]: Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    pub fn encloses(self, other: Self) -> bool {
        self.contains([other.left, other.top]) && self.contains([other.right, other.bottom])
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    /// How far a point lies outside.
    pub fn distance_to(self, at @ [x, y]: Point) -> f64 {
        distance(at, [x.max(self.left).min(self.right), y.max(self.top).min(self.bottom)])
    }

    pub(crate) fn corners(self) -> Vec<Point> {
        vec![
            [self.left, self.top],
            [self.right, self.top],
            [self.right, self.bottom],
            [self.left, self.bottom],
        ]
    }
}

/// Text in one font, offset from the middle of its label's left edge.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TextRun {
    pub text: String,
    pub font: Font,
    pub offset: Point,
}

/// A label that has been measured and not yet placed.
#[derive(Clone, Debug)]
pub(crate) struct Typeset {
    pub runs: Vec<TextRun>,
    pub size: Point,
}

impl Typeset {
    pub fn new(markup: &str, size: f64, measure: Measure) -> Self {
        let mut runs = Vec::new();
        let mut x = 0.0;
        let mut add = |text: &str, font: Font, drop: f64| {
            if !text.trim().is_empty() {
                runs.push(TextRun { text: text.into(), font, offset: [x, drop] });
            }
            x += measure(text, font) + if font.symbol { 0.05 * size } else { 0.0 };
        };
        for piece in pieces(markup) {
            match piece {
                Piece::Words(text) | Piece::Signs(text) => {
                    add(&text.replace('\'', "’"), Font { size, symbol: false }, 0.0)
                }
                Piece::Symbol { letter, subscript } => {
                    add(letter, Font { size: 1.1 * size, symbol: true }, -0.03 * size);
                    add(subscript, Font { size: 0.74 * size, symbol: false }, 0.25 * size);
                }
            }
        }
        Self { runs, size: [x, 1.1 * size] }
    }

    /// On one line, made smaller if it would be wider than `room`.
    pub fn shrunk(markup: &str, size: f64, room: f64, measure: Measure) -> Self {
        let label = Self::new(markup, size, measure);
        if label.size[0] <= room {
            label
        } else {
            Self::new(markup, size * (room - 0.5) / label.size[0], measure)
        }
    }

    /// No wider than `room`: a little smaller if that is enough, and else on two lines.
    pub fn fitted(markup: &str, size: f64, room: f64, measure: Measure) -> Self {
        const LEAST_SCALE: f64 = 0.88;
        let line = Self::shrunk(markup, size, room, measure);
        if line.size[1] >= 1.1 * size * LEAST_SCALE {
            return line;
        }
        let is_in_words = |at: &usize| markup[..*at].matches('$').count().is_multiple_of(2);
        let spaces = markup.match_indices(' ').map(|(at, _)| at).filter(is_in_words);
        let Some(at) = spaces.min_by_key(|at| at.abs_diff(markup.len() / 2)) else { return line };
        let [upper, lower] = [&markup[..at], &markup[at + 1..]]
            .map(|half| Self::shrunk(half, size * LEAST_SCALE, room, measure));
        let size = [upper.size[0].max(lower.size[0]), upper.size[1] + lower.size[1]];
        let mut runs = Vec::new();
        for (drop, line) in [(-lower.size[1] / 2.0, upper.runs), (upper.size[1] / 2.0, lower.runs)] {
            runs.extend(
                line.into_iter().map(|run| TextRun { offset: [run.offset[0], run.offset[1] + drop], ..run }),
            );
        }
        Self { runs, size }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Line(Vec<Point>, Style),
    Fill(Vec<Point>, Style),
    /// Filled if the style has no width, else outlined.
    Circle(Point, f64, Style),
    Text(Rect, Vec<TextRun>, Ink),
}

/// What became of the label of a point or a line that is in view.
#[derive(Clone, Debug, PartialEq)]
pub struct Callout {
    pub words: String,
    /// Where its mark is, if that is a point.
    pub point: Option<Point>,
    /// `None` if there was no room for it.
    pub place: Option<Rect>,
}

/// Shapes in the order they are painted, all within `size`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawing {
    pub size: Point,
    /// Where the data lie, inside any axes.
    pub frame: Rect,
    /// Covers the frame, under the shapes. plotters would paint it a pixel at a time, so the caller does.
    pub raster: Option<Raster>,
    /// How many ticks are labelled on each axis.
    pub ticks: Vec<usize>,
    pub callouts: Vec<Callout>,
    pub(crate) shapes: Vec<Shape>,
}

impl Drawing {
    pub(crate) fn new(size: Point, frame: Rect) -> Self {
        Self { size, frame, ..Self::default() }
    }

    pub(crate) fn line(&mut self, points: Vec<Point>, style: Style) {
        self.shapes.push(Shape::Line(points, style));
    }

    pub(crate) fn fill(&mut self, outline: Vec<Point>, ink: Ink, opacity: f64) {
        self.shapes.push(Shape::Fill(outline, Style::new(ink, 0.0).faded(opacity)));
    }

    pub(crate) fn circle(&mut self, centre: Point, radius: f64, style: Style) {
        self.shapes.push(Shape::Circle(centre, radius, style));
    }

    /// The box of a label of `size`, nudged to stay in the picture. `align` is the share of its width that
    /// lies left of `at`.
    pub(crate) fn box_for(&self, size: Point, [x, y]: Point, align: f64) -> Rect {
        let wanted = [x + (0.5 - align) * size[0], y];
        let within = |axis: usize| wanted[axis].min(self.size[axis] - size[axis] / 2.0).max(size[axis] / 2.0);
        Rect::centred([within(0), within(1)], size)
    }

    pub(crate) fn text(&mut self, label: Typeset, at: Point, align: f64, ink: Ink) {
        self.shapes.push(Shape::Text(self.box_for(label.size, at, align), label.runs, ink));
    }

    pub(crate) fn label_boxes(&self) -> Vec<Rect> {
        let of = |shape: &Shape| if let Shape::Text(rect, ..) = shape { Some(*rect) } else { None };
        self.shapes.iter().filter_map(of).collect()
    }

    /// Each label's box and wording.
    pub fn labels(&self) -> Vec<(Rect, String)> {
        let label = |shape: &Shape| match shape {
            Shape::Text(rect, runs, _) => Some((*rect, runs.iter().map(|run| run.text.as_str()).collect())),
            _ => None,
        };
        self.shapes.iter().filter_map(label).collect()
    }
}

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

pub(crate) fn between(a: Point, b: Point, share: f64) -> Point {
    [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]
}
