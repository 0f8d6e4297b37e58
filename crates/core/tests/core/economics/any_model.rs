//! `Economy`, which takes any model and any control.

use bionomic_core::economics::{Economy, Ending, Inquiry, Limit};
use bionomic_core::stability::Stability;
use bionomic_core::{equilibria, linspace};

use crate::{assert_close, between, model};

const UNBOUNDED: (f64, f64) = (0.0, f64::INFINITY);
const SCHAEFER: &str = "x' = 0.5x(1 - x/1000) - catch; catch = 0.01*E*x; rent = 2catch - 4E; par E = 10";

fn under(control: &str, bounds: (f64, f64), text: &str) -> Economy {
    let model = model(text);
    let region = equilibria::positive_sizes(&model.system());
    let inquiry = Inquiry { control, catch: "catch", rent: Some("rent"), bounds, region: &region };
    Economy::new(&model.system(), inquiry).unwrap()
}

fn economy(text: &str) -> Economy {
    under("E", UNBOUNDED, &format!("{text}\npar E = 0"))
}

/// Clark's closed form, as a share of the capacity, from the break-even share and δ/r.
fn golden_share(break_even: f64, impatience: f64) -> f64 {
    let a = break_even + 1.0 - impatience;
    (a + (a * a + 8.0 * break_even * impatience).sqrt()) / 4.0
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
            let text = format!(
                "x' = -catch + {growth}; catch = {q}*E*x; rent = {p}(catch - 0.2*{q}*{k}*E); init x = {start}"
            );
            let found = economy(&text);
            assert_eq!(found.ending(), Ending::Fades, "{text}");
            assert_close(found.maximum_yield().unwrap().steady.catch, r * k / 4.0, 1e-9);
            assert_close(found.maximum_rent().unwrap().steady.effort, 0.4 * r / q, 1e-9);
            assert_close(found.open_access().unwrap().steady.state[0], 0.2 * k, 1e-9);
        }
    }
}

#[test]
fn an_effort_a_quota_a_tax_and_a_closed_share_all_reach_the_golden_rule() {
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..25 {
        let [r, k, q, p, share, impatience] =
            [(0.05, 2.0), (1.0, 1e7), (1e-5, 0.1), (0.1, 500.0), (0.05, 0.6), (0.01, 1.5)]
                .map(|(low, high)| between(&mut random, low, high));
        let cost = share * k * p * q;
        let stock = k * golden_share(share, impatience);
        let price = p - cost / (q * stock);
        let fishery =
            format!("x' = {r}x(1 - x/{k}) - catch; rent = catch ({p} - {cost}/({q}x)); init x = {k}");
        for (control, top, lines) in [
            ("E", f64::INFINITY, format!("catch = {q}*E*x; par E = 1")),
            ("h", f64::INFINITY, "catch = h; par h = 0".into()),
            ("closed", 1.0, format!("catch = (1 - closed)*{r}x; par closed = 0.5")),
            (
                "tau",
                p,
                format!("catch = {q}*E*x; E' = E (({p} - tau)*{q}x - {cost}); par tau = 0; init E = 1"),
            ),
        ] {
            let found = under(control, (0.0, top), &format!("{fishery}; {lines}"));
            let best =
                found.optimum(impatience * r).unwrap_or_else(|why| panic!("{fishery}; {lines}: {why}"));
            assert_close(best.reference.steady.state[0], stock, 1e-7);
            assert_close(best.shadow_prices[0], price, 1e-6);
            assert!(
                !best.pulses_pay && !best.mining_pays && best.reference.limit.is_none(),
                "{fishery}; {lines}"
            );
            assert_close(found.maximum_rent().unwrap().steady.state[0], k * (1.0 + share) / 2.0, 1e-7);
            assert_eq!(found.fishes_upwards(), ["E", "h"].contains(&control));
            if control == "tau" {
                assert_close(best.reference.steady.effort, price, 1e-7);
                assert_eq!(best.shadow_prices[1], 0.0);
                assert_close(found.open_access().unwrap().steady.state[0], share * k, 1e-7);
            }
        }
    }
}

