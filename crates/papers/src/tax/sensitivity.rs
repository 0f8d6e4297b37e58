//! How much each of the four couplings matters.

use bionomic_core::{InputError, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, number};

use super::sets::{SET_25, SET_25_CORRECTED};
use super::steady::Steady;
use super::{MODEL, TRACES, years};
use bionomic_figures::views::series;
use bionomic_figures::{Control, Controls, Figure, Quantities, Scene, Settings, Table};

const COUPLINGS: [(&str, &str); 4] =
    [("alpha1", "$α_1$"), ("alpha2", "$α_2$"), ("beta1", "$β_1$"), ("beta2", "$β_2$")];
const VARIABLES: [(&str, &str); 3] = [("B", "$B$"), ("N", "$N$"), ("E", "$E$")];

pub fn figure() -> Figure {
    let controls = Controls::parameters(&MODEL).and_starts(&MODEL).defaults(SET_25);
    let controls = controls
        .and(Control::choice("vary", "parameter to vary", &COUPLINGS))
        .and(Control::choice("watch", "variable to watch", &VARIABLES));
    Figure::new("sensitivity", "Which parameter matters most?", controls, draw)
        .showing(&["vary", "watch"])
        .case("(25) as printed", &[])
        .case("(25) corrected", SET_25_CORRECTED)
}

/// The derivative of one coordinate of `P*` by a parameter, and its elasticity.
pub fn response(settings: &Settings, name: &str, variable: usize) -> Option<[f64; 2]> {
    let value = settings[name];
    let nudge = 1e-5 * settings[name].max(1e-6);
    let at = |value: f64| Some(Steady::of(&settings.with(&[(name, value)])).interior()?[variable]);
    let slope = (at(value + nudge)? - at(value - nudge)?) / (2.0 * nudge);
    Some([slope, slope * value / at(value)?])
}

fn draw(settings: &Settings) -> Result<Scene, InputError> {
    let steady = Steady::of(settings);
    let watched = settings.choice("watch");
    let (varied, symbol) = COUPLINGS[settings.choice("vary")];
    let trace = TRACES[watched];
    let mut quantities: Quantities = steady.quantities(settings);
    let slowest =
        quantities.get("leading_real_part").filter(|&rate| watched == 2 && (-1e-3..0.0).contains(&rate));
    let span = slowest.map_or(8.0, |_| 1e5);
    let top = [100.0, 200.0, 70.0][watched];
    let mut family = Vec::new();
    let mut highest = 0.0_f64;
    for factor in [0.25, 0.5, 2.0, 4.0, 1.0] {
        let path = series::run(&settings.with(&[(varied, factor * settings[varied])]).system(&MODEL), span)?;
        highest = path.states[watched].iter().copied().fold(highest, f64::max);
        let curve = Mark::curve(series::points(&path.times, &path.states[watched]), trace.ink);
        let name = format!("{} × {symbol}", number(factor, 2));
        family.push(match factor {
            1.0 => curve.name(name),
            0.25 | 4.0 => curve.thin().label(name),
            _ => curve.thin().name(name),
        });
    }
    let mut curves = Chart::new(
        Axis::new("parameter, as a multiple of its value", 0.1, 10.0).logarithmic(),
        Axis::new(format!("{} at equilibrium", trace.label), 0.0, top),
    );
    let mut table = Table::new(
        "Sensitivities",
        &["parameter", "value", &format!("change in {} per unit", trace.symbol()), "elasticity"],
    );
    for (name, label) in COUPLINGS {
        let height =
            |factor: f64| Steady::of(&settings.with(&[(name, factor * settings[name])])).rest().0[watched];
        let curve =
            linspace(-1.0, 1.0, 33).into_iter().map(|power| [10_f64.powf(power), height(10_f64.powf(power))]);
        curves.marks.push(
            if name == varied {
                Mark::curve(curve, trace.ink)
            } else {
                Mark::curve(curve, Ink::Muted).thin()
            }
            .label(label),
        );
        let [slope, elasticity] = ["slope", "elasticity"].map(|measure| format!("{measure}_{name}"));
        quantities.set_each(
            &[&slope, &elasticity],
            response(settings, name, watched).as_ref().map(|pair| &pair[..]),
        );
        table = table.row(&[
            label,
            &format!("{{{name}}}"),
            &format!("{{{slope}}}"),
            &format!("{{{elasticity}}}"),
        ]);
    }
    curves.y = curves.y.holding([steady.rest().0[watched]]);
    let sentence = match quantities.get(&format!("elasticity_{varied}")) {
        _ if steady.is_out_of_reach(settings) => steady.outcome(settings, &quantities).into(),
        Some(_) => format!(
            "A rise of 1% in {symbol} changes the equilibrium value of {} by {{elasticity_{varied}:2}}%.",
            trace.symbol()
        ),
        None => "There is no equilibrium with all three present here, so it has no elasticity.".into(),
    };
    let family = Chart::new(years(span), Axis::new(trace.label, 0.0, top).holding([highest])).with(family);
    for letter in ["alpha", "beta"] {
        let [first, second] = [1, 2].map(|index| quantities.get(&format!("slope_{letter}{index}")));
        quantities.set(&format!("ratio_{letter}"), first.zip(second).map(|(first, second)| second / first));
    }
    let readouts = [("per unit, $α_2$ over $α_1$", "{ratio_alpha}"), ("$β_2$ over $β_1$", "{ratio_beta}")];
    Ok(Scene::new(quantities, sentence).picture(family).picture(curves).readouts(&readouts).table(table))
}
