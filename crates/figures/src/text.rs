//! Fills templates. A template is [markup](bionomic_plot::markup) in which `{name}` stands for a quantity
//! to three figures, and `{name:5}` to five. `{name~rival}` takes as many more as tell it from the quantity or
//! number that it is compared with. A unit that follows a 1 is made singular.

use bionomic_decimal::read_decimal;
use bionomic_plot::markup::{Piece, pieces, plain};
use bionomic_plot::{Ink, number};

use crate::Quantities;
use crate::html::escape;

/// The colour of each variable, by its symbol in markup.
pub type Inks = &'static [(&'static str, Ink)];

pub const DIGITS: usize = 3;

#[derive(Clone, Copy)]
pub struct Wording<'a> {
    inks: &'a [(String, Ink)],
    quantities: Option<&'a Quantities>,
    /// Put before each quantity's name, where the page has others of that name at other settings.
    scope: &'a str,
}

enum Part<'a> {
    Markup(String),
    Quantity { name: &'a str, digits: usize },
}

const PLURALS: [(&str, &str); 8] = [
    (" boats", " boat"),
    (" tonnes", " tonne"),
    (" years", " year"),
    (" months", " month"),
    (" eggs", " egg"),
    (" dollars", " dollar"),
    (" steps", " step"),
    (" people", " person"),
];

/// Two numbers that are equal but for rounding get a number box's six figures, and so look equal too.
fn digits_apart(value: f64, rival: f64, least: usize) -> usize {
    (least..12).find(|&digits| number(value, digits) != number(rival, digits)).unwrap_or(least.max(6))
}

fn singular(text: &str) -> String {
    let shortened = PLURALS.iter().find_map(|(many, one)| Some([one, text.strip_prefix(many)?].concat()));
    shortened.unwrap_or_else(|| text.into())
}

impl<'a> Wording<'a> {
    pub fn new(inks: &'a [(String, Ink)], quantities: &'a Quantities) -> Self {
        Self { inks, quantities: Some(quantities), scope: "" }
    }

    /// For labels, which hold no quantity.
    pub fn labels(inks: &'a [(String, Ink)]) -> Self {
        Self { inks, quantities: None, scope: "" }
    }

    pub fn scoped(self, scope: &'a str) -> Self {
        Self { scope, ..self }
    }

    /// A word as a subscript only qualifies a variable, so `E_MSY` has the colour of `E`.
    pub fn ink(&self, letter: &str, subscript: &str) -> Option<Ink> {
        let numbered = subscript.starts_with(|character: char| character.is_ascii_digit());
        let key = if numbered { format!("{letter}_{subscript}") } else { letter.into() };
        self.inks.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    /// The colour of the first variable in a label.
    pub fn first_ink(&self, markup: &str) -> Option<Ink> {
        pieces(markup).into_iter().find_map(|piece| match piece {
            Piece::Symbol { letter, subscript } => self.ink(letter, subscript),
            _ => None,
        })
    }

    fn value(&self, name: &str) -> Option<f64> {
        debug_assert!(self.quantities.is_some_and(|known| known.has(name)), "no quantity is named {name}");
        self.quantities?.get(name)
    }

    /// A formula may hold a placeholder, so each stretch of markup reopens the formula that it starts in.
    fn parts<'t>(&self, template: &'t str) -> Vec<Part<'t>> {
        let mut parts = Vec::new();
        let mut in_formula = false;
        let mut is_one = false;
        for (index, text) in template.split(['{', '}']).enumerate() {
            if index % 2 == 0 {
                let words = if is_one { singular(text) } else { text.into() };
                parts.push(Part::Markup(if in_formula { format!("${words}") } else { words }));
                in_formula ^= text.matches('$').count() % 2 == 1;
                continue;
            }
            let (text, rival) =
                text.split_once('~').map_or((text, None), |(text, rival)| (text, Some(rival)));
            let (name, digits) = text.split_once(':').unwrap_or((text, ""));
            let least = digits.parse().unwrap_or(DIGITS);
            let rival = rival.and_then(|rival| read_decimal(rival).or_else(|| self.value(rival)));
            let value = self.value(name);
            let digits = value.zip(rival).map_or(least, |(value, rival)| digits_apart(value, rival, least));
            is_one = value.is_some_and(|value| (value - 1.0).abs() < 0.5 && number(value, digits) == "1");
            parts.push(Part::Quantity { name, digits });
        }
        parts
    }

    pub fn plain(&self, template: &str) -> String {
        let spelt = |part: Part| match part {
            Part::Markup(markup) => plain(&markup),
            Part::Quantity { name, digits } => shown(self.value(name), digits),
        };
        self.parts(template).into_iter().map(spelt).collect()
    }

    pub fn html(&self, template: &str) -> String {
        let written = |part: Part| match part {
            Part::Markup(markup) => pieces(&markup).into_iter().map(|piece| self.piece(piece)).collect(),
            Part::Quantity { name, digits } => {
                crate::html::quantity(&format!("{}{name}", self.scope), self.value(name), digits)
            }
        };
        self.parts(template).into_iter().map(written).collect()
    }

    fn piece(&self, piece: Piece) -> String {
        match piece {
            Piece::Words(text) => escape(text).replace('\'', "’"),
            Piece::Signs(text) => escape(text).replace(' ', "\u{A0}"),
            Piece::Symbol { letter, subscript } => {
                let ink = self
                    .ink(letter, subscript)
                    .map_or(String::new(), |ink| format!(" class=\"{}\"", ink.name()));
                let lowered =
                    if subscript.is_empty() { String::new() } else { format!("<sub>{subscript}</sub>") };
                format!("<var{ink}>{letter}{lowered}</var>")
            }
        }
    }
}

pub(crate) fn shown(value: Option<f64>, digits: usize) -> String {
    value.map_or("none".into(), |value| number(value, digits))
}
