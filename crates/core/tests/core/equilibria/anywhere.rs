//! The search with no box.

use bionomic_core::Model;
use bionomic_core::continuation::{Change, Domain, diagram};
use bionomic_core::equilibria::{Census, Doubt, LARGEST, positive_sizes, possible_sizes, search};
use bionomic_core::stability::{EquilibriumKind, Stability};

use crate::{TAX, assert_close, between, model};

fn anywhere(model: &Model) -> Census {
    search(&model.system(), &positive_sizes(&model.system())).unwrap()
}

#[track_caller]
fn assert_states(found: &Census, expected: &[&[f64]]) {
    assert_eq!(found.points.len(), expected.len(), "{found:?}");
    for (point, expected) in found.points.iter().zip(expected) {
        point.state.iter().zip(*expected).for_each(|(&value, &expected)| assert_close(value, expected, 1e-7));
    }
}

/// The same model with each variable, and the time, in other units. Variables are single letters.
fn rescaled(text: &str, units: &[f64], pace: f64, start: &[f64]) -> String {
    let mut lines = Vec::new();
    for (index, line) in text.split(';').enumerate() {
        let (head, formula) = line.trim().split_once('=').unwrap();
        let name = &head[..1];
        let rate = if head.contains('\'') { pace } else { 1.0 };
        lines.push(format!("{name}_{} = {rate} * {} * ({formula})", &head[1..], units[index]));
        lines.push(format!("{name} = {name}_/{}; init {name}_ = {}", units[index], start[index]));
    }
    lines.join("\n")
}

const LADDER: &str =
    "a(t+1) = 9f/(1 + f/2); b(t+1) = 0.5a; c(t+1) = 0.5b; d(t+1) = 0.5c; f(t+1) = 0.5d + 0.75f";

#[test]
fn units_and_starts_change_no_equilibrium_and_no_verdict() {
    let root = 0.6_f64.sqrt();
    let cases: [(&str, &[&[f64]], &str); 14] = [
        ("x' = 0.5x(1 - x)", &[&[0.0], &[1.0]], "us"),
        ("x' = x - x^2 - 1.5x", &[&[0.0]], "s"),
        ("x' = x(1 - x) - 0.1", &[&[0.5 - root / 2.0], &[0.5 + root / 2.0]], "us"),
        ("x' = x(1 - x) - 0.25", &[&[0.5]], "?"),
        ("x' = x(1 - x) - x", &[&[0.0]], "?"),
        ("x' = x(1e6x - 1)(1 - x)", &[&[0.0], &[1e-6], &[1.0]], "sus"),
        ("x' = 3x/(1 + x) - x", &[&[0.0], &[2.0]], "us"),
        ("x(t+1) = x exp(2.5(1 - x))", &[&[0.0], &[1.0]], "uu"),
        (
            "x' = x(3 - x - y); y' = y(2 - 0.5x - y)",
            &[&[0.0, 0.0], &[0.0, 2.0], &[2.0, 1.0], &[3.0, 0.0]],
            "uusu",
        ),
        ("x' = x(1 - y); y' = y(x - 2)", &[&[0.0, 0.0], &[2.0, 1.0]], "u?"),
        (
            "x' = x(1 - x/4) - x y/(1 + x); y' = x y/(1 + x) - 0.5y",
            &[&[0.0, 0.0], &[1.0, 1.5], &[4.0, 0.0]],
            "uuu",
        ),
        ("j' = 8a - 2j - j^2; a' = j - a - a^2", &[&[0.0, 0.0], &[2.0, 1.0]], "us"),
        (
            "x' = x(4 - x - y); y' = y(x - 1 - z); z' = z(y - 1)",
            &[&[0.0, 0.0, 0.0], &[1.0, 3.0, 0.0], &[3.0, 1.0, 2.0], &[4.0, 0.0, 0.0]],
            "uusu",
        ),
        (LADDER, &[&[0.0; 5], &[10.0, 5.0, 2.5, 1.25, 2.5]], "us"),
    ];
    let mut random = fastrand::Rng::with_seed(9);
    for (text, states, verdicts) in cases {
        for _ in 0..25 {
            let mut decades = |low: f64, high: f64| 10_f64.powf(between(&mut random, low, high));
            let units = Vec::from_iter(states[0].iter().map(|_| decades(-9.0, 15.0)));
            let start = Vec::from_iter(states[0].iter().map(|_| decades(-9.0, 15.0)));
            let text = rescaled(text, &units, decades(-8.0, 5.0), &start);
            let found = anywhere(&model(&text));
            assert_eq!(found.points.len(), states.len(), "{text}\n{found:?}");
            for (expected, verdict) in states.iter().zip(verdicts.chars()) {
                let is_here = |state: &[f64]| {
                    (0..units.len()).all(|i| (state[i] / units[i] - expected[i]).abs() <= 1e-7 * expected[i])
                };
                let point = found.points.iter().find(|point| is_here(&point.state));
                let stability = match verdict {
                    's' => Stability::Stable,
                    'u' => Stability::Unstable,
                    _ => Stability::Undecided,
                };
                assert_eq!(
                    point.map(|point| point.stability),
                    Some(stability),
                    "{expected:?} of {text}\n{found:?}"
                );
            }
            let is_provable = units.len() <= 4 && verdicts != "?";
            assert_eq!(found.is_complete(), is_provable, "{text}\n{found:?}");
            assert!(found.bounds.iter().all(|&range| range == (0.0, LARGEST)), "{text}\n{found:?}");
        }
    }
}

