//! Whether fishing a stock down and then leaving it is worth more than holding it steady, as it can be with depensation.

use super::Economy;
use crate::Clock;
use crate::economics::SteadyState;
use crate::economics::local::Objective;
use crate::integrate::{Tolerances, tabulate};

const TIMES: usize = 300;
/// It covers the error of the sums.
const MARGIN: f64 = 1.005;

impl Economy {
    /// Tries the control at its most intense or, in a flow that has no such bound, at multiples of the steady one.
    pub(super) fn mining_pays(&self, steady: &SteadyState, discount: f64) -> bool {
        let is_map = self.model.clock() == Clock::Map;
        let (low, high) = self.bounds;
        let (idle, most) = if self.fishes_upwards() { (low, high) } else { (high, low) };
        let levels = match most.is_finite() {
            true => vec![most],
            false if is_map => Vec::new(),
            false => [3.0, 100.0].map(|times| low + times * (steady.effort - low)).to_vec(),
        };
        let years = 1.0 / discount + f64::from(is_map);
        // A fixed cost goes on after the fishing has stopped.
        let upkeep = self.slopes.at(steady.state.clone(), idle).value(Objective::Rent).min(0.0);
        let staying = (steady.rent - upkeep) * years;
        let mined = |level: f64| self.most_mined(&steady.state, level, discount, upkeep);
        discount > 0.0
            && staying > 0.0
            && levels.into_iter().filter_map(mined).any(|worth| worth > MARGIN * staying)
    }

    /// The present value of the rent above `upkeep`, up to the best time to stop, while no stock is overdrawn.
    fn most_mined(&self, start: &[f64], control: f64, discount: f64, upkeep: f64) -> Option<f64> {
        let is_map = self.model.clock() == Clock::Map;
        let time = |index: usize| match index {
            _ if is_map => index as f64,
            0 => 0.0,
            _ => 5.0 / discount * 1e-6_f64.powf(1.0 - index as f64 / TIMES as f64),
        };
        let times = Vec::from_iter((0..=TIMES).map(time));
        let least = start.iter().map(|size| size.abs()).filter(|&size| size > 0.0).fold(f64::MAX, f64::min);
        let tolerances = Tolerances { relative: 1e-6, absolute: 1e-9 * least };
        let run = tabulate(&self.held_at(control, start), &times, tolerances).ok()?;
        let rate = if is_map { discount.ln_1p() } else { discount };
        let rent = |index: usize| (run.quantities[1][index] - upkeep) * (-rate * times[index]).exp();
        let is_possible = |&index: &usize| {
            run.solution.states.iter().zip(start).all(|(sizes, &first)| sizes[index] >= 0.0 || first < 0.0)
        };
        let mut earned = 0.0;
        let mut most = 0.0_f64;
        for index in (1..run.solution.times.len()).take_while(is_possible) {
            let mean = if is_map { rent(index - 1) } else { (rent(index - 1) + rent(index)) / 2.0 };
            earned += mean * (times[index] - times[index - 1]);
            most = most.max(earned);
        }
        Some(most)
    }
}
