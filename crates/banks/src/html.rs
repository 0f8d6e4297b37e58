//! HTML for a page on which MathJax looks for formulas, as it does in both systems.

use quick_xml::escape::partial_escape;

/// Tells a formula from prose that only looks like one.
const FORMULA_START: &str = r#"<span class="bionomic-tex">"#;
const ALIGNED_START: &str = r"\begin{aligned}";
const ALIGNED_END: &str = r"\end{aligned}";

/// MathJax refuses a `\tag` within `aligned`, and allows one to a row in `align*`.
fn with_tags_allowed(tex: &str) -> Option<String> {
    let rows = tex.trim().strip_prefix(ALIGNED_START)?.strip_suffix(ALIGNED_END)?;
    (rows.contains(r"\tag") && !rows.contains(ALIGNED_START))
        .then(|| format!(r"\begin{{align*}}{rows}\end{{align*}}"))
}

pub fn escaped_tex(tex: &str) -> String {
    partial_escape(with_tags_allowed(tex).as_deref().unwrap_or(tex)).into_owned()
}

pub fn formula(open: &str, escaped_tex: &str, close: &str) -> String {
    format!("{FORMULA_START}{open}{escaped_tex}{close}</span>")
}

/// A note on how to answer, to follow the task.
pub fn unit_note(unit: &str) -> String {
    match unit.trim() {
        "" => String::new(),
        unit => format!("<p>Unit: {}. Enter the number alone.</p>", partial_escape(unit)),
    }
}

/// MathJax reads the page's text, so an entity would not hide a delimiter from it, but it does not look across an
/// element. Canvas also takes backticks for AsciiMath. Within a tag, entities hide them from Moodle's filter.
pub fn with_prose_protected(html: &str) -> String {
    let mut protected = String::new();
    let mut is_formula = false;
    for piece in html.split_inclusive('>') {
        let (text, tag) = piece.split_at(piece.find('<').unwrap_or(piece.len()));
        for character in text.chars() {
            match character {
                '\\' | '$' | '`' if !is_formula => protected += &format!("<span>{character}</span>"),
                _ => protected.push(character),
            }
        }
        protected += &tag.replace('\\', "&#92;").replace('$', "&#36;");
        is_formula = tag == FORMULA_START;
    }
    protected
}
