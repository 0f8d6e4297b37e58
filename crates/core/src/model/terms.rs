//! The gains and losses that each variable's rate adds up.

use super::System;
use crate::expression::{Binary, Graph, Node, NodeId, Unary};

/// Past this many, what is left of a rate stays in one piece.
const MOST_TERMS: usize = 32;

#[derive(Clone, Debug)]
pub struct Term {
    pub variable: usize,
    /// Whether it is written with a plus.
    pub is_a_gain: bool,
    /// The same formula has the same number wherever it stands.
    pub formula: usize,
    /// Its place among the named quantities, or among the parameters, if it is one.
    pub quantity: Option<usize>,
    pub parameter: Option<usize>,
    pub value: f64,
}

impl System<'_> {
    /// A named quantity is one term, whatever it is made of. A map's terms are those of its change in a step.
    pub fn terms(&self, time: f64, state: &[f64]) -> Vec<Term> {
        let model = self.model;
        let quantity = |id: NodeId| model.quantities.iter().position(|named| named.1 == id);
        let mut found: Vec<(usize, bool, NodeId)> = Vec::new();
        for (variable, &rate) in model.rates.iter().enumerate() {
            let mut pending = vec![(true, rate)];
            let mut splits = 0;
            while let Some((sign, id)) = pending.pop() {
                let is_whole = quantity(id).is_some() || splits == MOST_TERMS;
                match model.graph.node(id) {
                    _ if id == Graph::ZERO => continue,
                    Node::Binary(Binary::Add, a, b) if !is_whole => pending.extend([(sign, b), (sign, a)]),
                    Node::Binary(Binary::Subtract, a, b) if !is_whole => {
                        pending.extend([(!sign, b), (sign, a)])
                    }
                    Node::Unary(Unary::Negate, a) if !is_whole => pending.push((!sign, a)),
                    _ => {
                        match found.iter().position(|&term| term == (variable, !sign, id)) {
                            Some(opposite) => _ = found.remove(opposite),
                            None => found.push((variable, sign, id)),
                        }
                        continue;
                    }
                }
                splits += 1;
            }
        }
        let tape = model.compile(&model.graph, &Vec::from_iter(found.iter().map(|term| term.2)));
        let values = tape.evaluator(&self.parameters).at(time, state).to_vec();
        let term = |((variable, is_a_gain, formula), value): ((usize, bool, NodeId), f64)| {
            let parameter =
                if let Node::Parameter(index) = model.graph.node(formula) { Some(index) } else { None };
            Term { variable, is_a_gain, formula, quantity: quantity(formula), parameter, value }
        };
        found.into_iter().zip(values).map(term).collect()
    }
}
