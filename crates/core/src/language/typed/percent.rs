//! Other languages' comments, and the other things that `%` and `//` can be.
//!
//! What is not a comment is left as one symbol: [`PER_CENT`], [`REMAINDER`], [`TIGHT_REMAINDER`] or [`QUOTIENT`].

use std::collections::HashSet;

use super::units::is_a_unit;
use crate::language::lexer::{Token, TokenKind};
use crate::language::notes::Notes;
use crate::language::page::Edit;
use crate::language::tokens::{ends, starts};

pub const PER_CENT: char = '٪';
pub const REMAINDER: char = '%';
/// R's `%%`, which binds more tightly than a product.
pub const TIGHT_REMAINDER: char = '⁒';
pub const QUOTIENT: char = '⫽';

/// How far ahead to look, to tell a formula from a remark.
const LOOKAHEAD: usize = 60;

pub fn without_comments(lines: Vec<Vec<Token>>, notes: &mut Notes) -> Vec<Vec<Token>> {
    let lines = without_blocks(lines);
    let code = lines.iter().flat_map(|line| line.iter().take(first_mark(line)));
    let names: HashSet<&str> = code.filter_map(Token::key).chain(["t", "pi"]).collect();
    lines.iter().map(|line| code_of(line, &names, notes)).collect()
}

fn pair(rest: &[Token], pattern: &str) -> bool {
    starts(rest, pattern) && !rest[1].is_spaced
}

fn first_mark(line: &[Token]) -> usize {
    (0..line.len()).find(|&index| line[index].is('%') || pair(&line[index..], "/ /")).unwrap_or(line.len())
}

/// C's `/* … */`, Mathematica's `(* … *)` and MATLAB's `%{ … %}`, which may span lines.
fn without_blocks(lines: Vec<Vec<Token>>) -> Vec<Vec<Token>> {
    let mut closing: Option<&str> = None;
    let code = |line: Vec<Token>| {
        let mut kept = Vec::new();
        let mut rest = line.as_slice();
        while let Some(first) = rest.first() {
            let is_alone = line.len() == 2;
            let opened = [("/ *", "* /"), ("/ ^", "* /"), ("( *", "* )"), ("% {", "% }")]
                .into_iter()
                .find(|(opening, _)| pair(rest, opening) && (is_alone || !first.is('%')));
            let is_a_mark = match closing {
                Some(mark) => closing.take_if(|_| pair(rest, mark)).is_some(),
                None => {
                    closing = opened.map(|marks| marks.1);
                    closing.is_some()
                }
            };
            if !is_a_mark && closing.is_none() {
                kept.push(first.clone());
            }
            rest = &rest[if is_a_mark { 2 } else { 1 }..];
        }
        kept
    };
    let stripped: Vec<Vec<Token>> = lines.iter().cloned().map(code).collect();
    // One that is never closed was no comment.
    if closing.is_some() { lines } else { stripped }
}

fn code_of(line: &[Token], names: &HashSet<&str>, notes: &mut Notes) -> Vec<Token> {
    let mut kept: Vec<Token> = Vec::new();
    let mut rest = line;
    let mut depth = 0;
    while let Some(first) = rest.first() {
        let (symbol, width) = match first.kind {
            TokenKind::Symbol('%') if pair(rest, "% %") => (TIGHT_REMAINDER, 2),
            TokenKind::Symbol('%') => (REMAINDER, 1),
            TokenKind::Symbol('/') if pair(rest, "/ /") => (QUOTIENT, 2),
            _ => {
                depth += i32::from(first.opens()) - i32::from(first.closes());
                kept.push(first.clone());
                rest = &rest[1..];
                continue;
            }
        };
        let (mark, after) = rest.split_at(width);
        let ahead = &after[..after.len().min(LOOKAHEAD)];
        let doubt = Ambiguity { before: &kept, mark, after: ahead, is_bracketed: depth > 0 };
        let (symbol, code) = match doubt.settle(symbol, names, notes) {
            Reading::Operator(symbol) => (symbol, after),
            Reading::LastWord(symbol) => (symbol, &[][..]),
            Reading::Comment => break,
        };
        kept.push(first.with(TokenKind::Symbol(symbol)));
        rest = code;
    }
    kept
}

