//! What can be worked out about a model before any run.

use std::sync::OnceLock;

use crate::expression::{Binary, Graph, Interval, Node, NodeId, Scalar, Tape, Unary};
use crate::{Extras, Model, System};

#[derive(Debug)]
pub(crate) struct Plan {
    /// Where `x' = x·g`, we integrate `u = ln(x/x₀)` with `u' = g`: then `x` cannot change sign,
    /// and keeps its relative accuracy however small it gets.
    pub logarithmic: Vec<bool>,
    pub(super) rules: super::rules::Tapes,
    /// The rates in those coordinates. What only jumps at set times is latched for a whole stretch.
    pub(super) slopes: Tape,
    /// Values that change exactly where a rate has a jump or a corner at a set time.
    /// They are in small groups, so that homing in on one jump does not work out all the others.
    pub(super) time_switches: Vec<Tape>,
    /// The same for jumps that depend on the state.
    pub(super) state_switches: Tape,
    /// Those of them that are in the rates.
    pub threshold_nodes: Vec<NodeId>,
    thresholds: OnceLock<Tape>,
    graph: Graph,
    slope_nodes: Vec<NodeId>,
    jacobian: OnceLock<Tape>,
}

impl Plan {
    pub fn new(model: &Model) -> Self {
        let mut graph = model.graph.clone();
        let (mut logarithmic, mut slope_nodes) = (Vec::new(), Vec::new());
        for (state, &rate) in model.rates.iter().enumerate() {
            let per_capita = graph.per_capita(rate, state);
            logarithmic.push(per_capita.is_some());
            slope_nodes.push(per_capita.unwrap_or(rate));
        }
        let (mut by_time, mut by_state) = (Vec::new(), Vec::new());
        let written = Vec::from_iter(model.laws.events.iter().map(|event| event.condition));
        let conditions = if model.is_switched() {
            super::equality::widened(&mut graph, &written, &model.rates)
        } else {
            Vec::new()
        };
        let mut threshold_nodes = graph.reachable(&model.rates);
        threshold_nodes.retain(|&id| graph.is_threshold(id));
        for id in graph.reachable(&[&written[..], &conditions, &model.rates].concat()) {
            let dependence = graph.dependence(id);
            if dependence.state {
                by_state.extend(graph.node(id).is_jump().then_some(id));
            } else if Extras::linked().schedules && dependence.time {
                by_time.extend(time_switch(&mut graph, id));
            }
        }
        let latched = Vec::from_iter(by_time.iter().copied().filter(|&id| is_always_defined(&graph, id)));
        let (states, parameters) = (model.rates.len(), model.parameter_count());
        Self {
            logarithmic,
            rules: super::rules::Tapes::new(model, &graph, conditions),
            slopes: Tape::compile_latching(&graph, &slope_nodes, &latched, states, parameters),
            time_switches: in_groups(model, &graph, &by_time),
            state_switches: model.compile(&graph, &by_state),
            threshold_nodes,
            thresholds: OnceLock::new(),
            graph,
            slope_nodes,
            jacobian: OnceLock::new(),
        }
    }

    /// The derivatives of the slopes by the states. Only stiff runs need them.
    pub(super) fn jacobian(&self, model: &Model) -> &Tape {
        self.jacobian.get_or_init(|| {
            let mut graph = self.graph.clone();
            let entries = graph.jacobian(&self.slope_nodes, self.slope_nodes.len());
            model.compile(&graph, &entries)
        })
    }

    /// A row for each threshold: its gap's derivative by each state and by the time, the gap, and one of the
    /// two things compared. `None` if there are none.
    pub(super) fn thresholds(&self, model: &Model) -> Option<&Tape> {
        model.has_thresholds().then_some(())?;
        Some(self.thresholds.get_or_init(|| {
            let mut graph = self.graph.clone();
            let gaps = Vec::from_iter(self.threshold_nodes.iter().filter_map(|&id| graph.gap(id)));
            let mut slopes = graph.jacobian(&gaps, model.rates.len());
            slopes.extend(graph.differentiate(&gaps, Node::Time));
            let mut table = Vec::new();
            for (row, &id) in self.threshold_nodes.iter().enumerate() {
                table.extend(slopes.iter().skip(row).step_by(gaps.len()));
                table.push(gaps[row]);
                table.extend(graph.node(id).operands().next());
            }
            model.compile(&graph, &table)
        }))
    }
}

fn in_groups(model: &Model, graph: &Graph, mut switches: &[NodeId]) -> Vec<Tape> {
    const GROUP: usize = 12;
    /// Each group has its own copy of what they share.
    const MOST_COPIED: usize = 300_000;
    let mut groups = Vec::new();
    let mut copied = 0;
    while !switches.is_empty() {
        let count = if copied < MOST_COPIED { switches.len().min(GROUP) } else { switches.len() };
        let tape = model.compile(graph, &switches[..count]);
        copied += tape.cost() + model.parameter_count();
        groups.push(tape);
        switches = &switches[count..];
    }
    groups
}

/// A switch that can become undefined part of the way through a stretch must be watched all along it.
fn is_always_defined(graph: &Graph, id: NodeId) -> bool {
    graph.reachable(&[id]).into_iter().all(|id| {
        !matches!(
            graph.node(id),
            Node::Unary(Unary::Ln | Unary::Sqrt | Unary::Asin, _)
                | Node::Binary(Binary::Power | Binary::Bessel(_), ..)
        )
    })
}

/// A smooth pulse can be as narrow as a square one, so the flank of an `exp` or `tanh` counts too:
/// a step that ends on the flank cannot miss the pulse.
fn time_switch(graph: &mut Graph, id: NodeId) -> Option<NodeId> {
    match graph.node(id) {
        node if node.is_jump() => Some(id),
        Node::Binary(Binary::Min | Binary::Max, a, b) => Some(graph.less(a, b)),
        Node::Unary(Unary::Abs | Unary::Tanh, a) => Some(graph.less(a, Graph::ZERO)),
        Node::Unary(Unary::Exp, a) => {
            let flank = graph.constant(-1.0);
            Some(graph.less(a, flank))
        }
        _ => None,
    }
}

/// The states that provably never go negative: each starts at zero or above, and has a rate that is
/// not negative when it is zero and the others in the set are not negative.
pub(crate) fn never_negative(system: &System, start: f64, end: f64) -> Vec<bool> {
    let mut kept: Vec<bool> = system.initial.iter().map(|&value| value >= 0.0).collect();
    if end < start {
        return vec![false; kept.len()];
    }
    let laws = &system.model.laws;
    let changed = laws.events.iter().flat_map(|event| event.changes.iter().map(|change| change.0));
    changed.chain(laws.holds.iter().map(|hold| hold.state)).for_each(|state| kept[state] = false);
    let logarithmic = &system.model.integration_plan().logarithmic;
    let mut rates = system.model.rate_tape().evaluator::<Interval>(&system.parameters);
    loop {
        let mut can_leave = |state: usize| {
            let range =
                |&kept: &bool| Interval::new(if kept { 0.0 } else { f64::NEG_INFINITY }, f64::INFINITY);
            let mut face: Vec<Interval> = kept.iter().map(range).collect();
            face[state] = Interval::exact(0.0);
            let rate = rates.at(Interval::new(start, end), &face)[state];
            rate.is_empty() || rate.low < 0.0
        };
        match (0..kept.len()).find(|&state| kept[state] && !logarithmic[state] && can_leave(state)) {
            Some(state) => kept[state] = false,
            None => return kept,
        }
    }
}
