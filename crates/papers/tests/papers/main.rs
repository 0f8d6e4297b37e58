mod age_structure;
mod claims;
mod cod;
mod economics;
mod figures;
mod kit;
mod lab;
mod marking;
mod mistyped;
mod policy;
mod reference;
mod seasons;
mod sentences;
mod specs;
mod stage_structure;
mod tax;

use bionomic_figures::{Figure, Scene, Settings};

fn figure(id: &str) -> &'static Figure {
    bionomic_papers::figure(id).unwrap()
}

/// `case` is `name=value, …`, as in a chapter's links.
fn scene(id: &str, case: &str) -> Scene {
    figure(id).compute(&figure(id).settings_for(case).unwrap()).unwrap()
}

/// What a figure's job ends with.
fn output<T: serde::de::DeserializeOwned>(figure: &Figure, settings: &Settings) -> T {
    let mut job = figure.start(&figure.request(settings).unwrap()).unwrap();
    while job.advance().done < 1.0 {}
    postcard::from_bytes(&job.output()).unwrap()
}

#[track_caller]
fn assert_near(found: Option<f64>, expected: f64, relative: f64) {
    let found = found.unwrap_or_else(|| panic!("expected {expected}, and found none"));
    assert!(
        (found - expected).abs() <= relative * expected.abs() + 1e-300,
        "expected {expected}, and found {found}"
    );
}
