//! TeX to MathML, with each variable in its colour.

use std::cell::OnceCell;

use bionomic_plot::Ink;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use maud::{Markup, PreEscaped, html};

use crate::faults::{Outcome, Stuck, quoted, refuse};

const CLOSE: &str = "</math></span>";
const LONGEST: usize = 4000;
/// The converter recurs, and a wasm's stack is small.
const MOST_NESTED: usize = 250;

#[derive(Default)]
pub struct Maths {
    converter: OnceCell<Option<LatexToMathML>>,
    pub inks: Vec<(String, Ink)>,
}

impl Maths {
    pub fn inline(&self, tex: &str) -> Outcome<Markup> {
        Ok(html! { span.formula { (self.convert(tex, MathDisplay::Inline)?) } })
    }

    /// `\tag{…}` at the end labels the equation.
    pub fn display(&self, tex: &str) -> Outcome<Markup> {
        let ending = tex.trim_end().strip_suffix('}').and_then(|rest| rest.rsplit_once(r"\tag{"));
        let ending = ending.filter(|(_, tag)| !tag.contains('}'));
        Ok(html! {
            span.equation {
                span.scrolls { (self.convert(ending.map_or(tex, |ending| ending.0), MathDisplay::Block)?) }
                @if let Some((_, tag)) = ending { span.tag { "(" (tag) ")" } }
            }
        })
    }

    fn convert(&self, tex: &str, display: MathDisplay) -> Outcome<Markup> {
        if tex.len() > LONGEST || tex.matches(['{', '\\', '^', '_']).count() > MOST_NESTED {
            return refuse(format!(
                "A formula may have {LONGEST} characters, and {MOST_NESTED} commands, braces and scripts. Split this one."
            ));
        }
        let converter = self.converter.get_or_init(|| LatexToMathML::new(MathCoreConfig::default()).ok());
        let converted = converter.as_ref().ok_or(Stuck::Excused)?.convert_with_local_state(tex, display);
        let unread = |fault: &math_core::LatexError| {
            let message = fault.to_string();
            let cause = message.split_once(": ").filter(|(place, _)| place.parse::<usize>().is_ok());
            let advice = if tex.contains(|sign: char| "\\^_=".contains(sign)) {
                ""
            } else {
                r" For a dollar sign, write \$."
            };
            let cause = cause.map_or(&*message, |cause| cause.1).trim_end_matches('.');
            Stuck::Fault(format!("The TeX {} cannot be read. {cause}.{advice}", quoted(tex.trim())))
        };
        let mut maths = self.coloured(converted.map_err(|fault| unread(&fault))?.mathml);
        // A strict Content-Security-Policy bars inline styles.
        for (side, end) in [("left", "start"), ("right", "end")] {
            let style = format!(r#"style="text-align: {side};justify-items: {end};padding-{side}: 0;""#);
            maths = maths.replace(&style, &format!(r#"class="to-{side}""#));
        }
        // A prime is drawn raised already, so as a superscript it needs the font's script form.
        Ok(PreEscaped(maths.replace(">′</mo>", r#" class="prime">′</mo>"#)))
    }

    pub fn coloured(&self, mut maths: String) -> String {
        for (symbol, ink) in &self.inks {
            let (letter, subscript) = symbol.split_once('_').unwrap_or((symbol, ""));
            let plain = format!("<mi>{letter}</mi>");
            if !maths.contains(&plain) {
                continue;
            }
            let class = format!(r#" class="{}""#, ink.name());
            let script = if subscript.is_empty() { String::new() } else { format!("<mn>{subscript}</mn>") };
            for tag in
                ["msub", "msubsup", "msup"].into_iter().filter(|&tag| tag != "msup" || script.is_empty())
            {
                maths = maths
                    .replace(&format!("<{tag}>{plain}{script}"), &format!("<{tag}{class}>{plain}{script}"));
            }
            if subscript.is_empty() {
                maths = maths.replace(&plain, &format!("<mi{class}>{letter}</mi>"));
            }
        }
        maths
    }
}

/// Browsers will break a line between a formula and its comma, unless both are in one unbreakable span.
pub fn keep_punctuation(html: &str) -> String {
    [",", ".", ";", ":", "?", ")"].iter().fold(html.into(), |html: String, mark| {
        html.replace(&format!("{CLOSE}{mark}"), &format!("</math>{mark}</span>"))
    })
}
