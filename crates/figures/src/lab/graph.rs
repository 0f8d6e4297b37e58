//! Named quantities as functions of one variable or parameter, with everything else held.

use bionomic_core::{InputError, System, linspace, roots};
use bionomic_plot::{Axis, Ink, Mark, Marker, Point, Scale};

use super::curves::{self, Curve};
use super::model::{Lab, Lever};
use super::paths::MOST_COLUMNS;
use super::sayings::with_caveats;
use crate::views::bifurcation::at_value;
use crate::{AxisSpec, Quantities, Scene};

const POINTS: usize = 601;
const MOST_CROSSINGS: usize = 6;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub(super) against: Lever,
    /// Its slider's.
    pub scale: Scale,
    pub plotted: Vec<usize>,
    pub axes: [AxisSpec; 2],
}

pub fn scene(lab: &Lab, system: &System, input: &Input) -> Result<Scene, InputError> {
    let entry = lab.lever(input.against);
    let along = input.axes[0].over(Axis::spanning(entry.axis_title(), input.scale));
    let values_at = |place: f64| {
        let there = input.against.moved(system, place);
        [there.initial().to_vec(), there.quantities(there.initial())].concat()
    };
    let places = Vec::from_iter(linspace(0.0, 1.0, POINTS).into_iter().map(|share| along.scale.value(share)));
    let table = Vec::from_iter(places.iter().map(|&place| values_at(place)));
    let curve = |&series: &usize| Curve {
        series,
        points: places.iter().zip(&table).map(|(&place, values)| [place, values[series]]).collect(),
    };
    let curves = Vec::from_iter(input.plotted.iter().map(curve));
    let present = input.against.value(system);
    let now = values_at(present);

    let mut quantities = Quantities::default();
    lab.series_names().zip(&now).for_each(|(name, &value)| quantities.set(name, value));
    for Curve { series, points } in &curves {
        let top = peak(points, &|place| values_at(place)[*series]);
        quantities.set(&format!("{}_peak", lab.series(*series).name), top.map(|top| top[1]));
        quantities.set(&format!("{}_peak_at", lab.series(*series).name), top.map(|top| top[0]));
    }
    // The first curve meets the second or, if it is alone, zero.
    let gap =
        |values: &[f64]| values[input.plotted[0]] - input.plotted.get(1).map_or(0.0, |&other| values[other]);
    let gaps = Vec::from_iter(places.iter().zip(&table).map(|(&place, values)| (place, gap(values))));
    let crossings = zeros(&gaps, &|place| gap(&values_at(place)));
    quantities.set("crossings", crossings.len() as f64);
    quantities.set("crossing", crossings.last().copied());
    quantities.set("first_crossing", crossings.first().copied());

    let mut charts = curves::charts(lab, &along, input.axes[1], &curves);
    let unseen = curves::unseen(lab, &curves, &charts);
    if let [chart] = &mut charts[..] {
        if let [only] = &curves[..] {
            chart.y.label = lab.series(only.series).axis_title();
        }
        let inks = curves::inks(lab, &input.plotted);
        let meeting = |&place: &f64| [place, values_at(place)[input.plotted[0]]];
        let meetings = crossings.iter().take(MOST_CROSSINGS).map(meeting);
        chart.marks.extend(meetings.map(|at| Mark::point(at, Marker::Diamond, Ink::Text).series("crossing")));
        let here = input
            .plotted
            .iter()
            .zip(inks)
            .map(|(&series, ink)| Mark::beads([[present, now[series]]].into_iter(), ink));
        chart.marks.extend(here.map(Mark::ornament));
    }
    let sentence = with_caveats(&words(lab, input, &quantities), &[unseen]);
    let charts = charts.into_iter().map(|chart| at_value(chart, &entry.control, present));
    Ok(charts.fold(Scene::new(quantities, sentence), Scene::picture))
}

/// Where the samples change sign, bar a jump or a pole.
fn zeros(samples: &[(f64, f64)], function: &dyn Fn(f64) -> f64) -> Vec<f64> {
    // A lone zero is stepped over. Several in a row are an overlap, and no one place.
    let is_zero = |index: usize| samples.get(index).is_some_and(|sample| sample.1 == 0.0);
    let kept = (0..samples.len()).filter(|&index| !is_zero(index) || is_zero(index + 1));
    let signed = Vec::from_iter(kept.map(|index| samples[index]));
    let changes =
        signed.windows(2).filter(|pair| pair[0].1.min(pair[1].1) < 0.0 && pair[0].1.max(pair[1].1) > 0.0);
    let root = |pair: &[(f64, f64)]| {
        let found = roots::bracketed(&mut |place| Some(function(place)), pair[0], pair[1])?;
        let least = pair[0].1.abs().max(pair[1].1.abs());
        (least.is_finite() && function(found).abs() <= 1e-6 * least).then_some(found)
    };
    changes.filter_map(root).collect()
}

/// The highest point, found by thirds between the samples on either side of the highest sample.
fn peak(points: &[Point], function: &dyn Fn(f64) -> f64) -> Option<Point> {
    let finite = (0..points.len()).filter(|&index| points[index][1].is_finite());
    let best = finite.rev().max_by(|&a, &b| points[a][1].total_cmp(&points[b][1]))?;
    let mut low = points[best.saturating_sub(1)][0];
    let mut high = points[(best + 1).min(points.len() - 1)][0];
    for _ in 0..40 {
        let third = (high - low) / 3.0;
        if function(low + third) < function(high - third) { low += third } else { high -= third }
    }
    let found = [(low + high) / 2.0, function((low + high) / 2.0)];
    Some(if found[1] > points[best][1] { found } else { points[best] })
}

fn words(lab: &Lab, input: &Input, quantities: &Quantities) -> String {
    let entry = lab.lever(input.against);
    let value = |&series: &usize| {
        let own = lab.series(series);
        match quantities.get(&own.name) {
            Some(_) => format!("{} = {{{}:4}} {}", own.symbol, own.name, own.unit).trim_end().into(),
            None => format!("{} is undefined", own.symbol),
        }
    };
    let values = Vec::from_iter(input.plotted.iter().take(MOST_COLUMNS).map(value)).join(", ");
    let subject = match input.plotted.len() {
        1 => "It crosses zero",
        2 => "They cross",
        _ => "The first two cross",
    };
    let crossing = match quantities.get("crossings") {
        Some(1.0) => format!(" {subject} at {} = {{crossing:4}}.", entry.symbol),
        Some(2.0..) => format!(
            " {subject} {{crossings}} times, first at {} = {{first_crossing:4}} and last at {{crossing:4}}.",
            entry.symbol
        ),
        _ => String::new(),
    };
    format!("At {} = {{{}:4}}, {values}.{crossing}", entry.symbol, entry.control)
}
