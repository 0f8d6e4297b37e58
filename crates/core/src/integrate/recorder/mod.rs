//! Inspects each step that a method accepts, and samples it.

mod crossing;
mod restart;

use ivp::dense::StepInterpolant;
use ivp::solout::{ControlFlag, SolOut};

use super::field::VectorField;
use super::history::{NODES, SHARES};
use super::rules::Rules;
use super::switches::Switches;
use super::{MOST_OPERATIONS, MOST_VALUES, Output, Solution};
use crate::Extras;

/// Below this a float is about to underflow, and a value counts as zero.
pub(super) const UNDERFLOW: f64 = 1e-290;
const OVERFLOW: f64 = 1e300;
/// How far, as a share of a state, the steps may stray from the threshold that it slides on.
const DRIFT: f64 = 1e-10;
const POINTS_PER_STEP: usize = 12;

/// Why the recorder took control back from the method.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Interruption {
    /// The step crossed a jump, left zero or strayed from a threshold: go on with fresh settings.
    Restart,
    /// The step went negative or undefined and was thrown away: try a shorter one.
    Retry,
    Overflow(usize),
    Full,
}

/// What the library gives of a step. Its inside costs three more evaluations of the rates.
#[derive(Clone, Copy)]
enum Accepted<'a> {
    Whole(&'a StepInterpolant<'a>),
    End(&'a [f64]),
}

pub(super) struct Recorder<'a> {
    field: &'a VectorField<'a>,
    output: Output<'a>,
    /// The last good point.
    pub time: f64,
    pub coordinates: Vec<f64>,
    pub last_step: f64,
    /// Since whoever reads it last cleared it.
    pub longest_step: f64,
    nodes: Vec<f64>,
    /// States that never go negative, other than the logarithmic ones, which need no care.
    pub guarded: Vec<bool>,
    /// Those of them that are at zero, or have not yet risen from it past the absolute tolerance.
    pub is_appearing: Vec<bool>,
    absolute_tolerance: f64,
    pub interruption: Option<Interruption>,
    pub solution: Solution,
    switches: Option<Switches<'a>>,
    rules: Option<Rules<'a>>,
    direction: f64,
    sampled: Vec<f64>,
    state: Vec<f64>,
}

impl<'a> Recorder<'a> {
    pub fn new(
        field: &'a VectorField<'a>,
        output: Output<'a>,
        (start, end): (f64, f64),
        guarded: Vec<bool>,
        absolute_tolerance: f64,
    ) -> Self {
        let system = field.system;
        let mut rules = system.model.is_switched().then(|| Rules::new(system, start, absolute_tolerance));
        field.bounds.replace(rules.as_mut().map_or(Vec::new(), |rules| rules.bounds(&system.initial)));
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
            longest_step: 0.0,
            nodes: Vec::new(),
            is_appearing: (0..guarded.len()).map(|i| guarded[i] && system.initial[i] == 0.0).collect(),
            guarded,
            absolute_tolerance,
            interruption: None,
            solution: Solution { times: series(start), states, stop: None, steps: 0 },
            switches: Switches::new(system),
            rules,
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

    /// Operations spent in watching for switches.
    pub fn work(&self) -> usize {
        self.switches.as_ref().map_or(0, |switches| switches.work)
    }

    pub fn truncate(&mut self, count: usize) {
        self.solution.times.truncate(count);
        self.solution.states.iter_mut().for_each(|series| series.truncate(count));
    }

    #[inline(always)]
    fn has_switches(&self) -> bool {
        Extras::linked().thresholds && self.switches.is_some()
    }

    #[inline(always)]
    fn watches_for_switches(&self) -> bool {
        let model = self.field.system.model;
        self.has_switches() || model.is_switched() && !model.laws.holds.is_empty()
    }

    /// Otherwise it asks only for the steps that hold a requested time. The library offers that only going forwards.
    pub fn looks_inside_every_step(&self) -> bool {
        matches!(self.output, Output::Curve { .. })
            || self.watches_for_switches()
            || self.direction < 0.0
            || self.field.history().is_some()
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
        for bound in self.field.bounds.borrow().iter() {
            if bound.outward * (self.state[bound.state] - bound.level) > 0.0 {
                self.state[bound.state] = bound.level;
            }
        }
        for (series, &value) in self.solution.states.iter_mut().zip(&self.state) {
            series.push(value);
        }
    }

    /// Sets `sampled` and `state` to the step's values at `time`, and checks them.
    #[inline(always)]
    fn sample(&mut self, step: Accepted, time: f64) -> Result<(), Interruption> {
        match step {
            Accepted::Whole(step) => step.interpolate(time, &mut self.sampled),
            Accepted::End(coordinates) => self.sampled.copy_from_slice(coordinates),
        }
        let mut checked = Ok(());
        let is_sliding = self.field.is_sliding();
        for (i, ((value, state), &guarded)) in
            self.sampled.iter_mut().zip(&mut self.state).zip(&self.guarded).enumerate()
        {
            // One that is only just appearing dips below zero by its error, however short the step.
            let may_dip = || is_sliding || self.is_appearing[i] && *value > -10.0 * self.absolute_tolerance;
            if guarded && (value.abs() < UNDERFLOW || *value < 0.0 && may_dip()) {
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
        if is_sliding && let Some(slide) = self.field.slide.borrow_mut().as_mut() {
            slide.project(time, &mut self.state).ok_or(Interruption::Retry)?;
        }
        checked
    }

    fn accept(&mut self, step: Accepted, end: f64) -> Result<(), Interruption> {
        let switch = self.first_switch(step, end);
        if self.work() >= MOST_OPERATIONS {
            return Err(Interruption::Full);
        }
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
        let mut met_or_left_zero = false;
        for i in (0..self.state.len()).filter(|&i| self.guarded[i]) {
            let least = if self.is_appearing[i] { 10.0 * self.absolute_tolerance } else { 0.0 };
            let is_appearing = self.sampled[i] <= least;
            met_or_left_zero |= std::mem::replace(&mut self.is_appearing[i], is_appearing) != is_appearing;
        }
        if let (Some(history), Accepted::Whole(step)) = (self.field.history(), step)
            && end > self.time
        {
            self.nodes.resize(NODES * self.state.len(), 0.0);
            for (node, share) in self.nodes.chunks_mut(self.state.len()).zip(SHARES) {
                step.interpolate(self.time + share * (end - self.time), node);
            }
            history.borrow_mut().record((self.time, end), &self.nodes, |state| self.field.base(state));
            self.longest_step = self.longest_step.max(end - self.time);
        }
        self.time = end;
        self.coordinates.copy_from_slice(&self.sampled);
        let has_drifted = self.field.is_sliding()
            && (0..self.state.len()).any(|i| {
                (self.field.decoded(i, self.sampled[i]) - self.state[i]).abs()
                    > DRIFT * self.state[i].abs().max(1e-6)
            });
        if switch.is_some() || met_or_left_zero || has_drifted { Err(Interruption::Restart) } else { Ok(()) }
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
            return self.carry_on();
        }
        let step = step.map_or(Accepted::End(coordinates), Accepted::Whole);
        self.last_step = (*end - self.time).abs();
        let recorded = self.solution.times.len();
        self.interruption = self.accept(step, *end).err();
        match self.interruption {
            Some(Interruption::Retry) => self.truncate(recorded),
            _ => self.field.undefined.set(None),
        }
        if self.interruption.is_some() { ControlFlag::Interrupt } else { self.carry_on() }
    }
}
