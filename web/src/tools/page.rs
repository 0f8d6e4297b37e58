//! Small helpers for the page's own elements.

use js_sys::{Array, JsString, Number};
use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement, MutationObserver, MutationObserverInit, MutationRecord};

pub fn root() -> HtmlElement {
    document().document_element().unwrap_throw().unchecked_into()
}

pub fn find(within: &Element, selector: &str) -> Option<HtmlElement> {
    Some(within.query_selector(selector).ok()??.unchecked_into())
}

pub fn find_all(within: &Element, selector: &str) -> Vec<HtmlElement> {
    let Ok(found) = within.query_selector_all(selector) else { return Vec::new() };
    (0..found.length()).filter_map(|index| Some(found.item(index)?.unchecked_into())).collect()
}

pub fn matches(element: &Element, selector: &str) -> bool {
    element.matches(selector).unwrap_or(false)
}

pub fn set_class(element: &Element, class: &str, is_on: bool) {
    let _ = element.class_list().toggle_with_force(class, is_on);
}

/// In full, as JavaScript writes it: with an exponent only if it is very large or very small.
pub fn written(value: f64) -> String {
    Number::from(value).to_string_with_radix(10).map(JsString::into).unwrap_or_default()
}

/// Watches some attributes throughout the page's `main`, until it is dropped.
pub struct Watcher {
    observer: MutationObserver,
    _heard: Closure<dyn Fn(Vec<MutationRecord>)>,
}

impl Watcher {
    pub fn new(attributes: &[&str], heard: impl Fn(Vec<MutationRecord>) + 'static) -> Option<Self> {
        let heard = Closure::<dyn Fn(Vec<MutationRecord>)>::new(heard);
        let observer = MutationObserver::new(heard.as_ref().unchecked_ref()).ok()?;
        let options = MutationObserverInit::new();
        options.set_subtree(true);
        options.set_attribute_old_value(true);
        options.set_attribute_filter(&attributes.iter().copied().map(JsValue::from).collect::<Array>());
        observer.observe_with_options(find(&root(), "main")?.as_ref(), &options).ok()?;
        Some(Self { observer, _heard: heard })
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
