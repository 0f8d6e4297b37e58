//! Carries out a model's events, and keeps its held variables at their bounds.

use std::cell::Cell;

use crate::System;
use crate::expression::Evaluator;
use crate::model::{Hold, Laws};

/// One event may set off another, and so on for ever.
const MOST_ROUNDS: usize = 100;
/// Events pile up when this many come in a row, each within this share of the time so far.
const CROWD: usize = 50;
const INSTANT: f64 = 1e-10;
/// An event that turns the state back must end its own condition within this share of the time so far.
const REBOUND: f64 = 1e-5;

/// A hold, at the run's parameters.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub state: usize,
    pub level: f64,
    /// 1 for a ceiling, and −1 for a floor.
    pub outward: f64,
}

pub(super) struct Rules<'a> {
    laws: &'a Laws,
    events: Evaluator<'a, f64>,
    holds: Evaluator<'a, f64>,
    /// Whether each condition held when last looked at. One that holds at the start has not turned true.
    was_true: Vec<bool>,
    /// Whether each hold has its variable on the bound.
    pressed: Vec<bool>,
    rates: Evaluator<'a, f64>,
    start: f64,
    /// A variable that is heading back in may stray this far past its bound, as a step's error.
    slack: f64,
    last_fired: f64,
    crowd: usize,
    /// For each event that turned the state back, and whose condition is still true, when it fired.
    rebounds: Vec<Option<f64>>,
}

impl<'a> Rules<'a> {
    pub fn new(system: &'a System, start: f64, absolute_tolerance: f64) -> Self {
        let laws = &system.model.laws;
        let plan = &system.model.plan();
        let [events, holds] = [&plan.events, &plan.holds].map(|tape| tape.evaluator(&system.parameters));
        Self {
            laws,
            events,
            holds,
            was_true: vec![true; laws.events.len()],
            pressed: vec![false; laws.holds.len()],
            rates: system.model.rate_tape().evaluator(&system.parameters),
            start,
            slack: 10.0 * absolute_tolerance,
            last_fired: start,
            crowd: 0,
            rebounds: vec![None; laws.events.len()],
        }
    }

    pub fn bounds(&mut self, state: &[f64]) -> Vec<Bound> {
        let bounds = self.holds.at(self.start, state).iter().step_by(2);
        self.laws
            .holds
            .iter()
            .zip(bounds)
            .map(|(&Hold { state, outward, .. }, &level)| Bound { state, level, outward })
            .collect()
    }

    /// A hold's bound, and how fast its variable would move outwards. The rate may exist only just inside.
    fn push(&mut self, index: usize, time: f64, state: &[f64]) -> (f64, f64) {
        let Hold { state: variable, outward, .. } = self.laws.holds[index];
        let [bound, mut rate] = self.holds.at(time, state).as_chunks().0[index];
        if rate.is_nan() {
            self.holds.state()[variable] = bound - outward * (f64::EPSILON * bound.abs()).max(1e-200);
            rate = self.holds.run(time).nth(2 * index + 1).unwrap_or(rate);
        }
        (bound, outward * rate)
    }

    /// Whether a free variable has passed its bound, or a held one is pulling away from it.
    pub fn hold_changes(&mut self, time: f64, state: &[f64], bounds: &[Bound]) -> bool {
        let slack = self.slack;
        bounds.iter().enumerate().any(|(index, &Bound { state: variable, level: bound, outward })| match self
            .pressed[index]
        {
            true => self.push(index, time, state).1 < 0.0,
            false => {
                let past = outward * (state[variable] - bound);
                let mut heads_in = || {
                    self.push(index, time, &[&state[..variable], &[bound], &state[variable + 1..]].concat()).1
                        < 0.0
                };
                past > 4.0 * f64::EPSILON * bound.abs() && !(past < slack && heads_in())
            }
        })
    }

    /// The time of a bounce too small to be seen, past which the run has gone through what it bounced on.
    pub fn fell_through(&self, time: f64) -> Option<f64> {
        self.rebounds.iter().flatten().copied().find(|fired| time - fired > REBOUND * (fired - self.start))
    }

    /// A state that slides along a condition's edge has not bounced off it.
    pub fn forget_rebounds(&mut self) {
        self.rebounds.fill(None);
    }

    /// `None` if events are piling up.
    pub fn apply(&mut self, time: f64, state: &mut [f64], held: &[Cell<bool>]) -> Option<()> {
        let before = self.was_true.clone();
        if (0..MOST_ROUNDS).find(|_| !self.fire(time, state))? > 0 {
            let is_instant = time - self.last_fired <= INSTANT * time.abs().max(time - self.start);
            self.crowd = if is_instant { self.crowd + 1 } else { 0 };
            self.last_fired = time;
        }
        for Bound { state: variable, level: bound, outward } in self.bounds(state) {
            if outward * (state[variable] - bound) > 0.0 {
                state[variable] = bound;
            }
            held[variable].set(false);
        }
        for (index, hold) in self.laws.holds.iter().enumerate() {
            let (bound, push) = self.push(index, time, state);
            self.pressed[index] = state[hold.state] == bound && push >= 0.0;
            held[hold.state].set(held[hold.state].get() || self.pressed[index]);
        }
        // A bound may have put the state back on the other side of a condition.
        let conditions = self.events.at(time, state);
        self.was_true
            .iter_mut()
            .zip(conditions)
            .for_each(|(was_true, condition)| *was_true &= condition.abs() > 0.0);
        for (event, was_true) in before.into_iter().enumerate() {
            if !self.was_true[event] {
                self.rebounds[event] = None;
            } else if !was_true && self.is_turned_back(event, time, state, held) {
                self.rebounds[event] = Some(time);
            }
        }
        (self.crowd < CROWD).then_some(())
    }

    /// Whether the state is heading out of the condition that it has only just met.
    fn is_turned_back(&mut self, event: usize, time: f64, state: &[f64], held: &[Cell<bool>]) -> bool {
        let rates = self.rates.at(time, state);
        let mut is_true = |by: f64| {
            let moved = |i: usize| if held[i].get() { state[i] } else { state[i] + by * rates[i] };
            self.events.at(time + by, &Vec::from_iter((0..state.len()).map(moved)))[event] != 0.0
        };
        let moment = 0.1 * REBOUND * (time - self.start);
        is_true(-moment) && !is_true(moment)
    }

    /// Every new value is worked from the state before any of them. Returns whether any event fired.
    fn fire(&mut self, time: f64, state: &mut [f64]) -> bool {
        let (conditions, values) = self.events.at(time, state).split_at(self.was_true.len());
        let mut values = values.iter();
        let mut any = false;
        for ((event, &condition), was_true) in self.laws.events.iter().zip(conditions).zip(&mut self.was_true)
        {
            let is_true = condition.abs() > 0.0;
            let fires = !std::mem::replace(was_true, is_true) && is_true;
            for (&(target, _), &value) in event.changes.iter().zip(&mut values) {
                state[target] = if fires { value } else { state[target] };
            }
            any |= fires;
        }
        any
    }
}
