//! Halves the box until each part provably holds no equilibrium or exactly one (Krawczyk's test).

use std::collections::VecDeque;

use nalgebra::DMatrix;

use super::newton::Newton;
use super::{Region, Root};
use crate::System;
use crate::expression::{Evaluator, Interval, Scalar};

const BOXES_PER_ROUND: usize = 6000;
const MOST_BOXES: usize = 300_000;
const MOST_OPERATIONS: usize = 40_000_000;
/// A box is tested a little enlarged, so that a root on its face lies inside what is tested.
const ENLARGEMENT: f64 = 1.2;
/// No box is split below this share of the whole.
pub(super) const SMALLEST_SHARE: f64 = 1e-13;

enum Finding {
    Empty,
    Unique(Region),
    /// Rounding hides the rates here, so that halving would tell no more.
    Noise,
    Unknown,
}

pub(super) struct Subdivided {
    pub proved: Vec<Root>,
    /// Boxes that could be neither decided nor usefully split.
    pub smallest: Vec<Region>,
    /// No box is still waiting.
    pub exhausted: bool,
}

pub(super) struct Subdivision<'a> {
    whole: &'a Region,
    rates: Evaluator<'a, Interval>,
    slopes: Evaluator<'a, Interval>,
    /// Largest first, so that a troublesome corner cannot starve the rest.
    waiting: VecDeque<Region>,
    /// Each root with a region in which it is the only one.
    proved: Vec<(Root, Region)>,
    smallest: Vec<Region>,
    budget: usize,
}

impl<'a> Subdivision<'a> {
    pub fn new(system: &'a System, whole: &'a Region) -> Self {
        let rates = system.model.rate_tape();
        let slopes = system.model.jacobian_tape();
        Self {
            whole,
            rates: rates.evaluator(&system.parameters),
            slopes: slopes.evaluator(&system.parameters),
            waiting: VecDeque::from([whole.clone()]),
            proved: Vec::new(),
            smallest: Vec::new(),
            budget: MOST_BOXES.min(MOST_OPERATIONS / (3 * rates.cost() + slopes.cost())),
        }
    }

    pub fn has_budget(&self) -> bool {
        self.budget > 0
    }

    pub fn undecided(&self) -> Vec<&Region> {
        self.waiting.iter().chain(&self.smallest).collect()
    }

    pub fn finish(self) -> Subdivided {
        let proved = self.proved.into_iter().map(|(root, _)| root).collect();
        Subdivided { proved, smallest: self.smallest, exhausted: self.waiting.is_empty() }
    }

    /// Returns whether boxes are still waiting.
    pub fn run_a_round(&mut self, newton: &mut Newton) -> bool {
        for _ in 0..BOXES_PER_ROUND.min(self.budget) {
            let Some(region) = self.waiting.pop_front() else { break };
            self.budget -= 1;
            match self.examine(&region) {
                Finding::Empty => {}
                Finding::Noise => self.smallest.push(region),
                Finding::Unique(enlarged) if self.record(&enlarged, newton) => {}
                _ => self.split(region),
            }
        }
        !self.waiting.is_empty()
    }

    fn record(&mut self, region: &Region, newton: &mut Newton) -> bool {
        let holds = |region: &Region, root: &Root| {
            region.iter().zip(&root.state).all(|(range, &x)| range.contains(x))
        };
        if self.proved.iter().any(|(root, _)| holds(region, root)) {
            return true;
        }
        let centre: Vec<f64> = region.iter().map(|range| range.middle()).collect();
        let Some(root) = newton.simple_root(&centre).filter(|root| holds(region, root)) else { return false };
        if !self.proved.iter().any(|(_, known)| holds(known, &root)) {
            self.proved.push((root, region.clone()));
        }
        true
    }

