//! Climbs from a steady schedule and from pulses of many periods, and keeps the best.
//!
//! One start is not enough: the steady optimum is a stationary point even where pulses beat it.

use super::ControlProblem;
use super::climb::{Climb, Limits};
use super::sweep::{Grain, Sweeper};
use crate::Arrange;
use crate::linspace;

/// The periods of the pulsed starts, as shares of the horizon.
const PULSES: [f64; 9] = [4.0, 7.0, 10.0, 13.0, 16.0, 20.0, 24.0, 30.0, 40.0];
/// How many climbs go on in each round, and the turns that each gets.
const ROUNDS: [(usize, usize); 3] = [(PULSES.len() + 1, 8), (3, 12), (1, 60)];

/// Works in short turns, so that a caller can show progress, or stop.
pub struct Race<'a> {
    pub(super) problem: ControlProblem<'a>,
    pub(super) limits: Limits,
    pub(super) grain: Grain,
    /// Schedules that have not yet had a turn.
    waiting: Vec<Vec<f64>>,
    climbs: Vec<Climb>,
    round: usize,
    turn: usize,
}

impl<'a> Race<'a> {
    pub(super) fn new(
        problem: ControlProblem<'a>,
        steps: usize,
        (low, high): (f64, f64),
        grain: Grain,
    ) -> Option<Self> {
        let limits = Limits::new(&problem, steps, (low, high));
        let mut sweep = Sweeper::new(&problem, grain);
        let tried = linspace(low, high, 7)
            .into_iter()
            .filter_map(|level| Some((level, sweep.forward(&vec![level; steps])?)));
        let (steady, _) = tried.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let climbs = vec![Climb::from(&vec![steady; steps], &mut sweep, &limits)?];

        // Each pulse ends its period, with the same average effort as the best steady schedule.
        let duty = if high > low { ((steady - low) / (high - low)).clamp(0.15, 0.85) } else { 0.0 };
        let pulsed = |count: f64| {
            let open_by = |step: usize| {
                let cycles = count * step as f64 / steps as f64;
                cycles.floor() * duty + (cycles.fract() - (1.0 - duty)).max(0.0)
            };
            let share = move |step: usize| {
                ((open_by(step + 1) - open_by(step)) * steps as f64 / count).clamp(0.0, 1.0)
            };
            (0..steps).map(|step| low + (high - low) * share(step)).collect()
        };
        Some(Self { waiting: PULSES.map(pulsed).to_vec(), problem, limits, grain, climbs, round: 0, turn: 0 })
    }

    /// Takes a turn, and returns the share of the work that is done: exactly 1 at the end.
    pub fn advance(&mut self) -> f64 {
        let Some(&(width, turns)) = ROUNDS.get(self.round) else { return 1.0 };
        let mut sweep = Sweeper::new(&self.problem, self.grain);
        if self.turn == self.climbs.len() {
            self.climbs.extend(
                self.waiting.pop().and_then(|efforts| Climb::from(&efforts, &mut sweep, &self.limits)),
            );
        }
        if let Some(climb) = self.climbs.get_mut(self.turn % width) {
            climb.turn(&self.limits, &mut sweep);
        }
        self.turn += 1;
        if self.turn == width * turns {
            self.climbs.arrange_by(|climb| -climb.value);
            self.waiting.clear();
            (self.round, self.turn) = (self.round + 1, 0);
        }
        let work =
            |rounds: &[(usize, usize)]| rounds.iter().map(|(width, turns)| width * turns).sum::<usize>();
        (work(&ROUNDS[..self.round]) + self.turn) as f64 / work(&ROUNDS) as f64
    }

    pub(super) fn leader(&self) -> &Climb {
        self.climbs
            .iter()
            .max_by(|a, b| a.value.total_cmp(&b.value))
            .expect("the steady climb is always there")
    }

    /// The best schedule so far.
    pub fn efforts(&self) -> &[f64] {
        &self.leader().efforts
    }
}
