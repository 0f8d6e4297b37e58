//! Numbers in the text that follow a figure.

use bionomic_papers::kit::{Quantities, html};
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

pub fn follow(followers: &[Element], quantities: &Quantities) {
    for element in followers {
        let value = quantities.evaluate(&data(element, "quantity")).ok().flatten();
        let (exact, text) =
            html::value_and_text(value, data(element, "digits").parse().unwrap_or(html::DIGITS));
        if data(element, "value") != exact {
            let _ = element.set_attribute("data-value", &exact);
            element.set_text_content(Some(&text));
        }
    }
}
