//! Finds where an eigenvalue crosses the edge of stability along a branch, and names the crossing.

use nalgebra::{DMatrix, DVector};

use super::curve::{Curve, Sample};
use super::trace::Track;
use super::{Bifurcation, Change};
use crate::Arrange;
use crate::linear::{bordered, null_vector, solve};
use crate::{Clock, roots};

pub(super) struct Crossing {
    pub place: f64,
    pub sample: Sample,
    pub change: Change,
    /// No other eigenvalue is growing.
    pub is_leading: bool,
    frequency: Option<f64>,
}

/// A place, and the growth there.
type Probe = (f64, f64);

pub(super) fn along(curve: &mut Curve, trace: &Track) -> Vec<Crossing> {
    let mut found = Vec::new();
    for rank in 0..trace.samples[0].eigenvalues.len() {
        let signed = trace.samples.iter().enumerate().filter(|(_, sample)| sample.sign(rank) != 0.0);
        let readings: Vec<Probe> =
            signed.map(|(index, sample)| (index as f64, sample.growth(rank))).collect();
        let changes = readings.windows(2).filter(|pair| pair[0].1.signum() != pair[1].1.signum());
        let mut brackets: Vec<[Probe; 2]> = changes.map(|pair| [pair[0], pair[1]]).collect();
        for index in 0..readings.len() {
            brackets.extend(dip(curve, trace, rank, &readings, index).into_iter().flatten());
        }
        // The second of a conjugate pair crosses with the first.
        let is_twin = |&(place, _): &Probe| trace.samples[place as usize].eigenvalues[rank].im < 0.0;
        let brackets = brackets.into_iter().filter(|bracket| !bracket.iter().all(is_twin));
        found.extend(brackets.filter_map(|bracket| locate(curve, trace, rank, bracket)));
    }
    found.retain(|crossing| curve.contains(&crossing.sample.at, 1e-9));
    found
}

/// Two crossings within one step leave no change of sign, only a reading nearer zero than its neighbours.
/// This searches such a dip by golden sections, and brackets both if it does pass through zero.
fn dip(
    curve: &mut Curve,
    trace: &Track,
    rank: usize,
    readings: &[Probe],
    index: usize,
) -> Option<[[Probe; 2]; 2]> {
    const SECTION: f64 = 0.381_966;
    let near = |offset: isize| readings[index.saturating_add_signed(offset).min(readings.len() - 1)];
    let before = near(-1);
    let mut lowest = near(0);
    let after = near(1);
    let height = |reading: Probe| reading.1 * readings[index].1.signum();
    let is_deep = height(near(-2)).max(height(near(2))) > 2.0 * height(lowest);
    if !is_deep || height(before).min(height(after)) < height(lowest) {
        return None;
    }
    let (mut low, mut high) = (before.0, after.0);
    while high - low > 1e-7 && curve.has_budget() {
        let far = if high - lowest.0 > lowest.0 - low { high } else { low };
        let place = lowest.0 + SECTION * (far - lowest.0);
        let sample = trace.at(curve, place)?;
        let reading = (place, sample.growth(rank));
        if height(reading) < 0.0 && sample.sign(rank) != 0.0 {
            return Some([[before, reading], [reading, after]]);
        }
        let dropped =
            if height(reading) < height(lowest) { std::mem::replace(&mut lowest, reading) } else { reading };
        if dropped.0 < lowest.0 { low = dropped.0 } else { high = dropped.0 }
    }
    None
}

