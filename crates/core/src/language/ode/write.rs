//! Writes a model as an `.ode` file.

use std::collections::{HashMap, HashSet};

use super::limits::{self, Limit};
use super::names::Names;
use super::parts;
use super::remarks::{comment, describe};
use crate::language::formula;
use crate::language::lower;
use crate::language::print::{self, number};
use crate::model::source::{
    Declaration, Format, Formula, Meaning, Place, Position, Rule, Source, Target, Term,
};
use crate::{Clock, InputError, System};

/// Why the model cannot be saved.
type Refusal = String;

/// Keys that no text can declare: our remainder as a function of the file's, and XPPAUT's `not`.
const REMAINDER: &str = "modulo ";
const NOT: &str = "not ";
const STEPS: f64 = 1e5;
/// XPPAUT misses an event whose crossing falls on the end of a step. Steps this much short end on no round time.
const OFF_THE_GRID: f64 = 1.0 - 1.37e-7;

struct Writer<'a> {
    source: &'a Source,
    names: Names,
    /// Each parameter's value and each variable's start.
    values: HashMap<&'a str, f64>,
    positive_parameters: HashSet<&'a str>,
    needs_a_remainder: bool,
    /// How many quantities have been made of parts of long formulas.
    parts: usize,
    lines: Vec<String>,
}

impl System<'_> {
    /// The model with this system's parameters and start, for XPPAUT. The error names what XPPAUT lacks.
    pub fn to_ode(&self) -> Result<String, InputError> {
        write(self).map_err(|why| InputError(format!("This model cannot be saved as an .ode file: {why}.")))
    }
}

