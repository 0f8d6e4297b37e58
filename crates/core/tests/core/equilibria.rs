mod anywhere;

use bionomic_core::equilibria::{Census, Doubt, find};
use bionomic_core::stability::{EquilibriumKind, Stability};

use crate::{assert_close, between, model};

fn search(text: &str, low: f64, high: f64) -> Census {
    let model = model(text);
    find(&model.system(), &vec![(low, high); model.states().len()]).unwrap()
}

fn summary(search: &Census) -> Vec<(Vec<f64>, EquilibriumKind)> {
    search.points.iter().map(|point| (point.state.clone(), point.kind)).collect()
}

#[test]
fn competition_has_exactly_four() {
    let found = search("x' = x(3 - x - y)\ny' = y(2 - 0.5x - y)", 0.0, 3.0);
    let expected = [
        ([0.0, 0.0], EquilibriumKind::Source),
        ([0.0, 2.0], EquilibriumKind::Saddle),
        ([2.0, 1.0], EquilibriumKind::Sink),
        ([3.0, 0.0], EquilibriumKind::Saddle),
    ];
    assert_eq!(summary(&found), expected.map(|(state, kind)| (state.to_vec(), kind)));
    assert!(found.is_complete());
}

#[test]
fn a_centre_is_undecided_and_a_slow_spiral_is_not() {
    let centre = &search("x' = x(0.1 - 0.02y)\ny' = y(0.02x - 0.4)", 0.0, 100.0).points[1];
    assert_eq!(
        (&centre.state, centre.stability, centre.kind),
        (&vec![20.0, 5.0], Stability::Undecided, EquilibriumKind::Centre)
    );
    assert_close(centre.eigenvalues[0].im, 0.2, 1e-14);
    assert_eq!(search("x' = -1e-10x + y\ny' = -x", -1.0, 1.0).points[0].kind, EquilibriumKind::SpiralSink);
    assert_eq!(search("x' = -1e6x + y\ny' = x - 2e-6y", -1.0, 1.0).points[0].kind, EquilibriumKind::Sink);
}

#[test]
fn a_multiple_root_is_one_undecided_point() {
    for (text, root) in [
        ("x' = x(1 - x) - 0.25", 0.5),
        ("x' = 0.7x(1 - x/1.3) - 0.7*1.3/4", 0.65),
        ("x' = -x^3", 0.0),
        ("x' = 1 - 3x + 3x^2 - x^3", 1.0),
        ("x' = (x^2 - 2)^2", std::f64::consts::SQRT_2),
        ("x' = y\ny' = x^2 - 0.6x + 0.09", 0.3),
        ("x' = x(1 - x - y)\ny' = y(x - 1)\nz' = x - z - 1", 1.0),
    ] {
        let found = search(text, -0.5, 2.0);
        let [point] = found.points.as_slice() else { panic!("{text}: {found:?}") };
        assert_close(point.state[0], root, 1e-7);
        assert_eq!(
            (point.stability, &found.doubts),
            (Stability::Undecided, &vec![Doubt::MultipleRoot]),
            "{text}"
        );
    }
}

#[test]
fn near_a_fold_the_count_is_still_proved() {
    for (quota, count) in [(0.25 - 1e-12, 2), (0.25 + 1e-12, 0)] {
        let found = search(&format!("x' = x(1 - x) - {quota}"), 0.0, 2.0);
        assert_eq!((found.points.len(), found.is_complete()), (count, true));
    }
}

#[test]
fn a_continuum_is_named_and_not_listed() {
    for text in [
        "S' = -S I\nI' = S I - I",
        "x' = 0",
        "x' = max(0, x - 1)",
        "x' = x(1 - x^2 - y^2)\ny' = y(1 - x^2 - y^2)",
        "S' = -S I\nI' = S I - I\nR' = I",
        "a' = b - a\nb' = c - b\nc' = d - c\nd' = f - d\nf' = a - f",
    ] {
        let found = search(text, 0.0, 2.0);
        assert!(found.doubts.contains(&Doubt::NotIsolated) && found.points.len() <= 2, "{text}: {found:?}");
        assert!(
            found
                .points
                .iter()
                .any(|point| point.kind == EquilibriumKind::NotIsolated
                    && point.stability != Stability::Stable)
        );
    }
}

