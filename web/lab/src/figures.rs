//! The notebook's figures in their order, and the menu that adds one.

use bionomic_figures::FigureSpec;
use bionomic_figures::lab::{Family, Lab, STANDARD, VIEWS};
use bionomic_notebook::Desk;
use leptos::ev::Event;
use leptos::prelude::*;

use super::panel::PanelView;
use super::session::Session;

const PLOTS: [(&str, &str); 7] = [
    ("time", "Curves over time"),
    ("against", "One curve against another"),
    ("equilibrium", "Curves at equilibrium, against a parameter"),
    ("graph", "Graphs of formulas"),
    ("flows", "Stocks and flows"),
    ("ages", "An array’s classes, at one time"),
    ("cohorts", "An array’s classes, through time"),
];

/// A new plot starts with something to see: the catch, or whatever the model has.
fn first_spec(choice: &str, lab: &Lab) -> FigureSpec {
    let names = Vec::from_iter(lab.series_names());
    let favourite = names.iter().find(|name| **name == "catch").or(names.get(1)).unwrap_or(&names[0]);
    let effort =
        lab.parameter_names().find(|name| ["E", "effort"].contains(name)).or(lab.parameter_names().next());
    let (view, against) = match choice {
        "time" => ("plot", ""),
        "against" => ("plot", names[0]),
        "equilibrium" => ("bifurcation", effort.unwrap_or_default()),
        view => return FigureSpec { view: view.into(), ..FigureSpec::default() },
    };
    FigureSpec {
        view: view.into(),
        plot: vec![favourite.to_string()],
        against: against.into(),
        ..FigureSpec::default()
    }
}

#[component]
pub fn FigureList(session: Session) -> impl IntoView {
    let has_model = Memo::new(move |_| !session.notebook.read().model.is_empty());
    let ids = Memo::new(move |_| {
        let notebook = session.notebook.read();
        Vec::from_iter(
            notebook.figures.iter().filter(|_| !notebook.model.is_empty()).map(|panel| panel.spec.id.clone()),
        )
    });
    let refusal = RwSignal::new(String::new());
    let add = move |event: Event| {
        let menu: web_sys::HtmlSelectElement = event_target(&event);
        let choice = menu.value();
        menu.set_value("");
        session.catch_up();
        let Ok(lab) = Lab::read(&session.notebook.read_untracked().model) else { return };
        match session.change(|notebook| notebook.add(first_spec(&choice, &lab))) {
            Ok(id) => session.spotlight.set(Some((id, true))),
            Err(why) => refusal.set(why.0),
        }
    };
    Effect::new(move || {
        ids.track();
        refusal.set(String::new());
    });
    let analyses = VIEWS
        .iter()
        .filter(|view| STANDARD.contains(&view.name) || view.family == Family::Economics)
        .map(|view| (view.name, view.title));
    let of_data = VIEWS.iter().filter(|view| view.needs_a_table()).map(|view| (view.name, view.title));
    let of_chance = VIEWS.iter().filter(|view| view.prospect.is_some()).map(|view| (view.name, view.title));
    let option =
        |(value, words): (&'static str, &'static str)| view! { <option value=value>{words}</option> };
    let state = move || match (has_model.get(), ids.read().is_empty()) {
        (false, _) => Some("The figures will appear when the model can be read."),
        (true, true) => Some("There are no figures. Add one."),
        (true, false) => None,
    };
    view! {
        <div class="adding">
            <p class="problem" role="alert">{refusal}</p>
            <select aria-label="Add a figure" disabled=move || !has_model.get() on:change=add>
                <option value="">"Add a figure…"</option>
                <optgroup label="Plots">{PLOTS.map(option)}</optgroup>
                <optgroup label="Analyses">{analyses.map(option).collect_view()}</optgroup>
                <optgroup label="Data">{of_data.map(option).collect_view()}</optgroup>
                <optgroup label="Noise and risk">{of_chance.map(option).collect_view()}</optgroup>
            </select>
        </div>
        {move || state().map(|words| view! { <p class="awaiting">{words}</p> })}
        <For each=move || ids.get() key=String::clone children=move |id| view! { <PanelView session id ids /> } />
        <div role="status">
            {move || session.removed.get().map(|what| view! {
                <p class="removed">
                    <span>{format!("Removed “{what}”.")}</span>
                    <button type="button" on:click=move |_| session.act(Desk::undo)>"Bring it back"</button>
                    <button type="button" class="quiet" on:click=move |_| session.removed.set(None)>"Close"</button>
                </p>
            })}
        </div>
    }
}
