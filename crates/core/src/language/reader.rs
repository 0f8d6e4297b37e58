//! Reads a person's text, in either format.

use super::lexer::{self, Token};
use super::notes::{Note, Notes};
use super::page::TypedText;
use super::scope::{Scope, Statement};
use super::{MOST_BYTES, ModelError, advice, comments, lower, ode, statement, typed};
use crate::model::source::{Format, Position, Source};
use crate::{Extras, Model};

impl Model {
    /// Reads the model language. Faults come in the order of the text, and there is at least one.
    ///
    /// ```
    /// use bionomic_core::Model;
    ///
    /// let model = Model::parse("x' = r x (1 - x/K); par r = 2, K = 100").unwrap();
    /// let mut system = model.system();
    /// system.set_parameter("r", 1.0)?;
    /// // At half of its capacity, a logistic stock grows by rK/4.
    /// assert_eq!(system.rates(&[50.0]), [25.0]);
    ///
    /// let faults = Model::parse("x' = r x").unwrap_err();
    /// assert_eq!(faults[0].undeclared.as_deref(), Some("r"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, Vec<ModelError>> {
        Self::read(text, Format::Bionomic)
    }

    /// The model that [`parse`](Self::parse) gives, if the text is in the language itself and has no fault. It has
    /// no warnings or comments, and needs a third of the code.
    pub fn parse_as_written(text: &str) -> Option<Self> {
        Extras::ALL.link();
        (text.len() <= MOST_BYTES).then(|| as_written(&own_statements(&tidied(text))))?
    }

    pub fn read(text: &str, format: Format) -> Result<Self, Vec<ModelError>> {
        Extras::ALL.link();
        parse(text, format)
    }
}

fn parse(text: &str, format: Format) -> Result<Model, Vec<ModelError>> {
    if text.len() > MOST_BYTES {
        let message = format!("The text has {} bytes; the limit is {MOST_BYTES}.", text.len());
        return Err(vec![Position::START.error(message)]);
    }
    let text = tidied(text);
    let page = TypedText::new(&text);
    let mut notes = Notes::new(&page);
    let model = match format {
        Format::Bionomic => ours(&text, &mut notes),
        Format::Ode => xppauts(&text, &mut notes),
    };
    match model {
        Some(mut model) => {
            model.source.warnings = notes.into_warnings();
            Ok(model)
        }
        None => Err(notes.into_faults()),
    }
}

fn tidied(text: &str) -> String {
    let trimmed = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    trimmed.replace("\r\n", "\n").replace(['\r', '\u{2028}'], "\n")
}

fn own_statements(text: &str) -> Vec<Statement> {
    let mut statements = lexer::statements(text);
    statements.iter_mut().for_each(|statement| drop(statement.pop()));
    typed::without_idle_arguments(&statements)
}

fn ours(text: &str, notes: &mut Notes) -> Option<Model> {
    // Text in the language itself is never rewritten, so no other notation can change what it means.
    let mut statements = own_statements(text);
    let mut model = as_written(&statements);
    if model.is_none() {
        statements = typed::statements(notes);
        model = with_advice(&statements, notes);
    }
    let mut model = model?;
    advice::warn(&statements, &model.source, notes);
    model.source.keep_comments(comments::find(text));
    Some(model)
}

fn read(statements: &[Statement], errors: &mut Vec<ModelError>) -> Source {
    let ended = |statement: &Statement| {
        let end = Token::end_at(statement.last()?.end);
        Some(statement.iter().cloned().chain([end]).collect())
    };
    statement::read(&Vec::from_iter(statements.iter().filter_map(ended)), errors)
}

fn as_written(statements: &[Statement]) -> Option<Model> {
    let mut errors = Vec::new();
    let source = Some(read(statements, &mut errors)).filter(|_| errors.is_empty())?;
    lower::model(source, &mut errors).filter(|_| errors.is_empty())
}

fn with_advice(statements: &[Statement], notes: &mut Notes) -> Option<Model> {
    let scope = Scope::of(statements);
    let mut readable = Vec::new();
    for statement in statements {
        match advice::cause(statement, &scope, notes.page) {
            Some(fault) => {
                notes.faults.push(fault);
                notes.excuse(statement);
            }
            None => readable.push(statement.clone()),
        }
    }
    let mut errors = Vec::new();
    let source = read(&readable, &mut errors);
    advice::excuse_faulty(&readable, &errors, notes);
    notes.faults.extend(errors.into_iter().map(Note::from));
    build(source, &readable, notes)
}

fn xppauts(text: &str, notes: &mut Notes) -> Option<Model> {
    let source = ode::read(text, notes);
    // What the file lacks or has refused would only come back as a host of undeclared names.
    if notes.faults.is_empty() { build(source, &[], notes) } else { None }
}

/// Gives no model if, and only if, there is a fault in `notes`.
fn build(source: Source, statements: &[Statement], notes: &mut Notes) -> Option<Model> {
    // With a statement missing, most of what building finds would follow from that.
    let is_whole = notes.faults.is_empty();
    advice::check_names(&source, statements, notes);
    let has_unknown_names = !notes.faults.is_empty();
    let mut errors = Vec::new();
    let model = is_whole.then(|| lower::model(source, &mut errors)).flatten();
    errors.retain(|error| !has_unknown_names || error.undeclared.is_none());
    notes.faults.extend(errors.into_iter().map(Note::from));
    model.filter(|_| notes.faults.is_empty())
}
