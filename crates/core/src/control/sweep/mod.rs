//! A schedule's present value by the classical Runge–Kutta method, with every step kept for the gradient.
//!
//! The adaptive integrator cannot do this: its steps are not kept, and change with the schedule.

mod adjoint;

use super::guide::Guide;
use super::shortage::{DUST, Depletable, Shortage, TRACE};
use super::{ControlProblem, Outcome, at_least};
use crate::expression::Evaluator;

/// How closely a sweep follows the equations.
#[derive(Clone, Copy)]
pub struct Grain {
    /// The longest step, in units of the model's fastest time scale.
    pub reach: f64,
    /// The fewest steps to each effort.
    pub pieces: f64,
    /// How widely a [`Shortage`] is rounded, in steps.
    pub softness: f64,
    /// How widely a corner in the final value is rounded, as a share of the stocks.
    pub rounding: f64,
    /// For one sweep, in operations.
    pub budget: usize,
}

/// For searching, and for reporting.
pub const COARSE: Grain = Grain { reach: 0.7, pieces: 1.0, softness: 0.5, rounding: 0.03, budget: 8_000_000 };
pub const FINE: Grain = Grain { reach: 0.12, softness: 0.02, rounding: 0.0, ..COARSE };

/// What a stage costs beyond its formulas, in operations.
const OVERHEAD: usize = 40;

const OFFSETS: [f64; 4] = [0.0, 0.5, 0.5, 1.0];
/// A step that ends on a jump in time must not see the far side.
const MOMENTS: [f64; 4] = [1e-7, 0.5, 0.5, 1.0 - 1e-7];
const WEIGHTS: [f64; 4] = [1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0];

struct Stride {
    /// The effort that it belongs to.
    index: usize,
    length: f64,
    /// The discount factor over half of it.
    fade: f64,
    shortage: Option<Box<Shortage>>,
    /// Effort would draw on a stock that is empty throughout, so more of it could gain nothing.
    is_futile: bool,
}

pub struct Sweeper<'p> {
    pub problem: &'p ControlProblem<'p>,
    evaluator: Evaluator<'p, f64>,
    pub grain: Grain,
    steps: Vec<Stride>,
    /// The table's output at each stage. A step with a shortage has its idle stages after its fished ones.
    stages: Vec<f64>,
    /// The efforts, as steered.
    pub levels: Vec<f64>,
    /// For each of them, the stock of which it takes the greatest share, and that share. Empty if there
    /// are no stocks.
    pub strains: Vec<(usize, f64)>,
    /// To steer a [singular](super::singular) problem, where the table has the rate's slope by effort.
    pub lever: Option<usize>,
    /// For each effort, how far a unit more would move the state. Empty with no `lever`.
    pub leverages: Vec<f64>,
    /// These two hold one state after another.
    pub states: Vec<f64>,
    costates: Vec<f64>,
    pub earned: Vec<f64>,
    /// What the final value's tape gave at the horizon. Empty if there is none.
    closing: Vec<f64>,
    /// Discounted to the start: with its corners rounded, and without.
    pub final_value: f64,
    exact_final_value: f64,
    /// The derivative of the present value by each effort, valued at that effort's own time.
    pub slopes: Vec<f64>,
}

impl<'p> Sweeper<'p> {
    pub fn new(problem: &'p ControlProblem, grain: Grain) -> Self {
        let evaluator = problem.table.tape.evaluator(&problem.system.parameters);
        let [stages, levels, states, costates, earned, closing, slopes] = Default::default();
        Self {
            problem,
            evaluator,
            grain,
            steps: Vec::new(),
            stages,
            levels,
            strains: Vec::new(),
            lever: None,
            leverages: Vec::new(),
            states,
            costates,
            earned,
            closing,
            final_value: 0.0,
            exact_final_value: 0.0,
            slopes,
        }
    }

    /// Whether a stock ran short in the last [`forward`](Self::forward).
    pub fn ran_short(&self) -> bool {
        self.steps.iter().any(|step| step.shortage.is_some())
    }

    /// The present value.
    pub fn forward(&mut self, efforts: &[f64]) -> Option<f64> {
        self.steered(efforts, &Guide::default())
    }

