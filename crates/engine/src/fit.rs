//! `model.fit`.

use bionomic_core::InputError;
use bionomic_core::data::Column;
use bionomic_core::fitting::{Errors, Fit, Fitter, Question};
use bionomic_wire::{Named, Thrown, Typed, plain};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input::{self, Options};
use crate::model::Model;
use crate::table;

const OPTIONS: [&str; 10] =
    ["table", "time", "inputs", "observe", "estimate", "errors", "intervals", "params", "initial", "starts"];

/// Those that were used, which may have gone by their names.
#[derive(Serialize)]
struct Columns<'a> {
    time: &'a str,
    inputs: Named<&'a str, &'a str>,
    observe: Named<&'a str, &'a str>,
}

fn headings(columns: &[Column]) -> Named<&str, &str> {
    Named(columns.iter().map(|column| (&*column.name, &*column.heading)).collect())
}

#[derive(Serialize)]
struct Fitted<'a> {
    params: Named<&'a str, f64>,
    initial: Named<&'a str, f64>,
    quantities: Named<&'a str, Option<f64>>,
    sigma: f64,
    nll: f64,
    converged: bool,
    warnings: Vec<String>,
    intervals: Named<&'a str, [Option<f64>; 2]>,
    columns: Columns<'a>,
    t: Typed,
    states: Named<&'a str, Typed>,
    fitted: Named<&'a str, Typed>,
    residuals: Named<&'a str, Typed>,
}

#[wasm_bindgen]
impl Model {
    pub fn fit(&self, options: &JsValue) -> Result<JsValue, Thrown> {
        let options = Options::of("fit", options, &OPTIONS)?;
        let record = &table::record(&self.0, &options, true)?;
        let errors = Errors::named(&options.text_or("errors", "lognormal")?)
            .ok_or_else(|| InputError("errors must be \"lognormal\", \"normal\" or \"process\".".into()))?;
        if options.get("estimate").is_null_or_undefined() {
            return Err(InputError(
                "estimate is missing. List the parameters to fit, such as [\"r\", \"K\"].".into(),
            )
            .into());
        }
        let starts = Some(options.get("starts")).filter(|starts| !starts.is_null_or_undefined());
        let starts = starts.map(|starts| input::number("starts", &starts)).transpose()?;
        let question = Question {
            record,
            errors,
            estimate: &input::names("estimate", &options.get("estimate"))?,
            pinned: &self.pinned(&options)?,
            starts: starts.map(|starts| if starts.fract() == 0.0 { starts as usize } else { 0 }),
        };
        let mut fitter = Fitter::new(&self.fed_by(record, &options)?, question)?;
        let wanted = input::names("intervals", &options.get("intervals"))?;
        let profiles = fitter.profiles(&wanted, false)?;
        let Fit { assessment, converged, warnings, .. } = fitter.fit()?;

        // A run may end before the table does, where nothing more is observed.
        let whole = |series: &Vec<f64>| {
            let mut series = series.clone();
            series.resize(record.times.len(), f64::NAN);
            Typed::of(&series)
        };
        let observed = |all: &[Vec<f64>]| {
            Named(record.observed.iter().map(|column| &*column.name).zip(all.iter().map(whole)).collect())
        };
        let quantities = assessment.quantities.iter().map(|&value| value.is_finite().then_some(value));
        Ok(self.calmly(plain(&Fitted {
            params: self.by_parameter(&assessment.parameters),
            initial: self.by_state(assessment.start.iter().copied()),
            quantities: Named(self.0.quantities().map(|known| &*known.name).zip(quantities).collect()),
            sigma: assessment.sigma,
            nll: assessment.nll,
            converged,
            warnings,
            intervals: Named(
                wanted.iter().map(String::as_str).zip(profiles.iter().map(|own| own.interval)).collect(),
            ),
            columns: Columns {
                time: &record.time_heading,
                inputs: headings(&record.inputs),
                observe: headings(&record.observed),
            },
            t: Typed::of(&record.times),
            states: self.by_state(assessment.states.iter().map(whole)),
            fitted: observed(&assessment.fitted),
            residuals: observed(&assessment.residuals),
        })))
    }
}
