//! The ways to write a map, a start and a function's head.

use std::collections::{HashMap, HashSet};

use super::derivatives::{Clocks, solved_for};
use crate::language::lexer::{Token, TokenKind};
use crate::language::scope::{
    self, Declared, Scope, Statement, StatementKind, lists_names, sides, with_body,
};
use crate::language::tokens::{self, are, ends, fill, length, outermost, starts};

/// With more names than this read at an earlier step, none is taken for letters run together.
const MOST_LAGGED: usize = 100;

/// Writes each step as `x(t+1) = …`, and each start as `x(0) = …`.
pub fn rewrite_heads(statements: Vec<Statement>, clocks: &mut Clocks) -> Vec<Statement> {
    let statements: Vec<Statement> =
        statements.into_iter().map(|statement| solved(&statement).unwrap_or(statement)).collect();
    let scope = Scope::of(&statements);
    let used: HashSet<&str> =
        statements.iter().flat_map(|statement| scope::body(statement)).filter_map(Token::key).collect();
    let lagged = lagged(&statements);
    let looking_back: HashMap<String, String> =
        statements.iter().filter_map(|statement| looks_back(statement, &lagged, &scope)).collect();
    clocks.extend(looking_back.values().cloned());
    let read_now = read_now(&statements);
    let rewritten = |statement: &Statement| {
        let (head, body) = sides(statement);
        let Some(like) = head.first().filter(|_| !body.is_empty()) else { return statement.clone() };
        if let Some((variable, clock)) = looks_back(statement, &lagged, &scope) {
            if is_of_its_own_step(statement, &variable, &read_now, &scope) {
                return [&[like.renamed(&variable)], body].concat();
            }
            let body = one_step_on(body, &clock, &looking_back, &scope);
            let variable = if head.len() == 1 { like.renamed(&variable) } else { like.clone() };
            return fill("$0(t+1) $1", like, &[&[variable], &body]);
        }
        let is_unused = !like.key().is_some_and(|key| used.contains(key));
        if let Some((variable, clock)) = stepped(head, is_unused, &scope) {
            clocks.extend(clock.map(String::from));
            return fill("$0(t+1) $1", like, &[&[variable], body]);
        }
        if let Some(name) = like.name().strip_prefix('Δ').filter(|name| {
            are(head, "$") && is_unused && name.starts_with(char::is_alphabetic) && !scope.is_taken(name)
        }) {
            return fill("$0(t+1) = $0 + $1", like, &[&[like.renamed(name)], &body[1..]]);
        }
        started(head, is_unused)
            .or_else(|| function(head))
            .map_or_else(|| statement.clone(), |head| [&head, body].concat())
    };
    statements.iter().map(rewritten).collect()
}

/// `x(t+1) - x(t) = …`, with the next value alone on the left.
fn solved(statement: &[Token]) -> Option<Statement> {
    const NEXT: &str = "$ ( t|n|k + 1 )";
    let (head, body) = sides(statement);
    let (start, _) = outermost(head)
        .find(|entry| starts(&head[entry.0..], NEXT))
        .filter(|_| StatementKind::of(statement) == StatementKind::Other)?;
    solved_for(head, start, length(NEXT), body.get(1..)?)
}

/// The variable in a head such as `N(n+1)`, `update(N)` or `Nt+1`, and its clock.
fn stepped<'a>(head: &'a [Token], is_unused: bool, scope: &Scope) -> Option<(Token, Option<&'a str>)> {
    let name = head[0].name();
    if are(head, "$ ( $ + 1 )") || are(head, "$ { $ + 1 }") {
        return Some((head[0].renamed(name.trim_end_matches('_')), head[2].key()))
            .filter(|found| !found.0.name().is_empty());
    }
    if are(head, "update|next ( $ )") && is_unused {
        return Some((head[2].clone(), None));
    }
    // A PDF flattens the subscript.
    let clock = ["t", "n", "k"].into_iter().find(|clock| are(head, "$ + 1") && name.ends_with(clock));
    let may_be_marked = are(head, "$") && is_unused && !scope.has_equation();
    let variable = match clock {
        Some(clock) => name.strip_suffix(clock)?.trim_end_matches('_'),
        None if may_be_marked => {
            ["_next", "next", "_new"].into_iter().find_map(|end| name.strip_suffix(end))?
        }
        None => return None,
    };
    variable.starts_with(char::is_alphabetic).then(|| (head[0].renamed(variable), clock))
}

