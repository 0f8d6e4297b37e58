//! `int{K(t)#f}`. A kernel made of powers, exponentials and waves is exactly a chain of linear equations (the
//! "linear chain trick"), as a maturation time with a gamma law is. A moving average is a running total less its past.

use super::pieces::{Expansion, Piece, call, linear, mentions, substituted, sum, times, words};
use super::{Rewriting, Statement};
use crate::language::ModelError;
use crate::language::ode::arrays::Line;
use crate::language::ode::formula::refuse;
use crate::language::ode::line::Text;

/// It stands for the `#` of a convolution, which elsewhere opens a comment.
const CONVOLVED: char = '⊛';
/// The age of what is remembered.
const AGE: &str = "_age";
const HIGHEST_POWER: usize = 12;

pub fn with_convolutions_marked(text: &str) -> String {
    let mut marked = String::new();
    let mut is_inside = false;
    let mut is_a_comment = false;
    for character in text.chars() {
        match character {
            '\n' => (is_inside, is_a_comment) = (false, false),
            '{' => {
                let last = marked.chars().rev().take(3).map(|letter| letter.to_ascii_lowercase());
                is_inside = !is_a_comment && (marked.ends_with(']') || last.eq("tni".chars()));
            }
            '}' => is_inside = false,
            '#' if !is_inside => is_a_comment = true,
            _ => {}
        }
        marked.push(if character == '#' && is_inside { CONVOLVED } else { character });
    }
    marked
}

struct Chains<'a> {
    statements: &'a [Statement],
    /// The names that no run changes.
    constants: Vec<String>,
    lines: Vec<String>,
    count: usize,
}

pub(super) fn rewrite(
    statements: &[Statement],
    lines: &[(Line, bool)],
    rewriting: &mut Rewriting,
) -> Result<(), ModelError> {
    let mut chains =
        Chains { statements, constants: constants(statements, lines), lines: Vec::new(), count: 0 };
    for statement in statements.iter().filter(|each| each.code.contains("int{")) {
        let unread = || {
            let feature = "Integral equations whose kernel is neither heav(a-t) nor made of powers of t, exp, sin and cos";
            refuse(statement.at, feature, "int")
        };
        let (head, formula) = statement.sides();
        let mut formula = formula.to_string();
        while let Some((before, rest)) = formula.split_once("int{") {
            let (inside, after) = rest.split_once('}').ok_or_else(unread)?;
            formula = format!("{before}{}{after}", chains.integral(inside).ok_or_else(unread)?);
        }
        // The file's own spelling, since this may be where the name is declared.
        let written = Text(&lines[statement.index].0).split(|character| character == '=').0.squeezed();
        let written = written.get(statement.keyword.len()..).unwrap_or(head);
        let solved = if statement.keyword.starts_with('v') { Some(head) } else { head.strip_suffix("(t)") };
        let head = match solved {
            Some(name) => written.get(..name.len()).unwrap_or(name).into(),
            None if statement.keyword.starts_with("au") => format!("aux {written}"),
            // A function's arguments, or an event, would mean nothing in the chain.
            None if head.contains('(') || !statement.keyword.is_empty() => return Err(unread()),
            None => written.to_string(),
        };
        rewriting.solved.extend(solved.map(String::from));
        rewriting.replaced.push((statement.index, format!("{head}={formula}")));
        rewriting.added.extend(chains.lines.drain(..).map(|line| (statement.at, line)));
    }
    rewriting
        .heading
        .extend((chains.count > 0).then(|| "The memory variables hold the file's integrals.".into()));
    Ok(())
}

fn constants(statements: &[Statement], lines: &[(Line, bool)]) -> Vec<String> {
    let mut names = vec!["pi".to_string()];
    for statement in statements {
        if statement.keyword.starts_with(['p', 'n']) {
            let parts = Text(&lines[statement.index].0).split(|character| character == '#').0;
            let parts = parts.parts(|character| ",=".contains(character) || character.is_whitespace());
            names.extend(parts.skip(1).map(Text::lowered));
        }
        names.extend(statement.sides().0.strip_prefix('!').map(String::from));
    }
    let is_set = |name: &String, event: &Statement| event.code.contains(&format!("{name}="));
    names.retain(|name| !statements.iter().any(|each| each.keyword.starts_with('g') && is_set(name, each)));
    names
}

