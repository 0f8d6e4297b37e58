//! What each statement is and which names it declares, as far as its first tokens show.

use std::collections::{HashMap, HashSet};

use super::builtin;
use super::lexer::{Token, TokenKind};
use super::tokens::{self, ends, starts};
use crate::model::names::canonical;

/// Without the [`TokenKind::End`] that the parser needs.
pub(super) type Statement = Vec<Token>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum StatementKind {
    /// `par …`.
    Parameters,
    /// `data …` or `noise …`.
    Data,
    /// `init …` or `x(0) = …`.
    Starts,
    /// `when …` or `hold …`.
    Rule,
    Rate,
    Step,
    Function,
    Quantity,
    Other,
}

impl StatementKind {
    pub fn of(statement: &[Token]) -> Self {
        let (head, body) = sides(statement);
        let is_a_list = statement.get(1).is_some_and(|second| !matches!(second.kind, TokenKind::Symbol(_)));
        let is_round = head.get(1).is_some_and(|second| second.is('('));
        let is = |pattern: &str| !body.is_empty() && tokens::are(head, pattern);
        match statement.first().and_then(Token::key) {
            Some("par" | "param") if is_a_list => Self::Parameters,
            Some("data" | "noise") if starts(statement, "$ $") => Self::Data,
            Some("init") if is_a_list => Self::Starts,
            Some("when" | "hold") if starts(statement, "$ $") => Self::Rule,
            Some("when") if statement.iter().any(|token| token.is(':')) => Self::Rule,
            Some(first) if is("$ '") || first.starts_with('d') && is("$ / dt|dtau") => Self::Rate,
            _ if is_round && is("$ ( t + 1 )") => Self::Step,
            _ if is_round && is("$ ( 0 )") => Self::Starts,
            _ if is("$") => Self::Quantity,
            Some(_)
                if is_round
                    && !body.is_empty()
                    && ends(head, "$ )")
                    && lists_names(&head[2..head.len() - 1]) =>
            {
                Self::Function
            }
            _ => Self::Other,
        }
    }

    pub fn has_formula(self) -> bool {
        matches!(self, Self::Rule | Self::Rate | Self::Step | Self::Function | Self::Quantity)
    }
}

pub(super) fn lists_names(tokens: &[Token]) -> bool {
    tokens.chunks(2).all(|pair| starts(pair, "$ ,") || tokens::are(pair, "$"))
}

/// What comes before the first `=`, and the rest from the `=` on. The rest is empty if there is none.
pub(super) fn sides(statement: &[Token]) -> (&[Token], &[Token]) {
    statement.split_at(tokens::find(statement, |token| token.is('=')).unwrap_or(statement.len()))
}

/// Where the part that holds formulas starts: past the `=`, or past `when` or `hold`.
pub(super) fn body_start(statement: &[Token]) -> usize {
    if StatementKind::of(statement) == StatementKind::Rule {
        1
    } else {
        (sides(statement).0.len() + 1).min(statement.len())
    }
}

pub(super) fn body(statement: &[Token]) -> &[Token] {
    &statement[body_start(statement)..]
}

/// The statement with its [`body`] changed.
pub(super) fn with_body(statement: &[Token], change: impl FnOnce(&[Token]) -> Vec<Token>) -> Statement {
    let (head, body) = statement.split_at(body_start(statement));
    head.iter().cloned().chain(change(body)).collect()
}

/// The names of a function's arguments.
pub(super) fn arguments(statement: &[Token]) -> HashSet<&str> {
    let head =
        if StatementKind::of(statement) == StatementKind::Function { &sides(statement).0[1..] } else { &[] };
    head.iter().filter_map(Token::key).collect()
}