/// Each name and clock that a formula reads as `x(t-1)`.
fn lagged(statements: &[Statement]) -> HashSet<(&str, &str)> {
    let windows = statements.iter().flat_map(|statement| scope::body(statement).windows(6));
    windows
        .filter(|window| starts(window, "$ ( $ - # )"))
        .filter_map(|window| window[0].key().zip(window[2].key()))
        .collect()
}

/// The variable and the clock of `x(t) = … x(t-1) …`. With equations of our own, that is a function.
fn looks_back(
    statement: &[Token],
    lagged: &HashSet<(&str, &str)>,
    scope: &Scope,
) -> Option<(String, String)> {
    let (head, _) = sides(statement);
    let key = head.first()?.key().filter(|_| !scope.has_equation())?;
    let (variable, clock) = match head {
        [_, _, clock, _] if are(head, "$ ( $ )") => (key, clock.key()?),
        [_] => key.rsplit_once('_')?,
        _ => return None,
    };
    let is_lagged =
        |&(name, index): &(&str, &str)| index == clock && ends_with_variable(name, variable, scope);
    (lagged.contains(&(variable, clock)) || lagged.len() <= MOST_LAGGED && lagged.iter().any(is_lagged))
        .then(|| (variable.into(), clock.into()))
}

/// Whether `name` is such as `rB`: letters run together, the last of which is `variable`.
fn ends_with_variable(name: &str, variable: &str, scope: &Scope) -> bool {
    name.ends_with(variable) && !scope.knows(name) && !scope.knows(&format!("{name}_t"))
}

/// Whether `C(t) = …` names a quantity of its own step, which the other formulas only read a step later.
fn is_of_its_own_step(statement: &[Token], variable: &str, read_now: &HashSet<&str>, scope: &Scope) -> bool {
    let looks_back = scope::body(statement).windows(6).any(|window| starts(window, "$ ( $ - # )"));
    !(looks_back || scope.started.contains(variable) || read_now.contains(variable))
}

/// The names that a formula reads with no lag.
fn read_now(statements: &[Statement]) -> HashSet<&str> {
    let bodies = statements.iter().map(|statement| scope::body(statement));
    let tails = bodies.flat_map(|body| (0..body.len()).map(move |start| &body[start..]));
    let keys = tails.filter(|tail| !starts(tail, "$ ( $ - # )")).filter_map(|tail| tail[0].key());
    keys.flat_map(|key| [key, key.rsplit_once('_').map_or(key, |parts| parts.0)]).collect()
}

