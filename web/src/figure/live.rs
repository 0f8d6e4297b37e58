//! A figure's state. Every change goes through [`Live::apply`], so settings and scene always match.

use std::sync::Arc;

use bionomic_core::InputError;
use bionomic_figures::{Control, Figure, MOST_SCENARIOS, Problem, Report, Scenario, Scene, Settings};
use bionomic_plot::Picture;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::pins::Pin;
use crate::prose;

/// The job for the present settings. Each pin's has another number.
pub const OWN_JOB: u32 = 0;
const GLIDE_MILLISECONDS: f64 = 600.0;
const SWEEP_MILLISECONDS: f64 = 14_000.0;

#[wasm_bindgen]
extern "C" {
    /// What the element lends its figure.
    #[derive(Clone)]
    pub type Host;

    /// `computing`, `ready` or `error`.
    #[wasm_bindgen(method)]
    fn report(this: &Host, state: &str);

    /// Starts a job, and drops any other of that number. Its output comes back through `receive`.
    #[wasm_bindgen(method)]
    pub fn request(this: &Host, job: u32, request: Vec<u8>);

    #[wasm_bindgen(method)]
    pub fn cancel(this: &Host, job: u32);

    /// Does what one of the figure's buttons asks, such as `share`.
    #[wasm_bindgen(method)]
    fn act(this: &Host, action: &str);

    /// Gives `element` this HTML, changing only the nodes that differ.
    #[wasm_bindgen(method)]
    fn patch(this: &Host, element: &web_sys::Element, html: &str);

    /// Runs `work`, and returns whether it finished. Wasm cannot catch its own traps; JavaScript can.
    #[wasm_bindgen(method)]
    fn guard(this: &Host, work: &mut dyn FnMut()) -> bool;
}

/// Runs `work` once the effects now waiting have run, and before the browser paints.
pub fn after_effects(work: impl FnOnce() + 'static) {
    let work: Box<dyn FnOnce()> = Box::new(work);
    leptos::task::spawn_local(async move {
        leptos::task::tick().await;
        work();
    });
}

#[derive(Clone, Copy)]
pub struct Live {
    figure: StoredValue<Arc<Figure>>,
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
    /// A slider is being swept.
    pub playing: RwSignal<bool>,
    pub pins: RwSignal<Vec<Pin>>,
    last_job: StoredValue<u32>,
    has_failed: StoredValue<bool>,
    /// The share of the job that is done, while there is one under way.
    pub progress: RwSignal<Option<f64>>,
    /// The job under way or done, and its output so far.
    request: StoredValue<Option<Vec<u8>>>,
    report: StoredValue<Report>,
    host: StoredValue<Host, LocalStorage>,
    /// The numbers and phrases in the text that follow it.
    pub followers: StoredValue<Vec<web_sys::Element>, LocalStorage>,
}

impl Live {
    /// It has no scene until it is opened.
    pub fn new(figure: Arc<Figure>, host: Host) -> Self {
        Self {
            settings: RwSignal::new(figure.defaults()),
            followers: StoredValue::new_local(Vec::new()),
            figure: StoredValue::new(figure),
            scene: RwSignal::default(),
            problems: RwSignal::default(),
            replaced: Trigger::new(),
            appearance: Trigger::new(),
            turn: StoredValue::new(0),
            gliding: StoredValue::new(false),
            playing: RwSignal::new(false),
            pins: RwSignal::default(),
            last_job: StoredValue::new(OWN_JOB),
            has_failed: StoredValue::new(false),
            progress: RwSignal::new(None),
            request: StoredValue::default(),
            report: StoredValue::default(),
            host: StoredValue::new_local(host),
        }
    }

    pub fn figure(self) -> Arc<Figure> {
        self.figure.get_value()
    }

    pub fn value(self, name: &str) -> f64 {
        self.settings.read()[name]
    }

    pub fn act(self, action: &str) {
        self.host().act(action);
    }

    pub fn patch(self, element: &web_sys::Element, html: &str) {
        self.host().patch(element, html);
    }

