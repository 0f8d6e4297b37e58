//! How much worse the best fit is at each value of one number.

use bionomic_core::InputError;
use bionomic_core::fitting::THRESHOLD;
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::charts::{self, entry};
use super::estimates::Case;
use super::history::History;
use super::run::interval;
use crate::lab::model::Entry;
use crate::{AxisSpec, Scene};

const HIGHEST_RISE: f64 = 6.0;

pub fn scene(case: &Case) -> Result<Scene, InputError> {
    let name = &case.input.study.against;
    let key = case.key(name);
    let own = entry(case.lab, name).or(case.lab.states.iter().find(|own| own.control == *name));
    let quantities = case.quantities(None, std::slice::from_ref(name));
    let profile = case.work.as_ref().and_then(|work| work.borrow().profile(name).cloned());
    let curve = profile.as_ref().map_or(Vec::new(), |own| own.curve.clone());
    let seen = curve.iter().filter(|point| point[1] < 1.5 * HIGHEST_RISE).map(|point| point[0]);
    let [across, up] = case.input.axes;
    let along = across.holding(
        &own.map_or(String::new(), Entry::axis_title),
        Vec::from_iter(seen).into_iter().chain(curve.is_empty().then_some(0.0)),
    );
    let mut chart =
        Chart::new(along, up.over(Axis::new("rise in negative log-likelihood", 0.0, HIGHEST_RISE)));
    let mut sentence = String::new();
    if let Some(profile) = profile.filter(|own| own.estimate.is_finite()) {
        let [low, high] = profile.interval;
        let band = chart.band(low.unwrap_or(chart.x.scale.min), high.unwrap_or(chart.x.scale.max), Ink::Blue);
        let ends = profile.interval.into_iter().flatten().map(|end| {
            Mark::point([end, THRESHOLD], Marker::Hollow, Ink::Blue).series("end of the interval")
        });
        chart = chart
            .with([
                band.ornament(),
                Mark::horizontal(THRESHOLD, Ink::Muted).dashed().label("95% limit"),
                Mark::curve(curve, Ink::Blue).name("rise"),
            ])
            .with(ends)
            .with([Mark::point([profile.estimate, 0.0], Marker::Diamond, Ink::Blue).label("best fit")]);
        let [symbol, unit] = own.map_or(["", ""], |own| [&*own.symbol, &*own.unit]);
        let amount = format!("{{{key}_fit:4}} {unit}");
        sentence = format!(
            "The best fit has {symbol} = {}. Its 95% interval is {}.",
            amount.trim_end(),
            interval(key, &quantities)
        );
    }
    let best = case.best().map_or(case.system.clone(), |fit| case.system_of(&fit.assessment));
    let runs = charts::compared(case, &History::of(case, &best, true)?, [AxisSpec::default(); 2], "");
    let scene = Scene::new(quantities, case.with_doubts(&sentence)).picture(chart);
    Ok(runs.into_iter().take(1).fold(scene, Scene::picture))
}
