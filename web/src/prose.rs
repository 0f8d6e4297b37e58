//! Numbers and phrases in the text that follow a figure.

use bionomic_figures::{Quantities, html};
use leptos::prelude::document;
use wasm_bindgen::JsCast;
use web_sys::Element;

use crate::{catalogue, data};

pub fn followers(figure: &str) -> Vec<Element> {
    let Ok(found) = document().query_selector_all(&format!("[data-follows='{figure}']")) else {
        return Vec::new();
    };
    (0..found.length()).filter_map(|index| found.item(index)?.dyn_into().ok()).collect()
}

pub fn follow(followers: &[Element], quantities: &Quantities) {
    for element in followers {
        if element.has_attribute("data-moves") {
            aim(element, quantities);
        } else {
            rewrite(element, quantities);
        }
    }
}

fn rewrite(element: &Element, quantities: &Quantities) {
    let value = quantities.evaluate(&data(element, "quantity")).ok().flatten();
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
fn aim(phrase: &Element, quantities: &Quantities) -> Option<()> {
    let figure = catalogue::figure(&data(phrase, "follows")).ok()?;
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
