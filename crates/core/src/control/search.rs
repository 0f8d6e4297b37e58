//! The search for any flow: it finds the scale of effort, runs a [`Race`] there, and then finishes the winner.
//!
//! Bounds far wider than the fishery can use would make every first guess absurd. So the race keeps to a window
//! that the model itself sets, and only its winner is let out. Wider bounds then climb on from the same schedule.
//! Further climbs sharpen the corner where a stock runs out, and shorten the steps, if the schedule needs it.

use super::climb::Climb;
use super::guide::Guide;
use super::postpone::postponed;
use super::race::Race;
use super::sweep::{COARSE, FINE, Grain, Sweeper};
use super::window::window;
use super::{ControlProblem, Outcome, singular};

const TURNS_TO_A_STAGE: usize = 200;
const MOST_STAGES: usize = 14;
const LEAST_ROUNDING: f64 = 1e-4;
/// For the whole search, in operations.
const MOST_WORK: u64 = 2_400_000_000;
/// The share of the work that the race is taken to be.
const RACE: f64 = 0.8;

pub struct FlowSearch<'a> {
    race: Race<'a>,
    /// The winner, once there is one, and the turns that it has had at this stage.
    finalist: Option<(Climb, usize)>,
    stages: usize,
    /// What came of the best schedule at the end, and whether finer steps agree.
    result: Option<(Option<Outcome>, bool)>,
}

impl<'a> FlowSearch<'a> {
    pub fn new(problem: ControlProblem<'a>, steps: usize) -> Option<Self> {
        let window = window(&problem, steps);
        // The Jacobian says nothing of how fast the seasons turn.
        let least = 0.0_f64.clamp(window.0, window.1);
        let gentle = vec![least + (window.0 + window.1 - 2.0 * least) / 8.0; steps];
        let mut grain = COARSE;
        for _ in 0..if problem.is_timed { 4 } else { 0 } {
            if checked(&problem, grain, &gentle, &Guide::default()).is_none_or(|(_, error)| error <= 1e-3) {
                break;
            }
            grain = finer(grain);
        }
        let race = Race::new(problem, steps, window, grain)?;
        let finalist = singular::climb(&race).map(|climb| (climb, 0));
        Some(Self { race, finalist, stages: 0, result: None })
    }

    pub fn advance(&mut self) -> f64 {
        if self.result.is_some() {
            return 1.0;
        }
        let work = self.race.problem.work.get();
        let has_budget = work < MOST_WORK;
        match &mut self.finalist {
            None => {
                let done = self.race.advance();
                if done < 1.0 && work < MOST_WORK / 3 {
                    return RACE * done;
                }
                // A race that is cut short leaves its leader some climbing to do.
                let turns = if done < 1.0 { 0 } else { TURNS_TO_A_STAGE };
                self.finalist = Some((self.race.leader().clone(), turns));
            }
            Some((climb, turns)) if *turns < TURNS_TO_A_STAGE && !climb.finished && has_budget => {
                let Race { problem, grain, limits, .. } = &self.race;
                climb.turn(limits, &mut Sweeper::new(problem, *grain));
                *turns += 1;
            }
            Some(_) => self.next_stage(has_budget && self.stages < MOST_STAGES),
        }
        if self.result.is_some() { 1.0 } else { 1.0 - (1.0 - RACE) / (1 + self.stages) as f64 }
    }

    /// Gives the best schedule its next climb, or else ends the search.
    fn next_stage(&mut self, may_go_on: bool) {
        let Climb { efforts, guide, .. } = self.best().clone();
        let Race { problem, grain, limits, .. } = &mut self.race;
        let mut sweep = Sweeper::new(problem, *grain);
        if sweep.forward(&efforts).is_none() {
            self.result = Some((None, false));
            return;
        }
        let runs_short = sweep.ran_short();
        let check = checked(problem, *grain, &efforts, &guide);
        let tolerance = if runs_short { 1e-4 } else { 1e-3 };
        let is_accurate = check.as_ref().is_some_and(|&(_, error)| error <= tolerance);
        let was_confined = limits.widen(problem.bounds);
        let next = if was_confined {
            Some(*grain)
        } else if problem.ends_on_corners() && grain.rounding > LEAST_ROUNDING {
            Some(Grain { rounding: grain.rounding / 8.0, ..*grain })
        } else if runs_short && grain.softness > FINE.softness {
            Some(Grain { softness: (grain.softness / 5.0).max(FINE.softness), ..*grain })
        } else {
            (check.is_some() && !is_accurate).then(|| finer(*grain))
        };
        let again = || {
            let mut sweep = Sweeper::new(problem, next?);
            sweep.steered(&efforts, &guide)?;
            Some((sweep.grain, Climb::at(&mut sweep, limits)?))
        };
        let later = runs_short.then(|| postponed(&sweep, &guide, limits)).flatten();
        self.stages += 1;
        if may_go_on && let Some((next, climb)) = later.map(|climb| (*grain, climb)).or_else(again) {
            *grain = next;
            self.finalist = Some((climb, 0));
            return;
        }
        // Where a stock runs out, the shadow prices are right only in the very steps that were climbed.
        let mut sweep = check.filter(|_| !(runs_short && is_accurate)).map_or(sweep, |(finer, _)| finer);
        self.result = Some((sweep.backward(&Guide::default()).map(|()| sweep.outcome()), is_accurate));
    }

    fn best(&self) -> &Climb {
        self.finalist.as_ref().map_or_else(|| self.race.leader(), |(climb, _)| climb)
    }

    pub fn efforts(&self) -> &[f64] {
        &self.best().efforts
    }

    pub fn has_converged(&self) -> bool {
        let best = self.best();
        matches!(self.result, Some((_, true))) && best.promise(&self.race.limits) <= 1e-3 * best.value.abs()
    }

    pub fn outcome(&self) -> Option<Outcome> {
        if let Some((outcome, _)) = &self.result {
            return outcome.clone();
        }
        let mut sweep = Sweeper::new(&self.race.problem, self.race.grain);
        sweep.forward(self.efforts())?;
        sweep.backward(&Guide::default())?;
        Some(sweep.outcome())
    }

    pub fn problem(&self) -> &ControlProblem<'a> {
        &self.race.problem
    }
}

/// An odd number of pieces does not fall in step with a season that the coarser ones did.
fn finer(grain: Grain) -> Grain {
    Grain { reach: grain.reach / 3.0, pieces: 2.0 * grain.pieces + 1.0, budget: 4 * COARSE.budget, ..grain }
}

/// A sweep of the efforts as spent, at the next finer grain, and how far it moves the earnings, as a share of their size.
fn checked<'p>(
    problem: &'p ControlProblem,
    grain: Grain,
    efforts: &[f64],
    guide: &Guide,
) -> Option<(Sweeper<'p>, f64)> {
    let mut rough = Sweeper::new(problem, grain);
    let mut fine = Sweeper::new(problem, Grain { softness: 1e-9, ..finer(grain) });
    rough.forward(efforts)?;
    fine.steered(&rough.spent(), guide)?;
    let size = fine.earned.iter().fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()));
    let error = rough.earned.iter().zip(&fine.earned).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    let error = error.max((rough.value() - fine.value()).abs());
    let size = size.max(fine.final_value.abs());
    Some((fine, error / size))
}
