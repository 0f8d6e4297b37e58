//! Keeps count of the exercises that the reader has solved, and saves and loads that as a file.

use bionomic_progress::{FILE_NAME, Solved, check_size, counted};
use js_sys::ArrayBuffer;
use leptos::html::Input;
use leptos::mount::mount_to;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use web_sys::{Event, File, HtmlElement};

use crate::page::{Watcher, find_all, root};

const KEY: &str = "bionomic.progress.v1";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(
        typescript_type = "{ decode(bytes: ArrayBuffer): string, save(name: string, json: string): void }"
    )]
    #[derive(Clone)]
    pub type Files;
    #[wasm_bindgen(method)]
    fn decode(this: &Files, bytes: &ArrayBuffer) -> String;
    #[wasm_bindgen(method)]
    fn save(this: &Files, name: &str, json: &str);
}

fn recall() -> Solved {
    let stored = || window().local_storage().ok()??.get_item(KEY).ok()?;
    Solved::from_stored(&stored().unwrap_or_default())
}

/// Returns whether it will outlast the page.
fn remember(solved: &Solved) -> bool {
    let storage = window().local_storage().ok().flatten();
    storage.is_some_and(|storage| storage.set_item(KEY, &solved.to_stored()).is_ok())
}

fn attempts() -> Vec<HtmlElement> {
    find_all(&root(), "div.attempt")
}

fn name_of(attempt: &HtmlElement) -> String {
    let chapter = attempt.get_attribute("data-chapter").unwrap_or_default();
    let id = attempt.parent_element().map(|exercise| exercise.id()).unwrap_or_default();
    format!("{chapter}/{}", id.strip_prefix("exercise-").unwrap_or(&id))
}

fn names_here() -> Vec<String> {
    attempts().iter().map(name_of).collect()
}

/// What this page has seen solved or has loaded. Where storage is blocked, it is all that there is.
#[derive(Clone, Copy)]
struct Progress {
    own: RwSignal<Solved>,
}

impl Progress {
    /// In the whole book. It is read afresh, since another tab may have solved some too.
    fn all(self) -> Solved {
        let mut all = recall();
        all.0.extend(self.own.get_untracked().0);
        all
    }

    fn note_solved(self) {
        let solved = find_all(&root(), "div.attempt[data-solved]");
        if !solved.is_empty() {
            self.own.update(|own| own.0.extend(solved.iter().map(name_of)));
            remember(&self.all());
        }
    }

    /// Says what happened.
    fn add(self, file: Solved) -> String {
        let mut all = self.all();
        let count_before = all.0.len();
        self.own.update(|own| own.0.extend(file.0.clone()));
        let news = all.merge(file.clone(), &names_here());
        mark(&file);
        if all.0.len() == count_before || remember(&all) {
            return news;
        }
        format!("{news} This browser keeps nothing, so load the file again on each page.")
    }
}

/// An exercise reads the attribute when it starts, and hears the event if it has started already.
fn mark(solved: &Solved) {
    for attempt in attempts().iter().filter(|attempt| solved.0.contains(&name_of(attempt))) {
        let _ = attempt.set_attribute("data-solved", "");
        let _ = Event::new("solved").and_then(|event| attempt.dispatch_event(&event));
    }
}

fn start_again() {
    let mut kept = recall();
    for name in names_here() {
        kept.0.remove(&name);
    }
    remember(&kept);
    let _ = window().location().reload();
}

/// Fills `tally` with the count, and `keepsake` with the buttons that save and load.
#[wasm_bindgen(js_name = mountProgress)]
pub fn mount_progress(tally: HtmlElement, keepsake: HtmlElement, files: Files) {
    mount_to(keepsake, move || {
        let progress = Progress { own: RwSignal::default() };
        mark(&recall());
        progress.note_solved();
        StoredValue::new_local(Watcher::new(&["data-solved"], move |_| progress.note_solved()));
        mount_to(tally, move || view! { <Tally progress /> }).forget();
        view! { <Keepsake progress files /> }
    })
    .forget();
}

#[component]
fn Tally(progress: Progress) -> impl IntoView {
    let names = names_here();
    let total = names.len();
    let count = Memo::new(move |_| names.iter().filter(|name| progress.own.read().0.contains(*name)).count());
    view! {
        <Show when=move || count.get() != 0>
            {move || format!("You have solved {} of {total}. ", count.get())}
            <button type="button" class="quiet" on:click=|_| start_again()>"Start again"</button>
        </Show>
    }
}

#[component]
fn Keepsake(progress: Progress, files: Files) -> impl IntoView {
    let files = StoredValue::new_local(files);
    let picker = NodeRef::<Input>::new();
    let status = RwSignal::new(Ok::<String, String>(String::new()));
    let save = move |_| {
        let all = progress.all();
        status.set(Ok(if all.0.is_empty() {
            "There is nothing to save until you have solved an exercise.".into()
        } else {
            files.read_value().save(FILE_NAME, &all.to_file());
            format!("Saved {}, from the whole book.", counted(all.0.len()))
        }));
    };
    let load = move |_| {
        let Some(picker) = picker.get() else { return };
        let Some(file) = picker.files().and_then(|chosen| chosen.get(0)) else { return };
        spawn_local(async move {
            let news = read(&file, files.get_value()).await.map(|listed| progress.add(listed));
            status.set(news.map_err(|cause| format!("{} was not loaded. {cause}", file.name())));
            // So that the same file can be chosen again.
            picker.set_value("");
        });
    };
    view! {
        <p>"Progress is kept in this browser only, and Safari deletes it after seven days away. A file keeps it."</p>
        <button type="button" on:click=save>"Save progress"</button>
        <button type="button" on:click=move |_| picker.get().iter().for_each(|picker| picker.click())>"Load progress…"</button>
        <input type="file" hidden node_ref=picker on:change=load />
        <p role="status" class:problem=move || status.read().is_err()>{move || status.get().unwrap_or_else(|refusal| refusal)}</p>
    }
}

async fn read(file: &File, files: Files) -> Result<Solved, String> {
    check_size(file.size())?;
    let bytes =
        file.array_buffer().await.map_err(|_| "The browser could not read it. It may have been moved.")?;
    Solved::from_file(&files.decode(bytes.unchecked_ref()))
}
