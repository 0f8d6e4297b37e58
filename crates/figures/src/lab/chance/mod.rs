//! The views of noise and risk. This is the page's side: their controls, and what they ask of a job.

mod distribution;
mod fan;
mod feedback;
mod game;
mod play;
mod risk;
mod rule;
mod rules;
mod voyage;
mod weather;

use bionomic_core::{InputError, System};
use bionomic_plot::{Picture, Scale};
use serde::{Deserialize, Serialize};

use super::model::{Lab, Lever};
use super::subject::Subject;
use crate::{AxisSpec, Control, Controls, Running, Scene, Settings};
pub use play::Game;
use weather::Level;
pub(super) use weather::Weather;

// Their hyphens keep these apart from any name in a model.
const SEED: &str = "sea-seed";
const PATHS: &str = "path-count";
const YEARS: &str = "year-count";
const LEVEL: &str = "risk-level";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Prospect {
    Fan,
    Distribution,
    Risk,
    Average,
    Rule,
    Rules,
    Feedback,
    Game,
}

impl Prospect {
    /// Whether it sets a control each year.
    pub fn is_managed(self) -> bool {
        matches!(self, Self::Rule | Self::Rules | Self::Game)
    }

    pub fn takes_a_level(self) -> bool {
        !matches!(self, Self::Average | Self::Feedback)
    }

    pub fn takes_rules(self) -> bool {
        matches!(self, Self::Rules | Self::Game)
    }

    pub fn takes_sights(self) -> bool {
        matches!(self, Self::Rule | Self::Game)
    }
}

