//! A stock's history against the reference points of MSY: a Kobe plot.

use bionomic_core::InputError;
use bionomic_plot::markup::literal;
use bionomic_plot::{Chart, Ink, Mark, Marker, Point};

use super::charts::entry;
use super::estimates::Case;
use super::history::History;
use crate::Scene;
use crate::lab::axes::fitted;

/// Past this, one bad year would squeeze the rest into a corner.
const HIGHEST: f64 = 12.0;

pub fn scene(case: &Case) -> Result<Scene, InputError> {
    let Case { lab, system, input, .. } = case;
    let roles = input.roles.as_ref().expect("a Kobe plot is asked for with its roles");
    let economy = roles.economy(lab, system)?;
    let steady = economy.maximum_yield().map_err(|why| InputError(why.into()))?.steady;
    let stock = input.study.plotted.first().unwrap_or(&lab.states[0].name);
    let at_rest =
        [steady.state.clone(), roles.control.moved(system, steady.effort).quantities(&steady.state)].concat();
    let reference = at_rest[lab.series_named(stock)?];
    let history = History::of(case, system, false)?;
    let catches = history.values(&roles.catch);
    if catches.is_empty() || reference <= 0.0 {
        return Err(InputError(format!(
            "It needs a catch that is data or a quantity, and a stock that is above zero at MSY. It has {} and {stock}.",
            roles.catch
        )));
    }
    let rows = history.times.iter().zip(history.values(stock).iter().zip(catches));
    let rows = rows.filter(|&(&time, (&size, catch))| time <= input.until && size > 0.0 && catch.is_finite());
    let (times, path): (Vec<f64>, Vec<Point>) = rows
        .map(|(&time, (size, catch))| (time, [size / reference, catch / size * reference / steady.catch]))
        .unzip();

    let present = case.present();
    let last = path.last().copied();
    let quantities = case
        .quantities(present.as_ref(), &[])
        .with("MSY", steady.catch)
        .with(&format!("{stock}_MSY"), reference)
        .with("stock_ratio", last.map(|point| point[0]))
        .with("fishing_ratio", last.map(|point| point[1]))
        .with("last_time", times.last().copied())
        .with("rows", path.len() as f64)
        .with("rows_in_the_red", path.iter().filter(|point| point[0] < 1.0 && point[1] > 1.0).count() as f64);
    let mut sentence = last.map_or("The run has no stock to plot.".into(), |[size, rate]| {
        let state = if size < 1.0 { "overfished" } else { "not overfished" };
        let trend = if rate > 1.0 { "overfishing goes on" } else { "there is no overfishing" };
        format!("At {{last_time:6}} the stock is {{stock_ratio:2~1}} times its size at MSY, and is fished at {{fishing_ratio:2~1}} times the rate of MSY. It is {state}, and {trend}.")
    });
    sentence.extend(
        history
            .ending
            .iter()
            .filter(|ending| ending.1 <= input.until)
            .map(|ending| format!(" With these values, {}", literal(&ending.0))),
    );
    if quantities.get("excess").is_some_and(|excess| excess > 2.0) {
        sentence += " These values fit the data poorly.";
    }

    let symbol = entry(lab, stock).map_or("", |own| &own.title);
    let labels = [format!("{symbol}, over its size at MSY"), "fishing rate, over its rate at MSY".into()];
    let [across, up] = [0, 1].map(|axis| {
        let values = path.iter().map(|point| point[axis].min(HIGHEST) * 1.05).chain([0.0, 2.0]);
        input.axes[axis].over(fitted(&labels[axis], values))
    });
    let [left, right, bottom, top] = [across.scale.min, across.scale.max, up.scale.min, up.scale.max];
    let corners = [
        ([left, top], Ink::Orange),
        ([right, bottom], Ink::Green),
        ([left, bottom], Ink::Gold),
        ([right, top], Ink::Gold),
    ];
    let quadrants =
        corners.map(|([x, y], ink)| Mark::area([[1.0, 1.0], [x, 1.0], [x, y], [1.0, y]], ink).ornament());
    let words = |[x, y]: Point, text: &str, ink: Ink| {
        let places = [0.9, 0.7, 0.15].map(|share| [0.5 * (1.0 + x), 1.0 + share * (y - 1.0)]);
        Mark::words(places.into(), text, ink)
    };
    let dated = |row: usize, marker: Marker| {
        Mark::point(path[row], marker, Ink::Text).label(bionomic_plot::number(times[row], 6))
    };
    let ends = last.map(|_| [dated(0, Marker::Diamond), dated(path.len() - 1, Marker::Filled)]);
    let chart = Chart::plane(across, up)
        .with(quadrants)
        .with([Mark::vertical(1.0, Ink::Rule).ornament(), Mark::horizontal(1.0, Ink::Rule).ornament()])
        .with([
            Mark::curve(path.clone(), Ink::Blue).thin().directed().series("history"),
            Mark::beads(path.iter().copied(), Ink::Blue).ornament(),
        ])
        .with(ends.into_iter().flatten())
        .with([words([left, top], "depleted", Ink::Orange), words([right, bottom], "healthy", Ink::Green)]);
    Ok(Scene::new(quantities, case.with_doubts(&sentence)).picture(chart))
}
