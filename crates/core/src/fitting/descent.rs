//! Goes downhill from one place, by the `levenberg-marquardt` crate's port of MINPACK.
//!
//! That knows no bounds. So a coordinate is held at its limit while the slope presses it there, and the descent is
//! begun again whenever one has gone past. Slopes are differences, which suit events and thresholds too.

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

use super::Errors;
use super::objective::{Objective, Reading, Trace};
use super::unknown::Warp;
use crate::Clock;

const MOST_ROUNDS: usize = 12;
/// The weights of the gaps at knots, as a run that is in pieces is drawn together.
pub(super) const TIGHTENING: [f64; 3] = [30.0, 300.0, 3000.0];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Care {
    Rough,
    Fair,
    Fine,
}

impl Care {
    /// A flow's tolerance.
    pub fn tolerance(self) -> f64 {
        [1e-6, 1e-9, 1e-10][self as usize]
    }

    fn difference(self, clock: Clock) -> f64 {
        if clock == Clock::Map { 3e-8 } else { [2e-5, 2e-6, 1e-6][self as usize] }
    }
}

/// Draws a reading towards a target. Wherever it comes to rest, no place with that reading fits better.
#[derive(Clone, Copy)]
pub(super) struct Pull<'a> {
    pub reading: &'a Reading,
    pub warp: Warp,
    pub target: f64,
    pub weight: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Aim<'a> {
    pub care: Care,
    /// Unknowns that do not move.
    pub held: &'a [usize],
    pub pull: Option<Pull<'a>>,
    /// Of the gaps at knots.
    pub tightness: f64,
}

impl Aim<'_> {
    pub fn new(care: Care) -> Self {
        Self { care, held: &[], pull: None, tightness: 0.0 }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Point {
    pub place: Vec<f64>,
    pub nll: f64,
    pub sigma: f64,
    /// The pull's, as a coordinate.
    pub reading: f64,
    pub has_converged: bool,
}

struct Problem<'a> {
    objective: &'a Objective,
    aim: &'a Aim<'a>,
    origin: &'a [f64],
    free: &'a [usize],
    /// From the origin, for each free coordinate.
    moves: DVector<f64>,
    /// A shock whose mean is 1 has a logarithm whose mean is this far below 0.
    shift: f64,
    /// `None` where the run fails.
    here: Option<Vec<f64>>,
    length: usize,
}

impl Objective {
    fn limits(&self, index: usize) -> [f64; 2] {
        self.unknowns.get(index).map_or([-700.0, 700.0], |unknown| unknown.limits)
    }

    fn trace_for(&self, place: &[f64], aim: &Aim) -> Option<Trace> {
        self.trace(place, aim.care.tolerance(), aim.pull.map(|pull| pull.reading), None).ok()
    }

    /// All that is to be made small.
    fn terms(
        &self,
        Trace { mut residuals, gaps, reading, .. }: Trace,
        aim: &Aim,
        shift: f64,
    ) -> Option<Vec<f64>> {
        residuals.iter_mut().for_each(|residual| *residual += shift);
        residuals.extend(gaps.iter().map(|gap| aim.tightness * self.size * gap));
        if let Some(Pull { warp, target, weight, .. }) = aim.pull {
            residuals
                .push(Some(weight * (warp.coordinate(reading) - target)).filter(|term| term.is_finite())?);
        }
        Some(residuals)
    }

    /// The terms' slopes by one coordinate, taken on whichever side has a run. Zero if neither has.
    fn slopes(
        &self,
        place: &mut [f64],
        index: usize,
        here: &[f64],
        aim: &Aim,
        shift: f64,
        slopes: &mut [f64],
    ) {
        let [low, high] = self.limits(index);
        let own = place[index];
        let step = aim.care.difference(self.course.model.clock());
        for moved in [own + step, own - step].into_iter().filter(|moved| (low..=high).contains(moved)) {
            place[index] = moved;
            let there = self.trace_for(place, aim).and_then(|trace| self.terms(trace, aim, shift));
            place[index] = own;
            if let Some(there) = there {
                for (slope, (there, here)) in slopes.iter_mut().zip(there.iter().zip(here)) {
                    *slope = (there - here) / (moved - own);
                }
                return;
            }
        }
    }

    pub fn jacobian(&self, place: &[f64], aim: &Aim) -> Option<DMatrix<f64>> {
        let here = self.terms(self.trace_for(place, aim)?, aim, 0.0)?;
        let mut entries = vec![0.0; here.len() * place.len()];
        let mut place = place.to_vec();
        for (index, column) in entries.chunks_mut(here.len()).enumerate() {
            self.slopes(&mut place, index, &here, aim, 0.0, column);
        }
        Some(DMatrix::from_vec(here.len(), place.len(), entries))
    }

