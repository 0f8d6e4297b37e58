//! What the stock that is left at the horizon is worth.

use super::ControlProblem;
use crate::expression::{Binary, Graph, Node, NodeId, Tape, Unary};
use crate::{InputError, System};

/// The worth of the final state, as valued at the horizon.
#[derive(Clone, Copy, Debug)]
pub enum FinalValue<'a> {
    /// A named quantity, at the final state and time, with the control idle.
    Quantity(&'a str),
    /// A price for each variable, in the model's order.
    Prices(&'a [f64]),
}

impl FinalValue<'_> {
    /// Its formula, in a copy of the model's graph.
    pub(super) fn formula(self, system: &System, graph: &mut Graph) -> Result<NodeId, InputError> {
        let variables = system.model.states();
        match self {
            Self::Quantity(name) => Ok(system.model.quantities[system.quantity_index(name)?].1),
            Self::Prices(prices) if prices.len() != variables.len() => Err(InputError(format!(
                "The final value needs one price for each variable: {}, not {}.",
                variables.len(),
                prices.len()
            ))),
            Self::Prices(prices) => {
                let mut sum = Graph::ZERO;
                for (state, &price) in prices.iter().enumerate() {
                    if !price.is_finite() {
                        let name = &variables[state].name;
                        return Err(InputError(format!(
                            "The final price of {name} must be a finite number."
                        )));
                    }
                    let price = graph.constant(price);
                    let amount = graph.insert(Node::State(state));
                    let worth = graph.multiply(price, amount);
                    sum = graph.add(sum, worth);
                }
                Ok(sum)
            }
        }
    }
}

/// A final value, compiled. Its inputs are the states, and then how widely its corners are rounded.
pub struct Ending {
    /// Outputs the rounded value's slope by each state, that value, and the exact one.
    tape: Tape,
    pub has_corners: bool,
}

impl Ending {
    pub fn new(problem: &ControlProblem, mut graph: Graph, formula: NodeId) -> Self {
        let system = &problem.system;
        let n = system.dimension();
        let smooth = rounded(&mut graph, formula, n);
        let mut outputs = graph.jacobian(&[smooth], n);
        outputs.extend([smooth, formula]);
        Self {
            tape: Tape::compile(&graph, &outputs, n + 1, system.parameters.len()),
            has_corners: smooth != formula,
        }
    }

    pub fn appraise(&self, problem: &ControlProblem, state: &[f64], rounding: f64, output: &mut Vec<f64>) {
        let mut evaluator = self.tape.evaluator(&problem.system.parameters);
        output.clear();
        output
            .extend_from_slice(evaluator.at(problem.start + problem.horizon, &[state, &[rounding]].concat()));
        // A square root has no slope at an empty stock, which no small change in effort would fill.
        for stock in &problem.stocks {
            if state[stock.state] == 0.0 && !output[stock.state].is_finite() {
                output[stock.state] = 0.0;
            }
        }
    }
}

/// The formula, with its outermost corners rounded over a share of the `n` states' sizes. That share is the input
/// after the states.
///
/// A penalty for falling short of a target puts the best schedule right on a corner, where a climb would stall.
pub fn rounded(graph: &mut Graph, formula: NodeId, n: usize) -> NodeId {
    let share = graph.insert(Node::State(n));
    let mut round = |graph: &mut Graph, node: Node| {
        let (a, b, side) = match node {
            Node::Binary(Binary::Max, a, b) => (a, b, 0.5),
            Node::Binary(Binary::Min, a, b) => (a, b, -0.5),
            Node::Unary(Unary::Abs, a) => (a, graph.subtract(Graph::ZERO, a), 0.5),
            _ => return None,
        };
        let gap = graph.subtract(a, b);
        graph.dependence(gap).state.then_some(())?;
        let mut spread = Graph::ZERO;
        for (state, slope) in graph.jacobian(&[gap], n).into_iter().enumerate() {
            let size = graph.insert(Node::State(state));
            let width = graph.multiply(share, size);
            let swing = graph.multiply(slope, width);
            let swing = graph.square(swing);
            spread = graph.add(spread, swing);
        }
        let distance = graph.square(gap);
        let distance = graph.add(distance, spread);
        let distance = graph.unary(Unary::Sqrt, distance);
        let side = graph.constant(side);
        let offset = graph.multiply(side, distance);
        let half = graph.constant(0.5);
        let middle = graph.multiply(half, gap);
        let middle = graph.add(b, middle);
        let smooth = graph.add(middle, offset);
        let is_rounded = graph.less(Graph::ZERO, spread);
        let exact = graph.insert(node);
        Some(graph.select(is_rounded, smooth, exact))
    };
    graph.rewrite(&[formula], &mut round)[0]
}
