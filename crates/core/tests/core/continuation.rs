use bionomic_core::continuation::{Change, Diagram, Domain, diagram};
use bionomic_core::stability::Stability;
use bionomic_core::survey::Survey;

use crate::{ROSENZWEIG, TAX, assert_close, between, model};

fn along(text: &str, range: (f64, f64), bounds: &[(f64, f64)]) -> Diagram {
    diagram(&model(text).system(), "p", Domain { range, bounds }).unwrap()
}

#[track_caller]
fn check(text: &str, range: (f64, f64), bounds: &[(f64, f64)], expected: &[(Change, f64)]) -> Diagram {
    let found = along(text, range, bounds);
    let points: Vec<(Change, f64)> = found.points.iter().map(|point| (point.change, point.value)).collect();
    let agree = points.iter().zip(expected).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() < 1e-9);
    assert!(
        agree && points.len() == expected.len() && found.doubts.is_empty(),
        "{text}: {points:?} {:?}",
        found.doubts
    );
    found
}

const LINE: &[(f64, f64)] = &[(-2.0, 2.0)];
const PLANE: &[(f64, f64)] = &[(-2.0, 2.0); 2];

#[test]
fn a_quota_folds_at_the_greatest_yield() {
    let found = check("x' = x(1 - x) - p; par p = 0", (0.0, 0.5), &[(0.0, 2.0)], &[(Change::Fold, 0.25)]);
    assert_close(found.points[0].state[0], 0.5, 1e-9);
    assert_eq!(found.branches.len(), 1);
    for point in &found.branches[0] {
        assert_close(point.state[0] * (1.0 - point.state[0]) - point.value, 0.0, 1e-8);
        assert_eq!(point.stability == Stability::Stable, point.state[0] > 0.5 + 1e-8);
    }
}

#[test]
fn crossing_branches_are_all_followed_and_their_point_is_given_once() {
    for (text, bounds) in [
        ("x' = x(p - x)", LINE),
        ("x' = x(p - x)", &[(0.0, 2.0)]),
        ("x' = p x - x^3", LINE),
        ("x' = p x", LINE),
        ("x' = (x - sin(p))(p^2 - x - p)", LINE),
    ] {
        assert_eq!(
            check(&format!("{text}; par p = 0"), (-1.0, 1.0), bounds, &[(Change::Branch, 0.0)])
                .branches
                .len(),
            2,
            "{text}"
        );
    }
}

#[test]
fn a_small_island_is_found() {
    let found = check(
        "x' = 0.0001 - (x - 1)^2 - (p - 0.2)^2; par p = 0",
        (1.0, -1.0),
        LINE,
        &[(Change::Fold, 0.19), (Change::Fold, 0.21)],
    );
    assert_eq!(found.branches.len(), 1);
}

#[test]
fn points_that_lie_close_together_are_told_apart() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..25 {
        let a = between(&mut random, -0.99, 0.98);
        let gap = 10_f64.powf(between(&mut random, -5.0, -2.0));
        let b = a + gap;
        let both = |change| [(change, a), (change, a + gap)];
        let growth = format!("g = (p - {a})({b} - p); par p = 0");
        check(
            &format!("x' = g x - y - x^3; y' = x + g y; {growth}"),
            (-1.0, 1.0),
            &[(-0.5, 0.5); 2],
            &both(Change::Hopf),
        );
        check(
            &format!("x' = x(p - {a} - x); y' = y({b} - p - y); par p = 0"),
            (-1.0, 1.0),
            &[(0.0, 1e-6); 2],
            &both(Change::Branch),
        );
        let fold = 2.0 * (gap / 3.0).powf(1.5);
        check(
            &format!("x' = p - {a} + {gap}(x - 0.3) - (x - 0.3)^3; par p = 0"),
            (-1.0, 1.0),
            LINE,
            &[(Change::Fold, a - fold), (Change::Fold, a + fold)],
        );
    }
}

#[test]
fn neutral_saddles_and_centres_are_not_hopf_points() {
    check("x' = p x + y; y' = x; par p = 0", (-1.0, 1.0), PLANE, &[]);
    check("x' = x(p - 0.7y); y' = y(0.3x - 0.4); par p = 1", (0.1, 1.0), &[(0.0, 3.0); 2], &[]);
}

