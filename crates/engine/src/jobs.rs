//! Long work, for the worker or for slices of the page's own time. Not part of the public API.

use bionomic_papers::kit::{self, html};
use wasm_bindgen::prelude::*;

use crate::output::Thrown;

#[wasm_bindgen]
pub struct Job {
    job: Box<dyn kit::Job>,
    has_news: bool,
}

#[wasm_bindgen]
impl Job {
    #[wasm_bindgen(constructor)]
    pub fn new(figure: &str, order: &[f64]) -> Result<Self, Thrown> {
        Ok(Self { job: bionomic_papers::figure(figure)?.start(order)?, has_news: false })
    }

    /// The share that is done: exactly 1 at the end.
    pub fn advance(&mut self) -> f64 {
        let step = self.job.advance();
        self.has_news |= step.improved || step.done == 1.0;
        step.done
    }

    /// The output, if it has improved since it was last taken.
    pub fn news(&mut self) -> Option<Vec<f64>> {
        std::mem::take(&mut self.has_news).then(|| self.job.output())
    }
}

#[wasm_bindgen(js_name = paperCheck)]
pub fn paper_check(chapter: &str) -> Result<String, Thrown> {
    Ok(html::paper_check(bionomic_papers::chapter(chapter)?, true)?)
}
