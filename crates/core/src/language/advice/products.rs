//! Warnings for a name with a bracket after it that is read as a product, and looks like a call or an index.

use std::collections::HashSet;

use crate::language::lexer::Token;
use crate::language::notes::{Note, Notes};
use crate::language::page::{Edit, TypedText};
use crate::language::scope::{self, Declared, Scope, Statement, StatementKind};
use crate::language::tokens::{are, ends, group, inside, starts};
use crate::model::source::{Source, Term};

pub fn warn(statements: &[Statement], source: &Source, scope: &Scope, notes: &mut Notes) {
    let calls = source.formulas().flatten().filter(|term| matches!(term.0, Term::Call { .. }));
    let calls: HashSet<_> = calls.map(|term| term.1).collect();
    let varying = varying(statements, scope);
    for statement in statements.iter().filter(|statement| StatementKind::of(statement).has_formula()) {
        let formula = scope::body(statement);
        let arguments = scope::arguments(statement);
        for (index, name) in formula.iter().enumerate() {
            let Some(key) = name.key().filter(|key| !arguments.contains(key) && name.is_written()) else {
                continue;
            };
            if scope.get(key) == Some(Declared::Quantity) && calls.contains(&name.at) {
                continue;
            }
            let bracket = scope
                .get(key)
                .and_then(|_| group(&formula[index + 1..]))
                .filter(|bracket| !bracket[0].is('{'));
            let found =
                bracket.and_then(|bracket| product(name, bracket, varying.contains(key), scope, notes.page));
            notes.warnings.extend(found);
        }
    }
}

/// The quantities that mention a variable or the time, and the functions of the time that mention a variable.
fn varying<'a>(statements: &'a [Statement], scope: &Scope) -> HashSet<&'a str> {
    let varies = |statement: &&Statement| {
        let mut names = scope::body(statement).iter().filter_map(Token::key);
        match StatementKind::of(statement) {
            StatementKind::Quantity => names.any(|name| name == "t" || scope.is_state(name)),
            StatementKind::Function => starts(statement, "$ ( t )") && names.any(|name| scope.is_state(name)),
            _ => false,
        }
    };
    statements.iter().filter(varies).filter_map(|statement| statement[0].key()).collect()
}

fn product(name: &Token, bracket: &[Token], varies: bool, scope: &Scope, page: &TypedText) -> Option<Note> {
    let declared = scope.of_token(name)?;
    let within = inside(bracket);
    let word = name.name();
    let is_shifted = (starts(within, "t -") || starts(within, "t +")) && scope.get("t").is_none();
    if let Declared::Function { .. } = declared {
        let message = format!(
            "{word} is worked out from the variables as they are now, whatever time it is given. For a delay, put the lag on each variable, as in x(t - 1)."
        );
        return (varies && is_shifted).then(|| name.at.note(message));
    }
    let is_a_state = declared == Declared::State;
    let is_round = bracket[0].is('(');
    if is_a_state && is_round && (are(within, "t") || are(within, "0") || is_shifted) {
        return None;
    }
    let is_a_step = scope.is_map && (are(within, "t - #") || are(within, "t + #"));
    let is_one_thing =
        are(within, "$") || are(within, "#") && !bracket[0].is_spaced || are(within, "$ ( t )");
    // A trend is written a(t - 2020), and a lag E(t-1).
    let is_a_lag =
        word.starts_with(char::is_uppercase) && (are(within, "t - 1") || are(within, "t - tau|lag|delay"));
    let is_an_odd_time = is_a_state && (are(within, "t / #") || starts(within, "-") && ends(within, "+ t"));
    let is_at_another_time = (is_shifted && (varies || is_a_state || is_a_step || is_a_lag)
        || is_an_odd_time)
        && !bracket[0].is_spaced;
    // A product needs no bracket round another product, as in F(K/2).
    let is_an_argument =
        varies && !bracket[0].is_spaced && !within.iter().any(|token| token.is_any("+-<>≤≥≡≠"));
    if !(is_one_thing || is_at_another_time || is_an_argument) {
        return None;
    }
    let text = page.quote(within);
    let reading = if is_one_thing { format!("{word}*{text}") } else { format!("{word}*({text})") };
    let message = format!("{word}{} is read as the product {reading}.", page.quote(bracket));
    let last = &bracket[bracket.len() - 1];
    let drop_the_bracket = [Edit { from: name.end, to: last.end, text: String::new() }];
    Some(match within[0].number() {
        _ if is_an_argument && !is_one_thing => name
            .at
            .note(format!("{message} To work {word} out elsewhere, define it as a function: {word}(u) = …."))
            .fix(format!("Write {reading}"), [Edit::insert(name.end, "*")]),
        _ if is_at_another_time && declared == Declared::Parameter => name
            .at
            .note(format!("{message} A parameter, a series of data or a noise cannot be read at another time. For {word} itself, leave the bracket out."))
            .fix(format!("Write {word}"), drop_the_bracket),
        _ if is_at_another_time => name
            .at
            .note(format!("{message} A lag is written x(t - 1), on a variable or on a quantity that depends on one."))
            .fix(format!("Write {reading}"), [Edit::insert(name.end, "*")]),
        Some(0.0) if is_a_state => name
            .at
            .note(format!("{message} For the start, write {word}(0)."))
            .fix(format!("Write {word}(0)"), [Edit::replace(&bracket[0], last, "(0)")]),
        Some(_) => name.at.note(format!("{message} A bracket does not pick an element or a time.")).fix(
            format!("Write {reading}"),
            [Edit { from: name.end, to: last.end, text: format!("*{text}") }],
        ),
        None => name
            .at
            .note(format!("{message} For {word} itself, leave the bracket out."))
            .fix(format!("Write {word}"), drop_the_bracket),
    })
}
