//! The additions to Markdown, as `docs/writing-chapters.md` describes them.

use bionomic_figures::{Figure, Settings, html};
use maud::{Markup, PreEscaped, html};

use crate::blocks::{Directive, parts};
use crate::faults::{Outcome, Stuck, refuse};
use crate::markdown::Writer;
use crate::page::folded;
use crate::{Study, contents, glossary, teach};

/// Said once, so that every chapter and the page on methods define the marks alike.
const MARKS: &str = "A number *agrees* if it is within one unit of its last printed digit, unless its row allows more. \
    A statement *agrees* if it passes the numerical trial in its row. *Misprint* means that we know the correction. \
    *Misprint in our copy* is a slip in a formula that we know only from text extracted from the paper, so the \
    printed page may well be right. *Differs* means that we reach another result.";

pub fn expand<'a>(directive: Directive<'a>, writer: &mut Writer<'a>) -> Outcome<Markup> {
    let Directive { line, name, argument, body } = directive;
    let body = body.unwrap_or_default();
    let study = writer.study;
    let is_here = |other: &str| std::ptr::eq(other, line);
    Ok(match name {
        "figure" => {
            study.figures.iter().find(|shown| is_here(shown.line)).ok_or(Stuck::Excused)?.element(writer)
        }
        "exercise" => {
            study.exercises.iter().find(|one| is_here(one.line)).ok_or(Stuck::Excused)?.section(writer)
        }
        "predict" => predict(body, writer)?,
        "working" => {
            let summary =
                html! { "Show the working" @if !argument.is_empty() { ": " (writer.phrase(argument)) } };
            folded("working", summary, writer.prose(body))
        }
        "comparison" => html! { div.comparison.wide { (writer.prose(body)) } },
        "note" => html! {
            div.note { @if !argument.is_empty() { p.kicker { (writer.phrase(argument)) } } (writer.prose(body)) }
        },
        "terms" => glossary::list(body, writer)?,
        "marks" => writer.prose(MARKS),
        "paper-check" => html! { (writer.prose(MARKS)) (paper_check(study)?) },
        "gallery" => teach::gallery(argument, study)?,
        "origins" => teach::origins(study.book()?),
        "glance" => contents::glance(study)?,
        _ => contents::list(argument, study)?,
    })
}

fn predict<'a>(body: &'a str, writer: &mut Writer<'a>) -> Outcome<Markup> {
    let (question, [Some(answer)]) = parts(body, ["answer"], &writer.study.notes) else {
        return refuse("A prediction needs a line “--- answer”, with the answer under it.");
    };
    Ok(html! {
        div.predict {
            p.kicker { "Predict" }
            (writer.prose(question))
            (folded("answer", html! { "I have made my guess" }, writer.prose(answer)))
        }
    })
}

fn paper_check(study: &Study) -> Outcome<Markup> {
    let chapter = study.chapter()?;
    let claims = study.book()?.claims(chapter.id)?;
    let link = |figure: &Figure, settings: &Settings| {
        let mut here = study.figures.iter().flat_map(|shown| shown.figure());
        match here.find(|own| own.view == figure.id) {
            Some(own) => own.link(settings),
            None => format!("{}{}/{}", study.surroundings.root, chapter.id, figure.link(settings)),
        }
    };
    // The book's own page runs the check again, and a lesson's has only just run it.
    let is_in_the_book = study.source.is_in_the_book();
    let rows = html::paper_check_linked(chapter, &claims, !is_in_the_book, &link)?;
    Ok(
        html! { div.paper-check.wide data-chapter=[is_in_the_book.then_some(chapter.id)] { (PreEscaped(rows)) } },
    )
}