fn locate(curve: &mut Curve, trace: &Track, rank: usize, [before, after]: [Probe; 2]) -> Option<Crossing> {
    let place = roots::bracketed(&mut |place| Some(trace.at(curve, place)?.growth(rank)), before, after)?;
    let mut sample = trace.at(curve, place)?;
    // At a corner or a pole, an eigenvalue jumps across.
    if sample.growth(rank).abs() > 1e-3 * before.1.abs().max(after.1.abs()) && sample.sign(rank) != 0.0 {
        return None;
    }
    let critical = sample.eigenvalues[rank];
    let size = sample.eigenvalues.iter().map(|value| value.l1_norm()).fold(before.1.abs(), f64::max);
    let (change, frequency) = match (curve.clock(), critical.im.abs() > 1e-9 * size) {
        (Clock::Flow, true) => (Change::Hopf, Some(critical.im.abs())),
        (Clock::Map, true) => (Change::NeimarkSacker, Some(critical.im.abs().atan2(critical.re))),
        (Clock::Map, false) if critical.re < 0.0 => (Change::Flip, None),
        _ => {
            let reach = (1e-5 / trace.step_length(place)).min(0.3);
            let sides = [(place - reach).max(before.0), (place + reach).min(after.0)];
            let [entering, leaving] = sides.map(|side| trace.at(curve, side).map(|sample| sample.tangent));
            let entering = entering?;
            let leaving = leaving?;
            let last = sample.at.len() - 1;
            let turns_back = entering[last] * leaving[last] < 0.0;
            sample.tangent = leaving;
            (if turns_back { Change::Fold } else { Change::Branch }, None)
        }
    };
    if change == Change::Branch {
        sample.at = polish(curve, &sample).unwrap_or(sample.at);
    }
    let is_leading = sample.growth(0) <= sample.growth(rank) + 1e-6 * size;
    Some(Crossing { place, sample, change, is_leading, frequency })
}

/// Moore's equations, `F + μψ = 0`, `F′ᵀψ = 0` and `ψ·ψ = 1`, are regular at a branch point, where `F = 0` is not.
fn polish(curve: &mut Curve, sample: &Sample) -> Option<DVector<f64>> {
    const NUDGE: f64 = 1e-6;
    let n = sample.at.len() - 1;
    let left = null_vector(bordered(&curve.slopes(&sample.at), &[&sample.tangent]).transpose())?;
    // The unknowns are the point, then ψ, then μ.
    let mut unknowns = DVector::from_fn(2 * n + 2, |i, _| {
        if i <= n {
            sample.at[i]
        } else if i <= 2 * n {
            left[i - n - 1]
        } else {
            0.0
        }
    });
    let point = |unknowns: &DVector<f64>| DVector::from_column_slice(&unknowns.as_slice()[..=n]);
    let mut unmet = |unknowns: &DVector<f64>| {
        let at = point(unknowns);
        let left = &unknowns.as_slice()[n + 1..=2 * n];
        let residual = curve.residual(&at);
        let slopes = curve.slopes(&at);
        DVector::from_fn(2 * n + 2, |i, _| match i.checked_sub(n) {
            None => residual[i] + unknowns[2 * n + 1] * left[i],
            Some(column) if column <= n => (0..n).map(|row| slopes[(row, column)] * left[row]).sum(),
            _ => left.iter().map(|part| part * part).sum::<f64>() - 1.0,
        })
    };
    let here = unmet(&unknowns);
    let mut columns = Vec::new();
    for column in 0..unknowns.len() {
        let mut moved = unknowns.clone();
        moved[column] += NUDGE;
        columns.extend(((unmet(&moved) - &here) / NUDGE).iter());
    }
    let slopes = DMatrix::from_vec(unknowns.len(), unknowns.len(), columns);
    for _ in 0..4 {
        unknowns -= solve(slopes.clone(), &unmet(&unknowns))?;
    }
    let at = point(&unknowns).map(|coordinate| if coordinate.abs() < 1e-13 { 0.0 } else { coordinate });
    ((&at - &sample.at).norm() < 1e-4).then_some(at)
}

/// A branch point is met along each of its branches, and the tip of a pitchfork can pass for a fold.
pub(super) fn distinct(curve: &Curve, mut found: Vec<Crossing>) -> Vec<Bifurcation> {
    found.arrange_by(|crossing| f64::from(crossing.change != Change::Branch));
    let mut kept: Vec<Crossing> = Vec::new();
    for crossing in found {
        let repeats = |known: &Crossing| {
            let gap = (&known.sample.at - &crossing.sample.at).norm();
            match (known.change, crossing.change) {
                (Change::Branch, Change::Branch | Change::Fold) => gap < 1e-7,
                (a, b) => a == b && gap < 1e-9,
            }
        };
        if !kept.iter().any(repeats) {
            kept.push(crossing);
        }
    }
    let report = |Crossing { sample, change, frequency, .. }| {
        let (value, state) = curve.report(&sample.at);
        Bifurcation { change, value, state, frequency, lyapunov: None }
    };
    let mut points: Vec<Bifurcation> = kept.into_iter().map(report).collect();
    points.arrange_by(|point| point.value);
    points
}
