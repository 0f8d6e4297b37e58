//! The Leptos front end. It holds each figure's settings, and does no mathematics.
//!
//! Nothing runs on loading, so that Node can use the same wasm for the API. The scripts in
//! `web/public/scripts` call the functions below as elements come into view.

mod exercise;
mod figure;
mod prose;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = reportPanics)]
pub fn report_panics() {
    console_error_panic_hook::set_once();
}

fn data(element: &web_sys::Element, name: &str) -> String {
    element.get_attribute(&format!("data-{name}")).unwrap_or_default()
}
