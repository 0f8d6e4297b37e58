//! Text to tokens, one list for each statement.

use bionomic_decimal::read_decimal;

use super::ModelError;
use crate::model::names::{canonical, plain};
use crate::model::source::Position;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TokenKind {
    Number(f64),
    /// `key` is the canonical form of `written`.
    Name {
        written: String,
        key: String,
    },
    Quoted(String),
    /// Any other character. `<=`, `>=`, `==` and `!=` are stored as `≤`, `≥`, `≡` and `≠`.
    Symbol(char),
    /// Unreadable text, with the reason. It is reported when the parser gets there.
    Invalid(String),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub at: Position,
    /// Just past its last character. A token that was put in, and not written, ends where it starts.
    pub end: Position,
    /// Whether a space, or the start of the line, comes before it.
    pub is_spaced: bool,
}

impl Token {
    pub fn end_at(at: Position) -> Self {
        Self { kind: TokenKind::End, at, end: at, is_spaced: false }
    }
}

/// The two points of `1..5`.
pub(super) const RANGE: char = '‥';
/// The symbols that the grammar uses.
const SYMBOLS: &str = "+-*/^()[]{},:;='<>≤≥≡≠\\";

/// Every statement that is not empty. Each ends with [`TokenKind::End`].
pub(super) fn statements(text: &str) -> Vec<Vec<Token>> {
    let mut statements = Vec::new();
    let mut close = |tokens: &mut Vec<Token>| {
        if let Some(last) = tokens.last() {
            tokens.push(Token::end_at(last.end));
            statements.push(std::mem::take(tokens));
        }
    };
    let mut open = Vec::new();
    for (index, line) in text.split('\n').enumerate() {
        let written: Vec<char> = line.chars().collect();
        for token in tokens(&written, &|column| Position { line: index + 1, column: column + 1 }) {
            if token.kind == TokenKind::Symbol(';') { close(&mut open) } else { open.push(token) }
        }
        if open.pop_if(|token| token.kind == TokenKind::Symbol('\\')).is_none() {
            close(&mut open);
        }
    }
    close(&mut open);
    statements
}

/// One line, as far as its comment. `place` says where each of its characters stands in the text.
pub(super) fn tokens(written: &[char], place: &dyn Fn(usize) -> Position) -> Vec<Token> {
    let characters: Vec<char> = written.iter().map(|&character| plain(character)).collect();
    let mut tokens = Vec::new();
    let mut index = 0;
    while let Some(&character) = characters.get(index).filter(|&&character| character != '#') {
        if character.is_whitespace() {
            index += 1;
            continue;
        }
        let (kind, length) = match next_token(&characters[index..], &written[index..]) {
            // The end of an ellipsis.
            (TokenKind::Symbol(RANGE), _) if index > 0 && characters[index - 1] == '.' => {
                (TokenKind::Symbol('.'), 1)
            }
            token => token,
        };
        let at = place(index);
        let last = place(index + length - 1);
        let is_spaced = index == 0 || characters[index - 1].is_whitespace();
        if matches!(kind, TokenKind::Number(_)) && superscript(character).is_some() {
            tokens.push(Token { kind: TokenKind::Symbol('^'), at, end: at, is_spaced });
        }
        tokens.push(Token { kind, at, end: Position { column: last.column + 1, ..last }, is_spaced });
        index += length;
    }
    tokens
}

fn next_token(rest: &[char], written: &[char]) -> (TokenKind, usize) {
    let run =
        |accepts: &dyn Fn(char) -> bool| rest.iter().take_while(|&&character| accepts(character)).count();
    match *rest {
        ['0'..='9', ..] | ['.', '0'..='9', ..] => {
            let digits = run(&|character| matches!(character, '0'..='9' | '.'));
            let range =
                (0..digits).find(|&index| rest[index] == '.').filter(|&index| is_a_range(&rest[index..]));
            let length = range.unwrap_or_else(|| number_length(rest, digits));
            (number(&String::from_iter(&rest[..length])), length)
        }
        [first, ..] if superscript(first).is_some() => {
            let digits: String = rest.iter().map_while(|&character| superscript(character)).collect();
            (number(&digits), digits.len())
        }
        [first, ..] if first.is_alphabetic() || first == '_' => {
            let length = run(&|character| character.is_alphabetic() || matches!(character, '0'..='9' | '_'));
            let written = String::from_iter(&rest[..length]);
            (TokenKind::Name { key: canonical(&written), written }, length)
        }
        _ if is_a_range(rest) => (TokenKind::Symbol(RANGE), 2),
        ['√', ..] => (TokenKind::Name { written: "√".into(), key: "sqrt".into() }, 1),
        ['"', ..] => match rest[1..].iter().position(|&character| character == '"') {
            Some(length) => (TokenKind::Quoted(String::from_iter(&written[1..=length])), length + 2),
            None => (TokenKind::Invalid("This quotation mark is never closed.".into()), rest.len()),
        },
        ['*', '*', ..] => (TokenKind::Symbol('^'), 2),
        ['<', '=', ..] => (TokenKind::Symbol('≤'), 2),
        ['>', '=', ..] => (TokenKind::Symbol('≥'), 2),
        ['=', '=', ..] => (TokenKind::Symbol('≡'), 2),
        ['!', '=', ..] => (TokenKind::Symbol('≠'), 2),
        _ => (TokenKind::Symbol(rest[0]), 1),
    }
}

