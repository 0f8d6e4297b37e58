//! Drives the two methods from one stretch to the next, and decides what each of their stops means.

use std::cell::RefCell;

use ivp::methods::{DOP853, Tolerance};
use ivp::status::Status;

use super::field::VectorField;
use super::history::History;
use super::jumps::{JumpFinder, resolution};
use super::positivity::never_negative;
use super::radau::Radau;
use super::recorder::{Interruption, Recorder, UNDERFLOW};
use super::{Cause, MOST_OPERATIONS, Output, Solution, Stop, Tolerances};
use crate::System;

const MOST_STEPS: usize = 500_000;
const EVALUATIONS_PER_STEP: usize = 16;
/// What locating a jump and starting afresh costs, counted in steps.
const STEPS_PER_RESTART: usize = 8;
/// How often the choice of method is looked at again.
const STEPS_PER_REVIEW: usize = 150;

/// Unless it `trusts_signs`, no state is taken to stay above zero. `drive` takes the run from its start to its end.
pub(super) fn run(
    system: &System,
    output: Output,
    (start, end): (f64, f64),
    tolerances: Tolerances,
    trusts_signs: bool,
    drive: impl FnOnce(&mut Integration) -> Result<(), Cause>,
) -> Solution {
    let field = VectorField::new(system, (start, end));
    let mut guarded = never_negative(system, start, end);
    guarded
        .iter_mut()
        .zip(&field.plan.logarithmic)
        .for_each(|(guarded, logarithmic)| *guarded &= trusts_signs && !logarithmic);
    guarded[field.own_states()..].fill(false);
    let step_cost = EVALUATIONS_PER_STEP * (field.plan.slopes.cost() + 8 * system.dimension());
    let mut run = Integration {
        field: &field,
        recorder: Recorder::new(&field, output, (start, end), guarded, tolerances.absolute),
        tolerances,
        jumps: JumpFinder::new(system, start),
        step_cost,
        most_steps: MOST_STEPS,
        latches: 0,
        stiff: false,
        has_gone_back: false,
    };
    run.recorder.skip_to(start);
    let outcome = drive(&mut run);
    let cause = run.recorder.check_bounces().and(outcome).err();
    Solution { stop: cause.map(|cause| Stop { time: run.recorder.time, cause }), ..run.recorder.solution }
}

pub(super) struct Integration<'a> {
    field: &'a VectorField<'a>,
    pub recorder: Recorder<'a>,
    tolerances: Tolerances,
    pub jumps: JumpFinder<'a>,
    pub most_steps: usize,
    /// In operations.
    step_cost: usize,
    latches: usize,
    stiff: bool,
    has_gone_back: bool,
}

