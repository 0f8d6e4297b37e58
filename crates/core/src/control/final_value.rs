//! What the stock that is left at the horizon is worth.

use super::ControlProblem;
use crate::expression::{Graph, Node, NodeId, Tape};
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

/// For a flow. Outputs the formula's derivative by each state, and then its value.
pub fn compile(system: &System, mut graph: Graph, formula: NodeId) -> Tape {
    let mut outputs = graph.jacobian(&[formula], system.dimension());
    outputs.push(formula);
    system.model.compile(&graph, &outputs)
}

/// Runs that tape at the horizon.
pub fn appraise(problem: &ControlProblem, tape: &Tape, state: &[f64], output: &mut Vec<f64>) {
    let mut evaluator = tape.evaluator(&problem.system.parameters);
    evaluator.set_parameter(problem.effort, problem.idle);
    output.clear();
    output.extend_from_slice(evaluator.at(problem.start + problem.horizon, state));
    // A square root has no slope at an empty stock, which no small change in effort would fill.
    for stock in &problem.stocks {
        if state[stock.state] == 0.0 && !output[stock.state].is_finite() {
            output[stock.state] = 0.0;
        }
    }
}
