//! What both wasm modules hand to JavaScript: plain results, errors, and jobs.

mod job;
mod output;

pub use job::Job;
pub use output::{Named, Thrown, Typed, plain};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = reportPanics)]
pub fn report_panics() {
    console_error_panic_hook::set_once();
}
