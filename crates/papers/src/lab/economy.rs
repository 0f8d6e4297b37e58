//! A typed model's reference points.

use bionomic_core::InputError;
use bionomic_core::economics::{Fishery, Roles, SteadyState};
use bionomic_plot::{Chart, Ink, Mark};

use super::figures::effort;
use super::{Lab, finished, fitted};
use crate::kit::{Figure, Job, Quantities, Scene, Settings};
use crate::views::bifurcation::at_value;
use crate::views::economics::{ROLES, Reference, reference_marks, rounded_rent, table};

pub fn start(lab: &'static Lab, figure: &Figure, settings: Settings) -> Result<Box<dyn Job>, InputError> {
    let entry = &lab.parameters[effort(lab).unwrap_or_default()];
    let unfished = settings.with(&[(&entry.control, 0.0)]);
    let fishery = Fishery::new(
        &lab.system(&unfished),
        Roles { effort: &entry.control, ..ROLES },
        &lab.bounds(&lab.run(&unfished)?),
    )?;
    let fishery = fishery.ok_or_else(|| {
        InputError("With no effort, the model has no equilibrium with anything to catch.".into())
    })?;
    let references = [
        Reference::new("MEY", "MEY", fishery.maximum_rent()),
        Reference::new("opt", "optimum", fishery.optimum(settings["discount"]).map(|best| best.steady)),
        Reference::new("MSY", "MSY", fishery.maximum_yield()),
        Reference::new("OAE", "open access", fishery.open_access()),
    ];
    let along = fitted(&entry.title, [0.0, fishery.collapse().unwrap_or(figure.slider(&entry.control).max)]);
    let (states, now) = (fishery.curve(along.scale.max, 121), fishery.at(settings[&entry.control]));
    let chart = |label: &str, ink: Ink, height: fn(&SteadyState) -> f64| {
        let most = states.iter().map(height).fold(0.0, f64::max);
        let up = fitted(
            label,
            states
                .iter()
                .map(|at| 1.1 * height(at))
                .filter(|&value| most == 0.0 || value > -most)
                .chain([0.0]),
        );
        let chart = Chart::new(along.clone(), up).with([Mark::curve(
            states.iter().map(|at| [at.effort, height(at)]),
            ink,
        )
        .name(label)]);
        at_value(chart.with(reference_marks(&references, height)), &entry.control, settings[&entry.control])
    };
    let mut quantities = Quantities::default()
        .with("steady_catch", now.as_ref().map(|at| at.catch))
        .with("steady_rent", now.as_ref().map(rounded_rent));
    let mut table = table(&references, (0, &lab.states[0].symbol), &mut quantities);
    table.columns[1] = "effort".into();
    let sentence = if now.is_some() {
        "This effort sustains a catch of {steady_catch:4}, and a rent of {steady_rent:4}."
    } else {
        "At this effort there is no steady catch."
    };
    let quantities = quantities.clone().with("MSY", quantities.get("H_MSY"));
    Ok(finished(
        Scene::new(quantities, sentence)
            .picture(chart("yield", Ink::Orange, |at| at.catch))
            .picture(chart("rent", Ink::Gold, |at| at.rent))
            .table(table),
    ))
}
