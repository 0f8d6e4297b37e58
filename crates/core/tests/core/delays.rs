//! Expected values are closed forms.

use std::f64::consts::{FRAC_PI_2, PI};

use bionomic_core::continuation::{Change, Domain, diagram};
use bionomic_core::equilibria::{self, Equilibrium};
use bionomic_core::integrate::{Output, Tolerances, solve, tabulate};
use bionomic_core::stability::Stability;
use bionomic_core::{Format, Model, cycles};

use crate::{assert_close, between, model};

const LOGISTIC: &str = "x' = r x (1 - x(t - tau)/K); par r = 1, tau = 1, K = 1000; init x = 300";

fn at(text: &str, time: f64) -> f64 {
    let run = solve(&model(text).system(), Output::At(&[0.0, time]), Tolerances::default()).unwrap();
    assert_eq!(run.stop, None, "{text}");
    run.last_state()[0]
}

fn highest(text: &str) -> Equilibrium {
    let model = model(text);
    equilibria::search(&model.system(), &equilibria::positive_sizes(&model.system()))
        .unwrap()
        .points
        .pop()
        .unwrap()
}

/// Of x' = a x(t − lag), from 1.
fn by_steps(a: f64, lag: f64, time: f64) -> f64 {
    let term =
        |k: i32| (1..=k).fold(1.0, |term, j| term * a * (time - f64::from(k - 1) * lag) / f64::from(j));
    (0..=(time / lag) as i32 + 1).map(term).sum()
}

#[test]
fn a_linear_delay_follows_its_series() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..30 {
        let [a, lag, time] =
            [(-1.5, 1.0), (0.05, 2.0), (0.5, 7.0)].map(|(low, high)| between(&mut random, low, high));
        let found = at(&format!("x' = {a} x(t - {lag}); init x = 1"), time);
        assert!(
            (found - by_steps(a, lag, time)).abs() < 2e-8 * found.abs().max(1.0),
            "{a} {lag} {time}: {found}"
        );
    }
    assert_close(at("x' = -x(t - tau); par tau = 0; init x = 1", 2.0), (-2_f64).exp(), 1e-8);
}

#[test]
fn several_lags_jumps_and_thresholds_are_stepped_onto() {
    // z adds up y, which is 0, and from t = 0.3 is 1.
    assert_close(
        at("z' = y(t - 1) + 2y(t - 0.45); y' = 0; when t > 0.3: y = 1", 3.0),
        1.7 + 2.0 * 2.25,
        1e-10,
    );
    // A switch that acts a time late makes a triangular wave.
    assert_close(at("x' = if(x(t - 1) > 0, -1, 1); init x = 0.5", 9.25), -0.75, 1e-7);
    assert_close(at("n' = 0; x' = 1; when x(t - 2) > 0.5: n = t", 9.0), 2.5, 1e-9);
    assert_close(at("x' = -2 + 0x(t - 1) + y(t - 0.5); y' = 1; hold x >= 0; init x = 1", 3.5), 0.5, 1e-8);
    // Stiff: x keeps to its earlier driver.
    assert_close(at("x' = 1e6 (y(t - 1) - x); y' = cos(t)", 30.0), 29_f64.sin(), 1e-5);
    let late = model("x' = 1; before = x(t - 2)");
    assert_close(
        tabulate(&late.system(), &[0.0, 1.0, 5.0], Tolerances::default()).unwrap().quantities[0][2],
        3.0,
        1e-12,
    );
}

#[test]
fn the_delayed_logistic_has_its_roots_and_its_edge() {
    let rest = highest(LOGISTIC);
    assert_eq!(rest.stability, Stability::Stable);
    assert_close(rest.eigenvalues[0].re, -0.318_131_505_204_764, 1e-10);
    assert_close(rest.eigenvalues[0].im, 1.337_235_701_430_689, 1e-10);
    for root in &rest.eigenvalues {
        assert!((root.re.hypot(root.im) * root.re.exp() - 1.0).abs() < 1e-3, "{root}");
    }
    for (tau, verdict) in [
        (1.57, Stability::Stable),
        (FRAC_PI_2, Stability::Undecided),
        (1.572, Stability::Unstable),
        (90.0, Stability::Unstable),
    ] {
        assert_eq!(
            highest(&LOGISTIC.replace("tau = 1", &format!("tau = {tau}"))).stability,
            verdict,
            "{tau}"
        );
    }
    let logistic = model(include_str!("../../../../web/starters/delayed-logistic.model"));
    for (parameter, range, expected) in
        [("tau", (0.0, 9.0), vec![FRAC_PI_2, 2.5 * PI]), ("r", (0.1, 2.0), vec![FRAC_PI_2 / 1.2])]
    {
        let found =
            diagram(&logistic.system(), parameter, Domain { range, bounds: &[(0.0, 1e100)] }).unwrap();
        assert!(found.points.len() == expected.len() && found.doubts.is_empty(), "{:?}", found.points);
        for (point, value) in found.points.iter().zip(expected) {
            assert!(point.change == Change::Hopf && point.lyapunov.is_none());
            assert_close(point.value, value, 1e-9);
        }
    }
}

