//! How prose and exercises ask for a value: `figure: formula @ name=value, name=value`.
//!
//! A model's name may stand in the figure's place. With neither, the formula is over the model that the text is
//! speaking of, or else over another that has its names, or else over the chapter's results.

mod model;
mod words;

use std::rc::Rc;

use bionomic_core::{ModelError, canonical};
use bionomic_figures::lab::{DISCOUNT, Lab};
use bionomic_figures::{Control, Figure, Quantities, Settings, assignments};

use crate::Study;
use crate::faults::{Outcome, Stuck, quoted, refuse};
use crate::figure::Shown;
use crate::options::unknown;
use crate::scenes::{self, Seen};
pub use words::Word;

const MOST_OFFERED: usize = 40;

#[derive(Clone, Copy, Debug)]
pub struct Query<'a> {
    pub subject: Option<&'a str>,
    pub formula: &'a str,
    pub case: Option<&'a str>,
}

impl<'a> Query<'a> {
    pub fn parse(text: &'a str) -> Self {
        let (subject, rest) =
            text.split_once(':').map_or((None, text), |(name, rest)| (Some(name.trim()), rest));
        let (formula, case) =
            rest.split_once('@').map_or((rest, None), |(formula, case)| (formula, Some(case.trim())));
        Self { subject, formula: formula.trim(), case }
    }
}

/// What a stretch of text takes for granted.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Its model, if it has chosen one.
    pub model: Option<usize>,
    /// The figure that an exercise's answer comes from. Its model and its defaults are then the text's.
    pub figure: Option<usize>,
    /// A student works on from these numbers, so they need more figures.
    pub is_a_task: bool,
    /// An exercise's numbers. Each sets the control of its name, where there is one.
    pub given: Vec<(String, f64)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Word(Word),
}

/// The names in a formula.
pub fn names_in(formula: &str) -> impl Iterator<Item = &str> {
    let words = formula.split(|sign: char| !sign.is_alphanumeric() && sign != '_');
    words
        .map(|word| word.trim_start_matches(|sign: char| sign.is_ascii_digit()))
        .filter(|word| !word.is_empty())
}

/// A name such as `P2_x` comes and goes with its equilibrium.
pub fn is_numbered(name: &str) -> bool {
    let number = ["point", "P"].iter().find_map(|stem| name.strip_prefix(stem)?.split_once('_'));
    number.is_some_and(|(number, _)| number.parse::<u8>().is_ok())
}

/// The control that `name` stands for. A variable stands for its start.
pub fn control_for<'a>(figure: &'a Figure, name: &str) -> Option<&'a Control> {
    let lab = (!figure.model.is_empty()).then(|| Lab::read_as_allowed(&figure.model).ok()).flatten();
    let own = lab.as_ref().and_then(|lab| lab.control_for(name)).unwrap_or(name);
    let named = |wanted: &str| figure.controls.iter().find(|control| control.name == wanted);
    // A model's own `discount` is the rate of a figure that has one.
    named(name).filter(|_| name == DISCOUNT).or(named(own)).or_else(|| named(&canonical(name)))
}

impl Scope {
    pub fn value(&self, name: &str) -> Option<f64> {
        self.given.iter().find(|given| canonical(&given.0) == canonical(name)).map(|given| given.1)
    }

    /// The given numbers are known too, unless `quantities` has their names.
    pub fn evaluate(&self, formula: &str, quantities: &Quantities) -> Outcome<f64> {
        let mut known = quantities.clone();
        for (name, value) in self.given.iter().filter(|given| !quantities.has(&given.0)) {
            known.set(name, *value);
        }
        let absent = || Stuck::Absent(format!("{} does not exist at these settings.", quoted(formula)));
        match known.work_out(formula) {
            Ok(value) => value.ok_or_else(absent),
            Err(_) if names_in(formula).any(|name| name == "and" || name == "or") => refuse(
                "Put each condition in brackets. For “and”, write (a > 1) * (b < 2); for “or”, max(a > 1, b < 2).",
            ),
            Err(_) if !formula.contains('(') && formula.contains(',') => {
                refuse(format!("In {}: write a number as 0.5 or 4000000, with no comma.", quoted(formula)))
            }
            Err(ModelError { undeclared: Some(name), .. }) => {
                let names = known.iter().map(|entry| entry.0).take(MOST_OFFERED);
                let message = unknown("quantity", &name, names);
                Err(if is_numbered(&name) { Stuck::Absent(message) } else { Stuck::Fault(message) })
            }
            Err(fault) => refuse(format!("In {}: {}", quoted(formula), fault.message)),
        }
    }
}

