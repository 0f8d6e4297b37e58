//! XPPAUT's formulas. Spaces mean nothing, `^` groups to the left, and comparisons bind as tightly as `^`.

mod spans;

use std::cell::Cell;

use super::line::{Text, is_in_a_name};
use super::networks::{Network, Table};
use crate::language::formula::constant;
use crate::language::lexer::number_length;
use crate::language::{MOST_NESTING, ModelError, Parsed};
use crate::model::source::{Formula, Position, Term};

/// From the loosest. Each has its spelling and our symbol.
const LEVELS: [&[(&str, char)]; 3] = [
    &[("+", '+'), ("-", '-'), ("|", '|')],
    &[("*", '*'), ("/", '/'), ("&", '&')],
    &[("**", '^'), ("^", '^'), ("<=", '≤'), (">=", '≥'), ("==", '≡'), ("!=", '≠'), ("<", '<'), (">", '>')],
];

fn refusal(function: &str) -> Option<&'static str> {
    match function {
        "del_shft" => Some("Shifted delays"),
        "ran" | "normal" | "poisson" => Some("Random numbers other than wiener"),
        "ishift" | "set" => Some("Arrays that are written to"),
        "hom_bcs" => Some("Boundary-value problems"),
        _ => None,
    }
}

pub fn refuse(at: Position, feature: &str, word: &str) -> ModelError {
    at.error(format!("{feature} ({word}) are not supported."))
}

/// What a formula may need to know of the rest of the file.
#[derive(Default)]
pub struct File {
    /// The variables and then the fixed quantities, in the order in which `shift` counts them; and the parameters.
    pub rows: [Vec<String>; 2],
    pub variables: usize,
    pub tables: Vec<Table>,
    pub networks: Vec<Network>,
    /// Each variable's value before the start, as a formula of `t`, unless that is its start.
    pub histories: Vec<(String, Formula)>,
    pub start: f64,
    pub keeps_its_past: bool,
    /// Terms so far, in the whole file.
    pub size: Cell<usize>,
}

impl File {
    fn shifted(&self, name: &str, by: i64) -> Option<&String> {
        let (row, place) =
            self.rows.iter().find_map(|row| Some((row, row.iter().position(|known| known == name)?)))?;
        row.get(place.checked_add_signed(by as isize)?)
    }
}

/// `declared` gives the declared spelling of a name in any case.
pub fn parse(
    text: Text,
    before: Position,
    file: &File,
    declared: &dyn Fn(&str) -> Option<String>,
) -> Result<Formula, ModelError> {
    let (characters, mut places): (Vec<char>, Vec<Position>) =
        text.0.iter().filter(|entry| !entry.0.is_whitespace()).copied().unzip();
    places.push(places.last().map_or(before, |last| Position { column: last.column + 1, ..*last }));
    let mut parser = OdeParser {
        characters: &characters,
        places: &places,
        next: 0,
        depth: 0,
        declared,
        file,
        counter: None,
        output: Vec::new(),
    };
    parser.level(0)?;
    if parser.next < characters.len() {
        Err(parser.expected("an operator or the end of the line"))
    } else {
        Ok(parser.output)
    }
}

/// Whether the second of two terms divides by something that could be zero. Some functions divide inside.
pub fn may_divide_by_zero(pair: &[(Term, Position)]) -> bool {
    let divides = match &pair[1].0 {
        Term::Infix(symbol) => *symbol == '/',
        Term::Call { name, .. } => matches!(name.as_str(), "mod" | "xppmod" | "atan2"),
        _ => false,
    };
    divides && !matches!(pair[0].0, Term::Number(divisor) if divisor != 0.0)
}

struct OdeParser<'a> {
    characters: &'a [char],
    places: &'a [Position],
    next: usize,
    depth: usize,
    declared: &'a dyn Fn(&str) -> Option<String>,
    file: &'a File,
    /// Within a sum, its `i'`.
    counter: Option<i64>,
    output: Formula,
}

