//! Looking for patterns in a statement's tokens, and making new ones.

use super::lexer::{self, Token, TokenKind};
use crate::model::names::canonical;

pub(super) const COMPARISONS: &str = "<>≤≥≡≠";

impl Token {
    pub fn is(&self, symbol: char) -> bool {
        self.kind == TokenKind::Symbol(symbol)
    }

    pub fn is_any(&self, symbols: &str) -> bool {
        matches!(self.kind, TokenKind::Symbol(symbol) if symbols.contains(symbol))
    }

    pub fn key(&self) -> Option<&str> {
        if let TokenKind::Name { key, .. } = &self.kind { Some(key) } else { None }
    }

    /// As it was written, or empty if this is no name.
    pub fn name(&self) -> &str {
        if let TokenKind::Name { written, .. } = &self.kind { written } else { "" }
    }

    /// Whether it is one of these names, which `|` separates.
    pub fn is_word(&self, words: &str) -> bool {
        self.key().is_some_and(|key| is_among(key, words.as_bytes()))
    }

    pub fn number(&self) -> Option<f64> {
        if let TokenKind::Number(value) = self.kind { Some(value) } else { None }
    }

    pub fn is_label(&self) -> bool {
        matches!(self.kind, TokenKind::Quoted(_))
    }

    pub fn opens(&self) -> bool {
        matches!(self.kind, TokenKind::Symbol('(' | '[' | '{'))
    }

    pub fn closes(&self) -> bool {
        matches!(self.kind, TokenKind::Symbol(')' | ']' | '}'))
    }

    pub fn is_atom(&self) -> bool {
        matches!(self.kind, TokenKind::Name { .. } | TokenKind::Number(_))
    }

    pub fn starts_operand(&self) -> bool {
        self.is_atom() || self.opens()
    }

    pub fn ends_operand(&self) -> bool {
        self.is_atom() || self.closes()
    }

    pub fn is_written(&self) -> bool {
        self.at != self.end
    }

    /// Another token in the same place.
    pub fn with(&self, kind: TokenKind) -> Self {
        Self { kind, ..*self }
    }

    pub fn renamed(&self, name: &str) -> Self {
        self.with(TokenKind::Name { written: name.into(), key: canonical(name) })
    }
}

/// Whether the tokens start with `pattern`, whose parts are separated by spaces. `$` is any name, `#` any
/// number, and `a|b` either name. A round bracket also stands for a square one.
pub(super) fn starts(tokens: &[Token], pattern: &str) -> bool {
    let fits = |part: &[u8], token: &Token| match (part, &token.kind) {
        (b"$", kind) => matches!(kind, TokenKind::Name { .. }),
        (b"#", kind) => matches!(kind, TokenKind::Number(_)),
        (b"(", kind) => matches!(kind, TokenKind::Symbol('(' | '[')),
        (b")", kind) => matches!(kind, TokenKind::Symbol(')' | ']')),
        (_, TokenKind::Symbol(symbol)) => part == symbol.encode_utf8(&mut [0; 4]).as_bytes(),
        ([b'0'..=b'9', ..], TokenKind::Number(value)) => {
            *value == part.iter().fold(0.0, |sum, digit| 10.0 * sum + f64::from(digit - b'0'))
        }
        (_, TokenKind::Name { key, .. }) => is_among(key, part),
        _ => false,
    };
    let mut tokens = tokens.iter();
    parts(pattern).all(|part| tokens.next().is_some_and(|token| fits(part, token)))
}

/// As bytes, since patterns are tried at every token and splitting a `str` is slow to start.
fn parts(pattern: &str) -> impl Iterator<Item = &[u8]> {
    pattern.as_bytes().split(|&byte| byte == b' ')
}

fn is_among(key: &str, words: &[u8]) -> bool {
    words.split(|&byte| byte == b'|').any(|word| word == key.as_bytes())
}

pub(super) fn length(pattern: &str) -> usize {
    parts(pattern).count()
}

/// Whether the tokens are `pattern` and no more.
pub(super) fn are(tokens: &[Token], pattern: &str) -> bool {
    starts(tokens, pattern) && tokens.len() == length(pattern)
}

pub(super) fn ends(tokens: &[Token], pattern: &str) -> bool {
    tokens.len().checked_sub(length(pattern)).is_some_and(|start| starts(&tokens[start..], pattern))
}

/// The tokens of `template`, placed at `like`, with `parts[0]` for `$0` and so on.
pub(super) fn fill(template: &str, like: &Token, parts: &[&[Token]]) -> Vec<Token> {
    let mut filled = Vec::new();
    let mut pieces = lexer::tokens(&Vec::from_iter(template.chars()), &|_| like.at).into_iter();
    while let Some(piece) = pieces.next() {
        match piece.is('$').then(|| pieces.next()?.number()).flatten() {
            Some(index) => filled.extend_from_slice(parts[index as usize]),
            None => filled.push(Token { end: like.at, ..piece }),
        }
    }
    filled
}

/// The tokens that no bracket encloses, with their indices. An outermost opening bracket is among them.
pub(super) fn outermost(tokens: &[Token]) -> impl Iterator<Item = (usize, &Token)> {
    let mut depth = 0_usize;
    tokens.iter().enumerate().filter(move |(_, token)| {
        let is_outside = depth == 0;
        depth = (depth + usize::from(token.opens())).saturating_sub(usize::from(token.closes()));
        is_outside
    })
}

pub(super) fn find(tokens: &[Token], wanted: impl Fn(&Token) -> bool) -> Option<usize> {
    outermost(tokens).find(|entry| wanted(entry.1)).map(|entry| entry.0)
}

/// The parts between the outermost separators.
pub(super) fn split(tokens: &[Token], separates: impl Fn(&Token) -> bool) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    let mut start = 0;
    for (index, _) in outermost(tokens).filter(|entry| separates(entry.1)) {
        parts.push(&tokens[start..index]);
        start = index + 1;
    }
    parts.push(&tokens[start..]);
    parts
}

/// The bracket that the tokens start with, up to its partner.
pub(super) fn group(tokens: &[Token]) -> Option<&[Token]> {
    tokens.first().filter(|first| first.opens())?;
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += i32::from(token.opens()) - i32::from(token.closes());
        depth == 0
    })?;
    Some(&tokens[..=end])
}

/// What a [`group`] encloses.
pub(super) fn inside(group: &[Token]) -> &[Token] {
    &group[1..group.len() - 1]
}

/// How many more brackets are opened than closed.
pub(super) fn balance(tokens: &[Token]) -> i32 {
    tokens.iter().map(|token| i32::from(token.opens()) - i32::from(token.closes())).sum()
}

/// How deep the brackets go.
pub(super) fn depth(tokens: &[Token]) -> usize {
    let depths = tokens.iter().scan(0_usize, |depth, token| {
        *depth = (*depth + usize::from(token.opens())).saturating_sub(usize::from(token.closes()));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// The tokens that stand for the next few, and how many those are.
pub(super) type Replacement = Option<(Vec<Token>, usize)>;

/// Goes along the tokens once. `replace` sees what has been kept so far, and what is left.
pub(super) fn rewrite(
    tokens: &[Token],
    mut replace: impl FnMut(&[Token], &[Token]) -> Replacement,
) -> Vec<Token> {
    let mut kept = Vec::with_capacity(tokens.len());
    let mut rest = tokens;
    while let Some(next) = rest.first() {
        let used = match replace(&kept, rest) {
            Some((replacement, used)) => {
                kept.extend(replacement);
                used
            }
            None => {
                kept.push(next.clone());
                1
            }
        };
        rest = &rest[used..];
    }
    kept
}
