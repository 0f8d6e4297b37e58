//! One student's version of an exercise: its numbers, its answer and its words.

use super::checks::words_of;
use super::goal::{self, Aim};
use super::{Exercise, Plan, vary};
use crate::Study;
use crate::faults::{Outcome, Stuck, quoted, refuse};
use crate::markdown::{TexWriter, Writer};
use crate::query::{Query, Scope, Value, names_in};

/// With these, they are part of the format of variants.
const DRAWS: usize = 100;
const MOST_SEARCHED: usize = 5000;
/// Of a stock at its start.
const LEFTOVER: f64 = 1e-4;

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// The tolerance is absolute.
    Number {
        value: f64,
        tolerance: f64,
    },
    /// The options are HTML.
    Choice {
        options: Vec<String>,
        right: usize,
    },
    Goal(Aim),
}

/// Its texts are HTML.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub id: String,
    pub given: Vec<(String, f64)>,
    pub task: String,
    pub hint: String,
    pub solution: String,
    pub answer: Answer,
    pub unit: String,
    /// The computed numbers that the solution shows.
    pub(super) printed: Vec<f64>,
}

type Given = Vec<(String, f64)>;
/// A failure, and its place.
type Snag<'a> = (&'a str, Stuck);

impl<'a> Plan<'a> {
    pub(super) fn scope_with(&self, drawn: Given) -> Scope {
        let kept = self.scope.given.iter().filter(|given| drawn.iter().all(|own| own.0 != given.0));
        Scope { given: kept.cloned().chain(drawn.iter().cloned()).collect(), ..self.scope }
    }

    /// Whether a draw may cost a run of a figure.
    fn is_costly(&self) -> bool {
        let formulas = ["answer", "goal", "require"].into_iter().flat_map(|key| self.options.all(key));
        let runs = |name: &str| {
            name.ends_with("_end")
                || name.ends_with("verdict")
                || name.ends_with("kind")
                || crate::query::is_numbered(name)
        };
        formulas.into_iter().any(|text| text.contains(':') || names_in(text).any(runs))
    }

    /// Whether the answer is the end of a run, with so little left that a student would rightly say 0.
    fn has_died_out(&self, text: &'a str, value: f64, writer: &Writer) -> bool {
        let query = Query::parse(text);
        let Some(name) = query.formula.strip_suffix("_end").filter(|name| names_in(name).eq([*name])) else {
            return false;
        };
        let start = writer.study.value(Query { formula: &format!("{name}_0"), ..query }, &writer.scope, text);
        matches!(start, Ok(Value::Number(start)) if value.abs() < LEFTOVER * start.abs())
    }

    fn answer(&self, writer: &mut Writer<'a>) -> Result<Answer, Snag<'a>> {
        let study = writer.study;
        for text in self.options.all("require") {
            match study.value(Query::parse(text), &writer.scope, text).map_err(|stuck| (text, stuck))? {
                Value::Number(0.0) => {
                    return Err((text, Stuck::Absent(format!("{} does not hold.", quoted(text)))));
                }
                Value::Number(_) => {}
                Value::Word(_) => {
                    return Err((text, Stuck::Fault("Write a condition here, such as “h < MSY”.".into())));
                }
            }
        }
        let Some(text) = self.options.get("answer") else {
            return goal::aim(&self.options, &writer.scope, study).map(Answer::Goal);
        };
        let value = study.value(Query::parse(text), &writer.scope, text).map_err(|stuck| (text, stuck))?;
        writer.answer = Some(value.clone());
        let options = Vec::from_iter(self.choices.iter().map(|choice| writer.phrase(choice).0));
        let right = match value {
            Value::Number(value) if options.is_empty() => {
                let least = if self.has_died_out(text, value, writer) { value.abs() } else { 0.0 };
                return Ok(Answer::Number { value, tolerance: self.tolerance.around(value).max(least) });
            }
            Value::Word(word) if options.is_empty() => {
                let right = word.among.iter().position(|option| *option == word.word).unwrap_or_default();
                return Ok(Answer::Choice { options: word.among, right });
            }
            Value::Number(value) => {
                let message = format!(
                    "The answer is {}, and must be the number of a choice, from 1 to {}.",
                    bionomic_plot::number(value, 6),
                    options.len()
                );
                (0..options.len()).find(|&index| value == (index + 1) as f64).ok_or(message)
            }
            Value::Word(word) => {
                let found = self.choices.iter().position(|choice| choice.eq_ignore_ascii_case(&word.word));
                found.ok_or(format!("The answer is {}, which is not among the choices.", quoted(&word.word)))
            }
        };
        let right = right.map_err(|message| (text, Stuck::Absent(message)))?;
        if options
            .iter()
            .enumerate()
            .any(|(index, option)| index != right && words_of(option) == words_of(&options[right]))
        {
            return Err((
                self.choices[right],
                Stuck::Absent("Another choice reads the same as the right one.".into()),
            ));
        }
        writer.chosen = Some(options[right].clone());
        Ok(Answer::Choice { options, right })
    }

    /// Its snags stay with the writer.
    pub(super) fn pose(&self, id: &str, writer: &mut Writer<'a>) -> Option<Question> {
        let answer = self.answer(writer).map_err(|snag| writer.snags.push(snag)).ok()?;
        writer.scope.is_a_task = true;
        let task = writer.prose(self.task).0;
        writer.scope.is_a_task = false;
        let hint = writer.prose(self.hint).0;
        writer.printed.clear();
        let solution = writer.prose(self.solution).0;
        let unit = self.options.get("unit").unwrap_or_default().trim_matches('"').into();
        let printed = std::mem::take(&mut writer.printed);
        Some(Question {
            id: id.into(),
            given: writer.scope.given.clone(),
            task,
            hint,
            solution,
            answer,
            unit,
            printed,
        })
    }
}

impl<'a> Exercise<'a> {
    /// The question with these numbers, or else all that stands in its way.
    pub(super) fn attempt(
        &self,
        drawn: Given,
        elsewhere: Option<TexWriter>,
        study: &'a Study<'a>,
    ) -> Result<Question, Vec<Snag<'a>>> {
        let plan = self.plan().map_err(|stuck| vec![(self.line, stuck)])?;
        let mut writer = Writer::new(study, plan.scope_with(drawn));
        writer.elsewhere = elsewhere;
        plan.pose(self.id, &mut writer).filter(|_| writer.snags.is_empty()).ok_or(writer.snags)
    }

