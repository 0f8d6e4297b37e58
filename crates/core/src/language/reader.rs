//! Reads a person's text, in either format.

use super::arrays::{self, Expanded};
use super::lexer::{self, Token};
use super::notes::{Note, Notes};
use super::page::TypedText;
use super::scope::{Scope, Statement};
use super::{MOST_BYTES, ModelError, advice, comments, lower, ode, statement, typed};
use crate::model::source::{Declaration, Format, Meaning, Position, Source};
use crate::{Arrange, Extras, Model, Supply};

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
        (text.len() <= MOST_BYTES).then(|| as_written(&written_out(&own_statements(&tidied(text))).ok()?))?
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
    statements
}

fn written_out(statements: &[Statement]) -> Result<Expanded, Vec<ModelError>> {
    let expanded = arrays::expand(statements)?;
    Ok(Expanded { statements: typed::without_idle_arguments(&expanded.statements), ..expanded })
}

fn ours(text: &str, notes: &mut Notes) -> Option<Model> {
    // Text in the language itself is never rewritten, so no other notation can change what it means.
    let own = own_statements(text);
    let expanded = written_out(&own);
    let has_arrays = arrays::are_meant(&own);
    let (model, statements) = match (expanded.as_ref().ok().and_then(as_written), expanded) {
        (Some(model), Ok(expanded)) => (Some(model), expanded.statements),
        (_, Ok(expanded)) if has_arrays => (with_advice(&expanded.statements, notes), expanded.statements),
        (_, Err(faults)) if has_arrays => {
            notes.faults.extend(faults.into_iter().map(Note::from));
            return None;
        }
        (_, expanded) => {
            let statements = typed::statements(notes);
            let model = with_advice(&statements, notes);
            // A text with classes and no ranges may be in either notation.
            let is_about_a_class = |fault: &ModelError| {
                fault.message.contains("It has no equation or value")
                    || fault.message.contains("] has no equation")
            };
            if let Some(faults) =
                expanded.err().filter(|faults| model.is_none() && faults.iter().all(is_about_a_class))
            {
                notes.faults = faults.into_iter().map(Note::from).collect();
            }
            (model, statements)
        }
    };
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

fn as_written(Expanded { statements, sizes }: &Expanded) -> Option<Model> {
    let mut errors = Vec::new();
    let mut source = Some(read(statements, &mut errors)).filter(|_| errors.is_empty())?;
    let is_a_size =
        |known: &Declaration| matches!(known.meaning, Meaning::Parameter) && sizes.contains(&known.key);
    source
        .declarations
        .iter_mut()
        .filter(|known| is_a_size(known))
        .for_each(|size| size.variable.supply = Supply::Size);
    // They come last, so that the parameters that can be moved keep their places without them.
    source.declarations.arrange(|a, b| is_a_size(a).cmp(&is_a_size(b)));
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
