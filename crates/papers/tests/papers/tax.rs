use bionomic_core::stability::Stability;

use crate::{assert_near, figure, scene};

#[test]
fn the_hopf_figure_solves_the_cycle_at_the_readers_tax() {
    // From SciPy.
    assert_near(scene("tax-hopf", "").quantities.get("cycle_period"), 21.377_290_3, 1e-6);
    assert_near(scene("tax-hopf", "n=1.6667").quantities.get("cycle_period"), 30.319_065_6, 1e-6);
    for tax in [0.2928, 0.3, 0.45, 0.55, 0.559] {
        assert!(scene("tax-hopf", &format!("tau={tax}")).sentence.contains("swings"), "{tax}");
    }
}

#[test]
fn the_verdict_is_undecided_on_each_threshold() {
    for (id, case, expected) in [
        ("tax-hopf", "tau=0.29", Stability::Stable),
        ("tax-hopf", "tau=tau_hopf_1", Stability::Undecided),
        ("tax-hopf", "tau=0.3", Stability::Unstable),
        ("tax-hopf", "tau=tau_hopf_2", Stability::Undecided),
        ("tax-equilibria", "tau=tau_closure", Stability::Undecided),
    ] {
        assert_eq!(scene(id, case).verdict.unwrap().stability, expected, "{case}");
    }
}

#[test]
fn the_generic_map_agrees_with_the_closed_forms_for_any_pair() {
    let map = figure("tax-map");
    let mut random = fastrand::Rng::with_seed(5);
    let names =
        ["tau", "alpha0", "p", "c", "q", "m", "n", "r", "K", "s", "L", "alpha1", "alpha2", "beta1", "beta2"];
    for (across, up) in [(0, 1), (0, 5), (0, 6), (2, 3), (4, 7), (8, 10), (9, 11), (12, 13), (14, 3)] {
        let settings = map.defaults().with(&[("across", across as f64), ("up", up as f64)]);
        let output = crate::output::<Vec<Vec<f64>>>(map, &settings).remove(0);
        let mut wrong = Vec::new();
        for _ in 0..100 {
            let node = [random.usize(..=256), random.usize(..=256)];
            let changes = [(across, node[0]), (up, node[1])].map(|(name, at)| {
                (names[name], map.control(names[name]).unwrap().scale().unwrap().value(at as f64 / 256.0))
            });
            let equilibria = figure("tax-equilibria");
            let headline = equilibria.compute(&settings.with(&changes)).unwrap().verdict.unwrap().headline;
            if !headline.contains(
                ["settles", "cannot settle", "closed", "is lost"][output[node[1] * 257 + node[0]] as usize],
            ) {
                wrong.push((changes, headline));
            }
        }
        assert_eq!(wrong, []);
    }
}
