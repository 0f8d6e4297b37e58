//! Which arrays and classes a text declares, and whether those that it reads are among them.

use std::collections::{BTreeMap, BTreeSet};

use super::{Reading, in_words, outside, within};
use crate::language::ModelError;
use crate::language::lexer::Token;
use crate::language::scope::{Statement, StatementKind, subjects};
use crate::language::tokens::starts;
use crate::model::names::array_and_index;

/// `dn[a]/dt`.
pub fn is_a_rate(tokens: &[Token]) -> bool {
    let inside = tokens.get(1).filter(|next| next.is('[')).and_then(|_| within(&tokens[1..]).ok());
    inside.is_some_and(|inside| starts(&tokens[inside.len() + 3..], "/ dt"))
}

/// Each array that a statement declares or starts, with its name's place.
pub fn declared(statement: &[Token]) -> Vec<(String, usize)> {
    let is_a_list = starts(statement, "par|param|init|data|noise $");
    let needs_no_value = starts(statement, "data|noise $");
    let at = |start: usize| {
        let key = statement[start].key()?;
        let bracket = statement.get(start + 1).filter(|next| next.is('['))?;
        let after = &statement[start + within(&statement[start + 1..]).ok()?.len() + 3..];
        match key.strip_prefix('d').filter(|_| start == 0 && is_a_rate(statement)) {
            Some(variable) => Some((variable.into(), start)),
            None if start == 0 && !after.is_empty()
                || starts(after, "=")
                || needs_no_value && !bracket.is_spaced =>
            {
                Some((key.into(), start))
            }
            None => None,
        }
    };
    outside(statement)
        .take(if is_a_list { statement.len() } else { 1 })
        .filter_map(|entry| at(entry.0))
        .collect()
}

pub fn faults(written: &[Statement], readings: &[Reading]) -> Vec<ModelError> {
    let mut classes: BTreeMap<&str, BTreeSet<i64>> = BTreeMap::new();
    let mut equations: BTreeMap<(&str, i64), &Token> = BTreeMap::new();
    for statement in written {
        let kind = StatementKind::of(statement);
        let names = if kind == StatementKind::Starts { Vec::new() } else { subjects(statement) };
        for (array, index) in names.into_iter().filter_map(array_and_index) {
            classes.entry(array).or_default().insert(index);
            if matches!(kind, StatementKind::Rate | StatementKind::Step) {
                equations.insert((array, index), &statement[0]);
            }
        }
    }
    let mut faults = Vec::new();
    for (&(array, index), head) in &equations {
        let is_after_a_gap =
            classes[array].range(..index).next_back().is_some_and(|before| before + 1 < index);
        let message = || {
            format!(
                "{array}[{}] has no equation, though {array} has them for {}.",
                index - 1,
                in_words(&classes[array])
            )
        };
        faults.extend(is_after_a_gap.then(|| head.at.error(message())));
    }
    for Reading { array, index, at, context } in readings {
        let known = classes.get(array.as_str());
        let is_new = |faults: &[ModelError]| {
            faults.last().is_none_or(|last| (last.line, last.column) != (at.line, at.column))
        };
        if known.is_none_or(|known| !known.contains(index)) && is_new(&faults) && faults.len() < 100 {
            let has = known.map_or(format!("{array} has no equation"), |known| {
                format!("{array} has the classes {}", in_words(known))
            });
            faults.push(at.error(format!(
                "{array}[{index}] is out of range{context}. It has no equation or value: {has}."
            )));
        }
    }
    faults
}