#[test]
fn hopf_points_carry_their_frequency_and_lyapunov_coefficient() {
    let found =
        check(ROSENZWEIG, (0.5, 6.0), &[(0.0, 10.0); 2], &[(Change::Branch, 1.0), (Change::Hopf, 3.0)]);
    assert_close(found.points[1].frequency.unwrap(), (1.0_f64 / 6.0).sqrt(), 1e-9);
    assert_eq!(found.points[1].criticality(), Some("supercritical"));
    // The normal form r′ = pr + ar³, θ′ = ω has the coefficient 2a/ω.
    let subcritical = "s = p + 0.7(x^2 + y^2); x' = s x - 2y; y' = 2x + s y; par p = 0";
    assert_close(
        check(subcritical, (-1.0, 1.0), PLANE, &[(Change::Hopf, 0.0)]).points[0].lyapunov.unwrap(),
        0.7,
        1e-9,
    );
    // Guckenheimer and Holmes's formula gives a = (f_xy f_xx)/16 = 1/8.
    let quadratic = "x' = p x - y + x^2 + x y; y' = x + p y; par p = 0";
    assert_close(
        check(quadratic, (-0.1, 0.1), &[(-0.3, 0.3); 2], &[(Change::Hopf, 0.0)]).points[0].lyapunov.unwrap(),
        0.25,
        1e-9,
    );
}

#[test]
fn the_tax_model_has_two_hopf_points_in_any_box() {
    // From SciPy. The last box holds the neutral saddle at 0.66106.
    for bounds in
        [[(0.0, 5.0); 3], [(0.0, 70.0), (0.0, 2000.0), (0.0, 200.0)], [(0.0, 5.0), (0.0, 5.0), (-1.5, 5.0)]]
    {
        let found = along(TAX, (0.0, 0.8), &bounds);
        let hopf: Vec<_> = found
            .points
            .iter()
            .filter(|point| point.change == Change::Hopf && point.state[1] > 0.0)
            .collect();
        assert_eq!(
            Vec::from_iter(hopf.iter().map(|point| point.criticality())),
            [Some("supercritical"); 2],
            "{:?}",
            found.points
        );
        assert_close(hopf[0].value, 0.292_688_651, 1e-8);
        assert_close(hopf[1].value, 0.559_166_09, 1e-8);
        assert_eq!(
            found
                .points
                .iter()
                .filter(|point| point.change == Change::Branch && (point.value - 0.642_391_694).abs() < 1e-8)
                .count(),
            1
        );
    }
}

#[test]
fn maps_flip_and_turn() {
    let ricker = "x(t+1) = x exp(p(1 - x)); par p = 1";
    check(ricker, (0.5, 3.0), &[(0.0, 5.0)], &[(Change::Flip, 2.0)]);
    let delayed = "x(t+1) = p x (1 - y); y(t+1) = x; par p = 1";
    let found =
        check(delayed, (0.5, 2.5), &[(0.0, 1.0); 2], &[(Change::Branch, 1.0), (Change::NeimarkSacker, 2.0)]);
    assert_close(found.points[1].frequency.unwrap(), std::f64::consts::FRAC_PI_3, 1e-9);
}

#[test]
fn a_survey_finds_the_attractors_that_the_closed_form_gives() {
    let model = model(ROSENZWEIG);
    let mut survey = Survey::new(&model.system(), ["p", "m"], &[(0.0, 10.0); 2]).unwrap();
    for side in [4, 16, 48] {
        for shares in
            (0..=side).flat_map(|i| (0..=side).map(move |j| [i, j].map(|k| f64::from(k) / f64::from(side))))
        {
            let [capacity, death] = [0.513 + 6.0 * shares[0], 0.11 + 0.8 * shares[1]];
            let prey = death / (1.0 - death);
            let expected = (capacity < 1.0 + 2.0 * prey).then_some(prey.min(capacity));
            let found = survey.attractors(shares, [capacity, death]);
            assert_eq!(found.len(), usize::from(expected.is_some()), "{capacity} {death}");
            expected.inspect(|&expected| assert_close(found[0][0], expected, 1e-6));
        }
    }
}
