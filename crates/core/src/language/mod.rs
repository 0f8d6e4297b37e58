//! The model language, as described in `docs/model-language.md`.
//!
//! `lexer`, `statement` and `lower` read the language as it is documented, and `strict` uses only those.
//! `reader` adds what a person's text needs: `typed` rewrites other notations, and `advice` explains.

mod advice;
mod builtin;
mod comments;
mod formula;
mod glossary;
mod lexer;
mod lower;
mod names;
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

use serde::Serialize;

pub(crate) use names::{canonical, suggestion};
pub(crate) use reader::parse;

use crate::Model;
use comments::Comment;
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
    pub fix: Option<Fix>,
}

/// A place where the text was read in one way, and may have been meant in another.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Warning {
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub fix: Option<Fix>,
}

/// The change that a fault or a warning proposes.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Fix {
    /// A few words, for a button.
    pub label: String,
    /// The whole model, with the change made.
    pub text: String,
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ModelError {}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Position {
    line: usize,
    column: usize,
}

impl Position {
    const START: Self = Self { line: 1, column: 1 };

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
    /// The others, in the order of their places.
    comments: Vec<Comment>,
    declarations: Vec<Declaration>,
    rules: Vec<Rule>,
    /// When a run starts and ends, if the text says.
    pub span: Option<(f64, f64)>,
    /// A divisor of zero counts as a very small number, so that 0/0 is 0.
    divides_as_xppaut: bool,
    warnings: Vec<Warning>,
    /// The states whose start a formula reads, as `x(0)`. Each is a hidden parameter, after the declared ones.
    pub read_starts: Vec<usize>,
}

impl Source {
    fn formulas(&self) -> impl Iterator<Item = &formula::Formula> {
        let declared = self.declarations.iter().map(|declaration| &declaration.formula);
        declared.chain(self.rules.iter().flat_map(Rule::formulas))
    }
}

impl Model {
    /// In the order of the text. A clean model has none.
    pub fn warnings(&self) -> &[Warning] {
        &self.source.warnings
    }
}

/// The value of one formula whose names `lookup` knows. A comparison gives 1 or 0.
/// Every page has this, so it does without the special functions.
pub fn evaluate(text: &str, lookup: &dyn Fn(&str) -> Option<f64>) -> Result<f64, ModelError> {
    let statements = lexer::statements(text);
    let [tokens] = statements.as_slice() else {
        return Err(Position::START.error("Expected one formula."));
    };
    if let Some((name, at)) = strict::special_function(tokens) {
        return Err(at.error(format!("{name} can be used only in a model.")));
    }
    let mut cursor = lexer::Cursor::new(tokens);
    let is_value = |name: &str| lookup(name).map(|_| formula::Role::Value);
    let formula = formula::parse(&mut cursor, &is_value, formula::Setting::Equation)?;
    cursor.expect_end()?;
    lower::number(&formula, lookup)
}
