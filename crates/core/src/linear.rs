//! Small pieces of linear algebra that several analyses share.

use nalgebra::{DMatrix, DVector};

pub type Matrix = DMatrix<f64>;

pub type Eigenvalue = nalgebra::Complex<f64>;

/// `None` if the matrix is singular, or anything is not finite.
pub(crate) fn solve(matrix: DMatrix<f64>, right: &DVector<f64>) -> Option<DVector<f64>> {
    /// Up to this size, nalgebra is as quick.
    const SMALL: usize = 16;
    let solution =
        if right.len() > SMALL { solve_sparse(matrix, right) } else { matrix.lu().solve(right)? };
    solution.iter().all(|part| part.is_finite()).then_some(solution)
}

/// Gauss's elimination, passing over the zeros that are most of a matrix of classes.
fn solve_sparse(mut matrix: DMatrix<f64>, right: &DVector<f64>) -> DVector<f64> {
    let n = right.len();
    let entries = matrix.as_mut_slice();
    let mut solution = right.clone();
    let mut multiples = Vec::new();
    for k in 0..n {
        let column = &entries[k * n..][..n];
        let pivot =
            (k..n).fold(k, |best, row| if column[row].abs() > column[best].abs() { row } else { best });
        (k..n).for_each(|column| entries.swap(column * n + k, column * n + pivot));
        solution.as_mut_slice().swap(k, pivot);
        let (column, later) = entries[k * n..].split_at_mut(n);
        multiples.clear();
        multiples
            .extend((k + 1..n).filter(|&row| column[row] != 0.0).map(|row| (row, column[row] / column[k])));
        for column in
            later.chunks_exact_mut(n).chain([solution.as_mut_slice()]).filter(|column| column[k] != 0.0)
        {
            multiples.iter().for_each(|&(row, multiple)| column[row] -= multiple * column[k]);
        }
    }
    for (k, column) in entries.chunks_exact(n).enumerate().rev() {
        let known = solution[k] / column[k];
        solution[k] = known;
        (0..k).for_each(|row| solution[row] -= column[row] * known);
    }
    solution
}

/// The determinant's sign, and the logarithm of its size. With many variables, the product itself underflows.
pub(crate) fn determinant(matrix: DMatrix<f64>) -> (f64, f64) {
    let factors = matrix.lu();
    let triangle = factors.u();
    let pivots = (0..triangle.nrows()).map(|i| triangle[(i, i)]);
    pivots.fold((factors.p().determinant(), 0.0), |(sign, size), pivot| {
        (sign * pivot / pivot.abs(), size + pivot.abs().ln())
    })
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
