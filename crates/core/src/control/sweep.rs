//! A schedule's present value by the classical Runge–Kutta method, and its exact gradient by running the
//! same steps backwards.
//!
//! The adaptive integrator cannot do this: its steps are not kept, and change with the schedule.

use super::{Outcome, Problem};
use crate::expression::Evaluator;

/// The longest step, in units of the model's fastest time scale: for searching, and for reporting.
pub const COARSE: f64 = 0.7;
pub const FINE: f64 = 0.12;
/// The budget for one sweep, in operations.
const MOST_WORK: usize = 8_000_000;

const OFFSETS: [f64; 4] = [0.0, 0.5, 0.5, 1.0];
const WEIGHTS: [f64; 4] = [1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0];

pub struct Sweep<'p> {
    problem: &'p Problem<'p>,
    evaluator: Evaluator<'p, f64>,
    reach: f64,
    /// For each Runge–Kutta step, the schedule's step that it lies in, and its length.
    steps: Vec<(usize, f64)>,
    /// Each stage's table, as [`System::sensitivity_tape`](crate::System) lays it out.
    tables: Vec<f64>,
    /// These two hold one state after another.
    states: Vec<f64>,
    costates: Vec<f64>,
    earned: Vec<f64>,
    /// The derivative of the present value by each effort, valued at that effort's own time.
    pub slopes: Vec<f64>,
}

impl<'p> Sweep<'p> {
    pub fn new(problem: &'p Problem, reach: f64) -> Self {
        let evaluator = problem.tape.evaluator(&problem.system.parameters);
        let [tables, states, costates, earned, slopes] = Default::default();
        Self { problem, evaluator, reach, steps: Vec::new(), tables, states, costates, earned, slopes }
    }

    /// The present value.
    pub fn forward(&mut self, efforts: &[f64]) -> Option<f64> {
        let Problem { system, discount, horizon, effort, tape, .. } = self.problem;
        let (n, span) = (system.dimension(), horizon / efforts.len() as f64);
        let rows = n + 1;
        let (mut state, mut stage, mut next) =
            (system.initial.clone(), system.initial.clone(), system.initial.clone());
        let mut value = 0.0;
        self.steps.clear();
        self.tables.clear();
        self.states.clone_from(&state);
        self.earned = vec![0.0];
        for (index, &level) in efforts.iter().enumerate() {
            self.evaluator.set_parameter(*effort, level);
            let mut left = span;
            while left > 0.0 {
                let (time, mut length) = ((index + 1) as f64 * span - left, 0.0);
                stage.copy_from_slice(&state);
                let (mut worth, mut fade) = ((-discount * time).exp(), 1.0);
                for k in 0..4 {
                    let table = self.evaluator.at(time + OFFSETS[k] * length, &stage);
                    if k == 0 {
                        length = left / (left * (speed(table, n) + discount) / self.reach).ceil().max(1.0);
                        fade = (-discount * length / 2.0).exp();
                    }
                    worth *= if k % 2 == 1 { fade } else { 1.0 };
                    let (rates, ahead) = (&table[(n + 1) * rows..], OFFSETS[(k + 1) % 4] * length);
                    value += length * WEIGHTS[k] * worth * rates[n];
                    for i in 0..n {
                        next[i] += length * WEIGHTS[k] * rates[i];
                        stage[i] = state[i] + ahead * rates[i];
                    }
                    self.tables.extend_from_slice(table);
                }
                state.copy_from_slice(&next);
                self.steps.push((index, length));
                left -= length;
                if !(value + state.iter().sum::<f64>()).is_finite()
                    || 4 * self.steps.len() * tape.cost() > MOST_WORK
                {
                    return None;
                }
            }
            self.states.extend_from_slice(&state);
            self.earned.push(value);
        }
        Some(value)
    }

    /// Fills `slopes` for the last [`forward`](Self::forward). It works in current values, which do not
    /// underflow however heavy the discounting.
    pub fn backward(&mut self) -> Option<()> {
        let (n, count) = (self.problem.system.dimension(), self.earned.len() - 1);
        let (rows, size) = (n + 1, (n + 1) * (n + 2));
        let [mut costate, mut total, mut by_stage, mut by_rate] = [(); 4].map(|()| vec![0.0; rows]);
        self.slopes = vec![0.0; count];
        self.costates = vec![0.0; (count + 1) * n];
        for (&(index, length), tables) in self.steps.iter().zip(self.tables.chunks_exact(4 * size)).rev() {
            let fade = (-self.problem.discount * length / 2.0).exp();
            costate.iter_mut().for_each(|price| *price *= fade * fade);
            total.copy_from_slice(&costate);
            total[n] = self.slopes[index] * fade * fade;
            for k in (0..4).rev() {
                for i in 0..n {
                    by_rate[i] = length * (WEIGHTS[k] * costate[i] + OFFSETS[(k + 1) % 4] * by_stage[i]);
                }
                by_rate[n] = length * WEIGHTS[k] * [1.0, fade, fade, fade * fade][k];
                for (column, slopes) in tables[k * size..].chunks_exact(rows).take(rows).enumerate() {
                    by_stage[column] =
                        slopes.iter().zip(&by_rate).map(|(slope, weight)| slope * weight).sum();
                    total[column] += by_stage[column];
                }
            }
            costate[..n].copy_from_slice(&total[..n]);
            self.slopes[index] = total[n];
            self.costates[index * n..][..n].copy_from_slice(&total[..n]);
        }
        self.slopes.iter().chain(&self.costates).all(|value| value.is_finite()).then_some(())
    }

    pub fn outcome(self, efforts: &[f64]) -> Outcome {
        let Problem { system, horizon, discount, .. } = self.problem;
        let (n, span) = (system.dimension(), horizon / efforts.len() as f64);
        let series =
            |flat: &[f64]| (0..n).map(|i| flat.iter().skip(i).step_by(n).copied().collect()).collect();
        let discounted_span = if *discount > 0.0 { -(-discount * span).exp_m1() / discount } else { span };
        Outcome {
            efforts: efforts.to_vec(),
            times: crate::linspace(0.0, *horizon, efforts.len() + 1),
            states: series(&self.states),
            shadow_prices: series(&self.costates),
            switching: self.slopes.iter().map(|slope| slope / discounted_span).collect(),
            earned: self.earned,
        }
    }
}

/// Roughly the Jacobian's spectral radius, and unchanged by the states' units.
fn speed(table: &[f64], n: usize) -> f64 {
    let entry = |row: usize, column: usize| table[column * (n + 1) + row];
    (0..n).map(|i| (0..n).map(|j| (entry(i, j) * entry(j, i)).abs().sqrt()).sum()).fold(0.0, f64::max)
}
