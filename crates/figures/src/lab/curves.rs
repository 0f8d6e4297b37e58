//! A typed model's run, and its variables and quantities as curves.

use bionomic_core::integrate::{Output, Solution, Tolerances, solve, tabulate};
use bionomic_core::{Arrange, Clock, InputError, System, array_and_index, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Point};

use super::axes::LOWEST_SHARE;
use super::model::{INKS, Lab};
use super::paths::MOST_COLUMNS;
use crate::views::series::{points, with_stop};
use crate::{AxisSpec, Quantities};

pub const MOST_CURVES: usize = 40;
/// Among more than this, a curve is labelled by its symbol alone.
const MOST_TITLED: usize = 8;
/// Among more than this, only every second or third has a label.
const MOST_LABELLED: usize = 16;
/// So many quantities are worked out though none is plotted, since a lesson may ask for their ends.
const MOST_UNASKED: usize = 20;
const MOST_CHARTS: usize = 3;
/// Beside a curve this many times larger, one lies flat along the axis.
const DWARFED: f64 = 30.0;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub span: f64,
    /// Series. If there are none, the variables are plotted.
    pub plotted: Vec<usize>,
    pub axes: [AxisSpec; 2],
}

pub fn look_up(lab: &Lab, names: &[String]) -> Result<Vec<usize>, InputError> {
    if names.len() > MOST_CURVES {
        return Err(InputError(format!(
            "A figure may plot {MOST_CURVES} curves, and this one asks for {}.",
            names.len()
        )));
    }
    let mut found = Vec::new();
    for name in names {
        let mut named = Vec::from_iter(lab.classes_of(name).into_iter().map(|class| class.1));
        if named.is_empty() {
            named.push(lab.series_named(name)?);
        }
        named.retain(|series| !found.contains(series));
        found.extend(named);
    }
    if found.len() > MOST_CURVES {
        return Err(InputError(format!(
            "A figure may plot {MOST_CURVES} curves. For a larger array, use the view “cohorts”."
        )));
    }
    Ok(found)
}

pub struct Curve {
    pub series: usize,
    pub points: Vec<Point>,
}

impl Curve {
    fn heights(&self) -> impl Iterator<Item = f64> {
        self.points.iter().map(|point| point[1]).filter(|height| height.is_finite())
    }
}

pub struct Run {
    pub solution: Solution,
    /// Empty if they are many, and none was asked for.
    quantities: Vec<Vec<f64>>,
    /// The whole time shown, though the run may stop sooner.
    pub time: Axis,
    pub plotted: Vec<usize>,
    /// The size of the error in a value that has died away. A map has none.
    noise: f64,
}

impl Run {
    /// `along` is the series on the horizontal axis, if that is not the time.
    pub fn of(lab: &Lab, system: &System, input: &Input, along: Option<usize>) -> Result<Self, InputError> {
        let (from, to) = lab.model.span().unwrap_or((0.0, 1.0));
        let end = from + input.span * (to - from).signum();
        let time = Axis::new("time $t$", from.min(end), from.max(end));
        let time = if along.is_some() { time } else { input.axes[0].over(time) };
        let times = match lab.model.clock() {
            Clock::Map => (0..=input.span as u32).map(|step| from + f64::from(step)).collect(),
            Clock::Flow if along.is_some() || input.axes[0] == AxisSpec::default() => {
                linspace(from, end, 3001)
            }
            Clock::Flow => {
                // The points go where the axis will show them.
                let shown = linspace(0.0, 1.0, 3001).into_iter().map(|share| time.scale.value(share));
                let mut times = Vec::from_iter(
                    shown.filter(|t| (t - from) * (end - t) > 0.0).chain(linspace(from, end, 301)),
                );
                times.arrange_by(|t| t * (end - from).signum());
                times.dedup();
                times
            }
        };
        let starts = system.initial().iter().map(|start| start.abs()).filter(|&start| start > 0.0);
        let tolerances = Tolerances { relative: 1e-7, absolute: 1e-10 * starts.fold(1.0, f64::min) };
        let noise = if lab.model.clock() == Clock::Flow { 100.0 * tolerances.absolute } else { 0.0 };
        let mut plotted = input.plotted.clone();
        if plotted.is_empty() {
            let against = along.map_or("", |series| &lab.series(series).name);
            plotted.extend(lab.plotted_by_default(against).flat_map(|name| lab.series_named(name)));
        }
        let is_plain = plotted.iter().chain(&along).all(|&series| series < lab.states.len());
        if is_plain && !(1..=MOST_UNASKED).contains(&lab.model.quantities().count()) {
            return Ok(Self {
                solution: solve(system, Output::At(&times), tolerances)?,
                quantities: Vec::new(),
                time,
                plotted,
                noise,
            });
        }
        let table = tabulate(system, &times, tolerances)?;
        Ok(Self { solution: table.solution, quantities: table.quantities, time, plotted, noise })
    }

    pub fn values(&self, series: usize) -> &[f64] {
        let states = &self.solution.states;
        states.get(series).unwrap_or_else(|| &self.quantities[series - states.len()])
    }

    pub fn curves(&self, along: &[f64]) -> Vec<Curve> {
        self.plotted
            .iter()
            .map(|&series| Curve { series, points: points(along, self.values(series)).collect() })
            .collect()
    }

    /// What has died away into the solver's own error is zero.
    fn last_value(&self, series: usize) -> Option<f64> {
        let values = self.values(series);
        let noise = self.noise.min(LOWEST_SHARE * size(values.iter().copied()));
        values.last().map(|&last| if last.abs() < noise { 0.0 } else { last })
    }

