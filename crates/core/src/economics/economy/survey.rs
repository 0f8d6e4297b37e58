//! Finds every steady state that has a catch, as the control runs between its bounds.

use super::march;
use super::rest::Rest;
use super::stretch::Stretch;
use crate::continuation::{BranchPoint, Diagram, Domain, diagram};
use crate::economics::local::Sensitivities;
use crate::{Arrange, InputError, System};

/// With more variables, a diagram's eigenvalues take seconds.
const MOST_FOR_A_DIAGRAM: usize = 12;
/// With no upper bound, each further range of the control is this many times the last.
const WIDENING: f64 = 100.0;
const MOST_WIDENINGS: usize = 10;
/// A catch that outlasts this many times the control that brings half of its change is taken to outlast any.
const ENDLESS: f64 = 1e4;

pub(super) struct Survey {
    pub stretches: Vec<Stretch>,
    /// Why some may be missing.
    pub doubts: Vec<String>,
    pub is_endless: bool,
}

pub(super) fn steady_states(
    system: &System,
    slopes: &Sensitivities,
    (low, high): (f64, f64),
    region: &[(f64, f64)],
) -> Result<Survey, InputError> {
    let first_width =
        Some(3.0 * (system.parameters[slopes.effort] - low)).filter(|width| *width > 0.0).unwrap_or(1.0);
    let mut top = if high.is_finite() { high } else { low + first_width };
    let (mut stretches, mut doubts) = within(system, slopes, (low, top), region)?;
    // Bounds far wider than the fishery can use would leave its part of them coarsely followed.
    for _ in 0..MOST_WIDENINGS {
        let furthest = rests(&stretches).map(|rest| rest.local.effort).fold(low, f64::max);
        if stretches.is_empty() || furthest - low > (top - low) / WIDENING {
            break;
        }
        top = low + (3.0 * (furthest - low)).max((top - low) / WIDENING.powi(3));
        (stretches, doubts) = within(system, slopes, (low, top), region)?;
    }
    let goes_on = |stretches: &[Stretch], top: f64| {
        high.is_infinite() && rests(stretches).any(|rest| rest.local.effort == top && rest.catch() > 0.0)
    };
    for _ in 0..MOST_WIDENINGS {
        let first = rests(&stretches).min_by(|a, b| a.local.effort.total_cmp(&b.local.effort));
        let change = |rest: &Rest| (rest.catch() - first.map_or(0.0, Rest::catch)).abs();
        let most = rests(&stretches).map(change).fold(0.0, f64::max);
        let ample = rests(&stretches).filter(|rest| change(rest) > most / 2.0);
        let scale = ample.map(|rest| rest.local.effort - low).fold(f64::MAX, f64::min);
        if !goes_on(&stretches, top) || top - low > ENDLESS * scale.max(first_width) {
            break;
        }
        let next = low + WIDENING * (top - low);
        let (further, more_doubts) = within(system, slopes, (top, next), region)?;
        stretches.extend(further);
        doubts.retain(|doubt| !more_doubts.contains(doubt));
        doubts.extend(more_doubts);
        top = next;
    }
    Ok(Survey { is_endless: goes_on(&stretches, top), stretches, doubts })
}

fn rests(stretches: &[Stretch]) -> impl Iterator<Item = &Rest> {
    stretches.iter().flat_map(|stretch| &stretch.rests)
}

