//! What a run with delays has been, and where its kinks are still to come.
//!
//! Each earlier value is a state whose coordinate is simply the time, and which is decoded by looking back. So
//! whatever reads a state reads these too: the rates, the events and the watch on thresholds.

use std::cell::Cell;
use std::collections::VecDeque;

use super::jumps::resolution;
use crate::System;
use crate::expression::exp;

/// Through which a step's polynomial goes. Both methods' own are of no higher degree.
pub(super) const NODES: usize = 8;
/// Chebyshev's, as shares of a step.
pub(super) const SHARES: [f64; NODES] = [
    0.0,
    0.049_515_566_048_790_45,
    0.188_255_099_070_633_2,
    0.388_739_533_021_842_8,
    0.611_260_466_978_157_2,
    0.811_744_900_929_366_7,
    0.950_484_433_951_209_5,
    1.0,
];

/// One variable over one step.
#[derive(Clone, Copy)]
struct Piece {
    from: f64,
    to: f64,
    /// Of its coordinate, in Newton's form.
    differences: [f64; NODES],
    /// What that is the logarithm relative to, if it is one.
    base: Option<f64>,
}

struct Trail {
    state: usize,
    before_the_start: f64,
    pieces: VecDeque<Piece>,
}

struct Reader {
    trail: usize,
    lag: f64,
    /// The piece that it last read, which is nearly always the next one's too.
    place: Cell<usize>,
}

pub(super) struct History {
    /// The first state that is an earlier value.
    pub first: usize,
    start: f64,
    trails: Vec<Trail>,
    readers: Vec<Reader>,
    /// The different ones above zero, rising.
    lags: Vec<f64>,
    /// Each with how many lags it is from the jump that caused it. The soonest is last.
    kinks: Vec<(f64, usize)>,
    blur: f64,
    /// The stretch that is being integrated, a hair inside its ends.
    window: (f64, f64),
}

impl History {
    pub fn new(system: &System, (start, end): (f64, f64)) -> Self {
        let mut trails: Vec<Trail> = Vec::new();
        let mut readers = Vec::new();
        let mut lags: Vec<f64> = Vec::new();
        for (recalled, lag) in system.model.recalled.iter().zip(system.lag_values()) {
            let known = trails.iter().position(|trail| trail.state == recalled.state);
            readers.push(Reader { trail: known.unwrap_or(trails.len()), lag, place: Cell::new(0) });
            let trail = || Trail {
                state: recalled.state,
                before_the_start: system.initial[recalled.state],
                pieces: VecDeque::new(),
            };
            trails.extend(known.is_none().then(trail));
            if lag > 0.0 && !lags.contains(&lag) {
                lags.insert(lags.partition_point(|&other| other < lag), lag);
            }
        }
        let blur = 16.0 * resolution(start.abs().max(end.abs()), end - start);
        let first = system.dimension() - readers.len();
        let mut history =
            Self { first, start, trails, readers, lags, kinks: Vec::new(), blur, window: (start, start) };
        history.echo(start, 0);
        history
    }

    /// Notes that the state, or its rate, jumps at `time`.
    pub fn jumped(&mut self, time: f64) {
        self.echo(time, 0);
    }

    /// Each echo is one derivative smoother. With many lags, the later ones are too many to step onto, and too faint to matter.
    fn echo(&mut self, time: f64, order: usize) {
        let most = [7, 7, 6, 4, 3, 2, 2, 2, 2].get(self.lags.len()).copied().unwrap_or(1);
        for lag in self.lags.iter().filter(|_| order < most) {
            let kink = time + lag;
            let place = self.kinks.partition_point(|other| other.0 > kink + self.blur);
            match self.kinks.get_mut(place).filter(|other| other.0 >= kink - self.blur) {
                Some(same) => same.1 = same.1.min(order + 1),
                None => self.kinks.insert(place, (kink, order + 1)),
            }
        }
    }

    /// How far the run may go from `now` towards `end`, with no kink on the way and no need of what is yet to come.
    pub fn open_stretch(&mut self, now: f64, end: f64) -> f64 {
        while let Some((time, order)) = self.kinks.pop_if(|kink| kink.0 <= now + self.blur) {
            self.echo(time, order);
        }
        let kink = self.kinks.last().map_or(end, |kink| kink.0.min(end));
        let reach = now + self.lags.first().map_or(f64::INFINITY, |shortest| shortest.max(4.0 * self.blur));
        let halt = if kink < reach + self.blur { kink } else { reach };
        let halt = if end < halt + self.blur { end } else { halt };
        let hair = self.blur.min((halt - now) / 2.0);
        self.window = (now + hair, halt - hair);
        let oldest = now - self.lags.last().unwrap_or(&0.0) - self.blur;
        for trail in &mut self.trails {
            while trail.pieces.get(1).is_some_and(|next| next.from < oldest) {
                trail.pieces.pop_front();
            }
        }
        halt
    }

    /// Looks at the stretch's end from its far side, where an event may be due.
    pub fn step_over(&mut self, time: f64) {
        self.window = (time + self.blur, time + self.blur);
    }

    /// `samples` are all the coordinates at each of the nodes in turn.
    pub fn record(&mut self, (from, to): (f64, f64), samples: &[f64], base: impl Fn(usize) -> Option<f64>) {
        let count = samples.len() / NODES;
        for Trail { state, pieces, .. } in &mut self.trails {
            let mut differences: [f64; NODES] = std::array::from_fn(|node| samples[node * count + *state]);
            for order in 1..NODES {
                for node in (order..NODES).rev() {
                    differences[node] =
                        (differences[node] - differences[node - 1]) / (SHARES[node] - SHARES[node - order]);
                }
            }
            // The run may have gone back to do some steps again.
            while pieces.back().is_some_and(|last| last.from >= from) {
                pieces.pop_back();
            }
            pieces.push_back(Piece { from, to, differences, base: base(*state) });
        }
    }

    /// The value of one of the last states at `time`.
    pub fn recall(&self, state: usize, time: f64) -> f64 {
        let Reader { trail, lag, place } = &self.readers[state - self.first];
        let Trail { before_the_start, pieces, .. } = &self.trails[*trail];
        let (low, high) = self.window;
        // The hair only chooses the side of a jump.
        let side = if time < low {
            low
        } else if time > high {
            high
        } else {
            time
        } - lag;
        if side < self.start || pieces.is_empty() {
            return *before_the_start;
        }
        let mut index = place.get().min(pieces.len() - 1);
        while index > 0 && pieces[index].from > side {
            index -= 1;
        }
        while pieces.get(index + 1).is_some_and(|next| next.from <= side) {
            index += 1;
        }
        place.set(index);
        let Piece { from, to, differences, base } = &pieces[index];
        let share = ((time - lag - from) / (to - from)).clamp(0.0, 1.0);
        let coordinate =
            (0..NODES).rev().fold(0.0, |sum, node| differences[node] + (share - SHARES[node]) * sum);
        base.map_or(coordinate, |base| base * exp(coordinate))
    }
}
