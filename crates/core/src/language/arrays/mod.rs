//! Writes arrays out in full, tokens to tokens. Each class becomes a name of its own, such as `n[3]`.
//!
//! Square brackets also group, so they are an index only after a name that some line declares with one.

mod classes;
mod lists;
mod slips;

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use super::formula::{self, Role, Surroundings};
use super::lexer::{Cursor, RANGE, Token, TokenKind};
use super::scope::{Scope, Statement, sides};
use super::tokens::starts;
use super::{MOST_NESTING, MOST_STATES, ModelError, lower};
use crate::model::source::Position;

/// In the whole model, written out.
const MOST_TOKENS: usize = 600_000;
const LONGEST_RANGE: i64 = 4 * MOST_STATES as i64;

type Fallible<T> = Result<T, ModelError>;

pub(super) struct Expanded {
    pub statements: Vec<Statement>,
    /// The parameters on which the arrays' sizes depend.
    pub sizes: HashSet<String>,
}

/// A class that a formula reads.
struct Reading {
    array: String,
    index: i64,
    at: Position,
    /// Such as ", where a = 15".
    context: String,
}

struct Expander {
    arrays: HashSet<String>,
    /// Each name that is given a plain number.
    numbers: HashMap<String, f64>,
    sizes: RefCell<HashSet<String>>,
    /// The innermost last.
    counters: Vec<(String, i64)>,
    readings: Vec<Reading>,
    tokens: usize,
}

/// Whether the text surely means arrays, so that a fault in it is not to be read as another notation.
pub(super) fn are_meant(statements: &[Statement]) -> bool {
    let has_a_range = |statement: &Statement| statement.iter().any(|token| token.is(RANGE));
    let is_indexed =
        |statement: &Statement| statement.iter().any(|token| token.is('[') || token.is_word("for"));
    let is_repeated = |statement: &Statement| {
        starts(statement, "$")
            && statement.get(1).is_some_and(|next| next.is('['))
            && statement.iter().any(|token| token.is_word("for"))
    };
    statements
        .iter()
        .any(|statement| has_a_range(statement) && is_indexed(statement) || is_repeated(statement))
}

pub(super) fn expand(statements: &[Statement]) -> Result<Expanded, Vec<ModelError>> {
    let arrays = HashSet::from_iter(
        statements.iter().flat_map(|statement| classes::declared(statement)).map(|name| name.0),
    );
    let are_meant = are_meant(statements);
    if arrays.is_empty() && !are_meant {
        return Ok(Expanded { statements: statements.to_vec(), sizes: HashSet::new() });
    }
    let mut expander = Expander {
        arrays,
        numbers: statements.iter().flat_map(|statement| numbers(statement)).collect(),
        sizes: RefCell::default(),
        counters: Vec::new(),
        readings: Vec::new(),
        tokens: 0,
    };
    let mut written = Vec::new();
    let mut faults = Vec::new();
    let scope = Scope::of(statements);
    for statement in statements {
        if let Some(slip) = slips::first(statement, &expander.arrays, &scope).filter(|_| are_meant) {
            faults.push(slip);
            continue;
        }
        expander.counters.clear();
        faults.extend(expander.statement(statement, &mut written).err());
        if expander.tokens > MOST_TOKENS {
            break;
        }
    }
    if faults.is_empty() {
        faults = classes::faults(&written, &expander.readings);
    }
    if faults.is_empty() {
        Ok(Expanded { statements: written, sizes: expander.sizes.take() })
    } else {
        Err(faults)
    }
}

/// `par A = 15`, or `A = 15`.
fn numbers(statement: &[Token]) -> impl Iterator<Item = (String, f64)> {
    let is_a_list = starts(statement, "par|param $");
    (0..if is_a_list { statement.len() } else { 1 }).filter_map(move |start| {
        let rest = Some(&statement[start..]).filter(|rest| starts(rest, "$ = #"))?;
        let is_whole = rest.get(3).is_none_or(|next| next.is_label() || is_a_list && !next.is_any("+-*/^"));
        rest[0].key().map(String::from).zip(rest[2].number()).filter(|_| is_whole)
    })
}

/// Those outside any bracket, with their places. An opening bracket is among them.
fn outside(tokens: &[Token]) -> impl Iterator<Item = (usize, &Token)> {
    let mut depth = 0;
    tokens.iter().enumerate().filter(move |(_, token)| {
        let was_outside = depth == 0;
        depth += i32::from(token.opens()) - i32::from(token.closes());
        was_outside
    })
}

