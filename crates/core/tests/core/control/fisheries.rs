//! Fisheries as people type them, against the most rapid approach.

use bionomic_core::control::{ControlProblem, Outcome, Terms};

use super::terms;
use crate::{assert_close, between, model};

const QUOTA: &str = "x' = 0.5x(1 - x/1000) - u; rent = u; par u = 0; init x = 500";
const EFFORT: &str = "x' = x(1 - x - u); rent = u x; par u = 0; init x = 0.5";

#[track_caller]
fn best(text: &str, terms: Terms, steps: usize) -> Outcome {
    let model = model(text);
    let mut search = ControlProblem::new(&model.system(), terms).unwrap().search(steps).unwrap();
    while search.advance() < 1.0 {}
    assert!(search.has_converged(), "{text} {terms:?}");
    search.outcome().unwrap()
}

fn integral(height: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let width = (to - from) / 20_000.0;
    (0..20_000).map(|index| width * height(from + (f64::from(index) + 0.5) * width)).sum()
}

/// A logistic stock of capacity 1 goes to the golden rule as fast as it can, rests, and is emptied at the horizon.
fn most_rapid_approach(r: f64, start: f64, terms: Terms) -> f64 {
    let Terms { bounds: (_, most), discount, horizon, .. } = terms;
    let growth = |x: f64| r * x * (1.0 - x);
    let rest = (1.0 - discount / r) / 2.0;
    let first = if start > rest { most } else { 0.0 };
    let arrival = integral(|x| 1.0 / (growth(x) - first), start, rest);
    let departure = horizon - integral(|x| 1.0 / (most - growth(x)), 0.0, rest);
    assert!(arrival < 0.45 * horizon && departure > 0.55 * horizon);
    let years = |from: f64, to: f64| ((-discount * from).exp() - (-discount * to).exp()) / discount;
    first * years(0.0, arrival) + growth(rest) * years(arrival, departure) + most * years(departure, horizon)
}

#[test]
fn a_quota_rests_at_the_golden_rule_and_never_overdraws() {
    for horizon in [30.0, 20.0] {
        let found = best(QUOTA, terms((0.0, 200.0), 0.05, horizon), 240);
        let right = 1000.0 * most_rapid_approach(0.5, 0.5, terms((0.0, 0.2), 0.05, horizon));
        assert_close(found.present_value(), right, 1e-4);
        assert_close(found.states[0][120], 450.0, 1e-3);
        assert_close(found.shadow_prices[0][120], 1.0, 1e-2);
        assert!(found.states[0].iter().all(|&stock| stock >= 0.0));
    }
}

#[test]
fn any_quota_in_any_units_takes_the_most_rapid_approach() {
    let mut random = fastrand::Rng::with_seed(12);
    for _ in 0..16 {
        let [r, capacity, price] = [(-1.5, 0.5), (-3.0, 9.0), (-3.0, 4.0)]
            .map(|(low, high)| 10_f64.powf(between(&mut random, low, high)));
        let start = between(&mut random, 0.05, 1.0);
        let discount = r * between(&mut random, 0.02, 0.4);
        let horizon = between(&mut random, 14.0, 25.0) / r;
        let most = r * between(&mut random, 0.4, 1.2);
        let text = format!(
            "x' = {r} x (1 - x/{capacity}) - u; rent = {price} u; par u = 0; init x = {}",
            start * capacity
        );
        let right = price * capacity * most_rapid_approach(r, start, terms((0.0, most), discount, horizon));
        let [narrow, wide] = [1.0, 1000.0]
            .map(|times| best(&text, terms((0.0, times * most * capacity), discount, horizon), 120));
        assert_close(narrow.present_value(), right, 2e-3);
        assert!(wide.present_value() >= narrow.present_value(), "{text}");
        for found in [narrow, wide] {
            assert_close(found.states[0][60], capacity * (1.0 - discount / r) / 2.0, 1e-2);
        }
    }
}

#[test]
fn no_schedule_earns_from_fish_that_are_not_there() {
    let mine = model("x' = -u; rent = 3u; par u = 0; init x = 10");
    let problem = ControlProblem::new(&mine.system(), terms((0.0, 4.0), 0.0, 10.0)).unwrap();
    let greedy = problem.follow(&[4.0; 10]).unwrap();
    assert_close(greedy.present_value(), 30.0, 1e-12);
    assert_close(greedy.efforts[2], 2.0, 1e-12);
    assert_eq!(greedy.efforts[3..], [0.0; 7]);
    assert_eq!(greedy.states[0][3..], [0.0; 8]);
    let empty = best(&QUOTA.replace("x = 500", "x = 0"), terms((50.0, 200.0), 0.05, 300.0), 60);
    assert_eq!(empty.present_value(), 0.0);
}

