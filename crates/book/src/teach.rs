//! For teachers: the gallery of figures, and what an embed says of its source.

mod height;

use anyhow::{Context, Result};
use bionomic_figures::Figure;
use bionomic_figures::html::escape;

use crate::figure;
use crate::source::Manuscript;

/// A script completes the embed code, since only the browser knows where the site is.
pub fn gallery(id: &str, all: &[Manuscript]) -> Result<String> {
    let home =
        all.iter().find(|source| source.folder == format!("{id}/")).context("there is no such chapter")?;
    let card = |figure: &Figure| {
        let scene = figure.compute(&figure.defaults())?;
        let shown = scene.pictures.iter().position(|picture| picture.kind() != "sea");
        let still = figure::still(figure, shown.unwrap_or(0));
        Ok(format!(
            concat!(
                r#"<li><a href="../{folder}#{id}"><img src="../{still}" alt="" width="440" height="310" loading="lazy"><b>{name}</b> {title}</a>"#,
                r#"<details><summary>Embed code</summary><code data-embed="{id}" data-title="{title}" data-height="{height}">embed/?figure={id}</code></details></li>"#
            ),
            folder = home.folder,
            id = figure.id,
            still = still,
            height = height::of_embed(figure, &scene),
            name = figure::name(figure, home),
            title = escape(figure.title),
        ))
    };
    Ok(format!(
        r#"<ul class="gallery wide">{}</ul>"#,
        home.chapter()?.figures.iter().map(card).collect::<Result<String>>()?
    ))
}

/// A line for each page that an embedded figure can come from. The script shows one.
pub fn origins(all: &[Manuscript]) -> String {
    let line = |source: &Manuscript| {
        format!(
            r#"<p class="origin" data-chapter="{}" hidden><span>{}</span> <a href="../{}" target="_blank">Bionomic, {}</a></p>"#,
            source.folder.trim_end_matches('/'),
            escape(&source.question),
            source.folder,
            source.label()
        )
    };
    let homes = all.iter().filter(|source| source.chapter.is_some() || source.folder == "lab/");
    format!(r#"<div class="embedded">{}</div>"#, homes.map(line).collect::<String>())
}
