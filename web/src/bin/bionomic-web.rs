//! Every figure, and the Lab. Its neighbours each hold one chapter, so that a chapter's page loads less.

use bionomic_figures::{Scene, lab};
use bionomic_papers::chapters;
use bionomic_wire::Thrown;
use wasm_bindgen::prelude::*;

/// The ids of the figures that suit a typed model.
#[wasm_bindgen(js_name = labFigures)]
pub fn lab_figures(model: &str) -> Result<Vec<String>, Thrown> {
    Ok(lab::figures(model)?.iter().map(|figure| figure.id.clone()).collect())
}

fn main() {
    bionomic::offer(
        chapters(),
        Some(bionomic::Lab { figure: lab::figure, system: lab::system, scene: Scene::from_bytes }),
    );
}
