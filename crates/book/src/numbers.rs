//! Computed numbers in prose: `{{query}}`, or `{{query | digits}}`.
//!
//! One that names a figure and no case follows that figure as the reader moves it. If it can cease to exist,
//! it carries its own words, and those that then replace them: `{{query | at effort # | which is gone}}`.

use bionomic_figures::{Figure, html};
use maud::{Markup, html};

use crate::Study;
use crate::faults::{Outcome, Stuck, offset, refuse};
use crate::query::{Query, Scope, Value};

/// Noncharacters, which no text needs. Between them, a query's index passes through Markdown untouched.
pub const OPEN: char = '\u{FDE0}';
pub const CLOSE: char = '\u{FDE1}';
const MOST_DIGITS: usize = 15;
/// A number that was given, and not computed, is shown whole.
const GIVEN_DIGITS: usize = 12;
const TASK_DIGITS: usize = 6;

/// A text with a stand-in for each query.
pub struct Hidden<'a> {
    source: &'a str,
    pub text: String,
    /// With their braces, and where their stand-ins end.
    queries: Vec<(&'a str, usize)>,
}

/// Words, or else a query with its braces.
pub enum Piece<'t, 'a> {
    Words(&'t str),
    Query(&'a str),
}

impl<'a> Hidden<'a> {
    pub fn of(source: &'a str) -> Self {
        let mut hidden = Self { source, text: String::new(), queries: Vec::new() };
        let mut rest = source;
        while let Some(open) = rest.find("{{") {
            // In `\frac{{{x}}}{2}`, the first brace is TeX's.
            let open = open + rest[open + 2..].bytes().take_while(|&byte| byte == b'{').count();
            let inside = &rest[open + 2..];
            let end = inside.find(['`', '{', '}', '\\']).unwrap_or(inside.len());
            let is_closed = inside[end..].starts_with("}}") && !inside[..end].contains("\n\n");
            let length = if is_closed { end + 4 } else { 2 };
            hidden.text += &rest[..open];
            if is_closed {
                hidden.text += &format!("{OPEN}{}{CLOSE}", hidden.queries.len());
                hidden.queries.push((&rest[open..open + length], hidden.text.len()));
            } else {
                hidden.text += "{{";
            }
            rest = &rest[open + length..];
        }
        hidden.text += rest;
        hidden
    }

    /// The source from this offset of the hidden text.
    pub fn place(&self, at: usize) -> &'a str {
        let before = self.queries.iter().rfind(|query| query.1 <= at);
        let start = before.map_or(at, |(query, end)| offset(query, self.source) + query.len() + at - end);
        self.source.get(start..).unwrap_or(self.source)
    }

    /// `text` is a part of the hidden text.
    pub fn pieces<'t>(&self, text: &'t str) -> impl Iterator<Item = Piece<'t, 'a>> {
        text.split([OPEN, CLOSE]).enumerate().map(|(index, part)| {
            let query =
                part.parse().ok().filter(|_| index % 2 == 1).and_then(|index: usize| self.queries.get(index));
            query.map_or(Piece::Words(part), |query| Piece::Query(query.0))
        })
    }

    /// As it was written, for code.
    pub fn restored(&self, text: &str) -> String {
        self.pieces(text).map(|(Piece::Words(part) | Piece::Query(part))| part).collect()
    }
}

pub struct Number<'a> {
    name: String,
    /// `None` while it is awaited, or has a fault.
    value: Option<Value>,
    digits: usize,
    /// The id of the figure that it moves with.
    follows: Option<&'a str>,
    /// The words around it, with `#` in its place, and the words for when it does not exist.
    wording: Option<[&'a str; 2]>,
    is_absent: bool,
}

impl Number<'_> {
    pub fn unknown() -> Self {
        Self {
            name: String::new(),
            value: None,
            digits: html::DIGITS,
            follows: None,
            wording: None,
            is_absent: false,
        }
    }

    pub fn of(name: &str, value: Value) -> Self {
        Self { name: name.into(), value: Some(value), ..Self::unknown() }
    }

    pub fn text(&self) -> String {
        match &self.value {
            Some(Value::Number(value)) => bionomic_plot::number(*value, self.digits),
            Some(Value::Word(word)) => word.word.clone(),
            None if self.is_absent => "none".into(),
            None => "…".into(),
        }
    }

    /// As a reader would take it from the page.
    pub fn rounded(&self) -> Option<f64> {
        let Some(Value::Number(value)) = self.value else { return None };
        bionomic_figures::read_number(&format!("{value:.*e}", self.digits - 1))
    }

    /// Whether it would be misread between these two stretches of TeX, as −3 would before a power.
    pub fn needs_brackets(&self, before: &str, after: &str) -> bool {
        let text = self.text();
        let (before, after) = (before.trim_end(), after.trim_start());
        let is_a_digit = |sign: char| sign.is_ascii_digit();
        let word = before.trim_end_matches(|sign: char| sign.is_ascii_alphabetic());
        let command = word.ends_with('\\').then(|| &before[word.len()..]);
        let follows_a_term = match command {
            Some(command) => ["times", "cdot", "div", "pm"].contains(&command),
            None => before.ends_with(|sign: char| sign.is_alphanumeric() || ")+-*/".contains(sign)),
        };
        let is_negative = text.starts_with('−');
        before.ends_with(is_a_digit)
            || after.starts_with(is_a_digit)
            || is_negative && follows_a_term
            || (is_negative || text.contains('×')) && after.starts_with('^')
    }

    pub fn tex(&self) -> String {
        let text = self.text().replace('−', "-").replace(',', "{,}");
        match (&self.value, text.split_once("×10")) {
            (Some(Value::Number(value)), Some((mantissa, _))) => {
                let scientific = format!("{value:.*e}", self.digits - 1);
                format!(r"{mantissa}\times10^{{{}}}", scientific.rsplit('e').next().unwrap_or_default())
            }
            (Some(Value::Number(_)), None) => text,
            _ => format!(r"\text{{{text}}}"),
        }
    }

    pub fn element(&self, is_maths: bool) -> Markup {
        let value = match self.value {
            Some(Value::Number(value)) => Some(html::value_and_text(Some(value), self.digits).0),
            _ => self.is_absent.then(|| "null".into()),
        };
        let name = (value.is_some() || self.follows.is_some()).then_some(&self.name);
        let digits = self.follows.map(|_| self.digits);
        html! {
            @if is_maths {
                mn data-quantity=[name] data-value=[value] data-follows=[self.follows] data-digits=[digits] { (self.text()) }
            } @else {
                span data-quantity=[name] data-value=[value] data-follows=[self.follows] data-digits=[digits] { (self.text()) }
            }
        }
    }

    pub fn in_prose(&self) -> Markup {
        let Some([around, otherwise]) = self.wording else { return self.element(false) };
        html! {
            span data-if-it-exists hidden[self.is_absent] {
                @for (index, words) in around.split('#').enumerate() {
                    @if index > 0 { (self.element(false)) }
                    (words)
                }
            }
            span hidden[!self.is_absent] { (otherwise) }
        }
    }

    pub fn in_words(&self) -> String {
        match self.wording {
            Some([_, otherwise]) if self.is_absent => otherwise.into(),
            Some([around, _]) => around.replace('#', &self.text()),
            None => self.text(),
        }
    }
}

