//! Statements to declarations. Names are collected first, so a definition may follow its use.

use super::formula::{self, Role, Surroundings};
use super::lexer::{Cursor, Token, TokenKind};
use super::name_table::NameTable;
use super::rule;
use super::{ModelError, builtin, lower};
use crate::model::names::canonical;
use crate::model::source::{Declaration, Meaning, Source, Term};
use crate::{Clock, Extras, Range, Supply, Variable};

/// Each declaration whose formula is yet to be read, by its index, and where that formula begins.
type Bodies<'a> = Vec<(usize, Cursor<'a>)>;

pub(super) fn read(statements: &[Vec<Token>], errors: &mut Vec<ModelError>) -> Source {
    let mut span = None;
    let mut divides_as_xppaut = false;
    let mut declarations = Vec::new();
    let mut bodies = Vec::new();
    let (rules, statements): (Vec<_>, Vec<_>) =
        statements.iter().partition(|tokens| rule::opens(&Cursor::new(tokens)));
    assert!(Extras::linked().schedules || rules.is_empty());
    for tokens in statements {
        let mut cursor = Cursor::new(tokens);
        if cursor.eat_word("time") && cursor.eat('[') {
            span = times(&mut cursor).map_err(|error| errors.push(error)).ok();
            continue;
        }
        cursor = Cursor::new(tokens);
        if cursor.eat_word("division") && cursor.eat_word("xppaut") {
            divides_as_xppaut = true;
            errors.extend(cursor.expect_end().err());
            continue;
        }
        cursor = Cursor::new(tokens);
        match head(&mut cursor, &mut declarations, &mut bodies) {
            Ok(true) => bodies.push((declarations.len() - 1, cursor)),
            Ok(false) => {}
            Err(error) => errors.push(error),
        }
    }
    // Copied, since each declaration is changed as its body is read.
    let keys = Vec::from_iter(declarations.iter().map(|declaration| declaration.key.clone()));
    let mut roles = NameTable::new();
    for (key, declaration) in keys.iter().zip(&declarations) {
        let role = match declaration.meaning {
            Meaning::Initial => continue,
            Meaning::Equation(_) => Role::State,
            _ if declaration.arguments().is_empty() => Role::Value,
            _ => Role::Function,
        };
        roles.insert(key, role);
    }
    if Extras::linked().delays && roles.get("t").is_none() {
        mark_varying(&mut roles, &keys, &bodies, &declarations);
    }
    for (index, mut cursor) in bodies {
        errors.extend(body(&mut cursor, &mut declarations[index], &roles).err());
    }
    let rules = rules.iter().map(|tokens| rule::parse(&mut Cursor::new(tokens), &|name| roles.get(name)));
    let rules = rules.filter_map(|rule| rule.map_err(|error| errors.push(error)).ok());
    let rules = if Extras::linked().schedules { rules.collect() } else { Vec::new() };
    Source { declarations, rules, span, divides_as_xppaut, ..Source::default() }
}

/// Finds the quantities that depend on a variable.
fn mark_varying<'a>(
    roles: &mut NameTable<'a, Role>,
    keys: &'a [String],
    bodies: &Bodies,
    all: &[Declaration],
) {
    /// Each follows a chain of definitions at least one further.
    const MOST_ROUNDS: usize = 30;
    let mut varying = NameTable::new();
    for _ in 0..MOST_ROUNDS {
        let mut has_grown = false;
        for (index, cursor) in bodies {
            let key = keys[*index].as_str();
            let varies = |name: &str| {
                (roles.get(name) == Some(Role::State) || varying.get(name).is_some())
                    && !all[*index].arguments().iter().any(|argument| argument == name)
            };
            if matches!(all[*index].meaning, Meaning::Definition { .. })
                && varying.get(key).is_none()
                && cursor.rest().iter().filter_map(Token::key).any(varies)
            {
                varying.insert(key, Role::Varying);
                if roles.get(key) == Some(Role::Value) {
                    roles.insert(key, Role::Varying);
                }
                has_grown = true;
            }
        }
        if !has_grown {
            break;
        }
    }
}

/// Reads the rest of `time [0, 100]`.
fn times(cursor: &mut Cursor) -> Result<(f64, f64), ModelError> {
    let at = cursor.peek().at;
    let from = constant(cursor)?;
    cursor.expect(',', "between the start and the end")?;
    let to = constant(cursor)?;
    cursor.expect(']', "after the end")?;
    cursor.expect_end()?;
    if (to - from).is_normal() {
        Ok((from, to))
    } else {
        Err(at.error("A run must start and end at different times."))
    }
}