impl Chains<'_> {
    /// The formula that stands for `int{inside}`.
    fn integral(&mut self, inside: &str) -> Option<String> {
        let aged = match inside.split_once(CONVOLVED) {
            Some((kernel, input)) => format!("({})*({input})", substituted(kernel, "t", AGE)),
            None => inside.replace("(t-t')", &format!("({AGE})")).replace("(t'-t)", &format!("(-{AGE})")),
        };
        if mentions(&aged, &["t"]) {
            return None;
        }
        let (kernel, input) = match inside.split_once(CONVOLVED) {
            Some((kernel, input)) => (substituted(kernel, "t", AGE), Some(input)),
            None => (aged, None),
        };
        let pieces = Expansion { names: &[AGE], respelled: &|factor| self.respelled(factor) }.of(&kernel)?;
        let term = |piece: Piece| match input {
            Some(input) if self.is_constant(&piece.size) => {
                Some(times(&piece.size, &self.chain(&piece.factors, &format!("({input})"))?))
            }
            Some(_) => None,
            None => self.chain(&piece.factors, &piece.size),
        };
        sum(pieces.into_iter().map(term).collect::<Option<Vec<_>>>()?)
    }

    /// The argument's name and the formula of a function of the file's own.
    fn function(&self, name: &str) -> Option<(&str, &str)> {
        let sides = self.statements.iter().filter(|each| each.keyword.is_empty()).map(Statement::sides);
        sides.filter_map(|(head, body)| Some((call(head).filter(|head| head.0 == name)?.1, body))).next()
    }

    fn respelled(&self, factor: &str) -> Option<String> {
        if let Some((name, given)) = call(factor) {
            let (argument, body) = self.function(name)?;
            return Some(substituted(body, argument, &format!("({given})")))
                .filter(|_| !argument.contains(','));
        }
        let (base, power) = factor.rsplit_once('^')?;
        let power = power.parse().ok().filter(|power| (1..=HIGHEST_POWER).contains(power))?;
        Some(vec![format!("({base})"); power].join("*"))
    }

    fn is_constant(&self, text: &str) -> bool {
        words(text).all(|(_, word, is_called)| match is_called {
            true => self.function(word).is_none(),
            false => {
                word.starts_with(|first: char| first.is_ascii_digit())
                    || self.constants.contains(&word.into())
            }
        })
    }

    /// The integral of `input` over the last `lag`.
    fn window(&mut self, lag: &str, input: &str) -> Option<String> {
        // The option would wake delays of the file's own that XPPAUT ignores.
        self.statements.iter().all(|each| !mentions(&each.code, &["delay"])).then_some(())?;
        let total = self.chain(&[], input)?;
        self.lines.push("@ delay=1".into());
        Some(format!("({total}-delay({total},{lag}))"))
    }

    /// Adds the equations whose last variable is the convolution of `input` with the product of `factors`.
    fn chain(&mut self, factors: &[String], input: &str) -> Option<String> {
        let mut power = 0;
        let mut rates = Vec::new();
        let mut size = "1".to_string();
        let mut wave = None;
        for factor in factors {
            if factor == AGE {
                power += 1;
                continue;
            }
            let (function, argument) = call(factor)?;
            let [slope, offset] = <[Option<String>; 2]>::try_from(linear(argument, &[AGE])?).ok()?;
            [&slope, &offset].into_iter().flatten().all(|part| self.is_constant(part)).then_some(())?;
            match (function, offset) {
                ("exp", offset) => {
                    rates.push(slope?);
                    size = offset.map_or(size.clone(), |offset| times(&size, &format!("exp{offset}")));
                }
                ("heav", Some(lag)) if factors.len() == 1 && slope.as_deref() == Some("((-1))") => {
                    return self.window(&lag, input);
                }
                ("sin" | "cos", None) if wave.is_none() => wave = Some((function, slope?)),
                _ => return None,
            }
        }
        (power <= HIGHEST_POWER).then_some(())?;
        self.count += 1;
        let count = self.count;
        let name = |part: &str, stage: usize| {
            let stage = if power > 0 { format!("_{stage}") } else { String::new() };
            format!("memory{count}{stage}{}", if part == "sin" { "s" } else { "" })
        };
        let rate = sum(rates);
        for stage in 0..=power {
            for (part, other, sign) in [("cos", "sin", "(-1)"), ("sin", "cos", "1")] {
                let earlier =
                    stage.checked_sub(1).map(|earlier| times(&stage.to_string(), &name(part, earlier)));
                let fed = earlier.or((part == "cos").then(|| input.into()));
                let faded = rate.as_ref().map(|rate| times(rate, &name(part, stage)));
                let turned = wave.as_ref().map(|wave| times(sign, &times(&wave.1, &name(other, stage))));
                if part == "cos" || wave.is_some() {
                    let rate = sum([fed, faded, turned].into_iter().flatten())?;
                    self.lines.push(format!("{}'={rate}", name(part, stage)));
                }
            }
        }
        Some(times(&size, &name(wave.map_or("cos", |wave| wave.0), power)))
    }
}