#[test]
fn a_variable_may_be_the_control() {
    let text =
        "x' = 0.5x(1 - x/1000) - catch; E' = 0.1rent; catch = 0.01*E*x; rent = 2catch - 4E; init E = 5";
    let best = under("E", UNBOUNDED, text).optimum(0.1).unwrap().reference.steady;
    assert_close(best.state[0], 1000.0 * golden_share(0.2, 0.2), 1e-9);
    assert_close(best.state[1], best.effort, 1e-12);
}

#[test]
fn a_map_discounts_by_the_step() {
    // With a fixed price, the best escapement s has G′(s) = 1 + δ, and here G(s) = 3s/(1 + s/100).
    let found = economy("x(t+1) = 3s/(1 + s/100); s = x - catch; catch = E x; rent = 5catch; init x = 50");
    for discount in [0.0, 0.1, 0.9] {
        let best = found.optimum(discount).unwrap();
        let steady = best.reference.steady;
        assert_close(steady.state[0] - steady.catch, 100.0 * ((3.0 / (1.0 + discount)).sqrt() - 1.0), 1e-8);
        assert_close(best.shadow_prices[0], 5.0, 1e-8);
    }
    assert!(found.optimum(2.5).unwrap_err().contains("fish the stock out"));
}

#[test]
fn an_optimum_on_a_bound_or_unstable_is_reported_so() {
    let capped = under("E", (0.0, 15.0), SCHAEFER).optimum(0.1).unwrap();
    assert_eq!((capped.reference.steady.effort, capped.reference.limit), (15.0, Some(Limit::UpperBound)));
    // The rent's slope in the stock is 0.3, and a nudge fades at 0.35 a year.
    assert_close(capped.shadow_prices[0], 0.3 / 0.45, 1e-9);
    let floored = under("E", (30.0, 60.0), SCHAEFER);
    assert_eq!(floored.optimum(0.1).unwrap().reference.limit, Some(Limit::LowerBound));
    assert_eq!(floored.maximum_yield().unwrap().limit, Some(Limit::LowerBound));
    assert!(under("E", (0.0, 15.0), SCHAEFER).open_access().unwrap_err().contains("within its bounds"));

    // Ricker's stock at MSY has the multiplier 1 − r + E, which is far below −1.
    let wild = economy("x(t+1) = x exp(4(1 - x) - E); catch = E x; rent = catch");
    assert_eq!(wild.optimum(0.0).unwrap().reference.stability, Stability::Undecided);
    let wilder = economy("x(t+1) = x exp(5(1 - x) - E); catch = E x; rent = catch");
    assert_eq!(wilder.maximum_yield().unwrap().stability, Stability::Unstable);
}

#[test]
fn a_fishery_that_never_pays_is_best_left_alone() {
    let found = economy("x' = x(1 - x) - catch; catch = E x; rent = catch - 2E");
    let best = found.optimum(0.1).unwrap().reference;
    assert_eq!((best.steady.effort, best.limit), (0.0, Some(Limit::LowerBound)));
    assert!(found.open_access().unwrap_err().contains("No steady state makes a profit"));
}

#[test]
fn a_quota_has_its_greatest_yield_at_the_fold_and_no_open_access() {
    for k in [1e-3, 1.0, 1e6, 1e13] {
        let found = economy(&format!("x' = 0.5x(1 - x/{k}) - catch; catch = E; rent = 200 catch"));
        assert_eq!(found.ending(), Ending::Collapses);
        assert_close(found.maximum_yield().unwrap().steady.catch, k / 8.0, 1e-10);
        assert_close(found.maximum_rent().unwrap().steady.state[0], k / 2.0, 1e-5);
        assert!(found.open_access().is_err());
    }
}

