//! Computed numbers in prose: `{{query}}`, or `{{query | digits}}`.
//!
//! One that names a figure and no case follows that figure as the reader moves it. If it can cease to exist,
//! it carries its own words, and those that then replace them: `{{query | at effort # | which is gone}}`.

use anyhow::{Context, Result, bail};
use bionomic_figures::{Figure, Query, html};
use maud::{Markup, html};

use crate::source::Manuscript;

/// Markdown and TeX both pass a long number through untouched, so one stands in for each query.
const FIRST_STAND_IN: usize = 987_650_000;

struct Number {
    name: String,
    value: f64,
    digits: usize,
    /// The id of the figure that it moves with.
    follows: Option<String>,
    /// The words around it, with `#` in its place, and the words for when it does not exist.
    wording: Option<[String; 2]>,
}

impl Number {
    fn element(&self, is_maths: bool) -> Markup {
        let Self { name, follows, .. } = self;
        let (value, text) = html::value_and_text(Some(self.value), self.digits);
        let digits = follows.as_ref().map(|_| self.digits);
        html! {
            @if is_maths {
                mn data-quantity=(name) data-value=(value) data-follows=[follows] data-digits=[digits] { (text) }
            } @else {
                span data-quantity=(name) data-value=(value) data-follows=[follows] data-digits=[digits] { (text) }
            }
        }
    }

    fn in_prose(&self) -> Markup {
        let Some([around, otherwise]) = &self.wording else { return self.element(false) };
        html! {
            span data-if-it-exists {
                @for (index, words) in around.split('#').enumerate() {
                    @if index > 0 { (self.element(false)) }
                    (words)
                }
            }
            span hidden { (otherwise) }
        }
    }
}

#[derive(Default)]
pub struct Numbers(Vec<Number>);

impl Numbers {
    pub fn hide(&mut self, text: &str, source: &Manuscript) -> Result<String> {
        let mut hidden = String::new();
        let mut rest = text;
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
            let stand_in = (FIRST_STAND_IN + index).to_string();
            html.replace(&html! { mn { (stand_in) } }.0, &number.element(true).0)
                .replace(&stand_in, &number.in_prose().0)
        })
    }
}

/// The text with each query replaced by its number.
pub fn spelt(text: &str, source: &Manuscript) -> Result<String> {
    let mut numbers = Numbers::default();
    let hidden = numbers.hide(text, source)?;
    Ok(numbers.0.iter().enumerate().fold(hidden, |text, (index, number)| {
        text.replace(
            &(FIRST_STAND_IN + index).to_string(),
            &bionomic_plot::number(number.value, number.digits),
        )
    }))
}

/// The end of a control at which a number that follows `figure` does not exist.
fn vanishing_point(figure: &Figure, formula: &str) -> Result<Option<String>> {
    for control in &figure.controls {
        for end in control.ends() {
            let mut settings = figure.defaults();
            settings.set_list(&control.name, vec![end; control.defaults().len()]);
            if figure.compute(&settings)?.quantities.evaluate(formula).ok().flatten().is_none() {
                return Ok(Some(format!("{} = {}", control.name, control.write(end))));
            }
        }
    }
    Ok(None)
}

fn compute(text: &str, source: &Manuscript) -> Result<Number> {
    let mut parts = text.split('|').map(str::trim).peekable();
    let query = Query::parse(parts.next().unwrap_or_default());
    let digits = parts.next_if(|part| !part.contains('#')).map_or(Ok(html::DIGITS), str::parse)?;
    let wording = match Vec::from_iter(parts)[..] {
        [] => None,
        [around, otherwise] => Some([around.to_string(), otherwise.to_string()]),
        _ => bail!("after the digits come the words around a `#`, and the words for when it does not exist"),
    };
    let chapter = source.chapter()?;
    let value = query.answer(chapter)?.context("it does not exist at those settings")?;
    let mut name = query.formula.to_string();
    let mut follows = None;
    match (query.figure, query.case) {
        (Some(figure), None) => {
            let figure = chapter.figure(figure)?;
            if let (None, Some(setting)) = (&wording, vanishing_point(figure, query.formula)?) {
                bail!(
                    "it would read “none” at {setting}: fix its case with `@`, or give words for when it does not exist"
                );
            }
            follows = Some(figure.id.clone());
        }
        // The bare name is kept for the value at the defaults.
        (_, Some(case)) if !case.is_empty() => name = format!("{name} @ {case}"),
        _ => {}
    }
    Ok(Number { name, value, digits, follows, wording })
}
