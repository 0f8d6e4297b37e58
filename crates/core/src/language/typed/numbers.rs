//! Numbers that the lexer saw in pieces: `400,000`, `0,5`, `1_000`, `1 000` and `50%`.

use super::percent::PER_CENT;
use super::spelling::merged;
use crate::language::lexer::{Token, TokenKind};
use crate::language::notes::Notes;
use crate::language::page::Edit;
use crate::language::print;
use crate::language::tokens::{self, Replacement, starts};

/// No number is written in more pieces.
const MOST_PIECES: usize = 16;
/// The widest gap between groups of digits.
const THIN_SPACE: &str = "\\,";

/// Inside brackets a comma may separate arguments, so there it is left for [`join_arguments`].
pub fn join_outside_brackets(statement: &[Token], notes: &mut Notes) -> Vec<Token> {
    let mut depth = 0;
    let joined = tokens::rewrite(statement, |_, rest| {
        depth += i32::from(rest[0].opens()) - i32::from(rest[0].closes());
        grouped(rest, depth <= 0, notes)
    });
    tokens::rewrite(&joined, |_, rest| {
        let value = rest[0].number().filter(|_| rest.get(1).is_some_and(|next| next.is(PER_CENT)))?;
        // Moving the point keeps 7% at exactly 0.07.
        let share = format!("{value}e-2").parse().ok()?;
        let used = if starts(&rest[2..], "of") { 3 } else { 2 };
        merged(&rest[..used], rest[0].with(TokenKind::Number(share)))
    })
}

/// What a bracket encloses, with the commas that are part of a number taken in, if that leaves `count` parts.
pub fn join_arguments(inside: &[Token], count: usize, notes: &mut Notes) -> Option<Vec<Token>> {
    let parts = |tokens: &[Token]| tokens::split(tokens, |token| token.is(',')).len();
    if parts(inside) <= count {
        return None;
    }
    let warned = notes.warnings.len();
    let joined = join_outside_brackets(inside, notes);
    if parts(&joined) != count {
        notes.warnings.truncate(warned);
        return None;
    }
    Some(joined)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|digit| digit.is_ascii_digit())
}

/// Whether the text starts with exactly three digits.
fn is_a_thousand(text: &str) -> bool {
    text.chars().take_while(char::is_ascii_digit).count() == 3
}

/// Digits in groups, or with a decimal comma.
fn grouped(rest: &[Token], takes_commas: bool, notes: &mut Notes) -> Replacement {
    if !matches!(rest[0].kind, TokenKind::Number(_) | TokenKind::Invalid(_)) {
        return None;
    }
    let first = notes.page.written(&rest[0]);
    let mut groups = vec![(' ', first)];
    let mut used = 1;
    while let Some(next) = rest.get(used).filter(|_| used < MOST_PIECES) {
        let after = rest
            .get(used + 1)
            .filter(|after| after.number().is_some() && !after.is_spaced && !next.is_spaced);
        let text = notes.page.written(next);
        let (separator, digits, length) = match (&next.kind, after) {
            (TokenKind::Symbol(','), Some(after)) if takes_commas && next.is_written() => {
                (',', notes.page.written(after), 2)
            }
            (TokenKind::Symbol('\''), Some(after)) => (' ', notes.page.written(after), 2),
            (TokenKind::Name { .. }, _) if text.starts_with('_') && !next.is_spaced => {
                ('_', text.replace('_', ""), 1)
            }
            (TokenKind::Number(_), _) if !next.is_spaced && text.starts_with('.') && used > 1 => {
                ('_', text, 1)
            }
            (TokenKind::Number(_), _)
                if next.at.line == rest[0].at.line
                    && next.at.column <= rest[used - 1].end.column + THIN_SPACE.len()
                    && next.is_spaced =>
            {
                (' ', text, 1)
            }
            _ => break,
        };
        if separator == ' ' && !is_a_thousand(&digits) {
            break;
        }
        groups.push((separator, digits));
        used += length;
    }
    let value = value_of(&groups).filter(|value| value.is_finite())?;
    if let [(_, whole), (',', fraction)] = &groups[..]
        && are_thousands(whole, &[fraction])
        && is_digits(fraction)
        && fraction != "000"
    {
        let message =
            format!("{whole},{fraction} is read as {}, not as {whole}.{fraction}.", print::number(value));
        let edit = Edit::replace(&rest[0], &rest[used - 1], format!("{whole}.{fraction}"));
        notes.warn(rest[0].at.note(message).fix(format!("Write {whole}.{fraction}"), [edit]));
    }
    merged(&rest[..used], rest[0].with(TokenKind::Number(value)))
}

fn are_thousands(first: &str, others: &[&str]) -> bool {
    let leads = is_digits(first) && first.len() <= 3 && !first.starts_with('0');
    let is_whole = |group: &&str| is_digits(group) && group.len() == 3;
    leads
        && others
            .split_last()
            .is_some_and(|(last, middle)| is_a_thousand(last) && middle.iter().all(is_whole))
}

/// Each group comes with the separator before it.
fn value_of(groups: &[(char, String)]) -> Option<f64> {
    let text: String = groups
        .iter()
        .flat_map(|(separator, digits)| [if *separator == ',' { "," } else { "" }, digits])
        .collect();
    let is_in_thousands = |text: &str, separator: char| {
        let parts: Vec<&str> = text.split(separator).collect();
        are_thousands(parts[0], &parts[1..])
    };
    let (whole, fraction) = text.split_once(',').unwrap_or((&text, ""));
    let plain = match groups {
        _ if is_in_thousands(&text, ',') => text.replace(',', ""),
        // 1.000.000, or 1.000,5.
        _ if is_in_thousands(whole, '.') && (whole.matches('.').count() > 1 || !fraction.is_empty()) => {
            format!("{}.{fraction}", whole.replace('.', ""))
        }
        [_] => return None,
        _ => text.replacen(',', ".", 1),
    };
    plain.parse().ok()
}
