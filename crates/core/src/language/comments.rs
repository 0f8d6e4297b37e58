//! Keeps each comment with its statement, which printing may move.

use std::collections::HashMap;

use crate::Arrange;
use crate::model::names::plain;
use crate::model::source::{Comment, Meaning, Place, Source};

/// A comment as it was found.
pub(super) struct Found {
    pub line: usize,
    pub text: String,
    /// Nothing else is on its line.
    pub is_alone: bool,
}

/// The comments of a text in our language, where a `#` in a label starts none.
pub(super) fn find(text: &str) -> Vec<Found> {
    let on_line = |(index, line): (usize, &str)| {
        let mut is_quoted = false;
        let (start, sign) = line.char_indices().find(|&(_, character)| {
            is_quoted ^= plain(character) == '"';
            !is_quoted && plain(character) == '#'
        })?;
        let text = line[start + sign.len_utf8()..].trim().into();
        Some(Found { line: index + 1, text, is_alone: line[..start].trim().is_empty() })
    };
    text.split('\n').enumerate().filter_map(on_line).collect()
}

impl Source {
    pub(super) fn comments_at(&self, place: Place) -> &[Comment] {
        let rest = &self.comments[self.comments.partition_point(|comment| comment.place < place)..];
        &rest[..rest.partition_point(|comment| comment.place == place)]
    }

    /// Those that open the text join its heading. Each other goes with the statement on its line, or the next.
    pub(super) fn keep_comments(&mut self, mut found: Vec<Found>) {
        let opening =
            found.iter().zip(1..).take_while(|(comment, line)| comment.is_alone && comment.line == *line);
        let opening = opening.count();
        self.heading.splice(0..0, found.drain(..opening).map(|comment| comment.text));
        let places = self.places();
        let first_printed =
            self.declarations.iter().position(|first| matches!(first.meaning, Meaning::Equation(_)));
        let has_heading = !self.heading.is_empty();
        for Found { line, text, .. } in found {
            let next = places.get(places.partition_point(|entry| entry.0 < line));
            let place = next.map_or(Place::End, |entry| entry.1);
            let is_beside = next.is_some_and(|entry| entry.0 == line);
            // It would open the printed text, and so be its heading when that is read.
            if !has_heading && !is_beside && Some(place) == first_printed.map(Place::Declaration) {
                self.heading.push(text);
            } else {
                self.comments.push(Comment { place, text, is_beside });
            }
        }
        self.comments.arrange(|a, b| a.place.cmp(&b.place));
    }

    /// Each statement, with its line, in the order of the text.
    fn places(&self) -> Vec<(usize, Place)> {
        let declarations = || self.declarations.iter().enumerate();
        let equations: HashMap<&str, usize> = declarations()
            .filter(|(_, declaration)| matches!(declaration.meaning, Meaning::Equation(_)))
            .map(|(index, equation)| (equation.key.as_str(), index))
            .collect();
        let declared = declarations().filter_map(|(index, declaration)| match declaration.meaning {
            Meaning::Initial => {
                Some((declaration.at.line, Place::Start(*equations.get(declaration.key.as_str())?)))
            }
            _ => Some((declaration.at.line, Place::Declaration(index))),
        });
        let rules = self.rules.iter().enumerate();
        let rules =
            rules.filter_map(|(index, rule)| Some((rule.targets().first()?.at.line, Place::Rule(index))));
        let mut places: Vec<_> = declared.chain(rules).collect();
        places.arrange(|a, b| a.0.cmp(&b.0));
        places
    }
}
