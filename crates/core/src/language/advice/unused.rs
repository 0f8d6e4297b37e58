//! Warnings for a name that nothing uses, and that looks like a start or a rate.

use std::collections::{HashMap, HashSet};

use crate::language::lexer::Token;
use crate::language::lower;
use crate::language::notes::{Note, Notes};
use crate::language::page::TypedText;
use crate::language::print::number;
use crate::language::scope::Statement;
use crate::language::tokens::starts;
use crate::language::typed::variable_of_rate;
use crate::model::source::{Declaration, Meaning, Source, Term};

const ENDINGS: [&str; 7] = ["0", "init", "initial", "ini", "start", "naught", "zero"];
/// What programs call the start of whatever they solve.
const ANY_START: [&str; 7] = ["y0", "u0", "x0", "yini", "init", "state", "start"];

pub fn warn(statements: &[Statement], source: &Source, notes: &mut Notes) {
    let name_in = |(term, _): &'_ (Term, _)| match term {
        Term::Name(name) | Term::Call { name, .. } => Some(name.clone()),
        _ => None,
    };
    let used: HashSet<String> = source.formulas().flatten().filter_map(name_in).collect();
    let those = |wanted: fn(&Meaning) -> bool| {
        source.declarations.iter().filter(move |declaration| wanted(&declaration.meaning))
    };
    let states: Vec<&Declaration> = those(|meaning| matches!(meaning, Meaning::Equation(_))).collect();
    let starts: HashMap<&str, f64> = those(|meaning| matches!(meaning, Meaning::Initial))
        .map(|start| (start.key.as_str(), start.variable.value))
        .collect();
    let values: HashMap<&str, &Declaration> =
        those(|meaning| matches!(meaning, Meaning::Parameter | Meaning::Definition { .. }))
            .map(|value| (value.key.as_str(), value))
            .collect();
    let alone: HashMap<_, &Statement> = statements
        .iter()
        .filter(|statement| is_alone(statement))
        .map(|statement| (name_of(statement).at, statement))
        .collect();
    let parameter = |name: &str| values.get(name).and_then(|value| constant(value, &|_| None));
    let has_a_number = |state: &&Declaration| {
        those(|meaning| matches!(meaning, Meaning::Initial))
            .all(|start| start.key != state.key || start.formula.is_empty())
    };
    for unused in values.values().filter(|value| !used.contains(&value.key)) {
        let state =
            state_started_by(&unused.key, &states).filter(has_a_number).zip(constant(unused, &parameter));
        if let Some((state, value)) =
            state.filter(|(state, value)| *value != starts.get(state.key.as_str()).copied().unwrap_or(0.0))
        {
            let start = starts.get(state.key.as_str()).copied();
            notes.warn(ignored_start(
                unused,
                state,
                value,
                start,
                alone.get(&unused.at).copied(),
                notes.page,
            ));
        }
        notes.warnings.extend(ignored_rate(unused, &values));
    }
    // A value that only the named quantities use, as in depletion = B/B0, does not start anything either.
    let in_equations: HashSet<String> =
        states.iter().flat_map(|state| &state.formula).filter_map(name_in).collect();
    for state in states.iter().filter(|state| !starts.contains_key(state.key.as_str())) {
        let named =
            ["0", "_0"].iter().find_map(|ending| values.get(format!("{}{ending}", state.key).as_str()));
        let aside = named.filter(|value| used.contains(&value.key) && !in_equations.contains(&value.key));
        if let Some(aside) = aside.filter(|value| !matches!(value.key.as_str(), "R0" | "R_0"))
            && let Some(value) = constant(aside, &parameter).filter(|&value| value != 0.0)
        {
            let name = &state.variable.name;
            let line = format!("init {name} = {}", number(value));
            let message =
                format!("{name} starts at 0, not at {}. To start it there, add {line}.", aside.variable.name);
            notes.warn(aside.at.note(message).fix(format!("Add {line}"), [notes.page.append(&line)]));
        }
    }
}

