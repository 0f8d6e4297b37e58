//! `E(t)` and `F(N)`, where the bracket only says what a value depends on.

use std::collections::{HashMap, HashSet};

use crate::language::lexer::Token;
use crate::language::scope::{self, Declared, Scope, Statement, StatementKind, with_body};
use crate::language::tokens::{self, starts};

/// How many definitions are followed, to see whether one depends on a name.
const MOST_FOLLOWED: usize = 100;

/// For each quantity and function, the names in its formula.
struct Uses<'a> {
    names: HashMap<&'a str, HashSet<&'a str>>,
    /// Those of them that are defined in turn.
    defined: HashMap<&'a str, Vec<&'a str>>,
}

impl<'a> Uses<'a> {
    fn of(statements: &'a [Statement], scope: &Scope) -> Self {
        let mut uses = Self { names: HashMap::new(), defined: HashMap::new() };
        let is_defined =
            |name: &&str| matches!(scope.get(name), Some(Declared::Quantity | Declared::Function { .. }));
        for statement in statements.iter().filter(|statement| {
            matches!(StatementKind::of(statement), StatementKind::Quantity | StatementKind::Function)
        }) {
            let arguments = scope::arguments(statement);
            let names = || {
                scope::body(statement).iter().filter_map(Token::key).filter(|name| !arguments.contains(name))
            };
            let key = statement[0].key().unwrap_or_default();
            uses.names.insert(key, names().collect());
            uses.defined.insert(key, names().filter(is_defined).collect());
        }
        uses
    }

    fn reaches(&self, quantity: &'a str, name: &str) -> bool {
        let mut pending = vec![quantity];
        for index in 0..MOST_FOLLOWED {
            let Some(&next) = pending.get(index) else { break };
            if self.names.get(next).is_some_and(|names| names.contains(name)) {
                return true;
            }
            pending.extend(
                self.defined
                    .get(next)
                    .into_iter()
                    .flatten()
                    .take(MOST_FOLLOWED.saturating_sub(pending.len())),
            );
        }
        false
    }
}

/// The names in a bracket that holds nothing else, bar a `(t)` after each, and its length.
fn listed(bracket: &[Token]) -> Option<(Vec<&str>, usize)> {
    bracket.first().filter(|open| open.is('('))?;
    let mut names = Vec::new();
    let mut used = 1;
    loop {
        names.push(bracket.get(used)?.key()?);
        used += if starts(&bracket[used..], "$ ( t )") { 4 } else { 1 };
        match bracket.get(used)? {
            next if next.is(')') => return Some((names, used + 1)),
            next if next.is(',') => used += 1,
            _ => return None,
        }
    }
}

/// Drops the bracket where it holds the time, or names that the quantity before it depends on.
pub fn without_idle_arguments(statements: &[Statement]) -> Vec<Statement> {
    let scope = Scope::of(statements);
    let uses = Uses::of(statements, &scope);
    let rewritten = |statement: &Statement| {
        if !StatementKind::of(statement).has_formula() {
            return statement.clone();
        }
        let arguments = scope::arguments(statement);
        with_body(statement, |body| {
            tokens::rewrite(body, |_, rest| {
                let key = rest[0].key().filter(|key| !arguments.contains(key))?;
                let declared = scope
                    .get(key)
                    .filter(|declared| matches!(declared, Declared::Parameter | Declared::Quantity))?;
                let (names, used) = listed(&rest[1..])?;
                let is_the_time = |name: &str| name == "t" && scope.get("t").is_none();
                let is_used = |name: &str| {
                    declared == Declared::Quantity && !arguments.contains(name) && uses.reaches(key, name)
                };
                // Several names make no product, so there it is enough that they are declared.
                let is_listed =
                    |name: &str| names.len() > 1 && !arguments.contains(name) && scope.get(name).is_some();
                let is_idle = names.iter().all(|name| is_the_time(name) || is_listed(name) || is_used(name));
                is_idle.then(|| (vec![rest[0].clone()], 1 + used))
            })
        })
    };
    statements.iter().map(rewritten).collect()
}
