//! One figure as a slide. Its elements are the page's, and are only lent.

use leptos::prelude::{request_animation_frame, window};
use wasm_bindgen::prelude::*;
use web_sys::{
    Element, FocusOptions, HtmlElement, ScrollBehavior, ScrollIntoViewOptions, ScrollLogicalPosition,
};

use crate::figure::Figure;
use crate::page::{find, find_all, matches, root, set_class, written};

/// A slide is laid out for a screen this small, and then enlarged. At 1024 × 768, that is 1.4 times.
const WIDTH: f64 = 730.0;
const HEIGHT: f64 = 548.0;

#[derive(Clone)]
pub struct Question {
    /// From the page's own text.
    pub html: String,
    /// It is the section's, whose links would move the figure.
    pub is_borrowed: bool,
}

#[derive(Clone)]
pub struct Slide {
    pub figure: Figure,
    /// The figure's parent, which fills the screen.
    pub frame: HtmlElement,
}

impl Slide {
    pub fn all() -> Vec<Self> {
        let around = |figure: HtmlElement| {
            Some(Self { frame: figure.parent_element()?.unchecked_into(), figure: figure.unchecked_into() })
        };
        find_all(&root(), "main bionomic-figure").into_iter().filter_map(around).collect()
    }

    pub fn enter(&self, bar: &HtmlElement) {
        set_class(&self.frame, "slide", true);
        let _ = self.frame.append_child(bar);
        self.frame.set_tab_index(-1);
        focus(&self.frame);
    }

    pub fn leave(&self) {
        if let Some(handle) = self.figure.handle() {
            handle.pause();
        }
        let _ = self.frame.class_list().remove_2("slide", "veiled");
        let _ = self.frame.remove_attribute("tabindex");
    }

    pub fn return_to_text(&self) {
        scroll_to(&self.figure, ScrollLogicalPosition::Start);
        if let Some(input) = find(&self.figure, "input") {
            focus(&input);
        }
    }

    pub fn set_veil(&self, veil: &HtmlElement, is_veiled: bool) {
        set_class(&self.frame, "veiled", is_veiled);
        match find(&self.figure, ".pictures") {
            Some(pictures) if is_veiled => _ = pictures.append_child(veil),
            _ => veil.remove(),
        }
    }

    /// The figure's own question, or else the one that its section asks the reader to predict.
    pub fn question(&self) -> Question {
        if let Some(own) = find(&self.frame, ":scope > .ask") {
            return Question { html: own.inner_html(), is_borrowed: false };
        }
        let towards = |step: fn(&Element) -> Option<Element>| {
            std::iter::successors(step(&self.frame), step)
                .take_while(|near| !matches(near, "h2, .wide"))
                .filter(|near| matches(near, ".predict"))
                .find_map(|near| find(&near, ":scope > p:not(.kicker)"))
        };
        match towards(Element::previous_element_sibling).or_else(|| towards(Element::next_element_sibling)) {
            Some(near) => Question { html: near.inner_html(), is_borrowed: true },
            None => Question { html: "What do you expect to see?".into(), is_borrowed: false },
        }
    }

    /// Enlarges the slide as far as leaves its pictures the height that they ask for, by their `flex-basis`.
    /// They then take up what a changing sentence needs, so that a slider never changes size under the hand.
    pub fn fit(&self) {
        let height = pixels(window().inner_height());
        zoom_to((pixels(window().inner_width()) / WIDTH).min(height / HEIGHT));
        if let Some(lacking) = self.height_lacking().filter(|lacking| *lacking > 0.0) {
            zoom_to(height / (f64::from(self.frame.client_height()) + lacking));
        }
        if let Some(handle) = self.figure.handle() {
            handle.redraw();
        }
    }

    fn height_lacking(&self) -> Option<f64> {
        let pictures = find(&self.figure, ".pictures")?;
        let asked = window().get_computed_style(&pictures).ok()??.get_property_value("flex-basis").ok()?;
        let overflow = self.figure.scroll_height() - self.figure.client_height();
        Some(js_sys::parse_float(&asked) + f64::from(overflow - pictures.client_height()))
    }

    /// A slider that is among "All settings" is brought into view.
    pub fn sweep(&self) -> Option<()> {
        let name = self.figure.handle()?.play();
        let mut inputs = find_all(&self.figure, ".drawer .control input[name]").into_iter();
        let control =
            inputs.find(|input| input.get_attribute("name") == name)?.closest(".control").ok()??;
        if let Some(opener) = find(&self.figure, ".more[aria-expanded=false]") {
            opener.click();
        }
        request_animation_frame(move || scroll_to(&control, ScrollLogicalPosition::Nearest));
        Some(())
    }
}

fn pixels(length: Result<JsValue, JsValue>) -> f64 {
    length.ok().and_then(|length| length.as_f64()).unwrap_or_default()
}

fn zoom_to(zoom: f64) {
    let _ = root().style().set_property("--slide-zoom", &written(zoom.max(1.0)));
}

fn focus(element: &HtmlElement) {
    let options = FocusOptions::new();
    options.set_prevent_scroll(true);
    let _ = element.focus_with_options(&options);
}

fn scroll_to(element: &Element, place: ScrollLogicalPosition) {
    let options = ScrollIntoViewOptions::new();
    options.set_behavior(ScrollBehavior::Instant);
    options.set_block(place);
    element.scroll_into_view_with_scroll_into_view_options(&options);
}
