mod final_values;
mod fisheries;
mod maps;

use bionomic_core::control::{ControlProblem, FinalValue, Outcome, Terms, approach};
use bionomic_core::economics::{Fleet, Fleets};
use bionomic_core::{Clock, Model};

use crate::{assert_close, model};

fn terms(bounds: (f64, f64), discount: f64, horizon: f64) -> Terms<'static> {
    Terms { effort: "u", rent: "rent", bounds, discount, horizon }
}

/// The best schedule, which must converge. A quantity named `left` is the final value, and a flow has 240 steps.
#[track_caller]
fn solved(text: &str, terms: Terms) -> Outcome {
    let model = model(text);
    let mut problem = ControlProblem::new(&model.system(), terms).unwrap();
    if text.contains("left =") {
        problem = problem.valuing(FinalValue::Quantity("left")).unwrap();
    }
    let steps = if model.clock() == Clock::Map { terms.horizon as usize } else { 240 };
    let mut search = problem.search(steps).unwrap();
    let mut done = 0.0;
    while done < 1.0 {
        let before = std::mem::replace(&mut done, search.advance());
        assert!(done >= before, "{text}");
    }
    assert!(search.has_converged(), "{text} {terms:?}");
    search.outcome().unwrap()
}

#[test]
fn values_and_shadow_prices_match_ipopt() {
    for line in include_str!("../../../../tests/reference/control.tsv").lines() {
        let cells = Vec::from_iter(line.split('\t'));
        let number = |column: usize| cells[column].parse::<f64>().unwrap();
        let terms = Terms { effort: "E", ..terms((number(2), number(3)), number(4), number(5)) };
        let found = solved(cells[1], terms);
        assert!((found.present_value() / number(6) - 1.0).abs() < 1e-6, "{line}: {}", found.present_value());
        assert_close(found.shadow_prices[0][0], number(7), 1e-3);
    }
}

#[test]
fn the_switching_function_is_the_slope_of_the_present_value() {
    let model = Model::parse(
        "x' = x(1 - x - y) - u x\ny' = y(x - 0.3)\nrent = u(5x - 1) + y\npar u = 0\ninit x = 0.5, y = 0.2",
    )
    .unwrap();
    let problem = ControlProblem::new(&model.system(), terms((0.0, 1.0), 0.2, 10.0)).unwrap();
    let mut random = fastrand::Rng::with_seed(6);
    let efforts: Vec<f64> = (0..10).map(|_| random.f64()).collect();
    let outcome = problem.follow(&efforts).unwrap();
    for step in 0..10 {
        let moved = |by: f64| {
            let mut efforts = efforts.clone();
            efforts[step] += by;
            problem.follow(&efforts).unwrap().present_value()
        };
        let weight = ((-0.2 * step as f64).exp() - (-0.2 * (step + 1) as f64).exp()) / 0.2;
        assert!((outcome.switching[step] - (moved(1e-5) - moved(-1e-5)) / 2e-5 / weight).abs() < 1e-6);
    }
}

#[test]
fn the_linear_quadratic_regulator_is_recovered() {
    let model = Model::parse("x' = u\nrent = -x^2 - u^2\npar u = 0\ninit x = 1").unwrap();
    let mut search =
        ControlProblem::new(&model.system(), terms((-5.0, 5.0), 0.0, 2.0)).unwrap().search(200).unwrap();
    while search.advance() < 1.0 {}
    let outcome = search.outcome().unwrap();
    assert!((outcome.present_value() + 2_f64.tanh()).abs() < 1e-4 && search.has_converged());
    assert!((outcome.shadow_prices[0][0] + 2.0 * 2_f64.tanh()).abs() < 1e-3);
}

#[test]
fn a_bee_colony_grows_and_then_breeds() {
    // The textbook answer: invest everything until one unit of time is left, for a value of exp(T − 1).
    let model = Model::parse("x' = u x\nrent = (1 - u) x\npar u = 0\ninit x = 1").unwrap();
    let mut search =
        ControlProblem::new(&model.system(), terms((0.0, 1.0), 0.0, 3.0)).unwrap().search(30).unwrap();
    while search.advance() < 1.0 {}
    assert_eq!(search.efforts(), [[1.0; 10], [1.0; 10], [0.0; 10]].as_flattened());
    assert!((search.outcome().unwrap().present_value() - 2_f64.exp()).abs() < 1e-4);
}

#[test]
fn a_trolley_parks_in_the_least_time() {
    let model = Model::parse("x' = v\nv' = u\npar u = 0\ninit x = 4").unwrap();
    let way = approach(&model.system(), "u", (-1.0, 1.0), &[0.0, 0.0], 10.0).unwrap().unwrap();
    assert!(
        way.efforts == [-1.0, 1.0] && (way.switch - 2.0).abs() < 1e-7 && (way.arrival - 4.0).abs() < 1e-7,
        "{way:?}"
    );
}

#[test]
fn each_fleet_is_free_idle_or_at_its_limit() {
    let text = "x' = x(1 - x - u)\ny' = y(1 - y - v)\nrent = u(x - 0.2) + v(y - c)\npar u = 0, v = 0, c = 0.6\ninit x = 1, y = 1";
    let model = Model::parse(text).unwrap();
    // With no discounting, each effort alone would be (1 − cost)/2.
    for (cost, limit, expected) in
        [(0.6, f64::INFINITY, [0.4, 0.2]), (1.5, f64::INFINITY, [0.4, 0.0]), (0.6, 0.3, [0.3, 0.2])]
    {
        let mut system = model.system();
        system.set_parameter("c", cost).unwrap();
        let fleets = Fleets::new(&system, &["u", "v"].map(|effort| Fleet { effort, limit }), "rent").unwrap();
        let found = fleets.optimum(&system, 0.0).unwrap();
        assert!((0..2).all(|k| (found.efforts[k] - expected[k]).abs() < 1e-9), "{found:?}");
    }
}
