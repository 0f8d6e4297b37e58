//! A reader's work in the Lab. Knows no browser.
//!
//! A [`Notebook`] is all that is on the screen. It leaves as a [`Link`] or as a file, and is kept on a [`Shelf`].
//! The [`Desk`] holds the open one, and every change goes through it, so that each is kept and can be undone.

mod data;
mod desk;
mod file;
mod layout;
mod link;
mod notebook;
mod shelf;
mod values;

pub use data::MOST_LINKED_BYTES;
pub use desk::{Desk, Gesture, Place};
pub use file::Opened;
pub use layout::{MOST_FIGURES, Pairs, Panel, read_spec};
pub use link::Link;
pub use notebook::{Notebook, title_of};
pub use shelf::{Entry, Refusal, Shelf, Store};