impl Study<'_> {
    /// `braced` is a slice of the text. A number that is awaited is still given, since its figure will fill it in.
    pub(crate) fn number<'t>(&'t self, braced: &'t str, scope: &Scope) -> (Number<'t>, Outcome<()>) {
        let mut number = Number::unknown();
        let outcome = self.fill(&mut number, braced, scope);
        (number, outcome)
    }

    fn fill<'t>(&'t self, number: &mut Number<'t>, braced: &'t str, scope: &Scope) -> Outcome<()> {
        let mut parts = braced[2..braced.len() - 2].split('|').map(str::trim).peekable();
        let query = Query::parse(parts.next().unwrap_or_default());
        let lab = self.model_of(scope, braced).and_then(|model| self.models[model].lab.as_ref().ok());
        let is_declared =
            query.case.is_none() && lab.is_some_and(|lab| lab.control_for(query.formula).is_some());
        if scope.is_a_task && !self.source.is_in_the_book() {
            number.digits = TASK_DIGITS;
        }
        if scope.value(query.formula).is_some() || is_declared && query.subject.is_none() {
            number.digits = GIVEN_DIGITS;
        }
        if let Some(digits) = parts.next_if(|part| !part.contains('#')) {
            let digits = digits.parse().ok().filter(|digits| (1..=MOST_DIGITS).contains(digits));
            let advice = format!(
                "After the bar comes the number of figures, from 1 to {MOST_DIGITS}. For an absolute value, write abs(x)."
            );
            number.digits = digits.ok_or(Stuck::Fault(advice))?;
        }
        number.wording = match Vec::from_iter(parts)[..] {
            [] => None,
            [around, otherwise] => Some([around, otherwise]),
            _ => {
                return refuse(
                    "After the digits come the words around a #, and the words for when it does not exist.",
                );
            }
        };
        let given = scope.given.iter().filter(|_| self.source.is_in_the_book());
        let case = given.map(|(name, value)| format!("{name}={value}")).chain(query.case.map(String::from));
        let case = Vec::from_iter(case.filter(|part| !part.is_empty())).join(", ");
        // The bare name is kept for the value at the defaults.
        number.name =
            if case.is_empty() { query.formula.into() } else { format!("{} @ {case}", query.formula) };
        let is_fixed = query.case.is_some() || !scope.given.is_empty();
        let followed = query.subject.filter(|_| !is_fixed).and_then(|name| self.figure_named(name).ok());
        number.follows = followed.map(|shown| shown.id.as_str());
        match self.value(query, scope, braced) {
            Ok(Value::Word(_)) if followed.is_some() => {
                return refuse(format!(
                    "A word cannot follow a figure. Fix its case with @, as in “{} @”.",
                    query.formula
                ));
            }
            Ok(value) => number.value = Some(value),
            Err(Stuck::Absent(_)) if number.wording.is_some() && !self.source.is_in_the_book() => {
                number.is_absent = true
            }
            Err(stuck) => return Err(stuck),
        }
        match followed.filter(|_| self.source.is_in_the_book() && number.wording.is_none()) {
            Some(shown) => self.check_it_stays(shown.figure()?, query.formula),
            None => Ok(()),
        }
    }

    /// It runs the figure at each end of each control, which only the book's build has time for.
    fn check_it_stays(&self, figure: &Figure, formula: &str) -> Outcome<()> {
        for control in &figure.controls {
            for end in control.ends() {
                let mut settings = figure.defaults();
                settings.set_list(&control.name, vec![end; control.defaults().len()]);
                if self
                    .scenes
                    .look(figure, &settings)?
                    .scene
                    .quantities
                    .evaluate(formula)
                    .ok()
                    .flatten()
                    .is_none()
                {
                    let advice = "Fix its case with @, or give words for when it does not exist.";
                    return refuse(format!(
                        "It would read “none” at {} = {}. {advice}",
                        control.name,
                        control.write(end)
                    ));
                }
            }
        }
        Ok(())
    }
}
