//! Writes a model out again, in our language.

use super::formula::{Formula, Term};
use super::rule::Rule;
use super::statement::{Declaration, Meaning};
use super::{Format, ode};
use crate::{Clock, System, Variable};

/// How tightly a piece of a formula holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

impl Level {
    pub fn of(symbol: char) -> Self {
        match symbol {
            '+' | '-' => Self::Sum,
            '*' | '/' => Self::Product,
            '^' => Self::Power,
            _ => Self::Comparison,
        }
    }
}

struct Piece {
    text: String,
    level: Level,
    /// It opens with a minus sign, which XPPAUT allows only at the start or after a bracket.
    is_signed: bool,
}

impl Piece {
    fn bare_if(self, is_safe: bool) -> String {
        if is_safe { self.text } else { format!("({})", self.text) }
    }
}

/// The shortest text that reads back as exactly `value`.
pub(super) fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// Brackets keep the order of every operation, in both formats. `name` respells each declared name.
pub(super) fn formula(terms: &Formula, format: Format, name: &dyn Fn(&str) -> Option<String>) -> String {
    let mut stack: Vec<Piece> = Vec::new();
    for (term, _) in terms {
        let mut operands = stack.split_off(stack.len() - term.arity());
        let atom = |text: String| Piece { text, level: Level::Atom, is_signed: false };
        stack.push(match (term, operands.pop()) {
            (Term::Number(value), _) => atom(number(*value)),
            (Term::Name(key), _) => atom(name(key).unwrap_or_else(|| key.clone())),
            (Term::Negate, Some(inner)) => {
                let is_safe = inner.level >= Level::Power;
                Piece { text: format!("-{}", inner.bare_if(is_safe)), level: Level::Product, is_signed: true }
            }
            (&Term::Infix(symbol), Some(right)) => infix(operands.remove(0), symbol, right, format),
            (Term::Call { name: key, .. }, last) => {
                let arguments: Vec<String> =
                    operands.into_iter().chain(last).map(|piece| piece.text).collect();
                atom(match (name(key), format) {
                    (None, Format::Ode) => ode::builtin_call(key, &arguments),
                    (declared, _) => {
                        format!("{}({})", declared.unwrap_or_else(|| key.clone()), arguments.join(", "))
                    }
                })
            }
            _ => atom(String::new()),
        });
    }
    stack.pop().map_or(String::new(), |piece| piece.text)
}

fn infix(left: Piece, symbol: char, right: Piece, format: Format) -> Piece {
    let level = Level::of(symbol);
    // XPPAUT binds a comparison as tightly as a power, and groups both to the left.
    let is_tight = level == Level::Power || level == Level::Comparison && format == Format::Ode;
    let left_is_safe = if is_tight {
        left.level == Level::Atom
    } else {
        left.level >= level && left.level > Level::Comparison
    };
    let right_is_safe =
        !right.is_signed && if is_tight { right.level == Level::Atom } else { right.level > level };
    let (is_signed, mut text, right) =
        (left_is_safe && left.is_signed, left.bare_if(left_is_safe), right.bare_if(right_is_safe));
    text += match symbol {
        '*' => "*",
        '/' => "/",
        '^' => "^",
        '+' => " + ",
        '-' => " - ",
        '<' => " < ",
        '>' => " > ",
        '≤' => " <= ",
        '≥' => " >= ",
        '≠' if format == Format::Bionomic => " != ",
        _ => " == ",
    };
    text += &right;
    // XPPAUT documents != and cannot read it.
    let text = if symbol == '≠' && format == Format::Ode { format!("not({text})") } else { text };
    Piece { text, level, is_signed }
}

fn labels(variable: &Variable) -> String {
    let count = if variable.unit.is_empty() { usize::from(!variable.label.is_empty()) } else { 2 };
    [&variable.label, &variable.unit][..count].iter().map(|words| format!(" \"{words}\"")).collect()
}

fn setting(keyword: &str, key: &str, variable: &Variable, value: f64) -> String {
    let range = variable.range.map_or(String::new(), |range| {
        let scale = if range.logarithmic && value >= 0.0 { ", log" } else { "" };
        format!(" [{}, {}{scale}]", number(range.min.min(value)), number(range.max.max(value)))
    });
    format!("{keyword} {key} = {}{range}{}", number(value), labels(variable))
}

impl System<'_> {
    /// The model in our language, with this system's parameters and start as its own.
    pub fn to_text(&self) -> String {
        let (model, source) = (self.model, &self.model.source);
        let written = |terms: &Formula| formula(terms, Format::Bionomic, &|_| None);
        let those = |wanted: fn(&Meaning) -> bool| {
            source.declarations.iter().filter(move |declaration| wanted(&declaration.meaning))
        };
        let (equations, head) = (
            || those(|meaning| matches!(meaning, Meaning::Equation(_))),
            if model.clock() == Clock::Map { "(t+1)" } else { "'" },
        );
        let definition = |declaration: &Declaration| {
            let arguments = if declaration.arguments().is_empty() {
                String::new()
            } else {
                format!("({})", declaration.arguments().join(", "))
            };
            format!(
                "{}{arguments} = {}{}",
                declaration.key,
                written(&declaration.formula),
                labels(&declaration.variable)
            )
        };
        let rule = |rule: &Rule| match rule {
            Rule::Hold { target, outward } => format!(
                "hold {} {} {}",
                target.key,
                if *outward > 0.0 { "<=" } else { ">=" },
                written(&target.formula)
            ),
            Rule::When { condition, changes } => {
                let changes: Vec<String> = changes
                    .iter()
                    .map(|change| format!("{} = {}", change.key, written(&change.formula)))
                    .collect();
                format!("when {}: {}", written(condition), changes.join(", "))
            }
        };
        let parameters = those(|meaning| matches!(meaning, Meaning::Parameter)).zip(&self.parameters);
        let starts = equations()
            .zip(model.states())
            .zip(&self.initial)
            .map(|((equation, state), &value)| setting("init", &equation.key, state, value));
        let paragraphs: [Vec<String>; 6] = [
            source.heading.iter().map(|comment| format!("# {comment}").trim_end().into()).collect(),
            equations()
                .map(|equation| format!("{}{head} = {}", equation.key, written(&equation.formula)))
                .collect(),
            those(|meaning| matches!(meaning, Meaning::Definition { .. })).map(definition).collect(),
            source.rules.iter().map(rule).collect(),
            parameters
                .map(|(parameter, &value)| setting("par", &parameter.key, &parameter.variable, value))
                .collect(),
            starts
                .chain(source.span.map(|(from, to)| format!("time [{}, {}]", number(from), number(to))))
                .collect(),
        ];
        Vec::from_iter(
            paragraphs.iter().filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n") + "\n"),
        )
        .join("\n")
    }
}
