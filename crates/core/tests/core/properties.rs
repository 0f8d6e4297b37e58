//! What must hold of reading any text at all. The fuzz targets share it.

use bionomic_core::{Extras, Fix, Format, Model, ModelError};

pub fn check(text: &str, format: Format) {
    let lines = text.split(['\n', '\r', '\u{2028}']).count();
    let check_note = |line: usize, column: usize, message: &str, fix: &Option<Fix>| {
        assert!(
            (1..=lines).contains(&line) && column >= 1 && !message.is_empty(),
            "{text:?}: {line}:{column} {message}"
        );
        if let Some(mended) = fix.as_ref().and_then(|fix| Model::read(&fix.text, format).ok()) {
            check_printing(&mended);
        }
    };
    match Model::read(text, format) {
        Ok(model) => {
            check_printing(&model);
            check_saving(&model);
            assert!(!model.typeset().is_empty());
            model
                .warnings()
                .iter()
                .take(3)
                .for_each(|note| check_note(note.line, note.column, &note.message, &note.fix));
        }
        Err(faults) => {
            assert!(!faults.is_empty(), "{text:?}");
            faults
                .iter()
                .take(3)
                .for_each(|note| check_note(note.line, note.column, &note.message, &note.fix));
            let is_plain =
                format == Format::Bionomic && !text.contains(['\r', '\u{2028}', '\u{FEFF}', '\u{1A}']);
            assert!(
                !is_plain || Model::parse_strict_with(text, Extras::ALL).is_err(),
                "{text:?} is in the language, but {faults:?}"
            );
        }
    }
}

/// At a state that is no special case.
fn rates(model: &Model) -> Vec<f64> {
    model.system().rates(&Vec::from_iter((1..=model.states().len()).map(|index| 0.37 * index as f64)))
}

/// Printing adds brackets and spaces, which can take a text past a limit.
fn is_past_a_limit(faults: &[ModelError]) -> bool {
    faults.iter().any(|fault| fault.message.contains("limit"))
}

fn check_printing(model: &Model) {
    let text = model.system().to_text();
    match Model::parse(&text) {
        Ok(copy) => {
            assert_eq!(copy.system().to_text(), text);
            assert_eq!(format!("{:?}", rates(&copy)), format!("{:?}", rates(model)), "{text}");
        }
        Err(faults) => assert!(is_past_a_limit(&faults), "{text}\n{faults:?}"),
    }
}

fn check_saving(model: &Model) {
    let Ok(file) = model.system().to_ode() else { return };
    match Model::read(&file, Format::Ode) {
        Ok(copy) => {
            assert_eq!(copy.system().initial(), model.system().initial(), "{file}");
            // The formats differ in what they make of a division by zero.
            let may_differ = file.contains('/') || file.contains("mod") || file.contains("atan2");
            let agree = |(saved, own): (f64, f64)| saved == own || !own.is_finite();
            assert!(may_differ || rates(&copy).into_iter().zip(rates(model)).all(agree), "{file}");
        }
        Err(faults) => assert!(is_past_a_limit(&faults), "{file}\n{faults:?}"),
    }
}
