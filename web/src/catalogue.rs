//! What this wasm can show. Each program in `bin` names its own, and the linker drops the rest.

use std::sync::OnceLock;

use bionomic_core::{InputError, System};
use bionomic_figures::{Chapter, Figure, Scene, Settings, figure_in};

/// The parts of [`bionomic_figures::lab`] that a page needs.
pub struct Lab {
    pub figure: fn(&str, &str) -> Result<&'static Figure, InputError>,
    pub system: fn(&str, &Settings) -> Result<System<'static>, InputError>,
    pub scene: fn(&[u8]) -> Option<Scene>,
}

static CATALOGUE: OnceLock<(&[Chapter], Option<Lab>)> = OnceLock::new();

pub fn offer(chapters: &'static [Chapter], lab: Option<Lab>) {
    CATALOGUE.get_or_init(|| (chapters, lab));
}

pub fn offer_alone(chapter: Chapter) {
    offer(vec![chapter].leak(), None);
}

fn chapters() -> &'static [Chapter] {
    CATALOGUE.get().map_or(&[], |catalogue| catalogue.0)
}

pub(crate) fn lab() -> Option<&'static Lab> {
    CATALOGUE.get()?.1.as_ref()
}

pub(crate) fn figure(id: &str) -> Result<&'static Figure, InputError> {
    figure_in(chapters(), id)
}
