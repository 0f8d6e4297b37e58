//! A typed model's reference points.

use bionomic_core::economics::{Ending, Fishery, Roles, SteadyState};
use bionomic_core::stability::Stability;
use bionomic_core::{InputError, System, equilibria};
use bionomic_plot::{Chart, Ink, Mark};

use super::Lab;
use super::axes::fitted;
use super::needs::effort;
use crate::views::bifurcation::at_value;
use crate::views::economics::{ROLES, Reference, reference_marks, table};
use crate::{Quantities, Scene};

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub discount: f64,
    /// The top of the effort's slider.
    pub greatest: f64,
}

pub fn scene(lab: &Lab, system: &System, input: &Input) -> Result<Scene, InputError> {
    let index = effort(lab).unwrap_or_default();
    let entry = &lab.parameters[index];
    let present = system.parameters()[index];
    let roles = Roles { effort: &entry.control, ..ROLES };
    let fishery = Fishery::anywhere(system, roles)?;
    let fishery = fishery.ok_or_else(|| {
        InputError("With no effort, the search found no steady state that has anything to catch and no negative variable.".into())
    })?;
    let mut references = [
        Reference::new("MEY", "MEY", fishery.maximum_rent()),
        Reference::new("opt", "optimum", fishery.optimum_anywhere(system, roles, input.discount)),
        Reference::new("MSY", "MSY", fishery.maximum_yield()),
        Reference::new("OAE", "open access", fishery.open_access()),
    ];
    // The rent is zero there by definition, and what is left is rounding, in any units.
    references[3].at.iter_mut().for_each(|at| at.rent = 0.0);
    let furthest = references.iter().filter_map(|row| Some(row.at.as_ref()?.effort)).reduce(f64::max);
    // Some stocks fade so slowly that the collapse would crush all else against the axis.
    let top = match fishery.collapse() {
        Some(collapse) => furthest.map_or(collapse, |effort| collapse.min(4.0 * effort)),
        None => input.greatest.max(1.2 * furthest.unwrap_or(0.0)),
    };
    let along = fitted(&entry.axis_title(), [0.0, top]);
    let states = fishery.curve(along.scale.max, 121);
    let now = fishery.at(present);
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
        at_value(chart.with(reference_marks(&references, height)), &entry.control, present)
    };
    let richest = states.iter().map(|at| at.rent.abs()).filter(|rent| rent.is_finite()).fold(0.0, f64::max);
    let mut quantities = Quantities::default()
        .with("steady_catch", now.as_ref().map(|at| at.catch))
        .with(
            "steady_rent",
            now.as_ref().map(|at| if at.rent.abs() < 1e-10 * richest { 0.0 } else { at.rent }),
        )
        .with("E_last", fishery.collapse());
    let mut table = table(&references, (0, &lab.states[0].symbol), &mut quantities);
    table.columns[1] = "effort".into();
    for (row, reference) in table.rows.iter_mut().zip(&references) {
        if reference.at.is_none() && fishery.ending() == Ending::Lost {
            row.cells[1..].fill("not found".into());
        }
    }
    let outcome = match (&now, fishery.ending()) {
        (Some(_), _) => "This effort sustains a catch of {steady_catch:4}, and a rent of {steady_rent:4}.",
        (None, Ending::Lost | Ending::Never) => "This effort is beyond the curves.",
        (None, _) => "At this effort there is no steady catch.",
    };
    let mut sentence = [outcome].into_iter().chain(gaps(&fishery, &references)).collect::<Vec<_>>().join(" ");
    let is_unstable = |at: &SteadyState| {
        let mut there = system.clone();
        there.set_parameter(&entry.control, at.effort).is_ok()
            && equilibria::near(&there, &at.state, 1e-6).stability == Stability::Unstable
    };
    let named = references.iter().map(|reference| {
        (if reference.key == "opt" { "the optimum" } else { reference.label }, &reference.at)
    });
    let unstable =
        named.chain([("this effort", &now)]).filter(|(_, at)| at.as_ref().is_some_and(is_unstable));
    let unstable = Vec::from_iter(unstable.map(|(label, _)| label));
    if !unstable.is_empty() {
        sentence += &format!(
            " The steady state is unstable at {}, so a constant effort would not hold it.",
            unstable.join(" and at ")
        );
    }
    if lab.states.len() > 1 && references[1].at.is_some() {
        sentence += " The optimum meets the first-order conditions. With several variables, another path may be worth more.";
    }
    let quantities = quantities.clone().with("MSY", quantities.get("H_MSY"));
    Ok(Scene::new(quantities, sentence)
        .picture(chart("yield", Ink::Orange, |at| at.catch))
        .picture(chart("rent", Ink::Gold, |at| at.rent))
        .table(table))
}

/// Why the curves end, and why a row of the table is empty.
fn gaps(fishery: &Fishery, references: &[Reference; 4]) -> Vec<&'static str> {
    let [lacks_mey, lacks_optimum, lacks_msy, lacks_open_access] =
        references.each_ref().map(|row| row.at.is_none());
    let ending = fishery.ending();
    if ending == Ending::Lost {
        return vec![
            "The steady state could not be followed past an effort of {E_last:4}, and the table says nothing of greater ones.",
        ];
    }
    let states = fishery.curve(f64::MAX, 200);
    let pays = !lacks_mey || states.iter().any(|at| at.rent > 0.0);
    let first_boat_pays = fishery.first_boat_pays();
    let collapses = ending == Ending::Collapses;
    [
        (collapses, "No steady catch survives an effort above {E_last:4}."),
        (lacks_msy, "The yield has no peak at any effort above zero."),
        (!pays, "No effort makes a profit."),
        (pays && lacks_mey, "The rent has no peak at any effort above zero."),
        (
            pays && lacks_open_access && !first_boat_pays,
            "The first boat does not pay, so open access draws no fleet.",
        ),
        (
            pays && lacks_open_access && first_boat_pays && ending != Ending::Never,
            "The stock collapses before the rent is gone, so open access has no steady state.",
        ),
        (
            pays && lacks_open_access && first_boat_pays && ending == Ending::Never,
            "No effort uses up the rent, so open access has no steady state.",
        ),
        (
            pays && lacks_optimum,
            "At this discount rate more effort pays all along the curve, and no steady optimum was found.",
        ),
    ]
    .into_iter()
    .filter_map(|(applies, words)| applies.then_some(words))
    .collect()
}
