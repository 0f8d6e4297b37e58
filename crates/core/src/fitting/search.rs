//! Looks for the best fit from many starts.
//!
//! Where a run is unstable, as a low stock's is under known catches, its likelihood is all cliffs. The search then
//! goes on by multiple shooting, in which the run is cut into short pieces that are drawn together.

use super::descent::{Aim, Care, Point, descend, settle};
use super::likelihood::Pattern;
use super::objective::Objective;
use super::unknown::Warp;
use crate::Arrange;
use crate::linear::scattered;

/// Once this many operations are spent, the least number of starts must do.
const MOST_WORK: u64 = 1_500_000_000;
const LEAST_STARTS: usize = 6;
const SHOTS: usize = 5;
const POLISHED: usize = 3;
/// A run is unstable if a change in a coordinate moves some residual this many times as far.
const UNSTABLE: f64 = 3000.0;

pub(super) struct Search {
    /// The best first.
    pub found: Vec<Point>,
    /// The best fit with its knots, if its run is unstable.
    pub in_pieces: Option<Point>,
    pub tried: usize,
    starts: usize,
    is_insisted_on: bool,
    shots: usize,
    stage: Stage,
}

#[derive(PartialEq)]
enum Stage {
    Scattering,
    Shooting,
    Done,
}

/// The `index`th start: the guess, and then ever more widely about it.
pub(super) fn start(objective: &Objective, index: usize) -> Vec<f64> {
    const RADII: [f64; 4] = [0.7, 1.5, 3.0, 6.0];
    let mut place = objective.place_of(&objective.guess());
    let shares = scattered(index, place.len());
    for ((coordinate, unknown), share) in
        place.iter_mut().zip(&objective.unknowns).zip(shares).filter(|_| index > 0)
    {
        let [low, high] =
            [-1.0, 1.0].map(|side| unknown.within(*coordinate + side * RADII[index % RADII.len()]));
        *coordinate = low + share * (high - low);
    }
    place
}

/// The place, or else the nearest that has a run, found by moving one coordinate at a time.
pub(super) fn revived(objective: &Objective, mut place: Vec<f64>, held: &[usize]) -> Option<Vec<f64>> {
    const MOVES: [f64; 9] = [0.05, 0.15, 0.4, 0.9, 1.8, 3.2, 5.0, 8.0, 14.0];
    const ROUNDS: usize = 3;
    let outcome = |place: &[f64]| {
        let trace = objective.trace(place, Care::Rough.tolerance(), None, None);
        trace.map(|trace| objective.score(&trace.residuals).1).map_err(|failure| failure.time)
    };
    let Err(mut lasts_until) = outcome(&place) else { return Some(place) };
    for _ in 0..ROUNDS {
        let mut hardiest = None;
        for distance in MOVES {
            let mut living = Vec::new();
            for (index, unknown) in
                objective.unknowns.iter().enumerate().filter(|(index, _)| !held.contains(index))
            {
                for side in [1.0, -1.0] {
                    let mut moved = place.clone();
                    moved[index] = unknown.within(place[index] + side * distance);
                    match outcome(&moved) {
                        Ok(nll) => living.push((nll, moved)),
                        Err(time) if time > lasts_until => (lasts_until, hardiest) = (time, Some(moved)),
                        Err(_) => {}
                    }
                }
            }
            if let Some(best) = living.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
                return Some(best.1);
            }
        }
        place = hardiest?;
    }
    None
}

/// With a knot at each place in the run, or at the start wherever the run does not reach or is not to be `followed`.
fn cut(objective: &Objective, place: &[f64], is_followed: bool) -> Vec<f64> {
    let run = objective.assess(&objective.values(place));
    let mut whole = place.to_vec();
    for &row in &objective.knots {
        for (state, warp) in objective.knot_warps.iter().enumerate() {
            let reached = run.states[state].get(row).filter(|_| is_followed);
            whole.push(warp.coordinate(*reached.unwrap_or(&run.start[state])));
        }
    }
    whole
}

/// The same fit with no gaps left, and so with no knots.
fn joined(objective: &Objective, pieces: &Point) -> Option<Point> {
    let tighten = |point: Point, tightness| {
        descend(objective, &point.place, &Aim { tightness, ..Aim::new(Care::Fine) })
    };
    let closed = [1e5, 1e7, 1e9].into_iter().try_fold(pieces.clone(), tighten)?;
    let point = descend(objective, &closed.place[..objective.unknowns.len()], &Aim::new(Care::Fine))?;
    Some(Point { has_converged: pieces.has_converged && point.nll < pieces.nll + 0.05, ..point })
}

