//! Optimal control of a map.
//!
//! A flow's climb does not suit one. A step can take a whole stock, so the best schedule sits on sharp corners, and
//! under chaos a schedule with no feedback has no useful gradient. But a step has exact second derivatives, and so
//! a map is solved by differential dynamic programming, which copes with both.

mod ascent;
mod cushion;
mod formulas;
mod gauges;
mod grid;
mod orbit;
mod plan;
mod prices;
mod scale;
mod search;
mod shifts;
mod starts;
mod stepper;
mod stocks;

use formulas::Formulas;
use orbit::Orbit;
pub use search::MapSearch;
use stepper::Stepper;

use super::final_value::rounded;
use super::{ControlProblem, MOST_STEPS, Outcome};
use crate::expression::{Binary, Graph, Node, NodeId};
use crate::{InputError, System};

/// A map's problem, compiled.
pub struct Recurrence {
    /// Its rows are each next value, then the rent, then the [`gauges`].
    step: Formulas,
    /// Its one row is the final value, and in place of an effort it takes the rounding of its corners.
    ending: Formulas,
}

impl Recurrence {
    pub fn end_with(&mut self, system: &System, effort: usize, mut graph: Graph, formula: NodeId) {
        let formula = rounded(&mut graph, formula, system.dimension());
        self.ending = Formulas::new(system, effort, graph, &[formula]);
    }
}

pub fn prepared<'a>(mut problem: ControlProblem<'a>, rent: &str) -> Result<ControlProblem<'a>, InputError> {
    let model = problem.system.model;
    let horizon = problem.horizon;
    if horizon > MOST_STEPS as f64 {
        return Err(InputError(format!("A map's horizon can be at most {MOST_STEPS} steps.")));
    }
    if horizon.fract() != 0.0 {
        return Err(InputError(format!(
            "A map's horizon must be a whole number of steps, but it is {horizon}."
        )));
    }
    problem.stocks = stocks::find(&problem);
    let mut graph = model.graph.clone();
    let mut rows = model.laws.sides.clone();
    rows.push(model.quantities[problem.system.quantity_index(rent)?].1);
    let cap = gauges::lift_cap(&problem, &mut graph, &mut rows);
    let rent = rows.len() - 1;
    let gauges = gauges::find(&problem, &mut graph, &rows[..rent]);
    for stock in &problem.stocks {
        let next = rows[stock.state];
        rows[stock.state] = graph.binary(Binary::Max, next, Graph::ZERO);
        if stock.draw.is_none() {
            let share = share_borne(&mut graph, stock.state, next);
            rows[rent] = graph.multiply(rows[rent], share);
        }
    }
    problem.is_timed = rows.iter().any(|&row| graph.dependence(row).time);
    rows.extend(cap.into_iter().chain(gauges));
    problem.recurrence = Some(Box::new(Recurrence {
        step: Formulas::new(&problem.system, problem.effort, graph, &rows),
        ending: Formulas::new(&problem.system, problem.effort, Graph::new(), &[Graph::ZERO]),
    }));
    Ok(problem)
}

/// The share of a step's loss that a stock can bear. Where idling would not stop the catch, only that share earns.
fn share_borne(graph: &mut Graph, state: usize, next: NodeId) -> NodeId {
    let now = graph.insert(Node::State(state));
    let loss = graph.subtract(now, next);
    let share = graph.divide(now, loss);
    let is_overdrawn = graph.less(next, Graph::ZERO);
    graph.select(is_overdrawn, share, Graph::ONE)
}

pub fn run(problem: &ControlProblem, efforts: &[f64]) -> Option<Outcome> {
    Some(Orbit::of(&mut Stepper::new(problem)?, efforts)?.outcome(problem))
}

pub fn follow(problem: &ControlProblem, efforts: &[f64]) -> Option<Outcome> {
    let mut stepper = Stepper::new(problem)?;
    let orbit = Orbit::of(&mut stepper, efforts)?;
    prices::priced(&mut stepper, &orbit, efforts, None, None)
}
