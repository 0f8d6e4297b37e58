//! The stiff method: Radau IIA of order 9.
//!
//! A step is judged by how far its polynomial misses the equations between the nodes. That bounds the values
//! that are read from inside a step, and also exposes an iteration that only seemed to converge.

mod factors;
mod tableau;

use ivp::dense::StepInterpolant;
use ivp::ivp::FirstOrderSystem;
use ivp::solout::{ControlFlag, SolOut};
use ivp::status::Status;

use super::field::VectorField;
use super::recorder::Recorder;
use crate::linear::Eigenvalue as Complex;
use factors::Factors;
use tableau::{EIGENPAIRS, NODES, POWERS, SLOPES, STAGES};

/// Shares of a step at which a polynomial through the nodes strays most.
const PROBES: [f64; 2] = [0.44, 0.73];
const MOST_ITERATIONS: usize = 9;
/// Rounding spoils any finer estimate of the error.
const FINEST: f64 = 1e-13;
/// After this much linear algebra, the run looks at its budget.
const WORK_PER_REVIEW: f64 = 2e8;

pub(super) struct Radau<'a> {
    field: &'a VectorField<'a>,
    relative: f64,
    absolute: Vec<f64>,
    time: f64,
    state: Vec<f64>,
    jacobian: Vec<f64>,
    factors: Vec<Factors>,
    /// For each variable, its change by each node.
    increments: Vec<[f64; STAGES]>,
    /// For each variable, its value at the start of the step and the coefficients of the powers of θ.
    polynomial: Vec<f64>,
    residuals: Vec<[f64; STAGES]>,
    point: Vec<f64>,
    slopes: Vec<f64>,
    vector: Vec<Complex>,
}

fn dot(a: &[f64; STAGES], b: &[f64; STAGES]) -> f64 {
    (0..STAGES).map(|j| a[j] * b[j]).sum()
}

/// A polynomial's change from θ = 0.
fn change(polynomial: &[f64], share: f64) -> f64 {
    polynomial[1..].iter().rev().fold(0.0, |sum, coefficient| (sum + coefficient) * share)
}

fn interpolate(time: f64, state: &mut [f64], polynomials: &[f64], start: f64, length: f64) {
    for (value, polynomial) in state.iter_mut().zip(polynomials.chunks_exact(STAGES + 1)) {
        *value = polynomial[0] + change(polynomial, (time - start) / length);
    }
}

impl<'a> Radau<'a> {
    pub fn new(field: &'a VectorField<'a>, recorder: &Recorder, relative: f64, absolute: Vec<f64>) -> Self {
        let n = absolute.len();
        Self {
            field,
            relative: relative.max(FINEST),
            absolute,
            time: recorder.time,
            state: recorder.coordinates.clone(),
            jacobian: vec![0.0; n * n],
            factors: vec![Factors::new(n); EIGENPAIRS.len()],
            increments: vec![[0.0; STAGES]; n],
            polynomial: vec![0.0; n * (STAGES + 1)],
            residuals: vec![[0.0; STAGES]; n],
            point: vec![0.0; n],
            slopes: vec![0.0; n],
            vector: vec![Complex::default(); n],
        }
    }

    /// The operations that have gone into linear algebra.
    pub fn work(&self) -> f64 {
        self.factors.iter().map(|factors| factors.work).sum()
    }

    /// Why it stopped, and how many steps it tried.
    pub fn solve(
        &mut self,
        recorder: &mut Recorder,
        end: f64,
        first_step: f64,
        most: usize,
    ) -> (Status, usize) {
        let mut length = first_step.copysign(end - self.time);
        // The length of the step that `polynomial` describes, if that was accepted.
        let mut previous = None;
        let mut most_growth = 6.0;
        self.field.jacobian(self.time, &self.state, &mut self.jacobian);
        for steps in 1..=most {
            let is_last = (end - self.time).abs() <= 1.01 * length.abs();
            length = if is_last { end } else { self.time + length } - self.time;
            if length.abs() <= 8.0 * f64::EPSILON * self.time.abs() {
                return (Status::StepSizeTooSmall, steps);
            }
            self.predict(previous.take(), length);
            let error = self.converge(length).map(|()| self.error(length));
            let growth = error.map_or(0.4, |error| (0.8 * error.powf(-1.0 / 6.0)).clamp(0.15, most_growth));
            if !error.is_some_and(|error| error <= 1.0) {
                length *= growth;
                most_growth = 1.0;
                continue;
            }
            let start = self.time;
            self.time = if is_last { end } else { start + length };
            self.state.iter_mut().zip(&self.increments).for_each(|(value, by)| *value += by[STAGES - 1]);
            let step = StepInterpolant::new(&self.polynomial, start, length, interpolate);
            if let ControlFlag::Interrupt =
                recorder.solout(start, &mut self.time, &mut self.state, Some(&step))
            {
                return (Status::UserInterrupt, steps);
            }
            if is_last {
                return (Status::Success, steps);
            }
            if self.work() > WORK_PER_REVIEW {
                return (Status::NeedLargerNMax, steps);
            }
            self.field.jacobian(self.time, &self.state, &mut self.jacobian);
            previous = Some(length);
            length *= growth;
            most_growth = (2.0 * most_growth).min(6.0);
        }
        (Status::NeedLargerNMax, most)
    }

