//! Effort schedules: the job that searches for the best, and how one is drawn.

use bionomic_core::control::{Problem, Search};
use bionomic_plot::Point;

use crate::kit::{Job, Step};

struct Searching {
    search: Search<'static>,
    turns: usize,
}

/// Its output is the best efforts so far, or nothing if no schedule can be followed from this start.
pub fn job(problem: Problem<'static>, steps: usize) -> Box<dyn Job> {
    match problem.search(steps) {
        Ok(search) => Box::new(Searching { search, turns: 0 }),
        Err(_) => Box::new(()),
    }
}

impl Job for Searching {
    fn advance(&mut self) -> Step {
        const TURNS_TO_A_PICTURE: usize = 20;
        let done = self.search.advance();
        self.turns += 1;
        Step { done, improved: done == 1.0 || self.turns.is_multiple_of(TURNS_TO_A_PICTURE) }
    }

    fn output(&self) -> Vec<f64> {
        self.search.efforts().to_vec()
    }
}

/// The outline of values that are each held for an equal share of `horizon`.
pub fn stairs(values: &[f64], horizon: f64) -> Vec<Point> {
    let time = |index: usize| horizon * index as f64 / values.len() as f64;
    values
        .iter()
        .enumerate()
        .flat_map(|(index, &value)| [[time(index), value], [time(index + 1), value]])
        .collect()
}
