//! Inspects each step that the library accepts, and samples it.

use ivp::dense::StepInterpolant;
use ivp::solout::{ControlFlag, SolOut};

use super::field::Field;
use super::jumps::resolution;
use super::rules::Rules;
use super::{MOST_VALUES, Output, Solution};
use crate::expression::Evaluator;

/// Below this a float is about to underflow, and a value counts as zero.
pub(super) const UNDERFLOW: f64 = 1e-290;
const OVERFLOW: f64 = 1e300;
const POINTS_PER_STEP: usize = 12;

/// Why the recorder took control back from the library.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Interruption {
    /// The step crossed a jump, or a variable left zero: go on with fresh settings.
    Restart,
    /// The step went negative or undefined and was thrown away: try a shorter one.
    Retry,
    Overflow(usize),
    Full,
}

/// What the library gives of a step. Its inside costs three more evaluations of the rates.
#[derive(Clone, Copy)]
enum Step<'a> {
    Whole(&'a StepInterpolant<'a>),
    End(&'a [f64]),
}

pub(super) struct Recorder<'a> {
    field: &'a Field<'a>,
    output: Output<'a>,
    /// The last good point.
    pub time: f64,
    pub coordinates: Vec<f64>,
    pub last_step: f64,
    /// States that never go negative, other than the logarithmic ones, which need no care.
    pub guarded: Vec<bool>,
    pub interruption: Option<Interruption>,
    pub solution: Solution,
    switches: Option<Evaluator<'a, f64>>,
    regime: Vec<f64>,
    rules: Option<Rules<'a>>,
    direction: f64,
    sampled: Vec<f64>,
    state: Vec<f64>,
}

impl<'a> Recorder<'a> {
    pub fn new(
        field: &'a Field<'a>,
        output: Output<'a>,
        (start, end): (f64, f64),
        guarded: Vec<bool>,
    ) -> Self {
        let (system, tape) = (field.system, &field.plan.state_switches);
        let room = if let Output::At(times) = output { times.len() } else { 1 };
        let series = |first: f64| {
            let mut series = Vec::with_capacity(room);
            series.push(first);
            series
        };
        let states = system.initial.iter().copied().map(series).collect();
        Self {
            field,
            output,
            time: start,
            coordinates: field.starting_coordinates(),
            last_step: 0.0,
            guarded,
            interruption: None,
            solution: Solution { times: series(start), states, stop: None, steps: 0 },
            switches: (!tape.is_empty()).then(|| tape.evaluator(&system.parameters)),
            regime: Vec::new(),
            rules: system.model.is_switched().then(|| Rules::new(system)),
            direction: (end - start).signum(),
            sampled: system.initial.clone(),
            state: system.initial.clone(),
        }
    }

    pub fn current_state(&mut self) -> &[f64] {
        self.field.decode(&self.coordinates, &mut self.state);
        &self.state
    }

    /// Moves on to `time` with the state unchanged, across a gap too short to integrate.
    pub fn skip_to(&mut self, time: f64) {
        self.current_state();
        while let Some(due) = self.next_requested(time) {
            self.push(due);
        }
        self.time = time;
    }

    /// Carries out the rules that are due. A state that they leave alone keeps its coordinate, and so a
    /// logarithm survives even when its value has underflowed. The error is a state left undefined.
    pub fn apply_rules(&mut self) -> Result<(), usize> {
        let Some(rules) = &mut self.rules else { return Ok(()) };
        self.field.decode(&self.coordinates, &mut self.state);
        let before = self.state.clone();
        rules.apply(self.time, &mut self.state, &self.field.held);
        if let Some(state) = self.state.iter().position(|value| !value.is_finite()) {
            return Err(state);
        }
        for i in (0..before.len()).filter(|&i| self.state[i] != before[i]) {
            self.coordinates[i] = self.field.rebase(i, self.state[i]);
        }
        if self.solution.steps == 0 {
            self.solution.states.iter_mut().zip(&self.state).for_each(|(series, &value)| series.fill(value));
        } else if matches!(self.output, Output::Curve { .. }) && self.state != before {
            self.push(self.time);
        }
        Ok(())
    }

    fn watches_for_switches(&self) -> bool {
        self.switches.is_some() || !self.field.system.model.laws.holds.is_empty()
    }

    /// Otherwise it asks only for the steps that hold a requested time. The library offers that only going forwards.
    pub fn looks_inside_every_step(&self) -> bool {
        matches!(self.output, Output::Curve { .. }) || self.watches_for_switches() || self.direction < 0.0
    }

    fn carry_on(&self) -> ControlFlag {
        ControlFlag::XOut(self.next_requested(f64::INFINITY).unwrap_or(f64::INFINITY))
    }

