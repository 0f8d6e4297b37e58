mod stiff;

use bionomic_core::integrate::{Cause, Output, Solution, Tolerances, solve};
use bionomic_core::linspace;

use crate::{assert_close, between, model};

fn run(text: &str, times: &[f64]) -> Solution {
    solve(&model(text).system(), Output::At(times), Tolerances::default()).unwrap()
}

#[track_caller]
fn end_of(text: &str, until: f64) -> Vec<f64> {
    let solution = run(text, &[0.0, until]);
    assert_eq!(solution.stop, None, "{text}");
    solution.last_state()
}

#[test]
fn dense_output_follows_the_logistic_curve() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..50 {
        let r = between(&mut random, 0.1, 5.0);
        let k = between(&mut random, 1.0, 1e4);
        let start = between(&mut random, 0.01, 2e3);
        let times = linspace(3.0, 40.0, 200);
        let solution = run(&format!("x' = {r}*x*(1 - x/{k})\ninit x = {start}"), &times);
        assert_eq!((&solution.times, solution.states[0][0]), (&times, start));
        for (time, &x) in times.iter().zip(&solution.states[0]) {
            assert_close(x, k / (1.0 + (k / start - 1.0) * (-r * (time - 3.0)).exp()), 5e-7);
        }
    }
}

#[test]
fn a_predator_prey_orbit_stays_closed_and_positive() {
    let solution =
        run("x' = x(0.1 - 0.02y)\ny' = y(0.02x - 0.4)\ninit x=100, y=10", &linspace(0.0, 1000.0, 50_001));
    let invariant = |x: f64, y: f64| 0.02 * x - 0.4 * x.ln() + 0.02 * y - 0.1 * y.ln();
    for (&x, &y) in solution.states[0].iter().zip(&solution.states[1]) {
        assert_close(invariant(x, y), invariant(100.0, 10.0), 1e-5);
    }
    assert_close(solution.states[1].iter().copied().fold(1.0, f64::min), 9.519e-5, 1e-4);
}

#[test]
fn a_population_recovers_from_below_the_smallest_float() {
    assert_close(end_of("x' = x*(t - 100)\ninit x = 3", 200.0)[0], 3.0, 1e-6);
}

#[test]
fn stages_that_feed_each_other_decay_without_going_negative() {
    let text = "j' = a - j\na' = 0.25j - 9a\ninit j = 0, a = 1";
    let solution = run(text, &linspace(0.0, 2000.0, 2001));
    assert_eq!(solution.stop, None);
    assert!(solution.states.iter().flatten().all(|&value| value >= 0.0));
    let slow = -5.0 + 16.25_f64.sqrt();
    let fast = -5.0 - 16.25_f64.sqrt();
    assert_close(solution.states[0][300], (slow * 300.0).exp() / (slow - fast), 1e-4);
}

#[test]
fn nothing_is_clamped_where_the_equation_goes_negative() {
    assert_close(end_of("x' = -1\ninit x = 1", 3.0)[0], -2.0, 1e-12);
    assert_close(end_of("x' = y\ny' = -x\ninit x = 1", 3.0)[0], 3.0_f64.cos(), 1e-8);
    assert_close(end_of("x' = -x\ninit x = -2", 1.0)[0], -2.0 / 1.0_f64.exp(), 1e-9);
    assert_eq!(end_of("x' = 50x\ninit x = 0", 100.0), [0.0]);
}

#[test]
fn a_tank_that_empties_in_finite_time_stays_empty() {
    let solution = run("x' = -sqrt(x)\ninit x = 1", &[0.0, 1.0, 5.0]);
    assert_close(solution.states[0][1], 0.25, 1e-8);
    assert_eq!((solution.stop, solution.states[0][2]), (None, 0.0));
}

