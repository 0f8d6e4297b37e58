//! Links. Within the site they are written from its top, and figures go by their names in the chapter:
//! `#yield`, `?yield.E=12&p=5`, `primer/`, `primer/#quota`, `primer/?quota.h=MSY`.

use anyhow::{Context, Result, ensure};

use crate::figure;
use crate::markdown::Page;
use crate::source::Source;

#[derive(Default)]
pub struct Link {
    pub href: String,
    /// The text of a link that has none of its own.
    pub name: String,
    /// It changes a figure on the same page.
    pub sets_a_figure: bool,
    pub target: Option<(String, String)>,
}

pub fn resolve(destination: &str, from: &Source, all: &[Source]) -> Result<Link> {
    if destination.starts_with("https://") {
        return Ok(Link { href: destination.into(), ..Link::default() });
    }
    let (folder, rest) = destination.split_at(destination.find(['?', '#']).unwrap_or(destination.len()));
    let to = if folder.is_empty() { Some(from) } else { all.iter().find(|page| page.folder == folder) };
    let to = to.with_context(|| format!("the link `{destination}` leads to no page"))?;
    let path = if folder.is_empty() { String::new() } else { format!("{}{folder}", from.root()) };

    if let Some(setting) = rest.strip_prefix('?') {
        let (name, case) = setting.split_once('.').unwrap_or((setting, ""));
        let figure = to.chapter()?.figure(name)?;
        let settings = figure.settings_for(case).with_context(|| format!("in the link `{destination}`"))?;
        let (href, name) = (path + &figure.link(&settings), figure::name(figure, to));
        return Ok(Link { href, name, sets_a_figure: folder.is_empty(), target: None });
    }
    let anchor = rest.trim_start_matches('#');
    let (anchor, name) = match to.chapter.and_then(|chapter| chapter.figure(anchor).ok()) {
        Some(figure) => (figure.id.clone(), figure::name(figure, to)),
        None => (anchor.into(), to.label()),
    };
    let href = if anchor.is_empty() { path } else { format!("{path}#{anchor}") };
    Ok(Link { href, name, sets_a_figure: false, target: Some((to.folder.clone(), anchor)) })
}

pub fn check(pages: &[Page]) -> Result<()> {
    for page in pages {
        for (folder, anchor) in page.targets.iter().filter(|target| !target.1.is_empty()) {
            let found =
                |to: &Page| to.source.folder == *folder && to.html.contains(&format!(r#" id="{anchor}""#));
            ensure!(
                pages.iter().any(found),
                "in {}: the link to `{folder}#{anchor}` leads nowhere",
                page.source.file
            );
        }
    }
    Ok(())
}
