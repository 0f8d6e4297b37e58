//! A worth for what is left at the horizon, in flows and in maps.

use bionomic_core::control::{ControlProblem, FinalValue};

use super::{solved, terms};
use crate::{assert_close, model};

const FLOW: &str = "x' = 0.5x(1 - x/1000) - h; par u = 0";
const MAP: &str = "x(t+1) = x + 0.5x(1 - x/1000) - h; par u = 0";
const ESCAPEMENT: &str = "x(t+1) = S + 0.5S(1 - S/1000); S = x - 0.01u x; rent = 0.02u x; par u = 0";
const BY_EFFORT: &str = "h = 0.01u x; rent = 2h - 4u";
const BY_QUOTA: &str = "h = u; rent = u; init x = 500";

#[test]
fn at_its_shadow_price_the_stock_stays_at_the_golden_rule() {
    let golden = 250.0 + 82_500_f64.sqrt();
    for (fishery, golden, price, fade) in [
        (format!("{FLOW}; {BY_EFFORT}"), golden, 2.0 - 400.0 / golden, (-2.0_f64).exp()),
        (ESCAPEMENT.into(), 520.0, 2.0, 1.1_f64.powi(-20)),
    ] {
        let text = format!("{fishery}; left = {price} x; init x = {golden}");
        let found = solved(&text, terms((0.0, 80.0), 0.1, 20.0));
        found.states[0].iter().for_each(|&stock| assert_close(stock, golden, 1e-4));
        found.shadow_prices[0].iter().for_each(|&shadow| assert_close(shadow, price, 1e-4));
        assert_close(found.final_value, fade * price * golden, 1e-4);
        assert_eq!(found.present_value(), found.earned.last().unwrap() + found.final_value);
    }
}

#[test]
fn a_target_with_a_corner_is_met() {
    for growth in [FLOW, MAP] {
        for left in ["-20 max(400 - x, 0)", "2 min(x, 400)", "-3 abs(x - 400)"] {
            let found =
                solved(&format!("{growth}; {BY_QUOTA}; left = {left}"), terms((0.0, 300.0), 0.05, 10.0));
            assert_close(*found.states[0].last().unwrap(), 400.0, 1e-3);
            assert_close(found.states[0][found.efforts.len() / 2], 450.0, 1e-3);
        }
    }
}

#[test]
fn a_quantity_is_taken_at_the_horizon_with_no_effort() {
    for growth in [FLOW, MAP] {
        let model = model(&format!("{growth}; {BY_QUOTA}; left = t x/7 + 100u; time [10, 50]"));
        let [by_name, by_price] = [FinalValue::Quantity("left"), FinalValue::Prices(&[2.0])].map(|value| {
            let problem = ControlProblem::new(&model.system(), terms((0.0, 300.0), 0.05, 4.0)).unwrap();
            problem.valuing(value).unwrap().follow(&[50.0; 4]).unwrap()
        });
        assert_close(by_name.final_value, by_price.final_value, 1e-12);
        assert_close(by_name.shadow_prices[0][4], 2.0, 1e-12);
    }
}

#[test]
fn a_final_value_that_cannot_be_used_says_why() {
    for growth in [FLOW, MAP] {
        let model = model(&format!("{growth}; {BY_QUOTA}; left = ln(-1 - x)"));
        for (value, cause) in [
            (FinalValue::Quantity("scrap"), "scrap"),
            (FinalValue::Quantity("left"), "final value"),
            (FinalValue::Prices(&[1.0, 2.0]), "one price for each variable"),
            (FinalValue::Prices(&[f64::NAN]), "final price of x"),
        ] {
            let problem = ControlProblem::new(&model.system(), terms((0.0, 300.0), 0.05, 4.0)).unwrap();
            let error = problem.valuing(value).and_then(|problem| problem.search(4)).err().unwrap();
            assert!(error.0.contains(cause), "{error}");
        }
    }
}
