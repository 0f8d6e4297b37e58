//! Time series, state space, and the equilibria with their verdicts.

use bionomic_core::integrate::Solution;
use bionomic_core::maps::cobweb;
use bionomic_core::{Clock, InputError, System, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Picture, Portrait, Scale};

use super::axes::{fitted, nearness};
use super::curves::{self, Run};
use super::{Lab, region, verdict};
use crate::Scene;
use crate::views::equilibria::{NamedPoint, marker, table};
use crate::views::{Trace, phase, series};

/// More would not fit a table.
pub const MOST_COLUMNS: usize = 5;
const MOST_ROWS: usize = 20;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub curves: curves::Input,
    /// The variables across, into and up the portrait, if there are more than two.
    pub portrait: [usize; 3],
    /// The axes of each pinned phase plane. This one's arrows must cover them too.
    pub pinned: Vec<[Scale; 2]>,
}

pub fn scene(lab: &Lab, system: &System, input: &Input) -> Result<Scene, InputError> {
    let timed = Run::of(lab, system, &input.curves, None)?;
    let run = &timed.solution;
    let n = lab.states.len();
    let traces = Vec::from_iter((0..n).map(|state| lab.trace(state)));
    let search = if lab.model.depends_on_time() { None } else { Some(region::search(system, run)?) };
    let found = search.iter().flat_map(|search| &search.points).take(MOST_ROWS).enumerate();
    let points: Vec<NamedPoint> = found
        .map(|(index, point)| NamedPoint {
            is_signed: true,
            ..NamedPoint::new(&format!("P{}", index + 1), &format!("$P_{}$", index + 1), point.clone())
        })
        .collect();

    let curves = timed.curves(&run.times);
    let charts = curves::charts(lab, &timed.time, input.curves.axes[1], &curves);
    let (mut quantities, mut sentence) = timed.ending(lab, &input.curves);
    sentence += &curves::unseen(lab, &curves, &charts);
    let mut scene = charts
        .into_iter()
        .fold(Scene::default(), Scene::picture)
        .picture(state_space(lab, system, input, run, &points));
    let Some(search) = search else {
        sentence += " The equations involve the time, so they have no fixed equilibria.";
        return Ok(Scene { quantities, sentence, ..scene });
    };

    for named in &points {
        for (entry, &amount) in lab.states.iter().zip(&named.point.state) {
            quantities.set(&format!("{}_{}", named.key, entry.name), amount);
        }
    }
    scene.verdict = Some(verdict::of(lab, system, run, &search, &points, &mut quantities));
    let brief = |named: &NamedPoint| {
        let mut brief = named.clone();
        brief.point.state.truncate(MOST_COLUMNS);
        brief.point.eigenvalues.truncate(MOST_COLUMNS);
        brief
    };
    scene.table = (!points.is_empty()).then(|| {
        table(&Vec::from_iter(points.iter().map(brief)), &traces[..n.min(MOST_COLUMNS)], &mut quantities)
    });
    Ok(Scene { quantities, sentence, ..scene })
}

