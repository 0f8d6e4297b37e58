//! An `.ode` file's comments, some of which carry the ranges, labels and units that XPPAUT has no place for.

use std::collections::HashMap;

use crate::Variable;
use crate::language::comments::Found;
use crate::language::lexer;
use crate::language::print::description;
use crate::language::statement;
use crate::model::names::canonical;
use crate::model::source::{Declaration, Meaning, Source};

/// What such a comment starts with. A name follows, and then what would follow its value in our language.
const MARK: &str = "bionomic: ";
/// XPPAUT would join the next line on at a backslash.
const HARMLESS_BACKSLASH: &str = "＼";

/// As lines of a file.
pub fn comment(text: &str) -> String {
    format!("# {}", text.replace('\\', HARMLESS_BACKSLASH)).trim_end().into()
}

/// The comment that describes `variable`, if there is anything to say.
pub fn describe(name: &str, variable: &Variable, value: f64) -> Option<String> {
    let description = description(variable, value);
    (!description.is_empty()).then(|| comment(&format!("{MARK}{name}{description}")))
}

/// Puts the file's comments in `source`, and the descriptions among them on their variables.
pub fn keep(text: &str, source: &mut Source) {
    let mut comments = Vec::new();
    let mut described = HashMap::new();
    for (index, line) in text.split('\n').enumerate() {
        // A line that starts with a quotation mark is a note for XPPAUT's window.
        let note = line.trim_start().strip_prefix('"').map(|note| ("", note));
        let Some((code, words)) = note.or_else(|| line.split_once('#')) else { continue };
        let words = words.trim().replace(HARMLESS_BACKSLASH, "\\");
        match words.strip_prefix(MARK).and_then(read_description) {
            Some(variable) => drop(described.insert(canonical(&variable.name).to_lowercase(), variable)),
            None => comments.push(Found { line: index + 1, text: words, is_alone: code.trim().is_empty() }),
        }
    }
    for Declaration { key, variable, meaning, .. } in &mut source.declarations {
        let Some(description) = described.get(&key.to_lowercase()) else { continue };
        variable.label.clone_from(&description.label);
        variable.unit.clone_from(&description.unit);
        if !matches!(meaning, Meaning::Definition { .. }) {
            // The value may have been edited since.
            variable.range = description.range.map(|range| range.holding(variable.value));
        }
    }
    source.keep_comments(comments);
}

/// `r [0, 2] "growth" "per year"`, read as a parameter whose value is the foot of its range.
fn read_description(words: &str) -> Option<Variable> {
    let (name, rest) = words.split_once(' ')?;
    let foot = rest.strip_prefix('[').and_then(|range| range.split_once(',')).map_or("0", |ends| ends.0);
    let mut errors = Vec::new();
    let mut read = statement::read(&lexer::statements(&format!("par {name} = {foot} {rest}")), &mut errors);
    read.declarations
        .pop()
        .filter(|_| errors.is_empty() && read.declarations.is_empty())
        .map(|only| only.variable)
}
