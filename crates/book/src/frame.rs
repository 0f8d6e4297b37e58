//! What surrounds an article: the title, the contents and the way to the other chapters.

use std::path::Path;

use bionomic_figures::html::escape;

use crate::page::Page;
use crate::source::Manuscript;

/// Fills the `%name%` slots of `index.html`.
pub fn fill(shell: &str, page: &Page, all: &[Manuscript], site: &Path) -> String {
    let source = page.source;
    let title = if source.folder.is_empty() {
        format!("Bionomic: {}", source.question)
    } else {
        format!("{} · Bionomic", source.title)
    };
    let kind = match source.folder.trim_end_matches('/') {
        _ if source.chapter.is_some() => "chapter",
        "" => "front",
        folder => folder,
    };
    let slots = [
        ("%scripts%", scripts(page)),
        ("%wasm%", wasm(page, site)),
        ("%root%", source.root().to_string()),
        ("%title%", escape(&title)),
        ("%summary%", escape(&source.summary)),
        ("%kind%", format!("{kind}-page")),
        ("%chapters%", navigation(source, all)),
        (
            "%main%",
            format!(
                "{}{}<article>{}</article>{}",
                opening(source),
                contents(page),
                page.html,
                neighbours(source, all)
            ),
        ),
    ];
    slots.iter().fold(shell.into(), |html: String, (slot, text)| html.replace(slot, text))
}

fn scripts(page: &Page) -> String {
    let tag = |name: &str| format!(r#"<script type="module" src="%root%scripts/{name}.js"></script>"#);
    let terms = if page.html.contains("popovertarget") { tag("terms") } else { String::new() };
    tag(if page.source.is_embed() { "frame" } else { "page" }) + &terms
}

/// Named in the page, the wasm is fetched beside the scripts and not after them. It is the one for the
/// chapter of the page's figures, if the site has that.
fn wasm(page: &Page, site: &Path) -> String {
    let is_shown = |id: &&str| page.html.contains(&format!(r#"<bionomic-figure id="{id}-"#));
    let Some(chapter) = bionomic_papers::chapters().iter().map(|chapter| chapter.id).find(is_shown) else {
        return String::new();
    };
    let path = |name: &str| format!("engine/bionomic-{name}_bg.wasm");
    format!("%root%{}", path(if site.join(path(chapter)).is_file() { chapter } else { "web" }))
}

fn navigation(from: &Manuscript, all: &[Manuscript]) -> String {
    let item = |to: &Manuscript| {
        let current = if to.folder == from.folder { r#" aria-current="page""# } else { "" };
        let label = if to.chapter.is_some() { to.label() } else { String::new() };
        format!(
            r#"<li><a href="{}{}"{current}><span>{label}</span> {}</a></li>"#,
            from.root(),
            to.folder,
            escape(&to.title)
        )
    };
    let (chapters, others): (Vec<&Manuscript>, Vec<&Manuscript>) =
        all.iter().filter(|to| !to.folder.is_empty() && !to.is_embed()).partition(|to| to.chapter.is_some());
    chapters.into_iter().chain(others).map(item).collect()
}

fn opening(source: &Manuscript) -> String {
    let credit =
        if source.credit.is_empty() { String::new() } else { format!(" · {}", escape(&source.credit)) };
    let kicker = match source.chapter {
        Some(_) => {
            format!(r#"<p class="kicker">{} · {} minutes{credit}</p>"#, source.label(), source.minutes())
        }
        None => String::new(),
    };
    format!(
        r#"<header class="opening">{kicker}<h1>{}</h1><p class="question">{}</p></header>"#,
        escape(&source.title),
        escape(&source.question)
    )
}

fn contents(page: &Page) -> String {
    if page.source.folder.is_empty() || page.source.folder == "lab/" || page.sections.len() < 3 {
        return String::new();
    }
    let items = page
        .sections
        .iter()
        .map(|(anchor, heading)| format!(r##"<li><a href="#{anchor}">{}</a></li>"##, escape(heading)));
    let list = format!("<ol>{}</ol>", items.collect::<String>());
    format!(
        r#"<nav class="contents" aria-label="On this page"><div class="beside">{list}</div><details><summary>On this page</summary>{list}</details></nav>"#
    )
}

fn neighbours(source: &Manuscript, all: &[Manuscript]) -> String {
    let chapters: Vec<&Manuscript> = all.iter().filter(|other| other.chapter.is_some()).collect();
    let Some(place) = chapters.iter().position(|other| other.folder == source.folder) else {
        return String::new();
    };
    let link = |relation: &str, word: &str, index: usize| {
        chapters.get(index).map_or(String::new(), |to| {
            let (root, question) = (source.root(), escape(&to.question));
            format!(
                r#"<a rel="{relation}" href="{root}{}"><span class="kicker">{word}: {}</span>{question}</a>"#,
                to.folder,
                to.label()
            )
        })
    };
    format!(
        r#"<nav class="neighbours" aria-label="Nearby chapters">{}{}</nav>"#,
        link("prev", "Back", place.wrapping_sub(1)),
        link("next", "Next", place + 1)
    )
}
