//! Expected values are SciPy's, from `tests/reference/fits_and_risks.py`, or closed forms.

use bionomic_core::data::{Bindings, Record, Sheet};
use bionomic_core::fitting::{Errors, Fit, Fitter, Profile, Question, THRESHOLD};
use bionomic_core::{InputError, linspace};
use serde_json::Value;

use crate::{assert_close, between, model};

const SCHAEFER: &str = "B(t+1) = B + r B (1 - B/K) - C; MSY = r K/4";
const FOX: &str = "B(t+1) = B + r B ln(K/B) - C; MSY = r K/exp(1)";
const SHARED: &str = "index = q B; data C; par r = 0.5 [0.0001, 2], K = 4000, q = 0.001";

type Columns = Vec<(String, Vec<f64>)>;

fn reference() -> Value {
    serde_json::from_str(include_str!("../../../../tests/reference/fits_and_risks.json")).unwrap()
}

fn published(name: &str) -> Columns {
    let table = bionomic_table::read(bionomic_table::published::named(name).unwrap().text).unwrap();
    table.columns.into_iter().map(|column| (column.name, column.values)).collect()
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

fn try_fit(
    text: &str,
    columns: &Columns,
    estimate: &str,
    errors: Errors,
    intervals: &str,
) -> Result<(Fit, Vec<Profile>), InputError> {
    let model = model(text);
    let sheet =
        Sheet { columns: columns.iter().map(|(name, values)| (&**name, &**values)).collect(), rows: &[] };
    let record = &Record::new(&model, &sheet, &Bindings::default())?;
    let question = Question { record, estimate: &words(estimate), errors, pinned: &[], starts: None };
    let mut fitter = Fitter::new(&model.system(), question)?;
    let profiles = fitter.profiles(&words(intervals), false)?;
    Ok((fitter.fit()?, profiles))
}

fn fit(
    text: &str,
    columns: &Columns,
    estimate: &str,
    errors: Errors,
    intervals: &str,
) -> (Fit, Vec<Profile>) {
    try_fit(text, columns, estimate, errors, intervals).unwrap()
}

#[track_caller]
fn assert_agrees((fit, profiles): &(Fit, Vec<Profile>), expected: &Value, case: &str) {
    println!(
        "{case}: {:?} {} {:?} {:?}",
        fit.estimates, fit.assessment.nll, profiles[0].interval, fit.warnings
    );
    let number = |name: &str| expected[name].as_f64().unwrap();
    assert!(fit.converged);
    assert!((fit.assessment.nll - number("nll")).abs() < 1e-4);
    assert_close(fit.assessment.sigma, number("sigma"), 1e-4);
    assert_close(fit.estimates[0], number("r"), 1e-3);
    assert_close(fit.estimates[1], number("K"), 1e-3);
    assert_close(profiles[0].estimate, number("msy"), 1e-3);
    for (end, wanted) in profiles[0].interval.into_iter().zip(expected["msy_95"].as_array().unwrap()) {
        assert_eq!(end.is_none(), wanted.is_null());
        assert_close(end.unwrap_or(1.0), wanted.as_f64().unwrap_or(1.0), 2e-3);
    }
}

/// SciPy's profile of the tuna under Fox's law misses these values, whose MSY is five times its upper end.
fn nll_in_a_far_valley(columns: &Columns) -> f64 {
    let (r, capacity) = (1e-4, 3.3e10);
    let mut stock: f64 = 5e6;
    let logs = Vec::from_iter(columns[1].1.iter().zip(&columns[2].1).map(|(catch, index)| {
        let log = (index / stock).ln();
        stock += r * stock * (capacity / stock).ln() - catch;
        log
    }));
    let n = logs.len() as f64;
    let mean = logs.iter().sum::<f64>() / n;
    let variance = logs.iter().map(|log| (log - mean).powi(2)).sum::<f64>() / n;
    0.5 * n * ((std::f64::consts::TAU * variance).ln() + 1.0)
}

#[test]
fn every_published_series_is_fitted_from_one_careless_guess() {
    let files = [
        ("hake", "hake"),
        ("albacore", "albacore"),
        ("rock_lobster", "rock-lobster"),
        ("yellowfin_1957", "yellowfin"),
        ("nea_cod", "cod"),
    ];
    for (name, file) in files {
        for (case, expected) in
            reference()["fits"][name].as_object().unwrap().iter().filter(|case| case.0.contains("B1"))
        {
            let law = if case.starts_with("fox") { FOX } else { SCHAEFER };
            let text = format!("{law}; {SHARED}; par d = 1 [0, 3]; init B = d K");
            let columns = published(file);
            let estimate = if case.ends_with("free") { "r K q d" } else { "r K q" };
            let mut expected = expected.clone();
            if (name, case.as_str()) == ("yellowfin_1957", "fox_B1_free") {
                assert!(nll_in_a_far_valley(&columns) < expected["nll"].as_f64().unwrap() + THRESHOLD);
                expected["msy_95"][1] = Value::Null;
            }
            assert_agrees(
                &fit(&text, &columns, estimate, Errors::Lognormal, "MSY"),
                &expected,
                &format!("{name} {case}"),
            );
        }
    }
}

#[test]
fn a_short_or_broken_series_is_fitted() {
    let text = format!("{SCHAEFER}; {SHARED}; init B = K");
    let traps = &reference()["traps"];
    for (year, expected) in traps["hake_up_to_year"].as_object().unwrap() {
        let mut columns = published("hake");
        columns.iter_mut().for_each(|column| column.1.truncate(year.parse::<usize>().unwrap() - 1964));
        assert_agrees(&fit(&text, &columns, "r K q", Errors::Lognormal, "MSY"), expected, year);
    }
    let mut columns = published("hake");
    columns[2].1[5..10].fill(f64::NAN);
    assert_agrees(
        &fit(&text, &columns, "r K q", Errors::Lognormal, "MSY"),
        &traps["hake_without_index_1970_74"],
        "gaps",
    );
}

#[test]
fn process_error_takes_the_stock_from_the_data() {
    for (law, name) in [(SCHAEFER, "schaefer"), (FOX, "fox")] {
        let text = format!("{law}; index = B; data C; par r = 0.3, K = 3000");
        let found = fit(&text, &published("cod"), "r K", Errors::Process, "MSY");
        assert_agrees(&found, &reference()["cod_process"][name], name);
        assert_eq!(found.0.assessment.residuals[0].iter().filter(|residual| !residual.is_nan()).count(), 71);
    }
    // The same stock, seen through a square root.
    let mut columns = published("cod");
    columns[2].1.iter_mut().for_each(|value| *value = 3.0 * value.sqrt());
    let text = format!("{SCHAEFER}; index = 3 sqrt(B); data C; par r = 0.3, K = 3000");
    assert_close(fit(&text, &columns, "r K", Errors::Process, "").0.estimates[0], 0.5356, 0.03);
}

#[test]
fn two_species_in_a_flow_are_fitted_under_either_error() {
    let text = "hare' = (alpha - beta lynx) hare; lynx' = (delta hare - gamma) lynx
        par alpha = 1, beta = 0.1, gamma = 1, delta = 0.1; init hare = 10, lynx = 10";
    for (errors, case) in [(Errors::Lognormal, "one_sigma"), (Errors::Normal, "plain_least_squares")] {
        let found = fit(text, &published("lynx-hare"), "alpha beta gamma delta hare lynx_0", errors, "").0;
        for (&estimate, name) in
            found.estimates.iter().zip(["alpha", "beta", "gamma", "delta", "hare0", "lynx0"])
        {
            assert_close(estimate, reference()["lynx_hare"][case][name].as_f64().unwrap(), 1e-4);
        }
    }
}

/// For a straight line, the profile interval is b ± √(SS (e^(2Δ/n) − 1)/Sxx).
#[test]
fn a_line_has_the_regressions_slope_and_interval() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..20 {
        let scale = 10_f64.powf(between(&mut random, -3.0, 4.0));
        let slope = between(&mut random, -2.0, 2.0);
        let times = linspace(0.0, 19.0, 20);
        let values =
            Vec::from_iter(times.iter().map(|t| scale * (5.0 + slope * t + between(&mut random, -3.0, 3.0))));
        let mean = values.iter().sum::<f64>() / 20.0;
        let sxx: f64 = times.iter().map(|t| (t - 9.5).powi(2)).sum();
        let best = times.iter().zip(&values).map(|(t, y)| (t - 9.5) * y).sum::<f64>() / sxx;
        let squares: f64 =
            times.iter().zip(&values).map(|(t, y)| (y - mean - best * (t - 9.5)).powi(2)).sum();
        let reach = (squares * (THRESHOLD / 10.0).exp_m1() / sxx).sqrt();
        let columns = vec![("t".into(), times), ("x".into(), values)];
        let (found, profiles) = fit("x' = b; par b = 1; init x = 1", &columns, "b x", Errors::Normal, "b");
        assert!((found.estimates[0] - best).abs() < 1e-4 * reach, "{found:?} {best}");
        for (end, wanted) in profiles[0].interval.into_iter().zip([best - reach, best + reach]) {
            // With no range, the interval of a positive slope is open where it reaches zero.
            let is_right = end.map_or(wanted < 0.01 * best, |end| (end - wanted).abs() < 1e-3 * reach);
            assert!(is_right, "{end:?} {wanted}");
        }
    }
}

