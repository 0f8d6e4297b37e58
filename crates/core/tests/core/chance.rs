//! Sampled results are within four standard errors of closed forms, or of `tests/reference/fits_and_risks.py`.

use bionomic_core::chance::{Accuracy, Ensemble, Management, Outlook, Rule, Sea, Spread, Stepping};
use bionomic_core::{Format, Model};
use serde_json::Value;

use crate::{assert_close, between, model};

const LOGISTIC: &str = "x' = 0.5 x (1 - x) - 0.2 x + 0.3 x w; noise w; init x = 0.5";

pub fn reference() -> Value {
    serde_json::from_str(include_str!("../../../../tests/reference/fits_and_risks.json")).unwrap()
}

fn sea(text: &str, times: &[f64], series: &str, below: Option<f64>) -> Sea {
    let series = Vec::from_iter(series.split(' ').map(String::from));
    let below = Vec::from_iter(below.map(|level| (series[0].clone(), level)));
    Sea::new(
        &model(text).system(),
        Outlook { times, seed: 1, series: &series, below: &below, management: None },
    )
    .unwrap()
}

fn sample(text: &str, times: &[f64], series: &str, below: Option<f64>, paths: usize) -> Ensemble {
    let sea = sea(text, times, series, below);
    let choice = sea.choose(Accuracy::of(paths)).unwrap();
    assert!(choice.is_settled, "{text}");
    let mut herd = sea.herd(paths, choice.stepping).unwrap();
    let mut ensemble =
        Ensemble::new(series.split(' ').count(), usize::from(below.is_some()), &[0.0, 0.5]).unwrap();
    ensemble.follow(&mut herd);
    assert_eq!(herd.stop(), None);
    ensemble
}

#[track_caller]
fn assert_within(spread: Spread, expected: f64) {
    assert!((spread.mean - expected).abs() <= 4.0 * spread.error, "{spread:?} is not {expected}");
}

fn normal_below(x: f64) -> f64 {
    0.5 * libm::erfc(-x / 2_f64.sqrt())
}

#[test]
fn a_seed_gives_the_draws_that_it_always_has() {
    let first = |text: &str, stepping: Stepping| {
        let mut herd = sea(text, &[0.0, 2.0], "x", None).herd(70, stepping).unwrap();
        herd.advance();
        [0, 1, 69].map(|path| herd.values(0)[path])
    };
    let drawn = [
        first("x(t+1) = w; noise w", Stepping::Fixed(1.0)),
        first("x' = w; noise w", Stepping::Fixed(0.5)),
        first("x' = t w; noise w", Stepping::Halved { longest: 0.5, more: 0 }),
    ];
    // These are the format: links and lessons hold seeds.
    let pinned: [[f64; 3]; 3] = [
        [0.9719944111349604, 1.125336647623489, 0.25990825922153404],
        [0.014771132294320255, 0.11578974449753801, 0.14364758214944567],
        [1.1945541864919402, 1.1307727967443133, -1.9751771605274349],
    ];
    assert!(
        drawn.as_flattened().iter().zip(pinned.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-13),
        "{drawn:?}"
    );
}

#[test]
fn the_draws_are_normal_into_their_tails_and_independent() {
    let text = "x(t+1) = w; y(t+1) = x; both = w v; lagged = x y; noise w, v";
    let mut herd =
        sea(text, &[0.0, 2.0], "x both lagged", None).herd(1_000_000, Stepping::Fixed(1.0)).unwrap();
    herd.advance();
    let draws = herd.values(0);
    for level in [-4.0, -3.7, -3.0, -2.0, -1.0, -0.2, 0.0, 0.1, 0.5, 1.5, 2.5, 3.7] {
        let expected = normal_below(level);
        let share = draws.iter().filter(|&&draw| draw < level).count() as f64 / 1e6;
        assert!(
            (share - expected).abs() < 4.0 * (expected * (1.0 - expected) / 1e6).sqrt(),
            "{level}: {share}"
        );
    }
    let neighbours = Vec::from_iter(draws.chunks(2).map(|pair| pair[0] * pair[0] * pair[1] * pair[1]));
    assert_within(Spread::of(&neighbours), 1.0);
    [1, 2].into_iter().for_each(|series| assert_within(Spread::of(herd.values(series)), 0.0));
}

#[test]
fn geometric_growth_has_its_mean_its_median_and_its_dips() {
    let known = &reference()["gbm"];
    let run = sample("x' = 0.05 x + 0.3 x w; noise w; init x = 1", &[0.0, 10.0], "x", Some(0.2), 100_000);
    assert_within(run.series[0].spreads[1], known["mean"].as_f64().unwrap());
    assert_within(run.risks[0][1], known["p_hit"].as_f64().unwrap());
    assert_close(run.series[0].quantiles[1][1], known["median"].as_f64().unwrap(), 0.015);
}

