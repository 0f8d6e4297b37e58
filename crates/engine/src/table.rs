//! `table`, and the options that bind one to a model.

use bionomic_core::data::{Bindings, Record, Sheet};
use bionomic_core::{InputError, Model};
use bionomic_table::{Column, Table};
use bionomic_wire::{Named, Thrown, Typed, plain};
use js_sys::{Array, ArrayBuffer};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input::{self, Options, Read};

#[derive(Serialize)]
struct Listed<'a> {
    columns: Named<&'a str, Typed>,
    rows: &'a [usize],
    notes: &'a [String],
}

fn read(text: &str) -> Read<Table> {
    bionomic_table::read(text).map_err(|fault| InputError(fault.0))
}

#[wasm_bindgen]
pub fn table(text: &JsValue) -> Result<JsValue, Thrown> {
    let read = read(&input::text("The table's text", text)?)?;
    let columns = read.columns.iter().map(|column| (column.name.as_str(), Typed::of(&column.values)));
    Ok(plain(&Listed { columns: Named(columns.collect()), rows: &read.rows, notes: &read.notes }))
}

/// What `table` gave, or only its columns, or its text.
fn given(value: &JsValue) -> Read<Table> {
    if let Some(text) = value.as_string() {
        return read(&text);
    }
    if value.is_null_or_undefined() {
        return Err(InputError("table is missing. Make one with table(text).".into()));
    }
    let entries = input::entries("table", value)?;
    let field = |name: &str| entries.iter().find(|entry| entry.0 == name).map(|entry| &entry.1);
    let nested = field("columns").filter(|own| !Array::is_array(own) && !ArrayBuffer::is_view(own));
    let rows = nested.and(field("rows")).map(|rows| input::list("The table's rows", rows)).transpose()?;
    let column = |(name, values): (String, JsValue)| {
        Ok(Column { values: input::list_with_gaps(&format!("The column {name}"), &values)?, name })
    };
    let columns = nested.map_or(Ok(entries.clone()), |own| input::entries("The table's columns", own))?;
    Ok(Table {
        columns: columns.into_iter().map(column).collect::<Read<_>>()?,
        rows: rows.into_iter().flatten().map(|row| row as usize).collect(),
        notes: Vec::new(),
    })
}

fn pairs(name: &str, value: &JsValue) -> Read<Vec<(String, String)>> {
    let pair = |(own, column): (String, JsValue)| {
        Ok((own.clone(), input::text(&format!("The column for {own}"), &column)?))
    };
    input::entries(name, value)?.into_iter().map(pair).collect()
}

/// From `table`, `time` and `inputs`, and from `observe` if it `observes`.
pub fn record(model: &Model, options: &Options, observes: bool) -> Read<Record> {
    let table = given(&options.get("table"))?;
    let observe = options.get("observe");
    let bindings = Bindings {
        time: options.text_or("time", "")?,
        inputs: pairs("inputs", &options.get("inputs"))?,
        observe: (!(observes && observe.is_null_or_undefined()))
            .then(|| pairs("observe", &observe))
            .transpose()?,
    };
    let columns = table.columns.iter().map(|column| (column.name.as_str(), &column.values[..])).collect();
    Record::new(model, &Sheet { columns, rows: &table.rows }, &bindings)
}
