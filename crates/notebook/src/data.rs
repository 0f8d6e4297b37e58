//! A notebook's table, which all its figures share.

use std::sync::Arc;

use bionomic_core::InputError;
use bionomic_figures::lab::{self, Lab};
use bionomic_figures::{DataSpec, Figure, FigureSpec};

use crate::Notebook;

/// A larger table is left out of a link.
pub const MOST_LINKED_BYTES: usize = 200_000;

/// A figure of this model, with the table if its view takes one.
pub(crate) fn open(
    spec: &FigureSpec,
    model: &str,
    data: &Option<Arc<DataSpec>>,
) -> Result<Figure, InputError> {
    let takes_it = lab::view_of(spec)
        .ok()
        .zip(Lab::read(model).ok())
        .is_some_and(|(view, lab)| view.takes_a_table(&lab));
    let data = data.clone().filter(|data| takes_it && !data.table.is_empty());
    lab::open_with(&FigureSpec { data, ..spec.clone() }, model)
}

impl Notebook {
    /// In place of any other, whose choices it keeps where it has their columns. It brings a figure if there is none.
    pub fn set_table(&mut self, text: &str) -> Result<(), InputError> {
        let text: Arc<str> = text.into();
        let table = lab::read_table(&text)?;
        let has = |heading: &String| table.columns.iter().any(|column| column.name == *heading);
        let mut data = DataSpec { table: text, ..self.data.as_deref().cloned().unwrap_or_default() };
        data.inputs.retain(|input| has(&input.1));
        data.observe = data.observe.filter(|pairs| pairs.iter().all(|pair| has(&pair.1)));
        if !has(&data.time) {
            data.time.clear();
        }
        self.data = Some(Arc::new(data));
        if !self.figures.iter().any(|panel| lab::view_of(&panel.spec).is_ok_and(|view| view.needs_a_table()))
        {
            // A Lab that is full still takes the table.
            drop(self.add(FigureSpec { view: "fit".into(), ..FigureSpec::default() }));
        }
        Ok(())
    }

    pub fn change_data(&mut self, change: impl FnOnce(&mut DataSpec)) {
        if let Some(data) = &mut self.data {
            change(Arc::make_mut(data));
        }
    }

    pub(crate) fn data_for_a_link(&self) -> Option<Arc<DataSpec>> {
        let data = self.data.clone()?;
        let is_too_large = data.table.len() > MOST_LINKED_BYTES;
        Some(if is_too_large { Arc::new(DataSpec { table: "".into(), ..(*data).clone() }) } else { data })
    }
}
