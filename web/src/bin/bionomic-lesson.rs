//! All that most lessons need, in one download: the figures, their jobs and the compiler. It lacks the papers and the
//! other notations, and a lesson that needs those is sent to `bionomic-press`. Other families of views have their own modules.

use bionomic_wire::{Job, Thrown};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = startLesson)]
pub fn start_lesson(order: &str) -> Result<Job, Thrown> {
    Ok(bionomic_book::start(order, None)?.into())
}

fn main() {
    bionomic_figures::lab::Family::Equilibria.link();
    bionomic::offer_typed_with_jobs();
}
