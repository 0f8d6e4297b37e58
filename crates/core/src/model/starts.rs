//! Starts that are formulas of the parameters.

use super::{InputError, Model, System};
use crate::Extras;

impl Model {
    /// The states that have one.
    pub fn formula_starts(&self) -> impl Iterator<Item = usize> {
        self.laws.starts.iter().map(|start| start.0)
    }

    /// Gives each such state, as its declared value, its formula's at the declared parameters.
    pub(crate) fn work_out_starts(&mut self) {
        let mut system = self.system();
        system.follow(&Vec::from_iter(self.formula_starts()));
        let System { parameters, initial, .. } = system;
        self.parameters.iter_mut().zip(parameters).for_each(|(known, value)| known.value = value);
        for (state, value) in self.states.iter_mut().zip(initial) {
            state.value = value;
            state.range = state.range.map(|range| range.holding(value));
        }
    }
}

impl System<'_> {
    #[inline(always)]
    fn starts_by_formula(&self) -> Vec<(usize, f64)> {
        let model = self.model;
        if !Extras::linked().data || model.laws.starts.is_empty() {
            return Vec::new();
        }
        let tape = model.start_tape.get_or_init(|| {
            model.compile(&model.graph, &Vec::from_iter(model.laws.starts.iter().map(|start| start.1)))
        });
        model.formula_starts().zip(tape.evaluator(&self.parameters).run(0.0)).collect()
    }

    /// The states whose start is as its formula has it. Any other has been set by hand.
    #[inline(always)]
    pub fn followers(&self) -> Vec<usize> {
        let agrees = |&(state, value): &(usize, f64)| {
            value == self.initial[state] || value.is_nan() && self.initial[state].is_nan()
        };
        self.starts_by_formula().into_iter().filter(agrees).map(|start| start.0).collect()
    }

    /// Starts those of these states that have a formula where it now says.
    #[inline(always)]
    pub fn follow(&mut self, states: &[usize]) {
        for (state, value) in self.starts_by_formula() {
            if states.contains(&state) {
                self.start_at(state, value);
            }
        }
    }

    pub(crate) fn start_at(&mut self, state: usize, value: f64) {
        self.initial[state] = value;
        if let Some(hidden) = self.model.source.read_starts.iter().position(|&read| read == state) {
            self.parameters[self.model.parameters().len() + self.model.source.noises + hidden] = value;
        }
    }

    /// Refuses parameters at which a start's formula has no value.
    pub fn require_starts(&self) -> Result<(), InputError> {
        let undefined = self.model.states.iter().zip(&self.initial).find(|(_, start)| !start.is_finite());
        undefined.map_or(Ok(()), |(state, _)| {
            Err(InputError(format!("The start of {} is undefined at these parameters.", state.name)))
        })
    }
}
