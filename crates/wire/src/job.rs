//! Long work, for a worker or for slices of the page's own time. Not part of the public API.

use bionomic_figures::Running;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Job {
    job: Running<'static, Vec<u8>>,
    has_news: bool,
}

impl From<Running<'static, Vec<u8>>> for Job {
    fn from(job: Running<'static, Vec<u8>>) -> Self {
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
    pub fn news(&mut self) -> Option<Vec<u8>> {
        std::mem::take(&mut self.has_news).then(|| self.job.output())
    }
}
