//! A few paths, and the fan of many.

use bionomic_core::chance::{Rule, Spread};
use bionomic_core::integrate::{Tolerances, tabulate};
use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Chart, Ink, Mark, number};

use super::Input;
use super::voyage::{self, Log, MOST_TRACED};
use crate::lab::Lab;
use crate::views::series::points;
use crate::{Quantities, Running, Scene};

const FEWEST_FOR_A_BOUND: usize = 10;

/// A chance far below one in all the paths is only the tail of a formula.
fn is_unseen(share: f64, log: &Log) -> bool {
    share * (log.paths as f64) < 0.01
}

/// Where every future agrees there is no standard error. Three in their number is then the 95% bound.
pub fn risk_sentence(log: &Log) -> String {
    let Some(risk) = log.risk() else { return String::new() };
    let count = number(log.paths as f64, 1);
    let bound = number(300.0 / log.paths as f64, 2);
    let has_a_bound = log.paths >= FEWEST_FOR_A_BOUND;
    if has_a_bound && is_unseen(risk.mean, log) {
        format!(
            "None of the {count} futures fell below {{level:4}} by then, so that chance is probably under {bound}%."
        )
    } else if has_a_bound && is_unseen(1.0 - risk.mean, log) {
        format!(
            "All {count} futures fell below {{level:4}} by then, so the chance of escaping is probably under {bound}%."
        )
    } else if risk.error > 0.0 && !is_unseen(risk.mean, log) {
        "The chance of having fallen below {level:4} by then is {risk_percent}%, give or take {risk_error_percent:1}.".into()
    } else {
        "Of these few futures, {risk_percent}% fell below {level:4} by then.".into()
    }
}

/// Each plotted series with the noise at zero. They are empty if that run fails.
pub fn calm(lab: &Lab, system: &System, input: &Input, times: &[f64]) -> Vec<Vec<f64>> {
    let table = tabulate(system, times, Tolerances { relative: 1e-7, ..Tolerances::default() }).ok();
    let series = |&series: &usize| match (&table, series.checked_sub(lab.states.len())) {
        (Some(table), Some(quantity)) => table.quantities[quantity].clone(),
        (Some(table), None) => table.solution.states[series].clone(),
        (None, _) => Vec::new(),
    };
    input.plotted.iter().map(series).collect()
}

pub fn start<'a>(lab: &'a Lab, system: System<'a>, input: Input) -> Result<Running<'a, Scene>, InputError> {
    let times = input.times(lab, if input.paths <= MOST_TRACED { 512 } else { 128 });
    let sea = input.sea(lab, &system, &times, &input.plotted, Rule::ByHand)?;
    let calm = calm(lab, &system, &input, &times);
    let level = input.level.map(|level| level.value(&system));
    voyage::start(input.plan(vec![sea], true), move |logs| {
        let log = &logs[0];
        let mut quantities = quantities(lab, &input, log, level);
        for (&series, calm) in input.plotted.iter().zip(&calm) {
            quantities.set(&format!("{}_calm", lab.series(series).name), calm.get(times.len() - 1).copied());
        }
        let charts = calm.iter().enumerate().map(|(place, calm)| {
            let time = input.axes[0].over(time_axis(&times));
            let calm = Mark::curve(points(&times, calm), Ink::Text).thin().dotted().label("no noise");
            chart(lab, &input, log, place, time, level).with([calm])
        });
        charts.fold(Scene::new(quantities, sentence(lab, &input, log)), Scene::picture)
    })
}

pub fn time_axis(times: &[f64]) -> Axis {
    Axis::new("time $t$", times[0], times[times.len() - 1])
}

