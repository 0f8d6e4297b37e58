//! The model language, as described in `docs/model-language.md`.
//!
//! `lexer`, `statement` and `lower` read the language as it is documented, and `strict` uses only those.
//! `reader` adds what a person's text needs: `typed` rewrites other notations, and `advice` explains.

mod advice;
mod arrays;
mod builtin;
mod comments;
mod formula;
mod lexer;
mod lower;
mod name_table;
mod noise;
mod notes;
mod ode;
mod page;
mod print;
mod reader;
mod rule;
mod scope;
mod statement;
mod strict;
mod tokens;
mod typed;
mod typeset;

use std::fmt;

use crate::Extras;
use crate::model::source::{Fix, Position};

const MOST_BYTES: usize = 100_000;
/// Past this many, more messages only bury the first.
const MOST_ERRORS: usize = 20;
const MOST_NESTING: usize = 200;
const MOST_STATES: usize = 500;
/// Functions are written out wherever they are called, so a short text can stand for a huge formula.
const MOST_NODES: usize = 100_000;

/// A fault in a model's text. Lines and columns count characters, from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelError {
    pub line: usize,
    pub column: usize,
    pub message: String,
    /// The name at fault, if making it a parameter would mend this.
    pub undeclared: Option<String>,
    pub fix: Option<Fix>,
}

type Parsed = Result<(), ModelError>;

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ModelError {}

impl Position {
    fn error(self, message: impl Into<String>) -> ModelError {
        ModelError {
            line: self.line,
            column: self.column,
            message: message.into(),
            undeclared: None,
            fix: None,
        }
    }
}

/// The value of one formula whose names `lookup` knows. A comparison gives 1 or 0.
/// Every page has this, so it does without the special functions.
pub fn evaluate(text: &str, lookup: &dyn Fn(&str) -> Option<f64>) -> Result<f64, ModelError> {
    let mut statements = lexer::statements(text);
    let [tokens] = statements.as_mut_slice() else {
        return Err(Position::START.error("Expected one formula."));
    };
    if let Some((name, at)) = strict::special_function(tokens) {
        return Err(at.error(format!("{name} can be used only in a model.")));
    }
    // A class of an array, and what a figure says of one: `n[3]`, `n[3]_end`.
    for index in (0..tokens.len()).rev().filter(|_| Extras::linked().data) {
        let Some(parts @ [name, _, number, _, next]) = tokens.get(index..index + 5) else { continue };
        let ending = next.key().filter(|ending| ending.starts_with('_') && !next.is_spaced);
        let key = format!(
            "{}[{}]{}",
            name.key().unwrap_or_default(),
            number.number().unwrap_or(f64::NAN),
            ending.unwrap_or_default()
        );
        if parts[1].is('[') && parts[3].is(']') && lookup(&key).is_some() {
            let class = name.with(lexer::TokenKind::Name { written: key.clone(), key });
            tokens.splice(index..index + 4 + usize::from(ending.is_some()), [class]);
        }
    }
    // In prose, `K/2 (1 - x)` is half of K times the bracket.
    for index in (2..tokens.len()).rev() {
        let [slash, divisor, next] = [2, 1, 0].map(|back| &tokens[index - back]);
        if slash.is('/') && divisor.number().is_some() && next.is('(') && next.is_spaced {
            tokens.insert(index, next.with(lexer::TokenKind::Symbol('*')));
        }
    }
    let mut cursor = lexer::Cursor::new(tokens);
    let is_value = |name: &str| lookup(name).map(|_| formula::Role::Value);
    let formula = formula::parse(&mut cursor, &is_value, formula::Surroundings::Equation)?;
    cursor.expect_end()?;
    lower::number(&formula, lookup)
}