fn is_a_range(rest: &[char]) -> bool {
    rest.starts_with(&['.'; 2]) && rest.get(2) != Some(&'.')
}

/// Takes in an exponent only if it has digits, so that `2e` is still 2 times `e`.
pub(super) fn number_length(rest: &[char], digits: usize) -> usize {
    let start = match rest[digits..] {
        ['e' | 'E', '0'..='9', ..] => digits + 1,
        ['e' | 'E', '+' | '-', '0'..='9', ..] => digits + 2,
        _ => return digits,
    };
    start + rest[start..].iter().take_while(|character| character.is_ascii_digit()).count()
}

fn number(text: &str) -> TokenKind {
    match read_decimal(text) {
        Some(value) if value.is_finite() => TokenKind::Number(value),
        Some(_) => TokenKind::Invalid("This number is too large.".into()),
        None => TokenKind::Invalid(format!("{text} is not a number.")),
    }
}

fn superscript(character: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|pair| pair.0 == character).map(|pair| pair.1)
}

/// A place in one statement. It never moves past the statement's end.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    rest: &'a [Token],
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        Self { rest: tokens }
    }

    pub fn peek(&self) -> &'a Token {
        &self.rest[0]
    }

    pub fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        self.rest = &self.rest[usize::from(self.rest.len() > 1)..];
        token
    }

    /// Takes the tokens that `text` spells, such as `(t+1)`, if they come next.
    pub fn eat_all(&mut self, text: &str) -> bool {
        let spells = |(character, token): (char, &Token)| match &token.kind {
            TokenKind::Symbol(symbol) => *symbol == character,
            TokenKind::Name { key, .. } => key.chars().eq([character]),
            TokenKind::Number(value) => character.to_digit(10).map(f64::from) == Some(*value),
            _ => false,
        };
        let found = text.chars().zip(self.rest).all(spells);
        if found {
            self.rest = &self.rest[text.len()..];
        }
        found
    }

    /// Whether a range, or the next item of a list, comes next.
    pub fn is_past_a_value(&self) -> bool {
        let mut ahead = self.clone();
        ahead.advance().kind == TokenKind::Symbol('[') || ahead.eat('=')
    }

    pub fn rest(&self) -> &'a [Token] {
        self.rest
    }

    pub fn holds(&self, symbol: char) -> bool {
        self.rest.iter().any(|token| token.kind == TokenKind::Symbol(symbol))
    }

    pub fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek().kind == TokenKind::Symbol(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = matches!(&self.peek().kind, TokenKind::Name { key, .. } if key == word);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, symbol: char, purpose: &str) -> Result<(), ModelError> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&format!("{symbol} {purpose}"))) }
    }

    pub fn expect_end(&self) -> Result<(), ModelError> {
        let token = self.peek();
        match token.kind {
            TokenKind::End => Ok(()),
            TokenKind::Symbol(')' | ']' | '}') => Err(token.at.error("This bracket was never opened.")),
            TokenKind::Symbol(',') => {
                Err(token.at.error("Unexpected comma. Write decimals with a point, as in 0.5."))
            }
            _ => Err(self.unexpected("an operator or the end of the line")),
        }
    }

    pub fn unexpected(&self, wanted: &str) -> ModelError {
        let token = self.peek();
        let found = match &token.kind {
            TokenKind::Invalid(reason) => return token.at.error(reason),
            TokenKind::Symbol(RANGE) => "two points".into(),
            TokenKind::Symbol(symbol) if !SYMBOLS.contains(*symbol) => {
                let shown = if symbol.is_control() { '�' } else { *symbol };
                return token.at.error(format!("The character '{shown}' has no meaning in a model."));
            }
            TokenKind::Number(value) => format!("the number {value}"),
            TokenKind::Name { written, .. } => format!("the name {written}"),
            TokenKind::Quoted(_) => "a label".into(),
            TokenKind::Symbol('≡') => "==".into(),
            TokenKind::Symbol(symbol) => symbol.to_string(),
            TokenKind::End => "the end of the line".into(),
        };
        token.at.error(format!("Expected {wanted}, but found {found}."))
    }
}
