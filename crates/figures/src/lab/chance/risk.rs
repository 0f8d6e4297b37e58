//! The chance of having fallen below a level, against the time or a parameter; and the long-run average.

use bionomic_core::chance::{Rule, Spread};
use bionomic_core::{InputError, System, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Point};

use super::voyage::{self, Log};
use super::{Input, Prospect, fan};
use crate::lab::Lab;
use crate::lab::axes::fitted;
use crate::lab::model::Lever;
use crate::views::series::points;
use crate::{Quantities, Running, Scene};

const VALUES: usize = 25;

/// A curve, and two standard errors on either side of it.
fn with_errors(along: &[f64], spreads: &[Spread], factor: f64, ink: Ink) -> [Mark; 2] {
    let at =
        |errors: f64| along.iter().zip(spreads).map(move |(&x, y)| [x, factor * (y.mean + errors * y.error)]);
    let outline = at(2.0).chain(at(-2.0).rev()).filter(|point| point[1].is_finite());
    [Mark::area(outline, ink).ornament(), Mark::curve(at(0.0), ink)]
}

fn risk_chart(lab: &Lab, input: &Input, axis: Axis, along: &[f64], risks: &[Spread]) -> Chart {
    let title = format!("chance that {} has been too low, %", lab.series(input.plotted[0]).symbol);
    let highest = risks.iter().map(|risk| 100.0 * risk.mean).fold(1.0, f64::max);
    let up = if highest > 20.0 { Axis::new(title, 0.0, 100.0) } else { fitted(&title, [0.0, 1.1 * highest]) };
    let [band, curve] = with_errors(along, risks, 100.0, Ink::Orange);
    Chart::new(axis, input.axes[1].over(up)).with([band, curve.name("risk, %")])
}

pub fn over_time<'a>(
    lab: &'a Lab,
    system: System<'a>,
    input: Input,
) -> Result<Running<'a, Scene>, InputError> {
    let times = input.times(lab, 128);
    let sea = input.sea(lab, &system, &times, &input.plotted, Rule::ByHand)?;
    let level = input.level.map(|level| level.value(&system));
    voyage::start(input.plan(vec![sea], true), move |logs| {
        let log = &logs[0];
        let time = input.axes[0].over(fan::time_axis(&times));
        let unfixed = Input { axes: Default::default(), ..input.clone() };
        let sentence = format!("The run ends at $t = {{t_end:4}}$. {}", fan::risk_sentence(log));
        Scene::new(fan::quantities(lab, &input, log, level), sentence)
            .picture(fan::chart(lab, &unfixed, log, 0, time.clone(), level))
            .picture(risk_chart(lab, &input, time, &log.ensemble.times, &log.ensemble.risks[0]))
    })
}

pub fn against_a_parameter<'a>(
    lab: &'a Lab,
    system: System<'a>,
    input: Input,
) -> Result<Running<'a, Scene>, InputError> {
    let (varied, scale) = input.varied.expect("the page names the parameter");
    let axis = input.axes[0].over(Axis::spanning(lab.parameter(varied).axis_title(), scale));
    let values = Vec::from_iter(linspace(0.0, 1.0, VALUES).into_iter().map(|share| axis.scale.value(share)));
    let times = input.times(lab, 32);
    let systems = Vec::from_iter(values.iter().map(|&value| Lever::Parameter(varied).moved(&system, value)));
    let seas = systems.iter().map(|system| input.sea(lab, system, &times, &input.plotted, Rule::ByHand));
    let plan = input.plan(seas.collect::<Result<_, _>>()?, false);
    let calm = |system: &System| {
        let run = &fan::calm(lab, system, &input, &times)[0];
        run.get(times.len().div_ceil(2)..times.len()).map_or(f64::NAN, |late| Spread::of(late).mean)
    };
    let calm = Vec::from_iter(systems.iter().filter(|_| input.prospect == Prospect::Average).map(calm));
    voyage::start(plan, move |logs| {
        let of_whole = |part: fn(&Log) -> Option<Spread>| {
            let gap = Spread { mean: f64::NAN, ..Spread::default() };
            Vec::from_iter(logs.iter().map(|log| part(log).filter(|_| log.is_whole()).unwrap_or(gap)))
        };
        let (scene, chart) = match input.prospect {
            Prospect::Average => {
                average(lab, &input, axis.clone(), &values, &of_whole(|log| Some(log.long_run())), &calm)
            }
            _ => {
                let risks = of_whole(Log::risk);
                (
                    crossings(lab, varied, &values, &risks),
                    risk_chart(lab, &input, axis.clone(), &values, &risks),
                )
            }
        };
        scene.picture(chart.sets(&lab.parameter(varied).control))
    })
}