    pub fn update_followers(self) {
        let is_working = self.progress.get_untracked().is_some();
        prose::follow(
            &self.followers.read_value(),
            &self.figure(),
            &self.scene.read_untracked().quantities,
            is_working,
        );
    }

    pub fn host(self) -> Host {
        self.host.get_value()
    }

    pub fn next_job(self) -> u32 {
        self.last_job.update_value(|job| *job += 1);
        self.last_job.get_value()
    }

    /// A picture as it is shown, over any that are pinned. It subscribes to neither.
    pub fn with_picture<T>(self, index: usize, read: impl FnOnce(&Picture) -> T) -> Option<T> {
        let scene = self.scene.read_untracked();
        let picture = scene.pictures.get(index)?;
        Some(read(self.over_pins(index, picture).as_ref().unwrap_or(picture)))
    }

    fn over_pins(self, index: usize, picture: &Picture) -> Option<Picture> {
        let pins = self.pins.read_untracked();
        let mut picture = (!pins.is_empty()).then(|| picture.clone())?;
        picture
            .lay_over(index, &Vec::from_iter(pins.iter().map(|pin| (&*pin.scenario.name, &*pin.pictures))));
        Some(picture)
    }

    /// Keeps a failure of `work` within this figure.
    pub fn guarded<T>(self, work: impl FnOnce() -> T) -> Option<T> {
        let (mut work, mut result) = (Some(work), None);
        if !self.host().guard(&mut || result = work.take().map(|work| work())) {
            self.has_failed.set_value(true);
            self.problems.set(vec![Problem {
                control: None,
                message: "Something went wrong in this figure. Press Reset to start it afresh.".into(),
            }]);
            self.settle();
        }
        result
    }

