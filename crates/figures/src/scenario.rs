//! A named case of a figure, pinned beneath its present settings.
//!
//! Among a figure's settings it is one pair, such as `pin.Low tax` and `tau:0.4,p:3`. No control's name has a dot.
//! If its equations have since been edited, a `|` and its own model follow.

use std::sync::Arc;

use bionomic_core::InputError;
use bionomic_plot::markup;

use crate::{Control, Figure, Input, Settings, read_number};

pub const MOST_SCENARIOS: usize = 6;
const LONGEST_NAME: usize = 40;
const PREFIX: &str = "pin.";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    pub name: String,
    /// How it differs from the defaults. It stays text, so that one which the model no longer allows is not lost.
    pub changes: String,
    /// Empty if it has the figure's own.
    pub model: String,
}

impl Scenario {
    /// `None` for a pair that sets a control.
    pub fn from_pair(key: &str, value: &str) -> Option<Self> {
        let name = key.strip_prefix(PREFIX)?.chars().take(LONGEST_NAME).collect();
        let (changes, model) = value.split_once('|').unwrap_or((value, ""));
        Some(Self { name, changes: changes.into(), model: model.into() })
    }

    pub fn value(&self) -> String {
        [&*self.changes, if self.model.is_empty() { "" } else { "|" }, &self.model].concat()
    }

    pub fn key(&self) -> String {
        [PREFIX, &self.name].concat()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.changes
            .split(',')
            .filter(|pair| !pair.is_empty())
            .map(|pair| pair.split_once(':').unwrap_or((pair, "")))
    }

    pub fn add(&mut self, name: &str, value: &str) {
        self.changes += &format!("{}{name}:{value}", if self.changes.is_empty() { "" } else { "," });
    }

    /// Takes the name, or the nearest that is free.
    pub fn rename(&mut self, wanted: &str, is_taken: &dyn Fn(&str) -> bool) {
        let stem: String = wanted.trim().chars().take(LONGEST_NAME - 4).collect();
        let stem = if stem.is_empty() { "Scenario" } else { &stem };
        let numbered = |count: usize| if count == 1 { stem.into() } else { format!("{stem} ({count})") };
        self.name = (1..).map(numbered).find(|name| !is_taken(name)).unwrap_or_default();
    }
}

impl Figure {
    /// Named after what was changed, or else after the first slider.
    pub fn scenario(&self, settings: &Settings, is_taken: &dyn Fn(&str) -> bool) -> Scenario {
        let mut scenario = Scenario::default();
        self.write(settings).iter().for_each(|(name, value)| scenario.add(name, value));
        let sliders = || self.controls.iter().filter(|control| matches!(control.input, Input::Slider(_)));
        let has_moved = |control: &&Control| settings[&control.name] != control.default;
        let describe = |control: &Control| {
            let symbol =
                if control.symbol.is_empty() { control.name.clone() } else { markup::plain(&control.symbol) };
            format!("{symbol} = {}", bionomic_plot::number(settings[&control.name], 4))
        };
        let mut parts = Vec::from_iter(sliders().filter(has_moved).map(describe));
        if scenario.changes.is_empty() {
            parts.extend(sliders().next().map(describe));
        }
        scenario.rename(&if parts.len() > 2 { String::new() } else { parts.join(", ") }, is_taken);
        scenario
    }

    /// The figure that draws a scenario: this one, or the same view of the scenario's own model.
    pub fn for_scenario(self: Arc<Self>, scenario: &Scenario) -> Result<Arc<Self>, InputError> {
        match self.with_model {
            _ if scenario.model.is_empty() => Ok(self),
            Some(with_model) => with_model(&self.spec, &scenario.model).map(Arc::new),
            None => Err(InputError("This figure cannot show another model.".into())),
        }
    }

    /// Half a scenario would pass for the whole, so one bad value spoils it.
    pub fn settings_of(&self, scenario: &Scenario) -> Result<Settings, InputError> {
        let mut settings = self.defaults();
        for (name, text) in scenario.pairs() {
            let control = self.control(name)?;
            let beyond = read_number(text).filter(|_| control.is_open);
            settings.set_list(name, control.read_all(text).or_else(|fault| Ok(vec![beyond.ok_or(fault)?]))?);
        }
        Ok(settings)
    }
}
