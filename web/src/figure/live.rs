//! A figure's state. Every change goes through [`Live::apply`], so settings and scene always match.

use bionomic_engine::output::Thrown;
use bionomic_papers::kit::{Figure, Problem, Scene, Settings};
use leptos::prelude::*;
use wasm_bindgen::JsValue;

const GLIDE_MILLISECONDS: f64 = 600.0;

#[derive(Clone, Copy)]
pub struct Live {
    figure: &'static Figure,
    pub settings: RwSignal<Settings>,
    pub scene: RwSignal<Scene>,
    /// What could not be used. The last good settings and scene stay.
    pub problems: RwSignal<Vec<Problem>>,
    /// Fires when the whole figure is set afresh, which discards half-typed text.
    pub replaced: Trigger,
    pub appearance: Trigger,
    /// Counts the reader's changes, so that a glide can tell that it has been overtaken.
    turn: StoredValue<u32>,
    gliding: StoredValue<bool>,
    report: StoredValue<js_sys::Function, LocalStorage>,
}

impl Live {
    pub fn new(figure: &'static Figure, report: js_sys::Function) -> Result<Self, Thrown> {
        Ok(Self {
            figure,
            settings: RwSignal::new(figure.defaults()),
            scene: RwSignal::new(figure.compute(&figure.defaults())?),
            problems: RwSignal::default(),
            replaced: Trigger::new(),
            appearance: Trigger::new(),
            turn: StoredValue::new(0),
            gliding: StoredValue::new(false),
            report: StoredValue::new_local(report),
        })
    }

    pub fn figure(self) -> &'static Figure {
        self.figure
    }

    pub fn is_gliding(self) -> bool {
        self.gliding.get_value()
    }

    pub fn value(self, name: &str) -> f64 {
        self.settings.read()[name]
    }

    /// Changes some settings, as a slider or a pointer does.
    pub fn change(self, changes: &[(&str, f64)]) {
        self.interrupt();
        self.forget(|problem| {
            problem.control.as_ref().is_none_or(|name| changes.iter().any(|change| change.0 == name))
        });
        let settings = self.settings.read_untracked().with(changes);
        self.apply(settings);
    }

    /// Sets one control from the reader's text, or says beside it why not.
    pub fn enter(self, name: &str, text: &str) -> bool {
        let read = self.figure.control(name).and_then(|control| control.read(text));
        match &read {
            Ok(value) => self.change(&[(name, *value)]),
            Err(fault) => {
                self.forget(|problem| problem.control.as_deref() == Some(name));
                self.problems
                    .write()
                    .push(Problem { control: Some(name.into()), message: fault.to_string() });
            }
        }
        read.is_ok()
    }

    pub fn open<'a>(self, pairs: impl Iterator<Item = (&'a str, &'a str)>, gliding: bool) {
        let (settings, problems) = self.figure.read(pairs);
        self.go_to(settings, gliding);
        self.problems.write().extend(problems);
    }

    pub fn go_to(self, target: Settings, gliding: bool) {
        self.interrupt();
        self.forget(|_| true);
        self.replaced.notify();
        let from = self.settings.get_untracked();
        let calm = window()
            .match_media("(prefers-reduced-motion: reduce)")
            .ok()
            .flatten()
            .is_some_and(|query| query.matches());
        if from == target {
            self.settle();
        } else if gliding && !calm {
            self.gliding.set_value(true);
            self.glide(from, target, js_sys::Date::now(), self.turn.get_value());
        } else {
            self.apply(target);
        }
    }

    fn glide(self, from: Settings, to: Settings, began: f64, turn: u32) {
        if self.turn.try_get_value() != Some(turn) {
            return;
        }
        let share = (js_sys::Date::now() - began) / GLIDE_MILLISECONDS;
        if !(0.0..1.0).contains(&share) {
            self.gliding.set_value(false);
            return self.apply(to);
        }
        self.apply(self.figure.between(&from, &to, share * share * (3.0 - 2.0 * share)));
        request_animation_frame(move || self.glide(from, to, began, turn));
    }

    fn interrupt(self) {
        self.turn.update_value(|turn| *turn += 1);
        self.gliding.set_value(false);
    }

    fn forget(self, solved: impl Fn(&Problem) -> bool) {
        if self.problems.read_untracked().iter().any(&solved) {
            self.problems.write().retain(|problem| !solved(problem));
        }
    }

    fn apply(self, settings: Settings) {
        self.say("computing");
        match self.figure.compute(&settings) {
            Ok(scene) => {
                self.settings.set(settings);
                self.scene.set(scene);
                return;
            }
            Err(_) if self.is_gliding() => {}
            Err(fault) => self.problems.write().push(Problem { control: None, message: fault.to_string() }),
        }
        // Sends the sliders back to the last good settings.
        self.settings.notify();
        self.settle();
    }

    /// Reports `ready` once the effects now waiting, which draw the pictures, have run.
    pub fn settle(self) {
        leptos::task::spawn_local(async move {
            leptos::task::tick().await;
            if self.gliding.try_get_value() == Some(false) {
                self.say("ready");
            }
        });
    }

    fn say(self, state: &str) {
        let _ = self.report.get_value().call1(&JsValue::NULL, &state.into());
    }
}
