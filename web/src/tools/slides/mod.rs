//! Turns a page's figures into full-screen slides.

mod input;
mod slide;
mod view;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use leptos::mount::mount_to;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::MutationRecord;

use crate::page::{Watcher, root, set_class};
use slide::{Question, Slide};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(
        typescript_type = "{ fillScreen(): unknown, isTyping(event: KeyboardEvent): boolean, ended(): void }"
    )]
    pub type Stage;
    #[wasm_bindgen(method, js_name = fillScreen)]
    fn fill_screen(this: &Stage);
    #[wasm_bindgen(method, js_name = isTyping)]
    fn is_typing(this: &Stage, event: &web_sys::KeyboardEvent) -> bool;
    #[wasm_bindgen(method)]
    fn ended(this: &Stage);
}

#[derive(Clone, Copy)]
enum Command {
    Back,
    Next,
    First,
    Last,
    Predict,
    Sweep,
    Pin,
    FillScreen,
    Exit,
}

/// What the bar and the veil show.
#[derive(Clone, Copy, Default)]
struct State {
    index: RwSignal<usize>,
    count: RwSignal<usize>,
    label: RwSignal<String>,
    /// Whether each slide opens veiled.
    predicts: RwSignal<bool>,
    /// There is one while the slide is veiled.
    question: RwSignal<Option<Question>>,
    offers_full_screen: RwSignal<bool>,
    bar: NodeRef<leptos::html::Nav>,
    veil: NodeRef<leptos::html::Section>,
}

struct Presenter {
    stage: Stage,
    state: State,
    slide: RefCell<Slide>,
    /// The views and listeners, which hold the presenter in turn until it ends.
    running: Cell<Option<Box<dyn Any>>>,
}

#[wasm_bindgen]
pub fn present(first: usize, stage: Stage) {
    let Some(slide) = Slide::all().into_iter().nth(first) else { return stage.ended() };
    let owner = Owner::new();
    let state = owner.with(State::default);
    let presenter = Rc::new(Presenter { stage, state, slide: RefCell::new(slide), running: Cell::default() });
    // The bar and the veil are made off the page, and then go from slide to slide.
    let wings = document().create_element("div").unwrap_throw().unchecked_into();
    let shown = presenter.clone();
    let views = owner.with(|| mount_to(wings, move || view::views(shown)));
    // A figure that arrives late replaces its contents, and its drawer takes room as it opens.
    let watching = presenter.clone();
    let watcher = Watcher::new(&["data-state", "aria-expanded"], move |changes| watching.follow(&changes));
    presenter.running.set(Some(Box::new((input::listen(&presenter), watcher, views, owner))));
    presenter.offer_full_screen();
    set_class(&root(), "presenting", true);
    presenter.show(first);
}

impl Presenter {
    fn slide(&self) -> Slide {
        self.slide.borrow().clone()
    }

    fn is_veiled(&self) -> bool {
        self.state.question.read_untracked().is_some()
    }

    fn obey(&self, command: Command) {
        let index = self.state.index.get_untracked();
        match command {
            Command::Back if index == 0 => {}
            Command::Back => self.show(index - 1),
            Command::Next if self.is_veiled() => self.set_veil(false),
            Command::Next => self.show(index + 1),
            Command::First => self.show(0),
            Command::Last => self.show(Slide::all().len().saturating_sub(1)),
            // Once a result has been revealed, this veils it again for the next question.
            Command::Predict => {
                self.state.predicts.set(!self.is_veiled());
                self.set_veil(!self.is_veiled());
            }
            Command::Sweep => _ = self.slide().sweep(),
            Command::Pin => self.slide().figure.handle().iter().for_each(|handle| handle.pin()),
            Command::FillScreen => self.stage.fill_screen(),
            Command::Exit => self.end(),
        }
    }

    /// The figures are found afresh, since the Lab's come and go.
    fn show(&self, index: usize) {
        let slides = Slide::all();
        let Some(slide) = slides.get(index) else { return };
        self.slide.replace(slide.clone()).leave();
        self.state.index.set(index);
        self.state.count.set(slides.len());
        self.state.label.set(slide.figure.get_attribute("label").unwrap_or_default());
        self.set_veil(self.state.predicts.get_untracked());
        if let Some(bar) = self.state.bar.get_untracked() {
            slide.enter(&bar);
        }
    }

    fn set_veil(&self, is_veiled: bool) {
        let slide = self.slide();
        self.state.question.set(is_veiled.then(|| slide.question()));
        if let Some(veil) = self.state.veil.get_untracked() {
            slide.set_veil(&veil, is_veiled);
        }
    }

    fn follow(&self, changes: &[MutationRecord]) {
        let slide = self.slide();
        if !slide.figure.is_connected() {
            return match Slide::all().len() {
                0 => self.end(),
                count => self.show(self.state.index.get_untracked().min(count - 1)),
            };
        }
        if self.is_veiled() && self.state.veil.get_untracked().is_some_and(|veil| !veil.is_connected()) {
            self.set_veil(true);
        }
        let resizes = |change: &&MutationRecord| {
            change.attribute_name().as_deref() == Some("aria-expanded")
                || change.old_value().as_deref() == Some("loading")
        };
        if changes.iter().filter(resizes).any(|change| slide.frame.contains(change.target().as_ref())) {
            slide.fit();
        }
    }

    fn offer_full_screen(&self) {
        let can_fill = document().fullscreen_enabled() && document().fullscreen_element().is_none();
        self.state.offers_full_screen.set(can_fill);
    }

    fn end(&self) {
        let slide = self.slide();
        slide.leave();
        drop(self.running.take());
        set_class(&root(), "presenting", false);
        if document().fullscreen_element().is_some() {
            document().exit_fullscreen();
        }
        slide.return_to_text();
        self.stage.ended();
    }
}
