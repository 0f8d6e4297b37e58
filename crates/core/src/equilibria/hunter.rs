//! Newton's method from many guesses. It is quick and needs no box, and it proves nothing.

use nalgebra::DVector;

use crate::System;
use crate::expression::Evaluator;
use crate::linear::{scattered, solve};
use crate::stability::Matrix;

const MOST_EQUILIBRIA: usize = 40;
/// In one hunt.
const MOST_OPERATIONS: usize = 200_000_000;

pub(crate) type State = Vec<f64>;

pub(crate) struct Hunter<'a> {
    /// Whether each variable is a factor of its own rate.
    populations: &'a [bool],
    rates: Evaluator<'a, f64>,
    pub slopes: Evaluator<'a, f64>,
    /// For each variable, the size below which it is zero, and that past which it is lost.
    limits: Vec<(f64, f64)>,
    cost: usize,
    work: usize,
}

impl<'a> Hunter<'a> {
    pub fn new(system: &System<'a>, limits: Vec<(f64, f64)>) -> Self {
        let tapes = [system.model.rate_tape(), system.model.jacobian_tape()];
        let [rates, slopes] = tapes.map(|tape| tape.evaluator(&system.parameters));
        Self {
            populations: &system.model.plan().logarithmic,
            rates,
            slopes,
            cost: tapes[0].cost() + tapes[1].cost() + limits.len().pow(3) / 3,
            limits,
            work: 0,
        }
    }

    /// For equilibria of any size, in a model whose variables are likely to have these `sizes`.
    pub fn unbounded(system: &System<'a>, sizes: &[f64]) -> Self {
        Self::new(system, sizes.iter().map(|size| (1e-15 * size, 1e40 * size)).collect())
    }

    pub fn set_parameter(&mut self, index: usize, value: f64) {
        self.rates.set_parameter(index, value);
        self.slopes.set_parameter(index, value);
    }

    /// Tries the last guess first. Losing one population often leads to another equilibrium, and a thorough hunt
    /// tries that too.
    pub fn roots(&mut self, guesses: Vec<State>, is_thorough: bool) -> Vec<State> {
        let mut waiting = std::collections::VecDeque::from(guesses);
        let mut found = Vec::new();
        self.work = 0;
        while let Some(guess) = waiting.pop_back() {
            if found.len() == MOST_EQUILIBRIA || self.work > MOST_OPERATIONS {
                break;
            }
            let Some(state) = self.converge(guess, &found) else { continue };
            for i in (0..state.len()).filter(|&i| is_thorough && self.populations[i] && state[i] != 0.0) {
                waiting.push_front([&state[..i], &[0.0], &state[i + 1..]].concat());
            }
            found.push(state);
        }
        found
    }

    /// `None` also if it is heading for one of those `known`.
    pub fn converge(&mut self, mut state: State, known: &[State]) -> Option<State> {
        const MOST_STEPS: usize = 30;
        let n = state.len();
        let floor = |i: usize| self.limits[i].0;
        for _ in 0..MOST_STEPS {
            let is_near = |other: &State| {
                (0..n).all(|i| (state[i] - other[i]).abs() <= 1e-3 * other[i].abs() + floor(i))
            };
            if known.iter().any(is_near) {
                return None;
            }
            self.work += self.cost;
            let mut slopes = Matrix::from_column_slice(n, n, self.slopes.at_state(&state));
            let rates = self.rates.at_state(&state);
            // Solving for a population's rate per head keeps the iteration from being drawn to its extinction.
            (0..n)
                .filter(|&i| self.populations[i] && state[i] != 0.0)
                .for_each(|i| slopes[(i, i)] -= rates[i] / state[i]);
            let step = solve(slopes, &DVector::from_column_slice(rates))?;
            let is_small = (0..n).all(|i| step[i].abs() <= 1e-7 * state[i].abs() + floor(i));
            for i in 0..n {
                let is_absent = self.populations[i] && state[i] == 0.0;
                state[i] =
                    Some(state[i] - step[i]).filter(|x| x.abs() > floor(i) && !is_absent).unwrap_or(0.0);
            }
            if (0..n).any(|i| state[i].abs() > self.limits[i].1) {
                return None;
            }
            if is_small {
                return Some(state);
            }
        }
        None
    }
}

/// Guesses from far below `sizes` to far above, with the likeliest last. A quarter of the coordinates of the
/// `scatter` further ones are zero.
pub(crate) fn guesses(sizes: &[f64], region: &[(f64, f64)], scatter: usize) -> Vec<State> {
    let n = sizes.len();
    let place = |i: usize, factor: f64| {
        let (low, high) = region[i];
        (if high > 0.0 { factor } else { -factor.abs() } * sizes[i]).clamp(low, high)
    };
    let strewn = (0..scatter).map(|index| {
        let shares = scattered(index, 2 * n);
        let factor = |i: usize| match shares[n + i] {
            ..0.25 => 0.0,
            side => {
                1e3_f64.powf(2.0 * shares[i] - 1.0) * if side > 0.7 && region[i].0 < 0.0 { -1.0 } else { 1.0 }
            }
        };
        (0..n).map(|i| place(i, factor(i))).collect()
    });
    let scaled = [1e9, 1e-6, 1e6, 1e-3, 1e3, 0.03, 30.0, 0.0, 0.2, 5.0, 1.1];
    strewn.chain(scaled.map(|factor| (0..n).map(|i| place(i, factor)).collect())).collect()
}

pub(crate) fn is_within(state: &[f64], region: &[(f64, f64)]) -> bool {
    state.iter().zip(region).all(|(x, (low, high))| (low..=high).contains(&x))
}
