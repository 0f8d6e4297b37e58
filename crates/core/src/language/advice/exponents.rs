//! Warnings for a power whose exponent, or whose base `e`, has two readings.

use crate::language::lexer::Token;
use crate::language::notes::{Note, Notes};
use crate::language::page::{Edit, TypedText};
use crate::language::print::number;
use crate::language::scope::{self, Scope, StatementKind};
use crate::language::tokens::{ends, group, inside};
use crate::model::source::{Source, Term};

/// An exponent is not followed further than this many factors.
const MOST_FACTORS: usize = 8;

pub fn warn(statement: &[Token], scope: &Scope, eulers_is_declared: bool, notes: &mut Notes) {
    if !StatementKind::of(statement).has_formula() {
        return;
    }
    let formula = scope::body(statement);
    let e_is_declared = scope.get("e").is_some() || scope::arguments(statement).contains("e");
    let page = notes.page;
    for (index, token) in formula.iter().enumerate() {
        if token.is('^') && token.is_written() && index > 0 {
            let power = Power::at(formula, index, scope);
            notes.warnings.extend(power.and_then(|power| {
                match power.base.is_word("e") && e_is_declared && !eulers_is_declared {
                    true => power.of_a_parameter(page),
                    false => power.short(page),
                }
            }));
        }
        notes.warnings.extend(scientific(token, formula.len() == 1, scope, page));
    }
}

/// Whether the text declares `e` as the number that it usually is.
pub fn declares_eulers(source: &Source) -> bool {
    let is_eulers = |value: f64| (value - std::f64::consts::E).abs() < 0.02;
    source.declarations.iter().filter(|declaration| declaration.key == "e").any(|e| match &e.formula[..] {
        [(Term::Number(value), _)] => is_eulers(*value),
        [(Term::Number(1.0), _), (Term::Call { name, .. }, _)] => name == "exp",
        _ => is_eulers(e.variable.value),
    })
}

struct Power<'a> {
    base: &'a Token,
    sign: &'a Token,
    /// The exponent as it is read, and then the factors that could be meant as more of it.
    reach: &'a [Token],
    /// How many of those tokens the exponent is.
    length: usize,
}

/// How many tokens the operand at the start is: a number, a name, a call or a bracket.
fn operand(rest: &[Token], scope: &Scope) -> Option<usize> {
    let first = rest.first()?;
    match scope.arity(first) {
        Some(_) => Some(1 + group(&rest[1..])?.len()),
        None if first.is_atom() => Some(1),
        None => group(rest).map(<[Token]>::len),
    }
}

impl<'a> Power<'a> {
    fn at(formula: &'a [Token], index: usize, scope: &Scope) -> Option<Self> {
        let rest = &formula[index + 1..];
        let signs = usize::from(rest.first()?.is_any("+-"));
        let length = signs + operand(&rest[signs..], scope)?;
        let mut end = length;
        for _ in 0..MOST_FACTORS {
            let Some(next) = rest.get(end) else { break };
            let operator = usize::from(next.is_any("*/"));
            let Some(factor) = operand(&rest[end + operator..], scope) else { break };
            // The time ends an exponent, and so does a variable that stands apart.
            let is_apart =
                end > length && (next.is_spaced || next.is('*')) && !rest[end + operator].is_word("t");
            if is_apart || ends(&rest[..end], "t") && !next.is('/') && next.is_spaced {
                break;
            }
            end += operator + factor;
        }
        Some(Self { base: &formula[index - 1], sign: &formula[index], reach: &rest[..end], length })
    }

