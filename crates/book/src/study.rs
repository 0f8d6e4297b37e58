//! A manuscript with its models, figures and exercises opened, and ready to be written.

use bionomic_core::InputError;
use bionomic_figures::Chapter;
use bionomic_plot::Ink;

use crate::blocks::{self, Block};
use crate::exercise::Exercise;
use crate::faults::{Notes, Outcome, Stuck, offset, refuse};
use crate::figure::Shown;
use crate::library::is_linked;
use crate::maths::Maths;
use crate::models::NamedModel;
use crate::options::unknown;
use crate::scenes::{Patience, Scenes};
use crate::tables::NamedTable;
use crate::{Book, Fault, Manuscript};

const MOST_MODELS: usize = 20;
const MOST_FIGURES: usize = 40;
const MOST_EXERCISES: usize = 50;
/// Numbers and phrases, each of which may run a figure.
const MOST_QUERIES: usize = 1000;

/// Where a text is shown, and to whom.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default)]
pub struct Surroundings {
    /// The way to the top of the book. If it is empty, links to the book are only words.
    pub root: String,
    /// What goes before the address of an image or a file that lies beside the text.
    pub base: String,
    /// Picks the variant of each exercise.
    pub student: String,
    /// Whether each figure's findings are written out, for a reader who waits for the wasm or has none.
    pub prerenders: bool,
}

pub struct Study<'a> {
    pub source: &'a Manuscript,
    pub(crate) surroundings: &'a Surroundings,
    pub(crate) book: Option<&'static Book>,
    /// The one whose results and figures the text names without saying so.
    pub(crate) chapter: Option<Outcome<&'static Chapter>>,
    pub(crate) blocks: Vec<Block<'a>>,
    pub(crate) models: Vec<NamedModel<'a>>,
    pub(crate) tables: Vec<NamedTable<'a>>,
    pub(crate) figures: Vec<Shown<'a>>,
    pub(crate) exercises: Vec<Exercise<'a>>,
    pub(crate) maths: Maths,
    pub(crate) scenes: Scenes,
    pub(crate) notes: Notes<'a>,
}

impl<'a> Study<'a> {
    pub fn open(
        source: &'a Manuscript,
        surroundings: &'a Surroundings,
        book: Option<&'static Book>,
        patience: Patience,
    ) -> Self {
        let notes = Notes::new(&source.text);
        let blocks = blocks::split(source.body(), &notes);
        let mut study = Self {
            source,
            surroundings,
            book,
            chapter: None,
            blocks: if is_within_limits(source.body(), &blocks, &notes) { blocks } else { Vec::new() },
            models: Vec::new(),
            tables: Vec::new(),
            figures: Vec::new(),
            exercises: Vec::new(),
            maths: Maths::default(),
            scenes: Scenes { patience, ..Scenes::default() },
            notes,
        };
        study.chapter = source.field("chapter").map(|id| study.notes.at(id, study.chapter_named(id)));
        for block in &study.blocks {
            if let Block::Model { line, head, text } = block {
                let model = NamedModel::open(line, head, text, &study);
                study.models.push(model);
            } else if let Block::Table { line, head, text } = block {
                let table = NamedTable::open(line, head, text, &study);
                study.tables.push(table);
            }
        }
        let directives = Vec::from_iter(study.blocks.iter().filter_map(|block| {
            if let Block::Directive(directive) = block { Some(*directive) } else { None }
        }));
        for directive in directives.iter().filter(|directive| directive.name == "figure") {
            let figure = Shown::open(*directive, &study);
            study.figures.push(figure);
        }
        for directive in directives.iter().filter(|directive| directive.name == "exercise") {
            let exercise = Exercise::open(*directive, &study);
            study.exercises.push(exercise);
        }
        study.maths.inks = study.inks();
        study
    }

    pub fn faults(&self) -> Vec<Fault> {
        self.notes.faults()
    }

    pub fn warnings(&self) -> Vec<Fault> {
        self.notes.warnings()
    }

