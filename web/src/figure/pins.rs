//! The scenarios that are pinned beneath a figure: their pictures, their jobs and their list.

use bionomic_core::InputError;
use bionomic_figures::{MOST_SCENARIOS, Problem, Report, Scenario, Settings};
use bionomic_plot::Picture;
use leptos::prelude::*;

use super::live::{Live, OWN_JOB};

#[derive(Clone)]
pub struct Pin {
    /// Tells its job from the figure's own, and from the other pins'.
    job: u32,
    pub scenario: Scenario,
    /// Or why it cannot be shown.
    settings: Result<Settings, InputError>,
    pub pictures: Vec<Picture>,
    pub is_computing: bool,
}

impl Live {
    /// The pin that has the present settings.
    fn pinned_here(self) -> Option<u32> {
        let settings = self.settings.read();
        self.pins.read().iter().find(|pin| pin.settings.as_ref() == Ok(&settings)).map(|pin| pin.job)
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
            match before.iter().position(|pin| pin.scenario.changes == scenario.changes) {
                Some(index) => self.pins.write().push(Pin { scenario, ..before.remove(index) }),
                None => self.add_pin(scenario),
            }
        }
        before.iter().for_each(|pin| self.host().cancel(pin.job));
    }

    fn add_pin(self, scenario: Scenario) {
        let figure = self.figure();
        let job = self.next_job();
        let settings = figure.settings_of(&scenario);
        let request = settings.as_ref().ok().and_then(|settings| figure.request(settings));
        let is_computing = request.is_some();
        self.pins.write().push(Pin { job, scenario, settings, pictures: Vec::new(), is_computing });
        match request {
            Some(request) => self.host().request(job, request),
            None => self.draw_pin(job, Ok(Report::default())),
        }
    }

    fn draw_pin(self, job: u32, report: Result<Report, InputError>) {
        let settings =
            self.pins.read_untracked().iter().find(|pin| pin.job == job).map(|pin| pin.settings.clone());
        let Some(settings) = settings else { return };
        let drawn = self.guarded(|| self.figure().draw(&settings?, &report?));
        for pin in self.pins.write().iter_mut().filter(|pin| pin.job == job) {
            pin.is_computing = false;
            match &drawn {
                Some(Ok(scene)) => pin.pictures.clone_from(&scene.pictures),
                Some(Err(fault)) => pin.settings = Err(fault.clone()),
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

    fn go_to_pin(self, job: u32) -> Option<()> {
        let scenario = self.pins.read_untracked().iter().find(|pin| pin.job == job)?.scenario.clone();
        let (settings, problems) = self.figure().read(scenario.pairs());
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
            let fault = pin.settings.as_ref().err().map(|fault| format!("It is not shown. {fault}"));
            (pin.job, [pin.scenario.name.clone(), pin.scenario.in_words(), fault.unwrap_or_default()])
        };
        Vec::from_iter(live.pins.read().iter().map(row))
    });
    let item = move |(job, [name, changes, fault]): (u32, [String; 3])| {
        let unpin = format!("Unpin {name}");
        view! {
            <li>
                <input type="text" aria-label="The scenario’s name" prop:value=name on:change=move |event| live.rename_pin(job, &event_target_value(&event)) />
                <button type="button" class="quiet go" on:click=move |_| _ = live.go_to_pin(job)>{format!("Go to {changes}")}</button>
                <button type="button" class="quiet" aria-label=unpin on:click=move |_| live.unpin(job)>"Unpin"</button>
                <p class="problem">{fault}</p>
            </li>
        }
    };
    view! { <ul class="pins" aria-label="Pinned scenarios">{move || rows.get().into_iter().map(item).collect_view()}</ul> }
}
