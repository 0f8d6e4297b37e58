//! Motion along a threshold that the flow pushes into from both sides, as under a harvest rule.
//!
//! There the equations switch infinitely fast. Their limit is Filippov's: the mixture of the two sides'
//! rates that keeps the state on the threshold.

use nalgebra::{DMatrix, DVector};

use crate::expression::Evaluator;
use crate::{System, linear};

/// A share may pass 0 or 1 by this much before the state leaves, so that rounding cannot make it flicker.
const SLACK: f64 = 1e-9;
/// The work of choosing among thresholds grows as the fourth power of their number.
const MOST_AT_ONCE: usize = 24;

/// The rates on some thresholds.
pub(crate) struct Mixture {
    /// A state just below every threshold, and then one just above each.
    pub sides: Vec<Vec<f64>>,
    /// The share of the time that is spent above each threshold.
    shares: Vec<f64>,
    /// Whether each threshold's two sides push towards each other.
    converges: Vec<bool>,
    pub rates: Vec<f64>,
}

impl Mixture {
    pub fn holds(&self) -> bool {
        self.first_to_leave(SLACK).is_none()
    }

    fn first_to_leave(&self, slack: f64) -> Option<usize> {
        let excess = |k: &usize| if self.converges[*k] { (self.shares[*k] - 0.5).abs() } else { f64::MAX };
        (0..self.shares.len())
            .max_by(|a, b| excess(a).total_cmp(&excess(b)))
            .filter(|k| excess(k) > 0.5 + slack)
    }

    /// The average, over time, of values that are given for each of the sides.
    pub fn mix(&self, values: &[Vec<f64>]) -> Vec<f64> {
        mix(values, &self.shares)
    }
}

fn mix(values: &[Vec<f64>], shares: &[f64]) -> Vec<f64> {
    let mut mixed = values[0].clone();
    for (above, share) in values[1..].iter().zip(shares) {
        (0..mixed.len()).for_each(|i| mixed[i] += share * (above[i] - values[0][i]));
    }
    mixed
}

/// One threshold at one state. It is where `gap` is zero.
struct Boundary {
    /// The gap's derivative by each variable, and then by the time.
    normal: Vec<f64>,
    gap: f64,
    /// Of the terms in the gap, which sets its rounding error.
    size: f64,
}

impl Boundary {
    fn along(&self, direction: &[f64]) -> f64 {
        direction.iter().zip(&self.normal).map(|(part, slope)| part * slope).sum()
    }

    fn drift(&self, rates: &[f64]) -> f64 {
        self.along(rates) + self.normal[rates.len()]
    }

    /// A direction that widens the gap by one, and moves each variable in proportion to its size.
    fn crossing(&self, state: &[f64], is_still: &[bool]) -> Vec<f64> {
        let part = |i: usize| if is_still[i] { 0.0 } else { state[i].powi(2).max(1e-150) * self.normal[i] };
        let direction = Vec::from_iter((0..state.len()).map(part));
        let length = self.along(&direction);
        direction.iter().map(|part| part / length).collect()
    }
}

pub(crate) struct Slide<'a> {
    table: Evaluator<'a, f64>,
    rates: Evaluator<'a, f64>,
    /// The thresholds that the state is sliding on.
    active: Vec<usize>,
    /// Whether each variable is held at a bound, or is a population that is absent.
    pub is_still: Vec<bool>,
    /// −1 in a run that goes backwards.
    direction: f64,
}

impl<'a> Slide<'a> {
    /// `None` for a model whose rates have no threshold.
    pub fn new(system: &'a System, direction: f64) -> Option<Self> {
        Some(Self {
            table: system.model.plan().thresholds(system.model)?.evaluator(&system.parameters),
            rates: system.model.rate_tape().evaluator(&system.parameters),
            active: Vec::new(),
            is_still: vec![false; system.dimension()],
            direction,
        })
    }

    pub fn count(&self) -> usize {
        self.active.len()
    }

    fn boundaries(&mut self, time: f64, state: &[f64]) -> Vec<Boundary> {
        let table = self.table.at(time, state);
        self.active.iter().map(|&threshold| boundary(table, threshold, time, state)).collect()
    }

    fn rates(&mut self, time: f64, state: &[f64]) -> Vec<f64> {
        let rates = self.rates.at(time, state).iter().zip(&self.is_still);
        rates.map(|(&rate, &is_still)| if is_still { 0.0 } else { rate }).collect()
    }

    /// Moves `state` so that each gap changes by the amount given.
    fn shift(&self, boundaries: &[Boundary], state: &mut [f64], by: &dyn Fn(usize) -> f64) -> Option<()> {
        let count = boundaries.len();
        let crossings =
            Vec::from_iter(boundaries.iter().map(|boundary| boundary.crossing(state, &self.is_still)));
        let effects = DMatrix::from_fn(count, count, |j, k| boundaries[j].along(&crossings[k]));
        let amounts = linear::solve(effects, &DVector::from_fn(count, |k, _| by(k)))?;
        for (crossing, amount) in crossings.iter().zip(&amounts) {
            state.iter_mut().zip(crossing).for_each(|(value, part)| *value += amount * part);
        }
        Some(())
    }

    /// Puts `state` back on the thresholds, from which the steps let it drift.
    pub fn project(&mut self, time: f64, state: &mut [f64]) -> Option<()> {
        for _ in 0..6 {
            let boundaries = self.boundaries(time, state);
            self.shift(&boundaries, state, &|k| -boundaries[k].gap)?;
            if boundaries.iter().all(|boundary| boundary.gap.abs() <= 1e-9 * boundary.size) {
                break;
            }
        }
        Some(())
    }

