//! Makes a source of what was collected: settles each name's spelling, and reads the formulas.

use std::collections::{HashMap, HashSet};

use super::{OdeReader, leading_number};
use crate::Clock;
use crate::language::ode::event::event;
use crate::language::ode::formula::{File, may_divide_by_zero, parse};
use crate::language::ode::line::{Text, is_in_a_name};
use crate::language::{ModelError, formula, lower};
use crate::model::names::canonical;
use crate::model::source::{Declaration, Format, Meaning, Position, Source};

impl OdeReader<'_> {
    pub(super) fn finish(mut self, errors: &mut Vec<ModelError>) -> Source {
        let option = |name: &str, default: f64| {
            self.options.get(name).map_or(default, |value| leading_number(value).0)
        };
        let clock = self.clock();
        let start = option("t0", 0.0);
        let length =
            option("total", 20.0).abs() * if clock == Clock::Flow { option("dt", 1.0).signum() } else { 1.0 };
        let keeps_its_past = option("delay", 0.0) > 0.0 && clock == Clock::Flow;
        self.declarations.append(&mut self.array_starts);
        let fixed = self.declarations.len();
        let mut spellings: HashMap<String, String> = HashMap::new();
        for (declaration, _) in
            self.declarations.iter().filter(|entry| !matches!(entry.0.meaning, Meaning::Initial))
        {
            // `flr` and `mod` become functions of ours, whose names a file may have taken for something else.
            let is_ours = matches!(declaration.key.as_str(), "floor" | "xppmod");
            let spelling = format!("{}{}", declaration.key, if is_ours { "_" } else { "" });
            spellings.entry(declaration.key.to_lowercase()).or_insert(spelling);
        }
        for (name, formula) in std::mem::take(&mut self.outputs) {
            let mut key = canonical(&name.squeezed().replace(|character| !is_in_a_name(character), "_"));
            while spellings.contains_key(&key.to_lowercase()) || !key.starts_with(char::is_alphabetic) {
                key.insert_str(0, "aux_");
            }
            if formula.lowered() != name.lowered() {
                spellings.insert(key.to_lowercase(), key.clone());
                self.declarations.push((
                    Declaration::new(Meaning::Definition { arguments: Vec::new() }, &key, name.at()),
                    Some(formula),
                ));
            }
        }
        let declared = |name: &str| spellings.get(&canonical(name).to_lowercase()).cloned();
        let span = Some((start, start + length)).filter(|(from, to)| (to - from).is_normal());
        let mut source = Source { format: Format::Ode, heading: self.heading, span, ..Source::default() };
        let those = |wanted: fn(&(Declaration, Option<Text>)) -> bool| {
            Vec::from_iter(
                self.declarations[..fixed]
                    .iter()
                    .filter(|entry| wanted(entry))
                    .filter_map(|entry| declared(&entry.0.key)),
            )
        };
        let variables = those(|entry| matches!(entry.0.meaning, Meaning::Equation(_)));
        let quantities = those(|entry| {
            matches!(entry.0.meaning, Meaning::Definition { .. })
                && entry.0.arguments().is_empty()
                && entry.1.is_some()
        });
        let parameters = those(|entry| !matches!(entry.0.meaning, Meaning::Initial) && entry.1.is_none());
        let mut file = File {
            variables: variables.len(),
            rows: [[&variables[..], &quantities].concat(), parameters],
            start,
            keeps_its_past,
            ..self.file
        };
        for name in variables.into_iter().filter(|_| keeps_its_past) {
            let is_its = |key: &str| declared(key).as_ref() == Some(&name);
            let given = self.histories.iter().rfind(|history| is_its(&history.0)).map(|history| history.1);
            let history = given.map_or(Ok(formula::constant(0.0, Position::START)), |text| {
                parse(text, text.at(), &file, &declared)
            });
            let Ok(history) = history.map_err(|error| errors.push(error)) else { continue };
            let begins = self
                .declarations
                .iter()
                .rfind(|entry| matches!(entry.0.meaning, Meaning::Initial) && is_its(&entry.0.key));
            let begins =
                begins.map_or(Some(0.0), |entry| entry.1.is_none().then_some(entry.0.variable.value));
            if begins.is_none() || lower::number(&history, &|_| None).ok() != begins {
                source.heading.extend(given.is_none().then(|| format!(
                    "Before the start, XPPAUT does not hold {name} at its start. For equilibria, it must: put {name}(0)=… in the file, in place of init."
                )));
                file.histories.push((name, history));
            }
        }
        for (mut declaration, text) in self.declarations {
            declaration.key = declared(&declaration.key).unwrap_or(declaration.key);
            let own = |name: &str| {
                declaration
                    .arguments()
                    .iter()
                    .find(|argument| argument.eq_ignore_ascii_case(&canonical(name)))
                    .cloned()
                    .or_else(|| declared(name))
            };
            match text.map(|text| parse(text, declaration.at, &file, &own)) {
                Some(Ok(formula)) => declaration.formula = formula,
                Some(Err(error)) => errors.push(error),
                None => {}
            }
            if let Meaning::Equation(_) = declaration.meaning {
                declaration.meaning = Meaning::Equation(clock);
            }
            source.declarations.push(declaration);
        }
        keep_last_starts(&mut source.declarations);
        for text in self.events {
            errors.extend(event(text, &file, &declared, &mut source).err());
        }
        let divides = source.formulas().any(|formula| formula.windows(2).any(may_divide_by_zero));
        Source { divides_as_xppaut: divides, ..source }
    }
}

/// The last start given is the one that counts.
fn keep_last_starts(declarations: &mut Vec<Declaration>) {
    let mut started = HashSet::new();
    declarations.reverse();
    declarations.retain(|declaration| {
        !matches!(declaration.meaning, Meaning::Initial) || started.insert(declaration.key.clone())
    });
    declarations.reverse();
}
