//! Undoes what editors do to a file, and reads the habits that people bring from other Markdown. Every line keeps
//! its number.

use crate::blocks::{closes, fence};
use crate::numbers::{CLOSE, OPEN};

/// Past this, an opening mark is taken to have no closing one.
const LONGEST_SPAN: usize = 2000;

/// Markdown curls the quotes again.
pub fn tidied(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').replace("\r\n", "\n");
    let plain = |sign| match sign {
        '\r' | '\u{2028}' => '\n',
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        '\0' | OPEN | CLOSE => '\u{FFFD}',
        _ => sign,
    };
    outside_code(&String::from_iter(text.chars().map(plain)))
}

/// What lies before `close`, if that comes soon and in the same paragraph.
fn span<'a>(text: &'a str, close: &str) -> Option<&'a str> {
    let near = &text[..text.floor_char_boundary(LONGEST_SPAN)];
    near.split_once(close).map(|parts| parts.0).filter(|inside| !inside.contains("\n\n"))
}

/// The length of the fenced block that opens `text`, if one does.
fn fenced(text: &str) -> Option<usize> {
    let mut lines = text.split_inclusive('\n');
    let opening = lines.next()?;
    let (marks, _) = fence(opening)?;
    let mut length = opening.len();
    for line in lines {
        length += line.len();
        if closes(line, marks) {
            break;
        }
    }
    Some(length)
}

/// Drops `<!-- comments -->`, and writes `\(…\)` and `\[…\]` with dollars.
fn outside_code(text: &str) -> String {
    let last_comment_end = text.rfind("-->").unwrap_or(0);
    let mut written = String::with_capacity(text.len());
    let mut at = 0;
    while let Some(sign) = text[at..].chars().next() {
        let rest = &text[at..];
        let starts_a_line = at == 0 || text[..at].ends_with('\n');
        if rest.starts_with("<!--") && at + 4 <= last_comment_end {
            let length = rest[4..].find("-->").unwrap_or_default() + 7;
            written.extend(rest[..length].matches('\n'));
            at += length;
            continue;
        }
        // Brackets are also escaped in prose, as in \[1\].
        let is_maths = |inside: &&str| inside.contains(['=', '\\', '^', '_']);
        let inline = rest.strip_prefix(r"\(").and_then(|rest| span(rest, r"\)"));
        let displayed = rest.strip_prefix(r"\[").and_then(|rest| span(rest, r"\]")).filter(is_maths);
        if let Some(inside) = inline.or(displayed) {
            written += &match inline {
                Some(_) => format!("${}$", inside.trim_matches(' ')),
                None => format!("$${inside}$$"),
            };
            at += inside.len() + 4;
            continue;
        }
        let kept = match (starts_a_line.then(|| fenced(rest)).flatten(), sign) {
            (Some(length), _) => length,
            (None, '`') => {
                let (marks, after) = rest.split_at(rest.len() - rest.trim_start_matches('`').len());
                marks.len() + span(after, marks).map_or(0, |code| code.len() + marks.len())
            }
            (None, '\\') if rest.starts_with(r"\\") => 2,
            _ => sign.len_utf8(),
        };
        written += &rest[..kept];
        at += kept;
    }
    written
}
