//! Growth, fishing and the phase line.

use bionomic_core::equilibria;
use bionomic_core::phase::attracts_from_each_side;
use bionomic_core::stability::Stability;
use bionomic_core::{InputError, System, linspace};
use bionomic_plot::{Axis, Chart, Creature, Ink, Mark, Marker, Sea, Shoal};

use super::{MODEL, STOCK, balance, fishery, results, stock_axis, without_money, years};
use bionomic_figures::views::equilibria::{NamedPoint, locally, marker, table};
use bionomic_figures::views::{phase, series};
use bionomic_figures::{Figure, Quantities, Scene, Settings, Verdict};

pub fn figures() -> [Figure; 3] {
    let controls = || without_money().and_starts(&MODEL).and_span(30.0, 200.0, "years");
    let unfished = controls().without(&["E", "q"]).defaults(&[("x_0", 50.0)]);
    [
        Figure::new("fishery", "A stock and a fleet", controls(), sea).showing(&["E"]),
        Figure::new("growth", "Logistic growth", unfished, growth).showing(&["x_0", "r"]),
        Figure::new("effort", "Growth against catch, on the phase line", controls(), effort)
            .showing(&["E", "x_0"])
            .jump("Effort at collapse", "E", "E_extinct"),
    ]
}

fn sea(settings: &Settings) -> Result<Scene, InputError> {
    const TONNES_TO_A_FISH: f64 = 20.0;
    const BOATS_TO_A_BOAT: f64 = 5.5;
    let path = series::run(&settings.system(&MODEL), settings["span"])?;
    let shoal =
        Shoal { creature: Creature::Fish, ink: STOCK.ink, count: path.last_state()[0] / TONNES_TO_A_FISH };
    let quantities = results(fishery(settings)?.as_ref(), settings);
    let sentence = match quantities.get("x_star") {
        _ if settings["x_0"] == 0.0 => "With no fish to begin with, there will never be any.",
        Some(_) if settings["E"] == 0.0 => {
            "With no boats, the stock settles at {x_star} tonnes, all that the sea can carry."
        }
        Some(_) => {
            "With {E} boats, the stock settles at {x_star} tonnes, and the fleet lands {catch} tonnes a year for ever."
        }
        None => {
            "With {E} boats, the stock cannot replace what is caught. It dwindles to nothing, and so does the catch."
        }
    };
    Ok(Scene::new(quantities, sentence)
        .picture(Sea { boats: settings["E"] / BOATS_TO_A_BOAT, shoals: vec![shoal] })
        .picture(series::chart(&path, &[STOCK], years(settings), stock_axis())))
}

/// The growth curve, with arrows along the stock axis that show which way the stock moves.
pub fn phase_line(system: &System, capacity: f64, points: &[NamedPoint]) -> Chart {
    let stock = stock_axis().holding([1.1 * capacity, system.initial()[0]]);
    let curve: Vec<_> =
        linspace(0.0, stock.scale.max, 121).into_iter().map(|x| [x, system.quantities(&[x])[0]]).collect();
    let rate = Axis::new("tonnes a year", -40.0, 200.0).holding(curve.iter().map(|point| point[1].max(0.0)));
    let stops: Vec<f64> = points.iter().map(|named| named.point.state[0]).collect();
    let arrows = phase::arrows(&stops, &stock, 0.0, |x| system.rates(&[x])[0], STOCK.ink);
    let dots = points.iter().map(|named| {
        Mark::point([named.point.state[0], 0.0], marker(named.point.stability), STOCK.ink)
            .series(format!("equilibrium: {}", named.label))
    });
    Chart::new(stock, rate)
        .with([Mark::curve(curve, Ink::Green).label("growth")])
        .with(arrows)
        .with(dots)
        .sets("x_0")
}

/// What the arrows on either side of an equilibrium say, which holds however large the disturbance.
pub fn sides(system: &System, stock: f64) -> &'static str {
    match attracts_from_each_side(system, stock, 1.0) {
        [true, true] => "The arrows on both sides point towards it.",
        [false, true] => "The arrows point towards it from above, and away from it below: it is half-stable.",
        [true, false] => "The arrows point towards it from below, and away from it above: it is half-stable.",
        [false, false] => "The arrows on both sides point away from it.",
    }
}

/// In order of their stocks. On the threshold, the two are one.
fn logistic_equilibria(system: &System, settings: &Settings) -> Vec<NamedPoint> {
    let stocks: &[f64] = match balance(settings) {
        0.0 => &[0.0],
        stock => &[stock.min(0.0), stock.max(0.0)],
    };
    let named = |(index, &stock): (usize, &f64)| {
        let label = if stock == 0.0 { "no fish" } else { "balance" };
        NamedPoint::new(&format!("P{index}"), label, equilibria::near(system, &[stock], 1e-13))
    };
    let mut points: Vec<NamedPoint> = stocks.iter().enumerate().map(named).collect();
    if let [merged] = &mut points[..] {
        // The effort is known to fourteen figures, so it is judged where `qE` is exactly `r`.
        merged.point =
            equilibria::at(&settings.with(&[("q", settings["r"]), ("E", 1.0)]).system(&MODEL), &[0.0]);
    }
    points
}

