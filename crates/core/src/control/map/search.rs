//! The search for a map: climbs from several first guesses, and then from the winner's neighbours.

use super::ascent::{Ascent, LEAST_DAMPING};
use super::orbit::Orbit;
use super::plan::Plan;
use super::prices::priced;
use super::scale::Scale;
use super::stepper::Stepper;
use super::{edges, grid, shifts, starts};
use crate::Arrange;
use crate::control::{ControlProblem, Outcome};

/// How many climbs go on in each round of a heat, and how many plans each may have had by its end.
const ROUNDS: [(usize, usize); 3] = [(usize::MAX, 12), (3, 60), (1, 600)];
const MOST_HEATS: usize = 40;
/// In operations.
const WORK_TO_A_TURN: u64 = 1_000_000;
const MOST_WORK: u64 = 2_400_000_000;

pub struct MapSearch<'a> {
    pub problem: ControlProblem<'a>,
    scale: Scale,
    /// Never empty.
    climbs: Vec<Ascent>,
    heat: usize,
    round: usize,
    /// What the last heat's winner was worth.
    record: f64,
    /// Known once the search has ended.
    has_converged: Option<bool>,
}

impl<'a> MapSearch<'a> {
    pub fn new(problem: ControlProblem<'a>) -> Option<Self> {
        let mut stepper = Stepper::new(&problem)?;
        let scale = Scale::of(&mut stepper);
        let mut guesses = Vec::from_iter(starts::steady(&mut stepper, &scale));
        guesses.extend(starts::pulsed(&mut stepper, &scale));
        guesses.extend(grid::guess(&mut stepper, &scale, guesses.first()?));
        let climbs = guesses.into_iter().map(Ascent::from).collect();
        Some(Self { problem, scale, climbs, heat: 0, round: 0, record: f64::MIN, has_converged: None })
    }

    pub fn advance(&mut self) -> f64 {
        if self.has_converged.is_none() {
            self.turn();
        }
        let rounds = self.heat * ROUNDS.len() + self.round;
        if self.has_converged.is_some() { 1.0 } else { 1.0 - 1.0 / (1 + rounds) as f64 }
    }

    fn turn(&mut self) -> Option<()> {
        let mut stepper = Stepper::new(&self.problem)?;
        let work = &self.problem.work;
        let began = work.get();
        let has_budget = began < MOST_WORK;
        if let Some(&(width, plans)) = ROUNDS.get(self.round).filter(|_| has_budget) {
            // They take turns, so that a large model's budget is not all spent on the first.
            while work.get() < began + WORK_TO_A_TURN {
                let unfinished = self.climbs.iter_mut().take(width).filter(|climb| !climb.is_finished);
                match unfinished.min_by_key(|climb| climb.plans).filter(|climb| climb.plans < plans) {
                    Some(climb) => climb.improve(&mut stepper, &self.scale),
                    None => {
                        self.climbs.arrange_by(|climb| -climb.orbit.value);
                        self.round += 1;
                        break;
                    }
                }
            }
            return Some(());
        }
        self.climbs.arrange_by(|climb| -climb.orbit.value);
        self.climbs.truncate(1);
        let winner = &self.climbs[0];
        let has_gained = winner.orbit.value - self.record > 1e-10 * winner.orbit.value.abs();
        if !(has_gained && has_budget && self.heat < MOST_HEATS) {
            self.has_converged = Some(winner.is_at_a_peak(&mut stepper, &self.scale));
            return Some(());
        }
        let mut neighbours = shifts::shifted(&mut stepper, &self.scale, &winner.orbit);
        if let Some(outcome) = self.outcome() {
            neighbours.extend(edges::revived(
                &mut stepper,
                &self.scale,
                &winner.orbit,
                &outcome.shadow_prices,
            ));
        }
        self.record = winner.orbit.value;
        self.climbs.extend(neighbours.into_iter().map(Ascent::from));
        self.heat += 1;
        self.round = 0;
        Some(())
    }

    fn best(&self) -> &Orbit {
        let orbits = self.climbs.iter().map(|climb| &climb.orbit);
        orbits.fold(&self.climbs[0].orbit, |best, orbit| if orbit.value > best.value { orbit } else { best })
    }

    pub fn efforts(&self) -> &[f64] {
        &self.best().efforts
    }

    pub fn has_converged(&self) -> bool {
        self.has_converged == Some(true)
    }

    pub fn outcome(&self) -> Option<Outcome> {
        let mut stepper = Stepper::new(&self.problem)?;
        let best = self.best();
        let plan = Plan::along(&mut stepper, best, &self.scale, LEAST_DAMPING);
        priced(&mut stepper, best, &best.efforts, plan.as_ref())
    }
}
