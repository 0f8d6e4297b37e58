//! `model.warnings`.

use bionomic_wire::plain;
use wasm_bindgen::prelude::*;

use crate::model::Model;

#[wasm_bindgen]
impl Model {
    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> JsValue {
        plain(&self.0.warnings())
    }
}
