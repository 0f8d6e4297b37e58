//! One branch, by pseudo-arclength steps.

use nalgebra::DVector;

use super::BranchPoint;
use super::crossings::Crossing;
use super::curve::{Curve, Sample};
use crate::Arrange;
use crate::linear::generic;
use crate::stability::Stability;

const LONGEST_STEP: f64 = 0.02;
const SHORTEST_STEP: f64 = 1e-9;
/// In radians. It also keeps a step from slipping onto a branch that crosses this one.
const SHARPEST_TURN: f64 = 0.1;
const MOST_STEPS: usize = 4000;

/// A place on it is a sample's index, plus a share of the way to the next.
pub(super) struct Track {
    /// The first and the last lie outside the box, unless the branch is a loop or has stalled.
    pub samples: Vec<Sample>,
    pub stalled: bool,
}

#[derive(PartialEq)]
enum TrackEnd {
    Left,
    Looped,
    Stalled,
}

impl Track {
    pub fn through(curve: &mut Curve, seed: DVector<f64>) -> Option<Self> {
        let heading = generic(seed.len());
        let first = curve.sample(seed, &heading)?;
        let turned = |sample: &Sample| {
            let mut turned = sample.clone();
            turned.tangent *= -1.0;
            turned
        };
        let (ahead, end) = march(curve, first.clone());
        let (behind, other_end) = if end == TrackEnd::Looped {
            (Vec::new(), TrackEnd::Looped)
        } else {
            march(curve, turned(&first))
        };
        let samples: Vec<Sample> = behind.iter().skip(1).rev().map(turned).chain(ahead).collect();
        let stops_inside =
            |end: TrackEnd, last: &Sample| end == TrackEnd::Stalled && curve.contains(&last.at, -1e-6);
        let stalled = stops_inside(other_end, samples.first()?) || stops_inside(end, samples.last()?);
        let length: f64 = samples.windows(2).map(|pair| (&pair[1].at - &pair[0].at).norm()).sum();
        (length > 1e-6).then_some(Self { samples, stalled })
    }

    /// A little past each end, where a branch that has stalled at a corner goes on.
    pub fn just_beyond(&self) -> [DVector<f64>; 2] {
        const HOP: f64 = 1e-4;
        let [first, last] = [&self.samples[0], &self.samples[self.samples.len() - 1]];
        [&first.at + &first.tangent * -HOP, &last.at + &last.tangent * HOP]
    }

    /// A point that is well clear of its ends, where the steps shrink.
    pub fn longest_stride(&self) -> &DVector<f64> {
        let length = |index: &usize| self.step_length(*index as f64);
        let longest = (1..self.samples.len() - 1).max_by(|a, b| length(a).total_cmp(&length(b)));
        &self.samples[longest.unwrap_or(0)].at
    }

    pub fn end(&self) -> f64 {
        (self.samples.len() - 1) as f64
    }

    fn step_at(&self, place: f64) -> (&[Sample], f64) {
        let index = (place.max(0.0) as usize).min(self.samples.len() - 2);
        (&self.samples[index..index + 2], place - index as f64)
    }

    pub fn step_length(&self, place: f64) -> f64 {
        let (pair, _) = self.step_at(place);
        (&pair[1].at - &pair[0].at).norm()
    }

    fn position(&self, curve: &mut Curve, place: f64) -> DVector<f64> {
        let (pair, share) = self.step_at(place);
        between(curve, &pair[0], &pair[1], share)
    }

    pub fn at(&self, curve: &mut Curve, place: f64) -> Option<Sample> {
        let (pair, _) = self.step_at(place);
        let at = self.position(curve, place);
        curve.sample(at, &(&pair[1].at - &pair[0].at))
    }

    pub fn passes_through(&self, curve: &mut Curve, point: &DVector<f64>) -> bool {
        self.samples.windows(2).any(|pair| spans(curve, &pair[0], &pair[1], point))
    }

