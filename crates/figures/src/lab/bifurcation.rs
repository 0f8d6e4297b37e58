//! The branches of equilibria, with a flow's cycles or a map's orbits.

use bionomic_core::continuation::{Diagram, Domain, diagram};
use bionomic_core::maps::Attractor;
use bionomic_core::stability::Stability;
use bionomic_core::{Clock, Formulas, InputError, System};
use bionomic_plot::markup::literal;
use bionomic_plot::{Axis, Chart, Ink, Mark, Scale};

use super::{Lab, fitted, nearness, region};
use crate::views::cycles::Branches;
use crate::views::discrete::{Orbit, Orbits};
use crate::views::{bifurcation, cycles, discrete, line};
use crate::{Quantities, Running, Scene, Table, finished, mapped};

const MOST_ROWS: usize = 20;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    /// The parameter's index, and its range.
    pub varied: usize,
    pub scale: Scale,
    pub watched: usize,
}

/// What lies off the branches of equilibria: a map's orbits, or a flow's cycles.
#[derive(Clone, Default)]
struct Swings {
    orbits: Orbits,
    followed: Branches,
}

pub fn start<'a>(
    lab: &'a Lab,
    system: System<'a>,
    Input { varied, scale, watched }: Input,
) -> Result<Running<'a, Scene>, InputError> {
    let entry = &lab.parameters[varied];
    let name = &lab.model.parameters()[varied].name;
    let trace = lab.trace(watched);
    let along = Axis::spanning(entry.axis_title(), scale);
    let is_map = lab.model.clock() == Clock::Map;
    let range = (scale.min, scale.max);
    let found = diagram(&system, name, Domain { range, bounds: &region::for_all_parameters(&system)? })?;
    let scope = Domain { range, bounds: &found.bounds };
    let swings = match is_map {
        true => {
            let mut map = Formulas::new(&system, name)?;
            let orbits = line::job(512, 0, move |share| {
                let found = Attractor::of(&mut map, system.initial(), scale.value(share), 600, 120)?;
                Some(Orbit::of(&found, |state| state[watched]))
            });
            mapped(orbits, |orbits| Swings { orbits, ..Swings::default() })
        }
        false if lab.model.is_switched() => finished(Swings::default()),
        false => mapped(cycles::job(&system, name, scope, &found.points)?, |followed| Swings {
            followed,
            ..Swings::default()
        }),
    };
    Ok(mapped(swings, move |Swings { orbits, followed }| {
        let dots = Vec::from_iter(discrete::orbit_dots(&orbits, scale));
        let branches = found.branches.iter().flatten().map(|point| point.state[watched]);
        let swings = followed
            .iter()
            .flatten()
            .flat_map(|record| record.ranges[watched])
            .chain(dots.iter().map(|dot| dot[1]));
        // A branch that runs to infinity would flatten all the rest.
        let (low, high) = found.usual[watched];
        let within = swings.filter(|value| value.abs() <= 100.0 * high.max(-low));
        let stable = found
            .branches
            .iter()
            .flatten()
            .filter(|point| point.stability == Stability::Stable)
            .map(|point| point.state[watched])
            .filter(|value| (low..=high).contains(value));
        let attracting: Vec<f64> = stable.chain(within).collect();
        let near = branches.filter(|value| (low..=high).contains(value)).filter(nearness(&attracting));
        let chart = Chart::new(
            along.clone(),
            fitted(&lab.states[watched].axis_title(), near.chain(attracting.iter().copied())),
        )
        .with(is_map.then(|| Mark::dots(dots, trace.ink).series("long-run values")))
        .with(cycles::envelopes(&followed, watched, trace.ink))
        .with(bifurcation::branches(&found, watched, Ink::Text, |_, _| ""))
        .with(bifurcation::points(&found, watched));
        described(&found, &entry.symbol, (watched, trace.symbol()), is_map).picture(chart)
    }))
}

fn described(found: &Diagram, parameter: &str, (watched, symbol): (usize, &str), is_map: bool) -> Scene {
    let (mut quantities, mut table) = (
        Quantities::default(),
        Table::new("Bifurcations", &["bifurcation", parameter, symbol, "period born"]),
    );
    for (index, point) in found.points.iter().take(MOST_ROWS).enumerate() {
        let [value, state, period] =
            ["value", "state", "period"].map(|part| format!("point{}_{part}", index + 1));
        quantities = quantities
            .with(&value, point.value)
            .with(&state, point.state[watched])
            .with(&period, point.frequency.map(|frequency| std::f64::consts::TAU / frequency));
        let kind = [bifurcation::words(point.change)]
            .into_iter()
            .chain(point.criticality())
            .collect::<Vec<_>>()
            .join(", ");
        table = table.row(&[
            &kind,
            &format!("{{{value}:7}}"),
            &format!("{{{state}:4}}"),
            &format!("{{{period}:4}}"),
        ]);
    }
    let count = match (found.branches.len(), found.points.len()) {
        (0, _) => "No branch of equilibria was found in this range.".into(),
        (_, 0) => "No change of stability was found in this range.".into(),
        (_, 1) => "There is one bifurcation in this range.".into(),
        (_, count) => format!("There are {count} bifurcations in this range."),
    };
    let key = if is_map {
        "Solid curves are stable, and dashed ones unstable. The dots are where the start ends up."
    } else {
        "Solid curves are stable, and dashed ones unstable."
    };
    let scene = Scene::new(quantities, format!("{count} {key} {}", literal(&found.doubts.join(" "))));
    if found.points.is_empty() { scene } else { scene.table(table) }
}