    /// `e^-0.5t` is `e^(-0.5)*t`, and `W^2/3` is `(W^2)/3`.
    fn short(&self, page: &TypedText) -> Option<Note> {
        let (exponent, more) = self.reach.split_at(self.length);
        let next = more.first().filter(|_| !exponent[exponent.len() - 1].closes())?;
        let is_natural = self.base.is_word("e");
        let is_negative = exponent[0].is('-');
        let has_the_time = more.iter().any(|token| token.is_word("t"));
        let is_attached = !next.is_spaced && next.key().is_some();
        let fraction = exponent[exponent.len() - 1].number().zip(more.get(1).and_then(Token::number));
        let is_in_doubt = match next {
            _ if next.is('/') && is_natural => (ends(exponent, "t") || is_negative) && !more[1].opens(),
            _ if next.is('/') && ends(exponent, "t") => !more[1].opens() && self.base.number().is_some(),
            _ if next.is('/') => {
                matches!(fraction, Some((1.0, _) | (2.0, 3.0) | (3.0, 4.0)))
                    && !next.is_spaced
                    && self.base.number() != Some(10.0)
            }
            _ if next.is('*') => is_natural && has_the_time && !ends(exponent, "t"),
            _ if is_attached && has_the_time => true,
            _ if is_natural => !(ends(exponent, "t") && next.is_spaced),
            _ if self.base.number() == Some(10.0) => is_attached,
            _ => (self.base.number().is_some() || is_negative) && (is_attached || has_the_time),
        };
        let reach = if next.is('/') && !is_natural { &self.reach[..self.length + 2] } else { self.reach };
        is_in_doubt.then(|| {
            let base = if self.base.closes() { "(…)".into() } else { page.written(self.base) };
            let joint = if next.is_any("*/") { "" } else { "*" };
            let taken =
                format!("{base}^({}){joint}{}", page.quote(exponent), page.quote(&reach[self.length..]));
            let other = format!("{base}^({})", page.quote(reach));
            let message = format!(
                "This is read as {taken}: only {} is in the exponent. For all of it, write {other}.",
                page.quote(exponent)
            );
            let edits = [Edit::insert(reach[0].at, "("), Edit::insert(reach[reach.len() - 1].end, ")")];
            self.sign.at.note(message).fix(format!("Write {other}"), edits)
        })
    }

    /// `e^(…)`, where the text has declared `e`.
    fn of_a_parameter(&self, page: &TypedText) -> Option<Note> {
        let is_a_plain_power = self.length == 1 && self.reach[0].number().is_some();
        if is_a_plain_power && self.reach.get(1).is_none_or(|next| !next.is_word("t")) {
            return None;
        }
        let is_bracketed = self.reach[0].opens();
        let exponent =
            if is_bracketed || self.short(page).is_none() { &self.reach[..self.length] } else { self.reach };
        let last = &exponent[exponent.len() - 1];

        let call = format!("exp({})", page.quote(if is_bracketed { inside(exponent) } else { exponent }));
        let message = format!(
            "e is declared, so this is read as a power of that e, not as the exponential. For that, write {call}."
        );
        let edits = match is_bracketed {
            true => vec![Edit::replace(self.base, &exponent[0], "exp("), Edit::replace(last, last, ")")],
            false => vec![Edit::replace(self.base, self.sign, "exp("), Edit::insert(last.end, ")")],
        };
        Some(self.base.at.note(message).fix(format!("Write {call}"), edits))
    }
}

/// `3E-1` is 0.3, even where `E` is the effort.
fn scientific(token: &Token, stands_alone: bool, scope: &Scope, page: &TypedText) -> Option<Note> {
    let value = token.number()?;
    let written = page.written(token);
    let (mantissa, rest) = written.split_at(written.find(['e', 'E'])?);
    let (letter, exponent) = rest.split_at(1);
    let digits = exponent.trim_start_matches(['+', '-', '−']);
    let name = if digits == exponent { rest } else { letter };
    // Nobody writes 1E for E, nor 05 for 5; and a lone 2e-3 is how every program prints a number.
    let is_surely_a_number =
        mantissa == "1" || digits.starts_with('0') && digits.len() > 1 || stands_alone && letter == "e";
    (scope.get(name).is_some() && !is_surely_a_number).then(|| {
        let sign = if exponent.starts_with('+') { '+' } else { '-' };
        let other = if digits == exponent {
            format!("{mantissa} {name}")
        } else {
            format!("{mantissa} {name} {sign} {digits}")
        };
        let message = format!(
            "{written} is read as the number {}. If {name} is the one that you declared, write {other}.",
            number(value)
        );
        token.at.note(message).rewrite(std::slice::from_ref(token), &other)
    })
}
