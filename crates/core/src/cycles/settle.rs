//! The cycle that a start settles on. A run only supplies the guess; shooting gives the answer.

use nalgebra::{DMatrix, DVector};

use super::shooting::{EXACT, Shooter};
use super::{Cycle, extent, verdict};
use crate::integrate::{Output, Solution, Tolerances, solve};
use crate::linear::{self, product};
use crate::stability::{Stability, eigenvalues, sort};
use crate::{Clock, InputError, System, maps};

const MOST_STEPS: usize = 120_000;
const MOST_ROUNDS: usize = 36;
const SEARCHING: Tolerances = Tolerances { relative: 1e-8, absolute: 1e-12 };

/// `None` if the run ends at an equilibrium, escapes, or does not repeat within the budget.
pub fn settle(system: &System) -> Result<Option<Cycle>, InputError> {
    if system.model.depends_on_time() || system.model.is_switched() {
        return Err(InputError("A cycle is sought only in a model that does not involve the time t, and has no when or hold line.".into()));
    }
    if system.model.clock() == Clock::Map {
        return of_map(system);
    }
    let pace = eigenvalues(&system.jacobian(&system.initial))
        .unwrap_or_default()
        .iter()
        .map(|z| z.l1_norm())
        .fold(0.0, f64::max);
    let (mut now, mut span, mut steps) =
        (system.clone(), if pace.is_normal() { 20.0 / pace } else { 1.0 }, 0);
    let (mut sizes, mut distant) = (vec![0.0_f64; system.dimension()], None);
    for _ in 0..MOST_ROUNDS {
        let run = solve(&now, Output::Curve { until: span }, SEARCHING)?;
        for (size, series) in sizes.iter_mut().zip(&run.states) {
            *size = series.iter().fold(*size, |size, value| size.max(value.abs()));
        }
        (now, span, steps) = (system.starting_at(&run.last_state()), 2.0 * span, steps + run.steps);
        if run.stop.is_some() || has_come_to_rest(&now, &sizes) {
            return Ok(None);
        }
        match shoot(system, run, &sizes) {
            Some((cycle, true)) => return Ok(Some(cycle)),
            Some((cycle, false)) => distant = Some(cycle),
            None => {}
        }
        if steps * system.dimension().max(3) > 3 * MOST_STEPS {
            break;
        }
    }
    Ok(distant)
}

fn has_come_to_rest(system: &System, sizes: &[f64]) -> bool {
    let (jacobian, rates) =
        (system.jacobian(&system.initial), DVector::from_vec(system.rates(&system.initial)));
    let attracts = eigenvalues(&jacobian).is_some_and(|values| values[0].re < 0.0);
    let is_near = |step: DVector<f64>| step.iter().zip(sizes).all(|(step, size)| step.abs() <= 1e-7 * size);
    rates.amax() == 0.0 || attracts && linear::solve(jacobian, &rates).is_some_and(is_near)
}

/// A cycle that the end of `run` could be heading for, and whether the run is already close to it.
fn shoot(system: &System, mut run: Solution, sizes: &[f64]) -> Option<(Cycle, bool)> {
    for (series, size) in run.states.iter_mut().zip(sizes) {
        // A population on its way out never comes round again.
        let (half, peak) =
            (series.len() / 2, |part: &[f64]| part.iter().fold(0.0, |peak: f64, x| peak.max(x.abs())));
        if peak(&series[half..]) < (1e-9 * size).min(0.5 * peak(&series[..half])) {
            series.fill(0.0);
        }
    }
    let states: Vec<Vec<f64>> =
        (run.times.len() / 4..run.times.len()).map(|index| run.state(index)).collect();
    let (mut shooter, times) = (Shooter::about(system, &states, EXACT), &run.times[run.times.len() / 4..]);
    let path: Vec<Vec<f64>> = states.iter().map(|state| shooter.coordinates(state)).collect();
    returns(&path, times).into_iter().find_map(|period| {
        let (guess, gap) = shooter.round_from(states.last()?, period)?;
        // Among a family of closed orbits, Newton's method is singular, and is not needed.
        let orbit = if gap < 1e-9 { guess.clone() } else { shooter.converge(guess.clone(), None)? };
        let moved = (&orbit - &guess).amax() / shooter.swing(&guess).amax();
        // A start that lies on an unstable cycle, as in a plane with no invader, stays on it.
        let cycle =
            shooter.cycle(&orbit).filter(|cycle| cycle.stability == Stability::Stable || moved < 1e-5)?;
        Some((cycle, moved < 0.15))
    })
}

/// The shortest few times since the path was last close to where it ends, and heading the same way.
fn returns(path: &[Vec<f64>], times: &[f64]) -> Vec<f64> {
    const CLOSE: f64 = 0.08;
    let (last, n) = (path.len() - 1, path[0].len());
    let widths: Vec<f64> = (0..n)
        .map(|i| extent(path.iter().map(|point| point[i])))
        .map(|(low, high)| (high - low).max(1e-6))
        .collect();
    let offset = |index: usize| DVector::from_fn(n, |i, _| (path[index][i] - path[last][i]) / widths[i]);
    let Some(heading) = (0..last).rev().map(|index| -offset(index)).find(|step| step.amax() > 1e-4) else {
        return Vec::new();
    };
    let (mut periods, mut farthest, mut later) = (Vec::new(), 0.0_f64, offset(last));
    for index in (0..last).rev() {
        let here = offset(index);
        let (behind, ahead) = (here.dot(&heading), later.dot(&heading));
        farthest = farthest.max(here.amax());
        let share = behind / (behind - ahead);
        if behind < 0.0 && ahead > 0.0 && (&here + (&later - &here) * share).amax() < CLOSE * farthest {
            periods.push(times[last] - times[index] - share * (times[index + 1] - times[index]));
        }
        if periods.len() == 4 {
            break;
        }
        later = here;
    }
    periods
}

fn of_map(system: &System) -> Result<Option<Cycle>, InputError> {
    const SETTLING: u32 = 100_000;
    const LONGEST_PERIOD: u32 = 1024;
    let times: Vec<f64> =
        [0].into_iter().chain(SETTLING..SETTLING + 2 * LONGEST_PERIOD).map(f64::from).collect();
    let run = solve(system, Output::At(&times), Tolerances::default())?;
    let states: Vec<Vec<f64>> = (1..run.times.len()).map(|index| run.state(index)).collect();
    let Some(period) = maps::period(&states, 1e-9).filter(|&period| period > 1 && run.stop.is_none()) else {
        return Ok(None);
    };
    let (nodes, n) = (states[states.len() - period..].to_vec(), system.dimension());
    let round =
        nodes.iter().fold(DMatrix::identity(n, n), |so_far, node| product(&system.jacobian(node), &so_far));
    Ok(eigenvalues(&round).map(|mut multipliers| {
        sort(&mut multipliers, Clock::Map);
        let leading = multipliers[0].re.hypot(multipliers[0].im);
        Cycle {
            period: period as f64,
            multipliers,
            leading,
            stability: verdict(leading, 1e-9),
            path: nodes.clone(),
            nodes,
        }
    }))
}
