//! One step of a map, in which effort takes no more than is there.

use super::formulas::Calculator;
use crate::control::ControlProblem;
use crate::control::shortage::TRACE;

/// What a step costs beyond its formulas, in operations.
const OVERHEAD: usize = 20;
/// The share of a stock that rounding can leave behind, when all of it is taken.
const RESIDUE: f64 = 1e-13;

pub struct Stepper<'p> {
    pub problem: &'p ControlProblem<'p>,
    /// The number of states, which is also the rent's row and the effort's column.
    pub n: usize,
    pub count: usize,
    /// The discount factor over one step.
    pub fade: f64,
    pub step: Calculator<'p>,
    pub ending: Calculator<'p>,
}

#[derive(Clone, Copy)]
pub struct Spent {
    pub effort: f64,
    /// The row of the gauge that cut it short.
    pub limit: Option<usize>,
}

impl<'p> Stepper<'p> {
    /// `None` for a flow.
    pub fn new(problem: &'p ControlProblem) -> Option<Self> {
        let recurrence = problem.recurrence.as_ref()?;
        Some(Self {
            problem,
            n: problem.system.dimension(),
            count: problem.horizon as usize,
            fade: 1.0 / (1.0 + problem.discount),
            step: Calculator::new(&recurrence.step, &problem.system),
            ending: Calculator::new(&recurrence.ending, &problem.system),
        })
    }

    pub fn charge(&self, operations: usize) {
        self.problem.work.set(self.problem.work.get() + (operations + OVERHEAD) as u64);
    }

    fn time(&self, index: usize) -> f64 {
        self.problem.start + index as f64
    }

    /// Each row, with nothing held back.
    pub fn evaluate(&mut self, index: usize, state: &[f64], effort: f64) -> &[f64] {
        self.charge(self.step.formulas.cost());
        self.step.evaluate(self.time(index), state, effort);
        &self.step.values
    }

    /// Leaves the step's end in [`next`](Self::next) and [`rent`](Self::rent).
    pub fn take(&mut self, index: usize, state: &[f64], wanted: f64) -> Spent {
        let mut spent = Spent { effort: wanted, limit: None };
        self.evaluate(index, state, wanted);
        for gauge in self.n + 1..self.step.values.len() {
            let fished = self.step.values[gauge];
            if fished >= 0.0 {
                continue;
            }
            let idle = self.evaluate(index, state, 0.0)[gauge];
            if idle > 0.0 {
                let reading = |effort: f64| self.evaluate(index, state, effort)[gauge];
                spent =
                    Spent { effort: last_within(reading, idle, spent.effort, fished), limit: Some(gauge) };
            } else if fished < idle {
                spent = Spent { effort: 0.0, limit: Some(gauge) };
            }
            self.evaluate(index, state, spent.effort);
        }
        self.clear_residues(index, state, spent.effort);
        spent
    }

    /// A stock that has been emptied must not grow back from a rounding error.
    fn clear_residues(&mut self, index: usize, state: &[f64], effort: f64) {
        let is_slight = |next: &[f64], i: usize| next[i] > 0.0 && next[i] < RESIDUE * state[i];
        if self.problem.stocks().any(|i| is_slight(self.next(), i)) {
            let beyond = self.evaluate(index, state, effort * (1.0 + RESIDUE)).to_vec();
            self.evaluate(index, state, effort);
            for i in self.problem.stocks().filter(|&i| beyond[i] == 0.0) {
                self.step.values[i] = 0.0;
            }
        }
    }

    pub fn next(&self) -> &[f64] {
        &self.step.values[..self.n]
    }

    pub fn rent(&self) -> f64 {
        self.step.values[self.n]
    }

    pub fn readings(&self) -> &[f64] {
        &self.step.values[self.n + 1..]
    }

    pub fn is_defined(&self) -> bool {
        self.step.values[..=self.n].iter().all(|value| value.is_finite())
    }

    /// As valued at the horizon.
    pub fn final_value(&mut self, state: &[f64], rounding: f64) -> f64 {
        self.ending.evaluate(self.time(self.count), state, rounding);
        self.ending.values[0]
    }

    /// Takes the step's slopes. Where one is infinite, as a square root's is at zero, they come from close by.
    pub fn differentiate(&mut self, index: usize, state: &[f64], effort: f64) -> Option<()> {
        let time = self.time(index);
        self.charge(self.step.formulas.expansion_cost());
        if self.step.differentiate(time, state, effort) {
            return Some(());
        }
        let state = self.with_traces(state);
        let nudge = (1e-12 * effort.abs()).max(TRACE / 2.0);
        [effort, effort - nudge, effort + nudge]
            .into_iter()
            .any(|effort| self.step.differentiate_nearby(time, &state, effort))
            .then_some(())
    }

    /// The same for the final value.
    pub fn differentiate_ending(&mut self, state: &[f64], rounding: f64) -> Option<()> {
        let time = self.time(self.count);
        (self.ending.differentiate(time, state, rounding) || {
            let state = self.with_traces(state);
            self.ending.differentiate_nearby(time, &state, rounding)
        })
        .then_some(())
    }

    fn with_traces(&self, state: &[f64]) -> Vec<f64> {
        let mut state = state.to_vec();
        self.problem.stocks().for_each(|i| state[i] = state[i].max(TRACE));
        state
    }

    /// Fills `gains` with the change in effort, for each state, that keeps a gauge as it is. Returns the gauge's
    /// slope by effort, unless it has none.
    pub fn track(&self, gauge: usize, gains: &mut [f64]) -> Option<f64> {
        let slopes = || self.step.entries().filter(|&(row, _, slope)| row == gauge && slope != 0.0);
        let (_, _, by_effort) = slopes().find(|&(_, column, _)| column == self.n)?;
        gains.fill(0.0);
        for (_, column, slope) in slopes().filter(|&(_, column, _)| column < self.n) {
            gains[column] = -slope / by_effort;
        }
        Some(by_effort)
    }
}

/// The effort at which a reading falls to zero, from `idle` with no effort to `fished` at `wanted`. It never errs
/// on the side of too much. False position is exact for a quota, and bisection takes turns with it.
fn last_within(mut reading: impl FnMut(f64) -> f64, idle: f64, wanted: f64, fished: f64) -> f64 {
    const MOST_TRIES: usize = 400;
    let mut within = (0.0, idle);
    let mut beyond = (wanted, fished);
    for turn in 0..MOST_TRIES {
        let width = beyond.0 - within.0;
        let least_share = 2.0 * f64::EPSILON * (within.0 / width).abs();
        if within.1 == 0.0 || least_share >= 0.5 {
            break;
        }
        let share = within.1 / (within.1 - beyond.1);
        let share =
            if share > 0.0 && turn % 3 < 2 { share.clamp(least_share, 1.0 - least_share) } else { 0.5 };
        let effort = within.0 + share * width;
        match reading(effort) {
            found if found >= 0.0 => within = (effort, found),
            found => beyond = (effort, found),
        }
    }
    within.0
}