    /// The same, with the efforts steered.
    pub fn steered(&mut self, efforts: &[f64], guide: &Guide) -> Option<f64> {
        let ControlProblem { system, horizon, effort, table, stocks, jumps, work, .. } = self.problem;
        let n = system.dimension();
        let span = horizon / efforts.len() as f64;
        // Each has a last place for a step's rent.
        let mut state = [&system.initial[..], &[0.0]].concat();
        let mut end = state.clone();
        let mut jumps = jumps.iter().copied().peekable();
        let mut value = 0.0;
        let mut worth = 1.0;
        self.steps.clear();
        self.stages.clear();
        self.levels.clear();
        self.strains.clear();
        self.leverages.clear();
        self.states.clone_from(&system.initial);
        self.earned.clear();
        self.earned.push(0.0);
        for (index, &level) in efforts.iter().enumerate() {
            let level = guide.steer(index, level, &state);
            self.levels.push(level);
            self.evaluator.set_parameter(*effort, level);
            let due = (index + 1) as f64 * span;
            let mut left = span;
            while left > 0.0 {
                let time = due - left;
                while jumps.next_if(|&jump| jump - time <= 1e-11 * horizon).is_some() {}
                let room = jumps.peek().map_or(left, |jump| left.min(jump - time));
                let mut step = Stride { index, length: room, fade: 1.0, shortage: None, is_futile: false };
                self.step(time, &state[..n], &mut end, &mut step, self.grain.pieces / span);
                if left == span && !stocks.is_empty() {
                    self.strains.push(self.strain(&state, level, span));
                }
                if left == span
                    && let Some(slope) = self.lever
                {
                    self.leverages.push(span * self.last_stage()[slope]);
                }
                step.is_futile = stocks.iter().any(|stock| {
                    state[stock.state] == 0.0 && end[stock.state] < DUST && self.catch(stock, 1.0) > DUST
                });
                if let Some(stock) = self.scarcest(&state, &end, level, step.length) {
                    self.evaluator.set_parameter(*effort, self.problem.idle);
                    self.ration(stock, time, &state[..n], &mut end, &mut step);
                    self.evaluator.set_parameter(*effort, level);
                }
                value += worth * end[n];
                std::mem::swap(&mut state, &mut end);
                for stock in stocks {
                    if state[stock.state] < DUST {
                        state[stock.state] = 0.0;
                    }
                }
                worth *= step.fade * step.fade;
                left -= step.length;
                self.steps.push(step);
                work.set(work.get() + 4 * (table.tape.cost() + OVERHEAD) as u64);
                if !(value + state.iter().sum::<f64>()).is_finite()
                    || 4 * self.steps.len() * table.tape.cost() > self.grain.budget
                {
                    return None;
                }
            }
            self.states.extend_from_slice(&state[..n]);
            self.earned.push(value);
        }
        if let Some(ending) = &self.problem.final_value {
            ending.appraise(self.problem, &state[..n], self.grain.rounding, &mut self.closing);
            self.exact_final_value = worth * self.closing[n + 1];
            self.final_value = worth * self.closing[n];
        }
        Some(self.value()).filter(|value| value.is_finite())
    }

    /// The present value of the last schedule.
    pub fn value(&self) -> f64 {
        self.earned[self.earned.len() - 1] + self.final_value
    }

    /// Fills `end` with the states, and the rent as valued at `time`. Unless `pace` is zero, the step is first
    /// cut to suit the model, and to give at least that many steps to a unit of time.
    fn step(&mut self, time: f64, state: &[f64], end: &mut [f64], step: &mut Stride, pace: f64) {
        let ControlProblem { table, stocks, discount, start, .. } = self.problem;
        let n = state.len();
        let mut worth = 1.0;
        // One loop, since wasm's `memory.copy` is slow for a few numbers.
        for ((stage, end), &value) in self.evaluator.state().iter_mut().zip(&mut *end).zip(state) {
            *stage = std::hint::black_box(value);
            *end = *stage;
        }
        end[n] = 0.0;
        for k in 0..4 {
            let stage = self.evaluator.state();
            stocks.iter().for_each(|stock| stage[stock.state] = at_least(stage[stock.state], TRACE));
            let first = self.stages.len();
            self.stages.extend(self.evaluator.run(start + time + MOMENTS[k] * step.length));
            let output = &mut self.stages[first..];
            let stage = self.evaluator.state();
            for stock in stocks.iter().filter(|stock| stage[stock.state] == TRACE) {
                for (slope, link) in output[n + 1..].iter_mut().zip(&table.links) {
                    *slope = if link.1 == stock.state { 0.0 } else { *slope };
                }
            }
            if k == 0 && pace > 0.0 {
                let pace = at_least((table.speed(output) + discount) / self.grain.reach, 0.999_999 * pace);
                step.length /= at_least((step.length * pace).ceil(), 1.0);
                step.fade = (-discount * step.length / 2.0).exp();
            }
            worth *= if k % 2 == 1 { step.fade } else { 1.0 };
            let weight = step.length * WEIGHTS[k];
            let ahead = step.length * OFFSETS[(k + 1) % 4];
            end[n] += weight * worth * output[n];
            for i in 0..n {
                end[i] += weight * output[i];
                stage[i] = state[i] + ahead * output[i];
            }
        }
    }

