//! Rewrites a model as people type it, or paste it from a paper or a program, into the language.
//!
//! Each pass takes tokens to tokens and keeps their positions, so that every message points at the text as it
//! was written. What a pass does not recognise it leaves alone, for `advice` or the parser to report.

mod calls;
mod code;
mod derivatives;
mod formulas;
mod idle_arguments;
mod latex;
mod lines;
mod lists;
mod numbers;
mod operators;
mod percent;
mod spelling;
mod steps;
mod synonyms;
mod units;
mod values;

pub(super) use calls::arity as foreign_arity;
pub(super) use derivatives::variable_of_rate;
pub(super) use idle_arguments::without_idle_arguments;

use super::notes::Notes;
use super::scope::{Scope, Statement};
use super::{MOST_NESTING, tokens};

pub(super) fn statements(notes: &mut Notes) -> Vec<Statement> {
    let (lines, is_latex) = latex::lines(notes.page);
    let lines = spelling::respell(lines, notes.page);
    let lines = percent::without_comments(lines, notes);
    let pieces = code::unwrap(lines::pieces(&lines), notes);
    let joined = lines::join(pieces, notes);
    // The passes look ahead to a bracket's partner, which is cheap only because nesting has a limit.
    if joined.iter().any(|statement| tokens::depth(statement) > MOST_NESTING) {
        return joined;
    }
    let statements = joined.iter().flat_map(|statement| lists::split(statement, notes)).collect();
    let (statements, mut clocks) = derivatives::rewrite_heads(statements);
    let statements = steps::rewrite_heads(statements, &mut clocks);
    let statements = derivatives::name_rates(statements);
    let scope = Scope::of(&statements);
    let statements = values::rewrite(statements, &scope, notes);
    let scope = Scope::of(&statements);
    let statements = synonyms::rewrite(&statements, &scope, &clocks, is_latex);
    let statements = steps::name_next_values(statements);
    let statements = formulas::rewrite(&statements, &scope, notes);
    without_idle_arguments(&statements)
}
