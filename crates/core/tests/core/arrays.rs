//! Expected values are closed forms.

use bionomic_core::continuation::{BranchPoint, Domain, diagram};
use bionomic_core::equilibria::{self, Doubt};
use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_core::stability::Stability;
use bionomic_core::{Format, Model};

use crate::{assert_close, between, model};

fn end(model: &Model, until: f64) -> Vec<f64> {
    solve(&model.system(), Output::At(&[0.0, until]), Tolerances::default()).unwrap().last_state()
}

#[test]
fn a_chain_of_classes_fills_as_poissons_law() {
    let chain = model("n[0]' = -n[0]; dn[a]/dt = n[a-1] - n[a] for a in 1..A; par A = 499; init n[0] = 1");
    assert_eq!((chain.states().len(), &*chain.states()[7].name), (500, "n[7]"));
    let found = end(&chain, 3.0);
    (0..8).fold((-3_f64).exp(), |share, class| {
        assert_close(found[class], share, 1e-7);
        share * 3.0 / (class + 1) as f64
    });
    assert!(chain.system().set_parameter("A", 9.0).unwrap_err().0.contains("size of an array"));
}

#[test]
fn lists_sums_and_choices_are_written_out_and_printed_back() {
    let mut random = fastrand::Rng::with_seed(4);
    for count in 1..9 {
        let values = Vec::from_iter((0..count).map(|_| between(&mut random, -2.0, 2.0)));
        let listed = Vec::from_iter(values.iter().map(f64::to_string)).join(", ");
        let text = format!(
            "x[i]' = if(i > 1, x[i-1], 0) + m[i] i + k[2] sum(m[j] x[j] for j in 1..i - 1) for i in 1..N \"fish\"
             par N = {count}, m[1..N] = {listed} [-2, 2] \"rate\", k[1..2] = 3, z = 1
             init x[i] = 2i z for i in 1..N [0, 99]"
        );
        let written = model(&text);
        assert_eq!(written.warnings(), []);
        for copy in [
            &written,
            &model(&written.system().to_text()),
            &Model::read(&written.system().to_ode().unwrap(), Format::Ode).unwrap(),
        ] {
            let system = copy.system();
            for (i, rate) in system.rates(system.initial()).into_iter().enumerate() {
                let sum: f64 = (0..i).map(|j| values[j] * 2.0 * (j + 1) as f64).sum();
                assert_close(rate, 2.0 * i as f64 + values[i] * (i + 1) as f64 + 3.0 * sum, 1e-11);
            }
        }
    }
}

#[test]
fn a_fault_in_an_array_is_at_its_place() {
    for (line, column, words) in [
        ("n[a]' = n[a+1] for a in 2..4", 9, "n[5] is out of range, where a = 4"),
        ("n[a]' = 0 for a in 3..4", 1, "n[2] has no equation"),
        ("n[a]' = 0 for a in 1..4", 1, "n[1] is already declared"),
        ("n[3]' = 0", 1, "n[2] has no equation"),
        ("n[2]' = n[0]", 9, "n[0] is out of range"),
        ("n[a]' = n[a/2] for a in 2..4", 11, "whole number"),
        ("n[a]' = n[b] for a in 2..4", 11, "b cannot be in an index"),
        ("n[a]' = 0 for a in 4..2", 20, "lower end first"),
        ("n[a]' = 0 for a in 2..1e8", 20, "500 variables"),
        ("n[a]' = 0 for a in 2..501", 1, "the limit is 500"),
        ("par m[1..3] = 1, 2", 5, "3 classes here, and 2 values"),
        ("n[a]' = q for a in 2..4", 9, "q is not declared"),
    ] {
        let faults = Model::parse(&format!("n[1]' = 0\n{line}")).unwrap_err();
        assert!(
            matches!(&faults[..], [only] if (only.line, only.column) == (2, column) && only.message.contains(words)),
            "{line}: {faults:?}"
        );
    }
}

#[test]
fn brackets_and_the_new_words_keep_their_old_meanings() {
    let old = model("x' = x[1 - x] + sum(for) + in; sum(a) = 2a; par for = 1, in = 3 [0, 5]");
    assert_eq!(old.system().rates(&[2.0]), [3.0]);
}

#[test]
fn the_age_starter_rests_where_its_spawners_replace_themselves() {
    let stock = model(include_str!("../../../../web/starters/ages.model"));
    let system = stock.system();
    let (mut alive, mut spawners, mut landed) = (1.0, 0.0, 0.0);
    for age in (1..=15).map(f64::from) {
        let fishing = 0.3 / (1.0 + (4.0 - age).exp());
        let weight = 8.0 * (1.0 - (-0.3 * age).exp()).powi(3);
        spawners += if age >= 3.0 { alive * weight } else { 0.0 };
        landed += alive * weight * fishing / (fishing + 0.2) * (1.0 - (-0.2 - fishing).exp());
        alive *= (-0.2 - fishing).exp();
    }
    let found = equilibria::search(&system, &equilibria::positive_sizes(&system)).unwrap();
    assert!(found.doubts.contains(&Doubt::TooManyVariables));
    let [empty, full] = &found.points[..] else { panic!("{found:?}") };
    assert_eq!([empty.stability, full.stability], [Stability::Unstable, Stability::Stable]);
    assert_close(full.state[0], (0.8 * spawners - 1.0) / (0.005 * spawners), 1e-9);
    let place = stock.quantities().position(|known| known.name == "ypr").unwrap();
    assert_close(system.quantities(&full.state)[place], landed, 1e-12);
}

