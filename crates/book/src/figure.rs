//! A figure in the text, as it stands before the wasm has loaded, or where scripts do not run.

mod chance;
mod data;
mod economics;
mod listing;
mod spec;

use bionomic_figures::{Figure, FigureSpec, LESSON_PREFIX, Saying, html};
use maud::{Markup, PreEscaped, html};

use crate::blocks::Directive;
use crate::faults::{Outcome, Stuck, refuse};
use crate::markdown::Writer;
use crate::options::{Options, check_name};
use crate::query::Scope;
use crate::{Manuscript, Study};
pub use listing::listing;

/// "Figure 1.3". `home` is the figure's own chapter.
pub fn name(figure: &Figure, home: &Manuscript) -> String {
    let index =
        home.chapter.and_then(|chapter| chapter.figures.iter().position(|known| known.id == figure.id));
    index.map_or(String::new(), |index| label(home, index))
}

fn label(source: &Manuscript, index: usize) -> String {
    format!("Figure\u{A0}{}", source.numbered(index + 1))
}

pub fn still(figure: &Figure, index: usize) -> String {
    format!("stills/{}-{}.svg", figure.id, index + 1)
}

pub struct Shown<'a> {
    pub line: &'a str,
    /// What the text calls it.
    pub name: &'a str,
    pub id: String,
    pub label: String,
    /// It heads the figure's slide.
    point: &'a str,
    /// It is asked while the slide is veiled.
    question: &'a str,
    caption: &'a str,
    sayings: Vec<&'a str>,
    opened: Outcome<Opened>,
}

pub struct Opened {
    figure: Figure,
    model: Option<usize>,
    /// For a view of the book's that is given its model: the numbers that differ from the book's.
    edits: Option<Vec<(String, f64)>>,
    /// What the element is told, unless this is the book's own figure on the book's own page.
    spec: Option<FigureSpec>,
    /// Its scenarios, as the element's `params`.
    pins: String,
}

impl<'a> Shown<'a> {
    /// `::: figure name` with its options, or `::figure name: point | question` for one of the book's.
    pub fn open(directive: Directive<'a>, study: &Study) -> Self {
        let Directive { line, argument, body, .. } = directive;
        let options = Options::read(body.unwrap_or_default(), &spec::KEYS, &study.notes);
        let (name, words) = argument.split_once(':').unwrap_or((argument, ""));
        let name = name.trim();
        let (point, question) = words.split_once(" | ").unwrap_or((words, ""));
        let point = options.get("point").unwrap_or(point.trim());
        let question = options.get("ask").unwrap_or(question.trim());
        let source = study.source;
        let id = match source.chapter {
            Some(chapter) => format!("{}-{name}", chapter.id),
            None if source.is_in_the_book() => name.into(),
            None => format!("{LESSON_PREFIX}{name}"),
        };
        let checked = match check_name(name, "figure", study.figures.iter().map(|shown| shown.name)) {
            _ if source.chapter.is_some() && point.is_empty() => {
                refuse("A chapter’s figure needs its point.")
            }
            _ if source.chapter.is_some() && !question.ends_with('?') => {
                refuse("A chapter’s figure needs a question for its slide.")
            }
            checked => checked,
        };
        drop(study.notes.at(line, checked));
        let is_numbered = source.chapter.is_some() || !source.is_in_the_book();
        Self {
            line,
            name,
            label: if is_numbered { label(source, study.figures.len()) } else { String::new() },
            point,
            question,
            caption: options.get("caption").unwrap_or_default(),
            sayings: options.all("say").collect(),
            opened: study.notes.at(line, spec::open(directive, name, &id, &options, study)),
            id,
        }
    }

    pub fn figure(&self) -> Outcome<&Figure> {
        self.opened.as_ref().map(|opened| &opened.figure).map_err(Stuck::clone)
    }

