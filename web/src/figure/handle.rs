//! Mounts a figure, and lets a script drive it.

use std::any::Any;

use bionomic_figures::{Control, Input, Sweep};
use bionomic_wire::Thrown;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

use super::live::{Host, Live};
use super::view;
use crate::{catalogue, prose};

#[wasm_bindgen]
pub struct FigureHandle {
    pub(super) live: Live,
    /// Dropping it takes the figure down.
    _mounted: Box<dyn Any>,
}

/// Names and values, in turn.
fn paired(flat: &[String]) -> impl Iterator<Item = (&str, &str)> {
    flat.chunks_exact(2).map(|pair| (pair[0].as_str(), pair[1].as_str()))
}

/// Fills `container` with the figure.
#[wasm_bindgen(js_name = mountFigure)]
pub fn mount_figure(
    container: HtmlElement,
    id: &str,
    model: Option<String>,
    spec: Option<String>,
    label: String,
    pairs: Vec<String>,
    host: Host,
) -> Result<FigureHandle, Thrown> {
    let figure = catalogue::open(id, model, spec)?;
    let owner = Owner::new();
    let live = owner.with(|| Live::new(figure, host));
    container.set_inner_html("");
    let mounted =
        owner.with(|| leptos::mount::mount_to(container, move || view! { <view::FigureView live label /> }));
    // Mounting starts the executor, which opening needs. No effect has run yet.
    live.open(paired(&pairs), false);
    Ok(FigureHandle { live, _mounted: Box::new((mounted, owner)) })
}

#[wasm_bindgen]
impl FigureHandle {
    /// Goes to the defaults, changed by `pairs`.
    pub fn open(&self, pairs: Vec<String>, gliding: bool) {
        self.live.open(paired(&pairs), gliding);
    }

    pub fn receive(&self, job: u32, done: f64, output: Option<Vec<u8>>) {
        self.live.receive(job, done, output.as_deref());
    }

    /// Starts or stops a sweep, and names its slider. That is the figure's own, or else its first in view,
    /// or else the one that a choice in view has picked, or else the first in its drawer.
    pub fn play(&self) -> Option<String> {
        let figure = self.live.figure();
        let (shown, others) = figure.controls.split_at(figure.shown);
        let picked = |choice: &Control| {
            let Input::Choice(options) = &choice.input else { return None };
            figure.control(&options[self.live.settings.read_untracked().choice(&choice.name)].0).ok()
        };
        let mut candidates = shown.iter().chain(shown.iter().filter_map(picked)).chain(others);
        let whole_range = || {
            candidates.find_map(|control| {
                control.scale().map(|scale| (control.name.as_str(), scale.min, scale.max))
            })
        };
        let (control, from, to) = figure
            .sweep
            .as_ref()
            .map(|Sweep { control, from, to }| (control.as_str(), *from, *to))
            .or_else(whole_range)?;
        self.live.play(control, from, to);
        Some(control.into())
    }

    pub fn pause(&self) {
        if self.live.playing.get_untracked() {
            self.play();
        }
    }

    /// Pins the present settings, or unpins them.
    pub fn pin(&self) {
        self.live.toggle_pin();
    }

    pub fn abandon(&self, job: u32, why: &str) {
        self.live.abandon(job, why);
    }

    /// Finds the numbers and phrases in the text that follow this figure, and brings them up to date.
    pub fn lead(&self) {
        self.live.followers.set_value(prose::followers(&self.live.figure().id));
        self.live.update_followers();
    }

    /// For when the colours, the fonts or the pixel ratio have changed.
    pub fn redraw(&self) {
        self.live.appearance.notify();
    }

    /// Each control's name and its default, in turn.
    pub fn defaults(&self) -> Vec<String> {
        let mut flat = Vec::new();
        for control in &self.live.figure().controls {
            flat.extend([control.name.clone(), control.write_all(&control.defaults())]);
        }
        flat
    }

    /// The settings that differ from the defaults, and the pinned scenarios: names and values, in turn.
    pub fn changes(&self) -> Vec<String> {
        let figure = self.live.figure();
        let mut flat = Vec::new();
        for (name, value) in figure.write(&self.live.settings.read_untracked()) {
            flat.extend([name.into(), value]);
        }
        for pin in self.live.pins.read_untracked().iter() {
            flat.extend([pin.scenario.key(), pin.scenario.value()]);
        }
        flat
    }
}
