//! What chapters are made of. Knows no paper.
//!
//! [`open`] makes a [`FigureSpec`] into a [`Figure`], which turns [`Settings`] into a [`Scene`]. [`views`] builds the
//! pictures that many figures share, and [`lab`] has the general views, which take any model.

mod analysis;
mod catalogue;
mod chapter;
mod claim;
mod control;
mod exercise;
mod figure;
pub mod html;
mod job;
pub mod lab;
mod memo;
mod mistyped;
mod query;
mod scenario;
mod scene;
mod spec;
mod text;
mod typed;
mod values;
pub mod views;

pub use analysis::{Report, Setup};
use bionomic_core::InputError;
pub use catalogue::open;
pub use chapter::{Chapter, chapter_in, figure_among};
pub use claim::{Case, Claim, Comparison, Status, needed, whole};
pub use control::{Control, Controls, Input};
pub use exercise::{Goal, Marking, Progress, mark, mark_choice, mark_within};
pub use figure::{Figure, Problem};
pub use job::{Job, Running, Step, Work, finished, mapped};
pub use memo::{Bitwise, Memo};
pub use mistyped::checked;
pub use query::assignments;
pub use scenario::{MOST_SCENARIOS, Scenario};
pub use scene::{Row, Scene, Table, Verdict};
pub use spec::{AxisSpec, ChanceSpec, DataSpec, FigureSpec, LESSON_PREFIX, Preset, RoleSpec, Saying, Sweep};
pub use text::{Inks, Wording};
pub use typed::{read_number, readings};
pub use values::{Quantities, Settings};

/// The most characters of a reader's text that a message repeats.
const MOST_QUOTED: usize = 40;

fn quoted(text: &str) -> String {
    let cut: String = text.chars().take(MOST_QUOTED).collect();
    format!("“{cut}{}”", if cut.len() < text.len() { "…" } else { "" })
}

fn unknown<'a>(role: &str, name: &str, valid: impl Iterator<Item = &'a str>) -> InputError {
    let valid: Vec<&str> = valid.collect();
    InputError(format!("There is no {role} named {}. There are: {}.", quoted(name), valid.join(", ")))
}
