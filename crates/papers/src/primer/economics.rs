//! Yield, rent and discounting.

use bionomic_core::economics::{Fishery, SteadyState};
use bionomic_core::{InputError, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::{MODEL, STOCK, effort_axis, fishery, references, results, slider, stock_axis, without_money};
use bionomic_figures::views::economics::{
    at_effort, money_chart, reference_marks, sweep, table, to_the_end, yield_chart,
};
use bionomic_figures::views::phase;
use bionomic_figures::{Control, Controls, Figure, Scene, Settings};

const HIGHEST_DISCOUNT: f64 = 2.0;

pub fn discount_rate() -> Control {
    slider("delta", "discount rate", 0.1, HIGHEST_DISCOUNT).unit("per year")
}

pub fn figures() -> [Figure; 3] {
    let all = || Controls::parameters(&MODEL);
    [
        Figure::new("yield", "Sustainable yield against effort", without_money(), sustainable_yield)
            .showing(&["E"])
            .jump("MSY", "E", "E_MSY"),
        Figure::new("rent", "Revenue, cost and rent", all(), rent)
            .showing(&["E", "p"])
            .jump("MEY", "E", "E_MEY")
            .jump("MSY", "E", "E_MSY")
            .jump("Open access", "E", "E_OAE"),
        Figure::new(
            "discount",
            "Impatience and the best effort",
            all().without(&["E"]).and(discount_rate()),
            discount,
        )
        .showing(&["delta"]),
    ]
}

fn living_fishery(settings: &Settings) -> Result<Fishery, InputError> {
    fishery(settings)?.ok_or_else(|| InputError("With these settings there is no stock to fish.".into()))
}

fn sustainable_yield(settings: &Settings) -> Result<Scene, InputError> {
    let fishery = living_fishery(settings)?;
    let effort = settings["E"];
    let quantities = results(Some(&fishery), settings);
    let states = sweep(&fishery, &effort_axis());
    let now = |measure: &str, ink| {
        Mark::point([effort, quantities.get(measure).unwrap_or(0.0)], Marker::Filled, ink)
            .series("your setting")
    };
    let catch = yield_chart(&states, effort_axis(), Axis::new("yield, tonnes a year", 0.0, 150.0))
        .with(reference_marks(&references(Some(&fishery))[1..2], |at| at.catch))
        .with([now("catch", Ink::Orange)]);
    let stock = Chart::new(effort_axis(), stock_axis().holding([settings["K"]])).with([
        Mark::curve(to_the_end(&states, &effort_axis(), |at| at.state[0]), STOCK.ink).name("stock"),
        now("x_star", STOCK.ink),
    ]);
    let gap = effort - quantities.get("E_MSY").unwrap_or(0.0);
    let sentence = match quantities.get("x_star") {
        None => "From {E_extinct} boats on, the stock collapses and the yield is zero.",
        _ if gap.abs() < 1e-6 => {
            "This is the peak: a fleet of {E_MSY} boats lands the maximum sustainable yield, {MSY} tonnes a year."
        }
        _ if gap < 0.0 => {
            "A fleet of {E~E_MSY} boats lands {catch~MSY} tonnes a year. More boats would land more, up to {MSY~catch} tonnes with {E_MSY~E} boats."
        }
        _ => {
            "A fleet of {E} boats lands {catch} tonnes a year. The stock is overfished: fewer boats would land more."
        }
    };
    Ok(Scene::new(quantities, sentence).picture(at_effort(catch, effort)).picture(at_effort(stock, effort)))
}

fn rent(settings: &Settings) -> Result<Scene, InputError> {
    let fishery = living_fishery(settings)?;
    let [effort, price, cost] = settings.values(["E", "p", "c"]);
    let mut quantities = results(Some(&fishery), settings);
    let references = references(Some(&fishery));
    let revenue = |at: &SteadyState| price * at.catch;
    let curve = to_the_end(&sweep(&fishery, &effort_axis()), &effort_axis(), revenue);
    let rent_at = |effort: f64| fishery.at(effort).map_or(-cost * effort, |at| at.rent);
    let rest: Vec<f64> = quantities.get("E_OAE").into_iter().collect();
    let chart = money_chart(
        curve,
        |effort| cost * effort,
        effort_axis(),
        Axis::new("thousand euros a year", 0.0, 300.0),
    )
    .with(phase::arrows(&rest, &effort_axis(), 0.0, rent_at, Ink::Orange))
    .with(reference_marks(&references, revenue));

    let now = quantities.get("rent").unwrap_or(-cost * effort);
    quantities.set("loss", -now);
    let sentence = match now {
        _ if rest.is_empty() => "At this price and cost, even the first boat loses money, so nobody fishes.",
        _ if effort == 0.0 => "No boats, no rent. The first boat to go out would make a profit.",
        0.0 => "Revenue just covers cost. No boat has a reason to come or to go: this is open access.",
        ..0.0 => "A fleet of {E~E_OAE} boats loses {loss} thousand euros a year, so it shrinks to {E_OAE~E}.",
        _ => {
            "A fleet of {E~E_OAE} boats earns a rent of {rent} thousand euros a year. That draws in more, until it has grown to {E_OAE~E}."
        }
    };
    let table = table(&references, (0, "stock $x$"), &mut quantities);
    Ok(Scene::new(quantities, sentence).picture(at_effort(chart, effort)).table(table))
}

fn discount(settings: &Settings) -> Result<Scene, InputError> {
    let fishery = living_fishery(settings)?;
    let rate = settings["delta"];
    let quantities = results(Some(&fishery), settings);
    let best = |rate: f64| [rate, fishery.optimum(rate).map_or(f64::NAN, |best| best.steady.effort)];
    let curve = linspace(0.0, 1.0, 40).into_iter().map(|share| best(HIGHEST_DISCOUNT * share * share));
    let effort = Axis::new("best effort $E$, boats", 0.0, 40.0).holding(quantities.get("E_OAE"));
    let level = |reference: &bionomic_figures::views::economics::Reference| {
        Some(Mark::horizontal(reference.at.as_ref()?.effort, Ink::Rule).dashed().label(reference.label))
    };
    let chart = Chart::new(Axis::new("discount rate $δ$, per year", 0.0, HIGHEST_DISCOUNT), effort)
        .with(references(Some(&fishery)).iter().filter_map(level))
        .with([
            Mark::curve(curve, Ink::Orange).name("best effort"),
            Mark::point(best(rate), Marker::Filled, Ink::Orange).series("your setting"),
        ])
        .sets("delta");
    let sentence = match (quantities.get("E_opt"), quantities.get("E_OAE")) {
        (Some(_), _) => {
            "An owner who discounts at {delta} a year keeps {E_opt} boats and a stock of {x_opt} tonnes, for a rent of {rent_opt} thousand euros a year."
        }
        (None, Some(_)) => {
            "Boats cost nothing, and money grows faster than fish: this owner does best to catch them all."
        }
        (None, None) => {
            "At this price and cost, even the first boat loses money, so the owner does not fish."
        }
    };
    Ok(Scene::new(quantities, sentence).picture(chart))
}
