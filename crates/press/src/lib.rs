//! The lesson compiler with all that it can use: the papers, every notation, advice, and the question banks.
//! `scripts/lessons/api.js` makes the public API of it.
//!
//! Each call takes the lesson's text, so there is nothing to free. What its figures gave is kept between calls.

use bionomic_banks::{moodle, qti};
use bionomic_book::{Answer, Book, Manuscript, Patience, Question, Study, Surroundings};
use bionomic_core::InputError;
use bionomic_wire::{Job, Named, Thrown, plain};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = startLesson)]
pub fn start_lesson(order: &str) -> Result<Job, Thrown> {
    Ok(bionomic_book::start(order, Some(Book::whole()))?.into())
}

fn with_study<T>(
    text: &str,
    student: &str,
    work: impl for<'a> FnOnce(&'a Study<'a>) -> Result<T, InputError>,
) -> Result<T, Thrown> {
    let source = Manuscript::read(text).map_err(|fault| InputError(fault.to_string()))?;
    let surroundings = Surroundings { student: student.into(), ..Surroundings::default() };
    let study = Study::open(&source, &surroundings, Some(Book::whole()), Patience::Patient);
    let result = work(&study)?;
    study.faults().first().map_or(Ok(result), |fault| Err(InputError(fault.to_string()).into()))
}

#[wasm_bindgen]
pub fn figures(text: &str) -> Result<JsValue, Thrown> {
    with_study(text, "", |study| Ok(plain(&study.listings())))
}

#[derive(Serialize)]
#[serde(untagged)]
enum Right {
    Number(f64),
    Choice(String),
}

#[derive(Serialize)]
struct Posed {
    id: String,
    params: Named<String, f64>,
    task: String,
    hint: String,
    solution: String,
    answer: Right,
    choices: Option<Vec<String>>,
    unit: String,
    tolerance: f64,
}

fn posed(question: Question) -> Option<Posed> {
    let Question { id, given, task, hint, solution, answer, unit, .. } = question;
    let (answer, choices, tolerance) = match answer {
        Answer::Number { value, tolerance } => (Right::Number(value), None, tolerance),
        Answer::Choice { options, right } => (Right::Choice(options[right].clone()), Some(options), 0.0),
        Answer::Goal(_) => return None,
    };
    Some(Posed { id, params: Named(given), task, hint, solution, answer, choices, unit, tolerance })
}

#[wasm_bindgen]
pub fn questions(text: &str, student: &str) -> Result<JsValue, Thrown> {
    with_study(text, student, |study| {
        Ok(plain(&Vec::from_iter(study.questions().into_iter().filter_map(posed))))
    })
}

/// Moodle XML, in UTF-8.
#[wasm_bindgen(js_name = toMoodle)]
pub fn to_moodle(text: &str, variants: usize) -> Result<Vec<u8>, Thrown> {
    with_study(text, "", |study| Ok(moodle::write(&study.bank(variants, moodle::maths)?).into_bytes()))
}

#[wasm_bindgen(js_name = toQti)]
pub fn to_qti(text: &str, variants: usize) -> Result<Vec<u8>, Thrown> {
    with_study(text, "", |study| Ok(qti::write(&study.bank(variants, qti::maths)?)))
}

/// A chapter as a lesson's text, in UTF-8.
#[wasm_bindgen(js_name = copyOfChapter)]
pub fn copy_of_chapter(id: &str) -> Result<Vec<u8>, Thrown> {
    Ok(Book::whole()
        .copy_of(id)
        .ok_or_else(|| InputError(format!("There is no chapter named {id}.")))?
        .into_bytes())
}
