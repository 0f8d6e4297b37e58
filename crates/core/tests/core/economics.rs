use bionomic_core::economics::{Ending, Fishery, Roles};

use crate::{assert_close, between, model};

const ROLES: Roles = Roles { effort: "E", catch: "catch", rent: "rent" };

fn fishery(text: &str, size: f64) -> Option<Fishery> {
    let model = model(&format!("{text}\npar E = 0"));
    Fishery::new(&model.system(), ROLES, &vec![(0.0, size); model.states().len()]).unwrap()
}

#[test]
fn gordon_schaefer_matches_clarks_closed_forms() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..100 {
        let [r, k, q, p, delta] = [(0.05, 3.0), (1.0, 1e5), (1e-4, 1.0), (0.1, 100.0), (0.0, 2.0)]
            .map(|(a, b)| between(&mut random, a, b));
        let break_even = k * between(&mut random, 0.02, 0.98);
        let cost = break_even * p * q;
        let text = format!("x' = {r}x(1 - x/{k}) - catch\ncatch = {q}*E*x\nrent = {p}catch - {cost}*E");
        let fishery = fishery(&text, 2.0 * k).unwrap();
        assert_close(fishery.collapse().unwrap(), r / q, 1e-11);
        assert_close(fishery.maximum_yield().unwrap().effort, r / (2.0 * q), 1e-10);
        assert_close(fishery.open_access().unwrap().state[0], break_even, 1e-10);
        assert_close(fishery.maximum_rent().unwrap().state[0], (k + break_even) / 2.0, 1e-10);

        let b = break_even / k + 1.0 - delta / r;
        let stock = k / 4.0 * (b + (b * b + 8.0 * break_even * delta / (k * r)).sqrt());
        let optimum = fishery.optimum(delta).unwrap();
        assert_close(optimum.steady.state[0], stock, 1e-9);
        assert_close(optimum.shadow_prices[0], p - cost / (q * stock), 1e-7);

        // Rent is a parabola, so three quarters of its peak is earned at half and one and a half times E_MEY.
        let peak = fishery.maximum_rent().unwrap();
        let [lower, upper] = fishery.break_even(0.75 * peak.rent).unwrap();
        assert_close(lower, 0.5 * peak.effort, 1e-9);
        assert_close(upper, 1.5 * peak.effort, 1e-9);
        assert_eq!(fishery.break_even(1.01 * peak.rent), None);
    }
}

#[test]
fn a_fishery_that_never_pays_has_a_yield_but_no_economic_optimum() {
    let fishery = fishery("x' = x(1 - x) - catch\ncatch = E x\nrent = catch - 2E", 2.0).unwrap();
    assert_close(fishery.maximum_yield().unwrap().catch, 0.25, 1e-12);
    assert!(
        fishery.open_access().is_none() && fishery.maximum_rent().is_none() && fishery.optimum(0.1).is_none()
    );
    assert!(fishery.at(1.5).is_none() && fishery.at(-1.0).is_none());
}

#[test]
fn an_allee_effect_collapses_at_its_fold() {
    let fishery = fishery("x' = x(x - 1)(3 - x) - catch\ncatch = E x\nrent = catch", 5.0).unwrap();
    assert_close(fishery.collapse().unwrap(), 1.0, 1e-8);
    assert_close(fishery.maximum_yield().unwrap().state[0], (4.0 + 7.0_f64.sqrt()) / 3.0, 1e-9);
}

#[test]
fn the_prey_is_still_fished_after_its_predator_has_starved() {
    let fishery =
        fishery("x' = x(1 - x - y) - catch\ny' = y(x - 0.8)\ncatch = E x\nrent = catch", 2.0).unwrap();
    assert_close(fishery.at(0.1).unwrap().state[1], 0.1, 1e-12);
    assert_close(fishery.maximum_yield().unwrap().effort, 0.5, 1e-10);
    assert_close(fishery.collapse().unwrap(), 1.0, 1e-11);
}

#[test]
fn a_stock_with_immigration_never_collapses() {
    let fishery = fishery("x' = 1 - x - catch\ncatch = E x\nrent = 4catch - E", 2.0).unwrap();
    assert_eq!(fishery.collapse(), None);
    assert_close(fishery.maximum_rent().unwrap().effort, 1.0, 1e-9);
}

#[test]
fn there_is_no_fishery_without_a_stock() {
    assert!(fishery("x' = -x - catch\ncatch = E x\nrent = catch", 2.0).is_none());
}

fn anywhere(text: &str) -> Fishery {
    Fishery::anywhere(&model(&format!("{text}\npar E = 0")).system(), ROLES).unwrap().unwrap()
}

