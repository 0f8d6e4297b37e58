//! Makes a figure of a spec that has a model.

use std::sync::Arc;

use bionomic_core::InputError;
use bionomic_plot::Picture;

use super::jobs::Request;
use super::subject::Subject;
use super::{DISCOUNT, Family, Lab, data, only_words, sayings, view_of};
use crate::{Figure, FigureSpec, Scene, Settings, Setup};

const MOST_SHOWN: usize = 4;

/// The figure of a spec that has a model. If its view does not apply to that model, the error says what to add.
pub fn open(spec: &FigureSpec) -> Result<Figure, InputError> {
    let view = view_of(spec)?;
    let title = view.title_for(spec);
    let driven = Family::Data.is_linked().then(|| data::as_driven(view, spec)).flatten();
    let (view, heeded) = driven.as_ref().map_or((view, spec), |(view, spec)| (*view, spec));
    let subject = Arc::new(Subject::of(view, heeded)?);
    sayings::check(&spec.says)?;
    let (controls, first) = (view.controls)(&subject);
    let others =
        controls.0.iter().filter(|control| control.scale().is_some() && !first.contains(&&*control.name));
    let idle = subject.idle_rate().map(|entry| &entry.control);
    let others = others.filter(|control| Some(&control.name) != idle);
    // A game keeps its model's numbers from the player.
    let most_shown = if view.name == "game" { 1 } else { MOST_SHOWN };
    let shown =
        Vec::from_iter(first.iter().copied().chain(others.map(|control| &*control.name)).take(most_shown));
    let asking = subject.clone();
    let ask = move |settings: &Settings, pinned: &[&Picture]| {
        let lab = &asking.lab;
        let (analysis, swept) = (view.ask)(&asking, settings, pinned);
        let swept = Vec::from_iter(swept.into_iter().map(|index| lab.parameters[index].name.as_str()));
        Request { model: lab.text.clone(), setup: Setup::sweeping(&lab.system(settings), &swept), analysis }
    };
    let drawing = subject.clone();
    let says = spec.says.clone();
    let draw = move |settings: &Settings, scene: Option<&Scene>| {
        let finish = |picture| (view.finish)(&drawing, settings, picture);
        let mut scene = match scene.cloned() {
            Some(scene) => Scene { pictures: scene.pictures.into_iter().map(finish).collect(), ..scene },
            None => only_words("Working…"),
        };
        for (name, value) in drawing.lab.constants(settings) {
            if !scene.quantities.has(name) {
                scene.quantities.set(name, value);
            }
        }
        scene.quantities.include(settings);
        let idle = drawing
            .idle_rate()
            .filter(|entry| entry.name != DISCOUNT && settings[&entry.control] != settings[DISCOUNT]);
        if let Some(entry) = idle {
            let note = format!("It discounts at {{{DISCOUNT}}}, and not at {}.", entry.symbol);
            scene.sentence = sayings::with_caveats(&scene.sentence, &[note]);
        }
        if drawing.study.is_none() && drawing.lab.data_names().next().is_some() {
            let sets =
                Vec::from_iter((view.ask)(&drawing, settings, &[]).1.into_iter().chain(drawing.controlled()));
            scene.sentence = sayings::with_caveats(&scene.sentence, drawing.lab.data_note(&sets).as_slice());
        }
        sayings::say(&says, &mut scene);
        scene
    };
    let mut figure = Figure::remote(&spec.id, "", controls.clone(), ask, draw);
    figure.chapter = "lab".into();
    if !spec.id.starts_with("lab-") {
        figure.inks = subject.lab.inks();
    }
    figure.with_model = Some(open_with);
    let title = subject.other_control().map_or(title.clone(), |name| title.replace("effort", name));
    figure.spec = FigureSpec {
        title,
        presets: subject.study.iter().flat_map(|study| study.button(&subject.lab)).collect(),
        ..spec.clone()
    };
    let figure = view
        .jumps
        .iter()
        .fold(figure, |figure, [label, control, quantity]| figure.jump(label, control, quantity));
    if spec.sliders.is_none() { figure.showing(&shown) } else { figure }.dressed(spec)
}

/// The same figure of another model, or of the same one after an edit. Whatever the spec names that this model lacks
/// is passed over, so long as something is left to plot.
pub fn open_with(spec: &FigureSpec, model: &str) -> Result<Figure, InputError> {
    let lab = Lab::read_or_first_fault(model)?;
    let is_present = |name: &&String| {
        lab.series_named(name).is_ok()
            || !lab.classes_of(name).is_empty()
            || spec.data.is_some() && lab.data_names().any(|data| data == *name)
    };
    let present = Vec::from_iter(spec.plot.iter().filter(is_present).cloned());
    let data =
        spec.data.as_ref().filter(|_| Family::Data.is_linked()).map(|data| Arc::new(data.suited_to(&lab)));
    let plot = if present.is_empty() { spec.plot.clone() } else { present };
    let bare = FigureSpec {
        model: model.into(),
        plot,
        data,
        sliders: None,
        presets: Vec::new(),
        sweep: None,
        values: Vec::new(),
        ..spec.clone()
    };
    let figure = open(&bare)?;
    let has = |name: &&String| figure.control(name).is_ok();
    let sliders = spec.sliders.as_ref().map(|names| names.iter().filter(has).cloned().collect());
    let dressed = figure.clone().dressed(&FigureSpec { sliders: sliders.clone(), ..spec.clone() });
    dressed.or_else(|_| figure.dressed(&FigureSpec { sliders, ..bare }))
}