    fn split(&mut self, region: Region) {
        let share = |&axis: &usize| {
            let floor = (SMALLEST_SHARE * self.whole[axis].width())
                .max(64.0 * f64::EPSILON * region[axis].magnitude());
            if region[axis].width() > floor { region[axis].width() / self.whole[axis].width() } else { 0.0 }
        };
        let widest = (0..region.len()).max_by(|a, b| share(a).total_cmp(&share(b)));
        let Some(axis) = widest.filter(|axis| share(axis) > 0.0) else {
            return self.smallest.push(region);
        };
        let (mut lower, mut upper) = (region.clone(), region);
        let middle = lower[axis].middle();
        (lower[axis].high, upper[axis].low) = (middle, middle);
        self.waiting.extend([lower, upper]);
    }

    pub fn rules_out(&mut self, region: &Region) -> bool {
        matches!(self.examine(region), Finding::Empty)
    }

    fn examine(&mut self, region: &Region) -> Finding {
        if self.rates.at_state(region).iter().any(|rate| !rate.contains(0.0)) {
            return Finding::Empty;
        }
        let reach: Vec<f64> = region.iter().map(|range| 0.5 * ENLARGEMENT * range.width()).collect();
        let enlarged: Region =
            region.iter().zip(&reach).map(|(range, &r)| Interval::around(range.middle(), r)).collect();
        if !self.rates.at_state(&enlarged).iter().all(|rate| rate.regular) {
            return Finding::Unknown;
        }
        let centre: Region = region.iter().map(|range| Interval::exact(range.middle())).collect();
        let values = self.rates.at_state(&centre);
        let slopes = self.slopes.at_state(&enlarged);
        if !values.iter().chain(slopes).all(|bounds| bounds.is_finite()) {
            return Finding::Unknown;
        }
        let n = region.len();
        // By the mean value theorem, the most that a rate can differ from its value at the centre.
        let spread = |row: usize| (0..n).map(|j| slopes[row + n * j].magnitude() * reach[j]).sum::<f64>();
        if (0..n).any(|i| values[i].middle().abs() > values[i].width() + spread(i)) {
            return Finding::Empty;
        }
        if (0..n).all(|i| spread(i) <= values[i].width()) {
            return Finding::Noise;
        }
        match krawczyk(values, slopes, &reach) {
            Overlap::Misses => Finding::Empty,
            Overlap::Inside => Finding::Unique(enlarged),
            Overlap::Noise => Finding::Noise,
            Overlap::Overlaps => Finding::Unknown,
        }
    }
}

enum Overlap {
    Misses,
    Inside,
    Noise,
    Overlaps,
}

/// Every root in the box lies in `m − Y f(m) + (I − Y J)(X − m)`, for any matrix `Y`. If that set is
/// inside the box, there is exactly one. Sums are in centre–radius form, with a bound on their rounding.
fn krawczyk(values: &[Interval], slopes: &[Interval], reach: &[f64]) -> Overlap {
    let n = values.len();
    let Some(inverse) = DMatrix::from_iterator(n, n, slopes.iter().map(|slope| slope.middle())).try_inverse()
    else {
        return Overlap::Overlaps;
    };
    let row_times = |i: usize, column: &[Interval]| {
        (0..n).fold((0.0, 0.0), |(centre, radius): (f64, f64), k| {
            let doubt = 0.5 * column[k].width() + 8.0 * f64::EPSILON * column[k].magnitude();
            (centre + inverse[(i, k)] * column[k].middle(), radius + inverse[(i, k)].abs() * doubt)
        })
    };
    let mut inside = true;
    let mut noise = false;
    for i in 0..n {
        let (step, rounding) = row_times(i, values);
        let contraction: f64 = (0..n)
            .map(|j| {
                let (entry, doubt) = row_times(i, &slopes[n * j..]);
                ((f64::from(i == j) - entry).abs() + doubt) * reach[j]
            })
            .sum();
        let radius = (rounding + contraction) * (1.0 + 1e-10);
        if step.abs() - radius > reach[i] / ENLARGEMENT * (1.0 + 1e-2) {
            return Overlap::Misses;
        }
        inside &= step.abs() + radius < 0.99 * reach[i];
        // Halving shrinks only the contraction term, so it cannot help once rounding outweighs that.
        noise |= rounding > reach[i] && rounding > contraction;
    }
    match (inside, noise) {
        (true, _) => Overlap::Inside,
        (_, true) => Overlap::Noise,
        _ => Overlap::Overlaps,
    }
}
