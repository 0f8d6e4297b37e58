//! A typed model, with the names and words by which its figures know it.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use bionomic_core::{Arrange, InputError, Model, ModelError, System, Variable, array_and_index, canonical};
use bionomic_plot::Ink;
use bionomic_plot::markup::literal;

use super::controls::OWN_SETTINGS;
use super::curves::MOST_CURVES;
use crate::control::symbol;
use crate::views::Trace;
use crate::{Settings, unknown};

/// Parameters past this many keep their declared values.
const MOST_SLIDERS: usize = 200;
const MOST_KEPT: usize = 4;
pub(super) const INKS: [Ink; 5] = [Ink::Blue, Ink::Orange, Ink::Green, Ink::Purple, Ink::Gold];

/// In a program that never raises this, the linker drops the other notations and the advice.
static READS_ANY_NOTATION: AtomicBool = AtomicBool::new(cfg!(not(target_arch = "wasm32")));

/// Until this is called, a wasm's figures take only text that is in the model language itself.
pub fn allow_any_notation() {
    READS_ANY_NOTATION.store(true, Relaxed);
    // No program that has room for the notations lacks it for these.
    super::Family::link_all();
}

/// A variable, a parameter or a named quantity.
pub(super) struct Entry {
    pub name: String,
    /// Its control's name, which differs from its own only if something else has that.
    pub control: String,
    /// In markup: alone, and after its label.
    pub symbol: String,
    pub title: String,
    /// In markup. Empty if it has none.
    pub unit: String,
}

impl Entry {
    fn new(variable: &Variable, control: String) -> Self {
        let letter = symbol(&variable.name);
        let is_a_letter =
            letter.chars().nth(1).is_none_or(|second| second == '_') && letter.matches('_').count() < 2;
        let symbol = if is_a_letter { format!("${letter}$") } else { variable.name.clone() };
        let is_in_the_label = !is_a_letter && variable.label.contains(&symbol);
        let title = format!("{} {}", literal(&variable.label), if is_in_the_label { "" } else { &symbol });
        Self {
            name: variable.name.clone(),
            control,
            title: title.trim().into(),
            symbol,
            unit: literal(&variable.unit),
        }
    }

    pub fn axis_title(&self) -> String {
        if self.unit.is_empty() { self.title.clone() } else { format!("{}, {}", self.title, self.unit) }
    }
}

/// A number of the model that a slider sets.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) enum Lever {
    Parameter(usize),
    /// A variable, by its start.
    Variable(usize),
}

impl Lever {
    pub fn value(self, system: &System) -> f64 {
        match self {
            Self::Parameter(index) => system.parameters()[index],
            Self::Variable(index) => system.initial()[index],
        }
    }

    pub fn moved<'a>(self, system: &System<'a>, value: f64) -> System<'a> {
        let mut parameters = system.parameters().to_vec();
        let mut start = system.initial().to_vec();
        let mut followers = system.followers();
        match self {
            Self::Parameter(index) => parameters[index] = value,
            Self::Variable(index) => {
                start[index] = value;
                followers.retain(|&state| state != index);
            }
        }
        let mut moved = system.model().system_at(parameters, start);
        moved.follow(&followers);
        moved
    }
}

/// A *series* is anything that can be plotted. They are numbered through the variables, and on through the quantities.
pub struct Lab {
    pub text: String,
    pub model: Model,
    pub(super) parameters: Vec<Entry>,
    pub(super) states: Vec<Entry>,
    quantities: Vec<Entry>,
}

impl Lab {
    pub fn read(text: &str) -> Result<Arc<Self>, Vec<ModelError>> {
        allow_any_notation();
        Self::read_as_allowed(text)
    }

