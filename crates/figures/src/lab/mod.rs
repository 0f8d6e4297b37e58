//! The Lab: figures for a model that a reader has typed.
//!
//! Such a model may take any time at all, so the page only builds the controls. Every scene is computed by a
//! job, and crosses from the worker whole.

mod bifurcation;
mod economy;
mod figures;
mod history;
mod jobs;
mod paths;
mod policy;
mod regimes;
mod region;
mod verdict;

use std::sync::Arc;

use bionomic_core::integrate::{Output, Solution, Tolerances, solve};
use bionomic_core::{Clock, InputError, Model, System, Variable, linspace};
use bionomic_plot::markup::literal;
use bionomic_plot::{Axis, Chart, Ink};

use crate::control::symbol;
use crate::views::Trace;
use crate::{Figure, Quantities, Scene, Settings, unknown};
pub use jobs::start;

/// Parameters past this many keep their declared values.
const MOST_SLIDERS: usize = 200;
const INKS: [Ink; 5] = [Ink::Blue, Ink::Orange, Ink::Green, Ink::Purple, Ink::Gold];

/// A variable or a parameter as the figures know it.
struct Entry {
    /// Its control's name, which differs from its own only if a setting of the figures has that.
    control: String,
    /// In markup: alone, and after its label.
    symbol: String,
    title: String,
    /// In markup. Empty if it has none.
    unit: String,
}

impl Entry {
    fn axis_title(&self) -> String {
        if self.unit.is_empty() { self.title.clone() } else { format!("{}, {}", self.title, self.unit) }
    }
}

struct Lab {
    text: String,
    model: Model,
    parameters: Vec<Entry>,
    states: Vec<Entry>,
}

impl Lab {
    fn read(text: &str) -> Result<Self, InputError> {
        let model = Model::parse(text).map_err(|faults| InputError(faults[0].to_string()))?;
        let mut taken: Vec<String> = figures::OWN_SETTINGS.map(String::from).to_vec();
        let mut entry = |variable: &Variable, suffix: &str| {
            let (mut control, letter) = (format!("{}{suffix}", variable.name), symbol(&variable.name));
            while taken.contains(&control) {
                control.push('_');
            }
            taken.push(control.clone());
            let is_a_letter =
                letter.chars().nth(1).is_none_or(|second| second == '_') && letter.matches('_').count() < 2;
            let symbol = if is_a_letter { format!("${letter}$") } else { variable.name.clone() };
            Entry {
                control,
                title: format!("{} {symbol}", literal(&variable.label)).trim().into(),
                symbol,
                unit: literal(&variable.unit),
            }
        };
        let parameters =
            model.parameters().iter().take(MOST_SLIDERS).map(|parameter| entry(parameter, "")).collect();
        let states = model.states().iter().map(|state| entry(state, "_0")).collect();
        Ok(Self { text: text.into(), model, parameters, states })
    }

    fn system(&self, settings: &Settings) -> System<'_> {
        let values = |variables: &[Variable], entries: &[Entry]| {
            let value = |(index, variable): (usize, &Variable)| {
                entries.get(index).and_then(|entry| settings.get(&entry.control)).unwrap_or(variable.value)
            };
            variables.iter().enumerate().map(value).collect()
        };
        self.model.system_at(
            values(self.model.parameters(), &self.parameters),
            values(self.model.states(), &self.states),
        )
    }

    /// A running total never stops growing, which hides every steady state that has anything to add to it.
    fn tally_note(&self) -> Option<String> {
        let tallies = Vec::from_iter(self.model.tallies().map(|state| self.states[state].symbol.as_str()));
        (!self.model.depends_on_time() && (1..self.states.len()).contains(&tallies.len())).then(|| {
            format!(
                "The model counts as steady only when its running totals stand still too. To see where the rest of it settles, take out the equation for {}.",
                tallies[..tallies.len().min(5)].join(" and for ")
            )
        })
    }

    fn trace(&self, state: usize) -> Trace<'_> {
        Trace::new(&self.states[state].title, INKS[state % INKS.len()], 1.0)
    }

    fn run(&self, system: &System, span: f64) -> Result<Solution, InputError> {
        let (from, to) = self.model.span().unwrap_or((0.0, 1.0));
        let times = match self.model.clock() {
            Clock::Flow => linspace(from, from + span * (to - from).signum(), 3001),
            Clock::Map => (0..=span as u32).map(|step| from + f64::from(step)).collect(),
        };

        let starts = system.initial().iter().map(|start| start.abs()).filter(|&start| start > 0.0);
        solve(
            system,
            Output::At(&times),
            Tolerances { relative: 1e-7, absolute: 1e-10 * starts.fold(1.0, f64::min) },
        )
    }
}

/// An axis that holds `values`, with round ends so that it seldom moves. It starts at zero if that is near.
fn fitted(label: &str, values: impl IntoIterator<Item = f64>) -> Axis {
    let finite = values.into_iter().filter(|value| value.abs() < 1e300);
    let (low, high) =
        finite.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let (low, high) = (
        if low > 0.0 && low < 0.7 * high { 0.0 } else { low },
        if high < 0.0 && high > 0.7 * low { 0.0 } else { high },
    );
    let width = (high - low).max(1e-3 * high.abs()).max(1e-100);
    let decade = if low == 0.0 && high == 0.0 { 5.0 } else { 10_f64.powf(width.log10().floor()) };
    let unit = decade / if width < 2.5 * decade { 5.0 } else { 2.0 };
    Axis::new(label, (low / unit).floor() * unit, (high / unit + 0.1).ceil() * unit)
}

/// Whether a value can share an axis with `values`, and not squeeze them into a corner.
fn nearness(values: &[f64]) -> impl Fn(&f64) -> bool + use<> {
    let size = values.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
    move |value| size == 0.0 || value.abs() <= 8.0 * size
}

fn only_words(sentence: &str) -> Scene {
    Scene::new(Quantities::default(), literal(sentence))
        .picture(Chart::new(Axis::new("", 0.0, 1.0), Axis::new("", 0.0, 1.0)))
}

/// Those that make sense for this model.
pub fn figures(text: &str) -> Result<Vec<Figure>, InputError> {
    Ok(figures::all(&Arc::new(Lab::read(text)?)))
}

pub fn figure(id: &str, text: &str) -> Result<Figure, InputError> {
    let mut all = figures(text)?;
    match all.iter().position(|figure| figure.id == id) {
        Some(index) => Ok(all.swap_remove(index)),
        None => Err(unknown("figure of this model", id, all.iter().map(|figure| figure.id.as_str()))),
    }
}

/// The model's text, with a figure's settings as its values.
pub fn model_text(text: &str, settings: &Settings) -> Result<String, InputError> {
    Ok(settings.model_text(&Lab::read(text)?.system(settings)))
}
