//! A scene's words as HTML. The page builder and the front end both use this, so a figure's text is in
//! the page before any script runs, and does not move when the figure comes alive.

use bionomic_core::InputError;
use bionomic_core::stability::Stability;

pub use crate::text::DIGITS;
use crate::text::shown;
use crate::{Chapter, Claim, Figure, Input, Row, Scene, Settings, Status, Table, Verdict, Wording};

type Linker<'a> = &'a dyn Fn(&Figure, &Settings) -> String;

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// What `data-value` holds, and what the reader sees.
pub fn value_and_text(value: Option<f64>, digits: usize) -> (String, String) {
    let exact = |value: f64| {
        let ordinary = value == 0.0 || (1e-6..1e15).contains(&value.abs());
        if ordinary { value.to_string() } else { format!("{value:e}") }
    };
    (value.map_or("null".into(), exact), shown(value, digits))
}

pub(crate) fn quantity(name: &str, value: Option<f64>, digits: usize) -> String {
    let (value, text) = value_and_text(value, digits);
    format!(r#"<span data-quantity="{}" data-value="{value}">{text}</span>"#, escape(name))
}

fn marker(stability: Stability) -> String {
    format!(r#"<span class="marker {}" aria-hidden="true"></span>"#, stability.name())
}

pub fn caption(label: &str, figure: &Figure) -> String {
    let label = if label.is_empty() { String::new() } else { format!("<b>{}</b> ", escape(label)) };
    label + &escape(&figure.title.replace('\'', "’"))
}

/// Each setting that differs from its default: "growth rate r = 0.8 per year".
pub fn changes(figure: &Figure, settings: &Settings) -> String {
    let mut html = String::new();
    for control in &figure.controls {
        let values = settings.list(&control.name);
        if values == control.defaults() {
            continue;
        }
        let value = match &control.input {
            Input::Slider(_) => control.show(values[0]).replace('-', "−"),
            Input::Choice(options) => options[values[0] as usize].1.clone(),
            Input::List(..) => control.write_all(values).replace('_', " "),
        };
        let sign = if control.symbol.is_empty() { ":" } else { " =" };
        let name = format!("{} {}", control.label, control.symbol);
        let words = format!("{}{sign} {value} {}", name.trim(), control.unit);
        html += if html.is_empty() { "" } else { "; " };
        html += &figure.labels().html(words.trim());
    }
    html
}

/// The label of the read-out that says whose the data are.
pub(crate) const CREDIT: &str = "Data";

/// The sentence, read-outs, table and verdict.
pub fn findings(scene: &Scene, wording: Wording) -> String {
    let mut html = format!(r#"<p class="sentence">{}</p>"#, wording.html(&scene.sentence));
    let readouts = |class: &str, is_a_credit: bool| {
        let chosen = scene.readouts.iter().filter(|readout| (readout.0 == CREDIT) == is_a_credit);
        let mut pairs = chosen.map(|(label, value)| (wording.html(label), wording.html(value))).peekable();
        pairs.peek().is_some().then(|| list(class, pairs))
    };
    html.extend(readouts("readouts", false));
    html.extend(scene.table.as_ref().map(|shown| table(shown, wording)));
    html.extend(readouts("credit", true));
    html.extend(scene.verdict.as_ref().map(|shown| verdict(shown, wording)));
    html
}

fn list(class: &str, pairs: impl Iterator<Item = (String, String)>) -> String {
    let items: String =
        pairs.map(|(term, text)| format!("<div><dt>{term}</dt><dd>{text}</dd></div>")).collect();
    format!(r#"<dl class="{class}">{items}</dl>"#)
}

fn table(table: &Table, wording: Wording) -> String {
    let heads: Vec<String> = table.columns.iter().map(|head| wording.html(head)).collect();
    let row = |row: &Row| {
        let class = if row.impossible { r#" class="impossible""# } else { "" };
        let stability =
            row.stability.map_or(String::new(), |known| format!(r#" data-stability="{}""#, known.name()));
        let name = row.stability.map_or(String::new(), marker) + &wording.html(&row.cells[0]);
        // A narrow screen drops the head row, and shows each cell's own copy of its heading.
        let cells = row.cells.iter().zip(&heads).skip(1).map(|(cell, head)| {
            format!(r#"<td><span class="head">{head}</span>{}</td>"#, wording.html(cell))
        });
        format!(r#"<tr{class}{stability}><th scope="row">{name}</th>{}</tr>"#, cells.collect::<String>())
    };
    format!(
        r#"<table class="results"><caption>{}</caption><thead><tr>{}</tr></thead><tbody>{}</tbody></table>"#,
        wording.html(&table.caption),
        heads.iter().map(|head| format!(r#"<th scope="col">{head}</th>"#)).collect::<String>(),
        table.rows.iter().map(row).collect::<String>()
    )
}

fn verdict(verdict: &Verdict, wording: Wording) -> String {
    let reasons = verdict.reasons.iter().map(|(kind, reason)| (escape(kind), wording.html(reason)));
    format!(
        r#"<div class="verdict" data-verdict="{}"><p class="headline">{}{}</p>{}</div>"#,
        verdict.stability.name(),
        marker(verdict.stability),
        wording.html(&verdict.headline),
        list("reasons", reasons)
    )
}

/// Lists a chapter's claims under a tally.
pub fn paper_check(chapter: &Chapter, claims: &[Claim], in_the_browser: bool) -> Result<String, InputError> {
    paper_check_linked(chapter, claims, in_the_browser, &Figure::link)
}

/// The same, on a page whose way to a figure at some settings is `link`.
pub fn paper_check_linked(
    chapter: &Chapter,
    claims: &[Claim],
    in_the_browser: bool,
    link: Linker,
) -> Result<String, InputError> {
    if claims.is_empty() {
        return Err(InputError(format!("The chapter {} has no claims to check.", chapter.id)));
    }
    let tally = [Status::Agrees, Status::Misprint, Status::Differs].map(|status| {
        let count = claims.iter().filter(|claim| claim.status == status).count();
        let doubtful = claims.iter().filter(|claim| claim.status == status && claim.is_in_our_copy).count();
        let note = match doubtful {
            0 => String::new(),
            _ if doubtful == count => " in our copy".into(),
            _ => format!(" ({doubtful} in our copy)"),
        };
        format!(
            r#"<span data-status="{0}"><span class="status">{0}</span> {count}{note}</span>"#,
            status.name()
        )
    });
    let origin = if in_the_browser { "just now, in your browser" } else { "when this page was built" };
    let rows = claims.iter().map(|row| claim(row, chapter, link));
    Ok(format!(
        r#"<p class="tally">{}<span class="origin">Computed {origin}.</span></p><ol class="claims">{}</ol>"#,
        tally.concat(),
        rows.collect::<Result<String, InputError>>()?
    ))
}

fn claim(claim: &Claim, chapter: &Chapter, link: Linker) -> Result<String, InputError> {
    let scope = format!("{}.", claim.id);
    let wording = Wording::new(&chapter.inks, &claim.quantities).scoped(&scope);
    let sides = [("Printed", &claim.printed), (claim.finding(), &claim.computed)];
    let mut links = String::new();
    for case in &claim.cases {
        let (figure, settings) = case.open(chapter)?;
        let about = escape(&format!("{}: {}", wording.plain(case.label), wording.plain(claim.subject)));
        let link = escape(&link(figure, &settings));
        links += &format!(
            r#"<a class="button sets" href="{link}" aria-label="{about}"><span>{}</span></a>"#,
            wording.html(case.label)
        );
    }
    Ok(format!(
        concat!(
            r#"<li class="claim" data-claim="{id}" data-status="{status}"><p class="subject"><b>{place}</b> {subject}</p>"#,
            r#"<p class="status">{status}{source}</p>{sides}<p class="remark">{remark}</p><p class="cases">{links}</p></li>"#
        ),
        id = claim.id,
        status = claim.status.name(),
        source = if claim.is_in_our_copy { " <span>in our copy</span>" } else { "" },
        place = escape(claim.place),
        subject = wording.html(claim.subject),
        sides = list("sides", sides.into_iter().map(|(side, text)| (side.into(), wording.html(text)))),
        remark = wording.html(&claim.remark),
        links = links,
    ))
}
