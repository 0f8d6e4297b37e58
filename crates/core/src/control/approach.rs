//! The bang-bang way to a target: one bound of effort, then the other.

use nalgebra::{DMatrix, DVector};

use crate::Arrange;
use crate::integrate::{Output, Solution, Tolerances, solve};
use crate::{InputError, System};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Approach {
    /// Before the switch, and after it.
    pub efforts: [f64; 2],
    pub switch: f64,
    pub arrival: f64,
}

/// The quickest way from the system's start to `target` with one switch, and at most `limit` on each side
/// of it. One switch is enough to aim two variables; with more, there is usually no such way.
pub fn approach(
    system: &System,
    effort: &str,
    (low, high): (f64, f64),
    target: &[f64],
    limit: f64,
) -> Result<Option<Approach>, InputError> {
    system.require_autonomous()?;
    let index = system.parameter_index(effort)?;
    let held = |level: f64, start: &[f64]| {
        let mut held = system.starting_at(start);
        held.parameters[index] = level;
        held
    };
    // A variable that is zero at both ends, such as a speed, has no size of its own to go by.
    let size =
        |(a, b): (&f64, &f64)| Some(a.abs().max(b.abs())).filter(|size| size.is_normal()).unwrap_or(1.0);
    let scales: Vec<f64> = system.initial.iter().zip(target).map(size).collect();
    if system.initial.iter().zip(target).zip(&scales).all(|((a, b), scale)| (a - b).abs() <= 1e-9 * scale) {
        return Ok(Some(Approach { efforts: [low, high], switch: 0.0, arrival: 0.0 }));
    }
    let mut found = Vec::new();
    for efforts in [[low, high], [high, low]] {
        // The switch is where the path forward from the start meets the path backward from the target.
        let out = held(efforts[0], &system.initial);
        let back = held(efforts[1], target);
        let outward = solve(&out, Output::Curve { until: limit }, Tolerances::DRAWING)?;
        let inward = solve(&back, Output::Curve { until: -limit }, Tolerances::DRAWING)?;
        let met = crossings(&outward, &inward)
            .into_iter()
            .filter_map(|guess| refine(&out, &back, guess, &scales, limit));
        found.extend(met.map(|[first, second]| Approach { efforts, switch: first, arrival: first + second }));
    }
    Ok(found.into_iter().min_by(|a, b| a.arrival.total_cmp(&b.arrival)))
}

/// The earliest few pairs of durations at which the paths cross, seen in their first and last variables.
fn crossings(outward: &Solution, inward: &Solution) -> Vec<[f64; 2]> {
    const MOST_POINTS: usize = 300;
    let segments = |path: &Solution| -> Vec<(f64, [f64; 2], [f64; 2])> {
        let point = |i: usize| [path.states[0][i], path.states[path.states.len() - 1][i]];
        let stride = path.times.len().div_ceil(MOST_POINTS);
        let starts = (0..path.times.len().saturating_sub(stride)).step_by(stride);
        starts
            .map(|i| ((path.times[i] + path.times[i + stride]).abs() / 2.0, point(i), point(i + stride)))
            .collect()
    };
    let side =
        |a: [f64; 2], b: [f64; 2], c: [f64; 2]| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    let inward = segments(inward);
    let mut found = Vec::new();
    for (first, a, b) in segments(outward) {
        let cut = inward.iter().filter(|&&(_, c, d)| {
            side(a, b, c) * side(a, b, d) <= 0.0 && side(c, d, a) * side(c, d, b) <= 0.0
        });
        found.extend(cut.map(|segment| [first, segment.0]));
    }
    found.arrange_by(|durations| durations[0] + durations[1]);
    found.truncate(2);
    found
}

/// Gauss–Newton on the two durations. The paths' own velocities are its Jacobian.
fn refine(
    out: &System,
    back: &System,
    mut durations: [f64; 2],
    scales: &[f64],
    limit: f64,
) -> Option<[f64; 2]> {
    let end = |system: &System, time: f64| {
        let path = solve(system, Output::At(&[0.0, time]), Tolerances::default()).ok()?;
        path.stop.is_none().then(|| path.last_state())
    };
    for _ in 0..10 {
        let (a, b) = (end(out, durations[0])?, end(back, -durations[1])?);
        let gap = DVector::from_fn(scales.len(), |i, _| (b[i] - a[i]) / scales[i]);
        if gap.iter().all(|part| part.abs() < 1e-8) {
            return durations.iter().all(|&time| time > -1e-6).then(|| durations.map(|time| time.max(0.0)));
        }
        let velocities = [out.rates(&a), back.rates(&b)];
        let along = |k: usize, other: &dyn Fn(usize) -> f64| {
            (0..scales.len()).map(|i| velocities[k][i] / scales[i] * other(i)).sum::<f64>()
        };
        let normal = DMatrix::from_fn(2, 2, |k, l| along(k, &|i| velocities[l][i] / scales[i]));
        let step = normal.lu().solve(&DVector::from_fn(2, |k, _| along(k, &|i| gap[i])))?;
        durations = [durations[0] + step[0], durations[1] + step[1]];
        if !durations.iter().all(|time| time.abs() <= limit) {
            return None;
        }
    }
    None
}
