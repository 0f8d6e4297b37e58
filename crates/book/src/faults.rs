//! What went wrong, and where.

use std::cell::{Cell, RefCell};
use std::fmt;

use bionomic_core::InputError;

/// Past this many, more messages only bury the first.
const MOST_NOTED: usize = 50;
const MOST_QUOTED: usize = 60;

/// Lines and columns count characters, from 1.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Fault {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Line {}, column {}: {}", self.line, self.column, self.message)
    }
}

/// Why something could not be worked out.
#[derive(Clone, Debug, PartialEq)]
pub enum Stuck {
    Fault(String),
    /// It does not exist at these values, though it may at others.
    Absent(String),
    /// It needs a figure's job, which has been asked for.
    Waiting,
    /// It needs the book's chapters or the full parser, and this program lacks them.
    WantsMore,
    /// What it needs has a fault of its own, which is noted there.
    Excused,
}

pub type Outcome<T> = Result<T, Stuck>;

impl From<InputError> for Stuck {
    fn from(fault: InputError) -> Self {
        Self::Fault(fault.0)
    }
}

pub fn refuse<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Stuck::Fault(message.into()))
}

pub fn quoted(text: &str) -> String {
    let cut: String = text.chars().take(MOST_QUOTED).collect();
    format!("“{cut}{}”", if cut.len() < text.len() { "…" } else { "" })
}

/// The faults of one text. A place is given as a slice of that text.
pub struct Notes<'a> {
    text: &'a str,
    faults: RefCell<Vec<Fault>>,
    warnings: RefCell<Vec<Fault>>,
    pub wants_more: Cell<bool>,
}

impl<'a> Notes<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, faults: RefCell::default(), warnings: RefCell::default(), wants_more: Cell::new(false) }
    }

    /// The line and column at which `place` starts.
    pub fn position(&self, place: &str) -> (usize, usize) {
        let before = self.text.get(..offset(place, self.text)).unwrap_or_default();
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }

    fn add(&self, list: &RefCell<Vec<Fault>>, place: &str, message: String) {
        let mut list = list.borrow_mut();
        if list.len() < MOST_NOTED {
            let (line, column) = self.position(place);
            let fault = Fault { line, column, message };
            if !list.contains(&fault) {
                let later = list.iter().position(|other| (other.line, other.column) > (line, column));
                let index = later.unwrap_or(list.len());
                list.insert(index, fault);
            }
        }
    }

    pub fn fault(&self, place: &str, message: impl Into<String>) {
        self.add(&self.faults, place, message.into());
    }

    pub fn warn(&self, place: &str, message: impl Into<String>) {
        self.add(&self.warnings, place, message.into());
    }

    /// Notes a failure, and gives what stands for it from then on.
    pub fn excuse(&self, place: &str, stuck: Stuck) -> Stuck {
        match stuck {
            Stuck::Fault(message) | Stuck::Absent(message) => self.fault(place, message),
            Stuck::WantsMore => self.wants_more.set(true),
            Stuck::Waiting => return stuck,
            Stuck::Excused => {}
        }
        Stuck::Excused
    }

    pub fn at<T>(&self, place: &str, outcome: Outcome<T>) -> Outcome<T> {
        outcome.map_err(|stuck| self.excuse(place, stuck))
    }

    pub fn faults(&self) -> Vec<Fault> {
        self.faults.borrow().clone()
    }

    pub fn warnings(&self) -> Vec<Fault> {
        self.warnings.borrow().clone()
    }
}

/// How far into `whole` its slice `part` starts. If it is no slice of that, past its end.
pub fn offset(part: &str, whole: &str) -> usize {
    (part.as_ptr() as usize).wrapping_sub(whole.as_ptr() as usize)
}

/// The slice of `whole` from the start of `first` to the end of `last`.
pub fn spanning<'a>(whole: &'a str, first: &str, last: &str) -> &'a str {
    &whole[offset(first, whole)..offset(last, whole) + last.len()]
}
