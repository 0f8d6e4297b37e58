//! `model.feedbackPolicy`.

use bionomic_core::InputError;
use bionomic_core::feedback::{self, Problem};
use bionomic_wire::{Named, Thrown, Typed, plain};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input::{self, Options};
use crate::model::{Model, boxed};

#[derive(Serialize)]
struct Rule<'a> {
    states: Named<&'a str, Typed>,
    control: Typed,
    value: Typed,
    converged: bool,
    warnings: Vec<String>,
}

#[wasm_bindgen]
impl Model {
    #[wasm_bindgen(js_name = feedbackPolicy)]
    pub fn feedback_policy(&self, options: &JsValue) -> Result<JsValue, Thrown> {
        let known = ["control", "bounds", "rent", "discount", "box", "grid", "params"];
        let options = Options::of("feedbackPolicy", options, &known)?;
        let control = &input::text("control", &options.get("control"))?;
        let system = self.system_bar(&[control], &options)?;
        let declared = self.0.parameters()[system.parameter_index(control)?].range;
        let bounds = match declared.filter(|_| options.given("bounds").is_none()) {
            Some(range) => (range.min, range.max),
            None => input::range("bounds", &options.get("bounds"))?,
        };
        let states = self.0.states();
        let ranges = states
            .iter()
            .map(|state| state.range.map_or((f64::NAN, f64::NAN), |range| (range.min, range.max)));
        let region = &boxed(&system, ranges.collect(), &options)?;
        let is_of_a_kind = self.discrete() && states.len() <= 2;
        if let Some((state, _)) =
            states.iter().zip(region).find(|(_, range)| is_of_a_kind && range.0.is_nan())
        {
            let name = &state.name;
            return Err(
                InputError(format!("box needs a range for {name}, such as {{ {name}: [0, 2] }}.")).into()
            );
        }
        let problem = Problem {
            control,
            bounds,
            rent: &options.text_or("rent", "rent")?,
            discount: input::number("discount", &options.get("discount"))?,
            region,
            points: options.count_or("grid", if states.len() == 1 { 201 } else { 41 })?,
        };
        let policy = feedback::solve(&system, problem)?;
        Ok(plain(&Rule {
            states: self.by_state(policy.states.iter().map(|values| Typed::of(values))),
            control: Typed::of(&policy.control),
            value: Typed::of(&policy.value),
            converged: policy.converged,
            warnings: policy.warnings,
        }))
    }
}
