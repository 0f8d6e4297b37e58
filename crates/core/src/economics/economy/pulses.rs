//! The second-order test of a steady optimum: whether a small, regular swing in the control would earn more.
//!
//! To second order, a swing earns the Hamiltonian's curvature along the swing that it causes in the state. This is
//! the π-test of periodic control, with half of the discount rate moved into the dynamics.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};

use crate::economics::local::{Local, Sensitivities};
use crate::stability::eigenvalues;
use crate::{Clock, linear};

const FREQUENCIES: usize = 48;
/// The curvature is a difference of gradients over this share of the state.
const NUDGE: f64 = 1e-4;

pub(super) fn pay(slopes: &Sensitivities, at: &Local, costates: &[f64], discount: f64, clock: Clock) -> bool {
    let n = at.state.len();
    let modes = eigenvalues(&DMatrix::from_fn(n, n, |i, j| at.table[(i, j)])).unwrap_or_default();
    let paces = modes.iter().map(|mode| mode.re.hypot(mode.im) + discount).filter(|pace| pace.is_normal());
    let slowest = paces.clone().fold(f64::MAX, f64::min) / 10.0;
    let fastest = 30.0 * paces.fold(0.0, f64::max);
    let exponent = |index: usize| {
        let share = index as f64 / FREQUENCIES as f64;
        match clock {
            Clock::Flow => [discount / 2.0, slowest * (fastest / slowest).powf(share)],
            Clock::Map => {
                let radius = (1.0 + discount).sqrt();
                [radius * (PI * share).cos() - 1.0, radius * (PI * share).sin()]
            }
        }
    };
    (1..=FREQUENCIES).any(|index| {
        let Some(swings) = response(at, exponent(index)) else { return false };
        let [(in_phase, bulk), (lagging, more)] = swings.map(|swing| curvature(slopes, at, costates, &swing));
        in_phase + lagging > 1e-5 * (bulk + more)
    })
}

/// The real and the imaginary part of the swing in the variables and the control, when that goes as e^(st).
fn response(at: &Local, [real, imaginary]: [f64; 2]) -> Option<[Vec<f64>; 2]> {
    let n = at.state.len();
    let entry = |i: usize, j: usize| match (i / n, j / n) {
        (0, 1) => -imaginary * f64::from(i == j - n),
        (1, 0) => imaginary * f64::from(i - n == j),
        _ => real * f64::from(i == j) - at.table[(i % n, j % n)],
    };
    let push = DVector::from_fn(2 * n, |i, _| if i < n { at.table[(i, n)] } else { 0.0 });
    let swing = linear::solve(DMatrix::from_fn(2 * n, 2 * n, entry), &push)?;
    let (in_phase, lagging) = swing.as_slice().split_at(n);
    Some([[in_phase, &[1.0]].concat(), [lagging, &[0.0]].concat()])
}

/// The Hamiltonian's second derivative along `swing`, and the sum of the sizes of its terms.
fn curvature(slopes: &Sensitivities, at: &Local, costates: &[f64], swing: &[f64]) -> (f64, f64) {
    let n = at.state.len();
    let point = [&at.state[..], &[at.effort]].concat();
    let shares = swing.iter().zip(&point).map(|(change, size)| (change / size).abs());
    let step = NUDGE / shares.filter(|share| share.is_finite()).fold(1e-300, f64::max);
    let [ahead, behind] = [step, -step].map(|step| {
        let state = (0..n).map(|i| point[i] + step * swing[i]).collect();
        slopes.at(state, at.effort + step * swing[n])
    });
    let mut sum = 0.0;
    let mut bulk = 0.0;
    for (row, weight) in costates.iter().copied().enumerate().chain([(n + 1, 1.0)]) {
        for (column, change) in swing.iter().enumerate() {
            let [ahead, behind] =
                [&ahead, &behind].map(|local| weight * local.table[(row, column)] * change / (2.0 * step));
            sum += ahead - behind;
            // The second part covers the rounding of the two gradients.
            bulk += (ahead - behind).abs() + 1e-9 * ahead.abs();
        }
    }
    (sum, bulk)
}
