//! What chapters are made of.

mod chapter;
mod claim;
mod control;
mod exercise;
mod figure;
pub mod html;
mod job;
mod memo;
mod query;
mod scene;
mod text;
mod typed;
mod values;

use bionomic_core::InputError;
pub(crate) use chapter::chapter_in;
pub use chapter::{Chapter, figure_in};
pub use claim::{Case, Claim, Comparison, Status};
pub(crate) use claim::{needed, whole};
pub use control::{Control, Input};
pub(crate) use control::{Controls, symbol};
pub use exercise::{Goal, Mark, Progress, mark};
pub use figure::{Figure, Preset, Problem, Sweep};
pub use job::{Job, Step, Work};
pub(crate) use memo::Memo;
pub use query::Query;
pub use scene::{Row, Scene, Table, Verdict};
pub use text::{Inks, Wording};
pub use typed::read_number;
pub use values::{Quantities, Settings};

/// The most characters of a reader's text that a message repeats.
const MOST_QUOTED: usize = 40;

pub(crate) fn quoted(text: &str) -> String {
    let cut: String = text.chars().take(MOST_QUOTED).collect();
    format!("“{cut}{}”", if cut.len() < text.len() { "…" } else { "" })
}

pub(crate) fn unknown<'a>(role: &str, name: &str, valid: impl Iterator<Item = &'a str>) -> InputError {
    let valid: Vec<&str> = valid.collect();
    InputError(format!("There is no {role} named {}. There are: {}.", quoted(name), valid.join(", ")))
}
