//! The Lab's table: the ways to bring one in, and the table as it was read.

use bionomic_core::Model;
use bionomic_figures::lab::read_table;
use bionomic_table::{Table, published};
use leptos::ev::Event;
use leptos::prelude::*;

use super::bindings::Bindings;
use super::session::Session;

/// Of a longer table, this many rows are shown from each end.
const MOST_AT_AN_END: usize = 100;
const MOST_COLUMNS: usize = 20;

/// By its name, or else because it is no model and opens its lines with numbers.
pub fn is_a_table(file_name: &str, text: &str) -> bool {
    let is_named_so = [".csv", ".tsv", ".tab", ".xls", ".xlsx", ".ods"]
        .iter()
        .any(|ending| file_name.to_lowercase().ends_with(ending));
    let lines = || {
        text.lines()
            .take(200)
            .map(|line| line.trim_start_matches([' ', '\t', '"']))
            .filter(|line| !line.is_empty())
    };
    let numbered =
        lines().filter(|line| line.starts_with(|first: char| first.is_ascii_digit()) && !line.contains('='));
    is_named_so || 2 * numbered.count() > lines().count().max(3) && Model::parse(text).is_err()
}

fn grid(table: &Table) -> impl IntoView + use<> {
    let count = table.rows.len();
    let columns = &table.columns[..table.columns.len().min(MOST_COLUMNS)];
    let skipped = count.saturating_sub(2 * MOST_AT_AN_END);
    let row = |index: usize| {
        let cell = |value: f64| view! { <td>{if value.is_nan() { "–".into() } else { format!("{value:?}").trim_end_matches(".0").to_string() }}</td> };
        view! { <tr><th scope="row">{table.rows[index]}</th>{columns.iter().map(|column| cell(column.values[index])).collect_view()}</tr> }
    };
    let first = count.min(MOST_AT_AN_END);
    view! {
        <div class="table-read" tabindex="0" role="group" aria-label="The table, as it was read">
            <table>
                <thead><tr><th scope="col">"row"</th>{columns.iter().map(|column| view! { <th scope="col">{column.name.clone()}</th> }).collect_view()}</tr></thead>
                <tbody>
                    {(0..first).map(row).collect_view()}
                    {(skipped > 0).then(|| view! { <tr><td colspan=columns.len() + 1>{format!("and {skipped} rows between")}</td></tr> })}
                    {(first + skipped..count).map(row).collect_view()}
                </tbody>
            </table>
        </div>
    }
}

#[component]
pub fn Data(session: Session) -> impl IntoView {
    let text = Memo::new(move |_| session.notebook.read().data.as_ref().map(|data| data.table.clone()));
    let is_pasting = RwSignal::new(false);
    let cells = RwSignal::new(String::new());
    let take_cells = move |_| {
        if session.open_table("The pasted table", &cells.get_untracked()) {
            is_pasting.set(false);
            cells.set(String::new());
        }
    };
    let choose = move |event: Event| {
        let menu: web_sys::HtmlSelectElement = event_target(&event);
        published::named(&menu.value()).inspect(|series| _ = session.open_table(series.title, series.text));
        menu.set_value("");
    };
    let shown = move || {
        let text = text.get()?;
        let table = match read_table(&text) {
            _ if text.is_empty() => Err("The table was too large for the link. Open its file again.".into()),
            read => read.map_err(|fault| fault.0),
        };
        Some(match table {
            Err(why) => view! { <p class="problem">{why}</p> }.into_any(),
            Ok(table) => {
                let size = format!("{} rows and {} columns.", table.rows.len(), table.columns.len());
                let credit =
                    published::of_text(&text).map(|series| format!("{}. {}", series.title, series.credit));
                let notes =
                    Vec::from_iter([size].into_iter().chain(credit).chain(table.notes.iter().cloned()))
                        .join(" ");
                let headings = Vec::from_iter(table.columns.iter().map(|column| column.name.clone()));
                view! { <p class="keeping">{notes}</p> {grid(&table)} <Bindings session headings /> }
                    .into_any()
            }
        })
    };
    view! {
        <section class="data" aria-label="Data">
            <h2 class="kicker">"Data"</h2>
            <div class="toolbar">
                <button type="button" on:click=move |_| session.page().choose_file()>"Open a CSV…"</button>
                <button type="button" class="more" aria-expanded=move || is_pasting.get().to_string() on:click=move |_| is_pasting.update(|open| *open = !*open)>"Paste"</button>
                <select class="starters" aria-label="Take a published series" on:change=choose>
                    <option value="">"Published…"</option>
                    {published::ALL.iter().map(|series| view! { <option value=series.name>{series.title}</option> }).collect_view()}
                </select>
                {move || text.read().is_some().then(|| view! {
                    <button type="button" class="quiet" aria-label="Remove the table" on:click=move |_| session.change(|notebook| notebook.data = None)>"Remove"</button>
                })}
            </div>
            {move || is_pasting.get().then(|| view! {
                <div class="pasting">
                    <textarea aria-label="Cells from a spreadsheet" placeholder="year, catch, index" rows="5" spellcheck="false" bind:value=cells />
                    <button type="button" on:click=take_cells>"Read the table"</button>
                </div>
            })}
            {shown}
        </section>
    }
}
