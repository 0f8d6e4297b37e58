//! One interface for flows and maps, with one parameter left free.

use nalgebra::{DMatrix, DVector};

use crate::expression::{Evaluator, Node, Tape};
use crate::integrate::{Output, Tolerances, solve};
use crate::stability::Eigenvalue;
use crate::stability::delays::Spectrum;
use crate::{Clock, InputError, System};

/// The step of a difference quotient.
pub(crate) fn nudge(at: f64) -> f64 {
    1e-5 * if at == 0.0 { 1e-3 } else { at.abs() }
}

pub trait Family {
    fn clock(&self) -> Clock;

    /// Writes the rates, or a map's next state. They are NaN where they are undefined.
    fn apply(&mut self, state: &[f64], value: f64, image: &mut [f64]);

    /// The derivative of [`apply`](Self::apply) by the states.
    fn jacobian(&mut self, state: &[f64], value: f64) -> DMatrix<f64> {
        let columns = (0..state.len()).flat_map(|column| {
            difference(state[column], state.len(), &mut |moved, image| {
                self.apply(&[&state[..column], &[moved], &state[column + 1..]].concat(), value, image);
            })
        });
        DMatrix::from_vec(state.len(), state.len(), columns.collect())
    }

    /// With delays, what takes the place of the Jacobian's eigenvalues: always as many, and the size of the matrix
    /// that gave them. The list is empty where they cannot be found.
    fn delayed_roots(&mut self, _state: &[f64], _value: f64) -> Option<(Vec<Eigenvalue>, usize)> {
        None
    }

    /// Its derivative by the parameter.
    fn sensitivity(&mut self, state: &[f64], value: f64) -> Vec<f64> {
        difference(value, state.len(), &mut |moved, image| self.apply(state, moved, image))
    }
}

fn difference(at: f64, length: usize, f: &mut dyn FnMut(f64, &mut [f64])) -> Vec<f64> {
    let step = nudge(at);
    let (mut above, mut below) = (vec![0.0; length], vec![0.0; length]);
    f(at + step, &mut above);
    f(at - step, &mut below);
    above.iter().zip(below).map(|(above, below)| (above - below) / (2.0 * step)).collect()
}

/// What is zero at an equilibrium or a fixed point.
pub(crate) fn imbalance(family: &mut dyn Family, state: &[f64], value: f64) -> DVector<f64> {
    let mut image = DVector::zeros(state.len());
    family.apply(state, value, image.as_mut_slice());
    if family.clock() == Clock::Map {
        image.iter_mut().zip(state).for_each(|(next, now)| *next -= now);
    }
    image
}

/// A model's own equations, with exact derivatives.
pub struct Formulas<'a> {
    system: System<'a>,
    parameter: usize,
    sides: Evaluator<'a, f64>,
    slopes: Evaluator<'a, f64>,
    by_parameter: Tape,
    /// Somewhere, a delay was too long for all its growing roots to be found.
    pub(crate) has_missed_roots: bool,
}

impl<'a> Formulas<'a> {
    pub fn new(system: &System<'a>, parameter: &str) -> Result<Self, InputError> {
        system.require_autonomous()?;
        let model = system.model;
        let parameter = system.parameter_index(parameter)?;
        let mut graph = model.graph.clone();
        let by_parameter = graph.differentiate(&model.rates, Node::Parameter(parameter));
        let [sides, slopes] =
            [model.side_tape(), model.jacobian_tape()].map(|tape| tape.evaluator(&system.parameters));
        Ok(Self {
            system: system.clone(),
            parameter,
            sides,
            slopes,
            has_missed_roots: false,
            by_parameter: model.compile(&graph, &by_parameter),
        })
    }

    fn set(&mut self, value: f64) {
        if std::mem::replace(&mut self.system.parameters[self.parameter], value) != value {
            self.sides.set_parameter(self.parameter, value);
            self.slopes.set_parameter(self.parameter, value);
        }
    }
}

impl Family for Formulas<'_> {
    fn clock(&self) -> Clock {
        self.system.model.clock()
    }

    fn apply(&mut self, state: &[f64], value: f64, image: &mut [f64]) {
        self.set(value);
        image.copy_from_slice(self.sides.at_state(state));
    }

    fn jacobian(&mut self, state: &[f64], value: f64) -> DMatrix<f64> {
        self.set(value);
        self.clock().jacobian(self.slopes.at_state(state))
    }

    fn delayed_roots(&mut self, state: &[f64], value: f64) -> Option<(Vec<Eigenvalue>, usize)> {
        /// Beyond the model's own variables. A crossing by any later root is not seen.
        const FOLLOWED: usize = 24;
        self.system.model.is_delayed().then_some(())?;
        self.set(value);
        let found = Spectrum::along_a_branch(&self.system, state).filter(|found| !found.roots.is_empty());
        let Some(found) = found else { return Some((Vec::new(), 0)) };
        self.has_missed_roots |= !found.is_whole && !found.is_growing();
        let Spectrum { mut roots, size, .. } = found;
        if self.clock() == Clock::Flow {
            let fastest = roots.iter().map(|root| root.l1_norm()).fold(1e-100, f64::max);
            roots.resize(state.len() + FOLLOWED, Eigenvalue::new(-10.0 * fastest, 0.0));
        }
        Some((roots, size))
    }

    fn sensitivity(&mut self, state: &[f64], value: f64) -> Vec<f64> {
        self.set(value);
        self.by_parameter.evaluator(&self.system.parameters).at_state(state).to_vec()
    }
}

/// A periodically forced flow, seen once a period, as a map. A state may list only the model's first
/// variables; the others then begin each period at the system's start.
pub struct Stroboscope<'a> {
    system: System<'a>,
    parameter: usize,
    period: f64,
    tolerances: Tolerances,
}

impl<'a> Stroboscope<'a> {
    pub fn new(
        system: &System<'a>,
        parameter: &str,
        period: f64,
        tolerances: Tolerances,
    ) -> Result<Self, InputError> {
        Ok(Self { system: system.clone(), parameter: system.parameter_index(parameter)?, period, tolerances })
    }
}

impl Family for Stroboscope<'_> {
    fn clock(&self) -> Clock {
        Clock::Map
    }

    fn apply(&mut self, state: &[f64], value: f64, image: &mut [f64]) {
        self.system.parameters[self.parameter] = value;
        self.system.initial[..state.len()].copy_from_slice(state);
        match solve(&self.system, Output::At(&[0.0, self.period]), self.tolerances) {
            Ok(run) if run.stop.is_none() => image.copy_from_slice(&run.last_state()[..state.len()]),
            _ => image.fill(f64::NAN),
        }
    }
}
