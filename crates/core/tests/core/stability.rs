use bionomic_core::stability::{RouthHurwitz, eigenvalues};
use nalgebra::DMatrix;

use crate::{assert_close, between};

#[test]
fn a_leslie_matrix_with_one_breeding_class_has_eigenvalues_of_one_modulus() {
    for n in [3, 4, 5, 6, 8, 10, 20, 50] {
        for (survival, fecundity) in [(1.0, 1.0), (0.5, 100.0)] {
            let mut leslie = DMatrix::from_fn(n, n, |i, j| if i == j + 1 { survival } else { 0.0 });
            leslie[(0, n - 1)] = fecundity;
            let modulus = (fecundity * f64::powi(survival, n as i32 - 1)).powf(1.0 / n as f64);
            let values = eigenvalues(&leslie).unwrap();
            assert_eq!(values.len(), n);
            values.iter().for_each(|value| assert_close(value.re.hypot(value.im), modulus, 1e-7));
        }
    }
}

#[test]
fn hurwitz_terms_match_a_known_cubic() {
    // (λ + 1)(λ + 2)(λ + 3)
    let test =
        RouthHurwitz::of(&DMatrix::from_row_slice(3, 3, &[0.0, 1.0, 0.0, 0.0, 0.0, 1.0, -6.0, -11.0, -6.0]));
    assert_eq!(test.coefficients, [6.0, 11.0, 6.0]);
    test.minors
        .iter()
        .zip([6.0, 60.0, 360.0])
        .for_each(|(&minor, expected)| assert_close(minor, expected, 1e-14));
}

#[test]
fn hurwitz_and_eigenvalues_agree_on_random_matrices() {
    let mut random = fastrand::Rng::with_seed(6);
    for case in 0..1000 {
        let n = 1 + case % 5;
        let matrix = DMatrix::from_fn(n, n, |i, j| between(&mut random, -1.0, 1.0) - 0.7 * f64::from(i == j));
        let values = eigenvalues(&matrix).unwrap();
        assert_close(values.iter().map(|value| value.re).sum(), matrix.trace(), 1e-9);
        assert_eq!(RouthHurwitz::of(&matrix).minors.iter().all(|&minor| minor > 0.0), values[0].re < 0.0);
    }
}

#[test]
fn extreme_matrices_finish() {
    assert_eq!(eigenvalues(&DMatrix::from_element(3, 3, f64::NAN)), None);
    for size in [0.0, 1e-300, 1e300] {
        assert_close(eigenvalues(&DMatrix::from_element(3, 3, size)).unwrap()[0].re, 3.0 * size, 1e-12);
    }
}
