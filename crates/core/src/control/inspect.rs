//! What has to be found out about a model that nobody has vouched for: its stocks, and its jumps in time.

use super::ControlProblem;
use super::shortage::Depletable;
use crate::expression::{Binary, Interval, Node, NodeId, Scalar, Unary};
use crate::integrate::{Output, Tolerances, solve};
use crate::{InputError, linspace};

/// The variables that effort could take below zero, where that would mean catching fish that are not there.
///
/// Each starts at zero or above, and stays so unfished. Effort that is never negative draws on it, or else it
/// grows as a crowded population does. Any other is taken to be signed, like a speed or a balance.
pub fn stocks(problem: &ControlProblem) -> Result<Vec<Depletable>, InputError> {
    let ControlProblem { system, table, start, horizon, bounds, .. } = problem;
    let n = system.dimension();
    let mut unfished = system.clone();
    unfished.parameters[problem.effort] = problem.idle;
    let times = linspace(*start, start + horizon, 201);
    let run = solve(&unfished, Output::At(&times), Tolerances::DRAWING)?;
    let mut rates = system.model.rate_tape().evaluator(&unfished.parameters);
    let stock = |state: usize| {
        let (least, most) =
            run.states[state].iter().fold((0.0, 0.0), |(least, most), &x| (x.min(least), x.max(most)));
        let is_signed = system.initial[state] < 0.0
            || least < -1e-6 * most
            || system.model.states()[state].range.is_some_and(|range| range.min < 0.0);
        let mut rises_at = |amount: f64| {
            let mut probe = system.initial.clone();
            probe[state] = amount;
            rates.at(*start, &probe)[state] >= 0.0
        };
        let far = if most > 0.0 { 1e9 * most } else { 1e30 };
        let is_crowded = !rises_at(far) && !rises_at(-far);
        let draw = table.links.iter().position(|&link| link == (state, n)).map(|link| n + 1 + link);
        let is_tally = system.initial[state] == 0.0
            && table.links.iter().all(|&(_, column)| column != state)
            && table.links.iter().any(|&(row, column)| row == state && column < n);
        let is_drawn_on = draw.is_some() && bounds.0 >= 0.0 && !is_tally;
        (!is_signed && !system.model.is_population(state) && (is_crowded || is_drawn_on))
            .then_some(Depletable { state, draw })
    };
    Ok((0..n).filter_map(stock).collect())
}

/// No effort at all, or next to none where the rent is undefined without any, as a logarithm is.
pub fn idle(problem: &ControlProblem) -> f64 {
    let mut evaluator = problem.table.tape.evaluator::<f64>(&problem.system.parameters);
    evaluator.set_parameter(problem.effort, 0.0);
    let rent = evaluator.at(problem.start, &problem.system.initial)[problem.system.dimension()];
    if rent.is_finite() { 0.0 } else { 1e-12 * problem.bounds.1 }
}

/// When the `rows` jump, counted from the start. Interval bounds rule out whole spans at once.
pub fn jumps(problem: &ControlProblem, rows: &[NodeId]) -> Result<Vec<f64>, InputError> {
    const MOST_SPANS: usize = 1_000_000;
    let ControlProblem { system, start, horizon, .. } = problem;
    let graph = &system.model.graph;
    let mut switches = graph.reachable(rows);
    switches.retain(|&id| {
        let dependence = graph.dependence(id);
        let is_jump = matches!(graph.node(id), Node::Binary(Binary::Less, ..) | Node::Unary(Unary::Floor, _));
        is_jump && dependence.time && !dependence.state
    });
    let tape = system.model.compile(graph, &switches);
    let mut evaluator = tape.evaluator::<Interval>(&system.parameters);
    let unused_state = vec![Interval::exact(0.0); system.dimension()];
    let mut pending = vec![(0.0, *horizon)];
    let mut found = Vec::new();
    for _ in 0..MOST_SPANS / switches.len().div_ceil(10).max(1) {
        let Some((near, far)) = pending.pop() else { return Ok(found) };
        let values = evaluator.at(Interval::new(start + near, start + far), &unused_state);
        if values.iter().all(|value| value.low == value.high || value.is_empty()) {
            continue;
        }
        let middle = 0.5 * (near + far);
        if far - near > (1e-12 * horizon).max(4.0 * f64::EPSILON * start.abs()) {
            pending.extend([(middle, far), (near, middle)]);
        } else {
            found.push(middle);
        }
    }
    Err(InputError("The equations jump too often to follow over this horizon.".into()))
}