    /// The place as it stands, if it has a run.
    pub fn point(&self, place: &[f64], aim: &Aim) -> Option<Point> {
        Some(self.point_of(place.to_vec(), &self.trace_for(place, aim)?, aim))
    }

    fn point_of(&self, place: Vec<f64>, trace: &Trace, aim: &Aim) -> Point {
        let (variance, nll) = self.score(&trace.residuals);
        let reading = aim.pull.map_or(0.0, |pull| pull.warp.coordinate(trace.reading));
        Point { place, nll, sigma: variance.sqrt(), reading, has_converged: false }
    }
}

impl Problem<'_> {
    /// And for each free coordinate, whether it has gone past a limit.
    fn place(&self) -> (Vec<f64>, Vec<bool>) {
        let mut place = self.origin.to_vec();
        let past = self.free.iter().zip(self.moves.iter()).map(|(&index, moved)| {
            let [low, high] = self.objective.limits(index);
            let wanted = place[index] + moved;
            place[index] = wanted.max(low).min(high);
            place[index] != wanted
        });
        let past = past.collect();
        (place, past)
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, moves: &DVector<f64>) {
        self.moves.copy_from(moves);
        let trace = self.objective.trace_for(&self.place().0, self.aim);
        self.here = trace.and_then(|trace| self.objective.terms(trace, self.aim, self.shift));
    }

    fn params(&self) -> DVector<f64> {
        self.moves.clone()
    }

    /// A run that fails is so bad that the step to it is taken back.
    fn residuals(&self) -> Option<DVector<f64>> {
        Some(DVector::from_vec(self.here.clone().unwrap_or_else(|| vec![1e120; self.length])))
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let here = self.here.as_ref()?;
        let (mut place, past) = self.place();
        let mut entries = vec![0.0; self.length * self.free.len()];
        for ((column, &index), is_past) in entries.chunks_mut(self.length).zip(self.free).zip(past) {
            if is_past {
                continue;
            }
            self.objective.slopes(&mut place, index, here, self.aim, self.shift, column);
            let slope: f64 = column.iter().zip(here).map(|(slope, term)| slope * term).sum();
            let [low, high] = self.objective.limits(index);
            if place[index] == low && slope > 0.0 || place[index] == high && slope < 0.0 {
                column.fill(0.0);
            }
        }
        Some(DMatrix::from_vec(self.length, self.free.len(), entries))
    }
}

/// `None` if there is no run from `start`.
pub(super) fn descend(objective: &Objective, start: &[f64], aim: &Aim) -> Option<Point> {
    let free = Vec::from_iter((0..start.len()).filter(|index| !aim.held.contains(index)));
    let (gain, patience) = [(1e-6, 25), (1e-10, 60), (1e-13, 150)][aim.care as usize];
    let method = LevenbergMarquardt::new()
        .with_ftol(gain)
        .with_xtol(1e-13)
        .with_stepbound(1.0)
        .with_patience(patience)
        .with_scale_diag(false);
    let shift_at =
        |point: &Point| if objective.errors == Errors::Process { 0.5 * point.sigma.powi(2) } else { 0.0 };
    let mut trace = objective.trace_for(start, aim)?;
    let mut point = objective.point_of(start.to_vec(), &trace, aim);
    for round in 0..MOST_ROUNDS {
        // A poor start's variance says nothing of the fit's.
        let shift = if round == 0 { shift_at(&point).min(0.05) } else { shift_at(&point) };
        let here = objective.terms(trace, aim, shift)?;
        let moves = DVector::zeros(free.len());
        let origin = &point.place;
        let problem = Problem {
            objective,
            aim,
            origin,
            free: &free,
            moves,
            shift,
            length: here.len(),
            here: Some(here),
        };
        let (problem, report) = method.minimize(problem);
        let (place, past) = problem.place();
        let Some(reached) = objective.trace_for(&place, aim) else { break };
        trace = reached;
        let before = std::mem::replace(&mut point, objective.point_of(place, &trace, aim));
        let has_settled = (!past.contains(&true) || round > 0 && (before.nll - point.nll).abs() < gain)
            && (shift_at(&point) - shift).abs() <= 0.1 * gain.sqrt() * point.sigma;
        if has_settled {
            let is_at_rest = report.termination.was_successful() || report.termination.was_usage_issue();
            point.has_converged = is_at_rest || objective.is_exact(point.sigma);
            break;
        }
    }
    Some(point)
}

/// The same for a place that may have knots, whose gaps are closed in stages.
pub(super) fn settle(objective: &Objective, start: &[f64], aim: &Aim) -> Option<Point> {
    if start.len() == objective.unknowns.len() {
        return descend(objective, start, aim);
    }
    TIGHTENING.into_iter().try_fold(objective.point(start, aim)?, |point, tightness| {
        descend(objective, &point.place, &Aim { tightness, ..*aim })
    })
}
