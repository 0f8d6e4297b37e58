//! A model with a value for every parameter and a starting state.

use std::fmt;

use nalgebra::DMatrix;

use super::names::{canonical, suggestion};
use super::source::Format;
use super::{Clock, Model, Variable};
use crate::Extras;
use crate::expression::{Graph, Node, NodeId, Tape};

/// A request that cannot be carried out, with the cause in words.
#[derive(Clone, Debug, PartialEq)]
pub struct InputError(pub String);

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for InputError {}

#[derive(Clone, Debug)]
pub struct System<'a> {
    pub(crate) model: &'a Model,
    pub(crate) parameters: Vec<f64>,
    pub(crate) initial: Vec<f64>,
}

impl<'a> System<'a> {
    pub fn model(&self) -> &'a Model {
        self.model
    }

    pub fn initial(&self) -> &[f64] {
        &self.initial
    }

    /// The parameters' values, in the model's order.
    pub fn parameters(&self) -> &[f64] {
        &self.parameters[..self.model.parameters().len()]
    }

    /// A start that is a formula follows, unless it has been set.
    pub fn set_parameter(&mut self, name: &str, value: f64) -> Result<(), InputError> {
        if self
            .model
            .parameters()
            .iter()
            .any(|known| known.name == name && known.is_a_size() && known.value == value)
        {
            return Ok(());
        }
        let index = self.parameter_index(name)?;
        let followers = self.followers();
        self.parameters[index] = finite(name, value)?;
        self.follow(&followers);
        Ok(())
    }

    pub fn set_initial(&mut self, name: &str, value: f64) -> Result<(), InputError> {
        let index = self.state_index(name)?;
        self.start_at(index, finite(name, value)?);
        Ok(())
    }

    /// The same system from another start, given in the order of the model's states.
    pub fn starting_at(&self, state: &[f64]) -> Self {
        assert_eq!(state.len(), self.dimension(), "a start needs one value for each state");
        Self { initial: state.to_vec(), ..self.clone() }
    }

    pub fn state_index(&self, name: &str) -> Result<usize, InputError> {
        index_of(name, "variable", self.model.source.format, &mut self.model.states().iter())
    }

    pub fn parameter_index(&self, name: &str) -> Result<usize, InputError> {
        if Extras::linked().noise && self.model.noises().iter().any(|noise| noise.name == name) {
            return Err(InputError(format!("{name} is a noise, and has no value to set.")));
        }
        let index =
            index_of(name, "parameter", self.model.source.format, &mut self.model.parameters().iter())?;
        match self.model.parameters()[index].is_a_size() {
            true => Err(InputError(format!(
                "{name} sets the size of an array, so it can be changed only in the model's text."
            ))),
            false => Ok(index),
        }
    }

    pub(crate) fn quantity_index(&self, name: &str) -> Result<usize, InputError> {
        index_of(name, "quantity", self.model.source.format, &mut self.model.quantities())
    }

    /// A variable's or a named quantity's formula, in a copy of the model's graph.
    pub(crate) fn series(&self, name: &str, graph: &mut Graph) -> Result<NodeId, InputError> {
        let Model { states, quantities, source, .. } = self.model;
        let mut all = states.iter().chain(self.model.quantities());
        let index = index_of(name, "variable or quantity", source.format, &mut all)?;
        Ok(match index.checked_sub(states.len()) {
            Some(quantity) => quantities[quantity].1,
            None => graph.insert(Node::State(index)),
        })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.initial.len()
    }

    /// The right-hand sides at time zero; for a map, the change in one step.
    pub fn rates(&self, state: &[f64]) -> Vec<f64> {
        self.model.rate_tape().evaluator(&self.parameters).at_state(state).to_vec()
    }

    /// The named quantities at time zero, in the order of [`Model::quantities`].
    pub fn quantities(&self, state: &[f64]) -> Vec<f64> {
        self.model.quantity_tape().evaluator(&self.parameters).at_state(state).to_vec()
    }

    /// The exact derivative of each right-hand side (row) by each state (column), at time zero.
    pub fn jacobian(&self, state: &[f64]) -> DMatrix<f64> {
        let mut evaluator = self.model.jacobian_tape().evaluator(&self.parameters);
        self.model.clock().jacobian(evaluator.at_state(state))
    }

    /// A tape for a table, one column after another. Its rows are the rates and then the named
    /// `quantities`. Its columns are their derivatives by each state and by each of `parameters`, and
    /// then their values.
    pub(crate) fn sensitivity_tape(
        &self,
        quantities: &[&str],
        parameters: &[usize],
    ) -> Result<Tape, InputError> {
        let mut rows = self.model.rates.clone();
        for name in quantities {
            rows.push(self.model.quantities[self.quantity_index(name)?].1);
        }
        let mut graph = self.model.graph.clone();
        let mut table = graph.jacobian(&rows, self.dimension());
        for &parameter in parameters {
            table.extend(graph.differentiate(&rows, Node::Parameter(parameter)));
        }
        table.extend(rows);
        Ok(self.model.compile(&graph, &table))
    }

    pub(crate) fn check_box(&self, bounds: &[(f64, f64)]) -> Result<(), InputError> {
        assert_eq!(bounds.len(), self.dimension(), "a box needs one range for each state");
        match bounds
            .iter()
            .zip(self.model.states())
            .find(|&(&(low, high), _)| !(low < high && (high - low).is_finite()))
        {
            Some((_, state)) => Err(InputError(format!(
                "The box for {} must be two finite numbers, the lower one first.",
                state.name
            ))),
            None => Ok(()),
        }
    }

    /// For analyses that follow the rates and nothing else.
    pub(crate) fn require_plain_flow(&self, analysis: &str) -> Result<(), InputError> {
        self.require_no_delay(analysis)?;
        match self.model.clock() == Clock::Flow && !self.model.is_switched() {
            true => Ok(()),
            false => {
                Err(InputError(format!("{analysis} needs differential equations with no when or hold line.")))
            }
        }
    }

    pub(crate) fn require_autonomous(&self) -> Result<(), InputError> {
        if self.model.depends_on_time() {
            return Err(InputError(
                "The equations depend on the time t, so they have no fixed equilibria.".into(),
            ));
        }
        Ok(())
    }
}

fn finite(name: &str, value: f64) -> Result<f64, InputError> {
    if value.is_finite() { Ok(value) } else { Err(InputError(format!("{name} must be a finite number."))) }
}

fn index_of(
    name: &str,
    role: &str,
    format: Format,
    variables: &mut dyn Iterator<Item = &Variable>,
) -> Result<usize, InputError> {
    let names: Vec<&str> = variables.map(|variable| variable.name.as_str()).collect();
    let exact = names.iter().position(|known| *known == name);
    exact
        .or_else(|| {
            names.iter().position(|known| {
                canonical(known) == canonical(name)
                    || format == Format::Ode && known.eq_ignore_ascii_case(name)
            })
        })
        .ok_or_else(|| {
            let valid = if names.is_empty() { "none".into() } else { names.join(", ") };
            InputError(format!(
                "There is no {role} named {name}.{} The model has: {valid}.",
                suggestion(name, &names)
            ))
        })
}
