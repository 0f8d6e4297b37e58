//! A figure's settings, results and points, as CSV.

use wasm_bindgen::prelude::*;

use crate::figure::{Figure, Series, entries};
use crate::page::written;

const HEADER: [&str; 8] = ["part", "series", "x", "y", "z", "x_label", "y_label", "z_label"];
const AXES: usize = 3;

#[wasm_bindgen(js_name = toCsv)]
pub fn to_csv(figure: &Figure) -> Result<String, JsError> {
    let handle = figure.started()?;
    let summary = handle.summary();
    // Without the byte-order mark, Excel misreads Greek letters.
    let mut csv = format!("\u{feff}{}\r\n", HEADER.join(","));
    let mut add = |mut cells: Vec<String>| {
        cells.resize(HEADER.len(), String::new());
        csv += &cells.join(",");
        csv += "\r\n";
    };
    for (part, named) in [("parameter", summary.params()), ("result", summary.results())] {
        for [name, value] in entries(&named) {
            add(vec![part.into(), cell(&name), cell(&value)]);
        }
    }
    for picture in 0..summary.pictures().len() {
        for Series { name, columns, rows } in handle.series(picture) {
            for row in rows {
                let mut cells = vec![format!("picture {}", picture + 1), quoted(&name)];
                cells.extend((0..AXES).map(|axis| row.get(axis).copied().map(written).unwrap_or_default()));
                cells.extend(columns.iter().map(|column| quoted(column)));
                add(cells);
            }
        }
    }
    Ok(csv)
}

fn cell(value: &JsValue) -> String {
    value.as_f64().map(written).or_else(|| value.as_string().as_deref().map(quoted)).unwrap_or_default()
}

fn quoted(text: &str) -> String {
    // A spreadsheet would run text that opens like a formula.
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.contains(['"', ',', ';', '\t', '\r', '\n']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}
