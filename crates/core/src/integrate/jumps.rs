//! Finds the times at which the equations change, so that no pulse is stepped over.

use super::MOST_OPERATIONS;
use crate::System;
use crate::expression::{Evaluator, Interval, Scalar};

/// Two times, as close as can be told apart, on either side of a change.
pub(super) struct Jump {
    pub before: f64,
    pub after: f64,
}

pub(super) struct JumpFinder<'a> {
    switches: Option<Evaluator<'a, Interval>>,
    unused_state: Vec<Interval>,
    cost: usize,
    /// Operations so far.
    pub work: usize,
}

impl<'a> JumpFinder<'a> {
    pub fn new(system: &'a System) -> Self {
        let tape = &system.model.integration_plan().time_switches;
        Self {
            switches: (!tape.is_empty()).then(|| tape.evaluator(&system.parameters)),
            unused_state: vec![Interval::exact(0.0); system.dimension()],
            cost: Interval::COST * tape.cost(),
            work: 0,
        }
    }

    /// The first jump on the way from `from` to `to`. Interval bounds rule out whole spans at once.
    pub fn next(&mut self, from: f64, to: f64) -> Option<Jump> {
        const MOST_SPANS: usize = 2000;
        let switches = self.switches.as_mut()?;
        let mut pending = vec![(from, to)];
        for _ in 0..MOST_SPANS {
            let (near, far) = pending.pop()?;
            self.work = self.work.saturating_add(self.cost);
            if self.work > MOST_OPERATIONS {
                return Some(Jump { before: near, after: near });
            }
            let values = switches.at(Interval::new(near.min(far), near.max(far)), &self.unused_state);
            if values.iter().all(|value| value.low == value.high || value.is_empty()) {
                continue;
            }
            let middle = 0.5 * near + 0.5 * far;
            if (far - near).abs() <= resolution(near.abs().max(far.abs()), (to - from).abs()) {
                // Rounding blurs the jump a little beyond this span.
                return Some(Jump { before: near, after: far + 2.0 * (far - near) });
            }
            pending.extend([(middle, far), (near, middle)]);
        }
        // Nothing up to here jumps; the search takes up again from this time.
        pending.pop().map(|(near, _)| Jump { before: near, after: near })
    }
}

/// The shortest length of time worth stepping through, near `time` in a run of length `span`.
pub(super) fn resolution(time: f64, span: f64) -> f64 {
    (64.0 * f64::EPSILON * time.abs()).max(1e-30 * span)
}
