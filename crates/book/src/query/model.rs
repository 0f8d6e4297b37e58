//! A formula over one of the text's models.

use bionomic_figures::lab::{self, DISCOUNT, Lab};
use bionomic_figures::{FigureSpec, Quantities, Settings, assignments};

use super::{Scope, Value, is_numbered, names_in};
use crate::Study;
use crate::faults::{Outcome, Stuck, quoted, refuse};
use crate::figure::Shown;
use crate::options::unknown;

impl Study<'_> {
    /// Its parameters, starts and named quantities; and whatever a figure of its paths would give.
    pub(super) fn of_a_model(
        &self,
        model: usize,
        formula: &str,
        case: &str,
        scope: &Scope,
        place: &str,
    ) -> Outcome<Value> {
        let lab = self.models[model].lab.clone()?;
        let mut settings = Settings::default();
        let answering =
            scope.figure.map(|index| &self.figures[index]).filter(|shown| shown.model() == Some(model));
        let answering = answering.map(Shown::figure).transpose()?;
        for control in lab.controls().0.iter().filter(|control| control.is_open) {
            let name =
                if lab.control_for(DISCOUNT) == Some(&control.name) { DISCOUNT } else { &control.name };
            let own = answering.and_then(|figure| figure.control(name).ok());
            settings.insert(&control.name, own.unwrap_or(control).defaults());
        }
        let is_own =
            |name: &str| lab.control_for(name).is_some() || lab.series_names().any(|own| own == name);
        let needs_a_run = |name: &str| {
            let is_an_end = name.strip_suffix("_end").is_some_and(is_own);
            !is_own(name)
                && (is_an_end
                    || is_numbered(name)
                    || ["verdict", "kind", "leading_real_part"].contains(&name))
        };
        if names_in(formula).chain(names_in(case)).any(needs_a_run) {
            if let Some(name) = lab.data_names().next() {
                return refuse(format!(
                    "{name} is data, so a run needs a table. Ask a figure that has one, as in “run: {formula}”."
                ));
            }
            let plot =
                lab.series_names().filter(|name| names_in(formula).any(|own| own == format!("{name}_end")));
            let plot = plot.map(String::from).collect();
            let values = answering.iter().flat_map(|figure| &figure.values);
            let values =
                values.filter(|(name, _)| settings.get(name).is_some() || name == "span").cloned().collect();
            let spec = FigureSpec {
                id: self.models[model].name.into(),
                view: "paths".into(),
                values,
                model: lab.text.clone(),
                plot,
                ..FigureSpec::default()
            };
            return self.of_a_figure(&lab::open(&spec)?, formula, case, scope);
        }
        let mut placed = Vec::new();
        for (name, value) in &scope.given {
            lab.control_for(name).inspect(|control| settings.set(control, *value));
            placed.extend(lab.control_for(name));
        }
        for (name, text) in assignments(case)? {
            let Some(control) = lab.control_for(name) else {
                return refuse(unknown("parameter", name, settings.iter().map(|setting| setting.0)));
            };
            let value = scope.evaluate(text, &quantities_of(&lab, &settings))?;
            settings.set(control, value);
            placed.push(control);
        }
        let known = quantities_of(&lab, &settings);
        let value = scope.evaluate(formula, &known).or_else(|stuck| match stuck {
            Stuck::Fault(_) if formula.contains('(') => {
                within_the_model(&lab, &settings, formula, scope).unwrap_or(Err(stuck))
            }
            other => Err(other),
        });
        let constants = lab.constants(&settings);
        let is_moving = |name: &&str| {
            lab.series_names().any(|own| own == *name) && constants.iter().all(|own| own.0 != *name)
        };
        let is_placed = lab
            .model
            .states()
            .iter()
            .filter_map(|state| lab.control_for(&state.name))
            .any(|start| placed.contains(&start));
        if let Some(name) = names_in(formula).find(is_moving).filter(|_| value.is_ok() && !is_placed) {
            let advice = format!("Write {name}_0 to say so, or {name}_end for its last value.");
            self.notes.warn(
                place,
                format!("{name} changes along a run, and this is its value at the start. {advice}"),
            );
        }
        value.map(Value::Number)
    }
}

/// What moves is taken at the start, as `x` or `x_0`.
fn quantities_of(lab: &Lab, settings: &Settings) -> Quantities {
    let system = lab.system(settings);
    let mut known = Quantities::default();
    for (parameter, &value) in lab.model.parameters().iter().zip(system.parameters()) {
        known.set(&parameter.name, value);
    }
    let values = system.initial().iter().copied().chain(system.quantities(system.initial()));
    let series = Vec::from_iter(lab.series_names().zip(values));
    series.iter().for_each(|&(name, value)| known.set(name, value));
    let constants = lab.constants(settings);
    for (name, value) in series.into_iter().filter(|(name, _)| constants.iter().all(|own| own.0 != *name)) {
        let start = format!("{name}_0");
        if !known.has(&start) {
            known.set(&start, value);
        }
    }
    known
}

/// For a formula that calls one of the model's functions, or a special one. `None` if the model cannot read it either.
fn within_the_model(lab: &Lab, settings: &Settings, formula: &str, scope: &Scope) -> Option<Outcome<f64>> {
    const NAME: &str = "asked_for_here";
    let mut text = format!("{}\n{NAME} = {formula}\n", lab.plain_text());
    for (name, value) in scope.given.iter().filter(|given| lab.control_for(&given.0).is_none()) {
        text += &format!("{name} = {value:e}\n");
    }
    let model = bionomic_core::Model::parse_as_written(&text).filter(|_| !formula.contains([';', '\n']))?;
    let own = lab.system(settings);
    let index = model.quantities().position(|quantity| quantity.name == NAME)?;
    let system = settings.system(&model).starting_at(own.initial());
    Some(
        scope
            .evaluate(NAME, &Quantities::default().with(NAME, system.quantities(own.initial())[index]))
            .map_err(|_| Stuck::Absent(format!("{} does not exist at these settings.", quoted(formula)))),
    )
}
