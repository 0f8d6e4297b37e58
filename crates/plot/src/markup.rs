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

pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    for (index, mut rest) in text.split('$').enumerate() {
        while let Some(first) = rest.chars().next() {
            let piece;
            (piece, rest) = if index % 2 == 0 {
                (Piece::Words(rest), "")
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
