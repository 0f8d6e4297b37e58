//! Operators that we write as calls or products: `|x|`, `and`, `or`, `not`, `%`, `a ? b : c` and `a < x < b`.

use super::calls::fill_if_free;
use super::percent::{QUOTIENT, REMAINDER, TIGHT_REMAINDER};
use crate::language::lexer::{Token, TokenKind};
use crate::language::scope::Scope;
use crate::language::tokens::{self, COMPARISONS, fill, find, group, outermost, split, starts};

/// More choices in a row, or more remainders in a term, are left for the parser to refuse.
const MOST_IN_A_ROW: usize = 40;
/// The middle of `a < x < b` is written twice, so it must be short.
const LONGEST_MIDDLE: usize = 24;

/// Each operator that is a word or has several spellings, as one symbol; and `|x|` as `abs(x)`.
pub fn with_symbols(formula: &[Token], scope: &Scope) -> Vec<Token> {
    // For each open bracket, and the formula itself, how many bars are open in it.
    let mut bars = vec![0];
    tokens::rewrite(formula, |before, rest| {
        let token = &rest[0];
        let follows_an_operand =
            before.last().is_some_and(|last| last.ends_operand() && scope.arity(last).is_none());
        let symbol = |symbol, used| Some((vec![token.with(TokenKind::Symbol(symbol))], used));
        if token.opens() {
            bars.push(0);
        } else if token.closes() && bars.len() > 1 {
            bars.pop();
        }
        let open = bars.last_mut()?;
        let is_free = token.key().is_some_and(|key| !scope.is_taken(key));
        match token.kind {
            TokenKind::Symbol('|') if follows_an_operand && *open > 0 => {
                *open -= 1;
                Some((fill(")", token, &[]), 1))
            }
            TokenKind::Symbol('|') if follows_an_operand && starts(rest, "| |") && !rest[1].is_spaced => {
                symbol('∨', 2)
            }
            TokenKind::Symbol('|') if follows_an_operand && !opens_a_size(&rest[1..]) => symbol('∨', 1),
            TokenKind::Symbol('|') => {
                *open += 1;
                Some((fill_if_free("abs(", token, &[], scope)?, 1))
            }
            TokenKind::Symbol('&') => symbol('∧', 1),
            TokenKind::Symbol('!' | '~')
                if !follows_an_operand && starts(&rest[1..], "(") && !scope.is_taken("not") =>
            {
                Some((vec![token.renamed("not")], 1))
            }
            TokenKind::Symbol('!' | '~') if !follows_an_operand => symbol('¬', 1),
            _ if is_free && follows_an_operand && token.is_word("and|AND|And") => symbol('∧', 1),
            _ if is_free && follows_an_operand && token.is_word("or|OR|Or") => symbol('∨', 1),
            _ if is_free && !follows_an_operand && token.is_word("not|NOT") && !starts(rest, "$ (") => {
                symbol('¬', 1)
            }
            _ if is_free && follows_an_operand && token.is_word("mod|MOD|bmod") && !is_a_call(&rest[1..]) => {
                symbol(REMAINDER, 1)
            }
            _ => None,
        }
    })
}

fn is_a_call(rest: &[Token]) -> bool {
    group(rest).is_some_and(|arguments| arguments.iter().any(|token| token.is(',')))
}

/// Whether a bar after an operand starts `|x|`, as in `r|x|`, and is not the `or` of `a > 1 | b > 1`.
fn opens_a_size(rest: &[Token]) -> bool {
    rest.iter().find(|token| token.is('|') || token.is_any(COMPARISONS)).is_some_and(|token| token.is('|'))
}

/// Whether [`rewrite`] may have anything to do because of this token.
pub fn is_foreign(token: &Token) -> bool {
    token.is_any("∧∨¬?") || token.is_any(COMPARISONS) || is_a_remainder(token) || token.is_word("else|ELSE")
}

fn is_a_remainder(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Symbol(REMAINDER | TIGHT_REMAINDER | QUOTIENT))
}

/// One formula, whose brackets hold nothing more to rewrite.
pub fn rewrite(formula: &[Token], scope: &Scope) -> Vec<Token> {
    choice(formula, scope, MOST_IN_A_ROW)
}

fn choice(formula: &[Token], scope: &Scope, allowed: usize) -> Vec<Token> {
    let chosen = branches(formula, scope).filter(|_| allowed > 0).and_then(|[condition, then, otherwise]| {
        let parts = [either(condition, scope), either(then, scope), choice(otherwise, scope, allowed - 1)];
        fill_if_free("if($0, $1, $2)", &formula[0], &parts.each_ref().map(Vec::as_slice), scope)
    });
    chosen.unwrap_or_else(|| either(formula, scope))
}

