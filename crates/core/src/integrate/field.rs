//! A system's equations in the coordinates that are integrated.

use std::cell::{Cell, OnceCell, RefCell};

use ivp::ivp::FirstOrderSystem;

use super::history::History;
use super::rules::Bound;
use super::sliding::Slide;
use crate::expression::Evaluator;
use crate::expression::exp;
use crate::model::Plan;
use crate::{Extras, System};

pub(super) struct VectorField<'a> {
    pub system: &'a System<'a>,
    pub plan: &'a Plan,
    /// The present stretch between jumps. A step that ends on its edge must not see the far side.
    stretch: Cell<(f64, f64)>,
    /// The latest state whose rate was not a number although the states were.
    pub undefined: Cell<Option<usize>>,
    /// Whether each state is on its bound, and so standing still.
    pub held: Vec<Cell<bool>>,
    is_sliding: Cell<bool>,
    pub slide: RefCell<Option<Slide<'a>>>,
    pub bounds: RefCell<Vec<Bound>>,
    /// What each logarithm is relative to: the start, until a rule sets the state afresh.
    bases: Vec<Cell<f64>>,
    slopes: RefCell<Evaluator<'a, f64>>,
    jacobian: OnceCell<RefCell<Evaluator<'a, f64>>>,
    state: RefCell<Vec<f64>>,
    history: Option<RefCell<History>>,
    start: f64,
    /// The coordinates are the states themselves, none can be held, and they are enough to be worth copying whole.
    is_plain: bool,
}

impl<'a> VectorField<'a> {
    pub fn new(system: &'a System<'a>, span: (f64, f64)) -> Self {
        let direction = (span.1 - span.0).signum();
        let is_delayed = Extras::linked().delays && !system.model.recalled.is_empty();
        let plan = system.model.plan();
        Self {
            system,
            plan,
            stretch: Cell::new((f64::NEG_INFINITY, f64::INFINITY)),
            undefined: Cell::new(None),
            held: vec![Cell::new(false); system.dimension()],
            is_sliding: Cell::new(false),
            slide: RefCell::new(Slide::new(system, direction)),
            bounds: RefCell::default(),
            bases: system.initial.iter().copied().map(Cell::new).collect(),
            slopes: RefCell::new(plan.slopes.evaluator(&system.parameters)),
            jacobian: OnceCell::new(),
            state: RefCell::new(system.initial.clone()),
            history: is_delayed.then(|| RefCell::new(History::new(system, span))),
            start: span.0,
            is_plain: system.dimension() > 8
                && !(is_delayed || system.model.is_switched() || plan.logarithmic.contains(&true)),
        }
    }

    pub fn starting_coordinates(&self) -> Vec<f64> {
        let pairs = self.system.initial.iter().zip(&self.plan.logarithmic);
        let mut coordinates =
            Vec::from_iter(pairs.map(|(&value, &logarithmic)| if logarithmic { 0.0 } else { value }));
        self.set_clocks(self.start, &mut coordinates);
        coordinates
    }

    #[inline(always)]
    pub fn history(&self) -> Option<&RefCell<History>> {
        self.history.as_ref().filter(|_| Extras::linked().delays)
    }

    /// How many of the states are the model's own, and not earlier values of them.
    #[inline(always)]
    pub fn own_states(&self) -> usize {
        self.bases.len() - self.history().map_or(0, |_| self.system.model.recalled.len())
    }

    #[inline(always)]
    pub fn set_clocks(&self, time: f64, coordinates: &mut [f64]) {
        coordinates[self.own_states()..].fill(time);
    }

    pub fn base(&self, state: usize) -> Option<f64> {
        self.plan.logarithmic[state].then(|| self.bases[state].get())
    }

    #[inline(always)]
    pub fn decoded(&self, state: usize, coordinate: f64) -> f64 {
        if let Some(history) = self.history().filter(|_| state >= self.own_states()) {
            return history.borrow().recall(state, coordinate);
        }
        if self.plan.logarithmic[state] { self.bases[state].get() * exp(coordinate) } else { coordinate }
    }

    #[inline]
    pub fn decode(&self, coordinates: &[f64], state: &mut [f64]) {
        if self.is_plain {
            return state.copy_from_slice(coordinates);
        }
        for (i, (value, &coordinate)) in state.iter_mut().zip(coordinates).enumerate() {
            *value = self.decoded(i, coordinate);
        }
    }

    /// Whether the state is sliding on a threshold.
    #[inline(always)]
    pub fn is_sliding(&self) -> bool {
        Extras::linked().thresholds && self.is_sliding.get()
    }

    pub fn set_sliding(&self, is_sliding: bool) {
        self.is_sliding.set(is_sliding);
    }

