//! How exercises are marked.

use std::fmt;

use bionomic_core::InputError;
use bionomic_plot::number;

use crate::query::assignments;
use crate::typed::{readings, spelt_out, without_unit, words};
use crate::{Figure, Quantities, Scene, Settings, quoted};

/// An answer this close, as a share of the right one, is right.
const TOLERANCE: f64 = 0.01;
/// One that misses by no more than this many tolerances may be called close.
const CLOSE: f64 = 6.0;
const MULTIPLES: [(&str, f64); 3] = [("thousand", 1e3), ("million", 1e6), ("billion", 1e9)];

#[derive(Clone, Debug, PartialEq)]
pub struct Marking {
    pub right: bool,
    pub message: String,
}

/// Takes a number or arithmetic such as `8.63/2`, with or without its `unit`. `1,305` counts if either reading
/// of its comma is right.
pub fn mark(typed: &str, answer: f64, unit: &str) -> Marking {
    mark_within(typed, answer, unit, None)
}

/// As [`mark`], with a `tolerance` in the answer's own unit in place of 1%.
pub fn mark_within(typed: &str, answer: f64, unit: &str, tolerance: Option<f64>) -> Marking {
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
    let is_plain = MULTIPLES.iter().all(|multiple| !unit.contains(multiple.0));
    let multiple = MULTIPLES.iter().find(|multiple| is_plain && typed.contains(multiple.0));
    let scaled = multiple.map(|(word, size)| typed.replace(word, &format!("*{size}")));
    // If `4.45 million` is wrong, the likelier slip is the unit, and what follows says so.
    if let Some(marked) =
        scaled.map(|text| mark_within(&text, answer, unit, tolerance)).filter(|marked| marked.right)
    {
        return marked;
    }
    // Arithmetic may end in a name, as `2*pi` does, so a text that only looks as if it had a unit is tried whole.
    let bare = without_unit(typed, unit);
    let mut meant = meanings(bare.as_deref().unwrap_or(typed));
    let given = bare.as_ref().ok().and_then(|number| typed.rsplit_once(number)).map_or("", |parts| parts.1);
    meant.iter_mut().for_each(|value| *value = in_multiples(*value, given, answer, unit));
    let Some(value) =
        meant.into_iter().reduce(|a, b| if (b - answer).abs() < (a - answer).abs() { b } else { a })
    else {
        return wrong(&match bare {
            Err(message) => message,
            Ok("") => "Type a number first.".into(),
            Ok(_) => format!("{} is not a number.", quoted(typed)),
        });
    };
    let allowed = tolerance.unwrap_or(TOLERANCE * answer.abs());
    // The very end of the range counts, though neither it nor the answer is exact in binary.
    let gap = (value - answer).abs() - 4.0 * f64::EPSILON * answer.abs().max(allowed);
    if gap <= allowed {
        let is_precise = |digits: &usize| answer.abs() <= allowed * 10f64.powi(*digits as i32 - 1);
        let digits = (4..12).find(is_precise).unwrap_or(12);
        Marking { right: true, message: format!("Right. The engine finds {}.", number(answer, digits)) }
    } else if gap <= (CLOSE * allowed).min(CLOSE * TOLERANCE * answer.abs()).max(1.5 * allowed) {
        let within = tolerance.map_or("1%".into(), |tolerance| format!("{} {unit}", number(tolerance, 3)));
        wrong(&format!("Close, but not within {}. Keep another digit or two as you work.", within.trim_end()))
    } else {
        wrong(if value < answer { "Not yet: that is too low." } else { "Not yet: that is too high." })
    }
}

/// Where the unit is `thousand tonnes`, `5000 tonnes` is 5. `given` is what the reader typed after the number.
fn in_multiples(value: f64, given: &str, answer: f64, unit: &str) -> f64 {
    let Some((word, size)) = MULTIPLES.into_iter().find(|multiple| unit.starts_with(multiple.0)) else {
        return value;
    };
    let is_in_full = size >= 1e6 && value.abs() >= 1e4 && value.abs() > 1e3 * answer.abs();
    let is_in_ones = is_in_full || words(given).next().is_some();
    if is_in_ones && !words(given).any(|own| own == word) { value / size } else { value }
}

/// `chosen` and `right` are the values of options.
pub fn mark_choice(chosen: Option<&str>, right: &str) -> Marking {
    let message = match chosen {
        None => "Choose an answer first.",
        Some(chosen) if chosen == right => "Right.",
        Some(_) => "Not that one.",
    };
    Marking { right: chosen == Some(right), message: message.into() }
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
