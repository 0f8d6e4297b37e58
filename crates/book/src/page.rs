//! A finished article, and the small pieces of HTML that several of its parts share.

use maud::{Markup, PreEscaped, html};
use serde_json::Value;

use crate::blocks::Block;
use crate::faults::{Stuck, quoted};
use crate::glossary::Glossary;
use crate::markdown::Writer;
use crate::query::Scope;
use crate::{Manuscript, Study, directives, listing};

/// The ids that a page's frame uses.
const RESERVED: [&str; 3] = ["main", "book", "lesson"];

pub struct Page<'a> {
    pub source: &'a Manuscript,
    pub article: String,
    /// Each section's anchor and heading.
    pub sections: Vec<(String, String)>,
    /// Where its links lead on other pages of the book: a folder and an anchor.
    pub targets: Vec<(String, String)>,
    /// The addresses of the images that lie beside the text.
    pub images: Vec<String>,
}

pub fn folded(class: &str, summary: Markup, body: Markup) -> Markup {
    html! { details class=(class) { summary { (summary) } (body) } }
}

pub fn slug(heading: &str) -> String {
    let words = heading.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}

impl<'a> Study<'a> {
    /// What could not be written is then among the [`faults`](Self::faults).
    pub fn page(&'a self) -> Page<'a> {
        let source = self.source;
        let mut writer = Writer::new(self, Scope::default());
        if source.chapter.is_some() || !source.is_in_the_book() {
            writer.gathered.glossary = Glossary::whole();
        }
        let anchors = &mut writer.gathered.anchors;
        anchors.extend(RESERVED.map(String::from));
        anchors.extend(self.figures.iter().map(|shown| shown.id.clone()));
        anchors.extend(self.exercises.iter().map(|exercise| exercise.anchor()));
        anchors.extend(self.models.iter().map(|model| format!("model-{}", model.name)));

        // What stands before the first section, and then each section.
        let mut parts = vec![String::new()];
        for block in &self.blocks {
            let mut written = match block {
                Block::Prose(prose) => writer.write(prose, false),
                Block::Model { line, .. } => {
                    let model = self.models.iter().find(|model| std::ptr::eq(model.line, *line));
                    vec![model.and_then(|model| model.element(self)).unwrap_or_default().0]
                }
                Block::Table { line, .. } => {
                    let table = self.tables.iter().find(|table| std::ptr::eq(table.line, *line));
                    vec![table.and_then(|table| table.element()).unwrap_or_default().0]
                }
                Block::Directive(directive) => {
                    let expanded = directives::expand(*directive, &mut writer);
                    vec![writer.noting(directive.line, expanded).unwrap_or_default().0 + "\n"]
                }
            };
            written[0].insert_str(0, &parts.pop().unwrap_or_default());
            parts.extend(written);
        }
        for (place, anchor) in std::mem::take(&mut writer.wanted_anchors) {
            if !anchor.is_empty() && !writer.gathered.anchors.contains(&anchor) {
                let message =
                    format!("This link leads nowhere: no figure or heading is named {}.", quoted(&anchor));
                writer.snags.push((place, Stuck::Fault(message)));
            }
        }
        for (place, stuck) in writer.snags {
            self.notes.excuse(place, stuck);
        }
        let gathered = writer.gathered;
        let article = html! {
            @for part in parts {
                // A chapter is long, so the browser is given parts that it can lay out one at a time.
                @if source.chapter.is_some() { div.part { (PreEscaped(part)) } } @else { (PreEscaped(part)) }
            }
            (gathered.glossary.popovers(&self.surroundings.root))
        };
        Page {
            source,
            article: article.0,
            sections: gathered.sections,
            targets: gathered.targets,
            images: gathered.images,
        }
    }

    /// As `figures.json` lists them.
    pub fn listings(&self) -> Vec<Value> {
        self.figures.iter().flat_map(|shown| shown.figure()).map(listing).collect()
    }

    /// For each exercise that varies, its anchor and up to `count` other versions of its section.
    pub fn practice(&'a self, count: usize) -> Vec<(String, Vec<String>)> {
        let varying = self.exercises.iter().filter(|exercise| exercise.varies());
        let sections =
            varying.map(|exercise| (exercise.anchor(), exercise.practice(count, self).unwrap_or_default()));
        sections.map(|(anchor, all)| (anchor, all.into_iter().map(|section| section.0).collect())).collect()
    }
}

impl Page<'_> {
    /// The title, the contents and the article.
    pub fn main(&self) -> Markup {
        let source = self.source;
        let has_contents = !matches!(source.folder, Some("" | "lab/")) && self.sections.len() >= 3;
        let list = html! {
            ol { @for (anchor, heading) in &self.sections { li { a href={ "#" (anchor) } { (heading) } } } }
        };
        html! {
            header.opening {
                @if source.chapter.is_some() || !source.is_in_the_book() {
                    p.kicker {
                        (source.label())
                        @if source.chapter.is_some() { " · " (source.minutes()) " minutes" }
                        @if !source.credit.is_empty() { " · " (source.credit) }
                    }
                }
                h1 { (source.title) }
                p.question { (source.question) }
            }
            @if has_contents {
                nav.contents aria-label="On this page" {
                    div.beside { (list) }
                    details { summary { "On this page" } (list) }
                }
            }
            article { (PreEscaped(&self.article)) }
        }
    }
}
