//! Expected values are closed forms, or SciPy's where a comment says so.

mod advice;
mod arrays;
mod chance;
mod continuation;
mod control;
mod cycles;
mod data;
mod delays;
mod economics;
mod equilibria;
mod feedback;
mod fitting;
mod integrate;
mod language;
mod layers;
mod maps;
mod notations;
mod ode;
mod phase;
mod printing;
mod properties;
mod stability;
mod switched;
mod warnings;

use bionomic_core::Model;

/// The tax paper's set (27), with `n` corrected.
const TAX: &str = "h = E B/(1 + 0.5E + 1.16667B)
B' = 1.6B(1 - B/64) - 1.16875 N B - 0.03125 N B^2 - h
N' = 0.00292969N(1 - N/0.5) + 0.00146484 N B + 0.00146484 N B^2
E' = 2.75((1 - p) h - 0.1875E)
par p = 0.4; init B = 1, N = 1, E = 1";

/// Its Hopf point is at p = 3, with frequency √(1/6).
const ROSENZWEIG: &str =
    "x' = x(1 - x/p) - x y/(1 + x); y' = y(x/(1 + x) - m); par p = 4, m = 0.5; init x = 1, y = 1";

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
