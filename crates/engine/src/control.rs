//! `model.optimalControl`.

use bionomic_core::InputError;
use bionomic_core::control::{ControlProblem, Terms};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input::{self, Options};
use crate::model::Model;
use bionomic_wire::{Named, Thrown, Typed, plain};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Schedule<'a> {
    present_value: f64,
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
        let known = ["effort", "rent", "bounds", "horizon", "discount", "steps", "params", "initial"];
        let options = Options::of("optimalControl", options, &known)?;
        let name = |option: &str, default: &str| {
            if options.get(option).is_undefined() {
                Ok(default.into())
            } else {
                input::text(option, &options.get(option))
            }
        };
        let terms = Terms {
            effort: &name("effort", "E")?,
            rent: &name("rent", "rent")?,
            bounds: input::range("bounds", &options.get("bounds"))?,
            discount: options.number_or("discount", 0.0)?,
            horizon: input::number("horizon", &options.get("horizon"))?,
        };
        let steps = Some(options.number_or("steps", 240.0)?).filter(|steps| steps.fract() == 0.0);
        let steps = steps.ok_or_else(|| InputError("steps must be a whole number.".into()))?;
        let mut search = ControlProblem::new(&self.system(&options)?, terms)?.search(steps as usize)?;
        while search.advance() < 1.0 {}
        let best = search
            .outcome()
            .ok_or_else(|| InputError("The model is too stiff to follow over this horizon.".into()))?;
        Ok(plain(&Schedule {
            present_value: best.present_value(),
            converged: search.has_converged(),
            stocks: search.problem().stocks().map(|state| self.0.states()[state].name.as_str()).collect(),
            t: Typed::of(&best.times),
            states: self.by_state(best.states.iter().map(|series| Typed::of(series))),
            shadow_prices: self.by_state(best.shadow_prices.iter().map(|series| Typed::of(series))),
            effort: Typed::of(&best.efforts),
            switching: Typed::of(&best.switching),
        }))
    }
}
