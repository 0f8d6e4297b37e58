//! The book's content: each chapter's models, closed forms, figures and paper check, a folder to a chapter.

mod age_structure;
mod cod;
mod primer;
mod seasons;
mod stage_structure;
mod tax;

use std::sync::LazyLock;

use bionomic_core::InputError;
use bionomic_figures::{Chapter, Claim, Figure, chapter_in, checked, figure_among};

/// In reading order, and made afresh.
pub fn all_chapters() -> Vec<Chapter> {
    vec![
        primer::chapter(),
        stage_structure::chapter(),
        cod::chapter(),
        tax::chapter(),
        seasons::chapter(),
        age_structure::chapter(),
    ]
}

static CHAPTERS: LazyLock<Vec<Chapter>> = LazyLock::new(all_chapters);

/// Each chapter by itself, for a wasm that should link no other.
pub mod alone {
    pub use crate::age_structure::chapter as age_structure;
    pub use crate::cod::chapter as cod;
    pub use crate::primer::chapter as primer;
    pub use crate::seasons::chapter as seasons;
    pub use crate::stage_structure::chapter as stage_structure;
    pub use crate::tax::chapter as tax;
}

/// In reading order.
pub fn chapters() -> &'static [Chapter] {
    &CHAPTERS
}

pub fn chapter(id: &str) -> Result<&'static Chapter, InputError> {
    chapter_in(chapters(), id)
}

/// Computed afresh. An error, and no marks at all, if any of the working fails.
///
/// Kept apart from the chapters, so that a page's wasm, which never asks, leaves them out.
pub fn claims(chapter: &str) -> Result<Vec<Claim>, InputError> {
    let claims = match chapter {
        "stage-structure" => stage_structure::claims::all(),
        "cod" => cod::claims::all(),
        "tax" => tax::claims::all(),
        "seasons" => seasons::claims::all(),
        "age-structure" => age_structure::claims::all(),
        // It follows no paper.
        "primer" => Ok(Vec::new()),
        _ => Err(InputError(format!("No paper check is listed for the chapter {chapter}."))),
    };
    checked(claims)?.into_iter().map(Claim::verified).collect()
}

pub fn figures() -> impl Iterator<Item = &'static Figure> + Clone {
    chapters().iter().flat_map(|chapter| &chapter.figures)
}

pub fn figure(id: &str) -> Result<&'static Figure, InputError> {
    figure_among(figures(), id)
}

#[test]
fn a_chapter_that_is_not_listed_has_no_empty_paper_check() {
    assert!(claims("herring").unwrap_err().0.contains("herring"));
}
