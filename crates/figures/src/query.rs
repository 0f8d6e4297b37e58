//! Formulas over quantities, and cases such as `a=2, E=E_MSY`.

use std::cell::Cell;

use bionomic_core::{InputError, ModelError, canonical, evaluate};

use crate::{Figure, Quantities, Settings};

/// The `name=value` pairs of a case. A comma inside brackets belongs to its value.
pub fn assignments(case: &str) -> Result<Vec<(&str, &str)>, InputError> {
    let mut depth = 0;
    let parts = case.split(|sign| {
        depth += i32::from(sign == '(') - i32::from(sign == ')');
        depth <= 0 && (sign == ',' || sign == '&')
    });
    let mut pairs = Vec::new();
    for pair in parts.map(str::trim).filter(|pair| !pair.is_empty()) {
        let (name, value) = pair.split_once('=').ok_or_else(|| {
            InputError(format!("“{pair}” should be name=value. Write a number with no comma."))
        })?;
        pairs.push((name.trim(), value.trim()));
    }
    Ok(pairs)
}

impl Figure {
    /// The defaults, changed in turn by `name=value` pairs. A value may be a formula over the figure's
    /// quantities at the settings so far, as in `a=2, E=E_MSY`. That may run its job.
    pub fn settings_for(&self, case: &str) -> Result<Settings, InputError> {
        let mut settings = self.defaults();
        for (name, text) in assignments(case)? {
            let control = self.control(name)?;
            let values = control.read_all(text).or_else(|fault| {
                let scene = self.compute(&settings)?;
                scene.quantities.list(text).map_or_else(
                    || control.read_all(&format!("{:.13e}", scene.quantities.evaluate(text)?.ok_or(fault)?)),
                    Ok,
                )
            })?;
            settings.set_list(name, values);
        }
        Ok(settings)
    }
}

impl Quantities {
    /// `None` if the formula needs a quantity that does not exist here, or has no finite value.
    pub fn evaluate(&self, formula: &str) -> Result<Option<f64>, InputError> {
        self.work_out(formula).map_err(|fault| InputError(format!("{formula}: {}", fault.message)))
    }

    /// The same, with the fault in full.
    pub fn work_out(&self, formula: &str) -> Result<Option<f64>, ModelError> {
        if self.has(formula) {
            return Ok(self.get(formula));
        }
        let missing = Cell::new(false);
        let lookup = |key: &str| {
            let (_, value) =
                self.iter().find(|(name, _)| *name == key || !name.is_ascii() && canonical(name) == key)?;
            missing.set(missing.get() || value.is_none());
            Some(value.unwrap_or(1.0))
        };
        Ok(Some(evaluate(formula, &lookup)?).filter(|value| value.is_finite() && !missing.get()))
    }
}