    /// Gives a state a new value, and returns its coordinate.
    pub fn rebase(&self, state: usize, value: f64) -> f64 {
        self.bases[state].set(value);
        if self.plan.logarithmic[state] { 0.0 } else { value }
    }

    /// A population that starts at zero stays there, whatever its growth rate would be.
    pub fn is_still(&self, state: usize) -> bool {
        self.held[state].get() || self.plan.logarithmic[state] && self.bases[state].get() == 0.0
    }

    pub fn enter_stretch(&self, start: f64, end: f64) {
        self.stretch.set((start.min(end), start.max(end)));
        self.slopes.borrow_mut().latch(0.5 * start + 0.5 * end);
    }

    pub fn within_stretch(&self, time: f64) -> f64 {
        let (low, high) = self.stretch.get();
        if time < low {
            low
        } else if time > high {
            high
        } else {
            time
        }
    }

    fn sliding_slopes(&self, time: f64, state: &[f64], slopes: &mut [f64]) {
        let mixture = self.slide.borrow_mut().as_mut().and_then(|slide| slide.mixture(time, state));
        for (i, slope) in slopes.iter_mut().enumerate() {
            let rate = mixture.as_ref().map_or(f64::NAN, |mixture| mixture.rates[i]);
            *slope = if self.plan.logarithmic[i] && rate != 0.0 { rate / state[i] } else { rate };
        }
    }

    /// A step must overshoot a bound to find it, and the equations may be undefined out there.
    #[cold]
    fn mend(&self, time: f64, tape: &mut Evaluator<f64>, slopes: &mut [f64]) {
        let mut on_a_bound = Vec::new();
        for &Bound { state, level, outward } in self.bounds.borrow().iter() {
            if outward * (tape.state()[state] - level) >= 0.0 {
                tape.state()[state] = level;
                on_a_bound.push(state);
            }
        }
        for (i, value) in tape.run(time).enumerate() {
            if !slopes[i].is_finite() && !self.is_sliding() {
                slopes[i] = if on_a_bound.contains(&i) && !value.is_finite() { 0.0 } else { value };
            }
        }
        let undefined = slopes.iter().rposition(|slope| !slope.is_finite());
        if undefined.is_some() && tape.state().iter().all(|value| value.is_finite()) {
            self.undefined.set(undefined);
        }
    }

    /// One column after another. It only steers Radau's iteration, so a gap in it costs steps and not accuracy.
    pub fn jacobian(&self, time: f64, coordinates: &[f64], entries: &mut [f64]) {
        let n = coordinates.len();
        if self.is_sliding() {
            self.differences(time, coordinates, entries);
        } else {
            let mut state = self.state.borrow_mut();
            self.decode(coordinates, &mut state);
            let create =
                || RefCell::new(self.plan.jacobian(self.system.model).evaluator(&self.system.parameters));
            let mut jacobian = self.jacobian.get_or_init(create).borrow_mut();
            for (index, &entry) in jacobian.at(self.within_stretch(time), &state).iter().enumerate() {
                entries[index] =
                    if self.plan.logarithmic[index / n] { entry * state[index / n] } else { entry };
            }
        }
        for (index, entry) in entries.iter_mut().enumerate() {
            if !entry.is_finite() || self.is_still(index % n) || index / n >= self.own_states() {
                *entry = 0.0;
            }
        }
    }

    fn differences(&self, time: f64, coordinates: &[f64], entries: &mut [f64]) {
        let mut here = coordinates.to_vec();
        self.derivative(time, coordinates, &mut here);
        for (j, column) in entries.chunks_exact_mut(coordinates.len()).enumerate() {
            let step = 1e-7 * if self.plan.logarithmic[j] { 1.0 } else { coordinates[j].abs().max(1e-6) };
            let mut moved = coordinates.to_vec();
            moved[j] += step;
            self.derivative(time, &moved, column);
            column.iter_mut().zip(&here).for_each(|(entry, here)| *entry = (*entry - here) / step);
        }
    }
}

impl FirstOrderSystem for VectorField<'_> {
    fn derivative(&self, time: f64, coordinates: &[f64], slopes: &mut [f64]) {
        let time = self.within_stretch(time);
        let mut tape = self.slopes.borrow_mut();
        self.decode(coordinates, tape.state());
        let mut is_defined = true;
        if self.is_plain {
            for (slope, value) in slopes.iter_mut().zip(tape.run(time)) {
                *slope = value;
                is_defined &= value.is_finite();
            }
        } else {
            for (i, (slope, value)) in slopes.iter_mut().zip(tape.run(time)).enumerate() {
                *slope = if self.is_still(i) { 0.0 } else { value };
                is_defined &= slope.is_finite();
            }
        }
        if self.is_sliding() {
            self.sliding_slopes(time, tape.state(), slopes);
        }
        if !is_defined {
            self.mend(time, &mut tape, slopes);
        }
    }
}
