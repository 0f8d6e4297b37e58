//! Writes the site's pages: `bionomic-book <the web folder> <the folder Trunk is filling>`.
//!
//! Anything a page names that does not exist, whether a figure, a quantity, a link or a TeX command,
//! fails the build.

mod assets;
mod directives;
mod exercise;
mod figure;
mod files;
mod frame;
mod glossary;
mod links;
mod markdown;
mod maths;
mod numbers;
mod page;
mod source;
mod teach;
#[cfg(test)]
mod tests;

use std::path::Path;

use anyhow::{Context, Result, bail};
use files::{read, write};
use frame::Site;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [web, site] = &arguments[..] else { bail!("usage: bionomic-book <web folder> <site folder>") };
    let web = Path::new(web);
    let site = Path::new(site);

    // Trunk has already copied index.html here, with its live-reload script if it is serving.
    let stub = read(&site.join("index.html"))?;
    let chapters = bionomic_papers::chapters().iter().map(|chapter| chapter.id);
    let build = Site {
        modules: chapters.filter(|id| site.join(frame::wasm_path(id)).is_file()).collect(),
        reloader: stub
            .split_once("<body>")
            .and_then(|(_, rest)| rest.rsplit_once("</body>"))
            .map_or("", |body| body.0),
    };
    let sources = files::manuscripts(web)?;
    let render = |source| markdown::render(source, &sources).with_context(|| format!("in {}", source.file));
    let pages = sources.iter().map(render).collect::<Result<Vec<_>>>()?;
    links::check(&pages)?;
    for page in &pages {
        write(&site.join(&page.source.folder).join("index.html"), frame::document(page, &sources, &build).0)?;
    }
    assets::write_all(web, site)
}
