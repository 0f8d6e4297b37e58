//! Writes a model as an `.ode` file.

use std::collections::HashMap;

use crate::language::formula::{Formula, Term};
use crate::language::print::{self, number};
use crate::language::rule::{Rule, Target};
use crate::language::statement::{Declaration, Meaning};
use crate::language::{Format, lower};
use crate::{Clock, InputError, System};

const LONGEST_NAME: usize = 9;
const LONGEST_LINE: usize = 1000;
const RESERVED: &str = "t pi start end atan2 max min sin cos tan asin acos atan sinh tanh cosh abs exp ln log log10 sqrt heav sign flr mod \
    delay ran if then else not normal besselj bessely besseli erf erfc sum of shift del_shft hom_bcs ishift poisson set lgamma int nxxqq mouse_x mouse_y";

pub fn builtin_call(name: &str, arguments: &[String]) -> String {
    match (name, arguments) {
        ("if", [condition, then, otherwise]) => format!("(if({condition})then({then})else({otherwise}))"),
        ("floor", [x]) => format!("flr({x})"),
        ("ceil", [x]) => format!("(-flr(-({x})))"),
        _ => format!("{name}({})", arguments.join(", ")),
    }
}

/// Gives each name a spelling that XPPAUT can tell from the rest: short, plain, and different in more than case.
#[derive(Clone, Default)]
struct Names(HashMap<String, String>);

impl Names {
    fn add(&mut self, key: &str) {
        let plain: String =
            key.chars().map(|character| if character.is_ascii() { character } else { 'u' }).collect();
        let stem = if plain.starts_with('_') || plain.to_lowercase().starts_with("arg") {
            format!("v{plain}")
        } else {
            plain
        };
        let candidates = (1..).map(|count| if count == 1 { String::new() } else { format!("_{count}") });
        let spelt = candidates
            .map(|suffix| format!("{}{suffix}", &stem[..stem.len().min(LONGEST_NAME - suffix.len())]));
        let is_free = |name: &String| {
            !RESERVED
                .split(' ')
                .chain(self.0.values().map(String::as_str))
                .any(|taken| taken.eq_ignore_ascii_case(name))
        };
        let name = spelt.take(100_000).find(is_free).unwrap_or_default();
        self.0.insert(key.into(), name);
    }

    fn formula(&self, terms: &Formula) -> String {
        print::formula(terms, Format::Ode, &|key| self.0.get(key).cloned()).replace(' ', "")
    }

    fn definition(&self, declaration: &Declaration) -> String {
        let (mut inside, arguments) = (self.clone(), declaration.arguments());
        arguments.iter().for_each(|argument| inside.add(argument));
        let list = Vec::from_iter(arguments.iter().map(|argument| inside.0[argument].as_str())).join(",");
        format!(
            "{}{}={}",
            self.0[&declaration.key],
            if list.is_empty() { list } else { format!("({list})") },
            inside.formula(&declaration.formula)
        )
    }

    fn event(&self, rule: &Rule) -> Result<String, &'static str> {
        let Rule::When { condition, changes } = rule else {
            return Err("XPPAUT cannot hold a variable at a bound");
        };
        let Some((&(Term::Infix(symbol @ ('<' | '>' | '≤' | '≥')), at), sides)) = condition.split_last()
        else {
            return Err("XPPAUT's events need a condition that is one comparison");
        };
        // Ours happen at once, and XPPAUT's in turn. So each variable is set after the last use of its old value.
        let (mut waiting, mut written): (Vec<&Target>, Vec<String>) = (changes.iter().collect(), Vec::new());
        while !waiting.is_empty() {
            let reads = |change: &Target, key: &str| {
                change.key != key
                    && change.formula.iter().any(|(term, _)| matches!(term, Term::Name(name) if name == key))
            };
            let next =
                waiting.iter().position(|change| !waiting.iter().any(|other| reads(other, &change.key)));
            let change = waiting.remove(next.ok_or("XPPAUT cannot swap two variables in one event")?);
            written.push(format!("{}={}", self.0[&change.key], self.formula(&change.formula)));
        }
        let difference = self.formula(&[sides, &[(Term::Infix('-'), at)]].concat());
        if symbol == '>' && difference == "t-0" {
            return Ok(format!("global 0 t {{{}}}", written.join(";")));
        }
        Ok(format!(
            "global {} {difference} {{{}}}",
            if ">≥".contains(symbol) { 1 } else { -1 },
            written.join(";")
        ))
    }
}

impl System<'_> {
    /// The model with this system's parameters and start, for XPPAUT. The error names what XPPAUT lacks.
    pub fn to_ode(&self) -> Result<String, InputError> {
        let (source, is_map, mut names) =
            (&self.model.source, self.model.clock() == Clock::Map, Names::default());
        let refuse = |why: &str| InputError(format!("This model cannot be saved as an .ode file: {why}."));
        let those = |wanted: fn(&Meaning) -> bool| {
            Vec::from_iter(source.declarations.iter().filter(|declaration| wanted(&declaration.meaning)))
        };
        let (equations, parameters) = (
            those(|meaning| matches!(meaning, Meaning::Equation(_))),
            those(|meaning| matches!(meaning, Meaning::Parameter)),
        );
        // XPPAUT works out fixed quantities in the order of the file.
        let definitions = lower::in_order_of_use(
            &those(|meaning| matches!(meaning, Meaning::Definition { .. })),
            &mut Vec::new(),
        );
        if parameters.len() + definitions.len() > 1000 {
            return Err(refuse("it has more names than XPPAUT allows"));
        }
        let mut lines: Vec<String> =
            source.heading.iter().map(|comment| format!("# {}", comment.replace('\\', "/"))).collect();
        for declaration in equations.iter().chain(&parameters).chain(&definitions) {
            names.add(&declaration.key);
            lines.extend(
                (names.0[&declaration.key] != declaration.key)
                    .then(|| format!("# {} is called {} here.", declaration.key, names.0[&declaration.key])),
            );
        }
        lines.extend(
            parameters
                .iter()
                .zip(&self.parameters)
                .map(|(parameter, &value)| format!("par {}={}", names.0[&parameter.key], number(value))),
        );
        lines.extend(definitions.iter().map(|definition| names.definition(definition)));
        lines.extend(equations.iter().map(|equation| {
            format!(
                "{}{}={}",
                names.0[&equation.key],
                if is_map { "(t+1)" } else { "'" },
                names.formula(&equation.formula)
            )
        }));
        lines.extend(
            source
                .rules
                .iter()
                .map(|rule| names.event(rule))
                .collect::<Result<Vec<_>, _>>()
                .map_err(refuse)?,
        );
        lines.extend(
            equations
                .iter()
                .zip(&self.initial)
                .map(|(equation, &value)| format!("init {}={}", names.0[&equation.key], number(value))),
        );
        let (from, to) = source.span.unwrap_or((0.0, 50.0));
        let method = if is_map {
            "meth=discrete".into()
        } else {
            format!("meth=rungekutta,dt={},nout=100", number((to - from) / 1e5))
        };
        lines.push(format!(
            "@ t0={},total={},{method},bounds=1e30,maxstor=200000",
            number(from),
            number((to - from).abs())
        ));
        match lines.iter().any(|line| line.len() > LONGEST_LINE) {
            true => Err(refuse("a formula is longer than XPPAUT's limit of 1,000 characters")),
            false => Ok(lines.join("\n") + "\ndone\n"),
        }
    }
}
