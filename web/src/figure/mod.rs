//! A figure, and the handle by which `<bionomic-figure>` drives it.

mod canvas;
mod challenge;
mod control;
mod list;
mod live;
mod picture;
mod slider;
mod surface;
mod view;

use std::any::Any;

use bionomic_engine::output::{Named, Thrown, plain};
pub use challenge::{Challenge, set_challenge};
use leptos::prelude::*;
use live::{Host, Live};
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

#[wasm_bindgen]
pub struct FigureHandle {
    live: Live,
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
    label: String,
    pairs: Vec<String>,
    host: Host,
) -> Result<FigureHandle, Thrown> {
    let figure = bionomic_papers::figure(id)?;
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

    pub fn receive(&self, done: f64, output: Option<Vec<f64>>) {
        self.live.receive(done, output);
    }

    pub fn abandon(&self, why: &str) {
        self.live.abandon(why);
    }

    /// For when the colours, the fonts or the pixel ratio have changed.
    pub fn redraw(&self) {
        self.live.appearance.notify();
    }

    /// The settings that differ from the defaults, as text.
    pub fn changes(&self) -> JsValue {
        plain(&Named(self.live.figure().write(&self.live.settings.read_untracked())))
    }
}
