//! Improves one schedule by plan after plan, each damped as far as the last ones needed.

use super::cushion::Cushion;
use super::orbit::Orbit;
use super::plan::Plan;
use super::scale::Scale;
use super::stepper::Stepper;

const LEAST_DAMPING: f64 = 1e-9;
const FIRST_DAMPING: f64 = 0.1;
const MOST_DAMPING: f64 = 1e7;
/// A step is settled when its change promises less than this share of what is at stake from then on.
const SETTLED: f64 = 1e-14;
/// A climb that ends with more than this share still promised has stalled.
const STALLED: f64 = 1e-10;
const PLANS_TO_A_STAGE: usize = 40;

pub struct Ascent {
    pub orbit: Orbit,
    pub cushion: Option<Cushion>,
    /// No step uphill remains to be found.
    pub is_finished: bool,
    /// Counted afresh at each stage of a cushion.
    pub plans: usize,
    damping: f64,
}

impl Ascent {
    pub fn from(orbit: Orbit) -> Self {
        Self { orbit, cushion: None, is_finished: false, plans: 0, damping: FIRST_DAMPING }
    }

    pub fn cushioned(orbit: Orbit, scale: &Scale, fade: f64) -> Self {
        Self { cushion: Some(Cushion::around(&orbit, scale, fade)), ..Self::from(orbit) }
    }

    /// Its value, with enough allowed for a cushion that it beats a climb which stalled on the same corner.
    pub fn merit(&self, fade: f64) -> f64 {
        let is_allowed = self.is_finished && self.cushion.is_some();
        self.orbit.value + if is_allowed { 1e-7 * self.orbit.size(fade) } else { 0.0 }
    }

    pub fn improve(&mut self, stepper: &mut Stepper, scale: &Scale) {
        self.plans += 1;
        let goes_on = self.step(stepper, scale).is_some();
        if self.cushion.is_none() {
            self.is_finished = !goes_on;
        } else if !goes_on || self.plans == PLANS_TO_A_STAGE {
            let has_settled = !self.has_stalled(stepper, scale);
            self.is_finished = !self.cushion.as_mut().is_some_and(|cushion| cushion.thin(has_settled));
            self.plans = 0;
            self.damping = self.damping.min(FIRST_DAMPING);
        }
    }

    /// `None` once there is no more to try.
    fn step(&mut self, stepper: &mut Stepper, scale: &Scale) -> Option<()> {
        let plan = self.plan(stepper, scale, self.damping)?;
        let slack = self.cushion.as_ref().map_or(0.0, Cushion::slack);
        // The settled steps are left alone, so that the rest are judged at their own time. From the start, heavy
        // discounting would hide them in the rounding.
        let from = plan.first_unsettled(stepper.fade, SETTLED, slack)?;
        for (share, easing) in [(1.0, 0.1), (0.5, 1.0), (0.2, 2.0), (0.05, 4.0)] {
            if let Some(trial) = plan.tried(stepper, &self.orbit, scale, from, share)
                && self.gain(stepper, &trial, from) > 0.0
            {
                self.orbit = trial;
                self.damping = (self.damping * easing).max(LEAST_DAMPING);
                return Some(());
            }
        }
        self.damping = (self.damping * 10.0).max(FIRST_DAMPING / 10.0);
        (self.damping <= MOST_DAMPING).then_some(())
    }

    /// How much more a trial earns from some step on, as valued at that step.
    fn gain(&self, stepper: &mut Stepper, trial: &Orbit, from: usize) -> f64 {
        let Stepper { count, fade, .. } = *stepper;
        let cushion = self.cushion.as_ref();
        let rounding = cushion.map_or(0.0, Cushion::rounding);
        let mut ending = |orbit: &Orbit| stepper.final_value(orbit.state(count), rounding);
        (from..count).rfold(ending(trial) - ending(&self.orbit), |later, index| {
            let relief = cushion.map_or(0.0, |cushion| cushion.lead(trial, &self.orbit, index));
            trial.rewards[index] - self.orbit.rewards[index] + relief + fade * later
        })
    }

    fn plan(&self, stepper: &mut Stepper, scale: &Scale, damping: f64) -> Option<Plan> {
        Plan::along(stepper, &self.orbit, scale, self.cushion.as_ref(), damping)
    }

    pub fn undamped_plan(&self, stepper: &mut Stepper, scale: &Scale) -> Option<Plan> {
        self.plan(stepper, scale, LEAST_DAMPING)
    }

    pub fn has_stalled(&self, stepper: &mut Stepper, scale: &Scale) -> bool {
        let plan = self.plan(stepper, scale, FIRST_DAMPING);
        plan.is_some_and(|plan| plan.first_unsettled(stepper.fade, STALLED, 0.0).is_some())
    }

    /// Whether no small change could add a thousandth.
    pub fn is_at_a_peak(&self, stepper: &mut Stepper, scale: &Scale) -> bool {
        let fade = stepper.fade;
        let promised = |plan: Plan| plan.promises.iter().rfold(0.0, |later, part| part.abs() + fade * later);
        self.plan(stepper, scale, FIRST_DAMPING)
            .is_some_and(|plan| promised(plan) <= 1e-3 * self.orbit.size(fade))
    }
}