/// Whether the statement gives one value and no more.
fn is_alone(statement: &Statement) -> bool {
    (starts(statement, "$ =") || starts(statement, "par|param $ ="))
        && statement.iter().filter(|token| token.is('=')).count() == 1
}

fn name_of(statement: &Statement) -> &Token {
    &statement[usize::from(!statement[1].is('='))]
}

fn constant(declaration: &Declaration, lookup: &dyn Fn(&str) -> Option<f64>) -> Option<f64> {
    const MOST_TERMS: usize = 20;
    match declaration.meaning {
        Meaning::Parameter => Some(declaration.variable.value),
        _ if declaration.formula.len() > MOST_TERMS || !declaration.arguments().is_empty() => None,
        _ => lower::number(&declaration.formula, lookup).ok().filter(|value| value.is_finite()),
    }
}

/// The variable `N` for `N0`, `N_init`, `init_N` and the like.
fn state_started_by<'a>(key: &str, states: &[&'a Declaration]) -> Option<&'a Declaration> {
    let lowered = key.to_ascii_lowercase();
    let before = ENDINGS
        .iter()
        .filter(|ending| lowered.ends_with(*ending))
        .map(|ending| &key[..key.len() - ending.len()]);
    let after =
        ENDINGS.iter().filter(|ending| lowered.starts_with(*ending)).map(|ending| &key[ending.len()..]);
    let stems: Vec<&str> = before.chain(after).map(|stem| stem.trim_matches('_')).collect();
    let named = |is_same: fn(&str, &str) -> bool| {
        states.iter().find(|state| stems.iter().any(|stem| is_same(stem, &state.key)))
    };
    let only = states.first().filter(|_| states.len() == 1 && ANY_START.contains(&key));
    // R0 is the basic reproduction number, whether or not there is a class R.
    let is_epidemic = matches!(key, "R0" | "R_0") && states.iter().any(|state| state.key == "I");
    named(|a, b| a == b)
        .or_else(|| named(str::eq_ignore_ascii_case))
        .or(only)
        .copied()
        .filter(|_| !is_epidemic)
}

fn ignored_start(
    unused: &Declaration,
    state: &Declaration,
    value: f64,
    start: Option<f64>,
    alone: Option<&Statement>,
    page: &TypedText,
) -> Note {
    let name = &state.variable.name;
    let line = format!("init {name} = {}", number(value));
    let note = unused.at.note(format!(
        "{} is never used, and {name} starts at {}. To start it there, write {line}.",
        unused.variable.name,
        number(start.unwrap_or(0.0))
    ));
    let is_plain = |statement: &&Statement| {
        statement.len() <= 4
            && statement[0].is_written()
            && page.ends_a_statement(&statement[statement.len() - 1])
    };
    match (start, alone.filter(is_plain)) {
        (Some(_), _) => note,
        (None, Some(statement)) if page.quote(statement).matches('=').count() == 1 => {
            note.rewrite(statement, &line)
        }
        (None, _) => note.fix(format!("Add {line}"), [page.append(&line)]),
    }
}

/// `dPdt = …` or `deriv(P) = …`, where `P` is a parameter or a quantity and so stands still.
fn ignored_rate(unused: &Declaration, values: &HashMap<&str, &Declaration>) -> Option<Note> {
    let variable = match unused.arguments() {
        [variable] if unused.key == "deriv" => variable,
        [] if unused.formula.len() > 1 => variable_of_rate(&unused.key)?.0,
        _ => return None,
    };
    let still = values.get(variable).filter(|still| constant(still, &|_| None).is_some())?;
    let name = &still.variable.name;
    Some(unused.at.note(format!(
        "{} is read as a definition, which nothing uses, so {name} never changes. For its rate write {name}' = …, and for its start init {name} = ….",
        unused.variable.name
    )))
}
