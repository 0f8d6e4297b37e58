//! Empties the sea later.
//!
//! Once a stock is gone, later efforts have no slope, and nothing draws a climb on to keep it for longer.

use super::climb::{Climb, Limits};
use super::guide::Guide;
use super::sweep::Sweeper;

/// The sweep's schedule, with one effort repeated so that it earns until the horizon. `None` unless that is better.
pub fn postponed(sweep: &Sweeper, guide: &Guide, limits: &Limits) -> Option<Climb> {
    const PLACES: usize = 8;
    let Sweeper { problem, grain, levels, earned, .. } = sweep;
    let count = levels.len();
    let rent = |index: usize| (earned[index + 1] - earned[index]) / limits.weights[index];
    let typical = rent((0..count).rfind(|&index| rent(index) > 0.0)? / 2);
    let last = (0..count).rfind(|&index| rent(index) > 0.2 * typical)?;
    let delay = Some(count - 1 - last).filter(|&delay| delay > 0)?;
    let mut trial = Sweeper::new(problem, *grain);
    let mut value = sweep.value();
    let mut best = None;
    for repeated in (1..PLACES).map(|place| last * place / PLACES) {
        let source = |index: usize| index.min(index.saturating_sub(delay).max(repeated));
        let efforts: Vec<f64> = (0..count).map(|index| levels[source(index)]).collect();
        let mut stretched = guide.clone();
        stretched.marks = (0..count).map(|index| guide.marks[source(index)]).collect();
        if trial.steered(&efforts, &stretched).is_some_and(|tried| tried > value)
            && let Some(climb) = Climb::at(&mut trial, limits)
        {
            value = climb.value;
            best = Some(climb);
        }
    }
    best
}
