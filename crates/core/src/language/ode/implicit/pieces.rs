//! Multiplies out a formula's text, to find how it depends on a few names.

use crate::language::ode::line::is_in_a_name;

const MOST_PIECES: usize = 64;
const MOST_DEPTH: usize = 12;
const LONGEST: usize = 4000;

/// One term of a sum.
#[derive(Clone)]
pub struct Piece {
    /// The product of the factors that have none of the names.
    pub size: String,
    pub factors: Vec<String>,
}

/// Each name or number, with its place and whether it is called.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str, bool)> {
    text.split(|character| !is_in_a_name(character)).filter(|word| !word.is_empty()).map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (start, word, text[start + word.len()..].starts_with('('))
    })
}

pub fn mentions(text: &str, names: &[&str]) -> bool {
    words(text).any(|(_, word, _)| names.contains(&word))
}

pub fn substituted(text: &str, name: &str, value: &str) -> String {
    let places = Vec::from_iter(words(text).filter(|word| word.1 == name).map(|word| word.0));
    let mut text = text.to_string();
    places.into_iter().rev().for_each(|start| text.replace_range(start..start + name.len(), value));
    text
}

/// The characters outside all brackets, with their places.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    text.char_indices().filter(move |&(_, character)| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && character != ')'
    })
}

/// The name and the argument of `name(argument)`. Plain brackets have an empty name.
pub fn call(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_once('(')?;
    let inside = rest.strip_suffix(')')?;
    let mut depth = 0;
    let stays_open = inside.chars().all(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth >= 0
    });
    (stays_open && name.chars().all(is_in_a_name)).then_some((name, inside))
}

/// Each part keeps the sign that opens it.
fn parts(text: &str, opens_one: impl Fn(usize, char) -> bool) -> Vec<&str> {
    let starts = outermost(text).filter(|&(place, sign)| place > 0 && opens_one(place, sign));
    let edges = Vec::from_iter([0].into_iter().chain(starts.map(|start| start.0)).chain([text.len()]));
    edges.windows(2).map(|edge| &text[edge[0]..edge[1]]).collect()
}

fn terms(text: &str) -> Vec<&str> {
    parts(text, |place, sign| {
        let before = &text[..place];
        let word = before.rsplit(|character| !is_in_a_name(character) && character != '.').next();
        let is_an_exponent = word.is_some_and(|word| {
            word.ends_with('e') && word.starts_with(|first| matches!(first, '0'..='9' | '.'))
        });
        "+-".contains(sign) && !before.ends_with(['*', '/', '^', '+', '-']) && !is_an_exponent
    })
}

pub fn times(a: &str, b: &str) -> String {
    match (a, b) {
        ("1", other) | (other, "1") => other.into(),
        _ => format!("{a}*{b}"),
    }
}

/// In brackets, or `None` for an empty sum.
pub fn sum(terms: impl IntoIterator<Item = String>) -> Option<String> {
    terms.into_iter().reduce(|a, b| format!("{a}+{b}")).map(|sum| format!("({sum})"))
}

pub struct Expansion<'a> {
    pub names: &'a [&'a str],
    /// Another spelling of a factor, which can be taken further apart.
    pub respelled: &'a dyn Fn(&str) -> Option<String>,
}

impl Expansion<'_> {
    /// `None` if one of the names is in a divisor or a condition, or the result is too large.
    pub fn of(&self, text: &str) -> Option<Vec<Piece>> {
        self.at_depth(text, 0)
    }

    fn at_depth(&self, text: &str, depth: usize) -> Option<Vec<Piece>> {
        if !mentions(text, self.names) {
            let is_a_word = text.chars().all(is_in_a_name);
            let size = if is_a_word || call(text).is_some() { text.into() } else { format!("({text})") };
            return Some(vec![Piece { size, factors: Vec::new() }]);
        }
        if depth > MOST_DEPTH
            || text.len() > LONGEST
            || outermost(text).any(|sign| "|&<>=!,".contains(sign.1))
        {
            return None;
        }
        let mut pieces = Vec::new();
        for term in terms(text) {
            let unsigned = term.trim_start_matches(['+', '-']);
            let is_negative = term[..term.len() - unsigned.len()].matches('-').count() % 2 == 1;
            let sign = Piece { size: if is_negative { "(-1)" } else { "1" }.into(), factors: Vec::new() };
            let factors = parts(unsigned, |_, sign| "*/".contains(sign));
            let product = |so_far: Vec<Piece>, factor| multiplied(&so_far, &self.factor(factor, depth)?);
            pieces.extend(factors.into_iter().try_fold(vec![sign], product)?);
        }
        (pieces.len() <= MOST_PIECES).then_some(pieces)
    }

    fn factor(&self, text: &str, depth: usize) -> Option<Vec<Piece>> {
        let text = text.strip_prefix('*').unwrap_or(text);
        match (text.starts_with('/'), mentions(text, self.names), call(text)) {
            (true, true, _) => None,
            (true, false, _) => self.at_depth(&format!("1{text}"), depth),
            (_, true, Some(("", inside))) => self.at_depth(inside, depth + 1),
            (_, true, _) if !text.starts_with(['+', '-']) => match (self.respelled)(text) {
                Some(other) => self.at_depth(&other, depth + 1),
                None => Some(vec![Piece { size: "1".into(), factors: vec![text.into()] }]),
            },
            _ => self.at_depth(text, depth + 1),
        }
    }
}

fn multiplied(left: &[Piece], right: &[Piece]) -> Option<Vec<Piece>> {
    let product = |a: &Piece, b: &Piece| Piece {
        size: times(&a.size, &b.size),
        factors: [&a.factors[..], &b.factors].concat(),
    };
    (left.len() * right.len() <= MOST_PIECES).then_some(())?;
    let pieces = Vec::from_iter(left.iter().flat_map(|a| right.iter().map(move |b| product(a, b))));
    pieces
        .iter()
        .all(|piece| piece.size.len() <= LONGEST && piece.factors.len() <= MOST_PIECES)
        .then_some(pieces)
}

/// The coefficient of each name, and then the rest, if the formula is linear in them. `None` stands for zero.
pub fn linear(text: &str, names: &[&str]) -> Option<Vec<Option<String>>> {
    let mut columns = vec![Vec::new(); names.len() + 1];
    for Piece { size, factors } in (Expansion { names, respelled: &|_| None }).of(text)? {
        let column = match &factors[..] {
            [] => names.len(),
            [only] => names.iter().position(|name| name == only)?,
            _ => return None,
        };
        columns[column].push(size);
    }
    Some(columns.into_iter().map(sum).collect())
}
