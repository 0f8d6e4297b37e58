//! The model in tonnes and years: built a term at a time, then scaled.

use std::sync::LazyLock;

use bionomic_core::InputError;
use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_plot::{Axis, Flow, FlowDiagram, Ink, Mark, Route, Stock};

use super::{MODEL, STARTS, TRACES, amount_axis};
use bionomic_figures::views::{ModelFile, Trace, parsed, series};
use bionomic_figures::{Control, Controls, Figure, Quantities, Scene, Settings};

static DIMENSIONAL: ModelFile = LazyLock::new(|| parsed(include_str!("dimensional.model")));

const IN_TONNES: [Trace; 3] = [
    Trace::new("plankton $X$", Ink::Green, 100.0),
    Trace::new("juveniles $Y$", Ink::Purple, 100.0),
    Trace::new("adults $Z$", Ink::Blue, 100.0),
];

const YEARS: f64 = 6.0;

pub fn figures() -> [Figure; 2] {
    let steps = [
        ("plankton", "Plankton"),
        ("adults", "+ adults"),
        ("juveniles", "+ juveniles"),
        ("crowding", "+ crowding"),
        ("fishing", "+ fishing"),
    ];
    let building = Controls::parameters(&DIMENSIONAL)
        .and_starts(&DIMENSIONAL)
        .and(Control::choice("terms", "model so far", &steps))
        .and(Control::slider("year", "year in the diagram", 0.4, 0.0, YEARS));
    let scaled_starts = Controls::default().and_starts(&MODEL).0.into_iter();
    let scaling = scaled_starts.fold(Controls::parameters(&DIMENSIONAL), Controls::and);
    [
        Figure::new("flows", "The model, one term at a time", building, flows)
            .showing(&["terms", "year"])
            .of(|settings| settings.system(&DIMENSIONAL)),
        Figure::new("scaling", "Nine parameters become six", scaling, scaling_scene)
            .of(|settings| settings.system(&DIMENSIONAL))
            .showing(&["r1", "k", "alpha", "m"]),
    ]
}

fn years() -> Axis {
    Axis::new("time $T$, years", 0.0, YEARS)
}

fn flows(settings: &Settings) -> Result<Scene, InputError> {
    let step = settings.choice("terms");
    let switched_on_at: [(&str, usize); 5] = [("Z_0", 1), ("Y_0", 2), ("beta", 2), ("delta", 3), ("F", 4)];
    let off: Vec<_> =
        switched_on_at.iter().filter(|entry| step < entry.1).map(|entry| (entry.0, 0.0)).collect();
    let system = settings.with(&off).system(&DIMENSIONAL);
    let path = series::run(&system, YEARS)?;
    let state = solve(&system, Output::At(&[0.0, settings["year"]]), Tolerances::DRAWING)?.last_state();
    let mut quantities = Quantities::default();
    quantities.set_each(&["X", "Y", "Z"], Some(&state));
    for (quantity, value) in DIMENSIONAL.quantities().zip(system.quantities(&state)) {
        quantities.set(&quantity.name, value);
    }

    let rate = |name: &str| quantities.get(name).unwrap_or(0.0);
    let eaten = rate("grazing");
    let share = settings["m"];
    let deaths = if step < 3 { "$r_3Z$" } else { "$r_3Z + δZ²$" };
    let flows = [
        (0, Route::InFromLeft(0), "growth", "$r_1X(1 − X/k)$", rate("growth"), Ink::Green),
        (1, Route::OutToRight(0), "eaten, lost", "$(1 − m)αXZ$", (1.0 - share) * eaten, Ink::Muted),
        (1, Route::Down(0), "eaten, kept", "$mαXZ$", share * eaten, Ink::Green),
        (1, Route::OutToLeft(1), "deaths", deaths, rate("adult_deaths"), Ink::Muted),
        (2, Route::InFromLeft(2), "births", "$βZ$", rate("births"), Ink::Blue),
        (2, Route::Up(2), "maturing", "$γY$", rate("maturing"), Ink::Purple),
        (2, Route::OutToRight(2), "deaths", "$μY$", rate("juvenile_deaths"), Ink::Muted),
        (4, Route::OutToRight(1), "catch", "$FZ$", rate("catch"), Ink::Orange),
    ];
    let flows = flows.into_iter().filter(|flow| flow.0 <= step);
    let present = &[0, 2, 1][..(step + 1).min(3)];
    let diagram = FlowDiagram {
        stocks: present
            .iter()
            .map(|&i| Stock { label: IN_TONNES[i].label.into(), amount: state[i], ink: IN_TONNES[i].ink })
            .collect(),
        flows: flows
            .map(|(_, route, name, term, rate, ink)| Flow {
                route,
                name: name.into(),
                term: term.into(),
                rate,
                ink,
            })
            .collect(),
        rows: 3,
        largest_rate: 200.0,
        widest_pitch: f64::MAX,
    };
    let mut chart = series::chart(&path, &IN_TONNES, years(), Axis::new("tonnes", 0.0, 110.0)).sets("year");
    chart.marks = present.iter().map(|&index| chart.marks[index].clone()).collect();
    chart.marks.insert(0, Mark::vertical(settings["year"], Ink::Text).dotted());

    let sentence = [
        "Alone, the plankton tends to its capacity of {k} tonnes. In year {year} it stands at {X}.",
        "The adults rise and fall with their food. In year {year}, a stock of {Z} tonnes eats {grazing} tonnes a year.",
        "Juveniles follow the adults with a lag. In year {year}, births add {births} tonnes a year, and maturing takes {maturing}.",
        "Any crowding trims a boom, so that swings die away sooner. In year {year}, the adults lose {adult_deaths} tonnes a year.",
        "The fleet takes adults only. In year {year} it lands {catch} tonnes a year, and the plankton stands at {X}.",
    ];
    let absent = match system.initial() {
        [0.0, ..] => Some("This start has no plankton, and none can appear."),
        [_, 0.0, 0.0] if step > 0 => Some("This start has no fish, and none can appear."),
        _ => None,
    };
    Ok(Scene::new(quantities, series::with_stop(absent.unwrap_or(sentence[step]), &path))
        .picture(diagram)
        .picture(chart))
}

