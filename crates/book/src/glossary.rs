//! Terms that explain themselves where a chapter first uses them.

use anyhow::{Context, Result};
use maud::{Markup, html};

use crate::page::{prose, slug};
use crate::source::Manuscript;

struct Definition<'a> {
    /// The heading, then other spellings.
    forms: Vec<&'a str>,
    meaning: &'a str,
    /// Where the book teaches it, as a link's destination.
    taught: &'a str,
}

impl Definition<'_> {
    fn anchor(&self) -> String {
        format!("term-{}", slug(self.forms[0]))
    }

    /// Where `text` first has it as whole words, perhaps with a capital or a plural.
    fn find(&self, text: &str) -> Option<(usize, usize)> {
        let lower = text.to_ascii_lowercase();
        let joins = |character: char| character.is_alphanumeric() || character == '-';
        let places =
            self.forms.iter().flat_map(|form| [format!("{form}s"), form.to_string()]).filter_map(|form| {
                let starts =
                    lower.match_indices(&form.to_ascii_lowercase()).map(|found| found.0).collect::<Vec<_>>();
                starts
                    .into_iter()
                    .map(|start| (start, start + form.len()))
                    .find(|&(start, end)| !text[..start].ends_with(joins) && !text[end..].starts_with(joins))
            });
        places.min_by_key(|place| place.0)
    }
}

/// Each line of the glossary's `::: terms` is `forms, with commas | meaning | link`.
fn terms(lines: &str) -> Result<Vec<Definition<'_>>> {
    let term = |line| {
        let [forms, meaning, taught] =
            <[&str; 3]>::try_from(str::split(line, " | ").collect::<Vec<_>>()).ok()?;
        Some(Definition { forms: forms.split(", ").collect(), meaning, taught })
    };
    lines.lines().map(|line| term(line).with_context(|| format!("`{line}` needs three parts"))).collect()
}

pub fn list(lines: &str) -> Result<Markup> {
    Ok(html! {
        dl.glossary {
            @for term in terms(lines)? {
                dt id=(term.anchor()) { (term.forms[0]) }
                dd { (prose(&format!("{} []({})", term.meaning, term.taught))) }
            }
        }
    })
}

/// The terms that a chapter has not yet used.
#[derive(Default)]
pub struct Glossary<'a> {
    unused: Vec<Definition<'a>>,
    explained: Vec<Definition<'a>>,
}

impl<'a> Glossary<'a> {
    pub fn for_page(page: &Manuscript, all: &'a [Manuscript]) -> Result<Self> {
        let source =
            all.iter().find(|source| source.folder == "glossary/").filter(|_| page.chapter.is_some());
        let lines = source.and_then(|source| source.body.split_once("::: terms\n")?.1.split_once("\n:::"));
        Ok(Self { unused: terms(lines.map_or("", |lines| lines.0))?, ..Self::default() })
    }

    /// Bold type is where a chapter defines a term itself.
    pub fn defined(&mut self, text: &str) {
        self.unused.retain(|term| term.find(text).is_none());
    }

    pub fn explain(&mut self, text: &str) -> Markup {
        let found =
            self.unused.iter().enumerate().filter_map(|(index, term)| Some((index, term.find(text)?)));
        let Some((index, (start, end))) = found.min_by_key(|(_, (start, end))| (*start, usize::MAX - end))
        else {
            return html! { (text) };
        };
        let term = self.unused.remove(index);
        let anchor = term.anchor();
        self.explained.push(term);
        // A button may not be split from its comma by the end of a line.
        let after = text.len() - text[end..].trim_start_matches([',', '.', ':', ';', '?', ')', '’']).len();
        html! {
            (text[..start])
            span.formula { button.term type="button" popovertarget=(anchor) { (text[start..end]) } (text[end..after]) }
            (self.explain(&text[after..]))
        }
    }

    /// The explanations, to follow the article.
    pub fn popovers(&self) -> Markup {
        html! {
            @for term in &self.explained {
                div.meaning id=(term.anchor()) popover {
                    b { (term.forms[0]) "." } " " (term.meaning) " "
                    a href={ "../glossary/#" (term.anchor()) } { "Glossary" }
                }
            }
        }
    }
}
