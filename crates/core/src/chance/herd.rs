//! Many paths, moving from one time to the next together.

use super::calendar::{Stepping, Stretch};
use super::draws::Key;
use super::{Prepared, Sea};
use crate::expression::{Batch, LANES, Lane};
use crate::{Clock, InputError};

/// What a draw is for, so that no two uses share a key.
#[derive(Clone, Copy)]
enum Use {
    /// A map's step, or a flow's observation, by its number.
    Moment,
    EvenStep,
    Halving,
}

#[derive(Clone)]
pub struct Herd {
    sea: Sea,
    stepping: Stepping,
    paths: usize,
    /// The place, among the times, of the one that the paths are at.
    index: usize,
    /// Each batch's carried values in turn.
    rows: Vec<Lane>,
    step: Batch,
    step_length: f64,
    look: Batch,
    /// Each series in every path, then each chance of having been below, and then perhaps the lowest stock.
    seen: Vec<Vec<f64>>,
    /// For each level of halving and each noise, the increment over the half that is yet to be stepped.
    waiting: Vec<Lane>,
    stop: Option<String>,
}

impl Sea {
    /// The paths at their start. Each is the same however many others there are.
    pub fn herd(&self, paths: usize, stepping: Stepping) -> Result<Herd, InputError> {
        self.check(paths, stepping)?;
        let Prepared { start, step, look, series, watches, times, clock, .. } = &*self.0;
        let mut step = step.clone();
        step.inputs().iter_mut().zip(start).for_each(|(row, &value)| *row = [value; LANES]);
        if *clock == Clock::Flow {
            // A step of no length brings the start within its bounds, and notes which conditions already hold.
            step.run(times[0], LANES);
        }
        let mut herd = Herd {
            sea: self.clone(),
            stepping,
            paths,
            index: 0,
            rows: step.inputs()[..start.len()].repeat(paths.div_ceil(LANES)),
            step,
            step_length: 0.0,
            look: look.clone(),
            seen: vec![vec![0.0; paths]; series + watches + usize::from(self.0.has_a_lowest)],
            waiting: Vec::new(),
            stop: None,
        };
        herd.stop = herd.failure(times[0]);
        herd.observe(self.0.has_a_rule);
        Ok(herd)
    }
}

impl Herd {
    pub fn time(&self) -> f64 {
        self.sea.0.times[self.index]
    }

    /// One value for each path. A quantity may be undefined in some.
    pub fn values(&self, series: usize) -> &[f64] {
        &self.seen[series]
    }

    /// Each path's chance of having been below, given the steps that it took.
    pub fn risks(&self, watch: usize) -> &[f64] {
        &self.seen[self.sea.0.series + watch]
    }

    /// The lowest that each path's managed stock has been, at the end of any step. Empty if none was named.
    pub fn lowest(&self) -> &[f64] {
        self.seen.get(self.sea.0.series + self.sea.0.watches).map_or(&[], Vec::as_slice)
    }

    /// The series and the risks.
    pub(super) fn seen(&self) -> &[Vec<f64>] {
        &self.seen[..self.sea.0.series + self.sea.0.watches]
    }

    /// Why the paths went no further.
    pub fn stop(&self) -> Option<&str> {
        self.stop.as_deref()
    }

    /// Sets the control in every path, from now on.
    pub fn steer(&mut self, value: f64) {
        let Prepared { control, start, .. } = &*self.sea.0;
        if let Some(row) = *control {
            self.rows.chunks_mut(start.len()).for_each(|batch| batch[row] = [value; LANES]);
            self.observe(false);
        }
    }

    /// Moves on to the next time, and says whether it could.
    pub fn advance(&mut self) -> bool {
        let sea = self.sea.clone();
        let Some(stretches) = sea.0.stretches.get(self.index).filter(|_| self.stop.is_none()) else {
            return false;
        };
        let carried = sea.0.start.len();
        for (place, stretch) in stretches.iter().enumerate() {
            let steps = sea.0.steps_in(stretch, self.stepping) as u64;
            let parts =
                [(steps, stretch.from), (u64::from(stretch.past.is_some()), stretch.past.unwrap_or(0.0))];
            for (is_a_jump, (steps, from)) in [false, true].into_iter().zip(parts).filter(|part| part.1.0 > 0)
            {
                self.set_length(if is_a_jump { 0.0 } else { stretch.length / steps as f64 });
                for batch in 0..self.paths.div_ceil(LANES) {
                    let own = batch * carried..(batch + 1) * carried;
                    self.step.inputs()[..carried].copy_from_slice(&self.rows[own.clone()]);
                    if is_a_jump {
                        self.step.inputs()[carried..].fill([0.0; LANES]);
                        self.step.run(from, self.lanes(batch));
                    } else {
                        self.cross(&sea.0, stretch, place, steps, batch);
                    }
                    self.rows[own].copy_from_slice(&self.step.inputs()[..carried]);
                }
            }
        }
        self.stop = self.failure(sea.0.times[self.index + 1]);
        if self.stop.is_none() {
            self.index += 1;
            self.observe(sea.0.has_a_rule);
        }
        self.stop.is_none()
    }

    fn lanes(&self, batch: usize) -> usize {
        (self.paths - batch * LANES).min(LANES)
    }

    fn set_length(&mut self, length: f64) {
        if std::mem::replace(&mut self.step_length, length) != length {
            let mut parameters = self.sea.0.parameters.clone();
            parameters.pop();
            parameters.push(length);
            self.step.set_parameters(&parameters);
        }
    }

