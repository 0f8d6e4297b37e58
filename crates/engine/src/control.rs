//! `model.optimalControl`.

use bionomic_core::control::{ControlProblem, FinalValue, Terms};
use bionomic_core::{Clock, InputError, System};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input::{self, Options, Read};
use crate::model::Model;
use bionomic_wire::{Named, Thrown, Typed, plain};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Schedule<'a> {
    present_value: f64,
    final_value: f64,
    converged: bool,
    stocks: Vec<&'a str>,
    t: Typed,
    states: Named<&'a str, Typed>,
    shadow_prices: Named<&'a str, Typed>,
    effort: Typed,
    switching: Typed,
}

#[wasm_bindgen]
impl Model {
    #[wasm_bindgen(js_name = optimalControl)]
    pub fn optimal_control(&self, options: &JsValue) -> Result<JsValue, Thrown> {
        let known = [
            "effort",
            "control",
            "rent",
            "bounds",
            "horizon",
            "discount",
            "finalValue",
            "steps",
            "params",
            "initial",
        ];
        let options = Options::of("optimalControl", options, &known)?;
        let name = |option: &str, default: &str| {
            if options.get(option).is_undefined() {
                Ok(default.into())
            } else {
                input::text(option, &options.get(option))
            }
        };
        let terms = Terms {
            effort: &name(effort_option(&options)?, "E")?,
            rent: &name("rent", "rent")?,
            bounds: input::range("bounds", &options.get("bounds"))?,
            discount: options.number_or("discount", 0.0)?,
            horizon: input::number("horizon", &options.get("horizon"))?,
        };
        let system = self.system_bar(&[terms.effort], &options)?;
        let problem = valued(ControlProblem::new(&system, terms)?, &system, &options.get("finalValue"))?;
        let (usual_steps, failure) = match self.0.clock() {
            Clock::Flow => (240.0, "The model is too stiff to follow over this horizon."),
            Clock::Map => (
                terms.horizon,
                "The shadow prices are undefined, or overflow over this horizon, as they can in chaos.",
            ),
        };
        let steps = Some(options.number_or("steps", usual_steps)?).filter(|steps| steps.fract() == 0.0);
        let steps = steps.ok_or_else(|| InputError("steps must be a whole number.".into()))?;
        let mut search = problem.search(steps as usize)?;
        while search.advance() < 1.0 {}
        let best = search.outcome().ok_or_else(|| InputError(failure.into()))?;
        Ok(self.calmly(plain(&Schedule {
            present_value: best.present_value(),
            final_value: best.final_value,
            converged: search.has_converged(),
            stocks: search.problem().stocks().map(|state| self.0.states()[state].name.as_str()).collect(),
            t: Typed::of(&best.times),
            states: self.by_state(best.states.iter().map(|series| Typed::of(series))),
            shadow_prices: self.by_state(best.shadow_prices.iter().map(|series| Typed::of(series))),
            effort: Typed::of(&best.efforts),
            switching: Typed::of(&best.switching),
        })))
    }
}

/// Which of its two names the option goes by.
fn effort_option(options: &Options) -> Read<&'static str> {
    match ["effort", "control"].map(|option| options.get(option).is_undefined()) {
        [false, false] => {
            Err(InputError("effort and control are two names for one option. Give only one.".into()))
        }
        [true, false] => Ok("control"),
        _ => Ok("effort"),
    }
}

/// A variable that is given no price is worth nothing.
fn valued<'a>(problem: ControlProblem<'a>, system: &System, given: &JsValue) -> Read<ControlProblem<'a>> {
    if given.is_null_or_undefined() {
        return Ok(problem);
    }
    if let Some(name) = given.as_string() {
        return problem.valuing(FinalValue::Quantity(&name));
    }
    let entries = input::entries("finalValue", given).map_err(|_| {
        InputError(
            "finalValue must be the name of a quantity, or prices by variable, such as { x: 1.5 }.".into(),
        )
    })?;
    let mut prices = vec![0.0; system.initial().len()];
    for (name, price) in entries {
        prices[system.state_index(&name)?] = input::number(&format!("The final price of {name}"), &price)?;
    }
    problem.valuing(FinalValue::Prices(&prices))
}
