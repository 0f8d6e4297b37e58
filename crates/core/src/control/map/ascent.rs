//! Improves one schedule by plan after plan, each damped as far as the last ones needed.

use super::orbit::Orbit;
use super::plan::Plan;
use super::scale::Scale;
use super::stepper::Stepper;

pub const LEAST_DAMPING: f64 = 1e-9;
const FIRST_DAMPING: f64 = 0.1;
const MOST_DAMPING: f64 = 1e7;
/// A step is settled when its change promises less than this share of what is at stake from then on.
const SETTLED: f64 = 1e-14;

pub struct Ascent {
    pub orbit: Orbit,
    /// No step uphill remains to be found.
    pub is_finished: bool,
    pub plans: usize,
    damping: f64,
}

impl Ascent {
    pub fn from(orbit: Orbit) -> Self {
        Self { orbit, is_finished: false, plans: 0, damping: FIRST_DAMPING }
    }

    pub fn improve(&mut self, stepper: &mut Stepper, scale: &Scale) {
        self.plans += 1;
        let plan = Plan::along(stepper, &self.orbit, scale, self.damping);
        let Some((from, plan)) = plan.and_then(|plan| Some((first_unsettled(&plan, stepper.fade)?, plan)))
        else {
            self.is_finished = true;
            return;
        };
        // The settled steps are left alone, so that the rest are judged at their own time. From the start, heavy
        // discounting would hide them in the rounding.
        for (share, easing) in [(1.0, 0.1), (0.5, 1.0), (0.2, 2.0), (0.05, 4.0)] {
            if let Some(trial) = plan.tried(stepper, &self.orbit, scale, from, share)
                && trial.lead(&self.orbit, from, stepper.fade) > 0.0
            {
                self.orbit = trial;
                self.damping = (self.damping * easing).max(LEAST_DAMPING);
                return;
            }
        }
        self.damping = (self.damping * 10.0).max(FIRST_DAMPING / 10.0);
        self.is_finished = self.damping > MOST_DAMPING;
    }

    /// Whether no small change could add a thousandth.
    pub fn is_at_a_peak(&self, stepper: &mut Stepper, scale: &Scale) -> bool {
        let fade = stepper.fade;
        let discounted = |series: &[f64]| series.iter().rfold(0.0, |later, part| part.abs() + fade * later);
        Plan::along(stepper, &self.orbit, scale, FIRST_DAMPING)
            .is_some_and(|plan| discounted(&plan.promises) <= 1e-3 * discounted(&self.orbit.rewards))
    }
}

fn first_unsettled(plan: &Plan, fade: f64) -> Option<usize> {
    let mut ahead = plan.stakes.clone();
    (1..ahead.len()).rev().for_each(|index| ahead[index - 1] += fade * ahead[index]);
    // Where all dies away, what is left is not worth getting right to its own last digit.
    let mut peak = 0.0_f64;
    plan.promises.iter().zip(ahead).position(|(&promise, stake)| {
        peak = peak.max(stake);
        promise > SETTLED * (stake + 1e-6 * peak)
    })
}
