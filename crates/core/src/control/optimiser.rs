//! The search for the best schedule, whichever way the model's time runs.

use super::map::MapSearch;
use super::search::FlowSearch;
use super::{ControlProblem, Outcome};
use crate::Clock;

/// Works in short turns, so that a caller can show progress, or stop.
pub struct Optimiser<'a>(Search<'a>);

enum Search<'a> {
    Flow(Box<FlowSearch<'a>>),
    Map(Box<MapSearch<'a>>),
}

impl<'a> Optimiser<'a> {
    /// `None` if no first guess can be followed.
    pub(super) fn new(problem: ControlProblem<'a>, steps: usize) -> Option<Self> {
        Some(Self(match problem.system.model.clock() {
            Clock::Flow => Search::Flow(Box::new(FlowSearch::new(problem, steps)?)),
            Clock::Map => Search::Map(Box::new(MapSearch::new(problem)?)),
        }))
    }

    /// Takes a turn, and returns the share of the work that is done: exactly 1 at the end.
    pub fn advance(&mut self) -> f64 {
        match &mut self.0 {
            Search::Flow(search) => search.advance(),
            Search::Map(search) => search.advance(),
        }
    }

    /// The best schedule so far.
    pub fn efforts(&self) -> &[f64] {
        match &self.0 {
            Search::Flow(search) => search.efforts(),
            Search::Map(search) => search.efforts(),
        }
    }

    /// Whether the search has ended, finer steps agree with it if it is a flow's, and no small change to the
    /// schedule could add a thousandth. Even so it is only the best found.
    pub fn has_converged(&self) -> bool {
        match &self.0 {
            Search::Flow(search) => search.has_converged(),
            Search::Map(search) => search.has_converged(),
        }
    }

    /// What the best schedule so far leads to.
    pub fn outcome(&self) -> Option<Outcome> {
        match &self.0 {
            Search::Flow(search) => search.outcome(),
            Search::Map(search) => search.outcome(),
        }
    }

    pub fn problem(&self) -> &ControlProblem<'a> {
        match &self.0 {
            Search::Flow(search) => search.problem(),
            Search::Map(search) => &search.problem,
        }
    }
}
