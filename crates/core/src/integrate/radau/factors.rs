//! The LU factors of `shift − J`, for a complex shift.
//!
//! nalgebra's would allocate at every step, and be compiled a second time for complex numbers.

use crate::linear::Eigenvalue as Complex;

#[derive(Clone)]
pub struct Factors {
    /// Row after row, with each pivot stored as its reciprocal.
    entries: Vec<Complex>,
    swaps: Vec<usize>,
}

impl Factors {
    pub fn new(size: usize) -> Self {
        Self { entries: vec![Complex::default(); size * size], swaps: vec![0; size] }
    }

    /// `jacobian` is one column after another. A singular matrix gives solutions that are not finite.
    pub fn set(&mut self, shift: Complex, jacobian: &[f64]) {
        let n = self.swaps.len();
        for (i, row) in self.entries.chunks_exact_mut(n).enumerate() {
            row.iter_mut().enumerate().for_each(|(j, entry)| *entry = (-jacobian[j * n + i]).into());
            row[i] += shift;
        }
        for k in 0..n {
            let size = |row: usize| self.entries[row * n + k].l1_norm();
            let pivot = (k + 1..n).fold(k, |best, row| if size(row) > size(best) { row } else { best });
            self.swaps[k] = pivot;
            (k..n).for_each(|column| self.entries.swap(k * n + column, pivot * n + column));
            let (above, below) = self.entries.split_at_mut((k + 1) * n);
            let leading = &mut above[k * n..];
            // Scaled first, since the plain reciprocal squares its argument.
            let scale = leading[k].l1_norm();
            leading[k] = (leading[k] / scale).inv() / scale;
            for row in below.chunks_exact_mut(n).filter(|row| row[k] != Complex::default()) {
                let multiple = row[k] * leading[k];
                row[k] = multiple;
                (k + 1..n).for_each(|column| row[column] -= multiple * leading[column]);
            }
        }
    }

    pub fn solve(&self, vector: &mut [Complex]) {
        let n = vector.len();
        for (k, &pivot) in self.swaps.iter().enumerate() {
            vector.swap(k, pivot);
            let known = vector[k];
            (k + 1..n).for_each(|row| vector[row] -= self.entries[row * n + k] * known);
        }
        for (k, row) in self.entries.chunks_exact(n).enumerate().rev() {
            vector[k] = (k + 1..n).fold(vector[k], |rest, j| rest - row[j] * vector[j]) * row[k];
        }
    }
}
