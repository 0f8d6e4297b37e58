//! Points from which to start a branch.

use nalgebra::DVector;

use super::Seed;
use super::curve::{Curve, Sample};
use crate::linear::{bordered, generic, null_vector, scattered, solve};

/// Guesses all through the box and the range. They catch islands, and branches that only cut a corner.
pub(super) fn scattered_in(curve: &Curve) -> Vec<DVector<f64>> {
    let size = curve.region.len();
    let guess = |index: usize| {
        let shares = scattered(index, size);
        DVector::from_fn(size, |i, _| curve.region[i].0 + shares[i] * (curve.region[i].1 - curve.region[i].0))
    };
    (0..if size > 12 { 24 } else { 120 }).map(guess).collect()
}

/// A rough seed at an end of the range would slide out of it, so it is first mended at its own value.
pub(super) fn pinned(curve: &mut Curve, (value, state): &Seed) -> DVector<f64> {
    let guess = curve.encode(state, *value);
    curve.correct(guess.clone(), &DVector::zeros(state.len()).push(1.0), 8).unwrap_or(guess)
}

/// Heads for the nearest branch by the shortest Newton steps.
pub(super) fn project(curve: &mut Curve, mut at: DVector<f64>) -> Option<DVector<f64>> {
    const MOST_STEPS: usize = 25;
    const LONGEST_STEP: f64 = 0.3;
    let mut tangent = generic(at.len());
    for _ in 0..MOST_STEPS {
        let slopes = curve.slopes(&at);
        tangent = solve(bordered(&slopes, &[&tangent]), &DVector::zeros(at.len() - 1).push(1.0))?.normalize();
        let step = solve(bordered(&slopes, &[&tangent]), &curve.residual(&at).push(0.0))?;
        if step.amax() < 1e-6 {
            return curve.correct(at, &tangent, 4);
        }
        at -= &step * (LONGEST_STEP / step.amax()).min(1.0);
        if !curve.contains(&at, 1.0) {
            break;
        }
    }
    None
}

/// Points of the other branch, on either side of a branch point.
pub(super) fn across(curve: &mut Curve, crossing: &Sample) -> Vec<DVector<f64>> {
    let Some(aside) = null_vector(bordered(&curve.slopes(&crossing.at), &[&crossing.tangent])) else {
        return Vec::new();
    };
    [1e-3, -1e-3]
        .into_iter()
        .filter_map(|step| curve.correct(&crossing.at + &aside * step, &aside, 30))
        .collect()
}