#[test]
fn short_pulses_are_not_stepped_over() {
    let square = (-2.0_f64).exp() + 20.0 * ((-0.95_f64).exp() - (-1.0_f64).exp());
    for pulse in [
        "heav(t - 1) heav(1.05 - t)",
        "(abs(t - 1.025) < 0.025)",
        "if(t < 1, 0, t < 1.05)",
        "(s > 1)(s < 1.05)",
    ] {
        assert_close(end_of(&format!("u' = -u + 20 {pulse}\ns' = 1\ninit u = 1"), 2.0)[0], square, 1e-7);
    }
    for (pulse, area) in [
        ("mod(t, 10) > 9.999", 0.1),
        ("heav(t - 700) heav(700.000001 - t)", 1e-6),
        ("max(0, 1 - 100abs(t - 345))", 0.01),
        ("exp(-((t - 345)/0.01)^2)", 0.01 * std::f64::consts::PI.sqrt()),
        ("sin(2pi t) > 0.9999", 1000.0 * 0.9999_f64.acos() / std::f64::consts::PI),
    ] {
        assert_close(end_of(&format!("u' = {pulse}"), 1000.0)[0], area, 1e-4);
    }
}

#[test]
fn stiffness_needs_no_choice_of_solver() {
    let robertson = "a' = -0.04a + 1e4 b c\nb' = 0.04a - 1e4 b c - 3e7 b^2\nc' = 3e7 b^2\ninit a = 1";
    let solution = run(robertson, &[0.0, 1e5]);
    // SciPy's Radau.
    for (actual, expected) in solution.last_state().into_iter().zip([0.0178659, 7.27475e-8, 0.982134]) {
        assert_close(actual, expected, 2e-6);
    }
    assert!(solution.steps < 1500, "{} steps", solution.steps);
    assert!(run(robertson, &[0.0, 1e11]).states.iter().flatten().all(|&value| value >= 0.0));

    let forced = run("x' = -1e6(x - cos(t)) - sin(t)\ninit x = 1", &[0.0, 10.0]);
    assert_close(forced.last_state()[0], 10.0_f64.cos(), 1e-6);
    let relaxation = run("x' = y\ny' = 1000(1 - x^2)y - x\ninit x = 2", &[0.0, 3000.0]);
    assert_close(relaxation.last_state()[0], -1.510_606_9, 1e-5);
    assert!(forced.steps + relaxation.steps < 10_000);
}

#[test]
fn a_run_that_stops_keeps_its_curve_and_says_why() {
    let x = || "x".to_string();
    for (text, time, cause) in [
        ("x' = x^2\ninit x = 1", 1.0, Cause::BlowUp { variable: x() }),
        ("x' = 1 + x^2", std::f64::consts::FRAC_PI_2, Cause::BlowUp { variable: x() }),
        ("x' = exp(x)", 1.0, Cause::BlowUp { variable: x() }),
        ("x' = sqrt(1 - t)", 1.0, Cause::Undefined { variable: x() }),
        ("x' = 1/x", 0.0, Cause::Undefined { variable: x() }),
        ("x' = -1/x\ninit x = 1", 0.5, Cause::StepTooSmall),
    ] {
        let solution = run(text, &linspace(0.0, 2.0, 200));
        let stop = solution.stop.expect(text);
        assert_eq!(stop.cause, cause, "{text}");
        assert_close(stop.time, time, 1e-6);
        assert!(
            solution.times.last().unwrap() > &(time - 0.011)
                && solution.states[0].iter().all(|x| x.is_finite())
        );
    }
    let overflow = run("x' = x\ninit x = 1", &linspace(0.0, 1000.0, 1001));
    assert_eq!((overflow.stop.unwrap().cause, overflow.times.len()), (Cause::BlowUp { variable: x() }, 691));
}

#[test]
fn endless_work_ends_with_the_budget() {
    for text in ["x' = 1e6 y\ny' = -1e6 x\ninit x = 1", "x' = mod(t, 1e-9)"] {
        let stop = run(text, &[0.0, 100.0]).stop.expect(text);
        assert!(matches!(stop.cause, Cause::BudgetSpent { .. }), "{text}: {stop}");
    }
}

#[test]
fn finding_jumps_counts_towards_the_budget() {
    let stairs = |clock: &str| {
        let terms = Vec::from_iter((1..=3000).map(|k| format!("heav({clock} - {k})")));
        format!("s' = 1; x' = {}", terms.join(" + "))
    };
    assert_close(end_of(&stairs("t"), 3001.0)[1], 3000.0 * 3001.0 / 2.0, 1e-9);
    for clock in ["s", "besselj(1, t) + t"] {
        let stop = run(&stairs(clock), &[0.0, 3001.0]).stop.unwrap();
        assert!(matches!(stop.cause, Cause::BudgetSpent { steps: ..40_000 }), "{stop}");
    }
}

