//! A graph of formulas in which equal parts are stored once.
//!
//! A node always comes after its operands, so every pass is a loop and no input can overflow the stack.

use rustc_hash::FxHashMap;

use super::{Binary, Scalar, Unary};
use crate::Arrange;

pub(crate) type NodeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// The bits of an `f64`.
    Constant(u64),
    Time,
    State(usize),
    Parameter(usize),
    /// An argument of the function being defined.
    Argument(usize),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    Select(NodeId, NodeId, NodeId),
}

impl Node {
    pub fn is_jump(self) -> bool {
        matches!(self, Node::Binary(Binary::Less, ..) | Node::Unary(Unary::Floor, _))
    }

    pub fn operands(self) -> impl Iterator<Item = NodeId> {
        let (operands, count) = match self {
            Node::Unary(_, a) => ([a, 0, 0], 1),
            Node::Binary(_, a, b) => ([a, b, 0], 2),
            Node::Select(a, b, c) => ([a, b, c], 3),
            _ => ([0; 3], 0),
        };
        operands.into_iter().take(count)
    }
}

/// What a node's value varies with, besides the parameters.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dependence {
    pub time: bool,
    pub state: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    nodes: Vec<(Node, Dependence)>,
    known: FxHashMap<Node, NodeId>,
    /// Its tapes divide as XPPAUT does.
    pub is_forgiving: bool,
}

impl Graph {
    pub const ZERO: NodeId = 0;
    pub const ONE: NodeId = 1;

