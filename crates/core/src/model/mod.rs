//! A model: its variables, its equations, and the compiled forms that the analyses share.

mod driven;
pub(crate) mod equality;
pub(crate) mod names;
mod past;
mod plan;
mod recast;
pub(crate) mod source;
mod starts;
mod system;
mod terms;

use std::sync::OnceLock;

pub(crate) use past::{Lag, Past};
pub(crate) use plan::Plan;
pub use system::{InputError, System};
pub use terms::Term;

use crate::Extras;
use crate::expression::{Graph, Node, NodeId, Tape};
use crate::linear::{Eigenvalue, Matrix};
use source::{Source, Warning};

/// The ends of a slider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub logarithmic: bool,
}

impl Range {
    pub(crate) fn holding(self, value: f64) -> Self {
        Self {
            min: self.min.min(value),
            max: self.max.max(value),
            logarithmic: self.logarithmic && value >= 0.0,
        }
    }
}

/// A state with its starting value, a parameter with its default, or a named quantity.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Variable {
    pub name: String,
    pub value: f64,
    pub range: Option<Range>,
    pub label: String,
    pub unit: String,
    pub supply: Supply,
}

/// Where a parameter's value comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Supply {
    #[default]
    Declared,
    /// A table. Its `value` only fills the place.
    Data,
    /// A table if there is one, and else its `value`.
    DataOrDeclared,
    /// The text, and nothing else: an array was written out by it.
    Size,
}

impl Variable {
    #[inline(always)]
    pub fn is_a_size(&self) -> bool {
        Extras::linked().data && self.supply == Supply::Size
    }

    pub fn is_data(&self) -> bool {
        matches!(self.supply, Supply::Data | Supply::DataOrDeclared)
    }
}

/// Whether time runs smoothly, or in whole steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clock {
    #[default]
    Flow,
    Map,
}

impl Clock {
    /// Positive where a disturbance with this eigenvalue grows, and negative where it dies away.
    pub fn growth(self, eigenvalue: Eigenvalue) -> f64 {
        match self {
            Self::Flow => eigenvalue.re,
            Self::Map => eigenvalue.re.hypot(eigenvalue.im) - 1.0,
        }
    }

    /// The Jacobian of the right-hand sides, from the rates' slopes.
    pub(crate) fn jacobian(self, slopes: &[f64]) -> Matrix {
        let n = slopes.len().isqrt();
        Matrix::from_fn(n, n, |i, j| slopes[j * n + i] + f64::from(self == Self::Map && i == j))
    }
}

/// Changes some states at once, each time its condition turns true.
#[derive(Clone, Debug)]
pub(crate) struct Event {
    pub condition: NodeId,
    pub changes: Vec<(usize, NodeId)>,
}

/// Keeps a state from passing a bound, which involves only parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hold {
    pub state: usize,
    pub bound: NodeId,
    /// 1 for a ceiling, and −1 for a floor.
    pub outward: f64,
}

/// How the states move.
#[derive(Clone, Debug, Default)]
pub(crate) struct Laws {
    pub clock: Clock,
    /// Each state's rate or, in a map, its next value.
    pub sides: Vec<NodeId>,
    pub events: Vec<Event>,
    pub holds: Vec<Hold>,
    /// The states whose start is a formula of the parameters.
    pub starts: Vec<(usize, NodeId)>,
}

impl Laws {
    /// Changes every formula, and those of the `quantities`, as [`Graph::rewrite`] does.
    fn rewrite(
        &mut self,
        graph: &mut Graph,
        quantities: &mut [(Variable, NodeId)],
        replace: &mut dyn FnMut(&mut Graph, Node) -> Option<NodeId>,
    ) {
        let changes = self.events.iter_mut().flat_map(|event| {
            event.changes.iter_mut().map(|change| &mut change.1).chain([&mut event.condition])
        });
        let bounds = self.holds.iter_mut().map(|hold| &mut hold.bound);
        let named = quantities.iter_mut().map(|quantity| &mut quantity.1);
        let roots: Vec<&mut NodeId> =
            self.sides.iter_mut().chain(changes).chain(bounds).chain(named).collect();
        let copies = graph.rewrite(&Vec::from_iter(roots.iter().map(|root| **root)), replace);
        roots.into_iter().zip(copies).for_each(|(root, copy)| *root = copy);
    }
}

#[derive(Debug)]
pub struct Model {
    pub(crate) graph: Graph,
    pub(crate) laws: Laws,
    /// A map's rate is its change in one step, so that its fixed points are roots like any equilibrium.
    pub(crate) rates: Vec<NodeId>,
    pub(crate) quantities: Vec<(Variable, NodeId)>,
    states: Vec<Variable>,
    parameters: Vec<Variable>,
    pub(crate) source: Source,
    /// With a delay, `laws` are those at rest, where each earlier value is the present one.
    pub(crate) past: Option<Box<Past>>,
    /// In a copy made for a run, the last states are earlier values of the others.
    pub(crate) recalled: Vec<Lag>,
    rate_tape: OnceLock<Tape>,
    side_tape: OnceLock<Tape>,
    jacobian_tape: OnceLock<Tape>,
    quantity_tape: OnceLock<Tape>,
    start_tape: OnceLock<Tape>,
    plan: OnceLock<Plan>,
}

impl Model {
    /// In the order of the text. A clean model has none.
    pub fn warnings(&self) -> &[Warning] {
        &self.source.warnings
    }

    /// When a run starts and ends, if the text says.
    pub fn span(&self) -> Option<(f64, f64)> {
        self.source.span
    }