/// Of each plotted series at the end, and the risk.
pub fn quantities(lab: &Lab, input: &Input, log: &Log, level: Option<f64>) -> Quantities {
    let last = log.ensemble.times.len() - 1;
    let mut quantities = Quantities::default().with("t_end", log.ensemble.times[last]);
    for ((&series, own), traces) in input.plotted.iter().zip(&log.ensemble.series).zip(&log.traces) {
        let spread = own.spreads[last];
        let quantile = |index: usize| own.quantiles.get(index).map_or(f64::NAN, |values| values[last]);
        let all = [
            ("mean", spread.mean),
            ("sd", spread.sd),
            ("error", spread.error),
            ("low", quantile(0)),
            ("median", quantile(2)),
            ("high", quantile(4)),
            ("end", traces[0][last]),
        ];
        for (ending, value) in all {
            quantities.set(&format!("{}_{ending}", lab.series(series).name), value);
        }
    }
    if let Some(risk) = log.risk() {
        let tidy = |share: f64| if is_unseen(risk.mean, log) { 0.0 } else { share };
        quantities.set("level", level);
        quantities.set_each(&["risk", "risk_error"], Some(&[risk.mean, risk.error].map(tidy)));
        quantities.set_each(
            &["risk_percent", "risk_error_percent"],
            Some(&[risk.mean, risk.error].map(|share| 100.0 * tidy(share))),
        );
    }
    quantities
}

pub fn sentence(lab: &Lab, input: &Input, log: &Log) -> String {
    let entry = lab.series(input.plotted[0]);
    let [name, symbol] = [&entry.name, &entry.symbol];
    let unit = if entry.unit.is_empty() { String::new() } else { format!(" {}", entry.unit) };
    if log.paths == 1 {
        return format!("In this future, {symbol} is {{{name}_end}}{unit} at $t = {{t_end:4}}$.");
    }
    let risk = risk_sentence(log);
    let doubt = match Spread::hangs_on_one(&log.ends) {
        true => "which hangs on a few futures and may be far out".into(),
        false => format!("give or take {{{name}_error:1}}"),
    };
    format!(
        "At $t = {{t_end:4}}$, {symbol} has a mean of {{{name}_mean}}{unit}, {doubt}, and a median of {{{name}_median}}. Nine futures in ten lie between {{{name}_low}} and {{{name}_high}}. {risk}"
    )
    .trim_end()
    .into()
}

/// Of the plotted series at this place.
pub fn chart(lab: &Lab, input: &Input, log: &Log, place: usize, time: Axis, level: Option<f64>) -> Chart {
    let series = input.plotted[place];
    let ink = lab.trace(series).ink;
    let own = &log.ensemble.series[place];
    let times = &log.ensemble.times;
    let is_a_fan = log.paths > MOST_TRACED;
    let traces = &log.traces[place][..if is_a_fan { 3 } else { log.paths }];
    let means = Vec::from_iter(own.spreads.iter().map(|spread| spread.mean));
    let level = level.filter(|_| place == 0);
    let extremes =
        if is_a_fan { vec![&own.quantiles[0], &own.quantiles[4], &means] } else { traces.iter().collect() };
    let heights = extremes.into_iter().flatten().map(|height| 1.05 * height).chain(level);
    let mut chart = Chart::new(time, input.axes[1].holding(&lab.series(series).axis_title(), heights));
    let floor = if chart.y.scale.logarithmic { chart.y.scale.min } else { f64::MIN };
    let band = |low: usize, high: usize| {
        let back = Vec::from_iter(points(times, &own.quantiles[low]));
        let outline = points(times, &own.quantiles[high]).chain(back.into_iter().rev());
        Mark::area(outline.filter(|point| point[1].is_finite()).map(|[x, y]| [x, y.max(floor)]), ink)
            .ornament()
    };
    if is_a_fan {
        chart.marks.extend([band(0, 4), band(1, 3), band(1, 3)]);
    }
    for (index, trace) in traces.iter().enumerate() {
        let mark = Mark::curve(points(times, trace), ink);
        chart.marks.push(match log.paths {
            1 => mark.name(&lab.series(series).title),
            2..=5 => mark.thin().series(format!("future {}", index + 1)),
            _ => mark.fine().faint().series(format!("future {}", index + 1)),
        });
    }
    if is_a_fan {
        let edge = |index: usize, name: &str| {
            Mark::curve(points(times, &own.quantiles[index]), ink).hidden().name(name)
        };
        chart.marks.extend([
            edge(4, "95% lie below"),
            edge(3, "75% lie below"),
            Mark::curve(points(times, &own.quantiles[2]), ink).label("median"),
            edge(1, "25% lie below"),
            edge(0, "5% lie below"),
            Mark::curve(points(times, &means), Ink::Purple).thin().dashed().label("mean"),
        ]);
    }
    chart.with(level.map(too_low))
}

pub fn too_low(level: f64) -> Mark {
    Mark::horizontal(level, Ink::Orange).dashed().label("too low")
}
