//! One question, in the shape of Canvas's own exports. Canvas tells feedback by its identifier.

use super::metadata;
use super::range::Range;
use crate::html::{unit_note, with_prose_protected};
use crate::xml::Xml;
use crate::{Answer, Question};

const RESPONSE: &str = "response1";
const SOLUTION: &str = "general_fb";
const HINT: &str = "general_incorrect_fb";

enum Key<'a> {
    Number { range: Range, unit: &'a str },
    Choice { options: &'a [String], right: usize },
}

pub fn write(xml: &mut Xml, ident: &str, name: &str, question: &Question) {
    let key = match &question.answer {
        Answer::Number { value, tolerance, unit } => {
            Key::Number { range: Range::around(*value, *tolerance), unit }
        }
        Answer::Choice { options, right } => Key::Choice { options, right: *right },
    };
    let (kind, notes) = match &key {
        Key::Number { range, unit } => ("numerical_question", unit_note(unit) + &range.note()),
        Key::Choice { .. } => ("multiple_choice_question", String::new()),
    };
    xml.element("item", &[("ident", ident), ("title", name)], |xml| {
        xml.element("itemmetadata", &[], |xml| {
            metadata(xml, &[("question_type", kind), ("points_possible", "1")])
        });
        xml.element("presentation", &[], |xml| {
            material(xml, &format!("<div>{}{notes}</div>", question.task));
            response(xml, &key);
        });
        xml.element("resprocessing", &[], |xml| marking(xml, &key, question));
        feedback(xml, SOLUTION, &question.solution);
        feedback(xml, HINT, &question.hint);
    });
}

fn material(xml: &mut Xml, html: &str) {
    xml.element("material", &[], |xml| {
        xml.text("mattext", &[("texttype", "text/html")], &with_prose_protected(html))
    });
}

fn option_ident(index: usize) -> String {
    (index + 1).to_string()
}

fn response(xml: &mut Xml, key: &Key) {
    let attributes = [("ident", RESPONSE), ("rcardinality", "Single")];
    match key {
        Key::Number { .. } => xml.element("response_str", &attributes, |xml| {
            xml.element("render_fib", &[("fibtype", "Decimal")], |xml| {
                xml.empty("response_label", &[("ident", "answer1")]);
            });
        }),
        Key::Choice { options, .. } => xml.element("response_lid", &attributes, |xml| {
            xml.element("render_choice", &[], |xml| {
                for (index, option) in options.iter().enumerate() {
                    xml.element("response_label", &[("ident", &option_ident(index))], |xml| {
                        material(xml, option)
                    });
                }
            });
        }),
    }
}

/// A right answer stops the rules, so only a wrong one reaches the hint.
fn marking(xml: &mut Xml, key: &Key, question: &Question) {
    let score = [("varname", "SCORE"), ("vartype", "Decimal"), ("minvalue", "0"), ("maxvalue", "100")];
    let of_response = [("respident", RESPONSE)];
    xml.element("outcomes", &[], |xml| xml.empty("decvar", &score));
    feedback_rule(xml, SOLUTION, &question.solution);
    xml.element("respcondition", &[("continue", "No")], |xml| {
        xml.element("conditionvar", &[], |xml| match key {
            Key::Number { range, .. } => {
                xml.text("vargte", &of_response, &range.low);
                xml.text("varlte", &of_response, &range.high);
            }
            Key::Choice { right, .. } => xml.text("varequal", &of_response, &option_ident(*right)),
        });
        xml.text("setvar", &[("action", "Set"), ("varname", "SCORE")], "100");
    });
    feedback_rule(xml, HINT, &question.hint);
}

fn feedback_rule(xml: &mut Xml, ident: &str, html: &str) {
    if !html.trim().is_empty() {
        xml.element("respcondition", &[("continue", "Yes")], |xml| {
            xml.element("conditionvar", &[], |xml| xml.empty("other", &[]));
            xml.empty("displayfeedback", &[("feedbacktype", "Response"), ("linkrefid", ident)]);
        });
    }
}

fn feedback(xml: &mut Xml, ident: &str, html: &str) {
    if !html.trim().is_empty() {
        xml.element("itemfeedback", &[("ident", ident)], |xml| {
            xml.element("flow_mat", &[], |xml| material(xml, html))
        });
    }
}
