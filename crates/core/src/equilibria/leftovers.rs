//! Roots that subdivision could not prove: still worth reporting, though without a guarantee.

use super::newton::Newton;
use super::{Doubt, Region, Root};
use crate::System;
use crate::expression::Interval;

const MOST_OPERATIONS: usize = 10_000_000;
/// Newton's method finds a double root to about the square root of the precision.
const BLUR: f64 = 1e-7;

fn centre(region: &Region) -> Vec<f64> {
    region.iter().map(|range| range.middle()).collect()
}

/// One root, at most, for each cluster of the boxes that were too small to split.
pub(super) fn from_smallest_boxes(boxes: Vec<Region>, newton: &mut Newton) -> (Vec<Root>, Vec<Doubt>) {
    let mut roots = Vec::new();
    let mut doubts = Vec::new();
    for cluster in clusters(boxes) {
        let radius: Vec<f64> = cluster.iter().map(|range| range.width()).collect();
        let near = |state: &Vec<f64>| {
            (0..state.len()).all(|i| (state[i] - cluster[i].middle()).abs() <= 2.0 * radius[i])
        };
        let tidy = newton.doubtful_root(centre(&cluster), radius.clone());
        let root = if newton.vanishes_at(&tidy.state, 1.0) {
            Some(tidy)
        } else {
            newton.converge(&tidy.state, false).filter(near).map(|state| newton.doubtful_root(state, radius))
        };
        doubts.push(if newton.is_smooth_on(&cluster) { Doubt::MultipleRoot } else { Doubt::SingularField });
        root.into_iter().for_each(|root| newton.add_if_new(&mut roots, root));
    }
    (roots, doubts)
}

/// The hulls of boxes that lie within a few widths of each other.
fn clusters(boxes: Vec<Region>) -> Vec<Region> {
    let near = |a: &Interval, b: &Interval| (a.middle() - b.middle()).abs() <= 4.0 * (a.width() + b.width());
    let mut clusters: Vec<Region> = Vec::new();
    for mut region in boxes {
        while let Some(index) =
            clusters.iter().position(|other| other.iter().zip(&region).all(|(a, b)| near(a, b)))
        {
            region = clusters.swap_remove(index).iter().zip(&region).map(|(a, &b)| a.hull(b)).collect();
        }
        clusters.push(region);
    }
    clusters
}

/// Roots reached from an even sample of undecided boxes.
pub(super) fn from_samples(boxes: &[&Region], newton: &mut Newton) -> Vec<Root> {
    let samples = (MOST_OPERATIONS / 100 / newton.cost).clamp(2, 48);
    let starts = boxes.iter().step_by(boxes.len().div_ceil(samples).max(1)).map(|region| centre(region));
    from_starts(starts.collect(), newton)
}

/// Roots reached from starts spread over the box and its lower faces, where absent populations lie.
pub(super) fn from_many_starts(newton: &mut Newton) -> Vec<Root> {
    let whole = newton.whole;
    let start = |index: usize| {
        let coordinate = |(axis, range): (usize, &Interval)| {
            // Multiples of an irrational number fill an interval evenly.
            let share = (0.5 + index as f64 * (2.0 + axis as f64 * std::f64::consts::E).sqrt()).fract();
            let absent = index % 2 == 1 && (!(index / 2)) >> (axis % 10) & 1 == 1;
            if absent { 0_f64.clamp(range.low, range.high) } else { range.low + share * range.width() }
        };
        whole.iter().enumerate().map(coordinate).collect()
    };
    from_starts((0..(MOST_OPERATIONS / newton.cost).clamp(8, 2048)).map(start).collect(), newton)
}

/// The simple root at `seed`, judged at its own size. A variable that is zero takes a share of its `reach`.
pub(super) fn from_seed(system: &System, seed: &[f64], reach: &[f64]) -> Option<Root> {
    [1e-3, 1e-12, 1e-24].into_iter().find_map(|share| {
        let range = |(&value, &reach): (&f64, &f64)| {
            Interval::around(value, if value == 0.0 { share * reach } else { value.abs() })
        };
        let around: Region = seed.iter().zip(reach).map(range).collect();
        let blur = Vec::from_iter(around.iter().map(|range| BLUR * range.width()));
        let mut newton = Newton::new(system, &around);
        newton.simple_root(seed).filter(|root| newton.is_well_conditioned(root, &blur))
    })
}

fn from_starts(starts: Vec<Vec<f64>>, newton: &mut Newton) -> Vec<Root> {
    let radius: Vec<f64> = newton.whole.iter().map(|range| BLUR * range.width()).collect();
    let mut roots: Vec<Root> = Vec::new();
    for start in starts {
        let Some(state) = newton.converge(&start, false).or_else(|| newton.converge(&start, true)) else {
            continue;
        };
        let known = |root: &Root| (0..state.len()).all(|i| (root.state[i] - state[i]).abs() <= radius[i]);
        if roots.iter().any(known) {
            continue;
        }
        let root = match newton.simple_root(&state).filter(|root| newton.is_well_conditioned(root, &radius)) {
            Some(simple) => simple,
            None => newton.doubtful_root(state, radius.clone()),
        };
        newton.add_if_new(&mut roots, root);
    }
    roots
}
