//! The branch of cycles from a Hopf point, by pseudo-arclength steps, one cycle at a time.

use std::f64::consts::TAU;

use nalgebra::DVector;

use super::Cycle;
use super::ring::Ring;
use super::shooting::{QUICK, Shooter, Unknowns};
use crate::continuation::{Bifurcation, Change, Domain, Mode};
use crate::{InputError, System};

/// The swing of the first cycle, and of the last before another Hopf point.
const SMALLEST: f64 = 0.01;
const LONGEST_STEP: f64 = 0.25;
const MOST_CYCLES: usize = 300;
/// A period this many times the first is taken to be on its way to infinity.
const LONGEST_PERIOD: f64 = 50.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BranchEnd {
    /// It shrinks into the Hopf point with this index in the diagram.
    Hopf(usize),
    LeftTheRange,
    /// The cycle is running into an equilibrium.
    LongPeriod,
    Lost,
}

/// Yields each value of the parameter with its cycle.
pub struct CycleBranch<'a> {
    shooter: Shooter<'a>,
    points: Vec<Bifurcation>,
    range: (f64, f64),
    last: Unknowns,
    heading: DVector<f64>,
    step: f64,
    first_period: f64,
    count: usize,
    /// The last step that was tried went past the end of the range.
    is_leaving: bool,
    pub end: Option<BranchEnd>,
}

impl<'a> CycleBranch<'a> {
    /// Starts from `points[index]`. `None` unless that is a Hopf point.
    pub fn from(
        system: &System<'a>,
        parameter: &str,
        domain: Domain,
        points: &[Bifurcation],
        index: usize,
    ) -> Result<Option<Self>, InputError> {
        system.require_no_delay("Following cycles")?;
        let hopf = &points[index];
        let mut system = system.clone();
        let (from, to) = domain.range;
        system.set_parameter(parameter, hopf.value)?;
        let Some(frequency) = hopf.frequency.filter(|_| hopf.change == Change::Hopf) else { return Ok(None) };
        let Some(Mode(mode)) = Mode::of(&system.jacobian(&hopf.state), frequency) else { return Ok(None) };
        let period = TAU / frequency;
        let ring = Ring::new(&system, &hopf.state, mode);
        let size = ring.bending_radius(domain.bounds);
        let mut shooter = Shooter::about(&system, &[ring.nodes(0.0), ring.nodes(size)].concat(), QUICK);
        shooter.parameter = Some((system.parameter_index(parameter)?, (to - from).abs() / 5.0));
        let last = shooter.encode(&ring.nodes(0.0), period, hopf.value);
        let heading = (shooter.encode(&ring.nodes(1e-6 * size), period, hopf.value) - &last).normalize();
        let range = (from.min(to), from.max(to));
        Ok(Some(Self {
            shooter,
            points: points.to_vec(),
            range,
            last,
            heading,
            step: 3.0 * SMALLEST,
            first_period: period,
            count: 0,
            is_leaving: false,
            end: None,
        }))
    }

    /// The next value of the parameter, and its orbit.
    fn advance(&mut self) -> Option<(f64, Unknowns)> {
        let swing = self.shooter.swing(&self.last);
        while self.step > 1e-5 && self.shooter.has_budget() {
            let guess = &self.last + &self.heading * self.step;
            // A step must not carry the cycle through a Hopf point and out the other side.
            let keeps_its_side =
                self.count == 0 || self.shooter.swing(&guess).dot(&swing) > 0.4 * swing.norm_squared();
            let found =
                keeps_its_side.then(|| self.shooter.converge(guess.clone(), Some(&self.heading))).flatten();
            let bend = found.as_ref().map_or(f64::MAX, |orbit| (orbit - &guess).norm() / self.step);
            if (bend < 0.3 || self.count == 0 && bend < 2.0)
                && let Some(found) = self.kept_in_range(found?)
            {
                self.step = (self.step * if bend < 0.1 { 1.6 } else { 1.0 })
                    .min(LONGEST_STEP * (1.0 + 0.3 * swing.norm()));
                return Some(found);
            }
            self.step /= 2.0;
        }
        None
    }

    /// An orbit past the end of the range gives way to the one at the end.
    fn kept_in_range(&mut self, orbit: Unknowns) -> Option<(f64, Unknowns)> {
        let [before, after] = [&self.last, &orbit].map(|orbit| self.shooter.value(orbit));
        let value = after.min(self.range.1).max(self.range.0);
        self.is_leaving = value != after;
        if !self.is_leaving {
            return Some((value, orbit));
        }
        let share = Some((value - before) / (after - before)).filter(|&share| share > 0.0 && share < 1.0)?;
        let change = &orbit - &self.last;
        // From a Hopf point, a cycle grows as the square root of the distance.
        let mut guess = &self.last + &change * if self.count == 0 { share.sqrt() } else { share };
        let parameter = guess.len() - 1;
        guess[parameter] = self.last[parameter] + share * change[parameter];
        Some((value, self.shooter.converge(guess, None)?))
    }

    fn nearest_hopf(&self, value: f64, cycle: &Cycle) -> Option<usize> {
        let here = self.shooter.encode(&cycle.nodes, cycle.period, value);
        let gap = |point: &Bifurcation| {
            Some(
                (self.shooter.encode(
                    &vec![point.state.clone(); cycle.nodes.len()],
                    TAU / point.frequency?,
                    point.value,
                ) - &here)
                    .amax(),
            )
        };
        let gaps = self
            .points
            .iter()
            .enumerate()
            .filter_map(|(index, point)| Some((index, gap(point).filter(|&gap| gap < 10.0 * SMALLEST)?)));
        gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }
}

impl Iterator for CycleBranch<'_> {
    type Item = (f64, Cycle);

    fn next(&mut self) -> Option<Self::Item> {
        if self.end.is_some() {
            return None;
        }
        let Some((value, cycle, orbit)) =
            self.advance().and_then(|(value, orbit)| Some((value, self.shooter.cycle(&orbit)?, orbit)))
        else {
            self.end = Some(if self.is_leaving { BranchEnd::LeftTheRange } else { BranchEnd::Lost });
            return None;
        };
        let [before, swing] = [&self.last, &orbit].map(|orbit| self.shooter.swing(orbit).amax());
        self.heading = (&orbit - &self.last).normalize();
        (self.last, self.count) = (orbit, self.count + 1);
        self.end = match cycle.period / self.first_period {
            _ if self.is_leaving => Some(BranchEnd::LeftTheRange),
            _ if swing < SMALLEST.min(before) => {
                Some(self.nearest_hopf(value, &cycle).map_or(BranchEnd::Lost, BranchEnd::Hopf))
            }
            LONGEST_PERIOD.. => Some(BranchEnd::LongPeriod),
            _ => (self.count == MOST_CYCLES).then_some(BranchEnd::Lost),
        };
        Some((value, cycle))
    }
}
