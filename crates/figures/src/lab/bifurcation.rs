//! Any variables and quantities at equilibrium, against a parameter, with a flow's cycles or a map's orbits.

use std::f64::consts::TAU;

use bionomic_core::continuation::{BranchPoint, Change, Diagram, Domain, diagram};
use bionomic_core::integrate::{Tolerances, tabulate};
use bionomic_core::maps::Attractor;
use bionomic_core::stability::Stability;
use bionomic_core::{Clock, Formulas, InputError, System};
use bionomic_plot::markup::literal;
use bionomic_plot::{Axis, Chart, Ink, Mark, Point, Scale};

use super::axes::nearness;
use super::curves::{self, Curve};
use super::{Lab, region};
use crate::views::cycles::Branches;
use crate::views::discrete::Orbit;
use crate::views::line::Line;
use crate::views::{bifurcation, cycles, line};
use crate::{AxisSpec, Quantities, Running, Scene, Table, finished, mapped};

const MOST_ROWS: usize = 20;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    /// The parameter's index, and its slider's range.
    pub varied: usize,
    pub scale: Scale,
    /// At least one series.
    pub plotted: Vec<usize>,
    pub axes: [AxisSpec; 2],
}

/// What lies off the branches of equilibria: a map's orbits in the first series, or a flow's cycles.
#[derive(Clone, Default)]
struct Swings {
    orbits: Line<Option<Orbit>>,
    followed: Branches,
}

/// How far the error in a state can move each quantity. Within that of zero, as the rent is under open access, it is zero.
fn blur(system: &System, state: &[f64]) -> Vec<f64> {
    let exact = system.quantities(state);
    let mut blur = vec![0.0; exact.len()];
    for index in 0..state.len() {
        let [below, above] = [-1e-9, 1e-9].map(|share| {
            let mut nudged = state.to_vec();
            nudged[index] *= 1.0 + share;
            system.quantities(&nudged)
        });
        for (quantity, sum) in blur.iter_mut().enumerate() {
            // The lesser, since the other may have crossed a threshold.
            *sum += (below[quantity] - exact[quantity]).abs().min((above[quantity] - exact[quantity]).abs());
        }
    }
    blur
}

/// Adds the named quantities to each state of a diagram, so that a series's number finds its value there.
fn add_quantities(found: &mut Diagram, system: &System, parameter: &str) -> Result<(), InputError> {
    let mut moved = system.clone();
    let on_branches = found.branches.iter_mut().flatten().map(|point| (point.value, &mut point.state));
    for (value, state) in
        on_branches.chain(found.points.iter_mut().map(|point| (point.value, &mut point.state)))
    {
        moved.set_parameter(parameter, value)?;
        // On a threshold, a quantity is its average over the switching, which only a run knows.
        let table = tabulate(&moved.starting_at(state), &[0.0], Tolerances::default())?;
        let blur = blur(&moved, state);
        state.extend(
            table
                .quantities
                .iter()
                .zip(blur)
                .map(|(values, blur)| if values[0].abs() <= blur { 0.0 } else { values[0] }),
        );
    }
    Ok(())
}

/// An empty sea that is unstable already is not changed by a further root that grows, unless a stock branches off there.
fn drop_idle_points(Diagram { points, branches, .. }: &mut Diagram, (from, to): (f64, f64)) {
    let is_empty = |state: &[f64]| state.iter().all(|&size| size == 0.0);
    points.retain(|point| {
        let is_here = |on: &&BranchPoint| ((on.value - point.value) / (to - from)).abs() < 1e-6;
        let is_idle = |branch: &Vec<BranchPoint>| {
            branch
                .iter()
                .filter(is_here)
                .all(|on| on.stability == Stability::Unstable && branch.iter().all(|on| is_empty(&on.state)))
        };
        !(is_empty(&point.state) && branches.iter().all(is_idle))
    });
}

pub fn start<'a>(lab: &'a Lab, system: System<'a>, input: Input) -> Result<Running<'a, Scene>, InputError> {
    let entry = &lab.parameters[input.varied];
    let name = &entry.name;
    let count = lab.states.len();
    let quantities = Vec::from_iter(input.plotted.iter().filter_map(|series| series.checked_sub(count)));
    if let Some(timed) = quantities.iter().find(|&&quantity| lab.model.quantity_depends_on_time(quantity)) {
        let name = &lab.series(count + timed).name;
        return Err(InputError(format!(
            "{name} involves the time t, so it has no fixed value at an equilibrium."
        )));
    }
    let along = input.axes[0].over(Axis::spanning(entry.axis_title(), input.scale));
    let scale = along.scale;
    let range = (scale.min, scale.max);
    let mut found = diagram(&system, name, Domain { range, bounds: &region::for_all_parameters(&system)? })?;
    drop_idle_points(&mut found, range);
    let scope = Domain { range, bounds: &found.bounds };
    let first = input.plotted[0];
    let swings = match lab.model.clock() {
        _ if lab.model.is_delayed() => finished(Swings::default()),
        Clock::Map => {
            let mut map = Formulas::new(&system, name)?;
            let mut moved = system.clone();
            let orbits = line::job(512, 0, move |share| {
                let found = Attractor::of(&mut map, moved.initial(), scale.value(share), 600, 120)?;
                moved.set_parameter(name, scale.value(share)).ok()?;
                Some(Orbit::of(&found, |state| {
                    if first < count { state[first] } else { moved.quantities(state)[first - count] }
                }))
            });
            mapped(orbits, |orbits| Swings { orbits, ..Swings::default() })
        }
        Clock::Flow if lab.model.is_switched() => finished(Swings::default()),
        Clock::Flow => mapped(cycles::job(&system, name, scope, &found.points)?, |followed| Swings {
            followed,
            ..Swings::default()
        }),
    };
    if !quantities.is_empty() {
        add_quantities(&mut found, &system, name)?;
    }
    Ok(mapped(swings, move |swings| draw(lab, &input, &along, &found, &swings)))
}

