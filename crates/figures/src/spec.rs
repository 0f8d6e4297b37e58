//! A figure as a value: the same whether it comes from a chapter, the Lab or a link.
//!
//! Links and saved models hold it as JSON, so its fields keep their names and meanings.

use std::sync::Arc;

use bionomic_core::fitting::Errors;
use serde::{Deserialize, Serialize};

/// What the id of a figure in a lesson starts with.
pub const LESSON_PREFIX: &str = "lesson-";

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// What is left empty is the view's own choice.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FigureSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub id: String,
    /// A general view, such as `paths`, or the id of a paper's figure.
    #[serde(skip_serializing_if = "is_default")]
    pub view: String,
    /// The model's text. A paper's view brings its own.
    #[serde(skip_serializing_if = "is_default")]
    pub model: String,
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    /// Defaults in place of the view's own, each written as in a link.
    #[serde(skip_serializing_if = "is_default")]
    pub values: Vec<(String, String)>,
    /// The controls that stay in view. The rest go in a drawer.
    #[serde(skip_serializing_if = "is_default")]
    pub sliders: Option<Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub presets: Vec<Preset>,
    /// What the play button does, if there is one.
    #[serde(skip_serializing_if = "is_default")]
    pub sweep: Option<Sweep>,
    /// The variables and named quantities that go up the plot.
    #[serde(skip_serializing_if = "is_default")]
    pub plot: Vec<String>,
    /// What goes along it.
    #[serde(skip_serializing_if = "is_default")]
    pub against: String,
    #[serde(skip_serializing_if = "is_default")]
    pub x: AxisSpec,
    #[serde(skip_serializing_if = "is_default")]
    pub y: AxisSpec,
    #[serde(skip_serializing_if = "is_default")]
    pub roles: RoleSpec,
    /// The first that applies takes the place of the view's own sentence.
    #[serde(skip_serializing_if = "is_default")]
    pub says: Vec<Saying>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<Arc<DataSpec>>,
    #[serde(skip_serializing_if = "is_default")]
    pub chance: ChanceSpec,
}

/// What a view of noise needs to know. What is left empty goes by its usual name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ChanceSpec {
    /// The level that the stock should not fall below: a number, a parameter or a constant quantity.
    #[serde(skip_serializing_if = "is_default")]
    pub below: String,
    /// Quantities, each a way to set the control.
    #[serde(skip_serializing_if = "is_default")]
    pub rules: Vec<String>,
    /// What a player sees. A rule that is drawn goes by the first.
    #[serde(skip_serializing_if = "is_default")]
    pub sees: Vec<String>,
    /// A quantity to draw over a distribution.
    #[serde(skip_serializing_if = "is_default")]
    pub density: String,
}

/// A table, and what its columns are to a model. What is left out goes by the names.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DataSpec {
    /// As it was given, so that a message can name a row of the reader's own file.
    pub table: Arc<str>,
    #[serde(skip_serializing_if = "is_default")]
    pub time: String,
    /// Each is a name in the model, and a column.
    #[serde(skip_serializing_if = "is_default")]
    pub inputs: Vec<(String, String)>,
    #[serde(skip_serializing_if = "is_default")]
    pub observe: Option<Vec<(String, String)>>,
    /// Without it, every parameter that bears on what is observed.
    #[serde(skip_serializing_if = "is_default")]
    pub estimate: Option<Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub errors: Errors,
    /// Without it, the model's constants and what is estimated.
    #[serde(skip_serializing_if = "is_default")]
    pub intervals: Option<Vec<String>>,
}

/// Which of a model's names play which part in its economics. What is left empty goes by its usual name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RoleSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub control: String,
    #[serde(skip_serializing_if = "is_default")]
    pub catch: String,
    #[serde(skip_serializing_if = "is_default")]
    pub rent: String,
    /// A parameter. Without one, the figure has a slider of its own.
    #[serde(skip_serializing_if = "is_default")]
    pub discount: String,
    /// The control's bounds.
    #[serde(skip_serializing_if = "is_default")]
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub max: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Saying {
    /// Markup, with `{{formula}}` or `{{formula | digits}}` for a number.
    pub words: String,
    /// A formula. Without one, it always applies.
    #[serde(skip_serializing_if = "is_default")]
    pub when: String,
}

/// An end that is not given follows the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AxisSpec {
    pub log: bool,
    pub min: Option<f64>,
    pub max: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub enum Preset {
    /// The defaults, with these changes.
    Case { label: String, changes: Vec<(String, f64)> },
    /// Moves one control to a quantity of the present scene, and leaves the others.
    Jump { label: String, control: String, quantity: String },
    /// Moves these controls to the best fit. A view adds it for itself.
    Fit { label: String, controls: Vec<String> },
}

impl Preset {
    pub fn label(&self) -> &str {
        let (Self::Case { label, .. } | Self::Jump { label, .. } | Self::Fit { label, .. }) = self;
        label
    }
}

/// One slider, carried slowly from one value to another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    pub control: String,
    pub from: f64,
    pub to: f64,
}
