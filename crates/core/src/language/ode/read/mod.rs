//! An `.ode` file's statements. Names are collected first, since a definition may follow its use.

mod finish;

use std::collections::HashMap;

use super::arrays::{self, Line};
use super::formula::{File, refuse};
use super::implicit;
use super::line::{self, Text};
use super::names::distinct;
use super::networks::{Network, Table};
use super::remarks;
use crate::Clock;
use crate::language::formula;
use crate::language::lexer::number_length;
use crate::language::notes::{Note, Notes};
use crate::language::{ModelError, Parsed};
use crate::model::names::canonical;
use crate::model::source::{Declaration, Meaning, Source};

#[derive(Default)]
struct OdeReader<'a> {
    /// Each with the text of its formula, if it has one.
    declarations: Vec<(Declaration, Option<Text<'a>>)>,
    outputs: Vec<(Text<'a>, Text<'a>)>,
    events: Vec<Text<'a>>,
    options: HashMap<String, String>,
    is_map: bool,
    file: File,
    /// What each `x(0)=` says, which is also `x` before the start.
    histories: Vec<(String, Text<'a>)>,
    /// XPPAUT sets these last.
    array_starts: Vec<(Declaration, Option<Text<'a>>)>,
    warnings: Vec<Note>,
    /// The same, for the translation to open with.
    heading: Vec<String>,
}

pub fn read(text: &str, notes: &mut Notes) -> Source {
    let text = &implicit::with_convolutions_marked(text);
    let mut errors = Vec::new();
    let mut reader = OdeReader::default();
    let mut lines = Vec::new();
    for (line, starts_an_array) in arrays::written_out(line::lines(text), &mut errors) {
        let (word, _, rest) = Text(&line).split(char::is_whitespace);
        if !(word.lowered().starts_with("tab")
            && !word.squeezed().contains(['=', '\'', '('])
            && !rest.squeezed().starts_with('='))
        {
            lines.push((line, starts_an_array));
        } else if let Ok((table, functions)) = Table::read(rest).map_err(|error| errors.push(error)) {
            reader.file.tables.push(table);
            lines.extend(functions.map(|function| (function, false)));
        }
    }
    let step = step_of(&lines);
    let rewriting = match implicit::rewrite(&mut lines, step) {
        Ok(rewriting) => rewriting,
        Err(error) => {
            notes.faults.extend(errors.into_iter().chain([error]).map(Note::from));
            return Source::default();
        }
    };
    reader.heading = rewriting.heading;
    for (line, starts_an_array) in &lines {
        let text = Text(line);
        let first = line.first().map(|entry| entry.0);
        let (code, ..) = text.split(|character| character == '#');
        let (word, stop, rest) =
            code.trimmed().split(|character| character.is_whitespace() || "=/'(".contains(character));
        let is_command = stop.is_none_or(char::is_whitespace)
            && !rest.squeezed().starts_with(['=', '\''])
            && !rest.squeezed().starts_with("(0)=");
        let outcome = match word.lowered().as_str() {
            _ if text.lowered().starts_with("#include") && first == Some('#') => {
                Err(refuse(text.at(), "Included files", "#include"))
            }
            // XPPAUT ignores an option line that is indented.
            _ if first == Some('@') => {
                reader.options(Text(&code.0[1..]));
                continue;
            }
            word if word.is_empty() && stop.is_none() || word.starts_with(['"', '@']) => Ok(()),
            word if is_command && word.starts_with('d') => break,
            _ if is_command => reader.command(word, rest.trimmed()),
            _ => reader.assignment(code.trimmed(), *starts_an_array),
        };
        errors.extend(outcome.err());
    }
    reader.declarations.retain(|(declaration, _)| {
        !matches!(declaration.meaning, Meaning::Initial)
            || !rewriting.solved.contains(&declaration.key.to_lowercase())
    });
    reader.warn_of_the_method();
    notes.warnings.append(&mut reader.warnings);
    let mut source = reader.finish(&mut errors);
    notes.faults.extend(errors.into_iter().map(Note::from));
    remarks::keep(text, &mut source);
    source
}

/// The file's `dt`, or `None` for a map.
fn step_of(lines: &[(Line, bool)]) -> Option<f64> {
    let mut reader = OdeReader::default();
    for (line, _) in lines {
        let code = Text(line).split(|character| character == '#').0;
        reader.is_map |= code.lowered().contains("(t+1)=");
        if let [('@', _), options @ ..] = code.0 {
            reader.options(Text(options));
        }
    }
    let step = reader.options.get("dt").map(|value| leading_number(value).0).filter(|step| step.is_normal());
    (reader.clock() == Clock::Flow).then_some(step.unwrap_or(0.05))
}

/// As C's `atof`, which XPPAUT uses: the number that the text starts with, or else zero. Also whether that is all of it.
fn leading_number(text: &str) -> (f64, bool) {
    let digits: Vec<char> = text.trim_start_matches(['+', '-']).chars().collect();
    let mut points = 0;
    let mantissa = digits
        .iter()
        .take_while(|&&digit| {
            digit.is_ascii_digit() || digit == '.' && std::mem::replace(&mut points, 1) == 0
        })
        .count();
    let length = number_length(&digits, mantissa);
    let value = String::from_iter(&digits[..length]).parse().unwrap_or(0.0);
    // Subtracting makes no −0.
    (if text.starts_with('-') { 0.0 - value } else { value }, length == digits.len())
}

fn refuse_extensions(text: Text) -> Parsed {
    match text.lowered() {
        code if code.contains("int{") || code.contains("int[") => {
            Err(refuse(text.at(), "Integral equations", "int"))
        }
        _ => Ok(()),
    }
}

impl<'a> OdeReader<'a> {
    fn clock(&self) -> Clock {
        let is_discrete = self.options.get("meth").is_some_and(|method| method.starts_with('d'));
        if self.is_map || is_discrete { Clock::Map } else { Clock::Flow }
    }

    fn options(&mut self, text: Text) {
        for part in text.parts(|character| character == ',' || character.is_whitespace()) {
            let (name, _, value) = part.split(|character| character == '=');
            let name = name.lowered();
            // XPPAUT looks only at how the name starts.
            let known = ["total", "t0", "dt", "meth", "delay"]
                .into_iter()
                .find(|known| name.starts_with(known) && (*known != "dt" || !name.starts_with("dtm")));
            self.options
                .extend(known.filter(|_| !value.0.is_empty()).map(|known| (known.into(), value.lowered())));
        }
    }

    fn command(&mut self, word: Text, rest: Text<'a>) -> Parsed {
        let keyword = word.lowered();
        let refused = [
            ("ta", "Tables"),
            ("ma", "Markov variables"),
            ("so", "Algebraic equations"),
            ("v", "Integral equations"),
            ("ex", "Compiled extensions"),
            ("op", "Option files"),
            ("gr", "Groups"),
        ];
        if let Some((_, feature)) = refused.into_iter().find(|(start, _)| keyword.starts_with(start)) {
            return Err(refuse(word.at(), feature, &keyword));
        }
        match keyword.as_bytes() {
            [b's', b'p', ..] => return Network::read(rest).map(|network| self.file.networks.push(network)),
            [b'p' | b'i' | b'n' | b'g' | b'w', ..] | [b'a', b'u', ..] => refuse_extensions(rest)?,
            // Named sets, boundary conditions and whatever else XPPAUT passes over have no bearing on a run.
            _ => return Ok(()),
        }
        match keyword.as_bytes()[0] {
            b'g' => self.events.push(rest),
            b'a' => {
                let (name, _, formula) = rest.split(|character| character == '=');
                self.outputs.push((name, formula));
            }
            kind => self.values(kind, rest)?,
        }
        Ok(())
    }

    fn values(&mut self, kind: u8, text: Text) -> Parsed {
        let mut parts = text.parts(|character| character == ',' || character.is_whitespace()).peekable();
        while let Some(part) = parts.next() {
            let (name, mut sign, mut value) = part.split(|character| character == '=');
            // XPPAUT rejects spaces round the equals sign, but they can mean only one thing.
            if let Some(next) = parts.next_if(|next| sign.is_none() && next.0[0].0 == '=') {
                (_, sign, value) = next.split(|character| character == '=');
            }
            let is_a_number = |next: &Text| matches!(next.0[0].0, '0'..='9' | '.' | '-' | '+');
            value = parts
                .next_if(|next| sign.is_some() && value.0.is_empty() && is_a_number(next))
                .unwrap_or(value);
            self.value(kind, name, value)?;
        }
        Ok(())
    }

    fn value(&mut self, kind: u8, name: Text, text: Text) -> Parsed {
        let (value, is_whole) = leading_number(&text.squeezed());
        let written = name.name()?;
        if !value.is_finite() {
            return Err(text.error("This number is too large."));
        }
        if !is_whole {
            let message = format!("XPPAUT reads the value of {written}, {}, as {value}.", text.squeezed());
            self.warnings.push(text.at().note(&message));
            self.heading.push(message);
        }
        let meaning = match kind {
            b'p' => Meaning::Parameter,
            b'i' => Meaning::Initial,
            b'w' => Meaning::Noise,
            _ => Meaning::Definition { arguments: Vec::new() },
        };
        let mut declaration = Declaration::new(meaning, &written, name.at());
        declaration.variable.value = if kind == b'w' { 0.0 } else { value };
        if kind == b'n' {
            declaration.formula = formula::constant(value, name.at());
        }
        self.declarations.push((declaration, None));
        Ok(())
    }

    fn assignment(&mut self, text: Text<'a>, starts_an_array: bool) -> Parsed {
        refuse_extensions(text)?;
        let (head, sign, formula) = text.split(|character| character == '=');
        let (name, stop, rest) = head.split(|character| "/'(".contains(character));
        let after_the_first = Text(name.0.get(1..).unwrap_or_default());
        let (name, meaning) = match (stop, rest.lowered().as_str()) {
            _ if sign.is_none() => {
                return Err(
                    text.error("This line is not understood. An equation is written x'=… or dx/dt=….")
                );
            }
            _ if head.squeezed() == "0" => return Err(refuse(text.at(), "Algebraic equations", "0=…")),
            (Some('('), "0)") if starts_an_array => {
                self.array_starts
                    .push((Declaration::new(Meaning::Initial, &name.name()?, name.at()), Some(formula)));
                return Ok(());
            }
            (Some('('), "0)") => {
                self.histories.push((name.name()?, formula));
                return self.value(b'i', name, formula);
            }
            (Some('('), "t+1)") => {
                self.is_map = true;
                (name, Meaning::Equation(Clock::Map))
            }
            (Some('('), _) => {
                let arguments = rest
                    .split(|character| character == ')')
                    .0
                    .parts(|character| character == ',')
                    .map(|argument| Ok(canonical(&argument.name()?)));
                (
                    name,
                    Meaning::Definition {
                        arguments: distinct(arguments.collect::<Result<_, ModelError>>()?),
                    },
                )
            }
            (Some('/'), _) if name.lowered().starts_with('d') => {
                (after_the_first, Meaning::Equation(Clock::Flow))
            }
            (Some('\''), "") => (name, Meaning::Equation(Clock::Flow)),
            (None, _) => (
                if name.squeezed().starts_with('!') { after_the_first } else { name },
                Meaning::Definition { arguments: Vec::new() },
            ),
            _ => {
                return Err(
                    text.error("This line is not understood. An equation is written x'=… or dx/dt=….")
                );
            }
        };
        self.declarations.push((
            Declaration::new(meaning, &name.name().map_err(|fault| text.error(fault.message))?, text.at()),
            Some(formula),
        ));
        Ok(())
    }

    /// XPPAUT holds a noise constant through each step, which only Euler's method makes into Itô's integral.
    fn warn_of_the_method(&mut self) {
        let is_ito =
            self.is_map || self.options.get("meth").is_some_and(|method| method.starts_with(['e', 'd']));
        let noise = self.declarations.iter().find(|entry| matches!(entry.0.meaning, Meaning::Noise));
        self.warnings.extend(noise.filter(|_| !is_ito).map(|noise| {
            noise.0.at.note("Noise is read in Itô's sense, as XPPAUT reads it with meth=euler. With this file's method, XPPAUT differs if the noise's size depends on a variable.")
        }));
    }
}
