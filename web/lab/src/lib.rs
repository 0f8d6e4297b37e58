//! The Lab: a reader's model beside its figures. `scripts/lab.js` lends it the address, files and the editor.
//!
//! It is a crate of its own because whatever `web` exports is linked into every chapter's wasm.

mod bindings;
mod chance;
mod data;
mod figures;
mod handle;
mod options;
mod page;
mod panel;
mod roles;
mod session;
mod shelf;
mod storage;
mod text;
mod toolbar;
