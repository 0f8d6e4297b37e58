//! Dynamical models and their analysis. No browser, no I/O, and no knowledge of any paper.
//!
//! Text becomes a [`Model`]; a model with values for its parameters is a [`System`]; every analysis
//! takes a system. Each loop has a budget, and each result says how far it can be trusted.

pub mod continuation;
pub mod control;
pub mod cycles;
pub mod economics;
pub mod equilibria;
mod expression;
mod extras;
mod family;
pub mod integrate;
mod language;
mod linear;
pub mod maps;
mod model;
mod order;
pub mod phase;
pub mod roots;
pub mod stability;
pub mod survey;
mod system;

pub use extras::Extras;
pub use family::{Family, Formulas, Stroboscope};
pub use language::{Fix, Format, ModelError, Warning, evaluate};
pub use model::{Clock, Model, Range, Variable};
pub use order::Arrange;
pub use system::{InputError, System};

/// `count` evenly spaced values, with both ends exact.
pub fn linspace(from: f64, to: f64, count: usize) -> Vec<f64> {
    let last = count.saturating_sub(1).max(1);
    (0..count).map(|i| if i == last { to } else { from + (to - from) * i as f64 / last as f64 }).collect()
}