/// Where the risk first passes one in twenty, and a half.
fn crossings(lab: &Lab, varied: usize, values: &[f64], risks: &[Spread]) -> Scene {
    let passes = |share: f64| {
        let (x, y) = values
            .windows(2)
            .zip(risks.windows(2))
            .find(|(_, y)| (y[0].mean - share) * (y[1].mean - share) < 0.0)?;
        Some(x[0] + (x[1] - x[0]) * (share - y[0].mean) / (y[1].mean - y[0].mean))
    };
    let symbol = &lab.parameter(varied).symbol;
    let [twentieth, half] = [0.05, 0.5].map(passes);
    let sentence = match (twentieth, half) {
        (Some(_), Some(_)) => format!(
            "The risk is one in twenty where {symbol} is about {{at_twentieth:2}}, and a half at about {{at_half:2}}."
        ),
        (Some(_), None) => format!("The risk is one in twenty where {symbol} is about {{at_twentieth:2}}."),
        (None, Some(_)) => format!("The risk is a half where {symbol} is about {{at_half:2}}."),
        _ => "The risk runs from {least_percent:2}% to {most_percent:2}%.".into(),
    };
    let percents = || risks.iter().map(|risk| (1e4 * risk.mean).round() / 100.0);
    let quantities = Quantities::default()
        .with("at_twentieth", twentieth)
        .with("at_half", half)
        .with("least_percent", percents().fold(f64::INFINITY, f64::min))
        .with("most_percent", percents().fold(f64::NEG_INFINITY, f64::max));
    Scene::new(quantities, sentence)
}

/// The top of the parabola through the highest point and its neighbours. `None` if that point is at an end.
fn peak(along: &[f64], heights: &[f64]) -> Option<Point> {
    let defined = (0..heights.len()).filter(|&index| heights[index].is_finite());
    let top = defined.max_by(|&a, &b| heights[a].total_cmp(&heights[b]))?;
    let &[x0, x1, x2] = along.get(top.checked_sub(1)?..)?.first_chunk()?;
    let &[y0, y1, y2] = heights[top - 1..].first_chunk()?;
    let slope = (y1 - y0) / (x1 - x0);
    let bend = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0);
    let x = (x0 + x1 - slope / bend) / 2.0;
    // Beside a cliff, a parabola would rise far above every point.
    let is_smooth = (y1 - y0).max(y1 - y2) < 0.1 * y1.abs();
    Some(if is_smooth { [x, y0 + (x - x0) * (slope + bend * (x - x1))] } else { [x1, y1] })
        .filter(|top| top[0].is_finite())
}

fn average(
    lab: &Lab,
    input: &Input,
    axis: Axis,
    values: &[f64],
    means: &[Spread],
    calm: &[f64],
) -> (Scene, Chart) {
    let entry = lab.series(input.plotted[0]);
    let ink = lab.trace(input.plotted[0]).ink;
    let heights = Vec::from_iter(means.iter().map(|spread| spread.mean));
    let [best, calm_best] = [&heights[..], calm].map(|heights| peak(values, heights));
    let mut quantities = Quantities::default();
    quantities.set_each(&["best", "best_mean"], best.as_ref().map(|top| &top[..]));
    quantities.set_each(&["calm_best", "calm_best_mean"], calm_best.as_ref().map(|top| &top[..]));
    let symbol = input.varied.map_or("", |varied| &lab.parameter(varied.0).symbol);
    let mut sentence = format!("Each point is the mean of {} over the second half of the run.", entry.symbol);
    if best.is_some() {
        sentence += &format!(" It is greatest, at {{best_mean}}, where {symbol} is about {{best:2}}.");
    }
    if best.is_some() && calm_best.is_some() {
        sentence += " With no noise it would be {calm_best_mean}, at {calm_best:2}.";
    }
    let up = input.axes[1].holding(
        &format!("mean {}", entry.axis_title()),
        heights.iter().chain(calm).map(|height| 1.05 * height),
    );
    let [band, curve] = with_errors(values, means, 1.0, ink);
    let chart = Chart::new(axis, up)
        .with([
            Mark::curve(points(values, calm), Ink::Text).thin().dotted().label("no noise"),
            band,
            curve.label("with noise"),
        ])
        .with(
            calm_best.map(|top| Mark::point(top, Marker::Hollow, Ink::Text).series("greatest with no noise")),
        )
        .with(best.map(|top| Mark::point(top, Marker::Filled, ink).series("greatest")));
    (Scene::new(quantities, sentence), chart)
}
