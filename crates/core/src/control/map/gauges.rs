//! The formulas that effort must not take below zero.
//!
//! A stock's next value is one, but it is not enough. Recruits can hide an overdrawn class of adults, and
//! Beverton and Holt's curve turns positive again when the escapement is far enough below zero.

use crate::control::ControlProblem;
use crate::expression::{Binary, Graph, Node, NodeId};

/// Each comes before any that is built on it.
pub fn find(problem: &ControlProblem, graph: &mut Graph, sides: &[NodeId]) -> Vec<NodeId> {
    let next_values = Vec::from_iter(problem.stocks().map(|state| unclipped(graph, sides[state])));
    let parts = graph.reachable(&Vec::from_iter(problem.stocks().map(|state| sides[state])));
    let effort = Node::Parameter(problem.effort);
    let mut idle = Vec::from_iter(0..graph.len());
    let idle_parts = graph.rewrite(&parts, &mut |_, node| (node == effort).then_some(Graph::ZERO));
    parts.iter().zip(idle_parts).for_each(|(&part, form)| idle[part] = form);
    let stocks = Vec::from_iter(problem.stocks().map(|state| graph.insert(Node::State(state))));
    let has_effort = |id: NodeId| idle[id] != id;

    let mut is_gauge = vec![false; idle.len()];
    next_values.iter().for_each(|&next| is_gauge[next] = true);
    for &part in &parts {
        let node = graph.node(part);
        // An escapement, as in F(x − h). In x − h + F(x), the catch may come out of the growth too.
        if !matches!(node, Node::Binary(Binary::Add | Binary::Subtract, ..)) {
            node.operands().for_each(|id| is_gauge[id] |= has_effort(id) && stocks.contains(&idle[id]));
        }
        match node {
            // The share that survives, as in s x (1 − q E).
            Node::Binary(Binary::Multiply, ..) => {
                let factors = factors(graph, part);
                if factors.iter().any(|factor| stocks.contains(factor)) {
                    for share in factors.into_iter().map(|factor| unclipped(graph, factor)) {
                        is_gauge[share] |= idle[share] == Graph::ONE
                            && matches!(graph.node(share), Node::Binary(Binary::Subtract, ..))
                            && !graph.dependence(share).state;
                    }
                }
            }
            // The top of a saturating curve, which reaches zero before the bottom does.
            Node::Binary(Binary::Divide, top, bottom) if has_effort(top) && has_effort(bottom) => {
                is_gauge[top] |= idle[top] != Graph::ZERO
                    && problem.stocks().any(|state| graph.per_capita(idle[top], state).is_some());
            }
            _ => {}
        }
    }
    parts.into_iter().filter(|&part| is_gauge[part]).collect()
}

/// Where effort acts only through a cap such as `min(x, u)`, makes the rows use `u` and returns the gauge `x − u`.
/// Beyond the cap an effort would have no slope, and nothing would draw a climb back.
pub fn lift_cap(problem: &ControlProblem, graph: &mut Graph, rows: &mut Vec<NodeId>) -> Option<NodeId> {
    let sides = &problem.system.model.laws.sides;
    let effort = graph.insert(Node::Parameter(problem.effort));
    let with = |graph: &mut Graph, roots: &[NodeId], old: NodeId, new: NodeId| {
        let old = graph.node(old);
        graph.rewrite(roots, &mut |_, node| (node == old).then_some(new))
    };
    let parts = graph.reachable(sides);
    let mut has_effort = vec![false; graph.len()];
    for &part in &parts {
        has_effort[part] = part == effort || graph.node(part).operands().any(|id| has_effort[id]);
    }
    let (cap, most, wanted) = parts.iter().find_map(|&part| match graph.node(part) {
        Node::Binary(Binary::Min, a, b) if has_effort[b] && !has_effort[a] => Some((part, a, b)),
        Node::Binary(Binary::Min, a, b) if has_effort[a] && !has_effort[b] => Some((part, b, a)),
        _ => None,
    })?;
    let capped = with(graph, sides, cap, most);
    let is_lifted = problem.stocks().any(|state| graph.per_capita(most, state).is_some())
        && !graph.reachable(&capped).contains(&effort)
        && with(graph, &[wanted], effort, Graph::ZERO) == [Graph::ZERO];
    is_lifted.then(|| {
        *rows = with(graph, rows, cap, wanted);
        graph.subtract(most, wanted)
    })
}

/// The `a` of `max(a, 0)`, which hides an overdraft but does not stop it earning.
fn unclipped(graph: &Graph, id: NodeId) -> NodeId {
    match graph.node(id) {
        Node::Binary(Binary::Max, inner, Graph::ZERO) | Node::Binary(Binary::Max, Graph::ZERO, inner) => {
            inner
        }
        _ => id,
    }
}

fn factors(graph: &Graph, product: NodeId) -> Vec<NodeId> {
    /// Shared parts can make a product vastly longer than its text.
    const MOST_PARTS: usize = 32;
    let mut found = Vec::new();
    let mut pending = vec![product];
    for _ in 0..MOST_PARTS {
        let Some(id) = pending.pop() else { break };
        match graph.node(id) {
            Node::Binary(Binary::Multiply, a, b) => pending.extend([a, b]),
            _ => found.push(id),
        }
    }
    found
}
