//! The open notebook, and one history of all that was done to it and to the shelf.

use std::collections::VecDeque;
use std::mem::replace;

use serde::{Deserialize, Serialize};

use crate::{Entry, Notebook, Shelf};

const MOST_STEPS: usize = 200;
/// In milliseconds. Keys or moves that come closer together than the pause are one step, up to its longest.
const PAUSE: u64 = 900;
const LONGEST_TYPING: u64 = 5000;

/// How a change was made, which says whether it joins the one before.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Typing,
    Sliding,
    Single,
}

/// Where a tab is. It keeps this across a reload.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub tab: String,
    /// The open entry's.
    pub id: String,
}

/// What taking a step back, or forward again, does.
enum Step {
    Restore(Notebook),
    Reopen(String, Notebook),
    PutBack(Entry),
    Remove(String),
}

pub struct Desk {
    shelf: Shelf,
    place: Place,
    notebook: Notebook,
    back: VecDeque<Step>,
    forward: VecDeque<Step>,
    /// The step under way: its gesture, when it began, and its latest moment.
    under_way: Option<(Gesture, u64, u64)>,
    clock: fn() -> u64,
    /// Another tab had changed the open entry, so this one has gone on in a copy.
    has_forked: bool,
}

impl Desk {
    /// Opens, in order of preference: what this tab had before a reload, `linked`, the latest entry, or `starter`,
    /// which is shelved only if it is changed.
    pub fn new(
        shelf: Shelf,
        place: Place,
        clock: fn() -> u64,
        linked: Option<Notebook>,
        starter: Notebook,
    ) -> Self {
        let earlier_id = place.id.clone();
        let mut desk = Self {
            shelf,
            place,
            notebook: starter,
            back: VecDeque::new(),
            forward: VecDeque::new(),
            under_way: None,
            clock,
            has_forked: false,
        };
        let id = desk.fresh_id();
        let writer = desk.place.tab.clone();
        desk.shelf.take_in_draft(|notebook| Entry { id, changed: clock(), writer, notebook });
        desk.place.id = desk.fresh_id();

        let is_as_left = |entry: &Entry| {
            entry.writer == desk.place.tab
                || linked.as_ref().is_some_and(|linked| linked.to_link() == entry.notebook.to_link())
        };
        let resumed = desk.shelf.get(&earlier_id).filter(is_as_left);
        let linked =
            linked.filter(|linked| resumed.is_none() && (earlier_id.is_empty() || *linked != desk.notebook));
        let has_its_own = linked.is_none() && resumed.is_none() && !earlier_id.is_empty();
        if let Some(entry) = resumed.or_else(|| desk.shelf.latest().filter(|_| !has_its_own)) {
            desk.place.id = entry.id;
            desk.notebook = entry.notebook;
        }
        if let Some(linked) = linked {
            let had_work = desk.shelf.get(&desk.place.id).is_some();
            desk.open(linked);
            desk.back.retain(|_| had_work);
        }
        desk.read_text();
        desk
    }

    pub fn notebook(&self) -> &Notebook {
        &self.notebook
    }

    pub fn shelf(&self) -> &Shelf {
        &self.shelf
    }

    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Whether there is a step to undo, and one to redo.
    pub fn history(&self) -> [bool; 2] {
        [!self.back.is_empty(), !self.forward.is_empty()]
    }

    /// Whether the last change went into a copy. It says so once.
    pub fn take_fork(&mut self) -> bool {
        std::mem::take(&mut self.has_forked)
    }

    fn fresh_id(&self) -> String {
        let id = |count: u64| format!("{:x}-{}", (self.clock)() + count, self.place.tab);
        (0..).map(id).find(|id| *id != self.place.id && self.shelf.get(id).is_none()).unwrap_or_default()
    }

    fn record(&mut self, step: Step) {
        self.under_way = None;
        self.forward.clear();
        self.back.push_front(step);
        self.back.truncate(MOST_STEPS);
    }

    fn shelve(&mut self) {
        let Place { tab, id } = self.place.clone();
        self.shelf.mark_latest(&id);
        self.shelf.put(Entry { id, changed: (self.clock)(), writer: tab, notebook: self.notebook.clone() });
    }

