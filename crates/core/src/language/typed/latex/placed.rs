//! Characters that remember where in the text they came from.

use crate::model::names::plain;
use crate::model::source::Position;

pub type Placed = (char, Position);

pub fn text(placed: &[Placed]) -> String {
    placed.iter().map(|entry| plain(entry.0)).filter(|character| !character.is_whitespace()).collect()
}

/// `template` placed at `at`, with `parts[0]` for `₀` and `parts[1]` for `₁`.
pub fn filled(template: &str, at: Position, parts: &[&[Placed]]) -> Vec<Placed> {
    let piece = |character| match character {
        '₀' => parts[0].to_vec(),
        '₁' => parts[1].to_vec(),
        _ => vec![(character, at)],
    };
    template.chars().flat_map(piece).collect()
}

pub fn take_while<'a>(rest: &mut &'a [Placed], accepts: impl Fn(char) -> bool) -> &'a [Placed] {
    let (taken, left) = rest.split_at(rest.iter().take_while(|entry| accepts(entry.0)).count());
    *rest = left;
    taken
}

pub fn eat(rest: &mut &[Placed], wanted: char) -> bool {
    let found = rest.first().is_some_and(|first| first.0 == wanted);
    *rest = &rest[usize::from(found)..];
    found
}

pub fn trimmed(mut placed: &[Placed]) -> &[Placed] {
    take_while(&mut placed, char::is_whitespace);
    &placed[..placed.iter().rposition(|entry| !entry.0.is_whitespace()).map_or(0, |last| last + 1)]
}
