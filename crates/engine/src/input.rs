//! Reads JavaScript arguments.
//!
//! This is done by hand, because serde's errors do not say which option was wrong, and
//! serde-wasm-bindgen never sees a misspelt one. `scripts/guard.js` has already copied them, so reading one
//! cannot throw.

use bionomic_core::InputError;
use js_sys::{Array, ArrayBuffer, Float64Array, Map, Object};
use wasm_bindgen::prelude::*;

pub type Read<T> = Result<T, InputError>;

#[wasm_bindgen]
extern "C" {
    type List;

    #[wasm_bindgen(method)]
    fn every(this: &List, test: &JsValue) -> bool;

    #[wasm_bindgen(thread_local_v2, js_namespace = Number, js_name = isFinite)]
    static IS_FINITE: JsValue;
}

fn wrong<T>(name: &str, wanted: &str, value: &JsValue) -> Read<T> {
    let found = match value.js_typeof().as_string().unwrap_or_default().as_str() {
        _ if value.is_null() => "null".into(),
        _ if Array::is_array(value) => "an array".into(),
        "undefined" => "missing".into(),
        "object" => "an object".into(),
        kind => format!("a {kind}"),
    };
    Err(InputError(format!("{name} must be {wanted}, but it is {found}.")))
}

pub fn text(name: &str, value: &JsValue) -> Read<String> {
    value.as_string().map_or_else(|| wrong(name, "a string", value), Ok)
}

pub fn number(name: &str, value: &JsValue) -> Read<f64> {
    value.as_f64().map_or_else(|| wrong(name, "a number", value), Ok)
}

pub fn list(name: &str, value: &JsValue) -> Read<Vec<f64>> {
    if let Some(typed) = value.dyn_ref::<Float64Array>() {
        return Ok(typed.to_vec());
    }
    if !Array::is_array(value) && !ArrayBuffer::is_view(value) {
        return wrong(name, "an array of numbers", value);
    }
    // One call into JavaScript, and not two for each number.
    if IS_FINITE.with(|test| Array::from(value).unchecked_ref::<List>().every(test)) {
        return Ok(Float64Array::new(value).to_vec());
    }
    let item = |(index, item): (usize, JsValue)| {
        item.as_f64().map_or_else(|| number(&format!("{name}[{index}]"), &item), Ok)
    };
    Array::from(value).iter().enumerate().map(item).collect()
}

/// `null` is a gap, as NaN is.
pub fn list_with_gaps(name: &str, value: &JsValue) -> Read<Vec<f64>> {
    if !Array::is_array(value) {
        return list(name, value);
    }
    let item = |(index, item): (usize, JsValue)| match item.as_f64() {
        Some(known) => Ok(known),
        None if item.is_null_or_undefined() => Ok(f64::NAN),
        None => number(&format!("{name}[{index}]"), &item),
    };
    Array::from(value).iter().enumerate().map(item).collect()
}

/// No list at all is an empty one.
pub fn names(name: &str, value: &JsValue) -> Read<Vec<String>> {
    match value {
        _ if value.is_null_or_undefined() => Ok(Vec::new()),
        _ if Array::is_array(value) => {
            Array::from(value).iter().map(|item| text(&format!("Each name in {name}"), &item)).collect()
        }
        _ => wrong(name, "an array of names", value),
    }
}

pub fn range(name: &str, value: &JsValue) -> Read<(f64, f64)> {
    match list(name, value)?[..] {
        [low, high] => Ok((low, high)),
        _ => Err(InputError(format!("{name} must be two numbers, such as [0, 2]."))),
    }
}

/// An object's or a `Map`'s entries, less those left `undefined`. No object at all has none.
pub fn entries(name: &str, value: &JsValue) -> Read<Vec<(String, JsValue)>> {
    let pairs = match value {
        _ if value.is_null_or_undefined() => return Ok(Vec::new()),
        _ if value.is_instance_of::<Map>() => Array::from(value),
        _ if value.is_object() && !Array::is_array(value) => Object::entries(value.unchecked_ref()),
        _ => return wrong(name, "an object of names and values", value),
    };
    let pairs =
        pairs.iter().map(|pair| pair.unchecked_into::<Array>()).filter(|pair| !pair.get(1).is_undefined());
    pairs.map(|pair| Ok((text(&format!("Each name in {name}"), &pair.get(0))?, pair.get(1)))).collect()
}

/// The options of one call.
pub struct Options(Vec<(String, JsValue)>);

impl Options {
    pub fn of(function: &str, value: &JsValue, known: &[&str]) -> Read<Self> {
        let given = entries(&format!("The argument of {function}"), value)?;
        match given.iter().find(|(name, _)| !known.contains(&name.as_str())) {
            Some((name, _)) => Err(InputError(format!(
                "{function} has no option named {name}. It has: {}.",
                known.join(", ")
            ))),
            None => Ok(Self(given)),
        }
    }

    pub fn get(&self, name: &str) -> JsValue {
        self.0.iter().find(|entry| entry.0 == name).map_or(JsValue::UNDEFINED, |entry| entry.1.clone())
    }

    /// `None` for one that is missing or null.
    pub fn given(&self, name: &str) -> Option<JsValue> {
        Some(self.get(name)).filter(|value| !value.is_null_or_undefined())
    }

    /// Anything but a whole number is 0, which whoever knows the limits then refuses.
    pub fn count_or(&self, name: &str, default: usize) -> Read<usize> {
        let count = self.number_or(name, default as f64)?;
        Ok(if count.fract() == 0.0 { count as usize } else { 0 })
    }

    pub fn text_or(&self, name: &str, default: &str) -> Read<String> {
        let value = self.get(name);
        if value.is_null_or_undefined() { Ok(default.into()) } else { text(name, &value) }
    }

    pub fn number_or(&self, name: &str, default: f64) -> Read<f64> {
        let value = self.get(name);
        if value.is_null_or_undefined() { Ok(default) } else { number(name, &value) }
    }
}
