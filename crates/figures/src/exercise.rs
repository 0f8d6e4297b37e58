//! How exercises are marked.

use std::fmt;

use bionomic_core::InputError;
use bionomic_plot::number;

use crate::query::assignments;
use crate::typed::{readings, spelt_out, without_unit};
use crate::{Figure, Quantities, Scene, Settings, quoted};

/// An answer this close, as a share of the right one, is right.
const TOLERANCE: f64 = 0.01;

#[derive(Clone, Debug, PartialEq)]
pub struct Marking {
    pub right: bool,
    pub message: String,
}

/// Takes a number or arithmetic such as `8.63/2`, with or without its `unit`. `1,305` counts if either reading
/// of its comma is right.
pub fn mark(typed: &str, answer: f64, unit: &str) -> Marking {
    let wrong = |message: &str| Marking { right: false, message: message.into() };
    let meanings = |text: &str| {
        // In arithmetic, every comma is read one way or the other.
        let worked = [".", ""]
            .into_iter()
            .filter_map(|comma| Quantities::default().evaluate(&spelt_out(text).replace(',', comma)).ok()?);
        let has_thousands =
            text.split(',').skip(1).all(|rest| rest.chars().take_while(char::is_ascii_digit).count() == 3);
        let read = Some(readings(text)).filter(|values| !values.is_empty());
        read.unwrap_or_else(|| worked.take(1 + usize::from(has_thousands)).collect())
    };
    // Arithmetic may end in a name, as `2*pi` does, so a text that only looks as if it had a unit is tried whole.
    let bare = without_unit(typed, unit);
    let mut meant = meanings(bare.as_deref().unwrap_or(typed));
    if unit.starts_with("million") && !typed.contains("million") {
        meant.iter_mut().filter(|value| value.abs() >= 1e4).for_each(|value| *value /= 1e6);
    }
    let Some(value) =
        meant.into_iter().reduce(|a, b| if (b - answer).abs() < (a - answer).abs() { b } else { a })
    else {
        return wrong(&match bare {
            Err(message) => message,
            Ok("") => "Type a number first.".into(),
            Ok(_) => format!("{} is not a number.", quoted(typed)),
        });
    };
    match (value - answer).abs() / answer.abs().max(f64::MIN_POSITIVE) {
        ..=TOLERANCE => {
            Marking { right: true, message: format!("Right. The engine finds {}.", number(answer, 4)) }
        }
        ..=0.06 => wrong("Close, but not within 1%. Keep another digit or two as you work."),
        _ if value < answer => wrong("Not yet: that is too low."),
        _ => wrong("Not yet: that is too high."),
    }
}

/// A condition to meet in a figure, by moving some controls and not the others.
#[derive(Clone, Debug)]
pub struct Goal {
    /// Its figure's id.
    pub figure: String,
    pub start: Settings,
    condition: String,
    free: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Progress {
    NotYet,
    /// A control that should stay as it was, by its label, has moved.
    Strayed(String),
    Reached,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotYet => f.write_str("Not there yet."),
            Self::Strayed(label) => write!(f, "For this exercise, leave “{label}” as it was at the start."),
            Self::Reached => f.write_str("You reached the goal."),
        }
    }
}

impl Goal {
    /// `start` is `name=value` pairs, with no formula to work out. `free` lists the controls that the reader may move, with spaces between.
    pub fn new(figure: &Figure, condition: &str, start: &str, free: &str) -> Result<Self, InputError> {
        let free = free.split_whitespace().chain(["yaw", "pitch"]).map(String::from).collect();
        let (start, problems) = figure.read(assignments(start)?);
        if let Some(problem) = problems.into_iter().next() {
            return Err(InputError(problem.message));
        }
        Ok(Self { figure: figure.id.clone(), start, condition: condition.into(), free })
    }

    pub fn progress(&self, figure: &Figure, settings: &Settings, scene: &Scene) -> Progress {
        let mut fixed = figure.controls.iter().filter(|control| !self.free.contains(&control.name));
        match fixed.find(|control| settings.list(&control.name) != self.start.list(&control.name)) {
            Some(control) => Progress::Strayed(control.label.clone()),
            None if scene.quantities.evaluate(&self.condition) == Ok(Some(1.0)) => Progress::Reached,
            None => Progress::NotYet,
        }
    }
}
