//! The LU factors of `shift − J`, for a complex shift.
//!
//! nalgebra's would allocate at every step, and be compiled a second time for complex numbers.

use crate::linear::Eigenvalue as Complex;

#[derive(Clone)]
pub struct Factors {
    /// Row after row, with each pivot stored as its reciprocal.
    entries: Vec<Complex>,
    swaps: Vec<usize>,
    /// For each pivot, the ends of what is not zero below it and to its right. In a chain of classes, they are near.
    reaches: Vec<[usize; 2]>,
    /// Operations so far.
    pub work: f64,
}

impl Factors {
    pub fn new(size: usize) -> Self {
        let entries = vec![Complex::default(); size * size];
        Self { entries, swaps: vec![0; size], reaches: vec![[0; 2]; size], work: 0.0 }
    }

    /// `jacobian` is one column after another. A singular matrix gives solutions that are not finite.
    pub fn set(&mut self, shift: Complex, jacobian: &[f64]) {
        let n = self.swaps.len();
        for (i, row) in self.entries.chunks_exact_mut(n).enumerate() {
            row.iter_mut().enumerate().for_each(|(j, entry)| *entry = (-jacobian[j * n + i]).into());
            row[i] += shift;
        }
        let mut work = 2 * n * n;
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
            let right = (k + 1..n).rfind(|&column| leading[column] != Complex::default()).unwrap_or(k) + 1;
            let mut bottom = k + 1;
            for (row, place) in below.chunks_exact_mut(n).zip(k + 1..) {
                if row[k] != Complex::default() {
                    let multiple = row[k] * leading[k];
                    row[k] = multiple;
                    (k + 1..right).for_each(|column| row[column] -= multiple * leading[column]);
                    bottom = place + 1;
                    work += 2 * (right - k);
                }
            }
            self.reaches[k] = [bottom, right];
        }
        self.work += work as f64;
    }

    pub fn solve(&mut self, vector: &mut [Complex]) {
        let n = vector.len();
        for (k, (&pivot, &[bottom, right])) in self.swaps.iter().zip(&self.reaches).enumerate() {
            vector.swap(k, pivot);
            let known = vector[k];
            (k + 1..bottom).for_each(|row| vector[row] -= self.entries[row * n + k] * known);
            self.work += (2 * (bottom + right - 2 * k)) as f64;
        }
        for (k, row) in self.entries.chunks_exact(n).enumerate().rev() {
            let others = k + 1..self.reaches[k][1];
            vector[k] = others.fold(vector[k], |rest, j| rest - row[j] * vector[j]) * row[k];
        }
    }
}
