//! For teachers: the gallery of figures, and what an embed says of its source.

mod height;

use anyhow::{Context, Result};
use maud::{Markup, html};

use crate::figure;
use crate::source::Manuscript;

/// A script completes the embed code, since only the browser knows where the site is.
pub fn gallery(id: &str, all: &[Manuscript]) -> Result<Markup> {
    let home =
        all.iter().find(|source| source.folder == format!("{id}/")).context("there is no such chapter")?;
    Ok(html! {
        ul.gallery.wide {
            @for figure in &home.chapter()?.figures {
                @let scene = figure.compute(&figure.defaults())?;
                @let shown = scene.pictures.iter().position(|picture| picture.kind() != "sea").unwrap_or(0);
                li {
                    a href={ "../" (home.folder) "#" (figure.id) } {
                        img src={ "../" (figure::still(figure, shown)) } alt="" width="440" height="310" loading="lazy";
                        b { (figure::name(figure, home)) } " " (figure.title)
                    }
                    details {
                        summary { "Embed code" }
                        code data-embed=(figure.id) data-title=(figure.title) data-height=(height::of_embed(figure, &scene)) {
                            "embed/?figure=" (figure.id)
                        }
                    }
                }
            }
        }
    })
}

/// A line for each page that an embedded figure can come from. The script shows one.
pub fn origins(all: &[Manuscript]) -> Markup {
    html! {
        div.embedded {
            @for source in all.iter().filter(|source| source.chapter.is_some() || source.folder == "lab/") {
                p.origin data-chapter=(source.folder.trim_end_matches('/')) hidden {
                    span { (source.question) } " "
                    a href={ "../" (source.folder) } target="_blank" { "Bionomic, " (source.label()) }
                }
            }
        }
    }
}
