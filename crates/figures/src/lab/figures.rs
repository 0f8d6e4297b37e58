//! The Lab's figures: their controls, and the little that the page adds to a job's scene.

use std::sync::Arc;

use bionomic_core::{Clock, Variable};
use bionomic_plot::{Picture, Scale};

use super::jobs::{Analysis, Request};
use super::{Entry, Lab, bifurcation, economy, only_words, paths, policy, regimes};
use crate::views::bifurcation::at_value;
use crate::views::grid::you_are_here;
use crate::{Control, Controls, Figure, Input, Scene, Settings, Setup};

/// With the keys of an embed's address.
pub const OWN_SETTINGS: [&str; 14] = [
    "span", "yaw", "pitch", "across", "up", "deep", "vary", "watch", "discount", "figure", "ui", "theme",
    "page", "model",
];

/// An undeclared range reaches a few times the value.
fn slider(variable: &Variable, entry: &Entry, unranged: (f64, f64)) -> Control {
    let scale = variable.range.map_or(
        Scale {
            min: unranged.0.max(-1e300).min(variable.value),
            max: unranged.1.min(1e300).max(variable.value),
            logarithmic: false,
        },
        |range| Scale { min: range.min, max: range.max, logarithmic: range.logarithmic },
    );
    let plain = Control::slider(&entry.control, &entry.title, variable.value, 0.0, 1.0).unit(&entry.unit);
    Control { input: Input::Slider(scale), ..plain }
}

fn model_controls(lab: &Lab) -> Controls {
    let parameters = lab.model.parameters().iter().zip(&lab.parameters).map(|(parameter, entry)| {
        let far = Some(3.0 * parameter.value).filter(|far| far.abs() > 1e-200);
        slider(parameter, entry, far.map_or((-1.0, 1.0), |far| (far.min(0.0), far.max(0.0))))
    });
    let starts = lab.model.states().iter().zip(&lab.states).enumerate().map(|(index, (state, entry))| {
        let reach = 10.0 * state.value.abs().max(1.0);
        let control = slider(
            state,
            entry,
            (if lab.model.is_population(index) && state.value >= 0.0 { 0.0 } else { -reach }, reach),
        );
        Control { label: format!("{} at the start", control.label), ..control }
    });
    let length = lab.model.span().map_or(50.0, |(from, to)| (to - from).abs().clamp(1e-100, 1e100));
    let span = match lab.model.clock() {
        Clock::Flow => {
            Control::slider("span", "time shown", length, length / 100.0, 100.0 * length).logarithmic()
        }
        Clock::Map => {
            Control::slider("span", "steps shown", length.round().clamp(1.0, 10_000.0), 1.0, 10_000.0)
                .logarithmic()
                .whole()
        }
    };
    Controls(parameters.chain(starts).chain([span]).collect())
}

fn choice(name: &str, label: &str, entries: &[Entry], default: usize) -> Control {
    let options: Vec<_> = entries
        .iter()
        .map(|entry| {
            (
                entry.control.strip_suffix("_0").filter(|_| name != "vary").unwrap_or(&entry.control),
                entry.symbol.as_str(),
            )
        })
        .collect();
    Control { default: default.min(entries.len() - 1) as f64, ..Control::choice(name, label, &options) }
}

/// The two parameters of the map. If both choices are the same, the next one goes up it.
fn map_axes(lab: &Lab, settings: &Settings) -> [usize; 2] {
    let [across, up] = ["across", "up"].map(|name| settings.choice(name));
    [across, if up == across { (up + 1) % lab.parameters.len() } else { up }]
}

/// The index of the effort, if the model names one, with a catch and a rent.
pub fn effort(lab: &Lab) -> Option<usize> {
    let names_both =
        ["catch", "rent"].iter().all(|name| lab.model.quantities().any(|quantity| quantity.name == *name));
    ["effort", "E"]
        .iter()
        .find_map(|name| lab.parameters.iter().position(|entry| entry.control == *name))
        .filter(|_| names_both)
}

/// One of the Lab's figures, before it has a model.
struct Kind {
    name: &'static str,
    title: &'static str,
    /// Its analysis at given settings, and the parameters that this sets for itself.
    ask: fn(&Lab, &Controls, &Settings) -> (Analysis, Vec<usize>),
    /// Adds to each picture what needs no job.
    finish: fn(&Lab, &Settings, Picture) -> Picture,
}

const PATHS: Kind = Kind {
    name: "paths",
    title: "Paths and equilibria",
    ask: |_, _, settings| {
        let axes = ["across", "deep", "up"].map(|name| settings.get(name).unwrap_or(0.0) as usize);
        (Analysis::Paths(paths::Input { span: settings["span"], axes }), Vec::new())
    },
    finish: |_, settings, mut picture| {
        if let Picture::Portrait(portrait) = &mut picture {
            [portrait.yaw, portrait.pitch] = settings.values(["yaw", "pitch"]);
        }
        picture
    },
};

