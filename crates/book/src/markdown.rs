//! Markdown, with maths, numbers and links, to HTML. In a stranger's text, HTML stays text.

mod formula;

use std::collections::BTreeSet;

use bionomic_figures::html::escape;
use maud::{Markup, PreEscaped, html};
use pulldown_cmark::{BrokenLink, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd};

use crate::Study;
use crate::faults::{Outcome, Stuck};
use crate::glossary::Glossary;
use crate::links::{self, Link};
use crate::numbers::{Hidden, Number, Piece};
use crate::page::slug;
use crate::query::{Scope, Value};

const OPTIONS: Options = Options::ENABLE_MATH
    .union(Options::ENABLE_TABLES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_SMART_PUNCTUATION)
    .union(Options::ENABLE_HEADING_ATTRIBUTES);

/// Writes a formula, inline or displayed, for another program to typeset.
pub type TexWriter = fn(&str, bool) -> String;

/// What the whole page has gathered so far.
#[derive(Default)]
pub struct Gathered {
    pub glossary: Glossary,
    pub anchors: BTreeSet<String>,
    /// Each section's anchor and heading.
    pub sections: Vec<(String, String)>,
    /// Where its links lead within the site: a folder and an anchor.
    pub targets: Vec<(String, String)>,
    /// The addresses of the images that lie beside the text.
    pub images: Vec<String>,
}

