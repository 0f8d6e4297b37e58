//! What the Lab asks of JavaScript. Structured values cross as JSON.

use bionomic_notebook::Pairs;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement};

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type Page;

    /// Puts a `Link` into the address, with the `Place` that a reload returns to.
    #[wasm_bindgen(method, js_name = keepAddress)]
    pub fn keep_address(this: &Page, link: &str, place: &str);

    #[wasm_bindgen(method, js_name = copyLink)]
    pub fn copy_link(this: &Page);

    #[wasm_bindgen(method, js_name = chooseFile)]
    pub fn choose_file(this: &Page);

    #[wasm_bindgen(method, js_name = saveFile)]
    pub fn save_file(this: &Page, name: &str, text: &str);

    #[wasm_bindgen(method, js_name = dateInWords)]
    pub fn date_in_words(this: &Page, milliseconds: f64) -> String;

    #[wasm_bindgen(method, js_name = makeEditor)]
    pub fn make_editor(this: &Page, host: &Element, text: &str) -> Editor;

    /// `web/editor/editor.js`.
    pub type Editor;

    #[wasm_bindgen(method, js_name = setText)]
    pub fn set_text(this: &Editor, text: &str);

    #[wasm_bindgen(method)]
    pub fn mark(this: &Editor, notes: JsValue);

    #[wasm_bindgen(method)]
    pub fn know(this: &Editor, names: JsValue);

    #[wasm_bindgen(method, js_name = goTo)]
    pub fn go_to(this: &Editor, line: usize, column: usize);

    /// `scripts/element.js`.
    #[wasm_bindgen(extends = HtmlElement, extends = Element)]
    #[derive(Clone)]
    pub type FigureElement;

    #[wasm_bindgen(method)]
    fn open(this: &FigureElement, pairs: JsValue);

    #[wasm_bindgen(method, getter)]
    fn handle(this: &FigureElement) -> Option<Handle>;

    type Handle;

    #[wasm_bindgen(method)]
    fn changes(this: &Handle) -> Vec<String>;
}

impl FigureElement {
    pub fn go_to(&self, pairs: &Pairs) {
        self.open(bionomic_wire::plain(pairs));
    }

    /// `None` until the figure has started.
    pub fn settings(&self) -> Option<Pairs> {
        Some(
            self.handle()?.changes().chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect(),
        )
    }
}