    fn next_requested(&self, until: f64) -> Option<f64> {
        let Output::At(times) = self.output else { return None };
        times.get(self.solution.times.len()).copied().filter(|due| (until - due) * self.direction >= 0.0)
    }

    fn push(&mut self, time: f64) {
        self.solution.times.push(time);
        for (series, &value) in self.solution.states.iter_mut().zip(&self.state) {
            series.push(value);
        }
    }

    /// Sets `sampled` and `state` to the step's values at `time`, and checks them.
    #[inline(always)]
    fn sample(&mut self, step: Step, time: f64) -> Result<(), Interruption> {
        match step {
            Step::Whole(step) => step.interpolate(time, &mut self.sampled),
            Step::End(coordinates) => self.sampled.copy_from_slice(coordinates),
        }
        let mut checked = Ok(());
        for (i, ((value, state), &guarded)) in
            self.sampled.iter_mut().zip(&mut self.state).zip(&self.guarded).enumerate()
        {
            if guarded && value.abs() < UNDERFLOW {
                *value = 0.0;
            }
            if !value.is_finite() || (guarded && *value < 0.0) {
                return Err(Interruption::Retry);
            }
            *state = self.field.decoded(i, *value);
            if state.abs() > OVERFLOW {
                checked = checked.and(Err(Interruption::Overflow(i)));
            }
        }
        checked
    }

    /// Whether `state` lies across a jump from where this stretch began.
    fn has_switched(&mut self, time: f64) -> bool {
        let time = self.field.within_stretch(time);
        self.switches.as_mut().is_some_and(|switches| switches.at(time, &self.state) != self.regime)
            || self.rules.as_mut().is_some_and(|rules| rules.hold_changes(time, &self.state))
    }

    /// The time just past the step's first jump, if it has one.
    fn first_switch(&mut self, step: Step, end: f64) -> Option<f64> {
        if !self.watches_for_switches() {
            return None;
        }
        let start = self.time;
        let mut crossed = |time: f64| self.sample(step, time).is_ok() && self.has_switched(time);
        let (mut near, mut far) = (start, points(start, end).find(|&time| crossed(time))?);
        while (far - near).abs() > resolution(far.abs().max(near.abs()), (end - start).abs()) {
            let middle = 0.5 * near + 0.5 * far;
            if crossed(middle) { far = middle } else { near = middle }
        }
        Some(far)
    }

    fn accept(&mut self, step: Step, end: f64) -> Result<(), Interruption> {
        let switch = self.first_switch(step, end);
        let end = switch.unwrap_or(end);
        while let Some(due) = self.next_requested(end) {
            self.sample(step, due)?;
            self.push(due);
        }
        if let Output::Curve { .. } = self.output {
            for time in points(self.time, end) {
                self.sample(step, time)?;
                self.push(time);
            }
            if self.solution.times.len() * self.state.len() > MOST_VALUES {
                return Err(Interruption::Full);
            }
        }
        self.sample(step, end)?;
        let met_or_left_zero = (0..self.state.len())
            .any(|i| self.guarded[i] && (self.coordinates[i] == 0.0) != (self.sampled[i] == 0.0));
        self.time = end;
        self.coordinates.copy_from_slice(&self.sampled);
        if switch.is_some() || met_or_left_zero { Err(Interruption::Restart) } else { Ok(()) }
    }
}

fn points(start: f64, end: f64) -> impl Iterator<Item = f64> {
    (0..POINTS_PER_STEP).rev().map(move |left| end - (end - start) * left as f64 / POINTS_PER_STEP as f64)
}

impl SolOut for Recorder<'_> {
    fn solout(
        &mut self,
        start: f64,
        end: &mut f64,
        coordinates: &mut [f64],
        step: Option<&StepInterpolant>,
    ) -> ControlFlag {
        // The library also calls once before its first step.
        if step.is_none() && start == *end {
            self.current_state();
            if let Some(switches) = &mut self.switches {
                self.regime = switches.at(self.time, &self.state).to_vec();
            }
            return self.carry_on();
        }
        let step = step.map_or(Step::End(coordinates), Step::Whole);
        self.last_step = (*end - self.time).abs();
        let recorded = self.solution.times.len();
        self.interruption = self.accept(step, *end).err();
        match self.interruption {
            Some(Interruption::Retry) => {
                self.solution.times.truncate(recorded);
                self.solution.states.iter_mut().for_each(|series| series.truncate(recorded));
            }
            _ => self.field.undefined.set(None),
        }
        if self.interruption.is_some() { ControlFlag::Interrupt } else { self.carry_on() }
    }
}
