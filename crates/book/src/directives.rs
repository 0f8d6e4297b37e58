//! The book's additions to Markdown, as `docs/writing-chapters.md` describes them. Each becomes an HTML
//! block with ordinary Markdown inside.

use anyhow::{Context, Result, bail, ensure};
use bionomic_figures::html;
use maud::{Markup, PreEscaped, html};

use crate::page::{folded, prose};
use crate::source::Manuscript;
use crate::{exercise, figure, glossary, teach};

pub fn expand(source: &Manuscript, all: &[Manuscript]) -> Result<String> {
    let mut text = String::new();
    let mut lines = source.body.lines();
    let mut figures = Vec::new();
    let mut exercises = 0;
    while let Some(line) = lines.next() {
        let Some(directive) = line.strip_prefix("::") else {
            text += &format!("{line}\n");
            continue;
        };
        let is_block = directive.starts_with(':');
        let directive = directive.trim_start_matches(':').trim();
        let (name, argument) = directive.split_once(' ').unwrap_or((directive, ""));
        let body = if is_block { block(line, &mut lines)? } else { String::new() };
        let html = match (name, is_block) {
            ("figure", false) => figure::element(argument, source, &mut figures),
            ("chapters", false) => Ok(chapter_list(source, all)),
            ("gallery", false) => teach::gallery(argument, all),
            ("origins", false) => Ok(teach::origins(all)),
            ("terms", true) => glossary::list(&body),
            ("paper-check", false) => paper_check(source),
            ("marks", false) => Ok(html! { (MARKS) }),
            ("predict", true) => predict(&body),
            ("working", true) => Ok(folded("working", &format!("Show the working: {argument}"), &body)),
            ("comparison", true) => Ok(html! { div.comparison.wide { (prose(&body)) } }),
            ("note", true) => Ok(html! { div.note { (prose(&body)) } }),
            ("exercise", true) => {
                exercises += 1;
                exercise::section(argument, exercises, &body, source)
            }
            _ => bail!("`{line}` is not a directive"),
        };
        text += &format!("\n{}\n\n", html.with_context(|| format!("in `{line}`"))?.into_string());
    }
    if let Some(chapter) = source.chapter {
        let expected: Vec<&str> = chapter.figures.iter().map(|figure| figure.id.as_str()).collect();
        ensure!(
            figures == expected,
            "the chapter must show each of its figures once, in this order: {}",
            expected.join(", ")
        );
        let is_checked = source.body.lines().any(|line| line.starts_with("::paper-check"));
        ensure!(
            is_checked || bionomic_papers::claims(chapter.id)?.is_empty(),
            "the chapter has claims, and no `::paper-check`"
        );
    }
    Ok(text)
}

fn block(opening: &str, lines: &mut std::str::Lines) -> Result<String> {
    let mut body = Vec::new();
    loop {
        match lines.next().with_context(|| format!("`{opening}` is never closed by `:::`"))? {
            ":::" => return Ok(body.join("\n")),
            line => body.push(line),
        }
    }
}

fn predict(body: &str) -> Result<Markup> {
    let (question, answer) = body.split_once("\n--- answer\n").context("it needs a line `--- answer`")?;
    Ok(html! {
        div.predict { p.kicker { "Predict" } (prose(question)) (folded("answer", "I have made my guess", answer)) }
    })
}

/// Said once, so that every chapter and the page on methods define the marks alike.
const MARKS: &str = "A number *agrees* if it is within one unit of its last printed digit, unless its row allows more. \
    A statement *agrees* if it passes the numerical trial in its row. *Misprint* means that we know the correction. \
    *Misprint in our copy* is a slip in a formula that we know only from text extracted from the paper, so the \
    printed page may well be right. *Differs* means that we reach another result.";

fn paper_check(source: &Manuscript) -> Result<Markup> {
    let chapter = source.chapter()?;
    let claims = html::paper_check(chapter, &bionomic_papers::claims(chapter.id)?, false)?;
    Ok(html! { (prose(MARKS)) div.paper-check.wide data-chapter=(chapter.id) { (PreEscaped(claims)) } })
}

fn chapter_list(from: &Manuscript, all: &[Manuscript]) -> Markup {
    html! {
        ol.chapter-list.wide {
            @for source in all.iter().filter(|source| source.chapter.is_some()) {
                li {
                    p.kicker { (source.label()) " · " (source.minutes()) " minutes" }
                    h3 { a href={ (from.root()) (source.folder) } { (source.question) } }
                    p { b { (source.title) "." } " " (source.summary) }
                }
            }
        }
    }
}
