//! Chapter 5: age classes and a nursery reserve, after Sadhukhan (2019).

mod ages;
mod boundary;
pub mod claims;
mod life;
mod reductions;
mod stability;
mod text;

use bionomic_core::InputError;
use bionomic_plot::{Axis, Ink};

use ages::{Ages, EDITABLE, Harvesting, Life};
use bionomic_figures::{Chapter, Control, Controls, Inks, Quantities, Settings};

const INKS: Inks =
    &[("P", Ink::Green), ("x_1", Ink::Purple), ("x_2", Ink::Purple), ("x_3", Ink::Blue), ("h", Ink::Orange)];

pub fn chapter() -> Chapter {
    let mut chapter = Chapter::new("age-structure", INKS, parameters(), results)
        .with(life::figures())
        .with(stability::figures())
        .with([reductions::figure()])
        .with(boundary::figures());
    // The Ricker curve's figure has one class.
    for figure in chapter.figures.iter_mut().filter(|figure| figure.control("p").is_ok()) {
        figure.written = Some(text::at);
    }
    chapter
}

fn parameters() -> Controls {
    let slider =
        |name, label, default, min, max| Control::slider(name, label, default, min, max).with_symbol();
    let delays = [("0", "at age 1"), ("1", "at age 2")];
    let controls = Controls(vec![
        slider("ln_alpha", "productivity", 2.0, -1.0, 10.0),
        slider("h", "harvest rate", 0.5, 0.0, 0.95).unit("per year"),
        slider("p", "survival", 0.5, 0.05, 0.95).unit("per year"),
        slider("K", "eggs of an adult", 10.0, 1.0, 40.0).unit("first spawnings"),
        slider("R", "harvest at each age over the last", 0.001, 0.0, 1.0),
        slider("beta", "crowding of eggs", 0.001, 0.0002, 0.005).unit("per egg"),
        slider("n", "age classes", 40.0, 3.0, 100.0).whole(),
        Control::choice("delay", "first spawning", &delays),
    ]);
    controls.defaults(&[("delay", 1.0)])
}

/// With the catch rule, and survival and fecundity by age.
fn whole_model() -> Controls {
    let by_age = |name, label| {
        Control::list(name, label, EDITABLE, 100.0, 200.0).unit("% of the usual, as level*ages")
    };
    let rule = Control::choice(
        "rule",
        "the catch is taken from",
        &[("printed", "last year's class"), ("survivors", "the survivors")],
    );
    parameters().and(rule).and(by_age("survival", "survival by age")).and(by_age("fecundity", "eggs by age"))
}

fn results(settings: &Settings) -> Result<Quantities, InputError> {
    settings.require_positive(&["p", "beta"])?;
    let [n, p, delay] = settings.values(["n", "p", "delay"]);
    for (is_wrong, rule) in [
        (n.fract() != 0.0 || !(3.0..=100.0).contains(&n), "n must be a whole number from 3 to 100."),
        (p > 1.0, "p is a share, and cannot be more than 1."),
        (delay != 0.0 && delay != 1.0, "delay must be 0 or 1."),
    ] {
        if is_wrong {
            return Err(InputError(rule.into()));
        }
    }
    let life = &Life::of(settings);
    let ages = life.ages();
    let limit = |ages: Ages| ages.limit().map(|limit| limit.ln_alpha);
    Ok(ages
        .quantities(settings["ln_alpha"])
        .with(
            "spectral_radius",
            ages.spectral_radius(settings["ln_alpha"]).filter(|_| settings["ln_alpha"] > 0.0),
        )
        .with("ln_alpha_max_survivors", limit(Ages { rule: Harvesting::Survivors, ..ages.clone() }))
        .with("ln_alpha_max_two_class", limit(reductions::two_classes(life)))
        .with("ln_alpha_max_three_class", limit(reductions::three_classes(life)))
        .with("ln_alpha_eq30", reductions::line_30(life))
        .with("S", reductions::lumped(life)))
}

fn productivity_axis(from: f64, to: f64) -> Axis {
    Axis::new("productivity, ln $α$", from, to)
}
