//! A compilation as a job, for a worker. Its first output has the text, with a gap wherever a figure's job is awaited.
//! It then runs those jobs a step at a time, and fills the gaps.

use bionomic_core::InputError;
use bionomic_figures::{Job, Running, Step};
use serde::{Deserialize, Serialize};

use crate::scenes::{self, Wanted};
use crate::{Book, Fault, Manuscript, Patience, Study, Surroundings};

const MOST_ROUNDS: usize = 50;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Order {
    text: String,
    surroundings: Surroundings,
    /// In place of the page: an exercise's anchor, and which of its other versions is wanted, from 1.
    practice: Option<(String, usize)>,
}

/// `scripts/lessons/order.js` describes it.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Compiled {
    title: String,
    summary: String,
    html: String,
    faults: Vec<Fault>,
    warnings: Vec<Fault>,
    images: Vec<String>,
    module: &'static str,
    wants_more: bool,
    can_be_shown: bool,
}

struct Compilation {
    order: Order,
    book: Option<&'static Book>,
    compiled: Compiled,
    wanted: Vec<Wanted>,
    /// The job of the last that is wanted.
    running: Option<Running<'static, Vec<u8>>>,
}

/// `order` and each output are JSON.
pub fn start(order: &str, book: Option<&'static Book>) -> Result<Running<'static, Vec<u8>>, InputError> {
    let order = serde_json::from_str(order)
        .map_err(|_| InputError("The page and its compiler did not understand each other.".into()))?;
    scenes::make_room();
    Ok(Box::new(Compilation {
        order,
        book,
        compiled: Compiled::default(),
        wanted: Vec::new(),
        running: None,
    }))
}

/// The least wasm that can draw the figures.
fn module_for(study: &Study) -> &'static str {
    let figures = || study.figures.iter().flat_map(|shown| shown.figure());
    let has_data = figures().any(|figure| figure.data.is_some());
    let has_noise = figures()
        .any(|figure| bionomic_figures::lab::view_of(figure).is_ok_and(|view| view.prospect.is_some()));
    match (has_data, has_noise) {
        _ if figures().any(|figure| figure.model.is_empty()) => "web",
        (true, true) => "web",
        (true, false) => "data",
        (false, true) => "risk",
        (false, false) => "lesson",
    }
}

impl Compilation {
    fn compile(&mut self) {
        let source = match Manuscript::read(&self.order.text) {
            Ok(source) => source,
            Err(fault) => {
                return self.compiled =
                    Compiled { faults: vec![fault], module: "lesson", ..Compiled::default() };
            }
        };
        let study = Study::open(&source, &self.order.surroundings, self.book, Patience::Hasty);
        let (html, images) = match &self.order.practice {
            Some((anchor, round)) => {
                let exercise = study.exercises.iter().find(|exercise| exercise.anchor() == *anchor);
                let count = round.saturating_sub(1) % MOST_ROUNDS + 1;
                let all =
                    exercise.and_then(|exercise| exercise.practice(count, &study).ok()).unwrap_or_default();
                (
                    all.get((count - 1) % all.len().max(1))
                        .map_or(String::new(), |section| section.0.clone()),
                    Vec::new(),
                )
            }
            None => {
                let page = study.page();
                (page.main().0, page.images)
            }
        };
        let can_be_shown = !study.notes.wants_more.get();
        let wants_more = !can_be_shown || study.scenes.wants_a_heavy_view.get();
        self.wanted = if wants_more { Vec::new() } else { study.scenes.wanted.take() };
        self.wanted.reverse();
        self.compiled = Compiled {
            title: source.title.clone(),
            summary: source.summary.clone(),
            html,
            faults: study.faults(),
            warnings: study.warnings(),
            images,
            module: module_for(&study),
            wants_more,
            can_be_shown,
        };
    }
}

impl Job for Compilation {
    type Output = Vec<u8>;

    fn advance(&mut self) -> Step {
        let Some(wanted) = self.wanted.last() else {
            self.compile();
            return Step { done: f64::from(self.wanted.is_empty()), improved: true };
        };
        let Wanted { figure, settings, request, .. } = wanted;
        let scene = match self.running.take().map_or_else(|| figure.start_anywhere(request), Ok) {
            Ok(mut job) => {
                if job.advance().done < 1.0 {
                    self.running = Some(job);
                    return Step { done: 0.0, improved: false };
                }
                figure.report(&job.output(), true).and_then(|report| figure.draw(settings, &report))
            }
            Err(fault) => Err(fault),
        };
        wanted.supply(scene);
        self.wanted.pop();
        Step { done: 0.0, improved: false }
    }

    fn output(&self) -> Vec<u8> {
        serde_json::to_vec(&self.compiled).unwrap_or_default()
    }
}