#[test]
fn hayess_region_is_the_stable_one_in_any_units() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..60 {
        let [a, b, lag] =
            [(0.0, 3.0), (0.1, 6.0), (0.1, 5.0)].map(|(low, high)| between(&mut random, low, high));
        let pace = 10_f64.powf(between(&mut random, -4.0, 4.0));
        let is_stable = b <= a || lag < (-a / b).acos() / (b * b - a * a).sqrt();
        let found = highest(&format!("x' = {pace} (1 - {a} x - {b} x(t - {lag}/{pace}))"));
        assert_eq!(
            found.stability,
            if is_stable { Stability::Stable } else { Stability::Unstable },
            "{a} {b} {lag}"
        );
    }
}

#[test]
fn a_map_with_lags_is_its_longer_self() {
    assert_eq!(at("F(t+1) = F + F(t-1); init F = 1", 9.0), 89.0);
    assert_eq!(at("F(t) = F(t-1) + F(t-2); F(0) = 1", 9.0), 89.0);
    let lagged = model("N(t+1) = N exp(r (1 - N(t - k))); par r = 0.3, k = 2; init N = 0.5");
    let found = diagram(&lagged.system(), "r", Domain { range: (0.1, 1.0), bounds: &[(0.0, 9.0)] }).unwrap();
    assert_eq!(found.points[0].change, Change::NeimarkSacker);
    // Levin and May's edge.
    assert_close(found.points[0].value, 2.0 * (2.0 * PI / 5.0).cos(), 1e-9);
    let starter = highest(include_str!("../../../../web/starters/delay-difference.model"));
    assert_close(starter.state[0], (3.0 * 0.8 / (1.0 - 0.56_f64)).ln() / (0.002 * 0.8), 1e-10);
    assert_eq!(starter.eigenvalues.len(), 4);
}

#[test]
fn what_cannot_be_done_with_a_delay_is_refused() {
    for (text, words) in [
        ("x' = x(t + 1)", "negative"),
        ("x' = x(t - tau); par tau = -1", "negative"),
        ("x' = x(t - x)", "constant"),
        ("x' = x(t - 0.5t)", "constant"),
        ("x(t+1) = x(t - 1.5)", "whole number"),
    ] {
        assert!(Model::parse(text).unwrap_err()[0].message.contains(words), "{text}");
    }
    let logistic = model(LOGISTIC);
    let mut system = logistic.system();
    assert!(cycles::settle(&system).unwrap_err().0.contains("does not cover delays"));
    assert!(
        solve(&system, Output::At(&[0.0, -1.0]), Tolerances::default()).unwrap_err().0.contains("backwards")
    );
    system.set_parameter("tau", -0.1).unwrap();
    assert!(
        solve(&system, Output::At(&[0.0, 1.0]), Tolerances::default()).unwrap_err().0.contains("negative")
    );
}

#[test]
fn a_delay_goes_through_printing_and_through_xppauts_format() {
    let logistic = model(LOGISTIC);
    let ode = Model::read(&logistic.system().to_ode().unwrap(), Format::Ode).unwrap();
    assert!(!ode.depends_on_time());
    for copy in [&logistic, &ode] {
        assert_eq!(at(&copy.system().to_text(), 9.0), at(LOGISTIC, 9.0));
    }
}

#[test]
fn a_quantity_is_read_at_an_earlier_time() {
    let text = "n(t+1) = ssb(t-2); ssb = f(n) + t; f(u) = 2u; init n = 1";
    // From n = 1 at every time up to 0: 0, 1, 2, and then 2·0 + 1.
    for text in [text, &model(text).system().to_text()] {
        assert_eq!([1.0, 2.0, 3.0, 4.0].map(|time| at(text, time)), [0.0, 1.0, 2.0, 1.0]);
        assert_eq!(model(text).warnings(), []);
    }
    let flow = "x' = -h(t - 1); h = x/2; init x = 4";
    assert_close(at(flow, 2.0), 4.0 - 4.0 + 0.5, 1e-8);
    assert!(model(flow).system().to_ode().unwrap_err().0.contains("only variables"));
    assert!(Model::parse("x(t+1) = h(t-1); h = x w; noise w").unwrap_err()[0].message.contains("noise"));
}

#[test]
fn blowflies_have_their_hopf_point_over_a_long_range_of_delays() {
    let flies = model("N' = 8 N(t - tau) exp(-N(t - tau)/1000) - 0.175 N; par tau = 15; init N = 100");
    let domain = Domain { range: (0.0, 40.0), bounds: &equilibria::positive_sizes(&flies.system()) };
    let found = diagram(&flies.system(), "tau", domain).unwrap();
    let gain = (8.0_f64 / 0.175).ln() - 1.0;
    let edge = (-1.0 / gain).acos() / (0.175 * (gain * gain - 1.0).sqrt());
    assert_close(found.points.iter().find(|point| point.state[0] > 0.0).unwrap().value, edge, 1e-6);
    assert_eq!((found.branches.len(), found.doubts), (2, vec![]));
}
