//! Steers a trial schedule by the stock that it draws on.
//!
//! Under a fixed quota, a stock below its best-growing size is unstable: a slightly larger catch empties the sea
//! years later, and a climb can only creep. So each effort that is clear of its bounds is scaled by how the
//! stock compares with the last schedule's. That is as tame as fishing by effort, and has the same optimum.

use super::climb::Limits;
use super::sweep::Sweeper;

/// Where one effort takes more than this many times the stock, steering would overshoot.
const MOST_STRAIN: f64 = 1.5;
/// The share of a singular problem's drift that each effort takes back. A change in one effort then stays close to
/// its own step, and a climb needs tens of steps in place of hundreds.
const RECOVERY: f64 = 0.5;

#[derive(Clone, Default)]
pub struct Guide {
    /// One for each effort that is steered.
    pub marks: Vec<Option<Mark>>,
    bounds: (f64, f64),
}

#[derive(Clone, Copy)]
pub struct Mark {
    state: usize,
    /// At the start of the step.
    size: f64,
    /// The effort's derivative by the state. With none, it is in proportion.
    gain: Option<f64>,
}

impl Guide {
    /// The path of the sweep's last schedule.
    pub fn along(sweep: &Sweeper, limits: &Limits) -> Self {
        let n = sweep.problem.system.dimension();
        let is_free = |index: usize| sweep.levels[index] > limits.low && sweep.levels[index] < limits.high;
        let mut marks = Vec::new();
        for (index, &(state, strain)) in sweep.strains.iter().enumerate() {
            let is_steered = is_free(index) && strain > 0.0 && strain < MOST_STRAIN;
            marks.push(is_steered.then(|| Mark { state, size: sweep.states[index * n + state], gain: None }));
        }
        if !sweep.leverages.is_empty() {
            marks.clear();
            for (index, &leverage) in sweep.leverages.iter().enumerate() {
                let gain = -RECOVERY / leverage;
                let mark = Mark { state: 0, size: sweep.states[index], gain: Some(gain) };
                marks.push((is_free(index) && gain.is_finite()).then_some(mark));
            }
        }
        Self { marks, bounds: (limits.low, limits.high) }
    }

    /// The stock that steers an effort, and the effort's derivative by it.
    pub fn gain(&self, index: usize, effort: f64) -> Option<(usize, f64)> {
        let mark = (*self.marks.get(index)?)?;
        Some((mark.state, mark.gain.unwrap_or(effort / mark.size)))
    }

    pub fn steer(&self, index: usize, effort: f64, state: &[f64]) -> f64 {
        let Some(&Some(Mark { state: stock, size, gain })) = self.marks.get(index) else { return effort };
        let steered = gain.map_or(effort / size * state[stock], |gain| effort + gain * (state[stock] - size));
        steered.min(self.bounds.1).max(self.bounds.0)
    }
}