impl OdeParser<'_> {
    fn at(&self) -> Position {
        self.places[self.next]
    }

    fn expected(&self, wanted: &str) -> ModelError {
        let found = self.characters.get(self.next).map_or("the end of the line".into(), ToString::to_string);
        self.at().error(format!("Expected {wanted}, but found {found}."))
    }

    fn eat(&mut self, word: &str) -> bool {
        let ahead = self.characters[self.next..].iter().map(char::to_ascii_lowercase);
        let found = ahead.take(word.len()).eq(word.chars());
        self.next += if found { word.len() } else { 0 };
        found
    }

    fn push(&mut self, term: Term, at: Position) {
        self.output.push((term, at));
    }

    /// Turns the latest value into 1 or 0, unless it is a comparison already.
    fn truth(&mut self, at: Position) {
        if !matches!(self.output.last(), Some((Term::Infix('<' | '>' | '≤' | '≥' | '≡' | '≠'), _))) {
            self.output.extend([(Term::Number(0.0), at), (Term::Infix('≠'), at)]);
        }
    }

    fn level(&mut self, level: usize) -> Parsed {
        let operand = |parser: &mut Self| {
            if level + 1 == LEVELS.len() { parser.atom() } else { parser.level(level + 1) }
        };
        operand(self)?;
        loop {
            let at = self.at();
            let Some(&(_, symbol)) = LEVELS[level].iter().find(|(spelling, _)| self.eat(spelling)) else {
                return Ok(());
            };
            let is_logical = matches!(symbol, '&' | '|');
            if is_logical {
                self.truth(at);
            }
            operand(self)?;
            if is_logical {
                self.truth(at);
            }
            match symbol {
                '&' => self.push(Term::Infix('*'), at),
                '|' => self.output.extend([
                    (Term::Infix('+'), at),
                    (Term::Number(0.0), at),
                    (Term::Infix('>'), at),
                ]),
                _ => self.push(Term::Infix(symbol), at),
            }
        }
    }

    fn nested(&mut self, level: usize) -> Parsed {
        if self.depth == MOST_NESTING {
            return Err(self.at().error(format!(
                "This formula is nested more than {MOST_NESTING} deep, which is the limit."
            )));
        }
        self.depth += 1;
        self.level(level)?;
        self.depth -= 1;
        Ok(())
    }

    /// Reads up to the closing bracket, and counts what the commas separate.
    fn arguments(&mut self) -> Result<usize, ModelError> {
        let mut count = 0;
        while count == 0 || self.eat(",") {
            self.nested(0)?;
            count += 1;
        }
        if self.eat(")") { Ok(count) } else { Err(self.expected("a closing bracket")) }
    }

    fn bracketed(&mut self, opening: &str) -> Parsed {
        if !self.eat(opening) {
            return Err(self.expected(opening));
        }
        self.nested(0)?;
        if self.eat(")") { Ok(()) } else { Err(self.expected("a closing bracket")) }
    }

    fn atom(&mut self) -> Parsed {
        let at = self.at();
        let rest = &self.characters[self.next..];
        match rest.first() {
            Some('(') => self.bracketed("(")?,
            // A sign takes in powers and comparisons, so `-x>0` is `-(x>0)`.
            Some(&sign @ ('-' | '+')) => {
                self.next += 1;
                self.nested(2)?;
                self.output.extend((sign == '-').then_some((Term::Negate, at)));
            }
            Some('0'..='9' | '.') => {
                let length = number_length(
                    rest,
                    rest.iter().take_while(|digit| matches!(digit, '0'..='9' | '.')).count(),
                );
                let value =
                    String::from_iter(&rest[..length]).parse().ok().filter(|value: &f64| value.is_finite());
                self.push(Term::Number(value.ok_or_else(|| at.error("This is not a number."))?), at);
                self.next += length;
            }
            Some(&first) if is_in_a_name(first) => {
                let name: Vec<char> =
                    rest.iter().copied().take_while(|&character| is_in_a_name(character)).collect();
                self.next += name.len();
                self.named(&String::from_iter(name), at)?;
            }
            _ => return Err(self.expected("a number, a name or a bracket")),
        }
        Ok(())
    }

    fn named(&mut self, written: &str, at: Position) -> Parsed {
        if let Some(counter) = self.counter.filter(|_| written.eq_ignore_ascii_case("i") && self.eat("'")) {
            self.output.extend(constant(counter as f64, at));
            return Ok(());
        }
        if let Some(network) =
            self.file.networks.iter().find(|known| known.name.eq_ignore_ascii_case(written))
        {
            return self.network(network, at);
        }
        let declared = (self.declared)(written);
        let lowered = written.to_ascii_lowercase();
        match lowered.as_str() {
            _ if declared.is_some() => {}
            "if" => {
                ["(", "then(", "else("].into_iter().try_for_each(|opening| self.bracketed(opening))?;
                self.push(Term::Call { name: "if".into(), arguments: 3 }, at);
                return Ok(());
            }
            "not" => {
                self.nested(2)?;
                self.output.extend([(Term::Number(0.0), at), (Term::Infix('≡'), at)]);
                return Ok(());
            }
            "sum" => return self.sum(at),
            "shift" => return self.shift(at),
            "delay" => return self.delay(at),
            word if let Some(feature) = refusal(word) => return Err(refuse(at, feature, word)),
            _ => {}
        }
        let is_a_remainder = declared.is_none() && lowered == "mod";
        let name = declared.unwrap_or(if lowered == "flr" { "floor".into() } else { lowered });
        let term = if self.eat("(") {
            let arguments = self.arguments()?;
            // The two remainders differ only for a negative divisor.
            let differs = is_a_remainder && !matches!(self.output.last(), Some((Term::Number(_), _)));
            Term::Call { name: if differs { "xppmod".into() } else { name }, arguments }
        } else {
            Term::Name(name)
        };
        self.push(term, at);
        Ok(())
    }
}
