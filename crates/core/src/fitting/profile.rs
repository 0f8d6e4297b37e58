//! The best fit at each value of one number, and the interval that this gives.

use super::descent::{Aim, Care, Point, Pull, settle};
use super::objective::{Objective, Reading};
use super::search::{self, Search};
use super::unknown::Warp;
use crate::{Arrange, roots};

/// Half of the 95% point of χ² with one degree of freedom.
pub const THRESHOLD: f64 = 1.920_729_410_347_062;
/// An end that is not found within this factor of the estimate is open.
const FURTHEST: f64 = 100.0;
const LONGEST_STEP: f64 = 0.35;
const RIVALS: usize = 4;
const CURVE_STEPS: usize = 30;

#[derive(Clone, Debug, Default)]
pub struct Profile {
    pub estimate: f64,
    /// At 95%. An open end is `None`.
    pub interval: [Option<f64>; 2],
    /// Rising values, each with how far its least NLL lies above the best.
    pub curve: Vec<[f64; 2]>,
}

struct Walker<'a> {
    objective: &'a Objective,
    search: &'a Search,
    reading: &'a Reading,
    warp: Warp,
    /// The best fit, with its reading.
    centre: Point,
    seen: Vec<Point>,
}

/// Logarithms, unless the reading has been seen with both signs.
fn warp(objective: &Objective, search: &Search, reading: &Reading, estimate: f64) -> Warp {
    if let Reading::Unknown(index) = *reading {
        let own = objective.unknowns[index].warp;
        return if estimate == 0.0 { Warp::signed(objective.unknowns[index].guess) } else { own };
    }
    let starts = (0..16).map(|index| search::start(objective, index));
    let places = search.found.iter().map(|point| point.place.clone()).chain(starts);
    let mut traces =
        places.filter_map(|place| objective.trace(&place, Care::Rough.tolerance(), Some(reading), None).ok());
    match estimate == 0.0 || traces.any(|trace| trace.reading * estimate < 0.0) {
        true => Warp::signed(estimate),
        false => Warp::Log(estimate.signum()),
    }
}

/// Also gives the lowest point that it met, which may be below `best`.
pub(super) fn trace(
    objective: &Objective,
    search: &Search,
    best: &Point,
    reading: &Reading,
    draws: bool,
) -> (Profile, Point) {
    let at_best = objective.trace(&best.place, Care::Fine.tolerance(), Some(reading), None);
    let estimate = at_best.map_or(f64::NAN, |trace| trace.reading);
    if !estimate.is_finite() {
        return (Profile { estimate, ..Profile::default() }, best.clone());
    }
    let warp = warp(objective, search, reading, estimate);
    let centre =
        Point { reading: warp.coordinate(estimate), ..search.in_pieces.as_ref().unwrap_or(best).clone() };
    let mut walker = Walker { objective, search, reading, warp, seen: vec![centre.clone()], centre };
    let ends = [-1.0, 1.0].map(|side| walker.end(side));
    let mut curve = Vec::new();
    if draws {
        let reaches = ends.map(|end| end.map(|end| (end - walker.centre.reading).abs()));
        let open = reaches
            .iter()
            .flatten()
            .fold(1.0, |widest: f64, reach| widest.max(3.0 * reach))
            .min(FURTHEST.ln());
        for (side, reach) in [-1.0, 1.0].into_iter().zip(reaches) {
            curve.extend(walker.sweep(
                side * reach.map_or(if side < 0.0 { FURTHEST.ln() } else { open }, |reach| 1.8 * reach),
            ));
        }
        curve.push([estimate, 0.0]);
        curve.arrange_by(|point| point[0]);
    }
    let mut interval = ends.map(|end| end.map(|end| warp.value(end)));
    if warp == Warp::Log(-1.0) {
        interval.reverse();
    }
    let lowest = walker.seen.into_iter().min_by(|a, b| a.nll.total_cmp(&b.nll));
    (Profile { estimate, interval, curve }, lowest.unwrap_or_else(|| best.clone()))
}

