//! A table in the text, and how the page shows it.

use std::sync::Arc;

use bionomic_figures::lab::{Family, read_table};
use bionomic_table::{Table, published};
use maud::{Markup, html};

use crate::Study;
use crate::faults::{Outcome, Stuck, offset, refuse};
use crate::options::{check_name, names, unknown};

const MOST_SHOWN: usize = 500;

pub struct NamedTable<'a> {
    name: &'a str,
    pub line: &'a str,
    text: Arc<str>,
    read: Outcome<Arc<Table>>,
    is_hidden: bool,
}

/// The line of `text` that a message such as "Row 3, column …" names.
fn row_in<'a>(message: &str, text: &'a str) -> Option<&'a str> {
    let digits = message.strip_prefix("Row ")?.split(|sign: char| !sign.is_ascii_digit()).next()?;
    text.split('\n').nth(digits.parse::<usize>().ok()?.checked_sub(1)?)
}

impl<'a> NamedTable<'a> {
    pub fn open(line: &'a str, head: &'a str, text: &'a str, study: &Study) -> Self {
        let notes = &study.notes;
        let name = names(head).find(|word| *word != "hidden").unwrap_or("table");
        drop(notes.at(line, check_name(name, "table", study.tables.iter().map(|table| table.name))));
        let own: Arc<str> = text.into();
        let read = match Family::Data.is_linked() {
            true => read_table(&own)
                .map_err(|fault| notes.excuse(row_in(&fault.0, text).unwrap_or(line), fault.into())),
            false => Err(notes.excuse(line, Stuck::WantsMore)),
        };
        Self { name, line, text: own, read, is_hidden: names(head).any(|word| word == "hidden") }
    }

    /// As it was read, in a fold.
    pub fn element(&self) -> Option<Markup> {
        let table = self.read.as_ref().ok().filter(|_| !self.is_hidden && Family::Data.is_linked())?;
        let count = table.rows.len();
        let cell = |value: f64| {
            if value.is_nan() {
                "–".into()
            } else {
                format!("{value:?}").trim_end_matches(".0").to_string()
            }
        };
        Some(html! {
            details.working {
                summary { "The table " code { (self.name) } ": " (count) " rows" }
                div.table-read tabindex="0" role="group" aria-label="The table, as it was read" {
                    table {
                        thead { tr { th scope="col" { "row" } @for column in &table.columns { th scope="col" { (column.name) } } } }
                        tbody {
                            @for (index, row) in table.rows.iter().enumerate().take(MOST_SHOWN) {
                                tr { th scope="row" { (row) } @for column in &table.columns { td { (cell(column.values[index])) } } }
                            }
                        }
                    }
                }
                @if count > MOST_SHOWN { p { "Only the first " (MOST_SHOWN) " rows are shown." } }
                @if !table.notes.is_empty() { p { (table.notes.join(" ")) } }
            }
        })
    }
}

impl Study<'_> {
    /// The text's own table of that name, or else the published one.
    pub(crate) fn table_named(&self, name: &str) -> Outcome<Arc<str>> {
        match (self.tables.iter().find(|table| table.name == name), published::named(name)) {
            (Some(own), _) => own.read.clone().map(|_| own.text.clone()),
            (_, Some(series)) => Ok(series.text.into()),
            _ => {
                let known = self
                    .tables
                    .iter()
                    .map(|table| table.name)
                    .chain(published::ALL.iter().map(|series| series.name));
                refuse(unknown("table", name, known))
            }
        }
    }

    /// The name of the last table above `place`, or else of the first.
    pub(crate) fn table_at(&self, place: &str) -> Option<&str> {
        let text = &self.source.text;
        let above = self.tables.iter().rfind(|table| offset(table.line, text) < offset(place, text));
        above.or(self.tables.first()).map(|table| table.name)
    }
}
