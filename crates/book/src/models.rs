//! A model in the text, and how the page shows it.

use std::sync::Arc;

use bionomic_core::Variable;
use bionomic_figures::lab::Lab;
use bionomic_plot::number;
use maud::{Markup, PreEscaped, html};

use crate::Study;
use crate::faults::{Outcome, Stuck, quoted};
use crate::options::{check_name, names};

pub struct NamedModel<'a> {
    pub name: &'a str,
    pub line: &'a str,
    pub lab: Outcome<Arc<Lab>>,
    is_hidden: bool,
}

/// The rest of `text` from a line and a column.
fn from(text: &str, line: usize, column: usize) -> &str {
    let line = text.split('\n').nth(line.saturating_sub(1)).unwrap_or(&text[text.len()..]);
    &line[line.char_indices().nth(column.saturating_sub(1)).map_or(line.len(), |found| found.0)..]
}

impl<'a> NamedModel<'a> {
    pub fn open(line: &'a str, head: &'a str, text: &'a str, study: &Study) -> Self {
        let notes = &study.notes;
        let mut words = names(head).filter(|word| *word != "hidden");
        let name = words.next().unwrap_or("model");
        drop(notes.at(line, check_name(name, "model", study.models.iter().map(|model| model.name))));
        if let Some(extra) = words.next() {
            notes.fault(
                extra,
                format!(
                    "{} is not understood. A model has a name of one word, and then perhaps “hidden”.",
                    quoted(extra)
                ),
            );
        }
        let lab = Lab::read_as_allowed(text).map_err(|faults| {
            for fault in &faults {
                notes.fault(from(text, fault.line, fault.column), &fault.message);
            }
            notes.excuse(line, if faults.is_empty() { Stuck::WantsMore } else { Stuck::Excused })
        });
        for warning in lab.iter().flat_map(|lab| lab.model.warnings()) {
            notes.warn(from(text, warning.line, warning.column), &warning.message);
        }
        Self { name, line, lab, is_hidden: names(head).any(|word| word == "hidden") }
    }

    /// Its equations as maths, and its numbers in a fold.
    pub fn element(&self, study: &Study) -> Option<Markup> {
        let model = &self.lab.as_ref().ok().filter(|_| !self.is_hidden)?.model;
        let row = |variable: &Variable, is_a_start: bool| {
            html! {
                tr {
                    td { code { (variable.name) @if is_a_start { "_0" } } }
                    td { (variable.label) @if is_a_start { " at the start" } }
                    td {
                        @if variable.is_data() { "from the table" } @else { (number(variable.value, 12)) }
                        " " (variable.unit)
                    }
                }
            }
        };
        Some(html! {
            div.model id={ "model-" (self.name) } {
                div.scrolls {
                    @for statement in model.typeset_briefly() {
                        math displaystyle="true" { (PreEscaped(study.maths.coloured(statement))) }
                    }
                }
                details.working {
                    summary { "The model’s numbers" }
                    table {
                        thead { tr { th { "name" } th { "meaning" } th { "value" } } }
                        tbody {
                            @for parameter in model.parameters() { (row(parameter, false)) }
                            @for state in model.states() { (row(state, true)) }
                        }
                    }
                }
            }
        })
    }
}