#[test]
fn the_tax_model_is_proved_complete_at_every_size() {
    let found = anywhere(&model(TAX));
    let boxed = bionomic_core::equilibria::find(&model(TAX).system(), &[(0.0, 200.0); 3]).unwrap();
    assert_states(&found, &Vec::from_iter(boxed.points.iter().map(|point| &point.state[..])));
    assert!(found.is_complete() && found.bounds == [(0.0, LARGEST); 3], "{found:?}");
}

#[test]
fn equilibria_that_the_equations_give_no_hint_of_are_found() {
    assert_states(&anywhere(&model("x' = 40 - ln(x)")), &[&[40_f64.exp()]]);
    assert_states(&anywhere(&model("x' = x(x/1e-9 - 1)(1 - x/1e12)")), &[&[0.0], &[1e-9], &[1e12]]);
    assert_states(&anywhere(&model("x' = x/(1 + x) - 0.999999")), &[&[999_999.0]]);
}

#[test]
fn equilibria_without_end_are_not_called_complete() {
    let waves = anywhere(&model("x' = sin(x)"));
    assert!(waves.doubts == [Doubt::Beyond] && waves.points.len() < 1000, "{waves:?}");
    assert_eq!(anywhere(&model("S' = -S I; I' = S I - I")).doubts, [Doubt::NotIsolated]);
}

#[test]
fn negative_sizes_are_searched_where_a_variable_can_reach_them() {
    let lorenz = model("x' = 10(y - x); y' = x(28 - z) - y; z' = x y - 8z/3; init x = 1");
    let found = search(&lorenz.system(), &possible_sizes(&lorenz.system())).unwrap();
    let arm = 72_f64.sqrt();
    assert_states(&found, &[&[-arm, -arm, 27.0], &[0.0; 3], &[arm, arm, 27.0]]);
    assert!(found.is_complete());
    assert_eq!(possible_sizes(&model("x' = 1 - x^2").system()), [(0.0, LARGEST)]);
    assert_states(&anywhere(&model("x' = 1e6 - x^2; init x = -1")), &[&[-1e3], &[1e3]]);
}

#[test]
fn a_stock_held_on_a_threshold_is_a_point_of_rest() {
    let sliding = |text: &str| {
        let mut points = anywhere(&model(text)).points;
        points.retain(|point| point.kind == EquilibriumKind::Sliding);
        points
    };
    for rule in
        ["if(x > 400, 200, 0)", "100(1 + sign(x - 400))", "200 heav(x/400 - 1)", "200 min(1, floor(x/400))"]
    {
        let found = anywhere(&model(&format!("x' = 0.5x(1 - x/1000) - {rule}")));
        assert_states(&found, &[&[0.0], &[400.0]]);
        assert_eq!(
            (found.points[1].stability, found.points[1].kind),
            (Stability::Stable, EquilibriumKind::Sliding)
        );
    }
    // The rule is too weak to hold it, or pushes it away.
    assert!(sliding("x' = 0.5x(1 - x/1000) - 100(x > 400)").is_empty());
    assert!(sliding("x' = 0.5x(1 - x/1000) - 200(x < 400)").is_empty());

    let pair = sliding("x' = 0.5x(1 - x/1000) - 200(x > 400); y' = y(x/100 - y)");
    let summary = Vec::from_iter(
        pair.iter().map(|point| (&point.state[..], point.stability, point.eigenvalues[0].re.round())),
    );
    assert_eq!(
        summary,
        [(&[400.0, 0.0][..], Stability::Unstable, 4.0), (&[400.0, 4.0], Stability::Stable, -4.0)]
    );
    let both = sliding("x' = 1 - 3(x > 2e6); y' = 5 - 9(y > 0.03)");
    assert_eq!(Vec::from_iter(both.iter().map(|point| &point.state[..])), [[2e6, 0.03]]);
}

