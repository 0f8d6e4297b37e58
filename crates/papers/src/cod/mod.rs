//! Chapter 2: cannibal cod.

mod approach;
mod bionomic;
pub mod claims;
mod dynamics;
mod economics;
mod optimiser;
mod reserves;
mod steady;
mod tables;

use std::sync::LazyLock;

use bionomic_core::InputError;
use bionomic_plot::{Axis, Ink};

use bionomic_figures::views::{ModelFile, Trace, parsed};
use bionomic_figures::{Chapter, Control, Controls, Inks, Quantities, Settings};

static MODEL: ModelFile =
    LazyLock::new(|| parsed(concat!(include_str!("biology.model"), include_str!("one_fleet.model"))));
static TWO_FLEETS: ModelFile =
    LazyLock::new(|| parsed(concat!(include_str!("biology.model"), include_str!("two_fleets.model"))));

const INKS: Inks = &[
    ("x_1", Ink::Purple),
    ("x_2", Ink::Blue),
    ("E", Ink::Orange),
    ("E_0", Ink::Orange),
    ("E_1", Ink::Orange),
    ("E_2", Ink::Orange),
];
const TRACES: [Trace; 2] =
    [Trace::new("immature $x_1$", Ink::Purple, 2.5), Trace::new("mature $x_2$", Ink::Blue, 2.5)];
const STARTS: [&str; 2] = ["x1_0", "x2_0"];
const MORE_MATURE: &[(&str, f64)] = &[("alpha", 0.6)];

const ON_AN_AXIS: &str = "Each stock's capacity is proportional to the other stock, so with either at zero the equations divide by zero. Give both a start above it.";

pub fn chapter() -> Chapter {
    let open = ["alpha1", "alpha2"].map(|name| Control::slider(name, "share of ground open", 1.0, 0.0, 1.0));
    Chapter::new("cod", INKS, open.into_iter().fold(economy(), Controls::and), results)
        .with(dynamics::figures())
        .with([bionomic::figure(), economics::figure(), approach::figure()])
        .with(optimiser::figures())
        .with([reserves::figure()])
        .of(|settings| settings.system(&MODEL))
}

fn discount_rate() -> Control {
    Control::slider("delta", "discount rate", 0.01, 0.0, 0.3).with_symbol().unit("per year")
}

fn economy() -> Controls {
    Controls::parameters(&MODEL).and(discount_rate())
}

fn ecology() -> Controls {
    Controls::parameters(&MODEL).without(&["p1", "p2", "c1", "c2"])
}

fn results(settings: &Settings) -> Result<Quantities, InputError> {
    if let Some(name) = ["alpha", "alpha1", "alpha2"].into_iter().find(|name| settings[name] > 1.0) {
        return Err(InputError(format!("{name} is a share, and cannot be more than 1.")));
    }
    let mut results = economics::Economy::of(settings)?.quantities(settings);
    reserves::record(reserves::optimum(&reserves::fleets()?, settings).as_ref(), &mut results);
    Ok(results)
}

fn years(span: f64) -> Axis {
    Axis::new("years", 0.0, span)
}

fn stock_axis() -> Axis {
    Axis::new("stock, million tonnes", 0.0, 2.5)
}

fn effort_axis(settings: &Settings) -> Axis {
    Axis::new("fishing effort $E$", 0.0, 180.0)
        .holding([steady::limit(settings), settings.get("E").unwrap_or(0.0)])
}

fn starts_on_an_axis(settings: &Settings) -> bool {
    settings.values(STARTS).contains(&0.0)
}
