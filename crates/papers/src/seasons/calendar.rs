//! Runs across seasons and closures, and the pictures of them.

use bionomic_core::integrate::{Output, Solution, solve};
use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Chart, Ink, Mark, Route};

use super::{FISHERS, QUICK, SEASONAL, TRACES, absence, and_years, many_seasons, one_season, system};
use bionomic_figures::views::bifurcation::at_value;
use bionomic_figures::views::{flows, series};
use bionomic_figures::{Control, Figure, Quantities, Scene, Settings};

pub fn figures() -> [Figure; 2] {
    let month = Control::slider("month", "month in the diagram", 0.1, 0.0, 12.0);
    [
        Figure::new(
            "fishery",
            "Nine months open, three months closed",
            and_years(many_seasons(), 3.0).defaults(&[("tau", 0.0)]),
            opening,
        )
        .showing(&["tau"]),
        Figure::new(
            "year",
            "One year, flow by flow",
            one_season().and(month).defaults(&[("tau", 35.0)]),
            year,
        )
        .showing(&["month", "tau"])
        .playing("month", 0.0, 12.0),
    ]
}

/// `years` whole years, in months. It stops a moment early, before the next season's restart.
pub fn run(system: &System, years: f64) -> Result<Solution, InputError> {
    solve(system, Output::Curve { until: 12.0 * years - 1e-9 }, QUICK)
}

pub fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}

/// A chart over `years`, with each closure shaded. One year is marked in months.
pub fn shaded(settings: &Settings, years: f64, up: Axis) -> Chart {
    let (unit, along) = if years > 1.0 {
        (12.0, Axis::new("years", 0.0, years))
    } else {
        (1.0, Axis::new("months", 0.0, 12.0))
    };
    let chart = Chart::new(along, up);
    let band = |year: u32| {
        chart.band(
            (12.0 * f64::from(year) + settings["T"]) / unit,
            12.0 * f64::from(year + 1) / unit,
            Ink::Rule,
        )
    };
    let bands: Vec<Mark> = (0..years as u32)
        .map(|year| if year == 0 { band(year).label("closed") } else { band(year) })
        .collect();
    chart.with(bands)
}

/// `values` against the time of a [`shaded`] chart.
pub fn curve(path: &Solution, years: f64, values: impl IntoIterator<Item = f64>, ink: Ink) -> Mark {
    let curve = Mark::curve(
        path.times
            .iter()
            .zip(values)
            .map(|(month, value)| [if years > 1.0 { month / 12.0 } else { *month }, value]),
        ink,
    );
    if years > 5.0 { curve.fine() } else { curve }
}

/// An axis for amounts that may fall by many powers of ten. It deepens in a few large steps.
pub fn amount_axis(settings: &Settings, label: &str, top: f64, values: &[Vec<f64>]) -> Axis {
    let all = || values.iter().flatten().copied();
    if settings.get("scale") != Some(1.0) {
        return Axis::new(label, 0.0, top).holding(all());
    }
    let lowest = all().filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min);
    let floor =
        [1.0, 1e-4, 1e-12, 1e-40, 1e-150].into_iter().find(|&floor| floor <= lowest).unwrap_or(1e-300);
    Axis::new(label, floor, 1e4).logarithmic()
}

/// The two stocks, and the effort while the fishery is open.
pub fn charts(settings: &Settings, path: &Solution, years: f64) -> [Chart; 2] {
    let stocks = (0..2)
        .map(|i| curve(path, years, path.states[i].iter().copied(), TRACES[i].ink).label(TRACES[i].label));
    let at_sea = path
        .times
        .iter()
        .zip(&path.states[2])
        .map(|(month, &effort)| if month % 12.0 <= settings["T"] { effort } else { f64::NAN });
    [
        shaded(settings, years, amount_axis(settings, "stock, tonnes", 2200.0, &path.states[..2]))
            .with(stocks),
        shaded(settings, years, amount_axis(settings, "effort $E$, boats", 600.0, &path.states[2..3]))
            .with(cap_line(settings))
            .with([curve(path, years, at_sea, Ink::Orange).name("effort")]),
    ]
}

