//! A model's statements as MathML, to show how they were understood.

use super::print::{Level, number};
use crate::model::names::{GREEK, array_and_index};
use crate::model::source::{Declaration, Formula, Meaning, Rule, Term};
use crate::{Clock, Model};

/// A formula with more terms is too long to take in, and is shown as an ellipsis.
const MOST_TERMS: usize = 400;

fn operator(symbol: &str) -> String {
    format!("<mo>{}</mo>", symbol.replace('<', "&lt;").replace('>', "&gt;"))
}

fn bracketed(inside: &str) -> String {
    format!("<mrow><mo>(</mo>{inside}<mo>)</mo></mrow>")
}

/// `alpha1` and `x_max` get subscripts. A name holds only letters, digits, underscores and an index, so it needs no escaping.
fn name(key: &str) -> String {
    if let Some((array, index)) = array_and_index(key) {
        return format!("<msub>{}<mn>{index}</mn></msub>", name(array));
    }
    let digits = key.split_at(key.trim_end_matches(|character: char| character.is_ascii_digit()).len());
    let (word, subscript) = key.split_once('_').filter(|parts| !parts.0.is_empty()).unwrap_or(digits);
    let letter = GREEK
        .iter()
        .rposition(|spelling| *spelling == word)
        .and_then(|index| char::from_u32('α' as u32 + index as u32));
    let base = format!("<mi>{}</mi>", letter.map_or(word.into(), String::from));
    if subscript.is_empty() { base } else { format!("<msub>{base}<mn>{subscript}</mn></msub>") }
}

/// Each term that a `sum` wrote, past its second and short of its last, becomes one ellipsis.
fn abridged(terms: &Formula) -> Formula {
    let mut kept = Formula::new();
    let mut rest = &terms[..];
    // A sum's plus signs all stand where its word does.
    while let Some((first @ (term, at), later)) = rest.split_first() {
        kept.push(first.clone());
        rest = later;
        if matches!(term, Term::Infix('+')) {
            let mut depth = 0;
            let mut signs = Vec::new();
            for (place, (term, own)) in later.iter().enumerate() {
                depth += 1 - term.arity() as i32;
                match depth {
                    1.. => {}
                    0 if matches!(term, Term::Infix('+')) && own == at => signs.push(place),
                    _ => break,
                }
            }
            if let [_, _, .., before_the_last, _] = signs[..] {
                kept.extend([(Term::Name("⋯".into()), *at), first.clone()]);
                rest = &later[before_the_last + 1..];
            }
        }
    }
    kept
}

fn formula(terms: &Formula) -> String {
    if terms.len() > MOST_TERMS {
        return operator("…");
    }
    let mut stack: Vec<(String, Level)> = Vec::new();
    for (term, _) in terms {
        let operands = stack.split_off(stack.len() - term.arity());
        let bare = |index: usize| format!("<mrow>{}</mrow>", operands[index].0);
        let at_least = |index: usize, level: Level| {
            if operands[index].1 >= level { bare(index) } else { bracketed(&operands[index].0) }
        };
        stack.push(match term {
            Term::Number(value) => (format!("<mn>{}</mn>", number(*value).replace('-', "−")), Level::Atom),
            Term::Name(key) => (name(key), Level::Atom),
            Term::Start(key) => (name(key) + &bracketed("<mn>0</mn>"), Level::Atom),
            Term::Negate => (operator("−") + &at_least(0, Level::Product), Level::Sum),
            Term::Infix('/') => (format!("<mfrac>{}{}</mfrac>", bare(0), bare(1)), Level::Power),
            Term::Infix('^') => {
                (format!("<msup>{}{}</msup>", at_least(0, Level::Atom), bare(1)), Level::Power)
            }
            Term::Infix('*') => {
                // A leading minus sign may stay with its factor, and a dot keeps two numbers apart.
                let is_signed = operands[0].0.replace("<mrow>", "").starts_with("<mo>−")
                    && !operands[0].0.contains("<mo>+")
                    && operands[0].0.matches('−').count() == 1;
                let gap = if at_least(1, Level::Product)
                    .replace("<mrow>", "")
                    .replace("<msup>", "")
                    .starts_with("<mn>")
                {
                    "<mo>·</mo>"
                } else {
                    r#"<mspace width="0.17em"/>"#
                };
                let left = if is_signed { bare(0) } else { at_least(0, Level::Product) };
                (
                    left + gap + &at_least(1, Level::Product),
                    if is_signed { Level::Sum } else { Level::Product },
                )
            }
            &Term::Infix(symbol) => {
                let level = Level::of(symbol);
                let sign = symbol.to_string().replace('-', "−").replace('≡', "=");
                (
                    at_least(0, Level::Sum)
                        + &operator(&sign)
                        + &at_least(1, if level == Level::Sum { Level::Product } else { Level::Sum }),
                    level,
                )
            }
            Term::Call { name, .. } if name == "sqrt" && operands.len() == 1 => {
                (format!("<msqrt>{}</msqrt>", bare(0)), Level::Atom)
            }
            Term::Call { name: key, .. } => (
                name(key) + &bracketed(&Vec::from_iter((0..operands.len()).map(bare)).join("<mo>,</mo>")),
                Level::Atom,
            ),
        });
    }
    format!("<mrow>{}</mrow>", stack.pop().map_or(String::new(), |piece| piece.0))
}

