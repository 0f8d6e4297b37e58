//! The text as it was written, for quoting it and for changing it.

use super::lexer::Token;
use crate::model::source::Position;

/// A quotation in a message is cut short here.
const LONGEST_QUOTATION: usize = 48;

/// What is put in place of the text between two positions.
pub(super) struct Edit {
    pub from: Position,
    pub to: Position,
    pub text: String,
}

impl Edit {
    pub fn replace(first: &Token, last: &Token, text: impl Into<String>) -> Self {
        Self { from: first.at, to: last.end, text: text.into() }
    }

    pub fn insert(at: Position, text: impl Into<String>) -> Self {
        Self { from: at, to: at, text: text.into() }
    }
}

pub(super) struct TypedText {
    characters: Vec<char>,
    line_starts: Vec<usize>,
}

impl TypedText {
    pub fn new(text: &str) -> Self {
        let characters: Vec<char> = text.chars().collect();
        let breaks = characters.iter().enumerate().filter(|entry| *entry.1 == '\n');
        let line_starts = [0].into_iter().chain(breaks.map(|(index, _)| index + 1)).collect();
        Self { characters, line_starts }
    }

    pub fn lines(&self) -> impl Iterator<Item = &[char]> {
        self.characters.split(|&character| character == '\n')
    }

    fn offset(&self, at: Position) -> usize {
        let end = self.characters.len();
        self.line_starts.get(at.line - 1).map_or(end, |start| (start + at.column - 1).min(end))
    }

    fn between(&self, from: Position, to: Position) -> &[char] {
        self.characters.get(self.offset(from)..self.offset(to)).unwrap_or_default()
    }

    /// Empty for a token that was put in.
    pub fn written(&self, token: &Token) -> String {
        String::from_iter(self.between(token.at, token.end))
    }

    /// From the first token to the last, on one line and cut short.
    pub fn quote(&self, tokens: &[Token]) -> String {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return String::new() };
        let whole = self.between(first.at, last.end);
        let kept =
            whole.iter().take(LONGEST_QUOTATION).map(|&sign| if sign.is_whitespace() { ' ' } else { sign });
        kept.chain((whole.len() > LONGEST_QUOTATION).then_some('…')).collect()
    }

    pub fn ends_a_statement(&self, token: &Token) -> bool {
        let mut after = self.characters[self.offset(token.end)..].iter();
        after.find(|&&sign| sign != ' ').is_none_or(|&sign| "\n;#".contains(sign))
    }

    /// Puts a statement on a line of its own, after the rest.
    pub fn append(&self, statement: &str) -> Edit {
        let gap = if self.characters.last() == Some(&'\n') { "" } else { "\n" };
        Edit::insert(Position { line: self.line_starts.len() + 1, column: 1 }, format!("{gap}{statement}\n"))
    }

    /// The text with these edits, which come in its order.
    pub fn edited(&self, edits: &[Edit]) -> String {
        let mut text = String::new();
        let mut done = 0;
        for edit in edits {
            let from = self.offset(edit.from).max(done);
            text.extend(&self.characters[done..from]);
            text += &edit.text;
            done = self.offset(edit.to).max(from);
        }
        text.extend(&self.characters[done..]);
        text
    }
}
