//! Pictures as data, and how they are drawn. Knows no model.
//!
//! A [`Picture`] is laid out for a size as a [`Drawing`], a flat list of shapes in CSS pixels.
//! [`render()`] draws that with plotters on any backend.

mod axis;
mod draw;
mod mark;
pub mod markup;
mod number;
mod picture;
mod theme;

pub use axis::{Axis, Scale};
pub use draw::raster::Raster;
pub use draw::render::{OVERSAMPLING, render};
#[cfg(feature = "png")]
pub use draw::svg::to_svg;
pub use draw::svg::to_svg_with;
pub use draw::{Callout, Drawing, Font, Measure, Rect, estimate_width};
pub use mark::{Mark, Marker};
pub use number::number;
pub use picture::chart::{Chart, Handle};
pub use picture::data::Series;
pub use picture::diagram::{Flow, FlowDiagram, Route, Stock};
pub use picture::field::{Field, Key};
pub use picture::portrait::Portrait;
pub use picture::sea::{Creature, Sea, Shoal};
pub use picture::{Picture, Readout};
pub use theme::{Ink, Theme};

/// A position in CSS pixels from the top left, or in a chart's own units.
pub type Point = [f64; 2];
