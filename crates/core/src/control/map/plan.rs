//! The backward pass of differential dynamic programming: Newton's change to each effort, and how that effort
//! should answer to a change in its state. All is in current values, which no discounting can underflow.

use super::cushion::{Cushion, Push};
use super::orbit::Orbit;
use super::scale::Scale;
use super::stepper::Stepper;

pub struct Plan {
    n: usize,
    changes: Vec<f64>,
    /// For one step after another, the change in its effort for a change in each state.
    feedback: Vec<f64>,
    /// What each change should gain.
    pub promises: Vec<f64>,
    /// The size of what is at stake in each step, and then at the horizon.
    stakes: Vec<f64>,
}

impl Plan {
    /// With a `damping` of 1, no effort moves by more than its stride. `None` where a slope is undefined.
    pub fn along(
        stepper: &mut Stepper,
        orbit: &Orbit,
        scale: &Scale,
        cushion: Option<&Cushion>,
        damping: f64,
    ) -> Option<Self> {
        let Stepper { n, count, .. } = *stepper;
        let mut plan = Self {
            n,
            changes: vec![0.0; count],
            feedback: vec![0.0; count * n],
            promises: vec![0.0; count],
            stakes: orbit.rewards.iter().map(|reward| reward.abs()).collect(),
        };
        let mut worth =
            Worth::at_horizon(stepper, orbit.state(count), cushion.map_or(0.0, Cushion::rounding))?;
        for index in (0..count).rev() {
            let state = orbit.state(index);
            let effort = orbit.efforts[index];
            let gains = &mut plan.feedback[index * n..][..n];
            stepper.differentiate(index, state, effort)?;
            worth.pull_back(stepper);
            let turnover = worth.turnover(stepper);
            if let Some(cushion) = cushion {
                worth.push_effort(cushion.on_effort(effort));
                for (gauge, &reading) in orbit.readings(index).iter().enumerate() {
                    worth.push_from(stepper, n + 1 + gauge, cushion.on_gauge(gauge, reading));
                }
            }

            let slope = worth.gradient[n];
            let bend = worth.by_effort()[n];
            let stride = scale.stride(effort);
            let stiffness = bend.abs() + damping * turnover / stride;
            let newton = if stiffness > 0.0 { slope / stiffness } else { 0.0 };
            let target = scale.towards(effort, effort + newton.max(-stride).min(stride));
            let is_free = target == effort + newton && target > scale.low && target < scale.high;
            let spent = stepper.take(index, state, target);
            let change = spent.effort - effort;
            if let Some(gauge) = spent.limit {
                if let Some(by_effort) = stepper.track(gauge, gains)
                    && change.abs() <= 1e-3 * effort.abs()
                {
                    worth.bend_along(stepper, gauge, -slope / by_effort);
                }
            } else if is_free && bend < 0.0 {
                gains.iter_mut().zip(worth.by_effort()).for_each(|(gain, cross)| *gain = cross / stiffness);
            }
            plan.changes[index] = change;
            plan.promises[index] = change * (slope + change * bend / 2.0);
            plan.stakes[index] += turnover * effort.abs();
            worth.settle(change, gains);
        }
        Some(plan)
    }

    /// The first step that promises more than `slack`, and more than a share of what is at stake from then on.
    pub fn first_unsettled(&self, fade: f64, share: f64, slack: f64) -> Option<usize> {
        let mut ahead = self.stakes.clone();
        (1..ahead.len()).rev().for_each(|index| ahead[index - 1] += fade * ahead[index]);
        // Where all dies away, what is left is not worth getting right to its own last digit.
        let mut peak = 0.0_f64;
        self.promises.iter().zip(ahead).position(|(&promise, stake)| {
            peak = peak.max(stake);
            promise > slack + share * (stake + 1e-6 * peak)
        })
    }

    pub fn gains(&self, index: usize) -> &[f64] {
        &self.feedback[index * self.n..][..self.n]
    }

    /// Carries out a share of the changes, from some step on.
    pub fn tried(
        &self,
        stepper: &mut Stepper,
        orbit: &Orbit,
        scale: &Scale,
        from: usize,
        share: f64,
    ) -> Option<Orbit> {
        Orbit::under(stepper, &mut |_, index, state| {
            let effort = orbit.efforts[index];
            if index < from {
                return effort;
            }
            let drifts = state.iter().zip(orbit.state(index)).map(|(new, old)| new - old);
            let answer: f64 = drifts.zip(self.gains(index)).map(|(drift, gain)| drift * gain).sum();
            scale.towards(effort, effort + share * self.changes[index] + answer)
        })
    }
}