/// Reads as far as the `=`, and says whether a formula follows. A list of values is read whole.
fn head<'a>(
    cursor: &mut Cursor<'a>,
    declarations: &mut Vec<Declaration>,
    bodies: &mut Bodies<'a>,
) -> Result<bool, ModelError> {
    const FORMS: &str =
        "Write an equation as x' = … or x(t+1) = …, a parameter as par a = 1, a start as init x = 1.";
    let at = cursor.peek().at;
    let first = name(cursor, "a name to begin the line")?;
    if matches!(first, "par" | "param" | "init") && !matches!(cursor.peek().kind, TokenKind::Symbol(_)) {
        return list(cursor, first, declarations, bodies).map(|()| false);
    }
    if Extras::linked().data && first == "data" && matches!(cursor.peek().kind, TokenKind::Name { .. }) {
        return list(cursor, first, declarations, bodies).map(|()| false);
    }
    if Extras::linked().noise && first == "noise" && matches!(cursor.peek().kind, TokenKind::Name { .. }) {
        return noises(cursor, declarations).map(|()| false);
    }
    let declaration = if cursor.eat('\'') {
        Declaration::new(Meaning::Equation(Clock::Flow), first, at)
    } else if cursor.eat_all("(t+1)") {
        Declaration::new(Meaning::Equation(Clock::Map), first, at)
    } else if cursor.eat('/') {
        let by_time =
            matches!(&cursor.advance().kind, TokenKind::Name { key, .. } if key == "dt" || key == "dtau");
        let state = first.strip_prefix('d').filter(|state| by_time && state.starts_with(char::is_alphabetic));
        Declaration::new(Meaning::Equation(Clock::Flow), state.ok_or_else(|| at.error(FORMS))?, at)
    } else if cursor.eat('(') {
        if cursor.peek().kind == TokenKind::Number(0.0) {
            cursor.advance();
            cursor.expect(')', "after the 0")?;
            declarations.push(Declaration::new(Meaning::Initial, first, at));
            return value(cursor, declarations, bodies).and_then(|()| cursor.expect_end()).map(|()| false);
        }
        Declaration::new(Meaning::Definition { arguments: arguments(cursor)? }, first, at)
    } else if cursor.peek().kind == TokenKind::Symbol('=') {
        Declaration::new(Meaning::Definition { arguments: Vec::new() }, first, at)
    } else {
        return Err(at.error(format!("This line is not understood. {FORMS}")));
    };
    declarations.push(declaration);
    cursor.expect('=', "and a formula").map(|()| true)
}

pub(super) fn name<'a>(cursor: &mut Cursor<'a>, wanted: &str) -> Result<&'a str, ModelError> {
    let TokenKind::Name { written, .. } = &cursor.peek().kind else { return Err(cursor.unexpected(wanted)) };
    cursor.advance();
    Ok(written)
}

fn arguments(cursor: &mut Cursor) -> Result<Vec<String>, ModelError> {
    let mut arguments = Vec::new();
    while arguments.is_empty() || cursor.eat(',') {
        let at = cursor.peek().at;
        let argument = canonical(name(cursor, "the name of an argument")?);
        if arguments.contains(&argument) {
            return Err(at.error(format!("The argument {argument} appears twice.")));
        }
        arguments.push(argument);
    }
    cursor.expect(')', "after the function's arguments").map(|()| arguments)
}

fn list<'a>(
    cursor: &mut Cursor<'a>,
    keyword: &str,
    declarations: &mut Vec<Declaration>,
    bodies: &mut Bodies<'a>,
) -> Result<(), ModelError> {
    loop {
        let at = cursor.peek().at;
        let meaning = if keyword == "init" { Meaning::Initial } else { Meaning::Parameter };
        let mut declaration = Declaration::new(meaning, name(cursor, "a name")?, at);
        if Extras::linked().data && keyword == "data" {
            let has_a_value = cursor.peek().kind == TokenKind::Symbol('=');
            declaration.variable.supply = if has_a_value { Supply::DataOrDeclared } else { Supply::Data };
        }
        declarations.push(declaration);
        value(cursor, declarations, bodies)?;
        let comma = cursor.peek().at;
        match (cursor.eat(','), &cursor.peek().kind) {
            (_, TokenKind::End) => return Ok(()),
            (true, TokenKind::Number(_)) => {
                return Err(comma.error("Write decimals with a point, as in 0.5."));
            }
            _ => {}
        }
    }
}

