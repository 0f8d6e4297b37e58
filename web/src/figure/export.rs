//! What a script can read from a figure: its numbers, its pictures and its model.

use bionomic_figures::{Input, Scenario, Settings, html};
use bionomic_plot::{Ink, Theme, markup};
use bionomic_wire::{Named, Typed, plain};
use leptos::prelude::*;
use plotters_canvas::CanvasBackend;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::canvas::{self, Look};
use super::handle::FigureHandle;

#[derive(Serialize)]
#[serde(untagged)]
enum Setting {
    Number(f64),
    Text(String),
}

#[derive(Serialize)]
struct Summary<'a> {
    chapter: &'a str,
    title: &'a str,
    sentence: String,
    /// Each picture's description.
    pictures: Vec<String>,
    params: Named<&'a str, Setting>,
    results: Named<&'a str, Option<f64>>,
    verdict: Option<&'static str>,
    problems: Vec<String>,
}

#[derive(Serialize)]
struct Series {
    name: String,
    columns: Vec<String>,
    values: Typed,
}

#[wasm_bindgen]
impl FigureHandle {
    pub fn summary(&self) -> JsValue {
        let figure = self.live.figure();
        let settings = self.live.settings.read_untracked();
        let scene = self.live.scene.read_untracked();
        let params = figure.controls.iter().map(|control| match control.input {
            Input::Slider(_) => (control.name.as_str(), Setting::Number(settings[&control.name])),
            _ => (control.name.as_str(), Setting::Text(control.write_all(settings.list(&control.name)))),
        });
        plain(&Summary {
            chapter: &figure.chapter,
            title: &figure.title,
            sentence: figure.wording(&scene).plain(&scene.sentence),
            pictures: scene.pictures.iter().map(|picture| markup::plain(&picture.description())).collect(),
            params: Named(params.collect()),
            results: Named(
                scene.quantities.iter().filter(|(name, _)| settings.get(name).is_none()).collect(),
            ),
            verdict: scene.verdict.as_ref().map(|verdict| verdict.stability.name()),
            problems: self
                .live
                .problems
                .read_untracked()
                .iter()
                .map(|problem| problem.message.clone())
                .collect(),
        })
    }

    /// The changed settings and the scenarios, as HTML.
    #[wasm_bindgen(js_name = changesInWords)]
    pub fn changes_in_words(&self) -> String {
        let mut html = html::changes(&self.live.figure(), &self.live.settings.read_untracked());
        for pin in self.live.pins.read_untracked().iter() {
            html += if html.is_empty() { "" } else { "; " };
            html += &format!("“{}” pinned at {}", html::escape(&pin.scenario.name), pin.in_words());
        }
        html
    }

    /// The red, green and blue of the ink with this name, in the light theme.
    pub fn ink(&self, name: &str) -> Option<Vec<u8>> {
        Ink::all().into_iter().find(|ink| ink.name() == name).map(|ink| ink.rgb(Theme::Light).into())
    }

    pub fn data(&self, index: usize) -> JsValue {
        let all = self.live.with_picture(index, |picture| picture.data()).unwrap_or_default().into_iter();
        plain(&Vec::from_iter(all.map(|series| Series {
            values: Typed::of(&series.values),
            name: series.name,
            columns: series.columns,
        })))
    }

    /// Paints a picture in the light theme, with `density` pixels to a CSS pixel.
    pub fn paint(&self, index: usize, canvas: &HtmlCanvasElement, width: f64, height: f64, density: f64) {
        self.live.with_picture(index, |picture| {
            canvas::paint(
                canvas,
                picture,
                [width, height],
                Look { density, ..Look::PAPER },
                &mut canvas::Shown::default(),
                CanvasBackend::with_canvas_object,
            )
        });
    }

    pub fn svg(&self, index: usize, width: f64, height: f64) -> Option<String> {
        self.live.with_picture(index, |picture| canvas::svg(picture, [width, height]))?
    }

    #[wasm_bindgen(js_name = discountRate)]
    pub fn discount_rate(&self) -> Option<f64> {
        let figure = self.live.figure();
        let control = figure.controls.iter().find(|control| control.label == "discount rate")?;
        self.live.settings.read_untracked().get(&control.name)
    }

    /// For the Lab: the figure's model at its present settings, and then each scenario as a pair that holds its own.
    #[wasm_bindgen(js_name = modelTexts)]
    pub fn model_texts(&self) -> Vec<String> {
        let figure = self.live.figure();
        let Some(own) = figure.model_text(&self.live.settings.read_untracked()) else { return Vec::new() };
        let text = |settings: &Settings| figure.model_text(settings).unwrap_or_default();
        let mut texts = vec![own];
        for pin in self.live.pins.read_untracked().iter() {
            if let Ok((_, settings)) = &pin.case {
                texts.extend([
                    pin.scenario.key(),
                    Scenario { model: text(settings), ..Scenario::default() }.value(),
                ]);
            }
        }
        texts
    }
}