fn set(settings: &mut Settings, control: &Control, value: f64, may_pass_ends: bool) -> Outcome<()> {
    // Fourteen digits drop the noise of rounding, and still land on a threshold.
    let values = match control.is_open && may_pass_ends {
        true => vec![value],
        false => control.read_all(&format!("{value:.13e}")).map_err(|fault| Stuck::Absent(fault.0))?,
    };
    settings.set_list(&control.name, values);
    Ok(())
}

impl Study<'_> {
    /// The defaults with the scope's numbers, changed in turn by `name=value` pairs. A value may be a formula over
    /// the figure's quantities at the settings so far, as in `a=2, E=E_MSY`. Only a figure that is not to be shown
    /// so may pass its sliders' ends.
    pub(crate) fn settings(
        &self,
        figure: &Figure,
        scope: &Scope,
        case: &str,
        may_pass_ends: bool,
    ) -> Outcome<Settings> {
        let mut settings = figure.defaults();
        for (name, value) in &scope.given {
            if let Some(control) = control_for(figure, name) {
                set(&mut settings, control, *value, may_pass_ends)?;
            }
        }
        for (name, text) in assignments(case)? {
            let control = control_for(figure, name).map_or_else(|| figure.control(name), Ok)?;
            let unread = match control.read_all(text) {
                Ok(values) => {
                    settings.set_list(&control.name, values);
                    continue;
                }
                Err(fault) => fault,
            };
            // A typed model's constants are known without its job.
            let sketch = (!figure.model.is_empty()).then(|| figure.sketch(&settings)).transpose()?;
            let quick = scope.evaluate(text, &sketch.unwrap_or_default().quantities);
            let value = match quick {
                Ok(value) if !figure.model.is_empty() || names_in(text).next().is_none() => value,
                _ => {
                    let seen = self.scenes.look(figure, &settings)?;
                    if let Some(values) = seen.scene.quantities.list(text) {
                        settings.set_list(&control.name, values);
                        continue;
                    }
                    let is_choice = control.kind() == "choice";
                    scope
                        .evaluate(text, &seen.scene.quantities)
                        .map_err(|stuck| if is_choice { unread.into() } else { stuck })?
                }
            };
            set(&mut settings, control, value, may_pass_ends)?;
        }
        Ok(settings)
    }

    /// `place` is where the query stands in the text.
    pub(crate) fn value(&self, query: Query, scope: &Scope, place: &str) -> Outcome<Value> {
        let case = query.case.unwrap_or("");
        if query.formula.is_empty() {
            return refuse("A formula is missing here.");
        }
        let Some(name) = query.subject else { return self.of_the_text(query.formula, case, scope, place) };
        match (self.figure_named(name), self.model_named(name)) {
            (Ok(shown), _) => self.of_a_figure(shown.figure()?, query.formula, case, scope),
            (_, Ok(model)) => self.of_a_model(model, query.formula, case, scope, place),
            _ if name == "chapter" => self.of_the_chapter(query.formula, case, scope),
            _ if name.contains('-') && self.book.is_none() => Err(Stuck::WantsMore),
            _ if let Ok(figure) = self.book().and_then(|book| Ok(book.figure(name)?)) => {
                self.of_a_figure(figure, query.formula, case, scope)
            }
            // A copy of a chapter may have dropped a figure, and kept its numbers.
            (Err(missing), _) => {
                let figure =
                    self.chapter.clone().ok_or(missing.clone())??.figure(name).map_err(|_| missing)?;
                self.of_a_figure(figure, query.formula, case, scope)
            }
        }
    }

    pub(crate) fn model_of(&self, scope: &Scope, place: &str) -> Option<usize> {
        scope.model.or(scope.figure.and_then(|index| self.figures[index].model())).or(self.model_at(place))
    }

    fn of_the_text(&self, formula: &str, case: &str, scope: &Scope, place: &str) -> Outcome<Value> {
        let answering = scope.figure.map(|index| &self.figures[index]).filter(|_| scope.model.is_none());
        let borrowed =
            answering.and_then(|shown| shown.figure().ok()).filter(|figure| figure.model.is_empty());
        if let Some(figure) =
            borrowed.filter(|figure| names_in(formula).all(|name| figure.control(name).is_ok()))
        {
            return self.of_a_figure(figure, formula, case, scope);
        }
        let current = self.model_of(scope, place);
        let of_a_model = |model| self.of_a_model(model, formula, case, scope, place);
        let is_unknown = |outcome: &Outcome<Value>| matches!(outcome, Err(Stuck::Fault(_)));
        // A model that is added to a copy of a chapter must not take over the numbers above it.
        if self.chapter.is_some()
            && scope.model.or(answering.and_then(Shown::model)).or(self.model_above(place)).is_none()
        {
            let in_the_chapter = self.of_the_chapter(formula, case, scope);
            if !is_unknown(&in_the_chapter) {
                return in_the_chapter;
            }
        }
        let mut found = current.map(of_a_model);
        if found.as_ref().is_some_and(is_unknown) && scope.model.is_none() {
            let others = (0..self.models.len()).filter(|&model| Some(model) != current);
            let mut knowing =
                others.map(|model| (model, of_a_model(model))).filter(|found| !is_unknown(&found.1));
            match (knowing.next(), knowing.next()) {
                (Some((one, _)), Some((other, _))) => {
                    let [one, other] = [one, other].map(|model| self.models[model].name);
                    return refuse(format!(
                        "This could be of the model {one} or of {other}. Say which, as in “{one}: {formula}”."
                    ));
                }
                (Some((_, only)), None) => found = Some(only),
                _ => {}
            }
        }
        if self.chapter.is_none() || scope.model.is_some() {
            return found.unwrap_or_else(|| {
                let mut scope = scope.clone();
                for (name, text) in assignments(case)? {
                    let value = scope.evaluate(text, &Quantities::default())?;
                    scope.given.insert(0, (name.into(), value));
                    scope.given.retain(|given| given.0 != name || given.1 == value);
                }
                scope.evaluate(formula, &Quantities::default()).map(Value::Number)
            });
        }
        let in_the_chapter = self.of_the_chapter(formula, case, scope);
        match (found.filter(|found| !is_unknown(found)), in_the_chapter) {
            (Some(Ok(Value::Number(own))), Ok(Value::Number(other)))
                if (own - other).abs() > 1e-6 * own.abs() =>
            {
                let advice = format!("The model’s is shown. For the other, write “chapter: {formula}”.");
                self.notes.warn(
                    place,
                    format!("A model and the chapter give {} different values. {advice}", quoted(formula)),
                );
                Ok(Value::Number(own))
            }
            (found, in_the_chapter) => found.unwrap_or(in_the_chapter),
        }
    }

    fn of_the_chapter(&self, formula: &str, case: &str, scope: &Scope) -> Outcome<Value> {
        let chapter = self.chapter()?;
        let defaults = chapter.settings(&[])?;
        let given = scope.given.iter().map(|(name, value)| (name.as_str(), *value));
        let edited = self.figures.iter().find_map(Shown::edits).unwrap_or_default();
        let given = edited.iter().map(|(name, value)| (name.as_str(), *value)).chain(given);
        let mut changes = Vec::from_iter(given.filter(|(name, _)| defaults.get(name).is_some()));
        for (name, text) in assignments(case)? {
            changes.push((name, scope.evaluate(text, &Quantities::default())?));
        }
        let results = scenes::results(chapter, &chapter.settings(&changes)?)?;
        scope.evaluate(formula, &results.scene.quantities).map(Value::Number)
    }

    pub(crate) fn look(&self, figure: &Figure, scope: &Scope, case: &str) -> Outcome<Rc<Seen>> {
        self.scenes.look(figure, &self.settings(figure, scope, case, true)?)
    }

    fn of_a_figure(&self, figure: &Figure, formula: &str, case: &str, scope: &Scope) -> Outcome<Value> {
        let scene = &self.look(figure, scope, case)?.scene;
        if let Some(word) = words::word(formula, scene, !figure.model.is_empty()) {
            return word.map(Value::Word);
        }
        let said = || figure.wording(scene).plain(&scene.sentence);
        // A run that stopped early has an end, but not the one that the text means.
        let has_stopped = !figure.model.is_empty() && scene.quantities.get("run_stopped") == Some(1.0);
        if has_stopped && names_in(formula).any(|name| name.ends_with("_end") && name != "t_end") {
            return Err(Stuck::Absent(format!("The run does not reach its end. {}", said())));
        }
        scope.evaluate(formula, &scene.quantities).map(Value::Number).map_err(|stuck| match stuck {
            Stuck::Absent(message) if !figure.model.is_empty() => {
                Stuck::Absent(format!("{message} The figure says: {}", said()))
            }
            other => other,
        })
    }
}