/// The value from some step on, to second order in that step's state and, until it is settled, its effort.
struct Worth {
    n: usize,
    gradient: Vec<f64>,
    /// Square, over the states and then the effort.
    curvature: Vec<f64>,
    /// What each of the step's rows is worth.
    weights: Vec<f64>,
    product: Vec<f64>,
}

impl Worth {
    fn at_horizon(stepper: &mut Stepper, state: &[f64], rounding: f64) -> Option<Self> {
        let n = stepper.n;
        let mut gradient = vec![0.0; n + 1];
        let mut curvature = vec![0.0; (n + 1) * (n + 1)];
        stepper.differentiate_ending(state, rounding)?;
        stepper.ending.weigh(&[1.0], &mut gradient);
        stepper.ending.add_bends(&[1.0], &mut curvature);
        let weights = vec![0.0; stepper.step.formulas.rows];
        Some(Self { n, gradient, product: curvature.clone(), curvature, weights })
    }

    /// The second derivatives by the effort, and by each state and then the effort.
    fn by_effort(&self) -> &[f64] {
        &self.curvature[self.n * (self.n + 1)..]
    }

    /// Goes back through the step whose slopes were last taken.
    fn pull_back(&mut self, stepper: &mut Stepper) {
        let n = self.n;
        let m = n + 1;
        (0..n).for_each(|i| self.weights[i] = stepper.fade * self.gradient[i]);
        self.weights[n] = 1.0;
        stepper.step.weigh(&self.weights, &mut self.gradient);
        let jacobian = || stepper.step.entries().filter(|&(row, ..)| row < n);
        self.product.fill(0.0);
        for (row, column, slope) in jacobian() {
            let later = &self.curvature[row * m..][..n];
            let sums = &mut self.product[column * m..][..n];
            sums.iter_mut().zip(later).for_each(|(sum, bend)| *sum += stepper.fade * slope * bend);
        }
        self.curvature.fill(0.0);
        for (row, column, slope) in jacobian() {
            (0..=column).for_each(|j| self.curvature[column * m + j] += slope * self.product[j * m + row]);
        }
        for i in 0..m {
            (0..i).for_each(|j| self.curvature[j * m + i] = self.curvature[i * m + j]);
        }
        stepper.step.add_bends(&self.weights, &mut self.curvature);
        stepper.charge(2 * m * (m + stepper.step.slopes.len()));
    }

    /// All that a unit of effort gains and loses, with nothing cancelled.
    fn turnover(&self, stepper: &Stepper) -> f64 {
        let by_effort = stepper.step.entries().filter(|&(_, column, _)| column == self.n);
        by_effort.map(|(row, _, slope)| (self.weights[row] * slope).abs()).sum()
    }

    /// An effort that keeps to a curved limit feels that curve, at the limit's own price.
    fn bend_along(&mut self, stepper: &mut Stepper, gauge: usize, price: f64) {
        self.weights.fill(0.0);
        self.weights[gauge] = price;
        stepper.step.add_bends(&self.weights, &mut self.curvature);
        self.weights[gauge] = 0.0;
    }

    fn push_effort(&mut self, push: Push) {
        self.gradient[self.n] += push.slope;
        self.curvature[self.n * (self.n + 2)] -= push.stiffness;
    }

    /// Adds a barrier on a gauge.
    fn push_from(&mut self, stepper: &mut Stepper, gauge: usize, push: Push) {
        let m = self.n + 1;
        self.bend_along(stepper, gauge, push.slope);
        let slopes = || stepper.step.entries().filter(|&(row, ..)| row == gauge);
        for (_, i, slope) in slopes() {
            self.gradient[i] += push.slope * slope;
            slopes().for_each(|(_, j, other)| self.curvature[i * m + j] -= push.stiffness * slope * other);
        }
    }

    /// Fixes the effort's change, and its answer to each state.
    fn settle(&mut self, change: f64, gains: &[f64]) {
        let n = self.n;
        let m = n + 1;
        let (by_states, by_effort) = self.curvature.split_at_mut(n * m);
        for i in 0..n {
            let cross = by_effort[i] + gains[i] * by_effort[n];
            self.gradient[i] += gains[i] * self.gradient[n] + change * cross;
            (0..n).for_each(|j| by_states[i * m + j] += cross * gains[j] + gains[i] * by_effort[j]);
        }
    }
}
