//! A figure: controls, and a function from their settings to a scene.

use bionomic_core::Arrange;
use bionomic_core::{InputError, System};

use crate::analysis::Heavy;
use crate::{Control, Controls, Inks, Scene, Settings, Wording, control, unknown};

pub type Modelled = fn(&Settings) -> System<'static>;
type Quick = fn(&Settings) -> Result<Scene, InputError>;

#[derive(Debug)]
pub(crate) enum Compute {
    Quick(Quick),
    Heavy(Heavy),
}

#[derive(Clone, Copy, Debug)]
pub enum Preset {
    /// The defaults, with these changes.
    Case { label: &'static str, changes: &'static [(&'static str, f64)] },
    /// Moves one control to a quantity of the present scene, and leaves the others.
    Jump { label: &'static str, control: &'static str, quantity: &'static str },
}

impl Preset {
    pub fn label(self) -> &'static str {
        let (Self::Case { label, .. } | Self::Jump { label, .. }) = self;
        label
    }
}

/// One slider, carried slowly from one value to another.
#[derive(Clone, Copy, Debug)]
pub struct Sweep {
    pub control: &'static str,
    pub from: f64,
    pub to: f64,
}

/// A setting that could not be used as it was given.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// The control it was meant for, if the figure has it.
    pub control: Option<String>,
    pub message: String,
}

#[derive(Debug)]
pub struct Figure {
    pub id: String,
    pub chapter: &'static str,
    pub title: &'static str,
    /// The ones that matter come first.
    pub controls: Vec<Control>,
    /// How many stay in view. The rest go in a drawer.
    pub shown: usize,
    pub presets: Vec<Preset>,
    /// What the play button does, if there is one.
    pub sweep: Option<Sweep>,
    /// Its model at given settings, if that is a model file.
    pub model: Option<Modelled>,
    pub inks: Inks,
    pub(crate) compute: Compute,
}

impl Figure {
    /// [`Chapter::new`](crate::Chapter) puts the chapter's name before `name` to make the id.
    pub fn new(name: &str, title: &'static str, controls: Controls, compute: Quick) -> Self {
        Self::computed_by(name, title, controls, Compute::Quick(compute))
    }

    pub(crate) fn computed_by(name: &str, title: &'static str, controls: Controls, compute: Compute) -> Self {
        let (id, controls) = (name.into(), controls.0);
        Self {
            id,
            chapter: "",
            title,
            controls,
            shown: 0,
            presets: Vec::new(),
            sweep: None,
            model: None,
            inks: &[],
            compute,
        }
    }

    pub fn showing(mut self, names: &[&str]) -> Self {
        let rank = |control: &Control| names.iter().position(|name| *name == control.name);
        self.controls.arrange_by(|control| rank(control).unwrap_or(names.len()) as f64);
        assert!(rank(&self.controls[names.len() - 1]).is_some(), "{} shows a control it lacks", self.id);
        Self { shown: names.len(), ..self }
    }

    pub fn case(mut self, label: &'static str, changes: &'static [(&'static str, f64)]) -> Self {
        self.presets.push(Preset::Case { label, changes });
        self
    }

    pub fn jump(mut self, label: &'static str, control: &'static str, quantity: &'static str) -> Self {
        self.presets.push(Preset::Jump { label, control, quantity });
        self
    }

    /// For a figure whose model is not its chapter's usual one.
    pub fn of(self, model: Modelled) -> Self {
        Self { model: Some(model), ..self }
    }

    pub fn playing(self, control: &'static str, from: f64, to: f64) -> Self {
        Self { sweep: Some(Sweep { control, from, to }), ..self }
    }

    pub fn defaults(&self) -> Settings {
        control::defaults(&self.controls)
    }

    pub fn control(&self, name: &str) -> Result<&Control, InputError> {
        let names = self.controls.iter().map(|control| control.name.as_str());
        let found = self.controls.iter().find(|control| control.name == name);
        found.ok_or_else(|| unknown(&format!("parameter of {}", self.id), name, names))
    }

    pub fn wording<'a>(&self, scene: &'a Scene) -> Wording<'a> {
        Wording::new(self.inks, &scene.quantities)
    }

    pub fn labels(&self) -> Wording<'static> {
        Wording::labels(self.inks)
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
    pub fn after(&self, preset: Preset, settings: &Settings, scene: &Scene) -> Option<Settings> {
        match preset {
            Preset::Case { changes, .. } => Some(self.defaults().with(changes)),
            Preset::Jump { control, quantity, .. } => {
                let Some(scale) = self.control(control).ok()?.scale() else {
                    let mut settings = settings.clone();
                    settings.set_list(control, scene.quantities.list(quantity)?);
                    return Some(settings);
                };
                // Fourteen digits drop the noise of rounding, and still land on a threshold.
                let value: f64 = format!("{:.13e}", scene.quantities.get(quantity)?).parse().ok()?;
                (scale.min..=scale.max).contains(&value).then(|| settings.with(&[(control, value)]))
            }
        }
    }

    /// The defaults, changed by every pair that can be read. This is how an address is opened.
    pub fn read<'a>(&self, pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> (Settings, Vec<Problem>) {
        let (mut settings, mut problems) = (self.defaults(), Vec::new());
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