pub struct Writer<'w> {
    pub study: &'w Study<'w>,
    pub scope: Scope,
    /// What `{{answer}}` stands for.
    pub answer: Option<Value>,
    /// The same as HTML, if it is one of the text's own choices.
    pub chosen: Option<String>,
    /// For a text that leaves the page, and so has no figures beside it.
    pub elsewhere: Option<TexWriter>,
    pub gathered: Gathered,
    /// What could not be worked out, and where. An exercise may try other numbers before these count as faults.
    pub snags: Vec<(&'w str, Stuck)>,
    /// The computed numbers that it has shown.
    pub printed: Vec<f64>,
    /// The anchors on this page that its links lead to.
    pub wanted_anchors: Vec<(&'w str, String)>,
}

impl<'w> Writer<'w> {
    pub fn new(study: &'w Study<'w>, scope: Scope) -> Self {
        Self {
            study,
            scope,
            answer: None,
            chosen: None,
            elsewhere: None,
            gathered: Gathered::default(),
            snags: Vec::new(),
            printed: Vec::new(),
            wanted_anchors: Vec::new(),
        }
    }

    pub fn noting<T>(&mut self, place: &'w str, outcome: Outcome<T>) -> Option<T> {
        outcome.map_err(|stuck| self.snags.push((place, stuck))).ok()
    }

    pub fn prose(&mut self, source: &'w str) -> Markup {
        PreEscaped(self.write(source, false).concat())
    }

    /// Without its paragraph, for a caption or a label.
    pub fn phrase(&mut self, source: &'w str) -> Markup {
        PreEscaped(self.write(source, true).concat().trim_end().into())
    }

    /// What stands before the first section, and then each section.
    pub fn write(&mut self, source: &'w str, is_phrase: bool) -> Vec<String> {
        let hidden = Hidden::of(source);
        let is_trusted = self.study.source.is_in_the_book();
        let whole = self.study.source.body();
        let mut definitions = None;
        // A link may be defined in another block.
        let defined = |link: BrokenLink| {
            let parser =
                definitions.get_or_insert_with(|| Parser::new(if whole.contains("]:") { whole } else { "" }));
            let found = parser.reference_definitions().get(&link.reference)?;
            Some((found.dest.to_string().into(), found.title.as_deref().unwrap_or("").to_string().into()))
        };
        let mut parsed =
            Parser::new_with_broken_link_callback(&hidden.text, OPTIONS, Some(defined)).into_offset_iter();
        let mut events = Vec::new();
        let mut parts = Vec::new();
        // For each open tag, whether all within it is plain prose, and whether it is bold.
        let mut within: Vec<(bool, bool)> = Vec::new();
        // Each link and heading that is still open, and where its words begin among the events.
        let mut open_links: Vec<(Link, usize)> = Vec::new();
        let mut heading: Option<(Option<String>, String, usize)> = None;
        let mut is_code = false;
        let is_a_digit = |sign: char| sign.is_ascii_digit() || sign == crate::numbers::OPEN;
        if let Some(note) = source.lines().find(|line| line.starts_with("[^")) {
            self.study.notes.warn(note, "A lesson has no footnotes. Use a “::: note” block.");
        }
        while let Some((event, range)) = parsed.next() {
            let place = hidden.place(range.start);
            let (is_prose, is_bold) = within.last().copied().unwrap_or((true, false));
            match &event {
                Event::Start(Tag::Image { .. }) => {}
                Event::Start(tag) => {
                    let is_plain = matches!(tag, Tag::Paragraph | Tag::List(_) | Tag::Item);
                    within.push((is_prose && is_plain, is_bold || *tag == Tag::Strong));
                }
                Event::End(_) => _ = within.pop(),
                _ => {}
            }
            if let (Some((_, words, _)), Event::Text(text) | Event::Code(text) | Event::InlineMath(text)) =
                (&mut heading, &event)
            {
                *words += &self.spelt(text, &hidden).replace('\\', "");
            }
            let html = match event {
                Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) if is_phrase => continue,
                Event::Start(Tag::CodeBlock(_)) => {
                    is_code = true;
                    r#"<pre tabindex="0"><code>"#.into()
                }
                Event::End(TagEnd::CodeBlock) => {
                    is_code = false;
                    "</code></pre>\n".into()
                }
                Event::Text(text) if is_code => escape(&hidden.restored(&text)),
                Event::Code(text) => html! { code { (hidden.restored(&text)) } }.0,
                Event::Html(text) | Event::InlineHtml(text) if is_trusted => text.to_string(),
                Event::Start(Tag::HtmlBlock) if !is_trusted => "<p>".into(),
                Event::End(TagEnd::HtmlBlock) if !is_trusted => "</p>\n".into(),
                Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                    if is_bold {
                        self.gathered.glossary.defined(&text);
                    }
                    if let Some(at) = hidden.text[range.clone()].find("{{") {
                        let message =
                            "This {{ is never closed by }}. To show the braces, put them in `backticks`.";
                        self.snags.push((hidden.place(range.start + at), Stuck::Fault(message.into())));
                    }
                    self.words(&text, &hidden, is_prose && !is_phrase)
                }
                // As pandoc has it, `$5-$10` is two prices.
                Event::InlineMath(text)
                    if text.starts_with(is_a_digit) && hidden.text[range.end..].starts_with(is_a_digit) =>
                {
                    self.words(&format!("${text}$"), &hidden, false)
                }
                Event::InlineMath(tex) => self.maths(&tex, false, &hidden, place),
                Event::DisplayMath(tex) => self.maths(&tex, true, &hidden, place),
                Event::Start(Tag::Heading { id, .. }) => {
                    heading = Some((id.map(|id| slug(&id)), String::new(), events.len()));
                    continue;
                }
                Event::End(TagEnd::Heading(level)) => {
                    let (id, words, start) = heading.take().unwrap_or_default();
                    let inside = written(events.drain(start..));
                    let is_section = level <= HeadingLevel::H2 && within.is_empty() && !is_phrase;
                    let anchor = self.anchor(&id.unwrap_or_else(|| slug(&words)));
                    if is_section {
                        self.gathered.sections.push((anchor.clone(), words));
                        parts.push(written(events.drain(..)));
                    }
                    let level = level.max(HeadingLevel::H2);
                    format!("<{level} id=\"{anchor}\">{inside}</{level}>\n")
                }
                Event::Start(Tag::Link { link_type, dest_url, title, .. }) => {
                    let scheme = if link_type == LinkType::Email { "mailto:" } else { "" };
                    let destination = scheme.to_string() + &self.spelt(&dest_url, &hidden).replace('−', "-");
                    let title = self.spelt(&title, &hidden);
                    let link = links::resolve(&destination, &title, place, self);
                    open_links.push((self.noting(place, link).unwrap_or_default(), events.len()));
                    continue;
                }
                Event::End(TagEnd::Link) => {
                    let (link, start) = open_links.pop().unwrap_or_default();
                    link.around(PreEscaped(written(events.drain(start..)))).0
                }
                Event::Start(Tag::Image { dest_url, .. }) => {
                    let mut depth = 1;
                    let inside = parsed.by_ref().map(|found| found.0).take_while(|event| {
                        depth += i32::from(matches!(event, Event::Start(_)))
                            - i32::from(matches!(event, Event::End(_)));
                        depth > 0
                    });
                    let texts = inside.filter_map(|event| {
                        if let Event::Text(text) = event { Some(text.to_string()) } else { None }
                    });
                    let words = self.spelt(&texts.collect::<String>(), &hidden);
                    links::image(&hidden.restored(&dest_url), &words, place, self).0
                }
                other => {
                    events.push(other);
                    continue;
                }
            };
            events.push(Event::InlineHtml(html.into()));
        }
        parts.push(written(events.drain(..)));
        parts.iter().map(|part| finished(part, self.elsewhere.is_none())).collect()
    }

    /// `wanted`, or the nearest that is free.
    fn anchor(&mut self, wanted: &str) -> String {
        let stem = if wanted.is_empty() { "section" } else { wanted };
        let anchors = &mut self.gathered.anchors;
        let free = if anchors.contains(stem) { format!("{stem}-{}", anchors.len()) } else { stem.into() };
        anchors.insert(free.clone());
        free
    }

    fn number(&mut self, braced: &'w str) -> Number<'w> {
        let number = match self.answer.clone().filter(|_| is_the_answer(braced)) {
            Some(answer) => Number::of("answer", answer),
            None => {
                let (number, outcome) = self.study.number(braced, &self.scope);
                self.noting(braced, outcome);
                number
            }
        };
        self.printed.extend(number.rounded());
        number
    }

    /// With each query's value as plain text.
    fn spelt(&mut self, text: &str, hidden: &Hidden<'w>) -> String {
        let spell = |piece| match piece {
            Piece::Words(words) => words.to_string(),
            Piece::Query(braced) => self.number(braced).in_words(),
        };
        hidden.pieces(text).map(spell).collect()
    }

    fn words(&mut self, text: &str, hidden: &Hidden<'w>, may_explain: bool) -> String {
        let write = |piece| match piece {
            Piece::Words(words) if may_explain => self.gathered.glossary.explain(words).0,
            Piece::Words(words) => escape(words),
            Piece::Query(braced) if is_the_answer(braced) && self.chosen.is_some() => {
                self.chosen.clone().unwrap_or_default()
            }
            Piece::Query(braced) if self.elsewhere.is_some() => escape(&self.number(braced).in_words()),
            Piece::Query(braced) => self.number(braced).in_prose().0,
        };
        hidden.pieces(text).map(write).collect()
    }
}

fn is_the_answer(braced: &str) -> bool {
    braced.trim_matches(['{', '}', ' ']) == "answer"
}

fn written<'a>(events: impl Iterator<Item = Event<'a>>) -> String {
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}

fn finished(html: &str, is_for_the_page: bool) -> String {
    let mut html = crate::maths::keep_punctuation(html);
    // A strict Content-Security-Policy bars inline styles.
    for side in ["left", "center", "right"].iter().filter(|_| is_for_the_page) {
        html = html.replace(&format!(r#" style="text-align: {side}">"#), &format!(r#" class="to-{side}">"#));
    }
    html
}
