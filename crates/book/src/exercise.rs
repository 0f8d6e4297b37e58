//! Exercises: a number to work out, a choice to make, or a goal to reach in a figure.
//!
//! The page is given plain numbers. A query or a formula there could run a figure's whole job.

mod checks;
mod goal;
mod section;
mod variant;
mod vary;

use bionomic_core::canonical;
use bionomic_figures::{Quantities, assignments};

use crate::Study;
use crate::blocks::{Directive, parts};
use crate::faults::{Outcome, Stuck, refuse, spanning};
use crate::options::{Options, check_name, number};
use crate::query::{Query, Scope, names_in};
pub use variant::{Answer, Question};
use vary::Varied;

const KEYS: [&str; 11] =
    ["answer", "unit", "tolerance", "vary", "require", "set", "model", "goal", "start", "free", "solved"];
const MOST_CHOICES: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Tolerance {
    Share(f64),
    Absolute(f64),
}

impl Tolerance {
    const USUAL: Self = Self::Share(0.01);

    fn read(text: &str) -> Outcome<Self> {
        match text.strip_suffix('%').map_or_else(
            || number(text).map(Self::Absolute),
            |share| Ok(Self::Share(number(share)? / 100.0)),
        )? {
            Self::Share(size) | Self::Absolute(size) if size < 0.0 => {
                refuse("A tolerance cannot be negative.")
            }
            tolerance => Ok(tolerance),
        }
    }

    fn around(self, answer: f64) -> f64 {
        match self {
            Self::Share(share) => share * answer.abs(),
            Self::Absolute(size) => size,
        }
    }
}

pub struct Exercise<'a> {
    pub id: &'a str,
    pub line: &'a str,
    label: String,
    plan: Outcome<Plan<'a>>,
}

/// What an exercise's text says, before any number is drawn.
struct Plan<'a> {
    options: Options<'a>,
    task: &'a str,
    hint: &'a str,
    solution: &'a str,
    choices: Vec<&'a str>,
    tolerance: Tolerance,
    /// With the numbers of `set:`.
    scope: Scope,
    varied: Vec<Varied<'a>>,
}

impl<'a> Exercise<'a> {
    pub fn open(directive: Directive<'a>, study: &Study) -> Self {
        let Directive { line, argument: id, body, .. } = directive;
        drop(study.notes.at(line, check_name(id, "exercise", study.exercises.iter().map(|other| other.id))));
        let label = format!("Exercise {}", study.source.numbered(study.exercises.len() + 1));
        Self { id, line, label, plan: study.notes.at(line, Plan::read(body.unwrap_or_default(), study)) }
    }

    pub fn anchor(&self) -> String {
        format!("exercise-{}", self.id)
    }

    pub fn varies(&self) -> bool {
        self.plan.as_ref().is_ok_and(|plan| !plan.varied.is_empty())
    }

    pub fn is_a_goal(&self) -> bool {
        self.plan.as_ref().is_ok_and(|plan| plan.options.get("goal").is_some())
    }

    fn plan(&self) -> Outcome<&Plan<'a>> {
        self.plan.as_ref().map_err(Stuck::clone)
    }
}

