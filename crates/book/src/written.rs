//! A chapter that has no Rust of its own. Its figures are what its text makes of the general views.

use bionomic_figures::Chapter;

use crate::{Manuscript, Patience, Study, Surroundings};

/// `None` for a page that is no chapter. A figure with a fault is left out, and the build names the fault.
pub fn chapter(source: &Manuscript) -> Option<&'static Chapter> {
    let id = Some(source.folder().trim_end_matches('/')).filter(|_| !source.number.is_empty())?;
    // The book is made once, and lasts as long as the program.
    let kept = |chapter: Chapter| &*Box::leak(Box::new(chapter));
    let mut source = source.clone();
    source.chapter = Some(kept(Chapter::written(id, Vec::new())));
    let surroundings = Surroundings::default();
    let study = Study::open(&source, &surroundings, None, Patience::Patient);
    let figures = study.figures.iter().flat_map(|shown| shown.figure()).cloned();
    Some(kept(Chapter::written(id, figures.collect())))
}
