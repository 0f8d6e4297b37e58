//! A figure as `figures.json` lists it.

use bionomic_figures::{Control, Figure, Input, LESSON_PREFIX};
use serde_json::{Value, json};

pub fn listing(figure: &Figure) -> Value {
    let slider = |control: &Control| {
        let scale = control.scale()?;
        Some(
            json!({ "name": control.name, "value": control.default, "min": scale.min, "max": scale.max, "label": control.label, "unit": control.unit }),
        )
    };
    let choice = |control: &Control| {
        let Input::Choice(options) = &control.input else { return None };
        let words: Vec<&str> = options.iter().map(|option| option.0.as_str()).collect();
        Some(
            json!({ "name": control.name, "value": control.write(control.default), "options": words, "label": control.label }),
        )
    };
    let list = |control: &Control| {
        let Input::List(length, scale) = control.input else { return None };
        Some(
            json!({ "name": control.name, "value": control.default, "min": scale.min, "max": scale.max, "length": length, "label": control.label }),
        )
    };
    json!({
        "id": figure.id,
        "chapter": if figure.id.starts_with(LESSON_PREFIX) { "lesson" } else { &figure.chapter },
        "title": figure.title,
        "params": Value::from_iter(figure.controls.iter().filter_map(slider)),
        "choices": Value::from_iter(figure.controls.iter().filter_map(choice)),
        "lists": Value::from_iter(figure.controls.iter().filter_map(list)),
    })
}
