//! The model language, as described in `docs/model-language.md`.

mod builtin;
mod formula;
mod lexer;
mod lower;
mod names;
mod ode;
mod print;
mod rule;
mod statement;
mod typeset;

use std::fmt;

pub(crate) use names::{canonical, suggestion};

use crate::{Arrange, Model};
use rule::Rule;
use statement::Declaration;

const MOST_BYTES: usize = 100_000;
/// Past this many, more messages only bury the first.
const MOST_ERRORS: usize = 20;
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
    /// The name at fault, if making it a parameter would mend this.
    pub undeclared: Option<String>,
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
        ModelError { line: self.line, column: self.column, message: message.into(), undeclared: None }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Bionomic,
    /// XPPAUT's.
    Ode,
}

/// A model as it was written, in either format.
#[derive(Debug, Default)]
pub(crate) struct Source {
    pub format: Format,
    /// The comments that open the text.
    heading: Vec<String>,
    declarations: Vec<Declaration>,
    rules: Vec<Rule>,
    /// When a run starts and ends, if the text says.
    pub span: Option<(f64, f64)>,
}

pub(crate) fn parse(text: &str, format: Format) -> Result<Model, Vec<ModelError>> {
    if text.len() > MOST_BYTES {
        let message = format!("The text has {} bytes; the limit is {MOST_BYTES}.", text.len());
        return Err(vec![Position::START.error(message)]);
    }
    let mut errors = Vec::new();
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches('\u{1A}')
        .replace("\r\n", "\n")
        .replace(['\r', '\u{2028}'], "\n");
    let mut source = match format {
        Format::Bionomic => statement::read(&lexer::statements(&text), &mut errors),
        Format::Ode => ode::read(&text, &mut errors),
    };
    // What an .ode file lacks or has refused would only come back as a host of undeclared names.
    if format == Format::Ode && !errors.is_empty() {
        errors.truncate(MOST_ERRORS);
        return Err(errors);
    }
    let comments = text.lines().map_while(|line| line.trim().strip_prefix('#')).take(40);
    source.heading.splice(0..0, comments.map(|comment| comment.trim().to_string()));
    let model = lower::model(source, &mut errors);
    errors.arrange(|a, b| (a.line, a.column).cmp(&(b.line, b.column)));
    errors.truncate(MOST_ERRORS);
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
