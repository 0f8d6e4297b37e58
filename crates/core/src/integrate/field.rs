//! A system's equations in the coordinates that are integrated.

use std::cell::{Cell, OnceCell, RefCell};

use ivp::ivp::FirstOrderSystem;
use ivp::matrix::Matrix;

use super::Plan;
use super::exp::exp;
use crate::System;
use crate::expression::Evaluator;

pub(super) struct Field<'a> {
    pub system: &'a System<'a>,
    pub plan: &'a Plan,
    /// The present stretch between jumps. A step that ends on its edge must not see the far side.
    stretch: Cell<(f64, f64)>,
    /// The latest state whose rate was not a number although the states were.
    pub undefined: Cell<Option<usize>>,
    /// Whether each state is on its bound, and so standing still.
    pub held: Vec<Cell<bool>>,
    /// What each logarithm is relative to: the start, until a rule sets the state afresh.
    bases: Vec<Cell<f64>>,
    slopes: RefCell<Evaluator<'a, f64>>,
    jacobian: OnceCell<RefCell<Evaluator<'a, f64>>>,
    state: RefCell<Vec<f64>>,
}

impl<'a> Field<'a> {
    pub fn new(system: &'a System<'a>) -> Self {
        let plan = system.model.integration_plan();
        Self {
            system,
            plan,
            stretch: Cell::new((f64::NEG_INFINITY, f64::INFINITY)),
            undefined: Cell::new(None),
            held: vec![Cell::new(false); system.dimension()],
            bases: system.initial.iter().copied().map(Cell::new).collect(),
            slopes: RefCell::new(plan.slopes.evaluator(&system.parameters)),
            jacobian: OnceCell::new(),
            state: RefCell::new(system.initial.clone()),
        }
    }

    pub fn starting_coordinates(&self) -> Vec<f64> {
        let pairs = self.system.initial.iter().zip(&self.plan.logarithmic);
        pairs.map(|(&value, &logarithmic)| if logarithmic { 0.0 } else { value }).collect()
    }

    #[inline(always)]
    pub fn decoded(&self, state: usize, coordinate: f64) -> f64 {
        if self.plan.logarithmic[state] { self.bases[state].get() * exp(coordinate) } else { coordinate }
    }

    #[inline]
    pub fn decode(&self, coordinates: &[f64], state: &mut [f64]) {
        for (i, (value, &coordinate)) in state.iter_mut().zip(coordinates).enumerate() {
            *value = self.decoded(i, coordinate);
        }
    }

    /// Gives a state a new value, and returns its coordinate.
    pub fn rebase(&self, state: usize, value: f64) -> f64 {
        self.bases[state].set(value);
        if self.plan.logarithmic[state] { 0.0 } else { value }
    }

    /// A population that starts at zero stays there, whatever its growth rate would be.
    fn is_still(&self, state: usize) -> bool {
        self.held[state].get() || self.plan.logarithmic[state] && self.bases[state].get() == 0.0
    }

    pub fn enter_stretch(&self, start: f64, end: f64) {
        self.stretch.set((start.min(end), start.max(end)));
        self.slopes.borrow_mut().latch(0.5 * start + 0.5 * end);
    }

    pub fn within_stretch(&self, time: f64) -> f64 {
        let (low, high) = self.stretch.get();
        if time < low {
            low
        } else if time > high {
            high
        } else {
            time
        }
    }
}

impl FirstOrderSystem for Field<'_> {
    fn derivative(&self, time: f64, coordinates: &[f64], slopes: &mut [f64]) {
        let mut tape = self.slopes.borrow_mut();
        self.decode(coordinates, tape.state());
        let mut undefined = None;
        for (i, (slope, value)) in slopes.iter_mut().zip(tape.run(self.within_stretch(time))).enumerate() {
            *slope = if self.is_still(i) { 0.0 } else { value };
            if !slope.is_finite() {
                undefined = Some(i);
            }
        }
        if undefined.is_some() && tape.state().iter().all(|value| value.is_finite()) {
            self.undefined.set(undefined);
        }
    }

    fn jac(&self, time: f64, coordinates: &[f64], matrix: &mut Matrix) {
        let mut state = self.state.borrow_mut();
        self.decode(coordinates, &mut state);
        let create =
            || RefCell::new(self.plan.jacobian(self.system.model).evaluator(&self.system.parameters));
        let mut jacobian = self.jacobian.get_or_init(create).borrow_mut();
        for (index, &entry) in jacobian.at(self.within_stretch(time), &state).iter().enumerate() {
            let (row, column) = (index % state.len(), index / state.len());
            let entry = if self.plan.logarithmic[column] { entry * state[column] } else { entry };
            // The Jacobian only steers Radau's iteration, so a gap in it costs steps and not accuracy.
            matrix[(row, column)] = if entry.is_finite() && !self.is_still(row) { entry } else { 0.0 };
        }
    }

    /// The library's default leaves the matrix at zero.
    fn mass(&self, matrix: &mut Matrix) {
        for i in 0..self.system.dimension() {
            matrix[(i, i)] = 1.0;
        }
    }
}