fn is_unstable(objective: &Objective, place: &[f64]) -> bool {
    let jacobian = objective.jacobian(place, &Aim::new(Care::Fine));
    jacobian.is_some_and(|slopes| slopes.iter().any(|slope| slope.abs() > UNSTABLE * objective.size))
}

/// Puts a coordinate that has all but reached a declared bound onto it.
fn snapped(objective: &Objective, mut point: Point) -> Point {
    for (index, unknown) in objective.unknowns.iter().enumerate() {
        let Some(range) = unknown.range else { continue };
        for (end, limit) in [range.min, range.max].into_iter().zip(unknown.limits) {
            let reach = if end == 0.0 { unknown.guess.abs() } else { end.abs() };
            if (unknown.value(point.place[index]) - end).abs() < 1e-4 * reach {
                let mut place = point.place.clone();
                place[index] = limit;
                let there = objective
                    .point(&place, &Aim::new(Care::Fine))
                    .filter(|there| there.nll <= point.nll + 1e-9);
                point = there
                    .map_or(point.clone(), |there| Point { has_converged: point.has_converged, ..there });
            }
        }
    }
    point
}

impl Search {
    pub fn new(objective: &Objective, starts: Option<usize>) -> Self {
        let usual = if objective.unknowns.is_empty() { 1 } else { 24 + 4 * objective.unknowns.len() };
        Self {
            found: Vec::new(),
            in_pieces: None,
            tried: 0,
            starts: starts.unwrap_or(usual),
            is_insisted_on: starts.is_some(),
            shots: 0,
            stage: Stage::Scattering,
        }
    }

    pub fn best(&self) -> Option<&Point> {
        self.found.first()
    }

    fn is_alike(objective: &Objective, one: &Point, other: &Point) -> bool {
        (one.nll - other.nll).abs() < 2e-3 + 1e-5 * objective.count as f64
    }

    /// How many descents ended at the best fit.
    pub fn agreeing(&self, objective: &Objective) -> usize {
        self.found.iter().filter(|point| Self::is_alike(objective, point, &self.found[0])).count()
    }

    /// One point for each level at which a descent ended, the best first.
    pub fn valleys(&self, objective: &Objective) -> Vec<&Point> {
        let mut valleys = Vec::from_iter(&self.found);
        valleys.dedup_by(|later, earlier| Self::is_alike(objective, later, earlier));
        valleys
    }

    fn keep(&mut self, point: Option<Point>) {
        self.found.extend(point);
        self.found.arrange_by(|point| point.nll);
    }

    pub fn advance(&mut self, objective: &mut Objective) -> f64 {
        match self.stage {
            Stage::Scattering => self.scatter(objective),
            Stage::Shooting => self.shoot(objective),
            Stage::Done => {}
        }
        match self.stage {
            Stage::Done => 1.0,
            _ => (self.tried + self.shots) as f64 / (self.starts + SHOTS + 1) as f64,
        }
    }

    fn scatter(&mut self, objective: &mut Objective) {
        let care = if self.starts == 1 { Care::Fine } else { Care::Rough };
        let living = revived(objective, start(objective, self.tried), &[]);
        self.keep(living.and_then(|place| descend(objective, &place, &Aim::new(care))));
        self.tried += 1;
        let is_spent = !self.is_insisted_on && self.tried >= LEAST_STARTS && objective.work.get() > MOST_WORK;
        if self.tried < self.starts && !is_spent {
            return;
        }
        if self.starts > 1 {
            let lowest = Vec::from_iter(self.valleys(objective).into_iter().take(POLISHED).cloned());
            let near = Vec::from_iter(lowest.iter().filter(|point| point.nll < lowest[0].nll + 5.0));
            self.found.retain(|point| near.iter().all(|rough| rough.place != point.place));
            for (rank, rough) in near.into_iter().enumerate() {
                let fine = descend(objective, &rough.place, &Aim::new(Care::Fine));
                // A rough run's error must not put it ahead of the fine one.
                if let Some(fine) = fine.as_ref().filter(|_| rank == 0) {
                    self.found.iter_mut().for_each(|point| point.nll = point.nll.max(fine.nll + 1e-9));
                }
                self.keep(fine);
            }
        }
        self.free_signs(objective);
        let is_worth_shooting = self.starts > 1 && !objective.knots.is_empty() && self.is_in_doubt(objective);
        if is_worth_shooting { self.stage = Stage::Shooting } else { self.finish(objective) }
    }