#[test]
fn units_and_starts_change_no_reference_point() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..60 {
        let [k, young, r, q, p, start] =
            [(-6.0, 14.0), (-6.0, 14.0), (-6.0, 3.0), (-12.0, 3.0), (-6.0, 9.0), (-6.0, 14.0)]
                .map(|(low, high)| 10_f64.powf(between(&mut random, low, high)));
        // Each is Schaefer's at a steady state, with a break-even stock of a fifth of the capacity.
        for growth in [
            format!("{r}x(1 - x/{k})"),
            format!("{r}*{k}*j/{young}; j' = {r}({young}(x/{k})(1 - x/{k}) - j)"),
        ] {
            let fishery = anywhere(&format!(
                "x' = -catch + {growth}; catch = {q}*E*x; rent = {p}(catch - 0.2*{q}*{k}*E); init x = {start}"
            ));
            assert_eq!(fishery.ending(), Ending::Fades);
            assert_close(fishery.maximum_yield().unwrap().catch, r * k / 4.0, 1e-9);
            assert_close(fishery.maximum_rent().unwrap().effort, 0.4 * r / q, 1e-9);
            assert_close(fishery.open_access().unwrap().state[0], 0.2 * k, 1e-9);
        }
    }
}

#[test]
fn a_quota_has_its_greatest_yield_at_the_fold_and_no_open_access() {
    for k in [1e-3, 1.0, 1e6, 1e13] {
        let fishery = anywhere(&format!("x' = 0.5x(1 - x/{k}) - catch; catch = E; rent = 200 catch"));
        assert_eq!(fishery.ending(), Ending::Collapses);
        assert_close(fishery.maximum_yield().unwrap().catch, k / 8.0, 1e-10);
        assert_close(fishery.maximum_rent().unwrap().state[0], k / 2.0, 1e-5);
        assert!(fishery.open_access().is_none());
    }
}

#[test]
fn with_no_cost_the_optimum_obeys_the_golden_rule_even_round_the_fold() {
    let optimum = |text: &str, discount: f64| {
        let model = model(&format!("{text}; rent = 200 catch; par E = 0"));
        Fishery::anywhere(&model.system(), ROLES).unwrap().unwrap().optimum_anywhere(
            &model.system(),
            ROLES,
            discount,
        )
    };
    let quota = "x' = 0.5x(1 - x/1e6) - catch; catch = E";
    for discount in [0.0, 0.05, 0.3, 0.49] {
        assert_close(optimum(quota, discount).unwrap().state[0], 5e5 * (1.0 - discount / 0.5), 1e-6);
    }
    assert!(optimum(quota, 0.6).is_none());
    // The growth's slope is −3x² + 3x − 0.5, and the fold is at 0.75.
    let stock = optimum("x' = x(x - 0.5)(1 - x) - catch; catch = E x", 0.2).unwrap().state[0];
    assert_close(stock, 0.5 + (0.25_f64 - 0.7 / 3.0).sqrt(), 1e-9);
}

#[test]
fn a_branch_that_meets_a_jump_is_not_said_to_collapse() {
    let fishery = anywhere("x' = x(1 - x) - catch; catch = E x (x > 0.7); rent = catch");
    assert_eq!(fishery.ending(), Ending::Lost);
    assert!(fishery.maximum_yield().is_none());
    let caught = anywhere("x' = x(1 - x) - catch; catch = E (x > 0.4); rent = catch");
    assert_eq!(caught.ending(), Ending::Lost);
    assert_close(caught.maximum_yield().unwrap().catch, 0.25, 1e-9);
}

#[test]
fn many_slow_variables_do_not_underflow_the_test_for_a_fold() {
    let chain: String = (0..90).map(|i| format!("z{i}' = 1e-5(x - z{i})\n")).collect();
    let fishery = anywhere(&format!("x' = x(1 - x) - catch; catch = E x; rent = catch\n{chain}"));
    assert_close(fishery.maximum_yield().unwrap().catch, 0.25, 1e-9);
}

#[test]
fn a_rent_or_a_catch_may_have_no_slope_at_zero_effort() {
    // With a price of 400,000/√catch, the rent is gone where 16 × 10¹⁰ × catch = (300,000 E)².
    let priced =
        anywhere("x' = 0.5x(1 - x/1e6) - catch; catch = 1e-3*E*x; rent = 4e5/sqrt(catch)*catch - 3e5*E");
    assert_close(priced.open_access().unwrap().effort, 16e3 / 41.0, 1e-9);
    for unit in [1e-4_f64, 1.0, 1e12] {
        let crowded =
            anywhere(&format!("x' = x(1 - x) - catch; catch = sqrt(E/{unit}) x; rent = catch - E/{unit}"));
        assert_close(crowded.maximum_yield().unwrap().effort, 0.25 * unit, 1e-9);
        assert_close(crowded.maximum_rent().unwrap().effort, 0.0625 * unit, 1e-9);
        assert_close(crowded.open_access().unwrap().effort, 0.25 * unit, 1e-9);
    }
}
