//! Where white noise may stand. It has no value at any one time, so only a multiple of it has a meaning.

use std::ops::Range;

use super::ModelError;
use crate::Clock;
use crate::expression::{Binary, Graph, Node, NodeId, Unary};
use crate::model::Laws;
use crate::model::source::{Declaration, Rule};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Absent,
    Linear,
    Other,
}

/// How the noises, which are these parameters, enter each node.
fn entries(graph: &Graph, noises: Range<usize>) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for id in 0..graph.len() {
        let node = graph.node(id);
        let most = node.operands().map(|operand| entries[operand]).max().unwrap_or(Entry::Absent);
        let is_calm = |operand: NodeId| entries[operand] == Entry::Absent;
        entries.push(match node {
            Node::Parameter(index) if noises.contains(&index) => Entry::Linear,
            Node::Unary(Unary::Negate, _) | Node::Binary(Binary::Add | Binary::Subtract, ..) => most,
            Node::Binary(Binary::Multiply, a, b) if is_calm(a) || is_calm(b) => most,
            Node::Binary(Binary::Divide, _, calm) | Node::Select(calm, ..) if is_calm(calm) => most,
            _ if most == Entry::Absent => most,
            _ => Entry::Other,
        });
    }
    entries
}

pub(super) fn misuses(
    graph: &Graph,
    laws: &Laws,
    noises: Range<usize>,
    equations: &[&Declaration],
    rules: &[Rule],
) -> Vec<ModelError> {
    let entries = entries(graph, noises);
    let mut faults = Vec::new();
    for (equation, &side) in equations.iter().zip(&laws.sides) {
        if laws.clock == Clock::Flow && entries[side] == Entry::Other {
            faults.push(equation.at.error(format!(
                "In a differential equation, noise must enter linearly, as in sigma*x*w: here it is inside a function, a power or a divisor, or multiplies a noise. To let it act on {} in some other way, give it a variable of its own, as in u' = -u + w, and use that.",
                equation.variable.name
            )));
        }
    }
    let mut events = laws.events.iter();
    let mut holds = laws.holds.iter();
    for rule in rules {
        let formulas: Vec<NodeId> = match rule {
            Rule::When { .. } => (events.next().into_iter())
                .flat_map(|event| event.changes.iter().map(|change| change.1).chain([event.condition]))
                .collect(),
            Rule::Hold { .. } => holds.next().map(|hold| hold.bound).into_iter().collect(),
        };
        let is_noisy = formulas.iter().any(|&id| entries[id] != Entry::Absent);
        faults.extend(rule.targets().first().filter(|_| is_noisy).map(|target| {
            target.at.error("White noise has no value at any one time, so a when or hold line cannot use it.")
        }));
    }
    faults
}
