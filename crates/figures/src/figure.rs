//! A figure: its spec, its controls, and a function from their settings to a scene.

use std::ops::Deref;
use std::sync::Arc;

use bionomic_core::{Arrange, InputError, System};
use bionomic_decimal::read_decimal;
use bionomic_plot::Ink;

use crate::analysis::Heavy;
use crate::{Control, Controls, FigureSpec, Preset, Scene, Settings, Sweep, Wording, control, unknown};

pub type Modelled = fn(&Settings) -> System<'static>;
type WithModel = fn(&FigureSpec, &str) -> Result<Figure, InputError>;
type Quick = fn(&Settings) -> Result<Scene, InputError>;

#[derive(Clone, Debug)]
pub(crate) enum Compute {
    Quick(Quick),
    Heavy(Arc<Heavy>),
}

/// A setting that could not be used as it was given.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// The control it was meant for, if the figure has it.
    pub control: Option<String>,
    pub message: String,
}

/// A [`FigureSpec`] that its view has made ready. The spec's fields read as its own.
#[derive(Clone, Debug)]
pub struct Figure {
    pub spec: FigureSpec,
    pub chapter: String,
    /// Those in view come first.
    pub controls: Vec<Control>,
    /// How many are in view.
    pub shown: usize,
    /// A paper's model at given settings, if that is a model file.
    pub system: Option<Modelled>,
    /// The text of one whose arrays take their size from the settings.
    pub written: Option<fn(&Settings) -> String>,
    /// The colour of each variable, by its symbol in markup.
    pub inks: Vec<(String, Ink)>,
    pub(crate) compute: Compute,
    /// For a general view. As a pointer, it stays out of a chapter's wasm.
    pub(crate) with_model: Option<WithModel>,
}

impl Deref for Figure {
    type Target = FigureSpec;

    fn deref(&self) -> &FigureSpec {
        &self.spec
    }
}

impl Figure {
    /// [`Chapter::with`](crate::Chapter) puts the chapter's name before `name` to make the id.
    pub fn new(name: &str, title: &str, controls: Controls, compute: Quick) -> Self {
        Self::computed_by(name, title, controls, Compute::Quick(compute))
    }

    pub(crate) fn computed_by(name: &str, title: &str, controls: Controls, compute: Compute) -> Self {
        Self {
            spec: FigureSpec { id: name.into(), title: title.into(), ..FigureSpec::default() },
            chapter: String::new(),
            controls: controls.0,
            shown: 0,
            system: None,
            written: None,
            inks: Vec::new(),
            with_model: None,
            compute,
        }
    }

    pub fn showing(mut self, names: &[&str]) -> Self {
        let rank = |control: &Control| names.iter().position(|name| *name == control.name);
        self.controls.arrange_by(|control| rank(control).unwrap_or(names.len()) as f64);
        self.shown = self.controls.iter().filter_map(rank).count();
        self.spec.sliders = Some(names.iter().map(|&name| name.into()).collect());
        self
    }

    pub fn case(mut self, label: &str, changes: &[(&str, f64)]) -> Self {
        let changes = changes.iter().map(|&(name, value)| (name.into(), value)).collect();
        self.spec.presets.push(Preset::Case { label: label.into(), changes });
        self
    }

    pub fn jump(mut self, label: &str, control: &str, quantity: &str) -> Self {
        self.spec.presets.push(Preset::Jump {
            label: label.into(),
            control: control.into(),
            quantity: quantity.into(),
        });
        self
    }

    /// For a figure whose model is not its chapter's usual one.
    pub fn of(mut self, system: Modelled) -> Self {
        self.system = Some(system);
        self
    }

    /// For the Lab, if it is of a paper's model.
    pub fn model_text(&self, settings: &Settings) -> Option<String> {
        let of_a_system = || Some(settings.model_text(&self.system?(settings)));
        self.written.map(|written| written(settings)).or_else(of_a_system)
    }

    pub fn playing(mut self, control: &str, from: f64, to: f64) -> Self {
        self.spec.sweep = Some(Sweep { control: control.into(), from, to });
        self
    }