#[test]
fn a_logistic_stock_has_its_gamma_law_and_its_first_passage() {
    let known = |name: &str| reference()["logistic_sde"][name].as_f64().unwrap();
    let run = sample(LOGISTIC, &[0.0, 10.0, 50.0], "x", Some(0.2), 20_000);
    assert_within(run.series[0].spreads[2], known("mean"));
    assert_close(run.series[0].spreads[2].sd, known("variance").sqrt(), 0.025);
    assert_within(run.risks[0][1], known("p_hit_by_10"));
    assert_within(run.risks[0][2], known("p_hit_by_T"));
}

#[test]
fn linear_models_in_any_units_have_their_moments() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..8 {
        let [size, speed] = [6.0, 2.0].map(|decades| 10_f64.powf(between(&mut random, -decades, decades)));
        let noise = size * speed.sqrt() * between(&mut random, 0.01, 1.0);
        let text = format!("x' = {speed} ({size} - x) + {noise} (0.6 w + 0.8 v); noise w, v");
        let end = sample(&text, &[0.0, 2.0 / speed], "x", None, 4000).series[0].spreads[1];
        assert_within(end, size * (1.0 - (-2_f64).exp()));
        assert_close(end.sd, noise * ((1.0 - (-4_f64).exp()) / (2.0 * speed)).sqrt(), 0.045);
    }
}

#[test]
fn a_noise_that_vanishes_at_zero_leaves_a_stock_positive() {
    let run = sample("x' = 0.1 - x + 0.8 sqrt(x) w; noise w; init x = 1", &[0.0, 3.0], "x", None, 4000);
    assert!(run.series[0].quantiles[0][1] >= 0.0);
    assert_within(run.series[0].spreads[1], 0.1 + 0.9 * (-3_f64).exp());
}

#[test]
fn a_hold_reflects_and_events_fire() {
    let held = sample("x' = w; noise w; hold x >= 0", &[0.0, 1.0], "x", Some(0.0), 20_000);
    assert_within(held.series[0].spreads[1], (2.0 / std::f64::consts::PI).sqrt());
    assert_eq!(held.risks[0][1].mean, 0.0);
    for condition in ["x > 1", "x >= 1", "1 < x"] {
        let text = format!("x' = w; hit' = 0; noise w; when {condition}: hit = 1");
        assert_within(
            sample(&text, &[0.0, 1.0], "hit", None, 20_000).series[0].spreads[1],
            2.0 * normal_below(-1.0),
        );
    }
    for condition in ["t >= 0.37", "t == 0.37", "mod(t, 2) >= 0.37"] {
        let text =
            format!("x' = if(t < 0.5, 1, 0) x + 0.2 x w; noise w; init x = 1; when {condition}: x = x + 1");
        let expected = (0.37_f64.exp() + 1.0) * 0.13_f64.exp();
        assert_within(sample(&text, &[0.0, 1.0], "x", None, 20_000).series[0].spreads[1], expected);
    }
}

#[test]
fn a_season_is_not_stepped_over_and_a_calm_model_is_exact() {
    let text = "x' = x (sin(2 pi t)^2 - 0.5) + s x w; noise w; par s = 0; init x = 1";
    let end = sample(text, &[0.0, 16.125], "x", None, 100).series[0].spreads[1];
    assert_close(end.mean, (-0.125 / std::f64::consts::PI).exp(), 2e-5);
    assert_eq!(end.sd, 0.0);
}

#[test]
fn shorter_steps_and_more_paths_keep_the_same_luck() {
    let sea = sea(LOGISTIC, &[0.0, 5.0], "x", None);
    let end = |paths: usize, more: u32| {
        let mut herd = sea.herd(paths, Stepping::Halved { longest: 0.1, more }).unwrap();
        herd.advance();
        herd.values(0).to_vec()
    };
    assert_eq!(end(3, 0), end(200, 0)[..3]);
    end(50, 0).into_iter().zip(end(50, 3)).for_each(|(coarse, fine)| assert_close(coarse, fine, 0.01));
}

#[test]
fn harvest_rules_have_the_reference_catch_and_risk() {
    let text = "B(t+1) = (grown - catch) exp(0.133 w - 0.133^2/2); grown = max(B + r B (1 - B/K), 0); catch = min(C, grown)
        seen = B exp(e v - e^2/2); quota_msy = r K/4; rate = r seen/2; escapement = max(seen + r seen (1 - seen/K) - K/2, 0)
        noise w, v; par r = 0.536, K = 5855, C = 0, e = 0; init B = K/2";
    let model = model(text);
    let times = bionomic_core::linspace(0.0, 50.0, 51);
    let line = Rule::Drawn { of: "seen", corners: &[[0.0, 0.0], [1000.0, 268.0]] };
    let cases = [
        ("known_stock", 0.0, "quota_msy"),
        ("survey_error_0_3", 0.3, "escapement"),
        ("survey_error_0_3", 0.3, "rate"),
    ];
    for (case, error, name) in cases {
        let mut system = model.system();
        system.set_parameter("e", error).unwrap();
        let rule = if name == "rate" { line } else { Rule::Named(name) };
        let management = Some(Management { control: "C", rule, catch: "catch", stock: None });
        let outlook =
            Outlook { times: &times, seed: 5, series: &[], below: &[("B".into(), 1171.0)], management };
        let mut herd = Sea::new(&system, outlook).unwrap().herd(10_000, Stepping::Fixed(1.0)).unwrap();
        while herd.advance() {}
        let known = |key: &str| reference()["policies"][case][name][key][0].as_f64().unwrap();
        assert_within(Spread::of(herd.risks(0)), known("p_below_mc"));
        assert_within(Spread::of(herd.values(0)), 50.0 * known("mean_catch_mc"));
    }
}