#[test]
fn with_no_cost_the_optimum_obeys_the_golden_rule_even_round_the_fold() {
    let quota = economy("x' = 0.5x(1 - x/1e6) - catch; catch = E; rent = 200 catch");
    for discount in [0.0, 0.05, 0.3, 0.49] {
        let best = quota.optimum(discount).unwrap().reference;
        assert_close(best.steady.state[0], 5e5 * (1.0 - discount / 0.5), 1e-6);
        assert!(discount == 0.0 || best.stability == Stability::Unstable);
    }
    assert!(quota.optimum(0.6).unwrap_err().contains("fish the stock out"));
    // The growth's slope is −3x² + 3x − 0.5, and the fold is at 0.75.
    let allee = economy("x' = x(x - 0.5)(1 - x) - catch; catch = E x; rent = 200 catch");
    let stock = allee.optimum(0.2).unwrap().reference.steady.state[0];
    assert_close(stock, 0.5 + (0.25_f64 - 0.7 / 3.0).sqrt(), 1e-9);
}

#[test]
fn a_branch_that_meets_a_jump_is_not_said_to_collapse() {
    let found = economy("x' = x(1 - x) - catch; catch = E x (x > 0.7); rent = catch");
    assert_eq!(found.ending(), Ending::Lost);
    assert!(found.maximum_yield().is_ok_and(|best| best.limit == Some(Limit::Corner)));
    assert!(found.doubts().concat().contains("threshold"));
    let caught = economy("x' = x(1 - x) - catch; catch = E (x > 0.4); rent = catch");
    assert_close(caught.maximum_yield().unwrap().steady.catch, 0.25, 1e-9);
}

#[test]
fn a_hockey_stick_has_its_best_stock_at_the_corner() {
    let found = economy("x' = min(x, 100) - 0.2x - catch; catch = E x; rent = catch; init x = 300");
    for best in [found.maximum_yield().unwrap(), found.optimum(0.1).unwrap().reference] {
        assert_close(best.steady.catch, 80.0, 1e-4);
    }
}

#[test]
fn the_prey_is_still_fished_after_its_predator_has_starved() {
    let found = economy("x' = x(1 - x - y) - catch; y' = y(x - 0.8); catch = E x; rent = catch");
    assert_close(found.at(0.1).unwrap().steady.state[1], 0.1, 1e-9);
    assert_close(found.maximum_yield().unwrap().steady.effort, 0.5, 1e-9);
}

#[test]
fn a_stock_with_immigration_has_no_greatest_yield() {
    let found = economy("x' = 1 - x - catch; catch = E x; rent = 4catch - E");
    assert_eq!(found.ending(), Ending::Lasts);
    assert!(found.maximum_yield().unwrap_err().contains("no peak"));
    assert_close(found.maximum_rent().unwrap().steady.effort, 1.0, 1e-9);
    assert_close(found.open_access().unwrap().steady.effort, 3.0, 1e-9);
}

#[test]
fn many_slow_variables_do_not_underflow_the_test_for_a_fold() {
    let chain: String = (0..90).map(|i| format!("z{i}' = 1e-5(x - z{i})\n")).collect();
    let found = economy(&format!("x' = x(1 - x) - catch; catch = E x; rent = catch\n{chain}"));
    assert_close(found.maximum_yield().unwrap().steady.catch, 0.25, 1e-9);
    assert_eq!(found.ending(), Ending::Fades);
}

