//! A run that halts at set times, where its state may be read and changed.

use super::jumps::resolution;
use super::run::{self, Integration};
use super::{Cause, Output, Solution, Tolerances, checked, iterate};
use crate::{Clock, InputError, System};

pub(crate) struct Stations<'a> {
    /// Rising, and all after the start.
    pub times: &'a [f64],
    /// Is given a station's index, and the state on arrival. It ends the run by giving false.
    pub visit: &'a mut dyn FnMut(usize, &mut [f64]) -> bool,
    /// Whether it may make a state negative.
    pub changes_signs: bool,
    /// For a flow.
    pub most_steps: usize,
}

/// `times` rise. An event that is due at a station comes after its visit.
pub(crate) fn call_at(
    system: &System,
    times: &[f64],
    tolerances: Tolerances,
    mut stations: Stations,
) -> Result<Solution, InputError> {
    let output = Output::At(times);
    let (span, tolerances) = checked(system, output, tolerances)?;
    if system.model.clock() == Clock::Flow {
        let trusts_signs = !stations.changes_signs;
        return Ok(run::run(system, output, span, tolerances, trusts_signs, |run| stations.drive(run, span)));
    }
    let mut next = 0;
    iterate::run(system, output, span.0, |time, state| {
        let is_due = stations.times.get(next).is_some_and(|due| *due < time + 0.5);
        next += usize::from(is_due);
        !is_due || (stations.visit)(next - 1, state)
    })
}

impl Stations<'_> {
    fn drive(&mut self, run: &mut Integration, (start, end): (f64, f64)) -> Result<(), Cause> {
        run.most_steps = self.most_steps;
        run.set_out(start)?;
        let mut next = 0;
        while run.recorder.time < end || self.times.get(next).is_some_and(|due| *due <= end) {
            let jump = run.jumps.next(run.recorder.time, end);
            let clear_to = jump.map_or(end, |jump| jump.before);
            let blur = 8.0 * resolution(clear_to, end - start);
            let station = self.times.get(next).copied().filter(|due| *due <= end.min(clear_to + blur));
            let halt = station.map_or(clear_to, |due| due.min(clear_to));
            if halt > run.recorder.time {
                run.stretch(halt)?;
            }
            if station.is_some() {
                if !run.recorder.alter(|state| (self.visit)(next, state)) {
                    return Ok(());
                }
                next += 1;
            }
            match jump.filter(|_| halt >= clear_to - blur) {
                Some(jump) => run.leap(jump.after)?,
                None => run.recorder.apply_rules()?,
            }
        }
        Ok(())
    }
}
