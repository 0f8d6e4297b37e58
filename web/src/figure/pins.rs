//! The scenarios that are pinned beneath a figure: their pictures, their jobs and their list.

use std::sync::Arc;

use bionomic_core::InputError;
use bionomic_figures::{Figure, MOST_SCENARIOS, Problem, Report, Scenario, Settings, html};
use bionomic_plot::Picture;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::live::{Live, OWN_JOB};

#[derive(Clone)]
pub struct Pin {
    /// Tells its job from the figure's own, and from the other pins'.
    job: u32,
    pub scenario: Scenario,
    /// Or why it cannot be shown.
    pub case: Result<(Arc<Figure>, Settings), InputError>,
    pub pictures: Vec<Picture>,
    pub is_computing: bool,
}

impl Pin {
    /// How it differs from the figure's defaults, as HTML.
    pub fn in_words(&self) -> String {
        let changes =
            self.case.as_ref().map_or(String::new(), |(figure, settings)| html::changes(figure, settings));
        match (self.scenario.model.is_empty(), changes.is_empty()) {
            (true, true) => "the defaults".into(),
            (true, false) => changes,
            (false, true) => "the earlier equations".into(),
            (false, false) => format!("the earlier equations; {changes}"),
        }
    }
}

impl Live {
    /// The pin that has the present settings.
    fn pinned_here(self) -> Option<u32> {
        let settings = self.settings.read();
        let is_here = |pin: &&Pin| {
            pin.scenario.model.is_empty() && pin.case.as_ref().is_ok_and(|case| case.1 == *settings)
        };
        self.pins.read().iter().find(is_here).map(|pin| pin.job)
    }

    fn has_pin_named(self, name: &str, other_than: u32) -> bool {
        self.pins.read_untracked().iter().any(|pin| pin.job != other_than && pin.scenario.name == name)
    }

    /// Pins the present settings, or says why not.
    pub fn pin(self) -> Result<(), &'static str> {
        if untrack(|| self.pinned_here()).is_some() {
            return Err("These settings are pinned. Change one to compare.");
        }
        if self.pins.read_untracked().len() >= MOST_SCENARIOS {
            return Err("A figure holds six pins. Unpin one first.");
        }
        let is_taken = |name: &str| self.has_pin_named(name, OWN_JOB);
        let scenario = self.figure().scenario(&self.settings.read_untracked(), &is_taken);
        self.add_pin(scenario);
        self.refresh();
        Ok(())
    }

    pub fn toggle_pin(self) {
        match untrack(|| self.pinned_here()) {
            Some(job) => self.unpin(job),
            None => _ = self.pin(),
        }
    }

    fn unpin(self, job: u32) {
        self.host().cancel(job);
        self.pins.write().retain(|pin| pin.job != job);
        self.refresh();
    }

    /// Leaves just these pinned. Any that already is keeps its pictures.
    pub fn set_scenarios(self, wanted: Vec<Scenario>) {
        if self.pins.read_untracked().iter().map(|pin| &pin.scenario).eq(&wanted) {
            return;
        }
        let mut before = std::mem::take(&mut *self.pins.write());
        for scenario in wanted {
            match before.iter().position(|pin| pin.scenario.value() == scenario.value()) {
                Some(index) => self.pins.write().push(Pin { scenario, ..before.remove(index) }),
                None => self.add_pin(scenario),
            }
        }
        before.iter().for_each(|pin| self.host().cancel(pin.job));
    }

    fn add_pin(self, scenario: Scenario) {
        let job = self.next_job();
        let case = self
            .figure()
            .for_scenario(&scenario)
            .and_then(|figure| Ok((figure.clone(), figure.settings_of(&scenario)?)));
        let request = case.as_ref().ok().and_then(|(figure, settings)| figure.request(settings));
        let is_computing = request.is_some();
        self.pins.write().push(Pin { job, scenario, case, pictures: Vec::new(), is_computing });
        match request {
            Some(request) => self.host().request(job, request),
            None => self.draw_pin(job, Ok(Report::default())),
        }
    }

    fn case_of(self, job: u32) -> Option<(Arc<Figure>, Settings)> {
        self.pins.read_untracked().iter().find(|pin| pin.job == job)?.case.clone().ok()
    }

    fn draw_pin(self, job: u32, report: Result<Report, InputError>) {
        let Some((figure, settings)) = self.case_of(job) else { return };
        let drawn = self.guarded(|| figure.draw(&settings, &report?));
        for pin in self.pins.write().iter_mut().filter(|pin| pin.job == job) {
            pin.is_computing = false;
            match &drawn {
                Some(Ok(scene)) => pin.pictures.clone_from(&scene.pictures),
                Some(Err(fault)) => pin.case = Err(fault.clone()),
                None => {}
            }
        }
    }

    /// A pin's job has ended, with its output or with the reason that it has none.
    pub fn finish_pin(self, job: u32, output: Result<&[u8], InputError>) {
        self.draw_pin(job, output.and_then(|output| self.figure().report(output, true)));
        self.refresh();
    }

    fn rename_pin(self, job: u32, name: &str) {
        let mut pins = self.pins.get_untracked();
        for pin in pins.iter_mut().filter(|pin| pin.job == job) {
            pin.scenario.rename(name, &|name| self.has_pin_named(name, job));
        }
        self.pins.set(pins);
        self.refresh();
    }

    /// With an earlier model, that is as far as the present one has the same controls.
    fn go_to_pin(self, job: u32) -> Option<()> {
        let (own, settings) = self.case_of(job)?;
        let figure = self.figure();
        let shared = own.controls.iter().filter(|control| figure.control(&control.name).is_ok());
        let pairs = Vec::from_iter(
            shared.map(|control| (&*control.name, control.write_all(settings.list(&control.name)))),
        );
        let (settings, problems) = figure.read(pairs.iter().map(|(name, text)| (*name, &**text)));
        match problems.first() {
            Some(problem) => {
                self.problems.set(vec![Problem { control: None, message: problem.message.clone() }])
            }
            None => self.go_to(settings, true),
        }
        Some(())
    }
}

#[component]
pub fn PinList(live: Live) -> impl IntoView {
    let rows = Memo::new(move |_| {
        let row = |pin: &Pin| {
            let fault = pin.case.as_ref().err().map(|fault| format!("It is not shown. {fault}"));
            (pin.job, [pin.scenario.name.clone(), pin.in_words(), fault.unwrap_or_default()])
        };
        Vec::from_iter(live.pins.read().iter().map(row))
    });
    let item = move |(job, [name, changes, fault]): (u32, [String; 3])| {
        let [go_to, unpin] = ["Go to", "Unpin"].map(|verb| format!("{verb} {name}"));
        let remove = move |event: leptos::ev::MouseEvent| {
            let figure = event_target::<HtmlElement>(&event).closest("figure").ok()??;
            live.unpin(job);
            figure.query_selector(".pin").ok()??.unchecked_into::<HtmlElement>().focus().ok()
        };
        view! {
            <li>
                <input type="text" aria-label="The scenario’s name" maxlength="36" prop:value=name on:change=move |event| live.rename_pin(job, &event_target_value(&event)) />
                <span inner_html=changes />
                <button type="button" class="quiet" aria-label=go_to on:click=move |_| _ = live.go_to_pin(job)>"Go to"</button>
                <button type="button" class="quiet" aria-label=unpin on:click=move |event| _ = remove(event)>"Unpin"</button>
                <p class="problem">{fault}</p>
            </li>
        }
    };
    view! { <ul class="pins" aria-label="Pinned scenarios">{move || rows.get().into_iter().map(item).collect_view()}</ul> }
}
