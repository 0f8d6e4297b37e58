//! Where the paths are at the end, as a histogram.

use bionomic_core::chance::{Rule, quantile};
use bionomic_core::{InputError, System, linspace};
use bionomic_plot::{Chart, Ink, Mark};

use super::voyage::{self, Log};
use super::{Input, fan};
use crate::lab::Lab;
use crate::lab::axes::fitted;
use crate::{Running, Scene};

const BARS: usize = 50;

pub fn start<'a>(lab: &'a Lab, system: System<'a>, input: Input) -> Result<Running<'a, Scene>, InputError> {
    let times = input.times(lab, 8);
    let sea = input.sea(lab, &system, &times, &input.plotted, Rule::ByHand)?;
    let calm = fan::calm(lab, &system, &input, &times)[0].get(times.len() - 1).copied();
    voyage::start(input.plan(vec![sea], true), move |logs| scene(lab, &system, &input, &logs[0], calm))
}

fn scene(lab: &Lab, system: &System, input: &Input, log: &Log, calm: Option<f64>) -> Scene {
    let series = input.plotted[0];
    let entry = lab.series(series);
    let ink = lab.trace(series).ink;
    let level = input.level.map(|level| level.value(system));
    let mut quantities = fan::quantities(lab, input, log, level).with(&format!("{}_calm", entry.name), calm);
    let mut ends = log.ends.clone();
    let reach = [0.005, 0.99].map(|share| quantile(&mut ends, share));
    let along = input.axes[0].holding(&entry.axis_title(), reach.into_iter().chain(level).chain(calm));
    let scale = along.scale;
    let mut counts = [0.0; BARS];
    for &end in ends.iter().filter(|end| (scale.min..=scale.max).contains(end)) {
        counts[((scale.share(end) * BARS as f64) as usize).min(BARS - 1)] += 1.0 / ends.len() as f64;
    }
    quantities.set("outside_percent", (100.0 * (1.0 - counts.iter().sum::<f64>()) * 1e6).round() / 1e6);
    let edges = Vec::from_iter(linspace(0.0, 1.0, BARS + 1).into_iter().map(|share| scale.value(share)));
    let tops = edges
        .windows(2)
        .zip(counts)
        .flat_map(|(bar, share)| [[bar[0], 100.0 * share], [bar[1], 100.0 * share]]);
    let tops = Vec::from_iter(tops);
    let mut marks = vec![
        Mark::area(tops.iter().copied().chain([[scale.max, 0.0], [scale.min, 0.0]]), ink).strong().ornament(),
        Mark::curve(tops.iter().copied(), ink).fine().name("% of futures"),
    ];
    if let Some(density) = input.density {
        let point = |share: f64| {
            let mut state = system.initial().to_vec();
            state[series] = scale.value(share);
            let width = (scale.value(share + 1e-4) - scale.value(share - 1e-4)) / 2e-4 / BARS as f64;
            [state[series], 100.0 * width * [&state[..], &system.quantities(&state)].concat()[density]]
        };
        let law = linspace(0.001, 0.999, 300).into_iter().map(point);
        marks.push(Mark::curve(law, Ink::Text).label(lab.plain_title(&lab.series(density).name)));
    }
    let at = |ending: &str| quantities.get(&format!("{}_{ending}", entry.name));
    marks.extend(at("median").map(|median| Mark::vertical(median, ink).label("median")));
    marks.extend(at("mean").map(|mean| Mark::vertical(mean, Ink::Purple).dashed().label("mean")));
    marks.extend(calm.map(|calm| Mark::vertical(calm, Ink::Text).dotted().label("no noise")));
    marks.extend(level.map(|level| Mark::vertical(level, Ink::Orange).dashed().label("too low")));
    let up = input.axes[1]
        .over(fitted("% of futures in each bar", tops.iter().map(|top| 1.15 * top[1]).chain([0.0])));
    let mut sentence = fan::sentence(lab, input, log);
    if quantities.get("outside_percent").is_some_and(|share| share > 2.0) {
        sentence += " {outside_percent:2}% of the futures lie beyond the axis.";
    }
    Scene::new(quantities, sentence).picture(Chart::new(along, up).with(marks))
}
