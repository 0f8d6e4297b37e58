//! Follows one curve of steady states with few eigenvalues, for a model too large for a bifurcation diagram.

use super::rest::Rest;
use crate::continuation::BranchPoint;
use crate::economics::local::{Local, Objective, Sensitivities};
use crate::stability::Stability;
use crate::{InputError, System, equilibria};

/// A step changes no coordinate by more than this share of its size.
const LONGEST_STEP: f64 = 0.06;
const SHORTEST_STEP: f64 = 1e-7;
const MOST_STEPS: usize = 400;
/// A variable's size is at least this share of its greatest so far, so that it can reach zero.
const LEAST_SIZE: f64 = 0.2;
/// Between these, stability is taken to change only at a fold.
const STEPS_TO_A_VERDICT: usize = 8;
/// With more variables, a verdict takes most of a second, and they are spaced further apart.
const MANY: usize = 100;

/// The curve through the first steady state with something to catch that a search finds.
pub(super) fn branch(
    system: &System,
    slopes: &Sensitivities,
    range @ (low, high): (f64, f64),
    region: &[(f64, f64)],
) -> Result<Option<Vec<BranchPoint>>, InputError> {
    let held_at = |control: f64| {
        let mut system = system.clone();
        system.parameters[slopes.effort] = control;
        system
    };
    let n = system.dimension();
    for control in [low, high, (low + high) / 2.0] {
        let found = equilibria::search(&held_at(control), region)?.points;
        let promise = |local: &Local| local.value(Objective::Catch).max(local.table[(n, n)].abs());
        let seeds = found.into_iter().map(|point| slopes.at(point.state, control));
        let seeds = seeds.filter(|local| promise(local) > 0.0 && local.could_attract());
        let Some(seed) = seeds.max_by(|a, b| promise(a).total_cmp(&promise(b))) else { continue };
        let [mut locals, ahead] = [-1.0, 1.0].map(|heading| relay(slopes, &seed, heading, range));
        locals.reverse();
        locals.push(seed);
        locals.extend(ahead);
        let mut stability = Stability::Undecided;
        let mut could_attract = false;
        let point = |(index, local): (usize, Local)| {
            let before = std::mem::replace(&mut could_attract, local.could_attract());
            let is_due = index % (STEPS_TO_A_VERDICT * n.div_ceil(MANY).pow(2)) == 0;
            let is_unsure = stability == Stability::Undecided && (n <= MANY || index.is_power_of_two());
            if is_due || is_unsure || before != could_attract {
                stability = equilibria::at(&held_at(local.effort), &local.state).stability;
            }
            BranchPoint { value: local.effort, state: local.state, stability }
        };
        return Ok(Some(locals.into_iter().enumerate().map(point).collect()));
    }
    Ok(None)
}

/// Marches on without each population that is lost on the way, while there is still a catch.
fn relay(slopes: &Sensitivities, seed: &Local, heading: f64, range @ (low, high): (f64, f64)) -> Vec<Local> {
    const MOST_LOSSES: usize = 8;
    let n = seed.state.len();
    let mut found = march(slopes, seed, heading, range);
    for _ in 0..MOST_LOSSES {
        let Some(last) = found.last() else { break };
        let greatest = |i: usize| found.iter().map(|local| local.state[i]).fold(seed.state[i], f64::max);
        let mut guess = Vec::from_iter(
            (0..n).map(|i| if last.state[i] < 1e-6 * greatest(i) { 0.0 } else { last.state[i] }),
        );
        if guess == last.state {
            break;
        }
        guess.push((last.effort + heading * 1e-4 * (high - low)).clamp(low, high));
        let next = Rest::settle(slopes, guess, n)
            .filter(|next| next.value(Objective::Catch) > 0.0 && next.could_attract());
        let Some(next) = next else { break };
        let further = march(slopes, &next, heading, range);
        found.push(next);
        found.extend(further);
    }
    found
}

/// As far as a bound of the control, or the loss of a population. The control is the last coordinate.
fn march(slopes: &Sensitivities, seed: &Local, heading: f64, (low, high): (f64, f64)) -> Vec<Local> {
    let n = seed.state.len();
    let mut found = Vec::new();
    let Some(tangent) = seed.tangent() else { return found };
    let mut direction = Vec::from_iter(tangent.iter().chain([&1.0]).map(|slope| heading * slope));
    let mut point = [&seed.state[..], &[seed.effort]].concat();
    let mut greatest = vec![0.0_f64; n];
    let mut step = LONGEST_STEP;
    while step > SHORTEST_STEP && found.len() < MOST_STEPS {
        let bound = if direction[n] > 0.0 { high } else { low };
        if point[n] == bound {
            break;
        }
        greatest.iter_mut().zip(&point).for_each(|(most, value)| *most = most.max(value.abs()));
        let size = |i: usize| if i < n { point[i].abs().max(LEAST_SIZE * greatest[i]) } else { high - low };
        let pace =
            |i: usize| Some((direction[i] / size(i)).abs()).filter(|pace| pace.is_finite()).unwrap_or(0.0);
        let fastest = (0..=n).max_by(|&i, &j| pace(i).total_cmp(&pace(j))).unwrap_or(n);
        let to_the_bound = (bound - point[n]) / direction[n];
        let falling = (0..n).filter(|&i| point[i] > 0.0 && direction[i] < 0.0);
        let to_a_loss = falling.map(|i| -point[i] / direction[i]).fold(f64::MAX, f64::min);
        // A loss is neared by ever shorter steps, since other curves meet this one there.
        let length = (step / pace(fastest)).min(0.9 * to_a_loss);
        if length * pace(fastest) < SHORTEST_STEP / 10.0 {
            break;
        }
        let mut guess = Vec::from_iter((0..=n).map(|i| point[i] + length.min(to_the_bound) * direction[i]));
        let pinned = if to_the_bound <= length { n } else { fastest };
        if to_the_bound <= length {
            guess[n] = bound;
        }
        let is_near = |local: &Local| {
            (0..n).all(|i| (local.state[i] - guess[i]).abs() <= step * size(i) / 2.0 || size(i) == 0.0)
                && (low..=high).contains(&local.effort)
        };
        let Some(next) = Rest::settle(slopes, guess.clone(), pinned).filter(is_near) else {
            step /= 2.0;
            continue;
        };
        let reached = [&next.state[..], &[next.effort]].concat();
        direction = reached.iter().zip(&point).map(|(to, from)| to - from).collect();
        point = reached;
        found.push(next);
        step = (1.5 * step).min(LONGEST_STEP);
    }
    found
}
