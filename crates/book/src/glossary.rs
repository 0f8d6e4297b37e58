//! Terms that explain themselves where a chapter first uses them.

use maud::{Markup, html};

use crate::faults::{Outcome, quoted, refuse};
use crate::library::GLOSSARY;
use crate::links;
use crate::manuscript::curled;
use crate::markdown::Writer;
use crate::page::slug;

struct Definition<'a> {
    heading: &'a str,
    /// Its spellings, in lower case.
    forms: Vec<String>,
    meaning: &'a str,
    /// Where the book teaches it, as a link's destination.
    taught: &'a str,
}

impl Definition<'_> {
    fn anchor(&self) -> String {
        format!("term-{}", slug(self.heading))
    }

    /// Where a text in lower case first has it as whole words, perhaps in the plural.
    fn find(&self, lower: &str) -> Option<(usize, usize)> {
        let joins = |character: char| character.is_alphanumeric() || character == '-';
        let places = self.forms.iter().flat_map(|form| lower.match_indices(form)).map(|(start, form)| {
            let end = start + form.len();
            (start, end + usize::from(lower[end..].starts_with('s')))
        });
        let whole = places
            .filter(|&(start, end)| !lower[..start].ends_with(joins) && !lower[end..].starts_with(joins));
        whole.min_by_key(|place| place.0)
    }
}

/// Each line of the glossary's `::: terms` is `forms, with commas | meaning | link`.
fn terms(lines: &str) -> Outcome<Vec<Definition<'_>>> {
    let term = |line| {
        let [forms, meaning, taught] = <[&str; 3]>::try_from(Vec::from_iter(str::split(line, " | "))).ok()?;
        let heading = forms.split(", ").next()?;
        Some(Definition {
            heading,
            forms: forms.split(", ").map(str::to_ascii_lowercase).collect(),
            meaning,
            taught,
        })
    };
    let needs =
        |line| refuse(format!("{} needs three parts: the term, its meaning and a link.", quoted(line)));
    lines.lines().map(|line| term(line).map_or_else(|| needs(line), Ok)).collect()
}

pub fn list<'a>(lines: &'a str, writer: &mut Writer<'a>) -> Outcome<Markup> {
    Ok(html! {
        dl.glossary {
            @for term in terms(lines)? {
                dt id=(term.anchor()) { (curled(term.heading)) }
                dd { p { (writer.phrase(term.meaning)) " " (links::resolve(term.taught, "", term.taught, writer)?.around(html! {})) } }
            }
        }
    })
}

/// The terms that a text has not yet used.
#[derive(Default)]
pub struct Glossary {
    unused: Vec<Definition<'static>>,
    explained: Vec<Definition<'static>>,
}

impl Glossary {
    pub fn whole() -> Self {
        let lines = GLOSSARY.split_once("::: terms\n").and_then(|parts| parts.1.split_once("\n:::"));
        Self { unused: terms(lines.unwrap_or_default().0).unwrap_or_default(), ..Self::default() }
    }

    /// Bold type is where a chapter defines a term itself.
    pub fn defined(&mut self, text: &str) {
        let lower = text.to_ascii_lowercase();
        self.unused.retain(|term| term.find(&lower).is_none());
    }

    pub fn explain(&mut self, text: &str) -> Markup {
        let lower = text.to_ascii_lowercase();
        let found =
            self.unused.iter().enumerate().filter_map(|(index, term)| Some((index, term.find(&lower)?)));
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
    pub fn popovers(&self, root: &str) -> Markup {
        html! {
            @for term in &self.explained {
                div.meaning id=(term.anchor()) popover {
                    b { (curled(term.heading)) "." } " " (curled(term.meaning)) " "
                    @if !root.is_empty() { a href={ (root) "glossary/#" (term.anchor()) } { "Glossary" } }
                }
            }
        }
    }
}
