//! The part of the bounds in which first guesses make sense.

use super::ControlProblem;
use super::guide::Guide;
use super::sweep::{COARSE, Sweeper};

/// The window's width, in units of the steady effort that halves a stock.
const WINDOW: f64 = 4.0;

pub fn window(problem: &ControlProblem, steps: usize) -> (f64, f64) {
    let (low, high) = problem.bounds;
    let least = 0.0_f64.clamp(low, high);
    let width = WINDOW * halving_effort(problem, least, steps);
    let mut window = (low.max(least - width), high.min(least + width));
    // A rent such as a square root has no slope at a bound of zero, so no climb could touch it.
    let mut sweep = Sweeper::new(problem, COARSE);
    if sweep.forward(&vec![window.0; steps]).and_then(|_| sweep.backward(&Guide::default())).is_none() {
        window.0 += 1e-9 * (window.1 - window.0);
    }
    window
}

/// How far steady effort must go from `least` to move a variable that it acts on by half of its size. Infinite if
/// that would leave the window as wide as the bounds.
fn halving_effort(problem: &ControlProblem, least: f64, steps: usize) -> f64 {
    let (low, high) = problem.bounds;
    let n = problem.system.dimension();
    let extent = if high - least >= least - low { high - least } else { low - least };
    let mut sweep = Sweeper::new(problem, COARSE);
    if sweep.forward(&vec![least; steps]).is_none() {
        return f64::INFINITY;
    }
    let calm = sweep.states.clone();
    let mut sizes = vec![0.0_f64; n];
    for &(state, _) in problem.table.links.iter().filter(|&&(row, column)| row < n && column == n) {
        sizes[state] = calm.iter().skip(state).step_by(n).fold(0.0, |size, value| value.abs().max(size));
    }
    let mut halves = |distance: f64| {
        sweep.forward(&vec![least + distance.copysign(extent); steps]).is_none()
            || (sweep.states.iter().zip(&calm).zip(sizes.iter().cycle()))
                .any(|((moved, calm), &size)| size > 0.0 && (moved - calm).abs() > size / 2.0)
    };
    if !halves(extent.abs() / WINDOW) {
        return f64::INFINITY;
    }
    // Bisection on the exponent, from ends that do not depend on the bounds.
    let (mut below, mut above) = (-128.0_f64, 128.0_f64);
    for _ in 0..22 {
        let middle = (below + above) / 2.0;
        let distance = middle.exp2();
        if distance > extent.abs() || halves(distance) { above = middle } else { below = middle }
    }
    above.exp2()
}