    /// Where the run ends. Each series `x` that it holds is the quantity `x_end`.
    pub fn ending(&self, lab: &Lab, input: &Input) -> (Quantities, String) {
        let mut quantities = Quantities::default().with("t_end", self.solution.times.last().copied());
        for series in 0..lab.states.len() + self.quantities.len() {
            quantities.set(&format!("{}_end", lab.series(series).name), self.last_value(series));
        }
        if self.solution.stop.is_some() {
            quantities.set("run_stopped", 1.0);
        }
        let end = |&series: &usize| {
            let entry = lab.series(series);
            match quantities.get(&format!("{}_end", entry.name)) {
                Some(_) => {
                    format!("{} = {{{}_end:4}} {}", entry.symbol, entry.name, entry.unit).trim_end().into()
                }
                None => format!("{} is undefined", entry.symbol),
            }
        };
        let ends = Vec::from_iter(self.plotted.iter().take(MOST_COLUMNS).map(end)).join(", ");
        let mut sentence = with_stop(&format!("At $t = {{t_end:4}}$, {ends}."), &self.solution);
        if input.plotted.is_empty() && lab.states.len() > MOST_CURVES + 1 {
            sentence += &format!(" Only the first {MOST_CURVES} variables are plotted.");
        }
        (quantities, sentence)
    }
}

/// Each series has its own ink, unless an earlier one took it. After five, the inks come round again.
pub fn inks(lab: &Lab, plotted: &[usize]) -> Vec<Ink> {
    let mut inks: Vec<Ink> = Vec::new();
    for &series in plotted {
        let this_round = &inks[inks.len() - inks.len() % INKS.len()..];
        inks.extend([lab.trace(series).ink].into_iter().chain(INKS).find(|ink| !this_round.contains(ink)));
    }
    inks
}

/// Positions among `sizes`, in groups that can share an axis. A logarithmic axis, or one with a fixed top, holds them all.
pub fn groups(sizes: &[f64], up: AxisSpec) -> Vec<Vec<usize>> {
    let most = if up.log || up.max.is_some() { 1 } else { MOST_CHARTS };
    let mut by_size = Vec::from_iter(0..sizes.len());
    by_size.arrange_by(|&place| -sizes[place]);
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for place in by_size {
        let has_room = groups.len() < most;
        let is_dwarfed = |group: &[usize]| sizes[place] > 0.0 && DWARFED * sizes[place] < sizes[group[0]];
        match groups.last_mut() {
            Some(group) if !(has_room && is_dwarfed(group)) => group.push(place),
            _ => groups.push(vec![place]),
        }
    }
    groups.iter_mut().for_each(|group| group.arrange_by(|&place| place as f64));
    groups.arrange_by(|group| group[0] as f64);
    groups
}

pub fn size(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |size, value| size.max(value.abs()))
}

/// The unit, if these series share one.
pub fn shared_unit(lab: &Lab, series: impl Iterator<Item = usize>) -> &str {
    let units = Vec::from_iter(series.map(|series| lab.series(series).unit.as_str()));
    if units.iter().all(|unit| *unit == units[0]) { units[0] } else { "" }
}

/// One chart, or several where the sizes differ too much to share an axis.
pub fn charts(lab: &Lab, along: &Axis, up: AxisSpec, curves: &[Curve]) -> Vec<Chart> {
    let inks = inks(lab, &Vec::from_iter(curves.iter().map(|curve| curve.series)));
    let mark = |&place: &usize| {
        let entry = lab.series(curves[place].series);
        let label = match curves.len() {
            ..=MOST_TITLED => &entry.title,
            count if place % count.div_ceil(MOST_LABELLED) == 0 => &entry.symbol,
            _ => "",
        };
        let mark =
            Mark::curve(curves[place].points.iter().copied(), inks[place]).label(label).name(&entry.title);
        match place / INKS.len() % 3 {
            0 => mark,
            1 => mark.dashed(),
            _ => mark.thin(),
        }
    };
    let chart = |group: Vec<usize>| {
        let unit = shared_unit(lab, group.iter().map(|&place| curves[place].series));
        let heights = group.iter().flat_map(|&place| curves[place].heights());
        let chart = Chart::new(along.clone(), up.holding(unit, heights)).with(group.iter().map(mark));
        Chart { is_one_of_several: up == AxisSpec::default(), ..chart }
    };
    // An array's classes stay together.
    let family = |curve: &Curve| {
        let name = &lab.series(curve.series).name;
        array_and_index(name).map_or(name.as_str(), |class| class.0)
    };
    let size_of =
        |curve| size(curves.iter().filter(|other| family(other) == family(curve)).flat_map(Curve::heights));
    groups(&Vec::from_iter(curves.iter().map(size_of)), up).into_iter().map(chart).collect()
}

/// Says which curves the axes hide, so that an empty plot is never a riddle.
pub fn unseen(lab: &Lab, curves: &[Curve], charts: &[Chart]) -> String {
    let holds = |axis: &Axis, value: f64| (axis.scale.min..=axis.scale.max).contains(&value);
    let is_seen = |&[x, y]: &Point| charts.iter().any(|chart| holds(&chart.x, x) && holds(&chart.y, y));
    let hidden =
        curves.iter().filter(|curve| curve.heights().next().is_some() && !curve.points.iter().any(is_seen));
    let names =
        Vec::from_iter(hidden.take(MOST_COLUMNS).map(|curve| lab.series(curve.series).symbol.as_str()));
    let mut note =
        if names.is_empty() { String::new() } else { format!(" Outside these axes: {}.", names.join(", ")) };
    if charts[0].y.scale.logarithmic && curves.iter().flat_map(Curve::heights).any(|height| height <= 0.0) {
        note += " A logarithmic axis cannot show values of zero or less.";
    }
    note
}