fn write(system: &System) -> Result<String, Refusal> {
    let source = &system.model.source;
    if let Some(index) = system.model.data().next() {
        let name = &system.model.parameters()[index].name;
        return Err(format!("{name} is data, and the file cannot hold a table. Make it a parameter"));
    }
    if system.model.is_delayed() && system.model.clock() == Clock::Map {
        return Err(
            "XPPAUT has no lags in a map. Give each earlier value a variable, as in before(t+1) = N".into()
        );
    }
    let lags = system
        .model
        .is_delayed()
        .then(|| system.lags())
        .transpose()
        .map_err(|fault| fault.0.trim_end_matches('.').to_string())?;
    let longest_lag = lags.map(|lags| lags.into_iter().fold(0.0, f64::max));
    let those = |wanted: fn(&Meaning) -> bool| {
        Vec::from_iter(source.declarations.iter().filter(|declaration| wanted(&declaration.meaning)))
    };
    let equations = those(|meaning| matches!(meaning, Meaning::Equation(_)));
    let parameters = those(|meaning| matches!(meaning, Meaning::Parameter));
    let noises = those(|meaning| matches!(meaning, Meaning::Noise));
    // XPPAUT works out fixed quantities in the order of the file.
    let definitions = lower::in_order_of_use(
        &those(|meaning| matches!(meaning, Meaning::Definition { .. })),
        &mut Vec::new(),
    );
    let functions = definitions.iter().filter(|definition| !definition.arguments().is_empty()).count();
    limits::PARAMETERS.check(parameters.len() + noises.len())?;
    limits::FUNCTIONS.check(functions)?;
    let variables = equations.len() + definitions.len() - functions;
    limits::VARIABLES.check(variables)?;
    limits::EVENTS.check(source.rules.len())?;

    let values = parameters.iter().zip(&system.parameters).chain(equations.iter().zip(&system.initial));
    let values = values.map(|(declaration, &value)| (declaration.key.as_str(), value)).collect();
    let positive = parameters.iter().zip(&system.parameters).filter(|entry| *entry.1 > 0.0);
    let positive_parameters = positive.map(|entry| entry.0.key.as_str()).collect();
    let lines = source.heading.iter().map(|words| comment(words)).collect();
    let mut writer = Writer {
        source,
        names: Names::new(),
        values,
        positive_parameters,
        needs_a_remainder: false,
        parts: 0,
        lines,
    };
    let mut renamings = Vec::new();
    for Declaration { key, .. } in equations.iter().chain(&parameters).chain(&noises).chain(&definitions) {
        let name = writer.names.add(key);
        renamings.extend((name != key).then(|| comment(&format!("{key} is called {name} here."))));
    }
    let remainder = writer.names.add(REMAINDER).to_string();
    writer.lines.extend(renamings);
    let indices: HashMap<&str, usize> = source
        .declarations
        .iter()
        .enumerate()
        .filter(|entry| !matches!(entry.1.meaning, Meaning::Initial))
        .map(|(index, declaration)| (declaration.key.as_str(), index))
        .collect();
    for declaration in parameters.iter().chain(&noises).chain(&definitions).chain(&equations) {
        writer.declaration(declaration, indices[declaration.key.as_str()])?;
    }
    limits::VARIABLES.check(variables + writer.parts)?;
    let (from, to) = source.span.unwrap_or((0.0, 50.0));
    for (index, rule) in source.rules.iter().enumerate() {
        let event = writer.event(rule, from)?;
        writer.statement(Place::Rule(index), event)?;
    }
    for (equation, state) in equations.iter().zip(system.model.states()) {
        let value = writer.values[equation.key.as_str()];
        let name = writer.name(&equation.key).to_string();
        writer.lines.extend(describe(&name, state, value));
        // Only this form also gives a variable its value before the start.
        let start = if longest_lag.is_some() { format!("{name}(0)") } else { format!("init {name}") };
        writer
            .statement(Place::Start(indices[equation.key.as_str()]), format!("{start}={}", number(value)))?;
    }
    if writer.needs_a_remainder {
        limits::FUNCTIONS.check(functions + 1)?;
        writer.lines.push(format!("{remainder}(a,b)=a-b*flr(a/b)"));
    }
    let step = (to - from) / STEPS * if source.rules.is_empty() { 1.0 } else { OFF_THE_GRID };
    let method = match system.model.clock() {
        Clock::Map if noises.is_empty() => "meth=discrete".into(),
        // XPPAUT divides each draw by the root of the step.
        Clock::Map => "meth=discrete,dt=1".into(),
        Clock::Flow if !noises.is_empty() => format!("meth=euler,dt={},nout=100", number(step)),
        Clock::Flow => format!("meth=rungekutta,dt={},nout=100", number(step)),
    };
    let options = format!(
        "@ t0={},total={},{method},bounds=1e30,maxstor=200000",
        number(from),
        number((to - from).abs())
    );
    // With room for the lag to be lengthened there.
    let memory =
        longest_lag.map_or(String::new(), |lag| format!(",delay={}", number(2.0 * lag + 4.0 * step)));
    writer.statement(Place::End, options + &memory)?;
    limits::LINES.check(writer.lines.len())?;
    Ok(writer.lines.join("\n") + "\ndone\n")
}

fn is_a_quantity(declaration: &Declaration, key: &str) -> bool {
    matches!(&declaration.meaning, Meaning::Definition { arguments } if arguments.is_empty())
        && declaration.key == key
}

fn call(name: &str, arguments: usize, at: Position) -> (Term, Position) {
    (Term::Call { name: name.into(), arguments }, at)
}

/// The same formula with no `=` in it, which XPPAUT would take for the start of another change.
fn without_equals_signs(formula: &Formula) -> Formula {
    let respelt = |&(ref term, at): &(Term, Position)| {
        let negation = |symbol| vec![(Term::Infix(symbol), at), call(NOT, 1, at)];
        match term {
            Term::Infix('≤') => negation('>'),
            Term::Infix('≥') => negation('<'),
            Term::Infix('≡') => negation('-'),
            Term::Infix('≠') => [negation('-'), vec![call(NOT, 1, at)]].concat(),
            _ => vec![(term.clone(), at)],
        }
    };
    formula.iter().flat_map(respelt).collect()
}