    pub fn new() -> Self {
        let mut graph = Self { nodes: Vec::new(), known: FxHashMap::default(), is_forgiving: false };
        graph.constant(0.0);
        graph.constant(1.0);
        graph
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id].0
    }

    pub fn dependence(&self, id: NodeId) -> Dependence {
        self.nodes[id].1
    }

    /// Whether the node jumps as the state crosses some boundary.
    pub fn is_threshold(&self, id: NodeId) -> bool {
        self.dependence(id).state && self.node(id).is_jump()
    }

    pub fn value(&self, id: NodeId) -> Option<f64> {
        match self.node(id) {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn insert(&mut self, node: Node) -> NodeId {
        if let Some(&id) = self.known.get(&node) {
            return id;
        }
        let dependence = Dependence {
            time: node == Node::Time || node.operands().any(|id| self.dependence(id).time),
            state: matches!(node, Node::State(_)) || node.operands().any(|id| self.dependence(id).state),
        };
        self.nodes.push((node, dependence));
        self.known.insert(node, self.len() - 1);
        self.len() - 1
    }

    pub fn constant(&mut self, value: f64) -> NodeId {
        // Adding zero turns −0 into 0, so that there is one zero to recognise.
        self.insert(Node::Constant((value + 0.0).to_bits()))
    }

    pub fn unary(&mut self, operator: Unary, a: NodeId) -> NodeId {
        match (operator, self.node(a)) {
            (_, Node::Constant(bits)) => self.constant(f64::from_bits(bits).unary(operator)),
            (Unary::Negate, Node::Unary(Unary::Negate, inner)) => inner,
            _ => self.insert(Node::Unary(operator, a)),
        }
    }

    pub fn binary(&mut self, operator: Binary, a: NodeId, b: NodeId) -> NodeId {
        use Binary::{Add, Divide, Multiply, Power, Subtract};
        if let (Some(x), Some(y)) = (self.value(a), self.value(b)) {
            return self.constant(x.binary(self.as_run(operator), y));
        }
        match (operator, a, b) {
            (Add, Self::ZERO, _) | (Multiply, Self::ONE, _) => b,
            (Add | Subtract, _, Self::ZERO) | (Multiply | Divide | Power, _, Self::ONE) => a,
            (Multiply | Divide, Self::ZERO, _) | (Multiply, _, Self::ZERO) => Self::ZERO,
            (Power, _, Self::ZERO) => Self::ONE,
            (Subtract, Self::ZERO, _) => self.unary(Unary::Negate, b),
            (Subtract, ..) if a == b => Self::ZERO,
            _ => self.insert(Node::Binary(operator, a, b)),
        }
    }

    pub fn as_run(&self, operator: Binary) -> Binary {
        if self.is_forgiving && operator == Binary::Divide { Binary::ForgivingDivide } else { operator }
    }

    pub fn select(&mut self, condition: NodeId, then: NodeId, otherwise: NodeId) -> NodeId {
        match self.value(condition) {
            Some(0.0) => otherwise,
            Some(value) if !value.is_nan() => then,
            _ if then == otherwise => then,
            _ => self.insert(Node::Select(condition, then, otherwise)),
        }
    }

    pub fn add(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Add, a, b)
    }

    pub fn subtract(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Subtract, a, b)
    }

    pub fn multiply(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Multiply, a, b)
    }

    pub fn divide(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Divide, a, b)
    }

    pub fn less(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Less, a, b)
    }

    pub fn max(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Max, a, b)
    }

    pub fn scaled(&mut self, factor: f64, a: NodeId) -> NodeId {
        let factor = self.constant(factor);
        self.multiply(factor, a)
    }

    /// The sum of the products of like-placed entries.
    pub fn dot(&mut self, left: &[NodeId], right: &[NodeId]) -> NodeId {
        left.iter().zip(right).fold(Self::ZERO, |sum, (&a, &b)| {
            let product = self.multiply(a, b);
            self.add(sum, product)
        })
    }

    pub fn square(&mut self, a: NodeId) -> NodeId {
        let two = self.constant(2.0);
        self.binary(Binary::Power, a, two)
    }

    /// The nodes that `roots` are made of, operands first.
    pub fn reachable(&self, roots: &[NodeId]) -> Vec<NodeId> {
        let mut seen = vec![false; roots.iter().max().map_or(0, |last| last + 1)];
        let mut found = Vec::new();
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut seen[id], true) {
                found.push(id);
                pending.extend(self.node(id).operands());
            }
        }
        found.arrange(NodeId::cmp);
        found
    }

    /// A function's body with `arguments` put in place of its [`Node::Argument`]s.
    pub fn apply(&mut self, body: NodeId, arguments: &[NodeId]) -> NodeId {
        let argument = |node| if let Node::Argument(index) = node { Some(arguments[index]) } else { None };
        self.rewrite(&[body], &mut |_, node| argument(node))[0]
    }

    /// Copies of `roots`, with whatever `replace` gives in place of a node.
    pub fn rewrite(
        &mut self,
        roots: &[NodeId],
        replace: &mut dyn FnMut(&mut Self, Node) -> Option<NodeId>,
    ) -> Vec<NodeId> {
        let mut copies: FxHashMap<Node, NodeId> = FxHashMap::default();
        for id in self.reachable(roots) {
            let node = self.node(id);
            let [a, b, c] =
                std::array::from_fn(|k| node.operands().nth(k).map_or(0, |id| copies[&self.node(id)]));
            let copy = replace(self, node).unwrap_or_else(|| match node {
                Node::Unary(operator, _) => self.unary(operator, a),
                Node::Binary(operator, ..) => self.binary(operator, a, b),
                Node::Select(..) => self.select(a, b, c),
                _ => id,
            });
            copies.insert(node, copy);
        }
        roots.iter().map(|&root| copies[&self.node(root)]).collect()
    }

    /// For a comparison or a floor, a formula that passes through zero where it jumps.
    pub fn gap(&mut self, id: NodeId) -> Option<NodeId> {
        match self.node(id) {
            Node::Binary(Binary::Less, a, b) => Some(self.subtract(b, a)),
            Node::Unary(Unary::Floor, a) => {
                let half = self.constant(0.5);
                let raised = self.add(a, half);
                let nearest = self.unary(Unary::Floor, raised);
                Some(self.subtract(a, nearest))
            }
            _ => None,
        }
    }
}