fn noises(cursor: &mut Cursor, declarations: &mut Vec<Declaration>) -> Result<(), ModelError> {
    while cursor.peek().kind != TokenKind::End {
        let at = cursor.peek().at;
        let mut declaration = Declaration::new(Meaning::Noise, name(cursor, "the name of a noise")?, at);
        labels(cursor, &mut declaration.variable);
        declarations.push(declaration);
        if matches!(cursor.peek().kind, TokenKind::Symbol('=' | '~' | '(' | '[')) {
            let message =
                "A noise is standard, and takes no value. Give it a size where it is used, as in sigma*x*w.";
            return Err(cursor.peek().at.error(message));
        }
        cursor.eat(',');
    }
    Ok(())
}

/// Reads `= 3 [0, 5] "label" "unit"` into the latest declaration.
fn value<'a>(
    cursor: &mut Cursor<'a>,
    declarations: &mut [Declaration],
    bodies: &mut Bodies<'a>,
) -> Result<(), ModelError> {
    let count = declarations.len();
    let [.., Declaration { variable, meaning, .. }] = declarations else { return Ok(()) };
    let mut is_known = variable.supply != Supply::Data;
    if is_known {
        cursor.expect('=', &format!("and a value for {}", variable.name))?;
        match (Extras::linked().data && matches!(meaning, Meaning::Initial))
            .then(|| past_a_formula(cursor))
            .flatten()
        {
            Some(past) => {
                bodies.push((count - 1, std::mem::replace(cursor, past)));
                is_known = false;
            }
            None => variable.value = constant(cursor)?,
        }
    }
    let at = cursor.peek().at;
    if cursor.eat('[') {
        let min = constant(cursor)?;
        cursor.expect(',', "between the ends of the range")?;
        let max = constant(cursor)?;
        let logarithmic = cursor.eat(',');
        if logarithmic && (name(cursor, "the word log")? != "log" || min < 0.0) {
            return Err(at.error("A logarithmic range is written [min, max, log], and cannot start below 0."));
        }
        cursor.expect(']', "after the range")?;
        if min >= max || is_known && !(min..=max).contains(&variable.value) {
            let name = &variable.name;
            let value = variable.value;
            return Err(
                at.error(format!("The range of {name} must run upwards and include its value, {value}."))
            );
        }
        variable.range = Some(Range { min, max, logarithmic });
        variable.value = variable.value.clamp(min, max);
    }
    labels(cursor, variable);
    Ok(())
}

/// Where a start's value ends, if it names anything.
fn past_a_formula<'a>(cursor: &Cursor<'a>) -> Option<Cursor<'a>> {
    let mut past = cursor.clone();
    let terms = formula::parse(&mut past, &|_| None, Surroundings::Start).ok()?;
    let is_a_name = |term: &Term| match term {
        Term::Name(name) => name != "pi",
        Term::Call { name, .. } => builtin::find(name).is_none(),
        _ => false,
    };
    terms.iter().any(|term| is_a_name(&term.0)).then_some(past)
}

fn constant(cursor: &mut Cursor) -> Result<f64, ModelError> {
    let at = cursor.peek().at;
    let formula = formula::parse(cursor, &|_| None, Surroundings::List)?;
    let value = lower::number(&formula, &|_| None).map_err(|error| ModelError {
        message: "A value here must be a number. For a formula, define a quantity: name = formula.".into(),
        undeclared: None,
        ..error
    })?;
    if value.is_finite() { Ok(value) } else { Err(at.error("This value is not a finite number.")) }
}

fn labels(cursor: &mut Cursor, variable: &mut Variable) {
    for field in [&mut variable.label, &mut variable.unit] {
        if let TokenKind::Quoted(text) = &cursor.peek().kind {
            field.clone_from(text);
            cursor.advance();
        }
    }
}

fn body(
    cursor: &mut Cursor,
    declaration: &mut Declaration,
    roles: &NameTable<Role>,
) -> Result<(), ModelError> {
    let role = |name: &str| {
        let is_argument = declaration.arguments().iter().any(|argument| argument == name);
        if is_argument { Some(Role::Value) } else { roles.get(name) }
    };
    if Extras::linked().data && matches!(declaration.meaning, Meaning::Initial) {
        declaration.formula = formula::parse(cursor, &role, Surroundings::Start)?;
        return Ok(());
    }
    declaration.formula = formula::parse(cursor, &role, Surroundings::Equation)?;
    labels(cursor, &mut declaration.variable);
    cursor.expect_end()
}
