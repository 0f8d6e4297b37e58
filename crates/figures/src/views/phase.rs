//! State space: the phase line, the phase plane and the three-dimensional portrait.

use bionomic_core::System;
use bionomic_core::integrate::Solution;
use bionomic_core::phase::{Window, direction_field, nullclines};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Portrait, number};

use super::Trace;
use super::equilibria::{NamedPoint, marker};
use super::series::points;
use crate::Settings;

/// Arrowheads on the horizontal axis, between the `stops`, that point the way `rate` carries things.
pub fn arrows(stops: &[f64], along: &Axis, height: f64, rate: impl Fn(f64) -> f64, ink: Ink) -> Vec<Mark> {
    let (min, max) = (along.scale.min, along.scale.max);
    let ends: Vec<f64> =
        [min].into_iter().chain(stops.iter().map(|stop| stop.clamp(min, max))).chain([max]).collect();
    let stretches = ends.windows(2).filter(|pair| pair[1] - pair[0] > 0.05 * (max - min));
    let places = stretches.flat_map(|pair| {
        let count = (5.0 * (pair[1] - pair[0]) / (max - min)).ceil();
        (0..count as u32).map(move |index| pair[0] + (f64::from(index) + 0.5) / count * (pair[1] - pair[0]))
    });
    let moving = places.map(|at| (at, rate(at))).filter(|&(_, rate)| rate != 0.0);
    moving
        .map(|(at, rate)| Mark::arrow([at, height], [at + 0.01 * (max - min) * rate.signum(), height], ink))
        .collect()
}

/// Directions and nullclines of a two-variable flow. A click sets the start.
pub fn plane(system: &System, traces: &[Trace; 2], [x, y]: [Axis; 2], start: [&str; 2]) -> Chart {
    let window: Window = [&x, &y].map(|axis| (axis.scale.min, axis.scale.max));
    let mut chart = Chart::plane(x, y).sets_both(start);
    for (at, [dx, dy]) in direction_field(system, window, [13, 10]) {
        let step = 0.01 / (dx / (window[0].1 - window[0].0)).hypot(dy / (window[1].1 - window[1].0));
        chart.marks.push(Mark::arrow(at, [at[0] + step * dx, at[1] + step * dy], Ink::Rule).thin().faint());
    }
    for curve in nullclines(system, window) {
        let trace = traces[curve.state];
        let on_edge =
            (0..2).any(|axis| curve.points.iter().all(|point| point[axis] <= window[axis].0 + 1e-9));
        let middle =
            curve.points[curve.points.len() / 2].map(|value| if value.abs() < 1e-9 { 0.0 } else { value });
        if on_edge && !system.rates(&middle).iter().all(|rate| rate.is_finite()) {
            continue;
        }
        let line =
            Mark::curve(curve.points, trace.ink).thin().series(format!("nullcline of {}", trace.label));
        chart.marks.push(if on_edge { line } else { line.label(format!("{}′ = 0", trace.symbol())) });
    }
    chart
}

/// A path in the plane of two of a solution's states, with its start marked.
pub fn path(solution: &Solution, [x, y]: [usize; 2], ink: Ink) -> [Mark; 2] {
    let xs = &solution.states[x];
    let ys = &solution.states[y];
    [
        Mark::curve(points(xs, ys), ink).directed().series("path"),
        Mark::point([xs[0], ys[0]], Marker::Diamond, ink).label("start"),
    ]
}

/// The possible equilibria, each under the first word of its label if that is a symbol.
pub fn equilibrium_marks<const N: usize>(points: &[NamedPoint]) -> impl Iterator<Item = Mark<[f64; N]>> {
    points.iter().filter(|named| named.is_possible()).map(|named| {
        let at = std::array::from_fn(|axis| named.point.state[axis]);
        let symbol = named.label.rfind('$').map_or("", |end| &named.label[..=end]);
        Mark::point(at, marker(named.point.stability), Ink::Text)
            .label(symbol)
            .series(format!("equilibrium {}", named.label))
    })
}

fn in_space(solution: &Solution) -> impl Iterator<Item = [f64; 3]> {
    (0..solution.times.len()).map(|index| [0, 1, 2].map(|axis| solution.states[axis][index]))
}

/// What saved data call one of several paths.
pub fn from_start(path: &Solution) -> String {
    let start = Vec::from_iter(path.state(0).into_iter().map(|amount| number(amount, 3)));
    format!("path from ({})", start.join(", "))
}

/// The reader's path, among fainter ones. `start` names the settings that a click changes.
pub fn portrait(
    settings: &Settings,
    traces: &[Trace; 3],
    start: [&'static str; 3],
    own: &Solution,
    others: &[Solution],
) -> Portrait {
    let reached =
        |axis: usize| others.iter().chain([own]).flat_map(move |path| path.states[axis].iter().copied());
    let axes = [0, 1, 2].map(|axis| traces[axis].axis().holding(reached(axis)));
    let start = start.map(|name| (name, settings[name]));
    let mut marks: Vec<_> = others
        .iter()
        .map(|path| {
            Mark::curve(in_space(path), Ink::Muted).thin().faint().directed().series(from_start(path))
        })
        .collect();
    let first @ [x, y, _] = start.map(|(_, value)| value);
    marks.extend([
        // A shadow on the floor and a plumb line give the eye its depth.
        Mark::curve(in_space(own).map(|[x, y, _]| [x, y, 0.0]), Ink::Rule).thin().dotted().ornament(),
        Mark::curve([first, [x, y, 0.0]], Ink::Rule).thin().dotted().ornament(),
        Mark::curve(in_space(own), Ink::Text).directed().name("path"),
        Mark::point(first, Marker::Diamond, Ink::Text).label("start"),
    ]);
    Portrait {
        axes,
        inks: traces.map(|trace| trace.ink),
        marks,
        yaw: settings["yaw"],
        pitch: settings["pitch"],
        start: start.map(|(name, value)| (name.into(), value)),
    }
}
