//! The book's chapters, as the front page lists them.

use bionomic_figures::Chapter;
use maud::{Markup, html};

use crate::faults::{Outcome, refuse};
use crate::options::unknown;
use crate::{Manuscript, Study};

pub struct Part {
    /// What `::chapters` calls it, and its heading's anchor on the front page.
    pub name: &'static str,
    pub label: &'static str,
    pub title: &'static str,
    is_written: bool,
}

pub const PARTS: [Part; 2] = [
    Part { name: "papers", label: "Part I", title: "Five papers", is_written: false },
    Part { name: "practice", label: "Part II", title: "Running a fishery", is_written: true },
];

impl Part {
    pub fn holds(&self, chapter: &Chapter) -> bool {
        chapter.is_written == self.is_written
    }
}

fn chapters<'a>(
    part: Option<&'a Part>,
    study: &Study,
) -> Outcome<impl Iterator<Item = &'static Manuscript> + use<'a>> {
    let all = study.book()?.chapters();
    Ok(all.filter(move |(_, chapter)| part.is_none_or(|part| part.holds(chapter))).map(|(source, _)| source))
}

/// Those of one part, or of all if `name` is empty.
pub fn list(name: &str, study: &Study) -> Outcome<Markup> {
    let part = PARTS.iter().find(|part| part.name == name);
    if part.is_none() && !name.is_empty() {
        return refuse(unknown("part", name, PARTS.iter().map(|part| part.name)));
    }
    Ok(html! {
        ol.chapter-list.wide {
            @for source in chapters(part, study)? {
                li {
                    p.kicker { (source.label()) " · " (source.minutes()) " minutes" }
                    h3 { a href={ (study.surroundings.root) (source.folder()) } { (source.question) } }
                    p { b { (source.title) "." } " " (source.summary) }
                }
            }
        }
    })
}

/// The parts and the Lab, side by side.
pub fn glance(study: &Study) -> Outcome<Markup> {
    let root = &study.surroundings.root;
    let tools = [
        ("lab/", "Type any model, and see what it does"),
        ("write/", "Write a lesson of your own"),
        ("teach/#course", "Teach a twelve-week course"),
    ];
    Ok(html! {
        nav.glance.wide aria-label="The book at a glance" {
            @for part in &PARTS {
                div {
                    p.kicker { (part.label) }
                    p.name { a href={ (root) "#" (part.name) } { (part.title) } }
                    ul {
                        @for source in chapters(Some(part), study)? {
                            li { span { (source.number) } " " a href={ (root) (source.folder()) } { (source.title) } }
                        }
                    }
                }
            }
            div {
                p.kicker { "Your own models" }
                p.name { a href={ (root) "lab/" } { "The Lab" } }
                ul { @for (address, words) in tools { li { a href={ (root) (address) } { (words) } } } }
            }
        }
    })
}
