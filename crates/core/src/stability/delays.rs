//! The roots of a delayed model's characteristic equation at an equilibrium.
//!
//! A map's are the eigenvalues of a larger matrix. A flow has endlessly many. Its past is sampled at Chebyshev's
//! points, which gives the rightmost ones to rounding (Breda, Maset and Vermiglio, 2005).

use std::f64::consts::PI;

use super::{Eigenvalue, EquilibriumKind, Linearisation, Matrix, Stability, eigenvalues, sort};
use crate::{Clock, System};

/// Of the matrix, beyond the model's own variables.
const MOST_POINTS: usize = 240;
const LEAST_POINTS: usize = 18;
/// Along a branch, a root that grows on so coarse a grid settles the verdict.
const POINTS_AT_A_GLANCE: usize = 48;

pub(crate) struct Spectrum {
    /// The fastest growing first.
    pub roots: Vec<Eigenvalue>,
    /// No growing root can have been missed.
    pub is_whole: bool,
    doubt: f64,
    /// Of the matrix that they came from.
    pub size: usize,
}

/// One lag's part in the rates.
struct Term {
    state: usize,
    lag: f64,
    slopes: Vec<f64>,
}

impl Spectrum {
    pub fn at(system: &System, state: &[f64]) -> Option<Self> {
        Self::within(system, state, &system.lags().ok()?, MOST_POINTS)
    }

    /// A branch is followed a step past its range, where a flow's lag may dip below zero.
    pub fn along_a_branch(system: &System, state: &[f64]) -> Option<Self> {
        if system.model.clock() == Clock::Map {
            return Self::at(system, state);
        }
        let lengths = Vec::from_iter(system.lag_values().into_iter().map(|length| length.max(0.0)));
        lengths.iter().all(|length| length.is_finite()).then_some(())?;
        let glance = Self::within(system, state, &lengths, POINTS_AT_A_GLANCE);
        match glance.filter(|found| found.is_whole || found.is_growing()) {
            None => Self::within(system, state, &lengths, MOST_POINTS),
            settled => settled,
        }
    }

    pub fn is_growing(&self) -> bool {
        self.roots.first().is_some_and(|root| root.re > 0.05 * root.im.abs())
    }

    fn within(system: &System, state: &[f64], lengths: &[f64], most_points: usize) -> Option<Self> {
        let n = state.len();
        let whole = system.recalling_at(state)?;
        let slopes = whole.jacobian(whole.initial());
        let mut present = Matrix::from_fn(n, n, |i, j| slopes[(i, j)]);
        let mut terms = Vec::new();
        for (index, (lag, &length)) in system.model.lags().iter().zip(lengths).enumerate() {
            let slopes = Vec::from_iter((0..n).map(|row| slopes[(row, n + index)]));
            if length == 0.0 {
                (0..n).for_each(|row| present[(row, lag.state)] += slopes[row]);
            } else if system.model.clock() == Clock::Map || slopes.iter().any(|&slope| slope != 0.0) {
                terms.push(Term { state: lag.state, lag: length, slopes });
            }
        }
        if system.model.clock() == Clock::Flow {
            return Self::of_a_flow(&present, &terms, most_points);
        }
        let (places, chain) = system.chains(lengths).ok().filter(|found| found.1.len() <= 2 * MOST_POINTS)?;
        let mut matrix = widened(&present, chain.len());
        chain.iter().enumerate().for_each(|(link, &(_, before))| matrix[(n + link, before)] = 1.0);
        for (term, &place) in terms.iter().zip(places.iter().filter(|&&place| place >= n)) {
            (0..n).for_each(|row| matrix[(row, place)] += term.slopes[row]);
        }
        let mut roots = eigenvalues(&matrix)?;
        sort(&mut roots, Clock::Map);
        Some(Self { roots, is_whole: true, doubt: 1e-11, size: matrix.nrows() })
    }

