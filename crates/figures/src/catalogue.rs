//! Makes a figure from its spec, by the view that it names.

use bionomic_core::InputError;
use bionomic_plot::markup::literal;

use crate::{Figure, FigureSpec, Preset, figure_among, lab};

const LONGEST_TITLE: usize = 200;

/// `bespoke` are the papers' figures, each of which is also a view. A spec with a model takes a general view.
pub fn open<'a>(
    spec: &FigureSpec,
    bespoke: impl Iterator<Item = &'a Figure> + Clone,
) -> Result<Figure, InputError> {
    if !spec.model.is_empty() {
        return lab::open(spec);
    }
    let view = figure_among(bespoke, if spec.view.is_empty() { &spec.id } else { &spec.view })?;
    if !spec.plot.is_empty() || !spec.against.is_empty() || [spec.x, spec.y] != [view.x, view.y] {
        return Err(InputError(format!("{} chooses its own curves and axes.", view.id)));
    }
    if spec.roles != view.roles || !spec.says.is_empty() || spec.data.is_some() || spec.chance != view.chance
    {
        return Err(InputError(format!("{} chooses its own control, words and data.", view.id)));
    }
    let mut figure = view.clone();
    if !spec.view.is_empty() && !spec.id.is_empty() {
        figure.spec.id = spec.id.clone();
        figure.spec.view = spec.view.clone();
    }
    figure.dressed(spec)
}

impl Figure {
    /// With the title, defaults, sliders, presets and sweep that `spec` gives. Every name in them must be a control's.
    pub(crate) fn dressed(mut self, spec: &FigureSpec) -> Result<Self, InputError> {
        if spec.title.chars().count() > LONGEST_TITLE {
            return Err(InputError(format!("A title may have {LONGEST_TITLE} characters.")));
        }
        if !spec.title.trim().is_empty() {
            self.spec.title = spec.title.clone();
        }
        for (name, text) in &spec.values {
            self.set_default(name, text)?;
        }
        self.spec.values = spec.values.clone();
        if let Some(names) = &spec.sliders {
            names.iter().try_for_each(|name| self.control(name).map(drop))?;
            self = self.showing(&Vec::from_iter(names.iter().map(String::as_str)));
        }
        if !spec.presets.is_empty() && spec.presets != self.presets {
            let is_the_views = |preset: &Preset| matches!(preset, Preset::Fit { .. });
            let given = spec.presets.iter().filter(|preset| !is_the_views(preset));
            let given: Vec<Preset> = given.map(|preset| self.checked(preset)).collect::<Result<_, _>>()?;
            self.spec.presets.retain(is_the_views);
            self.spec.presets.extend(given);
        }
        if let Some(sweep) = &spec.sweep {
            self.check(&sweep.control, sweep.from)?;
            self.check(&sweep.control, sweep.to)?;
            self.spec.sweep = Some(sweep.clone());
        }
        Ok(self)
    }

    /// The view's own presets go on meaning what their labels say.
    fn set_default(&mut self, name: &str, text: &str) -> Result<(), InputError> {
        let control = self.control(name)?;
        let before = control.default;
        let values = control.read_all(text)?;
        for control in self.controls.iter_mut().filter(|control| control.name == name) {
            match values[..] {
                [only] => control.default = only,
                _ => control.listed = values.clone(),
            }
        }
        for preset in self.spec.presets.iter_mut().filter(|_| values.len() == 1) {
            if let Preset::Case { changes, .. } = preset {
                changes.insert(0, (name.into(), before));
            }
        }
        Ok(())
    }

    fn check(&self, name: &str, value: f64) -> Result<(), InputError> {
        let control = self.control(name)?;
        match control.scale() {
            Some(_) => control.read(&control.write(value)).map(drop),
            None => Err(InputError(format!("{name} is not a slider, so a preset or a sweep cannot set it."))),
        }
    }

    /// Its label is a stranger's text, and no template.
    fn checked(&self, preset: &Preset) -> Result<Preset, InputError> {
        match preset {
            Preset::Case { changes, .. } => {
                changes.iter().try_for_each(|(name, value)| self.check(name, *value))?
            }
            Preset::Jump { control, .. } => self.control(control).map(drop)?,
            Preset::Fit { .. } => {}
        }
        let mut preset = preset.clone();
        let (Preset::Case { label, .. } | Preset::Jump { label, .. } | Preset::Fit { label, .. }) =
            &mut preset;
        *label = literal(label);
        Ok(preset)
    }
}
