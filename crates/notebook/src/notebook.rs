//! The Lab's one state: a model, its sliders' values, and its figures.

use std::sync::Arc;

use bionomic_core::InputError;
use bionomic_figures::lab::{self, Lab};
use bionomic_figures::{Control, DataSpec, Figure, FigureSpec, Scenario, Settings, read_number};
use serde::{Deserialize, Serialize};

use crate::data::open;
use crate::layout::{MOST_FIGURES, Pairs, Panel};

const LONGEST_NAME: usize = 80;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Notebook {
    pub name: String,
    /// As it was typed.
    pub text: String,
    /// The last text that could be read, which is what the figures show. Empty if there has been none.
    pub model: String,
    /// The sliders that all the figures share, where they differ from the model's text.
    pub values: Pairs,
    pub figures: Vec<Panel>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub data: Option<Arc<DataSpec>>,
}

/// The first words of a model's opening comment.
pub fn title_of(text: &str) -> Option<&str> {
    let comment = text.trim_start().strip_prefix('#')?.lines().next()?;
    comment
        .split([':', ','])
        .next()
        .map(|title| title.trim().trim_end_matches('.'))
        .filter(|title| !title.is_empty())
}

pub(crate) fn set(pairs: &mut Pairs, name: &str, value: Option<&String>) {
    match (pairs.iter().position(|pair| pair.0 == name), value) {
        (Some(index), Some(value)) => pairs[index].1.clone_from(value),
        (Some(index), None) => _ = pairs.remove(index),
        (None, value) => pairs.extend(value.map(|value| (name.into(), value.clone()))),
    }
}

fn value_in<'a>(pairs: &'a Pairs, name: &str) -> Option<&'a String> {
    pairs.iter().find(|pair| pair.0 == name).map(|pair| &pair.1)
}

