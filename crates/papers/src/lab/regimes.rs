//! A map of the stable equilibria over two parameters.

use bionomic_core::InputError;
use bionomic_core::survey::Survey;
use bionomic_plot::{Axis, Ink};

use super::figures::map_axes;
use super::{Lab, staged};
use crate::kit::{Figure, Job, Quantities, Scene, Settings};
use crate::views::map::{self, Resolution};
use crate::views::regions;

const CLASSES: [(&str, Ink); 4] =
    [("steady", Ink::Green), ("unsteady", Ink::Orange), ("extinction", Ink::Rule), ("several", Ink::Purple)];

const MEANINGS: [&str; 4] = [
    "one equilibrium is stable",
    "no equilibrium is stable, so paths cycle, wander or escape",
    "the only stable equilibrium has lost a population",
    "several equilibria are stable, and the start decides",
];

pub fn start(lab: &'static Lab, figure: &Figure, settings: Settings) -> Result<Box<dyn Job>, InputError> {
    let chosen = map_axes(lab, &settings);
    let controls = chosen.map(|index| lab.parameters[index].control.as_str());
    let axes =
        [0, 1].map(|axis| Axis::spanning(&lab.parameters[chosen[axis]].title, figure.slider(controls[axis])));
    let bounds = lab.bounds(&lab.run(&settings)?);
    let mut survey = Survey::new(
        &lab.system(&settings),
        chosen.map(|index| lab.model.parameters()[index].name.as_str()),
        &bounds,
    )?;
    let scales = axes.each_ref().map(|axis| axis.scale);
    let grid = map::job(Resolution { first: 2, last: 256, batch: 4 }, move |shares| {
        // A boundary often runs through round values, where no verdict can be given.
        let shares = [1e-7 + shares[0] * (1.0 - 2e-7), 3e-7 + shares[1] * (1.0 - 7e-7)];
        match &survey.attractors(shares, [0, 1].map(|axis| scales[axis].value(shares[axis])))[..] {
            [] => [1.0],
            [only]
                if only
                    .iter()
                    .zip(&bounds)
                    .any(|(value, &(low, high))| low == 0.0 && value.abs() < 1e-12 * high) =>
            {
                [2.0]
            }
            [_] => [0.0],
            _ => [3.0],
        }
    });
    Ok(staged(grid, move |output| {
        let share = |class: usize| {
            100.0 * output.iter().filter(|&&value| value == class as f64).count() as f64 / output.len() as f64
        };
        let quantities =
            (0..4).fold(Quantities::default(), |all, class| all.with(CLASSES[class].0, share(class)));
        let chart = regions::with_boundaries(
            map::chart(regions::classes("behaviour", output.to_vec(), &CLASSES), axes.clone(), controls),
            &[""; 3],
        );
        let seen = (0..4).filter(|&class| share(class) >= 0.05);
        let sentence = Vec::from_iter(
            seen.map(|class| format!("Over {{{}:2}}% of the map, {}.", CLASSES[class].0, MEANINGS[class])),
        )
        .join(" ");
        Scene::new(quantities, sentence).picture(chart)
    }))
}
