//! Maps as people type them, against closed forms.

use bionomic_core::control::{ControlProblem, FinalValue};

use super::{solved, terms};
use crate::{assert_close, between, model};

const QUOTA: &str = "x(t+1) = x + 0.5x(1 - x/1000) - u; rent = u; par u = 0; init x = 500";

#[test]
fn any_stock_in_any_units_keeps_a_constant_escapement() {
    let mut random = fastrand::Rng::with_seed(31);
    for _ in 0..60 {
        let capacity = 10_f64.powf(between(&mut random, -12.0, 15.0));
        let price = 10_f64.powf(between(&mut random, -6.0, 6.0));
        let growth = between(&mut random, 1.3, 6.0);
        let discount = between(&mut random, 0.0, 0.2);
        let start = capacity * between(&mut random, 0.02, 1.5);
        let steps = random.usize(1..60);
        let (catch, most) = [
            ("u", 2.0 * capacity),
            ("u", 1e6 * capacity),
            ("min(x, u)", 2.0 * capacity),
            ("x - min(x, u)", 2.0 * capacity),
            ("u x", 1.0),
            ("0.001u x", 1e5),
        ][random.usize(..6)];
        let text = format!(
            "x(t+1) = {growth} S/(1 + {} S/{capacity}); S = x - h; h = {catch}; rent = {price} h; left = {price} x
            par u = 0; init x = {start}",
            growth - 1.0
        );
        let found = solved(&text, terms((0.0, most), discount, steps as f64));

        let target = capacity * ((growth / (1.0 + discount)).sqrt() - 1.0) / (growth - 1.0);
        let mut stock = start;
        let mut value = 0.0;
        let mut worth = price;
        for step in 0..steps {
            assert!((found.states[0][step] / stock - 1.0).abs() < 1e-4, "{text}: {step}");
            let escapement = stock.min(target);
            value += worth * (stock - escapement);
            stock = growth * escapement / (1.0 + (growth - 1.0) * escapement / capacity);
            worth /= 1.0 + discount;
        }
        assert_close(found.present_value(), value + worth * stock, 1e-7);
    }
}

#[test]
fn a_bounded_quota_starts_its_sell_off_just_in_time() {
    let found = solved(QUOTA, terms((0.0, 300.0), 0.05, 10.0));
    found.states[0][1..8].iter().for_each(|&stock| assert_close(stock, 450.0, 1e-5));
    found.shadow_prices[0][1..9].iter().for_each(|&price| assert_close(price, 1.05, 1e-4));
    assert_eq!(found.efforts[8], 300.0);
    assert_close(found.efforts[9], 300.0, 1e-6);
    assert!((0.0..1e-4).contains(&found.states[0][10]));
}

#[test]
fn a_logarithmic_rent_takes_a_known_share() {
    let text = "x(t+1) = sqrt(x - u); rent = ln(u); par u = 0; init x = 0.3";
    let found = solved(text, terms((0.0, 1.0), 0.25, 12.0));
    for step in 0..12 {
        let share = 0.6 / (1.0 - 0.4_f64.powi(12 - step as i32));
        assert_close(found.efforts[step], share * found.states[0][step], 1e-6);
        assert_close(found.shadow_prices[0][step], 1.0 / found.efforts[step], 1e-6);
    }
}

#[test]
fn an_unstable_regulator_is_recovered_however_long_the_horizon() {
    for horizon in [30.0, 2000.0] {
        let text = "x(t+1) = 2x + u; rent = -x^2 - u^2; par u = 0; init x = 1";
        assert_close(
            solved(text, terms((-5.0, 5.0), 0.0, horizon)).present_value(),
            -2.0 - 5_f64.sqrt(),
            1e-9,
        );
    }
}

