//! A notebook's figures and settings, as JSON. Links and saved models hold this, so it only ever gains fields.

use std::sync::Arc;

use bionomic_core::InputError;
use bionomic_figures::lab::{STANDARD, view_of};
use bionomic_figures::{DataSpec, FigureSpec};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub const MOST_FIGURES: usize = 12;
/// Every scenario of every figure may have a model of its own.
const MOST_BYTES: usize = 8_000_000;

/// Controls' names, each with its value as a link writes it.
pub type Pairs = Vec<(String, String)>;

/// One figure of a notebook.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Panel {
    /// Without its model, which is the notebook's.
    pub spec: FigureSpec,
    /// Its own choices and scenarios.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub settings: Pairs,
}

impl Panel {
    pub fn new(spec: FigureSpec) -> Self {
        Self { spec, settings: Pairs::new() }
    }

    pub(crate) fn standard() -> Vec<Self> {
        STANDARD
            .map(|view| Self::new(FigureSpec { id: format!("lab-{view}"), ..FigureSpec::default() }))
            .into()
    }
}

fn is_standard(figures: &[Panel]) -> bool {
    *figures == Panel::standard()
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Layout {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Pairs,
    #[serde(default = "Panel::standard", skip_serializing_if = "is_standard")]
    pub figures: Vec<Panel>,
    /// In a file whose text has a fault, the last text that had none.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub good: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub data: Option<Arc<DataSpec>>,
}

fn read_json<T: DeserializeOwned>(json: &str, what: &str) -> Result<T, InputError> {
    if json.len() > MOST_BYTES {
        return Err(InputError(format!(
            "{what} has {} kB, and may have {}.",
            json.len() / 1000,
            MOST_BYTES / 1000
        )));
    }
    serde_json::from_str(json).map_err(|fault| {
        InputError(format!(
            "{what} cannot be read: {}.",
            String::from_iter(fault.to_string().chars().take(200))
        ))
    })
}

pub fn read_spec(json: &str) -> Result<FigureSpec, InputError> {
    read_json(json, "The figure's spec")
}

/// The ids become the page's own, and so must be ours in form, and all different.
pub(crate) fn check(figures: &[Panel]) -> Result<(), InputError> {
    if figures.len() > MOST_FIGURES {
        return Err(InputError(format!(
            "It has {} figures, and the Lab holds {MOST_FIGURES}.",
            figures.len()
        )));
    }
    for (index, Panel { spec, .. }) in figures.iter().enumerate() {
        let is_plain =
            spec.id.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'-');
        let is_taken = figures[..index].iter().any(|earlier| earlier.spec.id == spec.id);
        if !(is_plain && spec.id.starts_with("lab-") && spec.id.len() <= 40) || is_taken {
            return Err(InputError(format!(
                "Figure {} needs an id of its own, such as lab-plot-2.",
                index + 1
            )));
        }
        view_of(spec)?;
    }
    Ok(())
}

impl Layout {
    /// Empty text is the standard layout.
    pub fn read(json: &str) -> Result<Self, InputError> {
        let layout: Self = read_json(if json.is_empty() { "{}" } else { json }, "Its list of figures")?;
        check(&layout.figures)?;
        Ok(layout)
    }

    pub fn write(&self) -> String {
        serde_json::to_string(self).ok().filter(|json| json != "{}").unwrap_or_default()
    }
}
