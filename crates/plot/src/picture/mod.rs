//! The kinds of picture, and what a reader can ask of them.

pub(crate) mod chart;
pub(crate) mod data;
pub(crate) mod diagram;
pub(crate) mod field;
mod legend;
mod pinned;
pub(crate) mod portrait;
pub(crate) mod sea;

use crate::{Chart, Drawing, FlowDiagram, Ink, Measure, Point, Portrait, Rect, Sea};

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Picture {
    Chart(Chart),
    Portrait(Portrait),
    FlowDiagram(FlowDiagram),
    Sea(Sea),
}

macro_rules! is_a_picture {
    ($($kind:ident),*) => {$(
        impl From<$kind> for Picture {
            fn from(picture: $kind) -> Self {
                Self::$kind(picture)
            }
        }
    )*};
}

is_a_picture!(Chart, Portrait, FlowDiagram, Sea);

/// The values under the pointer.
#[derive(Clone, Debug, PartialEq)]
pub struct Readout {
    pub at: Point,
    /// The values belong to the whole vertical line through `at`.
    pub vertical: bool,
    /// A colour, a name in [markup](crate::markup), and a value if the name is not the whole answer.
    pub rows: Vec<(Ink, String, Option<f64>)>,
}

impl Picture {
    pub fn kind(&self) -> &'static str {
        match self {
            _ if self.is_drawn_on() => "sketch",
            Self::Chart(Chart { field: Some(_), .. }) => "map",
            Self::Chart(_) => "chart",
            Self::Portrait(_) => "portrait",
            Self::FlowDiagram(_) => "diagram",
            Self::Sea(_) => "sea",
        }
    }

    pub fn lay_out(&self, size: Point, measure: Measure) -> Drawing {
        match self {
            Self::Chart(chart) => chart.lay_out(size, measure),
            Self::Portrait(portrait) => portrait.lay_out(size, measure),
            Self::FlowDiagram(diagram) => diagram.lay_out(size, measure),
            Self::Sea(sea) => sea.lay_out(size),
        }
    }

    /// What the picture shows, in markup, for those who cannot see it.
    pub fn description(&self) -> String {
        match self {
            Self::Chart(Chart { field: Some(field), x, y, .. }) => {
                format!("Map of {} over {} and {}", field.name, x.label, y.label)
            }
            Self::Chart(chart) => format!("Plot of {} against {}", chart.y.label, chart.x.label),
            Self::Portrait(Portrait { axes: [x, y, z], .. }) => {
                format!("Paths in the space of {}, {} and {}", x.label, y.label, z.label)
            }
            Self::FlowDiagram(diagram) => diagram.description(),
            Self::Sea(_) => "A picture of the sea, with as many boats and fish as the model gives".into(),
        }
    }

    /// Whether a drag in any direction changes it, and so does not scroll the page.
    pub fn is_drawn_on(&self) -> bool {
        matches!(self, Self::Chart(chart) if chart.sketch.is_some() || !chart.grips.is_empty())
    }

    pub fn is_settable(&self) -> bool {
        matches!(self, Self::Portrait(_) | Self::Chart(Chart { handle: [Some(_), _] | [_, Some(_)], .. }))
    }

    /// What the keyboard does here, if anything.
    pub fn keys(&self) -> Option<&'static str> {
        match self {
            Self::Portrait(_) => Some("Arrows turn the view. Shift and arrows point; Enter starts a path."),
            Self::Chart(Chart { sketch: Some(_), .. }) => {
                Some("Left and right move. Up and down set the level. Shift carries it along.")
            }
            _ if self.is_drawn_on() => Some("Arrows point. Enter moves the nearest corner here."),
            Self::Chart(_) if self.is_settable() => Some("Arrows read values. Enter sets this point."),
            Self::Chart(_) => Some("Arrows read values."),
            Self::FlowDiagram(_) | Self::Sea(_) => None,
        }
    }

    /// `frame` comes from this picture's latest [`Drawing`].
    pub fn read(&self, frame: Rect, pointer: Point) -> Option<Readout> {
        match self {
            Self::Chart(chart) => chart.read(frame, pointer),
            Self::Portrait(portrait) => portrait.read(frame, pointer),
            Self::FlowDiagram(_) | Self::Sea(_) => None,
        }
    }

    /// The settings that a click at `pointer` asks for.
    pub fn pick(&self, frame: Rect, pointer: Point) -> Vec<(String, f64)> {
        self.drag(frame, pointer, pointer)
    }

    /// The same for a drag that has come `from` another place.
    pub fn drag(&self, frame: Rect, from: Point, pointer: Point) -> Vec<(String, f64)> {
        match self {
            Self::Chart(chart) => chart.pick(frame, from, pointer),
            Self::Portrait(portrait) => portrait.pick(frame, pointer),
            Self::FlowDiagram(_) | Self::Sea(_) => Vec::new(),
        }
    }
}
