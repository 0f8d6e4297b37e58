//! What this wasm can show. Each program in `bin` names its own, and the linker drops the rest.

use std::sync::{Arc, OnceLock};

use bionomic_core::InputError;
use bionomic_figures::{Chapter, Figure, Settings, figure_among};

/// The parts of [`bionomic_figures::lab`] that a page needs.
pub struct Lab {
    pub figure: fn(&str, &str) -> Result<Figure, InputError>,
    pub model_text: fn(&str, &Settings) -> Result<String, InputError>,
}

static CATALOGUE: OnceLock<(Vec<Arc<Figure>>, Option<Lab>)> = OnceLock::new();

pub fn offer(chapters: Vec<Chapter>, lab: Option<Lab>) {
    CATALOGUE.get_or_init(|| {
        (chapters.into_iter().flat_map(|chapter| chapter.figures).map(Arc::new).collect(), lab)
    });
}

pub(crate) fn lab() -> Option<&'static Lab> {
    CATALOGUE.get()?.1.as_ref()
}

pub(crate) fn figure(id: &str) -> Result<Arc<Figure>, InputError> {
    figure_among(CATALOGUE.get().map_or(&[][..], |catalogue| &catalogue.0).iter(), id).cloned()
}