    /// Returns what it replaces. If the shelf has something else there, that is another tab's work, and stays.
    fn write(&mut self, mut notebook: Notebook) -> Notebook {
        if self.shelf.get(&self.place.id).is_some_and(|entry| entry.notebook != self.notebook) {
            self.place.id = self.fresh_id();
            self.has_forked = true;
            notebook.rename(&format!("{} (copy)", notebook.name));
        }
        let before = replace(&mut self.notebook, notebook);
        self.shelve();
        before
    }

    pub fn change<T>(&mut self, gesture: Gesture, change: impl FnOnce(&mut Notebook) -> T) -> T {
        let mut changed = self.notebook.clone();
        let result = change(&mut changed);
        if changed == self.notebook {
            return result;
        }
        let now = (self.clock)();
        // A paste, or a selection typed over, is a step of its own.
        let is_a_leap = changed.text.len().abs_diff(self.notebook.text.len()) > 8;
        let joined = self.under_way.filter(|&(earlier, began, latest)| {
            let goes_on =
                gesture == Gesture::Sliding || gesture == Gesture::Typing && now < began + LONGEST_TYPING;
            goes_on && earlier == gesture && now < latest + PAUSE && !is_a_leap
        });
        let before = self.write(changed);
        if joined.is_none() {
            self.record(Step::Restore(before));
        }
        self.under_way = Some((gesture, joined.map_or(now, |step| step.1), now));
        result
    }

    /// Makes the typed text the model, as part of the step that typed it.
    pub fn read_text(&mut self) {
        let mut read = self.notebook.clone();
        read.read_text();
        if read != self.notebook {
            self.write(read);
        }
    }

    /// Adds a notebook to the shelf, unless the very same is there, and opens it.
    pub fn open(&mut self, notebook: Notebook) {
        let known = self.shelf.entries().into_iter().find(|entry| entry.notebook == notebook);
        let is_new = known.is_none();
        self.switch_to(known.map_or_else(|| self.fresh_id(), |entry| entry.id), notebook);
        if is_new {
            self.shelve();
        }
    }

    pub fn open_entry(&mut self, id: &str) {
        if let Some(entry) = self.shelf.get(id) {
            self.switch_to(entry.id, entry.notebook);
            self.read_text();
        }
    }

    /// Goes back to where the tab was at another of its addresses, if no other tab has been there since.
    pub fn return_to(&mut self, place: &Place) -> bool {
        let is_as_left = self.shelf.get(&place.id).is_some_and(|entry| entry.writer == place.tab);
        if is_as_left {
            self.open_entry(&place.id);
        }
        is_as_left
    }

    fn switch_to(&mut self, id: String, notebook: Notebook) {
        if id != self.place.id || notebook != self.notebook {
            let back = self.take(Step::Reopen(id, notebook));
            self.record(back);
        }
    }

    /// Any but the open one.
    pub fn remove(&mut self, id: &str) {
        if let Some(entry) = self.shelf.get(id).filter(|_| id != self.place.id) {
            self.shelf.remove(id);
            self.record(Step::PutBack(entry));
        }
    }

    /// Returns the step that takes it back.
    fn take(&mut self, step: Step) -> Step {
        self.under_way = None;
        match step {
            Step::Restore(notebook) => Step::Restore(self.write(notebook)),
            Step::Reopen(id, notebook) => {
                self.shelf.mark_latest(&id);
                Step::Reopen(replace(&mut self.place.id, id), replace(&mut self.notebook, notebook))
            }
            Step::PutBack(entry) => {
                let id = if self.shelf.get(&entry.id).is_some() { self.fresh_id() } else { entry.id.clone() };
                self.shelf.put(Entry { id: id.clone(), ..entry });
                Step::Remove(id)
            }
            Step::Remove(id) => {
                let entry = self.shelf.get(&id);
                self.shelf.remove(&id);
                entry.map_or(Step::Remove(id), Step::PutBack)
            }
        }
    }

    pub fn undo(&mut self) {
        if let Some(step) = self.back.pop_front() {
            let again = self.take(step);
            self.forward.push_front(again);
            self.read_text();
        }
    }

    pub fn redo(&mut self) {
        if let Some(step) = self.forward.pop_front() {
            let back = self.take(step);
            self.back.push_front(back);
            self.read_text();
        }
    }
}
