//! What figures and chapters give, kept from one compilation to the next, so that an edit to the prose computes nothing.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::hash::Hasher;
use std::rc::Rc;

use bionomic_core::InputError;
use bionomic_figures::{Chapter, Figure, Scene, Settings, lab};
use bionomic_plot::markup;
use siphasher::sip128::{Hasher128, SipHasher};

use crate::faults::{Outcome, Stuck};

/// Each is a few kB.
const MOST_KEPT: usize = 4000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Patience {
    /// Runs each job that it needs, however long that takes.
    #[default]
    Patient,
    /// Leaves a gap, and asks for the job.
    Hasty,
}

/// A scene without its pictures' points.
pub struct Seen {
    pub scene: Scene,
    /// Each one's kind and description.
    pub pictures: Vec<(&'static str, String)>,
}

type Kept = Result<Rc<Seen>, InputError>;

thread_local!(static KEPT: RefCell<HashMap<u128, Kept>> = RefCell::default());

/// A figure whose job a compilation is waiting for.
pub struct Wanted {
    pub figure: Figure,
    pub settings: Settings,
    pub request: Vec<u8>,
    key: u128,
}

impl Wanted {
    pub fn supply(&self, scene: Result<Scene, InputError>) {
        drop(keep(self.key, scene));
    }
}

fn keep(key: u128, scene: Result<Scene, InputError>) -> Kept {
    let seen = scene.map(|mut scene| {
        let pictures = std::mem::take(&mut scene.pictures);
        let pictures = pictures.iter().map(|picture| (picture.kind(), markup::plain(&picture.description())));
        Rc::new(Seen { scene, pictures: pictures.collect() })
    });
    KEPT.with_borrow_mut(|kept| kept.insert(key, seen.clone()));
    seen
}

fn kept(key: u128) -> Option<Kept> {
    KEPT.with_borrow(|kept| kept.get(&key).cloned())
}

fn key<'a>(view: &str, request: &[u8], values: impl Iterator<Item = (&'a str, &'a [f64])>) -> u128 {
    let mut hasher = SipHasher::new();
    hasher.write(view.as_bytes());
    hasher.write(request);
    for (name, values) in values {
        hasher.write(name.as_bytes());
        values.iter().for_each(|value| hasher.write_u64(value.to_bits()));
    }
    hasher.finish128().as_u128()
}

/// Call it only between tasks, since a task that lost its scenes would ask for them for ever.
pub fn make_room() {
    KEPT.with_borrow_mut(|kept| {
        if kept.len() > MOST_KEPT {
            kept.clear();
        }
    });
}

#[derive(Default)]
pub struct Scenes {
    pub patience: Patience,
    pub wanted: RefCell<Vec<Wanted>>,
    /// Some gap awaits a job that this program does not hold.
    pub wants_a_heavy_view: Cell<bool>,
}

impl Scenes {
    pub fn look(&self, figure: &Figure, settings: &Settings) -> Outcome<Rc<Seen>> {
        let request = figure.request(settings);
        let view = if figure.view.is_empty() { &figure.id } else { &figure.view };
        let values = figure.controls.iter().map(|control| (&*control.name, settings.list(&control.name)));
        let sayings = figure.says.iter().flat_map(|saying| [&*saying.words, &saying.when]);
        let view = &Vec::from_iter([view.as_str()].into_iter().chain(sayings)).join("\n");
        let key = key(view, request.as_deref().unwrap_or_default(), values);
        match (kept(key), request) {
            (Some(seen), _) => Ok(seen?),
            _ if lab::view_of(figure).is_ok_and(|view| !view.family.is_linked()) => {
                self.wants_a_heavy_view.set(true);
                Err(Stuck::Waiting)
            }
            (None, Some(request)) if self.patience == Patience::Hasty => {
                let mut wanted = self.wanted.borrow_mut();
                if wanted.iter().all(|other| other.key != key) {
                    wanted.push(Wanted { figure: figure.clone(), settings: settings.clone(), request, key });
                }
                Err(Stuck::Waiting)
            }
            (None, _) => Ok(keep(key, figure.compute(settings))?),
        }
    }
}

/// A chapter's results, and the settings that gave them.
pub fn results(chapter: &Chapter, settings: &Settings) -> Outcome<Rc<Seen>> {
    let values = Vec::from_iter(settings.iter());
    let key = key(chapter.id, &[], values.iter().map(|(name, value)| (*name, std::slice::from_ref(value))));
    let compute = || {
        let mut results = chapter.results(settings)?;
        results.include(settings);
        Ok(Scene::new(results, ""))
    };
    Ok(kept(key).unwrap_or_else(|| keep(key, compute()))?)
}
