//! A notebook as the fields of a link. `scripts/links.js` puts them into an address, and checks them on the way out.

use bionomic_core::InputError;
use bionomic_figures::FigureSpec;
use bionomic_figures::lab::view_of;
use serde::{Deserialize, Serialize};

use crate::Notebook;
use crate::layout::{self, Layout, Pairs, Panel, read_spec};
use crate::notebook::{set, title_of};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Link {
    pub name: String,
    pub model: String,
    /// The values and the figures, as JSON. Empty for the standard ones.
    pub lab: String,
    /// The figure to scroll to. A link from an embed also has its `spec`, as JSON.
    pub figure: String,
    pub spec: String,
    /// Settings such as `lab-paths.k`, from before the `#`.
    pub query: Pairs,
}

fn names_a_view(id: &str) -> bool {
    id.starts_with("lab-") && view_of(&FigureSpec { id: id.into(), ..FigureSpec::default() }).is_ok()
}

impl Notebook {
    pub fn to_link(&self) -> Link {
        let layout = Layout {
            values: self.values.clone(),
            figures: self.figures.clone(),
            good: String::new(),
            data: self.data_for_a_link(),
        };
        let model = if self.model.is_empty() { &self.text } else { &self.model };
        Link { name: self.name.clone(), model: model.clone(), lab: layout.write(), ..Link::default() }
    }

    pub fn from_link(link: &Link) -> Result<Self, InputError> {
        let Layout { values, mut figures, mut data, .. } = Layout::read(&link.lab)?;
        let place = figures.iter().position(|panel| panel.spec.id == link.figure);
        if !link.spec.is_empty() || place.is_none() && names_a_view(&link.figure) {
            let given = if link.spec.is_empty() { FigureSpec::default() } else { read_spec(&link.spec)? };
            data = given.data.clone().or(data);
            let panel =
                Panel::new(FigureSpec { id: link.figure.clone(), model: String::new(), data: None, ..given });
            match place {
                Some(index) => figures[index] = panel,
                None => figures.insert(0, panel),
            }
            layout::check(&figures)?;
        }
        let name =
            if link.name.is_empty() { title_of(&link.model).unwrap_or("From a link") } else { &link.name };
        let mut notebook = Self { values, figures, data, ..Self::new(name, &link.model) };
        notebook.take_query(link);
        // Those from a chapter each come as a whole model.
        notebook.carry_scenarios("");
        Ok(notebook)
    }

    /// Where figures disagree about a slider that they share, the one that the link is for prevails.
    fn take_query(&mut self, link: &Link) {
        let shared = self.shared_controls();
        let mut settings =
            Vec::from_iter(link.query.iter().filter_map(|(key, value)| Some((key.split_once('.')?, value))));
        settings.sort_by_key(|((id, _), _)| *id == link.figure);
        for ((id, name), value) in settings {
            let Some(panel) = self.figures.iter_mut().find(|panel| panel.spec.id == id) else { continue };
            // Until the model can be read, nobody knows which it is.
            let is_shared =
                shared.iter().any(|control| control.name == name) || shared.is_empty() && !name.contains('.');
            set(if is_shared { &mut self.values } else { &mut panel.settings }, name, Some(value));
        }
    }
}
