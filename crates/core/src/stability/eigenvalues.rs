//! Eigenvalues that always finish.

use nalgebra::linalg::{Schur, balancing};
use nalgebra::{DMatrix, DVector};

use super::Eigenvalue;
use crate::Arrange;
use crate::Clock;
use crate::linear::product;

/// Largest real part first. `None` if an entry is not finite, or if no attempt converges.
///
/// nalgebra's QR iteration has no exceptional shifts, and cycles on matrices as symmetric as a Leslie
/// matrix with one breeding class. So it is capped, and tried again on a reflected, shifted copy.
pub fn eigenvalues(matrix: &DMatrix<f64>) -> Option<Vec<Eigenvalue>> {
    const ATTEMPTS: usize = 5;
    if !matrix.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let scale = matrix.amax().max(f64::MIN_POSITIVE).log2().floor().exp2();
    let (mut values, mut rest) = peel_isolated(matrix);
    if !rest.is_empty() {
        rest /= scale;
        // Balancing squares the entries, and would not end if they underflowed.
        if rest.iter().all(|entry| *entry == 0.0 || entry.abs() > 1e-100) {
            balancing::balance_parlett_reinsch(&mut rest);
        }
        values.extend((0..ATTEMPTS).find_map(|attempt| by_schur(&rest, attempt))?.iter().map(|z| z * scale));
    }
    sort(&mut values, Clock::Flow);
    values.iter().all(|z| z.re.is_finite() && z.im.is_finite()).then_some(values)
}

/// The fastest growing first.
pub(crate) fn sort(values: &mut [Eigenvalue], clock: Clock) {
    values.arrange(|a, b| clock.growth(*b).total_cmp(&clock.growth(*a)).then(b.im.total_cmp(&a.im)));
}

/// A row or column that is zero off the diagonal gives its eigenvalue exactly. Every boundary
/// equilibrium has one for each absent population.
fn peel_isolated(matrix: &DMatrix<f64>) -> (Vec<Eigenvalue>, DMatrix<f64>) {
    let mut values = Vec::new();
    let mut kept: Vec<usize> = (0..matrix.nrows()).collect();
    while let Some(position) = kept.iter().position(|&i| {
        let others = || kept.iter().filter(move |&&j| j != i);
        others().all(|&j| matrix[(i, j)] == 0.0) || others().all(|&j| matrix[(j, i)] == 0.0)
    }) {
        let i = kept.remove(position);
        values.push(Eigenvalue::new(matrix[(i, i)], 0.0));
    }
    (values, DMatrix::from_fn(kept.len(), kept.len(), |row, column| matrix[(kept[row], kept[column])]))
}

fn by_schur(matrix: &DMatrix<f64>, attempt: usize) -> Option<Vec<Eigenvalue>> {
    let n = matrix.nrows();
    if n == 2 {
        return Some(of_block(matrix, 0).to_vec());
    }
    let shift = 0.37 * attempt as f64 * matrix.amax();
    let mut matrix = matrix.clone();
    if attempt > 0 {
        let axis = DVector::from_fn(n, |i, _| ((i * i + 3 * attempt * (i + 1)) as f64).sin()).normalize();
        let mirror = DMatrix::from_fn(n, n, |i, j| f64::from(i == j) - 2.0 * axis[i] * axis[j]);
        matrix = product(&product(&mirror, &matrix), &mirror);
        (0..n).for_each(|i| matrix[(i, i)] += shift);
    }
    let (_, triangle) =
        Schur::try_new(matrix, f64::EPSILON * (1 + attempt * attempt) as f64, 30 * n + 60)?.unpack();
    let mut values = Vec::with_capacity(n);
    while values.len() < n {
        let i = values.len();
        if i + 1 < n && triangle[(i + 1, i)] != 0.0 {
            values.extend(of_block(&triangle, i));
        } else {
            values.push(Eigenvalue::new(triangle[(i, i)], 0.0));
        }
    }
    Some(values.iter().map(|z| z - shift).collect())
}

/// The eigenvalues of the 2 × 2 block whose corner is on the diagonal at `i`.
fn of_block(matrix: &DMatrix<f64>, i: usize) -> [Eigenvalue; 2] {
    let a = matrix[(i, i)];
    let b = matrix[(i, i + 1)];
    let c = matrix[(i + 1, i)];
    let d = matrix[(i + 1, i + 1)];
    let half_gap = 0.5 * (a - d);
    let discriminant = half_gap * half_gap + b * c;
    let root = discriminant.abs().sqrt();
    if discriminant < 0.0 {
        return [root, -root].map(|im| Eigenvalue::new(0.5 * (a + d), im));
    }
    // Written so that neither root is a difference of nearly equal numbers.
    let step = half_gap + root.copysign(half_gap);
    [d + step, if step == 0.0 { d } else { d - b * c / step }].map(|re| Eigenvalue::new(re, 0.0))
}
