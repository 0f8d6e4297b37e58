//! Where a long run ends up. It finds the attractors that Newton's method misses.

use super::hunter::State;
use crate::integrate::{Cause, Output, Tolerances, solve};
use crate::{Clock, System};

pub(crate) enum Fate {
    Rests(State),
    /// Still on the move, at this state, when the budget ran out.
    Wanders(State),
    Escapes,
    /// The run could not be finished.
    Unknown,
}

impl Fate {
    pub fn last_state(&self) -> Option<&State> {
        match self {
            Self::Rests(state) | Self::Wanders(state) => Some(state),
            _ => None,
        }
    }
}

/// Starts near `sizes`, so that the answer owes nothing to the model's own start.
pub(crate) fn of(system: &System, sizes: &[f64]) -> Fate {
    const MOST_STEPS: usize = 1500;
    const ROUNDS: usize = 16;
    let is_map = system.model.clock() == Clock::Map;
    let mut state =
        Vec::from_iter(sizes.iter().enumerate().map(|(i, size)| size * (1.2 + 0.1 * (i as f64).sin())));
    let jacobian = system.jacobian(&state);
    let rates = system.rates(&state);
    let pace =
        (0..state.len()).map(|i| jacobian[(i, i)].abs() + (rates[i] / state[i]).abs()).fold(0.0, f64::max);
    let mut span = if is_map || !pace.is_normal() { 17.0 } else { 17.0 / pace };
    let tolerances =
        Tolerances { relative: 1e-7, absolute: 1e-10 * sizes.iter().copied().fold(f64::MAX, f64::min) };
    let mut steps = 0;
    let mut is_still = false;
    for _ in 0..ROUNDS {
        // A map is also seen one step apart, or a cycle could pass for rest.
        let times = [0.0, if is_map { span - 1.0 } else { 0.618 * span }, span];
        let Ok(run) = solve(&system.starting_at(&state), Output::At(&times), tolerances) else {
            return Fate::Unknown;
        };
        match run.stop.as_ref().map(|stop| &stop.cause) {
            Some(Cause::BlowUp { .. }) => return Fate::Escapes,
            Some(_) => return Fate::Unknown,
            None => state = run.last_state(),
        }
        is_still = (0..state.len())
            .all(|i| (run.states[i][1] - state[i]).abs() <= 1e-6 * state[i].abs() + 1e-9 * sizes[i]);
        steps += run.steps;
        if steps > MOST_STEPS {
            break;
        }
        span *= 4.0;
    }
    if is_still { Fate::Rests(state) } else { Fate::Wanders(state) }
}
