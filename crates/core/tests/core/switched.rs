use bionomic_core::Model;
use bionomic_core::integrate::{Output, Tolerances, solve};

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
