//! Writes the site's pages: `bionomic-book <the web folder> <the folder Trunk is filling>`.
//!
//! Anything a page names that does not exist, whether a figure, a quantity, a link or a TeX command,
//! fails the build.

mod assets;
mod directives;
mod exercise;
mod figure;
mod frame;
mod glossary;
mod lab;
mod links;
mod markdown;
mod maths;
mod numbers;
mod page;
mod source;
mod teach;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use source::Manuscript;

fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    fs::create_dir_all(path.parent().context("a file has a folder")?)?;
    fs::write(path, contents).with_context(|| format!("could not write {}", path.display()))
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("could not read {}", path.display()))
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [web, site] = &arguments[..] else { bail!("usage: bionomic-book <web folder> <site folder>") };
    let (web, site) = (Path::new(web), Path::new(site));

    // Trunk has already copied index.html here, with its live-reload script if it is serving.
    let shell = read(&site.join("index.html"))?;
    let sources = Manuscript::all(web)?;
    let render = |source| markdown::render(source, &sources).with_context(|| format!("in {}", source.file));
    let pages = sources.iter().map(render).collect::<Result<Vec<_>>>()?;
    links::check(&pages)?;
    for page in &pages {
        write(&site.join(&page.source.folder).join("index.html"), frame::fill(&shell, page, &sources, site))?;
    }
    assets::write_all(web, site)
}