#[test]
fn a_flow_with_inputs_recovers_the_numbers_that_made_its_data() {
    // With a constant effort, a logistic stock has a closed form.
    let efforts = [0.0, 10.0, 30.0, 50.0, 50.0, 40.0, 5.0, 5.0, 0.0, 20.0, 20.0, 20.0];
    let mut stock = 900.0;
    let catches = efforts.map(|effort| {
        let net = 0.6 - 0.011 * effort;
        let landed = 0.011 * effort * stock;
        stock = net * stock * f64::exp(net) / (net + 0.6 / 900.0 * stock * f64::exp_m1(net));
        if effort > 0.0 { landed } else { f64::NAN }
    });
    let columns = vec![
        ("year".into(), linspace(2000.0, 2011.0, 12)),
        ("effort".into(), efforts.into()),
        ("catch".into(), catches.into()),
    ];
    let text = "x' = r x (1 - x/K) - catch; catch = q E x; data E; par r = 1, K = 100, q = 0.001; init x = K";
    let (found, profiles) = fit(text, &columns, "r K q", Errors::Lognormal, "r");
    found
        .estimates
        .iter()
        .zip([0.6, 900.0, 0.011])
        .for_each(|(&estimate, truth)| assert_close(estimate, truth, 1e-6));
    profiles[0].interval.iter().for_each(|end| assert_close(end.unwrap(), 0.6, 1e-5));
    assert_eq!((found.converged, found.warnings), (true, vec![]));
}

