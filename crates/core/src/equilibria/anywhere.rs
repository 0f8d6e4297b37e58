//! The search over a region of any size. It finds a box that holds the equilibria, proves that the rest
//! holds none, and searches the box.

use super::beyond::obstacle;
use super::fate::{self, Fate};
use super::hunter::{Hunter, State, guesses, is_within};
use super::thresholds::Thresholds;
use super::{Census, Doubt, Equilibrium, MOST_STATES_TO_PROVE, find_with, in_order, leftovers, sizes};
use crate::integrate::{is_sliding, never_negative};
use crate::stability::{EquilibriumKind, Stability};
use crate::{InputError, System};

/// Stands for no limit at all.
pub const LARGEST: f64 = 1e100;
/// The box reaches this far past each equilibrium. It is not round, so that no root lies where the box is cut.
const MARGIN: f64 = 2.731;
/// A search that has cleared this multiple of the box is complete for the part that it has cleared.
const FAR: f64 = 100.0;
const MOST_WIDENINGS: usize = 5;

/// Every positive size of each variable, and every negative one of those that start below zero.
pub fn positive_sizes(system: &System) -> Vec<(f64, f64)> {
    system.initial.iter().map(|&start| (if start < 0.0 { -LARGEST } else { 0.0 }, LARGEST)).collect()
}

/// The same, with the negative sizes of any variable that the equations could take below zero.
pub fn possible_sizes(system: &System) -> Vec<(f64, f64)> {
    let is_kept = never_negative(system, 0.0, 1.0);
    let mut region = positive_sizes(system);
    for (state, range) in region.iter_mut().enumerate() {
        if !(is_kept[state] || system.model.is_population(state)) {
            range.0 = -LARGEST;
        }
    }
    region
}

/// Every equilibrium in `region`, which may be vast, and every point of rest on a threshold.
pub fn search(system: &System, region: &[(f64, f64)]) -> Result<Census, InputError> {
    system.require_autonomous()?;
    system.check_box(region)?;
    if system.model.is_delayed() {
        system.lags()?;
    }
    let sizes = sizes::natural(system);
    let has_thresholds = system.model.has_thresholds();
    let fate = if has_thresholds || sizes.len() > MOST_STATES_TO_PROVE {
        fate::of(system, &sizes)
    } else {
        Fate::Unknown
    };
    let mut found = roots(system, region, &sizes, hunt(system, region, &sizes, fate.centre()));
    if has_thresholds {
        let mut rests = Thresholds::of(system, &sizes).rest_points(&system.parameters, &sizes, region);
        let is_same = |a: &[f64], b: &[f64]| {
            (0..a.len()).all(|i| (a[i] - b[i]).abs() <= 1e-5 * b[i].abs() + 1e-8 * sizes[i])
        };
        if let Fate::Rests(state) = fate
            && is_within(&state, region)
            && is_sliding(system, &state)
            && !rests.iter().any(|rest| is_same(&state, &rest.state))
        {
            rests.push(Equilibrium {
                state,
                eigenvalues: Vec::new(),
                stability: Stability::Stable,
                kind: EquilibriumKind::Sliding,
            });
        }
        // A switch that acts late cannot hold the state on its threshold.
        for rest in rests.iter_mut().filter(|_| system.model.is_delayed()) {
            (rest.stability, rest.kind) = (Stability::Undecided, EquilibriumKind::NonSmooth);
            rest.eigenvalues.clear();
        }
        found.points.retain(|point| !rests.iter().any(|rest| is_same(&point.state, &rest.state)));
        found.points.extend(rests);
        in_order(&mut found.points);
    }
    Ok(found)
}

/// The equilibria in `region` that Newton's method finds.
pub(crate) fn hunt(
    system: &System,
    region: &[(f64, f64)],
    sizes: &[f64],
    hint: Option<&State>,
) -> Vec<State> {
    let mut starts = guesses(sizes, region, if sizes.len() > 12 { 12 } else { 48 });
    starts.extend(hint.cloned());
    let mut found = Hunter::unbounded(system, sizes).roots(starts, true);
    found.retain(|state| is_within(state, region));
    found
}

/// The part of `region` within `reach` of zero. A range that is not much wider is kept whole.
pub(crate) fn cut(region: &[(f64, f64)], reach: &[f64]) -> Vec<(f64, f64)> {
    let end = |end: f64, reach: f64| if end.abs() < 30.0 * reach { end } else { reach.copysign(end) };
    region.iter().zip(reach).map(|(&(low, high), &reach)| (end(low, reach), end(high, reach))).collect()
}

/// Makes `reach` hold `state`, with room to spare.
pub(crate) fn widen(reach: &mut [f64], state: &[f64]) {
    reach.iter_mut().zip(state).for_each(|(reach, value)| *reach = reach.max(MARGIN * value.abs()));
}

/// Holds the natural sizes, and the nearest part of `region`.
pub(crate) fn least_reach(region: &[(f64, f64)], sizes: &[f64]) -> Vec<f64> {
    region.iter().zip(sizes).map(|(&(low, high), size)| MARGIN * size.max(low).max(-high)).collect()
}

fn roots(system: &System, region: &[(f64, f64)], sizes: &[f64], mut seeds: Vec<State>) -> Census {
    /// A hunt that finds more than this has probably met a periodic equation.
    const FEW: usize = 12;
    let can_prove = sizes.len() <= MOST_STATES_TO_PROVE;
    let mut reach = least_reach(region, sizes);
    if seeds.len() <= FEW || !can_prove {
        seeds.iter().for_each(|seed| widen(&mut reach, seed));
    }
    let mut cleared = if can_prove { 1.0 } else { f64::INFINITY };
    for _ in (0..MOST_WIDENINGS).take_while(|_| can_prove) {
        let outside = if cut(region, &reach) == region { None } else { obstacle(system, region, &reach) };
        cleared = outside.as_ref().map_or(f64::INFINITY, |outside| outside.distance);
        let Some(place) = outside.and_then(|outside| outside.place) else { break };
        // Far out, rates that only tend to zero look like roots.
        match Hunter::unbounded(system, sizes)
            .converge(place.clone(), &[])
            .filter(|root| is_within(root, region))
        {
            Some(root) if (0..root.len()).any(|i| root[i].abs() > reach[i]) => seeds.push(root),
            _ if cleared >= FAR => break,
            _ => {}
        }
        widen(&mut reach, &place);
        cleared = 1.0;
    }
    let inner = cut(region, &reach);
    let outer = Vec::from_iter(
        region
            .iter()
            .zip(&reach)
            .map(|(&(low, high), reach)| (low.max(-reach * cleared), high.min(reach * cleared))),
    );
    let is_proved = inner == region || cleared >= FAR && seeds.iter().all(|seed| is_within(seed, &outer));
    if seeds.len() > FEW {
        seeds.retain(|seed| is_within(seed, &inner));
    }
    let known = seeds.iter().filter_map(|seed| leftovers::from_seed(system, seed, &reach)).collect();
    let mut found = find_with(system, &inner, known);
    found.bounds = if is_proved && inner != region { outer } else { region.to_vec() };
    if !is_proved && !found.doubts.contains(&Doubt::NotIsolated) {
        found.doubts.push(Doubt::Beyond);
    }
    found
}
