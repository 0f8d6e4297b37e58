//! Long work, for a worker or for slices of the page's own time. Not part of the public API.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Job {
    job: Box<dyn bionomic_figures::Job>,
    has_news: bool,
}

impl From<Box<dyn bionomic_figures::Job>> for Job {
    fn from(job: Box<dyn bionomic_figures::Job>) -> Self {
        Self { job, has_news: false }
    }
}

#[wasm_bindgen]
impl Job {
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

    pub fn scene(&self) -> Option<Vec<u8>> {
        Some(self.job.scene()?.to_bytes())
    }
}
