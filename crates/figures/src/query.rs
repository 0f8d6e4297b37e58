//! How prose and exercises ask for a number: `figure: formula @ name=value, name=value`.
//!
//! Without a figure, the formula is over the chapter's results. The settings are the defaults, changed
//! by the case after `@`.

use std::cell::Cell;

use bionomic_core::{InputError, evaluate};

use crate::{Chapter, Figure, Quantities, Settings};

#[derive(Clone, Copy, Debug)]
pub struct Query<'a> {
    pub figure: Option<&'a str>,
    pub formula: &'a str,
    pub case: Option<&'a str>,
}

impl<'a> Query<'a> {
    pub fn parse(text: &'a str) -> Self {
        let (figure, rest) =
            text.split_once(':').map_or((None, text), |(name, rest)| (Some(name.trim()), rest));
        let (formula, case) =
            rest.split_once('@').map_or((rest, None), |(formula, case)| (formula, Some(case.trim())));
        Self { figure, formula: formula.trim(), case }
    }

    /// `None` if a quantity that the formula needs does not exist in this case. It may run a job, so it is for
    /// the book's build, and not for a page.
    pub fn answer(&self, chapter: &Chapter) -> Result<Option<f64>, InputError> {
        let case = self.case.unwrap_or("");
        let quantities = match self.figure {
            Some(name) => {
                let figure = chapter.figure(name)?;
                figure.compute(&figure.settings_for(case)?)?.quantities
            }
            None => {
                let constant =
                    |(name, text)| Ok((name, Quantities::default().evaluate(text)?.unwrap_or(f64::NAN)));
                let changes = assignments(case)?.into_iter().map(constant).collect::<Result<Vec<_>, _>>()?;
                let settings = chapter.settings(&changes)?;
                let mut results = chapter.results(&settings)?;
                results.include(&settings);
                results
            }
        };
        quantities.evaluate(self.formula)
    }
}

pub(crate) fn assignments(case: &str) -> Result<Vec<(&str, &str)>, InputError> {
    let pairs = case.split([',', '&']).map(str::trim).filter(|pair| !pair.is_empty());
    pairs
        .map(|pair| pair.split_once('=').ok_or_else(|| InputError(format!("“{pair}” should be name=value."))))
        .collect()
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
        if self.has(formula) {
            return Ok(self.get(formula));
        }
        let missing = Cell::new(false);
        let lookup = |name: &str| {
            missing.set(missing.get() || self.has(name) && self.get(name).is_none());
            self.has(name).then(|| self.get(name).unwrap_or(1.0))
        };
        let value = evaluate(formula, &lookup)
            .map_err(|fault| InputError(format!("{formula}: {}", fault.message)))?;
        Ok(Some(value).filter(|value| value.is_finite() && !missing.get()))
    }
}
