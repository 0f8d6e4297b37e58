//! The book itself, for a text that links to its pages or borrows its figures.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use bionomic_core::InputError;
use bionomic_figures::{Chapter, Claim, Figure, figure_among};

use crate::{Manuscript, written};

/// In the order of the contents. They are known even to a program that does not hold the book.
pub const FOLDERS: [&str; 18] = [
    "",
    "lab/",
    "write/",
    "teach/",
    "guide/",
    "glossary/",
    "methods/",
    "embed/",
    "lesson/",
    "primer/",
    "stage-structure/",
    "cod/",
    "tax/",
    "seasons/",
    "age-structure/",
    "golden-rule/",
    "data/",
    "risk/",
];

pub const GLOSSARY: &str = include_str!("../../../web/pages/glossary.md");

/// In the same order.
const TEXTS: [&str; FOLDERS.len()] = [
    include_str!("../../../web/pages/front.md"),
    include_str!("../../../web/pages/lab.md"),
    include_str!("../../../web/pages/write.md"),
    include_str!("../../../web/pages/teach.md"),
    include_str!("../../../docs/writing-chapters.md"),
    GLOSSARY,
    include_str!("../../../web/pages/methods.md"),
    include_str!("../../../web/pages/embed.md"),
    include_str!("../../../web/pages/lesson.md"),
    include_str!("../../../web/chapters/primer.md"),
    include_str!("../../../web/chapters/stage-structure.md"),
    include_str!("../../../web/chapters/cod.md"),
    include_str!("../../../web/chapters/tax.md"),
    include_str!("../../../web/chapters/seasons.md"),
    include_str!("../../../web/chapters/age-structure.md"),
    include_str!("../../../web/chapters/golden-rule.md"),
    include_str!("../../../web/chapters/data.md"),
    include_str!("../../../web/chapters/risk.md"),
];

static IS_LINKED: AtomicBool = AtomicBool::new(false);

/// In a program that never makes the book, this is always false, and the linker drops all that depends on it.
#[inline(always)]
pub fn is_linked() -> bool {
    IS_LINKED.load(Relaxed)
}

/// A program that never calls [`Book::whole`] links none of the papers.
pub struct Book {
    pub pages: Vec<Manuscript>,
    check: fn(&str) -> Result<Vec<Claim>, InputError>,
}

impl Book {
    pub fn whole() -> &'static Self {
        static BOOK: LazyLock<Book> = LazyLock::new(|| {
            IS_LINKED.store(true, Relaxed);
            bionomic_figures::lab::allow_any_notation();
            let page = |(folder, text): (&'static str, &str)| {
                let mut source = Manuscript::read(text).expect("the book's pages are within the limits");
                source.folder = Some(folder);
                let with_rust = bionomic_papers::chapter(folder.trim_end_matches('/')).ok();
                source.chapter = with_rust.or_else(|| written::chapter(&source));
                source
            };
            Book { pages: FOLDERS.into_iter().zip(TEXTS).map(page).collect(), check: bionomic_papers::claims }
        });
        &BOOK
    }

    pub fn page(&self, folder: &str) -> Option<&Manuscript> {
        self.pages.iter().find(|page| page.folder() == folder)
    }

    pub fn chapters(&self) -> impl Iterator<Item = (&Manuscript, &'static Chapter)> + Clone {
        self.pages.iter().filter_map(|page| Some((page, page.chapter?)))
    }

    pub fn figures(&self) -> impl Iterator<Item = &'static Figure> + Clone {
        self.chapters().flat_map(|(_, chapter)| &chapter.figures)
    }

    pub(crate) fn figure(&self, id: &str) -> Result<&'static Figure, InputError> {
        figure_among(self.figures(), id)
    }

    /// The latest are kept, since they take a fifth of a second, and a lesson is compiled at each key press.
    pub fn claims(&self, chapter: &'static str) -> Result<Rc<[Claim]>, InputError> {
        type Checked = (&'static str, Rc<[Claim]>);
        thread_local!(static LATEST: RefCell<Option<Checked>> = RefCell::default());
        let kept = LATEST.take().filter(|latest| latest.0 == chapter).map(|latest| latest.1);
        let claims = kept.map_or_else(|| (self.check)(chapter).map(Rc::from), Ok)?;
        LATEST.set(Some((chapter, claims.clone())));
        Ok(claims)
    }

    /// A chapter's text for a teacher to change, as a lesson.
    pub fn copy_of(&self, chapter: &str) -> Option<String> {
        let (page, _) = self.chapters().find(|(_, known)| known.id == chapter)?;
        Some(page.text.replacen(&format!("number: {}\n", page.number), "", 1))
    }
}
