//! What a reader should know before trusting a fit.

use nalgebra::{DMatrix, DVector};

use super::descent::{Aim, Care, Point, TIGHTENING, descend};
use super::likelihood::{Errors, Pattern};
use super::objective::Objective;
use super::search::Search;
use super::{Assessment, THRESHOLD};
use crate::Clock;
use crate::data::{Column, fault_at};
use crate::linear::solve;

/// A standard error, in coordinates, past which a 95% interval spans more than a factor of seven.
const LOOSE: f64 = 0.5;

fn brief(value: f64) -> String {
    let rounded = bionomic_decimal::read_decimal(&format!("{value:.2e}")).unwrap_or(value);
    if rounded != 0.0 && !(1e-4..1e9).contains(&rounded.abs()) {
        format!("{rounded:e}")
    } else {
        rounded.to_string()
    }
}

fn listed(names: &[&str]) -> String {
    match names {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}

pub(super) fn about(
    objective: &Objective,
    search: &Search,
    best: &Point,
    assessment: &Assessment,
) -> Vec<String> {
    let mut doubts = Vec::new();
    if !best.has_converged {
        doubts.push("The search did not settle, so a better fit may lie nearby.".into());
    }
    for (unknown, &coordinate) in objective.unknowns.iter().zip(&best.place) {
        doubts.extend(unknown.bound_at(coordinate).map(|bound| {
            format!("The estimate of {} is on a bound of its range, {}, so the range and not the data decided it.", unknown.name, brief(bound))
        }));
        if unknown.range.is_none() && unknown.value(coordinate) * unknown.guess < 0.0 {
            doubts.push(format!("The estimate of {} has the other sign from its first guess. To forbid that, give it a range.", unknown.name));
        }
    }
    doubts.extend(looseness(objective, search.in_pieces.as_ref().unwrap_or(best)).unwrap_or_default());
    for (column, residuals) in objective.course.record.observed.iter().zip(&assessment.residuals) {
        let pattern =
            Pattern::of(residuals).filter(|pattern| pattern.has_runs && !objective.is_exact(best.sigma));
        doubts.extend(pattern.map(|pattern| format!(
            "The residuals of {} come in runs, with a correlation of {:.2} from one to the next. The model misses something, and its intervals are too narrow.",
            column.name, pattern.correlation
        )));
    }
    if search.in_pieces.is_some() {
        doubts.push("The fitted run is unstable, so it needs every digit of the estimates. Process error may suit these data better.".into());
    } else if search.tried > 1 && search.agreeing(objective) == 1 {
        doubts.push(format!(
            "Only one of {} starts led to this fit, so there may be a better one.",
            search.tried
        ));
    }
    doubts.extend(rival(objective, search, best));
    doubts.extend(spacing(objective));
    doubts.extend(negative_inputs(objective));
    doubts.extend(unlike_sizes(objective));
    doubts
}

/// Another settled fit that the data cannot reject, across a ridge from the best.
fn rival(objective: &Objective, search: &Search, best: &Point) -> Option<String> {
    let is_apart = |other: &&Point| {
        let halfway = Vec::from_iter(best.place.iter().zip(&other.place).map(|(a, b)| 0.5 * (a + b)));
        let furthest = widest_gap(best, other);
        let held = [furthest];
        let between = descend(objective, &halfway, &Aim { held: &held, ..Aim::new(Care::Rough) });
        between.is_some_and(|between| between.nll > best.nll + THRESHOLD)
    };
    let close = search.found.iter().filter(|other| other.has_converged && other.nll < best.nll + THRESHOLD);
    let distant = close.filter(|other| best.place.iter().zip(&other.place).any(|(a, b)| (a - b).abs() > 0.1));
    let other = distant.take(3).find(is_apart)?;
    let index = widest_gap(best, other);
    let unknown = &objective.unknowns[index];
    Some(format!(
        "A separate fit, with {} = {}, is almost as good. The intervals speak only of this one.",
        unknown.name,
        brief(unknown.value(other.place[index]))
    ))
}

fn widest_gap(one: &Point, other: &Point) -> usize {
    let gap = |index: &usize| (one.place[*index] - other.place[*index]).abs();
    (0..one.place.len()).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0)
}

