//! Chapter 3: taxes and boom–bust cycles, after Dubey, Patra and Sahani (2014).

mod building;
pub mod claims;
mod economics;
mod hopf;
mod regimes;
mod sensitivity;
mod sets;
mod stability;
mod steady;

use std::sync::LazyLock;

use bionomic_core::{InputError, cycles};
use bionomic_plot::{Axis, Ink};

use bionomic_figures::views::{ModelFile, Trace, parsed};
use bionomic_figures::{Chapter, Control, Controls, Inks, Quantities, Settings, Setup};
use steady::Steady;

static MODEL: ModelFile = LazyLock::new(|| parsed(include_str!("tax.model")));

const INKS: Inks = &[("B", Ink::Blue), ("N", Ink::Purple), ("E", Ink::Orange)];
const STARTS: [&str; 3] = ["B_0", "N_0", "E_0"];

const fn traces(tops: [f64; 3]) -> [Trace<'static>; 3] {
    [
        Trace::new("resource $B$", Ink::Blue, tops[0]),
        Trace::new("people $N$", Ink::Purple, tops[1]),
        Trace::new("effort $E$", Ink::Orange, tops[2]),
    ]
}

const TRACES: [Trace; 3] = traces([150.0, 300.0, 60.0]);
/// For set (27), in which everything is near 1.
const SMALL_TRACES: [Trace; 3] = traces([2.0, 1.5, 3.0]);

pub fn chapter() -> Chapter {
    Chapter::new("tax", INKS, economy(), results)
        .with(building::figures())
        .with(stability::figures())
        .with([sensitivity::figure()])
        .with(economics::figures())
        .with([hopf::figure(), regimes::figure()])
        .of(|settings| settings.system(&MODEL))
}

fn economy() -> Controls {
    Controls::parameters(&MODEL)
        .and(Control::slider("delta", "discount rate", 0.1, 0.0, 2.0).with_symbol().unit("per year"))
}

/// Set (27), corrected, from a start near its equilibria.
fn cycling(tax: f64) -> Controls {
    let controls = Controls::parameters(&MODEL)
        .and_starts(&MODEL)
        .and_span(400.0, 1500.0, "years")
        .defaults(sets::SET_27_CORRECTED);
    controls.defaults(&[("tau", tax), ("B_0", 1.0), ("N_0", 0.85), ("E_0", 1.0)]).ranged("tau", 0.0, 0.8)
}

/// The model's parameters, less the `swept` ones. Nothing that a job finds here depends on the start.
fn setup(settings: &Settings, swept: &[&str]) -> Setup {
    Setup::sweeping(&settings.system(&MODEL).starting_at(&[1.0; 3]), swept)
}

fn results(settings: &Settings) -> Result<Quantities, InputError> {
    settings.require_positive(&["r", "s", "K", "L", "q", "c", "alpha0"])?;
    let steady = Steady::of(settings);
    let mut results = economics::quantities(&steady, settings);
    let unsettled =
        steady.interior().filter(|_| results.get("leading_real_part").is_some_and(|growth| growth > 0.0));
    let cycle = unsettled.map(|[resource, people, effort]| {
        cycles::settle(&settings.system(&MODEL).starting_at(&[1.2 * resource, people, effort]))
    });
    results.set("cycle_period", cycle.transpose()?.flatten().map(|cycle| cycle.period));
    let closure = steady.closure().unwrap_or(1.0);
    results.lists.push((
        "tau_hopf".into(),
        hopf::points(&*steady::diagram(settings, closure)?).map(|point| point.value).collect(),
    ));
    Ok(results)
}

/// It turns logarithmic for the stiff sets, whose three variables take very different times to settle.
fn years(span: f64) -> Axis {
    if span > 2000.0 {
        Axis::new("years, on a log scale", 0.1, span).logarithmic()
    } else {
        Axis::new("years", 0.0, span)
    }
}

fn tax_axis(top: f64) -> Axis {
    Axis::new("tax $τ$, dollars a tonne", 0.0, top)
}
