//! Where a schedule takes a map, and what it earns on the way.

use super::stepper::Stepper;
use crate::control::{ControlProblem, Outcome};

#[derive(Clone)]
pub struct Orbit {
    n: usize,
    /// As spent.
    pub efforts: Vec<f64>,
    /// One state after another.
    states: Vec<f64>,
    /// The gauges, for one step after another.
    readings: Vec<f64>,
    /// Each step's rent and then the final value, each as valued at its own time.
    pub rewards: Vec<f64>,
    /// The present value.
    pub value: f64,
}

impl Orbit {
    /// `None` unless there is an effort for each step, and all that follows is defined.
    pub fn of(stepper: &mut Stepper, efforts: &[f64]) -> Option<Self> {
        (efforts.len() == stepper.count).then_some(())?;
        Self::under(stepper, &mut |_, index, _| efforts[index])
    }

    /// The same for a rule that gives each step's effort from its state.
    pub fn under(
        stepper: &mut Stepper,
        rule: &mut dyn FnMut(&mut Stepper, usize, &[f64]) -> f64,
    ) -> Option<Self> {
        let Stepper { n, count, fade, .. } = *stepper;
        let mut efforts = Vec::with_capacity(count);
        let mut rewards = Vec::with_capacity(count + 1);
        let mut states = Vec::with_capacity((count + 1) * n);
        let mut readings = Vec::with_capacity(count * stepper.readings().len());
        states.extend_from_slice(&stepper.problem.system.initial);
        for index in 0..count {
            let state = &states[index * n..];
            let wanted = rule(stepper, index, state);
            wanted.is_finite().then_some(())?;
            efforts.push(stepper.take(index, state, wanted).effort);
            stepper.is_defined().then_some(())?;
            rewards.push(stepper.rent());
            states.extend(stepper.next().iter().map(|&value| std::hint::black_box(value)));
            readings.extend(stepper.readings().iter().map(|&value| std::hint::black_box(value)));
        }
        rewards.push(stepper.final_value(&states[count * n..], 0.0));
        let value = rewards.iter().rfold(0.0, |later, reward| reward + fade * later);
        value.is_finite().then_some(Self { n, efforts, states, readings, rewards, value })
    }

    pub fn state(&self, index: usize) -> &[f64] {
        &self.states[index * self.n..][..self.n]
    }

    pub fn readings(&self, index: usize) -> &[f64] {
        let gauges = self.readings.len() / self.efforts.len();
        &self.readings[index * gauges..][..gauges]
    }

    /// The present value, with no loss set against a gain.
    pub fn size(&self, fade: f64) -> f64 {
        self.rewards.iter().rfold(0.0, |later, reward| reward.abs() + fade * later)
    }

    /// With no shadow prices or switching function.
    pub fn outcome(&self, problem: &ControlProblem) -> Outcome {
        let count = self.efforts.len();
        let mut earned = vec![0.0];
        let mut worth = 1.0;
        for index in 0..count {
            earned.push(earned[index] + worth * self.rewards[index]);
            worth /= 1.0 + problem.discount;
        }
        Outcome {
            efforts: self.efforts.clone(),
            times: (0..=count).map(|index| problem.start + index as f64).collect(),
            states: series(&self.states, self.n),
            shadow_prices: vec![Vec::new(); self.n],
            earned,
            final_value: worth * self.rewards[count],
            switching: Vec::new(),
        }
    }
}

/// A series for each of `n` variables, from one state after another.
pub fn series(flat: &[f64], n: usize) -> Vec<Vec<f64>> {
    (0..n).map(|i| flat.iter().skip(i).step_by(n).copied().collect()).collect()
}