impl<'a> Plan<'a> {
    fn read(body: &'a str, study: &Study) -> Outcome<Self> {
        let notes = &study.notes;
        let (head, [task, hint, solution, choices]) =
            parts(body, ["task", "hint", "solution", "choices"], notes);
        let Some(task) = task.filter(|task| !task.trim().is_empty()) else {
            return refuse("An exercise needs a line “--- task”, with the question under it.");
        };
        if study.source.is_in_the_book() && hint.and(solution).is_none() {
            return refuse("An exercise of the book needs a hint and a solution.");
        }
        let options = Options::read(head, &KEYS, notes);
        let (own, foreign) = match (options.get("answer"), options.get("goal")) {
            (Some(_), None) => ("an answer", &["start", "free", "solved"][..]),
            (None, Some(_)) => ("a goal", &["unit", "tolerance"][..]),
            _ => return refuse("An exercise needs either “answer:” or “goal:”."),
        };
        for (key, text) in foreign.iter().filter_map(|key| Some((key, options.get(key)?))) {
            notes.fault(text, format!("An exercise with {own} takes no “{key}:”."));
        }
        let mut scope = Scope::default();
        if let Some(name) = options.get("model") {
            scope.model = Some(notes.at(name, study.model_named(name))?);
        }
        if let Some(name) =
            options.get("answer").or(options.get("goal")).and_then(|text| Query::parse(text).subject)
        {
            scope.figure = study.figures.iter().position(|shown| shown.name == name);
            scope.model = scope.model.or(study.model_named(name).ok().filter(|_| scope.figure.is_none()));
        }
        for text in options.all("set") {
            for (name, formula) in notes.at(text, assignments(text).map_err(Stuck::from))? {
                let value = notes.at(formula, scope.evaluate(formula, &Quantities::default()))?;
                scope.given.push((name.into(), value));
            }
        }
        let varied = vary::read(options.all("vary"), notes)?;
        let tolerance =
            options.get("tolerance").map(|text| notes.at(text, Tolerance::read(text))).transpose()?;
        let choices = choices.map(|text| notes.at(text, listed(text))).transpose()?.unwrap_or_default();
        let [hint, solution] = [hint, solution].map(Option::unwrap_or_default);
        let plan = Self {
            options,
            task,
            hint,
            solution,
            choices,
            tolerance: tolerance.unwrap_or(Tolerance::USUAL),
            scope,
            varied,
        };
        plan.check_names(study);
        Ok(plan)
    }

    /// A mistyped name would give every student the same answer.
    fn check_names(&self, study: &Study) {
        let formulas = ["answer", "goal", "start", "solved", "require"]
            .into_iter()
            .flat_map(|key| self.options.all(key));
        let used = Vec::from_iter(formulas.flat_map(names_in).map(canonical));
        let labs = || study.models.iter().flat_map(|model| &model.lab);
        let figures = || study.figures.iter().flat_map(|shown| shown.figure());
        let chapter = study.chapter.iter().flatten().next().and_then(|chapter| chapter.settings(&[]).ok());
        let given = self.options.all("set").flat_map(assignments).flatten().map(|pair| pair.0);
        for name in self.varied.iter().map(|varied| varied.name).chain(given) {
            let is_a_control = labs().any(|lab| lab.control_for(name).is_some())
                || figures().any(|figure| figure.control(name).is_ok())
                || chapter.as_ref().is_some_and(|settings| settings.get(name).is_some());
            let is_a_formula = labs().any(|lab| lab.series_names().any(|own| own == name));
            let is_sound = study.models.iter().all(|model| model.lab.is_ok())
                && study.figures.iter().all(|shown| shown.figure().is_ok());
            match () {
                _ if is_a_control || !is_sound => {}
                _ if is_a_formula => study.notes.fault(name, format!("{name} is worked out by the model, so it cannot be set. Make it a parameter, as in “par {name} = 1”.")),
                _ if !used.contains(&canonical(name)) => study.notes.fault(name, format!("{name} is no parameter of a model, and the answer does not use it.")),
                _ => {}
            }
        }
    }
}

/// What follows the mark of a list's item.
fn item(line: &str) -> Option<&str> {
    let numbered = line.trim_start_matches(|sign: char| sign.is_ascii_digit());
    let marked = ["- ", "* ", "• ", "– "].iter().find_map(|mark| line.strip_prefix(mark));
    marked.or([". ", ") "].iter().find_map(|mark| numbered.strip_prefix(mark))).map(str::trim)
}

/// In a list with marks, a line that has none goes on from the one above.
fn listed(text: &str) -> Outcome<Vec<&str>> {
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let has_marks = lines().next().and_then(item).is_some();
    let mut choices: Vec<&str> = Vec::new();
    for line in lines() {
        match (item(line), choices.last_mut().filter(|_| has_marks)) {
            (None, Some(earlier)) => *earlier = spanning(text, earlier, line),
            (marked, _) => choices.push(marked.unwrap_or(line)),
        }
    }
    match choices.len() {
        2..=MOST_CHOICES => Ok(choices),
        _ => refuse(format!("List from 2 to {MOST_CHOICES} choices, one to a line.")),
    }
}
