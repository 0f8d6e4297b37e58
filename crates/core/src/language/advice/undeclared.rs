//! Names that are not declared, and what each was most likely meant to be.

use std::collections::{HashMap, HashSet};

use super::run_together::{LONGEST_NAME, factors, likely_factors};
use crate::Arrange;
use crate::language::MOST_ERRORS;
use crate::language::builtin::{self, BUILTINS};
use crate::language::lexer::Token;
use crate::language::notes::{Note, Notes};
use crate::language::page::Edit;
use crate::language::scope::{Declared, Scope, Statement};
use crate::language::tokens::{ends, group, inside, outermost, starts};
use crate::language::typed::foreign_arity;
use crate::model::names::{GREEK, one_slip_apart};
use crate::model::source::{Meaning, Position, Source, Term};

/// The tokens before a name, and those from it on.
type Use<'a> = (&'a [Token], &'a [Token]);

struct Adviser<'a> {
    scope: Scope,
    /// Declared names, and then the built-in functions.
    known: Vec<&'a str>,
    uses: HashMap<&'a str, Vec<Use<'a>>>,
}

/// Adds a fault for each name that is used and not declared. An `.ode` file has no `statements`, and gets no fixes.
pub fn check_names(source: &Source, statements: &[Statement], notes: &mut Notes) {
    let is_a_start = |meaning: &Meaning| matches!(meaning, Meaning::Initial);
    let mut known: Vec<&str> = source
        .declarations
        .iter()
        .filter(|known| !is_a_start(&known.meaning))
        .map(|known| known.key.as_str())
        .collect();
    known.arrange(Ord::cmp);
    known.extend(BUILTINS.iter().map(|builtin| builtin.name));
    let mut seen: HashSet<&str> = known.iter().copied().chain(["t", "pi"]).collect();
    let mut unknown: Vec<(&str, Position, usize)> = Vec::new();
    let declared =
        source.declarations.iter().map(|declaration| (&declaration.formula, declaration.arguments()));
    for (formula, arguments) in
        declared.chain(source.rules.iter().flat_map(|rule| rule.formulas().map(|formula| (formula, &[][..]))))
    {
        let arguments: HashSet<&String> = arguments.iter().collect();
        for (term, at) in formula {
            if let Term::Name(name) | Term::Call { name, .. } = term
                && !(arguments.contains(name) && term.arity() == 0)
                && !notes.excused.contains(name)
                && !seen.contains(name.as_str())
            {
                unknown.push((name, *at, term.arity()));
            }
        }
    }
    unknown.arrange(|a, b| a.1.cmp(&b.1));
    unknown.retain(|entry| seen.insert(entry.0));
    unknown.truncate(MOST_ERRORS);
    let mut uses: HashMap<&str, Vec<_>> = unknown.iter().map(|entry| (entry.0, Vec::new())).collect();
    for statement in statements {
        for (index, token) in statement.iter().enumerate() {
            if let Some(places) = token.key().and_then(|key| uses.get_mut(key)) {
                places.push(statement.split_at(index));
            }
        }
    }
    let adviser = Adviser { scope: Scope::of(statements), known, uses };
    let faults: Vec<Note> =
        unknown.into_iter().map(|(name, at, arguments)| adviser.fault(name, at, arguments, notes)).collect();
    notes.faults.extend(faults);
    notes.faults.extend(adviser.misspelt_starts(statements));
}

