//! The JavaScript API. `web/public/bionomic.js` wraps it, and `bionomic.d.ts` beside that describes it.
//!
//! It is a wasm module of its own, built for speed. It also does the work of the Lab and the paper checks.

mod bifurcations;
mod chance;
mod control;
mod economics;
mod feedback;
mod fit;
mod input;
mod jobs;
mod model;
mod papers;
mod table;
mod warnings;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn start() {
    bionomic_compile::install();
}