fn state_space(lab: &Lab, system: &System, input: &Input, run: &Solution, points: &[NamedPoint]) -> Picture {
    let states = input.portrait;
    let is_map = lab.model.clock() == Clock::Map;
    let is_steady = !lab.model.depends_on_time() && !lab.model.is_delayed();
    let tests = Vec::from_iter(run.states.iter().map(|values| nearness(values)));
    let fits = |named: &&NamedPoint| {
        tests.len() == 1 || tests.iter().zip(&named.point.state).all(|(is_near, value)| is_near(value))
    };
    let points = &Vec::from_iter(points.iter().filter(fits).cloned())[..];
    let axis = |state: usize| {
        // A run that blows up would squeeze everything else into a corner.
        let reach = if run.stop.is_some() { 10.0 * run.states[state][0].abs().max(1.0) } else { f64::MAX };
        let values = run.states[state]
            .iter()
            .copied()
            .filter(|value| value.abs() <= reach)
            .chain(points.iter().map(|named| named.point.state[state]));
        fitted(&lab.states[state].axis_title(), values.flat_map(|value| [value, 1.1 * value]))
    };
    let start = |state: usize| lab.states[state].control.as_str();
    match lab.states.len() {
        1 if lab.model.is_delayed() => {
            // The present value does not fix the rate, so there is no phase line: the run is drawn against its own change.
            let changes = run.times.windows(2).zip(run.states[0].windows(2));
            let path = Vec::from_iter(changes.map(|(t, x)| [x[0], (x[1] - x[0]) / (t[1] - t[0])]));
            let title = format!("the {} of {}", if is_map { "change" } else { "rate" }, lab.states[0].symbol);
            let up = fitted(&title, path.iter().map(|point| point[1]).chain([0.0]));
            let rests = points.iter().map(|named| {
                Mark::point([named.point.state[0], 0.0], marker(named.point.stability), Ink::Text)
                    .label(&named.label)
            });
            Chart::plane(axis(0), up)
                .with([Mark::curve(path, Ink::Text).thin().directed().name("path")])
                .with(rests)
                .into()
        }
        1 => line(lab.trace(0), system, axis(0), run, points).sets(start(0)).into(),
        2 => {
            let with_room = |state: usize| {
                let own = axis(state);
                Axis {
                    scale: input.pinned.iter().fold(own.scale, |scale, plane| scale.joined(plane[state])),
                    ..own
                }
            };
            let axes @ [x, y] = &[0, 1].map(with_room);
            let names = [0, 1].map(start);
            let chart = if is_map || !is_steady {
                Chart::plane(x.clone(), y.clone()).sets_both(names)
            } else {
                phase::plane(system, &[lab.trace(0), lab.trace(1)], axes.clone(), names)
            };
            let [trail, from] = phase::path(run, [0, 1], Ink::Text);
            let trail = if is_map {
                Mark::beads(
                    Vec::from_iter(series::points(&run.states[0], &run.states[1])).into_iter(),
                    Ink::Text,
                )
            } else {
                trail
            };
            chart.with([trail.name("path"), from]).with(phase::equilibrium_marks(points)).into()
        }
        _ => {
            let path = (0..run.times.len()).map(|index| states.map(|state| run.states[state][index]));
            let first = states.map(|state| run.states[state][0]);
            let mut marks = vec![
                if is_map {
                    Mark::beads(path, Ink::Text)
                } else {
                    Mark::curve(path, Ink::Text).thin().directed()
                }
                .name("path"),
                Mark::point(first, Marker::Diamond, Ink::Text).label("start"),
            ];
            marks.extend(points.iter().map(|named| {
                Mark::point(
                    states.map(|state| named.point.state[state]),
                    marker(named.point.stability),
                    Ink::Text,
                )
                .label(&named.label)
            }));
            let start = [0, 1, 2].map(|i| (start(states[i]).into(), first[i]));
            Portrait {
                axes: states.map(axis),
                inks: states.map(|state| lab.trace(state).ink),
                marks,
                yaw: 0.0,
                pitch: 0.0,
                start,
            }
            .into()
        }
    }
}

/// The phase line of a flow, or the cobweb of a map.
fn line(trace: Trace, system: &System, along: Axis, run: &Solution, points: &[NamedPoint]) -> Chart {
    let is_map = system.model().clock() == Clock::Map;
    let rate = |x: f64| system.rates(&[x])[0];
    let height = |x: f64| if is_map { x + rate(x) } else { rate(x) };
    let curve: Vec<_> =
        linspace(along.scale.min, along.scale.max, 201).into_iter().map(|x| [x, height(x)]).collect();
    let moment = if system.model().depends_on_time() { ", at $t = 0$" } else { "" };
    let up = fitted(
        &format!("{} {}{moment}", if is_map { "the next" } else { "the rate of" }, trace.symbol()),
        curve.iter().map(|point| point[1]).chain([0.0]),
    );
    let stops = Vec::from_iter(points.iter().map(|named| named.point.state[0]));
    let first = run.states[0][0];
    let guides = match is_map {
        true => vec![
            Mark::curve([along.scale.min, along.scale.max].map(|x| [x, x]), Ink::Rule).thin().ornament(),
            Mark::curve(cobweb(&height, first, run.times.len().min(200)), Ink::Text).thin().series("cobweb"),
        ],
        false => phase::arrows(&stops, &along, 0.0, rate, trace.ink),
    };
    let dots = points.iter().zip(stops).map(|(named, x)| {
        Mark::point([x, if is_map { x } else { 0.0 }], marker(named.point.stability), Ink::Text)
            .label(&named.label)
    });
    Chart::new(along, up)
        .with([Mark::curve(curve, trace.ink).name(trace.label)])
        .with(guides)
        .with(dots)
        .with([Mark::point([first, 0.0], Marker::Diamond, Ink::Text).label("start")])
}