/// The condition and the two values of `c ? a : b`, `if c then a else b`, `if (c) a else b` or `a if c else b`.
fn branches<'a>(formula: &'a [Token], scope: &Scope) -> Option<[&'a [Token]; 3]> {
    let word = |tokens: &[Token], words: &str| {
        find(tokens, |token| token.is_word(words) && !scope.is_taken(token.name()))
    };
    if let Some(mark) = find(formula, |token| token.is('?')) {
        let colon = mark + find(&formula[mark..], |token| token.is(':'))?;
        return Some([&formula[..mark], &formula[mark + 1..colon], &formula[colon + 1..]]);
    }
    let (first, otherwise) = formula.split_at(word(formula, "else|ELSE")?);
    let start = word(first, "if|IF")?;
    let (condition, then) = match word(first, "then|THEN") {
        _ if start > 0 => (&first[start + 1..], &first[..start]),
        Some(then) => (&first[1..then], &first[then + 1..]),
        None => first[1..].split_at(group(&first[1..])?.len()),
    };
    Some([condition, then, &otherwise[1..]])
}

/// A value as 1 or 0, in brackets.
fn truth(formula: &[Token], like: &Token) -> Vec<Token> {
    let bare = group(formula).filter(|group| group.len() == formula.len()).map_or(formula, tokens::inside);
    let is_a_comparison = find(bare, |token| token.is_any(COMPARISONS)).is_some();
    fill(if is_a_comparison { "{$0}" } else { "{{$0} != 0}" }, like, &[bare])
}

/// The truth of each part between the `operator`s, with `sign` between them; or `None` if there is one part.
fn combined(
    formula: &[Token],
    operator: char,
    sign: char,
    part: impl Fn(&[Token]) -> Vec<Token>,
) -> Option<Vec<Token>> {
    let like = &formula[find(formula, |token| token.is(operator))?];
    let truths = split(formula, |token| token.is(operator)).into_iter().map(|each| truth(&part(each), like));
    Some(Vec::from_iter(truths).join(&like.with(TokenKind::Symbol(sign))))
}

fn either(formula: &[Token], scope: &Scope) -> Vec<Token> {
    let sum = combined(formula, '∨', '+', |part| both(part, scope));
    sum.map_or_else(|| both(formula, scope), |sum| fill("$0 > 0", &formula[0], &[&sum]))
}

fn both(formula: &[Token], scope: &Scope) -> Vec<Token> {
    combined(formula, '∧', '*', |part| negated(part, scope)).unwrap_or_else(|| negated(formula, scope))
}

fn negated(formula: &[Token], scope: &Scope) -> Vec<Token> {
    match formula {
        [not, rest @ ..] if not.is('¬') => fill("{$0} == 0", not, &[&compared(rest, scope)]),
        _ => compared(formula, scope),
    }
}

fn compared(formula: &[Token], scope: &Scope) -> Vec<Token> {
    let signs: Vec<usize> =
        outermost(formula).filter(|entry| entry.1.is_any(COMPARISONS)).map(|entry| entry.0).collect();
    match signs[..] {
        [first, second] if second - first <= LONGEST_MIDDLE => {
            let sides = [&formula[..second], &formula[first + 1..]].map(|side| with_remainders(side, scope));
            fill("{$0}*{$1}", &formula[second], &[&sides[0], &sides[1]])
        }
        _ => with_remainders(formula, scope),
    }
}

fn with_remainders(formula: &[Token], scope: &Scope) -> Vec<Token> {
    let mut formula = formula.to_vec();
    for _ in 0..MOST_IN_A_ROW {
        let Some(at) = find(&formula, is_a_remainder) else { break };
        let operator = &formula[at];
        // A sign that follows an operator belongs to its operand.
        let parts = |index: usize, signs: &str| {
            let token = &formula[index];
            (token.is_any(signs) || token.is_any(COMPARISONS))
                && formula[..index].last().is_some_and(Token::ends_operand)
        };
        let places = || outermost(&formula).map(|entry| entry.0);
        let looser = if operator.is(TIGHT_REMAINDER) { "+-*/" } else { "+-" };
        let start =
            places().filter(|&index| index < at && parts(index, looser)).last().map_or(0, |index| index + 1);
        let ends_it =
            |&index: &usize| index > at && (parts(index, "+-*/") || is_a_remainder(&formula[index]));
        let end = places().find(ends_it).unwrap_or(formula.len());
        let template = if operator.is(QUOTIENT) { "floor({$0}/{$1})" } else { "mod($0, $1)" };
        let Some(call) =
            fill_if_free(template, operator, &[&formula[start..at], &formula[at + 1..end]], scope)
        else {
            break;
        };
        formula.splice(start..end, call);
    }
    formula
}
