//! Slips in a line with arrays that would otherwise be misread, or blamed on something else.

use std::collections::HashSet;

use super::within;
use crate::language::ModelError;
use crate::language::lexer::Token;
use crate::language::scope::{self, Scope};
use crate::language::tokens::starts;

pub fn first(statement: &[Token], arrays: &HashSet<String>, scope: &Scope) -> Option<ModelError> {
    let loops = statement.windows(2).filter(|pair| pair[0].is_word("for"));
    let counters = Vec::from_iter(loops.filter_map(|pair| pair[1].key()));
    let arguments = scope::arguments(statement);
    let is_a_counter = |token: &Token| token.key().is_some_and(|key| counters.contains(&key));
    // Up to here, the tokens are an index or a counter's own name.
    let mut plain_from = 0;
    for (index, token) in statement.iter().enumerate() {
        let rest = &statement[index..];
        let Some(key) = token.key().filter(|key| !arguments.contains(key)) else { continue };
        let bracket = rest.get(1).filter(|next| next.is('['));
        let inside = bracket.and_then(|_| within(&rest[1..]).ok()).unwrap_or_default();
        let is_an_array = arrays.contains(key) || super::classes::is_a_rate(rest);
        let is_an_index = bracket.is_some_and(|bracket| !bracket.is_spaced)
            && inside.iter().any(is_a_counter)
            && inside.iter().all(|part| part.key().is_none() || is_a_counter(part));
        let message = match key {
            "for" if !starts(rest, "for $ in") && starts(rest, "for $") => {
                "Write a loop as for a in 1..9.".into()
            }
            "for" => {
                plain_from = index + 2;
                continue;
            }
            _ if is_an_array && bracket.is_some() => {
                plain_from = plain_from.max(index + inside.len() + 2);
                continue;
            }
            _ if is_a_counter(token) && index >= plain_from && scope.get(key).is_some() => {
                format!("{key} is both this line's counter and a name of the model. Rename one of them.")
            }
            _ if is_a_counter(token) => continue,
            _ if is_an_index => format!(
                "{key} is not an array. To make it one, declare its classes, as in par {key}[1..9] = 1."
            ),
            _ if arrays.contains(key) && scope.get(key).is_none() => {
                format!(
                    "{key} is an array. Name a class, as in {key}[1], or all of them, as in sum({key}[a] for a in 1..9) or init {key}[1..9] = 1."
                )
            }
            "min" | "max" | "prod" | "mean"
                if starts(rest, "$ (") && within(&rest[1..]).ok().and_then(super::loop_in).is_some() =>
            {
                "Only sum goes over a range.".into()
            }
            _ => continue,
        };
        return Some(token.at.error(message));
    }
    None
}
