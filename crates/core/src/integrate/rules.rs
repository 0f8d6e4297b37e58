//! Carries out a model's events, and keeps its held variables at their bounds.

use std::cell::Cell;

use crate::Model;
use crate::System;
use crate::expression::{Evaluator, Graph, NodeId, Tape};
use crate::model::Laws;

/// One event may set off another, and so on for ever.
const MOST_ROUNDS: usize = 100;

#[derive(Debug)]
pub(super) struct Tapes {
    /// Each event's condition, then each event's new values.
    events: Tape,
    /// Each hold's bound, and the rate that its variable would have if free.
    holds: Tape,
}

impl Tapes {
    pub fn new(model: &Model, graph: &Graph) -> Self {
        let Laws { events, holds, .. } = &model.laws;
        let values = events.iter().flat_map(|event| event.changes.iter().map(|change| change.1));
        let events: Vec<NodeId> = events.iter().map(|event| event.condition).chain(values).collect();
        let holds: Vec<NodeId> =
            holds.iter().flat_map(|hold| [hold.bound, model.rates[hold.state]]).collect();
        Self { events: model.compile(graph, &events), holds: model.compile(graph, &holds) }
    }
}

pub(super) struct Rules<'a> {
    laws: &'a Laws,
    events: Evaluator<'a, f64>,
    holds: Evaluator<'a, f64>,
    /// Whether each condition held when last looked at. One that holds at the start has not turned true.
    was_true: Vec<bool>,
    /// Whether each hold has its variable on the bound.
    pressed: Vec<bool>,
}

impl<'a> Rules<'a> {
    pub fn new(system: &'a System) -> Self {
        let (laws, tapes) = (&system.model.laws, &system.model.integration_plan().rules);
        let [events, holds] = [&tapes.events, &tapes.holds].map(|tape| tape.evaluator(&system.parameters));
        Self {
            laws,
            events,
            holds,
            was_true: vec![true; laws.events.len()],
            pressed: vec![false; laws.holds.len()],
        }
    }

    /// Whether a free variable has passed its bound, or a held one is pulling away from it.
    pub fn hold_changes(&mut self, time: f64, state: &[f64]) -> bool {
        let values = if self.pressed.is_empty() { &[] } else { self.holds.at(time, state).as_chunks().0 };
        self.laws.holds.iter().zip(values).zip(&self.pressed).any(|((hold, [bound, rate]), &pressed)| {
            match pressed {
                true => hold.outward * rate < 0.0,
                false => hold.outward * (state[hold.state] - bound) > 4.0 * f64::EPSILON * bound.abs(),
            }
        })
    }

    pub fn apply(&mut self, time: f64, state: &mut [f64], held: &[Cell<bool>]) {
        for _ in 0..MOST_ROUNDS {
            if !self.fire(time, state) {
                break;
            }
        }
        let bounds = self.holds.at(time, state).to_vec();
        for (hold, &bound) in self.laws.holds.iter().zip(bounds.iter().step_by(2)) {
            if hold.outward * (state[hold.state] - bound) > 0.0 {
                state[hold.state] = bound;
            }
            held[hold.state].set(false);
        }
        let values = self.holds.at(time, state).as_chunks().0;
        for ((hold, [bound, rate]), pressed) in self.laws.holds.iter().zip(values).zip(&mut self.pressed) {
            *pressed = state[hold.state] == *bound && hold.outward * rate >= 0.0;
            held[hold.state].set(held[hold.state].get() || *pressed);
        }
    }

    /// Every new value is worked from the state before any of them. Returns whether any event fired.
    fn fire(&mut self, time: f64, state: &mut [f64]) -> bool {
        let (conditions, values) = self.events.at(time, state).split_at(self.was_true.len());
        let (mut values, mut any) = (values.iter(), false);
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