    pub fn mixture(&mut self, time: f64, state: &[f64]) -> Option<Mixture> {
        let mut on = state.to_vec();
        self.project(time, &mut on)?;
        let boundaries = self.boundaries(time, &on);
        let count = boundaries.len();
        let side = |above: usize| {
            let mut side = on.clone();
            let margin = |k: usize| 16.0 * f64::EPSILON * boundaries[k].size + 1e-100;
            self.shift(&boundaries, &mut side, &|k| if k + 1 == above { margin(k) } else { -margin(k) })?;
            Some(side)
        };
        let sides: Vec<Vec<f64>> = (0..=count).map(side).collect::<Option<_>>()?;
        let rates = Vec::from_iter(sides.iter().map(|side| self.rates(time, side)));
        let effects = DMatrix::from_fn(count, count, |j, k| {
            boundaries[j].along(&rates[k + 1]) - boundaries[j].along(&rates[0])
        });
        let converges = (0..count).map(|k| effects[(k, k)] * self.direction < 0.0).collect();
        let shares = linear::solve(effects, &DVector::from_fn(count, |k, _| -boundaries[k].drift(&rates[0])));
        let shares = shares.map_or(vec![-1.0; count], |shares| shares.as_slice().to_vec());
        Some(Mixture { rates: mix(&rates, &shares), sides, shares, converges })
    }

    /// Chooses the thresholds that hold `state`, and moves it onto them and clear of any that it is leaving.
    pub fn engage(&mut self, time: f64, state: &mut [f64]) -> Option<Mixture> {
        let before = std::mem::take(&mut self.active);
        self.active = self.touched(time, state);
        while !self.active.is_empty() {
            let mixture = self.mixture(time, state).filter(|mixture| self.adds_up(time, mixture));
            let Some(mixture) = mixture else {
                self.active.pop();
                continue;
            };
            let Some(leaving) = mixture.first_to_leave(SLACK / 2.0) else {
                self.project(time, state);
                return Some(mixture);
            };
            if before.contains(&self.active.remove(leaving)) {
                state.copy_from_slice(
                    &mixture.sides[if mixture.shares[leaving] > 0.5 { leaving + 1 } else { 0 }],
                );
            }
        }
        None
    }

    /// The mixture at a state that has nothing to do with the last.
    pub fn found_at(&mut self, time: f64, state: &[f64]) -> Option<Mixture> {
        self.active.clear();
        self.engage(time, &mut state.to_vec())
    }

    /// Those that `state` is on. Of comparisons that share a threshold, one stands for all.
    fn touched(&mut self, time: f64, state: &[f64]) -> Vec<usize> {
        let rates = self.rates(time, state);
        let table = self.table.at(time, state);
        let mut touched = Vec::new();
        for threshold in 0..table.len() / (state.len() + 3) {
            let here = boundary(table, threshold, time, state);
            if here.gap.abs() <= 1e-11 * (here.size + (here.drift(&rates) * time).abs()) {
                let repeats = |&other: &usize| {
                    let other = boundary(table, other, time, state);
                    let [ours, theirs] =
                        [&here, &other].map(|boundary| boundary.crossing(state, &self.is_still));
                    here.along(&theirs) * other.along(&ours) > 1.0 - 1e-12
                };
                let can_cross = here.crossing(state, &self.is_still).iter().all(|part| part.is_finite());
                if can_cross && touched.len() < state.len().min(MOST_AT_ONCE) && !touched.iter().any(repeats)
                {
                    touched.push(threshold);
                }
            }
        }
        touched
    }

    /// Where the effect of one threshold depends on the side of another, the mixture is not determined.
    fn adds_up(&mut self, time: f64, mixture: &Mixture) -> bool {
        let all_above = vec![1.0; self.count()];
        let rates = Vec::from_iter(mixture.sides.iter().map(|side| self.rates(time, side)));
        let found = self.rates(time, &mix(&mixture.sides, &all_above));
        let expected = mix(&rates, &all_above);
        // A rate that is zero to rounding has no jump, and no size to be judged by.
        let jump = |i: usize| rates.iter().map(|side| (side[i] - rates[0][i]).abs()).sum::<f64>();
        let agrees = |i: usize| (found[i] - expected[i]).abs() <= 1e-6 * (jump(i) + rates[0][i].abs());
        let is_switched = |i: &usize| jump(*i) > 1e-9 * mixture.sides[0][*i].abs() / time.abs().max(1.0);
        self.count() == 1 || (0..found.len()).filter(is_switched).all(agrees)
    }
}

/// Whether the flow of a model that does not involve time holds `state` on a threshold.
pub(crate) fn is_sliding(system: &System, state: &[f64]) -> bool {
    Slide::new(system, 1.0).and_then(|mut slide| slide.found_at(0.0, state)).is_some()
}

fn boundary(table: &[f64], threshold: usize, time: f64, state: &[f64]) -> Boundary {
    let n = state.len();
    let row = &table[threshold * (n + 3)..][..n + 3];
    let terms = state.iter().chain([&time]).zip(row).map(|(value, slope)| (value * slope).abs());
    Boundary { normal: row[..=n].to_vec(), gap: row[n + 1], size: row[n + 2].abs() + terms.sum::<f64>() }
}
