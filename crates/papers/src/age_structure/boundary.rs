//! The edge of stability, and what lies beyond it.

use bionomic_core::InputError;
use bionomic_core::maps::Attractor;
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Scale};
use serde::{Deserialize, Serialize};

use super::ages::{Ages, Life};
use super::life::{YEARS, history, outcome, warning};
use super::reductions::{behind_matrix_26, line_30, three_classes};
use super::{productivity_axis, whole_model};
use bionomic_figures::views::bifurcation::at_value;
use bionomic_figures::views::discrete::{self, Orbit, Orbits};
use bionomic_figures::views::grid;
use bionomic_figures::views::line::{self, Line};
use bionomic_figures::{Control, Figure, Running, Scene, Settings, Work};

const MORTALITIES: Scale = Scale { min: 0.05, max: 2.0, logarithmic: true };
const PRODUCTIVITIES: Scale = Scale { min: 1.0, max: 8.0, logarithmic: false };

pub fn figures() -> [Figure; 2] {
    let mortality = Control::slider("z", "mortality", 0.693, MORTALITIES.min, MORTALITIES.max)
        .logarithmic()
        .with_symbol()
        .unit("per year");
    let shown = Control::choice("model", "boundary of", &[("full", "all classes"), ("three", "matrix (26)")]);
    let diagram = whole_model().without(&["p"]).and(mortality).and(shown).ranged("ln_alpha", 1.0, 10.0);
    [
        Figure::heavy(
            "diagram",
            "Where the stock is stable",
            diagram,
            Population::of,
            start_diagram,
            draw_diagram,
        )
        .showing(&["z", "ln_alpha", "h", "rule"])
        .case("Paper's Fig. 1", &[])
        .case("Long-lived fish", &[("z", 0.105), ("ln_alpha", 8.0)])
        .case("Matrix (26)", &[("model", 1.0)]),
        Figure::heavy(
            "orbits",
            "Past the limit",
            whole_model()
                .ranged("ln_alpha", PRODUCTIVITIES.min, PRODUCTIVITIES.max)
                .defaults(&[("ln_alpha", 3.2), ("rule", 1.0)]),
            Ages::of,
            start_orbits,
            draw_orbits,
        )
        .showing(&["ln_alpha", "p", "rule"])
        .playing("ln_alpha", 2.0, PRODUCTIVITIES.max)
        .jump("The limit", "ln_alpha", "ln_alpha_max"),
    ]
}

/// The stock of the diagram, whose mortality is still to be chosen.
#[derive(Serialize, Deserialize)]
struct Population {
    life: Life,
    is_reduced: bool,
}

/// The limits on ln α at one mortality: unfished, then fished.
#[derive(Clone, Serialize, Deserialize)]
struct Onsets {
    modelled: [Option<f64>; 2],
    printed: [f64; 2],
}

impl Population {
    fn of(settings: &Settings) -> Self {
        Self { life: Life::of(&settings.including(&[("p", 0.0)])), is_reduced: settings.choice("model") == 1 }
    }

    fn at(&self, mortality: f64) -> Life {
        Life { survival: (-mortality).exp(), ..self.life.clone() }
    }

    fn ages(&self, life: &Life) -> Ages {
        if self.is_reduced { three_classes(life) } else { life.ages() }
    }

    fn limits(&self, mortality: f64) -> Onsets {
        let lives = [0.0, self.life.harvest].map(|harvest| Life { harvest, ..self.at(mortality) });
        let modelled = lives.each_ref().map(|life| Some(self.ages(life).limit()?.ln_alpha));
        Onsets { modelled, printed: lives.each_ref().map(line_30) }
    }
}

fn start_diagram(stock: Population) -> Result<Running<'static, Line<Onsets>>, InputError> {
    Ok(line::job(256, 9, move |share| stock.limits(MORTALITIES.value(share))))
}

fn draw_diagram(settings: &Settings, work: &Work<Line<Onsets>>) -> Result<Scene, InputError> {
    let nodes = || work.output.iter().map(|node| (MORTALITIES.value(node.share), &node.result));
    let modelled = |fished: usize| {
        nodes().map(move |(mortality, limits)| [mortality, limits.modelled[fished].unwrap_or(f64::NAN)])
    };
    let printed = |fished: usize| nodes().map(move |(mortality, limits)| [mortality, limits.printed[fished]]);
    let floor = [[MORTALITIES.max, 1.0], [MORTALITIES.min, 1.0]];
    let chart = Chart::plane(
        Axis::spanning("mortality $z$, per year", MORTALITIES),
        productivity_axis(1.0, 12.0).logarithmic(),
    )
    .sets_both(["z", "ln_alpha"])
    .with([
        Mark::area(modelled(1).filter(|point| point[1].is_finite()).chain(floor), Ink::Green),
        Mark::words(vec![[0.15, 1.5]], "stable, when fished", Ink::Green),
        Mark::curve(printed(0), Ink::Blue).thin().dashed().label("paper, unfished"),
        Mark::curve(printed(1), Ink::Orange).thin().dashed().label("paper, fished"),
        Mark::curve(modelled(0), Ink::Blue).label("unfished"),
        Mark::curve(modelled(1), Ink::Orange).label("fished"),
        grid::you_are_here(settings.values(["z", "ln_alpha"])),
    ]);
    let ln_alpha = settings["ln_alpha"];
    let stock = Population::of(settings);
    let here = stock.at(settings["z"]);
    let judged = stock.ages(&here);
    let Onsets { modelled: limits, printed } = stock.limits(settings["z"]);
    let quantities = judged
        .quantities(ln_alpha)
        .with("p", here.survival)
        .with("limit_unfished", limits[0])
        .with("limit_fished", limits[1])
        .with("ln_alpha_eq30_unfished", printed[0])
        .with("ln_alpha_eq30", printed[1]);
    let comparison = match limits {
        [Some(unfished), Some(fished)] if fished < unfished => {
            "With survival {p:2}, fishing lowers the limit on ln $α$ from {limit_unfished:4~limit_fished} to {limit_fished:4~limit_unfished}: it makes swings more likely."
        }
        [Some(unfished), Some(fished)] if fished > unfished => {
            "With survival {p:2}, fishing raises the limit on ln $α$ from {limit_unfished:4~limit_fished} to {limit_fished:4~limit_unfished}: it steadies the stock."
        }
        [Some(_), Some(_)] => "With survival {p:2}, the limit on ln $α$ is {limit_fished:4}.",
        _ => outcome(&judged, &quantities, ln_alpha),
    };
    let fate = match limits {
        [Some(_), Some(limit)] if ln_alpha > limit => " At {ln_alpha~limit_fished}, your stock swings.",
        [Some(_), Some(_)] => " At {ln_alpha~limit_fished}, your stock settles.",
        _ => "",
    };
    let ((mut ages, productivity), source) = match stock.is_reduced {
        false => ((judged, ln_alpha), ""),
        true => (
            behind_matrix_26(&here, ln_alpha),
            " The run is of three classes that have matrix (26) as their Jacobian, under the printed rule.",
        ),
    };
    let run = ages.run(ages.nudged(productivity), productivity, 2 * YEARS);
    Ok(Scene::new(quantities, [comparison, fate, source, warning(&run, 2 * YEARS)].concat())
        .picture(chart)
        .picture(history(&ages, &run, 2 * YEARS))
        .readouts(&[
            ("the paper's limit, unfished", "{ln_alpha_eq30_unfished:5}"),
            ("fished", "{ln_alpha_eq30:5}"),
        ]))
}