    /// The first of `draws` whose answer exists. `Err(None)` if there were none to try.
    fn first_of(
        &self,
        draws: impl Iterator<Item = Given>,
        study: &'a Study<'a>,
    ) -> Outcome<Result<Given, Option<Snag<'a>>>> {
        let mut tried: Vec<Given> = Vec::new();
        let mut first = None;
        for drawn in draws {
            if tried.contains(&drawn) {
                continue;
            }
            let Err(snags) = self.attempt(drawn.clone(), None, study) else { return Ok(Ok(drawn)) };
            let (absent, others): (Vec<_>, Vec<_>) =
                snags.into_iter().partition(|snag| matches!(snag.1, Stuck::Absent(_)));
            let stuck =
                Vec::from_iter(others.into_iter().map(|(place, stuck)| study.notes.excuse(place, stuck)));
            if !stuck.is_empty() {
                return Err(if stuck.contains(&Stuck::Excused) { Stuck::Excused } else { Stuck::Waiting });
            }
            first = first.or(absent.into_iter().next());
            if tried.len() < DRAWS {
                tried.push(drawn);
            }
        }
        Ok(Err(first))
    }

    fn draws<'d>(&'d self, plan: &'d Plan, student: &'d str) -> impl Iterator<Item = Given> + 'd {
        (0..DRAWS).map(move |attempt| vary::draw(&plan.varied, student, self.id, attempt))
    }

    /// The numbers drawn for a student, who may be nobody in particular.
    pub(super) fn numbers_for(&self, student: &str, study: &'a Study<'a>) -> Outcome<Given> {
        let plan = self.plan()?;
        let student = vary::tidied(student);
        if !student.is_empty() && !plan.varied.is_empty() {
            let own = self.first_of(self.draws(plan, &student), study)?;
            return own.or_else(|_| self.numbers_for("", study));
        }
        let is_set = plan.varied.iter().all(|varied| plan.scope.value(varied.name).is_some());
        let searched = vary::every(&plan.varied).take(if plan.is_costly() { DRAWS } else { MOST_SEARCHED });
        let found = match is_set {
            true => self.first_of([Vec::new()].into_iter(), study)?,
            false => self.first_of(self.draws(plan, "").chain(searched), study)?,
        };
        found.or_else(|snag| {
            let (place, stuck) = snag.unwrap_or((self.line, Stuck::Excused));
            match (stuck, plan.options.get("vary").filter(|_| !is_set)) {
                (Stuck::Absent(why), Some(ranges)) => {
                    let line = study.notes.position(place).0;
                    let message = format!("No variant was found that has an answer. In the first that was tried, at line {line}: {why}");
                    study.notes.at(ranges, refuse(message))
                }
                (stuck, _) => study.notes.at(place, Err(stuck)),
            }
        })
    }

    /// Up to `count` draws that differ from each other and from those `taken`. Each `series` has its own.
    pub(super) fn other_numbers(
        &self,
        series: &str,
        count: usize,
        mut taken: Vec<Given>,
        study: &'a Study<'a>,
    ) -> Outcome<Vec<Given>> {
        let plan = self.plan()?;
        let before = taken.len();
        let is_few = vary::combinations(&plan.varied) <= 4 * DRAWS as u64;
        for round in 1..=count {
            let student = format!("{series}\0{round}");
            let all = vary::every(&plan.varied).take_while(|_| is_few);
            let draws = self.draws(plan, &student).chain(all).filter(|drawn| !taken.contains(drawn));
            let Ok(drawn) = self.first_of(draws, study)? else { break };
            taken.push(drawn);
        }
        Ok(taken.split_off(before))
    }

    /// For numbers that are known to have an answer.
    fn question(
        &self,
        drawn: Given,
        elsewhere: Option<TexWriter>,
        study: &'a Study<'a>,
    ) -> Outcome<Question> {
        self.attempt(drawn, elsewhere, study).map_err(|_| Stuck::Excused)
    }

    /// For a bank, each of whose questions must differ.
    pub fn variants(&self, count: usize, write: TexWriter, study: &'a Study<'a>) -> Outcome<Vec<Question>> {
        let mut all = self.other_numbers("bank", count, Vec::new(), study)?;
        if all.is_empty() {
            all.push(self.numbers_for("", study)?);
        }
        all.into_iter().map(|drawn| self.question(drawn, Some(write), study)).collect()
    }
}

impl<'a> Study<'a> {
    /// Each exercise that has an answer, as the student of its surroundings gets it.
    pub fn questions(&'a self) -> Vec<Question> {
        let question = |exercise: &Exercise<'a>| {
            exercise.question(exercise.numbers_for(&self.surroundings.student, self)?, None, self)
        };
        self.exercises
            .iter()
            .flat_map(question)
            .filter(|question| !matches!(question.answer, Answer::Goal(_)))
            .collect()
    }
}
