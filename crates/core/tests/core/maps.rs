use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_core::maps::{Attractor, fixed_point};
use bionomic_core::stability::{Jury, Matrix, Stability, eigenvalues};
use bionomic_core::{Formulas, Model, Stroboscope, cycles, equilibria};

use crate::{assert_close, between, model};

const LOGISTIC: &str = "x(t+1) = r x(t) (1 - x(t)); par r = 3.2; init x = 0.2";

#[test]
fn a_map_steps_and_refuses_times_between_steps() {
    let model = model("a(t+1) = b; b(t+1) = a + b; init b = 1");
    let run = |times: &[f64]| solve(&model.system(), Output::At(times), Tolerances::default());
    assert_eq!(run(&[5.0, 6.0, 15.0]).unwrap().states[0], [0.0, 1.0, 55.0]);
    assert!(run(&[0.0, 0.5]).unwrap_err().0.contains("whole steps"));
    assert!(run(&[0.0, 1e4]).unwrap().stop.unwrap().to_string().contains("blows up"));
    for (text, words) in [("x(t+1) = x; y' = y", "mixes"), ("x(t+1) = x(t-0.5)", "whole number")] {
        assert!(Model::parse(text).unwrap_err()[0].message.contains(words), "{text}");
    }
}

#[test]
fn fixed_points_are_judged_by_the_unit_circle() {
    for (r, expected) in [(2.9, Stability::Stable), (3.0, Stability::Undecided), (3.1, Stability::Unstable)] {
        let model = model(&LOGISTIC.replace("3.2", &r.to_string()));
        let search = equilibria::find(&model.system(), &[(0.0, 1.0)]).unwrap();
        assert!(search.is_complete() && search.points[1].stability == expected, "{search:?}");
        assert_close(search.points[1].eigenvalues[0].re, 2.0 - r, 1e-12);
    }
}

#[test]
fn the_logistic_map_has_its_known_cycles_and_exponents() {
    let model = model(LOGISTIC);
    let two = cycles::settle(&model.system()).unwrap().unwrap();
    assert!(two.period == 2.0 && (two.multipliers[0].re - (4.0 + 6.4 - 3.2 * 3.2)).abs() < 1e-9);
    let mut map = Formulas::new(&model.system(), "r").unwrap();
    let mut at = |r: f64| Attractor::of(&mut map, &[0.2], r, 2000, 20_000).unwrap();
    assert_eq!([2.5, 3.5, 3.835, 3.9].map(|r| at(r).period(1e-9)), [Some(1), Some(4), Some(3), None]);
    assert_close(at(2.5).exponent, 0.5_f64.ln(), 1e-5);
    assert_close(at(4.0).exponent, 2_f64.ln(), 1e-2);
    let cycle = Attractor::cycle(&mut map, &[0.5], 3.2, 2, 1e-9).unwrap();
    assert_close(cycle.exponent, (4.0 + 6.4 - 3.2 * 3.2_f64).ln() / 2.0, 1e-6);
    // Years that only seem to alternate are found to repeat, and an unstable point is no attractor.
    assert_eq!(Attractor::cycle(&mut map, &[0.66], 2.98, 2, 1e-9).unwrap().period(1e-6), Some(1));
    assert!(Attractor::cycle(&mut map, &[0.68], 3.2, 1, 1e-9).is_none());
}

#[test]
fn a_forced_flow_seen_once_a_period_is_a_map() {
    let model = model("x' = -k x + cos(2pi t) + 1; par k = 0.5");
    let mut map = Stroboscope::new(&model.system(), "k", 1.0, Tolerances::default()).unwrap();
    let (state, jacobian) = fixed_point(&mut map, &[1.0], 0.5, 1e-8).unwrap();
    assert_close(state[0], 2.0 + 0.5 / (0.25 + std::f64::consts::TAU.powi(2)), 1e-8);
    assert_close(jacobian[(0, 0)], (-0.5_f64).exp(), 1e-6);
}

#[test]
fn jury_agrees_with_the_eigenvalues() {
    let mut random = fastrand::Rng::with_seed(9);
    for round in 0..300 {
        let n = 1 + round % 7;
        let matrix = Matrix::from_fn(n, n, |_, _| between(&mut random, -1.6, 1.6) / (n as f64).sqrt());
        let inside = eigenvalues(&matrix).unwrap().iter().all(|z| z.re.hypot(z.im) < 1.0);
        assert_eq!(Jury::of(&matrix).passes(), inside, "{matrix}");
    }
}

#[test]
fn leslie_matrices_of_every_size_finish() {
    for n in (2..=30).chain([50, 64, 99, 100]) {
        let matrix =
            Matrix::from_fn(
                n,
                n,
                |i, j| if i == j + 1 { 0.8 } else { 5.0 * f64::from(i == 0 && j == n - 1) },
            );
        let modulus = (5.0 * 0.8_f64.powi(n as i32 - 1)).powf(1.0 / n as f64);
        eigenvalues(&matrix).unwrap().iter().for_each(|z| assert_close(z.re.hypot(z.im), modulus, 1e-7));
    }
}
