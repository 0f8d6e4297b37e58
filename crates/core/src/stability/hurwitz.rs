//! The Routh–Hurwitz test, worked from the matrix alone so that it is a check on the eigenvalues.

use nalgebra::DMatrix;

use crate::linear::product;

#[derive(Clone, Debug)]
pub struct RouthHurwitz {
    /// `A₁ … Aₙ` in the characteristic polynomial `λⁿ + A₁λⁿ⁻¹ + … + Aₙ`.
    pub coefficients: Vec<f64>,
    /// The Hurwitz determinants `A₁`, `A₁A₂ − A₃`, …. The matrix is stable exactly when all are positive.
    pub minors: Vec<f64>,
}

impl RouthHurwitz {
    /// Uses the Faddeev–LeVerrier recurrence, which suits the small matrices that the test is read for.
    pub fn of(matrix: &DMatrix<f64>) -> Self {
        let n = matrix.nrows();
        let mut coefficients = Vec::with_capacity(n);
        let mut power = DMatrix::identity(n, n);
        for k in 1..=n {
            power = product(matrix, &power);
            let coefficient = -power.trace() / k as f64;
            (0..n).for_each(|i| power[(i, i)] += coefficient);
            coefficients.push(coefficient);
        }
        let entry = |row: usize, column: usize| match (2 * column + 1).checked_sub(row) {
            Some(0) => 1.0,
            Some(k) if k <= n => coefficients[k - 1],
            _ => 0.0,
        };
        let minors = (1..=n).map(|size| DMatrix::from_fn(size, size, entry).lu().determinant()).collect();
        Self { coefficients, minors }
    }
}
