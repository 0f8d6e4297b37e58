//! The stable equilibria at each point of a plane of two parameters.
//!
//! A proof at every point would take minutes. So the nodes of a coarse lattice are searched from many starts,
//! and every other point starts Newton's method from what the nodes around it found.

use nalgebra::DVector;

use crate::expression::Evaluator;
use crate::linear::{scattered, solve};
use crate::stability::{Eigenvalue, Matrix, eigenvalues};
use crate::{Clock, InputError, System};

const CELLS: usize = 16;
const STARTS: usize = 16;
const MOST_EQUILIBRIA: usize = 40;

type State = Vec<f64>;

pub struct Survey<'a> {
    clock: Clock,
    axes: [usize; 2],
    bounds: Vec<(f64, f64)>,
    starts: Vec<State>,
    /// Whether each variable is a factor of its own rate.
    populations: &'a [bool],
    rates: Evaluator<'a, f64>,
    slopes: Evaluator<'a, f64>,
    /// Each node's equilibria, with those outside the box, which may enter it nearby.
    lattice: Vec<Option<Vec<State>>>,
}

impl<'a> Survey<'a> {
    pub fn new(
        system: &System<'a>,
        parameters: [&str; 2],
        bounds: &[(f64, f64)],
    ) -> Result<Self, InputError> {
        system.require_autonomous()?;
        system.check_box(bounds)?;
        let start = |index: usize| {
            // A quarter of the coordinates lie on the box's floor, and the rest crowd towards zero.
            let place = |(share, &(low, high)): (f64, &(f64, f64))| {
                low + (high - low) * if low < 0.0 { share } else { ((share - 0.25).max(0.0) / 0.75).powi(3) }
            };
            scattered(index, bounds.len()).into_iter().zip(bounds).map(place).collect()
        };
        let [rates, slopes] = [system.model.rate_tape(), system.model.jacobian_tape()]
            .map(|tape| tape.evaluator(&system.parameters));
        Ok(Self {
            clock: system.model.clock(),
            axes: [system.parameter_index(parameters[0])?, system.parameter_index(parameters[1])?],
            bounds: bounds.to_vec(),
            populations: &system.model.integration_plan().logarithmic,
            starts: [system.initial.clone()].into_iter().chain((0..STARTS).map(start)).collect(),
            rates,
            slopes,
            lattice: vec![None; (CELLS + 1).pow(2)],
        })
    }

    /// The stable equilibria in the box, at the parameters `values`, which lie `shares` of the way across the
    /// plane. Ask about coarse grids first.
    pub fn attractors(&mut self, shares: [f64; 2], values: [f64; 2]) -> Vec<State> {
        let mut found = self.equilibria(shares, values);
        found.retain(|state| self.attracts(state));
        found
    }

    /// Those outside the box too.
    pub(crate) fn equilibria(&mut self, shares: [f64; 2], values: [f64; 2]) -> Vec<State> {
        for (axis, value) in self.axes.into_iter().zip(values) {
            self.rates.set_parameter(axis, value);
            self.slopes.set_parameter(axis, value);
        }
        let [x, y] = shares.map(|share| share.clamp(0.0, 1.0) * CELLS as f64);
        let node = y.round() as usize * (CELLS + 1) + x.round() as usize;
        let is_new = self.lattice[node].is_none();
        let mut guesses: Vec<State> = if is_new { self.starts.clone() } else { Vec::new() };
        let within = |reach: f64| {
            let near = |at: f64| (at - reach).ceil().max(0.0) as usize..=((at + reach) as usize).min(CELLS);
            let nodes = near(y).flat_map(|row| near(x).map(move |column| row * (CELLS + 1) + column));
            Vec::from_iter(nodes.flat_map(|node| self.lattice[node].iter().flatten().cloned()))
        };
        guesses.extend(
            [0.99, 1.0, 2.0, 4.0, 8.0]
                .into_iter()
                .map(within)
                .find(|states| !states.is_empty())
                .unwrap_or_default(),
        );
        let mut found = Vec::new();
        while let Some(guess) = guesses.pop().filter(|_| found.len() < MOST_EQUILIBRIA) {
            let Some(state) = self.converge(guess, &found) else { continue };
            // Losing one population often leads to another equilibrium.
            let present = (0..state.len()).filter(|&i| is_new && self.populations[i] && state[i] != 0.0);
            guesses.extend(present.map(|i| [&state[..i], &[0.0], &state[i + 1..]].concat()));
            found.push(state);
        }
        if is_new {
            self.lattice[node] = Some(found.clone());
        }
        found
    }

    fn attracts(&mut self, state: &[f64]) -> bool {
        let is_inside = state.iter().zip(&self.bounds).all(|(x, (low, high))| (low..=high).contains(&x));
        let decays = |&value: &Eigenvalue| self.clock.growth(value) < -1e-12 * value.l1_norm();
        is_inside
            && eigenvalues(&self.clock.jacobian(self.slopes.at_state(state)))
                .is_some_and(|values| values.iter().all(decays))
    }

    /// `None` also if it is heading for one of those `known`.
    fn converge(&mut self, mut state: State, known: &[State]) -> Option<State> {
        const MOST_STEPS: usize = 25;
        let n = state.len();
        let floor = |i: usize| 1e-12 * (self.bounds[i].1 - self.bounds[i].0);
        for _ in 0..MOST_STEPS {
            if known
                .iter()
                .any(|other| (0..n).all(|i| (state[i] - other[i]).abs() <= 1e-3 * other[i].abs() + floor(i)))
            {
                return None;
            }
            let (mut slopes, rates) =
                (Matrix::from_column_slice(n, n, self.slopes.at_state(&state)), self.rates.at_state(&state));
            // Solving for a population's rate per head keeps the iteration from being drawn to its extinction.
            (0..n)
                .filter(|&i| self.populations[i] && state[i] != 0.0)
                .for_each(|i| slopes[(i, i)] -= rates[i] / state[i]);
            let step = solve(slopes, &DVector::from_column_slice(rates))?;
            let is_small = (0..n).all(|i| step[i].abs() <= 1e-7 * state[i].abs() + floor(i));
            (0..n).for_each(|i| {
                state[i] = Some(state[i] - step[i]).filter(|x| x.abs() > floor(i)).unwrap_or(0.0)
            });
            if (0..n)
                .any(|i| state[i].abs() > 1e14 * floor(i) + self.bounds[i].0.abs() + self.bounds[i].1.abs())
            {
                return None;
            }
            if is_small {
                return Some(state);
            }
        }
        None
    }
}
