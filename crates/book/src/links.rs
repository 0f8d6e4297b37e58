//! Links. Within the site they are written from its top, and figures go by their names in the chapter:
//! `#yield`, `?yield.E=12&p=5`, `primer/`, `primer/#quota`, `primer/?quota.h=MSY`. `?yield+E=E_MSY` keeps
//! the reader's other settings. A link's title is what it promises that the figure will then say.

use anyhow::{Context, Result, ensure};
use bionomic_figures::{Figure, Settings};
use maud::{Markup, html};

use crate::figure;
use crate::page::Page;
use crate::source::Manuscript;

#[derive(Default)]
pub struct Link {
    href: String,
    /// The text of a link that has none of its own.
    name: String,
    /// It changes a figure on the same page.
    sets: bool,
    /// The verdict that the figure will then give.
    promise: Option<&'static str>,
    /// A figure's id, its slider, and the quantity to which that moves.
    moves: Option<[String; 3]>,
    pub target: Option<(String, String)>,
}

impl Link {
    pub fn around(&self, words: Markup) -> Markup {
        let [figure, control, quantity] = [0, 1, 2].map(|part| self.moves.as_ref().map(|moves| &moves[part]));
        html! {
            a class=[self.sets.then_some("sets")] data-promise=[self.promise]
                data-follows=[figure] data-moves=[control] data-to=[quantity] href=(self.href) {
                @if words.0.is_empty() { (self.name) } @else { (words) }
            }
        }
    }
}

pub fn resolve(destination: &str, promise: &str, from: &Manuscript, all: &[Manuscript]) -> Result<Link> {
    if destination.starts_with("https://") {
        return Ok(Link { href: destination.into(), ..Link::default() });
    }
    let (folder, rest) = destination.split_at(destination.find(['?', '#']).unwrap_or(destination.len()));
    let to = if folder.is_empty() { Some(from) } else { all.iter().find(|page| page.folder == folder) };
    let to = to.with_context(|| format!("the link `{destination}` leads to no page"))?;
    let path = if folder.is_empty() { String::new() } else { format!("{}{folder}", from.root()) };

    if let Some(setting) = rest.strip_prefix('?') {
        let (name, case) = setting.split_once(['.', '+']).unwrap_or((setting, ""));
        let figure = to.chapter()?.figure(name)?;
        let context = || format!("in the link `{destination}`");
        let settings = figure.settings_for(case).with_context(context)?;
        let mut link = Link {
            href: path + &figure.link(&settings),
            name: figure::name(figure, to),
            sets: folder.is_empty(),
            ..Link::default()
        };
        if folder.is_empty() || !promise.is_empty() {
            link.promise = keep(promise, figure, &settings).with_context(context)?;
        }
        if setting[name.len()..].starts_with('+') {
            let is_plain = figure.controls.iter().all(|control| control.defaults().len() == 1);
            let (control, quantity) = case.split_once('=').unwrap_or_default();
            let has_quantity = figure.compute(&figure.defaults())?.quantities.has(quantity);
            ensure!(
                folder.is_empty() && is_plain && has_quantity,
                "`{destination}` must move one slider of a figure on this page, with no list, to a quantity"
            );
            link.moves = Some([figure.id.clone(), control.into(), quantity.into()]);
        }
        return Ok(link);
    }
    let anchor = rest.trim_start_matches('#');
    let (anchor, name) = match to.chapter.and_then(|chapter| chapter.figure(anchor).ok()) {
        Some(figure) => (figure.id.clone(), figure::name(figure, to)),
        None => (anchor.into(), to.label()),
    };
    let href = if anchor.is_empty() { path } else { format!("{path}#{anchor}") };
    Ok(Link { href, name, target: Some((to.folder.clone(), anchor)), ..Link::default() })
}

/// Checks that the figure says each part of `promise`, and returns its verdict. If it gives one, that is the first part.
fn keep(promise: &str, figure: &Figure, settings: &Settings) -> Result<Option<&'static str>> {
    let scene = figure.compute(settings)?;
    let headline = scene.verdict.as_ref().map_or("", |verdict| &verdict.headline);
    let said = figure.wording(&scene).plain(&format!("{} {headline}", scene.sentence));
    let verdict = scene.verdict.as_ref().map(|verdict| verdict.stability.name());
    let mut parts = promise.split(';').map(str::trim);
    if let Some(verdict) = verdict {
        ensure!(
            parts.next() == Some(verdict),
            "its title must open with the figure's verdict, “{verdict}”. The figure says: {said}"
        );
    }
    for words in parts {
        ensure!(said.contains(words), "it promises “{words}”, and the figure says: {said}");
    }
    Ok(verdict)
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
