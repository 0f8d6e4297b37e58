//! TeX to MathML, with each variable in its colour.

use anyhow::{Result, anyhow};
use bionomic_plot::Ink;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use maud::{Markup, PreEscaped, html};

const CLOSE: &str = "</math></span>";

pub struct Maths {
    converter: LatexToMathML,
    inks: Vec<(String, Ink)>,
}

impl Maths {
    pub fn new(inks: &[(String, Ink)]) -> Result<Self> {
        let converter =
            LatexToMathML::new(MathCoreConfig::default()).map_err(|fault| anyhow!("{fault:?}"))?;
        Ok(Self { converter, inks: inks.to_vec() })
    }

    pub fn inline(&self, tex: &str) -> Result<Markup> {
        Ok(html! { span.formula { (self.convert(tex, MathDisplay::Inline)?) } })
    }

    /// `\tag{…}` at the end labels the equation.
    pub fn display(&self, tex: &str) -> Result<Markup> {
        let (tex, tag) =
            tex.trim_end().rsplit_once(r"\tag{").map_or((tex, None), |(tex, tag)| (tex, Some(tag)));
        Ok(html! {
            span.equation {
                span.scrolls { (self.convert(tex, MathDisplay::Block)?) }
                @if let Some(tag) = tag { span.tag { "(" (tag.trim_end_matches('}')) ")" } }
            }
        })
    }

    fn convert(&self, tex: &str, display: MathDisplay) -> Result<Markup> {
        let converted = self.converter.convert_with_local_state(tex, display);
        let mut maths = converted.map_err(|fault| anyhow!("in the TeX `{tex}`: {fault}"))?.mathml;
        for (symbol, ink) in &self.inks {
            let class = format!(r#" class="{}""#, ink.name());
            let (letter, subscript) = symbol.split_once('_').unwrap_or((symbol, ""));
            let script = if subscript.is_empty() { String::new() } else { format!("<mn>{subscript}</mn>") };
            for tag in
                ["msub", "msubsup", "msup"].into_iter().filter(|&tag| tag != "msup" || script.is_empty())
            {
                let inside = format!("><mi>{letter}</mi>{script}");
                maths = maths.replace(&format!("<{tag}{inside}"), &format!("<{tag}{class}{inside}"));
            }
            if subscript.is_empty() {
                maths = maths.replace(&format!("<mi>{letter}</mi>"), &format!("<mi{class}>{letter}</mi>"));
            }
        }
        // A strict Content-Security-Policy bars inline styles.
        for (side, end) in [("left", "start"), ("right", "end")] {
            let style = format!(r#"style="text-align: {side};justify-items: {end};padding-{side}: 0;""#);
            maths = maths.replace(&style, &format!(r#"class="to-{side}""#));
        }
        // A prime is drawn raised already, so as a superscript it needs the font's script form.
        Ok(PreEscaped(maths.replace(">′</mo>", r#" class="prime">′</mo>"#)))
    }
}

/// Browsers will break a line between a formula and its comma, unless both are in one unbreakable span.
pub fn keep_punctuation(html: &str) -> String {
    [",", ".", ";", ":", "?", ")"].iter().fold(html.into(), |html: String, mark| {
        html.replace(&format!("{CLOSE}{mark}"), &format!("</math>{mark}</span>"))
    })
}
