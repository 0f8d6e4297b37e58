//! Pontryagin's steady state for several efforts at once, any of which may be idle or at its limit.

use nalgebra::{DMatrix, DVector};

use crate::Arrange;
use crate::expression::{Evaluator, Tape};
use crate::{InputError, System};

const MOST_FLEETS: usize = 4;

/// One effort: a parameter that may run from zero to `limit`, which may be infinite.
#[derive(Clone, Copy, Debug)]
pub struct Fleet<'a> {
    pub effort: &'a str,
    pub limit: f64,
}

#[derive(Clone, Debug)]
pub struct Allocation {
    pub state: Vec<f64>,
    pub efforts: Vec<f64>,
    pub rent: f64,
    pub shadow_prices: Vec<f64>,
    /// ∂H/∂E for each fleet: zero, unless the fleet is idle (negative) or at its limit (positive).
    pub switching: Vec<f64>,
}

pub struct Fleets {
    tape: Tape,
    efforts: Vec<(usize, f64)>,
}

/// For each fleet, the bound that it is held at, or `None` if it is free.
type Corner = Vec<Option<f64>>;

impl Fleets {
    pub fn new(system: &System, fleets: &[Fleet], rent: &str) -> Result<Self, InputError> {
        system.require_autonomous()?;
        if !(1..=MOST_FLEETS).contains(&fleets.len()) {
            return Err(InputError(format!("There must be from 1 to {MOST_FLEETS} efforts.")));
        }
        let indices =
            fleets.iter().map(|fleet| system.parameter_index(fleet.effort)).collect::<Result<Vec<_>, _>>()?;
        let tape = system.sensitivity_tape(&[rent], &indices)?;
        Ok(Self { tape, efforts: indices.into_iter().zip(fleets.iter().map(|fleet| fleet.limit)).collect() })
    }

    /// A positive steady state that meets the Kuhn–Tucker conditions; of several, the one with most fleets
    /// free. `system` gives the parameters of the same model, and its start is the first guess.
    pub fn optimum(&self, system: &System, discount: f64) -> Option<Allocation> {
        let mut solver =
            Solver { fleets: self, evaluator: self.tape.evaluator(&system.parameters), discount };
        let mut guesses = vec![system.initial.clone()];
        for (index, factor) in (0..system.dimension()).flat_map(|index| [(index, 2.0), (index, 0.5)]) {
            guesses.push(system.initial.clone());
            guesses.last_mut()?[index] *= factor;
        }
        let corners = self.corners();
        let mut near_misses = Vec::new();
        for corner in &corners {
            match guesses.iter().find_map(|guess| solver.solve(corner, guess, None)) {
                Some(found) if self.allows(corner, &found) => return Some(found),
                found => near_misses.extend(found),
            }
        }
        // A fleet that barely works is close to the corner where it is idle, and hard to find from elsewhere.
        for factor in [1.0, 4.0, 0.25] {
            for (corner, miss) in
                corners.iter().flat_map(|corner| near_misses.iter().map(move |miss| (corner, miss)))
            {
                let efforts: Vec<f64> = miss.efforts.iter().map(|effort| factor * effort.abs()).collect();
                let found = solver.solve(corner, &miss.state, Some(&efforts));
                if found.as_ref().is_some_and(|found| self.allows(corner, found)) {
                    return found;
                }
            }
        }
        None
    }

    fn corners(&self) -> Vec<Corner> {
        let mut corners = vec![Corner::new()];
        for &(_, limit) in &self.efforts {
            let places =
                [None, Some(0.0), Some(limit)].into_iter().filter(|place| *place != Some(f64::INFINITY));
            corners = places
                .flat_map(|place| corners.iter().map(move |corner| [&corner[..], &[place]].concat()))
                .collect();
        }
        corners.arrange_by(|corner| corner.iter().flatten().count() as f64);
        corners
    }

    fn allows(&self, corner: &Corner, found: &Allocation) -> bool {
        corner.iter().enumerate().all(|(k, place)| match place {
            None => (0.0..=self.efforts[k].1).contains(&found.efforts[k]),
            Some(0.0) => found.switching[k] <= 0.0,
            Some(_) => found.switching[k] >= 0.0,
        })
    }
}

