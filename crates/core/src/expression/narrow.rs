//! Shrinks a box to the part in which some formulas could all be zero, by passing bounds up the graph and
//! back down. Unlike halving, it gains many orders of magnitude at a stroke.

use super::{Binary, Graph, Interval, Node, NodeId, Scalar, Unary};

pub(crate) struct Narrower<'a> {
    graph: &'a Graph,
    parameters: &'a [f64],
    /// Operands first.
    nodes: Vec<NodeId>,
    bounds: Vec<Interval>,
    /// Whether each node's bounds hold at every root. Those of a branch that may not be taken do not.
    is_binding: Vec<bool>,
}

impl<'a> Narrower<'a> {
    pub fn new(graph: &'a Graph, formulas: &[NodeId], parameters: &'a [f64]) -> Self {
        Self {
            graph,
            parameters,
            nodes: graph.reachable(formulas),
            bounds: vec![Interval::exact(0.0); graph.len()],
            is_binding: vec![false; graph.len()],
        }
    }

    /// In operations on intervals.
    pub fn cost(&self) -> usize {
        3 * self.nodes.len()
    }

    /// `None` if the formulas are nowhere all zero.
    pub fn narrow(&mut self, zeros: &[NodeId], region: &mut [Interval]) -> Option<()> {
        for &id in &self.nodes {
            let of = |operand: NodeId| self.bounds[operand];
            self.bounds[id] = match self.graph.node(id) {
                Node::State(state) => region[state],
                Node::Parameter(parameter) => Interval::exact(self.parameters[parameter]),
                Node::Unary(operator, a) => of(a).unary(operator),
                Node::Binary(operator, a, b) => of(a).binary(operator, of(b)),
                Node::Select(condition, a, b) => of(condition).select(of(a), of(b)),
                _ => Interval::exact(self.graph.value(id).unwrap_or(0.0)),
            };
            self.is_binding[id] = false;
        }
        zeros.iter().try_for_each(|&id| self.bind(id, Interval::exact(0.0)))?;
        for index in (0..self.nodes.len()).rev() {
            let id = self.nodes[index];
            match self.graph.node(id) {
                _ if !self.is_binding[id] => {}
                Node::State(state) => region[state] = self.bounds[id],
                node => self.pass_down(node, self.bounds[id])?,
            }
        }
        Some(())
    }

    fn bind(&mut self, id: NodeId, limit: Interval) -> Option<()> {
        let known = self.bounds[id];
        self.bounds[id] = Interval::new(known.low.max(limit.low), known.high.min(limit.high));
        self.is_binding[id] = true;
        (!known.is_empty() && !limit.is_empty() && self.bounds[id].low <= self.bounds[id].high).then_some(())
    }

    /// Binds a node's operands, given its own `value`.
    fn pass_down(&mut self, node: Node, value: Interval) -> Option<()> {
        match node {
            Node::Unary(Unary::Negate, a) => self.bind(a, value.unary(Unary::Negate)),
            // A bound that has underflowed says nothing of the exponent.
            Node::Unary(Unary::Exp, a) if value.low > 1e-300 => self.bind(a, value.unary(Unary::Ln)),
            Node::Unary(Unary::Ln, a) if value.low > -690.0 => self.bind(a, value.unary(Unary::Exp)),
            Node::Unary(Unary::Sqrt, a) => self.bind(a, value.binary(Binary::Multiply, value)),
            Node::Binary(Binary::Add, a, b) => {
                self.bind(a, value.binary(Binary::Subtract, self.bounds[b]))?;
                self.bind(b, value.binary(Binary::Subtract, self.bounds[a]))
            }
            Node::Binary(Binary::Subtract, a, b) => {
                self.bind(a, value.binary(Binary::Add, self.bounds[b]))?;
                self.bind(b, self.bounds[a].binary(Binary::Subtract, value))
            }
            Node::Binary(Binary::Multiply, a, b) => {
                self.bind(a, factor(value, self.bounds[b]))?;
                self.bind(b, factor(value, self.bounds[a]))
            }
            Node::Binary(Binary::Divide, a, b) => {
                self.bind(a, value.binary(Binary::Multiply, self.bounds[b]))?;
                self.bind(b, factor(self.bounds[a], value))
            }
            Node::Binary(Binary::Power, a, b)
                if self.bounds[a].low >= 0.0 && self.bounds[b].low > 0.0 && value.high > 1e-250 =>
            {
                let root = Interval::exact(1.0).binary(Binary::Divide, self.bounds[b]);
                self.bind(a, value.binary(Binary::Power, root))
            }
            _ => Some(()),
        }
    }
}

/// What `other` must be multiplied by to give `product`.
fn factor(product: Interval, other: Interval) -> Interval {
    // A product this small may have underflowed.
    if product.magnitude() < 1e-250 && product.magnitude() > 0.0
        || product.contains(0.0) && other.contains(0.0)
    {
        Interval::new(f64::NEG_INFINITY, f64::INFINITY)
    } else {
        product.binary(Binary::Divide, other)
    }
}

#[test]
fn narrowing_never_loses_a_root() {
    use Binary::{Add, Divide, Max, Multiply, Power, Subtract};
    use Unary::{Exp, Ln, Negate, Sqrt};
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 {
        let mut graph = Graph::new();
        let mut size = |decades: f64| 10_f64.powf(decades * (2.0 * random.f64() - 1.0));
        let root = [size(8.0), -size(2.0)];
        let mut region =
            vec![Interval::new(root[0] / size(40.0).max(1.0), 1e100), Interval::new(-1e9, size(3.0))];
        let mut parts =
            vec![graph.insert(Node::State(0)), graph.insert(Node::State(1)), graph.constant(size(1.0))];
        for _ in 0..random.usize(1..8) {
            let [a, b, c] = [(); 3].map(|()| parts[random.usize(..parts.len())]);
            parts.push(match random.usize(..12) {
                choice @ ..4 => graph.unary([Exp, Ln, Negate, Sqrt][choice], a),
                11 => graph.select(a, b, c),
                choice => {
                    graph.binary([Add, Subtract, Multiply, Multiply, Divide, Power, Max][choice - 4], a, b)
                }
            });
        }
        let values =
            super::Tape::compile(&graph, &parts, 2, 0).evaluator::<f64>(&[]).at_state(&root).to_vec();
        if !values.iter().all(|value| (1e-100..1e100).contains(&value.abs())) {
            continue;
        }
        // A third variable takes up the formula's value, so that there is a root here.
        let value = values[values.len() - 1];
        region.push(Interval::around(value, 1e-3 * value.abs()));
        let level = graph.insert(Node::State(2));
        let formula = [graph.subtract(parts[parts.len() - 1], level)];
        let mut narrower = Narrower::new(&graph, &formula, &[]);
        for _ in 0..3 {
            assert!(narrower.narrow(&formula, &mut region).is_some(), "{graph:?} at {root:?}");
        }
        assert!(region[0].contains(root[0]) && region[1].contains(root[1]), "{graph:?} at {root:?}");
    }
}
