use std::f64::consts::TAU;

use bionomic_core::continuation::{Change, Scope, diagram};
use bionomic_core::cycles::{Branch, Cycle, End, settle};
use bionomic_core::stability::Stability;

use crate::{ROSENZWEIG, TAX, assert_close, model};

fn cycle(text: &str) -> Option<Cycle> {
    settle(&model(text).system()).unwrap()
}

fn from_the_first_hopf(
    text: &str,
    range: (f64, f64),
    bounds: &[(f64, f64)],
) -> (Vec<(f64, Cycle)>, Option<End>) {
    let (model, scope) = (model(text), Scope { range, bounds });
    let points = diagram(&model.system(), "p", scope).unwrap().points;
    let index = points.iter().position(|point| point.change == Change::Hopf).unwrap();
    let mut branch = Branch::from(&model.system(), "p", scope, &points, index).unwrap().unwrap();
    (branch.by_ref().collect(), branch.end)
}

#[test]
fn van_der_pol_has_its_published_periods() {
    for (mu, period) in [
        (0.01, 6.283_224_576_985),
        (1.0, 6.663_286_859_323),
        (10.0, 19.078_369_566_94),
        (100.0, 162.837_071_092),
    ] {
        let found = cycle(&format!("x' = y; y' = {mu}(1 - x^2) y - x; init x = 0.1")).unwrap();
        assert_close(found.period, period, 1e-8);
        assert_eq!(found.stability, Stability::Stable);
    }
}

#[test]
fn the_normal_form_has_its_closed_form_multipliers() {
    let found =
        cycle("s = 0.09 - x^2 - y^2; x' = s x - y; y' = x + s y; z' = -0.5z; init x = 2, z = 1").unwrap();
    assert_close(found.range(0).1, 0.3, 1e-4);
    for (multiplier, rate) in found.multipliers.iter().zip([0.0, -0.18, -0.5]) {
        assert_close(multiplier.re, (rate * TAU).exp(), 1e-6);
    }
}

#[test]
fn a_closed_orbit_is_undecided_and_what_does_not_repeat_has_no_cycle() {
    let centre = cycle("x' = y; y' = -4x; init x = 1").unwrap();
    assert!((centre.period - TAU / 2.0).abs() < 1e-8 && centre.stability == Stability::Undecided);
    assert_eq!(
        cycle("x' = x(0.1 - 0.02y); y' = y(0.02x - 0.4); init x = 100, y = 10").unwrap().stability,
        Stability::Undecided
    );
    let lorenz = "x' = 10(y - x); y' = x(28 - z) - y; z' = x y - 2.667z; init x = 1";
    for text in [
        "x' = y; y' = -x - 0.002y; init x = 1",
        "x' = x^2; init x = 1",
        "x' = 1",
        "x' = -x",
        lorenz,
        &TAX.replace("p = 0.4", "p = 0.6"),
    ] {
        assert!(cycle(text).is_none(), "{text}");
    }
}

#[test]
fn deep_troughs_doubled_loops_and_slow_approaches_are_found() {
    // From SciPy.
    assert_close(cycle(TAX).unwrap().period, 21.377_290_3, 1e-7);
    assert!(cycle(&TAX.replace("p = 0.4", "p = 0.2935")).is_some());
    assert!(cycle(&ROSENZWEIG.replace("p = 4", "p = 30")).unwrap().range(0).0 < 1e-9);
    let roessler = |c: f64| {
        cycle(&format!("x' = -y - z; y' = x + 0.1y; z' = 0.1 + z(x - {c}); init x = 1")).unwrap().period
    };
    assert_eq!([4.0, 6.0].map(|c| (roessler(c) / 6.0).round()), [1.0, 2.0]);
}

#[test]
fn a_branch_starts_unstable_and_rounds_a_fold() {
    let text = "q = x^2 + y^2; s = p + q - q^2; x' = s x - y; y' = x + s y; par p = 0";
    let (cycles, end) = from_the_first_hopf(text, (-1.0, 1.0), &[(-2.0, 2.0); 2]);
    assert!(cycles.len() > 10 && end == Some(End::LeftTheRange));
    for (value, cycle) in cycles {
        let square = cycle.nodes[0][0].powi(2) + cycle.nodes[0][1].powi(2);
        assert_close(value + square - square * square, 0.0, 1e-6);
        assert!(
            (square - 0.5).abs() > 0.49 || (cycle.stability == Stability::Stable) == (square > 0.5),
            "{square}"
        );
    }
}

#[test]
fn one_stable_branch_joins_the_tax_models_hopf_points() {
    let (cycles, end) = from_the_first_hopf(TAX, (0.0, 0.62), &[(0.1, 5.0); 3]);
    assert_eq!(end, Some(End::Hopf(1)));
    assert!(cycles.iter().all(|(value, cycle)| (0.2926..0.5592).contains(value) && cycle.leading < 1.001));
}