const BIFURCATION: Kind = Kind {
    name: "bifurcation",
    title: "Bifurcation diagram",
    ask: |lab, controls, settings| {
        let varied = settings.choice("vary");
        let scale = controls.scale(&lab.parameters[varied].control);
        (
            Analysis::Bifurcation(bifurcation::Input { varied, scale, watched: settings.choice("watch") }),
            vec![varied],
        )
    },
    finish: |lab, settings, picture| {
        let varied = &lab.parameters[settings.choice("vary")].control;
        match picture {
            Picture::Chart(chart) => at_value(chart, varied, settings[varied]).into(),
            other => other,
        }
    },
};

const REGIMES: Kind = Kind {
    name: "map",
    title: "Two parameters at once",
    ask: |lab, controls, settings| {
        let chosen = map_axes(lab, settings);
        let scales = chosen.map(|index| controls.scale(&lab.parameters[index].control));
        (Analysis::Regimes(regimes::Input { chosen, scales }), chosen.to_vec())
    },
    finish: |lab, settings, picture| {
        let here = map_axes(lab, settings).map(|index| settings[&lab.parameters[index].control]);
        match picture {
            Picture::Chart(chart) => chart.with([you_are_here(here)]).into(),
            other => other,
        }
    },
};

const ECONOMY: Kind = Kind {
    name: "economy",
    title: "Yield and rent",
    ask: |lab, controls, settings| {
        let greatest = controls.scale(&lab.parameters[effort(lab).unwrap_or_default()].control).max;
        (Analysis::Economy(economy::Input { discount: settings["discount"], greatest }), Vec::new())
    },
    finish: |_, _, picture| picture,
};

const POLICY: Kind = Kind {
    name: "policy",
    title: "The best effort over time",
    ask: |_, _, settings| {
        (
            Analysis::Policy(policy::Input { discount: settings["discount"], horizon: settings["span"] }),
            Vec::new(),
        )
    },
    finish: |_, _, picture| picture,
};

/// `first` are shown before the model's own controls.
fn figure(lab: &Arc<Lab>, kind: Kind, controls: Controls, first: &[&str]) -> Figure {
    let own = controls
        .0
        .iter()
        .filter(|control| control.scale().is_some() && !first.contains(&control.name.as_str()));
    let shown: Vec<String> = first
        .iter()
        .map(ToString::to_string)
        .chain(own.map(|control| control.name.clone()))
        .take(4)
        .collect();
    let ask = {
        let lab = lab.clone();
        let controls = controls.clone();
        move |settings: &Settings| {
            let (analysis, swept) = (kind.ask)(&lab, &controls, settings);
            let swept =
                Vec::from_iter(swept.into_iter().map(|index| lab.model.parameters()[index].name.as_str()));
            Request {
                model: lab.text.clone(),
                setup: Setup::sweeping(&lab.system(settings), &swept),
                analysis,
            }
        }
    };
    let lab = lab.clone();
    let draw = move |settings: &Settings, scene: Option<&Scene>| {
        let Some(mut scene) = scene.cloned() else { return only_words("Working…") };
        scene.pictures =
            scene.pictures.into_iter().map(|picture| (kind.finish)(&lab, settings, picture)).collect();
        scene
    };
    let mut figure = Figure::remote(&format!("lab-{}", kind.name), kind.title, controls, ask, draw)
        .showing(&Vec::from_iter(shown.iter().map(String::as_str)));
    figure.chapter = "lab";
    figure
}

pub fn all(lab: &Arc<Lab>) -> Vec<Figure> {
    let Lab { states, parameters, model, .. } = &**lab;
    let is_steady = !model.depends_on_time();
    let lever = effort(lab).unwrap_or(0);

    let mut controls = model_controls(lab);
    if states.len() > 2 {
        let axes =
            [("across", "across the portrait"), ("deep", "into it"), ("up", "up it")].into_iter().enumerate();
        controls = axes
            .map(|(index, (name, label))| choice(name, label, states, index))
            .fold(controls.and_view(35.0), Controls::and);
    }
    let mut all = vec![figure(lab, PATHS, controls, &[])];

    if is_steady && !parameters.is_empty() {
        let controls = model_controls(lab)
            .and(choice("vary", "parameter to vary", parameters, lever))
            .and(choice("watch", "variable to watch", states, 0));
        all.push(figure(lab, BIFURCATION, controls, &["vary", "watch"][..states.len().min(2)]));
    }
    if is_steady && parameters.len() > 1 && !model.is_switched() {
        let axis = |name: &str, label: &str, default: usize| Control {
            name: name.into(),
            ..choice("vary", label, parameters, default)
        };
        let across = axis("across", "across the map", lever);
        let up = axis("up", "up the map", usize::from(lever == 0));
        all.push(figure(lab, REGIMES, model_controls(lab).and(across).and(up), &["across", "up"]));
    }
    if let Some(effort) = effort(lab).filter(|_| model.clock() == Clock::Flow && !model.is_switched()) {
        let effort = parameters[effort].control.as_str();
        let discounted =
            || model_controls(lab).and(Control::slider("discount", "discount rate", 0.05, 0.0, 1.0));
        all.extend(is_steady.then(|| figure(lab, ECONOMY, discounted(), &[effort, "discount"])));
        all.push(figure(lab, POLICY, discounted().without(&[effort]), &["discount", "span"]));
    }
    all
}
