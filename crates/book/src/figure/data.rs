//! The options that give a figure its table, and say what the columns are to its model.

use std::sync::Arc;

use bionomic_core::fitting::Errors;
use bionomic_figures::DataSpec;
use bionomic_figures::lab::{Family, Lab, View};

use crate::Study;
use crate::faults::{Outcome, Stuck, quoted, refuse};
use crate::options::{Options, names};

pub const KEYS: [&str; 7] = ["table", "time", "inputs", "observe", "estimate", "errors", "intervals"];

/// `C = catch, E = effort`. A name by itself is also its column's.
fn pairs(text: &str) -> Vec<(String, String)> {
    let items = text
        .split(';')
        .flat_map(|part| part.split(','))
        .map(str::trim)
        .filter(|item| !item.is_empty() && *item != "none");
    let pair = |item: &str| {
        let (name, column) = item.split_once('=').unwrap_or((item, item));
        (name.trim().into(), column.trim().trim_matches('"').into())
    };
    items.map(pair).collect()
}

fn list(text: &str) -> Vec<String> {
    names(text).filter(|name| *name != "none").map(String::from).collect()
}

/// `copied` is what a figure of the book's brings with it.
pub fn spec(
    line: &str,
    view: &View,
    lab: &Lab,
    copied: Option<Arc<DataSpec>>,
    options: &Options,
    study: &Study,
) -> Outcome<Option<Arc<DataSpec>>> {
    let notes = &study.notes;
    let given = KEYS.into_iter().find_map(|key| options.get(key));
    let name = options.get("table").or(study.table_at(line).filter(|_| copied.is_none()));
    let heeds_one = view.takes_a_table(lab) || view.name == "plot" && given.is_some();
    match given {
        Some(text) if !heeds_one => {
            let advice = "Use data, fit, residuals, profile, likelihood, kobe or plot.";
            return notes
                .at(text, refuse(format!("The view {} follows no table. {advice}", quoted(view.name))));
        }
        None if !view.needs_a_table() && (!heeds_one || name.is_none()) => return Ok(copied),
        _ if !Family::Data.is_linked() => return Err(Stuck::WantsMore),
        _ => {}
    }
    let mut data = copied.as_deref().cloned().unwrap_or_default();
    match name {
        Some(name) => data.table = notes.at(options.get("table").unwrap_or(line), study.table_named(name))?,
        None if copied.is_some() => {}
        None => {
            return refuse(
                "This figure needs a table. Write one above it, in a block that opens with ```table and a name, or take a published one with “table: hake”.",
            );
        }
    }
    if let Some(text) = options.get("errors") {
        let errors =
            Errors::named(text).ok_or(Stuck::Fault("The errors are lognormal, normal or process.".into()));
        data.errors = notes.at(text, errors)?;
    }
    Ok(Some(Arc::new(DataSpec {
        time: options.get("time").map_or(data.time, String::from),
        inputs: options.get("inputs").map_or(data.inputs, pairs),
        observe: options.get("observe").map(pairs).or(data.observe),
        estimate: options.get("estimate").map(list).or(data.estimate),
        intervals: options.get("intervals").map(list).or(data.intervals),
        ..data
    })))
}

/// The option that a view's complaint is about, if it is about one.
pub fn place_of<'a>(message: &str, options: &Options<'a>) -> Option<&'a str> {
    let is_named =
        |text: &&str| text.split([',', ';', '=']).any(|word| message.contains(&quoted(word.trim())));
    KEYS.into_iter().filter_map(|key| options.get(key)).find(is_named)
}