#[test]
fn a_large_model_is_followed_round_a_fold_and_under_a_tax() {
    let chain: String = (0..30).map(|i| format!("z{i}' = x - z{i}\n")).collect();
    let quota = economy(&format!("x' = x(1 - x) - catch; catch = E; rent = catch\n{chain}"));
    assert_eq!(quota.ending(), Ending::Collapses);
    assert_close(quota.optimum(0.2).unwrap().reference.steady.state[0], 0.4, 1e-8);
    let fleet = "x' = x(1 - x) - catch; E' = rent - tau catch; catch = E x; rent = catch - 0.2E; par tau = 0";
    let taxed = under("tau", (0.0, 1.0), &format!("{fleet}; init x = 1, E = 1\n{chain}"));
    assert_close(taxed.optimum(0.2).unwrap().reference.steady.state[0], golden_share(0.2, 0.2), 1e-8);
}

#[test]
fn a_large_model_is_followed_past_the_loss_of_a_predator() {
    let chain: String = (0..15).map(|i| format!("z{i}' = x - z{i}\n")).collect();
    let found =
        economy(&format!("x' = x(1 - x - y) - catch; y' = y(x - 0.8); catch = E x; rent = catch\n{chain}"));
    assert_close(found.at(0.1).unwrap().steady.state[1], 0.1, 1e-9);
    assert_close(found.maximum_yield().unwrap().steady.effort, 0.5, 1e-9);
}

#[test]
fn a_tax_with_no_bound_is_followed_until_the_fleet_is_gone() {
    for price in [2e-3, 2.0, 2e6] {
        let fleet = format!("E' = E ((1 - tau/{price}) x - 0.2); rent = {price}(catch - 0.2E); par tau = 0");
        let found = under(
            "tau",
            UNBOUNDED,
            &format!("x' = x(1 - x) - catch; catch = E x; {fleet}; init x = 1, E = 1"),
        );
        assert_close(found.maximum_yield().unwrap().steady.effort, 0.6 * price, 1e-8);
        assert_close(found.optimum(0.2).unwrap().reference.steady.state[0], golden_share(0.2, 0.2), 1e-8);
    }
}

#[test]
fn a_stock_that_fades_for_ever_has_one_optimum() {
    let fox =
        economy("x' = 0.3 x ln(5e8/x) - catch; catch = 2e-5*E*x; rent = 1.5catch - 3000*E; init x = 1e8");
    assert_close(fox.maximum_yield().unwrap().steady.effort, 15_000.0, 1e-9);
    assert!(fox.optimum(0.07).unwrap().caveats().is_empty());
}

#[test]
fn open_access_lies_beyond_the_profit_even_if_the_first_boats_lose() {
    let found = economy("x' = x(1 - x) - catch; catch = E x; rent = catch - 0.288sqrt(E)");
    // √E (1 − E) = 0.288 at E = 0.64.
    assert_close(found.open_access().unwrap().steady.effort, 0.64, 1e-9);
    let free = economy("x' = 2e-4 x^2 (1 - x/1000) - catch; catch = 0.01*E*x; rent = 2catch; init x = 1000");
    assert!(free.open_access().unwrap_err().contains("collapses"));
}

#[test]
fn with_depensation_fishing_out_may_beat_the_steady_optimum() {
    // At 5%, the optimum earns 44.7 a year, which is worth 894, and its 563 tonnes would sell for 1,127.
    let text = "x' = 0.05x(x/200 - 1)(1 - x/1000) - catch; catch = 0.01*E*x; rent = 2catch; par E = 1";
    for top in [100.0, f64::INFINITY] {
        let found = under("E", (0.0, top), text);
        assert!(found.optimum(0.05).unwrap().mining_pays);
        assert!(!found.optimum(0.01).unwrap().mining_pays);
    }
    let with_a_fixed_cost = under("E", UNBOUNDED, &SCHAEFER.replace("4E", "4*E - 140"));
    assert!(with_a_fixed_cost.optimum(0.1).unwrap().caveats().is_empty());
}

