//! The most rapid approach of one stock to a steady state: one bound of the control, until it arrives.

use super::Economy;
use crate::Clock;
use crate::economics::SteadyState;
use crate::economics::local::Objective;

const STEPS: usize = 400;

#[derive(Clone, Copy, Debug)]
pub struct RapidApproach {
    /// The bound that it uses.
    pub control: f64,
    pub arrival: f64,
    /// The present value of the rent earned on the way.
    pub earned: f64,
}

impl Economy {
    /// `None` unless the model is a flow of one positive variable, and one of `bounds` takes it all the way.
    pub fn rapid_approach(
        &self,
        start: &[f64],
        goal: &SteadyState,
        (low, high): (f64, f64),
        discount: f64,
    ) -> Option<RapidApproach> {
        let (&[from], &[to], Clock::Flow) = (start, &goal.state[..], self.model.clock()) else { return None };
        // Stepping along the stock's logarithm, and not along the time, ends exactly at the goal.
        let step = Some((to / from).ln() / STEPS as f64).filter(|step| step.is_finite() && from > 0.0)?;
        let by = |control: f64| {
            let slope = |index: f64, time: f64| {
                let stock = from * (step * index).exp();
                let local = self.slopes.at(vec![stock], control);
                let taken = step * stock / local.table[(0, 2)];
                let rent = local.value(Objective::Rent) * (-discount * time).exp();
                (taken >= 0.0 && (taken * rent).is_finite()).then_some([taken, taken * rent])
            };
            let mut found = RapidApproach { control, arrival: 0.0, earned: 0.0 };
            for index in (0..STEPS).map(|index| index as f64) {
                let first = slope(index, found.arrival)?;
                let second = slope(index + 0.5, found.arrival + first[0] / 2.0)?;
                let third = slope(index + 0.5, found.arrival + second[0] / 2.0)?;
                let last = slope(index + 1.0, found.arrival + third[0])?;
                let mean =
                    |part: usize| (first[part] + 2.0 * (second[part] + third[part]) + last[part]) / 6.0;
                // Close to a steady state of this control, the stock all but stops, and the steps are too long.
                ((last[0] - first[0]).abs() <= 0.2 * first[0]).then_some(())?;
                found.arrival += mean(0);
                found.earned += mean(1);
            }
            Some(found)
        };
        [low, high].into_iter().filter_map(by).min_by(|a, b| a.arrival.total_cmp(&b.arrival))
    }
}