fn growth(settings: &Settings) -> Result<Scene, InputError> {
    let unfished = settings.including(&[("E", 0.0), ("q", 0.0)]);
    let system = unfished.system(&MODEL);
    let start = settings["x_0"];
    let capacity = settings["K"];
    let rate = system.rates(&[start])[0];
    let line = phase_line(&system, capacity, &logistic_equilibria(&system, &unfished)).with([Mark::point(
        [start, rate],
        Marker::Diamond,
        Ink::Text,
    )
    .label("start")]);
    let mut history = series::chart(
        &series::run(&system, settings["span"])?,
        &[STOCK],
        years(settings),
        stock_axis().holding([capacity]),
    );
    history.marks.insert(0, Mark::horizontal(capacity, Ink::Rule).dashed().label("capacity $K$"));
    let sentence = match start {
        0.0 => {
            "An empty sea stays empty: zero is an equilibrium, though the smallest shoal would grow away from it."
        }
        _ if start == capacity => {
            "At the carrying capacity, births just match deaths, and the stock stays where it is."
        }
        _ if start > capacity => {
            "At {x_0~K} tonnes the sea is overcrowded. The stock loses {growth} tonnes a year at first, and sinks to {K~x_0}."
        }
        _ if start > capacity / 2.0 => {
            "At {x_0~K} tonnes the stock gains {growth} tonnes a year. It is past its fastest growth, and levels off at {K~x_0}."
        }
        _ => {
            "At {x_0} tonnes the stock gains {growth} tonnes a year. It grows fastest at {x_fastest} tonnes, and levels off at {K}."
        }
    };
    let quantities = Quantities::default().with("growth", rate.abs()).with("x_fastest", capacity / 2.0);
    Ok(Scene::new(quantities, sentence).picture(line).picture(history))
}

fn effort(settings: &Settings) -> Result<Scene, InputError> {
    let system = settings.system(&MODEL);
    let points = logistic_equilibria(&system, settings);
    let mortality = settings["q"] * settings["E"];
    let mut quantities = results(fishery(settings)?.as_ref(), settings).with("mortality", mortality);

    let mut line = phase_line(&system, settings["K"], &points);
    let catch = [0.0, line.x.scale.max].map(|stock| [stock, mortality * stock]);
    line.marks.insert(0, Mark::curve(catch, Ink::Orange).label("catch"));
    let highest = &points[points.len() - 1];
    let stock = highest.point.state[0];
    line.marks.insert(
        0,
        Mark::curve([[stock, 0.0], [stock, mortality * stock]], Ink::Rule).thin().dotted().ornament(),
    );

    let (stability, headline, sentence) = match highest.point.stability {
        _ if stock > 0.0 && settings["x_0"] == 0.0 => (
            Stability::Unstable,
            "The empty sea stays empty, though it is unstable",
            "With no fish to begin with, there will never be any. The smallest shoal would grow to {x_star} tonnes.",
        ),
        Stability::Undecided => (
            Stability::Undecided,
            "On the threshold: the two equilibria have merged",
            "The catch line just touches the growth curve at zero, where $qE = r$. The stock still dies out, though very slowly.",
        ),
        _ if stock > 0.0 => (
            Stability::Stable,
            "The stock persists, at a stable balance",
            "The catch line crosses the growth curve at {x_star} tonnes. There the fleet takes {catch} tonnes a year, just what grows.",
        ),
        _ => (
            Stability::Unstable,
            "The stock collapses: only the empty sea is stable",
            "The fleet takes a share $qE = {mortality~r}$ a year, more than the best growth rate $r = {r~mortality}$. Catch exceeds growth at every stock.",
        ),
    };
    let (judged, reach) = match settings["x_0"] {
        0.0 if stock > 0.0 => (&points[0], "Every living stock moves away from it, to the balance.".into()),
        _ => (highest, format!("{} Every living stock ends there.", sides(&system, stock))),
    };
    let verdict = Verdict::new(stability, headline)
        .because("Locally", locally(judged, &mut quantities))
        .because("Globally", reach);
    let table = table(&points, &[STOCK], &mut quantities);
    let history =
        series::chart(&series::run(&system, settings["span"])?, &[STOCK], years(settings), stock_axis());
    Ok(Scene::new(quantities, sentence).picture(line).picture(history).table(table).verdict(verdict))
}
