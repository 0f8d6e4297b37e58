//! Moodle XML, with a category for each exercise.

use crate::html::{escaped_tex, formula, unit_note, with_prose_protected};
use crate::xml::Xml;
use crate::{Answer, Bank, Question};

/// The unit is in the task, and no mark depends on it.
const NO_UNITS: &str = "3";

/// A formula, as HTML for Moodle's MathJax filter.
pub fn maths(tex: &str, is_display: bool) -> String {
    // The filter scans the HTML for delimiters, and would find one in `\\[2pt]`.
    let hidden = ["(", ")", "[", "]"].iter().fold(escaped_tex(tex).replace('$', "&#36;"), |tex, bracket| {
        tex.replace(&format!("\\{bracket}"), &format!("&#92;{bracket}"))
    });
    if is_display { formula(r"\[", &hidden, r"\]") } else { formula(r"\(", &hidden, r"\)") }
}

pub fn write(bank: &Bank) -> String {
    Xml::document("quiz", &[], |xml| {
        for (name, exercise) in bank.named_exercises() {
            xml.element("question", &[("type", "category")], |xml| {
                xml.element("category", &[], |xml| xml.cdata("text", &category_path(&bank.name(), &name)));
            });
            for (name, variant) in exercise.named_variants() {
                question(xml, &name, variant);
            }
        }
    })
}

/// A slash in a name is doubled, and a space, which Moodle trims, parts it from one between names.
fn category_path(lesson: &str, exercise: &str) -> String {
    let step =
        |name: &str| if name.contains('/') { format!(" {} ", name.replace('/', "//")) } else { name.into() };
    format!("top/{}/{}", step(lesson), step(exercise))
}

/// The filter turns any tag between `{` and the next `}` into text.
fn with_tags_kept(html: &str) -> String {
    let mut kept = String::new();
    for piece in html.split_inclusive('}') {
        let (exposed, rest) = piece.split_at(piece.rfind(['<', '>']).unwrap_or(0));
        kept += &exposed.replace('{', "&#123;");
        kept += rest;
    }
    kept
}

fn rich_text(xml: &mut Xml, name: &str, attributes: &[(&str, &str)], html: &str) {
    // The answer box would take the place of five underscores.
    let html = with_tags_kept(&with_prose_protected(html)).replace("____", "___&#95;");
    xml.element(name, &[attributes, &[("format", "html")]].concat(), |xml| xml.cdata("text", &html));
}

fn question(xml: &mut Xml, name: &str, question: &Question) {
    let (kind, note) = match &question.answer {
        Answer::Number { unit, .. } => ("numerical", unit_note(unit)),
        Answer::Choice { .. } => ("multichoice", String::new()),
    };
    xml.element("question", &[("type", kind)], |xml| {
        xml.element("name", &[], |xml| xml.cdata("text", name));
        rich_text(xml, "questiontext", &[], &format!("{}{note}", question.task));
        rich_text(xml, "generalfeedback", &[], &question.solution);
        xml.text("defaultgrade", &[], "1");
        xml.text("penalty", &[], "0.3333333");
        match &question.answer {
            Answer::Number { value, tolerance, .. } => number(xml, *value, *tolerance),
            Answer::Choice { options, right } => choice(xml, options, *right),
        }
        if !question.hint.trim().is_empty() {
            rich_text(xml, "hint", &[], &question.hint);
        }
    });
}

fn number(xml: &mut Xml, value: f64, tolerance: f64) {
    xml.element("answer", &[("fraction", "100")], |xml| {
        // Adding zero takes the sign off a negative zero.
        xml.text("text", &[], &(value + 0.0).to_string());
        xml.text("tolerance", &[], &tolerance.abs().to_string());
    });
    xml.text("unitgradingtype", &[], "0");
    xml.text("showunits", &[], NO_UNITS);
}

fn choice(xml: &mut Xml, options: &[String], right: usize) {
    xml.text("single", &[], "true");
    xml.text("shuffleanswers", &[], "false");
    xml.text("answernumbering", &[], "none");
    for (index, option) in options.iter().enumerate() {
        rich_text(xml, "answer", &[("fraction", if index == right { "100" } else { "0" })], option);
    }
}