/// From the curvature at the best fit: the unknowns that the data leave loose, in groups that make up for each other.
fn looseness(objective: &Objective, point: &Point) -> Option<Vec<String>> {
    let slopes =
        objective.jacobian(&point.place, &Aim { tightness: TIGHTENING[1], ..Aim::new(Care::Fine) })?;
    let is_free = |&index: &usize| {
        objective.unknowns.get(index).is_none_or(|own| own.bound_at(point.place[index]).is_none())
    };
    let free = Vec::from_iter((0..point.place.len()).filter(is_free));
    let mut curvature = DMatrix::from_fn(free.len(), free.len(), |i, j| {
        slopes.column(free[i]).iter().zip(slopes.column(free[j]).iter()).map(|(a, b)| a * b).sum::<f64>()
    });
    // Even data with no noise say no more than the slopes' own error allows.
    let sigma = point.sigma.max(1e-4 * objective.size * (objective.count as f64).sqrt());
    (0..free.len()).for_each(|i| curvature[(i, i)] += 1e-4 * sigma * sigma);
    let unknowns = free.iter().take_while(|&&index| index < objective.unknowns.len()).count();
    let column = |i: usize| solve(curvature.clone(), &DVector::from_fn(free.len(), |j, _| f64::from(i == j)));
    let covariance: Vec<DVector<f64>> = (0..unknowns).map(column).collect::<Option<_>>()?;
    let mut loose = Vec::from_iter((0..unknowns).filter(|&i| sigma * covariance[i][i].sqrt() > LOOSE));
    let mut doubts = Vec::new();
    while let Some(&first) = loose.first() {
        let is_tied = |&j: &usize| {
            let correlation = covariance[first][j] / (covariance[first][first] * covariance[j][j]).sqrt();
            correlation.abs() > if loose.contains(&j) { 0.3 } else { 0.95 }
        };
        let group = Vec::from_iter((0..unknowns).filter(is_tied));
        loose.retain(|index| *index != first && !group.contains(index));
        let names = listed(&Vec::from_iter(group.iter().map(|&i| objective.unknowns[free[i]].name.as_str())));
        doubts.push(match group.len() {
            1 => format!("The data say little about {names}."),
            _ => format!(
                "The data cannot tell {names} apart: a large change in one is made up for by the rest."
            ),
        });
    }
    Some(doubts)
}

fn spacing(objective: &Objective) -> Option<String> {
    let record = &objective.course.record;
    let steps = || record.times.windows(2).map(|pair| pair[1] - pair[0]);
    let is_map = objective.course.model.clock() == Clock::Map;
    let least = if is_map { 1.0 } else { steps().fold(f64::INFINITY, f64::min) };
    let before = record.times[steps().position(|step| step > 1.2 * least)?];
    match record.inputs.first() {
        Some(input) if is_map => Some(format!(
            "The table has no row for {}, so {} keeps its value from {before}.",
            before + 1.0,
            input.name
        )),
        _ if objective.errors == Errors::Process && !is_map => {
            Some("The rows are not evenly spaced, yet process error gives every step the same sigma.".into())
        }
        Some(input) if 2 * steps().filter(|&step| step <= 1.2 * least).count() > record.times.len() => {
            Some(format!("The rows have a gap after {before}, through which {} keeps its value.", input.name))
        }
        _ => None,
    }
}

/// Many tables mark a gap with −999 or the like.
fn negative_inputs(objective: &Objective) -> Option<String> {
    let record = &objective.course.record;
    record.inputs.iter().find_map(|input| {
        let negatives = Vec::from_iter((0..input.values.len()).filter(|&row| input.values[row] < 0.0));
        let &row = negatives.first().filter(|_| 5 * negatives.len() <= input.values.len())?;
        let message = format!(
            "{} is negative, unlike the rest. If it stands for a gap, the fit is wrong.",
            input.values[row]
        );
        Some(fault_at(record.rows[row], &input.heading, &message).0)
    })
}

fn unlike_sizes(objective: &Objective) -> Option<String> {
    let size = |column: &&Column| column.values.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
    let observed = || objective.course.record.observed.iter();
    let large = observed().max_by(|a, b| size(a).total_cmp(&size(b)))?;
    let small = observed().find(|column| 20.0 * size(column) < size(&large))?;
    (objective.errors == Errors::Normal).then(|| {
        format!(
            "Normal errors have one sigma, and {} is far smaller than {}, so it counts for almost nothing. Use lognormal errors, or like units.",
            small.name, large.name
        )
    })
}
