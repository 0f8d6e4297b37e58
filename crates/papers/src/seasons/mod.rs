//! Chapter 4: closed seasons, after Petaratip, Bunwong, Moore and Suwandechochai (2012).

mod calendar;
mod caps;
pub mod claims;
mod orbits;
mod revenue;
mod season;
mod steady;
mod years;

use std::sync::LazyLock;

use bionomic_core::integrate::Tolerances;
use bionomic_core::{Extras, InputError, Model, System};
use bionomic_plot::Ink;

use bionomic_figures::views::{ModelFile, Trace, parsed};
use bionomic_figures::{Chapter, Control, Controls, Inks, Quantities, Settings};

const FISH: &str = include_str!("fish.model");
const FLEET: &str = include_str!("fleet.model");
const ACCOUNTS: &str = include_str!("accounts.model");
const CALENDAR: &str = include_str!("calendar.model");
const ALWAYS_OPEN: &str = "open = 1\ntax = tau\n";

/// The paper's Model 1, and its Model 3.
static UNFISHED: ModelFile = LazyLock::new(|| parsed(&[FISH, "catch = 0\n"].concat()));
static FISHED: ModelFile = LazyLock::new(|| parsed(&[FISH, FLEET, ALWAYS_OPEN].concat()));
static ONE_SEASON: ModelFile = LazyLock::new(|| scheduled(&[FISH, FLEET, ACCOUNTS, ALWAYS_OPEN].concat()));
static SEASONAL: ModelFile = LazyLock::new(|| scheduled(&[FISH, FLEET, ACCOUNTS, CALENDAR].concat()));
static UNACCOUNTED: ModelFile = LazyLock::new(|| scheduled(&[FISH, FLEET, CALENDAR].concat()));

fn scheduled(text: &str) -> Model {
    let extras = Extras { schedules: true, ..Extras::NONE };
    Model::parse_strict_with(text, extras).expect("a chapter's model file is valid")
}

const INKS: Inks = &[("x", Ink::Green), ("y", Ink::Blue), ("E", Ink::Orange), ("E_0", Ink::Orange)];
const TRACES: [Trace; 3] = [
    Trace::new("prey $x$", Ink::Green, 2200.0),
    Trace::new("predator $y$", Ink::Blue, 2000.0),
    Trace::new("effort $E$", Ink::Orange, 600.0),
];
const STARTS: [&str; 3] = ["x0", "y0", "E0"];

/// Where the accounts lie among a run's states.
const FISHERS: usize = 3;
const GOVERNMENT: usize = 4;

/// Revenues start at zero and reach thousands, so they need no fine absolute tolerance.
const QUICK: Tolerances = Tolerances { relative: 1e-6, absolute: 1e-3 };
const EXACT: Tolerances = Tolerances { relative: 1e-11, absolute: 1e-8 };

pub fn chapter() -> Chapter {
    Chapter::new("seasons", INKS, one_season(), results)
        .with_optional(&["cap"])
        .with(calendar::figures())
        .with(steady::figures())
        .with([season::figure()])
        .with(revenue::figures())
        .with([years::figure(), orbits::figure()])
        .with(caps::figures())
        .of(|settings| system(settings, &SEASONAL))
}

fn starts() -> [Control; 2] {
    let start = |(state, name): (usize, &str)| {
        let variable = &UNFISHED.states()[state];
        Control::slider(name, &format!("{} at the start", variable.label), variable.value, 0.0, 3000.0)
            .with_symbol()
            .unit("tonnes")
    };
    [(0, "x0"), (1, "y0")].map(start)
}

fn one_season() -> Controls {
    starts().into_iter().fold(Controls::parameters(&SEASONAL).without(&["carry", "repeal"]), Controls::and)
}

fn many_seasons() -> Controls {
    one_season().and(Control::choice(
        "carry",
        "as each season opens, effort",
        &[("restarts", "restarts"), ("carried", "is carried over")],
    ))
}

fn and_years(controls: Controls, years: f64) -> Controls {
    controls.and(Control::slider("years", "years shown", years, 1.0, 50.0).whole())
}

fn effort_scale() -> Control {
    Control::choice("scale", "axes", &[("even", "even"), ("log", "logarithmic")])
}

/// The paper calls the starts `x0`, `y0` and `E0`.
fn system(settings: &Settings, model: &'static Model) -> System<'static> {
    let system = settings.system(model);
    let start = system
        .initial()
        .iter()
        .enumerate()
        .map(|(i, &usual)| STARTS.get(i).and_then(|name| settings.get(name)).unwrap_or(usual));
    system.starting_at(&start.collect::<Vec<_>>())
}

/// What to say first of a start that lacks a fish.
fn absence(settings: &Settings) -> &'static str {
    match settings.values(["x0", "y0"]) {
        [_, 0.0] => "The predator is absent from this start, and can never appear. ",
        [0.0, _] => "The prey is absent from this start, and can never appear. ",
        _ => "",
    }
}

/// For runs that need no revenues. Keeping the accounts and watching for the cap nearly doubles a run's cost.
fn stocks_and_effort(settings: &Settings) -> System<'static> {
    system(settings, cheapest_model(settings["cap"] > 0.0))
}

fn cheapest_model(is_capped: bool) -> &'static Model {
    if is_capped { &SEASONAL } else { &UNACCOUNTED }
}

fn results(settings: &Settings) -> Result<Quantities, InputError> {
    settings.require_positive(&["r", "s", "K", "L", "q", "c", "T"])?;
    if settings["T"] > 12.0 {
        return Err(InputError("T, the length of the season, cannot be more than 12 months.".into()));
    }
    let mut results = steady::quantities(settings);
    season::record(season::Season::sweeping(settings, &[]).end(&[], EXACT).as_deref(), &mut results);
    let annual = years::repeating(settings, &years::openings(settings, 30, EXACT)?, EXACT);
    results.set_each(&["x_annual", "y_annual"], annual.as_ref().map(|(state, _)| &state[..]));
    Ok(results)
}
