//! `results` and `claims`.

use bionomic_figures::{Claim, Wording};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input;
use bionomic_wire::{Named, Thrown, plain};

#[derive(Serialize)]
#[serde(untagged)]
enum Value<'a> {
    Number(Option<f64>),
    List(&'a [f64]),
}

#[wasm_bindgen]
pub fn results(chapter: &JsValue, params: &JsValue) -> Result<JsValue, Thrown> {
    let chapter = bionomic_papers::chapter(&input::text("The chapter", chapter)?)?;
    let given = input::entries("params", params)?;
    let given =
        given.iter().filter(|(name, value)| !(value.is_null() && chapter.optional.contains(&name.as_str())));
    let changes = given.map(|(name, value)| Ok((name.as_str(), input::number(name, value)?)));
    let results = chapter.results(&chapter.settings(&changes.collect::<input::Read<Vec<_>>>()?)?)?;
    let lists = results.lists.iter().map(|(name, values)| (name.as_str(), Value::List(values)));
    Ok(plain(&Named(results.iter().map(|(name, value)| (name, Value::Number(value))).chain(lists).collect())))
}

#[derive(Serialize)]
struct Comparison {
    printed: f64,
    computed: Option<f64>,
    tolerance: f64,
}

#[derive(Serialize)]
struct Row {
    id: &'static str,
    #[serde(rename = "where")]
    place: &'static str,
    subject: String,
    printed: String,
    computed: String,
    status: &'static str,
    #[serde(rename = "inOurCopy")]
    is_in_our_copy: bool,
    remark: String,
    numbers: Vec<Comparison>,
}

fn row(claim: &Claim) -> Row {
    let words = |template: &str| Wording::new(&[], &claim.quantities).plain(template);
    let numbers = claim.comparisons.iter().map(|pair| Comparison {
        printed: pair.printed,
        computed: pair.computed,
        tolerance: pair.tolerance,
    });
    Row {
        id: claim.id,
        place: claim.place,
        subject: words(claim.subject),
        printed: words(&claim.printed),
        computed: words(&claim.computed),
        status: claim.status.name(),
        is_in_our_copy: claim.is_in_our_copy,
        remark: words(&claim.remark),
        numbers: numbers.collect(),
    }
}

#[wasm_bindgen]
pub fn claims(chapter: &JsValue) -> Result<JsValue, Thrown> {
    let chapter = bionomic_papers::chapter(&input::text("The chapter", chapter)?)?;
    let claims = bionomic_papers::claims(chapter.id)?;
    Ok(plain(&claims.iter().map(row).collect::<Vec<_>>()))
}