    /// Lets a number with no range pass through zero, if the fit has driven it there.
    fn free_signs(&mut self, objective: &mut Objective) {
        for index in 0..objective.unknowns.len() {
            let Some(best) = self.best() else { return };
            let unknown = &objective.unknowns[index];
            let mut values = objective.values(&best.place);
            if unknown.range.is_some()
                || !matches!(unknown.warp, Warp::Log(_))
                || (values[index] / unknown.guess) > 1e-3
            {
                continue;
            }
            let mut is_better_beyond = |share: f64| {
                values[index] = -share * unknown.guess;
                objective.assess(&values).nll < best.nll - 1e-6
            };
            if ![1e-2, 1e-4, 1e-6].into_iter().any(&mut is_better_beyond) {
                continue;
            }
            let earlier = Vec::from_iter(self.found.iter().map(|point| objective.values(&point.place)));
            objective.unknowns[index] = objective.signed[index].clone();
            self.found.clear();
            for values in [&values].into_iter().chain(earlier.iter().take(POLISHED)) {
                self.keep(descend(objective, &objective.place_of(values), &Aim::new(Care::Fine)));
            }
        }
    }

    fn is_in_doubt(&self, objective: &Objective) -> bool {
        self.best().is_none_or(|best| {
            let residuals = objective.assess(&objective.values(&best.place)).residuals;
            let is_patterned =
                residuals.iter().filter_map(|series| Pattern::of(series)).any(|own| own.correlation > 0.5);
            !objective.is_exact(best.sigma)
                && (is_patterned || !best.has_converged || 4 * self.agreeing(objective) < self.tried)
        })
    }

    fn shoot(&mut self, objective: &Objective) {
        let whole = match (self.shots, self.best()) {
            (0 | 1, Some(best)) => cut(objective, &best.place, self.shots == 0),
            (shots, _) => {
                let place = start(objective, 4 * shots.saturating_sub(2));
                cut(objective, &revived(objective, place.clone(), &[]).unwrap_or(place), false)
            }
        };
        let loosely = |place: Vec<f64>, tightness| {
            Some(descend(objective, &place, &Aim { tightness, ..Aim::new(Care::Rough) })?.place)
        };
        let loose = [0.5, 4.0].into_iter().try_fold(whole, loosely);
        let pieces = loose.and_then(|place| settle(objective, &place, &Aim::new(Care::Fair)));
        let is_promising = |pieces: &Point| self.best().is_none_or(|best| pieces.nll < best.nll + 1e-3);
        if let Some(pieces) = pieces.filter(is_promising) {
            self.keep(joined(objective, &pieces));
        }
        self.shots += 1;
        if self.shots == SHOTS || objective.work.get() > 2 * MOST_WORK {
            self.finish(objective);
        }
    }

    fn finish(&mut self, objective: &Objective) {
        self.stage = Stage::Done;
        let Some(best) = self.found.first_mut() else { return };
        *best = snapped(objective, best.clone());
        let is_cut = !objective.knots.is_empty() && self.starts > 1 && is_unstable(objective, &best.place);
        let pieces = is_cut
            .then(|| settle(objective, &cut(objective, &best.place, true), &Aim::new(Care::Fair)))
            .flatten();
        self.in_pieces = pieces.filter(|pieces| (pieces.nll - best.nll).abs() < 0.05);
        best.has_converged =
            self.in_pieces.as_ref().map_or(best.has_converged, |pieces| pieces.has_converged);
    }

    /// Takes a place as a new start, if it is better than the best so far.
    pub fn consider(&mut self, objective: &Objective, place: &[f64]) -> bool {
        objective.point(place, &Aim::new(Care::Fine)).is_some_and(|point| self.adopt(objective, &point))
    }

    /// The same for a point that may have knots.
    pub fn adopt(&mut self, objective: &Objective, point: &Point) -> bool {
        const LEAST_GAIN: f64 = 1e-4;
        let least = self.best().map_or(f64::INFINITY, |best| best.nll - LEAST_GAIN);
        if point.nll >= self.in_pieces.as_ref().map_or(least, |pieces| pieces.nll - 100.0 * LEAST_GAIN) {
            return false;
        }
        let is_whole = point.place.len() == objective.unknowns.len();
        let settled = settle(objective, &point.place, &Aim::new(Care::Fine));
        let better = settled.and_then(|own| if is_whole { Some(own) } else { joined(objective, &own) });
        let Some(better) = better.filter(|better| better.nll < least) else { return false };
        self.keep(Some(better));
        self.finish(objective);
        true
    }
}
