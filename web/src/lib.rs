//! The Leptos front end. It holds each figure's settings, and does no mathematics.
//!
//! Nothing runs on loading, so that a worker can use the same wasm for jobs. The scripts in
//! `web/public/scripts` call the functions below as elements come into view.

mod exercise;
mod figure;
mod prose;

use bionomic_wire::{Job, Thrown};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = startJob)]
pub fn start_job(figure: &str, order: &[f64], _model: &str) -> Result<Job, Thrown> {
    Ok(bionomic_papers::figure(figure)?.start(order)?.into())
}

/// The ids of the figures that suit a typed model.
#[wasm_bindgen(js_name = labFigures)]
pub fn lab_figures(model: &str) -> Result<Vec<String>, Thrown> {
    Ok(bionomic_papers::lab::figures(model)?.iter().map(|figure| figure.id.clone()).collect())
}

fn data(element: &web_sys::Element, name: &str) -> String {
    element.get_attribute(&format!("data-{name}")).unwrap_or_default()
}
