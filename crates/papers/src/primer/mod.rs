//! The primer: one stock and one fleet.

mod economics;
mod plane;
mod quota;
mod stock;

use std::sync::LazyLock;

use bionomic_core::economics::{Fishery, SteadyState};
use bionomic_core::{InputError, Model};
use bionomic_plot::{Axis, Ink};

use bionomic_figures::views::economics::{ROLES, Reference, rounded_rent};
use bionomic_figures::views::{ModelFile, Trace, parsed};
use bionomic_figures::{Chapter, Control, Controls, Inks, Quantities, Settings};

static MODEL: ModelFile = LazyLock::new(|| model("schaefer"));

const INKS: Inks = &[("x", Ink::Blue), ("y", Ink::Purple), ("E", Ink::Orange), ("h", Ink::Orange)];
const STOCK: Trace = Trace::new("stock $x$", Ink::Blue, 1200.0);

/// The primer is a lesson, with its models inside.
fn model(name: &str) -> Model {
    let mut blocks = include_str!("../../../../web/chapters/primer.md").split("```model ");
    let block = blocks.find_map(|block| block.strip_prefix(name)?.split_once('\n')?.1.split_once("```"));
    parsed(block.expect("the primer has a model of this name").0)
}

pub fn chapter() -> Chapter {
    let parameters = Controls::parameters(&MODEL).and(economics::discount_rate());
    Chapter::new("primer", INKS, parameters, |settings| Ok(results(fishery(settings)?.as_ref(), settings)))
        .with(stock::figures())
        .with(economics::figures())
        .with([quota::figure(), plane::figure()])
        .of(|settings| settings.system(&MODEL))
}

fn stock_axis() -> Axis {
    Axis::new("stock $x$, tonnes", 0.0, STOCK.top)
}

fn years(settings: &Settings) -> Axis {
    Axis::new("years", 0.0, settings["span"])
}

fn effort_axis() -> Axis {
    Axis::new("fishing effort $E$, boats", 0.0, 60.0)
}

fn fishery(settings: &Settings) -> Result<Option<Fishery>, InputError> {
    Fishery::new(
        &settings.system(&MODEL).starting_at(&[settings["K"]]),
        ROLES,
        &[(0.0, 2.0 * settings["K"] + 1.0)],
    )
}

/// The stock whose growth equals the catch. Within rounding of the collapse it is exactly zero, and past it negative.
fn balance(settings: &Settings) -> f64 {
    let spare = 1.0 - settings["q"] * settings["E"] / settings["r"];
    if spare.abs() < 1e-12 { 0.0 } else { spare * settings["K"] }
}

fn references(fishery: Option<&Fishery>) -> [Reference; 3] {
    [
        Reference::new("MEY", "MEY", fishery.and_then(Fishery::maximum_rent)),
        Reference::new("MSY", "MSY", fishery.and_then(Fishery::maximum_yield)),
        Reference::new("OAE", "open access", fishery.and_then(Fishery::open_access)),
    ]
}

fn results(fishery: Option<&Fishery>, settings: &Settings) -> Quantities {
    let mut results = Quantities::default().with("E_extinct", fishery.map(|_| settings["r"] / settings["q"]));
    references(fishery).iter().for_each(|reference| reference.record(&mut results));
    results.set("MSY", results.get("H_MSY"));
    if let Some(effort) = settings.get("E") {
        let [price, cost] = ["p", "c"].map(|name| settings.get(name).unwrap_or(0.0));
        let steady = Some(balance(settings)).filter(|&stock| fishery.is_some() && stock > 0.0).map(|stock| {
            let catch = settings["q"] * effort * stock;
            SteadyState { effort, state: vec![stock], catch, rent: price * catch - cost * effort }
        });
        results.set("x_star", steady.as_ref().map(|at| at.state[0]));
        results.set("catch", steady.as_ref().map_or(0.0, |at| at.catch));
        results.set("rent", steady.as_ref().map(rounded_rent));
    }
    if let Some(discount) = settings.get("delta") {
        let best = fishery.and_then(|fishery| fishery.optimum(discount)).map(|best| best.steady);
        results.set("x_opt", best.as_ref().map(|at| at.state[0]));
        Reference::new("opt", "optimum", best).record(&mut results);
    }
    results
}

fn without_money() -> Controls {
    Controls::parameters(&MODEL).without(&["p", "c"])
}

fn slider(name: &str, label: &str, default: f64, max: f64) -> Control {
    Control::slider(name, label, default, 0.0, max).with_symbol()
}
