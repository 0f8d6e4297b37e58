//! A formula of TeX, with computed numbers in it.

use bionomic_figures::html::escape;
use maud::html;

use super::Writer;
use crate::numbers::{Hidden, Piece};

/// TeX passes a long number through untouched, so one stands in for each query.
const FIRST_STAND_IN: u64 = 987_650_000_000;

impl<'w> Writer<'w> {
    pub(super) fn maths(
        &mut self,
        tex: &str,
        is_display: bool,
        hidden: &Hidden<'w>,
        place: &'w str,
    ) -> String {
        let mut numbers = Vec::new();
        let mut marked = String::new();
        let mut pieces = hidden.pieces(tex).peekable();
        while let Some(piece) = pieces.next() {
            let braced = match piece {
                Piece::Query(braced) => braced,
                // To TeX a bare % starts a comment, which nobody means in a lesson.
                Piece::Words(words) => {
                    marked += &words.replace(r"\%", "%").replace('%', r"\%");
                    continue;
                }
            };
            let number = self.number(braced);
            let marks = (FIRST_STAND_IN + numbers.len() as u64..).step_by(10_000);
            let stand_in =
                marks.map(|mark| mark.to_string()).find(|mark| !tex.contains(mark)).unwrap_or_default();
            let after = if let Some(Piece::Words(words)) = pieces.peek() { words } else { "" };
            let whole = if number.needs_brackets(&marked, after) {
                format!("({stand_in})")
            } else {
                stand_in.clone()
            };
            // Without braces, a command or a power would take only the first digit.
            let before = marked.trim_end();
            let is_an_argument = before.ends_with(['^', '_', '}', ']'])
                || before.trim_end_matches(char::is_alphabetic).ends_with('\\');
            marked += &if is_an_argument { format!("{{{whole}}}") } else { whole };
            numbers.push((stand_in, number));
        }
        if let Some(write) = self.elsewhere {
            let tex =
                numbers.iter().fold(marked, |tex, (stand_in, number)| tex.replace(stand_in, &number.tex()));
            return write(&tex, is_display);
        }
        let maths = &self.study.maths;
        let converted = if is_display { maths.display(&marked) } else { maths.inline(&marked) };
        let Some(converted) = self.noting(place, converted) else {
            return html! { code { (hidden.restored(tex)) } }.0;
        };
        numbers.iter().fold(converted.0, |maths, (stand_in, number)| {
            maths
                .replace(&format!("<mn>{stand_in}</mn>"), &number.element(true).0)
                .replace(stand_in, &escape(&number.text()))
        })
    }
}
