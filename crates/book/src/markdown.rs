//! Markdown, with maths, numbers and directives, to the HTML of one article.

use anyhow::Result;
use bionomic_figures::html::escape;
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

    let (mut events, mut glossary) = (Vec::new(), Glossary::for_page(source, all)?);
    let mut within = Vec::new();
    // A chapter is long, so the browser is given parts that it can lay out one at a time.
    let (open_part, close_part) =
        if source.chapter.is_some() { (r#"<div class="part">"#, "</div>") } else { ("", "") };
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
                format!(r#"{}<h2 id="{anchor}">"#, [close_part, open_part].concat())
            }
            Event::Start(Tag::Link { dest_url, title, .. }) => {
                let link = links::resolve(dest_url, title, source, all)?;
                let is_empty = matches!(parsed[index + 1], Event::End(TagEnd::Link));

                page.targets.extend(link.target);
                format!(
                    r#"<a{} href="{}">{}"#,
                    link.attributes,
                    escape(&link.href),
                    if is_empty { &link.name } else { "" }
                )
            }
            other => {
                events.push(other.clone());
                continue;
            }
        };
        events.push(Event::InlineHtml(html.into()));
    }
    let mut html = String::from(open_part);
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    html += close_part;
    page.html = numbers.show(&crate::maths::keep_punctuation(&html)) + &glossary.popovers;
    Ok(page)
}

fn words_until(events: &[Event], end: TagEnd) -> String {
    let inside = events.iter().take_while(|event| **event != Event::End(end));
    inside.filter_map(|event| if let Event::Text(text) = event { Some(&**text) } else { None }).collect()
}
