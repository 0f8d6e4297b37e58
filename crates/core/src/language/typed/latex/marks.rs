//! The dots over a letter, and the index under it.

use super::placed::{Placed, eat, filled, take_while, text};
use crate::model::names::plain;
use crate::model::source::Position;

/// A letter with dots is its rate. An index that follows belongs before the primes.
pub fn dotted(letter: &[Placed], primes: &str, at: Position, rest: &mut &[Placed], output: &mut Vec<Placed>) {
    output.extend(letter);
    let is_in_an_index = |character: char| plain(character).is_alphanumeric() || character == '_';
    if rest.get(..2).is_some_and(|start| text(start) == "_{") {
        output.extend(
            take_while(rest, |character| character != '}').iter().filter(|entry| is_in_an_index(entry.0)),
        );
        eat(rest, '}');
    } else if rest.first().is_some_and(|next| next.0 == '_' || plain(next.0).is_ascii_digit()) {
        output.extend(take_while(rest, is_in_an_index));
    }
    output.extend(filled(primes, at, &[]));
}

/// `x_{1}` is the name `x_1`, and `x_{1,t+1}` is `x_1(t+1)`.
pub fn subscript(index: &str, at: Position, rest: &[Placed], output: &mut Vec<Placed>) {
    let is_a_time = |part: &&str| {
        matches!(part.as_bytes(), [b'a'..=b'z', b'+' | b'-', ..]) || *part == "t" && index != "t"
    };
    let (times, marks): (Vec<&str>, Vec<&str>) = index.split(',').partition(is_a_time);
    let mut written = if marks.is_empty() { String::new() } else { format!("_{}", marks.concat()) };
    written.extend(times.iter().map(|time| format!("({time})")));
    if rest.first().is_some_and(|next| next.0.is_alphanumeric()) {
        written.push(' ');
    }
    // Its characters end where the index does, so that a fix covers the whole of it.
    let end = rest.first().map_or(at, |next| Position { column: next.1.column - 1, ..next.1 });
    output.extend(written.chars().map(|character| (character, end)));
}
