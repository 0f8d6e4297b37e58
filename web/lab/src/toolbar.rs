//! The model's name, the ways to open and save it, and the Lab's news.

use bionomic_figures::FigureSpec;
use bionomic_notebook::{Desk, Notebook, Refusal, title_of};
use leptos::ev::Event;
use leptos::prelude::*;

use super::session::Session;
use super::shelf::ShelfList;

const PRODUCTION: &str = include_str!("../../starters/surplus-production.model");

/// Each opens with a comment that names it.
const STARTERS: [(&str, &str); 13] = [
    ("gordon-schaefer", include_str!("../../starters/gordon-schaefer.model")),
    ("allee", include_str!("../../starters/allee.model")),
    ("rosenzweig-macarthur", include_str!("../../starters/rosenzweig-macarthur.model")),
    ("competition", include_str!("../../starters/competition.model")),
    ("ricker", include_str!("../../starters/ricker.model")),
    ("beverton-holt", include_str!("../../starters/beverton-holt.model")),
    ("surplus-production", PRODUCTION),
    ("noisy-stock", include_str!("../../starters/noisy-stock.model")),
    ("ages", include_str!("../../starters/ages.model")),
    ("delay-difference", include_str!("../../starters/delay-difference.model")),
    ("delayed-logistic", include_str!("../../starters/delayed-logistic.model")),
    ("patches", include_str!("../../starters/patches.model")),
    ("blank", include_str!("../../starters/blank.model")),
];

/// The views of those starters to which the usual ones do not all apply, each with what it plots and what against.
fn views_of(starter: &str) -> &'static [[&'static str; 3]] {
    match starter {
        "noisy-stock" => &[["fan", "", ""], ["risk", "", "quota"], ["rules", "", ""], ["game", "", ""]],
        "ages" => &[["ages", "", ""], ["cohorts", "", ""], ["graph", "ypr", "E"], ["economy", "", ""]],
        "delay-difference" => &[["paths", "", ""], ["bifurcation", "B", "a"]],
        "delayed-logistic" => &[["paths", "", ""], ["bifurcation", "x", "tau"]],
        "patches" => &[["ages", "", ""], ["cohorts", "", ""], ["bifurcation", "catch", "closed"]],
        _ => &[],
    }
}

pub fn starter(index: usize) -> Notebook {
    let (name, text) = STARTERS[index];
    if let Some(series) = bionomic_table::published::named("hake").filter(|_| text == PRODUCTION) {
        return production(series.text);
    }
    let mut notebook = Notebook::new(title_of(text).unwrap_or_default(), text);
    if !views_of(name).is_empty() {
        notebook.figures.clear();
    }
    for &[view, plot, against] in views_of(name).iter().rev() {
        let plot = plot.split_whitespace().map(String::from).collect();
        drop(notebook.add(FigureSpec {
            view: view.into(),
            plot,
            against: against.into(),
            ..FigureSpec::default()
        }));
    }
    notebook
}

/// The model that most series of catches and an index are first given, with the views of a fit.
pub fn production(table: &str) -> Notebook {
    let mut notebook = Notebook {
        figures: Vec::new(),
        ..Notebook::new(title_of(PRODUCTION).unwrap_or_default(), PRODUCTION)
    };
    for view in ["economy", "kobe", "likelihood", "profile", "residuals", "fit"] {
        drop(notebook.add(FigureSpec { view: view.into(), ..FigureSpec::default() }));
    }
    drop(notebook.set_table(table));
    notebook
}

/// Without the signs that a file system refuses.
fn file_name(notebook: &Notebook, extension: &str) -> String {
    let stem = notebook.name.replace(|sign: char| sign.is_control() || r#"/\:*?"<>|"#.contains(sign), " ");
    format!(
        "{}.{extension}",
        Some(stem.trim_matches([' ', '.'])).filter(|stem| !stem.is_empty()).unwrap_or("model")
    )
}

fn warning(refusal: Refusal) -> &'static str {
    match refusal {
        Refusal::Full => {
            "This browser’s storage is full, so your latest work will go when the page closes. Save it as a file, or delete some of My models."
        }
        Refusal::Blocked => {
            "This browser blocks storage, so your models will go when the page closes. Save them as files."
        }
    }
}

#[component]
pub fn Toolbar(session: Session) -> impl IntoView {
    let is_shelf_open = RwSignal::new(false);
    let name = Memo::new(move |_| session.notebook.read().name.clone());
    let renamed = Trigger::new();
    let rename = move |event: Event| {
        session.change(|notebook| notebook.rename(&event_target_value(&event)));
        renamed.notify();
    };
    let start = move |event: Event| {
        let menu: web_sys::HtmlSelectElement = event_target(&event);
        if let Some(index) = STARTERS.iter().position(|starter| starter.0 == menu.value()) {
            session.open(starter(index));
        }
        menu.set_value("");
    };
    let save = move |_| {
        session.catch_up();
        let notebook = session.notebook.get_untracked();
        session.page().save_file(&file_name(&notebook, "txt"), &notebook.to_file());
    };
    let cannot = move |way: usize| move || (!session.look(Desk::history)[way]).to_string();
    let salvage = move || {
        let link = session.remark.read().salvage.clone()?;
        let open = move |_| {
            session.open_link(&link);
            session
                .complain("This is what was left of a damaged link. Check its numbers before you trust it.");
        };
        Some(view! { <button type="button" on:click=open>"Open what is left of it"</button> })
    };
    view! {
        <div class="naming">
            <input type="text" aria-label="The model’s name" maxlength="80" prop:value=move || { renamed.track(); name.get() } on:change=rename />
            <button type="button" class="quiet" aria-disabled=cannot(0) on:click=move |_| session.act(Desk::undo)>"Undo"</button>
            <button type="button" class="quiet" aria-disabled=cannot(1) on:click=move |_| session.act(Desk::redo)>"Redo"</button>
        </div>
        <div class="toolbar">
            <button type="button" class="more" aria-expanded=move || is_shelf_open.get().to_string() on:click=move |_| is_shelf_open.update(|open| *open = !*open)>"My models"</button>
            <select class="starters" aria-label="Start from a model" on:change=start>
                <option value="">"Start from…"</option>
                {STARTERS.map(|(value, text)| view! { <option value=value>{title_of(text)}</option> })}
            </select>
            <button type="button" on:click=move |_| session.page().choose_file()>"Open…"</button>
            <button type="button" on:click=save>"Save"</button>
        </div>
        {move || is_shelf_open.get().then(|| view! { <ShelfList session /> })}
        <p class="problem unkept" role="alert">{move || session.look(|desk| desk.shelf().refusal()).map(warning)}</p>
        <p class="remark" class:problem=move || session.remark.read().is_fault role="status">{move || session.remark.read().words.clone()}</p>
        {salvage}
    }
}

/// The rarer ways out.
#[component]
pub fn Exports(session: Session) -> impl IntoView {
    let export = move |_| {
        session.catch_up();
        let notebook = session.notebook.get_untracked();
        match notebook.to_ode() {
            Ok(text) => session.page().save_file(&file_name(&notebook, "ode"), &text),
            Err(why) => session.complain(format!("It was not saved. {why}")),
        }
    };
    view! {
        <div class="exports">
            <button type="button" class="quiet" on:click=move |_| session.page().copy_link()>"Copy a link"</button>
            <button type="button" class="quiet" on:click=export>"Save as .ode"</button>
        </div>
    }
}
