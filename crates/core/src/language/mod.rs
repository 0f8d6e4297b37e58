//! The model language, as described in `docs/model-language.md`.

mod builtin;
mod formula;
mod lexer;
mod lower;
mod names;
mod rule;
mod statement;

use std::fmt;

pub(crate) use names::{canonical, suggestion};

use crate::Model;

const MOST_BYTES: usize = 100_000;
const MOST_NESTING: usize = 200;
const MOST_STATES: usize = 100;
/// Functions are written out wherever they are called, so a short text can stand for a huge formula.
const MOST_NODES: usize = 100_000;

/// A fault in a model's text. Lines and columns count characters, from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelError {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ModelError {}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Position {
    line: usize,
    column: usize,
}

impl Position {
    const START: Self = Self { line: 1, column: 1 };

    fn error(self, message: impl Into<String>) -> ModelError {
        ModelError { line: self.line, column: self.column, message: message.into() }
    }
}

pub(crate) fn parse(text: &str) -> Result<Model, Vec<ModelError>> {
    if text.len() > MOST_BYTES {
        let message = format!("The text has {} bytes; the limit is {MOST_BYTES}.", text.len());
        return Err(vec![Position::START.error(message)]);
    }
    let mut errors = Vec::new();
    let (declarations, rules) = statement::read(&lexer::statements(text), &mut errors);
    let model = lower::model(declarations, &rules, &mut errors);
    errors.sort_by_key(|error| (error.line, error.column));
    model.filter(|_| errors.is_empty()).ok_or(errors)
}

/// The value of one formula whose names `lookup` knows. A comparison gives 1 or 0.
pub fn evaluate(text: &str, lookup: &dyn Fn(&str) -> Option<f64>) -> Result<f64, ModelError> {
    let statements = lexer::statements(text);
    let [tokens] = statements.as_slice() else {
        return Err(Position::START.error("Expected one formula."));
    };
    let mut cursor = lexer::Cursor::new(tokens);
    let is_value = |name: &str| lookup(name).map(|_| formula::Role::Value);
    let formula = formula::parse(&mut cursor, &is_value, formula::Setting::Equation)?;
    cursor.expect_end()?;
    lower::number(&formula, lookup)
}
