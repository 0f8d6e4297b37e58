//! Which states cannot go below zero.

use crate::expression::{Interval, Scalar};
use crate::{Extras, System};

/// The states that provably never go negative: each starts at zero or above, and has a rate that is
/// not negative when it is zero and the others in the set are not negative.
pub(crate) fn never_negative(system: &System, start: f64, end: f64) -> Vec<bool> {
    let mut kept: Vec<bool> = system.initial.iter().map(|&value| value >= 0.0).collect();
    if end < start {
        return vec![false; kept.len()];
    }
    let laws = &system.model.laws;
    let changed = laws.events.iter().flat_map(|event| event.changes.iter().map(|change| change.0));
    changed.chain(laws.holds.iter().map(|hold| hold.state)).for_each(|state| kept[state] = false);
    // An earlier value has the sign of its variable. At rest the two are one, which says nothing of a run.
    let recalled = if Extras::linked().delays { &system.model.recalled[..] } else { &[] };
    let first_recalled = kept.len() - recalled.len();
    if system.model.is_delayed() {
        let whole = system.recalling_at(&system.initial);
        return whole.map_or(kept, |whole| never_negative(&whole, start, end)[..first_recalled].to_vec());
    }
    let logarithmic = &system.model.plan().logarithmic;
    let mut rates = system.model.rate_tape().evaluator::<Interval>(&system.parameters);
    loop {
        for (index, lag) in recalled.iter().enumerate() {
            kept[first_recalled + index] = kept[lag.state];
        }
        let mut can_leave = |state: usize| {
            let range =
                |&kept: &bool| Interval::new(if kept { 0.0 } else { f64::NEG_INFINITY }, f64::INFINITY);
            let mut face: Vec<Interval> = kept.iter().map(range).collect();
            face[state] = Interval::exact(0.0);
            let rate = rates.at(Interval::new(start, end), &face)[state];
            rate.is_empty() || rate.low < 0.0
        };
        match (0..kept.len()).find(|&state| kept[state] && !logarithmic[state] && can_leave(state)) {
            Some(state) => kept[state] = false,
            None => return kept,
        }
    }
}
