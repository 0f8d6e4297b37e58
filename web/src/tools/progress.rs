//! Shows the count of exercises solved and seen, and saves and loads the reader's record as a file.

use bionomic_progress::{FILE_NAME, Record, check_size};
use gloo_events::EventListener;
use js_sys::ArrayBuffer;
use leptos::html::Input;
use leptos::mount::mount_to;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use web_sys::{File, HtmlElement};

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

    /// `scripts/ledger.js`, which has kept the record since before any wasm arrived.
    #[wasm_bindgen(typescript_type = "typeof import('../scripts/ledger.js')")]
    #[derive(Clone)]
    pub type Ledger;
    #[wasm_bindgen(method, js_name = allSolved)]
    fn all_solved(this: &Ledger) -> Vec<String>;
    #[wasm_bindgen(method, js_name = allSeen)]
    fn all_seen(this: &Ledger) -> Vec<String>;
    #[wasm_bindgen(method, js_name = namesHere)]
    fn names_here(this: &Ledger) -> Vec<String>;
    /// Returns whether they will outlast the page.
    #[wasm_bindgen(method)]
    fn add(this: &Ledger, solved: Vec<String>, seen: Vec<String>) -> bool;
    #[wasm_bindgen(method, js_name = startAgain)]
    fn start_again(this: &Ledger);
}

impl Ledger {
    fn whole(&self) -> Record {
        Record::new(self.all_solved(), self.all_seen())
    }

    /// The tally of this page's exercises, once there is anything to count.
    fn tally(&self) -> Option<String> {
        let names = self.names_here();
        let here = |all: Vec<String>| all.into_iter().filter(|name| names.contains(name)).collect();
        let record = Record::new(here(self.all_solved()), here(self.all_seen()));
        (!record.is_empty()).then(|| record.tally(names.len()))
    }

    /// Says what happened.
    fn load(&self, file: &Record) -> String {
        let before = self.whole();
        let report = before.report_on(file, &self.names_here());
        let news = before.news_in(file);
        if news.is_empty() || self.add(news.solved(), news.seen()) {
            return report;
        }
        format!("{report} This browser keeps nothing, so load the file again on each page.")
    }
}

/// Fills `tally` with the count, and `keepsake` with the buttons that save and load. Where a course system keeps
/// the record there is no `keepsake`, and no starting again. A page calls this once.
#[wasm_bindgen(js_name = mountProgress)]
pub fn mount_progress(tally: HtmlElement, keepsake: Option<HtmlElement>, ledger: Ledger, files: Files) {
    let can_restart = keepsake.is_some();
    if let Some(keepsake) = keepsake {
        let ledger = ledger.clone();
        mount_to(keepsake, move || view! { <Keepsake ledger files /> }).forget();
    }
    mount_to(tally, move || view! { <Tally ledger can_restart /> }).forget();
}

#[component]
fn Tally(ledger: Ledger, can_restart: bool) -> impl IntoView {
    let words = RwSignal::new(ledger.tally());
    let ledger = StoredValue::new_local(ledger);
    EventListener::new(&document(), "bionomic-progress", move |_| words.set(ledger.read_value().tally()))
        .forget();
    view! {
        {move || words.get()}
        <Show when=move || can_restart && words.read().is_some()>
            " "
            <button type="button" class="quiet" on:click=move |_| ledger.get_value().start_again()>"Start again"</button>
        </Show>
    }
}

#[component]
fn Keepsake(ledger: Ledger, files: Files) -> impl IntoView {
    let ledger = StoredValue::new_local(ledger);
    let files = StoredValue::new_local(files);
    let picker = NodeRef::<Input>::new();
    let status = RwSignal::new(Ok::<String, String>(String::new()));
    let save = move |_| {
        let all = ledger.read_value().whole();
        status.set(Ok(if all.is_empty() {
            "There is nothing to save until you have solved an exercise.".into()
        } else {
            files.read_value().save(FILE_NAME, &all.to_file());
            format!("Saved {}, from the whole book.", all.counted())
        }));
    };
    let load = move |_| {
        let Some(picker) = picker.get() else { return };
        let Some(file) = picker.files().and_then(|chosen| chosen.get(0)) else { return };
        spawn_local(async move {
            let news = read(&file, files.get_value()).await.map(|listed| ledger.get_value().load(&listed));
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

async fn read(file: &File, files: Files) -> Result<Record, String> {
    check_size(file.size())?;
    let bytes =
        file.array_buffer().await.map_err(|_| "The browser could not read it. It may have been moved.")?;
    Record::from_file(&files.decode(bytes.unchecked_ref()))
}
