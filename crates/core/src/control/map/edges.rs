//! Brings back efforts that have stopped mattering.
//!
//! In min(x, S), a target S above the stock has no slope, and nothing draws a climb to lower it even if that would
//! pay. At the edge of that flat stretch it does the same, and has its slope again.

use super::orbit::Orbit;
use super::scale::Scale;
use super::stepper::Stepper;

/// `None` if no effort is on a flat stretch from whose edge it would pay to go on.
pub fn revived(stepper: &mut Stepper, scale: &Scale, orbit: &Orbit, prices: &[Vec<f64>]) -> Option<Orbit> {
    let n = stepper.n;
    let mut weights = vec![0.0; stepper.step.formulas.rows];
    let mut gradient = vec![0.0; n + 1];
    let mut efforts = orbit.efforts.clone();
    weights[n] = 1.0;
    for (index, effort) in efforts.iter_mut().enumerate() {
        let state = orbit.state(index);
        if !is_flat(stepper, index, state, *effort) {
            continue;
        }
        (0..n).for_each(|i| weights[i] = stepper.fade * prices[i][index + 1]);
        let paying = [scale.low, scale.high].into_iter().find_map(|bound| {
            let edge = edge(stepper, index, state, *effort, scale.admit(bound))?;
            stepper.differentiate(index, state, edge)?;
            stepper.step.weigh(&weights, &mut gradient);
            (gradient[n] * (bound - *effort) > 0.0).then_some(edge)
        });
        *effort = paying.unwrap_or(*effort);
    }
    (efforts != orbit.efforts).then(|| Orbit::of(stepper, &efforts))?
}

fn is_flat(stepper: &mut Stepper, index: usize, state: &[f64], effort: f64) -> bool {
    let n = stepper.n;
    stepper.differentiate(index, state, effort).is_some()
        && stepper.step.entries().all(|(row, column, slope)| row > n || column < n || slope == 0.0)
}

/// Just off the flat stretch, on the way to a bound.
fn edge(stepper: &mut Stepper, index: usize, state: &[f64], mut flat: f64, mut sloping: f64) -> Option<f64> {
    const MOST_HALVINGS: usize = 200;
    (!is_flat(stepper, index, state, sloping)).then_some(())?;
    for _ in 0..MOST_HALVINGS {
        let middle = (flat + sloping) / 2.0;
        if (flat - sloping).abs() <= 1e-9 * middle.abs() {
            break;
        }
        if is_flat(stepper, index, state, middle) { flat = middle } else { sloping = middle }
    }
    Some(sloping)
}