/// The names that a statement declares, or gives a start.
pub(super) fn subjects(statement: &[Token]) -> Vec<&str> {
    let first = statement.first().and_then(Token::key);
    match StatementKind::of(statement) {
        StatementKind::Parameters | StatementKind::Starts if !starts(statement, "$ (") => {
            statement.windows(2).filter(|pair| pair[1].is('=')).filter_map(|pair| pair[0].key()).collect()
        }
        StatementKind::Data => {
            tokens::outermost(statement).skip(1).filter_map(|entry| entry.1.key()).collect()
        }
        StatementKind::Rate if statement[1].is('/') => {
            Vec::from_iter(first.and_then(|key| key.strip_prefix('d')))
        }
        StatementKind::Rule | StatementKind::Other => Vec::new(),
        _ => Vec::from_iter(first),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Declared {
    State,
    Parameter,
    Quantity,
    Function { arity: usize },
}

#[derive(Default)]
pub(super) struct Scope {
    declared: HashMap<String, Declared>,
    /// Of any function.
    arguments: HashSet<String>,
    /// Each function's own, in their bracket.
    brackets: HashMap<String, Vec<Token>>,
    pub started: HashSet<String>,
    pub is_map: bool,
    /// Whether the text says when a run starts and ends.
    pub has_time: bool,
}

impl Scope {
    pub fn of(statements: &[Statement]) -> Self {
        let mut scope = Self::default();
        for statement in statements {
            scope.has_time |= starts(statement, "time (");
            let shape = StatementKind::of(statement);
            let arguments = arguments(statement);
            let names = subjects(statement).into_iter().map(String::from);
            let declared = match shape {
                StatementKind::Rate | StatementKind::Step => Declared::State,
                StatementKind::Parameters | StatementKind::Data => Declared::Parameter,
                StatementKind::Function => Declared::Function { arity: arguments.len() },
                StatementKind::Quantity => Declared::Quantity,
                _ => {
                    scope.started.extend(names);
                    continue;
                }
            };
            for name in names {
                // An equation outranks a value, which may be its start.
                if scope.get(&name) != Some(Declared::State) {
                    scope.declared.insert(name, declared);
                }
            }
            if let Some(key) = statement[0].key().filter(|_| shape == StatementKind::Function) {
                scope.brackets.insert(key.into(), sides(statement).0[1..].to_vec());
            }
            scope.arguments.extend(arguments.into_iter().map(String::from));
            scope.is_map |= shape == StatementKind::Step;
        }
        scope
    }

    pub fn get(&self, key: &str) -> Option<Declared> {
        self.declared.get(key).copied()
    }

    pub fn of_token(&self, token: &Token) -> Option<Declared> {
        self.get(token.key()?)
    }

    pub fn is_state(&self, key: &str) -> bool {
        self.get(key) == Some(Declared::State)
    }

    pub fn has_equation(&self) -> bool {
        self.declared.values().any(|&declared| declared == Declared::State)
    }

    /// Whether the text gives the name a meaning anywhere.
    pub fn is_taken(&self, key: &str) -> bool {
        self.declared.contains_key(key) || self.arguments.contains(key)
    }

    pub fn is_an_argument(&self, key: &str) -> bool {
        self.arguments.contains(key)
    }

    /// Whether the text or the language gives it one.
    pub fn knows(&self, key: &str) -> bool {
        self.is_taken(key) || matches!(key, "t" | "pi") || builtin::find(key).is_some()
    }

    /// Whether the token is a declared name that takes no arguments.
    pub fn is_value(&self, token: &Token) -> bool {
        matches!(self.of_token(token), Some(Declared::State | Declared::Parameter | Declared::Quantity))
    }

    /// How many arguments the token takes, if it names a function.
    pub fn arity(&self, token: &Token) -> Option<usize> {
        match self.of_token(token) {
            Some(Declared::Function { arity }) => Some(arity),
            _ => builtin::find(token.key().filter(|key| !self.is_taken(key))?).map(|builtin| builtin.arity),
        }
    }

    /// The `(t)` of a function declared as `E(t)`, if each argument also has a meaning outside it.
    pub fn usual_arguments(&self, key: &str) -> Option<&[Token]> {
        const LONGEST: usize = 21;
        let has_a_meaning =
            |token: &Token| token.key().is_none() || token.is_word("t") || self.is_value(token);
        self.brackets
            .get(key)
            .filter(|bracket| bracket.len() <= LONGEST && bracket.iter().all(has_a_meaning))
            .map(Vec::as_slice)
    }

    /// `wanted`, with as many underscores as make it new.
    pub fn fresh(&self, mut wanted: String) -> String {
        while self.is_taken(&canonical(&wanted)) {
            wanted.push('_');
        }
        wanted
    }
}