/// What lies within the bracket that `tokens` start with.
fn within(tokens: &[Token]) -> Fallible<&[Token]> {
    let end = outside(tokens).nth(1).map_or(tokens.len(), |next| next.0);
    let depth: i32 =
        tokens[..end].iter().map(|token| i32::from(token.opens()) - i32::from(token.closes())).sum();
    if depth == 0 {
        Ok(&tokens[1..end - 1])
    } else {
        Err(tokens[0].at.error("This bracket is never closed."))
    }
}

/// Where `for a in` starts.
fn loop_in(tokens: &[Token]) -> Option<usize> {
    outside(tokens).map(|entry| entry.0).find(|&index| starts(&tokens[index..], "for $ in"))
}

/// Braces group, and never make a call of the name before them.
fn braced(like: &Token, inside: impl IntoIterator<Item = Token>) -> impl Iterator<Item = Token> {
    let [open, close] = ['{', '}'].map(|brace| like.with(TokenKind::Symbol(brace)));
    [open].into_iter().chain(inside).chain([close])
}

/// In a list, a space ends a value. A lone one that is repeated may be a product, as in `par k[a] = 0.1 a`.
fn with_value_braced(statement: &[Token]) -> Statement {
    let (head, body) = sides(statement);
    let is_lone = body.len() > 2
        && outside(&body[1..])
            .all(|(_, token)| !(token.is_any("=,") || token.is_label() || token.is('[') && token.is_spaced));
    match starts(statement, "par|param|init $") && is_lone {
        true => head.iter().chain(&body[..1]).cloned().chain(braced(&body[1], body[1..].to_vec())).collect(),
        false => statement.to_vec(),
    }
}

fn class(name: &Token, index: i64) -> Token {
    let [written, key] = [name.name(), name.key().unwrap_or_default()].map(|stem| format!("{stem}[{index}]"));
    name.with(TokenKind::Name { written, key })
}

impl Expander {
    fn counter(&self, name: &str) -> Option<i64> {
        self.counters.iter().rev().find(|counter| counter.0 == name).map(|counter| counter.1)
    }

    /// Of a formula in counters and plain numbers. It also gives the names of those numbers.
    fn value(&self, tokens: &[Token], like: &Token) -> Fallible<(f64, Vec<String>)> {
        let ended = [tokens, &[Token::end_at(tokens.last().unwrap_or(like).end)]].concat();
        let lookup =
            |name: &str| self.counter(name).map(|value| value as f64).or(self.numbers.get(name).copied());
        let mut cursor = Cursor::new(&ended);
        let terms =
            formula::parse(&mut cursor, &|name| lookup(name).map(|_| Role::Value), Surroundings::Equation)?;
        cursor.expect_end()?;
        let named = tokens
            .iter()
            .filter_map(Token::key)
            .filter(|name| self.counter(name).is_none() && lookup(name).is_some());
        Ok((lower::number(&terms, &lookup)?, named.map(String::from).collect()))
    }

    fn whole(&self, tokens: &[Token], like: &Token) -> Fallible<i64> {
        let (value, named) = self.value(tokens, like).map_err(|fault| match &fault.undeclared {
            Some(name) => ModelError {
                message: format!("{name} cannot be in an index or a range, which may use only whole numbers, parameters, and the counter of a “for {name} in 1..9”."),
                undeclared: None,
                ..fault
            },
            None => fault,
        })?;
        self.sizes.borrow_mut().extend(named);
        match value.fract() == 0.0 && (0.0..1e9).contains(&value.abs()) {
            true => Ok(value as i64),
            false => Err(tokens[0]
                .at
                .error(format!("This is {value}{}, and must be a whole number.", self.context()))),
        }
    }

    fn context(&self) -> String {
        let counters = Vec::from_iter(self.counters.iter().map(|(name, value)| format!("{name} = {value}")));
        if counters.is_empty() { String::new() } else { format!(", where {}", counters.join(" and ")) }
    }

    /// `2..A`. It may be empty, as `2..1` is.
    fn range(&self, tokens: &[Token], like: &Token) -> Fallible<std::ops::RangeInclusive<i64>> {
        let at = tokens.first().unwrap_or(like).at;
        let points = outside(tokens).find(|entry| entry.1.is(RANGE));
        let (points, sign) = points.ok_or_else(|| at.error("Write a range as 1..9."))?;
        let from = self.whole(&tokens[..points], like)?;
        let to = self.whole(&tokens[points + 1..], sign)?;
        match to - from + 1 {
            ..0 => {
                Err(at.error(format!("This range runs from {from} down to {to}. Put the lower end first.")))
            }
            0..=LONGEST_RANGE => Ok(from..=to),
            count => Err(at
                .error(format!("This range has {count} classes. A model may have {MOST_STATES} variables."))),
        }
    }

