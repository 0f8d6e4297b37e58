//! The Lab's figures: their controls, and the little that the page adds to a job's scene.

use bionomic_core::{Clock, InputError, Variable};
use bionomic_plot::markup::literal;
use bionomic_plot::{Picture, Scale};

use super::{Entry, Lab, only_words};
use crate::views::bifurcation::at_value;
use crate::views::grid::you_are_here;
use crate::{Control, Controls, Figure, Input, Job, Scene, Settings, Work};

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
    let plain = Control::slider(&entry.control, &entry.title, variable.value, 0.0, 1.0)
        .unit(&literal(&variable.unit));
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

fn choice(name: &str, label: &str, entries: &'static [Entry], default: usize) -> Control {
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
pub fn map_axes(lab: &Lab, settings: &Settings) -> [usize; 2] {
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

/// `first` are shown before the model's own controls. `finish` adds to the first picture what needs no job.
fn figure(
    name: &str,
    title: &'static str,
    controls: Controls,
    first: &[&str],
    finish: impl Fn(&Settings, Picture) -> Picture + Send + Sync + 'static,
) -> Figure {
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
    let draw = move |settings: &Settings, work: &Work| {
        let Some(scene) = work.scene.clone() else { return Ok(only_words("Working…")) };
        Ok(Scene {
            pictures: scene.pictures.iter().map(|picture| finish(settings, picture.clone())).collect(),
            ..scene
        })
    };
    let idle = |_: &Settings| -> Result<Box<dyn Job>, InputError> { Ok(Box::new(())) };
    let mut figure = Figure::heavy(&format!("lab-{name}"), title, controls, idle, draw)
        .showing(&Vec::from_iter(shown.iter().map(String::as_str)));
    figure.chapter = "lab";
    figure
}

pub fn all(lab: &'static Lab) -> Vec<Figure> {
    let (states, parameters, is_steady) =
        (&lab.states[..], &lab.parameters[..], !lab.model.depends_on_time());
    let (mut controls, lever) = (model_controls(lab), effort(lab).unwrap_or(0));
    if states.len() > 2 {
        let axes =
            [("across", "across the portrait"), ("deep", "into it"), ("up", "up it")].into_iter().enumerate();
        controls = axes
            .map(|(index, (name, label))| choice(name, label, states, index))
            .fold(controls.and_view(35.0), Controls::and);
    }
    let turned = |settings: &Settings, mut picture: Picture| {
        if let Picture::Portrait(portrait) = &mut picture {
            [portrait.yaw, portrait.pitch] = settings.values(["yaw", "pitch"]);
        }
        picture
    };
    let mut all = vec![
        figure("paths", "Paths and equilibria", controls, &[], turned).ignoring(|_| vec!["yaw", "pitch"]),
    ];

    if is_steady && !parameters.is_empty() {
        let controls = model_controls(lab)
            .and(choice("vary", "parameter to vary", parameters, lever))
            .and(choice("watch", "variable to watch", states, 0));
        let varied = move |settings: &Settings| parameters[settings.choice("vary")].control.as_str();
        let marked = move |settings: &Settings, picture: Picture| match picture {
            Picture::Chart(chart) => at_value(chart, varied(settings), settings[varied(settings)]).into(),
            other => other,
        };
        all.push(
            figure(
                "bifurcation",
                "Bifurcation diagram",
                controls,
                &["vary", "watch"][..states.len().min(2)],
                marked,
            )
            .ignoring(move |settings| vec![varied(settings)]),
        );
    }
    if is_steady && parameters.len() > 1 && !lab.model.is_switched() {
        let axis = |name: &str, label: &str, default: usize| Control {
            name: name.into(),
            ..choice("vary", label, parameters, default)
        };
        let controls = model_controls(lab).and(axis("across", "across the map", lever)).and(axis(
            "up",
            "up the map",
            usize::from(lever == 0),
        ));
        let names = move |settings: &Settings| {
            map_axes(lab, settings).map(|index| parameters[index].control.as_str())
        };
        let marked = move |settings: &Settings, picture: Picture| match picture {
            Picture::Chart(chart) => chart.with([you_are_here(settings.values(names(settings)))]).into(),
            other => other,
        };
        all.push(
            figure("map", "Two parameters at once", controls, &["across", "up"], marked)
                .ignoring(move |settings| names(settings).to_vec()),
        );
    }
    if let Some(effort) = effort(lab).filter(|_| lab.model.clock() == Clock::Flow && !lab.model.is_switched())
    {
        let (effort, discounted) = (parameters[effort].control.as_str(), || {
            model_controls(lab).and(Control::slider("discount", "discount rate", 0.05, 0.0, 1.0))
        });
        all.extend(is_steady.then(|| {
            figure("economy", "Yield and rent", discounted(), &[effort, "discount"], |_, picture| picture)
        }));
        all.push(figure(
            "policy",
            "The best effort over time",
            discounted().without(&[effort]),
            &["discount", "span"],
            |_, picture| picture,
        ));
    }
    all
}
