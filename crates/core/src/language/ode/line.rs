//! Lines as XPPAUT sees them, with each character's place in the file.

use crate::language::ModelError;
use crate::model::names::plain;
use crate::model::source::Position;

#[derive(Clone, Copy)]
pub struct Text<'a>(pub &'a [(char, Position)]);

/// A backslash anywhere, even in a comment, drops the rest of its line and joins on the next.
pub fn lines(text: &str) -> Vec<Vec<(char, Position)>> {
    let mut lines = Vec::new();
    let mut joined = Vec::new();
    for (index, line) in text.split('\n').enumerate() {
        let kept = line.chars().take_while(|&character| character != '\\').enumerate();
        joined.extend(
            kept.map(|(column, character)| {
                (plain(character), Position { line: index + 1, column: column + 1 })
            }),
        );
        if !line.contains('\\') || index == 0 && line.starts_with('#') {
            lines.push(std::mem::take(&mut joined));
        }
    }
    lines.push(joined);
    lines
}

impl<'a> Text<'a> {
    pub fn at(self) -> Position {
        self.0.first().map_or(Position::START, |first| first.1)
    }

    pub fn error(self, message: impl Into<String>) -> ModelError {
        self.at().error(message)
    }

    /// Without its spaces.
    pub fn squeezed(self) -> String {
        self.0.iter().map(|entry| entry.0).filter(|character| !character.is_whitespace()).collect()
    }

    pub fn lowered(self) -> String {
        self.squeezed().to_ascii_lowercase()
    }

    pub fn trimmed(self) -> Self {
        let is_ink = |entry: &(char, Position)| !entry.0.is_whitespace();
        let start = self.0.iter().position(is_ink).unwrap_or(self.0.len());
        Self(&self.0[start..self.0.iter().rposition(is_ink).map_or(start, |last| last + 1)])
    }

    /// What comes before the first of these characters, that character, and what comes after.
    pub fn split(self, stops: impl Fn(char) -> bool) -> (Self, Option<char>, Self) {
        match self.0.iter().position(|entry| stops(entry.0)) {
            Some(index) => (Self(&self.0[..index]), Some(self.0[index].0), Self(&self.0[index + 1..])),
            None => (self, None, Self(&[])),
        }
    }

    pub fn parts(self, separates: impl Fn(char) -> bool + 'a) -> impl Iterator<Item = Self> {
        self.0
            .split(move |entry| separates(entry.0))
            .map(|part| Self(part).trimmed())
            .filter(|part| !part.0.is_empty())
    }

    pub fn name(self) -> Result<String, ModelError> {
        let name = self.squeezed();
        let is_valid = name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && name.chars().all(is_in_a_name);
        if is_valid {
            Ok(name)
        } else {
            Err(self.error("A name must start with a letter, and hold only letters, digits and underscores."))
        }
    }
}

pub fn is_in_a_name(character: char) -> bool {
    character.is_alphabetic() || character.is_ascii_digit() || character == '_'
}
