//! Where the fishery goes: through time, through state space, and as effort changes.

use bionomic_core::continuation::{Diagram, Domain, diagram_through};
use bionomic_core::{InputError, equilibria};
use bionomic_plot::{Axis, Chart, Creature, Ink, Mark, Marker, Sea, Shoal};

use super::steady::{Prospect, Steady, threshold};
use super::{FIGURE_1, MODEL, STARTS, TRACES, amount_axis, ecology, effort_axis, time_axis};
use bionomic_figures::views::economics::at_effort;
use bionomic_figures::views::equilibria::{eigenvalue_plane, table};
use bionomic_figures::views::{bifurcation, phase, series};
use bionomic_figures::{Figure, Memo, Quantities, Scene, Settings, Setup};

pub fn opening() -> Figure {
    let controls = ecology().and_starts(&MODEL).and_span(12.0, 100.0, "");
    Figure::new("fishery", "Fishing the adults", controls, sea).showing(&["E"])
}

pub fn figures() -> [Figure; 2] {
    let controls = ecology().and_starts(&MODEL).and_span(12.0, 100.0, "").and_view(35.0);
    let controls = controls.defaults(&[("x1_0", 2.5), ("x2_0", 0.1), ("x3_0", 0.1)]);
    [
        Figure::new("portrait", "Many starts, one end", controls, portrait)
            .showing(&["E"])
            .case("Paper's Fig. 1", FIGURE_1)
            .case("Fig. 3", &[("E", 8.63)])
            .case("Fig. 4", &[("E", 4.17)]),
        Figure::new("equilibria", "The equilibria and their stability", ecology(), branches)
            .showing(&["E", "e"])
            .playing("E", 0.0, 25.0)
            .jump("The threshold", "E", "E_extinct")
            .case("Paper's Fig. 1", FIGURE_1)
            .case("Fish without plankton", &[("E", 0.0), ("e", 1.5)]),
    ]
}

fn outcome(steady: &Steady, settings: &Settings) -> &'static str {
    match steady.fate {
        Prospect::Coexistence if settings["E"] == 0.0 => {
            "With no fishing, the plankton settles at {x1_star} and the adults at {x3_star}."
        }
        Prospect::Coexistence => {
            "At effort {E}, the plankton settles at {x1_star} and the adults at {x3_star}. The fleet can land {catch} for ever."
        }
        Prospect::Threshold => {
            "At effort {E:4} the fish can only just replace their losses, and they fade away very slowly."
        }
        Prospect::FishDieOut if settings["E"] == 0.0 => {
            "Even unfished, these fish cannot replace their losses. They die out."
        }
        Prospect::FishDieOut => {
            "At effort {E} the fish cannot replace their losses. They die out, the catch falls to nothing, and the plankton blooms."
        }
        Prospect::PlanktonDiesOut => {
            "These fish breed fast enough to live without plankton, and they graze it to nothing."
        }
    }
}

fn sea(settings: &Settings) -> Result<Scene, InputError> {
    let steady = Steady::of(settings);
    let path = series::run(&settings.system(&MODEL), settings["span"])?;
    let end = path.last_state();
    let drawn = [(Creature::Speck, 110.0), (Creature::SmallFish, 44.0), (Creature::Fish, 32.0)];
    let shoals =
        (0..3).map(|i| Shoal { creature: drawn[i].0, ink: TRACES[i].ink, count: drawn[i].1 * end[i] });
    Ok(Scene::new(steady.quantities(settings), series::with_stop(sentence(&steady, settings), &path))
        .picture(Sea { boats: settings["E"] / 2.3, shoals: shoals.collect() })
        .picture(series::chart(&path, &TRACES, time_axis(settings), amount_axis())))
}

/// A start on a face of the octant stays there, and never reaches the end that all the others do.
fn sentence(steady: &Steady, settings: &Settings) -> &'static str {
    match settings.values(STARTS) {
        [0.0, ..] if steady.fate != Prospect::PlanktonDiesOut => {
            "This start has no plankton, and none can appear. Any start with a little of everything ends elsewhere."
        }
        [0.0, 0.0, 0.0] => "This start has no plankton and no fish, and none can appear.",
        [_, 0.0, 0.0] => "This start has no fish, and none can appear, so the plankton settles at $a = {a}$.",
        _ => outcome(steady, settings),
    }
}