#[test]
fn a_lost_path_and_a_run_past_the_limit_say_so() {
    let lost = sea("x' = x (1 - x) - 0.3 + 0.1 x w; noise w; init x = 0.5", &[0.0, 1.0, 50.0], "x", None);
    let mut herd = lost.herd(100, lost.choose(Accuracy::of(100)).unwrap().stepping).unwrap();
    while herd.advance() {}
    assert!(herd.time() == 1.0 && herd.stop().unwrap().contains("hold x >= 0"));
    assert!(lost.herd(1_000_000, Stepping::Fixed(1e-3)).err().unwrap().0.contains("limit on paths × steps"));
}

#[test]
fn noise_is_refused_where_it_has_no_meaning_and_is_no_reserved_word() {
    for side in ["w^2", "exp(w)", "x/(1 + w)", "w v", "max(w, 0)", "if(w > 0, 1, 0)"] {
        let faults = Model::parse(&format!("noise w, v\nx' = {side}")).unwrap_err();
        assert!(faults[0].line == 2 && faults[0].message.contains("linearly"), "{side}");
    }
    assert!(
        Model::parse("x' = w; noise w; when x > 1: x = w").unwrap_err()[0].message.contains("when or hold")
    );
    assert!(Model::parse("x' = w; noise w = 2").unwrap_err()[0].message.contains("takes no value"));
    assert_eq!(model("noise = 0.1 x; x' = noise").system().rates(&[2.0]), [0.2]);
    assert_eq!(model("dx/dt = 1 + if(x > 0, x, 0) (w - v)/2\nnoise w, v").system().rates(&[2.0]), [1.0]);
}

#[test]
fn noise_goes_through_printing_and_through_xppauts_format() {
    let original = model("x' = a x(0) + s x w\nnoise w \"weather\"\npar a = 2, s = 0.1; init x = 3");
    let printed = model(&original.system().to_text());
    let ode = Model::read(&original.system().to_ode().unwrap(), Format::Ode).unwrap();
    assert_eq!(printed.noises()[0].label, "weather");
    for copy in [&printed, &ode] {
        assert!(copy.noises().len() == 1 && copy.parameters().len() == 2 && copy.warnings().is_empty());
        assert_eq!(copy.system().rates(&[1.0]), [6.0]);
    }
    assert!(
        Model::read("wiener w\nx'=x*w\ndone", Format::Ode).unwrap().warnings()[0].message.contains("Itô")
    );
}

#[test]
fn a_season_in_the_noise_is_not_met_at_one_phase() {
    // The variance is the integral of sin², which is half of the time.
    let found = sample("x' = sin(2 pi t) w; noise w", &[0.0, 64.0], "x", None, 4000);
    assert_close(found.series[0].spreads[1].sd, 32_f64.sqrt(), 0.3);
}

#[test]
fn a_stock_that_cannot_reach_zero_has_no_risk_of_it() {
    let found = sample("x' = -x + 3 x w; noise w; init x = 1", &[0.0, 5.0], "x", Some(0.0), 500);
    assert_eq!(found.risks[0][1].mean, 0.0);
}

#[test]
fn a_managed_flow_knows_its_dips_within_the_year_and_keeps_a_rule_in_bounds() {
    let model = model("x' = -2 pi sin(2 pi t); greedy = 10 x; par C = 0; init x = 3");
    let rule = Rule::Within("greedy", (0.0, 7.0));
    let management = Some(Management { control: "C", rule, catch: "C", stock: Some("x") });
    let outlook = Outlook { times: &[0.0, 1.0, 2.0], management, ..Outlook::default() };
    let mut herd = Sea::new(&model.system(), outlook).unwrap().herd(1, Stepping::Fixed(0.002)).unwrap();
    assert_eq!(herd.lowest(), [3.0]);
    while herd.advance() {}
    assert_close(herd.lowest()[0], 1.0, 1e-4);
    assert_close(herd.values(0)[0], 14.0, 1e-9);
}

#[test]
fn a_mean_that_hangs_on_one_path_is_known_to() {
    let mut values = Vec::from_iter((0..200).map(|index| f64::from(index % 7)));
    assert!(!Spread::hangs_on_one(&values));
    values[3] = 1e4;
    assert!(Spread::hangs_on_one(&values));
}
