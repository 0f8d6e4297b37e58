//! The stable equilibria at each point of a plane of two parameters.
//!
//! A proof at every point would take minutes. So the nodes of a coarse lattice are searched from many starts,
//! and every other point starts Newton's method from what the nodes around it found.

mod anywhere;

pub use anywhere::{Behaviour, OpenSurvey};

use crate::equilibria::hunter::{Hunter, State, is_within};
use crate::linear::scattered;
use crate::stability::{Eigenvalue, eigenvalues};
use crate::{Clock, InputError, System};

const CELLS: usize = 16;
const STARTS: usize = 16;

pub struct Survey<'a> {
    clock: Clock,
    axes: [usize; 2],
    bounds: Vec<(f64, f64)>,
    starts: Vec<State>,
    hunter: Hunter<'a>,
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
        let limits = bounds
            .iter()
            .map(|(low, high)| (1e-12 * (high - low), 100.0 * (high - low) + low.abs() + high.abs()));
        let starts = [system.initial.clone()].into_iter().chain((0..STARTS).map(start)).collect();
        Self::from_starts(system, parameters, bounds, starts, Hunter::new(system, limits.collect()))
    }

    fn from_starts(
        system: &System<'a>,
        parameters: [&str; 2],
        bounds: &[(f64, f64)],
        starts: Vec<State>,
        hunter: Hunter<'a>,
    ) -> Result<Self, InputError> {
        Ok(Self {
            clock: system.model.clock(),
            axes: [system.parameter_index(parameters[0])?, system.parameter_index(parameters[1])?],
            bounds: bounds.to_vec(),
            starts,
            hunter,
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
    fn equilibria(&mut self, shares: [f64; 2], values: [f64; 2]) -> Vec<State> {
        for (axis, value) in self.axes.into_iter().zip(values) {
            self.hunter.set_parameter(axis, value);
        }
        let [x, y] = shares.map(|share| share.clamp(0.0, 1.0) * CELLS as f64);
        let node = nearest_node(shares);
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
        let found = self.hunter.roots(guesses, is_new);
        if is_new {
            self.lattice[node] = Some(found.clone());
        }
        found
    }

    /// `None` outside the box.
    fn eigenvalues(&mut self, state: &[f64]) -> Option<Vec<Eigenvalue>> {
        is_within(state, &self.bounds)
            .then(|| eigenvalues(&self.clock.jacobian(self.hunter.slopes.at_state(state))))?
    }

    fn attracts(&mut self, state: &[f64]) -> bool {
        let clock = self.clock;
        let decays = |&value: &Eigenvalue| clock.growth(value) < -1e-12 * value.l1_norm();
        self.eigenvalues(state).is_some_and(|values| values.iter().all(decays))
    }
}

fn nearest_node(shares: [f64; 2]) -> usize {
    let [column, row] = shares.map(|share| (share.clamp(0.0, 1.0) * CELLS as f64).round() as usize);
    row * (CELLS + 1) + column
}
