//! QTI 1.2, as Canvas reads it: one quiz, with a group for each exercise that draws one variant.

mod item;
mod package;
mod range;

use crate::html::{escaped_tex, formula};
use crate::xml::Xml;
use crate::{Bank, Exercise};

/// A formula, as HTML for Canvas, which loads MathJax on finding `\(` or `$$`, but not `\[`.
pub fn maths(tex: &str, is_display: bool) -> String {
    let tex = escaped_tex(tex);
    if is_display { formula("$$", &tex, "$$") } else { formula(r"\(", &tex, r"\)") }
}

/// A zip, with the same bytes each time.
pub fn write(bank: &Bank) -> Vec<u8> {
    let ident = ident_within("bionomic", &bank.title);
    package::zip(&ident, &assessment(&ident, bank))
}

/// Canvas knows what it has imported before by its identifier, so two lessons must share none.
fn ident_within(parent: &str, name: &str) -> String {
    format!("{parent}_{:08x}", rawzip::crc32(name.as_bytes()))
}

fn metadata(xml: &mut Xml, fields: &[(&str, &str)]) {
    xml.element("qtimetadata", &[], |xml| {
        for (label, entry) in fields {
            xml.element("qtimetadatafield", &[], |xml| {
                xml.text("fieldlabel", &[], label);
                xml.text("fieldentry", &[], entry);
            });
        }
    });
}

fn assessment(ident: &str, bank: &Bank) -> String {
    Xml::document("questestinterop", &[("xmlns", "http://www.imsglobal.org/xsd/ims_qtiasiv1p2")], |xml| {
        xml.element("assessment", &[("ident", ident), ("title", &bank.name())], |xml| {
            metadata(xml, &[("qmd_assessmenttype", "Examination"), ("cc_maxattempts", "1")]);
            xml.element("section", &[("ident", "root_section")], |xml| {
                for (name, exercise) in bank.named_exercises() {
                    group(xml, &ident_within(ident, &name), &name, exercise);
                }
            });
        });
    })
}

fn group(xml: &mut Xml, ident: &str, name: &str, exercise: &Exercise) {
    xml.element("section", &[("ident", ident), ("title", name)], |xml| {
        // Canvas gives the group its questions' points.
        xml.element("selection_ordering", &[], |xml| {
            xml.element("selection", &[], |xml| xml.text("selection_number", &[], "1"));
        });
        for (index, (name, variant)) in exercise.named_variants().enumerate() {
            item::write(xml, &format!("{ident}_{}", index + 1), &name, variant);
        }
    });
}