fn portrait(settings: &Settings) -> Result<Scene, InputError> {
    const OTHER_STARTS: [[f64; 3]; 6] = [
        [0.1, 0.1, 0.1],
        [2.8, 1.8, 0.05],
        [0.2, 1.8, 1.8],
        [0.3, 0.1, 1.7],
        [0.2, 1.8, 0.1],
        [1.6, 1.7, 0.9],
    ];
    let system = settings.system(&MODEL);
    let steady = Steady::of(settings);
    let own = series::run(&system, settings["span"])?;
    let others = OTHER_STARTS.iter().map(|start| series::run(&system.starting_at(start), settings["span"]));
    let mut portrait =
        phase::portrait(settings, &TRACES, STARTS, &own, &others.collect::<Result<Vec<_>, _>>()?);
    portrait.marks.extend(phase::equilibrium_marks(&steady.all(&system)));
    Ok(Scene::new(steady.quantities(settings), series::with_stop(sentence(&steady, settings), &own))
        .picture(portrait)
        .picture(series::chart(&own, &TRACES, time_axis(settings), amount_axis())))
}

fn against_effort(setup: &Setup) -> Result<Diagram, InputError> {
    let unfished = Steady::of(&setup.settings(&MODEL).with(&[("E", 0.0)]));
    let reach = 100.0 * (1.0 + unfished.fish_only[2].abs());
    let fish_alone = Some(unfished.fish_only).filter(|state| state[2] > 0.0);
    let seeds = [unfished.plankton_only, unfished.interior].into_iter().chain(fish_alone);
    let domain = Domain { range: (0.0, 25.0), bounds: &[(0.0, reach), (-reach, reach), (-reach, reach)] };
    diagram_through(
        &setup.system(&MODEL),
        "E",
        domain,
        &Vec::from_iter(seeds.map(|state| (0.0, state.to_vec()))),
    )
}

fn branches(settings: &Settings) -> Result<Scene, InputError> {
    let system = settings.system(&MODEL);
    let steady = Steady::of(settings);
    let points = steady.all(&system);

    let mut quantities: Quantities = steady.quantities(settings).with("E_extinct", threshold(settings));
    quantities.set("plankton_left", steady.attractor()[0]);

    let unfished = Steady::of(&settings.with(&[("E", 0.0)]));
    let adults = Axis::new(TRACES[2].label, -0.4, 0.8).holding([unfished.attractor()[2].max(0.2)]);
    let mut chart = Chart::new(effort_axis(), adults);
    chart.marks.push(
        Mark::area([[0.0, 0.0], [25.0, 0.0], [25.0, -1e3], [0.0, -1e3]], Ink::Rule).label("impossible"),
    );
    static DIAGRAM: Memo<Setup, Result<Diagram, InputError>> = Memo::new(against_effort);
    let followed = DIAGRAM.get(Setup::sweeping(&system, &["E"]));
    let name = |state: &[f64], is_stable: bool| match (is_stable, state[0] > 0.0, state[2] > 0.0) {
        (false, ..) => "",
        (_, true, true) => "$P_2$",
        (_, true, false) => "$P_1$",
        (_, false, _) => "$P_3$",
    };
    chart.marks.extend(bifurcation::branches(&Result::clone(&followed)?, 2, Ink::Blue, name));
    let end = equilibria::at(&system, &steady.attractor());
    let shape = if steady.fate == Prospect::Threshold { Marker::Half } else { Marker::Filled };
    chart.marks.push(Mark::point([settings["E"], end.state[2]], shape, Ink::Text).series("your setting"));

    let name = match steady.fate {
        Prospect::Coexistence => "$P_2$",
        Prospect::PlanktonDiesOut => "$P_3$",
        Prospect::Threshold | Prospect::FishDieOut => "$P_1$",
    };
    let table = table(&points, &TRACES, &mut quantities);
    let verdict = steady.verdict(&system, &mut quantities);
    Ok(Scene::new(quantities, outcome(&steady, settings))
        .picture(at_effort(chart, settings["E"]))
        .picture(eigenvalue_plane(&end.eigenvalues, name, [-6.0, 1.0, 4.0]))
        .table(table)
        .verdict(verdict))
}