    /// Whether a state is a factor of its own rate, and so can never change sign.
    pub fn is_population(&self, state: usize) -> bool {
        self.plan().logarithmic[state]
    }

    pub(crate) fn new(
        mut graph: Graph,
        states: Vec<Variable>,
        laws: Laws,
        parameters: Vec<Variable>,
        quantities: Vec<(Variable, NodeId)>,
        source: Source,
    ) -> Self {
        let rate = |(state, &side): (usize, &NodeId)| {
            let now = if laws.clock == Clock::Map { graph.insert(Node::State(state)) } else { Graph::ZERO };
            graph.subtract(side, now)
        };
        let rates = laws.sides.iter().enumerate().map(rate).collect();
        Self {
            graph,
            laws,
            rates,
            source,
            past: None,
            recalled: Vec::new(),
            side_tape: OnceLock::new(),
            quantities,
            states,
            parameters,
            rate_tape: OnceLock::new(),
            jacobian_tape: OnceLock::new(),
            quantity_tape: OnceLock::new(),
            start_tape: OnceLock::new(),
            plan: OnceLock::new(),
        }
    }

    /// A flow with these parameters and nameless variables, whose equilibria answer some question about this model.
    pub(crate) fn derived(&self, graph: Graph, sides: Vec<NodeId>) -> Self {
        // The derivative of a corner is a jump.
        Extras { thresholds: true, ..Extras::NONE }.link();
        let states = vec![Variable::default(); sides.len()];
        let laws = Laws { sides, ..Laws::default() };
        Self::new(graph, states, laws, self.parameters.clone(), Vec::new(), Source::default())
    }

    pub fn states(&self) -> &[Variable] {
        &self.states
    }

    pub fn parameters(&self) -> &[Variable] {
        &self.parameters[..self.parameters.len() - self.source.noises - self.source.read_starts.len()]
    }

    /// Every analysis but those of `chance` takes them to be zero.
    pub fn noises(&self) -> &[Variable] {
        &self.parameters[self.parameters().len()..][..self.source.noises]
    }

    /// With the hidden ones.
    pub(crate) fn parameter_count(&self) -> usize {
        self.parameters.len()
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
    pub fn system_at(&self, mut parameters: Vec<f64>, initial: Vec<f64>) -> System<'_> {
        if parameters.len() < self.parameters.len() {
            parameters.resize(parameters.len() + self.source.noises, 0.0);
            parameters.extend(self.source.read_starts.iter().map(|&state| initial[state]));
        }
        assert_eq!([parameters.len(), initial.len()], [self.parameters.len(), self.states.len()]);
        System { model: self, parameters, initial }
    }

    #[inline(always)]
    pub fn clock(&self) -> Clock {
        if Extras::linked().maps { self.laws.clock } else { Clock::Flow }
    }

    /// Whether it has events, or holds a variable at a bound.
    #[inline(always)]
    pub fn is_switched(&self) -> bool {
        Extras::linked().schedules && !(self.laws.events.is_empty() && self.laws.holds.is_empty())
    }

    /// Whether a rate jumps as the state crosses some boundary.
    #[inline(always)]
    pub(crate) fn has_thresholds(&self) -> bool {
        Extras::linked().thresholds && !self.plan().threshold_nodes.is_empty()
    }

    pub(crate) fn side_tape(&self) -> &Tape {
        self.side_tape.get_or_init(|| self.compile(&self.graph, &self.laws.sides))
    }

    /// The variables that only add something up: no rate depends on them, not even their own.
    pub fn tallies(&self) -> impl Iterator<Item = usize> {
        let rules = self.laws.events.iter().map(|event| event.condition);
        let used = self.graph.reachable(&Vec::from_iter(self.rates.iter().copied().chain(rules)));
        (0..self.states.len())
            .filter(|&state| self.lags().iter().all(|lag| lag.state != state))
            .filter(move |&state| !used.iter().any(|&id| self.graph.node(id) == Node::State(state)))
    }

    pub fn rates_depend_on(&self, parameter: usize) -> bool {
        let lags = self.lags().iter().map(|lag| lag.length);
        let used = self.graph.reachable(&Vec::from_iter(self.rates.iter().copied().chain(lags)));
        used.iter().any(|&id| self.graph.node(id) == Node::Parameter(parameter))
    }

    pub fn depends_on_time(&self) -> bool {
        let with_lags = self.past.iter().filter(|_| self.is_delayed()).flat_map(|past| &past.laws.sides);
        self.rates.iter().chain(with_lags).any(|&rate| self.graph.dependence(rate).time)
    }

    /// The same for the named quantity with this index.
    pub fn quantity_depends_on_time(&self, index: usize) -> bool {
        self.graph.dependence(self.quantities[index].1).time
    }

    pub fn quantity_depends_on_state(&self, index: usize) -> bool {
        self.graph.dependence(self.quantities[index].1).state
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
            let n = self.states.len();
            let mut entries = graph.jacobian(&self.rates, n);
            for (state, &rate) in self.rates.iter().enumerate() {
                let own = &mut entries[state * (n + 1)];
                *own = graph.slope_through_zero(rate, state).unwrap_or(*own);
            }
            self.compile(&graph, &entries)
        })
    }

    pub(crate) fn quantity_tape(&self) -> &Tape {
        self.quantity_tape.get_or_init(|| {
            let nodes: Vec<NodeId> = self.quantities.iter().map(|(_, node)| *node).collect();
            self.compile(&self.graph, &nodes)
        })
    }

    pub(crate) fn plan(&self) -> &Plan {
        self.plan.get_or_init(|| Plan::new(self))
    }
}
