//! The words after a number, which become its unit's label. Nothing is converted.

use super::values::value_of;
use crate::language::lexer::{Token, TokenKind};
use crate::language::notes::Notes;
use crate::language::page::{Edit, TypedText};
use crate::language::print;
use crate::language::scope::{Scope, Statement};
use crate::language::tokens::{self, are, ends, fill, group, inside, outermost, starts};
use crate::model::names::plain;

const UNITS: &str = "per|year|years|yr|yrs|annum|month|months|week|weeks|day|days|hour|hours|hr|sec|season|\
    generation|tonne|tonnes|ton|tons|kt|Mt|mt|kg|lb|lbs|km|cm|mm|ha|fish|individuals|ind|animals|cells|people|\
    boat|boats|vessel|vessels|trips|hooks|units|unit|dollar|dollars|euro|euros|USD|EUR|GBP|NOK|dimensionless";
const SIGNS: &str = "$€£¥°";
/// Words that scale the number before them.
const MULTIPLES: [(&str, f64); 7] = [
    ("thousand", 1e3),
    ("million", 1e6),
    ("billion", 1e9),
    ("percent", 1e-2),
    ("per cent", 1e-2),
    ("per thousand|mille", 1e-3),
    ("per 1000", 1e-3),
];

pub fn is_a_unit(token: &Token) -> bool {
    token.is_word(UNITS) || token.is_any(SIGNS)
}

/// `y⁻¹`, `d^-1` or `t/y`.
fn is_per_a_letter(words: &[Token]) -> bool {
    let per = &words[usize::from(starts(words, "t"))..];
    let is_inverse = |power: &[Token]| {
        are(power, "- 1") || are(power, "{ - 1 }") || are(power, "#") && power[0].number() == Some(-1.0)
    };
    starts(per, "y|d|a|h|s ^") && is_inverse(&per[2..]) || are(words, "t / y|d|a")
}

fn multiple(words: &[Token]) -> Option<(&'static str, f64)> {
    MULTIPLES.into_iter().find(|(pattern, _)| starts(words, pattern))
}

/// Whether the words are surely a unit, and no formula whose names have yet to be declared.
fn is_known(words: &[Token], scope: &Scope) -> bool {
    let is_a_sum = words.windows(2).any(|pair| pair[0].is_any("+-*") && pair[1].key().is_some());
    let names_a_unit = words.iter().any(is_a_unit) || multiple(words).is_some() || is_per_a_letter(words);
    names_a_unit && !is_a_sum && (starts(words, "per $") || !words.iter().any(|word| scope.is_value(word)))
}

fn label(words: &[Token], page: &TypedText) -> String {
    let bare = group(words).filter(|group| group.len() == words.len()).map_or(words, inside);
    page.quote(bare).replace(|sign| plain(sign) == '"', "")
}

/// A value with its words taken off.
pub struct Amount {
    pub number: Vec<Token>,
    /// Empty if there is none.
    pub unit: String,
}

/// `None` if the value is a formula. Where it `must_be_a_number`, any undeclared words will do for a unit.
pub fn measure(value: &[Token], must_be_a_number: bool, scope: &Scope, notes: &mut Notes) -> Option<Amount> {
    let value = tokens::rewrite(value, |before, rest| match rest {
        _ if starts(rest, "x|X 10 ^") && are(before, "#") => {
            Some((vec![rest[0].with(TokenKind::Symbol('*'))], 1))
        }
        [sign, ..] if sign.is_any(SIGNS) && before.is_empty() => Some((Vec::new(), 1)),
        _ => None,
    });
    let (number, mut words) = value.split_at(first_word(&value, scope));
    let amount = value_of(number, &|_| None)?;
    let is_known = is_known(words, scope);
    let is_a_formula = words.iter().any(|word| scope.is_value(word));
    if !(words.is_empty() || is_known || must_be_a_number && !is_a_formula) {
        return None;
    }
    let mut scaled = number.to_vec();
    if let Some((pattern, factor)) = multiple(words) {
        let written = &value[..number.len() + tokens::length(pattern)];
        // A stock is often counted in millions.
        if factor > 1.0 {
            let whole = print::number(amount * factor);
            let message = format!(
                "{amount} {pattern} is read as {whole}. If the model counts in {pattern}s, write {amount}."
            );
            notes.warn(number[0].at.note(message).rewrite(written, &whole));
        }
        scaled = fill("{$0} * $1", &words[0], &[number, &[words[0].with(TokenKind::Number(factor))]]);
        words = &value[written.len()..];
    }
    let unit = label(words, notes.page);
    let is_plain =
        is_known || are(words, "t") || are(words, "/ y|d") || words.first().is_some_and(|open| open.is('['));
    if let (Some(first), Some(last), false) = (words.first(), words.last(), is_plain) {
        let message = format!("This is read as the number {amount}, with {unit} as its unit.");
        notes.warn(first.at.note(message).fix("Remove the unit", [Edit::replace(first, last, "")]));
    }
    Some(Amount { number: scaled, unit })
}

/// Where the number ends: at a name or a bracket with one in it, or at the `/` or `1/` before that.
fn first_word(value: &[Token], scope: &Scope) -> usize {
    let is_wordy = |token: &Token| {
        token.is_any(SIGNS) || token.key().is_some() && !token.is_word("pi|e") && scope.arity(token).is_none()
    };
    let holds_a_word =
        |&index: &usize| group(&value[index..]).unwrap_or(&value[index..=index]).iter().any(is_wordy);
    let Some(start) = outermost(value).map(|entry| entry.0).find(holds_a_word) else { return value.len() };
    let lead = ["# 1 /", "/"].into_iter().find(|lead| ends(&value[..start], lead));
    start - lead.map_or(0, |lead| tokens::length(lead.trim_start_matches("# ")))
}

/// `x' = r x [t/yr]`.
pub fn with_unit_as_label(mut statement: Statement, scope: &Scope, page: &TypedText) -> Statement {
    let last = outermost(&statement).last().filter(|(_, open)| open.is_any("[(") && open.is_spaced);
    let Some(bracket) = last.and_then(|(start, _)| group(&statement[start..])) else { return statement };
    let start = statement.len() - bracket.len();
    let follows_a_value =
        statement[..start].last().is_some_and(|last| last.ends_operand() && scope.arity(last).is_none());
    if follows_a_value && is_known(inside(bracket), scope) {
        let labels =
            [String::new(), label(bracket, page)].map(|text| bracket[0].with(TokenKind::Quoted(text)));
        statement.splice(start.., labels);
    }
    statement
}
