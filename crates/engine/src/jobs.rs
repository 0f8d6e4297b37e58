//! What the book's own pages ask of this module. Not part of the public API.

use bionomic_figures::{html, lab};
use bionomic_wire::{Job, Thrown};
use wasm_bindgen::prelude::*;

use crate::model::Model;

#[wasm_bindgen(js_name = startJob)]
pub fn start_job(_figure: &str, request: &[u8]) -> Result<Job, Thrown> {
    lab::allow_any_notation();
    Ok(lab::start(request)?.into())
}

#[wasm_bindgen(js_name = paperCheck)]
pub fn paper_check(chapter: &str) -> Result<String, Thrown> {
    Ok(html::paper_check(bionomic_papers::chapter(chapter)?, &bionomic_papers::claims(chapter)?, true)?)
}

#[wasm_bindgen]
pub fn typeset(model: &Model) -> Vec<String> {
    model.0.typeset_briefly()
}
