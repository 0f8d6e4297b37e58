//! The charts that the views of data share.

use bionomic_core::data::Column;
use bionomic_core::fitting::Errors;
use bionomic_plot::markup::literal;
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Point};

use super::estimates::Case;
use super::history::{History, MOST_POINTS};
use crate::AxisSpec;
use crate::lab::Lab;
use crate::lab::axes::fitted;
use crate::lab::model::Entry;
use crate::views::series::points;

pub const MOST_CHARTS: usize = 4;
/// More bars than this are drawn as a line.
const MOST_BARS: usize = 150;

/// A variable, a quantity or a parameter.
pub fn entry<'a>(lab: &'a Lab, name: &str) -> Option<&'a Entry> {
    let series = lab.series_named(name).map(|series| lab.series(series));
    series.or_else(|_| lab.parameter_named(name).map(|index| &lab.parameters[index])).ok()
}

pub fn ink(lab: &Lab, name: &str) -> Ink {
    lab.series_named(name).map_or(Ink::Gold, |series| lab.trace(series).ink)
}

/// With room for half a row at each end.
pub fn time_axis(heading: &str, times: &[f64], given: AxisSpec) -> Axis {
    let [first, last] = [times[0], times[times.len() - 1]];
    let margin = (last - first) * (0.6 / (times.len() - 1).max(1) as f64).max(0.01);
    given.over(Axis::new(literal(heading), first - margin, last + margin))
}

fn is_known(point: &Point) -> bool {
    point[0].is_finite() && point[1].is_finite()
}

/// Those after `until` are pale. `all` has each one's time, and its place.
pub fn observations(all: impl Iterator<Item = (f64, Point)>, until: f64, is_in_time: bool) -> Vec<Mark> {
    let (used, later): (Vec<_>, Vec<_>) = all.filter(|own| is_known(&own.1)).partition(|own| own.0 <= until);
    let places = |rows: &[(f64, Point)]| Vec::from_iter(rows.iter().map(|row| row.1));
    let mut marks = vec![Mark::beads(places(&used).into_iter(), Ink::Text).series("observed")];
    marks.extend(
        (!later.is_empty())
            .then(|| Mark::beads(places(&later).into_iter(), Ink::Rule).faint().series("observed later")),
    );
    if is_in_time && used.len() + later.len() <= MOST_POINTS {
        marks.push(
            Mark::curve([places(&used), places(&later)].concat(), Ink::Text)
                .hidden()
                .name("observed")
                .ornament(),
        );
    }
    marks
}

/// An input, row by row.
pub fn bars(times: &[f64], values: &[f64], until: f64, title: &str) -> Vec<Mark> {
    let stride = times.len().div_ceil(MOST_POINTS);
    let line = Mark::curve(points(times, values).step_by(stride), Ink::Gold).name(title);
    if times.len() > MOST_BARS {
        return vec![line.thin()];
    }
    let half = 0.38 * times.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min).min(1e100);
    let bar = |[time, height]: Point| {
        let bar = Mark::area(
            [[time - half, 0.0], [time + half, 0.0], [time + half, height], [time - half, height]],
            Ink::Gold,
        );
        if time <= until { bar.strong() } else { bar }.ornament()
    };
    points(times, values).filter(is_known).map(bar).chain([line.hidden()]).collect()
}

/// It holds the data, and gives way to the curve only in a few large steps.
fn amount_axis(label: &str, data: &[f64], curve: &[Point], given: AxisSpec) -> Axis {
    let heights = curve.iter().map(|point| point[1]);
    let own = fitted(label, data.iter().map(|value| 1.05 * value));
    match given.log || own.scale.min != 0.0 {
        true => {
            let reach = 3.0 * (own.scale.max - own.scale.min);
            let near =
                heights.filter(|height| (own.scale.min - reach..own.scale.max + reach).contains(height));
            given.holding(label, data.iter().copied().chain(near))
        }
        false => given.over(own.holding(data.iter().copied().chain(heights.filter(|&height| height > 0.0)))),
    }
}

/// Each observed series, with the model's run over it.
pub fn compared(case: &Case, history: &History, [across, up]: [AxisSpec; 2], against: &str) -> Vec<Chart> {
    let Case { lab, record, input, .. } = case;
    let is_process = case.evidence().errors == Errors::Process;
    let columns = || record.observed.iter().chain(&record.inputs);
    let at_rows = Vec::from_iter(record.times.iter().map(|time| {
        let place = history.times.binary_search_by(|own| own.total_cmp(time));
        place.ok().and_then(|place| history.values(against).get(place).copied()).unwrap_or(f64::NAN)
    }));
    let along = match columns().find(|column| column.name == against) {
        _ if against.is_empty() => &record.times,
        Some(column) => &column.values,
        None => &at_rows,
    };
    let horizontal = match entry(lab, against) {
        Some(own) => across.holding(&own.axis_title(), along.iter().copied()),
        None => time_axis(&record.time_heading, &record.times, across),
    };
    let shown =
        record.observed.iter().enumerate().filter(|(_, column)| column.name != against).take(MOST_CHARTS);
    let chart = |(index, column): (usize, &Column)| {
        let curve = match against {
            _ if is_process => Vec::from_iter(points(along, &history.predicted[index])),
            "" => history.points(&column.name),
            _ => points(history.values(against), history.values(&column.name)).collect(),
        };
        let title = entry(lab, &column.name).map_or(String::new(), Entry::axis_title);
        let vertical = amount_axis(&title, &column.values, &curve, up);
        let floor = vertical.scale.min;
        let data = record.times.iter().copied().zip(points(along, &column.values));
        let death = history.ending.as_ref().filter(|_| against.is_empty() && floor == 0.0 && !is_process);
        let death = death
            .map(|ending| Mark::point([ending.1, floor], Marker::Cross, Ink::Orange).label("the run fails"));
        let label = if is_process { "predicted" } else { "model" };
        let chart = if against.is_empty() { Chart::new } else { Chart::plane };
        chart(horizontal.clone(), vertical)
            .with([Mark::curve(curve, ink(lab, &column.name)).label(label)])
            .with(observations(data, input.until, against.is_empty()))
            .with(death)
    };
    shown.map(chart).collect()
}
