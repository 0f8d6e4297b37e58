//! XPPAUT's `global` events.

use super::formula::{File, parse, refuse};
use super::line::Text;
use crate::Clock;
use crate::language::{MOST_NODES, ModelError};
use crate::model::source::{Declaration, Formula, Meaning, Position, Rule, Source, Target, Term};

/// `global 1 v-threshold {v=reset; w=w+jump}`.
pub fn event(
    text: Text,
    file: &File,
    declared: &dyn Fn(&str) -> Option<String>,
    source: &mut Source,
) -> Result<(), ModelError> {
    let at = text.at();
    let (sign, _, rest) = text.split(char::is_whitespace);
    let rest = rest.trimmed();
    let (test, _, body) = if rest.squeezed().starts_with('{') {
        Text(&rest.0[1..]).split(|character| character == '}')
    } else {
        rest.split(|character| character == '{')
    };
    let mut condition = parse(test, at, file, declared)?;
    let comparison = match sign.squeezed().parse().unwrap_or(0.0) {
        1.0 => '≥',
        -1.0 => '≤',
        0.0 if test.lowered() == "t" && file.start == 0.0 => '>',
        _ => return Err(at.error("An event of sign 0 fires only if a step lands exactly on it. It is supported only as global 0 t, for the start.")),
    };
    condition.extend([(Term::Number(0.0), at), (Term::Infix(comparison), at)]);
    let mut changes: Vec<Target> = Vec::new();
    for part in body.split(|character| character == '}').0.parts(|character| matches!(character, '{' | ';')) {
        let (name, _, value) = part.split(|character| character == '=');
        let key = match (declared(&name.name()?), name.lowered().as_str()) {
            (None, "out_put" | "no_interp") => continue,
            (None, "arret") => return Err(refuse(name.at(), "Events that stop the run", "arret")),
            (key, _) => key.unwrap_or(name.squeezed()),
        };
        // XPPAUT sets variables one after another, and parameters only at the end.
        let is_a_variable = |key: &str| {
            source.declarations.iter().any(|known| {
                known.key == key && matches!(known.meaning, Meaning::Equation(_)) && !is_promoted(known)
            })
        };
        let latest = |(term, at): (Term, Position)| match &term {
            Term::Name(name)
                if let Some(earlier) =
                    changes.iter().find(|change| change.key == *name && is_a_variable(name)) =>
            {
                earlier.formula.clone()
            }
            _ => vec![(term, at)],
        };
        let formula: Formula =
            parse(value, name.at(), file, declared)?.into_iter().flat_map(latest).take(MOST_NODES).collect();
        if formula.len() == MOST_NODES {
            return Err(name.error("Written out in full, this event is too large."));
        }
        changes.retain(|change| change.key != key);
        promote(&key, source);
        changes.push(Target { key, at: name.at(), formula });
    }
    if !changes.is_empty() {
        source.rules.push(Rule::When { condition, changes });
    }
    Ok(())
}

/// A parameter that an event changes becomes a variable that otherwise stands still.
fn promote(key: &str, source: &mut Source) {
    let Some(index) = source
        .declarations
        .iter()
        .position(|known| known.key == key && matches!(known.meaning, Meaning::Parameter))
    else {
        return;
    };
    let start = Declaration { meaning: Meaning::Initial, ..source.declarations.remove(index) };
    let still = Declaration {
        formula: vec![(Term::Number(0.0), start.at)],
        key: key.into(),
        ..Declaration::new(Meaning::Equation(Clock::Flow), &start.variable.name, start.at)
    };
    source.declarations.extend([still, start]);
}

/// Its rate stands where its name did, as no written formula can.
fn is_promoted(declaration: &Declaration) -> bool {
    declaration.formula.first().is_some_and(|(_, at)| *at == declaration.at)
}