fn opening(settings: &Settings) -> Result<Scene, InputError> {
    let path = run(&system(settings, &SEASONAL), settings["years"])?;
    let years = settings["years"];
    let made = path.last_state()[FISHERS];
    let quantities = Quantities::default()
        .with("y_least", least(&path.states[1]))
        .with("fishers_total", made)
        .with("amount", made.abs());
    let outcome = if made < 0.0 { "lose" } else { "make" };
    let [stocks, effort] = charts(settings, &path, years);
    let sentence = format!(
        "{}At a tax of {{tau}}, the predator's lowest point is {{y_least}} tonnes. Over the years shown, the fishers {outcome} {{amount}} baht.",
        absence(settings)
    );
    Ok(Scene::new(quantities, series::with_stop(&sentence, &path)).picture(stocks).picture(effort))
}

fn year(settings: &Settings) -> Result<Scene, InputError> {
    let month = settings["month"].min(12.0 - 1e-9);
    let system = system(settings, &SEASONAL);
    let path = run(&system, 1.0)?;
    let mut state = solve(&system, Output::At(&[0.0, month]), QUICK)?.last_state();
    let is_open = month < settings["T"];
    state[2] *= f64::from(is_open);
    let mut quantities = flows::named_quantities(&system, &state);
    let net = system.rates(&state)[1];
    quantities.set("y_rate", net);
    quantities.set("y_rate_unfished", quantities.get("catch").map(|catch| net + catch));
    let arrows = [
        (Route::InFromLeft(0), "growth", "$rx(1 − x/K)$", "growth_x", Ink::Green),
        (Route::OutToRight(0), "eaten", "$raxy/K$", "eaten", Ink::Muted),
        (Route::InFromLeft(1), "growth", "$sy(1 − y/L)$", "growth_y", Ink::Blue),
        (Route::Down(0), "food", "$sbxy/L$", "fed", Ink::Blue),
        (Route::OutToRight(1), "catch", "$qyE$", "catch", Ink::Orange),
        (Route::InFromLeft(2), "takings", "$φ(p − τ)qyE$", "earned", Ink::Gold),
        (Route::OutToRight(2), "costs", "$φcE$", "spent", Ink::Muted),
    ];
    let diagram = flows::diagram(&TRACES, &state[..3], &arrows, &quantities, 3000.0);
    let [stocks, _] = charts(settings, &path, 1.0);
    let sentence = match (is_open, quantities.get("margin")) {
        (false, _) => {
            "In month {month}, the fishery is closed for spawning. The boats are in port, and the fish are left alone."
        }
        (_, Some(0.0..)) if settings["cap"] > 0.0 && state[2] >= settings["cap"] * (1.0 - 1e-9) => {
            "In month {month}, the fleet is landing {catch} tonnes a month. A boat clears {margin} baht a month, but the cap lets no more in."
        }
        (_, Some(0.0..)) => {
            "In month {month}, the fleet is landing {catch} tonnes a month. A boat clears {margin} baht a month, so more are coming."
        }
        _ => {
            "In month {month}, the fleet is landing {catch} tonnes a month. A boat's profit is {margin} baht a month, so boats are leaving."
        }
    };
    Ok(Scene::new(quantities, [absence(settings), sentence].concat())
        .picture(diagram)
        .picture(at_value(stocks, "month", month))
        .readouts(&[("predator's rate of change", "{y_rate}"), ("before the catch", "{y_rate_unfished}")]))
}

pub fn cap_line(settings: &Settings) -> Option<Mark> {
    let cap = settings["cap"];
    (cap > 0.0).then(|| Mark::horizontal(cap, Ink::Text).dotted().label("cap"))
}
