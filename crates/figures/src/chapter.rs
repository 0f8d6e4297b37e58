//! A chapter's computed parts. Its prose is a Markdown file of the same name in `web/chapters`.

use std::borrow::Borrow;

use bionomic_core::InputError;
use bionomic_plot::Ink;

use crate::figure::Modelled;
use crate::{Control, Controls, Figure, Inks, Quantities, Settings, checked, control, unknown};

type Results = fn(&Settings) -> Result<Quantities, InputError>;

#[derive(Debug)]
pub struct Chapter {
    pub id: &'static str,
    pub inks: Vec<(String, Ink)>,
    pub figures: Vec<Figure>,
    /// What [`results`](Self::results) takes.
    parameters: Vec<Control>,
    results: Results,
    /// The parameters that may be given as `null`, which stands for 0 and means that there is none.
    pub optional: &'static [&'static str],
    /// It has no Rust of its own, and each of its figures is a general view with a model.
    pub is_written: bool,
}

impl Chapter {
    pub fn new(id: &'static str, inks: Inks, parameters: Controls, results: Results) -> Self {
        let inks = inks.iter().map(|&(symbol, ink)| (symbol.into(), ink)).collect();
        Self {
            id,
            inks,
            figures: Vec::new(),
            parameters: parameters.0,
            results,
            optional: &[],
            is_written: false,
        }
    }

    /// `figures` already have their ids and their inks.
    pub fn written(id: &'static str, mut figures: Vec<Figure>) -> Self {
        figures.iter_mut().for_each(|figure| figure.chapter = id.into());
        Self {
            figures,
            is_written: true,
            ..Self::new(id, &[], Controls::default(), |_| Ok(Quantities::default()))
        }
    }

    pub fn with(mut self, figures: impl IntoIterator<Item = Figure>) -> Self {
        for mut figure in figures {
            figure.spec.id = format!("{}-{}", self.id, figure.id);
            figure.chapter = self.id.into();
            figure.inks = self.inks.clone();
            self.figures.push(figure);
        }
        self
    }

    pub fn with_optional(self, optional: &'static [&'static str]) -> Self {
        Self { optional, ..self }
    }

    /// The model of every figure so far that names none.
    pub fn of(mut self, model: Modelled) -> Self {
        self.figures.iter_mut().for_each(|figure| _ = figure.system.get_or_insert(model));
        self
    }

    /// A figure by its name within the chapter.
    pub fn figure(&self, name: &str) -> Result<&Figure, InputError> {
        let names = || self.figures.iter().map(|figure| &figure.id[self.id.len() + 1..]);
        let index = names().position(|known| known == name);
        Ok(&self.figures[index.ok_or_else(|| unknown("figure", name, names()))?])
    }

    /// The defaults with `changes`, which may go beyond the sliders' ends so long as they keep their sign.
    pub fn settings(&self, changes: &[(&str, f64)]) -> Result<Settings, InputError> {
        for &(name, value) in changes {
            let names = self.parameters.iter().map(|known| known.name.as_str());
            let found = self.parameters.iter().find(|known| known.name == name);
            let parameter =
                found.ok_or_else(|| unknown(&format!("parameter of {}", self.id), name, names))?;
            if !value.is_finite() {
                return Err(InputError(format!("{name} must be a finite number.")));
            }
            if value < 0.0 && parameter.scale().is_some_and(|scale| scale.min >= 0.0) {
                return Err(InputError(format!("{name}, the {}, cannot be negative.", parameter.label)));
            }
        }
        Ok(control::defaults(&self.parameters).with(changes))
    }

    pub fn results(&self, settings: &Settings) -> Result<Quantities, InputError> {
        checked((self.results)(settings))
    }
}

pub fn chapter_in<'a>(chapters: &'a [Chapter], id: &str) -> Result<&'a Chapter, InputError> {
    let ids = chapters.iter().map(|chapter| chapter.id);
    chapters.iter().find(|chapter| chapter.id == id).ok_or_else(|| unknown("chapter", id, ids))
}

pub fn figure_among<'a, F: Borrow<Figure>>(
    all: impl Iterator<Item = &'a F> + Clone,
    id: &str,
) -> Result<&'a F, InputError> {
    let ids = all.clone().map(|figure| figure.borrow().id.as_str());
    all.clone().find(|&figure| figure.borrow().id == id).ok_or_else(|| unknown("figure", id, ids))
}