#[test]
fn pulses_beat_the_golden_rule_where_a_whole_catch_costs_as_little_as_its_first_fish() {
    let golden = 250.0 + 82_500_f64.sqrt();
    let price = 1.1 * (2.0 - 400.0 / golden);
    let text = format!(
        "x(t+1) = x + 0.5x(1 - x/1000) - 0.01u x; rent = (0.02x - 4)u; left = {price} x; par u = 0; init x = {golden}"
    );
    let terms = terms((0.0, 80.0), 0.1, 20.0);
    let model = model(&text);
    let problem = ControlProblem::new(&model.system(), terms).unwrap().valuing(FinalValue::Quantity("left"));
    let steady = problem.unwrap().follow(&[50.0 - 0.05 * golden; 20]).unwrap();
    steady.switching.iter().for_each(|&slope| assert_close(slope, 0.0, 1e-9));
    steady.shadow_prices[0].iter().for_each(|&shadow| assert_close(shadow, price, 1e-9));
    assert!(solved(&text, terms).present_value() > 1.077 * steady.present_value());
}

#[test]
fn no_schedule_earns_from_fish_that_are_not_there() {
    for next in ["x - u", "max(x - u, 0)", "(x - u)/(1 + 1e-15(x - u))"] {
        let model = model(&format!("x(t+1) = {next}; rent = 3u; par u = 0; init x = 10"));
        let problem = ControlProblem::new(&model.system(), terms((0.0, 4.0), 0.0, 5.0)).unwrap();
        let greedy = problem.follow(&[4.0; 5]).unwrap();
        assert_close(greedy.present_value(), 30.0, 1e-12);
        assert_close(greedy.shadow_prices[0][0], 3.0, 1e-12);
        assert_eq!(greedy.efforts[3..], [0.0; 2]);
        assert_eq!(greedy.states[0][3..], [0.0; 3]);
    }
}

#[test]
fn the_switching_function_and_shadow_prices_are_slopes_of_the_value() {
    let model = model(
        "x(t+1) = x exp(0.8(1 - x) - y - u); y(t+1) = y exp(x - 0.5); rent = x sqrt(u) (2 + sin(t)) + y
        par u = 0; init x = 0.6, y = 0.2; time [3, 9]",
    );
    let follow = |start: &[f64], efforts: &[f64]| {
        let problem = ControlProblem::new(&model.system().starting_at(start), terms((0.0, 1.0), 0.2, 4.0));
        problem.unwrap().valuing(FinalValue::Prices(&[1.0, 3.0])).unwrap().follow(efforts).unwrap()
    };
    let point = [0.6, 0.2, 0.3, 0.1, 0.5, 0.2];
    let found = follow(&point[..2], &point[2..]);
    assert_eq!(found.times, [3.0, 4.0, 5.0, 6.0, 7.0]);
    let by_states = found.shadow_prices.iter().map(|prices| prices[0]);
    let by_efforts = found.switching.iter().zip(0..).map(|(slope, step)| slope / 1.2_f64.powi(step));
    for (place, slope) in by_states.chain(by_efforts).enumerate() {
        let moved = |by: f64| {
            let mut point = point;
            point[place] += by;
            follow(&point[..2], &point[2..]).present_value()
        };
        assert_close(slope, (moved(1e-6) - moved(-1e-6)) / 2e-6, 1e-6);
    }
}

#[test]
fn a_horizon_that_does_not_suit_a_map_says_why() {
    let model = model(QUOTA);
    for (horizon, steps, cause) in [
        (10.5, 10, "whole number of steps"),
        (2001.0, 2001, "at most 2000"),
        (1e18, 10, "at most 2000"),
        (0.0, 10, "above zero"),
        (10.0, 240, "steps must equal the horizon"),
    ] {
        let problem = ControlProblem::new(&model.system(), terms((0.0, 300.0), 0.05, horizon));
        let error = problem.and_then(|problem| problem.search(steps)).err().unwrap();
        assert!(error.0.contains(cause), "{error}");
    }
    let problem = ControlProblem::new(&model.system(), terms((0.0, 300.0), 0.05, 3.0)).unwrap();
    assert!(problem.run(&[1.0; 2]).is_none() && problem.follow(&[1.0, f64::NAN, 1.0]).is_none());
}
