//! The oscillation at a Hopf point, and its first Lyapunov coefficient from exact derivatives.

use nalgebra::{DMatrix, DVector};

use crate::System;
use crate::expression::{Node, NodeId, Tape};
use crate::linear::{null_vector, solve};
use crate::stability::Eigenvalue as Complex;

/// A complex vector.
pub(crate) struct Mode(pub Vec<Complex>);

impl Mode {
    /// The unit eigenvector of `matrix` for the eigenvalue `i·frequency`.
    pub fn of(matrix: &DMatrix<f64>, frequency: f64) -> Option<Self> {
        Some(Self::from_parts(&null_vector(shifted(matrix, frequency))?))
    }

    fn from_parts(parts: &DVector<f64>) -> Self {
        let n = parts.len() / 2;
        Self((0..n).map(|i| Complex::new(parts[i], parts[n + i])).collect())
    }

    fn conjugate(&self) -> Self {
        Self(self.0.iter().map(Complex::conj).collect())
    }

    fn dot(&self, other: &Self) -> Complex {
        self.0.iter().zip(&other.0).map(|(a, b)| a.conj() * b).sum()
    }

    /// `(matrix − i·frequency)⁻¹` times this.
    fn divided(&self, matrix: &DMatrix<f64>, frequency: f64) -> Option<Self> {
        let parts = self.0.iter().map(|z| z.re).chain(self.0.iter().map(|z| z.im));
        Some(Self::from_parts(&solve(shifted(matrix, frequency), &DVector::from_vec(parts.collect()))?))
    }
}

/// `matrix − i·frequency`, as a real matrix that acts on the real parts and then the imaginary.
fn shifted(matrix: &DMatrix<f64>, frequency: f64) -> DMatrix<f64> {
    let n = matrix.nrows();
    DMatrix::from_fn(2 * n, 2 * n, |i, j| match (i < n, j < n) {
        (true, true) | (false, false) => matrix[(i % n, j % n)],
        (is_upper, _) => f64::from(i % n == j % n) * if is_upper { frequency } else { -frequency },
    })
}

/// Kuznetsov's formula, for an eigenvector of unit length. A value lost in rounding is given as zero.
pub(super) fn first_lyapunov(system: &System, state: &[f64], frequency: f64) -> Option<f64> {
    let n = state.len();
    let known = system.parameters.len();
    let mut graph = system.model.graph.clone();
    // Each derivative is taken along a direction of its own, which enters as further parameters.
    let mut roots = system.model.rates.clone();
    let mut tapes = Vec::new();
    for order in 0..3 {
        let direction: Vec<NodeId> =
            (0..n).map(|i| graph.insert(Node::Parameter(known + order * n + i))).collect();
        roots = graph.differentiate_along(&roots, &|node| {
            if let Node::State(i) = node { Some(direction[i]) } else { None }
        });
        tapes.push(Tape::compile(&graph, &roots, n, known + 3 * n));
    }
    let form = |directions: &[&Mode]| {
        let mut sum = vec![Complex::default(); n];
        // Each bit of `choice` picks the real or the imaginary part of one direction.
        for choice in 0..1_u32 << directions.len() {
            let part = |(k, mode): (usize, &&Mode)| {
                Vec::from_iter(mode.0.iter().map(|z| if choice >> k & 1 == 1 { z.im } else { z.re }))
            };
            let parameters: Vec<f64> = system
                .parameters
                .iter()
                .copied()
                .chain(directions.iter().enumerate().flat_map(part))
                .collect();
            let mut evaluator = tapes[directions.len() - 1].evaluator(&parameters);
            let unit = Complex::i().powu(choice.count_ones());
            sum.iter_mut().zip(evaluator.at_state(state)).for_each(|(sum, value)| *sum += unit * value);
        }
        Mode(sum)
    };
    let jacobian = system.jacobian(state);
    let q = Mode::of(&jacobian, frequency)?;
    let p = Mode::of(&jacobian.transpose(), -frequency)?;
    let mean = form(&[&q, &q.conjugate()]).divided(&jacobian, 0.0)?;
    let second = form(&[&q, &q]).divided(&jacobian, 2.0 * frequency)?;
    let terms = [
        (1.0, form(&[&q, &q, &q.conjugate()])),
        (-2.0, form(&[&q, &mean])),
        (-1.0, form(&[&q.conjugate(), &second])),
    ];
    let terms = terms.map(|(weight, term)| p.dot(&term) / p.dot(&q) * weight / (2.0 * frequency));
    let sum = terms.iter().map(|term| term.re).sum::<f64>();
    let size = terms.iter().map(Complex::l1_norm).sum::<f64>();
    sum.is_finite().then_some(if sum.abs() > 1e-9 * size { sum } else { 0.0 })
}
