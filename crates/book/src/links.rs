//! Links and images. Within the site, a link is written from its top, and figures go by their names in the text:
//! `#yield`, `?yield.E=12&p=5`, `primer/`, `primer/#quota`, `primer/?quota.h=MSY`. `?yield+E=E_MSY` keeps
//! the reader's other settings. A link's title is what it promises that the figure will then say.

use bionomic_figures::{Figure, Settings};
use maud::{Markup, html};

use crate::faults::{Outcome, Stuck, quoted, refuse};
use crate::library::FOLDERS;
use crate::markdown::Writer;
use crate::query::{Scope, control_for};
use crate::{Study, figure};

const SCHEMES: [&str; 3] = ["https://", "http://", "mailto:"];
/// An SVG file can hold a script, but none runs in an `img`.
const IMAGE_TYPES: [&str; 5] = ["png", "jpeg", "gif", "webp", "svg+xml"];
const VERDICTS: [&str; 3] = ["stable", "unstable", "undecided"];

/// With no address, it is only its words.
#[derive(Default)]
pub struct Link {
    href: Option<String>,
    /// The text of a link that has none of its own.
    name: String,
    /// What follows the words of a link that may not be followed.
    refused: String,
    /// It changes a figure on the same page.
    sets: bool,
    /// The verdict that the figure will then give.
    promise: Option<&'static str>,
    /// A figure's id, its slider, and the quantity to which that moves.
    moves: Option<[String; 3]>,
}

impl Link {
    pub fn around(&self, words: Markup) -> Markup {
        let words = if words.0.is_empty() {
            html! { (self.name) }
        } else {
            words
        };
        let Some(href) = &self.href else { return html! { (words) (self.refused) } };
        let [figure, control, quantity] = [0, 1, 2].map(|part| self.moves.as_ref().map(|moves| &moves[part]));
        html! {
            a class=[self.sets.then_some("sets")] data-promise=[self.promise]
                data-follows=[figure] data-moves=[control] data-to=[quantity] href=(href) { (words) }
        }
    }
}

fn is_outward(address: &str) -> bool {
    SCHEMES
        .iter()
        .any(|scheme| address.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme)))
}

/// Whether it is sure to stay on the page's own origin. A browser drops some characters and reads `\` as `/`.
fn is_relative(address: &str) -> bool {
    let first = address.split(['/', '?', '#']).next().unwrap_or_default();
    let is_odd = address.contains(|sign: char| sign.is_control() || sign == '\\')
        || address.starts_with(char::is_whitespace);
    !address.is_empty() && !is_odd && !first.contains(':') && !address.starts_with("//")
}

fn beside(address: &str, study: &Study) -> String {
    if address.starts_with('/') { address.into() } else { format!("{}{address}", study.surroundings.base) }
}

pub fn image<'w>(address: &str, words: &str, place: &'w str, writer: &mut Writer<'w>) -> Markup {
    let is_inline = IMAGE_TYPES.iter().any(|kind| address.starts_with(&format!("data:image/{kind};base64,")));
    if is_inline {
        return html! { img src=(address) alt=(words); };
    }
    if is_relative(address) && writer.elsewhere.is_none() {
        writer.gathered.images.push(address.into());
        return html! { img src=(beside(address, writer.study)) alt=(words); };
    }
    if !is_relative(address) {
        let message = "An image from another site is not shown, since that site would learn who reads the lesson. Put the file beside the lesson.";
        writer.study.notes.warn(place, message);
    }
    let words = html! { "[Image" @if !words.is_empty() { ": " (words) } "]" };
    Link { href: is_outward(address).then(|| address.into()), ..Link::default() }.around(words)
}

pub fn resolve<'w>(
    destination: &str,
    promise: &str,
    place: &'w str,
    writer: &mut Writer<'w>,
) -> Outcome<Link> {
    let study = writer.study;
    if is_outward(destination) {
        return Ok(Link { href: Some(destination.into()), name: destination.into(), ..Link::default() });
    }
    if !is_relative(destination) {
        study.notes.warn(
            place,
            format!(
                "{} stays text. A link may lead to https://, http://, mailto: or a file beside the lesson.",
                quoted(destination)
            ),
        );
        return Ok(Link { refused: format!(" ({destination})"), ..Link::default() });
    }
    let (folder, rest) = destination.split_at(destination.find(['?', '#']).unwrap_or(destination.len()));
    let mut link = match folder {
        "" => on_this_page(rest, promise, place, writer)?,
        _ if FOLDERS.contains(&folder) => into_the_book(folder, rest, promise, writer)?,
        _ if study.source.is_in_the_book() => {
            return refuse(format!("The link {} leads to no page.", quoted(destination)));
        }
        _ => Link { href: Some(beside(destination, study)), name: destination.into(), ..Link::default() },
    };
    let leaves = !folder.is_empty() && link.href.as_deref().is_some_and(is_outward);
    link.href = link.href.filter(|_| writer.elsewhere.is_none() || leaves);
    Ok(link)
}

fn named_case(setting: &str) -> (&str, &str) {
    setting.split_once(['.', '+']).unwrap_or((setting, ""))
}

