//! Dynamical models and their analysis. No browser, no I/O, and no knowledge of any paper.
//!
//! Text becomes a [`Model`]; a model with values for its parameters is a [`System`]; every analysis
//! takes a system. Each loop has a budget, and each result says how far it can be trusted.
//!
//! Modules depend one way: `expression`, then `model`; `language` and `integrate` on those; the analyses on
//! `integrate`. [`Model::parse`], [`integrate::solve`] and [`equilibria::find`] have examples to start from.

mod arrange;
pub mod chance;
pub mod continuation;
pub mod control;
pub mod cycles;
pub mod data;
pub mod economics;
pub mod equilibria;
mod expression;
mod extras;
mod family;
pub mod feedback;
pub mod fitting;
pub mod integrate;
mod language;
mod linear;
pub mod maps;
mod model;
pub mod phase;
pub mod roots;
pub mod stability;
pub mod survey;

pub use arrange::Arrange;
pub use expression::machine;
pub use extras::Extras;
pub use family::{Family, Formulas, Stroboscope};
pub use language::{ModelError, evaluate};
pub use model::names::{array_and_index, canonical};
pub use model::source::{Fix, Format, Warning};
pub use model::{Clock, InputError, Model, Range, Supply, System, Term, Variable};

/// `count` evenly spaced values, with both ends exact.
pub fn linspace(from: f64, to: f64, count: usize) -> Vec<f64> {
    let last = count.saturating_sub(1).max(1);
    (0..count).map(|i| if i == last { to } else { from + (to - from) * i as f64 / last as f64 }).collect()
}