    /// The part inside the box, with its crossings put in. `None` if the branch only touches the box.
    pub fn points(&self, curve: &mut Curve, crossings: &[Crossing]) -> Option<Vec<BranchPoint>> {
        let mut edge = |mut outside: f64, mut inside: f64| {
            if curve.contains(&self.samples[outside as usize].at, 1e-9) {
                return outside;
            }
            for _ in 0..34 {
                let middle = (outside + inside) / 2.0;
                let at = self.position(curve, (outside + inside) / 2.0);
                if curve.contains(&at, 1e-10) { inside = middle } else { outside = middle }
            }
            inside
        };
        let (first, last) = (edge(0.0, 1.0), edge(self.end(), self.end() - 1.0));
        let mut places: Vec<(f64, DVector<f64>, Stability)> = Vec::new();
        let mut add = |place: f64, sample: &Sample, stability: Stability| {
            let gap = |known: f64| (known - place).abs() * self.step_length(place);
            let is_on = (first..=last).contains(&place) || gap(first).min(gap(last)) < 1e-7;
            if is_on && places.iter().all(|known| (known.0 - place).abs() > 1.0 || gap(known.0) > 1e-7) {
                places.push((place, sample.at.clone(), stability));
            }
        };
        for Crossing { place, sample, is_leading, .. } in crossings {
            add(*place, sample, if *is_leading { Stability::Undecided } else { Stability::Unstable });
        }
        for place in [first, last] {
            let end = self.at(curve, place).map(|sample| curve.onto_the_edge(&sample).unwrap_or(sample));
            end.inspect(|sample| add(place, sample, sample.stability()));
        }
        self.samples
            .iter()
            .enumerate()
            .for_each(|(index, sample)| add(index as f64, sample, sample.stability()));
        places.arrange_by(|place| place.0);
        let point = |(_, at, stability): &(f64, DVector<f64>, Stability)| {
            let (value, state) = curve.report(at);
            BranchPoint { value, state, stability: *stability }
        };
        (places.len() > 1).then(|| places.iter().map(point).collect())
    }
}

/// The point of the branch a `share` of the way along a step. Where branches cross, Newton's method fails,
/// and the cubic through the two ends stands in.
fn between(curve: &mut Curve, a: &Sample, b: &Sample, share: f64) -> DVector<f64> {
    let chord = &b.at - &a.at;
    let rest = 1.0 - share;
    let bow =
        &a.tangent * (chord.norm() * rest) - &b.tangent * (chord.norm() * share) + &chord * (share - rest);
    let guess = &a.at + &chord * share + bow * (share * rest);
    curve
        .correct(guess.clone(), &chord.normalize(), 6)
        .filter(|at| (at - &guess).norm() < 0.05 * chord.norm())
        .unwrap_or(guess)
}

fn spans(curve: &mut Curve, a: &Sample, b: &Sample, point: &DVector<f64>) -> bool {
    if (point[0] - a.at[0]).abs() > 2.0 * LONGEST_STEP {
        return false;
    }
    let chord = &b.at - &a.at;
    let offset = point - &a.at;
    let share = offset.dot(&chord) / chord.norm_squared();
    let is_near = (-0.01..=1.01).contains(&share) && (&offset - &chord * share).norm() < 0.1 * chord.norm();
    is_near && (between(curve, a, b, share) - point).norm() < 1e-6 + 1e-4 * chord.norm()
}

fn march(curve: &mut Curve, first: Sample) -> (Vec<Sample>, TrackEnd) {
    let mut samples = vec![first];
    let mut step = LONGEST_STEP / 4.0;
    while step > SHORTEST_STEP && samples.len() < MOST_STEPS && curve.has_budget() {
        let last = &samples[samples.len() - 1];
        let guess = &last.at + &last.tangent * step;
        let at = curve
            .correct(guess.clone(), &last.tangent, 6)
            .filter(|at| (at - &guess).norm() < SHARPEST_TURN * step);
        let at = at.filter(|at| !curve.passes_undefined_edge(&last.at, at));
        let turn = |next: &Sample| (&next.tangent - &last.tangent).norm();
        let Some(next) =
            at.and_then(|at| curve.sample(at, &last.tangent)).filter(|next| turn(next) < SHARPEST_TURN)
        else {
            step /= 2.0;
            continue;
        };
        step = (step * if turn(&next) < SHARPEST_TURN / 2.0 { 1.6 } else { 1.0 }).min(LONGEST_STEP);
        if samples.len() > 8 && spans(curve, last, &next, &samples[0].at) {
            samples.push(samples[0].clone());
            return (samples, TrackEnd::Looped);
        }
        let has_left = !curve.contains(&next.at, 1e-9);
        samples.push(next);
        if has_left {
            return (samples, TrackEnd::Left);
        }
    }
    (samples, TrackEnd::Stalled)
}
