//! The dialogs, the slides and exercise progress. They are a wasm of their own, which no first figure waits for.
//! It knows a figure only as a script does: by its element, and that element's `handle`.

mod csv;
mod data;
mod dialog;
mod figure;
mod page;
mod progress;
mod share;
mod slides;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = reportPanics)]
pub fn report_panics() {
    console_error_panic_hook::set_once();
}

fn main() {}
