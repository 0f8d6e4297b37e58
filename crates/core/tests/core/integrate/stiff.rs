//! Forced, stiff, nonlinear problems, each built round a solution that is known.

use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_core::linspace;

use crate::{between, model};

/// The worst error over the run, as a share of the exact value.
fn worst_error(text: &str, relative: f64, exact: &dyn Fn(usize, f64) -> f64) -> f64 {
    let times = linspace(0.0, 20.0, 401);
    let tolerances = Tolerances { relative, absolute: 1e-3 * relative };
    let run = solve(&model(text).system(), Output::At(&times), tolerances).unwrap();
    assert_eq!(run.stop, None, "{text} at {relative}");
    assert!(run.steps < 40_000, "{text} at {relative} took {} steps", run.steps);
    let errors = run.states.iter().enumerate().flat_map(|(state, values)| {
        values.iter().zip(&times).map(move |(value, &time)| (value / exact(state, time) - 1.0).abs())
    });
    errors.fold(0.0, f64::max)
}

#[test]
fn a_cubic_pull_follows_its_forcing_at_every_tolerance() {
    for relative in [1e-3, 1e-6, 1e-9, 1e-12] {
        let text = "x' = cos(t) - 1e6 (x^3 - (2 + sin(t))^3); init x = 2";
        let error = worst_error(text, relative, &|_, time| 2.0 + time.sin());
        assert!(error < 3.0 * relative, "{error} at {relative}");
    }
}

#[test]
fn random_forced_problems_follow_their_known_solutions() {
    const PULLS: [&str; 6] = ["u", "u^3", "exp(u)", "ln(u)", "u^5 + u", "u/(1 + u)"];
    let mut random = fastrand::Rng::with_seed(12);
    for case in 0..150 {
        let n = 1 + case % 3;
        let waves: Vec<[f64; 3]> = (0..n)
            .map(|_| [(-3.0, 9.0), (0.1, 0.8), (0.2, 3.0)].map(|(low, high)| between(&mut random, low, high)))
            .map(|[decades, swing, frequency]| [10_f64.powf(decades), swing, frequency])
            .collect();
        let mut text = String::new();
        for (i, [size, swing, frequency]) in waves.iter().enumerate() {
            let stiffness = 10_f64.powf(between(&mut random, 1.0, 9.0));
            let pull = PULLS[random.usize(..PULLS.len())];
            let coupling = if i == 0 { "0".into() } else { format!("3(g{0} - x{0}/size{0})", i - 1) };
            let drive = format!(
                "{swing}*{frequency} cos({frequency} t) + {stiffness}(f{i}(g{i}) - f{i}(x{i}/size{i})) + {coupling}"
            );
            // As a factor of its own rate, the variable is integrated as a logarithm.
            let factor = if random.bool() { format!("x{i}/g{i}") } else { format!("size{i}") };
            text += &format!(
                "x{i}' = ({factor})({drive}); g{i} = 1 + {swing} sin({frequency} t); f{i}(u) = {pull}\n\
                 par size{i} = {size}; init x{i} = {size}\n"
            );
        }
        let relative = [1e-4, 1e-6, 1e-9, 1e-11][random.usize(..4)];
        let exact = |state: usize, time: f64| {
            let [size, swing, frequency] = waves[state];
            size * (1.0 + swing * (frequency * time).sin())
        };
        let error = worst_error(&text, relative, &exact);
        assert!(error < 30.0 * relative, "{text} is off by {error} at {relative}");
    }
}
