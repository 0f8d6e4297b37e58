//! What happens to the state between one series of steps and the next.

use super::Recorder;
use crate::integrate::rules::Rules;
use crate::integrate::{Cause, Output};

impl Recorder<'_> {
    /// Gives the run `state`. One that is as it was `before` keeps its coordinate, and so a logarithm survives
    /// even when its value has underflowed.
    fn adopt(&mut self, before: &[f64]) {
        for i in (0..self.field.own_states()).filter(|&i| self.state[i] != before[i]) {
            self.coordinates[i] = self.field.rebase(i, self.state[i]);
        }
    }

    /// Lets `change` set the state, and gives its answer.
    pub fn alter(&mut self, change: impl FnOnce(&mut [f64]) -> bool) -> bool {
        let before = self.current_state().to_vec();
        let answer = change(&mut self.state);
        self.adopt(&before);
        answer
    }

    /// Takes out a sliding state's drift, before an event or a jump can move it off its threshold in earnest.
    pub fn end(&mut self) {
        if !self.field.is_sliding() {
            return;
        }
        let before = self.current_state().to_vec();
        let time = self.field.within_stretch(self.time);
        self.field.slide.borrow_mut().iter_mut().for_each(|slide| _ = slide.project(time, &mut self.state));
        // More than this, and it is the threshold that has jumped.
        if before.iter().zip(&self.state).all(|(was, now)| (now - was).abs() <= 1e-5 * was.abs() + 1e-9) {
            self.adopt(&before);
        }
    }

    /// Carries out the rules that are due.
    pub fn apply_rules(&mut self) -> Result<(), Cause> {
        if !self.field.system.model.is_switched() {
            return Ok(());
        }
        self.check_bounces()?;
        let Some(rules) = &mut self.rules else { return Ok(()) };
        self.field.decode(&self.coordinates, &mut self.state);
        let before = self.state.clone();
        rules.apply(self.time, &mut self.state, &self.field.held).ok_or(Cause::EventsPileUp)?;
        if let Some(state) = self.state.iter().position(|value| !value.is_finite()) {
            return Err(Cause::Undefined { variable: self.field.system.model.states()[state].name.clone() });
        }
        self.adopt(&before);
        if let Some(history) = self.field.history().filter(|_| self.state != before) {
            history.borrow_mut().jumped(self.time);
        }
        if self.solution.steps == 0 {
            self.solution.states.iter_mut().zip(&self.state).for_each(|(series, &value)| series.fill(value));
        } else if matches!(self.output, Output::Curve { .. }) && self.state != before {
            self.push(self.time);
        }
        Ok(())
    }

    /// Notes which side of each switch the state is on, or that it slides along one, before fresh steps.
    pub fn begin(&mut self) {
        if !self.has_switches() {
            return;
        }
        let before = self.current_state().to_vec();
        let mixture = self.field.slide.borrow_mut().as_mut().and_then(|slide| {
            slide.is_still = (0..before.len()).map(|state| self.field.is_still(state)).collect();
            slide.engage(self.time, &mut self.state)
        });
        for (value, _) in self.state.iter_mut().zip(&self.guarded).filter(|pair| *pair.1) {
            *value = value.max(0.0);
        }
        self.adopt(&before);
        self.field.set_sliding(mixture.is_some());
        self.rules.iter_mut().filter(|_| mixture.is_some()).for_each(Rules::forget_rebounds);
        let sides = mixture.map_or(vec![self.state.clone()], |mixture| mixture.sides);
        self.switches.iter_mut().for_each(|switches| switches.begin(self.time, &sides));
    }

    /// Takes the run back to a bounce that it missed, if there is one.
    pub fn check_bounces(&mut self) -> Result<(), Cause> {
        let Some(time) = self.rules.as_ref().and_then(|rules| rules.fell_through(self.time)) else {
            return Ok(());
        };
        self.truncate(self.solution.times.partition_point(|&recorded| recorded <= time));
        self.time = time;
        Err(Cause::EventsPileUp)
    }
}
