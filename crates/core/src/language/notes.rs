//! What the reader has to say about a text: its faults and warnings, each perhaps with a fix.

use std::collections::HashSet;

use super::lexer::Token;
use super::page::{Edit, TypedText};
use super::{MOST_ERRORS, ModelError};
use crate::Arrange;
use crate::model::source::{Fix, Position, Warning};

pub(super) struct Note {
    pub at: Position,
    message: String,
    undeclared: Option<String>,
    fix: Option<(String, Vec<Edit>)>,
}

impl Position {
    pub(super) fn note(self, message: impl Into<String>) -> Note {
        Note { at: self, message: message.into(), undeclared: None, fix: None }
    }
}

impl From<ModelError> for Note {
    fn from(error: ModelError) -> Self {
        Position { line: error.line, column: error.column }.note(error.message)
    }
}

impl Note {
    pub fn fix(self, label: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        Self { fix: Some((label.into(), edits.into())), ..self }
    }

    /// Offers to put `text` in place of `tokens`.
    pub fn rewrite(self, tokens: &[Token], text: &str) -> Self {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return self };
        self.fix(format!("Write {text}"), [Edit::replace(first, last, text)])
    }

    /// Offers to make `name` a parameter.
    pub fn or_declare(self, name: &str) -> Self {
        Self { undeclared: Some(name.into()), ..self }
    }
}

pub(super) struct Notes<'a> {
    pub page: &'a TypedText,
    pub faults: Vec<Note>,
    pub warnings: Vec<Note>,
    /// Names that a faulty statement may have been meant to declare. Their uses are not faults of their own.
    pub excused: HashSet<String>,
}

impl<'a> Notes<'a> {
    pub fn new(page: &'a TypedText) -> Self {
        Self { page, faults: Vec::new(), warnings: Vec::new(), excused: HashSet::new() }
    }

    pub fn warn(&mut self, note: Note) {
        self.warnings.push(note);
    }

    /// Excuses each name that comes before the statement's last `=`, or every name if it has none.
    pub fn excuse(&mut self, statement: &[Token]) {
        let end = statement.iter().rposition(|token| token.is('=')).unwrap_or(statement.len());
        for key in statement[..end].iter().filter_map(Token::key) {
            self.excused.extend([key, key.strip_prefix('d').unwrap_or(key)].map(String::from));
        }
    }

    pub fn into_faults(self) -> Vec<ModelError> {
        let fault = |(note, fix): (Note, _)| ModelError {
            undeclared: note.undeclared,
            fix,
            ..note.at.error(note.message)
        };
        first_few(self.faults, self.page).map(fault).collect()
    }

    pub fn into_warnings(self) -> Vec<Warning> {
        let warning =
            |(Note { at, message, .. }, fix)| Warning { line: at.line, column: at.column, message, fix };
        first_few(self.warnings, self.page).map(warning).collect()
    }
}

/// In the order of the text, with one for each place.
fn first_few(mut notes: Vec<Note>, page: &TypedText) -> impl Iterator<Item = (Note, Option<Fix>)> {
    notes.arrange(|a, b| a.at.cmp(&b.at));
    notes.dedup_by_key(|note| note.at);
    notes.into_iter().take(MOST_ERRORS).map(|mut note| {
        let fix = note.fix.take().map(|(label, edits)| Fix { label, text: page.edited(&edits) });
        (note, fix)
    })
}
