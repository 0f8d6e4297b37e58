//! Local work on one root: converging to it, bounding its error, and telling it from its neighbours.

use bionomic_decimal::read_decimal;
use nalgebra::{DMatrix, DVector};

use super::subdivision::SMALLEST_SHARE;
use super::{Region, Root};
use crate::System;
use crate::expression::{Evaluator, Interval, Scalar};
use crate::linear::{determinant, solve};

pub(super) struct Newton<'a> {
    pub whole: &'a Region,
    /// Operations in one iteration, for budgets.
    pub cost: usize,
    rates: Evaluator<'a, f64>,
    slopes: Evaluator<'a, f64>,
    bounds: Evaluator<'a, Interval>,
}

impl<'a> Newton<'a> {
    pub fn new(system: &'a System, whole: &'a Region) -> Self {
        let rates = system.model.rate_tape();
        let slopes = system.model.jacobian_tape();
        Self {
            whole,
            cost: rates.cost() + slopes.cost() + whole.len().pow(3),
            rates: rates.evaluator(&system.parameters),
            slopes: slopes.evaluator(&system.parameters),
            bounds: rates.evaluator(&system.parameters),
        }
    }

    fn jacobian(&mut self, state: &[f64]) -> DMatrix<f64> {
        DMatrix::from_column_slice(state.len(), state.len(), self.slopes.at_state(state))
    }

    /// The least distance worth telling apart along an axis, near `value`.
    pub fn resolution(&self, axis: usize, value: f64) -> f64 {
        (SMALLEST_SHARE * self.whole[axis].width()).max(64.0 * f64::EPSILON * value.abs())
    }

    /// Whether every rate is defined and zero at `state`, to within rounding and `margin` resolutions.
    pub fn vanishes_at(&mut self, state: &[f64], margin: f64) -> bool {
        let around = |(axis, &x): (usize, &f64)| Interval::around(x, margin * self.resolution(axis, x));
        let near: Region = state.iter().enumerate().map(around).collect();
        let defined = self.rates.at_state(state).iter().all(|rate| rate.is_finite());
        let exactly = self.rates.at_state(state).iter().all(|&rate| rate == 0.0);
        exactly
            || defined && self.bounds.at_state(&near).iter().all(|rate| rate.regular && rate.contains(0.0))
    }

    pub fn is_inside(&self, root: &Root) -> bool {
        let mut ranges = self.whole.iter().zip(root.state.iter().zip(&root.radius));
        ranges.all(|(range, (&x, &radius))| range.low - radius <= x && x <= range.high + radius)
    }

    pub fn is_smooth_on(&mut self, region: &Region) -> bool {
        let wider: Region =
            region.iter().map(|range| Interval::around(range.middle(), range.width())).collect();
        self.bounds.at_state(&wider).iter().all(|rate| rate.regular)
    }

    /// Whether the Jacobian stays clear of singular within `blur` of the root.
    pub fn is_well_conditioned(&mut self, root: &Root, blur: &[f64]) -> bool {
        let moved: Vec<f64> = root.state.iter().zip(blur).map(|(x, blur)| x + blur).collect();
        let [there, here] = [&moved, &root.state].map(|state| determinant(self.jacobian(state)));
        there.0 == here.0
            && (there.1 - here.1).abs() < 0.1
            && root.radius.iter().zip(blur).all(|(radius, blur)| radius < blur)
    }

    /// Iterates from `start`, and returns the root if it gets to one.
    pub fn converge(&mut self, start: &[f64], shortest_steps: bool) -> Option<Vec<f64>> {
        const MOST_STEPS: usize = 80;
        let mut state = start.to_vec();
        for _ in 0..MOST_STEPS {
            let rates = DVector::from_column_slice(self.rates.at_state(&state));
            if rates.iter().all(|&rate| rate == 0.0) {
                break;
            }
            let jacobian = self.jacobian(&state);
            let plain = if shortest_steps { None } else { solve(jacobian.clone(), &rates) };
            let step = plain.or_else(|| self.shortest_step(jacobian, rates))?;
            let in_boxes = (0..state.len()).map(|i| step[i].abs() / self.whole[i].width()).sum::<f64>();
            if !in_boxes.is_finite() {
                return None;
            }
            (0..state.len()).for_each(|i| state[i] -= step[i] / in_boxes.max(1.0));
            if (0..state.len()).all(|i| step[i].abs() <= 1e-3 * self.resolution(i, 100.0 * state[i])) {
                break;
            }
        }
        self.vanishes_at(&state, 1.0).then_some(state)
    }

