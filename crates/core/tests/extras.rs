//! A program of its own, with one test, since an extra that has once been linked stays so.

use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_core::{Extras, Model, evaluate};

const NONE: Extras = Extras::NONE;
const THRESHOLDS: Extras = Extras { thresholds: true, ..NONE };
const SCHEDULES: Extras = Extras { schedules: true, ..NONE };
const MAPS: Extras = Extras { maps: true, ..NONE };
const SPECIAL: Extras = Extras { special_functions: true, ..NONE };

/// A model, the extra that it needs, that extra's name, and its first variable at time 2.
const CASES: [(&str, Extras, &str, f64); 9] = [
    ("x' = x^2; init x = 0.25", NONE, "", 0.5),
    ("x' = -1e6 (x - min(y, 1)); y' = 1", NONE, "", 1.0),
    ("x' = if(x < 1, 1, -1)", THRESHOLDS, "thresholds", 1.0),
    ("x' = 1 + floor(x)", THRESHOLDS, "thresholds", 11.0 / 3.0),
    ("x' = t < 0.001", SCHEDULES, "schedules", 0.001),
    ("x' = 1; hold x <= 1.5", SCHEDULES, "schedules", 1.5),
    ("x' = 1; when t > 1.5: x = 0", SCHEDULES, "schedules", 0.5),
    ("x(t+1) = 3x; init x = 1", MAPS, "maps", 9.0),
    ("x' = a besselj(0, y); y' = 0; par a = erfc(0)", SPECIAL, "special_functions", 2.0),
];

fn run(model: &Model) -> Vec<Vec<f64>> {
    solve(&model.system(), Output::Curve { until: 2.0 }, Tolerances::default()).unwrap().states
}

#[test]
fn a_strict_model_is_refused_or_runs_as_it_does_with_every_extra() {
    let mut runs = Vec::new();
    for (text, needed, name, end) in CASES {
        if needed != NONE {
            let fault = Model::parse_strict_with(text, NONE).unwrap_err();
            assert!(fault.message.contains(name), "{text}: {fault}");
        }
        let states = run(&Model::parse_strict_with(text, needed).unwrap());
        assert!((states[0].last().unwrap() - end).abs() < 1e-7, "{text}: {:?}", states[0].last());
        runs.push(states);
    }
    for ((text, needed, ..), states) in CASES.into_iter().zip(runs) {
        assert_eq!(run(&Model::parse(text).unwrap()), states, "{text}");
        // A refusal does not depend on what else the program has read.
        assert_eq!(Model::parse_strict_with(text, NONE).is_ok(), needed == NONE, "{text}");
    }
    let event_on_a_variable = Model::parse_strict_with("x' = 1; when x > 1: x = 0", SCHEDULES);
    assert!(event_on_a_variable.unwrap_err().message.contains("thresholds"));
    assert!(evaluate("erf(1)", &|_| None).unwrap_err().message.contains("only in a model"));
}
