//! Writes the site's pages: `bionomic-site <the web folder> <the folder Trunk is filling>`.
//!
//! Anything a page names that does not exist, whether a figure, a quantity, a link or a TeX command,
//! fails the build.

mod assets;
mod files;
mod frame;

use std::path::Path;

use anyhow::{Result, bail, ensure};
use bionomic_book::{Book, Patience, Study, Surroundings};
use files::{read, write};
use frame::Site;
use serde_json::Value;

/// How many other versions of an exercise a chapter offers.
const VARIANTS: usize = 12;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [web, site] = &arguments[..] else { bail!("usage: bionomic-site <web folder> <site folder>") };
    let web = Path::new(web);
    let site = Path::new(site);

    // Trunk has already copied index.html here, with its live-reload script if it is serving.
    let stub = read(&site.join("index.html"))?;
    let chapters = bionomic_papers::chapters().iter().map(|chapter| chapter.id);
    let build = Site {
        modules: chapters
            .chain(["lesson", "views", "data", "risk"])
            .filter(|id| site.join(frame::wasm_path(id)).is_file())
            .collect(),
        reloader: stub
            .split_once("<body>")
            .and_then(|(_, rest)| rest.rsplit_once("</body>"))
            .map_or("", |body| body.0),
    };
    let book = Book::whole();
    let mut articles = Vec::new();
    let mut faults = Vec::new();
    let mut targets = Vec::new();
    for source in &book.pages {
        let folder = source.folder();
        let surroundings =
            Surroundings { root: source.root().into(), prerenders: true, ..Surroundings::default() };
        let study = Study::open(source, &surroundings, Some(book), Patience::Patient);
        let page = study.page();
        let variants = study.practice(VARIANTS);
        let found = [study.faults(), study.warnings()].concat();
        faults.extend(found.iter().map(|fault| format!("in the text of /{folder}: {fault}")));
        faults.extend(
            study.check_as_a_chapter().err().map(|fault| format!("in the text of /{folder}: {fault}")),
        );
        write(&site.join(folder).join("index.html"), frame::document(&page, &book.pages, &build).0)?;
        if let Some(chapter) = source.chapter {
            write(
                &site.join(format!("variants/{}.json", chapter.id)),
                Value::from_iter(variants).to_string(),
            )?;
        }
        targets.extend(page.targets.into_iter().map(|target| (folder, target)));
        articles.push((folder, page.article));
    }
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    for (from, (folder, anchor)) in targets.into_iter().filter(|(_, target)| !target.1.is_empty()) {
        let is_found =
            articles.iter().any(|to| to.0 == folder && to.1.contains(&format!(r#" id="{anchor}""#)));
        ensure!(is_found, "in the text of /{from}: the link to {folder}#{anchor} leads nowhere");
    }
    assets::write_all(book, web, site)
}
