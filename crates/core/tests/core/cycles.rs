use std::f64::consts::TAU;

use bionomic_core::continuation::{Change, Domain, diagram};
use bionomic_core::cycles::{BranchEnd, Cycle, CycleBranch, settle};
use bionomic_core::stability::Stability;

use crate::{ROSENZWEIG, TAX, assert_close, between, model};

fn cycle(text: &str) -> Option<Cycle> {
    settle(&model(text).system()).unwrap()
}

fn from_the_first_hopf(
    text: &str,
    range: (f64, f64),
    bounds: &[(f64, f64)],
) -> (Vec<(f64, Cycle)>, Option<BranchEnd>) {
    let model = model(text);
    let domain = Domain { range, bounds };
    let points = diagram(&model.system(), "p", domain).unwrap().points;
    let index = points.iter().position(|point| point.change == Change::Hopf).unwrap();
    let mut branch = CycleBranch::from(&model.system(), "p", domain, &points, index).unwrap().unwrap();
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
    assert!(cycles.len() > 10 && end == Some(BranchEnd::LeftTheRange));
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
    assert_eq!(end, Some(BranchEnd::Hopf(1)));
    assert!(cycles.iter().all(|(value, cycle)| (0.2926..0.5592).contains(value) && cycle.leading < 1.001));
}

#[test]
fn a_chain_of_followers_changes_no_cycle() {
    for length in [8, 30] {
        let chain: String = (1..length).map(|i| format!("; z{i}' = z{} - z{i}", i - 1)).collect();
        let found =
            cycle(&format!("{}; z0' = y - z0{chain}", ROSENZWEIG.replace("m = 0.5", "m = 0.4"))).unwrap();
        // From SciPy.
        assert_close(found.period, 21.023_757_92, 1e-8);
        assert_eq!(found.stability, Stability::Stable);
    }
}

#[test]
fn a_cycle_is_the_same_in_any_units() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..20 {
        let [a, b, c, pace] = [(); 4].map(|()| 10_f64.powf(between(&mut random, -8.0, 8.0)));
        let text = format!(
            "X = x/{a}; Y = y/{b}; s = 0.09 - X^2 - Y^2
            x' = {a}*{pace}(s X - Y); y' = {b}*{pace}(X + s Y); z' = {pace}({c} X - 0.5z)
            w' = -{pace} w (0.02 + w/{c}); init x = {a}"
        );
        let found = cycle(&text).expect(&text);
        assert_close(found.period * pace, TAU, 1e-8);
        for (multiplier, rate) in found.multipliers.iter().zip([0.0, -0.02, -0.18, -0.5]) {
            assert_close(multiplier.re, (rate * TAU).exp(), 1e-5);
        }
        let map = format!("x(t+1) = 3.2x(1 - x/{a}); y(t+1) = (y + {b})/2; init x = {}", a / 2.0);
        assert_eq!(cycle(&map).expect(&map).period, 2.0);
    }
}

#[test]
fn chaos_is_told_from_doubled_and_slowly_attracting_cycles() {
    let loops = |c: f64| {
        let found = cycle(&format!("x' = -y - z; y' = x + 0.2y; z' = 0.2 + z(x - {c}); init x = 1"))?;
        Some((found.period / 5.8).round() as u32)
    };
    // Counted from the peaks of long runs in SciPy.
    assert_eq!([2.82, 2.84, 4.0, 4.15, 4.19, 5.2].map(loops), [1, 2, 4, 8, 16, 3].map(Some));
    assert_eq!([4.3, 5.7].map(loops), [None; 2]);
    let slow = cycle("x' = y; y' = 0.0001(1 - x^2) y - x; init x = 0.1").unwrap();
    assert_close(slow.leading, (-0.0001 * TAU).exp(), 1e-7);
    // Its fixed point is stable, but only just.
    assert!(cycle("x(t+1) = 2.99985x(1 - x); init x = 0.5").is_none());
}

#[test]
fn a_branch_ends_on_the_end_of_the_range_in_any_box() {
    // Either way, the radius is `unit` times the square root of p.
    for growth in ["s = p - (x^2 + y^2)/unit^2; z' = -z", "s = p - z; z' = (x^2 + y^2)/unit^2 - z"] {
        for (unit, end) in [(1.0, 0.7), (1e6, 0.3), (1e-4, 1e-5)] {
            let model = model(&format!("x' = s x - y; y' = x + s y; {growth}; par p = 0, unit = {unit}"));
            let near = [(-3.0 * unit, 3.0 * unit), (-3.0 * unit, 3.0 * unit), (-3.0, 3.0)];
            let range = (-0.5, end);
            let points = diagram(&model.system(), "p", Domain { range, bounds: &near }).unwrap().points;
            for bounds in [&near, &[(-1e30, 1e30); 3]] {
                let domain = Domain { range, bounds };
                let mut branch =
                    CycleBranch::from(&model.system(), "p", domain, &points, 0).unwrap().unwrap();
                let (value, last) = branch.by_ref().last().unwrap();
                assert_eq!((value, branch.end), (end, Some(BranchEnd::LeftTheRange)), "{growth} {unit}");
                assert_close(last.range(0).1, unit * end.sqrt(), 1e-3);
            }
        }
    }
}

#[test]
fn cycles_that_linger_by_saddles_are_still_judged_stable() {
    // The loop that they grow into attracts: its saddles contract 8.5 times as much as they stretch.
    let model = model("x' = 0.5x(x/100 - 1)(1 - x/1000) - 0.01E x; E' = 0.1E(0.01x - p); par p = 6");
    let domain = Domain { range: (2.0, 12.0), bounds: &[(0.0, 2000.0), (0.0, 500.0)] };
    let points = diagram(&model.system(), "p", domain).unwrap().points;
    let hopf = points.iter().position(|point| point.frequency.is_some()).unwrap();
    let cycles =
        Vec::from_iter(CycleBranch::from(&model.system(), "p", domain, &points, hopf).unwrap().unwrap());
    assert!(cycles.iter().any(|(_, cycle)| cycle.period > 60.0));
    for (value, cycle) in &cycles[3..] {
        assert_eq!(cycle.stability, Stability::Stable, "at {value}: {:?}", cycle.multipliers);
    }
}