    /// How fast an effort took from a stock at the end of the last step.
    fn catch(&self, stock: &Depletable, level: f64) -> f64 {
        stock.draw.map_or(0.0, |draw| -self.last_stage()[draw] * level)
    }

    fn last_stage(&self) -> &[f64] {
        &self.stages
            [self.stages.len() - self.problem.system.dimension() - 1 - self.problem.table.links.len()..]
    }

    fn strain(&self, state: &[f64], level: f64, span: f64) -> (usize, f64) {
        let mut most = (0, 0.0);
        for stock in &self.problem.stocks {
            let share = self.catch(stock, level) * span / state[stock.state];
            if share > most.1 {
                most = (stock.state, share);
            }
        }
        most
    }

    /// Of the stocks that would not last another such step, the one that would go first.
    fn scarcest(&self, state: &[f64], end: &[f64], level: f64, length: f64) -> Option<Depletable> {
        let mut scarcest = None;
        let mut least = 1.0;
        for stock in &self.problem.stocks {
            let lost = (state[stock.state] - end[stock.state]).max(self.catch(stock, level) * length);
            if lost > DUST && end[stock.state] < least * lost {
                scarcest = Some(*stock);
                least = end[stock.state] / lost;
            }
        }
        scarcest
    }

    /// Cuts the fishing in a step to what a stock can bear.
    fn ration(&mut self, stock: Depletable, time: f64, state: &[f64], end: &mut [f64], step: &mut Stride) {
        let before = self.stages.len();
        let mut empty = state.to_vec();
        let mut idle = end.to_vec();
        empty[stock.state] = 0.0;
        self.step(time, &empty, &mut idle, step, 0.0);
        step.shortage = Shortage::of(stock, state, end, &idle, self.grain.softness).map(Box::new);
        match &step.shortage {
            Some(shortage) => shortage.blend(end, &idle),
            None => self.stages.truncate(before),
        }
    }

    /// The efforts, less what had to be left idle.
    pub fn spent(&self) -> Vec<f64> {
        let ControlProblem { horizon, idle, .. } = *self.problem;
        let span = horizon / self.levels.len() as f64;
        let mut spent = self.levels.clone();
        for step in &self.steps {
            if let Some(shortage) = &step.shortage {
                let level = self.levels[step.index];
                let less = spent[step.index] - (1.0 - shortage.share) * (level - idle) * step.length / span;
                spent[step.index] = if (less - idle).abs() < 1e-12 * level { idle } else { less };
            }
        }
        spent
    }

    pub fn outcome(self) -> Outcome {
        let efforts = &self.levels;
        let ControlProblem { system, horizon, discount, start, .. } = self.problem;
        let n = system.dimension();
        let span = horizon / efforts.len() as f64;
        let series =
            |flat: &[f64]| (0..n).map(|i| flat.iter().skip(i).step_by(n).copied().collect()).collect();
        let discounted_span = if *discount > 0.0 { -(-discount * span).exp_m1() / discount } else { span };
        Outcome {
            efforts: self.spent(),
            times: crate::linspace(*start, start + horizon, efforts.len() + 1),
            states: series(&self.states),
            shadow_prices: series(&self.costates),
            switching: self.slopes.iter().map(|slope| slope / discounted_span).collect(),
            earned: self.earned,
            final_value: self.exact_final_value,
        }
    }
}