    /// Changes a list, or any one control.
    pub fn change_list(self, name: &str, values: Vec<f64>) {
        self.interrupt();
        self.forget(|problem| problem.control.as_ref().is_none_or(|control| control == name));
        let mut settings = self.settings.get_untracked();
        settings.set_list(name, values);
        self.apply(settings);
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
        let read = self.figure().control(name).and_then(|control| control.read_all(text));
        match &read {
            Ok(values) => self.change_list(name, values.clone()),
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
        let mut scenarios: Vec<Scenario> = Vec::new();
        let own = pairs.filter(|(key, text)| {
            let Some(scenario) = Scenario::from_pair(key, text) else { return true };
            scenarios.retain(|earlier| earlier.name != scenario.name);
            scenarios.push(scenario);
            false
        });
        let (settings, mut problems) = self.figure().read(own);
        if scenarios.len() > MOST_SCENARIOS {
            scenarios.truncate(MOST_SCENARIOS);
            problems
                .push(Problem { control: None, message: "Only the first six scenarios are pinned.".into() });
        }
        self.set_scenarios(scenarios);
        self.go_to(settings, gliding);
        if self.scene.read_untracked().pictures.is_empty() {
            self.apply(self.figure().defaults());
        }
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
        if gliding && !calm && from != target {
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
        self.apply(self.figure().between(&from, &to, share * share * (3.0 - 2.0 * share)));
        request_animation_frame(move || self.glide(from, to, began, turn));
    }

    /// Carries a slider slowly to `to`: on from where it is if that is on the way, and else from `from`.
    /// Called again, it stops.
    pub fn play(self, name: &str, from: f64, to: f64) {
        let was_playing = self.playing.get_untracked();
        self.interrupt();
        let control = self.figure().control(name).ok().cloned();
        let Some((scale, control)) =
            control.filter(|_| !was_playing).and_then(|control| Some((control.scale()?, control)))
        else {
            return self.settle();
        };
        let ends @ [start, end] = [from, to].map(|end| scale.share(end));
        let along = (scale.share(self.settings.read_untracked()[name]) - start) / (end - start);
        let began =
            js_sys::Date::now() - if (0.0..0.98).contains(&along) { along * SWEEP_MILLISECONDS } else { 0.0 };
        self.playing.set(true);
        self.gliding.set_value(true);
        self.sweep(control, ends, began, self.turn.get_value());
    }

    fn sweep(self, control: Control, ends @ [start, end]: [f64; 2], began: f64, turn: u32) -> Option<()> {
        self.turn.try_get_value().filter(|&now| now == turn)?;
        let along = ((js_sys::Date::now() - began) / SWEEP_MILLISECONDS).min(1.0);
        let settings = self.settings.read_untracked().with(&[(
            &control.name,
            control.snap(control.scale()?.value(start + along * (end - start)), 1000.0),
        )]);
        if along == 1.0 {
            self.interrupt();
        }
        self.apply(settings);
        request_animation_frame(move || _ = self.sweep(control, ends, began, turn));
        Some(())
    }

    fn interrupt(self) {
        self.playing.maybe_update(std::mem::take);
        self.turn.update_value(|turn| *turn += 1);
        self.gliding.set_value(false);
    }

    fn forget(self, solved: impl Fn(&Problem) -> bool) {
        if self.problems.read_untracked().iter().any(&solved) {
            self.problems.write().retain(|problem| !solved(problem));
        }
    }

    /// Draws the present settings again.
    pub fn refresh(self) {
        self.apply(self.settings.get_untracked());
    }

    fn apply(self, settings: Settings) {
        self.host().report("computing");
        let figure = self.figure();
        let request = figure.request_beside(
            &settings,
            &Vec::from_iter(self.pins.read_untracked().iter().flat_map(|pin| &pin.pictures)),
        );
        let request = request.filter(|request| self.request.read_value().as_ref() != Some(request));
        self.has_failed.set_value(false);
        let before = self.report.get_value();
        let drawn = self.guarded(|| {
            let fresh = request.as_ref().map(|request| figure.first_look(request, &before)).transpose()?;
            figure.draw(&settings, fresh.as_ref().unwrap_or(&before)).map(|scene| (scene, fresh))
        });
        let Some(drawn) = drawn else { return self.settings.notify() };
        match drawn {
            Ok((scene, fresh)) => {
                if let Some((request, report)) = request.zip(fresh) {
                    self.request.set_value(Some(request.clone()));
                    self.report.set_value(report);
                    self.progress.set(Some(0.0));
                    self.host().request(OWN_JOB, request);
                }
                self.settings.set(settings);
                self.scene.set(scene);
                return;
            }
            Err(_) if self.gliding.get_value() => {}
            Err(fault) => self.problems.write().push(Problem { control: None, message: fault.to_string() }),
        }
        // Sends the sliders back to the last good settings.
        self.settings.notify();
        self.settle();
    }

    /// News from the job. `output` comes only when it has improved, and at the end.
    pub fn receive(self, job: u32, done: f64, output: Option<&[u8]>) {
        if job != OWN_JOB {
            return output.filter(|_| done == 1.0).map_or((), |output| self.finish_pin(job, Ok(output)));
        }
        self.progress.set((done < 1.0).then_some(done));
        match output.map(|output| self.figure().report(output, done == 1.0)) {
            Some(Ok(report)) => {
                self.report.set_value(report);
                self.refresh();
            }
            Some(Err(fault)) => self.abandon(job, &fault.0),
            None => {}
        }
    }

    pub fn abandon(self, job: u32, why: &str) {
        if job != OWN_JOB {
            return self.finish_pin(job, Err(InputError(why.into())));
        }
        self.progress.set(None);
        // Any change at all will now start the job again.
        self.request.set_value(None);
        self.problems.write().push(Problem {
            control: None,
            message: format!("The computation stopped, so the figure is unfinished or out of date. {why}"),
        });
        self.settle();
    }

    /// Reports `ready` once the effects now waiting, which draw the pictures, have run.
    pub fn settle(self) {
        after_effects(move || {
            let is_busy = || {
                self.progress.get_untracked().is_some()
                    || self.pins.read_untracked().iter().any(|pin| pin.is_computing)
            };
            if self.gliding.try_get_value() == Some(false) && !is_busy() {
                self.host().report(if self.has_failed.get_value() { "error" } else { "ready" });
            }
        });
    }
}