impl Writer<'_> {
    fn name<'a>(&'a self, key: &'a str) -> &'a str {
        self.names.get(key).unwrap_or(key)
    }

    fn statement(&mut self, place: Place, line: String) -> Result<(), Refusal> {
        limits::LINE.check(line.len())?;
        self.lines.extend(self.source.comments_at(place).iter().map(|kept| comment(&kept.text)));
        self.lines.push(line);
        Ok(())
    }

    fn declaration(&mut self, declaration: &Declaration, index: usize) -> Result<(), Refusal> {
        let Declaration { key, variable, formula, .. } = declaration;
        let name = self.name(key).to_string();
        let value = self.values.get(key.as_str()).copied().unwrap_or_default();
        let line = match &declaration.meaning {
            Meaning::Equation(Clock::Flow) => self.equation(&format!("{name}'"), formula)?,
            Meaning::Equation(Clock::Map) => self.equation(&format!("{name}(t+1)"), formula)?,
            Meaning::Definition { arguments } if arguments.is_empty() => self.equation(&name, formula)?,
            Meaning::Definition { arguments } => {
                limits::ARGUMENTS.check(arguments.len())?;
                let outside = self.names.clone();
                let list =
                    Vec::from_iter(arguments.iter().map(|argument| self.names.add(argument).to_string()));
                let body = self.formula(formula, &limits::FUNCTION, arguments)?;
                self.names = outside;
                format!("{name}({})={body}", list.join(","))
            }
            Meaning::Noise => format!("wiener {name}"),
            Meaning::Parameter | Meaning::Initial => format!("par {name}={}", number(value)),
        };
        if !matches!(declaration.meaning, Meaning::Equation(_)) {
            self.lines.extend(describe(&name, variable, value));
        }
        self.statement(Place::Declaration(index), line)
    }

    /// One that is too long leaves lines for its parts.
    fn equation(&mut self, left: &str, whole: &Formula) -> Result<String, Refusal> {
        self.line(left, whole).or_else(|_| {
            let rest = parts::cut(whole, |part| self.set_aside(part))?;
            self.line(left, &rest)
        })
    }

    fn line(&mut self, left: &str, terms: &Formula) -> Result<String, Refusal> {
        let line = format!("{left}={}", self.formula(terms, &limits::EQUATION, &[])?);
        limits::LINE.check(line.len()).map(|()| line)
    }

    /// Returns the key of a new quantity, which no text can declare.
    fn set_aside(&mut self, part: &Formula) -> Result<String, Refusal> {
        self.parts += 1;
        let key = format!("part{} ", self.parts);
        let name = self.names.add(&key).to_string();
        let line = self.line(&name, part)?;
        self.lines.push(line);
        Ok(key)
    }

    /// In terms that XPPAUT has: a start is a number, and `mod` is its own only for a positive divisor.
    fn translated(&mut self, terms: &Formula, arguments: &[String]) -> Result<Formula, Refusal> {
        let mut translated = Formula::new();
        for &(ref term, at) in terms {
            let is_positive = match translated.last() {
                Some((Term::Number(_), _)) => true,
                Some((Term::Name(name), _)) if !arguments.contains(name) => {
                    self.positive_parameters.contains(name.as_str())
                }
                _ => false,
            };
            match term {
                Term::Start(key) => translated.extend(formula::constant(self.values[key.as_str()], at)),
                Term::Call { name, .. }
                    if self.source.declarations.iter().any(|known| is_a_quantity(known, name)) =>
                {
                    return Err(format!(
                        "XPPAUT delays only variables, and {name} is a quantity. Put the lag on its variables"
                    ));
                }
                Term::Call { name, .. } if self.names.get(name).is_some() => {
                    translated.push((term.clone(), at))
                }
                Term::Call { name, .. } if name == "besseli" => {
                    return Err("XPPAUT 6.11 has no besseli".into());
                }
                Term::Call { name, .. } if name == "mod" && !is_positive => {
                    self.needs_a_remainder = true;
                    translated.push(call(REMAINDER, 2, at));
                }
                _ => translated.push((term.clone(), at)),
            }
        }
        Ok(translated)
    }

    fn formula(&mut self, terms: &Formula, limit: &Limit, arguments: &[String]) -> Result<String, Refusal> {
        let terms = self.translated(terms, arguments)?;
        limit.check_formula(&terms, &|key| self.names.get(key).is_some())?;
        let spell = |key: &str, arguments: &[String]| match (self.names.get(key), key, arguments) {
            (Some(name), _, [time]) if self.values.contains_key(key) => {
                let lag = time.strip_prefix("t - ").filter(|lag| !lag.contains(' '));
                format!("delay({name},{})", lag.map_or(format!("t-({time})"), String::from))
            }
            (Some(name), ..) => print::call(name, arguments),
            (_, "if", [condition, then, otherwise]) => {
                format!("(if({condition})then({then})else({otherwise}))")
            }
            (_, "floor", [x]) => format!("flr({x})"),
            (_, "ceil", [x]) => format!("(-flr(-({x})))"),
            (_, "xppmod", _) => print::call("mod", arguments),
            _ => print::call(key, arguments),
        };
        Ok(print::formula(&terms, Format::Ode, &spell).replace(' ', ""))
    }

    fn event(&mut self, rule: &Rule, start: f64) -> Result<String, Refusal> {
        let Rule::When { condition, changes } = rule else {
            return Err("XPPAUT cannot hold a variable at a bound".into());
        };
        limits::CHANGES.check(changes.len())?;
        let (symbol, at, sides) = match condition.split_last() {
            Some((&(Term::Infix(symbol @ ('<' | '>' | '≤' | '≥')), at), sides)) => (symbol, at, sides),
            // The time passes each value once, upwards.
            Some((&(Term::Infix('≡'), at), sides @ [(Term::Name(name), _), (Term::Number(_), _)]))
                if name == "t" && self.names.get("t").is_none() =>
            {
                ('≥', at, sides)
            }
            _ => {
                return Err(
                    "XPPAUT's events need a condition that is one comparison, by <, >, <= or >=".into()
                );
            }
        };
        let difference =
            self.formula(&[sides, &[(Term::Infix('-'), at)]].concat(), &limits::FUNCTION, &[])?;
        let changes = self.changes(changes)?;
        if symbol == '>' && difference == "t-0" && start == 0.0 {
            return Ok(format!("global 0 t {{{changes}}}"));
        }
        // XPPAUT must see the condition false before it turns true, and loops unless the time is one number.
        let is_at_the_start = symbol == '>' && difference == format!("t-{}", number(start));
        let difference =
            if is_at_the_start { format!("t-{}", number(start * (1.0 + 1e-12))) } else { difference };
        Ok(format!("global {} {difference} {{{changes}}}", if ">≥".contains(symbol) { 1 } else { -1 }))
    }

    /// Ours happen at once, and XPPAUT's in turn. So each variable is set after the last use of its old value.
    fn changes(&mut self, changes: &[Target]) -> Result<String, Refusal> {
        let reads = |change: &Target, key: &str| {
            change.key != key
                && change.formula.iter().any(|(term, _)| matches!(term, Term::Name(name) if name == key))
        };
        let mut waiting: Vec<&Target> = changes.iter().collect();
        let mut written = Vec::new();
        while !waiting.is_empty() {
            let next =
                waiting.iter().position(|change| !waiting.iter().any(|other| reads(other, &change.key)));
            let change = waiting.remove(next.ok_or("XPPAUT cannot swap two variables in one event")?);
            let formula = self.formula(&without_equals_signs(&change.formula), &limits::FUNCTION, &[])?;
            limits::CHANGE.check(formula.len())?;
            written.push(format!("{}={formula}", self.name(&change.key)));
        }
        Ok(written.join(";"))
    }
}
