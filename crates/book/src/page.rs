//! A finished article, and the small pieces of HTML that several of its parts share.

use maud::{Markup, PreEscaped, html};

use crate::source::Manuscript;

pub struct Page<'a> {
    pub source: &'a Manuscript,
    pub html: String,
    /// Each section's anchor and heading.
    pub sections: Vec<(String, String)>,
    /// Where its links lead within the site: a folder and an anchor.
    pub targets: Vec<(String, String)>,
}

/// Markdown within HTML, which is read as such only between blank lines.
pub fn prose(markdown: &str) -> Markup {
    html! { "\n\n" (PreEscaped(markdown)) "\n\n" }
}

pub fn folded(class: &str, summary: &str, body: &str) -> Markup {
    html! { details class=(class) { summary { (summary) } (prose(body)) } }
}

pub fn slug(heading: &str) -> String {
    let words = heading.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}
