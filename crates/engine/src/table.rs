//! `table`.

use bionomic_core::InputError;
use bionomic_wire::{Named, Thrown, Typed, plain};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input;

#[derive(Serialize)]
struct Table<'a> {
    columns: Named<&'a str, Typed>,
    rows: &'a [usize],
    notes: &'a [String],
}

#[wasm_bindgen]
pub fn table(text: &JsValue) -> Result<JsValue, Thrown> {
    let read =
        bionomic_table::read(&input::text("The table's text", text)?).map_err(|fault| InputError(fault.0))?;
    let columns = read.columns.iter().map(|column| (column.name.as_str(), Typed::of(&column.values)));
    Ok(plain(&Table { columns: Named(columns.collect()), rows: &read.rows, notes: &read.notes }))
}