fn scaling_scene(settings: &Settings) -> Result<Scene, InputError> {
    let [r1, k, alpha, m, beta, gamma, mu, r3, delta, fishing] =
        settings.values(["r1", "k", "alpha", "m", "beta", "gamma", "mu", "r3", "delta", "F"]);
    let r2 = mu + gamma;
    let groups = [
        ("a", r1 / r2),
        ("b", 1.0 / m),
        ("c", r3 / r2),
        ("d", m * alpha * k / r1),
        ("e", gamma * beta / (r2 * r2)),
        ("f", delta / (m * alpha)),
    ];
    let units = [k * r2 / r1, beta / (m * alpha), r2 / (m * alpha)];
    let mut quantities = Quantities::default();
    groups.iter().for_each(|&(name, value)| quantities.set(name, value));
    quantities.set_each(&["unit_X", "unit_Y", "unit_Z"], Some(&units));
    quantities.set("unit_T", 1.0 / r2);

    // Each model is solved by itself, so the likeness of the curves is a check on the scaling.
    let start: Vec<f64> =
        settings.values(STARTS).iter().zip(units).map(|(scaled, unit)| scaled * unit).collect();
    let real = series::run(&settings.system(&DIMENSIONAL).starting_at(&start), YEARS)?;
    let scaled = settings.including(&groups).including(&[("q", 1.0), ("E", fishing / r2)]);
    let scaled = series::run(&scaled.system(&MODEL), r2 * YEARS)?;
    let amount =
        Axis { label: "scaled population".into(), ..Axis::new("", 0.0, amount_axis().scale.max / 2.0) };
    let sentence = if beta == 0.0 {
        "With no births, the juveniles have no unit of their own, so the scaling does not apply to them."
    } else {
        "One scaled unit is now {unit_X} tonnes of plankton, {unit_Y} of juveniles or {unit_Z} of adults, and one unit of time is {unit_T} years."
    };
    Ok(Scene::new(quantities, sentence)
        .picture(series::chart(&real, &IN_TONNES, years(), Axis::new("tonnes", 0.0, 50.0)))
        .picture(series::chart(&scaled, &TRACES, Axis::new("scaled time $t$", 0.0, r2 * YEARS), amount))
        .readouts(&[
            ("$a = r_1/r_2$", "{a}"),
            ("$b = 1/m$", "{b}"),
            ("$c = r_3/r_2$", "{c}"),
            ("$d = mαk/r_1$", "{d}"),
            ("$e = γβ/r_2²$", "{e}"),
            ("$f = δ/(mα)$", "{f}"),
        ]))
}
