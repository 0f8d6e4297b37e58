//! The Leptos front end. It holds each figure's settings, and does no mathematics.
//!
//! Nothing runs on loading, so that Node can use the same wasm for the API. The scripts in
//! `web/public/scripts` call the functions below as elements come into view.

mod exercise;
mod figure;
mod prose;

// Linking the engine adds its exports to this wasm.
use bionomic_engine as _;
use bionomic_engine::output::Thrown;
use bionomic_papers::kit::html;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

#[wasm_bindgen(js_name = reportPanics)]
pub fn report_panics() {
    console_error_panic_hook::set_once();
}

#[wasm_bindgen(js_name = mountPaperCheck)]
pub fn mount_paper_check(element: &HtmlElement) -> Result<(), Thrown> {
    let chapter = bionomic_papers::chapter(&data(element, "chapter"))?;
    element.set_inner_html(&html::paper_check(chapter, true)?);
    Ok(())
}

fn data(element: &web_sys::Element, name: &str) -> String {
    element.get_attribute(&format!("data-{name}")).unwrap_or_default()
}
