//! A map of behaviour over any two parameters.

use bionomic_core::InputError;
use bionomic_core::survey::Survey;
use bionomic_plot::{Axis, Ink, Scale};
use serde::{Deserialize, Serialize};

use super::hopf::linked_views;
use super::stability::verdict;
use super::steady::Steady;
use super::{MODEL, cycling, setup};
use bionomic_figures::views::grid::{self, Layers, Resolution};
use bionomic_figures::views::regions;
use bionomic_figures::{Control, Controls, Figure, Running, Scene, Settings, Setup, Work};

const AXES: [(&str, &str); 15] = [
    ("tau", "$τ$"),
    ("alpha0", "$α_0$"),
    ("p", "$p$"),
    ("c", "$c$"),
    ("q", "$q$"),
    ("m", "$m$"),
    ("n", "$n$"),
    ("r", "$r$"),
    ("K", "$K$"),
    ("s", "$s$"),
    ("L", "$L$"),
    ("alpha1", "$α_1$"),
    ("alpha2", "$α_2$"),
    ("beta1", "$β_1$"),
    ("beta2", "$β_2$"),
];

const CLASSES: [(&str, Ink); 4] =
    [("steady", Ink::Green), ("cycling", Ink::Orange), ("closed", Ink::Rule), ("no resource", Ink::Purple)];

fn controls() -> Controls {
    let controls = cycling(0.4).and_view(35.0).ranged("alpha0", 0.1, 5.0);
    controls
        .and(Control::choice("across", "across the map", &AXES))
        .and(Control::choice("up", "up the map", &AXES))
        .defaults(&[("up", 1.0)])
}

pub fn figure() -> Figure {
    Figure::heavy("map", "Calm, cycling or closed", controls(), ask, start, draw)
        .showing(&["tau", "alpha0"])
        .case("Tax and response", &[])
        .case("Tax and handling", &[("up", 6.0)])
        .case("Tax and crowding", &[("up", 5.0)])
}

/// If both choices are the same, the next parameter goes up the map.
fn axes(settings: &Settings) -> [usize; 2] {
    let [across, up] = ["across", "up"].map(|name| settings.choice(name));
    [across, if up == across { (up + 1) % AXES.len() } else { up }]
}

#[derive(Serialize, Deserialize)]
struct Plane {
    setup: Setup,
    /// Indices into [`AXES`].
    axes: [usize; 2],
}

fn ask(settings: &Settings) -> Plane {
    let axes = axes(settings);
    Plane { setup: setup(settings, &axes.map(|index| AXES[index].0)), axes }
}

fn start(Plane { setup, axes }: Plane) -> Result<Running<'static, Layers>, InputError> {
    let settings = setup.settings(&MODEL);
    let names = axes.map(|index| AXES[index].0);
    let scales: [Scale; 2] = names.map(|name| controls().scale(name));
    let values = move |shares: [f64; 2]| [0, 1].map(|axis| scales[axis].value(shares[axis]));
    let at = |shares: [f64; 2]| {
        Steady::of(&settings.with(&[0, 1].map(|axis| (names[axis], values(shares)[axis]))))
    };
    let corners = [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]].map(|corner| at(corner).bounds());
    let bounds =
        [0, 1, 2].map(|state| (0.0, corners.iter().map(|corner| corner[state].1).fold(0.0, f64::max)));
    let mut survey = Survey::new(&setup.system(&MODEL), names, &bounds)?;
    Ok(grid::job(Resolution { first: 4, last: 256, batch: 16 }, move |shares| {
        match survey.attractors(shares, values(shares)).first().map(Vec::as_slice) {
            None => [1.0],
            Some([0.0, ..]) => [3.0],
            Some([_, _, 0.0]) => [2.0],
            Some(_) => [0.0],
        }
    }))
}

fn draw(settings: &Settings, work: &Work<Layers>) -> Result<Scene, InputError> {
    let system = settings.system(&MODEL);
    let steady = Steady::of(settings);
    let controls = controls();
    let names = axes(settings).map(|index| AXES[index].0);
    let titled = |name: &str| {
        controls
            .0
            .iter()
            .find(|control| control.name == name)
            .map_or(String::new(), |control| format!("{} {}", control.label, control.symbol))
    };
    let chart = grid::chart(
        regions::classes("behaviour", work.output[0].clone(), &CLASSES),
        names.map(|name| Axis::spanning(titled(name), controls.scale(name))),
        names,
    );
    let chart = regions::with_boundaries(chart, &["Hopf curve", "", ""])
        .with([grid::you_are_here(settings.values(names))]);
    let mut quantities = steady.quantities(settings);
    let (rest, verdict) = verdict(steady, &system, &mut quantities);
    let (eigenvalues, portrait, _) = linked_views(settings, &system, &rest)?;
    let sentence = steady.outcome(settings, &quantities);
    Ok(Scene::new(quantities, sentence)
        .picture(chart)
        .picture(eigenvalues)
        .picture(portrait)
        .verdict(verdict.out_of_reach(steady.is_out_of_reach(settings))))
}
