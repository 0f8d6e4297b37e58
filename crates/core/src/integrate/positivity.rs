//! Which states cannot go below zero.

use crate::expression::{Interval, Scalar};
use crate::model::Plan;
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
    let Plan { logarithmic, groups, .. } = system.model.plan();
    let mut rates = system.model.rate_tape().evaluator::<Interval>(&system.parameters);
    loop {
        for (index, lag) in recalled.iter().enumerate() {
            kept[first_recalled + index] = kept[lag.state];
        }
        let mut has_lost_one = false;
        // One evaluation serves a whole group, so a chain of classes needs only a few.
        for group in 0..=groups.iter().copied().max().unwrap_or(0) {
            let is_tried = |&state: &usize| groups[state] == group && kept[state] && !logarithmic[state];
            let tried = Vec::from_iter((0..kept.len()).filter(is_tried));
            if tried.is_empty() {
                continue;
            }
            let range =
                |&kept: &bool| Interval::new(if kept { 0.0 } else { f64::NEG_INFINITY }, f64::INFINITY);
            let mut face = Vec::from_iter(kept.iter().map(range));
            tried.iter().for_each(|&state| face[state] = Interval::exact(0.0));
            let rates = rates.at(Interval::new(start, end), &face);
            for state in tried.into_iter().filter(|&state| rates[state].is_empty() || rates[state].low < 0.0)
            {
                (kept[state], has_lost_one) = (false, true);
            }
        }
        if !has_lost_one {
            return kept;
        }
    }
}
