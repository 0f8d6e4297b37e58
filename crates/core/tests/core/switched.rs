mod thresholds;

use bionomic_core::Model;
use bionomic_core::integrate::{Cause, Output, Tolerances, solve};

use crate::{assert_close, model};

fn end(text: &str, until: f64) -> Vec<f64> {
    let run = solve(&model(text).system(), Output::At(&[0.0, until]), Tolerances::default()).unwrap();
    assert_eq!(run.stop, None, "{text}");
    run.last_state()
}

#[test]
fn an_event_fires_each_time_its_condition_turns_true() {
    let halving = end("x' = x; n' = 0; when x > 2: x = x/2, n = n + 1; init x = 1", 10.0);
    assert_eq!(halving[1], 14.0);
    assert_close(halving[0], 10_f64.exp() / 2_f64.powi(14), 1e-8);
    // It lands at t = 1 and again at t = 2.
    assert_close(end("y' = v; v' = -2; when y < 0: v = -v/2; init y = 1", 2.25)[0], 0.0625, 1e-8);
}

#[test]
fn events_at_set_times_can_stock_an_empty_pond_and_swap_values() {
    assert_close(
        end("x' = -x; when mod(t, 1) > 0.5: x = x + 1", 2.0)[0],
        (-0.5_f64).exp() + (-1.5_f64).exp(),
        1e-8,
    );
    assert_eq!(end("a' = 0; b' = 0; when t > 1: a = b, b = a; init a = 1", 2.0), [0.0, 1.0]);
}

#[test]
fn a_held_variable_rests_on_its_bound_until_its_rate_turns() {
    let text = "x' = cos(t); area' = x; hold x <= 0.5; hold x >= -1";
    assert_eq!([1.5, 4.5].map(|time| end(text, time)[0]), [0.5, -1.0]);
    assert_close(end(text, 3.0)[0], 3_f64.sin() - 0.5, 1e-8);
    assert_close(end(text, 1.5)[1], 1.0 - 0.75_f64.sqrt() + 0.5 * (1.5 - 0.5_f64.asin()), 1e-8);
    assert_close(end("x' = -x; hold x <= 2; init x = 9", 1.0)[0], 2.0 * (-1_f64).exp(), 1e-8);
}

#[test]
fn a_population_too_small_for_a_float_recovers() {
    let text = "x' = x if(t < 30, -100, 100); when mod(t, 1) < 0.5: x = min(x, 50); init x = 3";
    assert_eq!(end(text, 30.0), [0.0]);
    assert_close(end(text, 60.0)[0], 3.0, 1e-7);
}

#[test]
fn an_event_on_equality_fires_at_each_crossing() {
    for (condition, count) in [
        ("t == 5", 1.0),
        ("t == 0.1 + 0.2", 1.0),
        ("mod(t, 1) == 0", 20.0),
        ("mod(t, 0.7) == 0", 29.0),
        ("mod(t, 1) == 0.25", 21.0),
        ("mod(t, 1) == 1", 0.0),
        ("t == floor(t)", 20.0),
        ("floor(t) == 5", 1.0),
        ("(mod(t, 1) == 0)(t > 10.5)", 10.0),
        ("s == 5", 1.0),
        ("mod(s, 2) == 0", 10.0),
        ("x == 0", 7.0),
        ("x == y", 7.0),
        ("x^2 == 0.5", 13.0),
        ("p == 500", 1.0),
        ("x == 2", 0.0),
        ("heav(s - 3) == 0.5", 0.0),
    ] {
        let text = "n' = 0; s' = 1; x' = -y; y' = x; p' = p(1 - p/1000); init x = 1, p = 1";
        let text = format!("{text}; when {condition}: n = n + 1");
        assert_eq!(end(&text, 20.5)[0], count, "{condition}");
    }
    assert_close(end("x' = 1; when x == 3: x = 0", 10.0)[0], 1.0, 1e-9);
    assert_close(end("y' = v; v' = -2; when y == 0: v = -v/2; init y = 1", 2.25)[0], 0.0625, 1e-8);
}