    pub fn defaults(&self) -> Settings {
        control::defaults(&self.controls)
    }

    pub fn control(&self, name: &str) -> Result<&Control, InputError> {
        let names = self.controls.iter().map(|control| control.name.as_str());
        let found = self.controls.iter().find(|control| control.name == name);
        found.ok_or_else(|| unknown(&format!("parameter of {}", self.id), name, names))
    }

    pub fn wording<'a>(&'a self, scene: &'a Scene) -> Wording<'a> {
        Wording::new(&self.inks, &scene.quantities)
    }

    pub fn labels(&self) -> Wording<'_> {
        Wording::labels(&self.inks)
    }

    /// The settings a `share` of the way along each slider. Choices switch at once.
    pub fn between(&self, from: &Settings, to: &Settings, share: f64) -> Settings {
        let mut settings = to.clone();
        for control in self.controls.iter().filter(|control| from[&control.name] != to[&control.name]) {
            if let Some(scale) = control.scale() {
                let [a, b] = [from, to].map(|end| scale.share(end[&control.name]));
                let value = scale.value(a + share * (b - a));
                settings.set(&control.name, control.snap(value, 1000.0));
            }
        }
        settings
    }

    /// Where a preset leads from the present settings and scene. `None` if its target is out of reach.
    pub fn after(&self, preset: &Preset, settings: &Settings, scene: &Scene) -> Option<Settings> {
        match preset {
            Preset::Case { changes, .. } => {
                let mut settings = self.defaults();
                changes.iter().for_each(|(name, value)| settings.set(name, *value));
                Some(settings)
            }
            Preset::Jump { control, quantity, .. } => {
                let Some(scale) = self.control(control).ok()?.scale() else {
                    let mut settings = settings.clone();
                    settings.set_list(control, scene.quantities.list(quantity)?);
                    return Some(settings);
                };
                // Fourteen digits drop the noise of rounding, and still land on a threshold.
                let value = read_decimal(&format!("{:.13e}", scene.quantities.get(quantity)?))?;
                (scale.min..=scale.max).contains(&value).then(|| settings.with(&[(control, value)]))
            }
            Preset::Fit { controls, .. } => {
                let mut settings = settings.clone();
                controls
                    .iter()
                    .zip(scene.quantities.list("fit")?)
                    .for_each(|(name, value)| settings.set(name, value));
                Some(settings)
            }
        }
    }

    /// The defaults, changed by every pair that can be read. This is how an address is opened.
    pub fn read<'a>(&self, pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> (Settings, Vec<Problem>) {
        let mut settings = self.defaults();
        let mut problems = Vec::new();
        for (name, text) in pairs {
            let control = self.control(name);
            let known = control.is_ok().then(|| name.to_string());
            let message = match control
                .and_then(|control| Ok((control.read_all(text)?, control.read_given(text)?.len())))
            {
                Ok((values, given)) => {
                    let wanted = values.len();
                    settings.set_list(name, values);
                    // A link that was cut short looks just like this.
                    (given < wanted).then(|| {
                        format!("The link gives only {given} of the {wanted} values of {name}, so they are repeated to fill it.")
                    })
                }
                Err(InputError(message)) => Some(message),
            };
            problems.extend(message.map(|message| Problem { control: known, message }));
        }
        (settings, problems)
    }

    /// The pairs that [`read`](Self::read) needs to restore `settings`: those that are not the default.
    pub fn write(&self, settings: &Settings) -> Vec<(&str, String)> {
        let changed =
            self.controls.iter().filter(|control| settings.list(&control.name) != control.defaults());
        changed
            .map(|control| (control.name.as_str(), control.write_all(settings.list(&control.name))))
            .collect()
    }

    /// The query and fragment that open this figure, so set, in its chapter.
    pub fn link(&self, settings: &Settings) -> String {
        let pairs = self.write(settings).into_iter().map(|(name, text)| format!("{}.{name}={text}", self.id));
        format!("?{}#{}", pairs.collect::<Vec<_>>().join("&"), self.id)
    }
}