#[test]
fn a_share_that_is_caught_is_not_followed_past_the_end_of_the_stock() {
    // Above a share of 1, a negative escapement solves these equations with a vast catch.
    for (share, top) in [(0.2, f64::INFINITY), (0.6, f64::INFINITY), (0.2, 3.0)] {
        let text =
            format!("x(t+1) = 3s/(1 + s/100); s = x - catch; catch = E x; rent = catch; par E = {share}");
        let found = under("E", (0.0, top), &text);
        assert_close(found.maximum_yield().unwrap().steady.effort, 1.0 - 3_f64.sqrt().recip(), 1e-9);
        assert_eq!((found.ending(), found.doubts()), (Ending::Fades, &[][..]));
    }
}

#[test]
fn a_rent_or_a_catch_may_have_no_slope_at_zero_effort() {
    // With a price of 400,000/√catch, the rent is gone where 16 × 10¹⁰ × catch = (300,000 E)².
    let priced =
        economy("x' = 0.5x(1 - x/1e6) - catch; catch = 1e-3*E*x; rent = 4e5/sqrt(catch)*catch - 3e5*E");
    assert_close(priced.open_access().unwrap().steady.effort, 16e3 / 41.0, 1e-9);
    for unit in [1e-4_f64, 1.0, 1e12] {
        let crowded =
            economy(&format!("x' = x(1 - x) - catch; catch = sqrt(E/{unit}) x; rent = catch - E/{unit}"));
        assert_close(crowded.maximum_yield().unwrap().steady.effort, 0.25 * unit, 1e-9);
        assert_close(crowded.maximum_rent().unwrap().steady.effort, 0.0625 * unit, 1e-9);
        assert_close(crowded.open_access().unwrap().steady.effort, 0.25 * unit, 1e-9);
    }
}

#[test]
fn pulses_pay_where_the_rent_rises_ever_faster_with_the_catch() {
    let with = |rent: &str| economy(&format!("x' = x(1 - x) - catch; catch = E x; rent = {rent}"));
    assert!(with("catch^2").optimum(0.1).unwrap().pulses_pay);
    assert!(!with("sqrt(catch)").optimum(0.1).unwrap().pulses_pay);
}

#[test]
fn a_spared_tonne_repays_its_shadow_price() {
    let found = under("E", UNBOUNDED, SCHAEFER);
    let margin = found.margin_at(10.0, 0.1).unwrap();
    // At a stock of 800, it adds 0.2 a year to the rent, and fades at 0.4.
    assert_close(margin.landed, 1.5, 1e-9);
    assert_close(margin.left, 0.2 / 0.5, 1e-9);
    let times = linspace(0.0, 10.0, 11);
    for (time, rent) in times.iter().zip(found.later_rents(&margin, &times).unwrap()) {
        assert_close(rent, 0.2 * (-0.4 * time).exp(), 1e-4);
    }
}

#[test]
fn the_most_rapid_approach_agrees_with_quadrature() {
    let found = under("E", UNBOUNDED, SCHAEFER);
    let goal = found.optimum(0.1).unwrap().reference.steady;
    // SciPy's, for the whole future.
    for (start, control, arrival, value) in
        [(1000.0, 80.0, 0.93308, 2184.6036), (100.0, 0.0, 4.6928, 976.07657)]
    {
        let way = found.rapid_approach(&[start], &goal, (0.0, 80.0), 0.1).unwrap();
        assert_eq!(way.control, control);
        assert_close(way.arrival, arrival, 1e-5);
        assert_close(way.earned + (-0.1 * way.arrival).exp() * goal.rent / 0.1, value, 5e-8);
    }
    assert!(found.rapid_approach(&[1000.0], &goal, (0.0, 20.0), 0.1).is_none());
}

#[test]
fn a_control_that_does_nothing_is_refused() {
    let model = model(&format!("{SCHAEFER}; par idle = 1"));
    let inquiry =
        Inquiry { control: "idle", catch: "catch", rent: None, bounds: UNBOUNDED, region: &[(0.0, 1e4)] };
    assert!(Economy::new(&model.system(), inquiry).err().unwrap().0.contains("controls nothing"));
}
