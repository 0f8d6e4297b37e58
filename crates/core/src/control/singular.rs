//! Recognises the textbook fishery: one stock, linear in effort, with one best size.
//!
//! Its best schedule is a most rapid approach, which no pulses can beat, so one climb is enough.

use super::ControlProblem;
use super::climb::{Climb, Limits};
use super::race::Race;
use super::sweep::{COARSE, Sweeper};
use crate::expression::{Node, NodeId};

const SIZES: usize = 200;
const MOST_TURNS: usize = 20;

/// For such a problem, where the table has the rate's slope by effort.
pub fn find(problem: &ControlProblem, rows: &[NodeId]) -> Option<usize> {
    let place =
        |row: usize| Some(rows.len() + problem.table.links.iter().position(|&link| link == (row, 1))?);
    let is_lone_stock = matches!(problem.system.initial[..], [start] if start > 0.0);
    (is_lone_stock && !problem.is_timed && problem.bounds.0 == 0.0).then_some(())?;
    let slopes = [place(0)?, place(1)?];
    (is_linear(problem, rows) && has_one_peak(problem, slopes)?).then_some(slopes[0])
}

/// That climb, from the race's steady schedule. `None` unless it reaches the top, and the race must then be run.
pub fn climb(race: &Race) -> Option<Climb> {
    let mut sweep = Sweeper::new(&race.problem, race.grain);
    sweep.lever = Some(race.problem.singular?);
    // Steering shrinks the slopes, so they must be flatter to mean as much.
    let limits = Limits { flat: 1e-9, ..race.limits.clone() };
    let mut climb = Climb::from(race.efforts(), &mut sweep, &limits)?;
    (0..MOST_TURNS).for_each(|_| climb.turn(&limits, &mut sweep));
    climb.finished = true;
    (climb.promise(&limits) <= race.limits.flat * climb.value.abs()).then_some(climb)
}

fn is_linear(problem: &ControlProblem, rows: &[NodeId]) -> bool {
    let mut graph = problem.system.model.graph.clone();
    let effort = graph.insert(Node::Parameter(problem.effort));
    // A jump, such as a fixed cost of fishing at all, does not show in a slope.
    let mut parts = graph.reachable(rows);
    parts.retain(|&part| graph.node(part).is_jump());
    parts.extend(graph.differentiate(rows, Node::Parameter(problem.effort)));
    !graph.reachable(&parts).contains(&effort)
}

/// Whether the rent at rest, less the interest on the stock, never rises again once it has fallen.
fn has_one_peak(problem: &ControlProblem, [rate_slope, rent_slope]: [usize; 2]) -> Option<bool> {
    let mut unfished = Sweeper::new(problem, COARSE);
    unfished.forward(&[0.0])?;
    let most = unfished.states[0].max(unfished.states[1]);
    let spacing = most / SIZES as f64;
    let mut evaluator = problem.table.tape.evaluator::<f64>(&problem.system.parameters);
    evaluator.set_parameter(problem.effort, 0.0);
    let mut at_rest = |size: usize| {
        let output = evaluator.at(problem.start, &[size as f64 * spacing]);
        let price = -output[rent_slope] / output[rate_slope];
        (output[rate_slope] < 0.0).then_some((output[1] + price * output[0], price))
    };
    let mut has_fallen = false;
    let mut last = at_rest(1)?;
    for size in 2..=SIZES {
        let (rent, price) = at_rest(size)?;
        let rise = rent - last.0 - problem.discount * spacing * (price + last.1) / 2.0;
        if rise.is_nan() || (has_fallen && rise > 0.0) {
            return Some(false);
        }
        has_fallen |= rise < 0.0;
        last = (rent, price);
    }
    Some(true)
}
