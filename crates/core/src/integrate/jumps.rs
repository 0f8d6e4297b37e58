//! Finds the times at which the equations change, so that no pulse is stepped over.

use super::MOST_OPERATIONS;
use crate::expression::{Evaluator, Interval, Rounded, Scalar, Tape};
use crate::{Extras, System};

/// Two times, as close as can be told apart, on either side of a change.
#[derive(Clone, Copy)]
pub(crate) struct Jump {
    pub before: f64,
    pub after: f64,
}

struct Group<'a> {
    switches: Evaluator<'a, Rounded>,
    cost: usize,
    /// The latest that was found. `None` once there are no more.
    next: Option<Jump>,
}

pub(crate) struct JumpFinder<'a> {
    groups: Vec<Group<'a>>,
    unused_state: Vec<Rounded>,
    /// Operations so far.
    pub work: usize,
}

impl<'a> JumpFinder<'a> {
    pub fn new(system: &'a System, start: f64) -> Self {
        let tapes = &system.model.plan().time_switches;
        let group = |tape: &'a Tape| Group {
            switches: tape.evaluator(&system.parameters),
            cost: Interval::COST * tape.cost(),
            next: Some(Jump { before: start, after: start }),
        };
        Self {
            groups: if Extras::linked().schedules { tapes.iter().map(group).collect() } else { Vec::new() },
            unused_state: vec![Rounded::exact(0.0); system.dimension()],
            work: 0,
        }
    }

    /// The first jump on the way from `from` to `to`, the end of the run.
    pub fn next(&mut self, from: f64, to: f64) -> Option<Jump> {
        Extras::linked().schedules.then_some(())?;
        let ahead = |jump: &Jump| (jump.before - from) * (to - from).signum();
        for index in 0..self.groups.len() {
            if self.groups[index].next.is_some_and(|jump| ahead(&jump) <= 0.0) {
                self.groups[index].next = self.first_of(index, from, to);
            }
        }
        self.groups.iter().filter_map(|group| group.next).min_by(|a, b| ahead(a).total_cmp(&ahead(b)))
    }

    /// Interval bounds rule out whole spans at once.
    fn first_of(&mut self, group: usize, from: f64, to: f64) -> Option<Jump> {
        const MOST_SPANS: usize = 2000;
        let Group { switches, cost, .. } = &mut self.groups[group];
        let mut pending = vec![(from, to)];
        for _ in 0..MOST_SPANS {
            let (near, far) = pending.pop()?;
            self.work = self.work.saturating_add(*cost);
            if self.work > MOST_OPERATIONS {
                return Some(Jump { before: near, after: near });
            }
            let values =
                switches.at(Rounded(Interval::new(near.min(far), near.max(far))), &self.unused_state);
            if !values.iter().any(|value| value.varies()) {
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
pub(crate) fn resolution(time: f64, span: f64) -> f64 {
    (64.0 * f64::EPSILON * time.abs()).max(1e-30 * span)
}