/// The points of a series that its axis should hold. A branch that runs to infinity would flatten all the rest.
fn worth_holding(found: &Diagram, series: usize, swings: impl Iterator<Item = Point>) -> Curve {
    let judged = if series < found.usual.len() { series..series + 1 } else { 0..found.usual.len() };
    let is_usual =
        |state: &[f64]| judged.clone().all(|i| (found.usual[i].0..=found.usual[i].1).contains(&state[i]));
    let usual = || {
        found
            .branches
            .iter()
            .flatten()
            .filter(|point| is_usual(&point.state) && point.state[series].is_finite())
    };
    let reach = found.usual.get(series).map_or(f64::MAX, |&(low, high)| 100.0 * high.max(-low));
    let stable = usual()
        .filter(|point| point.stability == Stability::Stable)
        .map(|point| [point.value, point.state[series]]);
    let mut points = Vec::from_iter(stable.chain(swings.filter(|point| point[1].abs() <= reach)));
    let is_near = nearness(&Vec::from_iter(points.iter().map(|point| point[1])));
    points.extend(usual().map(|point| [point.value, point.state[series]]).filter(|point| is_near(&point[1])));
    // A stable branch that only just leaves the usual range, as an unfished stock does, is shown whole.
    let size = curves::size(points.iter().map(|point| point[1]));
    let stable = found.branches.iter().flatten().filter(|point| point.stability == Stability::Stable);
    let stable = Vec::from_iter(stable.map(|point| [point.value, point.state[series]]));
    if stable.iter().all(|point| point[1].abs() <= 8.0 * size) {
        points.extend(stable);
    }
    Curve { series, points }
}

fn draw(
    lab: &Lab,
    input: &Input,
    along: &Axis,
    found: &Diagram,
    Swings { orbits, followed }: &Swings,
) -> Scene {
    let first = input.plotted[0];
    let is_alone = input.plotted.len() == 1;
    let dots = Vec::from_iter(crate::views::discrete::orbit_dots(orbits, along.scale));
    let cycles_of = |series: usize| if series < lab.states.len() { &followed[..] } else { &[] };
    let held = Vec::from_iter(input.plotted.iter().map(|&series| {
        let ranges = cycles_of(series)
            .iter()
            .flatten()
            .flat_map(|record| record.ranges[series].map(|end| [record.value, end]));
        worth_holding(found, series, ranges.chain(dots.iter().copied().filter(|_| series == first)))
    }));
    let inks = curves::inks(lab, &input.plotted);
    let marks = |&place: &usize| {
        let series = input.plotted[place];
        let ink = inks[place];
        let mut marks = Vec::from_iter(
            (series == first && !dots.is_empty())
                .then(|| Mark::dots(dots.clone(), ink).series("long-run values")),
        );
        marks.extend(cycles::envelopes(cycles_of(series), series, ink));
        marks.extend(bifurcation::branches(found, series, if is_alone { Ink::Text } else { ink }, |_, _| ""));
        if !is_alone {
            Mark::name_together(&mut marks, &lab.series(series).title);
        }
        marks.extend(
            bifurcation::points(found, series)
                .map(|point| if series == first { point } else { point.label("").ornament() }),
        );
        marks
    };
    let chart = |group: Vec<usize>| {
        let label = match group[..] {
            [only] => lab.series(input.plotted[only]).axis_title(),
            _ => curves::shared_unit(lab, group.iter().map(|&place| input.plotted[place])).into(),
        };
        let heights = group.iter().flat_map(|&place| &held[place].points).map(|point| point[1]);
        Chart::new(along.clone(), input.axes[1].holding(&label, heights)).with(group.iter().flat_map(marks))
    };
    let sizes =
        Vec::from_iter(held.iter().map(|curve| curves::size(curve.points.iter().map(|point| point[1]))));
    let charts = Vec::from_iter(curves::groups(&sizes, input.axes[1]).into_iter().map(chart));

    let symbol = &lab.series(first).symbol;
    let mut key = String::from("Solid curves are stable, and dashed ones unstable.");
    if lab.model.is_delayed() {
        key += " The swings of a model with a delay are not drawn.";
    } else if lab.model.clock() == Clock::Map {
        key += &format!(" Where a run does not settle, dots show the values that {symbol} visits.");
    }
    if followed.iter().any(|branch| branch.len() > 1)
        && input.plotted.iter().any(|&series| cycles_of(series).is_empty())
    {
        key += " The model also cycles, and that is drawn only for its variables.";
    }
    key += &curves::unseen(lab, &held, &charts);
    let scene = described(found, &lab.parameters[input.varied].symbol, (first, symbol), &key);
    charts.into_iter().fold(scene, Scene::picture)
}

fn described(found: &Diagram, parameter: &str, (watched, symbol): (usize, &str), key: &str) -> Scene {
    let mut quantities = Quantities::default();
    let mut table = Table::new("Bifurcations", &["bifurcation", parameter, symbol, "period born"]);
    for (index, point) in found.points.iter().take(MOST_ROWS).enumerate() {
        let [value, state, period] =
            ["value", "state", "period"].map(|part| format!("point{}_{part}", index + 1));
        quantities = quantities.with(&value, point.value).with(&state, point.state[watched]).with(
            &period,
            if point.change == Change::Flip {
                Some(2.0)
            } else {
                point.frequency.map(|frequency| TAU / frequency)
            },
        );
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
    let scene = Scene::new(quantities, format!("{count} {key} {}", literal(&found.doubts.join(" "))));
    if found.points.is_empty() { scene } else { scene.table(table) }
}