#[test]
fn the_gradient_is_exact_where_a_stock_runs_out() {
    for text in [
        "x' = 0.5x(1 - x/10) - 0.1x y - u; y' = y(0.1x - 0.2); rent = u - 0.05u^2 + y; init x = 5, y = 1",
        "x' = 0.3 - 0.1x - u; rent = sqrt(u); init x = 5",
        "x' = 0.5x(1 - x/10) - y; y' = u - y; rent = y; init x = 5",
    ] {
        let model = model(&format!("{text}; par u = 0"));
        let problem = ControlProblem::new(&model.system(), terms((0.0, 5.0), 0.0, 8.0)).unwrap();
        let efforts = [1.1, 2.3, 2.9, 3.1, 2.2, 1.3, 2.1, 0.7];
        let outcome = problem.follow(&efforts).unwrap();
        assert_eq!(outcome.states[0][8], 0.0, "{text}");
        for step in 0..8 {
            let moved = |by: f64| {
                let mut efforts = efforts;
                efforts[step] += by;
                problem.run(&efforts).unwrap().present_value()
            };
            let slope = (moved(1e-7) - moved(-1e-7)) / 2e-7;
            assert!((outcome.switching[step] - slope).abs() < 1e-5, "{text}: {step}");
        }
    }
}

#[test]
fn only_stocks_are_kept_above_zero() {
    for (text, low, stocks) in [
        (QUOTA, -50.0, &[0][..]),
        ("x' = u; rent = -(x + 1)^2 - u^2; par u = 0; init x = 1", -5.0, &[]),
        ("x' = -u; rent = -(x + 1)^2; par u = 0; init x = 1 [-2, 2]", 0.0, &[]),
        ("x' = v; v' = u - 1; rent = -x^2; par u = 0; init x = 1", 0.0, &[]),
        ("x' = x(1 - x - u); w' = rent; rent = u(x - 0.7); par u = 0; init x = 0.5", 0.0, &[]),
        ("x' = x(1 - x) - u; z' = x - 0.4 - z; rent = u; par u = 0; init x = 1", 0.0, &[0]),
    ] {
        let model = model(text);
        let problem = ControlProblem::new(&model.system(), terms((low, 5.0), 0.0, 10.0)).unwrap();
        assert_eq!(Vec::from_iter(problem.stocks()), stocks, "{text}");
    }
}

#[test]
fn a_cake_is_eaten_at_the_rate_of_discount() {
    let found = best("x' = -u; rent = ln(u); par u = 1; init x = 100", terms((0.0, 30.0), 0.05, 30.0), 120);
    let eaten = |t: f64| 5.0 * (-0.05 * t).exp() / (1.0 - (-1.5_f64).exp());
    assert_close(found.present_value(), integral(|t| (-0.05 * t).exp() * eaten(t).ln(), 0.0, 30.0), 1e-4);
}

#[test]
fn wider_bounds_and_more_variables_lose_nothing() {
    let value = |text: &str, most: f64| best(text, terms((0.0, most), 0.0, 10.0), 120).present_value();
    let values = [1.0, 10.0, 100.0, 1e4, 1e12].map(|most| value(EFFORT, most));
    // Rest at a half for 8 years, and then fish flat out. With no limit, a last impulse would make it 3.
    assert_close(values[0], 2.0 + 2_f64.ln(), 1e-5);
    assert!(values.is_sorted() && values[4] > 2.98 && values[4] < 3.0, "{values:?}");
    let followers: String = (0..89).map(|index| format!("; z{index}' = x - z{index}")).collect();
    assert_close(value(&format!("{EFFORT}{followers}"), 100.0), values[2], 1e-5);
}

#[test]
fn a_schedule_starts_when_the_model_does() {
    // The fishery opens in the middle of a step.
    let text = "x' = 0; rent = if(t < 2030.1, 0, 3) u - u; par u = 0; time [2020, 2060]";
    let found = best(text, terms((0.0, 1.0), 0.05, 40.0), 40);
    assert_eq!([found.times[0], found.times[40]], [2020.0, 2060.0]);
    let years = |from: f64| ((-0.05 * from).exp() - (-2.0_f64).exp()) / 0.05;
    assert_close(found.present_value(), 3.0 * years(10.1) - years(10.0), 1e-8);
}

#[test]
fn seasons_shorter_than_a_step_are_not_missed() {
    for (price, average) in [("if(mod(t, 1) < 0.01, 1, 0)", 0.01), ("sin(2 pi t)^2", 0.5)] {
        let found = best(&format!("x' = 0; rent = u*{price}; par u = 0"), terms((0.0, 1.0), 0.0, 40.0), 20);
        assert_close(found.present_value(), 40.0 * average, 1e-5);
    }
}
