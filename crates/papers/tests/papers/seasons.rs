use bionomic_core::continuation::{Change, Domain, follow};
use bionomic_core::integrate::{Output, Solution, Tolerances, solve};
use bionomic_core::{Model, Stroboscope};

use crate::{assert_near, scene};

fn model() -> Model {
    let parts = [
        include_str!("../../src/seasons/fish.model"),
        include_str!("../../src/seasons/fleet.model"),
        include_str!("../../src/seasons/accounts.model"),
        include_str!("../../src/seasons/calendar.model"),
    ];
    Model::parse(&parts.concat()).unwrap()
}

fn run(model: &Model, changes: &[(&str, f64)], years: f64) -> Solution {
    let mut system = model.system();
    changes.iter().for_each(|&(name, value)| system.set_parameter(name, value).unwrap());
    solve(&system, Output::Curve { until: 12.0 * years }, Tolerances { relative: 1e-6, absolute: 1e-3 })
        .unwrap()
}

#[test]
fn with_no_cap_the_fishers_revenue_is_the_growth_of_the_fleet() {
    let chapter = bionomic_papers::chapter("seasons").unwrap();
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..20 {
        let usual = chapter.settings(&[]).unwrap();
        let mut changes = ["r", "s", "K", "L", "a", "b", "q", "p", "c", "phi", "E0", "y0"]
            .map(|name| (name, usual[name] * (0.5 + random.f64())))
            .to_vec();
        changes.push(("tau", 80.0 * random.f64() - 20.0));
        let settings = chapter.settings(&changes).unwrap();
        let results = chapter.results(&settings).unwrap();
        assert_near(
            results.get("fishers_revenue"),
            (results.get("E_end").unwrap() - settings["E0"]) / settings["phi"],
            1e-6,
        );
    }
}

#[test]
fn fifty_years_stay_finite_and_never_negative_at_every_tax() {
    let model = model();
    for (tax, carry) in (-20..=95).flat_map(|tax| [(f64::from(tax), 0.0), (f64::from(tax), 1.0)]) {
        let path = run(&model, &[("tau", tax), ("carry", carry)], 50.0);
        assert!(
            path.stop.is_none()
                && path.states[..3].iter().flatten().all(|amount| amount.is_finite() && *amount >= 0.0),
            "{tax} {carry} {:?}",
            path.stop
        );
    }
}

#[test]
fn a_fleet_too_small_for_a_float_returns_when_the_tax_is_repealed() {
    let path = run(&model(), &[("tau", 70.0), ("carry", 1.0), ("repeal", 10.0)], 20.0);
    let effort_in = |year: f64| path.states[2][path.times.partition_point(|&month| month < 12.0 * year)];
    // Its logarithm falls by about 322 a year under the tax, and then climbs by 491.
    assert!(effort_in(16.3) < 1e-10 && effort_in(10.0) == 0.0 && path.states[2][path.times.len() - 1] > 0.1);
}

#[test]
fn a_subsidy_flips_the_year_into_a_two_year_cycle() {
    let model = model();
    let mut map = Stroboscope::new(&model.system(), "tau", 12.0, Tolerances::default()).unwrap();
    // The seed and the cycle are SciPy's.
    let diagram = follow(
        &mut map,
        Domain { range: (-3.0, 0.0), bounds: &[(0.0, 3000.0); 2] },
        &[(0.0, vec![902.7, 1223.06])],
    );
    assert_eq!(diagram.points[0].change, Change::Flip);
    assert_near(
        scene("seasons-years", &format!("tau={}", diagram.points[0].value)).quantities.get("spectral_radius"),
        1.0,
        1e-3,
    );
    let path = run(&model, &[("tau", -3.0)], 40.0);
    let mut openings = [38.0, 39.0]
        .map(|year| path.states[1][path.times.partition_point(|&month| month < 12.0 * year - 1e-6)].round());
    openings.sort_by(f64::total_cmp);
    assert_eq!(openings, [997.0, 1305.0]);
}

#[test]
fn the_exponent_of_a_year_that_repeats_is_the_log_of_its_multiplier() {
    for tenths in (0..=200).step_by(7).chain([42, 96, 155]) {
        let case = format!("tau={}", f64::from(tenths) / 10.0);
        let orbit = scene("seasons-orbits", &case).quantities;
        let multiplier = scene("seasons-years", &case).quantities.get("spectral_radius").unwrap();
        assert_eq!(orbit.get("period"), Some(1.0), "{case}");
        assert!((orbit.get("exponent").unwrap().exp() - multiplier).abs() < 2e-3, "{case}");
    }
}

#[test]
fn no_boundary_on_the_map_of_goals_leaps_across_it() {
    for series in
        scene("seasons-map", "").pictures[0].data().iter().filter(|series| series.name.contains("just met"))
    {
        let points: &[[f64; 2]] = series.values.as_chunks().0;
        assert!(points.windows(2).all(|pair| (pair[0][1] - pair[1][1]).abs() < 3.0), "{}", series.name);
    }
}