    /// A chapter of the book shows each of its figures once, in order, and its paper check.
    pub fn check_as_a_chapter(&self) -> Result<(), InputError> {
        let Some((chapter, book)) = self.source.chapter.zip(self.book) else { return Ok(()) };
        let expected = Vec::from_iter(chapter.figures.iter().map(|figure| figure.id.as_str()));
        if !self.figures.iter().map(|shown| &shown.id).eq(&expected) {
            return Err(InputError(format!(
                "The chapter must show each of its figures once, in this order: {}.",
                expected.join(", ")
            )));
        }
        let is_checked = self.source.body().lines().any(|line| line.starts_with("::paper-check"));
        match is_checked || chapter.is_written || book.claims(chapter.id)?.is_empty() {
            true => Ok(()),
            false => Err(InputError("The chapter has claims, and no “::paper-check”.".into())),
        }
    }

    #[inline(always)]
    pub(crate) fn book(&self) -> Outcome<&'static Book> {
        self.book.filter(|_| is_linked()).ok_or(Stuck::WantsMore)
    }

    fn chapter_named(&self, id: &str) -> Outcome<&'static Chapter> {
        let chapters = self.book()?.chapters().map(|(_, chapter)| chapter);
        let found = chapters.clone().find(|chapter| chapter.id == id);
        found.map_or_else(|| refuse(unknown("chapter", id, chapters.map(|chapter| chapter.id))), Ok)
    }

    #[inline(always)]
    pub(crate) fn chapter(&self) -> Outcome<&'static Chapter> {
        let advice =
            "This needs one of the book’s chapters. Name it in the front matter, as in “chapter: tax”.";
        self.book()?;
        self.chapter.clone().unwrap_or_else(|| refuse(advice))
    }

    pub(crate) fn model_above(&self, place: &str) -> Option<usize> {
        let text = &self.source.text;
        self.models.iter().rposition(|model| offset(model.line, text) < offset(place, text))
    }

    /// The model that the text at `place` speaks of: the last one above it, or else the first.
    pub(crate) fn model_at(&self, place: &str) -> Option<usize> {
        self.model_above(place).or((!self.models.is_empty()).then_some(0))
    }

    pub(crate) fn model_named(&self, name: &str) -> Outcome<usize> {
        let names = || self.models.iter().map(|model| model.name);
        names().position(|known| known == name).map_or_else(|| refuse(unknown("model", name, names())), Ok)
    }

    pub(crate) fn figure_named(&self, name: &str) -> Outcome<&Shown<'a>> {
        let found = self.figures.iter().find(|figure| figure.name == name || figure.id == name);
        found.map_or_else(
            || refuse(unknown("figure", name, self.figures.iter().map(|figure| figure.name))),
            Ok,
        )
    }

    /// A symbol to which two models give different colours has none.
    fn inks(&self) -> Vec<(String, Ink)> {
        let labs = self.models.iter().flat_map(|model| &model.lab);
        let typed = Vec::from_iter(labs.flat_map(|lab| lab.inks()));
        let mut inks =
            self.chapter.iter().flatten().next().map_or(Vec::new(), |chapter| chapter.inks.clone());
        for (symbol, ink) in &typed {
            let is_agreed = typed.iter().all(|other| other.0 != *symbol || other.1 == *ink);
            if is_agreed && inks.iter().all(|known| known.0 != *symbol) {
                inks.push((symbol.clone(), *ink));
            }
        }
        inks
    }
}

fn is_within_limits(body: &str, blocks: &[Block], notes: &Notes) -> bool {
    let directives = |name: &'static str| {
        blocks.iter().filter_map(move |block| match block {
            Block::Directive(directive) if directive.name == name => Some(directive.line),
            _ => None,
        })
    };
    let mut models = blocks
        .iter()
        .filter_map(|block| if let Block::Model { line, .. } = block { Some(*line) } else { None });
    let excess = [
        (models.nth(MOST_MODELS), MOST_MODELS, "models"),
        (directives("figure").nth(MOST_FIGURES), MOST_FIGURES, "figures"),
        (directives("exercise").nth(MOST_EXERCISES), MOST_EXERCISES, "exercises"),
        (body.matches("{{").nth(MOST_QUERIES), MOST_QUERIES, "computed numbers"),
        (body.matches("](?").nth(MOST_QUERIES), MOST_QUERIES, "phrases"),
    ];
    for (place, most, what) in excess {
        place.inspect(|place| {
            notes.fault(place, format!("A lesson may have {most} {what}, and this is one more."))
        });
    }
    excess.iter().all(|(place, ..)| place.is_none())
}