    /// It fails with no faults if only [`read`](Self::read) could tell what is wrong. The latest few are kept, since
    /// each figure, scenario and move of a slider asks about the same texts.
    pub fn read_as_allowed(text: &str) -> Result<Arc<Self>, Vec<ModelError>> {
        thread_local!(static LATEST: RefCell<Vec<Arc<Lab>>> = RefCell::default());
        if let Some(lab) = LATEST.with_borrow(|latest| latest.iter().find(|lab| lab.text == text).cloned()) {
            return Ok(lab);
        }
        let model = match READS_ANY_NOTATION.load(Relaxed) {
            true => Model::parse(text)?,
            false => Model::parse_as_written(text).ok_or(Vec::new())?,
        };
        let mut taken = OWN_SETTINGS.map(String::from).to_vec();
        let mut settable = |variable: &Variable, suffix: &str| {
            let mut control = format!("{}{suffix}", variable.name);
            while taken.contains(&control) {
                control.push('_');
            }
            taken.push(control.clone());
            Entry::new(variable, control)
        };
        let parameters = model
            .parameters()
            .iter()
            .take_while(|known| !known.is_a_size())
            .take(MOST_SLIDERS)
            .map(|known| settable(known, ""))
            .collect();
        let states = model.states().iter().map(|state| settable(state, "_0")).collect();
        let quantities = model.quantities().map(|quantity| Entry::new(quantity, String::new())).collect();
        let lab = Arc::new(Self { text: text.into(), model, parameters, states, quantities });
        LATEST.with_borrow_mut(|latest| {
            latest.truncate(MOST_KEPT - 1);
            latest.insert(0, lab.clone());
        });
        Ok(lab)
    }

    pub(super) fn read_or_first_fault(text: &str) -> Result<Arc<Self>, InputError> {
        let unread = || "The model is not in the model language, or has a fault. Open it in the Lab.".into();
        Self::read_as_allowed(text)
            .map_err(|faults| InputError(faults.first().map_or_else(unread, ToString::to_string)))
    }

    /// Its text in the model language itself, which any wasm can read.
    pub fn plain_text(&self) -> String {
        let is_rewritten = READS_ANY_NOTATION.load(Relaxed) && Model::parse_as_written(&self.text).is_none();
        if is_rewritten { self.model.system().to_text() } else { self.text.clone() }
    }

    /// The colour of each variable, by its symbol in markup.
    pub fn inks(&self) -> Vec<(String, Ink)> {
        self.states.iter().zip(INKS).map(|(entry, ink)| (symbol(&entry.name), ink)).collect()
    }

    /// The control that sets a parameter or a start. A start goes by `x_0` or by `x`.
    pub fn control_for(&self, name: &str) -> Option<&str> {
        let key = canonical(name);
        let entries = || self.parameters.iter().chain(&self.states);
        let by_name = entries().find(|entry| canonical(&entry.name) == key);
        by_name
            .or_else(|| entries().find(|entry| canonical(&entry.control) == key))
            .map(|entry| &*entry.control)
    }

    /// The named quantities that neither the variables nor the time can change.
    pub fn constants(&self, settings: &Settings) -> Vec<(&str, f64)> {
        let system = self.system(settings);
        let is_constant = |index| {
            !self.model.quantity_depends_on_state(index) && !self.model.quantity_depends_on_time(index)
        };
        let all = self.quantities.iter().zip(system.quantities(system.initial())).enumerate();
        all.filter(|(index, _)| is_constant(*index))
            .map(|(_, (entry, value))| (&*entry.name, value))
            .collect()
    }