#[test]
fn times_may_repeat_stand_alone_or_run_backwards() {
    let text = "x' = -x + heav(t - 5)\ninit x = 1";
    assert_eq!(run(text, &[2.0]).states, [[1.0]]);
    assert_eq!(run(text, &[2.0, 2.0, 3.0, 3.0]).times, [2.0, 2.0, 3.0, 3.0]);
    assert_close(run(text, &[6.0, 3.0]).last_state()[0], 2.0_f64.exp(), 1e-8);
}

#[test]
fn unusable_requests_are_refused() {
    let model = model("x' = 1");
    let refusal = |times: &[f64], relative: f64| {
        solve(&model.system(), Output::At(times), Tolerances { relative, absolute: 0.0 }).unwrap_err().0
    };
    assert!(refusal(&[], 1e-6).contains("empty"));
    assert!(refusal(&[0.0, 2.0, 1.0], 1e-6).contains("times[2]"));
    assert!(refusal(&[0.0, f64::NAN], 1e-6).contains("times[1]"));
    assert!(refusal(&[0.0, 1.0], -1.0).contains("rtol"));
    assert!(refusal(&vec![0.0; 3_000_000], 1e-6).contains("limit"));
}

#[test]
fn a_formula_of_time_may_both_switch_and_vary() {
    // Each unit of time adds the area under a ramp's first half, 1/8.
    assert_close(end_of("x' = mod(t, 1)*(mod(t, 1) < 0.5); init x = 0", 8.0)[0], 1.0, 1e-9);
}

#[test]
fn a_switch_that_becomes_undefined_stops_the_run_there() {
    let stop = run("x' = sqrt(5 - t) < 100; init x = 0", &[0.0, 8.0]).stop.unwrap();
    assert_close(stop.time, 5.0, 1e-6);
}

#[test]
fn a_value_does_not_depend_on_the_other_times_asked_for() {
    let text = "x' = y; y' = -x + (mod(t, 7) < 2); init x = 1, y = 0";
    let mut random = fastrand::Rng::with_seed(4);
    let all = Vec::from_iter((0..=400).map(|step| f64::from(step) / 20.0));
    let whole = run(text, &all);
    for _ in 0..20 {
        let picked = Vec::from_iter((0..=400).filter(|index| index % 400 == 0 || random.u8(..) < 4));
        let some = run(text, &Vec::from_iter(picked.iter().map(|&index| all[index])));
        for (value, &index) in some.states[0].iter().zip(&picked) {
            assert!((value - whole.states[0][index]).abs() < 1e-8, "at t = {}", all[index]);
        }
        assert_eq!(some.times.len(), picked.len());
    }
}

#[test]
fn whole_years_and_months_can_be_counted_round() {
    for (rate, total) in [
        ("mod(floor(t), 2)", 35.0),
        ("mod(floor(t), 7) < 5", 50.0),
        ("mod(floor(12t), 12) < 3", 17.5),
        ("mod(floor(s), 2p) == 0", 7.0),
    ] {
        let solution = run(&format!("x' = {rate}; s' = 1; par p = 5"), &[2020.0, 2090.0]);
        assert_eq!(solution.stop, None, "{rate}");
        assert_close(solution.last_state()[0], total, 1e-7);
    }
}

#[test]
fn a_chain_of_empty_stages_fills() {
    let chain: String = (1..90).map(|i| format!("z{i}' = z{} - z{i}\n", i - 1)).collect();
    let model = model(&format!("z0' = -z0; init z0 = 1\n{chain}"));
    for output in [Output::Curve { until: 9.0 }, Output::At(&linspace(0.0, 9.0, 9001))] {
        let solution = solve(&model.system(), output, Tolerances::default()).unwrap();
        assert_eq!(solution.stop, None);
        // Poisson's chance of 11.
        assert_close(solution.last_state()[11], 9_f64.powi(11) * (-9_f64).exp() / 39_916_800.0, 1e-7);
    }
}
