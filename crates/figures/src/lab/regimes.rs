//! A map of the stable equilibria over two parameters.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use bionomic_core::survey::{Behaviour, OpenSurvey};
use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Ink, Scale};

use super::model::Entry;
use super::paths::MOST_COLUMNS;
use super::{Lab, region};
use crate::views::grid::{self, Resolution};
use crate::views::regions;
use crate::{AxisSpec, Quantities, Running, Scene, mapped};

const CLASSES: [(&str, Ink); 5] = [
    ("steady", Ink::Green),
    ("unsteady", Ink::Orange),
    ("extinction", Ink::Rule),
    ("several", Ink::Purple),
    ("not found", Ink::Blue),
];

const MEANINGS: [&str; 5] = [
    "one equilibrium is stable",
    "no equilibrium is stable, so paths cycle, wander or escape",
    "the only stable equilibrium has no",
    "several equilibria are stable, and the start decides",
    "the search found no stable equilibrium, and could not rule one out",
];

/// A class's share of the map, in per cent, is the quantity of this name.
fn key(class: usize) -> String {
    CLASSES[class].0.replace(' ', "_")
}

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    /// The indices of the parameters across and up the map, and their ranges.
    pub chosen: [usize; 2],
    pub scales: [Scale; 2],
    pub axes: [AxisSpec; 2],
}

pub fn start<'a>(
    lab: &'a Lab,
    system: &System<'a>,
    Input { chosen, scales, axes }: Input,
) -> Result<Running<'a, Scene>, InputError> {
    let controls = chosen.map(|index| lab.parameters[index].control.as_str());
    let axes = [0, 1]
        .map(|axis| axes[axis].over(Axis::spanning(lab.parameters[chosen[axis]].axis_title(), scales[axis])));
    let scales = axes.each_ref().map(|axis| axis.scale);
    let bounds = region::for_all_parameters(system)?;
    let mut survey =
        OpenSurvey::new(system, chosen.map(|index| lab.model.parameters()[index].name.as_str()), &bounds)?;

    // Each set of variables that are zero somewhere in the third class. A fleet that leaves is not a stock that dies.
    let lost = Rc::new(RefCell::new(BTreeSet::<Vec<usize>>::new()));
    let noted = lost.clone();
    let grid = grid::job(Resolution { first: 2, last: 256, batch: 4 }, move |shares| {
        // A boundary often runs through round values, where no verdict can be given.
        let shares = [1.1e-5 + shares[0] * (1.0 - 3.7e-5), 2.3e-5 + shares[1] * (1.0 - 3.1e-5)];
        let has_lost_one = |state: &[f64]| {
            let zeros = Vec::from_iter(
                (0..state.len()).filter(|&index| bounds[index].0 == 0.0 && state[index] == 0.0),
            );
            let has_zeros = !zeros.is_empty();
            noted.borrow_mut().extend(has_zeros.then_some(zeros));
            has_zeros
        };
        match survey.behaviour(shares, [0, 1].map(|axis| scales[axis].value(shares[axis]))) {
            Behaviour::Steady(stable) if stable.len() > 1 => [3.0],
            Behaviour::Steady(stable) if has_lost_one(&stable[0]) => [2.0],
            Behaviour::Steady(_) => [0.0],
            Behaviour::Unsteady => [1.0],
            Behaviour::Unknown => [4.0],
        }
    });
    Ok(mapped(grid, move |layers| {
        let output = &layers[0];
        let share = |class: usize| {
            100.0 * output.iter().filter(|&&value| value == class as f64).count() as f64 / output.len() as f64
        };
        let quantities =
            (0..CLASSES.len()).fold(Quantities::default(), |all, class| all.with(&key(class), share(class)));
        let is_total =
            lab.states.len() > 1 && lost.borrow().iter().all(|zeros| zeros.len() == lab.states.len());
        let lost = BTreeSet::from_iter(lost.borrow().iter().flatten().copied());
        let names = |name: fn(&Entry) -> &str| match is_total {
            true => "population left".into(),
            false => Vec::from_iter(lost.iter().take(MOST_COLUMNS).map(|&state| name(&lab.states[state])))
                .join(" or no "),
        };
        let short = match lost.len() {
            _ if is_total => "all are lost".into(),
            1 => format!("no {}", names(|entry| &entry.symbol)),
            _ => "some are lost".into(),
        };
        // A phone has no room in the key for classes that do not occur.
        let present = Vec::from_iter(CLASSES.iter().enumerate().map(|(class, &(name, ink))| {
            (
                if share(class) == 0.0 {
                    ""
                } else if class == 2 {
                    &short
                } else {
                    name
                },
                ink,
            )
        }));
        let chart = regions::with_boundaries(
            grid::chart(regions::classes("behaviour", output.to_vec(), &present), axes.clone(), controls),
            &[""; CLASSES.len() - 1],
        );
        let seen = (0..CLASSES.len()).filter(|&class| share(class) >= 0.05);
        let sentence = Vec::from_iter(seen.map(|class| {
            let digits = if share(class) > 99.0 { 3 } else { 2 };
            let which = if class == 2 { format!(" {}", names(|entry| &entry.title)) } else { String::new() };
            format!("On {{{}:{digits}}}% of the map, {}{which}.", key(class), MEANINGS[class])
        }))
        .join(" ");
        Scene::new(quantities, sentence).picture(chart)
    }))
}
