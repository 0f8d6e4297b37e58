//! Jury's test for a map, worked from the matrix alone so that it is a check on the eigenvalues.

use nalgebra::DMatrix;
use nalgebra::linalg::Hessenberg;

#[derive(Clone, Debug)]
pub struct Jury {
    /// `1, A₁ … Aₙ` in the characteristic polynomial `φ(λ) = λⁿ + A₁λⁿ⁻¹ + … + Aₙ`.
    pub coefficients: Vec<f64>,
    /// `φ(1)` and `(−1)ⁿφ(−1)`. Both are positive if the matrix is stable.
    pub ends: [f64; 2],
    /// For each row of Jury's table, its last entry over its first. The matrix is stable exactly when all
    /// lie strictly between −1 and 1. The list stops at the first that does not.
    pub ratios: Vec<f64>,
}

impl Jury {
    pub fn of(matrix: &DMatrix<f64>) -> Self {
        let coefficients = characteristic(matrix);
        let alternating = coefficients.iter().enumerate().map(|(k, a)| if k % 2 == 0 { *a } else { -a });
        let ends = [coefficients.iter().sum(), alternating.sum()];
        let mut row = coefficients.clone();
        let mut ratios = Vec::new();
        while row.len() > 1 && ratios.last().is_none_or(|ratio: &f64| ratio.abs() < 1.0) {
            let last = row.len() - 1;
            let ratio = row[row.len() - 1] / row[0];
            row = (0..last).map(|k| row[k] - ratio * row[last - k]).collect();
            ratios.push(ratio);
        }
        Self { coefficients, ends, ratios }
    }

    pub fn passes(&self) -> bool {
        self.ratios.iter().all(|ratio| ratio.abs() < 1.0)
    }
}

/// La Budde's recurrence over the leading blocks of the Hessenberg form, which a Leslie matrix already has.
fn characteristic(matrix: &DMatrix<f64>) -> Vec<f64> {
    let n = matrix.nrows();
    let is_reduced = (0..n).all(|row| (0..row.saturating_sub(1)).all(|column| matrix[(row, column)] == 0.0));
    let reduced = if is_reduced { matrix.clone() } else { Hessenberg::new(matrix.clone()).unpack_h() };
    let mut blocks = vec![vec![1.0]];
    for column in 0..n {
        let mut next = [&blocks[column][..], &[0.0]].concat();
        let mut chain = 1.0;
        for row in (0..=column).rev() {
            let weight = chain * reduced[(row, column)];
            if weight != 0.0 {
                next[column + 1 - row..]
                    .iter_mut()
                    .zip(&blocks[row])
                    .for_each(|(sum, term)| *sum -= weight * term);
            }
            chain *= if row > 0 { reduced[(row, row - 1)] } else { 0.0 };
        }
        blocks.push(next);
    }
    blocks.swap_remove(n)
}