impl Walker<'_> {
    fn rise(&self, point: &Point) -> f64 {
        point.nll - self.centre.nll
    }

    /// The best point near `offset` from the centre. With a `firmness` of 20, it falls short by under 1% of that.
    fn pulled(&mut self, from: &[f64], offset: f64, firmness: f64) -> Option<Point> {
        let weight = firmness * self.centre.sigma / offset.abs().min(0.5);
        let pull =
            Pull { reading: self.reading, warp: self.warp, target: self.centre.reading + offset, weight };
        let point = settle(self.objective, from, &Aim { pull: Some(pull), ..Aim::new(Care::Fair) })?;
        self.seen.push(point.clone());
        Some(point)
    }

    /// The coordinate at which the profile first passes the threshold on one side.
    fn end(&mut self, side: f64) -> Option<f64> {
        const MOST_STEPS: usize = 80;
        let furthest = FURTHEST.ln() + if matches!(self.warp, Warp::Signed(_)) { 2.0 } else { 0.0 };
        let mut inner = self.centre.clone();
        let mut near = 0.0;
        let mut far = 0.01;
        for _ in 0..MOST_STEPS {
            let outer = self.pulled(&inner.place, side * far, 20.0)?;
            if self.rise(&outer) > THRESHOLD {
                let (distance, crossing) = self.crossing(side, (near, &inner), (far, &outer));
                match self.lower_valley(side * distance, &crossing) {
                    Some(lower) => (near, inner) = (distance, lower),
                    None => return Some(crossing.reading),
                }
            } else {
                let reached = side * (outer.reading - self.centre.reading);
                if reached > furthest {
                    return None;
                }
                if far - reached > 1.0 {
                    return self.dead_end(&outer);
                }
                (near, inner) = (far, outer);
            }
            let to_the_threshold = (THRESHOLD / self.rise(&inner).max(1e-12)).sqrt();
            far = (near * (1.05 * to_the_threshold).clamp(1.1, 4.0)).min(near + LONGEST_STEP);
        }
        None
    }

    /// The reading can go no further. That is an end, unless it is only a declared range that stops it.
    fn dead_end(&self, point: &Point) -> Option<f64> {
        let mut places = self.objective.unknowns.iter().zip(&point.place);
        let is_stopped = places.any(|(unknown, &coordinate)| {
            let is_spent = unknown.limits.iter().any(|limit| (coordinate - limit).abs() < 1e-6);
            is_spent || (coordinate - unknown.warp.coordinate(unknown.guess)).abs() > 12.0
        });
        (!is_stopped).then_some(point.reading)
    }

    /// The point on the threshold between two, and its distance.
    fn crossing(&mut self, side: f64, inner: (f64, &Point), outer: (f64, &Point)) -> (f64, Point) {
        const MOST_TRIES: usize = 30;
        // The root of the rise is nearly linear.
        let centre = self.centre.nll;
        let excess = |point: &Point| (point.nll - centre).max(0.0).sqrt() - THRESHOLD.sqrt();
        let mut inside = (inner.0, inner.1.clone());
        let mut tries = 0;
        let mut at = |distance: f64| {
            tries += 1;
            let point =
                self.pulled(&inside.1.place, side * distance, 20.0).filter(|_| tries <= MOST_TRIES)?;
            let excess = Some(excess(&point)).filter(|excess| excess.abs() > 2e-5).unwrap_or(0.0);
            if excess <= 0.0 {
                inside = (distance, point);
            }
            Some(excess)
        };
        roots::bracketed(&mut at, (inner.0, excess(inner.1)), (outer.0, excess(outer.1)));
        inside
    }

    /// A point with the same reading that lies below the threshold, sought from other starts.
    fn lower_valley(&mut self, offset: f64, crossing: &Point) -> Option<Point> {
        let objective = self.objective;
        if self.search.in_pieces.is_some() || offset == 0.0 || objective.unknowns.len() < 2 {
            return None;
        }
        let valleys =
            self.search.valleys(objective).into_iter().skip(1).take(RIVALS).map(|point| point.place.clone());
        let fresh =
            (0..RIVALS).filter_map(|index| search::revived(objective, search::start(objective, index), &[]));
        let ceiling = self.rise(crossing).min(THRESHOLD) - 0.01;
        let weight = 20.0 * self.centre.sigma / offset.abs().min(0.5);
        for place in Vec::from_iter(valleys.chain(fresh)) {
            let pull = Pull {
                reading: self.reading,
                warp: self.warp,
                target: crossing.reading,
                weight: weight.min(3.0 * objective.size),
            };
            let Some(rough) = settle(objective, &place, &Aim { pull: Some(pull), ..Aim::new(Care::Rough) })
            else {
                continue;
            };
            let firm =
                (self.rise(&rough) < ceiling).then(|| self.pulled(&rough.place, offset, 20.0)).flatten();
            let reaches = |point: &Point| (point.reading - crossing.reading) / offset > -1e-4;
            if let Some(point) = firm.filter(|point| self.rise(point) < ceiling && reaches(point)) {
                return Some(point);
            }
        }
        None
    }

    /// Values and rises, out to `reach`. Each is sought from the one before, and from the nearest that was met earlier.
    fn sweep(&mut self, reach: f64) -> Vec<[f64; 2]> {
        let earlier = self.seen.clone();
        let mut last = self.centre.clone();
        let mut curve = Vec::new();
        for step in 1..=CURVE_STEPS {
            let share = step as f64 / CURVE_STEPS as f64;
            let offset = reach * if reach.abs() > 1.0 { share * share } else { share };
            let gap = |point: &&Point| (point.reading - self.centre.reading - offset).abs();
            let nearest = earlier
                .iter()
                .min_by(|a, b| gap(a).total_cmp(&gap(b)))
                .filter(|_| self.search.in_pieces.is_none());
            let starts = [Some(&last), nearest].map(|point| point.map(|point| point.place.clone()));
            let found = starts.iter().flatten().filter_map(|place| self.pulled(place, offset, 20.0));
            let Some(point) = found.min_by(|a, b| a.nll.total_cmp(&b.nll)) else { break };
            curve.push([self.warp.value(point.reading), self.rise(&point).max(0.0)]);
            last = point;
        }
        curve
    }
}
