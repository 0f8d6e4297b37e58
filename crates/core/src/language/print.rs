//! Writes a model out again, in our language.

use crate::model::source::{Declaration, Format, Formula, Meaning, Place, Rule, Source, Term};
use crate::{Clock, Extras, Range, Supply, System, Variable};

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

struct Printed {
    text: String,
    level: Level,
    /// It opens with a minus sign, which XPPAUT allows only at the start or after a bracket.
    is_signed: bool,
}

impl Printed {
    fn bare_if(self, is_safe: bool) -> String {
        if is_safe { self.text } else { format!("({})", self.text) }
    }
}

/// The shortest text that reads back as exactly `value`.
pub(super) fn number(value: f64) -> String {
    // Adding zero turns −0 into 0, which is what it would be read as.
    let value = value + 0.0;
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// Brackets keep the order of every operation, in both formats. `spell` writes a name, with its arguments if any.
pub(super) fn formula(terms: &Formula, format: Format, spell: &dyn Fn(&str, &[String]) -> String) -> String {
    let mut stack: Vec<Printed> = Vec::new();
    for (term, _) in terms {
        let mut operands = stack.split_off(stack.len() - term.arity());
        let atom = |text: String| Printed { text, level: Level::Atom, is_signed: false };
        stack.push(match (term, operands.pop()) {
            // A raised ⁻¹ is one number.
            (Term::Number(value), _) if *value < 0.0 => {
                Printed { text: number(*value), level: Level::Product, is_signed: true }
            }
            (Term::Number(value), _) => atom(number(*value)),
            (Term::Name(key), _) => atom(spell(key, &[])),
            (Term::Start(key), _) => atom(spell(key, &["0".into()])),
            (Term::Negate, Some(inner)) => {
                let is_safe = inner.level >= Level::Power;
                Printed {
                    text: format!("-{}", inner.bare_if(is_safe)),
                    level: Level::Product,
                    is_signed: true,
                }
            }
            (&Term::Infix(symbol), Some(right)) => infix(operands.remove(0), symbol, right, format),
            (Term::Call { name: key, .. }, last) => {
                let arguments: Vec<String> =
                    operands.into_iter().chain(last).map(|piece| piece.text).collect();
                atom(spell(key, &arguments))
            }
            _ => atom(String::new()),
        });
    }
    stack.pop().map_or(String::new(), |piece| piece.text)
}

pub(super) fn call(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
}

fn infix(left: Printed, symbol: char, right: Printed, format: Format) -> Printed {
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
    let is_signed = left_is_safe && left.is_signed;
    let mut text = left.bare_if(left_is_safe);
    let right = right.bare_if(right_is_safe);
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
    Printed { text, level, is_signed }
}

/// What follows a value or a formula: ` [0, 5] "label" "unit"`. The range is widened to hold `value`.
pub(super) fn description(variable: &Variable, value: f64) -> String {
    let mut text = variable.range.map_or(String::new(), |range| {
        let Range { min, max, logarithmic } = range.holding(value);
        format!(" [{}, {}{}]", number(min), number(max), if logarithmic { ", log" } else { "" })
    });
    let count = if variable.unit.is_empty() { usize::from(!variable.label.is_empty()) } else { 2 };
    for words in &[&variable.label, &variable.unit][..count] {
        text += &format!(" \"{words}\"");
    }
    text
}

fn setting(keyword: &str, key: &str, variable: &Variable, value: f64) -> String {
    format!("{keyword} {key} = {}{}", number(value), description(variable, value))
}

fn parameter(key: &str, variable: &Variable, value: f64) -> String {
    match variable.supply {
        _ if !Extras::linked().data => setting("par", key, variable, value),
        Supply::Declared | Supply::Size => setting("par", key, variable, value),
        Supply::Data if value == variable.value => format!("data {key}{}", description(variable, value)),
        _ => setting("data", key, variable, value),
    }
}

/// The formula of a start that follows one.
fn start_formula<'a>(source: &'a Source, key: &str) -> Option<&'a Formula> {
    let is_it = |start: &&Declaration| matches!(start.meaning, Meaning::Initial) && start.key == key;
    source.declarations.iter().find(is_it).map(|start| &start.formula)
}

fn written(terms: &Formula) -> String {
    formula(terms, Format::Bionomic, &call)
}

fn rule(rule: &Rule) -> String {
    match rule {
        Rule::Hold { target, outward } => {
            let side = if *outward > 0.0 { "<=" } else { ">=" };
            format!("hold {} {side} {}", target.key, written(&target.formula))
        }
        Rule::When { condition, changes } => {
            let changes: Vec<String> = changes
                .iter()
                .map(|change| format!("{} = {}", change.key, written(&change.formula)))
                .collect();
            format!("when {}: {}", written(condition), changes.join(", "))
        }
    }
}

/// `statement` with the comments that belong to `place`, as whole lines.
fn commented(source: &Source, place: Place, statement: &str) -> String {
    let mut text = String::new();
    let mut beside = String::new();
    for comment in source.comments_at(place) {
        if comment.is_beside {
            beside = format!("  {}", hashed(&comment.text))
        } else {
            text += &hashed(&comment.text)
        }
    }
    text + statement + if beside.is_empty() && !statement.is_empty() { "\n" } else { &beside }
}

fn hashed(comment: &str) -> String {
    format!("#{}{comment}\n", if comment.is_empty() { "" } else { " " })
}

impl System<'_> {
    /// The model in our language, with this system's parameters and start as its own.
    pub fn to_text(&self) -> String {
        let source = &self.model.source;
        let [mut heading, mut equations, mut definitions, mut rules, mut parameters, mut run] =
            [const { String::new() }; 6];
        source.heading.iter().for_each(|comment| heading += &hashed(comment));
        let mut values = self.parameters.iter();
        let mut states = self.model.states().iter().zip(&self.initial).enumerate();
        let followers = self.followers();
        for (index, declaration) in source.declarations.iter().enumerate() {
            let Declaration { key, variable, formula, .. } = declaration;
            let line = |statement: String| commented(source, Place::Declaration(index), &statement);
            match &declaration.meaning {
                Meaning::Equation(clock) if let Some((place, (state, &value))) = states.next() => {
                    let head = if *clock == Clock::Map { "(t+1)" } else { "'" };
                    equations += &line(format!("{key}{head} = {}", written(formula)));
                    let start = match followers.contains(&place).then(|| start_formula(source, key)).flatten()
                    {
                        Some(terms) => {
                            format!("init {key} = {}{}", written(terms), description(state, value))
                        }
                        None => setting("init", key, state, value),
                    };
                    run += &commented(source, Place::Start(index), &start);
                }
                Meaning::Parameter if let Some(&value) = values.next() => {
                    parameters += &line(parameter(key, variable, value));
                }
                Meaning::Noise => parameters += &line(format!("noise {key}{}", description(variable, 0.0))),
                Meaning::Definition { arguments } => {
                    let labels = description(variable, variable.value);
                    definitions += &line(format!("{} = {}{labels}", call(key, arguments), written(formula)));
                }
                _ => {}
            }
        }
        for (index, each) in source.rules.iter().enumerate() {
            rules += &commented(source, Place::Rule(index), &rule(each));
        }
        if let Some((from, to)) = source.span {
            run += &format!("time [{}, {}]\n", number(from), number(to));
        }
        if source.divides_as_xppaut {
            run += "division xppaut\n";
        }
        run += &commented(source, Place::End, "");
        let mut paragraphs = vec![heading, equations, definitions, rules, parameters, run];
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs.join("\n")
    }
}