    fn of_a_flow(present: &Matrix, terms: &[Term], most_points: usize) -> Option<Self> {
        let n = present.nrows();
        // A growing root is no larger than the greatest eigenvalue of the slopes' sizes. A variable's own decay cannot help it.
        let sizes = |keeps_decay: bool| {
            let size = |i: usize, j: usize| match present[(i, j)] {
                own if i == j => {
                    if keeps_decay {
                        own
                    } else {
                        own.max(0.0)
                    }
                }
                other => other.abs(),
            };
            let mut sizes = Matrix::from_fn(n, n, size);
            terms
                .iter()
                .for_each(|term| (0..n).for_each(|row| sizes[(row, term.state)] += term.slopes[row].abs()));
            Some(eigenvalues(&sizes)?[0].re)
        };
        let reach = sizes(false)?;
        let mut pasts: Vec<(usize, f64)> = Vec::new();
        for term in terms {
            match pasts.iter_mut().find(|past| past.0 == term.state) {
                Some(past) => past.1 = past.1.max(term.lag),
                None => pasts.push((term.state, term.lag)),
            }
        }
        let longest = pasts.iter().map(|past| past.1).fold(0.0, f64::max);
        let wanted = LEAST_POINTS.saturating_add((1.2 * reach * longest) as usize);
        let points = wanted.min((MOST_POINTS / pasts.len().max(1)).clamp(6, most_points));
        if pasts.len() * points > 3 * MOST_POINTS {
            return Some(Self { roots: Vec::new(), is_whole: false, doubt: 0.0, size: 0 });
        }
        let mut matrix = widened(present, pasts.len() * points);
        for (index, &(state, length)) in pasts.iter().enumerate() {
            let column = |node: usize| if node == 0 { state } else { n + index * points + node - 1 };
            let grid = Grid::new(points, length);
            for row in 1..=points {
                (0..=points).for_each(|node| matrix[(column(row), column(node))] = grid.slope(row, node));
            }
            for term in terms.iter().filter(|term| term.state == state) {
                for (node, weight) in grid.weights_at(-term.lag).into_iter().enumerate() {
                    (0..n).for_each(|row| matrix[(row, column(node))] += weight * term.slopes[row]);
                }
            }
        }
        let mut roots = eigenvalues(&matrix)?;
        // The rest are the grid's own, or too fine for it.
        let is_resolved = |root: &Eigenvalue| root.re.hypot(root.im) * longest <= 0.85 * points as f64;
        if roots.iter().any(is_resolved) {
            roots.retain(is_resolved);
        }
        let is_whole = points == wanted || reach * longest < 0.3 * points as f64 || sizes(true)? < 0.0;
        let pace = (0..n).map(|i| present[(i, i)].abs()).fold(reach, f64::max);
        let rounding = if terms.is_empty() { 0.0 } else { 1e-14 * (points * points) as f64 / longest };
        Some(Self { roots, is_whole, doubt: 1e-12 * pace + rounding, size: matrix.nrows() })
    }

    /// With only the leading roots of a flow.
    pub fn verdict(mut self, clock: Clock, variables: usize) -> Linearisation {
        if clock == Clock::Flow {
            let growing = self.roots.iter().filter(|root| root.re >= 0.0).count();
            let count = variables.max(6).max(growing + 2);
            let splits_a_pair = self.roots.get(count - 1).is_some_and(|last| last.im > 0.0);
            self.roots.truncate(count + usize::from(splits_a_pair));
        }
        let doubts = vec![self.doubt; self.roots.len()];
        let linear = Linearisation::from_eigenvalues(self.roots, &doubts, clock);
        match self.is_whole || linear.stability == Stability::Unstable {
            true => linear,
            false => {
                Linearisation { stability: Stability::Undecided, kind: EquilibriumKind::Unresolved, ..linear }
            }
        }
    }
}

/// With so many more rows and columns of zeros.
fn widened(matrix: &Matrix, more: usize) -> Matrix {
    let n = matrix.nrows();
    Matrix::from_fn(n + more, n + more, |i, j| if i < n && j < n { matrix[(i, j)] } else { 0.0 })
}

/// Chebyshev's points, from now back to a lag ago, with their barycentric weights.
struct Grid {
    times: Vec<f64>,
    weights: Vec<f64>,
}

impl Grid {
    fn new(points: usize, length: f64) -> Self {
        let time = |node: usize| -length * (0.5 * PI * node as f64 / points as f64).sin().powi(2);
        let weight = |node: usize| {
            (1.0 - 2.0 * (node % 2) as f64) * if node.is_multiple_of(points) { 0.5 } else { 1.0 }
        };
        Self { times: (0..=points).map(time).collect(), weights: (0..=points).map(weight).collect() }
    }

    /// How the value at `node` moves the slope at `row`.
    fn slope(&self, row: usize, node: usize) -> f64 {
        if row == node {
            return -(0..self.times.len())
                .filter(|&other| other != row)
                .map(|other| self.slope(row, other))
                .sum::<f64>();
        }
        self.weights[node] / self.weights[row] / (self.times[row] - self.times[node])
    }

    fn weights_at(&self, time: f64) -> Vec<f64> {
        if self.times.contains(&time) {
            return self.times.iter().map(|&own| f64::from(own == time)).collect();
        }
        let parts =
            Vec::from_iter(self.times.iter().zip(&self.weights).map(|(own, weight)| weight / (time - own)));
        let total: f64 = parts.iter().sum();
        parts.iter().map(|part| part / total).collect()
    }
}
