//! The disk. What renders a page is given text, and gives text back.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::source::Manuscript;

/// The pages that are not chapters: each one's file in `web/pages`, and its folder in the site.
const PAGES: [(&str, &str); 6] = [
    ("front", ""),
    ("lab", "lab/"),
    ("teach", "teach/"),
    ("glossary", "glossary/"),
    ("methods", "methods/"),
    ("embed", "embed/"),
];

pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    fs::create_dir_all(path.parent().context("a file has a folder")?)?;
    fs::write(path, contents).with_context(|| format!("could not write {}", path.display()))
}

pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("could not read {}", path.display()))
}

pub fn manuscripts(web: &Path) -> Result<Vec<Manuscript>> {
    let pages = PAGES.iter().map(|(name, folder)| (format!("pages/{name}.md"), folder.to_string(), None));
    let chapters = bionomic_papers::chapters().iter();
    let chapters = chapters
        .map(|chapter| (format!("chapters/{}.md", chapter.id), format!("{}/", chapter.id), Some(chapter)));
    let load = |(file, folder, chapter): (String, String, _)| {
        let text = read(&web.join(&file))?;
        Manuscript::parse(&file, &folder, chapter, &text).with_context(|| format!("in {file}"))
    };
    pages.chain(chapters).map(load).collect()
}
