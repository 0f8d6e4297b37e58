//! The reader's notebooks. Each has a key of its own in the browser's storage, so tabs never write over a shared list.

use serde::{Deserialize, Serialize};

use crate::notebook::title_of;
use crate::{Notebook, layout};

const ENTRY: &str = "bionomic.shelf.v1.";
/// Holds the id of the entry that was last open.
const LATEST: &str = "bionomic.shelf.v1";
const DRAFT: &str = "bionomic.draft.v1";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    Full,
    Blocked,
}

pub trait Store {
    fn keys(&self) -> Vec<String>;
    fn get(&self, key: &str) -> Option<String>;
    fn set(&self, key: &str, value: &str) -> Result<(), Refusal>;
    fn remove(&self, key: &str);
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    #[serde(skip)]
    pub id: String,
    /// In milliseconds since 1970.
    pub changed: u64,
    /// The tab that wrote it.
    pub writer: String,
    pub notebook: Notebook,
}

pub struct Shelf {
    store: Box<dyn Store>,
    /// What storage would not take. It lasts as long as the page.
    unkept: Vec<Entry>,
    refusal: Option<Refusal>,
}

impl Shelf {
    pub fn new(store: Box<dyn Store>) -> Self {
        Self { store, unkept: Vec::new(), refusal: None }
    }

    /// Why some of the reader's work will go with the page, if any will.
    pub fn refusal(&self) -> Option<Refusal> {
        self.refusal
    }

    /// One that cannot be read may be a later release's, and is left as it is.
    pub fn get(&self, id: &str) -> Option<Entry> {
        self.unkept.iter().find(|entry| entry.id == id).cloned().or_else(|| {
            let entry: Entry = serde_json::from_str(&self.store.get(&[ENTRY, id].concat())?).ok()?;
            layout::check(&entry.notebook.figures).ok()?;
            Some(Entry { id: id.into(), ..entry })
        })
    }

    /// The most recently changed first.
    pub fn entries(&self) -> Vec<Entry> {
        let keys = self.store.keys();
        let ids = keys
            .iter()
            .filter_map(|key| key.strip_prefix(ENTRY))
            .filter(|id| self.unkept.iter().all(|entry| entry.id != *id));
        let mut entries =
            Vec::from_iter(ids.filter_map(|id| self.get(id)).chain(self.unkept.iter().cloned()));
        entries.sort_by(|a, b| (b.changed, &b.id).cmp(&(a.changed, &a.id)));
        entries
    }

    pub(crate) fn latest(&self) -> Option<Entry> {
        self.store.get(LATEST).and_then(|id| self.get(&id)).or_else(|| self.entries().into_iter().next())
    }

    pub(crate) fn mark_latest(&self, id: &str) {
        let _ = self.store.set(LATEST, id);
    }

    pub(crate) fn put(&mut self, entry: Entry) {
        self.unkept.retain(|earlier| earlier.id != entry.id);
        self.unkept.insert(0, entry);
        self.keep_what_fits();
    }

    pub(crate) fn remove(&mut self, id: &str) {
        self.unkept.retain(|entry| entry.id != id);
        self.store.remove(&[ENTRY, id].concat());
        self.keep_what_fits();
    }

    fn keep_what_fits(&mut self) {
        self.refusal = None;
        self.unkept.retain(|entry| {
            let json = serde_json::to_string(entry).unwrap_or_default();
            let refusal = self.store.set(&[ENTRY, &entry.id].concat(), &json).err();
            self.refusal = self.refusal.or(refusal);
            refusal.is_some()
        });
    }

    /// Moves the single draft of earlier releases onto the shelf. It is deleted only once it is safely there.
    pub(crate) fn take_in_draft(&mut self, entry_for: impl FnOnce(Notebook) -> Entry) {
        #[derive(Deserialize)]
        struct Draft {
            text: String,
            good: String,
        }
        let Some(Draft { text, good }) =
            self.store.get(DRAFT).and_then(|json| serde_json::from_str(&json).ok())
        else {
            return;
        };
        let mut notebook = Notebook::new(title_of(&text).unwrap_or("My draft"), &good);
        notebook.text = text;
        notebook.read_text();
        let entry = self
            .entries()
            .into_iter()
            .find(|entry| entry.notebook == notebook)
            .unwrap_or_else(|| entry_for(notebook));
        self.mark_latest(&entry.id);
        self.put(entry);
        if self.refusal.is_none() {
            self.store.remove(DRAFT);
        }
    }
}