fn attractor(ages: &mut Ages, ln_alpha: f64, kept: usize) -> Option<Attractor> {
    let start = ages.nudged(ln_alpha);
    Attractor::of(ages, &start, ln_alpha, 1200, kept)
        .filter(|found| found.states.iter().flatten().all(|fish| fish.abs() < 1e12))
}

fn start_orbits(mut ages: Ages) -> Result<Running<'static, Orbits>, InputError> {
    Ok(line::job(512, 5, move |share| {
        let found = attractor(&mut ages, PRODUCTIVITIES.value(share), 600)?;
        let mut orbit = Orbit::of(&found, |state| ages.spawn(state));
        orbit.values.truncate(60);
        Some(orbit)
    }))
}

fn draw_orbits(settings: &Settings, work: &Work<Orbits>) -> Result<Scene, InputError> {
    let mut ages = Ages::of(settings);
    let ln_alpha = settings["ln_alpha"];
    let along = productivity_axis(PRODUCTIVITIES.min, PRODUCTIVITIES.max);
    let eggs =
        Axis::new("eggs $P$ in the long run, on a log scale", 0.7 / ages.crowding, 400.0 / ages.crowding);
    let [orbits, exponents] = discrete::orbit_charts(
        &work.output,
        &along,
        eggs.logarithmic(),
        Ink::Green,
        Axis::new("Lyapunov exponent, per year", -0.3, 0.2),
    );
    let found = attractor(&mut ages, ln_alpha, 600);
    let limit = ages.limit();
    let period = found.as_ref().and_then(|found| found.period(1e-6));
    let quantities = ages
        .quantities(ln_alpha)
        .with("exponent", found.as_ref().map(|found| found.exponent))
        .with("period", period.map(|period| period as f64));
    let loss = match limit.map(|limit| limit.period) {
        None => "",
        Some(2.0) => {
            "Stability is lost at {ln_alpha_max:4~ln_alpha} by a flip: an eigenvalue passes −1, and good and bad years alternate. "
        }
        Some(_) => {
            "Stability is lost at {ln_alpha_max:4~ln_alpha} by a Neimark–Sacker bifurcation, to a swing of about {swing_period:2} years. "
        }
    };
    let now = match (found.as_ref().map(|found| found.exponent), period) {
        _ if ages.is_barren() => outcome(&ages, &quantities, ln_alpha),
        (None, _) => "At {ln_alpha}, the printed catch rule drives the eggs negative, and the run blows up.",
        _ if limit.is_some_and(|limit| (ln_alpha - limit.ln_alpha).abs() < 1e-9) => {
            "This stock is exactly on that limit."
        }
        _ if limit.is_none_or(|limit| ln_alpha <= limit.ln_alpha)
            && period.is_none_or(|period| period == 1) =>
        {
            "At {ln_alpha~ln_alpha_max}, the stock still settles."
        }
        (_, Some(_)) => "At {ln_alpha}, the stock repeats itself exactly every {period} years.",
        (Some(0.012..), _) => "At {ln_alpha}, it is chaotic: the exponent is about {exponent:1}.",
        _ => {
            "At {ln_alpha~ln_alpha_max}, it swings regularly but does not exactly repeat, and the exponent is near zero."
        }
    };
    let edge = limit.map(|limit| {
        Mark::point([limit.ln_alpha, limit.ln_alpha / ages.crowding], Marker::Diamond, Ink::Text)
            .series("limit of stability")
    });
    let years = found.as_ref().map_or(&[][..], |found| &found.states[..=YEARS]);
    let negative = if years.is_empty() { "" } else { warning(years, YEARS) };
    Ok(Scene::new(quantities, [loss, now, negative].concat())
        .picture(at_value(orbits.with(edge), "ln_alpha", ln_alpha))
        .picture(at_value(exponents, "ln_alpha", ln_alpha))
        .picture(history(&ages, years, YEARS)))
}
