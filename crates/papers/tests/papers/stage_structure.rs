use bionomic_core::stability::Stability;
use bionomic_core::{Model, equilibria};

use crate::{assert_near, scene};

#[test]
fn the_generic_search_finds_exactly_the_closed_forms() {
    let model = Model::parse(include_str!("../../src/stage_structure/scaled.model")).unwrap();
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..150 {
        let ranges = model.parameters().iter().map(|parameter| parameter.range.unwrap());
        let values: Vec<f64> =
            ranges.map(|range| range.min + (range.max - range.min) * random.f64().powi(2)).collect();
        let [effort, a, b, c, d, e, f, q, ..] = values[..] else { unreachable!() };
        let losses = c + q * effort;
        let fish = (e + d * a - losses) / (d * b + f);
        let unfed = (e - losses) / f;
        let interior = [(a * f + b * losses - b * e) / (d * b + f), fish, fish];
        let all = [[0.0; 3], [a, 0.0, 0.0], interior, [0.0, unfed, unfed]];
        let expected: Vec<&[f64; 3]> =
            all.iter().filter(|point| point.iter().all(|x| (-2.0..=20.0).contains(x))).collect();

        let search =
            equilibria::find(&model.system_at(values.clone(), vec![0.0; 3]), &[(-2.0, 20.0); 3]).unwrap();
        assert!(search.is_complete() && search.points.len() == expected.len(), "{values:?}: {search:?}");
        for point in expected {
            let same = |found: &&equilibria::Equilibrium| {
                found.state.iter().zip(point).all(|(x, y)| (x - y).abs() < 1e-9)
            };
            let found =
                search.points.iter().find(same).unwrap_or_else(|| panic!("{values:?} lacks {point:?}"));
            if point == &interior && interior.iter().all(|&x| x > 0.0) {
                assert_eq!(found.stability, Stability::Stable);
            } else if point == &all[1] {
                assert_eq!(found.stability == Stability::Stable, losses > e + a * d);
            }
        }
    }
}

#[test]
fn the_verdict_turns_where_losses_equal_gains() {
    let verdict = |case: &str| scene("stage-structure-equilibria", case).verdict.unwrap().stability;
    assert_eq!(
        ["E=17.259", "E=17.26", "E=17.261"].map(verdict),
        [Stability::Stable, Stability::Undecided, Stability::Unstable]
    );
    let merged = scene("stage-structure-equilibria", "a=2.345, q=0.77, E=E_extinct");
    assert_eq!(
        merged.table.unwrap().rows.iter().filter(|row| row.stability == Some(Stability::Undecided)).count(),
        1
    );
}

#[test]
fn breaking_the_papers_assumption_is_said() {
    let scene = scene("stage-structure-equilibria", "E=0, e=0.9");
    assert!(!scene.table.unwrap().rows[3].impossible);
    assert!(scene.verdict.unwrap().reasons[2].1.contains("no longer apply"));
}

#[test]
fn the_two_models_agree_under_the_scaling() {
    let scene = scene("stage-structure-scaling", "r1=9, k=140, alpha=0.4, m=0.6, beta=2, gamma=0.7, mu=2");
    let at_the_centre = |index: usize| {
        let frame = scene.pictures[index].lay_out([400.0, 300.0], &bionomic_plot::estimate_width).frame;
        scene.pictures[index].read(frame, frame.centre()).unwrap().rows
    };
    for (index, unit) in ["unit_T", "unit_X", "unit_Y", "unit_Z"].into_iter().enumerate() {
        assert_near(
            scene.quantities.get(unit),
            at_the_centre(0)[index].2.unwrap() / at_the_centre(1)[index].2.unwrap(),
            1e-3,
        );
    }
}

#[test]
fn the_lyapunov_function_falls_from_any_start() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..50 {
        let [x1, x2, x3, effort] = [5.0, 5.0, 5.0, 25.0].map(|top| top * random.f64());
        let sentence =
            scene("stage-structure-lyapunov", &format!("x1_0={x1}, x2_0={x2}, x3_0={x3}, E={effort}"))
                .sentence;
        assert!(sentence.contains("never rises"), "{sentence}");
    }
}

#[test]
fn two_taxes_hit_the_target_and_the_entry_tax_mirrors_it_in_mey() {
    for case in [
        "tax=landing",
        "tax=effort",
        "tax=landing, target=MEY",
        "tax=effort, target=MEY",
        "tax=entry, target=MEY",
    ] {
        let found = scene("stage-structure-taxes", case).quantities;
        assert_near(found.get("E_settled"), found.get("E_target").unwrap(), 1e-7);
    }
    // The rent is a parabola, so equal rents lie equally far from its peak.
    assert_near(
        scene("stage-structure-taxes", "tax=entry").quantities.get("E_settled"),
        2.0 * 4.82 - 4.657_470_93,
        1e-7,
    );
}
