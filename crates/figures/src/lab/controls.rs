//! The sliders and choices of a typed model's figures.

use bionomic_core::{Clock, Variable, array_and_index, canonical};
use bionomic_plot::Scale;

use super::model::{Entry, Lab, Lever};
use crate::{Control, Controls, Input};

pub const DISCOUNT: &str = "discount";
/// With the keys of an embed's address.
pub const OWN_SETTINGS: [&str; 14] = [
    "span", "yaw", "pitch", "across", "up", "deep", "vary", "watch", "discount", "figure", "ui", "theme",
    "page", "model",
];

/// An undeclared range reaches a few times the value.
fn slider(variable: &Variable, entry: &Entry, unranged: (f64, f64)) -> Control {
    let scale = variable.range.map_or(
        Scale {
            min: unranged.0.max(-1e300).min(variable.value),
            max: unranged.1.min(1e300).max(variable.value),
            logarithmic: false,
        },
        |range| Scale { min: range.min, max: range.max, logarithmic: range.logarithmic },
    );
    let plain = Control::slider(&entry.control, &entry.title, variable.value, 0.0, 1.0).unit(&entry.unit);
    Control { input: Input::Slider(scale), is_open: true, ..plain }
}

impl Lab {
    /// A slider for each parameter, then one for each start, then one for the time shown.
    pub fn controls(&self) -> Controls {
        let parameters = self.model.parameters().iter().zip(&self.parameters).enumerate();
        let parameters = parameters.map(|(index, (parameter, entry))| {
            let far = Some(3.0 * parameter.value).filter(|far| far.abs() > 1e-200);
            let unranged = far.map_or((-1.0, 1.0), |far| (far.min(0.0), far.max(0.0)));
            Control { is_whole: self.model.counts_steps(index), ..slider(parameter, entry, unranged) }
        });
        let starts =
            self.model.states().iter().zip(&self.states).enumerate().map(|(index, (state, entry))| {
                let reach = 10.0 * state.value.abs().max(1.0);
                let least = if self.model.is_population(index) && state.value >= 0.0 { 0.0 } else { -reach };
                let control = slider(state, entry, (least, reach));
                let follows = self.model.formula_starts().any(|state| state == index);
                let when =
                    if follows { "at the start, by its formula until you move this" } else { "at the start" };
                Control { label: format!("{} {when}", control.label), ..control }
            });
        let length = self.model.span().map_or(50.0, |(from, to)| (to - from).abs().clamp(1e-100, 1e100));
        let span = match self.model.clock() {
            Clock::Flow => Control::slider("span", "time shown", length, length / 100.0, 100.0 * length),
            Clock::Map => {
                Control::slider("span", "steps shown", length.round().clamp(1.0, 10_000.0), 1.0, 10_000.0)
                    .whole()
            }
        };
        Controls(parameters.chain(starts).chain([span.logarithmic()]).collect())
    }

    /// For a view with no run, where a variable's slider is simply its value.
    pub(super) fn timeless_controls(&self, along: Lever) -> Controls {
        let mut controls = self.controls().without(&["span"]);
        let is_used =
            (0..self.model.quantities().count()).any(|index| self.model.quantity_depends_on_state(index));
        if !is_used && matches!(along, Lever::Parameter(_)) {
            controls.0.truncate(self.parameters.len());
        }
        for (control, entry) in controls.0.iter_mut().skip(self.parameters.len()).zip(&self.states) {
            control.label.clone_from(&entry.title);
        }
        controls
    }

    /// The model's, and the discount rate: all that means the same in each of this model's figures.
    pub fn shared_controls(&self) -> Controls {
        self.controls().and(self.discount_slider())
    }

    /// The parameter that seems to be the model's own discount rate.
    pub(super) fn own_rate(&self) -> Option<usize> {
        let parameters = &self.model.parameters()[..self.parameters.len()];
        let is_a_rate = |&index: &usize| {
            let Variable { name, label, .. } = &parameters[index];
            let is_delta =
                label.is_empty() && canonical(name) == "delta" && !self.model.rates_depend_on(index);
            is_delta || label.to_lowercase().contains(DISCOUNT)
        };
        let named = parameters.iter().position(|known| known.name == DISCOUNT);
        let found = named.or_else(|| (0..parameters.len()).find(is_a_rate));
        // A discount factor, or a rate in per cent, is not what the slider takes.
        found
            .filter(|&index| named.is_some() || parameters[index].value <= 0.5)
            .filter(|&index| parameters[index].value >= 0.0)
    }

    pub(super) fn discount_slider(&self) -> Control {
        let rate = self.own_rate().map_or(0.05, |index| self.model.parameters()[index].value);
        Control::slider(DISCOUNT, "discount rate", rate, 0.0, rate.max(1.0))
    }

    pub(super) fn parameter_choice(&self, name: &str, label: &str, default: usize) -> Control {
        choice(name, label, self.parameters.iter().map(|entry| (&*entry.control, &*entry.symbol)), default)
    }

    pub(super) fn variable_choice(&self, name: &str, label: &str, default: usize) -> Control {
        choice(name, label, (0..self.states.len()).map(|series| self.option_for(series)), default)
    }

    fn option_for(&self, series: usize) -> (&str, &str) {
        let Entry { name, control, symbol, .. } = self.series(series);
        (if control.is_empty() { name } else { control.strip_suffix("_0").unwrap_or(control) }, symbol)
    }

    /// The series that a diagram of equilibria offers. Classes come last, since a total says more than any of them.
    pub(super) fn watchable(&self) -> Vec<usize> {
        let count = self.states.len();
        let is_a_class = |series: &usize| array_and_index(&self.series(*series).name).is_some();
        let is_set_by_the_state = |&index: &usize| {
            self.model.quantity_depends_on_state(index) && !self.model.quantity_depends_on_time(index)
        };
        let quantities = (0..self.model.quantities().count()).filter(is_set_by_the_state);
        let wholes = (0..count).chain(quantities.map(|index| count + index)).filter(|own| !is_a_class(own));
        wholes.chain((0..count).filter(is_a_class)).collect()
    }

    /// Among [`watchable`](Self::watchable), starting at the first variable.
    pub(super) fn watch_choice(&self) -> Control {
        let offered = self.watchable();
        let default = offered.iter().position(|&series| series == 0).unwrap_or(0);
        choice("watch", "what to watch", offered.iter().map(|&series| self.option_for(series)), default)
    }
}

fn choice<'a>(
    name: &str,
    label: &str,
    options: impl Iterator<Item = (&'a str, &'a str)>,
    default: usize,
) -> Control {
    let options = Vec::from_iter(options);
    Control { default: default.min(options.len() - 1) as f64, ..Control::choice(name, label, &options) }
}
