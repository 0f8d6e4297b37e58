//! The general views, which take any model that a reader has typed.
//!
//! Such a model may take any time at all, so the page only builds the controls. Every scene is computed by a
//! job, and crosses from the worker whole.

mod ages;
mod axes;
mod bifurcation;
mod capital;
mod chance;
mod controls;
mod curves;
mod data;
mod economy;
mod family;
mod flows;
mod graph;
mod jobs;
mod model;
mod needs;
mod open;
mod paths;
mod plan;
mod plot;
mod policy;
mod race;
mod regimes;
mod region;
mod registry;
mod roles;
mod sayings;
mod subject;
mod verdict;

use bionomic_core::InputError;
use bionomic_plot::markup::literal;
use bionomic_plot::{Axis, Chart};

use crate::{Figure, FigureSpec, Quantities, Scene};
pub use chance::{Game, Prospect};
pub use controls::DISCOUNT;
pub use data::{Evidence, MOST_TABLE_BYTES, read_table};
pub use family::Family;
pub use jobs::start;
pub use model::{Lab, allow_any_notation};
pub use open::{open, open_with};
pub use registry::{Against, STANDARD, VIEWS, View, view_of};
pub use roles::{Use, usual_control};

/// A view as it comes, by an id such as `lab-paths`.
pub fn figure(id: &str, model: &str) -> Result<Figure, InputError> {
    open(&FigureSpec { id: id.into(), model: model.into(), ..FigureSpec::default() })
}

/// One of each view that applies to the model.
pub fn figures(model: &str) -> Result<Vec<Figure>, InputError> {
    Lab::read_or_first_fault(model)?;
    Ok(VIEWS.iter().flat_map(|view| figure(&format!("lab-{}", view.name), model)).collect())
}

fn only_words(sentence: &str) -> Scene {
    Scene::new(Quantities::default(), sayings::with_caveats("", &[literal(sentence)]))
        .picture(Chart::new(Axis::new("", 0.0, 1.0), Axis::new("", 0.0, 1.0)))
}
