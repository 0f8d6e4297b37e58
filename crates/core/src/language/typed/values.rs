//! Gives each parameter and start a statement of its own, with a plain number in it.

use std::collections::HashMap;

use super::numbers;
use super::units::{self, Amount};
use crate::language::formula::{self, Role, Surroundings};
use crate::language::lexer::{Cursor, Token, TokenKind};
use crate::language::lower;
use crate::language::notes::Notes;
use crate::language::page::Edit;
use crate::language::scope::{Scope, Statement, StatementKind};
use crate::language::tokens::{self, are, fill, group, inside, outermost, starts};
use crate::model::source::Position;

/// One value, with the keyword that it comes under.
struct Item {
    /// `par` or `init`, or `None` for a quantity.
    keyword: Option<Token>,
    name: Token,
    value: Vec<Token>,
    /// A range and labels.
    rest: Vec<Token>,
}

pub fn rewrite(statements: Vec<Statement>, scope: &Scope, notes: &mut Notes) -> Vec<Statement> {
    let parsed = statements.into_iter().map(|statement| items(&statement, scope, notes).ok_or(statement));
    let parsed: Vec<Result<Vec<Item>, Statement>> = parsed.collect();
    let constant = |item: &Item| {
        Some((item.name.key()?.to_string(), (value_of(&item.value, &|_| None)?, item.keyword.is_some())))
    };
    let is_a_start = |item: &&Item| item.keyword.as_ref().is_some_and(|keyword| keyword.is_word("init"));
    let constants =
        parsed.iter().flatten().flatten().filter(|item| !is_a_start(item)).filter_map(constant).collect();
    let mut rewritten = Vec::new();
    for statement in parsed {
        match statement {
            Ok(items) => rewritten.extend(items.into_iter().map(|item| item.written(&constants, scope))),
            Err(statement) if StatementKind::of(&statement).has_formula() => {
                rewritten.push(units::with_unit_as_label(statement, scope, notes.page))
            }
            Err(statement) => rewritten.push(statement),
        }
    }
    rewritten
}

pub fn value_of(tokens: &[Token], lookup: &dyn Fn(&str) -> Option<f64>) -> Option<f64> {
    value_in(Surroundings::Equation, tokens, lookup)
}

fn value_in(setting: Surroundings, tokens: &[Token], lookup: &dyn Fn(&str) -> Option<f64>) -> Option<f64> {
    let ended = [tokens, &[Token::end_at(Position::START)]].concat();
    let mut cursor = Cursor::new(&ended);
    let formula = formula::parse(&mut cursor, &|name| lookup(name).map(|_| Role::Value), setting).ok()?;
    cursor.expect_end().ok()?;
    lower::number(&formula, lookup).ok().filter(|value| value.is_finite())
}

/// The values that a statement gives, or `None` if it is no such statement.
fn items(statement: &[Token], scope: &Scope, notes: &mut Notes) -> Option<Vec<Item>> {
    let like = statement.first()?;
    let shape = StatementKind::of(statement);
    let (keyword, list) = match shape {
        StatementKind::Starts if starts(statement, "$ (") => (fill("init", like, &[]).pop(), statement),
        StatementKind::Parameters | StatementKind::Starts => (Some(like.clone()), &statement[1..]),
        StatementKind::Quantity => (None, statement),
        _ => return None,
    };
    let head =
        |rest: &[Token]| ["$ =", "$ ( 0 ) ="].into_iter().find(|head| starts(rest, head)).map(tokens::length);
    let mut firsts: Vec<usize> =
        outermost(list).map(|entry| entry.0).filter(|&index| head(&list[index..]).is_some()).collect();
    if firsts.first() != Some(&0) || shape == StatementKind::Quantity && firsts.len() > 1 {
        return None;
    }
    firsts.push(list.len());
    let item = |ends: &[usize]| {
        let mut tokens = &list[ends[0]..ends[1]];
        while ends[1] < list.len() && tokens.last().is_some_and(|last| last.is(',') || last.is_word("and")) {
            tokens = &tokens[..tokens.len() - 1];
        }
        Item::new(
            keyword.clone(),
            &tokens[0..1.min(tokens.len())],
            tokens.get(head(tokens)?..)?,
            scope,
            notes,
        )
    };
    firsts.windows(2).map(item).collect()
}

/// Whether a bracket that follows `value` holds its range: numbers with a comma between them.
fn is_a_range(value: &[Token], bracket: &[Token]) -> bool {
    let is_square =
        bracket[0].is('[') || are(bracket, "( # , # )") && bracket[3].is_spaced && bracket[0].is_spaced;
    let is_a_call =
        value.last().is_none_or(|last| last.key().is_some() && !bracket[0].is_spaced) || are(value, "$");
    let holds_numbers =
        bracket.iter().filter(|token| token.key().is_some()).all(|name| name.is_word("log|pi|e|exp|sqrt"));
    is_square && !is_a_call && holds_numbers && bracket.iter().any(|token| token.is(','))
}