    /// Does `each` for every value of the counter in `for a in 1..9`.
    fn repeat(&mut self, clause: &[Token], mut each: impl FnMut(&mut Self) -> Fallible<()>) -> Fallible<()> {
        if let Some(second) = loop_in(&clause[3..]) {
            return Err(clause[3 + second].at.error("A line has one “for”, since an array has one index."));
        }
        for value in self.range(&clause[3..], &clause[2])? {
            self.counters.push((clause[1].key().unwrap_or_default().into(), value));
            each(self)?;
            self.counters.pop();
        }
        Ok(())
    }

    fn statement(&mut self, statement: &[Token], written: &mut Vec<Statement>) -> Fallible<()> {
        let Some(start) = loop_in(statement) else {
            for listed in lists::spread(self, statement)? {
                written.push(self.tokens(&listed, 0)?);
            }
            return Ok(());
        };
        // A slider's range and a label may come after the counter's range.
        let described = outside(&statement[start..]).find(|entry| entry.1.is('[') || entry.1.is_label());
        let end = described.map_or(statement.len(), |entry| start + entry.0);
        let body = [&with_value_braced(&statement[..start]), &statement[end..]].concat();
        self.repeat(&statement[start..end], |expander| expander.tokens(&body, 0).map(|one| written.push(one)))
    }

    fn tokens(&mut self, mut rest: &[Token], depth: usize) -> Fallible<Vec<Token>> {
        let mut written = Vec::new();
        while let Some(token) = rest.first() {
            self.tokens += 1;
            if self.tokens > MOST_TOKENS || depth > MOST_NESTING {
                return Err(token.at.error("Written out in full, the arrays make too large a model."));
            }
            let key = token.key().unwrap_or_default();
            let is_a_rate = key.strip_prefix('d').is_some_and(|name| self.arrays.contains(name))
                && classes::is_a_rate(rest);
            let used = if (self.arrays.contains(key) || is_a_rate)
                && rest.get(1).is_some_and(|next| next.is('['))
            {
                let inside = within(&rest[1..])?;
                if let Some((_, odd)) = outside(inside).find(|entry| entry.1.is(RANGE) || entry.1.is(',')) {
                    return Err(odd.at.error(format!("Here {key} takes one index. For several classes, add “for a in 1..9”, or use sum({key}[a] for a in 1..9).")));
                }
                let index = self.whole(inside, &rest[1])?;
                let reading = Reading { array: key.into(), index, at: token.at, context: self.context() };
                self.readings.extend((!is_a_rate).then_some(reading));
                written.push(Token { end: rest[inside.len() + 2].end, ..class(token, index) });
                inside.len() + 3
            } else if let Some(value) = self.counter(key) {
                written.extend(braced(token, [token.with(TokenKind::Number(value as f64))]));
                1
            } else if let Some((inside, shortened)) = self.call(rest, depth)? {
                written.extend(braced(token, shortened));
                inside + 3
            } else {
                written.push(token.clone());
                1
            };
            rest = &rest[used..];
        }
        Ok(written)
    }

    /// A sum over a range, or an `if` that the counters decide: how many tokens are in its bracket, and what it comes to.
    fn call(&mut self, tokens: &[Token], depth: usize) -> Fallible<Option<(usize, Vec<Token>)>> {
        if !starts(tokens, "sum|if (") {
            return Ok(None);
        }
        let inside = within(&tokens[1..])?;
        let like = &tokens[0];
        if let Some(start) = loop_in(inside).filter(|_| like.is_word("sum")) {
            let mut terms = Vec::new();
            self.repeat(&inside[start..], |expander| {
                terms.extend((!terms.is_empty()).then(|| like.with(TokenKind::Symbol('+'))));
                terms.extend(braced(like, expander.tokens(&inside[..start], depth + 1)?));
                Ok(())
            })?;
            terms.extend(terms.is_empty().then(|| like.with(TokenKind::Number(0.0))));
            return Ok(Some((inside.len(), terms)));
        }
        let commas = Vec::from_iter(outside(inside).filter(|entry| entry.1.is(',')).map(|entry| entry.0));
        let (&[first, second], true) = (&commas[..], like.is_word("if") && !self.counters.is_empty()) else {
            return Ok(None);
        };
        let Ok((truth, named)) = self.value(&inside[..first], like) else { return Ok(None) };
        // A parameter that sizes nothing may still be moved.
        if !named.iter().all(|name| self.sizes.borrow().contains(name)) || truth.is_nan() {
            return Ok(None);
        }
        let branch = if truth == 0.0 { &inside[second + 1..] } else { &inside[first + 1..second] };
        Ok(Some((inside.len(), self.tokens(branch, depth + 1)?)))
    }
}
