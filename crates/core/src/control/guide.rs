//! Steers a trial schedule by the stock that it draws on.
//!
//! Under a fixed quota, a stock below its best-growing size is unstable: a slightly larger catch empties the sea
//! years later, and a climb can only creep. So each effort that is clear of its bounds is scaled by how the
//! stock compares with the last schedule's. That is as tame as fishing by effort, and has the same optimum.

use super::climb::Limits;
use super::sweep::Sweeper;

/// Where one effort takes more than this many times the stock, steering would overshoot.
const MOST_STRAIN: f64 = 1.5;

#[derive(Clone, Default)]
pub struct Guide {
    /// For each effort that is steered, the stock and its size at the start of the step.
    pub marks: Vec<Option<(usize, f64)>>,
    bounds: (f64, f64),
}

impl Guide {
    /// The path of the sweep's last schedule.
    pub fn along(sweep: &Sweeper, limits: &Limits) -> Self {
        let n = sweep.problem.system.dimension();
        let mut marks = Vec::new();
        for (index, &(state, strain)) in sweep.strains.iter().enumerate() {
            let is_free = sweep.levels[index] > limits.low && sweep.levels[index] < limits.high;
            let is_steered = is_free && strain > 0.0 && strain < MOST_STRAIN;
            marks.push(is_steered.then(|| (state, sweep.states[index * n + state])));
        }
        Self { marks, bounds: (limits.low, limits.high) }
    }

    /// The stock that steers an effort, and the effort's derivative by it.
    pub fn gain(&self, index: usize, effort: f64) -> Option<(usize, f64)> {
        let (state, size) = (*self.marks.get(index)?)?;
        Some((state, effort / size))
    }

    pub fn steer(&self, index: usize, effort: f64, state: &[f64]) -> f64 {
        self.gain(index, effort)
            .map_or(effort, |(stock, gain)| (gain * state[stock]).min(self.bounds.1).max(self.bounds.0))
    }
}
