//! One steady state, and Pontryagin's conditions there.

use nalgebra::{DMatrix, DVector};

use crate::economics::SteadyState;
use crate::economics::local::{Local, Objective, Sensitivities};
use crate::stability::{Stability, eigenvalues};
use crate::{Clock, linear};

/// A steady state is known to about this share of each coordinate.
const BLUR: f64 = 1e-10;

#[derive(Clone)]
pub(super) struct Rest {
    pub local: Local,
    pub stability: Stability,
}

/// One more unit of catch, taken from a steady state once.
#[derive(Clone, Debug)]
pub struct Margin {
    pub steady: SteadyState,
    /// The rent that it brings at once.
    pub landed: f64,
    /// The later rents that it would have brought, discounted, with the control held constant.
    pub left: f64,
    /// What forgoing it adds to each variable.
    pub spared: Vec<f64>,
}

impl Rest {
    /// Newton's method from a guess, with one coordinate `pinned`. The control is the last coordinate.
    pub fn settle(slopes: &Sensitivities, mut point: Vec<f64>, pinned: usize) -> Option<Local> {
        const MOST_STEPS: usize = 12;
        let n = point.len() - 1;
        let free = |column: usize| column + usize::from(column >= pinned);
        for _ in 0..MOST_STEPS {
            let local = slopes.at(point[..n].to_vec(), point[n]);
            let rates = DVector::from_fn(n, |i, _| local.table[(i, n + 1)]);
            if rates.iter().all(|&rate| rate == 0.0) {
                return Some(local);
            }
            // Just where a population is lost, its row is all zeros.
            let is_absent = |i: usize| i != pinned && point[i] == 0.0 && rates[i] == 0.0;
            let slope = |i, j| if is_absent(i) { f64::from(i == free(j)) } else { local.table[(i, free(j))] };
            let step = linear::solve(DMatrix::from_fn(n, n, slope), &rates)?;
            let mut is_settled = true;
            for (column, change) in step.iter().enumerate() {
                let value = &mut point[free(column)];
                // An absent population stays exactly absent.
                if *value != 0.0 {
                    is_settled &= change.abs() <= 1e-8 * value.abs();
                    *value -= change;
                }
            }
            if is_settled {
                return Some(slopes.at(point[..n].to_vec(), point[n]));
            }
        }
        None
    }

    /// The variables, and then the control.
    pub fn point(&self) -> Vec<f64> {
        [&self.local.state[..], &[self.local.effort]].concat()
    }

    fn size(&self) -> usize {
        self.local.state.len()
    }

    /// The sum of the sizes of a row's terms, roughly.
    fn bulk(&self, row: usize) -> f64 {
        let terms =
            self.point().into_iter().enumerate().map(|(j, value)| (self.local.table[(row, j)] * value).abs());
        terms.filter(|term| term.is_finite()).sum()
    }

    /// What is left when its terms cancel is rounding, and so zero.
    pub fn value(&self, objective: Objective) -> f64 {
        let value = self.local.value(objective);
        if value.abs() <= BLUR * self.bulk(self.size() + objective as usize) { 0.0 } else { value }
    }

    pub fn catch(&self) -> f64 {
        self.value(Objective::Catch)
    }

    pub fn rent(&self) -> f64 {
        self.value(Objective::Rent)
    }

    pub fn steady(&self) -> SteadyState {
        SteadyState { catch: self.catch(), rent: self.rent(), ..self.local.steady() }
    }

    /// False beyond a fold, where no constant control could hold it.
    pub fn could_attract(&self) -> bool {
        self.stability != Stability::Unstable || self.local.could_attract()
    }

    /// On a threshold, the rates only cancel on average.
    pub fn is_still(&self) -> bool {
        let n = self.size();
        (0..n)
            .all(|i| self.local.table[(i, n + 1)].abs() <= 1e-3 * self.bulk(i) || self.local.state[i] == 0.0)
    }

    /// Whether it lacks a population that would grow if a few arrived.
    pub fn is_invaded(&self, clock: Clock) -> bool {
        let Local { state, table, .. } = &self.local;
        let n = self.size();
        let is_fed = |i: usize| (0..=n).any(|j| state.get(j) != Some(&0.0) && table[(i, j)] != 0.0);
        let absent = Vec::from_iter((0..n).filter(|&i| state[i] == 0.0 && !is_fed(i)));
        if absent.is_empty() || self.stability != Stability::Unstable {
            return false;
        }
        let step = |i: usize, j: usize| f64::from(clock == Clock::Map && i == j);
        let block =
            DMatrix::from_fn(absent.len(), absent.len(), |i, j| table[(absent[i], absent[j])] + step(i, j));
        eigenvalues(&block).is_some_and(|values| values.into_iter().any(|value| clock.growth(value) > 0.0))
    }

    /// The determinant of the rates' slopes, less `discount`, with `row` beneath: its sign, and its logarithm.
    pub fn bordered(&self, discount: f64, row: &dyn Fn(usize) -> f64) -> (f64, f64) {
        let n = self.size();
        let entry = |i: usize, j: usize| discount * f64::from(i == j) - self.local.table[(i, j)];
        linear::determinant(DMatrix::from_fn(n + 1, n + 1, |i, j| if i < n { entry(i, j) } else { row(j) }))
    }

    /// The switching function times det(δI − J), which takes out its poles. With no discount, it has the sign of the
    /// objective's slope along a [`Stretch`](super::stretch::Stretch).
    pub fn incentive(&self, objective: Objective, discount: f64) -> f64 {
        let n = self.size();
        let (sign, logarithm) = self.bordered(discount, &|j| self.local.table[(n + objective as usize, j)]);
        let is_defined = self.local.table.iter().take((n + 1) * (n + 2)).all(|slope| !slope.is_nan());
        // A product of a hundred slopes may pass the range of a float, and its root has the same zeros.
        match logarithm {
            _ if !is_defined => f64::NAN,
            f64::NEG_INFINITY => 0.0,
            _ => sign * (logarithm / n.div_ceil(3) as f64).exp(),
        }
    }

    /// The costates where the control is free, so that the switching function is zero. That condition also fixes them
    /// where the adjoint equations alone do not, as under a quota at a fixed price.
    pub fn costates(&self, discount: f64) -> Option<Vec<f64>> {
        let Local { state, table, .. } = &self.local;
        let n = self.size();
        let generic = linear::generic(n);
        let entry = |i: usize, j: usize| match (i < n, j < n) {
            (true, true) => discount * f64::from(i == j) - table[(j, i)],
            (true, false) if state[i] != 0.0 => generic[i] / state[i],
            (false, true) => -table[(j, n)],
            _ => 0.0,
        };
        let gains = DVector::from_fn(n + 1, |i, _| table[(n + 1, i)]);
        Some(linear::solve(DMatrix::from_fn(n + 1, n + 1, entry), &gains)?.as_slice()[..n].to_vec())
    }

    pub fn margin(&self, discount: f64) -> Option<Margin> {
        let table = &self.local.table;
        let n = self.size();
        let extra_catch = Some(table[(n, n)]).filter(|extra| extra.is_normal())?;
        let (costates, _) = self.local.pontryagin(Objective::Rent, discount)?;
        let spared = Vec::from_iter((0..n).map(|i| -table[(i, n)] / extra_catch));
        let left = costates.iter().zip(&spared).map(|(price, amount)| price * amount).sum();
        Some(Margin { steady: self.steady(), landed: table[(n + 1, n)] / extra_catch, left, spared })
    }
}