    /// Takes one batch through a stretch.
    fn cross(&mut self, sea: &Prepared, stretch: &Stretch, place: usize, steps: u64, batch: usize) {
        let lanes = self.lanes(batch);
        let first_draw = sea.start.len();
        let usage = match (sea.clock, self.stepping) {
            (Clock::Map, _) => Use::Moment,
            (_, Stepping::Fixed(_)) => Use::EvenStep,
            (_, Stepping::Halved { .. }) => Use::Halving,
        };
        let here = |key: &Key| match usage {
            Use::Moment => keyed(*key, usage, batch),
            _ => keyed(*key, usage, batch).and(self.index as u64).and(place as u64),
        };
        let noises = Vec::from_iter(sea.step_noises.iter().map(here));
        let spares = Vec::from_iter(sea.spares.iter().map(here));
        let steps_before = (stretch.from - sea.times[0]).round() as u64;
        let depth = steps.trailing_zeros() as usize;
        self.waiting.resize(self.waiting.len().max(depth * noises.len()), [0.0; LANES]);
        for step in 0..steps {
            let (increments, others) = self.step.inputs()[first_draw..].split_at_mut(noises.len());
            for (index, (key, row)) in noises.iter().zip(increments).enumerate() {
                let row = &mut row[..lanes];
                match usage {
                    Use::Moment => key.and(steps_before + step).fill(row, 1.0),
                    Use::EvenStep => key.and(step).fill(row, self.step_length.sqrt()),
                    Use::Halving => {
                        halve(*key, stretch.length, step, &mut self.waiting[index * depth..][..depth], row)
                    }
                }
            }
            spares
                .iter()
                .zip(others)
                .for_each(|(key, row)| key.and(steps + step).fill(&mut row[..lanes], 1.0));
            self.step.run(stretch.from + step as f64 * self.step_length, lanes);
        }
    }

    fn observe(&mut self, follows_the_rule: bool) {
        let sea = &*self.sea.0;
        let time = self.time();
        let carried = sea.start.len();
        let moment =
            if sea.clock == Clock::Map { (time - sea.times[0]).round() as u64 } else { self.index as u64 };
        for (batch, rows) in self.rows.chunks_mut(carried).enumerate() {
            let lanes = (self.paths - batch * LANES).min(LANES);
            let (states, draws) = self.look.inputs().split_at_mut(carried);
            states.copy_from_slice(rows);
            for (key, row) in sea.look_noises.iter().zip(draws) {
                keyed(*key, Use::Moment, batch).and(moment).fill(&mut row[..lanes], 1.0);
            }
            self.look.run(time, lanes);
            if let Some(control) = sea.control.filter(|_| follows_the_rule) {
                rows[control] = self.look.outputs()[self.seen.len()];
                self.look.inputs()[control] = rows[control];
                self.look.run(time, lanes);
            }
            for (all, own) in self.seen.iter_mut().zip(self.look.outputs()) {
                all[batch * LANES..][..lanes].copy_from_slice(&own[..lanes]);
            }
        }
    }

    fn failure(&self, time: f64) -> Option<String> {
        let sea = &*self.sea.0;
        let lost_in = |state: usize| -> usize {
            let batches = self.rows.chunks(sea.start.len()).enumerate();
            batches
                .map(|(batch, rows)| {
                    rows[state][..self.lanes(batch)].iter().filter(|x| !x.is_finite()).count()
                })
                .sum()
        };
        let (state, lost) =
            (0..sea.state_names.len()).map(|state| (state, lost_in(state))).find(|pair| pair.1 > 0)?;
        let name = &sea.state_names[state];
        let which =
            if self.paths > 1 { format!(" in {lost} of the {} paths", self.paths) } else { String::new() };
        let advice = match sea.clock {
            _ if sea.is_floored[state] || sea.start[state] <= 0.0 => String::new(),
            Clock::Flow => {
                format!(" If it is a stock that cannot go negative, add the line: hold {name} >= 0")
            }
            Clock::Map => {
                " If it is a stock that cannot go negative, write its equation as max(…, 0).".into()
            }
        };
        let rounded = (time * 1e6).round() / 1e6;
        Some(format!("Stopped before t = {rounded}: {name} blows up or is undefined{which}.{advice}"))
    }
}

fn keyed(key: Key, usage: Use, batch: usize) -> Key {
    key.and(usage as u64).and(batch as u64)
}

/// A Brownian motion's increment over one of a stretch's steps, which are taken in order. The whole stretch's is drawn
/// first, and then how it is shared between two halves, and so on down: so shorter steps refine the same path.
fn halve(key: Key, length: f64, step: u64, waiting: &mut [Lane], increment: &mut [f64]) {
    let depth = waiting.len();
    let mut level = 0;
    if step == 0 {
        key.and(0).fill(increment, length.sqrt());
    } else {
        level = depth - step.trailing_zeros() as usize;
        increment.copy_from_slice(&waiting[level - 1][..increment.len()]);
    }
    for (level, later) in waiting.iter_mut().enumerate().skip(level) {
        let later = &mut later[..increment.len()];
        let parts = 1_u64 << level;
        key.and(parts + (step >> (depth - level))).fill(later, 0.5 * (length / parts as f64).sqrt());
        for (first, second) in increment.iter_mut().zip(later) {
            let half = 0.5 * *first;
            *first = half + *second;
            *second = half - *second;
        }
    }
}
