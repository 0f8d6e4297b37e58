//! Which of a map's variables are stocks.

use crate::control::ControlProblem;
use crate::control::shortage::Depletable;

/// The variables that cannot go below zero.
///
/// The rule is a flow's, but for two things. A step can overshoot, so a variable that is a factor of its own next
/// value is not safe. And one that breeds is a stock even if it would crash unfished.
pub fn find(problem: &ControlProblem) -> Vec<Depletable> {
    let ControlProblem { system, table, start, horizon, bounds, .. } = problem;
    let n = system.dimension();
    let mut unfished = system.model.side_tape().evaluator::<f64>(&system.parameters);
    unfished.set_parameter(problem.effort, 0.0);
    let mut next_from = |state: usize, amount: f64| {
        let mut probe = system.initial.clone();
        probe[state] = amount;
        unfished.at(*start, &probe)[state]
    };
    let mut breeds = Vec::new();
    let mut is_crowded = Vec::new();
    for state in 0..n {
        let size = if system.initial[state] > 0.0 { system.initial[state] } else { 1.0 };
        let far = 1e12 * size;
        let falls = next_from(state, far) < far;
        breeds.push(falls && next_from(state, 0.0) == 0.0 && next_from(state, 1e-12 * size) > 1e-12 * size);
        is_crowded.push(falls && next_from(state, -far) < -far);
    }

    let mut ranges = vec![(0.0_f64, 0.0_f64); n];
    let mut now = system.initial.clone();
    for step in 0..*horizon as usize {
        let next = unfished.at(start + step as f64, &now);
        for (state, (least, most)) in ranges.iter_mut().enumerate() {
            now[state] = if breeds[state] { next[state].max(0.0) } else { next[state] };
            *least = least.min(now[state]);
            *most = most.max(now[state]);
        }
    }

    let stock = |state: usize| {
        let (least, most) = ranges[state];
        let is_signed = system.initial[state] < 0.0
            || least < -1e-6 * most
            || system.model.states()[state].range.is_some_and(|range| range.min < 0.0);
        let draw = table.links.iter().position(|&link| link == (state, n)).map(|link| n + 1 + link);
        let is_tally = system.initial[state] == 0.0
            && table.links.iter().all(|&(_, column)| column != state)
            && table.links.iter().any(|&(row, column)| row == state && column < n);
        let is_drawn_on = draw.is_some() && bounds.0 >= 0.0 && !is_tally;
        (!is_signed && (breeds[state] || is_crowded[state] || is_drawn_on))
            .then_some(Depletable { state, draw })
    };
    (0..n).filter_map(stock).collect()
}
