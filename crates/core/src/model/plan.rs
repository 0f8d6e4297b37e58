//! What can be worked out about a model before any run.

use std::sync::OnceLock;

use super::{Laws, Model, equality};
use crate::Extras;
use crate::expression::{Binary, Graph, Node, NodeId, Tape, Unary};

#[derive(Debug)]
pub(crate) struct Plan {
    /// Where `x' = x·g`, we integrate `u = ln(x/x₀)` with `u' = g`: then `x` cannot change sign,
    /// and keeps its relative accuracy however small it gets.
    pub logarithmic: Vec<bool>,
    /// Each event's condition, then each event's new values.
    pub events: Tape,
    /// Each hold's bound, and the rate that its variable would have if free.
    pub holds: Tape,
    /// The rates in those coordinates. What only jumps at set times is latched for a whole stretch.
    pub slopes: Tape,
    /// Values that change exactly where a rate has a jump or a corner at a set time.
    /// They are in small groups, so that homing in on one jump does not work out all the others.
    pub time_switches: Vec<Tape>,
    /// The same for jumps that depend on the state.
    pub state_switches: Tape,
    /// Those of them that are in the rates.
    pub threshold_nodes: Vec<NodeId>,
    thresholds: OnceLock<Tape>,
    graph: Graph,
    slope_nodes: Vec<NodeId>,
    jacobian: OnceLock<Tape>,
    /// Each state's group. No rate reads another state of its own group.
    pub groups: Vec<usize>,
}

impl Plan {
    pub fn new(model: &Model) -> Self {
        let Laws { events, holds, .. } = &model.laws;
        let mut graph = model.graph.clone();
        let mut logarithmic = Vec::new();
        let mut slope_nodes = Vec::new();
        for (state, &rate) in model.rates.iter().enumerate() {
            let per_capita = graph.per_capita(rate, state);
            logarithmic.push(per_capita.is_some());
            slope_nodes.push(per_capita.unwrap_or(rate));
        }
        let mut by_time = Vec::new();
        let mut by_state = Vec::new();
        let written = Vec::from_iter(events.iter().map(|event| event.condition));
        let conditions = if model.is_switched() {
            equality::widened(&mut graph, &written, &model.rates)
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
        let states = model.rates.len();
        let parameters = model.parameter_count();
        let new_values = events.iter().flat_map(|event| event.changes.iter().map(|change| change.1));
        let held = holds.iter().flat_map(|hold| [hold.bound, model.rates[hold.state]]);
        Self {
            logarithmic,
            events: model.compile(&graph, &Vec::from_iter(conditions.into_iter().chain(new_values))),
            holds: model.compile(&graph, &Vec::from_iter(held)),
            slopes: Tape::compile_latching(&graph, &slope_nodes, &latched, states, parameters),
            time_switches: in_groups(model, &graph, &by_time),
            state_switches: model.compile(&graph, &by_state),
            threshold_nodes,
            groups: independent_groups(model),
            thresholds: OnceLock::new(),
            graph,
            slope_nodes,
            jacobian: OnceLock::new(),
        }
    }

    /// The derivatives of the slopes by the states. Only stiff runs need them.
    pub fn jacobian(&self, model: &Model) -> &Tape {
        self.jacobian.get_or_init(|| {
            let mut graph = self.graph.clone();
            let entries = graph.jacobian(&self.slope_nodes, self.slope_nodes.len());
            model.compile(&graph, &entries)
        })
    }

    /// A row for each threshold: its gap's derivative by each state and by the time, the gap, and one of the
    /// two things compared. `None` if there are none.
    pub fn thresholds(&self, model: &Model) -> Option<&Tape> {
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

fn independent_groups(model: &Model) -> Vec<usize> {
    let n = model.rates.len();
    let mut are_linked = vec![false; n * n];
    for (state, &rate) in model.rates.iter().enumerate() {
        for id in model.graph.reachable(&[rate]) {
            if let Node::State(other) = model.graph.node(id) {
                (are_linked[state * n + other], are_linked[other * n + state]) = (true, true);
            }
        }
    }
    let mut groups = Vec::new();
    for links in are_linked.chunks(n.max(1)) {
        let mut is_taken = vec![false; n];
        groups.iter().zip(links).for_each(|(&group, &is_linked): (&usize, _)| is_taken[group] |= is_linked);
        groups.push(is_taken.iter().take_while(|&&is_taken| is_taken).count());
    }
    groups
}