impl Item {
    fn new(
        keyword: Option<Token>,
        name: &[Token],
        tokens: &[Token],
        scope: &Scope,
        notes: &mut Notes,
    ) -> Option<Self> {
        let is_written =
            keyword.as_ref().is_some_and(|keyword| keyword.is_written() || keyword.is_word("init"));
        let mut value = Vec::new();
        let mut rest = Vec::new();
        let mut left = tokens;
        while let Some(first) = left.first() {
            let piece = group(left).unwrap_or(&left[..1]);
            left = &left[piece.len()..];
            if first.is_label() {
                rest.push(first.clone());
            } else if keyword.is_some() && are(piece, "( # )") && first.is_spaced && tokens::ends(&value, "#")
            {
                let message = format!(
                    "{} is read as a note on the value, not as a factor, and left out.",
                    notes.page.quote(piece)
                );
                notes.warn(first.at.note(message).fix("Remove it", [Edit::replace(first, &piece[2], "")]));
            } else if is_a_range(&value, piece) {
                value.pop_if(|last| last.is_word("in") || last.is('∈'));
                let count = 2 + usize::from(piece.iter().any(|token| token.is_word("log")));
                let ends = numbers::join_arguments(inside(piece), count, notes);
                rest.splice(0..0, fill("[$0]", first, &[ends.as_deref().unwrap_or(inside(piece))]));
            } else {
                value.extend_from_slice(piece);
            }
        }
        let has_a_range = rest.first().is_some_and(Token::opens);
        // Only a parameter has a range.
        let keyword = keyword.or_else(|| fill("par", name.first()?, &[]).pop().filter(|_| has_a_range));
        let mut item = Self { keyword, name: name.first()?.clone(), value, rest };
        if let Some(Amount { number, unit }) = units::measure(&item.value, is_written, scope, notes) {
            item.value = number;
            item.add_unit(unit);
        }
        let may_be_a_start = scope.is_state(item.name.key()?);
        (item.keyword.is_some() || may_be_a_start || value_of(&item.value, &|_| None).is_some())
            .then_some(item)
    }

    fn add_unit(&mut self, unit: String) {
        let labels = self.rest.iter().filter(|token| token.is_label()).count();
        let missing = if unit.is_empty() { &[][..] } else { &[String::new(), unit][labels.min(2)..] };
        self.rest.extend(missing.iter().map(|text| self.name.with(TokenKind::Quoted(text.clone()))));
    }

    /// `constants` holds each other value, and whether it is a parameter's.
    fn written(mut self, constants: &HashMap<String, (f64, bool)>, scope: &Scope) -> Statement {
        let name = self.name.key().unwrap_or_default();
        let is_put_in =
            self.keyword.as_ref().is_none_or(|keyword| keyword.is_word("par") && !keyword.is_written());
        let is_constant = value_of(&self.value, &|_| None).is_some();
        let declared = |name: &str| constants.get(name).map(|constant| constant.0);
        let is_its_start = scope.is_state(name) && !scope.started.contains(name);
        if is_put_in && is_its_start && value_of(&self.value, &declared).is_some() {
            self.keyword = fill("init", &self.name, &[]).pop();
        } else if is_put_in && !is_constant && !self.rest.first().is_some_and(Token::opens) {
            self.keyword = None;
        }
        let is_a_start = self.keyword.as_ref().is_some_and(|keyword| keyword.is_word("init"));
        let lookup = |name: &str| declared(name).filter(|_| is_a_start);
        // What a list can hold is left as it is, for the warnings to see.
        let needs_working_out =
            self.keyword.is_some() && value_in(Surroundings::List, &self.value, &|_| None).is_none();
        let is_a_parameter =
            |token: &Token| token.key().and_then(|key| constants.get(key)).is_some_and(|constant| constant.1);
        let follows = is_a_start && self.value.iter().any(is_a_parameter);
        if needs_working_out
            && !follows
            && let Some(value) = value_of(&self.value, &lookup)
        {
            let end = self.value[self.value.len() - 1].end;
            self.value = vec![Token { end, ..self.value[0].with(TokenKind::Number(value)) }];
        }
        fill(
            "$0 $1 = $2 $3",
            &self.name,
            &[self.keyword.as_slice(), std::slice::from_ref(&self.name), &self.value, &self.rest],
        )
    }
}