#[test]
fn a_pole_or_a_jump_is_no_equilibrium() {
    for text in ["x' = (x - 1.5)/(x - 1.1)", "x' = if(x < 0.7, 1, x - 1.5)", "x' = x ln(x/1.5)"] {
        let found = search(text, 0.0, 2.0);
        assert_eq!(
            (summary(&found), found.doubts),
            (vec![(vec![1.5], EquilibriumKind::Source)], vec![Doubt::SingularField]),
            "{text}"
        );
    }
    let ratios = search("x' = x(1 - x/(4y)) - 0.5x y\ny' = y(1 - y/x)", 0.0, 5.0);
    assert_eq!(ratios.points.iter().map(|point| point.state.clone()).collect::<Vec<_>>(), [[1.5, 1.5]]);
    assert!(!ratios.is_complete());
}

#[test]
fn a_corner_has_no_linearisation() {
    for text in ["x' = -abs(x)", "x' = sqrt(x)"] {
        assert_eq!(summary(&search(text, -1.0, 1.0)), [(vec![0.0], EquilibriumKind::NonSmooth)], "{text}");
    }
}

#[test]
fn a_tail_that_underflows_holds_no_roots() {
    let found = search("x' = exp(-x^2)", -100.0, 100.0);
    assert!(found.points.is_empty() && found.is_complete(), "{found:?}");
}

#[test]
fn roots_of_very_different_sizes_are_all_found() {
    let found = search("x' = x(x/0.001 - 1)(1 - x/1e6)", 0.0, 2e6);
    assert_eq!(
        summary(&found),
        [
            (vec![0.0], EquilibriumKind::Sink),
            (vec![0.001], EquilibriumKind::Source),
            (vec![1e6], EquilibriumKind::Sink)
        ]
    );
    assert!(found.is_complete());
    assert_eq!(search("x' = sin(x)", 0.0, 1000.0).points.len(), 319);
}

#[test]
fn planted_roots_are_found_in_up_to_four_variables() {
    let mut random = fastrand::Rng::with_seed(5);
    for case in 0..24 {
        let n = 1 + case % 4;
        // Each rate vanishes on two planes, tilted by the state before it.
        let planes: Vec<[f64; 2]> =
            (0..n).map(|_| [between(&mut random, -2.0, -0.1), between(&mut random, 0.1, 2.0)]).collect();
        let equation = |(i, [a, b]): (usize, &[f64; 2])| {
            let u = if i == 0 { "x0".into() } else { format!("x{i} - 0.3x{}", i - 1) };
            format!("x{i}' = ({u} - {a})({u} - {b})\n")
        };
        let found = search(&planes.iter().enumerate().map(equation).collect::<String>(), -4.0, 4.0);
        assert_eq!((found.points.len(), found.is_complete()), (1 << n, true));
        assert_eq!(found.points.iter().filter(|point| point.stability == Stability::Stable).count(), 1);
        let lowest = planes.iter().fold(0.0, |before, [a, _]| a + 0.3 * before);
        assert_close(found.points[0].state[n - 1], lowest, 1e-11);
    }
}

#[test]
fn larger_models_are_searched_without_a_promise() {
    let text: String = (0..6).map(|i| format!("x{i}' = x{i}(1 - x{i} - 0.2x{})\n", (i + 1) % 6)).collect();
    let found = search(&text, 0.0, 2.0);
    assert_eq!((found.points.len(), found.doubts), (64, vec![Doubt::TooManyVariables]));
}

#[test]
fn unusable_requests_are_refused() {
    assert!(find(&model("x' = sin(t) - x").system(), &[(0.0, 1.0)]).unwrap_err().0.contains("time"));
    for bounds in [(1.0, 0.0), (0.0, f64::INFINITY), (f64::NAN, 1.0)] {
        assert!(find(&model("x' = -x").system(), &[bounds]).unwrap_err().0.contains("box for x"));
    }
}