impl Notebook {
    /// With the standard figures.
    pub fn new(name: &str, text: &str) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let model = if Lab::read(&text).is_ok() { text.clone() } else { String::new() };
        let mut notebook = Self {
            name: String::new(),
            text,
            model,
            values: Pairs::new(),
            figures: Panel::standard(),
            data: None,
        };
        notebook.rename(name);
        notebook
    }

    pub fn rename(&mut self, name: &str) {
        self.name = Some(name.trim())
            .filter(|name| !name.is_empty())
            .unwrap_or("Untitled")
            .chars()
            .take(LONGEST_NAME)
            .collect();
    }

    pub(crate) fn shared_controls(&self) -> Vec<Control> {
        Lab::read(&self.model).map_or(Vec::new(), |lab| lab.shared_controls().0)
    }

    /// Each shared slider that has been moved, with its value.
    pub fn moved(&self) -> Vec<(Control, f64)> {
        let moved = |control: Control| {
            let value = control.read(value_in(&self.values, &control.name)?).ok()?;
            (value != control.default).then_some((control, value))
        };
        self.shared_controls().into_iter().filter_map(moved).collect()
    }

    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.moved().iter().for_each(|(control, value)| settings.insert(&control.name, vec![*value]));
        settings
    }

    /// Makes the text the model, if it can be read. A slider stays where it is unless its own number was edited.
    pub fn read_text(&mut self) {
        if self.text == self.model {
            return;
        }
        let before = self.shared_controls();
        if Lab::read(&self.text).is_err() {
            return;
        }
        let earlier = std::mem::replace(&mut self.model, self.text.clone());
        let now = self.shared_controls();
        self.values.retain(|(name, value)| {
            let [before, now] =
                [&before, &now].map(|controls| controls.iter().find(|control| control.name == *name));
            now.is_some_and(|now| {
                now.read(value).is_ok() && before.is_none_or(|before| before.default == now.default)
            })
        });
        for panel in &mut self.figures {
            // One that does not apply just now may do so again, and keeps its choices.
            let Ok(figure) = open(&panel.spec, &self.model, &self.data) else { continue };
            panel.settings.retain(|(key, value)| {
                Scenario::from_pair(key, value).is_some() || figure.read([(&**key, &**value)]).1.is_empty()
            });
        }
        self.carry_scenarios(&earlier);
    }

    /// A pinned run stays as it was, in the `earlier` model unless it has its own. If the present model can repeat it,
    /// it becomes a case of that. Otherwise it keeps the model that it was run with.
    pub(crate) fn carry_scenarios(&mut self, earlier: &str) {
        for Panel { spec, settings } in &mut self.figures {
            for (key, value) in settings {
                let Some(mut scenario) = Scenario::from_pair(key, value) else { continue };
                if scenario.model.is_empty() {
                    scenario.model = earlier.into();
                }
                *value = as_a_case_of(&self.model, spec, &scenario).unwrap_or(scenario).value();
            }
        }
    }

    pub fn panel(&self, id: &str) -> Option<&Panel> {
        self.figures.iter().find(|panel| panel.spec.id == id)
    }

    fn panel_mut(&mut self, id: &str) -> Option<&mut Panel> {
        self.figures.iter_mut().find(|panel| panel.spec.id == id)
    }

    /// The error says why the figure does not apply to the model.
    pub fn figure(&self, id: &str) -> Result<Figure, InputError> {
        let panel = self.panel(id).ok_or_else(|| InputError("The figure has been removed.".into()))?;
        open(&panel.spec, &self.model, &self.data)
    }

    /// All that a figure is set by: its share of the values, then its own settings.
    pub fn pairs_for(&self, figure: &Figure) -> Pairs {
        let shared = self.values.iter().filter(|(name, _)| figure.control(name).is_ok());
        shared.chain(self.panel(&figure.id).into_iter().flat_map(|panel| &panel.settings)).cloned().collect()
    }

    /// Takes in what the reader did to a figure, which was set by `before` and is `now`. Only what changed is
    /// shared, so that a figure which lags behind does not pull the others back.
    pub fn absorb(&mut self, id: &str, before: &Pairs, now: &Pairs) {
        let shared = self.shared_controls();
        for Control { name, .. } in
            shared.iter().filter(|known| value_in(before, &known.name) != value_in(now, &known.name))
        {
            set(&mut self.values, name, value_in(now, name));
        }
        let is_beyond = |(name, value): &&(String, String)| {
            shared.iter().any(|known| known.name == *name && known.read(value).is_err())
        };
        let beyond = Vec::from_iter(
            self.values
                .iter()
                .filter(is_beyond)
                .filter_map(|(name, value)| Some((name.clone(), read_number(value)?))),
        );
        self.values.retain(|(name, value)| {
            shared.iter().any(|known| known.name == *name && known.read(value).is_ok())
        });
        if let Some(panel) = self.panel_mut(id) {
            panel.settings =
                now.iter().filter(|pair| shared.iter().all(|known| known.name != pair.0)).cloned().collect();
        }
        // A fit may lie past a slider's ends, and those follow the text.
        if self.data.is_some() && !beyond.is_empty() {
            self.write_with(&beyond);
        }
    }

    /// Puts a figure first, and returns its id. `spec` names a view, and nothing else of it need be valid.
    pub fn add(&mut self, spec: FigureSpec) -> Result<String, InputError> {
        if self.figures.len() >= MOST_FIGURES {
            return Err(InputError(format!("The Lab holds {MOST_FIGURES} figures. Remove one first.")));
        }
        let stem = format!("lab-{}", lab::view_of(&spec)?.name);
        let numbered = |count: usize| if count == 1 { stem.clone() } else { format!("{stem}-{count}") };
        let id = (1..).map(numbered).find(|id| self.panel(id).is_none()).unwrap_or_default();
        self.figures.insert(0, Panel::new(FigureSpec { id: id.clone(), view: String::new(), ..spec }));
        Ok(id)
    }

    pub fn remove(&mut self, id: &str) {
        self.figures.retain(|panel| panel.spec.id != id);
    }

    /// By one place, earlier or later.
    pub fn shift(&mut self, id: &str, by: isize) {
        let Some(from) = self.figures.iter().position(|panel| panel.spec.id == id) else { return };
        let to = from.saturating_add_signed(by).min(self.figures.len() - 1);
        self.figures.swap(from, to);
    }

    /// Changes a figure's spec. A choice that the spec now makes for itself is dropped, from its scenarios too.
    pub fn restyle(&mut self, id: &str, change: impl FnOnce(&mut FigureSpec)) {
        let before = self.figure(id);
        let model = self.model.clone();
        let data = self.data.clone();
        let Some(panel) = self.panel_mut(id) else { return };
        change(&mut panel.spec);
        let (Ok(before), Ok(now)) = (before, open(&panel.spec, &model, &data)) else { return };
        let stays = |name: &str| before.control(name).is_err() || now.control(name).is_ok();
        panel.settings.retain(|(key, _)| stays(key));
        for (key, value) in &mut panel.settings {
            if let Some(scenario) = Scenario::from_pair(key, value) {
                let mut kept = Scenario { changes: String::new(), ..scenario.clone() };
                scenario.pairs().filter(|pair| stays(pair.0)).for_each(|(name, value)| kept.add(name, value));
                *value = kept.value();
            }
        }
    }
}

fn as_a_case_of(model: &str, spec: &FigureSpec, scenario: &Scenario) -> Option<Scenario> {
    let own = Lab::read(&scenario.model).ok()?;
    let present = Lab::read(model).ok().filter(|present| present.extends(&own))?;
    let mut case = Scenario { model: String::new(), ..scenario.clone() };
    let now = lab::open_with(spec, model).map_or_else(|_| present.controls().0, |figure| figure.controls);
    for old in own.controls().0 {
        let was_edited = now.iter().any(|new| new.name == old.name && new.default != old.default);
        if was_edited && scenario.pairs().all(|pair| pair.0 != old.name) {
            case.add(&old.name, &old.write(old.default));
        }
    }
    Some(case)
}
