//! What XPPAUT 6.11 has room for. Past these it reports nothing, or crashes; each was found by running it.

use crate::model::source::{Formula, Term};

pub struct Limit {
    most: usize,
    what: &'static str,
}

pub const PARAMETERS: Limit = Limit { most: 294, what: "parameters" };
pub const FUNCTIONS: Limit = Limit { most: 50, what: "functions" };
pub const ARGUMENTS: Limit = Limit { most: 20, what: "arguments to a function" };
pub const VARIABLES: Limit = Limit { most: 1948, what: "variables and quantities" };
pub const EVENTS: Limit = Limit { most: 500, what: "events" };
pub const CHANGES: Limit = Limit { most: 20, what: "changes in one event" };
pub const CHANGE: Limit = Limit { most: 255, what: "characters in one change of an event" };
pub const LINES: Limit = Limit { most: 4990, what: "lines" };
pub const LINE: Limit = Limit { most: 1000, what: "characters in one formula" };
pub const DEPTH: Limit = Limit { most: 200, what: "values waiting at once in a nested formula" };
/// These two count [`words`].
pub const EQUATION: Limit = Limit { most: 1023, what: "compiled steps in one formula, which is too long" };
pub const FUNCTION: Limit =
    Limit { most: 253, what: "compiled steps in one function or event, which is too long" };

impl Limit {
    pub fn check(&self, count: usize) -> Result<(), String> {
        let Self { most, what } = self;
        if count <= *most {
            Ok(())
        } else {
            Err(format!("it has {count} {what}, and XPPAUT's limit is {most}"))
        }
    }

    /// For a formula. `is_declared` tells the text's own functions from the built-in ones.
    pub fn check_formula(&self, formula: &Formula, is_declared: &dyn Fn(&str) -> bool) -> Result<(), String> {
        let depths = formula.iter().scan(0, |depth, (term, _)| {
            *depth = *depth + 1 - term.arity();
            Some(*depth)
        });
        DEPTH.check(depths.max().unwrap_or(0))?;
        self.check(formula.iter().map(|(term, _)| words(term, is_declared)).sum())
    }
}

/// How many words XPPAUT compiles a term to, as we write it.
fn words(term: &Term, is_declared: &dyn Fn(&str) -> bool) -> usize {
    match term {
        Term::Number(_) => 3,
        Term::Start(_) => 4,
        Term::Infix('≠') => 2,
        Term::Call { name, .. } if is_declared(name) => 2,
        Term::Call { name, .. } if name == "if" => 5,
        Term::Call { name, .. } if name == "ceil" => 3,
        _ => 1,
    }
}
