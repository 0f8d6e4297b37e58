//! The Lab's state. The desk holds it, and signals mirror it for the views.

use std::time::Duration;

use bionomic_notebook::{Desk, Gesture, Link, Notebook};
use leptos::prelude::*;

use super::page::Page;

const TYPING_PAUSE: Duration = Duration::from_millis(350);

/// A line of news under the toolbar.
#[derive(Clone, Default, PartialEq)]
pub struct Remark {
    pub words: String,
    pub is_fault: bool,
    /// A damaged link, which the reader may open even so.
    pub salvage: Option<Link>,
}

#[derive(Clone, Copy)]
pub struct Session {
    desk: StoredValue<Desk, LocalStorage>,
    page: StoredValue<Page, LocalStorage>,
    pub notebook: RwSignal<Notebook>,
    /// The text when it was last read, which is when the typing last paused.
    pub read: RwSignal<String>,
    pub remark: RwSignal<Remark>,
    /// Fires when the shelf may have changed, in this tab or in another.
    pub shelved: Trigger,
    /// The figure to bring into view, and whether to unfold its options.
    pub spotlight: RwSignal<Option<(String, bool)>>,
    /// What was just removed, while Undo would bring it back.
    pub removed: RwSignal<Option<String>>,
    reading: StoredValue<Option<TimeoutHandle>>,
}

impl Session {
    pub fn new(desk: Desk, page: Page) -> Self {
        Self {
            notebook: RwSignal::new(desk.notebook().clone()),
            read: RwSignal::new(desk.notebook().text.clone()),
            desk: StoredValue::new_local(desk),
            page: StoredValue::new_local(page),
            remark: RwSignal::default(),
            shelved: Trigger::new(),
            spotlight: RwSignal::default(),
            removed: RwSignal::default(),
            reading: StoredValue::default(),
        }
    }

    pub fn page(self) -> Page {
        self.page.get_value()
    }

    pub fn look<T>(self, look: impl FnOnce(&Desk) -> T) -> T {
        self.shelved.track();
        self.desk.with_value(look)
    }

    pub fn say(self, words: impl Into<String>) {
        self.remark.set(Remark { words: words.into(), ..Remark::default() });
    }

    pub fn complain(self, words: impl Into<String>) {
        self.remark.set(Remark { words: words.into(), is_fault: true, salvage: None });
    }

    pub fn keep_address(self) {
        let (link, place) =
            self.desk.with_value(|desk| (json(&desk.notebook().to_link()), json(desk.place())));
        self.page().keep_address(&link, &place);
    }

    fn work<T>(self, work: impl FnOnce(&mut Desk) -> T) -> T {
        let mut desk = self.desk.write_value();
        let result = work(&mut desk);
        let has_forked = desk.take_fork();
        let notebook = desk.notebook().clone();
        drop(desk);
        if has_forked {
            self.say(format!(
                "Another tab has changed that model, so this one goes on as “{}”. Both are in My models.",
                notebook.name
            ));
        }
        self.notebook.set(notebook);
        self.shelved.notify();
        self.keep_address();
        result
    }

    /// For whatever the reader does, bar typing. It clears the news of what they did before.
    pub fn act<T>(self, work: impl FnOnce(&mut Desk) -> T) -> T {
        self.remark.set(Remark::default());
        self.removed.set(None);
        self.catch_up();
        let result = self.work(work);
        self.catch_up();
        result
    }

    pub fn change<T>(self, change: impl FnOnce(&mut Notebook) -> T) -> T {
        self.act(|desk| desk.change(Gesture::Single, change))
    }

    pub fn slide(self, change: impl FnOnce(&mut Notebook)) {
        self.removed.set(None);
        let text = self.notebook.read_untracked().text.clone();
        self.work(|desk| desk.change(Gesture::Sliding, change));
        if self.notebook.read_untracked().text != text {
            self.catch_up();
        }
    }

    /// The text is kept at once, and read at the next pause.
    pub fn typed(self, text: String) {
        self.removed.set(None);
        self.remark.maybe_update(|remark| remark.is_fault && std::mem::take(remark).is_fault);
        self.work(|desk| desk.change(Gesture::Typing, |notebook| notebook.text = text));
        self.reading.get_value().inspect(|timer| timer.clear());
        self.reading.set_value(set_timeout_with_handle(move || self.catch_up(), TYPING_PAUSE).ok());
    }

    /// Reads what has been typed, without waiting for the pause.
    pub fn catch_up(self) {
        let text = self.notebook.read_untracked().text.clone();
        if *self.read.read_untracked() != text {
            self.work(Desk::read_text);
            self.read.set(text);
        }
    }

    pub fn open(self, notebook: Notebook) {
        self.act(|desk| desk.open(notebook));
    }

    /// `name` is its file's, or says where else it came from. Gives whether it could be read.
    pub fn open_table(self, name: &str, text: &str) -> bool {
        let opened = self.change(|notebook| notebook.set_table(text));
        match &opened {
            Ok(()) => self.say(format!("{name} is under Data, as it was read.")),
            Err(why) => self.complain(format!("{name} was not opened. {why}")),
        }
        opened.is_ok()
    }

    pub fn open_link(self, link: &Link) {
        match Notebook::from_link(link) {
            Ok(notebook) => {
                self.open(notebook);
                self.spotlight.set(Some((link.figure.clone(), false)));
            }
            Err(fault) => self.refuse_link(link, &fault.0),
        }
    }

    /// Its model may still be whole, and is offered with the standard figures if its own cannot be read.
    pub fn refuse_link(self, link: &Link, why: &str) {
        let plain =
            || Link { lab: String::new(), spec: String::new(), figure: String::new(), ..link.clone() };
        let salvage = if Notebook::from_link(link).is_ok() { link.clone() } else { plain() };
        self.remark.set(Remark {
            words: format!("The link was not opened. {why} What you see below is not from it."),
            is_fault: true,
            salvage: Some(salvage).filter(|link| !link.model.trim().is_empty()),
        });
    }
}

pub fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
