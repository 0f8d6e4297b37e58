//! An event on `a == b` must fire as the two sides cross, though no float may make them equal.

use crate::expression::{Binary, Graph, Node, NodeId, Unary};

/// The sides count as equal for this share of the time so far, which is long enough to be stepped onto.
const MOMENT: f64 = 1e-12;

/// The conditions, with each equality true for a moment around a crossing.
pub(crate) fn widened(graph: &mut Graph, conditions: &[NodeId], rates: &[NodeId]) -> Vec<NodeId> {
    graph.rewrite(conditions, &mut |graph, node| {
        let (a, b) = unequal_sides(graph, node)?;
        Some(differs(graph, a, b, rates))
    })
}

/// `a != b` is the greater of `a < b` and `b < a`, and `a == b` is its opposite.
pub(crate) fn unequal_sides(graph: &Graph, node: Node) -> Option<(NodeId, NodeId)> {
    let Node::Binary(Binary::Max, below, above) = node else { return None };
    let Node::Binary(Binary::Less, a, b) = graph.node(below) else { return None };
    (graph.node(above) == Node::Binary(Binary::Less, b, a)).then_some((a, b))
}

pub(crate) fn differs(graph: &mut Graph, a: NodeId, b: NodeId, rates: &[NodeId]) -> NodeId {
    let gap = graph.subtract(a, b);
    let speed = graph.differentiate_along(&[gap], &|node| match node {
        Node::State(state) => Some(rates[state]),
        Node::Time => Some(Graph::ONE),
        _ => None,
    })[0];
    let time = graph.insert(Node::Time);
    let [time, a, b] = [time, a, b].map(|part| graph.unary(Unary::Abs, part));
    let [moment, precision] = [MOMENT, 4.0 * f64::EPSILON].map(|share| graph.constant(share));
    let duration = graph.multiply(moment, time);
    let travel = graph.multiply(duration, speed);
    let size = graph.add(a, b);
    let rounding = graph.multiply(precision, size);
    let reach = graph.unary(Unary::Abs, travel);
    let reach = graph.add(reach, rounding);
    // A set time is never met early. A state is, so that an event that turns it back does not meet it twice.
    let offset = if graph.dependence(gap).state { gap } else { graph.subtract(gap, travel) };
    let distance = graph.unary(Unary::Abs, offset);
    graph.less(reach, distance)
}
