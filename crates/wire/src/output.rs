//! Writes JavaScript results and errors.

use bionomic_core::{Fix, InputError, ModelError};
use js_sys::{Error, Object};
use serde::{Serialize, Serializer};
use wasm_bindgen::JsValue;

/// Serialises as an object whose keys keep their order.
pub struct Named<K, V>(pub Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Named<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// Serialises as a `Float64Array`, where a `Vec` would become a plain array.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Typed(#[serde(with = "serde_wasm_bindgen::preserve")] js_sys::Float64Array);

impl Typed {
    pub fn of(values: &[f64]) -> Self {
        Self(values.into())
    }
}

/// Plain objects, with `null` for `None`.
pub fn plain(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).expect("wire types have string keys")
}

/// What a call throws.
pub struct Thrown(Error);

impl From<InputError> for Thrown {
    fn from(fault: InputError) -> Self {
        Self(Error::new(&fault.0))
    }
}

impl From<Vec<ModelError>> for Thrown {
    fn from(faults: Vec<ModelError>) -> Self {
        #[derive(Serialize)]
        struct Fault<'a> {
            line: usize,
            column: usize,
            message: &'a str,
            undeclared: Option<&'a str>,
            fix: Option<&'a Fix>,
        }
        #[derive(Serialize)]
        struct Details<'a> {
            line: usize,
            column: usize,
            errors: Vec<Fault<'a>>,
        }
        let errors = faults.iter().map(|fault| Fault {
            line: fault.line,
            column: fault.column,
            message: &fault.message,
            undeclared: fault.undeclared.as_deref(),
            fix: fault.fix.as_ref(),
        });
        let details = Details { line: faults[0].line, column: faults[0].column, errors: errors.collect() };
        let error = Error::new(&faults[0].to_string());
        Object::assign(&error, &Object::from(plain(&details)));
        Self(error)
    }
}

impl From<Thrown> for JsValue {
    fn from(thrown: Thrown) -> Self {
        thrown.0.into()
    }
}
