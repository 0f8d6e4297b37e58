//! The search for a map: climbs from several first guesses, and then from the winner's neighbours.

use super::ascent::Ascent;
use super::prices::priced;
use super::scale::Scale;
use super::stepper::Stepper;
use super::{grid, shifts, starts};
use crate::Arrange;
use crate::control::{ControlProblem, Outcome};

/// How many climbs go on in each round of a heat, and how many plans each may have had by its end.
const ROUNDS: [(usize, usize); 3] = [(usize::MAX, 12), (5, 60), (1, 600)];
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
    has_tried_fine_grid: bool,
    /// Known once the search has ended.
    has_converged: Option<bool>,
}

impl<'a> MapSearch<'a> {
    pub fn new(problem: ControlProblem<'a>) -> Option<Self> {
        let mut stepper = Stepper::new(&problem)?;
        let scale = Scale::of(&mut stepper);
        let mut guesses = starts::all(&mut stepper, &scale);
        guesses.extend(grid::guess(&mut stepper, &scale, guesses.first()?, 1));
        Some(Self {
            climbs: guesses.into_iter().map(Ascent::from).collect(),
            problem,
            scale,
            heat: 0,
            round: 0,
            record: f64::MIN,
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
        self.climbs.truncate(1);
        let winner = &self.climbs[0];
        let orbit = &winner.orbit;
        let mut rivals = Vec::new();
        if may_go_on && orbit.value - self.record > 1e-10 * orbit.value.abs() {
            rivals.extend(shifts::shifted(stepper, scale, orbit).into_iter().map(Ascent::from));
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
        &self.best().orbit.efforts
    }

    pub fn has_converged(&self) -> bool {
        self.has_converged == Some(true)
    }

    pub fn outcome(&self) -> Option<Outcome> {
        let mut stepper = Stepper::new(&self.problem)?;
        let best = self.best();
        let plan = best.undamped_plan(&mut stepper, &self.scale);
        priced(&mut stepper, &best.orbit, &best.orbit.efforts, plan.as_ref(), best.cushion.as_ref())
    }
}
