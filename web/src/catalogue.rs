//! What this wasm can show. Each program in `bin` names its own, and the linker drops the rest.

use std::sync::{Arc, OnceLock};

use bionomic_core::InputError;
use bionomic_figures::{Chapter, Figure, FigureSpec, LESSON_PREFIX, Running, figure_among, lab};

/// Makes a figure from its id, its model's text, and the rest of its spec as JSON.
type Opener = fn(&str, Option<String>, Option<String>) -> Result<Figure, InputError>;

type Starter = fn(&[u8]) -> Result<Running<'static, Vec<u8>>, InputError>;

struct Catalogue {
    figures: Vec<Arc<Figure>>,
    opener: Option<Opener>,
    typed_jobs: Option<Starter>,
}

static CATALOGUE: OnceLock<Catalogue> = OnceLock::new();

fn fill(chapters: Vec<Chapter>, opener: Option<Opener>, typed_jobs: Option<Starter>) {
    let figures = chapters.into_iter().flat_map(|chapter| chapter.figures).map(Arc::new).collect();
    CATALOGUE.get_or_init(|| Catalogue { figures, opener, typed_jobs });
}

/// One chapter's figures, as it has them.
pub fn offer(chapter: Chapter) {
    fill(vec![chapter], None, None);
}

/// These chapters' figures, and any that a spec describes.
pub fn offer_any_spec(chapters: Vec<Chapter>) {
    lab::allow_any_notation();
    fill(chapters, Some(from_spec), None);
}

/// Any figure of a model that is in the language itself, and its job too.
pub fn offer_typed_with_jobs() {
    fill(Vec::new(), Some(from_spec), Some(lab::start));
}

fn from_spec(id: &str, model: Option<String>, json: Option<String>) -> Result<Figure, InputError> {
    let given = json.as_deref().map_or(Ok(FigureSpec::default()), bionomic_notebook::read_spec)?;
    // The id also chooses the worker that runs the figure's jobs.
    if !given.view.is_empty() && model.is_none() && !id.starts_with(LESSON_PREFIX) {
        return Err(InputError(
            "A chapter's figure is its own view, so its spec cannot name another.".into(),
        ));
    }
    let spec = FigureSpec { id: id.into(), model: model.unwrap_or_default(), ..given };
    bionomic_figures::open(&spec, all().iter().map(Arc::as_ref))
}

fn all() -> &'static [Arc<Figure>] {
    CATALOGUE.get().map_or(&[], |catalogue| &catalogue.figures)
}

pub(crate) fn figure(id: &str) -> Result<Arc<Figure>, InputError> {
    figure_among(all().iter(), id).cloned()
}

pub(crate) fn start(id: &str, request: &[u8]) -> Result<Running<'static, Vec<u8>>, InputError> {
    match CATALOGUE.get().and_then(|catalogue| catalogue.typed_jobs) {
        Some(start) => start(request),
        None => figure(id)?.start(request),
    }
}

pub(crate) fn open(id: &str, model: Option<String>, spec: Option<String>) -> Result<Arc<Figure>, InputError> {
    match CATALOGUE.get().and_then(|catalogue| catalogue.opener) {
        Some(open) if model.is_some() || spec.is_some() => open(id, model, spec).map(Arc::new),
        _ => figure(id),
    }
}
