//! The keys, and the window's changes, while the slides run.

use std::cell::Cell;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent, PointerEvent};

use super::{Command, Presenter};
use crate::page::{find, matches, root};

struct Input {
    presenter: Rc<Presenter>,
    was_touched: Cell<bool>,
    /// Full screen has just been left, and no Escape has been seen to fall since. One that has was for a dialog.
    awaits_escape: Cell<bool>,
}

pub fn listen(presenter: &Rc<Presenter>) -> [EventListener; 5] {
    let input = Rc::new(Input {
        presenter: presenter.clone(),
        was_touched: Cell::new(false),
        awaits_escape: Cell::new(false),
    });
    let on = |kind: &'static str, hear: fn(&Input, &Event)| {
        let input = input.clone();
        let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        EventListener::new_with_options(&window(), kind, options, move |event| hear(&input, event))
    };
    [
        on("keydown", |input, event| input.press(event.unchecked_ref())),
        on("keyup", |input, event| input.release(event.unchecked_ref())),
        on("pointerdown", |input, event| {
            input.was_touched.set(event.unchecked_ref::<PointerEvent>().pointer_type() == "touch");
        }),
        on("resize", |input, _| input.presenter.slide().fit()),
        on("fullscreenchange", |input, _| input.follow_screen()),
    ]
}

impl Input {
    fn press(&self, event: &KeyboardEvent) {
        if event.key() == "Escape" {
            self.awaits_escape.set(false);
        }
        if let Some(command) = self.command_for(event) {
            event.prevent_default();
            event.stop_immediate_propagation();
            self.presenter.obey(command);
        }
    }

    fn command_for(&self, event: &KeyboardEvent) -> Option<Command> {
        if event.ctrl_key() || event.meta_key() || event.alt_key() || find(&root(), "dialog[open]").is_some()
        {
            return None;
        }
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        let is_in = |selector: &str| target.as_ref().is_some_and(|target| matches(target, selector));
        let letters = !self.presenter.stage.is_typing(event);
        let arrows = !is_in("input, canvas");
        Some(match event.key().to_ascii_lowercase().as_str() {
            // A clicker sends these, and must work wherever the focus is.
            "pagedown" => Command::Next,
            "pageup" => Command::Back,
            "escape" => Command::Exit,
            "v" | "b" | "." if letters => Command::Predict,
            "p" if letters => Command::Exit,
            "s" if letters => Command::Sweep,
            "c" if letters => Command::Pin,
            "arrowright" | "arrowdown" if arrows => Command::Next,
            "arrowleft" | "arrowup" if arrows => Command::Back,
            "home" if arrows => Command::First,
            "end" if arrows => Command::Last,
            " " if arrows && !is_in("button") => Command::Next,
            _ => return None,
        })
    }

    fn release(&self, event: &KeyboardEvent) {
        if self.awaits_escape.take() && event.key() == "Escape" {
            self.presenter.end();
        }
    }

    /// A browser keeps to itself the Escape that leaves full screen, so leaving it ends the slides. But on a
    /// tablet a stray swipe leaves it too. There the slides go on, unless that key is then seen to rise.
    fn follow_screen(&self) {
        self.presenter.offer_full_screen();
        if document().fullscreen_element().is_some() {
            return;
        }
        let coarse = window().match_media("(pointer: coarse)").ok().flatten();
        if self.was_touched.get() || coarse.is_some_and(|query| query.matches()) {
            self.awaits_escape.set(true);
        } else {
            self.presenter.end();
        }
    }
}