impl Integration<'_> {
    fn name(&self, state: usize) -> String {
        self.field.system.model.states()[state].name.clone()
    }

    /// The steps that are allowed, less the work that has gone into finding jumps.
    fn budget(&self) -> usize {
        let latching = self.latches.saturating_mul(self.field.plan.slopes.latch_cost());
        let left = [self.jumps.work, self.recorder.work(), latching]
            .into_iter()
            .fold(MOST_OPERATIONS, usize::saturating_sub);
        self.most_steps.min(left / self.step_cost)
    }

    fn spend(&mut self, steps: usize) -> Result<(), Cause> {
        self.recorder.solution.steps += steps;
        if self.recorder.solution.steps < self.budget() { Ok(()) } else { Err(self.spent()) }
    }

    fn spent(&self) -> Cause {
        Cause::BudgetSpent { steps: self.recorder.solution.steps.min(self.most_steps) }
    }

    pub fn set_out(&mut self, start: f64) -> Result<(), Cause> {
        let system = self.field.system;
        self.recorder.apply_rules()?;
        let mut rates = system.model.rate_tape().evaluator(&system.parameters);
        let rates = rates.at(start, self.recorder.current_state());
        let is_undefined = |&state: &usize| {
            !rates[state].is_finite() && self.field.bounds.borrow().iter().all(|bound| bound.state != state)
        };
        (0..rates.len())
            .find(is_undefined)
            .map_or(Ok(()), |state| Err(Cause::Undefined { variable: self.name(state) }))
    }

    pub fn all_stretches(&mut self, start: f64, end: f64) -> Result<(), Cause> {
        self.set_out(start)?;
        while (end - self.recorder.time) * (end - start).signum() > 0.0 {
            let jump = self.jumps.next(self.recorder.time, end);
            let clear_to = jump.as_ref().map_or(end, |jump| jump.before);
            match self.field.history() {
                Some(history) => self.by_lags(history, clear_to)?,
                None => self.stretch(clear_to)?,
            }
            jump.map_or(Ok(()), |jump| self.leap(jump.after))?;
        }
        Ok(())
    }

    /// The method of steps: no stretch is longer than a lag, so all that it looks back on is known.
    fn by_lags(&mut self, history: &RefCell<History>, end: f64) -> Result<(), Cause> {
        while self.recorder.time < end {
            let halt = history.borrow_mut().open_stretch(self.recorder.time, end);
            self.field.set_clocks(self.recorder.time, &mut self.recorder.coordinates);
            self.stretch(halt)?;
            history.borrow_mut().step_over(halt);
            self.recorder.apply_rules()?;
            self.spend(0)?;
        }
        Ok(())
    }

    /// Crosses a jump, to `time`.
    pub fn leap(&mut self, time: f64) -> Result<(), Cause> {
        self.field.history().inspect(|history| history.borrow_mut().jumped(time));
        self.recorder.skip_to(time);
        self.recorder.apply_rules()?;
        self.spend(STEPS_PER_RESTART)
    }

    /// Integrates to `end`, with no jump at a set time on the way.
    pub fn stretch(&mut self, end: f64) -> Result<(), Cause> {
        let start = self.recorder.time;
        let span = (end - start).abs();
        self.field.enter_stretch(start, end);
        self.latches += 1;
        // A tiny step takes several more to grow, so a later stretch starts nearer the pace of the one before.
        let mut first_step =
            self.recorder.last_step.clamp(1e-4 * span, 0.05 * span).max(resolution(start, span));
        if self.field.history().is_some() {
            // A lag's end is seldom a reason to slow down.
            first_step = first_step.max(1.5 * std::mem::take(&mut self.recorder.longest_step));
        }
        while (end - self.recorder.time) * (end - start).signum() > 4.0 * resolution(end, span) {
            let status = self.advance(end, first_step)?;
            let shortest = resolution(self.recorder.time, span);
            first_step = self.recorder.last_step.max(shortest);
            match (self.recorder.interruption.take(), status) {
                (Some(Interruption::Overflow(state)), _) => {
                    return Err(Cause::BlowUp { variable: self.name(state) });
                }
                (Some(Interruption::Full), _) => return Err(self.spent()),
                (Some(Interruption::Retry), _) if first_step > 4.0 * shortest => first_step /= 4.0,
                (Some(Interruption::Restart), _) => {
                    self.field.history().inspect(|history| history.borrow_mut().jumped(self.recorder.time));
                    self.recorder.apply_rules()?;
                }
                (None, Status::Success) => break,
                (None, Status::ProbablyStiff | Status::NeedLargerNMax) => {}
                // Radau gives up on a kink or a pole that an explicit method can still diagnose.
                _ if self.stiff => self.stiff = false,
                _ if self.settle_extinctions() => first_step = (1e-4 * span).max(shortest),
                _ if self.recorder.hop(16.0 * shortest) => {
                    self.recorder.apply_rules()?;
                    first_step = (1e-4 * span).max(shortest);
                }
                _ => return Err(self.diagnose()),
            }
            self.spend(STEPS_PER_RESTART)?;
        }
        self.recorder.skip_to(end);
        Ok(())
    }

    fn advance(&mut self, end: f64, first_step: f64) -> Result<Status, Cause> {
        self.recorder.begin();
        for (state, is_appearing) in self.recorder.is_appearing.iter_mut().enumerate() {
            *is_appearing |= self.recorder.guarded[state] && self.recorder.coordinates[state] == 0.0;
        }
        let start = self.recorder.time;
        let from = self.recorder.coordinates.clone();
        let first_step =
            first_step.min(if self.field.history().is_some() { 1.0 } else { 0.25 } * (end - start).abs());
        let relative = self.tolerances.relative;
        let absolute = Vec::from_iter((0..from.len()).map(|state| self.absolute_tolerance(state)));
        // Radau's steps are dearer, and a sliding step mixes several rates.
        let thresholds = self.field.slide.borrow().as_ref().map_or(0, |slide| slide.count());
        let weight = if self.stiff { 2 } else { 1 } * (1 + 4 * thresholds * (1 + thresholds));
        let max_steps =
            (self.budget().saturating_sub(self.recorder.solution.steps) / weight).clamp(1, STEPS_PER_REVIEW);
        let recorded = self.recorder.solution.times.len();
        let mut algebra = 0.0;
        let (status, steps) = if self.stiff {
            let mut method = Radau::new(self.field, &self.recorder, relative, absolute);
            let outcome = method.solve(&mut self.recorder, end, first_step, max_steps);
            algebra = method.work();
            outcome
        } else {
            let dense_output = self.recorder.looks_inside_every_step();
            let first_step = Some(first_step);
            let method = DOP853 { max_steps, first_step, dense_output, stiff_test: 4, ..DOP853::default() };
            let absolute = Tolerance::Vector(absolute);
            let result = method.solve(
                self.field,
                start,
                &from,
                end,
                Tolerance::Scalar(relative),
                absolute,
                Some(&mut self.recorder),
            );
            result.map(|result| (result.status, result.steps.total)).map_err(|_| Cause::StepTooSmall)?
        };
        self.recorder.end();
        let was_stiff = self.stiff;
        if status == Status::NeedLargerNMax {
            let pace = (self.recorder.time - start).abs() / steps as f64;
            let damping =
                [self.damping(start, &from), self.damping(self.recorder.time, &self.recorder.coordinates)];
            // Forcing can keep DOP853's steps short without setting off its own test for stiffness.
            self.stiff =
                if was_stiff { damping[0].max(damping[1]) } else { damping[0].min(damping[1]) } * pace > 0.7;
        }
        self.stiff |= status == Status::ProbablyStiff;
        if self.stiff && !was_stiff {
            // DOP853 interpolates poorly as it struggles, so Radau goes over that ground again.
            if self.recorder.solution.times.len() > recorded
                && !std::mem::replace(&mut self.has_gone_back, true)
            {
                self.recorder.truncate(recorded);
                self.recorder.time = start;
                self.recorder.coordinates = from;
            }
        }
        // A small model's algebra is in the weight.
        let factoring = (algebra / self.step_cost as f64) as usize;
        self.spend(factoring.max(steps * weight)).map(|()| status)
    }

    /// The rate at which the quickest variable would relax by itself.
    fn damping(&self, time: f64, coordinates: &[f64]) -> f64 {
        let n = coordinates.len();
        let mut jacobian = vec![0.0; n * n];
        self.field.jacobian(time, coordinates, &mut jacobian);
        -(0..n).map(|i| jacobian[i * (n + 1)]).fold(0.0, f64::min)
    }

    fn absolute_tolerance(&self, state: usize) -> f64 {
        if self.field.plan.logarithmic[state] {
            // An absolute error in a logarithm is a relative error in the state.
            self.tolerances.relative
        } else if self.recorder.guarded[state] && !self.recorder.is_appearing[state] {
            // An error that is small beside the value itself cannot change its sign.
            1e-10 * UNDERFLOW
        } else {
            self.tolerances.absolute.max(1e-100)
        }
    }

    /// A state such as `x' = −√x` truly reaches zero, which relative error control can only approach.
    fn settle_extinctions(&mut self) -> bool {
        let mut any = false;
        for (state, value) in self.recorder.coordinates.iter_mut().enumerate() {
            let negligible = 1e-12 * self.field.system.initial[state].max(1.0);
            if self.recorder.guarded[state] && *value > 0.0 && *value < negligible {
                (*value, any) = (0.0, true);
            }
        }
        any
    }

    fn diagnose(&mut self) -> Cause {
        let system = self.field.system;
        let time = self.recorder.time;
        let state = self.recorder.current_state().to_vec();
        let rates = system.model.rate_tape().evaluator(&system.parameters).at(time, &state).to_vec();
        let runs_away = |&i: &usize| {
            let growth = state[i].abs() / system.initial[i].abs().max(1.0);
            growth > 10.0 && (rates[i] / state[i] * time).abs() > 1e9
        };
        match ((0..state.len()).find(runs_away), self.field.undefined.get()) {
            (Some(state), _) => Cause::BlowUp { variable: self.name(state) },
            (_, Some(state)) => Cause::Undefined { variable: self.name(state) },
            _ => Cause::StepTooSmall,
        }
    }
}
