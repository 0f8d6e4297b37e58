//! Pictures and tables that several chapters share.

pub mod bifurcation;
pub mod cycles;
pub mod discrete;
pub mod economics;
pub mod equilibria;
pub mod flows;
pub mod grid;
pub mod line;
pub mod phase;
pub mod regions;
pub mod schedule;
pub mod series;

use std::sync::LazyLock;

use bionomic_core::Model;
use bionomic_plot::{Axis, Ink};

pub type ModelFile = LazyLock<Model>;

/// Strictly, which keeps other notations and their advice out of a chapter's wasm.
pub fn parsed(text: &str) -> Model {
    Model::parse_strict(text).expect("a chapter's model file is valid")
}

/// A state as pictures show it.
#[derive(Clone, Copy, Debug)]
pub struct Trace<'a> {
    /// In words, then its symbol in markup.
    pub label: &'a str,
    pub ink: Ink,
    /// The top of its axis, while the data fit.
    pub top: f64,
}

impl<'a> Trace<'a> {
    pub const fn new(label: &'a str, ink: Ink, top: f64) -> Self {
        Self { label, ink, top }
    }

    pub fn axis(self) -> Axis {
        Axis::new(self.label, 0.0, self.top)
    }

    pub fn symbol(self) -> &'a str {
        self.label.find('$').map_or(self.label, |start| &self.label[start..])
    }
}