fn on_this_page<'w>(rest: &str, promise: &str, place: &'w str, writer: &mut Writer<'w>) -> Outcome<Link> {
    let study = writer.study;
    let Some(setting) = rest.strip_prefix('?') else {
        let (anchor, name) = match study.figure_named(&rest[1..]) {
            Ok(shown) => (shown.id.clone(), shown.label.clone()),
            Err(_) => (rest[1..].to_string(), study.source.label()),
        };
        writer.wanted_anchors.push((place, anchor.clone()));
        return Ok(Link { href: Some(format!("#{anchor}")), name, ..Link::default() });
    };
    let (name, case) = named_case(setting);
    let shown = study.figure_named(name)?;
    let figure = shown.figure()?;
    let settings = study.settings(figure, &writer.scope, case, false)?;
    let promise = match keep(promise, figure, &settings, study.source.is_in_the_book(), study) {
        // In a copy of a chapter the promises are the book's, and should not stop a teacher who changes its numbers.
        Err(Stuck::Absent(message))
            if study.chapter.is_some() && figure.model.is_empty() && writer.scope.given.is_empty() =>
        {
            study.notes.warn(place, message);
            None
        }
        kept => kept?,
    };
    let mut link = Link {
        href: Some(figure.link(&settings)),
        name: shown.label.clone(),
        sets: true,
        promise,
        ..Link::default()
    };
    if setting[name.len()..].starts_with('+') {
        let is_plain = figure.controls.iter().all(|control| control.defaults().len() == 1);
        let (control, quantity) = case.split_once('=').unwrap_or_default();
        let has_quantity = study.look(figure, &Scope::default(), "")?.scene.quantities.has(quantity);
        let Some(control) = control_for(figure, control).filter(|_| is_plain && has_quantity) else {
            return refuse(format!(
                "{} must move one slider, of a figure with no list, to a quantity.",
                quoted(rest)
            ));
        };
        link.moves = Some([figure.id.clone(), control.name.clone(), quantity.into()]);
    }
    Ok(link)
}

fn into_the_book(folder: &str, rest: &str, promise: &str, writer: &mut Writer) -> Outcome<Link> {
    let study = writer.study;
    let root = &study.surroundings.root;
    let href = |rest: &str| (!root.is_empty()).then(|| format!("{root}{folder}{rest}"));
    // A model in a link is the Lab's to read.
    if rest.is_empty() && study.book.is_none() || rest.starts_with('#') && rest.contains('=') {
        return Ok(Link { href: href(rest), name: folder.trim_end_matches('/').into(), ..Link::default() });
    }
    let to = study.book()?.page(folder).ok_or(Stuck::Excused)?;
    if let Some(setting) = rest.strip_prefix('?') {
        let (name, case) = named_case(setting);
        let Some(chapter) = to.chapter.filter(|_| !setting[name.len()..].starts_with('+')) else {
            return refuse(format!(
                "{} must set a figure of a chapter, as in primer/?yield.E=12.",
                quoted(rest)
            ));
        };
        let figure = chapter.figure(name)?;
        let settings = study.settings(figure, &Scope::default(), case, false)?;
        let must_promise = study.source.is_in_the_book() && !promise.is_empty();
        let promise = keep(promise, figure, &settings, must_promise, study)?;
        return Ok(Link {
            href: href(&figure.link(&settings)),
            name: figure::name(figure, to),
            promise,
            ..Link::default()
        });
    }
    let anchor = rest.trim_start_matches('#');
    let (anchor, name) = match to.chapter.and_then(|chapter| chapter.figure(anchor).ok()) {
        Some(figure) => (figure.id.clone(), figure::name(figure, to)),
        None => (anchor.into(), to.label()),
    };
    let href = href(&if anchor.is_empty() { String::new() } else { format!("#{anchor}") });
    writer.gathered.targets.push((folder.into(), anchor));
    Ok(Link { href, name, ..Link::default() })
}

/// Checks that the figure says each part of `promise`, and returns the verdict that it promises, which comes first.
fn keep(
    promise: &str,
    figure: &Figure,
    settings: &Settings,
    needs_verdict: bool,
    study: &Study,
) -> Outcome<Option<&'static str>> {
    if promise.is_empty() && !needs_verdict {
        return Ok(None);
    }
    let scene = &study.scenes.look(figure, settings)?.scene;
    let headline = scene.verdict.as_ref().map_or("", |verdict| &verdict.headline);
    let said = figure.wording(scene).plain(&format!("{} {headline}", scene.sentence));
    let broken = |message: String| Err(Stuck::Absent(format!("{message} The figure says: {}", said.trim())));
    let mut parts = promise.split(';').map(str::trim).peekable();
    let verdict = scene.verdict.as_ref().map(|verdict| verdict.stability.name());
    let promised = verdict.and_then(|_| parts.next_if(|part| VERDICTS.contains(part)));
    if let Some(verdict) = verdict.filter(|_| promised != verdict && (needs_verdict || promised.is_some())) {
        return broken(format!("The link’s title must open with the figure’s verdict, “{verdict}”."));
    }
    match parts.find(|words| !said.replace('’', "'").contains(words)) {
        Some(words) => broken(format!("A link’s title is a promise, and it promises {}.", quoted(words))),
        None => Ok(promised.and(verdict)),
    }
}