    /// A start that is a formula follows it, until its own slider is moved.
    pub fn system(&self, settings: &Settings) -> System<'_> {
        let values = |variables: &[Variable], entries: &[Entry]| {
            let value = |(index, variable): (usize, &Variable)| {
                entries.get(index).and_then(|entry| settings.get(&entry.control)).unwrap_or(variable.value)
            };
            variables.iter().enumerate().map(value).collect()
        };
        let mut system = self.model.system_at(
            values(self.model.parameters(), &self.parameters),
            values(self.model.states(), &self.states),
        );
        let is_unmoved = |&state: &usize| system.initial()[state] == self.model.states()[state].value;
        system.follow(&Vec::from_iter(self.model.formula_starts().filter(is_unmoved)));
        system
    }

    /// Whether any run of `earlier` can be repeated here. Numbers, labels and comments may differ, and quantities and
    /// parameters may have been added.
    pub fn extends(&self, earlier: &Self) -> bool {
        let [statements, before] = [self, earlier].map(|lab| lab.model.typeset());
        let start = |lab: &Self| lab.model.span().map_or((0.0, true), |(from, to)| (from, from < to));
        let keeps = |now: &[Entry], before: &[Entry]| {
            before.iter().all(|old| now.iter().any(|new| new.control == old.control))
        };
        before.iter().all(|statement| statements.contains(statement))
            && statements.len() - self.quantities.len() == before.len() - earlier.quantities.len()
            && keeps(&self.parameters, &earlier.parameters)
            && keeps(&self.states, &earlier.states)
            && start(self) == start(earlier)
    }

    pub(super) fn series(&self, index: usize) -> &Entry {
        self.states.get(index).unwrap_or_else(|| &self.quantities[index - self.states.len()])
    }

    pub fn series_names(&self) -> impl Iterator<Item = &str> {
        self.states.iter().chain(&self.quantities).map(|entry| entry.name.as_str())
    }

    /// What a plot shows if it is not told: the variables, bar the one that it is `against`.
    pub fn plotted_by_default<'a>(&'a self, against: &'a str) -> impl Iterator<Item = &'a str> {
        let names = self.states.iter().map(|entry| entry.name.as_str());
        names.filter(move |name| *name != against || self.states.len() == 1).take(MOST_CURVES)
    }

    /// What a graph shows if it is not told: the first few quantities, and those that move with the state if there are any.
    pub fn graphed_by_default(&self) -> impl Iterator<Item = &str> {
        let all = 0..self.quantities.len();
        let has_moving = all.clone().any(|index| self.model.quantity_depends_on_state(index));
        let chosen = all.filter(move |&index| !has_moving || self.model.quantity_depends_on_state(index));
        chosen.take(INKS.len()).map(|index| self.quantities[index].name.as_str())
    }

    /// Those that have sliders.
    pub fn parameter_names(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().map(|entry| entry.name.as_str())
    }

    pub(super) fn series_named(&self, name: &str) -> Result<usize, InputError> {
        let found = self.series_names().position(|known| known == name);
        found.ok_or_else(|| unknown("variable or quantity", name, self.series_names()))
    }

    /// The series that are an array's classes, with their indices, in order.
    pub(super) fn classes_of(&self, array: &str) -> Vec<(i64, usize)> {
        let class =
            |(series, name)| array_and_index(name).filter(|own| own.0 == array).map(|own| (own.1, series));
        let mut classes = Vec::from_iter(self.series_names().enumerate().filter_map(class));
        classes.arrange(Ord::cmp);
        classes
    }

    /// Of variables and quantities, the variables' first.
    pub fn array_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for (array, _) in self.series_names().filter_map(array_and_index) {
            names.extend((!names.contains(&array)).then_some(array));
        }
        names
    }

    pub(super) fn parameter_named(&self, name: &str) -> Result<usize, InputError> {
        let found = self.parameter_names().position(|known| known == name);
        found.ok_or_else(|| unknown("parameter", name, self.parameter_names()))
    }

    pub(super) fn lever_named(&self, name: &str) -> Result<Lever, InputError> {
        let place =
            |entries: &[Entry]| entries.iter().position(|entry| canonical(&entry.name) == canonical(name));
        let found =
            place(&self.parameters).map(Lever::Parameter).or(place(&self.states).map(Lever::Variable));
        found.ok_or_else(|| unknown("parameter or variable", name, self.lever_names()))
    }

    pub fn lever_names(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().chain(&self.states).map(|entry| entry.name.as_str())
    }

    pub(super) fn lever(&self, lever: Lever) -> &Entry {
        match lever {
            Lever::Parameter(index) => &self.parameters[index],
            Lever::Variable(index) => &self.states[index],
        }
    }

    /// A running total never stops growing, which hides every steady state that has anything to add to it.
    pub(super) fn tally_note(&self) -> Option<String> {
        let tallies = Vec::from_iter(self.model.tallies().map(|state| self.states[state].symbol.as_str()));
        (!self.model.depends_on_time() && (1..self.states.len()).contains(&tallies.len())).then(|| {
            format!(
                "The model counts as steady only when its running totals stand still too. To see where the rest of it settles, take out the equation for {}.",
                tallies[..tallies.len().min(5)].join(" and for ")
            )
        })
    }

    /// The names of the series that a table would supply.
    pub fn data_names(&self) -> impl Iterator<Item = &str> {
        self.model.data().filter_map(|index| Some(self.parameters.get(index)?.name.as_str()))
    }

    /// For a view that follows no table. It says nothing of a series that the view `sets` itself.
    pub(super) fn data_note(&self, sets: &[usize]) -> Option<String> {
        let held = self
            .model
            .data()
            .filter(|index| !sets.contains(index))
            .filter_map(|index| self.parameters.get(index));
        let held =
            Vec::from_iter(held.map(|entry| format!("{} is held at {{{}:4}}", entry.symbol, entry.control)));
        (!held.is_empty()).then(|| format!("This figure follows no table: {}.", held.join(", and ")))
    }

    pub(super) fn trace(&self, series: usize) -> Trace<'_> {
        Trace::new(&self.series(series).title, INKS[series % INKS.len()], 1.0)
    }
}
