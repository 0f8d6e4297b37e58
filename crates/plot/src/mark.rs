//! The things a chart or a portrait can show, in the data's own units.

use crate::{Ink, Point};

/// Shape carries the meaning as well as colour: stable is filled, unstable hollow, undecided half.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Marker {
    Filled,
    Hollow,
    Half,
    /// A reference point, or a start.
    Diamond,
    Cross,
    /// Only a place for a label.
    Unseen,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Geometry<P> {
    /// A point that is not finite makes a gap.
    Curve(Vec<P>),
    Area(Vec<P>),
    Point(P, Marker),
    /// Too many to draw one by one.
    Dots(Vec<P>),
    /// A label alone, at the first of these places that has room.
    Words(Vec<P>),
    /// An arrowhead at the first point, aimed at the second. A thin one has a short shaft too.
    Arrow(P, P),
    /// A line across the whole chart, at a value on the given axis.
    Rule(usize, f64),
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Mark<P = Point> {
    pub(crate) geometry: Geometry<P>,
    pub(crate) style: Style,
    pub(crate) label: String,
    /// What the read-out calls it.
    pub(crate) name: String,
    /// What saved data call it, if not that.
    pub(crate) series: String,
    /// It only helps the eye, and is not data.
    pub(crate) is_ornament: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Style {
    pub ink: Ink,
    pub width: f64,
    pub opacity: f64,
    /// The lengths of a dash and of a gap.
    pub dash: Option<[f64; 2]>,
    pub directed: bool,
}

impl Style {
    pub const fn new(ink: Ink, width: f64) -> Self {
        Self { ink, width, opacity: 1.0, dash: None, directed: false }
    }

    pub const fn faded(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }
}

impl<P> Mark<P> {
    fn new(geometry: Geometry<P>, style: Style) -> Self {
        Self {
            geometry,
            style,
            label: String::new(),
            name: String::new(),
            series: String::new(),
            is_ornament: false,
        }
    }

    pub fn curve(points: impl IntoIterator<Item = P>, ink: Ink) -> Self {
        Self::new(Geometry::Curve(points.into_iter().collect()), Style::new(ink, 2.25))
    }

    pub fn area(outline: impl IntoIterator<Item = P>, ink: Ink) -> Self {
        Self::new(Geometry::Area(outline.into_iter().collect()), Style::new(ink, 0.0).faded(0.11))
    }

    pub fn point(at: P, marker: Marker, ink: Ink) -> Self {
        Self::new(Geometry::Point(at, marker), Style::new(ink, 1.75))
    }

    pub fn dots(points: impl IntoIterator<Item = P>, ink: Ink) -> Self {
        Self::new(Geometry::Dots(points.into_iter().collect()), Style::new(ink, 0.0))
    }

    /// The steps of a map's run: each a small disc, unless they are too many.
    pub fn beads(points: impl ExactSizeIterator<Item = P>, ink: Ink) -> Self {
        let width = if points.len() <= 1000 { 2.5 } else { 0.0 };
        Self::new(Geometry::Dots(points.collect()), Style::new(ink, width))
    }

    pub fn words(places: Vec<P>, text: &str, ink: Ink) -> Self {
        Self::new(Geometry::Words(places), Style::new(ink, 0.0)).label(text)
    }

    pub fn arrow(at: P, towards: P, ink: Ink) -> Self {
        Self::new(Geometry::Arrow(at, towards), Style::new(ink, 2.25))
    }

    /// Writes a label beside the mark, and lists the mark in the read-out under it.
    pub fn label(self, text: impl Into<String>) -> Self {
        let label: String = text.into();
        Self { name: label.clone(), label, ..self }
    }

    /// Lists the mark in the read-out without writing on the picture.
    pub fn name(self, text: impl Into<String>) -> Self {
        Self { name: text.into(), ..self }
    }

    /// Names the mark in saved data alone.
    pub fn series(self, text: impl Into<String>) -> Self {
        Self { series: text.into(), ..self }
    }

    /// Leaves a shadow, an outline or a guide out of saved data.
    pub fn ornament(self) -> Self {
        Self { is_ornament: true, ..self }
    }

    pub fn thin(mut self) -> Self {
        self.style.width = 1.25;
        self
    }

    /// For dozens of loops. A line under a pixel wide is also several times quicker to paint.
    pub fn fine(mut self) -> Self {
        self.style.width = 0.95;
        self
    }

    pub fn faint(mut self) -> Self {
        self.style.opacity *= 0.5;
        self
    }

    /// Deepens an area's tint.
    pub fn strong(mut self) -> Self {
        self.style.opacity = 0.5;
        self
    }

    /// Keeps a curve for the read-out and for saved data, and does not draw it.
    pub fn hidden(mut self) -> Self {
        self.style.opacity = 0.0;
        self
    }

    pub fn dashed(mut self) -> Self {
        self.style.dash = Some([5.0, 5.5]);
        self
    }

    pub fn dotted(mut self) -> Self {
        self.style.dash = Some([1.0, 4.0]);
        self
    }

    /// Puts arrowheads along a curve, in the order of its points.
    pub fn directed(mut self) -> Self {
        self.style.directed = true;
        self
    }
}

impl Mark {
    /// For marks that all show one thing, among others. The curve that rises furthest carries the `title`, and
    /// the read-out and saved data have it for each.
    pub fn name_together(marks: &mut [Self], title: &str) {
        let height = |mark: &Self| match &mark.geometry {
            Geometry::Curve(points) => points.iter().map(|point| point[1].abs()).fold(0.0, f64::max),
            _ => -1.0,
        };
        for mark in marks.iter_mut() {
            mark.series = format!("{title}, {}", mark.series);
            mark.name = mark.series.clone();
            mark.label.clear();
        }
        if let Some(highest) = marks.iter_mut().max_by(|a, b| height(a).total_cmp(&height(b))) {
            highest.label = title.into();
        }
    }

    pub fn vertical(x: f64, ink: Ink) -> Self {
        Self::new(Geometry::Rule(0, x), Style::new(ink, 1.25))
    }

    pub fn horizontal(y: f64, ink: Ink) -> Self {
        Self::new(Geometry::Rule(1, y), Style::new(ink, 1.25))
    }
}