fn within(
    system: &System,
    slopes: &Sensitivities,
    range @ (low, high): (f64, f64),
    region: &[(f64, f64)],
) -> Result<(Vec<Stretch>, Vec<String>), InputError> {
    let n = system.dimension();
    let control = &system.model.parameters()[slopes.effort].name;
    let found = match n <= MOST_FOR_A_DIAGRAM {
        true => diagram(system, control, Domain { range, bounds: region })?,
        false => Diagram {
            branches: Vec::from_iter(march::branch(system, slopes, range, region)?),
            doubts: vec!["With so many variables, only one curve of steady states is followed.".into()],
            ..Diagram::default()
        },
    };
    let mut stretches = Vec::new();
    for branch in &found.branches {
        let largest = |i: usize| branch.iter().map(|point| point.state[i].abs()).fold(0.0, f64::max);
        let sizes = Vec::from_iter((0..n).map(largest));
        let rest = |(index, point): (usize, &BranchPoint)| {
            let mut state = point.state.clone();
            let mut control = point.value;
            // An end is found only to within a hair of its bound, or of a population's loss.
            if index == 0 || index + 1 == branch.len() {
                let bound =
                    [low, high].into_iter().find(|bound| (control - bound).abs() <= 1e-8 * (high - low));
                control = bound.unwrap_or(control);
                state
                    .iter_mut()
                    .zip(&sizes)
                    .filter(|(x, size)| x.abs() < 1e-8 * **size && bound.is_none())
                    .for_each(|(x, _)| *x = 0.0);
                let exact = bound.and_then(|bound| Rest::settle(slopes, [&state[..], &[bound]].concat(), n));
                let is_near =
                    |exact: &Vec<f64>| (0..n).all(|i| (exact[i] - state[i]).abs() <= 1e-5 * sizes[i]);
                state = exact.map(|local| local.state).filter(is_near).unwrap_or(state);
            }
            let rest = Rest { local: slopes.at(state, control), stability: point.stability };
            (rest.is_still() && !rest.is_invaded(system.model.clock())).then_some(rest)
        };
        let all = Vec::from_iter(branch.iter().enumerate().map(rest));
        for run in all.split(Option::is_none).filter(|run| run.len() > 1) {
            let run = Vec::from_iter(run.iter().flatten().cloned());
            if run.iter().any(|rest| rest.catch() > 0.0) {
                stretches.push(Stretch::new(slopes, run, if n <= MOST_FOR_A_DIAGRAM { 3 } else { 1 }));
            }
        }
    }
    let mut doubts = found.doubts;
    let count = stretches.len();
    drop_the_unreachable(&mut stretches, low);
    if stretches.len() < count {
        // Whatever stopped a branch out there is of no account either.
        doubts.retain(|doubt| !doubt.contains("stops inside"));
    }
    // The continuation speaks of bifurcations, which are not what is sought here.
    doubts.retain(|doubt| !doubt.contains("threshold"));
    if system.model.has_thresholds() {
        doubts.push("A state that rests on a threshold of the equations is not considered.".into());
    }
    Ok((stretches, doubts))
}

/// Once fishing has ended the catch, more of it cannot bring one back. The equations may still say so, as when a
/// share that is caught passes 1.
fn drop_the_unreachable(stretches: &mut Vec<Stretch>, low: f64) {
    let controls =
        |stretch: &Stretch| Vec::from_iter(stretch.rests.iter().map(|rest| rest.local.effort - low));
    let least = |stretch: &Stretch| controls(stretch).into_iter().fold(f64::MAX, f64::min);
    stretches.arrange_by(least);
    if stretches.is_empty() || sense(&stretches[..1]) < 0.0 {
        return;
    }
    let mut reach = least(&stretches[0]);
    stretches.retain(|stretch| {
        let is_reached = least(stretch) <= 1.001 * reach;
        reach = controls(stretch).into_iter().filter(|_| is_reached).fold(reach, f64::max);
        is_reached
    });
}

/// The sign of the control's first effect on the catch: at once, or else on its rate of change.
pub(super) fn sense(stretches: &[Stretch]) -> f64 {
    let effect = |rest: &Rest| {
        let table = &rest.local.table;
        let n = rest.local.state.len();
        let later = || (0..n).map(|i| table[(n, i)] * table[(i, n)]).sum::<f64>();
        let effect = if table[(n, n)] != 0.0 { table[(n, n)] } else { later() };
        i32::from(effect > 0.0) - i32::from(effect < 0.0)
    };
    if rests(stretches).map(effect).sum::<i32>() < 0 { -1.0 } else { 1.0 }
}
