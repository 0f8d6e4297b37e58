//! Every figure, and the Lab. Its neighbours each hold one chapter, so that a chapter's page loads less.

use bionomic_figures::lab;
use bionomic_papers::all_chapters;
use bionomic_wire::Thrown;
use wasm_bindgen::prelude::*;

/// The ids of the figures that suit a typed model.
#[wasm_bindgen(js_name = labFigures)]
pub fn lab_figures(model: &str) -> Result<Vec<String>, Thrown> {
    Ok(lab::figures(model)?.into_iter().map(|figure| figure.id).collect())
}

fn main() {
    bionomic::offer(all_chapters(), Some(bionomic::Lab { figure: lab::figure, model_text: lab::model_text }));
}
