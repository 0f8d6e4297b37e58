//! Names that are several run together, as in `qEN`.

use crate::language::builtin;
use crate::language::scope::{Declared, Scope};
use crate::model::names::GREEK;

/// No guess is made at a longer one.
pub const LONGEST_NAME: usize = 40;

/// The declared names that were run together to make this one, as few as will do.
pub fn factors(key: &str, scope: &Scope) -> Option<Vec<String>> {
    let is_a_factor = |part: &str| match scope.get(part) {
        Some(declared) => !matches!(declared, Declared::Function { .. }),
        None => scope.is_taken(part) || matches!(part, "t" | "pi"),
    };
    let factors = split_into(key, &|part, is_last| {
        // In a map, the t of rNt or rN_t is the variable's index.
        let untimed =
            part.strip_suffix('t').or(part.strip_suffix("_n")).map(|name| name.trim_end_matches('_'));
        let untimed = untimed.filter(|name| scope.is_state(name) && (scope.is_map || part.contains('_')));
        let may_follow = is_last && (part == "e" || builtin::find(part).is_some());
        if is_a_factor(part) || may_follow { Some(part.into()) } else { untimed.map(String::from) }
    })?;
    (factors.len() > 1).then_some(factors)
}

/// `read` gives the factor that a part stands for, and is told whether the part is the last.
fn split_into(key: &str, read: &dyn Fn(&str, bool) -> Option<String>) -> Option<Vec<String>> {
    if key.len() > LONGEST_NAME {
        return None;
    }
    // The best way to split each tail of the name.
    let mut best: Vec<Option<Vec<String>>> = vec![None; key.len() + 1];
    best[key.len()] = Some(Vec::new());
    for start in (0..key.len()).rev() {
        let ways = (start + 1..=key.len()).rev().filter_map(|end| {
            let rest = best[end].as_ref()?;
            Some([&[read(key.get(start..end)?, end == key.len())?], rest.as_slice()].concat())
        });
        best[start] = ways.min_by_key(Vec::len);
    }
    best.swap_remove(0)
}

/// For `qEN` where only `N` is declared: one letter, perhaps some capitals, and then variables.
pub fn likely_factors(key: &str, scope: &Scope) -> Option<Vec<String>> {
    let is_a_letter =
        |part: &str| part.len() == 1 && part.starts_with(char::is_alphabetic) || GREEK.contains(&part);
    let factors = split_into(key, &|part, is_last| {
        let is_a_factor =
            scope.is_state(part) || !is_last && (is_a_letter(part) || scope.get(part).is_some());
        is_a_factor.then(|| part.into())
    })?;
    let stands_out = |factor: &String| scope.is_state(factor) || factor.starts_with(char::is_uppercase);
    (factors.len() > 1 && factors[1..].iter().all(stands_out) && !GREEK.contains(&key)).then_some(factors)
}
