//! The list of the reader's models.

use bionomic_notebook::Entry;
use leptos::prelude::*;

use super::session::Session;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Row {
    id: String,
    name: String,
    /// Its date and its first equation, which tell two of one name apart.
    about: [String; 2],
}

fn first_statement(text: &str) -> String {
    let line = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    line.unwrap_or_default().chars().take(80).collect()
}

#[component]
pub fn ShelfList(session: Session) -> impl IntoView {
    let list = NodeRef::<leptos::html::Div>::new();
    let rows = Memo::new(move |_| {
        let row = |Entry { id, changed, notebook, .. }| Row {
            id,
            about: [session.page().date_in_words(changed as f64), first_statement(&notebook.text)],
            name: notebook.name,
        };
        Vec::from_iter(session.look(|desk| desk.shelf().entries()).into_iter().map(row))
    });
    let item = move |Row { id, name, about: [date, equation] }| {
        let id = StoredValue::new(id);
        let is_open = move || session.look(|desk| desk.place().id == *id.read_value());
        let label = format!("Delete {name}");
        let deleted = name.clone();
        let delete = move |_| {
            session.act(|desk| desk.remove(&id.get_value()));
            session.removed.set(Some(deleted.clone()));
            request_animation_frame(move || _ = list.get_untracked().map(|list| list.focus()));
        };
        view! {
            <li>
                <button type="button" class="quiet entry" aria-current=move || is_open().to_string() on:click=move |_| session.act(|desk| desk.open_entry(&id.get_value()))>
                    <b>{name}</b> " " <small>{date}</small> " " <code>{equation}</code>
                </button>
                <button type="button" class="quiet" aria-label=label hidden=is_open on:click=delete>"Delete"</button>
            </li>
        }
    };
    view! {
        <div class="shelf" role="group" aria-label="My models" tabindex="-1" node_ref=list>
            <ul><For each=move || rows.get() key=Row::clone children=item /></ul>
            <p class="keeping" hidden=move || !rows.read().is_empty()>"Whatever you open or change will be kept here."</p>
        </div>
    }
}
