//! An orbit's shadow prices and switching function, by running its steps backwards.

use super::cushion::Cushion;
use super::orbit::{Orbit, series};
use super::plan::Plan;
use super::stepper::Stepper;
use crate::control::Outcome;
use crate::control::shortage::TRACE;

/// An effort that takes all there is moves with the stock, so that is part of the stock's price.
///
/// With a plan, the free efforts move as it says. At an optimum that changes no price, but it stops chaos from
/// magnifying their rounding errors. `None` if a price is not finite.
pub fn priced(
    stepper: &mut Stepper,
    orbit: &Orbit,
    wanted: &[f64],
    plan: Option<&Plan>,
    cushion: Option<&Cushion>,
) -> Option<Outcome> {
    let Stepper { n, count, fade, problem, .. } = *stepper;
    let mut prices = vec![0.0; (count + 1) * n];
    let mut switching = vec![0.0; count];
    let mut weights = vec![0.0; stepper.step.formulas.rows];
    let mut gradient = vec![0.0; n + 1];
    let mut gains = vec![0.0; n];
    stepper.differentiate_ending(orbit.state(count), cushion.map_or(0.0, Cushion::rounding))?;
    stepper.ending.weigh(&[1.0], &mut gradient);
    prices[count * n..].copy_from_slice(&gradient[..n]);
    weights[n] = 1.0;
    for index in (0..count).rev() {
        let state = orbit.state(index);
        let effort = orbit.efforts[index];
        (0..n).for_each(|i| weights[i] = fade * prices[(index + 1) * n + i]);
        stepper.differentiate(index, state, effort)?;
        stepper.step.weigh(&weights, &mut gradient);
        switching[index] = gradient[n];
        if let Some(cushion) = cushion {
            gradient[n] += cushion.on_effort(effort).slope;
            let readings = orbit.readings(index);
            for (row, column, slope) in stepper.step.entries().filter(|&(row, ..)| row > n) {
                gradient[column] += cushion.on_gauge(row - n - 1, readings[row - n - 1]).slope * slope;
            }
        }

        // An effort that is exactly at its limit counts as held there, if more would pay.
        let more = effort + (1e-9 * effort.abs() + TRACE).copysign(gradient[n]);
        let pressed = if wanted[index] == effort {
            more.clamp(problem.bounds.0, problem.bounds.1)
        } else {
            wanted[index]
        };
        match plan {
            Some(plan) => gains.copy_from_slice(plan.gains(index)),
            None => gains.fill(0.0),
        }
        if let Some(gauge) = stepper.take(index, state, pressed).limit
            && stepper.step.values[gauge] >= 0.0
        {
            stepper.track(gauge, &mut gains);
        }
        (0..n).for_each(|i| prices[index * n + i] = gradient[i] + gains[i] * gradient[n]);
    }
    prices.iter().chain(&switching).all(|value| value.is_finite()).then_some(())?;
    Some(Outcome { shadow_prices: series(&prices, n), switching, ..orbit.outcome(problem) })
}
