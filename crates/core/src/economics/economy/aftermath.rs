//! What follows when one unit of catch is spared.

use super::{Economy, Margin};
use crate::Clock;
use crate::integrate::{Tolerances, tabulate};

/// The share of a variable by which the steady state is nudged each way.
const NUDGE: f64 = 1e-3;

impl Economy {
    /// The extra rent at each of `times`, which start at 0, while the control is held. Discounted, it adds up to
    /// [`Margin::left`]. In a map, what is spared in one step is first felt in the next.
    pub fn later_rents(&self, margin: &Margin, times: &[f64]) -> Option<Vec<f64>> {
        let state = &margin.steady.state;
        let shares = margin.spared.iter().zip(state).map(|(spared, size)| (spared / size).abs());
        let amount = NUDGE / shares.filter(|share| share.is_finite()).fold(0.0, f64::max);
        let least = state.iter().map(|size| size.abs()).filter(|&size| size > 0.0).fold(f64::MAX, f64::min);
        let tolerances = Tolerances { relative: 1e-10, absolute: 1e-12 * least };
        let [more, less] = [amount, -amount].map(|amount| {
            let start = Vec::from_iter(state.iter().zip(&margin.spared).map(|(x, by)| x + amount * by));
            let mut run = tabulate(&self.held_at(margin.steady.effort, &start), times, tolerances).ok()?;
            run.quantities.pop().filter(|_| run.solution.stop.is_none())
        });
        let gains = more?.into_iter().zip(less?).map(|(more, less)| (more - less) / (2.0 * amount));
        let delay = usize::from(self.model.clock() == Clock::Map);
        Some(std::iter::repeat_n(0.0, delay).chain(gains).take(times.len()).collect())
    }
}
