//! Small pieces of linear algebra that several analyses share.

use nalgebra::{DMatrix, DVector};

pub type Matrix = DMatrix<f64>;

pub type Eigenvalue = nalgebra::Complex<f64>;

/// Up to this size, nalgebra is as quick as [`eliminate`].
const SMALL: usize = 16;

/// `None` if the matrix is singular, or anything is not finite.
pub(crate) fn solve(matrix: DMatrix<f64>, right: &DVector<f64>) -> Option<DVector<f64>> {
    solve_unchecked(matrix, right).filter(|solution| solution.iter().all(|part| part.is_finite()))
}

/// `None` only if the matrix is singular.
pub(crate) fn solve_unchecked(mut matrix: DMatrix<f64>, right: &DVector<f64>) -> Option<DVector<f64>> {
    let n = right.len();
    if n <= SMALL {
        return matrix.lu().solve(right);
    }
    let mut solution = right.clone();
    eliminate(matrix.as_mut_slice(), solution.as_mut_slice());
    for (k, column) in matrix.as_slice().chunks_exact(n).enumerate().rev() {
        let known = solution[k] / Some(column[k]).filter(|&pivot| pivot != 0.0)?;
        solution[k] = known;
        (0..k).for_each(|row| solution[row] -= column[row] * known);
    }
    Some(solution)
}

/// Gauss's elimination, passing over the zeros that are most of a matrix of classes. Returns the sign of its swaps.
fn eliminate(entries: &mut [f64], right: &mut [f64]) -> f64 {
    let n = right.len();
    let mut sign = 1.0;
    let mut multiples = Vec::new();
    for k in 0..n {
        let column = &entries[k * n..][..n];
        let pivot =
            (k..n).fold(k, |best, row| if column[row].abs() > column[best].abs() { row } else { best });
        if pivot != k {
            (k..n).for_each(|column| entries.swap(column * n + k, column * n + pivot));
            right.swap(k, pivot);
            sign = -sign;
        }
        let (column, later) = entries[k * n..].split_at_mut(n);
        multiples.clear();
        multiples
            .extend((k + 1..n).filter(|&row| column[row] != 0.0).map(|row| (row, column[row] / column[k])));
        for column in later.chunks_exact_mut(n).chain([&mut *right]).filter(|column| column[k] != 0.0) {
            multiples.iter().for_each(|&(row, multiple)| column[row] -= multiple * column[k]);
        }
    }
    sign
}

/// The determinant's sign, and the logarithm of its size. With many variables, the product itself underflows.
pub(crate) fn determinant(mut matrix: DMatrix<f64>) -> (f64, f64) {
    let n = matrix.nrows();
    let sign = eliminate(matrix.as_mut_slice(), &mut vec![0.0; n]);
    let pivots = (0..n).map(|i| matrix[(i, i)]);
    pivots.fold((sign, 0.0), |(sign, size), pivot| (sign * pivot / pivot.abs(), size + pivot.abs().ln()))
}

/// `matrix` with `rows` beneath it.
pub(crate) fn bordered(matrix: &DMatrix<f64>, rows: &[&DVector<f64>]) -> DMatrix<f64> {
    let above = matrix.nrows();
    DMatrix::from_fn(above + rows.len(), matrix.ncols(), |i, j| {
        if i < above { matrix[(i, j)] } else { rows[i - above][j] }
    })
}

/// A vector in no special direction.
pub(crate) fn generic(length: usize) -> DVector<f64> {
    DVector::from_fn(length, |i, _| 1.5 + (1.0 + 2.4 * i as f64).sin())
}

/// The unit vector that a nearly singular matrix shrinks most, by inverse iteration.
pub(crate) fn null_vector(mut matrix: DMatrix<f64>) -> Option<DVector<f64>> {
    let n = matrix.nrows();
    let shift = 1e-13 * matrix.amax().max(1e-100);
    (0..n).for_each(|i| matrix[(i, i)] += shift);
    let factors = matrix.lu();
    let vector = (0..3).try_fold(generic(n), |vector, _| Some(factors.solve(&vector)?.normalize()))?;
    vector.iter().all(|part| part.is_finite()).then_some(vector)
}

/// nalgebra's own product would bring its large-matrix kernels into the wasm.
pub(crate) fn product(a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
    DMatrix::from_fn(a.nrows(), b.ncols(), |i, j| (0..a.ncols()).map(|k| a[(i, k)] * b[(k, j)]).sum())
}

/// The `index`th of a sequence of points that fills the unit cube evenly in any dimension (Roberts's).
pub(crate) fn scattered(index: usize, dimension: usize) -> Vec<f64> {
    let ratio = (0..20).fold(2.0, |ratio: f64, _| (1.0 + ratio).powf(1.0 / (dimension + 1) as f64));
    (1..=dimension).map(|axis| (0.5 + index as f64 * ratio.powi(-(axis as i32))).fract()).collect()
}
