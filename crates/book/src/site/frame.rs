//! What surrounds an article: the head, the title, the contents and the way to the other chapters.

use bionomic_book::{Book, Manuscript, PARTS, Page};
use maud::{DOCTYPE, Markup, PreEscaped, html};

/// Pages that are empty until their address gives them something to show.
const UNLISTED: [&str; 2] = ["embed/", "lesson/"];

/// What the pages must know of the rest of the build.
pub struct Site<'a> {
    /// The chapters that have a wasm of their own.
    pub modules: Vec<&'a str>,
    /// Trunk's live-reload script, while it is serving.
    pub reloader: &'a str,
}

pub fn wasm_path(module: &str) -> String {
    format!("engine/bionomic-{module}_bg.wasm")
}

pub fn document(page: &Page, all: &[Manuscript], site: &Site) -> Markup {
    let source = page.source;
    let kind = match source.folder().trim_end_matches('/') {
        _ if source.chapter.is_some() => "chapter",
        "" => "front",
        folder => folder,
    };
    html! {
        (DOCTYPE)
        html lang="en-GB" {
            (head(page, site))
            body class={ @if kind == "lesson" { "chapter-page " } (kind) "-page" } {
                a.skip href="#main" { "Skip to the text" }
                (masthead(source, all))
                main #main {
                    @match kind {
                        // Their scripts fill them.
                        "lesson" | "write" => (PreEscaped(&page.article)),
                        _ => (page.main()),
                    }
                    (neighbours(source, all).unwrap_or_default())
                }
                footer.colophon {
                    p {
                        "Bionomic computes everything on your own machine, and sends nothing anywhere. "
                        @if kind == "lesson" {
                            "Its code is under the MIT licence; this lesson belongs to whoever wrote it."
                        } @else {
                            "Its words and code are under the MIT licence; the models belong to the authors credited in each chapter."
                        }
                    }
                    p.shortcut { label { input type="checkbox" checked; " The P key starts the slides" } }
                }
                (PreEscaped(site.reloader))
            }
        }
    }
}

fn head(page: &Page, site: &Site) -> Markup {
    let source = page.source;
    let root = source.root();
    let module = |name: &str| html! { script type="module" src={ (root) "scripts/" (name) ".js" } {} };
    html! {
        head {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            title {
                @if source.folder().is_empty() { "Bionomic: " (source.question) } @else { (source.title) " · Bionomic" }
            }
            meta name="description" content=(if source.summary.is_empty() { &source.title } else { &source.summary });
            link rel="icon" href={ (root) "icon.svg" };
            @for font in ["serif", "sans"] {
                link rel="preload" href={ (root) "fonts/" (font) "-400.woff2" } as="font" type="font/woff2" crossorigin;
            }
            script src={ (root) "renew.js" } {}
            script src={ (root) "scripts/early.js" } data-wasm=(wasm(page, site)) {}
            link rel="stylesheet" href={ (root) "book.css" };
            @if ["lesson/", "write/"].contains(&source.folder()) {
                link rel="stylesheet" href={ (root) "lesson.css" };
            }
            (module(match source.folder() {
                "embed/" => "frame",
                "lesson/" => "lessons/read",
                "write/" => "lessons/write",
                _ => "page",
            }))
            @if page.article.contains("popovertarget") { (module("terms")) }
        }
    }
}

/// Named in the page, the wasm is fetched beside the scripts and not after them. It is the one for the
/// chapter of the page's figures, if the site has that.
fn wasm(page: &Page, site: &Site) -> String {
    if page.source.folder() == "lesson/" && site.modules.contains(&"lesson") {
        return page.source.root().to_string() + &wasm_path("lesson");
    }
    let is_shown = |id: &&str| page.article.contains(&format!(r#"<bionomic-figure id="{id}-"#));
    let Some((_, chapter)) = Book::whole().chapters().find(|(_, chapter)| is_shown(&chapter.id)) else {
        return String::new();
    };
    let own = if chapter.is_written && !site.modules.contains(&chapter.id) { "views" } else { chapter.id };
    page.source.root().to_string() + &wasm_path(if site.modules.contains(&own) { own } else { "web" })
}

fn masthead(from: &Manuscript, all: &[Manuscript]) -> Markup {
    let (chapters, others): (Vec<&Manuscript>, Vec<&Manuscript>) = all
        .iter()
        .filter(|to| !to.folder().is_empty() && !UNLISTED.contains(&to.folder()))
        .partition(|to| to.chapter.is_some());
    let item = |to: &Manuscript| {
        html! {
            a href={ (from.root()) (to.folder()) } aria-current=[(to.folder() == from.folder()).then_some("page")] {
                span { @if to.chapter.is_some() { (to.label()) } } " " (to.title)
            }
        }
    };
    html! {
        header.masthead {
            a.brand href=(from.root()) { "Bionomic" }
            nav aria-label="The book" {
                details.menu {
                    summary { "Contents" }
                    ul {
                        @for part in &PARTS {
                            li.kicker { (part.label) ": " (part.title) }
                            @for to in chapters.iter().filter(|to| to.chapter.is_some_and(|own| part.holds(own))) { li { (item(to)) } }
                        }
                        li.kicker { "And more" }
                        @for to in others { li { (item(to)) } }
                    }
                }
            }
            button.quiet.present type="button" aria-keyshortcuts="P" { "Present" }
            button.quiet.theme type="button" aria-pressed="false" { "Dark" }
        }
    }
}

fn neighbours(source: &Manuscript, all: &[Manuscript]) -> Option<Markup> {
    let chapters: Vec<&Manuscript> = all.iter().filter(|other| other.chapter.is_some()).collect();
    let place = chapters.iter().position(|other| other.folder() == source.folder())?;
    Some(html! {
        nav.neighbours aria-label="Nearby chapters" {
            @for (relation, word, index) in [("prev", "Back", place.wrapping_sub(1)), ("next", "Next", place + 1)] {
                @if let Some(to) = chapters.get(index) {
                    a rel=(relation) href={ (source.root()) (to.folder()) } {
                        span.kicker { (word) ": " (to.label()) } (to.question)
                    }
                }
            }
        }
    })
}
