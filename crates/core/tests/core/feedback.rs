//! Expected values are closed forms, or from `tests/reference/fits_and_risks.py`.

use bionomic_core::InputError;
use bionomic_core::feedback::{Policy, Problem, solve};

use crate::chance::reference;
use crate::{assert_close, model};

fn best(text: &str, region: &[(f64, f64)], points: usize) -> Result<Policy, InputError> {
    let problem =
        Problem { control: "h", bounds: (0.0, region[0].1), rent: "rent", discount: 0.05, region, points };
    solve(&model(text).system(), problem)
}

#[test]
fn reeds_escapement_is_found_however_the_catch_is_written() {
    for (sigma, tolerance) in [(0.05, 1e-4), (0.1, 1e-4), (0.3, 2e-3), (0.5, 3e-3)] {
        for rent in ["min(h, x)", "h"] {
            let text = format!(
                "x(t+1) = 2 s/(1 + s)*exp({sigma} w - {sigma}^2/2); s = x - rent; rent = {rent}; noise w; par h = 0"
            );
            let policy = best(&text, &[(0.0, 2.0)], 201).unwrap();
            let known = |name: &str| reference()["reed"][format!("sigma_{sigma}")][name].as_f64().unwrap();
            assert!(policy.converged && policy.warnings.is_empty(), "{:?}", policy.warnings);
            assert_close(1.0 - policy.control[100], known("escapement"), tolerance);
            assert_close(policy.value[100], known("value_at_K"), 2e-4);
            assert!(policy.control[..37].iter().all(|&catch| catch == 0.0));
        }
    }
}

#[test]
fn a_logarithmic_rent_takes_a_fixed_share() {
    let text = "x(t+1) = sqrt(x - h) exp(0.1 w); rent = ln(h); noise w; par h = 0.1";
    let policy = best(text, &[(0.01, 2.0)], 401).unwrap();
    for point in [40, 100, 300] {
        assert_close(policy.control[point] / policy.states[0][point], 1.0 - 0.5 / 1.05, 2e-3);
    }
    assert!(best(text, &[(0.0, 2.0)], 401).unwrap_err().0.contains("At x = 0"));
}

#[test]
fn a_known_shock_moves_the_escapement_of_two_variables() {
    // y multiplies this year's growth, so y f'(S) = 1.05.
    let text =
        "x(t+1) = 2 y s/(1 + s); y(t+1) = exp(0.05 w); s = x - rent; rent = min(h, x); noise w; par h = 0";
    let policy = best(text, &[(0.0, 2.0), (0.7, 1.3)], 61).unwrap();
    assert!(policy.converged);
    for column in [25, 30, 40] {
        let point = 45 * 61 + column;
        let expected = (2.0 * policy.states[1][point] / 1.05).sqrt() - 1.0;
        assert_close(policy.states[0][point] - policy.control[point], expected, 0.01);
    }
}

#[test]
fn a_problem_of_another_kind_is_refused() {
    let refusal = |text: &str| best(text, &[(0.0, 1.0)], 11).unwrap_err().0;
    assert!(refusal("x' = -h; rent = h; par h = 0").contains("needs a map"));
    assert!(refusal("x(t+1) = x - h + t; rent = h; par h = 0").contains("the time t"));
    assert!(refusal("x(t+1) = x; rent = x; par h = 0").contains("controls nothing"));
}
