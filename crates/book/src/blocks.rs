//! Cuts a text into prose, models and directives. Each part is a slice of the text, and so knows its place.

use crate::faults::{Notes, offset, quoted, spanning};

pub enum Block<'a> {
    Prose(&'a str),
    /// `head` is what follows the word `model`.
    Model {
        line: &'a str,
        head: &'a str,
        text: &'a str,
    },
    Table {
        line: &'a str,
        head: &'a str,
        text: &'a str,
    },
    Directive(Directive<'a>),
}

#[derive(Clone, Copy)]
pub struct Directive<'a> {
    pub line: &'a str,
    /// In lower case.
    pub name: &'static str,
    pub argument: &'a str,
    /// What lies between `::: name` and `:::`. A `::name` has none.
    pub body: Option<&'a str>,
}

const WITH_A_BODY: [&str; 7] = ["figure", "exercise", "predict", "working", "note", "comparison", "terms"];
const ONE_LINE: [&str; 7] = ["figure", "paper-check", "marks", "gallery", "chapters", "glance", "origins"];

/// The backticks or tildes that open a fenced block, and what follows them.
pub fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let sign = line.chars().next().filter(|sign| "`~".contains(*sign))?;
    let (marks, info) = line.split_at(line.len() - line.trim_start_matches(sign).len());
    (marks.len() >= 3 && !info.contains('`')).then_some((marks, info.trim()))
}

/// Whether `line` ends a block that `marks` opened.
pub fn closes(line: &str, marks: &str) -> bool {
    fence(line).is_some_and(|(own, info)| own.starts_with(marks) && info.is_empty())
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    (word, rest.trim())
}

/// Whether a fence opens a model or a table, and what follows that word. A table must have a name, or it is only code.
fn own_head(info: &str) -> Option<(&'static str, &str)> {
    let (word, head) = first_word(info);
    let kind = ["model", "table"].into_iter().find(|kind| word.eq_ignore_ascii_case(kind))?;
    (kind == "model" || !head.is_empty()).then_some((kind, head))
}

/// How many colons open a directive, and what follows them.
fn colons(line: &str) -> Option<(usize, &str)> {
    let is_code = line.starts_with("    ") || line.starts_with('\t');
    let line = line.trim();
    let rest = line.trim_start_matches(':');
    let count = line.len() - rest.len();
    (count >= 2 && !(is_code && count == 2)).then_some((count, rest.trim()))
}

/// Each line, and whether it lies within a fenced block or closes one.
fn lines(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let mut open: Option<&str> = None;
    text.split_inclusive('\n').map(move |line| {
        let is_fenced = open.is_some();
        match (open, fence(line)) {
            (None, Some((marks, _))) => open = Some(marks),
            (Some(opening), _) if closes(line, opening) => open = None,
            _ => {}
        }
        (line, is_fenced)
    })
}

pub fn split<'a>(text: &'a str, notes: &Notes) -> Vec<Block<'a>> {
    let mut blocks = Vec::new();
    let mut lines = lines(text).peekable();
    while let Some((line, is_fenced)) = lines.next() {
        let start = offset(line, text) + line.len();
        let opening = fence(line).filter(|_| !is_fenced);
        if let Some((marks, (kind, head))) = opening.and_then(|(marks, info)| Some((marks, own_head(info)?)))
        {
            let closing = lines.find(|(inner, _)| closes(inner, marks));
            let inside = &text[start..closing.map_or(text.len(), |(inner, _)| offset(inner, text))];
            match closing.is_none() || inside.lines().any(|inner| fence(inner).is_some()) {
                true => {
                    notes.fault(line, format!("This {kind} is never closed. End it with a line of {marks}."))
                }
                false if kind == "table" => blocks.push(Block::Table { line, head, text: inside }),
                false => blocks.push(Block::Model { line, head, text: inside }),
            }
            continue;
        }
        let Some((count, rest)) = colons(line).filter(|_| !is_fenced) else {
            match blocks.last_mut() {
                Some(Block::Prose(prose)) if offset(prose, text) + prose.len() == offset(line, text) => {
                    *prose = spanning(text, prose, line);
                }
                _ => blocks.push(Block::Prose(line)),
            }
            continue;
        };
        if rest.is_empty() {
            notes
                .fault(line, "This line closes nothing. A block opens with a line such as “::: figure run”.");
            continue;
        }
        if line.starts_with("    ") || line.starts_with('\t') {
            notes.fault(
                line,
                "This block is indented, so Markdown would take its text for code. Move it to the margin.",
            );
        }
        let mut body = None;
        if count > 2 {
            let mut end = start;
            while let Some((inner, is_fenced)) =
                lines.next_if(|(inner, is_fenced)| *is_fenced || colons(inner).is_none())
            {
                if let Some((kind, _)) =
                    fence(inner).filter(|_| !is_fenced).and_then(|(_, info)| own_head(info))
                {
                    notes.fault(inner, format!("A {kind} cannot lie inside another block. Move it above."));
                }
                end += inner.len();
            }
            if lines.next_if(|(inner, _)| colons(inner).is_some_and(|found| found.1.is_empty())).is_none() {
                let message = "is never closed. End it with a line of “:::”, before the next block opens.";
                notes.fault(line, format!("{} {message}", quoted(line.trim())));
            }
            body = Some(&text[start..end]);
        }
        let (word, argument) = first_word(rest);
        let known = if body.is_some() { &WITH_A_BODY[..] } else { &ONE_LINE };
        match known.iter().find(|name| name.eq_ignore_ascii_case(word)) {
            Some(name) => blocks.push(Block::Directive(Directive { line, name, argument, body })),
            None => {
                let [long, short] = [&WITH_A_BODY[..6], &ONE_LINE[..4]].map(|names| names.join(", "));
                let message =
                    format!("is not a directive. After “:::” may come {long}; after “::”, {short}.");
                notes.fault(line, format!("{} {message}", quoted(word)));
            }
        }
    }
    blocks
}

/// The word after some dashes, however a word processor or pandoc has written them. One hyphen starts a list.
fn part_heading(line: &str) -> Option<&str> {
    let line = line.trim();
    let (dashes, word) = line.split_at(line.len() - line.trim_start_matches(['-', '\\', '–', '—']).len());
    Some(word.trim().trim_end_matches(':')).filter(|word| dashes.len() > 1 && !word.is_empty())
}

/// A directive's body: what stands first, and then each part under a line such as `--- hint`.
pub fn parts<'a, const N: usize>(
    body: &'a str,
    names: [&str; N],
    notes: &Notes,
) -> (&'a str, [Option<&'a str>; N]) {
    let mut head = body;
    let mut found = [None; N];
    let mut current = None;
    for (line, is_fenced) in lines(body) {
        let word = part_heading(line).filter(|_| !is_fenced);
        let Some(word) = word else { continue };
        let Some(index) = names.iter().position(|name| name.eq_ignore_ascii_case(word)) else {
            if word.chars().all(char::is_alphabetic) && line.starts_with("---") {
                notes.fault(
                    line,
                    format!("{} is not one of this block’s parts: {}.", quoted(word), names.join(", ")),
                );
            }
            continue;
        };
        if found[index].is_some() {
            notes.fault(line, format!("This block already has its {}.", names[index]));
        }
        let earlier: &mut &str = current.and_then(|index: usize| found[index].as_mut()).unwrap_or(&mut head);
        *earlier = &earlier[..offset(line, earlier)];
        found[index] = Some(&body[offset(line, body) + line.len()..]);
        current = Some(index);
    }
    (head, found)
}
