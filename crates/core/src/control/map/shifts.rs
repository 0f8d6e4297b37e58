//! Moves pulses earlier or later, which no small change in their efforts can do.

use super::orbit::Orbit;
use super::scale::Scale;
use super::stepper::Stepper;
use crate::Arrange;

const KEPT: usize = 3;
/// About how many steps are tried in one call.
const MOST_STEPS: usize = 400_000;

/// The best few schedules that have one rest a step shorter and another a step longer.
pub fn shifted(stepper: &mut Stepper, scale: &Scale, orbit: &Orbit) -> Vec<Orbit> {
    let efforts = &orbit.efforts;
    let count = efforts.len();
    let is_rest = |index: usize| efforts[index] == scale.least;
    let mut rests =
        Vec::from_iter((0..count).filter(|&index| is_rest(index) && (index == 0 || !is_rest(index - 1))));
    if rests.len() < 2 {
        return Vec::new();
    }
    // Pulses can also be pushed over the horizon, or drawn back from it.
    rests.push(count - 1);
    rests.dedup();
    let reach = (MOST_STEPS / (2 * count * rests.len())).max(1);
    let mut found = Vec::new();
    for (place, &first) in rests.iter().enumerate() {
        for &last in rests[place + 1..].iter().take(reach) {
            for (from, to) in [(first, last), (last, first)] {
                let mut trial = efforts.clone();
                trial.remove(from);
                trial.insert(to, scale.least);
                found.extend(Orbit::under(stepper, &mut |_, index, _| {
                    trial[index].clamp(scale.low, scale.high)
                }));
                found.arrange_by(|orbit| -orbit.value);
                found.truncate(KEPT);
            }
        }
    }
    found
}