#[test]
fn units_and_starts_change_no_bifurcation() {
    let cases: [(&str, _, &[_]); 4] = [
        ("x' = x(1 - x) - p/v", (0.0, 0.6), &[(Change::Fold, 0.25)]),
        ("x' = x(5x - 1)(1 - x) - p x/v", (0.0, 2.0), &[(Change::Fold, 0.8)]),
        (
            "x' = x(1 - x v/p) - x y/(1 + x); y' = y(x/(1 + x) - 0.5)",
            (0.1, 5000.0),
            &[(Change::Branch, 1.0), (Change::Hopf, 3.0)],
        ),
        (&LADDER.replace("0.75f", "0.75f(1 - p/v)"), (0.0, 1.0), &[(Change::Branch, 5.0 / 12.0)]),
    ];
    let mut random = fastrand::Rng::with_seed(10);
    for (text, (from, to), expected) in cases {
        for _ in 0..12 {
            let mut decades = |low: f64, high: f64| 10_f64.powf(between(&mut random, low, high));
            let units = Vec::from_iter(text.split(';').map(|_| decades(-6.0, 12.0)));
            let start = Vec::from_iter(text.split(';').map(|_| decades(-6.0, 12.0)));
            let unit = decades(-6.0, 9.0);
            let text =
                format!("{}\npar p = 0, v = {unit}", rescaled(text, &units, decades(-5.0, 3.0), &start));
            let model = model(&text);
            let domain = Domain { range: (from * unit, to * unit), bounds: &positive_sizes(&model.system()) };
            let found = diagram(&model.system(), "p", domain).unwrap();
            assert_eq!(
                (found.points.len(), &found.doubts),
                (expected.len(), &vec![]),
                "{text}\n{:?}",
                found.points
            );
            for (point, &(change, value)) in found.points.iter().zip(expected) {
                assert_eq!(point.change, change, "{text}");
                assert_close(point.value / unit, value, 1e-7);
            }
        }
    }
}

#[test]
fn a_branch_that_leaves_the_box_widens_it() {
    // The fold lies far above any equilibrium at the values that are searched.
    let model = model("x' = 1 - x(p - 1) + 1e-8 x^2; par p = 2");
    let domain = Domain { range: (1.0, 1e4), bounds: &positive_sizes(&model.system()) };
    let found = diagram(&model.system(), "p", domain).unwrap();
    assert_eq!(Vec::from_iter(found.points.iter().map(|point| point.change)), [Change::Fold]);
    assert_close(found.points[0].state[0], 1e4, 1e-4);
}

#[test]
fn a_diagram_follows_the_stock_onto_its_threshold() {
    let model = model("x' = 0.5x(1 - x/1000) - p(x > 400); par p = 0");
    let domain = Domain { range: (0.0, 600.0), bounds: &positive_sizes(&model.system()) };
    let found = diagram(&model.system(), "p", domain).unwrap();
    let held =
        found.branches.iter().find(|branch| branch.iter().all(|point| point.state == [400.0])).unwrap();
    let mut ends = [held[0].value, held[held.len() - 1].value];
    ends.sort_by(f64::total_cmp);
    assert_close(ends[0], 120.0, 1e-7);
    assert_close(ends[1], 600.0, 1e-7);
    assert!(held.iter().all(|point| point.stability == Stability::Stable));
}

#[test]
fn a_fractional_power_leaves_extinction_its_slope() {
    for crowding in ["sqrt(x/1e6)", "(x/1e6)^0.188", "(x/1e6)^m"] {
        let model = model(&format!("x' = 0.5x(1 - {crowding}) - p x; par p = 0.6, m = 0.4"));
        let empty = &anywhere(&model).points[0];
        assert_eq!(empty.stability, Stability::Stable, "{crowding}: {empty:?}");
        assert_close(empty.eigenvalues[0].re, -0.1, 1e-12);
        let domain = Domain { range: (0.0, 1.0), bounds: &positive_sizes(&model.system()) };
        let points = diagram(&model.system(), "p", domain).unwrap().points;
        assert_eq!(Vec::from_iter(points.iter().map(|point| point.change)), [Change::Branch], "{crowding}");
        assert_close(points[0].value, 0.5, 1e-7);
    }
}

#[test]
fn every_point_of_a_very_wide_diagram_is_an_equilibrium() {
    for (text, to, fold) in [
        ("x' = 0.5x(1 - x/p) - 1e5; par p = 1", 1e12, 8e5),
        ("x' = 0.5x(x/1e3 - 1)(1 - x/1e12) - p x; par p = 0", 2e8, 0.5 * (1e12_f64 - 1e3).powi(2) / 4e15),
    ] {
        let model = model(text);
        let mut system = model.system();
        let found =
            diagram(&system, "p", Domain { range: (0.0, to), bounds: &positive_sizes(&system) }).unwrap();
        assert_eq!(found.points.len(), 1, "{text}: {:?}", found.points);
        assert_close(found.points[0].value, fold, 1e-7);
        for point in found.branches.iter().flatten().filter(|point| point.stability != Stability::Undecided) {
            system.set_parameter("p", point.value).unwrap();
            let miss = system.rates(&point.state)[0] / system.jacobian(&point.state)[(0, 0)];
            assert!(miss.abs() <= 1e-5 * point.state[0], "{text}: {point:?}");
        }
    }
}
