//! The light notation of labels and sentences. Between dollar signs each letter is an italic symbol,
//! and `_` makes the letters or digits after it a subscript: `$q E x_3$`, `$E_MSY$`.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece<'a> {
    Words(&'a str),
    /// Digits and signs within a formula.
    Signs(&'a str),
    Symbol {
        letter: &'a str,
        subscript: &'a str,
    },
}

/// Noncharacters, which Unicode reserves for such use, stand in for the signs that markup and templates act on.
const STAND_INS: [(char, &str); 3] = [('\u{FDD0}', "$"), ('\u{FDD1}', "{"), ('\u{FDD2}', "}")];

/// Markup that shows `text` just as it is.
pub fn literal(text: &str) -> String {
    let stand_in = |character: char| STAND_INS.iter().find(|entry| entry.1.starts_with(character));
    text.chars().map(|character| stand_in(character).map_or(character, |entry| entry.0)).collect()
}

fn words(text: &str) -> (Piece<'_>, &str) {
    let sign = |character: char| STAND_INS.iter().find(|entry| entry.0 == character);
    let (plain, rest) = text.split_at(text.find(|character| sign(character).is_some()).unwrap_or(text.len()));
    match rest.chars().next().and_then(sign) {
        Some((stand_in, sign)) if plain.is_empty() => (Piece::Words(sign), &rest[stand_in.len_utf8()..]),
        _ => (Piece::Words(plain), rest),
    }
}

pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    for (index, mut rest) in text.split('$').enumerate() {
        while let Some(first) = rest.chars().next() {
            let piece;
            (piece, rest) = if index % 2 == 0 {
                words(rest)
            } else if first.is_alphabetic() {
                symbol(rest.split_at(first.len_utf8()))
            } else {
                let (signs, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
                (Piece::Signs(signs), after)
            };
            pieces.push(piece);
        }
    }
    pieces
}

fn symbol<'a>((letter, after): (&'a str, &'a str)) -> (Piece<'a>, &'a str) {
    let (subscript, after) = after.strip_prefix('_').map_or(("", after), |lowered| {
        // A subscript is all digits or all letters, so `x_1x_3` is two symbols.
        let numeric = lowered.starts_with(|character: char| character.is_ascii_digit());
        let ends =
            |character: char| if numeric { !character.is_ascii_digit() } else { !character.is_alphabetic() };
        lowered.split_at(lowered.find(ends).unwrap_or(lowered.len()))
    });
    (Piece::Symbol { letter, subscript }, after)
}

/// The text with its notation taken out, for places that cannot style it.
pub fn plain(text: &str) -> String {
    let spelt = |piece: Piece| match piece {
        Piece::Words(text) | Piece::Signs(text) => text.to_string(),
        Piece::Symbol { letter, subscript } if subscript.len() > 1 => format!("{letter} {subscript}"),
        Piece::Symbol { letter, subscript } => format!("{letter}{subscript}"),
    };
    pieces(text).into_iter().map(spelt).collect()
}
