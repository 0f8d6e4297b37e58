//! A model: its variables, its equations, and the compiled forms that the analyses share.

use std::sync::OnceLock;

use crate::expression::{Graph, NodeId, Tape};
use crate::{ModelError, System, integrate, language};

/// The ends of a slider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub logarithmic: bool,
}

/// A state with its starting value, a parameter with its default, or a named quantity.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Variable {
    pub name: String,
    pub value: f64,
    pub range: Option<Range>,
    pub label: String,
    pub unit: String,
}

impl Variable {
    /// The declared range, or else from zero to ten times the value, and at least to ten.
    pub fn likely_range(&self) -> (f64, f64) {
        let reach = 10.0 * self.value.abs().max(1.0);
        self.range
            .map_or((if self.value < 0.0 { -reach } else { 0.0 }, reach), |range| (range.min, range.max))
    }
}

#[derive(Debug)]
pub struct Model {
    pub(crate) graph: Graph,
    pub(crate) rates: Vec<NodeId>,
    pub(crate) quantities: Vec<(Variable, NodeId)>,
    states: Vec<Variable>,
    parameters: Vec<Variable>,
    rate_tape: OnceLock<Tape>,
    jacobian_tape: OnceLock<Tape>,
    quantity_tape: OnceLock<Tape>,
    integration_plan: OnceLock<integrate::Plan>,
}

impl Model {
    /// Reads the model language. Faults come in the order of the text, and there is at least one.
    pub fn parse(text: &str) -> Result<Self, Vec<ModelError>> {
        language::parse(text)
    }

    pub(crate) fn new(
        graph: Graph,
        states: Vec<Variable>,
        rates: Vec<NodeId>,
        parameters: Vec<Variable>,
        quantities: Vec<(Variable, NodeId)>,
    ) -> Self {
        Self {
            graph,
            rates,
            quantities,
            states,
            parameters,
            rate_tape: OnceLock::new(),
            jacobian_tape: OnceLock::new(),
            quantity_tape: OnceLock::new(),
            integration_plan: OnceLock::new(),
        }
    }

    pub fn states(&self) -> &[Variable] {
        &self.states
    }

    pub fn parameters(&self) -> &[Variable] {
        &self.parameters
    }

    pub fn quantities(&self) -> impl Iterator<Item = &Variable> {
        self.quantities.iter().map(|(quantity, _)| quantity)
    }

    /// The model at its declared parameters and start.
    pub fn system(&self) -> System<'_> {
        let values = |variables: &[Variable]| variables.iter().map(|variable| variable.value).collect();
        self.system_at(values(&self.parameters), values(&self.states))
    }

    /// The model at these values, each list in the model's order.
    pub fn system_at(&self, parameters: Vec<f64>, initial: Vec<f64>) -> System<'_> {
        assert_eq!([parameters.len(), initial.len()], [self.parameters.len(), self.states.len()]);
        System { model: self, parameters, initial }
    }

    pub(crate) fn depends_on_time(&self) -> bool {
        self.rates.iter().any(|&rate| self.graph.dependence(rate).time)
    }

    /// Compiles nodes of the model's graph, or of a copy that has grown from it.
    pub(crate) fn compile(&self, graph: &Graph, outputs: &[NodeId]) -> Tape {
        Tape::compile(graph, outputs, self.states.len(), self.parameters.len())
    }

    pub(crate) fn rate_tape(&self) -> &Tape {
        self.rate_tape.get_or_init(|| self.compile(&self.graph, &self.rates))
    }

    /// Outputs the Jacobian one column after another, as nalgebra stores it.
    pub(crate) fn jacobian_tape(&self) -> &Tape {
        self.jacobian_tape.get_or_init(|| {
            let mut graph = self.graph.clone();
            let entries = graph.jacobian(&self.rates, self.states.len());
            self.compile(&graph, &entries)
        })
    }

    pub(crate) fn quantity_tape(&self) -> &Tape {
        self.quantity_tape.get_or_init(|| {
            let nodes: Vec<NodeId> = self.quantities.iter().map(|(_, node)| *node).collect();
            self.compile(&self.graph, &nodes)
        })
    }

    pub(crate) fn integration_plan(&self) -> &integrate::Plan {
        self.integration_plan.get_or_init(|| integrate::Plan::new(self))
    }
}
