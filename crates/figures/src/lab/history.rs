//! A typed model's variables against time.

use bionomic_core::Arrange;
use bionomic_plot::{Axis, Chart, Mark};

use super::{Lab, fitted};
use crate::views::series::points;

/// More would not fit a plot.
const MOST_CURVES: usize = 8;
const MOST_CHARTS: usize = 3;
/// Beside a variable this many times larger, one lies flat along the axis.
const DWARFED: f64 = 30.0;

/// The variables in groups of like size, each in the model's order.
fn groups(states: &[Vec<f64>]) -> Vec<Vec<usize>> {
    let size = |state: usize| states[state].iter().fold(0.0, |size: f64, value| size.max(value.abs()));
    let mut by_size = Vec::from_iter(0..states.len().min(MOST_CURVES));
    by_size.arrange_by(|&state| -size(state));
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for state in by_size {
        let has_room = groups.len() < MOST_CHARTS;
        let is_dwarfed = |group: &[usize]| size(state) > 0.0 && DWARFED * size(state) < size(group[0]);
        match groups.last_mut() {
            Some(group) if !(has_room && is_dwarfed(group)) => group.push(state),
            _ => groups.push(vec![state]),
        }
    }
    groups.iter_mut().for_each(|group| group.arrange_by(|&state| state as f64));
    groups.arrange_by(|group| group[0] as f64);
    groups
}

/// One chart, or several where the sizes differ too much to share an axis.
pub fn charts(lab: &Lab, time: &Axis, times: &[f64], states: &[Vec<f64>]) -> Vec<Chart> {
    let chart = |group: Vec<usize>| {
        let unit = &lab.states[group[0]].unit;
        let is_shared = group.iter().all(|&state| lab.states[state].unit == *unit);
        let values = group.iter().flat_map(|&state| states[state].iter().copied());
        let curves = group.iter().map(|&state| {
            let trace = lab.trace(state);
            Mark::curve(points(times, &states[state]), trace.ink).label(trace.label)
        });
        Chart::new(time.clone(), fitted(if is_shared { unit } else { "" }, values)).with(curves)
    };
    groups(states).into_iter().map(chart).collect()
}