#[test]
fn a_condition_that_is_true_only_briefly_is_seen() {
    for (condition, count) in [
        ("abs(s - 60.3) < 0.01", 1.0),
        ("(s - 60.3)^2 < 1e-12", 1.0),
        ("exp(-1e6(s - 60.3)^2) > 0.5", 1.0),
        ("(s > 60.3)(s < 60.3001)", 1.0),
        ("sin(s) > 0.999999", 16.0),
        ("x > 0.999999", 15.0),
        ("mod(s, 10) > 9.9999", 9.0),
    ] {
        let text = format!("n' = 0; s' = 1; x' = -y; y' = x; init x = 1; when {condition}: n = n + 1");
        assert_eq!(end(&text, 99.0)[0], count, "{condition}");
    }
    assert_eq!(end("n' = 0; x' = 1; when abs(x - 60.3) < 0.01: n = n + 1", 100.0)[0], 1.0);
    assert_close(end("a' = abs(x - 60.3) < 0.01; x' = 1", 100.0)[0], 0.02, 1e-7);
}

#[test]
fn events_that_pile_up_stop_the_run_where_they_do() {
    let fall = (10.0_f64 / 9.8).sqrt();
    let bounces = [(0.0, "<", 0.5), (0.0, "<=", 0.9), (100.0, "<", 0.01), (1e5, "<", 0.7), (0.0, "==", 0.5)];
    let balls = bounces.map(|(floor, test, kept)| {
        let text = format!("h' = v; v' = -9.8; init h = {floor} + 5; when h {test} {floor}: v = -{kept}v");
        (text, floor, fall * (1.0 + kept) / (1.0 - kept))
    });
    let cap = ("h' = -1; init h = 3; when h < 1: h = 1".to_string(), 1.0, 2.0);
    for (text, floor, time) in balls.into_iter().chain([cap]) {
        let times = bionomic_core::linspace(0.0, 30.0, 3001);
        let run = solve(&model(&text).system(), Output::At(&times), Tolerances::default()).unwrap();
        let stop = run.stop.expect(&text);
        assert_eq!(stop.cause, Cause::EventsPileUp, "{text}");
        assert_close(stop.time, time, 1e-4);
        assert!(run.states[0].iter().all(|&height| height > floor - 1e-6), "{text}");
    }
}

#[test]
fn a_variable_rests_on_a_bound_at_the_edge_of_its_equation() {
    for rate in ["-0.4 sqrt(h)", "-h^0.3", "-1 - h^1.5", "ln(h) - 3", "h ln(h) - 9", "-1/h", "-1 - sqrt(h)"] {
        assert_eq!(end(&format!("h' = {rate}; init h = 4; hold h >= 0"), 30.0), [0.0], "{rate}");
    }
    assert_eq!(end("x' = sqrt(2 - x); hold x <= 2", 10.0), [2.0]);
    // SciPy's LSODA. The inflow just touches zero once a year.
    assert_close(
        end("x' = 1e4(1 + sin(2pi t)) - 500 sqrt(x); hold x >= 0; init x = 100", 10.5)[0],
        904.1623,
        1e-6,
    );
    // What leaves the tank is what was in it, and it fills again when the tap opens.
    let tank = "h' = (t > 20) - out; lost' = out; out = 0.4 sqrt(h); init h = 4; hold h >= 0";
    assert_close(end(tank, 19.0)[1], 4.0, 1e-7);
    assert_close(end(tank, 500.0)[0], 6.25, 1e-7);
}

#[test]
fn an_event_at_a_bound_does_not_pile_up() {
    let text =
        "x' = 100 - 300o; o' = 0; when x > 600: o = 1; when x < 200: o = 0; hold x >= 200; init x = 300";
    assert_close(end(text, 18.0)[0], 300.0, 1e-9);
}

#[test]
fn faulty_rules_are_explained() {
    for (text, words) in [
        ("x' = 1; par a = 1; when x > 1: a = 2", "not a variable"),
        ("x' = 1; when x > 1", "what happens then"),
        ("x' = 1; y' = 1; hold x <= y", "no variable"),
        ("x' = 1; hold x = 1", "<= or >="),
        ("x(t+1) = x; hold x <= 1", "A map has no"),
    ] {
        assert!(Model::parse(text).unwrap_err()[0].message.contains(words), "{text}");
    }
    let undefined = solve(
        &model("x' = 1; when x > 1: x = ln(-x)").system(),
        Output::At(&[0.0, 2.0]),
        Tolerances::default(),
    );
    assert!(undefined.unwrap().stop.unwrap().to_string().contains("undefined"));
}
