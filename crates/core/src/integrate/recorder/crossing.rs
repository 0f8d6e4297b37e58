//! Finds the first moment of a step at which the equations change.

use std::collections::VecDeque;

use ivp::ivp::FirstOrderSystem;

use super::{Accepted, Recorder, points};
use crate::integrate::MOST_OPERATIONS;
use crate::integrate::jumps::resolution;
use crate::integrate::sliding::Mixture;
use crate::integrate::switches::SAMPLES;
use crate::linspace;

impl Recorder<'_> {
    /// Whether the step, at `time`, lies across a jump from where this stretch began.
    fn is_across(&mut self, step: Accepted, time: f64) -> bool {
        if self.sample(step, time).is_err() {
            return false;
        }
        let field = self.field;
        let state = &self.state;
        let time = field.within_stretch(time);
        let still_slides = || field.slide.borrow_mut().as_mut()?.mixture(time, state).filter(Mixture::holds);
        self.has_switches()
            && self.switches.as_mut().is_some_and(|switches| switches.have_changed(time, state))
            || field.system.model.is_switched()
                && self
                    .rules
                    .as_mut()
                    .is_some_and(|rules| rules.hold_changes(time, state, &field.bounds.borrow()))
            || field.is_sliding() && still_slides().is_none()
    }

    /// Narrows two times on either side of a jump, until they can hardly be told apart.
    fn narrow(&mut self, step: Accepted, mut near: f64, mut far: f64) -> (f64, f64) {
        while (far - near).abs() > resolution(far.abs().max(near.abs()), self.last_step) {
            let middle = 0.5 * near + 0.5 * far;
            if self.is_across(step, middle) { far = middle } else { near = middle }
        }
        (near, far)
    }

    /// The time just past the step's first jump, if it has one.
    pub(super) fn first_switch(&mut self, step: Accepted, end: f64) -> Option<f64> {
        const MOST_SPANS: usize = 500;
        if !self.watches_for_switches() {
            return None;
        }
        let start = self.time;
        let seen = points(start, end).find(|&time| self.is_across(step, time));
        let mut found = seen.map(|far| self.narrow(step, start, far));
        // A condition may turn and turn back between those points, so the rest is ruled out by its bounds.
        let clear = found.map_or(end, |jump| jump.0);
        let mut spans =
            VecDeque::from([(start, 0.5 * start + 0.5 * clear), (0.5 * start + 0.5 * clear, clear)]);
        for _ in 0..if self.has_switches() { MOST_SPANS } else { 0 } {
            let Some((near, far)) = spans.pop_front().filter(|_| self.work() < MOST_OPERATIONS) else {
                break;
            };
            if (far - near).abs() <= resolution(far, self.last_step) || !self.could_switch(step, near, far) {
                continue;
            }
            let middle = 0.5 * near + 0.5 * far;
            if self.is_across(step, middle) {
                let jump = self.narrow(step, near, middle);
                spans.retain(|span| (near - span.0) * self.direction > 0.0);
                spans.push_back((near, jump.0));
                found = Some(jump);
            } else {
                spans.extend([(near, middle), (middle, far)]);
            }
        }
        found.map(|jump| jump.1)
    }

    fn could_switch(&mut self, step: Accepted, from: f64, to: f64) -> bool {
        let mut samples = vec![[0.0; SAMPLES]; self.state.len()];
        for (index, time) in linspace(from, to, SAMPLES).into_iter().enumerate() {
            if self.sample(step, time).is_err() {
                return false;
            }
            samples.iter_mut().zip(&self.state).for_each(|(series, &value)| series[index] = value);
        }
        let [from, to] = [from, to].map(|time| self.field.within_stretch(time));
        self.switches.as_mut().is_some_and(|switches| switches.could_change(from, to, &samples))
    }

    /// Steps can shrink to nothing at a jump or a bound. This takes one straight step, too short to matter, if
    /// that gets across.
    pub fn hop(&mut self, length: f64) -> bool {
        if !self.watches_for_switches() {
            return false;
        }
        let mut ahead = self.coordinates.clone();
        self.field.derivative(self.time, &self.coordinates, &mut ahead);
        let time = self.time + length * self.direction;
        for ((value, start), &guarded) in ahead.iter_mut().zip(&self.coordinates).zip(&self.guarded) {
            *value = start + (time - self.time) * *value;
            *value = if guarded && *value < 0.0 { 0.0 } else { *value };
        }
        let crosses = self.is_across(Accepted::End(&ahead), time);
        if crosses {
            self.coordinates = ahead;
            self.skip_to(time);
        }
        crosses
    }
}
