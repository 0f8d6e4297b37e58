//! Finds the factors of a rate. They show where a population cannot cross zero, and where nullclines lie.

use super::{Binary, Graph, Node, NodeId, Unary};

impl Graph {
    /// The `g` for which `rate = x·g`, if the state `x` is a factor of every term.
    pub fn per_capita(&mut self, rate: NodeId, state: usize) -> Option<NodeId> {
        let mut quotients: Vec<Option<NodeId>> = vec![None; rate + 1];
        for id in self.reachable(&[rate]) {
            quotients[id] = self.quotient(id, state, &quotients);
        }
        quotients[rate]
    }

    fn quotient(&mut self, id: NodeId, state: usize, known: &[Option<NodeId>]) -> Option<NodeId> {
        Some(match self.node(id) {
            _ if id == Self::ZERO => Self::ZERO,
            Node::State(index) if index == state => Self::ONE,
            Node::Unary(Unary::Negate, a) => self.unary(Unary::Negate, known[a]?),
            Node::Binary(sum @ (Binary::Add | Binary::Subtract), a, b) => {
                self.binary(sum, known[a]?, known[b]?)
            }
            Node::Binary(Binary::Multiply, a, b) => match known[a] {
                Some(left) => self.multiply(left, b),
                None => self.multiply(a, known[b]?),
            },
            // With x in the divisor too, the quotient need not vanish at x = 0.
            Node::Binary(Binary::Divide, a, b) if known[b].is_none() => self.divide(known[a]?, b),
            Node::Binary(Binary::Power, a, b) => {
                let base = known[a]?;
                let exponent = self.value(b).filter(|&exponent| exponent >= 1.0)?;
                let lowered = self.constant(exponent - 1.0);
                let rest = self.binary(Binary::Power, a, lowered);
                self.multiply(base, rest)
            }
            Node::Select(condition, a, b) => self.select(condition, known[a]?, known[b]?),
            _ => return None,
        })
    }

    /// The distinct factors of `rate` that vary with the state. The rate is zero where one of them is.
    pub fn factors(&mut self, rate: NodeId, states: usize) -> Vec<NodeId> {
        /// Splitting off a state makes new nodes, so the search needs a limit of its own.
        const MOST_PARTS: usize = 64;
        let mut factors = Vec::new();
        let mut seen = Vec::new();
        let mut pending = vec![rate];
        while let Some(id) = pending.pop() {
            if seen.contains(&id) || !self.dependence(id).state {
                continue;
            }
            seen.push(id);
            match self.node(id) {
                _ if seen.len() > MOST_PARTS => factors.push(id),
                Node::State(_) => factors.push(id),
                Node::Binary(Binary::Multiply, a, b) => pending.extend([b, a]),
                Node::Unary(Unary::Negate | Unary::Abs, a) | Node::Binary(Binary::Divide, a, _) => {
                    pending.push(a)
                }
                Node::Binary(Binary::Power, a, b) if self.value(b).is_some_and(|power| power > 0.0) => {
                    pending.push(a)
                }
                _ => match (0..states).find_map(|state| Some((state, self.per_capita(id, state)?))) {
                    Some((state, rest)) => pending.extend([rest, self.insert(Node::State(state))]),
                    None => factors.push(id),
                },
            }
        }
        factors
    }
}