impl Model {
    /// The contents of a `math` element for each equation, definition and rule.
    pub fn typeset(&self) -> Vec<String> {
        self.statements(false)
    }

    /// The same, with the middle of each array and of each sum left out.
    pub fn typeset_briefly(&self) -> Vec<String> {
        self.statements(true)
    }

    fn statements(&self, is_brief: bool) -> Vec<String> {
        let one = |declaration: &Declaration| {
            let own = name(&declaration.key);
            let arguments = Vec::from_iter(declaration.arguments().iter().map(|key| name(key)));
            let head = match declaration.meaning {
                Meaning::Equation(Clock::Flow) => format!(r#"<msup>{own}<mo class="prime">′</mo></msup>"#),
                Meaning::Equation(Clock::Map) => own + &bracketed("<mi>t</mi><mo>+</mo><mn>1</mn>"),
                Meaning::Definition { .. } if arguments.is_empty() => own,
                Meaning::Definition { .. } => own + &bracketed(&arguments.join("<mo>,</mo>")),
                Meaning::Initial if !declaration.formula.is_empty() => own + &bracketed("<mn>0</mn>"),
                Meaning::Parameter | Meaning::Noise | Meaning::Initial => return None,
            };
            let side = if is_brief {
                formula(&abridged(&declaration.formula))
            } else {
                formula(&declaration.formula)
            };
            Some(head + &operator("=") + &side)
        };
        let mut declared = Vec::new();
        for classes in self.source.declarations.chunk_by(|a, b| a.at == b.at) {
            match classes {
                [first, second, _, _, .., last] if is_brief => {
                    let gap = one(first).map(|_| operator("⋮"));
                    declared.extend([one(first), one(second), gap, one(last)].into_iter().flatten());
                }
                _ => declared.extend(classes.iter().filter_map(one)),
            }
        }
        let rules = self.source.rules.iter().map(|rule| match rule {
            Rule::Hold { target, outward } => format!(
                "<mtext>hold\u{A0}</mtext>{}{}{}",
                name(&target.key),
                operator(if *outward > 0.0 { "≤" } else { "≥" }),
                formula(&target.formula)
            ),
            Rule::When { condition, changes } => {
                let changes = changes
                    .iter()
                    .map(|change| name(&change.key) + &operator("←") + &formula(&change.formula));
                format!(
                    "<mtext>when\u{A0}</mtext>{}<mtext>:\u{A0}</mtext>{}",
                    formula(condition),
                    Vec::from_iter(changes).join("<mo>,</mo>")
                )
            }
        });
        declared.into_iter().chain(rules).collect()
    }
}
