//! Computed numbers in prose: `{{query}}`, or `{{query | digits}}`.
//!
//! One that names a figure and no case follows that figure as the reader moves it.

use anyhow::{Context, Result};
use bionomic_papers::kit::{Query, html};

use crate::source::Source;

/// Markdown and TeX both pass a long number through untouched, so one stands in for each query.
const FIRST_STAND_IN: usize = 987_650_000;

struct Number {
    name: String,
    value: f64,
    digits: usize,
    attributes: String,
}

#[derive(Default)]
pub struct Numbers(Vec<Number>);

impl Numbers {
    pub fn hide(&mut self, text: &str, source: &Source) -> Result<String> {
        let (mut hidden, mut rest) = (String::new(), text);
        while let Some(open) = rest.find("{{") {
            // In `\frac{{{x}}}{2}`, the first brace is TeX's.
            let open = open + rest[open + 2..].bytes().take_while(|&byte| byte == b'{').count();
            let (query, after) = rest[open + 2..].split_once("}}").context("a `{{` is never closed")?;
            hidden += &format!("{}{}", &rest[..open], FIRST_STAND_IN + self.0.len());
            self.0.push(compute(query, source).with_context(|| format!("in {{{{{query}}}}}"))?);
            rest = after;
        }
        Ok(hidden + rest)
    }

    pub fn show(&self, html: &str) -> String {
        self.0.iter().enumerate().fold(html.into(), |html: String, (index, number)| {
            let element = |tag| {
                html::quantity(tag, &number.name, Some(number.value), number.digits, &number.attributes)
            };
            let stand_in = (FIRST_STAND_IN + index).to_string();
            html.replace(&format!("<mn>{stand_in}</mn>"), &element("mn")).replace(&stand_in, &element("span"))
        })
    }
}

fn compute(text: &str, source: &Source) -> Result<Number> {
    let (text, digits) =
        text.split_once('|').map_or((text, Ok(html::DIGITS)), |(text, digits)| (text, digits.trim().parse()));
    let (query, digits, chapter) = (Query::parse(text), digits?, source.chapter()?);
    let value = query.answer(chapter)?.context("it does not exist at those settings")?;
    let (mut name, mut attributes) = (query.formula.to_string(), String::new());
    match (query.figure, query.case) {
        (Some(figure), None) => {
            attributes = format!(r#" data-follows="{}" data-digits="{digits}""#, chapter.figure(figure)?.id)
        }
        // The bare name is kept for the value at the defaults.
        (_, Some(case)) if !case.is_empty() => name = format!("{name} @ {case}"),
        _ => {}
    }
    Ok(Number { name, value, digits, attributes })
}
