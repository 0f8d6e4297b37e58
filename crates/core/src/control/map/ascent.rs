//! Improves one schedule by plan after plan, each damped as far as the last ones needed.

use super::cushion::Cushion;
use super::orbit::Orbit;
use super::plan::Plan;
use super::prices::priced;
use super::scale::Scale;
use super::stepper::Stepper;
use crate::control::Outcome;

const LEAST_DAMPING: f64 = 1e-9;
const FIRST_DAMPING: f64 = 0.1;
/// A plain climb gives up early, since a cushioned one can take over.
const MOST_DAMPING: f64 = 1e2;
const MOST_CUSHIONED_DAMPING: f64 = 1e7;
/// A step is settled when its change promises less than this share of what is at stake from then on.
const SETTLED: f64 = 1e-14;
/// A climb that ends with more than this share still promised has stalled.
const STALLED: f64 = 1e-10;
/// More than the thinnest cushion costs, as a share of the value.
const ALLOWANCE: f64 = 1e-7;
const PLANS_TO_A_STAGE: usize = 40;

pub struct Ascent {
    pub orbit: Orbit,
    pub cushion: Option<Cushion>,
    snapped: Option<Orbit>,
    /// No step uphill remains to be found.
    pub is_finished: bool,
    /// Counted afresh at each stage of a cushion.
    pub plans: usize,
    damping: f64,
}

impl Ascent {
    pub fn from(orbit: Orbit) -> Self {
        Self { orbit, cushion: None, snapped: None, is_finished: false, plans: 0, damping: FIRST_DAMPING }
    }

    pub fn cushioned(orbit: Orbit, scale: &Scale, fade: f64) -> Self {
        Self { cushion: Some(Cushion::around(&orbit, scale, fade)), ..Self::from(orbit) }
    }

    /// Its value, with enough allowed for a cushion that it beats a climb which stalled on the same corner.
    pub fn merit(&self, fade: f64) -> f64 {
        let is_allowed = self.is_finished && self.cushion.is_some();
        self.orbit.value + if is_allowed { ALLOWANCE * self.orbit.size(fade) } else { 0.0 }
    }

    pub fn improve(&mut self, stepper: &mut Stepper, scale: &Scale) {
        self.plans += 1;
        let goes_on = self.step(stepper, scale).is_some();
        let Some(cushion) = &mut self.cushion else {
            self.is_finished = !goes_on;
            return;
        };
        let was_fresh = std::mem::take(&mut cushion.is_fresh);
        if (goes_on || was_fresh) && self.plans < PLANS_TO_A_STAGE {
            return;
        }
        if cushion.is_thinnest() {
            self.is_finished = true;
            self.snapped = self.snap(stepper, scale);
        } else {
            cushion.thin();
            self.plans = 0;
            self.damping = self.damping.min(FIRST_DAMPING);
        }
    }

    /// Puts each effort that only the cushion keeps from a bound on that bound, unless that costs something.
    fn snap(&self, stepper: &mut Stepper, scale: &Scale) -> Option<Orbit> {
        let snapped = Orbit::under(stepper, &mut |_, index, _| {
            let effort = self.orbit.efforts[index];
            let is_near = |bound: &f64| (effort - bound).abs() < 1e-5 * scale.width;
            [scale.low, scale.high].into_iter().find(is_near).unwrap_or(effort)
        })?;
        (snapped.value > self.orbit.value - ALLOWANCE * self.orbit.size(stepper.fade)).then_some(snapped)
    }

    /// The schedule to report.
    pub fn result(&self) -> &Orbit {
        self.snapped.as_ref().unwrap_or(&self.orbit)
    }

    /// The prices are those under the cushion, since on a bare corner they have no one value.
    pub fn outcome(&self, stepper: &mut Stepper, scale: &Scale) -> Option<Outcome> {
        let plan = self.plan(stepper, scale, LEAST_DAMPING);
        let Outcome { shadow_prices, switching, .. } =
            priced(stepper, &self.orbit, &self.orbit.efforts, plan.as_ref(), self.cushion.as_ref())?;
        Some(Outcome { shadow_prices, switching, ..self.result().outcome(stepper.problem) })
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
        let most = if self.cushion.is_some() { MOST_CUSHIONED_DAMPING } else { MOST_DAMPING };
        (self.damping <= most).then_some(())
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
