//! The opening figure, the saturating catch, and the model a term at a time.

use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_core::{InputError, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Route};

use super::steady::Steady;
use super::{MODEL, SMALL_TRACES, TRACES, cycling, years};
use bionomic_figures::views::bifurcation::at_value;
use bionomic_figures::views::{flows, phase, series};
use bionomic_figures::{Control, Controls, Figure, Quantities, Scene, Settings};

const BUILDING_YEARS: f64 = 10.0;

pub fn figures() -> [Figure; 3] {
    let amounts = [("E", "effort", 8.0, 60.0, "boats"), ("B", "resource", 40.0, 100.0, "tonnes")];
    let amounts = amounts.map(|(name, label, default, max, unit)| {
        Control::slider(name, label, default, 0.0, max).with_symbol().unit(unit)
    });
    let gear = Controls::parameters(&MODEL)
        .0
        .into_iter()
        .filter(|control| ["q", "m", "n"].contains(&control.name.as_str()));
    let steps = [("resource", "Resource"), ("people", "+ people"), ("fleet", "+ fleet")];
    let building =
        Controls::parameters(&MODEL).and_starts(&MODEL).and(Control::choice("terms", "model so far", &steps));
    [
        Figure::new("fishery", "A tax, and a fleet that follows its profits", cycling(0.1), opening)
            .showing(&["tau"]),
        Figure::new(
            "catch",
            "A catch that saturates",
            Controls(amounts.into_iter().chain(gear).collect()).ranged("m", 0.0, 8.0),
            saturation,
        )
        .showing(&["E", "B", "m", "n"])
        .case("The paper's", &[])
        .case("Nearly $qEB$", &[("m", 0.05), ("n", 0.002)]),
        Figure::new(
            "flows",
            "The model, one term at a time",
            building.and(Control::slider("year", "year in the diagram", 2.0, 0.0, BUILDING_YEARS)),
            flows,
        )
        .showing(&["terms", "year"]),
    ]
}

fn opening(settings: &Settings) -> Result<Scene, InputError> {
    let steady = Steady::of(settings);
    let path = series::run(&settings.system(&MODEL), settings["span"])?;
    let quantities = steady.quantities(settings);
    let [x, y] = [0, 2].map(|i| SMALL_TRACES[i].axis().holding(path.states[i].iter().copied()));
    let plane = Chart::plane(x, y).sets_both(["B_0", "E_0"]);
    let [trail, start] = phase::path(&path, [0, 2], Ink::Text);
    let sentence = series::with_stop(steady.outcome(settings, &quantities), &path);
    let amount = Axis::new("tonnes, people and boats", 0.0, 3.0);
    let mut history = series::chart(&path, &SMALL_TRACES, years(settings["span"]), amount);
    // Dozens of swings need a fine line.
    history.marks = history.marks.into_iter().map(Mark::fine).collect();
    Ok(Scene::new(quantities, sentence).picture(history).picture(plane.with([trail.fine(), start])))
}

fn saturation(settings: &Settings) -> Result<Scene, InputError> {
    let [q, m, n, effort, resource] = settings.values(["q", "m", "n", "E", "B"]);
    let catch = |effort: f64, resource: f64| q * effort * resource / (1.0 + m * effort + n * resource);
    let chart = |name: &'static str,
                 along: Axis,
                 catch: &dyn Fn(f64) -> f64,
                 slope: f64,
                 (ceiling, label): (f64, &str)| {
        let end = along.scale.max;
        let curve =
            linspace(0.0, 1.0, 81).into_iter().map(|share| [share * share * end, catch(share * share * end)]);
        let marks = [
            Mark::horizontal(ceiling.min(1e9), Ink::Rule).dashed().label(label),
            Mark::curve([[0.0, 0.0], [end, slope * end]], Ink::Muted).thin().label("$qEB$"),
            Mark::curve(curve, Ink::Orange).label("catch $h$"),
            Mark::point([settings[name], catch(settings[name])], Marker::Filled, Ink::Orange)
                .series("your setting"),
        ];
        at_value(
            Chart::new(along, Axis::new("catch, tonnes a year", 0.0, 12.0).holding([1.1 * catch(end)]))
                .with(marks),
            name,
            settings[name],
        )
    };
    let quantities = Quantities::default()
        .with("catch", catch(effort, resource))
        .with("unsaturated", q * effort * resource)
        .with("doubled", catch(2.0 * effort, resource));
    Ok(Scene::new(quantities, "On a resource of {B} tonnes, a fleet of {E} boats lands {catch} tonnes a year, where $qEB$ would give {unsaturated}. Twice the boats would land {doubled}.")
        .picture(chart("E", Axis::new("effort $E$, boats", 0.0, 60.0), &|effort| catch(effort, resource), q * resource, (q * resource / m, "ceiling $qB/m$")))
        .picture(chart("B", Axis::new("resource $B$, tonnes", 0.0, 100.0), &|resource| catch(effort, resource), q * effort, (q * effort / n, "ceiling $qE/n$"))))
}

fn flows(settings: &Settings) -> Result<Scene, InputError> {
    let step = settings.choice("terms");
    let system = settings.with(&[("E_0", 0.0), ("N_0", 0.0)][..2 - step]).system(&MODEL);
    let state = solve(&system, Output::At(&[0.0, settings["year"]]), Tolerances::DRAWING)?.last_state();
    let quantities = flows::named_quantities(&system, &state);
    let arrows = [
        (Route::InFromLeft(0), "growth", "$rB(1 − B/K)$", "growth", Ink::Blue),
        (Route::OutBelow(0), "used", "$α_1NB + α_2NB²$", "used", Ink::Muted),
        (Route::InFromLeft(1), "growth", "$sN(1 − N/L)$", "births", Ink::Purple),
        (Route::InFromRight(1), "benefit", "$β_1NB + β_2NB²$", "fed", Ink::Purple),
        (Route::OutToRight(0), "catch", "$h$", "h", Ink::Orange),
        (Route::InFromLeft(2), "takings", "$α_0(p − τ)h$", "earned", Ink::Gold),
        (Route::OutToRight(2), "costs", "$α_0cE$", "spent", Ink::Muted),
    ];
    let diagram = flows::diagram(&TRACES, &state[..=step], &arrows[..[1, 4, 7][step]], &quantities, 200.0);
    let chart = series::chart(
        &series::run(&system, BUILDING_YEARS)?,
        &TRACES[..=step],
        years(BUILDING_YEARS),
        Axis::new("tonnes, people and boats", 0.0, 180.0),
    );
    let sentence = [
        "Left alone, the resource settles at its capacity of {K} tonnes.",
        "In year {year}, the people use {used} tonnes a year of the resource, and it adds {fed} people a year to their growth.",
        "In year {year}, the fleet lands {h} tonnes a year. Its takings bring in {earned} boats a year, and its costs drive out {spent}.",
    ];
    let is_absent = system.initial()[..=step].contains(&0.0);
    let sentence = if is_absent {
        "Something is absent from this start, and it can never appear."
    } else {
        sentence[step]
    };
    Ok(Scene::new(quantities, sentence).picture(diagram).picture(at_value(chart, "year", settings["year"])))
}
