//! The editor, with what was made of its text: faults and warnings with their fixes, and the equations as read.

use bionomic_core::{Fix, Model, ModelError, Variable, Warning};
use bionomic_figures::lab::Lab;
use bionomic_notebook::Notebook;
use bionomic_wire::plain;
use leptos::html::Div;
use leptos::prelude::*;
use serde::Serialize;

use super::data::Data;
use super::page::Editor;
use super::session::Session;
use super::toolbar::Exports;

const MOST_NOTES: usize = 6;
const MOST_EQUATIONS: usize = 120;
const MOST_MOVED: usize = 6;

#[derive(Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
struct Note {
    line: usize,
    column: usize,
    message: String,
    is_fault: bool,
    #[serde(skip)]
    fixes: Vec<Fix>,
}

#[derive(Serialize)]
struct Name<'a> {
    name: &'a str,
    kind: &'a str,
    label: &'a str,
}

fn names(model: &Model) -> Vec<Name<'_>> {
    fn named<'a>(kind: &'a str) -> impl Fn(&'a Variable) -> Name<'a> {
        move |known| Name { name: &known.name, kind, label: &known.label }
    }
    let variables = model.states().iter().map(named("variable"));
    variables
        .chain(model.parameters().iter().map(named("parameter")))
        .chain(model.quantities().map(named("quantity")))
        .collect()
}

fn with_sliders(label: String, text: &str, names: &[&String]) -> Fix {
    let lines = String::from_iter(names.iter().map(|name| format!("par {name} = 1\n")));
    Fix { label, text: format!("{}\n{lines}", text.trim_end()) }
}

fn notes(text: &str) -> Vec<Note> {
    let faults = match Lab::read(text) {
        Ok(lab) => {
            let note = |Warning { line, column, message, fix }| Note {
                line,
                column,
                message,
                is_fault: false,
                fixes: Vec::from_iter(fix),
            };
            return lab.model.warnings().iter().cloned().map(note).collect();
        }
        Err(faults) => faults,
    };
    let slider = |name: &String| with_sliders(format!("Make {name} a slider"), text, &[name]);
    let note = |fault: &ModelError| {
        let is_new = |offer: &Fix| fault.fix.as_ref().is_none_or(|fix| fix.label != offer.label);
        let fixes =
            fault.fix.iter().cloned().chain(fault.undeclared.as_ref().map(slider).filter(is_new)).collect();
        Note { line: fault.line, column: fault.column, message: fault.message.clone(), is_fault: true, fixes }
    };
    let mut notes = Vec::from_iter(faults.iter().map(note));
    let wanting = faults.iter().zip(&notes).filter(|(_, note)| note.fixes.len() == 1);
    let names = Vec::from_iter(wanting.filter_map(|(fault, _)| fault.undeclared.as_ref()));
    if names.len() > 1 {
        let last = notes.len().min(MOST_NOTES) - 1;
        notes[last].fixes.push(with_sliders(format!("Make all {} sliders", names.len()), text, &names));
    }
    notes
}

#[component]
pub fn ModelText(session: Session) -> impl IntoView {
    let host = NodeRef::<Div>::new();
    let editor = RwSignal::new_local(None::<Editor>);
    host.on_load(move |host| {
        editor.set(Some(session.page().make_editor(&host, &session.notebook.read_untracked().text)))
    });
    let notes = Memo::new(move |_| notes(&session.read.read()));
    let model = Memo::new(move |_| session.notebook.read().model.clone());
    let is_read = move || *session.read.read() == session.notebook.read().text;
    let has_fault = move || notes.read().iter().any(|note| note.is_fault);

    Effect::new(move |marked: Option<Option<String>>| {
        let editor = editor.read();
        let editor = editor.as_ref()?;
        editor.set_text(&session.notebook.read().text);
        let read = session.read.get();
        if marked.flatten().as_ref() != Some(&read) {
            editor.mark(plain(&*notes.read()));
            Lab::read(&model.read()).inspect(|lab| editor.know(plain(&names(&lab.model)))).ok();
        }
        Some(read)
    });

    let describe = move |Note { line, column, message, is_fault, fixes }| {
        // A fix holds the whole text as it was read, and would undo what has been typed since.
        let offer = move |Fix { label, text }| {
            let apply = move |_| {
                let text = text.clone();
                editor.read_untracked().as_ref().inspect(|editor| editor.go_to(line, column));
                session.change(|notebook| notebook.text = text);
            };
            view! { <button type="button" disabled=move || !is_read() on:click=apply>{label}</button> }
        };
        let go_there = move |_| _ = editor.read_untracked().as_ref().map(|editor| editor.go_to(line, column));
        view! {
            <div class=if is_fault { "fault" } else { "warning" }>
                <p class:problem=is_fault>
                    <button type="button" class="quiet" on:click=go_there>
                        {format!("{} {line}, column {column}", if is_fault { "Line" } else { "Check line" })}
                    </button>
                    {format!(" {message}")}
                </p>
                {fixes.into_iter().map(offer).collect_view()}
            </div>
        }
    };
    let equations = move || {
        let all = Lab::read(&model.read()).map_or(Vec::new(), |lab| lab.model.typeset_briefly());
        String::from_iter(
            all.iter().take(MOST_EQUATIONS).map(|equation| format!("<div><math>{equation}</math></div>")),
        )
    };
    view! {
        <div class="editor" node_ref=host />
        <div id="faults" aria-live="polite">
            {move || notes.get().into_iter().take(MOST_NOTES).map(describe).collect_view()}
            {move || (notes.read().len() > MOST_NOTES).then(|| view! { <p>"There are more further on."</p> })}
        </div>
        <MovedSliders session />
        <Exports session />
        <Data session />
        <h2 class="kicker">"Read as"</h2>
        <div class="reading" class:stale=has_fault tabindex="0" role="group" aria-label="The equations, as they were understood" inner_html=equations />
    }
}

/// Where the figures' numbers are not the text's.
#[component]
fn MovedSliders(session: Session) -> impl IntoView {
    let words = Memo::new(move |_| {
        let mut moved = session.notebook.read().moved();
        moved.retain(|(control, _)| !["span", "discount"].contains(&control.name.as_str()));
        let listed = moved
            .iter()
            .take(MOST_MOVED)
            .map(|(control, value)| format!("{} = {}", control.name, control.show(*value)));
        Vec::from_iter(listed.chain((moved.len() > MOST_MOVED).then(|| "and more".into()))).join(", ")
    });
    let has_fault = move || session.notebook.with(|notebook| notebook.text != notebook.model);
    view! {
        // It always takes its line, so that on a phone the first move of a slider does not shift the slider.
        <p class="moved" class:unmoved=move || words.read().is_empty() title=words>
            <span>{move || if words.read().is_empty() { "The sliders are as the text has them." } else { "Sliders: " }} <b>{words}</b></span>
            <button type="button" class="quiet" disabled=has_fault on:click=move |_| session.change(Notebook::write_values)>"Write into the text"</button>
            <button type="button" class="quiet" on:click=move |_| session.change(|notebook| notebook.values.clear())>"Put back"</button>
        </p>
    }
}
