//! Rules out equilibria outside a box, over many orders of magnitude, the nearest parts first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Region;
use super::subdivision::Subdivision;
use crate::System;
use crate::expression::{Interval, Narrower, NodeId};

const MOST_BOXES: usize = 6000;
const MOST_OPERATIONS: usize = 12_000_000;
/// A population that is present is at least this large.
const LEAST: f64 = 1e-200;
/// As a share of its own size.
const NARROW: f64 = 1e-3;

/// The nearest part that could not be ruled out.
pub(super) struct Obstacle {
    /// Nothing lies between the box and this multiple of it.
    pub distance: f64,
    /// Where it is, if it is so small that it probably holds an equilibrium.
    pub place: Option<Vec<f64>>,
}

/// Even in the logarithm, down to a small share of the box.
#[derive(Clone, Copy)]
struct Ruler(f64);

impl Ruler {
    fn measure(self, value: f64) -> f64 {
        (value / (1e-6 * self.0)).asinh()
    }

    fn width(self, range: Interval) -> f64 {
        self.measure(range.high) - self.measure(range.low)
    }

    fn middle(self, range: Interval) -> f64 {
        let middle = 1e-6 * self.0 * (0.5 * (self.measure(range.low) + self.measure(range.high))).sinh();
        middle.clamp(range.low, range.high)
    }
}

/// Searches what `region` holds beyond plus or minus `reach` of each variable. `None` if that is nothing.
pub(super) fn obstacle(system: &System, region: &[(f64, f64)], reach: &[f64]) -> Option<Obstacle> {
    let n = reach.len();
    let mut graph = system.model.graph.clone();
    let rates = &system.model.rates;
    let per_head = Vec::from_iter((0..n).map(|state| graph.per_capita(rates[state], state)));
    let formulas = Vec::from_iter((0..n).map(|state| per_head[state].unwrap_or(rates[state])));
    let mut narrower = Narrower::new(&graph, &formulas, &system.parameters);
    let whole = Vec::from_iter(region.iter().map(|&(low, high)| Interval::new(low, high)));
    let mut examiner = Subdivision::new(system, &whole);

    let widths = |part: &Region| Vec::from_iter((0..n).map(|i| Ruler(reach[i]).width(part[i])));
    let distance = |part: &Region| {
        (0..n).map(|i| part[i].low.max(-part[i].high).max(0.0) / reach[i]).fold(1.0, f64::max)
    };
    let mut parts = orthants(&whole, &per_head);
    // Positive floats sort as their bits do. Of equals, the latest and smallest comes first.
    let mut waiting = BinaryHeap::from_iter((0..parts.len()).map(|index| (Reverse(0), index)));
    let mut work = 0;
    while let Some((_, index)) = waiting.pop() {
        let mut part = std::mem::take(&mut parts[index]);
        let nearest = distance(&part);
        if parts.len() > MOST_BOXES || work > MOST_OPERATIONS {
            return Some(Obstacle { distance: nearest, place: None });
        }
        let is_absent = |i: usize| per_head[i].is_some() && part[i].magnitude() == 0.0;
        let zeros = Vec::from_iter((0..n).filter(|&i| !is_absent(i)).map(|i| formulas[i]));
        let mut is_open = true;
        for _ in 0..12 {
            let before: f64 = widths(&part).iter().sum();
            work += narrower.cost();
            is_open = narrower.narrow(&zeros, &mut part).is_some()
                && (0..n).any(|i| part[i].magnitude() > reach[i]);
            if !is_open || widths(&part).iter().sum::<f64>() >= 0.8 * before {
                break;
            }
        }
        let widths = widths(&part);
        let axis = (0..n).max_by(|&a, &b| widths[a].total_cmp(&widths[b]))?;
        if !is_open || examiner.rules_out(&part) {
            continue;
        }
        if widths[axis] < NARROW && distance(&part) <= 2.0 * nearest {
            let place = part.iter().map(|range| range.middle()).collect();
            return Some(Obstacle { distance: nearest, place: Some(place) });
        }
        let mut lower = part.clone();
        lower[axis].high = Ruler(reach[axis]).middle(part[axis]);
        part[axis].low = lower[axis].high;
        for half in [part, lower] {
            waiting.push((Reverse(distance(&half).to_bits()), parts.len()));
            parts.push(half);
        }
    }
    None
}

/// Parts of `whole` in which no variable changes sign, and each population is either absent or present.
fn orthants(whole: &Region, per_head: &[Option<NodeId>]) -> Vec<Region> {
    let mut parts = vec![Region::new()];
    for (range, per_head) in whole.iter().zip(per_head) {
        let gap = if per_head.is_some() { LEAST } else { 0.0 };
        let sides = [
            (range.low < 0.0).then(|| Interval::new(range.low, range.high.min(-gap))),
            (per_head.is_some() && range.contains(0.0)).then(|| Interval::new(0.0, 0.0)),
            (range.high > 0.0).then(|| Interval::new(range.low.max(gap), range.high)),
        ];
        let sides = sides.into_iter().flatten().filter(|side| side.low <= side.high);
        parts = sides.flat_map(|side| parts.iter().map(move |part| [&part[..], &[side]].concat())).collect();
    }
    parts
}
