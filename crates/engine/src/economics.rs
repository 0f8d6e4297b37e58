//! `model.economics`.

use bionomic_core::economics::{Economy, Inquiry, Limit, Optimum, Reference, Sought};
use bionomic_core::{InputError, System, canonical, equilibria};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input::{self, Options, Read};
use crate::model::{Model, boxed};
use bionomic_wire::{Named, Thrown, plain};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Point<'a> {
    control: f64,
    state: Named<&'a str, f64>,
    catch: f64,
    rent: Option<f64>,
    bound: Option<&'static str>,
    stability: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    shadow_prices: Option<Named<&'a str, f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pulses_pay: Option<bool>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Points<'a> {
    msy: Option<Point<'a>>,
    mey: Option<Point<'a>>,
    open_access: Option<Point<'a>>,
    optimum: Option<Point<'a>>,
    reasons: Named<&'static str, &'static str>,
    notes: Vec<String>,
}

#[wasm_bindgen]
impl Model {
    pub fn economics(&self, options: &JsValue) -> Result<JsValue, Thrown> {
        let known = ["control", "catch", "rent", "discount", "bounds", "params", "initial", "box"];
        let options = Options::of("economics", options, &known)?;
        let control = options.text_or("control", "E")?;
        let system = self.system_bar(&[&control], &options)?;
        let discount = options.number_or("discount", 0.0)?;
        if !(discount >= 0.0 && discount.is_finite()) {
            return Err(InputError("The discount rate must be a finite number, zero or more.".into()).into());
        }
        let rent = options.text_or("rent", "rent")?;
        let has_rent = !options.get("rent").is_null_or_undefined()
            || self.0.quantities().any(|known| known.name == rent);
        let inquiry = Inquiry {
            control: &control,
            catch: &options.text_or("catch", "catch")?,
            rent: has_rent.then_some(&rent),
            bounds: control_bounds(&system, &control, &options.get("bounds"))?,
            region: &boxed(&system, equilibria::positive_sizes(&system), &options)?,
        };
        let economy = Economy::new(&system, inquiry)?;

        let point = |found: &Reference| Point {
            control: found.steady.effort,
            state: self.by_state(found.steady.state.iter().copied()),
            catch: found.steady.catch,
            rent: has_rent.then_some(found.steady.rent),
            bound: match found.limit {
                Some(Limit::LowerBound) => Some("lower"),
                Some(Limit::UpperBound) => Some("upper"),
                Some(Limit::Corner) | None => None,
            },
            stability: found.stability.name(),
            shadow_prices: None,
            pulses_pay: None,
        };
        let priced = |best: &Optimum| Point {
            shadow_prices: Some(self.by_state(best.shadow_prices.iter().copied())),
            pulses_pay: Some(best.pulses_pay),
            ..point(&best.reference)
        };
        let mut reasons = Vec::new();
        let mut found =
            |name: &'static str, sought: Sought<_>| sought.map_err(|why| reasons.push((name, why))).ok();
        let optimum = economy.optimum(discount);
        let caveats = optimum.iter().flat_map(Optimum::caveats).map(String::from);
        Ok(self.calmly(plain(&Points {
            notes: caveats.chain(economy.doubts().iter().cloned()).collect(),
            msy: found("msy", economy.maximum_yield().map(|at| point(&at))),
            mey: found("mey", economy.maximum_rent().map(|at| point(&at))),
            open_access: found("openAccess", economy.open_access().map(|at| point(&at))),
            optimum: found("optimum", optimum.map(|best| priced(&best))),
            reasons: Named(reasons),
        })))
    }
}

/// Unless given, a parameter's declared range, or else any value from zero up.
fn control_bounds(system: &System, control: &str, given: &JsValue) -> Read<(f64, f64)> {
    if !given.is_null_or_undefined() {
        return input::range("bounds", given);
    }
    let parameters = system.model().parameters();
    let declared = parameters.iter().find(|known| canonical(&known.name) == canonical(control));
    Ok(declared.and_then(|known| known.range).map_or((0.0, f64::INFINITY), |range| (range.min, range.max)))
}
