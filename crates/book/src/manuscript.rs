//! A Markdown file and its front matter.

use bionomic_figures::Chapter;

use crate::faults::{Fault, offset, quoted};
use crate::habits::tidied;
use crate::library::is_linked;

const MOST_BYTES: usize = 200_000;
const FORMAT: &str = "1";

#[derive(Clone, Debug, Default)]
pub struct Manuscript {
    /// All of the file, with its lines as they were.
    pub text: String,
    body_start: usize,
    /// For a page of the book: empty, or ends with a slash. Any other text is a stranger's.
    pub folder: Option<&'static str>,
    /// For a chapter of the book.
    pub chapter: Option<&'static Chapter>,
    pub title: String,
    /// The line under the title. For a chapter, the question it answers.
    pub question: String,
    pub summary: String,
    /// Stands before the numbers of its figures and exercises.
    pub number: String,
    pub credit: String,
}

pub fn curled(text: &str) -> String {
    let mut previous = ' ';
    let curl = |sign| {
        let opens = std::mem::replace(&mut previous, sign).is_whitespace();
        match sign {
            '\'' => {
                if opens {
                    '‘'
                } else {
                    '’'
                }
            }
            '"' => {
                if opens {
                    '“'
                } else {
                    '”'
                }
            }
            _ => sign,
        }
    };
    text.chars().map(curl).collect()
}

/// A word processor makes one dash of three.
fn after_rule(line: &str) -> Option<&str> {
    let line = line.trim();
    ["---", "—-", "–-", "—"]
        .iter()
        .find_map(|rule| line.strip_prefix(rule))
        .map(|rest| rest.trim_start_matches('-').trim())
}

/// The front matter, if there is any, and what follows it.
fn parts(text: &str) -> (&str, &str) {
    let is_rule = |line: &str| after_rule(line) == Some("");
    let mut lines = text.trim_start().split_inclusive('\n');
    let opening = lines.next().filter(|line| is_rule(line));
    let closing = opening.and_then(|_| lines.find(|line| is_rule(line) || line.trim() == "..."));
    let Some((opening, closing)) = opening.zip(closing) else { return (&text[..0], text) };
    let matter = &text[offset(opening, text) + opening.len()..offset(closing, text)];
    // Two rules with prose between them are not front matter.
    let is_field = |line: &str| line.split_once(':').is_some_and(|(key, _)| !key.trim().contains(' '));
    match matter.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#')).is_none_or(is_field) {
        true => (matter, &text[offset(closing, text) + closing.len()..]),
        false => (&text[..0], text),
    }
}

impl Manuscript {
    /// It fails only for a text that is past the limit, or of a later format.
    pub fn read(text: &str) -> Result<Self, Fault> {
        let refused = |line, message| Err(Fault { line, column: 1, message });
        // A line's ending must not decide it.
        let size = text.trim_start_matches('\u{FEFF}').len() - text.matches("\r\n").count();
        if size > MOST_BYTES {
            let message = format!(
                "The text has {} kB, and a lesson may have {} kB.",
                size.div_ceil(1000),
                MOST_BYTES / 1000
            );
            return refused(1, message);
        }
        let mut source = Self { text: tidied(text), ..Self::default() };
        if let Some(format) =
            source.field("format").filter(|format| *format != FORMAT && format.parse::<u32>().is_ok())
        {
            let line = source.text[..offset(format, &source.text)].split('\n').count();
            return refused(
                line,
                format!(
                    "The lesson is in format {}, and this copy of the book reads format {FORMAT}.",
                    quoted(format)
                ),
            );
        }
        let words = |key| curled(source.field(key).unwrap_or_default());
        let [mut title, question, summary, number, credit, author] =
            ["title", "question", "summary", "number", "credit", "author"].map(words);
        let mut body = parts(&source.text).1;
        let (first, rest) =
            body.trim_start().split_at(body.trim_start().find('\n').unwrap_or(body.trim_start().len()));
        let heading = first.strip_prefix("# ").map(|heading| curled(heading.trim()));
        if let Some(heading) = heading.filter(|heading| title.is_empty() || *heading == title) {
            title = heading;
            body = rest;
        }
        source.body_start = offset(body, &source.text);
        let title = if title.is_empty() { "Untitled lesson".into() } else { title };
        let credit = if credit.is_empty() { author } else { credit };
        Ok(Self { title, question, summary, number, credit, ..source })
    }

    /// A value of the front matter, without its quotes.
    pub fn field(&self, key: &str) -> Option<&str> {
        let mut pairs = parts(&self.text).0.lines().filter_map(|line| line.split_once(':'));
        let value = pairs.find(|pair| pair.0.trim().eq_ignore_ascii_case(key))?.1.trim();
        let within =
            |quote| value.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote));
        Some(within('"').or(within('\'')).unwrap_or(value))
    }

    pub fn body(&self) -> &str {
        &self.text[self.body_start..]
    }

    #[inline(always)]
    pub fn is_in_the_book(&self) -> bool {
        is_linked() && self.folder.is_some()
    }

    pub fn folder(&self) -> &'static str {
        self.folder.unwrap_or_default()
    }

    /// The way from this page of the book to the top of the site.
    pub fn root(&self) -> &'static str {
        if self.folder().is_empty() { "./" } else { "../" }
    }

    pub fn label(&self) -> String {
        match self.number.as_str() {
            "" if self.is_in_the_book() => self.title.clone(),
            "" => "Lesson".into(),
            number if !self.is_in_the_book() => format!("Lesson {number}"),
            "P" => "Primer".into(),
            number => format!("Chapter {number}"),
        }
    }

    /// "1.3", or "3" in a text that has no number.
    pub fn numbered(&self, count: usize) -> String {
        if self.number.is_empty() { count.to_string() } else { format!("{}.{count}", self.number) }
    }

    pub fn minutes(&self) -> usize {
        // Prose at a studying pace, and a minute and a half with each figure.
        let figures = self.chapter.map_or(0, |chapter| chapter.figures.len());
        let lesson = self.body().split("\n## Exercises").next().unwrap_or_default();
        let prose: usize = lesson.split("```").step_by(2).map(|text| text.split_whitespace().count()).sum();
        (prose / 200 + 3 * figures / 2 + 2) / 5 * 5
    }
}
