//! The search for a map: climbs from several first guesses, and then from the winner's neighbours.

use super::ascent::Ascent;
use super::scale::Scale;
use super::stepper::Stepper;
use super::{grid, shifts, starts};
use crate::Arrange;
use crate::control::{ControlProblem, Outcome};

/// How many climbs go on in each round of a heat, and how many plans each may have had by its end.
const ROUNDS: [(usize, usize); 3] = [(usize::MAX, 8), (5, 30), (1, 600)];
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
    has_tried_pulses: bool,
    has_tried_fine_grid: bool,
    /// Known once the search has ended.
    has_converged: Option<bool>,
}

impl<'a> MapSearch<'a> {
    pub fn new(problem: ControlProblem<'a>) -> Option<Self> {
        let mut stepper = Stepper::new(&problem)?;
        let scale = Scale::of(&mut stepper);
        let mut guesses = starts::usual(&mut stepper, &scale);
        let from_grid = guesses.first().and_then(|known| grid::guess(&mut stepper, &scale, known, 1));
        let has_tried_pulses = from_grid.is_none();
        guesses.extend(from_grid);
        if has_tried_pulses {
            guesses.extend(starts::pulsed(&mut stepper, &scale));
        }
        guesses.first()?;
        Some(Self {
            climbs: guesses.into_iter().map(Ascent::from).collect(),
            problem,
            scale,
            heat: 0,
            round: 0,
            record: f64::MIN,
            has_tried_pulses,
            has_tried_fine_grid: false,
            has_converged: None,
        })
    }

    pub fn advance(&mut self) -> f64 {
        if self.has_converged.is_none() {
            let has_budget = self.problem.work.get() < MOST_WORK;
            match ROUNDS.get(self.round) {
                Some(&(width, plans)) if has_budget => self.climb(width, plans),
                _ => self.end_heat(has_budget && self.heat < MOST_HEATS),
            };
        }
        let rounds = self.heat * ROUNDS.len() + self.round;
        if self.has_converged.is_some() { 1.0 } else { 1.0 - 1.0 / (1 + rounds) as f64 }
    }

    /// The climbs take turns, so that a large model's budget is not all spent on the first.
    fn climb(&mut self, width: usize, plans: usize) -> Option<()> {
        let mut stepper = Stepper::new(&self.problem)?;
        let end = self.problem.work.get() + WORK_TO_A_TURN;
        // A cushioned climb cannot be judged until its cushion is thin.
        let is_due = |climb: &Ascent| !climb.is_finished && (climb.plans < plans || climb.cushion.is_some());
        while self.problem.work.get() < end {
            let due = self.climbs.iter_mut().take(width).filter(|climb| is_due(climb));
            let Some(climb) = due.min_by_key(|climb| climb.plans) else {
                self.climbs.arrange_by(|climb| -climb.merit(stepper.fade));
                self.round += 1;
                break;
            };
            climb.improve(&mut stepper, &self.scale);
        }
        Some(())
    }

    /// Gives the winner new rivals, or else ends the search.
    fn end_heat(&mut self, may_go_on: bool) -> Option<()> {
        let stepper = &mut Stepper::new(&self.problem)?;
        let scale = &self.scale;
        self.climbs.arrange_by(|climb| -climb.merit(stepper.fade));
        let last = self.climbs.last()?.orbit.value;
        self.climbs.truncate(1);
        let winner = &self.climbs[0];
        let orbit = winner.result();
        let mut rivals = Vec::new();
        let size = orbit.size(stepper.fade);
        // Where the grid, which looks everywhere, leads to the same place as every other guess, pulses cannot pay.
        if !std::mem::replace(&mut self.has_tried_pulses, true) && orbit.value - last > 1e-3 * size {
            rivals.extend(starts::pulsed(stepper, scale).into_iter().map(Ascent::from));
        }
        if may_go_on && orbit.value - self.record > 1e-10 * size {
            if orbit.value - self.record > 1e-6 * size {
                rivals.extend(shifts::shifted(stepper, scale, orbit).into_iter().map(Ascent::from));
            }
            if winner.cushion.is_none() && winner.has_stalled(stepper, scale) {
                rivals.push(Ascent::cushioned(orbit.clone(), scale, stepper.fade));
            }
        } else {
            let is_at_a_peak = winner.is_at_a_peak(stepper, scale);
            if is_at_a_peak || !may_go_on || self.has_tried_fine_grid {
                self.has_converged = Some(is_at_a_peak);
            } else {
                self.has_tried_fine_grid = true;
                rivals.extend(grid::guess(stepper, scale, orbit, grid::FINEST).map(Ascent::from));
            }
        }
        self.record = orbit.value;
        self.climbs.extend(rivals);
        self.heat += 1;
        self.round = 0;
        Some(())
    }

    fn best(&self) -> &Ascent {
        let values = |a: &&Ascent, b: &&Ascent| a.orbit.value.total_cmp(&b.orbit.value);
        self.climbs.iter().max_by(values).expect("there is always a climb")
    }

    pub fn efforts(&self) -> &[f64] {
        &self.best().result().efforts
    }

    pub fn has_converged(&self) -> bool {
        self.has_converged == Some(true)
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.best().outcome(&mut Stepper::new(&self.problem)?, &self.scale)
    }
}
