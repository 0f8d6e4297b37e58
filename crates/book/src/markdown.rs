//! Markdown, with maths, numbers and directives, to the HTML of one article.

use std::vec::Drain;

use anyhow::{Context, Result};
use maud::{Markup, PreEscaped, html};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use crate::glossary::Glossary;
use crate::maths::Maths;
use crate::numbers::Numbers;
use crate::page::{Page, slug};
use crate::source::Manuscript;
use crate::{directives, links};

pub fn render<'a>(source: &'a Manuscript, all: &[Manuscript]) -> Result<Page<'a>> {
    let mut numbers = Numbers::default();
    let text = numbers.hide(&directives::expand(source, all)?, source)?;
    let options = Options::ENABLE_MATH
        | Options::ENABLE_TABLES
        | Options::ENABLE_SMART_PUNCTUATION
        | Options::ENABLE_HEADING_ATTRIBUTES;
    let parsed: Vec<Event> = Parser::new_ext(&text, options).collect();
    let maths = Maths::new(source.inks())?;
    let mut page = Page { source, html: String::new(), sections: Vec::new(), targets: Vec::new() };

    let mut glossary = Glossary::for_page(source, all)?;
    let mut events = Vec::new();
    let mut within = Vec::new();
    // Each link that is still open, and where its words begin among the events.
    let mut open_links = Vec::new();
    // What stands before the first section, and then each section.
    let mut parts = Vec::new();
    for (index, event) in parsed.iter().enumerate() {
        match event {
            Event::Start(tag) => within.push(tag),
            Event::End(_) => _ = within.pop(),
            Event::Text(text) if within.contains(&&Tag::Strong) => glossary.defined(text),
            _ => {}
        }
        let is_prose = within.iter().all(|tag| matches!(tag, Tag::Paragraph | Tag::List(_) | Tag::Item));
        let html = match event {
            Event::Text(text) if is_prose => glossary.explain(text),
            Event::InlineMath(tex) => maths.inline(tex)?,
            Event::DisplayMath(tex) => maths.display(tex)?,
            Event::Start(Tag::Heading { level: HeadingLevel::H2, id, .. }) => {
                let heading = words_until(&parsed[index..], TagEnd::Heading(HeadingLevel::H2));
                let anchor = id.as_ref().map_or_else(|| slug(&heading), ToString::to_string);
                page.sections.push((anchor.clone(), heading));
                parts.push(written(events.drain(..)));
                let mut opening = event.clone();
                if let Event::Start(Tag::Heading { id, .. }) = &mut opening {
                    *id = Some(anchor.into());
                }
                events.push(opening);
                continue;
            }
            Event::Start(Tag::Link { dest_url, title, .. }) => {
                open_links.push((links::resolve(dest_url, title, source, all)?, events.len()));
                continue;
            }
            Event::End(TagEnd::Link) => {
                let (mut link, start) = open_links.pop().context("a link closes that never opened")?;
                page.targets.extend(link.target.take());
                link.around(written(events.drain(start..)))
            }
            other => {
                events.push(other.clone());
                continue;
            }
        };
        events.push(Event::InlineHtml(html.into_string().into()));
    }
    parts.push(written(events.drain(..)));
    let article = html! {
        @for part in parts {
            // A chapter is long, so the browser is given parts that it can lay out one at a time.
            @if source.chapter.is_some() { div.part { (part) } } @else { (part) }
        }
    };
    page.html = numbers.show(&crate::maths::keep_punctuation(&article.0)) + &glossary.popovers().0;
    Ok(page)
}

fn written(events: Drain<Event>) -> Markup {
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    PreEscaped(html)
}

fn words_until(events: &[Event], end: TagEnd) -> String {
    let inside = events.iter().take_while(|event| **event != Event::End(end));
    inside.filter_map(|event| if let Event::Text(text) = event { Some(&**text) } else { None }).collect()
}
