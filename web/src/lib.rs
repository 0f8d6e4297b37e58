//! The Leptos front end. It holds each figure's settings, and does no mathematics.
//!
//! Nothing touches the page on loading, so that a worker can use the same wasm for jobs. The scripts in
//! `web/public/scripts` call the functions below as elements come into view.

mod catalogue;
mod exercise;
mod figure;
mod prose;

use bionomic_wire::{Job, Thrown};
pub use catalogue::{offer, offer_any_spec, offer_typed_with_jobs};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = startJob)]
pub fn start_job(figure: &str, request: &[u8]) -> Result<Job, Thrown> {
    Ok(catalogue::start(figure, request)?.into())
}

fn data(element: &web_sys::Element, name: &str) -> String {
    element.get_attribute(&format!("data-{name}")).unwrap_or_default()
}
