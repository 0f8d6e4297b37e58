//! Watches the comparisons that depend on the state, so that none changes unseen, however briefly.

use crate::expression::{Evaluator, Interval, Rounded, Scalar};
use crate::{Extras, System};

/// Of a stretch of a step, from which its bounds are judged.
pub(super) const SAMPLES: usize = 5;

pub(super) struct Switches<'a> {
    values: Evaluator<'a, f64>,
    bounds: Evaluator<'a, Rounded>,
    /// Each one's value where the steps began. `None` for one that the state is sliding on.
    regime: Vec<Option<f64>>,
    region: Vec<Rounded>,
    cost: usize,
    /// Operations so far.
    pub work: usize,
}

fn differ(a: f64, b: f64) -> bool {
    a != b && !(a.is_nan() && b.is_nan())
}

impl<'a> Switches<'a> {
    pub fn new(system: &'a System) -> Option<Self> {
        let tape = &system.model.plan().state_switches;
        (Extras::linked().thresholds && !tape.is_empty()).then(|| Self {
            values: tape.evaluator(&system.parameters),
            bounds: tape.evaluator(&system.parameters),
            regime: Vec::new(),
            region: vec![Rounded::exact(0.0); system.dimension()],
            cost: tape.cost() + 8 * system.dimension(),
            work: 0,
        })
    }

    /// `sides` is the state, or the states on either side of what it is sliding on.
    pub fn begin(&mut self, time: f64, sides: &[Vec<f64>]) {
        self.regime = self.values.at(time, &sides[0]).iter().copied().map(Some).collect();
        for side in &sides[1..] {
            for (known, &value) in self.regime.iter_mut().zip(self.values.at(time, side)) {
                known.take_if(|known| differ(*known, value));
            }
        }
    }

    pub fn have_changed(&mut self, time: f64, state: &[f64]) -> bool {
        self.work += self.cost;
        let mut pairs = self.regime.iter().zip(self.values.at(time, state));
        pairs.any(|(known, &value)| known.is_some_and(|known| differ(known, value)))
    }

    /// Whether any could change on a smooth path through `samples`, which are evenly spaced from `from` to `to`.
    pub fn could_change(&mut self, from: f64, to: f64, samples: &[[f64; SAMPLES]]) -> bool {
        self.work += Interval::COST * self.cost;
        self.region.iter_mut().zip(samples).for_each(|(range, values)| *range = Rounded(enclosure(values)));
        let bounds = self.bounds.at(Rounded(Interval::new(from.min(to), from.max(to))), &self.region);
        self.regime.iter().zip(bounds).any(|(known, range)| known.is_some() && range.varies())
    }
}

/// A curve strays beyond its samples by an eighth of their second difference, and only near a turn.
fn enclosure(values: &[f64; SAMPLES]) -> Interval {
    let mut range = Interval::exact(values[0]);
    let mut least_rise = f64::INFINITY;
    let mut bend: f64 = 0.0;
    for i in 1..SAMPLES {
        range = range.hull(Interval::exact(values[i]));
        least_rise = least_rise.min((values[i] - values[i - 1]).abs());
        if i > 1 {
            bend = bend.max((values[i] - values[i - 1] - (values[i - 1] - values[i - 2])).abs());
        }
    }
    if least_rise > bend { range } else { Interval::new(range.low - bend, range.high + bend) }
}
