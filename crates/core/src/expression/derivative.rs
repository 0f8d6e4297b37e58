//! Exact derivatives, built as more nodes of the same graph.

use super::{Bessel, Binary, Graph, Node, NodeId, Unary};

impl Graph {
    /// The derivative of each root with respect to a leaf. A jump counts as flat on both sides.
    pub fn differentiate(&mut self, roots: &[NodeId], variable: Node) -> Vec<NodeId> {
        self.differentiate_along(roots, &|node| (node == variable).then_some(Self::ONE))
    }

    /// The derivative of each root when the leaves move at the speeds that `speed` gives.
    pub fn differentiate_along(
        &mut self,
        roots: &[NodeId],
        speed: &dyn Fn(Node) -> Option<NodeId>,
    ) -> Vec<NodeId> {
        let mut slopes = vec![Self::ZERO; self.len()];
        for id in self.reachable(roots) {
            slopes[id] = match self.node(id) {
                node if let Some(speed) = speed(node) => speed,
                node if node.operands().all(|operand| slopes[operand] == Self::ZERO) => Self::ZERO,
                // A base that moves in proportion to itself may be zero, where the usual rule gives 0 × ∞.
                Node::Unary(Unary::Sqrt, a) if slopes[a] == a => {
                    let half = self.constant(0.5);
                    self.multiply(half, id)
                }
                Node::Binary(Binary::Power, a, b) if slopes[a] == a && slopes[b] == Self::ZERO => {
                    self.multiply(b, id)
                }
                Node::Unary(operator, a) => {
                    let outer = self.unary_slope(operator, a, id);
                    self.multiply(outer, slopes[a])
                }
                Node::Binary(operator, a, b) => {
                    self.binary_slope(operator, [a, b], [slopes[a], slopes[b]], id)
                }
                Node::Select(condition, a, b) => self.select(condition, slopes[a], slopes[b]),
                _ => Self::ZERO,
            };
        }
        roots.iter().map(|&root| slopes[root]).collect()
    }

    /// The derivatives of `roots` with respect to the first `states` states, one column after another.
    pub fn jacobian(&mut self, roots: &[NodeId], states: usize) -> Vec<NodeId> {
        (0..states).flat_map(|state| self.differentiate(roots, Node::State(state))).collect()
    }

    /// The derivative of a population's rate by that population, in a form that holds when it is absent. `None`
    /// unless the rate has a root or a fractional power, which is when the plain form fails.
    pub fn slope_through_zero(&mut self, rate: NodeId, state: usize) -> Option<NodeId> {
        let is_root = |id: NodeId| match self.node(id) {
            Node::Binary(Binary::Power, _, b) => self.value(b).is_none_or(|power| power.fract() != 0.0),
            node => matches!(node, Node::Unary(Unary::Sqrt, _)),
        };
        self.reachable(&[rate]).into_iter().find(|&id| self.dependence(id).state && is_root(id))?;
        let per_head = self.per_capita(rate, state)?;
        let size = self.insert(Node::State(state));
        let crowding =
            self.differentiate_along(&[per_head], &|node| (node == Node::State(state)).then_some(size))[0];
        Some(self.add(per_head, crowding))
    }

    fn unary_slope(&mut self, operator: Unary, a: NodeId, value: NodeId) -> NodeId {
        match operator {
            Unary::Negate => self.constant(-1.0),
            Unary::Exp => value,
            Unary::Ln => self.divide(Self::ONE, a),
            Unary::Sqrt => {
                let half = self.constant(0.5);
                self.divide(half, value)
            }
            Unary::Sin => self.unary(Unary::Cos, a),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, a);
                self.unary(Unary::Negate, sine)
            }
            Unary::Asin => {
                let square = self.square(a);
                let rest = self.subtract(Self::ONE, square);
                let root = self.unary(Unary::Sqrt, rest);
                self.divide(Self::ONE, root)
            }
            Unary::Atan => {
                let square = self.square(a);
                let sum = self.add(Self::ONE, square);
                self.divide(Self::ONE, sum)
            }
            Unary::Sinh => self.unary(Unary::Cosh, a),
            Unary::Cosh => self.unary(Unary::Sinh, a),
            Unary::Tanh => {
                let square = self.square(value);
                self.subtract(Self::ONE, square)
            }
            Unary::Abs => {
                let negative = self.less(a, Self::ZERO);
                let minus_one = self.constant(-1.0);
                self.select(negative, minus_one, Self::ONE)
            }
            Unary::Floor => Self::ZERO,
            Unary::Erfc => {
                let square = self.square(a);
                let exponent = self.unary(Unary::Negate, square);
                let bell = self.unary(Unary::Exp, exponent);
                let factor = self.constant(-std::f64::consts::FRAC_2_SQRT_PI);
                self.multiply(factor, bell)
            }
        }
    }

    fn binary_slope(
        &mut self,
        operator: Binary,
        [a, b]: [NodeId; 2],
        [da, db]: [NodeId; 2],
        value: NodeId,
    ) -> NodeId {
        match operator {
            Binary::Add | Binary::Subtract => self.binary(operator, da, db),
            Binary::Multiply => {
                let (left, right) = (self.multiply(da, b), self.multiply(a, db));
                self.add(left, right)
            }
            Binary::Bessel(kind) => {
                let below = self.subtract(a, Self::ONE);
                let above = self.add(a, Self::ONE);
                let half = self.constant(0.5);
                let (below, above) = (self.binary(operator, below, b), self.binary(operator, above, b));
                let twice =
                    self.binary(if kind == Bessel::I { Binary::Add } else { Binary::Subtract }, below, above);
                let outer = self.multiply(half, twice);
                self.multiply(outer, db)
            }
            Binary::Divide | Binary::ForgivingDivide => {
                let change = self.multiply(value, db);
                let numerator = self.subtract(da, change);
                self.divide(numerator, b)
            }
            Binary::Power => {
                let lowered = self.subtract(b, Self::ONE);
                let power = self.binary(Binary::Power, a, lowered);
                let by_base = self.multiply(b, power);
                let logarithm = self.unary(Unary::Ln, a);
                let by_exponent = self.multiply(value, logarithm);
                let (left, right) = (self.multiply(by_base, da), self.multiply(by_exponent, db));
                self.add(left, right)
            }
            Binary::Min => {
                let first = self.less(a, b);
                self.select(first, da, db)
            }
            Binary::Max => {
                let second = self.less(a, b);
                self.select(second, db, da)
            }
            Binary::Less => Self::ZERO,
        }
    }
}
