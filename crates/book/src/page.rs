//! A finished article, and the small pieces of HTML that several of its parts share.

use bionomic_figures::html::escape;

use crate::source::Manuscript;

pub struct Page<'a> {
    pub source: &'a Manuscript,
    pub html: String,
    /// Each section's anchor and heading.
    pub sections: Vec<(String, String)>,
    /// Where its links lead within the site: a folder and an anchor.
    pub targets: Vec<(String, String)>,
}

pub fn folded(class: &str, summary: &str, body: &str) -> String {
    format!("<details class=\"{class}\"><summary>{}</summary>\n\n{body}\n\n</details>", escape(summary))
}

pub fn slug(heading: &str) -> String {
    let words = heading.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}
