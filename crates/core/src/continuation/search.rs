//! Finds the branches in a region of any size, and a box in which to follow them.

use super::{Diagram, Domain, Seed, check, of_system, sliding};
use crate::equilibria::hunter::is_within;
use crate::equilibria::{self, Doubt, cut, hunt, least_reach, sizes, widen};
use crate::stability::EquilibriumKind;
use crate::{InputError, System, linspace};

/// Shares of the range. None is the very middle, where a textbook puts its bifurcation.
const INSIDE: [f64; 5] = [0.4871, 0.13, 0.29, 0.71, 0.87];
/// A branch that leaves the box widens it this much, and one that leaves it again and again runs to infinity.
const WIDENING: f64 = 1e3;
const MOST_WIDENINGS: usize = 2;

/// Searches the domain for branches, and follows them all.
///
/// ```
/// use bionomic_core::Model;
/// use bionomic_core::continuation::{Change, Domain, diagram};
///
/// // The stock collapses once the quota passes its greatest growth, 1/4.
/// let model = Model::parse_strict("x' = x (1 - x) - h; par h = 0.1")?;
/// let found = diagram(&model.system(), "h", Domain { range: (0.0, 0.5), bounds: &[(0.0, 2.0)] })?;
/// assert_eq!(found.points[0].change, Change::Fold);
/// assert!((found.points[0].value - 0.25).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn diagram(system: &System, parameter: &str, domain: Domain) -> Result<Diagram, InputError> {
    let (from, to) = check(system, domain)?;
    let n = system.dimension();
    let inside = INSIDE.map(|share| from + share * (to - from));
    let mut moved = system.clone();
    for value in [from, to, inside[0]].into_iter().filter(|_| system.model.is_delayed()) {
        moved.set_parameter(parameter, value)?;
        moved.lags().map_err(|fault| InputError(format!("At {parameter} = {value}: {fault}")))?;
    }
    moved.set_parameter(parameter, inside[0])?;
    let mut reach = least_reach(domain.bounds, &sizes::natural(&moved));
    let mut seeds: Vec<Seed> = Vec::new();
    let mut doubts = Vec::new();
    let mut are_endless = false;
    for (index, value) in inside.into_iter().chain([from, to]).enumerate() {
        moved.set_parameter(parameter, value)?;
        // A proof takes microseconds in a plane, and tens of milliseconds beyond it.
        let states = if index == 0 || n <= 2 && index >= INSIDE.len() {
            let search = equilibria::search(&moved, domain.bounds)?;
            if index == 0 {
                doubts = lasting(&search);
                are_endless = search.doubts.contains(&Doubt::Beyond);
            }
            search
                .points
                .iter()
                .filter(|_| index == 0 && !are_endless)
                .for_each(|point| widen(&mut reach, &point.state));
            let is_regular = |kind: EquilibriumKind| {
                !matches!(
                    kind,
                    EquilibriumKind::Degenerate | EquilibriumKind::NotIsolated | EquilibriumKind::Sliding
                )
            };
            search
                .points
                .into_iter()
                .filter(|point| is_regular(point.kind))
                .map(|point| point.state)
                .collect()
        } else {
            hunt(&moved, domain.bounds, &sizes::natural(&moved), None)
        };
        for state in states {
            // At an end of the range, a division by nearly nothing can put an equilibrium anywhere.
            if index == 0 || index < INSIDE.len() && !are_endless {
                widen(&mut reach, &state);
            }
            seeds.push((value, state));
        }
    }
    let usual = cut(domain.bounds, &reach);
    let mut reach = Vec::from_iter(reach.iter().map(|reach| 3.0 * reach));
    let mut widenings = if are_endless { MOST_WIDENINGS } else { 0 };
    loop {
        let bounds = cut(domain.bounds, &reach);
        let (near, far): (Vec<Seed>, Vec<Seed>) =
            seeds.iter().cloned().partition(|seed| is_within(&seed.1, &bounds));
        let mut diagram = of_system(system, parameter, Domain { bounds: &bounds, ..domain }, &near, true)?;
        let ends = diagram.branches.iter().flat_map(|branch| [&branch[0], &branch[branch.len() - 1]]);
        let outermost = Vec::from_iter(ends.map(|end| (end.value, end.state.clone())).chain(far));
        let mut has_left = false;
        for (i, reach) in reach.iter_mut().enumerate() {
            let leaves = |seed: &&Seed| {
                bounds[i].0 > domain.bounds[i].0 && seed.1[i] < 0.999 * bounds[i].0
                    || bounds[i].1 < domain.bounds[i].1 && seed.1[i] > 0.999 * bounds[i].1
            };
            if let Some(exit) = outermost.iter().find(leaves) {
                seeds.push(exit.clone());
                *reach *= WIDENING;
                has_left = true;
            }
        }
        if !has_left || widenings == MOST_WIDENINGS {
            diagram.doubts.extend(doubts);
            if system.model.has_thresholds() && !system.model.is_delayed() {
                let values = [&inside[..], &linspace(from, to, 24)].concat();
                diagram.branches.extend(sliding::branches(
                    system,
                    parameter,
                    Domain { bounds: &bounds, ..domain },
                    &values,
                )?);
                diagram.doubts.push("Changes of stability on a threshold are not listed.".into());
            }
            return Ok(Diagram { usual, ..diagram });
        }
        widenings += 1;
    }
}

/// What a search at one value says of the whole diagram.
fn lasting(search: &equilibria::Census) -> Vec<String> {
    let lasts = |doubt: &&Doubt| matches!(doubt, Doubt::NotIsolated | Doubt::Switched | Doubt::Beyond);
    search.doubts.iter().filter(lasts).map(ToString::to_string).collect()
}
