//! For teachers: the gallery of figures, and what an embed says of its source.

mod height;

use maud::{Markup, html};

use crate::faults::{Outcome, refuse};
use crate::options::unknown;
use crate::{Book, Study, figure};

/// A script completes the embed code, since only the browser knows where the site is.
pub fn gallery(id: &str, study: &Study) -> Outcome<Markup> {
    let chapters = study.book()?.chapters();
    let Some((home, chapter)) = chapters.clone().find(|(_, chapter)| chapter.id == id) else {
        return refuse(unknown("chapter", id, chapters.map(|(_, chapter)| chapter.id)));
    };
    let root = &study.surroundings.root;
    Ok(html! {
        ul.gallery.wide {
            @for figure in &chapter.figures {
                @let seen = &study.scenes.look(figure, &figure.defaults())?;
                @let shown = seen.pictures.iter().position(|picture| picture.0 != "sea").unwrap_or(0);
                li {
                    a href={ (root) (home.folder()) "#" (figure.id) } {
                        img src={ (root) (figure::still(figure, shown)) } alt="" width="440" height="310" loading="lazy";
                        b { (figure::name(figure, home)) } " " (figure.title)
                    }
                    details {
                        summary { "Embed code" }
                        code data-embed=(figure.id) data-title=(figure.title) data-height=(height::of_embed(figure, seen)) {
                            "embed/?figure=" (figure.id)
                        }
                    }
                }
            }
        }
    })
}

/// A line for each page that an embedded figure can come from. The script shows one.
pub fn origins(book: &Book) -> Markup {
    html! {
        div.embedded {
            @for source in book.pages.iter().filter(|source| source.chapter.is_some() || source.folder() == "lab/") {
                p.origin data-chapter=(source.folder().trim_end_matches('/')) hidden {
                    span { (source.question) } " "
                    a href={ "../" (source.folder()) } target="_blank" { "Bionomic, " (source.label()) }
                }
            }
        }
    }
}