/// A control, and what comes of it.
#[derive(Clone, Serialize, Deserialize)]
struct Levers {
    control: usize,
    bounds: (f64, f64),
    catch: String,
    rent: String,
    discount: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Input {
    prospect: Prospect,
    seed: u64,
    paths: usize,
    span: f64,
    /// Series. The first is the stock, whose risk is meant.
    plotted: Vec<usize>,
    level: Option<Level>,
    axes: [AxisSpec; 2],
    /// A parameter, with its slider's ends.
    varied: Option<(usize, Scale)>,
    density: Option<usize>,
    levers: Option<Levers>,
    rules: Vec<String>,
    sees: Vec<usize>,
    corners: Vec<[f64; 2]>,
    /// The player's moves so far, and then each finished game of a class.
    games: Vec<Vec<f64>>,
}

fn weather(subject: &Subject) -> &Weather {
    subject.weather.as_ref().expect("only a view of noise asks for its weather")
}

fn control_of(subject: &Subject) -> usize {
    subject.controlled().expect("a view that sets a control has a parameter for it")
}

pub fn controls(subject: &Subject) -> (Controls, Vec<&str>) {
    let lab = &subject.lab;
    let Weather { prospect, own_level, plotted, .. } = weather(subject);
    if *prospect == Prospect::Feedback {
        return (
            subject.economic_controls().without(&["span", subject.levers()[0]]),
            vec![subject.levers()[1]],
        );
    }
    let mut controls =
        lab.controls().and(Control::slider(SEED, "which luck", 1.0, 1.0, 99_999.0).whole().logarithmic());
    if *prospect != Prospect::Game {
        controls.0.push(Control::slider(PATHS, "futures", 2000.0, 1.0, 100_000.0).whole().logarithmic());
    }
    if let Some(level) = *own_level {
        let reach = lab.reach(plotted[0]).max(2.0 * level.abs());
        let label = format!("too low a level of {}", lab.series(plotted[0]).symbol);
        let least = if level < 0.0 { -reach } else { 0.0 };
        controls
            .0
            .push(Control::slider(LEVEL, &label, level, least, reach).unit(&lab.series(plotted[0]).unit));
    }
    if prospect.is_managed() {
        let (usual, most) =
            if *prospect == Prospect::Game { (30.0, play::MOST_YEARS as f64) } else { (50.0, 1000.0) };
        let years = lab.model.span().map_or(usual, |(from, to)| (to - from).abs().round().clamp(2.0, most));
        controls = controls.without(&["span"]).and(Control::slider(YEARS, "years", years, 2.0, most).whole());
    }
    let first = match prospect {
        Prospect::Game => return play::controls(subject, controls),
        Prospect::Rule => {
            controls.0.extend(rule::controls(subject));
            rule::SHOWN.to_vec()
        }
        Prospect::Fan => vec![PATHS],
        Prospect::Average if subject.against.is_none() => {
            controls.0.push(lab.parameter_choice("vary", "parameter to vary", subject.first_choice()));
            vec!["vary"]
        }
        Prospect::Risk | Prospect::Average => Vec::from_iter(
            subject.against.map(|varied| subject.control(varied)).into_iter().chain(own_level.map(|_| LEVEL)),
        ),
        _ => Vec::new(),
    };
    (if prospect.is_managed() { controls.without(&subject.levers()[..1]) } else { controls }, first)
}

/// With the parameters that the job sets for itself.
pub fn ask(subject: &Subject, settings: &Settings) -> (Input, Vec<usize>) {
    let Weather { prospect, plotted, level, density, rules, sees, .. } = weather(subject).clone();
    let varied = if prospect == Prospect::Average { Some(subject.varied(settings)) } else { subject.against };
    let levers = subject.controlled().map(|control| Levers {
        control,
        bounds: subject.roles().bounds,
        catch: subject.roles().catch.clone(),
        rent: subject.roles().rent.clone().unwrap_or_default(),
        discount: if prospect == Prospect::Feedback { subject.discount(settings) } else { 0.0 },
    });
    let input = Input {
        prospect,
        seed: settings.get(SEED).unwrap_or(1.0) as u64,
        paths: settings.get(PATHS).unwrap_or(1.0) as usize,
        span: settings.get("span").or(settings.get(YEARS)).unwrap_or(0.0),
        level: settings.get(LEVEL).map(Level::Number).or(level),
        axes: subject.axes,
        varied: varied.map(|index| (index, subject.scales[index])),
        corners: if prospect == Prospect::Rule { rule::corners(subject, settings) } else { Vec::new() },
        games: if prospect == Prospect::Game { play::games(settings) } else { Vec::new() },
        plotted,
        density,
        levers,
        rules,
        sees,
    };
    (input, varied.into_iter().chain(subject.controlled()).collect())
}

/// Adds what follows a slider at once, with no job.
pub fn finish(subject: &Subject, settings: &Settings, picture: Picture) -> Picture {
    match (weather(subject).prospect, picture) {
        (Prospect::Rule, Picture::Chart(chart)) if !chart.grips.is_empty() => {
            rule::chart(subject, settings, chart).into()
        }
        (Prospect::Game, picture) => play::with_the_next_move(subject, settings, picture),
        (Prospect::Risk | Prospect::Average, Picture::Chart(chart))
            if let Some(name) = chart.handle[0].clone() =>
        {
            crate::views::bifurcation::at_value(chart, &name, settings[&name]).into()
        }
        (_, picture) => picture,
    }
}

pub fn start<'a>(lab: &'a Lab, system: System<'a>, input: Input) -> Result<Running<'a, Scene>, InputError> {
    match input.prospect {
        Prospect::Fan => fan::start(lab, system, input),
        Prospect::Distribution => distribution::start(lab, system, input),
        Prospect::Risk if input.varied.is_none() => risk::over_time(lab, system, input),
        Prospect::Risk | Prospect::Average => risk::against_a_parameter(lab, system, input),
        Prospect::Rule => rule::start(lab, system, input),
        Prospect::Rules => rules::start(lab, system, input),
        Prospect::Feedback => feedback::start(lab, system, input),
        Prospect::Game => game::scene(lab, &system, &input).map(crate::finished),
    }
}

impl Lab {
    /// How large a series may get, for a slider or an axis that must not move. Any but a variable is taken to be a
    /// measure of the first.
    fn reach(&self, series: usize) -> f64 {
        let system = self.model.system();
        let state = self.model.states().get(series).unwrap_or(&self.model.states()[0]);
        let own =
            series.checked_sub(self.states.len()).map(|index| system.quantities(system.initial())[index]);
        let scale = own.map(|own| own / state.value).filter(|scale| scale.is_normal()).map_or(1.0, f64::abs);
        let top = state.range.map_or(2.5 * state.value.abs(), |range| range.max.abs());
        if top > 0.0 { scale * top } else { 1.0 }
    }

    fn parameter(&self, index: usize) -> &super::model::Entry {
        self.lever(Lever::Parameter(index))
    }
}
