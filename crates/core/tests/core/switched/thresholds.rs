//! Rates that jump at a level of the state.

use bionomic_core::integrate::{Tabulated, Tolerances, tabulate};
use bionomic_core::linspace;

use crate::{assert_close, between, model};

fn run(text: &str, times: &[f64]) -> Tabulated {
    let run = tabulate(&model(text).system(), times, Tolerances::default()).unwrap();
    assert_eq!(run.solution.stop, None, "{text}");
    assert!(run.solution.steps < 20_000, "{text} took {} steps", run.solution.steps);
    run
}

#[test]
fn a_harvest_rule_holds_the_stock_on_its_threshold_however_it_is_written() {
    let mut random = fastrand::Rng::with_seed(3);
    for rule in [
        "if(x > 400u, 200u, 0)",
        "200u (x >= 400u)",
        "200u heav(x - 400u)",
        "100u (1 + sign(x - 400u))",
        "100u (x > 400u) + 100u (x/u >= 400)",
        "200u min(1, floor(x/(400u)))",
        "if(x^2 < (400u)^2, 0, 0.5x)",
    ] {
        let unit = 10_f64.powf(between(&mut random, -6.0, 9.0));
        let start = between(&mut random, 10.0, 1500.0) * unit;
        let text =
            format!("x' = 0.5x(1 - x/(1000u)) - catch; catch = {rule}; par u = {unit}; init x = {start}");
        let found = run(&text, &[2020.0, 2070.0, 3000.0]);
        for index in [1, 2] {
            assert_close(found.solution.states[0][index], 400.0 * unit, 1e-12);
            assert_close(found.quantities[0][index], 120.0 * unit, 1e-9);
        }
    }
}

#[test]
fn the_state_leaves_a_threshold_when_the_flow_lets_it() {
    // It rests at 0 while |2 sin t| < 1, and then rises until its area is used up.
    let found = run("x' = 2 sin(t) - sign(x)", &[0.0, 0.5, 2.0, 3.0]).solution;
    let leaves = 0.5_f64.asin();
    let free = |time: f64| 2.0 * (leaves.cos() - time.cos()) - (time - leaves);
    assert_eq!(found.states[0][1], 0.0);
    assert_close(found.states[0][2], free(2.0), 1e-8);
    assert_close(found.states[0][3], free(3.0), 1e-8);

    let text = "x' = if(t < 30, 0.5, -0.1) x (1 - x/1000) - if(x > 400, 200, 0); init x = 900";
    let later = run(text, &[0.0, 40.0]).solution.last_state()[0];
    assert_close(later, 1000.0 / (1.0 + 1.5 * 1_f64.exp()), 1e-8);
}

#[test]
fn a_threshold_may_move_or_curve() {
    let times = linspace(0.0, 20.0, 21);
    let moving = run("x' = 3 - catch; catch = 9(x > 2 + sin(t)); total' = catch; init x = 2", &times);
    for (index, time) in times.iter().enumerate() {
        assert_close(moving.solution.states[0][index], 2.0 + time.sin(), 1e-10);
        assert_close(moving.quantities[0][index], 3.0 - time.cos(), 1e-9);
        assert_close(moving.solution.states[1][index], 3.0 * time - time.sin(), 1e-7);
    }
    let circle = run("x' = -y + x s; y' = x + y s; s = if(x^2 + y^2 < 1, 1, -2); init x = 0.1", &times);
    assert_close(circle.solution.states[0][20], 20_f64.cos(), 1e-7);
    assert_close(circle.solution.states[1][20], 20_f64.sin(), 1e-7);
}

#[test]
fn two_stocks_slide_at_once_and_a_stiff_variable_follows() {
    let text = "x' = 0.5x(1 - x/1000) - a - 0.01x y; y' = y(1 - y/50) - b; z' = 1e7(x + y - z)
        a = 200(x > 400); b = 30(y > 10); init x = 900, y = 40";
    let found = run(text, &[0.0, 100.0]);
    for (value, expected) in found.solution.last_state().into_iter().zip([400.0, 10.0, 410.0]) {
        assert_close(value, expected, 1e-8);
    }
    assert_close(found.quantities[0][1], 80.0, 1e-8);
    assert_close(found.quantities[1][1], 8.0, 1e-8);
}

#[test]
fn an_event_on_the_threshold_fires_once() {
    let text = "x' = 0.5x(1 - x/1000) - 200(x > 400); n' = 0; when x <= 400: n = n + 1; init x = 900";
    assert_eq!(run(text, &[0.0, 100.0]).solution.last_state(), [400.0, 1.0]);
}

#[test]
fn a_quota_that_stops_with_the_last_fish_leaves_none() {
    for text in ["x' = 0.5x(1 - x/1000) - 200(x > 0); init x = 900", "x' = 5 - 200(x > 0); init x = 900"] {
        for start in [0.0, 2020.0] {
            assert_eq!(run(text, &[start, start + 50.0]).solution.last_state(), [0.0], "{text}");
        }
    }
}

#[test]
fn quantities_count_towards_the_limit_on_outputs() {
    let text: String = (0..200).map(|k| format!("q{k} = {k}x\n")).collect();
    let refusal =
        tabulate(&model(&(text + "x' = 1")).system(), &linspace(0.0, 1.0, 30_000), Tolerances::default());
    assert!(refusal.err().unwrap().0.contains("with its quantities, is 24752"));
}

#[test]
fn an_event_or_a_change_of_rule_takes_the_state_off_its_threshold() {
    let regrown = |from: f64| 1e6 / (1.0 + (1e6 / from - 1.0) * (-0.5_f64).exp());
    for (change, from) in [
        ("level = 4e5; when t > 2030: x = x/2", 2e5),
        ("level = 4e5; s' = 1; when s == 10: x = x/2", 2e5),
        ("level = if(t < 2030, 4e5, 9e5)", 4e5),
        ("level = if(s < 10, 4e5, 9e5); s' = 1", 4e5),
    ] {
        let text = format!("x' = 0.5x(1 - x/1e6) - if(x > level, 2e5, 0); init x = 4e5; {change}");
        assert_close(run(&text, &[2020.0, 2031.0]).solution.last_state()[0], regrown(from), 1e-7);
    }
    let yearly = "x' = 0.5x(1 - x/1e6) - catch; catch = if(C < 1e5, 0.6x, 0); C' = catch; total' = catch
        when mod(t, 1) == 0: C = 0; init x = 8e5";
    assert_close(run(yearly, &[2020.0, 2050.5]).solution.last_state()[2], 31e5, 1e-7);
}