    /// Carries the last step's polynomial on, unless so far that it would be wild.
    fn predict(&mut self, previous: Option<f64>, length: f64) {
        let ratio = previous.map(|previous| length / previous).filter(|&ratio| ratio < 2.5);
        for (increments, polynomial) in
            self.increments.iter_mut().zip(self.polynomial.chunks_exact(STAGES + 1))
        {
            let ahead =
                |ratio: f64, node: f64| change(polynomial, 1.0 + node * ratio) - change(polynomial, 1.0);
            *increments = NODES.map(|node| ratio.map_or(0.0, |ratio| ahead(ratio, node)));
        }
        // An earlier value's coordinate is the time.
        self.increments[self.field.own_states()..].fill(NODES.map(|node| node * length));
    }

    fn tolerance(&self, variable: usize) -> f64 {
        let start = self.state[variable];
        let end = start + self.increments[variable][STAGES - 1];
        self.absolute[variable] + self.relative * start.abs().max(end.abs())
    }

    /// The size of `vector`, in tolerances. Infinite if any of it is undefined.
    fn size(&self) -> f64 {
        let sizes = self.vector.iter().enumerate().map(|(i, part)| part.l1_norm() / self.tolerance(i));
        sizes.fold(0.0, |most, size| if size.is_nan() { f64::INFINITY } else { size.max(most) })
    }

    /// Newton's method for the increments, with the Jacobian of the step's start.
    fn converge(&mut self, length: f64) -> Option<()> {
        let close = (200.0 * f64::EPSILON / self.relative).max(0.02);
        for (factors, pair) in self.factors.iter_mut().zip(&EIGENPAIRS) {
            factors.set(pair.value / length, &self.jacobian);
        }
        let mut last_size = f64::INFINITY;
        for iteration in 0..MOST_ITERATIONS {
            let size = self.iterate(length);
            let rate = size / last_size;
            if size < close || iteration > 0 && rate < 0.5 && size * rate < 0.5 * close {
                return Some(());
            }
            if !size.is_finite() || rate > 0.9 {
                break;
            }
            last_size = size;
        }
        None
    }

    /// Returns the size of the correction.
    fn iterate(&mut self, length: f64) -> f64 {
        let n = self.state.len();
        for (stage, node) in NODES.iter().enumerate() {
            (0..n).for_each(|i| self.point[i] = self.state[i] + self.increments[i][stage]);
            self.field.derivative(self.time + node * length, &self.point, &mut self.slopes);
            for i in 0..n {
                self.residuals[i][stage] = self.slopes[i] - dot(&SLOPES[stage], &self.increments[i]) / length;
            }
        }
        let mut size: f64 = 0.0;
        for (index, pair) in EIGENPAIRS.iter().enumerate() {
            for (part, residuals) in self.vector.iter_mut().zip(&self.residuals) {
                *part = (0..STAGES).map(|j| pair.left[j] * residuals[j]).sum();
            }
            self.factors[index].solve(&mut self.vector);
            for (part, increments) in self.vector.iter().zip(&mut self.increments) {
                (0..STAGES).for_each(|j| increments[j] += (pair.right[j] * part).re);
            }
            size = size.max(self.size());
        }
        size
    }

    /// Sets the polynomial, and returns its error in tolerances.
    fn error(&mut self, length: f64) -> f64 {
        for (i, polynomial) in self.polynomial.chunks_exact_mut(STAGES + 1).enumerate() {
            polynomial[0] = self.state[i];
            (0..STAGES).for_each(|power| polynomial[power + 1] = dot(&POWERS[power], &self.increments[i]));
        }
        let mut error: f64 = 0.0;
        for share in PROBES {
            interpolate(share, &mut self.point, &self.polynomial, 0.0, 1.0);
            self.field.derivative(self.time + share * length, &self.point, &mut self.slopes);
            for (i, polynomial) in self.polynomial.chunks_exact(STAGES + 1).enumerate() {
                let slope =
                    (1..=STAGES).rev().fold(0.0, |sum, power| sum * share + power as f64 * polynomial[power]);
                self.vector[i] = (self.slopes[i] - slope / length).into();
            }
            // This turns a miss in the slope into one in the value, for slow and fast variables alike.
            self.factors[0].solve(&mut self.vector);
            error = error.max(self.size());
        }
        error
    }
}
