//! Mounts the Lab, and hears what happens to the page around it.

use bionomic_notebook::{Desk, Link, MOST_LINKED_BYTES, Notebook, Opened, Place, Shelf};
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

use super::data::is_a_table;
use super::figures::FigureList;
use super::page::Page;
use super::session::Session;
use super::storage::LocalStore;
use super::text::ModelText;
use super::toolbar::{Toolbar, starter};

/// What `scripts/links.js` made of an address.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Arrival {
    #[serde(flatten)]
    link: Link,
    /// Why it cannot be trusted, if it cannot.
    damage: String,
    /// What was wrong with it, and has been put right.
    mended: String,
}

/// The methods are for `scripts/lab.js`.
#[wasm_bindgen]
pub struct LabHandle(Session);

/// `arrival` and `place` are JSON, and `null` where the address has no model, or the tab is new.
#[wasm_bindgen(js_name = mountLab)]
pub fn mount_lab(
    desk: HtmlElement,
    analyses: HtmlElement,
    page: Page,
    arrival: &str,
    place: &str,
) -> LabHandle {
    let arrival: Option<Arrival> = serde_json::from_str(arrival).unwrap_or_default();
    let fresh = || Place { tab: format!("{:x}", (js_sys::Math::random() * 4e9) as u32), id: String::new() };
    let place = serde_json::from_str(place).unwrap_or_else(|_| fresh());
    let is_a_reload = !place.id.is_empty();
    let linked = arrival.as_ref().map(|arrival| match arrival.damage.as_str() {
        "" => Notebook::from_link(&arrival.link).map_err(|fault| fault.0),
        damage => Err(damage.into()),
    });
    let shelf = Shelf::new(Box::new(LocalStore));
    let work = Desk::new(
        shelf,
        place,
        || js_sys::Date::now() as u64,
        linked.clone().and_then(Result::ok),
        starter(0),
    );

    let owner = Owner::new();
    let session = owner.with(|| Session::new(work, page));
    match arrival.zip(linked) {
        // The address stays as it came, for the reader to mend.
        Some((arrival, Err(why))) => session.refuse_link(&arrival.link, &why),
        Some((arrival, Ok(_))) if !is_a_reload => {
            session.say(arrival.mended);
            session.spotlight.set(Some((arrival.link.figure, false)));
            session.keep_address();
        }
        _ => session.keep_address(),
    }
    owner.with(|| {
        desk.set_inner_html("");
        analyses.set_inner_html("");
        mount_to(desk, move || view! { <Toolbar session /> <ModelText session /> }).forget();
        mount_to(analyses, move || view! { <FigureList session /> }).forget();
    });
    // The Lab lasts as long as its page.
    std::mem::forget(owner);
    LabHandle(session)
}

#[wasm_bindgen]
impl LabHandle {
    pub fn typed(&self, text: String) {
        self.0.typed(text);
    }

    pub fn undo(&self) {
        self.0.act(Desk::undo);
    }

    pub fn redo(&self) {
        self.0.act(Desk::redo);
    }

    /// Brings the model, and so the link, up to date with the typing.
    #[wasm_bindgen(js_name = catchUp)]
    pub fn catch_up(&self) {
        self.0.catch_up();
    }

    #[wasm_bindgen(js_name = openLink)]
    pub fn open_link(&self, arrival: &str, place: &str) {
        if serde_json::from_str(place).is_ok_and(|place| self.0.act(|desk| desk.return_to(&place))) {
            return;
        }
        let Ok(Arrival { link, damage, mended }) = serde_json::from_str(arrival) else { return };
        if !damage.is_empty() {
            return self.0.refuse_link(&link, &damage);
        }
        self.0.open_link(&link);
        if !mended.is_empty() {
            self.0.say(mended);
        }
    }

    #[wasm_bindgen(js_name = openFile)]
    pub fn open_file(&self, name: &str, text: &str) {
        if is_a_table(name, text) {
            self.0.open_table(name, text);
            return;
        }
        match Notebook::from_file(name, text) {
            Ok(Opened { notebook, remark }) => {
                self.0.open(notebook);
                match remark {
                    Some(why) => {
                        self.0.complain(format!("Opened the model in {name}, but not its figures. {why}"))
                    }
                    None => self.0.say(format!("Opened {name}.")),
                }
            }
            Err(why) => self.0.complain(format!("{name} was not opened. {why}")),
        }
    }

    #[wasm_bindgen(js_name = pasteTable)]
    pub fn paste_table(&self, text: &str) {
        self.0.open_table("The pasted table", text);
    }

    /// Whether the table is too large for a link.
    #[wasm_bindgen(js_name = outgrowsLinks)]
    pub fn outgrows_links(&self) -> bool {
        self.0
            .notebook
            .read_untracked()
            .data
            .as_ref()
            .is_some_and(|data| data.table.len() > MOST_LINKED_BYTES)
    }

    /// Whether some work would go with the page.
    #[wasm_bindgen(js_name = isUnkept)]
    pub fn is_unkept(&self) -> bool {
        untrack(|| self.0.look(|desk| desk.shelf().refusal().is_some() && desk.history()[0]))
    }

    pub fn say(&self, words: String, is_fault: bool) {
        if is_fault { self.0.complain(words) } else { self.0.say(words) }
    }

    #[wasm_bindgen(js_name = shelfChanged)]
    pub fn shelf_changed(&self) {
        self.0.shelved.notify();
    }
}
