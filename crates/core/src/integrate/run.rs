//! Drives the library from one stretch to the next, and decides what each of its stops means.

use ivp::methods::{DOP853, RADAU, Tolerance};
use ivp::status::Status;

use super::field::Field;
use super::jumps::{JumpFinder, resolution};
use super::plan::never_negative;
use super::recorder::{Interruption, Recorder, UNDERFLOW};
use super::{Cause, Output, Solution, Stop, Tolerances};
use crate::System;

const MOST_STEPS: usize = 500_000;
/// Operations in a whole run, so that a large model gets fewer steps and no more time.
const MOST_OPERATIONS: usize = 400_000_000;
const EVALUATIONS_PER_STEP: usize = 16;
/// What locating a jump and starting afresh costs, counted in steps.
const STEPS_PER_RESTART: usize = 8;

/// Between its steps, Radau is about ten times less accurate than it was asked to be.
const RADAU_SHARE: f64 = 0.1;

pub(super) fn run(
    system: &System,
    output: Output,
    (start, end): (f64, f64),
    tolerances: Tolerances,
) -> Solution {
    let field = Field::new(system);
    let mut guarded = never_negative(system, start, end);
    guarded
        .iter_mut()
        .zip(&field.plan.logarithmic)
        .for_each(|(guarded, logarithmic)| *guarded &= !logarithmic);
    let step_cost = EVALUATIONS_PER_STEP * (field.plan.slopes.cost() + 8 * system.dimension());
    let mut run = Run {
        field: &field,
        recorder: Recorder::new(&field, output, (start, end), guarded),
        tolerances,
        budget: MOST_STEPS.min(MOST_OPERATIONS / step_cost),
        stiff: false,
    };
    run.recorder.skip_to(start);
    let cause = run.all_stretches(start, end).err();
    Solution { stop: cause.map(|cause| Stop { time: run.recorder.time, cause }), ..run.recorder.solution }
}

struct Run<'a> {
    field: &'a Field<'a>,
    recorder: Recorder<'a>,
    tolerances: Tolerances,
    budget: usize,
    stiff: bool,
}

impl Run<'_> {
    fn name(&self, state: usize) -> String {
        self.field.system.model.states()[state].name.clone()
    }

    fn spend(&mut self, steps: usize) -> Result<(), Cause> {
        self.recorder.solution.steps += steps;
        if self.recorder.solution.steps >= self.budget {
            Err(Cause::BudgetSpent { steps: self.budget })
        } else {
            Ok(())
        }
    }

    fn apply_rules(&mut self) -> Result<(), Cause> {
        self.recorder.apply_rules().map_err(|state| Cause::Undefined { variable: self.name(state) })
    }

    fn all_stretches(&mut self, start: f64, end: f64) -> Result<(), Cause> {
        let system = self.field.system;
        let mut rates = system.model.rate_tape().evaluator(&system.parameters);
        if let Some(state) = rates.at(start, &system.initial).iter().position(|rate| !rate.is_finite()) {
            return Err(Cause::Undefined { variable: self.name(state) });
        }
        let mut jumps = JumpFinder::new(system);
        self.apply_rules()?;
        while (end - self.recorder.time) * (end - start).signum() > 0.0 {
            let jump = jumps.next(self.recorder.time, end);
            self.stretch(jump.as_ref().map_or(end, |jump| jump.before))?;
            if let Some(jump) = jump {
                self.recorder.skip_to(jump.after);
                self.apply_rules()?;
                self.spend(STEPS_PER_RESTART)?;
            }
        }
        Ok(())
    }

    /// Integrates to `end`, with no jump at a set time on the way.
    fn stretch(&mut self, end: f64) -> Result<(), Cause> {
        let start = self.recorder.time;
        let span = (end - start).abs();
        self.field.enter_stretch(start, end);
        // A tiny step takes several more to grow, so a later stretch starts nearer the pace of the one before.
        let mut first_step =
            self.recorder.last_step.clamp(1e-4 * span, 0.05 * span).max(resolution(start, span));
        while (end - self.recorder.time).abs() > 4.0 * resolution(end, span) {
            let status = self.advance(end, first_step)?;
            let shortest = resolution(self.recorder.time, span);
            first_step = self.recorder.last_step.max(shortest);
            match (self.recorder.interruption.take(), status) {
                (Some(Interruption::Overflow(state)), _) => {
                    return Err(Cause::BlowUp { variable: self.name(state) });
                }
                (Some(Interruption::Full), _) => {
                    return Err(Cause::BudgetSpent { steps: self.recorder.solution.steps });
                }
                (Some(Interruption::Retry), _) if first_step > 4.0 * shortest => first_step /= 4.0,
                (Some(Interruption::Restart), _) => self.apply_rules()?,
                (None, Status::Success) => break,
                (None, Status::ProbablyStiff) => self.stiff = true,
                // Radau gives up on a kink or a pole that an explicit method can still diagnose.
                _ if self.stiff => self.stiff = false,
                _ if self.settle_extinctions() => first_step = (1e-4 * span).max(shortest),
                _ => return Err(self.diagnose()),
            }
            self.spend(STEPS_PER_RESTART)?;
        }
        self.recorder.skip_to(end);
        Ok(())
    }

    fn advance(&mut self, end: f64, first_step: f64) -> Result<Status, Cause> {
        let (start, from) = (self.recorder.time, self.recorder.coordinates.clone());
        // Radau does not notice the end if its first step reaches it.
        let first_step = Some(first_step.min(0.25 * (end - start).abs()));
        let left = self.budget - self.recorder.solution.steps;
        // Always vectors: Radau rescales a scalar tolerance once for every state.
        let share = if self.stiff && self.tolerances.relative > 1e-13 { RADAU_SHARE } else { 1.0 };
        let relative = Tolerance::Vector(vec![share * self.tolerances.relative; from.len()]);
        let absolute =
            Tolerance::Vector((0..from.len()).map(|state| share * self.absolute_tolerance(state)).collect());
        // Each of Radau's steps also factors two matrices.
        let weight = if self.stiff { 1 + from.len().pow(2) / 200 } else { 1 };
        let dense_output = self.recorder.looks_inside_every_step();
        let (max_steps, recorder) = (left.div_ceil(weight), Some(&mut self.recorder));
        let result = if self.stiff {
            let method = RADAU { max_steps, first_step, ..RADAU::default() };
            method.solve(self.field, start, &from, end, relative, absolute, recorder)
        } else {
            let method = DOP853 { max_steps, first_step, dense_output, stiff_test: 4, ..DOP853::default() };
            method.solve(self.field, start, &from, end, relative, absolute, recorder)
        };
        let result = result.map_err(|_| Cause::StepTooSmall)?;
        self.spend(result.steps.total * weight).map(|()| result.status)
    }

    fn absolute_tolerance(&self, state: usize) -> f64 {
        if self.field.plan.logarithmic[state] {
            // An absolute error in a logarithm is a relative error in the state.
            self.tolerances.relative
        } else if self.recorder.guarded[state] && self.recorder.coordinates[state] > 0.0 {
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
        let (system, time) = (self.field.system, self.recorder.time);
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