#[test]
fn the_patch_starter_is_one_logistic_stock_when_no_patch_differs() {
    let coast = model(include_str!("../../../../web/starters/patches.model"));
    for (closed, capacity) in [(0.0, 60.0), (20.0, 100.0)] {
        let mut system = coast.system();
        system.set_parameter("closed", closed).unwrap();
        system.set_parameter("E", 0.2).unwrap();
        let expected = capacity / (1.0 + (capacity / 80.0 - 1.0) * (-0.005 * capacity * 4.0_f64).exp());
        let found = solve(&system, Output::At(&[0.0, 4.0]), Tolerances::default()).unwrap().last_state();
        found.into_iter().for_each(|stock| assert_close(stock, expected, 1e-8));
    }
}

#[test]
fn an_array_and_its_sum_are_shown_by_their_ends() {
    let model = model(
        "n[a]' = -a n[a] for a in 1..40; all = 1 + 2 sum(a n[a] for a in 1..40); few = sum(n[a] for a in 1..3)",
    );
    let words = |statement: &String| -> String {
        statement.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect()
    };
    assert_eq!(
        Vec::from_iter(model.typeset_briefly().iter().map(words)),
        ["n1′=−1n1", "n2′=−2n2", "⋮", "n40′=−40n40", "all=1+2(1n1+2n2+⋯+40n40)", "few=n1+n2+n3"]
    );
}

#[test]
fn a_slip_with_an_array_is_named() {
    for (line, words) in [
        ("n[a](t+1) = n[a-1] exp(-M[a-1]) for a in 2..4", "M is not an array"),
        ("n[M](t+1) = M n[M-1] for M in 2..4", "both this line's counter"),
        ("n[a](t+1) = n[a-1] for a in 2:4", "Write a range"),
        ("n[a](t+1) = n[a-1] for a = 2..4", "Write a loop"),
        ("y[a] = max(n[b] for b in 1..1) for a in 1..2", "Only sum"),
        ("y[1..2] = sum(n)", "n is an array"),
        ("par w[1..3] = 1,000,000", "without any"),
    ] {
        let fault = &Model::parse(&format!("n[1](t+1) = 100; par M = 0.2\n{line}")).unwrap_err()[0];
        assert!(fault.line == 2 && fault.message.contains(words), "{line}: {fault}");
    }
    let warned = model("n[a]' = e^-0.5t - n[a] for a in 1..3");
    assert_eq!(warned.warnings().len(), 1);
}

#[test]
fn a_repeated_value_may_be_a_product() {
    let read = model(
        "x[a]' = k[a] for a in 1..3; par k[a] = 0.1 a for a in 1..3; init x[a] = 1e9 exp(-0.2(a - 1)) for a in 1..3",
    );
    assert_close(end(&read, 2.0)[2], 1e9 * (-0.4_f64).exp() + 0.6, 1e-12);
}

#[test]
fn a_tie_among_parameters_is_no_corner() {
    let tied = model("x(t+1) = 1 + if(2 > d + 1, 0.2, 0.5) x; par d = 1");
    let found = equilibria::search(&tied.system(), &[(0.0, 9.0)]).unwrap();
    assert!(found.is_complete() && found.points[0].stability == Stability::Stable);
    assert_close(found.points[0].state[0], 2.0, 1e-12);
}

#[test]
fn negligible_terms_along_a_chain_do_not_hide_its_equilibrium() {
    let chain = model(
        "x[1](t+1) = 4 x[2]/(1 + x[2]/100); x[a](t+1) = x[a-1]/2 - 0.001^a x[a] for a in 2..40; init x[1..40] = 50",
    );
    let found = equilibria::search(&chain.system(), &equilibria::positive_sizes(&chain.system())).unwrap();
    let survival = 0.5 / (1.0 + 1e-6);
    assert_close(found.points.last().unwrap().state[1], 100.0 * (4.0 * survival - 1.0), 1e-9);
}

#[test]
fn a_branch_is_followed_past_its_corners() {
    let patches = model("x[i]' = 1 - (1 + min(max(i - closed, 0), 1)) x[i] for i in 1..20; par closed = 6");
    let domain = Domain { range: (0.0, 20.0), bounds: &[(0.0, 2.0); 20] };
    let found = diagram(&patches.system(), "closed", domain).unwrap();
    let length = |branch: &Vec<BranchPoint>| (branch[0].value - branch[branch.len() - 1].value).abs();
    assert_close(found.branches.iter().map(length).sum(), 20.0, 1e-3);
}
