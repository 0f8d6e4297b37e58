//! A `<bionomic-figure>`, and what can be read from it.

use js_sys::{Array, Float64Array, Object};
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(extends = HtmlElement, typescript_type = "HTMLElement")]
    #[derive(Clone, PartialEq)]
    pub type Figure;
    /// A figure frees its handle when it starts afresh, so none is kept.
    #[wasm_bindgen(method, getter)]
    pub fn handle(this: &Figure) -> Option<Handle>;
    #[wasm_bindgen(method, getter)]
    pub fn container(this: &Figure) -> HtmlElement;

    pub type Handle;
    #[wasm_bindgen(method)]
    pub fn summary(this: &Handle) -> Summary;
    #[wasm_bindgen(method)]
    fn data(this: &Handle, picture: usize) -> Vec<FlatSeries>;
    #[wasm_bindgen(method)]
    pub fn play(this: &Handle) -> Option<String>;
    #[wasm_bindgen(method)]
    pub fn pause(this: &Handle);
    #[wasm_bindgen(method)]
    pub fn pin(this: &Handle);
    #[wasm_bindgen(method)]
    pub fn redraw(this: &Handle);

    pub type Summary;
    #[wasm_bindgen(method, getter)]
    pub fn title(this: &Summary) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn sentence(this: &Summary) -> String;
    /// Each one's description.
    #[wasm_bindgen(method, getter)]
    pub fn pictures(this: &Summary) -> Vec<String>;
    #[wasm_bindgen(method, getter)]
    pub fn params(this: &Summary) -> Object;
    #[wasm_bindgen(method, getter)]
    pub fn results(this: &Summary) -> Object;

    type FlatSeries;
    #[wasm_bindgen(method, getter)]
    fn name(this: &FlatSeries) -> String;
    #[wasm_bindgen(method, getter)]
    fn columns(this: &FlatSeries) -> Vec<String>;
    #[wasm_bindgen(method, getter)]
    fn values(this: &FlatSeries) -> Float64Array;
}

pub struct Series {
    pub name: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<f64>>,
}

impl Figure {
    pub fn started(&self) -> Result<Handle, JsError> {
        self.handle().ok_or_else(|| JsError::new("The figure is starting afresh. Try again."))
    }
}

impl Handle {
    /// A picture's numbers, without the rows that only mark a gap.
    pub fn series(&self, picture: usize) -> Vec<Series> {
        let in_rows = |flat: FlatSeries| {
            let columns = flat.columns();
            let values = flat.values().to_vec();
            let rows = values.chunks_exact(columns.len().max(1));
            let rows = rows.filter(|row| row.iter().all(|value| value.is_finite())).map(Vec::from).collect();
            Series { name: flat.name(), columns, rows }
        };
        self.data(picture).into_iter().map(in_rows).collect()
    }
}

/// An object's names and values, in order.
pub fn entries(object: &Object) -> Vec<[JsValue; 2]> {
    Object::entries(object)
        .iter()
        .map(Array::unchecked_from_js)
        .map(|pair: Array| [pair.get(0), pair.get(1)])
        .collect()
}
