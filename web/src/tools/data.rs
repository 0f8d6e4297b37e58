//! The Data dialog: a figure's numbers, as tables.

use js_sys::Number;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use crate::dialog;
use crate::figure::{Figure, Series};
use crate::page::written;

const MOST_ROWS_SHOWN: usize = 100;
const DIGITS: u8 = 6;

#[wasm_bindgen(js_name = showData)]
pub fn show_data(figure: &Figure) -> Result<(), JsError> {
    let handle = figure.started()?;
    let summary = handle.summary();
    dialog::show(figure, format!("Data: {}", summary.title()), "data", move || {
        let mut is_first = true;
        let sections = summary.pictures().into_iter().enumerate().map(|(picture, description)| {
            let filled = handle.series(picture).into_iter().filter(|series| !series.rows.is_empty());
            let tables = filled.map(|series| view! { <Table series open=std::mem::take(&mut is_first) /> });
            view! {
                <h3>{description}</h3>
                {tables.collect_view()}
            }
        });
        view! {
            <p>{format!("{} The CSV has every point, in full.", summary.sentence())}</p>
            {sections.collect_view()}
        }
        .into_any()
    });
    Ok(())
}

#[component]
fn Table(series: Series, open: bool) -> impl IntoView {
    let Series { name, columns, rows } = series;
    let total = rows.len();
    let stride = total.div_ceil(MOST_ROWS_SHOWN);
    let shown = rows.into_iter().enumerate().filter(|(index, _)| index % stride == 0 || index + 1 == total);
    let cells = |row: Vec<f64>| row.into_iter().map(|value| view! { <td>{brief(value)}</td> }).collect_view();
    let body: Vec<_> = shown.map(|(_, row)| view! { <tr>{cells(row)}</tr> }).collect();
    let count = match total {
        1 => "1 point".into(),
        _ if stride > 1 => format!("{} of {total} points", body.len()),
        _ => format!("{total} points"),
    };
    let head = columns.into_iter().map(|column| {
        view! { <th scope="col">{if column.is_empty() { "value".into() } else { column }}</th> }
    });
    view! {
        <details open=open>
            <summary>{format!("{name} ({count})")}</summary>
            <table class="results">
                <caption>{name}</caption>
                <thead><tr>{head.collect_view()}</tr></thead>
                <tbody>{body}</tbody>
            </table>
        </details>
    }
}

fn brief(value: f64) -> String {
    let rounded =
        Number::from(value).to_precision(DIGITS).map(|text| js_sys::parse_float(&String::from(text)));
    written(rounded.unwrap_or(value)).replacen('-', "−", 1)
}