impl Adviser<'_> {
    fn fault(&self, name: &str, at: Position, arguments: usize, notes: &Notes) -> Note {
        let is_called = arguments > 0 && !self.is_a_coefficient(name);
        let may_be_declared = |note: Note| if is_called { note } else { note.or_declare(name) };
        let meant = |guess: &str| at.note(format!("{name} is not declared. Did you mean {guess}?"));
        let product = |factors: Vec<String>| {
            let spaced = factors.join(" ");
            let note = at.note(format!(
                "{name} is not declared. Did you mean {spaced}, the product {}?",
                factors.join("*")
            ));
            self.replace(note, name, &spaced)
        };
        if let Some(other) = self.respelling(name, is_called) {
            return may_be_declared(self.replace(meant(other), name, other));
        }
        if let Some(factors) = factors(name, &self.scope).filter(|_| arguments < 2) {
            return product(factors);
        }
        if let Some(formula) = self.power(name).or_else(|| self.call(name)).filter(|_| !is_called) {
            return self.replace(meant(&formula), name, &formula).or_declare(name);
        }
        if let Some(variable) = name
            .strip_suffix('0')
            .map(|stem| stem.trim_end_matches('_'))
            .filter(|stem| self.scope.is_state(stem) && !is_called)
        {
            let message = format!(
                "{name} is not declared. The start of {variable} is {variable}(0). To make {name} a parameter, add: par {name} = 1"
            );
            return self.replace(at.note(message), name, &format!("{variable}(0)")).or_declare(name);
        }
        if let Some(other) = self.slip(name, is_called) {
            return may_be_declared(self.replace(meant(other), name, other));
        }
        if let Some(factors) = likely_factors(name, &self.scope).filter(|_| arguments < 2) {
            let is_surely_a_product = name.chars().skip(1).any(char::is_uppercase) || factors.len() > 2;
            return if is_surely_a_product { product(factors) } else { may_be_declared(product(factors)) };
        }
        if is_called {
            return self.not_a_function(name, at, arguments);
        }
        if self.scope.started.contains(name) {
            return at.note(format!(
                "{name} has a starting value but no equation. Give it one, as in {name}' = …."
            ));
        }
        if name == "e"
            && !self.uses[name].is_empty()
            && self.uses[name].iter().all(|(_, rest)| starts(rest, "e - $") && !rest[1].is_spaced)
        {
            return at.note("e is not declared. For the exponential, write exp(-…).").or_declare(name);
        }
        let note = at
            .note(format!("{name} is not declared. To make it a parameter, add: par {name} = 1"))
            .or_declare(name);
        if self.uses[name].is_empty() {
            note
        } else {
            note.fix(format!("Make {name} a slider"), [notes.page.append(&format!("par {name} = 1"))])
        }
    }

    /// `init n = 1`, where the variable is `N`.
    fn misspelt_starts(&self, statements: &[Statement]) -> Vec<Note> {
        let names = statements
            .iter()
            .filter(|statement| starts(statement, "init $ ="))
            .map(|statement| &statement[1]);
        let strays = names.filter(|name| self.scope.of_token(name).is_none()).take(MOST_ERRORS);
        let fault = |name: &Token| {
            let state = self.respelling(name.key()?, false).filter(|other| self.scope.is_state(other))?;
            let message =
                format!("{} has a starting value but no equation. Did you mean {state}?", name.name());
            Some(name.at.note(message).rewrite(std::slice::from_ref(name), state))
        };
        strays.filter_map(fault).collect()
    }

    /// Whether each bracket after the name is a factor, as in `r(1 - x/K)`: the name is a letter, and the bracket a sum.
    fn is_a_coefficient(&self, name: &str) -> bool {
        let letter = name.split(|sign: char| sign == '_' || sign.is_ascii_digit()).next().unwrap_or(name);
        let is_a_letter = (letter.chars().count() == 1 || GREEK.contains(&letter))
            && !"f g F G H u U".split(' ').any(|usual| usual == letter);
        let is_a_factor = |bracket: &[Token]| {
            let signs = || outermost(inside(bracket)).filter(|entry| entry.0 > 0).map(|entry| entry.1);
            signs().any(|token| token.is_any("+-"))
                && !signs().any(|token| token.is(','))
                && !starts(bracket, "( t - #")
        };
        let mut brackets = self.uses[name].iter().filter_map(|(_, rest)| group(&rest[1..])).peekable();
        is_a_letter && brackets.peek().is_some() && brackets.all(is_a_factor)
    }

    fn not_a_function(&self, name: &str, at: Position, arguments: usize) -> Note {
        if self.uses[name].first().is_some_and(|(_, rest)| starts(rest, "$ ( t )")) {
            return at.note(format!(
                "{name} is not declared. Give it an equation, {name}' = …, or a formula, {name}(t) = …."
            ));
        }
        if let Some(arity) =
            self.uses[name].first().and_then(|(_, rest)| foreign_arity(&rest[0], &self.scope))
        {
            return at.note(format!(
                "{name} takes {arity} argument{}, not {arguments}.",
                if arity == 1 { "" } else { "s" }
            ));
        }
        if name == "delay" && arguments == 2 {
            return at.note("delay is not a known function. A lag is written x(t - 2).");
        }
        let list = Vec::from_iter(["u", "v", "w", "…"].into_iter().take(arguments)).join(", ");
        let product =
            if arguments == 1 { format!(" For a product, write {name}*(…).") } else { String::new() };
        at.note(format!("{name} is not a known function. To define it, add: {name}({list}) = ….{product}"))
    }

    /// Names of the kind that is wanted.
    fn candidates(&self, is_called: bool) -> impl Iterator<Item = &str> {
        self.known.iter().copied().filter(move |known| match self.scope.get(known) {
            Some(declared) => is_called || !matches!(declared, Declared::Function { .. }),
            None => is_called || builtin::find(known).is_none(),
        })
    }

    /// A name that differs only in case or in underscores.
    fn respelling(&self, name: &str, is_called: bool) -> Option<&str> {
        let bare = |name: &str| name.replace('_', "").to_lowercase();
        let wanted = bare(name);
        let alike = |known: &&str| *known != name && bare(known) == wanted;
        self.candidates(is_called).find(alike)
    }

    fn slip(&self, name: &str, is_called: bool) -> Option<&str> {
        let is_worth_it = (3..=LONGEST_NAME).contains(&name.len()) && !GREEK.contains(&name);
        // In a numbered family, another number is another member.
        let stem = |name: &str| name.trim_end_matches(|sign: char| sign.is_ascii_digit()).to_string();
        let is_near = |known: &&str| {
            one_slip_apart(name.as_bytes(), known.as_bytes()) && stem(name) != stem(known) && known.len() > 2
        };
        self.candidates(is_called)
            .filter(|_| is_worth_it)
            .filter(is_near)
            .max_by_key(|known| known.starts_with(name))
    }

    /// `x2` for `x²`, whose raising a PDF has lost.
    fn power(&self, name: &str) -> Option<String> {
        let base = name.strip_suffix(['2', '3']).filter(|base| self.scope.is_state(base))?;
        Some(format!("{base}^{}", &name[base.len()..]))
    }

    /// `sinx` for `sin(x)`.
    fn call(&self, name: &str) -> Option<String> {
        let is_an_argument = |rest: &&str| self.scope.is_state(rest) || *rest == "t";
        let mut functions = ["sin", "cos", "ln", "log", "exp", "sqrt"].into_iter();
        functions
            .find_map(|function| {
                Some(format!("{function}({})", name.strip_prefix(function).filter(is_an_argument)?))
            })
            .filter(|_| name != "cost")
    }

    /// Offers `text` for every use of the name, in brackets where it would otherwise come apart.
    fn replace(&self, note: Note, name: &str, text: &str) -> Note {
        let edit = |(before, rest): &Use| {
            let is_bound =
                text.contains(' ') && ["/", "^", "^ -"].iter().any(|operator| ends(before, operator));
            Edit::replace(&rest[0], &rest[0], if is_bound { format!("({text})") } else { text.into() })
        };
        let edits: Vec<Edit> =
            self.uses[name].iter().filter(|(_, rest)| rest[0].is_written()).map(edit).collect();
        if edits.is_empty() { note } else { note.fix(format!("Write {text}"), edits) }
    }
}
