//! Expected values are closed forms, or SciPy's where a comment says so.

mod control;
mod economics;
mod equilibria;
mod integrate;
mod language;
mod phase;
mod stability;

use bionomic_core::Model;

fn model(text: &str) -> Model {
    Model::parse(text).unwrap_or_else(|errors| panic!("{text}\n{errors:?}"))
}

#[track_caller]
fn assert_close(actual: f64, expected: f64, relative: f64) {
    let allowed = relative * if expected == 0.0 { 1.0 } else { expected.abs() };
    assert!((actual - expected).abs() <= allowed, "got {actual}, expected {expected}");
}

fn between(random: &mut fastrand::Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}
