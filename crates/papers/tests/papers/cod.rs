use bionomic_core::Model;
use bionomic_core::integrate::{Output, Tolerances, solve};

use crate::{assert_near, figure, scene};

/// A schedule's present value by the adaptive integrator, which shares no steps with the optimiser's.
fn present_value(alpha: f64, efforts: &[f64]) -> f64 {
    let parts = [
        include_str!("../../src/cod/biology.model"),
        include_str!("../../src/cod/one_fleet.model"),
        "V' = exp(-0.01*t)*rent",
    ];
    let model = Model::parse(&parts.concat()).unwrap();
    let mut system = model.system();
    system.set_parameter("alpha", alpha).unwrap();
    for (index, &effort) in efforts.iter().enumerate() {
        system.set_parameter("E", effort).unwrap();
        let times = [index, index + 1].map(|end| 60.0 * end as f64 / efforts.len() as f64);
        system = system
            .starting_at(&solve(&system, Output::At(&times), Tolerances::default()).unwrap().last_state());
    }
    system.initial()[2]
}

#[test]
fn the_optimiser_reaches_what_ipopt_does() {
    let optimiser = figure("cod-optimiser");
    for (alpha, limit, ipopt) in [(0.4, 112.3153, 55_201.0), (0.6, 166.2007, 68_852.0)] {
        let settings = optimiser.defaults().with(&[("alpha", alpha)]);
        let efforts: Vec<f64> = crate::output(optimiser, &settings);
        let value = present_value(alpha, &efforts);
        assert!(efforts.len() == 240 && efforts.iter().all(|effort| (0.0..=limit).contains(effort)));
        assert!(value >= 0.998 * ipopt, "{value} is short of {ipopt}");
        assert_near(optimiser.compute(&settings).unwrap().quantities.get("value_best"), value, 1e-6);
    }
}

#[test]
fn the_simple_policies_are_worth_what_scipy_finds() {
    for (case, expected) in
        [("alpha=0.4", [6.506, 7.793, 53_592.0, 48_277.0]), ("alpha=0.6", [6.628, 7.986, 66_833.0, 60_095.0])]
    {
        let found = scene("cod-approach", case).quantities;
        for (name, expected) in
            ["switch", "arrival", "value_paper", "value_constant"].into_iter().zip(expected)
        {
            assert_near(found.get(name), expected, 1e-4);
        }
    }
    let pulses = scene("cod-pulses", "").quantities;
    assert_near(pulses.get("rent_pulsed"), 1316.1, 5e-5);
    assert_near(pulses.get("rent_steady"), 1305.4, 5e-5);
}

#[test]
fn on_chapter_ones_model_the_same_solver_settles_at_the_steady_optimum() {
    for case in ["", "x1_0=0.28, x2_0=0.68, x3_0=0.68"] {
        let scene = scene("stage-structure-path", case);
        assert_near(scene.quantities.get("E_middle"), 4.657_470_93, 1e-3);
        assert!(scene.sentence.contains("settles"), "{}", scene.sentence);
    }
}

#[test]
fn the_edges_of_the_model_are_explained() {
    for (id, case, words) in [
        ("cod-plane", "E=200, span=200", "dwindle"),
        ("cod-plane", "x2_0=0", "divide by zero"),
        ("cod-optimiser", "x1_0=0", "divide by zero"),
        ("cod-bionomic", "alpha=0", "cubic divides by zero"),
        ("cod-yield", "alpha=1", "The optimum"),
        ("cod-reserves", "alpha1=0", "immature cod stays in port"),
        ("cod-reserves", "alpha1=0, alpha2=0", "nobody fishes"),
    ] {
        let sentence = scene(id, case).sentence;
        assert!(sentence.contains(words) && !sentence.contains("Stopped"), "{id} {case}: {sentence}");
    }
}

#[test]
fn a_schedule_is_typed_as_runs_that_repeat() {
    let control = figure("cod-optimiser").control("schedule").unwrap();
    assert_eq!(control.read_all("0*2, 100 12,5").unwrap()[..6], [0.0, 0.0, 100.0, 12.5, 0.0, 0.0]);
    for (text, words) in [
        ("0*121", "holds 120"),
        ("101", "out of range"),
        ("", "No value"),
        ("5*0", "No value"),
        ("5*-1", "does not fit"),
    ] {
        assert!(control.read_all(text).unwrap_err().0.contains(words), "{text}");
    }
}

#[test]
fn one_fleet_with_the_best_split_is_the_two_fleets() {
    let two = scene("cod-reserves", "").quantities;
    let [young, old] = ["reserve_E1", "reserve_E2"].map(|name| two.get(name).unwrap());
    let one = scene("cod-yield", &format!("alpha={}", old / (young + old))).quantities;
    assert_near(one.get("E_opt"), young + old, 1e-7);
    assert_near(one.get("rent_opt"), two.get("reserve_profit").unwrap(), 1e-7);
}
