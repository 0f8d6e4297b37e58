//! Chapter 1: plankton, juveniles and adults, after Kar and Misra (2010).

mod building;
pub mod claims;
mod dynamics;
mod economics;
mod path;
mod proofs;
mod steady;
mod taxes;

use std::sync::LazyLock;

use bionomic_plot::{Axis, Ink};

use bionomic_figures::views::{ModelFile, Trace, parsed};
use bionomic_figures::{Chapter, Controls, Inks, Settings};

static MODEL: ModelFile = LazyLock::new(|| parsed(include_str!("scaled.model")));

const INKS: Inks = &[
    ("x_1", Ink::Green),
    ("x_2", Ink::Purple),
    ("x_3", Ink::Blue),
    ("X", Ink::Green),
    ("Y", Ink::Purple),
    ("Z", Ink::Blue),
    ("E", Ink::Orange),
    ("F", Ink::Orange),
];

const TRACES: [Trace; 3] = [
    Trace::new("plankton $x_1$", Ink::Green, 3.0),
    Trace::new("juveniles $x_2$", Ink::Purple, 2.0),
    Trace::new("adults $x_3$", Ink::Blue, 2.0),
];

const STARTS: [&str; 3] = ["x1_0", "x2_0", "x3_0"];

/// The parameters of the paper's Fig. 1.
const FIGURE_1: &[(&str, f64)] = &[("f", 0.04), ("c", 2.0), ("e", 0.2), ("q", 0.05), ("E", 10.0)];

/// The optimal effort as the paper prints it. Its Fig. 4 and its taxes build on that.
const PRINTED_OPTIMUM: f64 = 4.17;

pub fn chapter() -> Chapter {
    let parameters = Controls::parameters(&MODEL).and(economics::discount_rate());
    Chapter::new("stage-structure", INKS, parameters, economics::results)
        .with([dynamics::opening()])
        .with(building::figures())
        .with(dynamics::figures())
        .with(proofs::figures())
        .with(economics::figures())
        .with([path::figure(), taxes::figure()])
        .of(|settings| settings.system(&MODEL))
}

fn ecology() -> Controls {
    Controls::parameters(&MODEL).without(&["p", "c1"])
}

fn time_axis(settings: &Settings) -> Axis {
    Axis::new("time $t$", 0.0, settings["span"])
}

fn amount_axis() -> Axis {
    Axis::new("population", 0.0, 3.0)
}

fn effort_axis() -> Axis {
    Axis::new("fishing effort $E$", 0.0, 25.0)
}