    /// A Levenberg–Marquardt step in units of the box: where roots form a curve, it heads for the nearest.
    fn shortest_step(&self, mut jacobian: DMatrix<f64>, mut rates: DVector<f64>) -> Option<DVector<f64>> {
        /// In operations. Each step multiplies two full matrices.
        const DEAREST: usize = 500_000;
        let n = rates.len();
        if n.pow(3) > DEAREST {
            return None;
        }
        for i in 0..n {
            (0..n).for_each(|j| jacobian[(i, j)] *= self.whole[j].width());
            let size = jacobian.row(i).amax().max(f64::MIN_POSITIVE);
            (0..n).for_each(|j| jacobian[(i, j)] /= size);
            rates[i] /= size;
        }
        let damping = 1e-13 + 1e-3 * rates.amax().min(1.0);
        let dot = |i: usize, j: usize| (0..n).map(|k| jacobian[(k, i)] * jacobian[(k, j)]).sum::<f64>();
        let normal = DMatrix::from_fn(n, n, |i, j| dot(i, j) + damping * f64::from(i == j));
        let gradient = DVector::from_fn(n, |i, _| (0..n).map(|k| jacobian[(k, i)] * rates[k]).sum::<f64>());
        let step = normal.lu().solve(&gradient)?;
        Some(DVector::from_fn(n, |i, _| step[i] * self.whole[i].width()))
    }

    /// Converges to a root at which the Jacobian is regular, and bounds its error to first order.
    pub fn simple_root(&mut self, start: &[f64]) -> Option<Root> {
        let state = self.converge(start, false)?;
        let inverse = self.jacobian(&state).try_inverse()?;
        let exact: Region = state.iter().map(|&x| Interval::exact(x)).collect();
        let residual = self.bounds.at_state(&exact);
        let error =
            |i: usize| (0..state.len()).map(|k| inverse[(i, k)].abs() * residual[k].magnitude()).sum::<f64>();
        let radius: Vec<f64> =
            (0..state.len()).map(|i| 2.0 * error(i) + f64::EPSILON * state[i].abs()).collect();
        let state = state.iter().zip(&radius).map(|(&x, &radius)| simplest(x, radius)).collect();
        radius.iter().all(|radius| radius.is_finite()).then_some(Root { state, radius, isolated: true })
    }

    /// Describes a root that has not been proved simple, and is only known to within `radius`.
    pub fn doubtful_root(&mut self, state: Vec<f64>, radius: Vec<f64>) -> Root {
        let rounded: Vec<f64> = state.iter().zip(&radius).map(|(&x, &radius)| simplest(x, radius)).collect();
        let state = if self.vanishes_at(&rounded, 0.0) { rounded } else { state };
        Root { isolated: !self.lies_on_a_continuum(&state), state, radius }
    }

    /// Steps off the root, both near and far, and sees whether the nearest root is another one each time.
    fn lies_on_a_continuum(&mut self, root: &[f64]) -> bool {
        let whole = self.whole;
        let mut slides = |axis: usize, share: f64| {
            let mut start = root.to_vec();
            start[axis] += share * whole[axis].width();
            self.converge(&start, true).is_some_and(|other| {
                let distance = (0..root.len())
                    .map(|i| (other[i] - root[i]).abs() / whole[i].width())
                    .fold(0.0, f64::max);
                (0.1 * share.abs()..3.0 * share.abs()).contains(&distance) && self.vanishes_at(&other, 1.0)
            })
        };
        (0..root.len().min(12)).any(|axis| {
            [1.0, -1.0]
                .iter()
                .any(|side| [1e-2, 1.3e-3, 1.7e-4].iter().all(|share| slides(axis, side * share)))
        })
    }

    /// Adds a root unless it is one already there. One point stands for all that are not isolated.
    pub fn add_if_new(&self, roots: &mut Vec<Root>, root: Root) {
        let same = |other: &Root| {
            let close = |i: usize| (root.state[i] - other.state[i]).abs() <= root.radius[i] + other.radius[i];
            !(root.isolated || other.isolated) || (0..root.state.len()).all(close)
        };
        if self.is_inside(&root) && !roots.iter().any(same) {
            roots.push(root);
        }
    }
}

/// The shortest decimal within `radius` of `value`, so that a root at 0 or 0.5 is reported as just that.
pub(super) fn simplest(value: f64, radius: f64) -> f64 {
    if value.abs() <= radius {
        return 0.0;
    }
    let rounded = |digits: usize| read_decimal(&format!("{value:.digits$e}"));
    (0..12).filter_map(rounded).find(|short| (short - value).abs() <= radius).unwrap_or(value)
}
