mod any_model;

use bionomic_core::economics::{Fishery, Roles};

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
