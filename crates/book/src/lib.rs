//! The compiler: Markdown with models, figures and exercises, to HTML. The book's pages and a teacher's lesson both
//! go through it, at build time, in Node and in the browser. It does no I/O.
//!
//! A [`Manuscript`] is cut into blocks. A [`Study`] opens their models and figures, and a writer then works out each
//! number as it meets it. Every fault is noted at its line, and the rest is still written.

mod banks;
mod blocks;
mod contents;
mod directives;
mod exercise;
mod faults;
mod figure;
mod glossary;
mod habits;
mod job;
mod library;
mod links;
mod manuscript;
mod markdown;
mod maths;
mod models;
mod numbers;
mod options;
mod page;
mod query;
mod scenes;
mod study;
mod tables;
mod teach;
mod written;

pub use contents::PARTS;
pub use exercise::{Answer, Question};
pub use faults::Fault;
pub use figure::{listing, still};
pub use job::start;
pub use library::Book;
pub use manuscript::Manuscript;
pub use page::Page;
pub use scenes::Patience;
pub use study::{Study, Surroundings};