struct Solver<'a> {
    fleets: &'a Fleets,
    evaluator: Evaluator<'a, f64>,
    discount: f64,
}

impl Solver<'_> {
    /// Rows: the rates and the rent. Columns: the derivative by each state and each effort, then the value.
    fn table(&mut self, state: &[f64], efforts: &[f64]) -> DMatrix<f64> {
        for (&(index, _), &effort) in self.fleets.efforts.iter().zip(efforts) {
            self.evaluator.set_parameter(index, effort);
        }
        DMatrix::from_column_slice(
            state.len() + 1,
            state.len() + efforts.len() + 1,
            self.evaluator.at_state(state),
        )
    }

    /// The allocation at `point`, which is the states' logarithms and then the efforts; and the conditions
    /// that it leaves unmet.
    fn at(&mut self, corner: &Corner, point: &[f64]) -> Option<(Allocation, DVector<f64>)> {
        let (logarithms, efforts) = point.split_at(point.len() - corner.len());
        let n = logarithms.len();
        let state = logarithms.iter().map(|value| value.exp()).collect::<Vec<f64>>();
        let table = self.table(&state, efforts);
        let adjoint = DMatrix::from_fn(n, n, |i, j| self.discount * f64::from(i == j) - table[(j, i)]);
        let prices = adjoint.lu().solve(&DVector::from_fn(n, |i, _| table[(n, i)]))?;
        let switching: Vec<f64> = (n..point.len())
            .map(|k| table[(n, k)] + (0..n).map(|i| prices[i] * table[(i, k)]).sum::<f64>())
            .collect();
        let unmet = DVector::from_fn(point.len(), |i, _| match i.checked_sub(n) {
            None => table[(i, point.len())] / state[i],
            Some(k) => corner[k].map_or(switching[k], |bound| efforts[k] - bound),
        });
        let rent = table[(n, point.len())];
        let shadow_prices = prices.as_slice().to_vec();
        Some((Allocation { state, efforts: efforts.to_vec(), rent, shadow_prices, switching }, unmet))
    }

    /// Damped Newton. The second derivatives are differences, which slows the last steps and not the answer.
    fn solve(&mut self, corner: &Corner, guess: &[f64], efforts: Option<&[f64]>) -> Option<Allocation> {
        let n = guess.len();
        let table = self.table(guess, &vec![0.0; corner.len()]);
        // The effort that would be a serious matter for some stock.
        let telling = |k: usize| {
            (0..n).map(|i| (table[(i, i)] * guess[i] / table[(i, n + k)]).abs()).fold(f64::INFINITY, f64::min)
        };
        let scale = |i: usize| if i < n || corner[i - n].is_some() { 1.0 } else { telling(i - n) };
        let scales: Vec<f64> = (0..n + corner.len()).map(scale).collect();
        let efforts = (0..corner.len())
            .map(|k| corner[k].unwrap_or(efforts.map_or(0.3 * scales[n + k], |efforts| efforts[k])));
        let mut point: Vec<f64> = guess.iter().map(|value| value.ln()).chain(efforts).collect();
        for _ in 0..40 {
            let (_, unmet) = self.at(corner, &point)?;
            let mut slopes = DMatrix::zeros(point.len(), point.len());
            for column in 0..point.len() {
                let mut moved = point.clone();
                moved[column] += 1e-7 * scales[column];
                let (_, changed) = self.at(corner, &moved)?;
                (0..point.len()).for_each(|row| slopes[(row, column)] = (unmet[row] - changed[row]) / 1e-7);
            }
            let step = slopes.lu().solve(&unmet).filter(|step| step.iter().all(|part| part.is_finite()))?;
            let size = step.iter().fold(0.0, |size: f64, part| size.max(part.abs()));
            (0..point.len()).for_each(|i| point[i] += step[i] * scales[i] * (0.5 / size).min(1.0));
            if size < 1e-10 {
                corner.iter().enumerate().for_each(|(k, place)| point[n + k] = place.unwrap_or(point[n + k]));
                return Some(self.at(corner, &point)?.0);
            }
        }
        None
    }
}
