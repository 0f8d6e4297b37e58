//! Other languages' spellings of operators and names, which one line's tokens are enough to recognise.

use std::collections::HashSet;

use crate::language::lexer::{Token, TokenKind};
use crate::language::page::TypedText;
use crate::language::tokens::{self, Replacement, length, starts};

/// Each run of symbols with no space in it, and the one that it stands for.
const OPERATORS: [(&str, char); 16] = [
    (". . .", '\\'),
    (". *", '*'),
    (". /", '/'),
    (". ^", '^'),
    (": =", '='),
    ("& &", '∧'),
    ("~ =", '≠'),
    ("< >", '≠'),
    ("= <", '≤'),
    ("- >", '='),
    ("→", '='),
    ("←", '='),
    ("≔", '='),
    ("≈", '='),
    ("⩽", '≤'),
    ("⩾", '≥'),
];
const LIBRARIES: &str = "np|numpy|math|Math|sp|sym|sympy|scipy|special|random|jnp|torch|Base|self|this";

pub fn respell(lines: Vec<Vec<Token>>, page: &TypedText) -> Vec<Vec<Token>> {
    // R allows a point in a name. That is how it is meant wherever such a name is given a value.
    let is_assigned = |rest: &&[Token]| starts(rest, "$ . $ =") || starts(rest, "$ . $ < -");
    let windows = lines.iter().flat_map(|line| (0..line.len()).map(|start| &line[start..]));
    let pointed: HashSet<String> = windows.filter(is_assigned).map(joined_name).collect();
    let respelt = |line: &Vec<Token>| {
        tokens::rewrite(line, |before, rest| {
            operator(before, rest).or_else(|| name(rest, &pointed)).or_else(|| full_stop(&rest[0], page))
        })
    };
    lines.iter().map(respelt).collect()
}

fn joined_name(rest: &[Token]) -> String {
    format!("{}_{}", rest[0].name(), rest[2].name())
}

/// One token that covers these.
pub fn merged(tokens: &[Token], token: Token) -> Replacement {
    Some((vec![Token { end: tokens.last()?.end, ..token }], tokens.len()))
}

fn is_unspaced(tokens: &[Token]) -> bool {
    tokens[1..].iter().all(|token| !token.is_spaced)
}

fn operator(before: &[Token], rest: &[Token]) -> Replacement {
    let found = |pattern: &str| starts(rest, pattern) && is_unspaced(&rest[..length(pattern)]);
    if !matches!(rest[0].kind, TokenKind::Symbol(_)) {
        return None;
    }
    // Where a formula has begun, x<-1 compares.
    if found("< -") && assigns(before) {
        return merged(&rest[..2], rest[0].with(TokenKind::Symbol('=')));
    }
    // LaTeX lines equations up with &=.
    if starts(rest, "& = &") || starts(rest, "& =") || starts(rest, "= &") {
        let used = if starts(rest, "& = &") { 3 } else { 2 };
        return Some((vec![rest[usize::from(rest[0].is('&'))].clone()], used));
    }
    // Mathematica writes 2*^3 for 2000.
    if found("* ^") && before.last().is_some_and(|last| last.number().is_some()) {
        return Some((tokens::fill("*10^", &rest[0], &[]), 2));
    }
    let (pattern, symbol) = OPERATORS.iter().find(|(pattern, _)| found(pattern))?;
    merged(&rest[..length(pattern)], rest[0].with(TokenKind::Symbol(*symbol)))
}

/// Whether the tokens end with all the left side of a statement: a name, perhaps with an index or a prime.
fn assigns(before: &[Token]) -> bool {
    const LONGEST_HEAD: usize = 8;
    let length = before.iter().rev().take(LONGEST_HEAD + 1).take_while(|token| !token.is_any(";{")).count();
    let head = &before[before.len() - length..];
    let is_whole = tokens::balance(head) == 0 && !head.iter().any(|token| token.is_any("=<>}"));
    length <= LONGEST_HEAD
        && is_whole
        && starts(head, "$")
        && !starts(head, "when|hold $")
        && !starts(head, "when (")
}

fn name(rest: &[Token], pointed: &HashSet<String>) -> Replacement {
    if starts(rest, "$ . random|special . $") && rest[0].is_word(LIBRARIES) {
        return merged(&rest[..5], rest[0].renamed(rest[4].name()));
    }
    if starts(rest, "$ . $") && is_unspaced(&rest[..3]) {
        let name = joined_name(rest);
        if rest[0].is_word(LIBRARIES) {
            let is_eulers = rest[2].is_word("e|E") && !rest[0].is_word("self|this");
            let meant = if is_eulers {
                rest[0].with(TokenKind::Number(std::f64::consts::E))
            } else {
                rest[0].renamed(rest[2].name())
            };
            return merged(&rest[..3], meant);
        }
        if pointed.contains(&name) || matches!(name.as_str(), "as_list" | "as_numeric" | "data_frame") {
            return merged(&rest[..3], rest[0].renamed(&name));
        }
    }
    // LaTeX leaves a gap in the difference \Delta N.
    starts(rest, "Delta $ =").then(|| merged(&rest[..2], rest[0].renamed(&format!("Δ{}", rest[1].name()))))?
}

/// A number that ends a sentence, as in `r = 0.5.`
fn full_stop(token: &Token, page: &TypedText) -> Replacement {
    let TokenKind::Invalid(_) = token.kind else { return None };
    let value =
        page.written(token).strip_suffix('.')?.parse().ok().filter(|value: &f64| value.is_finite())?;
    Some((vec![token.with(TokenKind::Number(value))], 1))
}
