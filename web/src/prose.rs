//! Numbers and phrases in the text that follow a figure.

use bionomic_figures::{Figure, Quantities, html};
use leptos::prelude::document;
use wasm_bindgen::JsCast;
use web_sys::Element;

use crate::data;

pub fn followers(figure: &str) -> Vec<Element> {
    let Ok(found) = document().query_selector_all(&format!("[data-follows='{figure}']")) else {
        return Vec::new();
    };
    (0..found.length()).filter_map(|index| found.item(index)?.dyn_into().ok()).collect()
}

/// While the figure `is_working`, a name that it lacks may yet come.
pub fn follow(followers: &[Element], figure: &Figure, quantities: &Quantities, is_working: bool) {
    for element in followers {
        if element.has_attribute("data-moves") {
            aim(element, figure, quantities);
        } else {
            match quantities.evaluate(&data(element, "quantity")) {
                Err(_) if is_working => {}
                value => rewrite(element, value.ok().flatten()),
            }
        }
    }
}

fn rewrite(element: &Element, value: Option<f64>) {
    let (exact, text) = html::value_and_text(value, data(element, "digits").parse().unwrap_or(html::DIGITS));
    if data(element, "value") == exact {
        return;
    }
    let _ = element.set_attribute("data-value", &exact);
    element.set_text_content(Some(&text));
    let words = element.parent_element().filter(|parent| parent.has_attribute("data-if-it-exists"));
    if let Some((otherwise, words)) = words.and_then(|words| Some((words.next_element_sibling()?, words))) {
        let _ = words.toggle_attribute_with_force("hidden", value.is_none());
        let _ = otherwise.toggle_attribute_with_force("hidden", value.is_some());
    }
}

/// Points a phrase at the figure as the reader has set it, with one slider moved to a quantity.
fn aim(phrase: &Element, figure: &Figure, quantities: &Quantities) -> Option<()> {
    let mut settings = figure.defaults();
    for control in &figure.controls {
        settings.set(&control.name, quantities.get(&control.name)?);
    }
    let target = quantities.get(&data(phrase, "to"));
    if let Some(target) = target {
        settings.set(&data(phrase, "moves"), target);
    }
    phrase.set_attribute("href", &figure.link(&settings)).ok()
}
