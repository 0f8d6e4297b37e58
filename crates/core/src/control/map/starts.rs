//! First guesses: steady schedules, pulses of many periods, and irregular ones.

use super::orbit::Orbit;
use super::scale::Scale;
use super::stepper::Stepper;
use crate::Arrange;

const PERIODS: [f64; 20] = [
    2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5, 7.0, 8.0, 9.0, 10.0, 12.0, 14.0, 17.0, 20.0, 25.0, 35.0,
];
/// In units of the effort that halves a stock.
const HEIGHTS: [f64; 4] = [0.5, 1.0, 2.0, 6.0];
const PULSES_KEPT: usize = 5;
/// The steps in all of the irregular guesses together.
const SCATTERED_STEPS: usize = 200;
const MOST_SCATTERED: usize = 24;

/// The guesses that every search starts from, less any that cannot be followed.
pub fn usual(stepper: &mut Stepper, scale: &Scale) -> Vec<Orbit> {
    let mut orbits = Vec::from_iter(steady(stepper, scale));
    orbits.extend(proportional(stepper, scale));
    orbits.extend(scattered(stepper, scale));
    orbits
}

/// The best of many steady efforts.
fn steady(stepper: &mut Stepper, scale: &Scale) -> Option<Orbit> {
    best(levels(scale).into_iter().filter_map(|level| Orbit::under(stepper, &mut |_, _, _| level)))
}

/// The best of many efforts in proportion to the variable that they act on. Under a steady quota, a stock is
/// unstable.
fn proportional(stepper: &mut Stepper, scale: &Scale) -> Option<Orbit> {
    let Stepper { n, problem, .. } = *stepper;
    let start = &problem.system.initial;
    let links = &stepper.step.formulas.links;
    let &(guide, _) = links.iter().rfind(|&&(row, column)| row < n && column == n && start[row] != 0.0)?;
    best(levels(scale).into_iter().filter_map(|level| {
        Orbit::under(stepper, &mut |_, _, state| scale.admit(level * (state[guide] / start[guide])))
    }))
}

/// Most of them are far apart.
fn levels(scale: &Scale) -> Vec<f64> {
    let near = (-12..6).map(|level| (f64::from(level) / 2.0).exp2());
    let small = (4..12).map(|level| 0.25_f64.powi(level));
    let distances = near.chain(small).map(|share| share * scale.width.min(scale.halving));
    let mut levels =
        Vec::from_iter(distances.flat_map(|distance| [scale.least + distance, scale.least - distance]));
    levels.extend([scale.least, scale.low, scale.high]);
    levels.iter_mut().for_each(|level| *level = scale.admit(*level));
    levels.arrange_by(|&level| level);
    levels.dedup();
    levels
}

/// The best few periods, each at its best height. The last pulse is in the last step.
pub fn pulsed(stepper: &mut Stepper, scale: &Scale) -> Vec<Orbit> {
    let count = stepper.count;
    let rest = scale.admit(scale.least);
    let mut heights = HEIGHTS.map(|height| scale.admit(scale.least + height * scale.halving)).to_vec();
    heights.dedup();
    let best_of = |&period: &f64| {
        let mut is_open = vec![false; count];
        let steps_left = (0..).map(|pulse| (f64::from(pulse) * period) as usize);
        steps_left.take_while(|&left| left < count).for_each(|left| is_open[count - 1 - left] = true);
        best(heights.iter().filter_map(|&height| {
            Orbit::under(stepper, &mut |_, index, _| if is_open[index] { height } else { rest })
        }))
    };
    let mut orbits =
        Vec::from_iter(PERIODS.iter().filter(|&&period| period <= count as f64).filter_map(best_of));
    orbits.arrange_by(|orbit| -orbit.value);
    orbits.truncate(PULSES_KEPT);
    orbits
}

/// Irregular schedules, which cost little over a short horizon.
fn scattered(stepper: &mut Stepper, scale: &Scale) -> Vec<Orbit> {
    let guesses = (SCATTERED_STEPS / stepper.count).min(MOST_SCATTERED);
    let mut place = 0.0_f64;
    let mut rule = |stepper: &mut Stepper, index: usize, state: &[f64]| {
        place += 1.0;
        // Spread evenly, with no pattern, and the same in every run.
        let share = (place * place * std::f64::consts::SQRT_2).fract();
        let most = stepper.take(index, state, scale.admit(scale.least + scale.width)).effort;
        scale.admit(scale.least + share * (most - scale.least))
    };
    (0..guesses).filter_map(|_| Orbit::under(stepper, &mut rule)).collect()
}

/// The first of any that tie.
fn best(orbits: impl Iterator<Item = Orbit>) -> Option<Orbit> {
    orbits.reduce(|best, orbit| if orbit.value > best.value { orbit } else { best })
}
