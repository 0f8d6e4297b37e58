//! Effort schedules: the job that searches for the best, and how one is drawn.

use bionomic_core::control::{ControlProblem, Race, Terms};
use bionomic_core::{InputError, Model};
use bionomic_plot::Point;
use serde::{Deserialize, Serialize};

use crate::{Job, Running, Setup, Step};

pub const TURNS_TO_A_PICTURE: usize = 20;

/// The search for a chapter's best effort `E` over time, which lies between none and `greatest`.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub setup: Setup,
    pub greatest: f64,
    pub discount: f64,
    pub horizon: f64,
}

impl Question {
    pub fn problem<'a>(&self, model: &'a Model) -> Result<ControlProblem<'a>, InputError> {
        let Self { greatest, discount, horizon, .. } = *self;
        ControlProblem::plain(
            &self.setup.system(model),
            Terms { effort: "E", rent: "rent", bounds: (0.0, greatest), discount, horizon },
        )
    }
}

struct Searching {
    /// Until the first turn. Trying every first guess takes too long for a page.
    waiting: Option<ControlProblem<'static>>,
    search: Option<Race<'static>>,
    guess: Vec<f64>,
    turns: usize,
}

/// Its output is the best efforts so far, or nothing if no schedule can be followed from this start.
pub fn job(problem: ControlProblem<'static>, steps: usize) -> Running<'static, Vec<f64>> {
    let (low, high) = problem.bounds();
    Box::new(Searching {
        waiting: Some(problem),
        search: None,
        guess: vec![0.6 * low + 0.4 * high; steps],
        turns: 0,
    })
}

impl Job for Searching {
    type Output = Vec<f64>;

    fn advance(&mut self) -> Step {
        if let Some(problem) = self.waiting.take() {
            self.search = problem.race(std::mem::take(&mut self.guess).len());
        }
        let done = self.search.as_mut().map_or(1.0, Race::advance);
        self.turns += 1;
        Step { done, improved: done == 1.0 || self.turns.is_multiple_of(TURNS_TO_A_PICTURE) }
    }

    fn output(&self) -> Vec<f64> {
        self.search.as_ref().map_or(&self.guess[..], Race::efforts).to_vec()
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
