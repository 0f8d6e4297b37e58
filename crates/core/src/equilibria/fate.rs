//! Where a long run ends up. It finds the attractors that Newton's method misses.

use super::hunter::State;
use super::sizes;
use crate::integrate::{Cause, Output, Tolerances, solve};
use crate::{Clock, System, linspace};

pub enum Fate {
    Rests(State),
    /// Still on the move, round this average, when the budget ran out.
    Wanders(State),
    Escapes,
    /// The run could not be finished.
    Unknown,
}

impl Fate {
    pub fn centre(&self) -> Option<&State> {
        match self {
            Self::Rests(state) | Self::Wanders(state) => Some(state),
            _ => None,
        }
    }
}

/// From the system's own start.
pub fn fate(system: &System) -> Fate {
    from(system, system.initial.clone(), &sizes::natural(system))
}

/// Starts near `sizes`, so that the answer owes nothing to the model's own start.
pub(crate) fn of(system: &System, sizes: &[f64]) -> Fate {
    let start = sizes.iter().enumerate().map(|(i, size)| size * (1.2 + 0.1 * (i as f64).sin()));
    from(system, start.collect(), sizes)
}

fn from(system: &System, mut state: State, sizes: &[f64]) -> Fate {
    const ROUNDS: usize = 16;
    const SAMPLES: usize = 60;
    let is_map = system.model.clock() == Clock::Map;
    let most_steps = if is_map { 5000 } else { 1500 };
    let jacobian = system.jacobian(&state);
    let rates = system.rates(&state);
    let pace = (0..state.len())
        .map(|i| jacobian[(i, i)].abs() + rates[i].abs() / state[i].abs().max(sizes[i]))
        .fold(0.0, f64::max);
    let mut span = if is_map || !pace.is_normal() { 2.0 * SAMPLES as f64 } else { 17.0 / pace };
    let tolerances =
        Tolerances { relative: 1e-7, absolute: 1e-10 * sizes.iter().copied().fold(f64::MAX, f64::min) };
    let mut steps = 0;
    let mut last = Fate::Unknown;
    for _ in 0..ROUNDS {
        let first = if is_map { span - (SAMPLES - 1) as f64 } else { 0.5 * span };
        let times = [vec![0.0], linspace(first, span, SAMPLES)].concat();
        let Ok(run) = solve(&system.starting_at(&state), Output::At(&times), tolerances) else {
            return Fate::Unknown;
        };
        match run.stop.as_ref().map(|stop| &stop.cause) {
            Some(Cause::BlowUp { .. }) => return Fate::Escapes,
            Some(_) => return Fate::Unknown,
            None => state = run.last_state(),
        }
        let stays = |i: usize| {
            run.states[i][1..]
                .iter()
                .all(|value| (value - state[i]).abs() <= 1e-6 * state[i].abs() + 1e-9 * sizes[i])
        };
        last = match (0..state.len()).all(stays) {
            true => Fate::Rests(state.clone()),
            false => Fate::Wanders(
                run.states.iter().map(|values| values[1..].iter().sum::<f64>() / SAMPLES as f64).collect(),
            ),
        };
        steps += run.steps;
        if steps > most_steps {
            break;
        }
        span *= 4.0;
    }
    last
}