#[test]
fn each_doubt_is_raised_where_it_is_due() {
    let warnings = |file: &str, more: &str, estimate: &str| {
        let text = format!(
            "{SCHAEFER}; index = q s B; data C; par K = 4000, q = 0.001, s = 1, z = 1; init B = K; par r = {more}"
        );
        fit(&text, &published(file), estimate, Errors::Lognormal, "").0.warnings.join(" ")
    };
    assert_eq!(warnings("hake", "0.5", "r K q"), "");
    assert_eq!(warnings("albacore", "0.5", "r K q"), "");
    assert!(warnings("hake", "0.5 [0.45, 1]", "r K q").contains("r is on a bound of its range, 0.45"));
    assert!(warnings("hake", "0.5", "r K q s").contains("cannot tell q and s apart"));
    assert!(warnings("hake", "0.5", "r K q z").contains("say little about z"));
    assert!(warnings("rock-lobster", "0.5", "r K q").contains("come in runs"));
}

#[test]
fn a_fit_that_cannot_be_made_says_why() {
    let text = format!("{SCHAEFER}; {SHARED}; init B = K");
    let fault = |columns: &Columns, estimate: &str, intervals: &str| {
        try_fit(&text, columns, estimate, Errors::Lognormal, intervals).unwrap_err().0
    };
    let hake = published("hake");
    let mut with_a_zero = hake.clone();
    with_a_zero[2].1[3] = 0.0;
    assert!(fault(&with_a_zero, "r", "").starts_with("Row 4, column “index”: 0 has no logarithm"));
    assert!(fault(&hake, "MSY", "").contains("is a formula"));
    assert!(fault(&hake, "C", "").contains("comes from the table"));
    assert!(fault(&hake, "r", "K").contains("not estimated"));
    assert!(fault(&published("yellowfin"), "r q", "").contains("B falls below zero by 1935"));
}