/// The formula with every time one step later, so that `x(t-1)` is `x`.
fn one_step_on(
    formula: &[Token],
    clock: &str,
    variables: &HashMap<String, String>,
    scope: &Scope,
) -> Vec<Token> {
    tokens::rewrite(formula, |_, rest| {
        let key = rest[0].key()?;
        let is_indexed = starts(rest, "$ ( $") && rest[2].is_word(clock);
        let is_a_variable = variables.contains_key(key)
            || is_indexed
                && variables
                    .keys()
                    .take(MOST_LAGGED)
                    .any(|variable| ends_with_variable(key, variable, scope));
        let is_a_parameter = scope.get(key) == Some(Declared::Parameter);
        let suffixed = key
            .strip_suffix(clock)
            .and_then(|name| name.strip_suffix('_'))
            .filter(|name| variables.contains_key(*name));
        Some(match rest.get(3..).unwrap_or_default() {
            _ if key == clock => (fill("{t + 1}", &rest[0], &[]), 1),
            _ if let Some(name) = suffixed => (fill("$0(t+1)", &rest[0], &[&[rest[0].renamed(name)]]), 1),
            _ if !is_indexed || !(is_a_variable || scope.is_value(&rest[0])) => return None,
            index if starts(index, "- 1 )") && !(is_a_parameter && rest[1].is_spaced) => {
                (vec![rest[0].clone()], 6)
            }
            index if starts(index, "- # )") && is_a_variable => {
                let lag = rest[4].with(TokenKind::Number(rest[4].number()? - 1.0));
                (
                    fill(
                        "$0(t - $1 $2",
                        &rest[0],
                        &[&rest[..1], &[lag], &[rest[5].with(TokenKind::Symbol(')'))]],
                    ),
                    6,
                )
            }
            index if starts(index, ")") && is_a_parameter => (vec![rest[0].clone()], 4),
            index if starts(index, ")") => (fill("$0(t+1)", &rest[0], &[&rest[..1]]), 4),
            _ => return None,
        })
    })
}

/// `N[0]`, `N(t=0)` and `initial(N)`, as `N(0)`.
fn started(head: &[Token], is_unused: bool) -> Option<Vec<Token>> {
    let forms = ["$ ( 0 )", "$ ( t = 0 )", "$ ( t0|t_0 )", "initial|init ( $ )"];
    let form = forms.into_iter().find(|form| are(head, form) && (is_unused || !form.starts_with("init")))?;
    Some(fill("$0(0)", &head[0], &[&head[if form.starts_with("init") { 2 } else { 0 }..][..1]]))
}

/// `f[x_]` and `C[t]`, as `f(x)` and `C(t)`.
fn function(head: &[Token]) -> Option<Vec<Token>> {
    let arguments = head
        .get(2..head.len() - 1)
        .filter(|list| head[1].is('[') && ends(head, "$ )") && lists_names(list))?;
    let is_an_index = !are(arguments, "t|n") && !arguments[0].name().ends_with('_');
    if is_an_index {
        return None;
    }
    let bare = |token: &Token| match token.name().trim_end_matches('_') {
        "" => token.clone(),
        name => token.renamed(name),
    };
    Some(fill("$0($1)", &head[0], &[&head[..1], &Vec::from_iter(arguments.iter().map(bare))]))
}

/// Where a formula uses `x(t+1)`, makes that a quantity `x_next`.
pub fn name_next_values(statements: Vec<Statement>) -> Vec<Statement> {
    const NEXT: &str = "$ ( t + 1 )";
    let scope = Scope::of(&statements);
    let mut names: HashMap<String, String> = HashMap::new();
    let renamed = |statement: &Statement| {
        with_body(statement, |body| {
            tokens::rewrite(body, |_, rest| {
                let key =
                    rest[0].key().filter(|key| scope.is_map && scope.is_state(key) && starts(rest, NEXT))?;
                let name = names
                    .entry(key.into())
                    .or_insert_with(|| scope.fresh(format!("{}_next", rest[0].name())));
                Some((vec![rest[0].renamed(name)], length(NEXT)))
            })
        })
    };
    let statements: Vec<Statement> = statements.iter().map(renamed).collect();
    let split = |statement: Statement| {
        let name = statement
            .first()
            .and_then(Token::key)
            .filter(|_| StatementKind::of(&statement) == StatementKind::Step)
            .and_then(|key| names.get(key));
        let Some(name) = name else { return vec![statement] };
        let (head, body) = sides(&statement);
        let next = [Token { end: head[0].at, ..head[0].renamed(name) }];
        vec![fill("$0 = $1", &head[0], &[head, &next]), [&next, body].concat()]
    };
    statements.into_iter().flat_map(split).collect()
}
