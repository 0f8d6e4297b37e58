//! Which arrays and classes a text declares, and whether those that it reads are among them.

use super::{Reading, outside, within};
use crate::Arrange;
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

/// An array, an index, and the first token of its equation if it has one.
type Class<'a> = (&'a str, i64, Option<&'a Token>);

pub fn faults(written: &[Statement], readings: &[Reading]) -> Vec<ModelError> {
    let mut classes: Vec<Class> = Vec::new();
    for statement in written {
        let kind = StatementKind::of(statement);
        let names = if kind == StatementKind::Starts { Vec::new() } else { subjects(statement) };
        let head = matches!(kind, StatementKind::Rate | StatementKind::Step).then(|| &statement[0]);
        classes
            .extend(names.into_iter().filter_map(array_and_index).map(|(array, index)| (array, index, head)));
    }
    classes.arrange(|a, b| (a.0, a.1).cmp(&(b.0, b.1)));
    let of = |array: &str| {
        &classes[classes.partition_point(|class| class.0 < array)
            ..classes.partition_point(|class| class.0 <= array)]
    };
    let mut faults = Vec::new();
    for pair in classes.windows(2) {
        if let [before, (array, index, Some(head))] = *pair
            && before.0 == array
            && before.1 + 1 < index
        {
            let has = in_words(of(array));
            faults.push(head.at.error(format!(
                "{array}[{}] has no equation, though {array} has them for {has}.",
                index - 1
            )));
        }
    }
    for Reading { array, index, at, context } in readings {
        let known = of(array);
        let is_new = faults.last().is_none_or(|last| (last.line, last.column) != (at.line, at.column));
        if known.binary_search_by_key(index, |class| class.1).is_err() && is_new && faults.len() < 100 {
            let has = match known {
                [] => format!("{array} has no equation"),
                _ => format!("{array} has the classes {}", in_words(known)),
            };
            faults.push(at.error(format!(
                "{array}[{index}] is out of range{context}. It has no equation or value: {has}."
            )));
        }
    }
    faults
}

/// Such as "1 to 15", or "1 to 3 and 5".
fn in_words(classes: &[Class]) -> String {
    let run = |run: &[Class]| {
        if let [first, .., last] = run { format!("{} to {}", first.1, last.1) } else { run[0].1.to_string() }
    };
    Vec::from_iter(classes.chunk_by(|a, b| a.1 + 1 >= b.1).take(4).map(run)).join(" and ")
}