    /// Its place among the text's models, if it is of one.
    pub fn model(&self) -> Option<usize> {
        self.opened.as_ref().ok()?.model
    }

    pub fn edits(&self) -> Option<&[(String, f64)]> {
        self.opened.as_ref().ok()?.edits.as_deref()
    }

    pub fn element(&self, writer: &mut Writer<'a>) -> Markup {
        let Ok(Opened { figure, spec, pins, .. }) = &self.opened else {
            let why = if self.figure().err() == Some(Stuck::Waiting) {
                "is being worked out…"
            } else {
                "has a fault."
            };
            return html! { p.note id=(self.id) { (self.label) " " (why) } };
        };
        let study = writer.study;
        writer.scope.figure = study.figures.iter().position(|shown| std::ptr::eq(shown, self));
        let [point, question, caption] =
            [self.point, self.question, self.caption].map(|words| writer.phrase(words));
        writer.scope.figure = None;
        let seen = study.surroundings.prerenders.then(|| study.scenes.look(figure, &figure.defaults()));
        let seen = seen.and_then(|seen| writer.noting(self.line, seen));
        // A reader's compiler need not wait for this, since a sentence with a fault is only passed over.
        for (place, saying) in self.sayings.iter().zip(&figure.says).filter(|_| study.book().is_ok()) {
            writer.noting(place, check(saying, figure, study));
        }
        let told =
            spec.as_ref().map(|spec| FigureSpec { id: String::new(), model: String::new(), ..spec.clone() });
        let json = told.and_then(|spec| serde_json::to_string(&spec).ok());
        let typed = spec.as_ref().map(|spec| &spec.model).filter(|model| !model.is_empty());
        let guessed = if ["plot", "graph", "bifurcation", "map", "kobe", "fan", "distribution", "average"]
            .contains(&&*figure.view)
        {
            1
        } else {
            2
        };
        let is_a_game = figure.view == "game";
        html! {
            div.wide {
                p.point { (point) }
                @if !question.0.is_empty() { p.ask hidden { (question) } }
                bionomic-figure id=(self.id) figure=(self.id) label=(self.label) model=[typed] spec=[json]
                    params=[(!pins.is_empty()).then_some(pins)] data-state="loading" {
                    figure.figure.playable[is_a_game] {
                        figcaption {
                            (PreEscaped(html::caption(&self.label, figure)))
                            @if !caption.0.is_empty() { span.caption { (caption) } }
                        }
                        div.pictures {
                            @for (index, (kind, words)) in seen.iter().flat_map(|seen| seen.pictures.iter().enumerate()) {
                                div.picture.waiting.(kind) {
                                    @if spec.is_none() {
                                        noscript { img src={ (study.surroundings.root) (still(figure, index)) } alt=(words); }
                                    }
                                }
                            }
                            @for _ in (0..guessed).filter(|_| seen.is_none()) { div.picture.waiting.chart {} }
                        }
                        // Empty boxes keep the controls' places, so that the page does not move when they arrive.
                        div.controls {
                            @for control in &figure.controls[..figure.shown] { div.control.(control.kind()) {} }
                        }
                        @if is_a_game { div.controls.game { div.control.slider {} div.turn {} } }
                        div.toolbar {}
                        div.findings {
                            @if let Some(seen) = &seen { (PreEscaped(html::findings(&seen.scene, figure.wording(&seen.scene)))) }
                        }
                        div.actions {}
                    }
                }
            }
        }
    }
}

/// Its numbers need not exist at the defaults, but their names must.
fn check(saying: &Saying, figure: &Figure, study: &Study) -> Outcome<()> {
    let seen = study.scenes.look(figure, &figure.defaults())?;
    saying.formulas().into_iter().try_for_each(|formula| {
        match Scope::default().evaluate(formula, &seen.scene.quantities) {
            Ok(_) | Err(Stuck::Absent(_)) => Ok(()),
            Err(stuck) => Err(stuck),
        }
    })
}
