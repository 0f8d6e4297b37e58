//! Named numbers: what goes into a figure, and what comes out.

use std::ops::Index;

use bionomic_core::{InputError, Model, System};

use crate::{mistyped, unknown};

/// The values of each control: one, unless it is a list. A choice is held as the index of its option.
///
/// To read or change a name that is not here fails the figure: see [`checked`](crate::checked).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings(Vec<(String, Vec<f64>)>);

impl Settings {
    /// For a setting that only some figures have.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.place(name).map(|place| self.0[place].1[0])
    }

    fn place(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|entry| entry.0 == name)
    }

    fn needed(&self, name: &str) -> Option<usize> {
        let place = self.place(name);
        if place.is_none() {
            mistyped::note(unknown("setting", name, self.0.iter().map(|entry| entry.0.as_str())));
        }
        place
    }

    pub fn list(&self, name: &str) -> &[f64] {
        self.needed(name).map_or(mistyped::STAND_IN, |place| &self.0[place].1)
    }

    pub fn set(&mut self, name: &str, value: f64) {
        self.set_list(name, vec![value]);
    }

    pub fn set_list(&mut self, name: &str, values: Vec<f64>) {
        if let Some(place) = self.needed(name) {
            self.0[place].1 = values;
        }
    }

    /// Unlike [`set_list`](Self::set_list), it may bring in a new name.
    pub fn insert(&mut self, name: &str, values: Vec<f64>) {
        match self.place(name) {
            Some(place) => self.0[place].1 = values,
            None => self.0.push((name.into(), values)),
        }
    }

    pub fn with(&self, changes: &[(&str, f64)]) -> Self {
        let mut changed = self.clone();
        changes.iter().for_each(|&(name, value)| changed.set(name, value));
        changed
    }

    /// As [`with`](Self::with), for names that the figure may have no control for.
    pub fn including(&self, values: &[(&str, f64)]) -> Self {
        let mut changed = self.clone();
        values.iter().for_each(|&(name, value)| changed.insert(name, vec![value]));
        changed
    }

    /// Those that are not lists.
    pub fn iter(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0.iter().filter(|entry| entry.1.len() == 1).map(|(name, values)| (name.as_str(), values[0]))
    }

    pub fn values<const N: usize>(&self, names: [&str; N]) -> [f64; N] {
        names.map(|name| self[name])
    }

    /// For the parameters that a chapter's formulas divide by.
    pub fn require_positive(&self, names: &[&str]) -> Result<(), InputError> {
        names
            .iter()
            .find(|name| self[name] <= 0.0)
            .map_or(Ok(()), |name| Err(InputError(format!("{name} must be above zero."))))
    }

    pub fn choice(&self, name: &str) -> usize {
        self[name] as usize
    }

    /// The system as the Lab reads it, over the time that these settings show.
    pub fn model_text(&self, system: &System) -> String {
        let span = self.get("span").or(self.get("horizon")).filter(|_| system.model().span().is_none());
        system.to_text() + &span.map_or(String::new(), |end| format!("time [0, {end}]\n"))
    }

    /// The model with whichever of its parameters and starts are set here. `x_0` is the start of `x`.
    pub fn system<'a>(&self, model: &'a Model) -> System<'a> {
        let parameters = model.parameters().iter().map(|known| self.get(&known.name).unwrap_or(known.value));
        let start =
            model.states().iter().map(|state| self.get(&start_name(&state.name)).unwrap_or(state.value));
        model.system_at(parameters.collect(), start.collect())
    }
}

pub(crate) fn start_name(state: &str) -> String {
    format!("{state}_0")
}

impl Index<&str> for Settings {
    type Output = f64;

    fn index(&self, name: &str) -> &f64 {
        &self.list(name)[0]
    }
}

/// Results, in the order they were added. `None` is one that does not exist at these settings.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Quantities {
    numbers: Vec<(String, Option<f64>)>,
    /// Results that are several numbers. A preset can copy one into a control.
    pub lists: Vec<(String, Vec<f64>)>,
}

impl Quantities {
    /// A value that is not finite does not exist.
    pub fn set(&mut self, name: &str, value: impl Into<Option<f64>>) {
        let value = value.into().filter(|value| value.is_finite()).map(|value| value + 0.0);
        match self.numbers.iter_mut().find(|entry| entry.0 == name) {
            Some(entry) => entry.1 = value,
            None => self.numbers.push((name.into(), value)),
        }
    }

    pub fn with(mut self, name: &str, value: impl Into<Option<f64>>) -> Self {
        self.set(name, value);
        self
    }

    pub fn set_each(&mut self, names: &[&str], values: Option<&[f64]>) {
        for (index, name) in names.iter().enumerate() {
            self.set(name, values.map(|values| values[index]));
        }
    }

    pub fn list(&self, name: &str) -> Option<Vec<f64>> {
        self.lists.iter().find(|entry| entry.0 == name).map(|entry| entry.1.clone())
    }

    pub fn has(&self, name: &str) -> bool {
        self.numbers.iter().any(|entry| entry.0 == name)
    }

    pub fn get(&self, name: &str) -> Option<f64> {
        self.numbers.iter().find(|entry| entry.0 == name)?.1
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Option<f64>)> {
        self.numbers.iter().map(|(name, value)| (name.as_str(), *value))
    }

    /// Lets sentences and formulas name the settings too.
    pub fn include(&mut self, settings: &Settings) {
        for (name, value) in settings.iter() {
            if !self.has(name) {
                self.set(name, value);
            }
        }
    }
}
