//! A cap on effort, alone and with a tax.

use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_core::{InputError, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Scale};

use super::calendar::least;
use super::season::{Revenues, Season};
use super::{FISHERS, QUICK, absence, one_season, revenue, season, steady};
use bionomic_figures::views::grid::{self, Layers, Resolution};
use bionomic_figures::views::line::Line;
use bionomic_figures::views::{regions, series};
use bionomic_figures::{Bitwise, Control, Controls, Figure, Memo, Running, Scene, Settings, Work};

const CAPS: Scale = Scale { min: 2.0, max: 160.0, logarithmic: false };
const TAXES: Scale = Scale { min: 0.0, max: 45.0, logarithmic: false };

fn capped() -> Controls {
    one_season()
        .without(&["cap"])
        .and(Control::slider("cap", "cap on effort", 120.0, CAPS.min, CAPS.max).unit("boats"))
        .defaults(&[("tau", 0.0)])
}

pub fn figures() -> [Figure; 2] {
    let goals = capped()
        .ranged("tau", TAXES.min, TAXES.max)
        .and(
            Control::slider("floor", "the predator must stay above", 50.0, 5.0, 95.0)
                .unit("% of its unfished stock"),
        )
        .and(
            Control::slider("wage", "the fishers must make", 50_000.0, 1000.0, 200_000.0)
                .unit("baht a season"),
        );
    [
        Figure::heavy(
            "cap",
            "A season's revenue against the cap",
            capped(),
            |settings| Season::sweeping(settings, &["cap"]),
            |season| Ok(revenue::against(season, "cap", CAPS)),
            by_cap,
        )
        .showing(&["cap", "tau"])
        .jump("Best for the country", "cap", "best")
        .case("Tax 20", &[("tau", 20.0), ("cap", 75.0)])
        .case("Tax 40", &[("tau", 40.0), ("cap", 40.0)]),
        Figure::heavy(
            "map",
            "Where both fish and fishers do well",
            goals,
            |settings| Season::sweeping(settings, &["tau", "cap"]),
            start,
            draw,
        )
        .showing(&["tau", "cap", "floor", "wage"]),
    ]
}

const SENTENCE: &str = "With a cap of {cap} boats and a tax of {tau}, the fishers' revenue is {fishers_revenue} baht and the government's {government_revenue}. The predator never falls below {y_least} tonnes.";

fn by_cap(settings: &Settings, work: &Work<Line<Revenues>>) -> Result<Scene, InputError> {
    let (chart, quantities) =
        revenue::chart(settings, work, "cap", Axis::spanning("cap on effort, boats", CAPS));
    let path = season::run(settings, QUICK)?;
    let [stocks, _] = season::charts(settings, &path, &quantities);
    Ok(Scene::new(
        quantities.with("y_least", least(&path.states[1])),
        series::with_stop(&[absence(settings), SENTENCE].concat(), &path),
    )
    .picture(chart)
    .picture(stocks)
    .readouts(&[("the country's total", "{total_revenue}"), ("its best cap", "{best}")]))
}

fn start(season: Season) -> Result<Running<'static, Layers>, InputError> {
    let months = linspace(0.0, season.months, 46);
    Ok(grid::job(Resolution { first: 4, last: 64, batch: 16 }, move |[across, up]| {
        let system = season.with(&[("tau", TAXES.value(across)), ("cap", CAPS.value(up))]);
        let path = system.and_then(|system| {
            solve(&system, Output::At(&months), Tolerances { relative: 1e-5, absolute: 0.1 }).ok()
        });
        path.filter(|path| path.stop.is_none())
            .map_or([f64::NAN; 2], |path| [least(&path.states[1]), path.last_state()[FISHERS]])
    }))
}

/// Where each of the two `goals`, a floor for the predator and a wage, is met.
fn goals_met(output: &Layers, goals: [f64; 2]) -> Chart {
    const SIDE: usize = 161;
    const CLASSES: [(&str, Ink); 4] =
        [("neither", Ink::Rule), ("fish", Ink::Blue), ("fishers", Ink::Orange), ("both", Ink::Green)];
    let layers = grid::layers(output, ["", ""], Ink::Gold);
    let class = |node: usize| {
        let shares = [node % SIDE, node / SIDE].map(|place| place as f64 / (SIDE - 1) as f64);
        f64::from(layers[0].at(shares) >= goals[0]) + 2.0 * f64::from(layers[1].at(shares) >= goals[1])
    };
    let axes = [Axis::spanning("tax $τ$, baht a tonne", TAXES), Axis::spanning("cap on effort, boats", CAPS)];
    let edges: Vec<Mark> = (0..2)
        .flat_map(|i| {
            grid::contour(&layers[i], goals[i], axes.each_ref()).into_iter().map(move |line| {
                Mark::curve(line, CLASSES[i + 1].1)
                    .thin()
                    .series(format!("goal for the {} just met", CLASSES[i + 1].0))
            })
        })
        .collect();
    let chart = grid::chart(
        regions::classes("who does well", (0..SIDE * SIDE).map(class).collect(), &CLASSES),
        axes,
        ["tau", "cap"],
    );
    regions::with_names(chart.with(edges))
}

fn draw(settings: &Settings, work: &Work<Layers>) -> Result<Scene, InputError> {
    static MAP: Memo<([Bitwise; 2], [f64; 2]), Chart> =
        Memo::new(|(layers, goals)| goals_met(&layers.iter().map(|layer| layer.0.clone()).collect(), *goals));
    let goals = [settings["floor"] / 100.0 * steady::unfished(settings)[1], settings["wage"]];
    let regions = MAP.get(([0, 1].map(|layer| Bitwise(work.output[layer].clone())), goals));
    let chart = Chart::clone(&regions).with([grid::you_are_here(settings.values(["tau", "cap"]))]);
    let path = season::run(settings, QUICK)?;
    let quantities = season::quantities(settings, &path).with("y_goal", goals[0]);
    let [stocks, _] = season::charts(settings, &path, &quantities);
    let stocks = stocks.with([Mark::horizontal(goals[0], Ink::Blue).dotted().label("floor")]);
    Ok(Scene::new(quantities, series::with_stop(&[absence(settings), SENTENCE].concat(), &path))
        .picture(chart)
        .picture(stocks))
}
