//! Says why a text cannot be read, and where one that can may not mean what it seems to.

mod causes;
mod debris;
mod exponents;
mod products;
mod run_together;
mod undeclared;
mod unused;

pub(super) use causes::cause;
pub(super) use run_together::factors;
pub(super) use undeclared::check_names;

use std::collections::HashSet;

use super::ModelError;
use super::notes::Notes;
use super::scope::{Scope, Statement};
use crate::model::source::{Position, Source};

/// Adds the warnings for a text that has been read.
pub(super) fn warn(statements: &[Statement], source: &Source, notes: &mut Notes) {
    let scope = Scope::of(statements);
    let eulers_is_declared = exponents::declares_eulers(source);
    for statement in statements {
        debris::warn(statement, &scope, notes);
        exponents::warn(statement, &scope, eulers_is_declared, notes);
    }
    debris::warn_of_tonnes(statements, &scope, notes);
    debris::warn_of_points(statements, notes);
    products::warn(statements, source, &scope, notes);
    unused::warn(statements, source, notes);
}

/// Excuses the names that each statement with a fault was to declare.
pub(super) fn excuse_faulty(statements: &[Statement], errors: &[ModelError], notes: &mut Notes) {
    let lines: HashSet<usize> = errors.iter().map(|error| error.line).collect();
    let is_faulty = |at: Position| lines.contains(&at.line);
    for statement in statements.iter().filter(|statement| statement.iter().any(|token| is_faulty(token.at))) {
        notes.excuse(statement);
    }
}