enum Reading {
    Operator(char),
    /// An operator, with a comment after it.
    LastWord(char),
    Comment,
}

/// A `%` or a `//`, and what surrounds it.
struct Ambiguity<'a> {
    before: &'a [Token],
    mark: &'a [Token],
    after: &'a [Token],
    is_bracketed: bool,
}

impl Ambiguity<'_> {
    fn settle(&self, operator: char, names: &HashSet<&str>, notes: &mut Notes) -> Reading {
        let Some(left) = self.before.last().filter(|left| left.ends_operand()) else {
            return Reading::Comment;
        };
        let right = self.after.first();
        let is_a_formula = self.is_followed_by_a_formula(names);
        let sign = notes.page.quote(self.mark);
        let at = self.mark[0].at;
        let as_a_comment = || [Edit::replace(&self.mark[0], &self.mark[self.mark.len() - 1], " #")];
        if let Some(value) = left.number().filter(|_| operator == REMAINDER) {
            let is_attached = !self.mark[0].is_spaced;
            let ends_here = right.is_none_or(|right| right.is_label() || right.is_any(",;*/+)]}["));
            let has_a_unit =
                right.is_some_and(|right| right.is_word("per|a|p")) && self.after.iter().any(is_a_unit);
            let goes_on = has_a_unit
                || starts(self.after, "-")
                || starts(self.after, "of")
                || is_a_formula && !starts(self.after, "#");
            if ends_here || is_attached && goes_on {
                return Reading::Operator(PER_CENT);
            }
            if is_attached && !is_a_formula {
                let message =
                    format!("{value}% is read as {value}/100, and the words after it as a comment.");
                notes.warn(at.note(message).fix("Make the % start the comment", as_a_comment()));
                return Reading::LastWord(PER_CENT);
            }
            if has_a_unit && value >= 1.0 && ends(self.before, "= #") {
                let message = format!("This % is read as the start of a comment, so the value is {value}.");
                let edit = Edit::replace(left, &self.mark[0], format!("{value}%"));
                notes.warn(at.note(message).fix(format!("Write {value}%"), [edit]));
            }
        }
        if !is_a_formula {
            return Reading::Comment;
        }
        if self.is_bracketed || left.is_word("t|time") || operator == TIGHT_REMAINDER {
            return Reading::Operator(operator);
        }
        let (meaning, call) = if operator == QUOTIENT {
            ("a whole quotient", "floor(a/b)")
        } else {
            ("a remainder", "mod(a, b)")
        };
        if left.key().is_some() && right.is_some_and(|right| right.number().is_some()) {
            let message = format!("This {sign} is read as {meaning}, {call}, not as the start of a comment.");
            notes.warn(at.note(message).fix("Make it a comment", as_a_comment()));
            return Reading::Operator(operator);
        }
        // After a plain value, or with one word, it is a remark such as "% growth".
        let is_a_word = matches!(self.after, [only] if only.name().len() > 2);
        if !is_a_word && !ends(self.before, "= #") && !starts(self.after, "( #") {
            let message =
                format!("This {sign} is read as the start of a comment. For {meaning}, write {call}.");
            notes.warn(at.note(message).fix("Start it with #", as_a_comment()));
        }
        Reading::Comment
    }

    fn is_followed_by_a_formula(&self, names: &HashSet<&str>) -> bool {
        let end = self.after.iter().position(|token| token.is_any("%;,:)<>≤≥≡")).unwrap_or(self.after.len());
        let operand = &self.after[..end];
        let is_known = |token: &Token| token.key().map_or(!token.is_any("=.'"), |key| names.contains(key));
        let is_prose =
            operand.windows(2).any(|pair| pair[0].is_atom() && pair[1].is_atom() && pair[1].is_spaced);
        operand.first().is_some_and(Token::starts_operand) && operand.iter().all(is_known) && !is_prose
    }
}
